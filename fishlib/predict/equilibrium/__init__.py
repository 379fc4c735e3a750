"""Where a constant F leads in the end (chapter 05)."""
