"""`python -m fishlib` is the same as the `fishlib` command."""

from .command import main

if __name__ == "__main__":
    main()
