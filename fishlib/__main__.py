"""`python -m fishlib` is the same as the `fishlib` command."""

from .course.cli import main

main()
