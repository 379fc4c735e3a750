"""The name of this release. docs/releases.md says what each one corrected."""

__version__ = "0.3.0"
