"""Open the workbook: python start.py

The other commands are listed by: python start.py help
"""

# Kept so plain that any Python, however old, can read it and print the sentence below.
import os
import runpy
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "fishlib needs Python 3.11 or later, and this is Python %d.%d. Install a newer one from "
        "https://www.python.org/downloads/ and run this command again." % sys.version_info[:2]
    )

here = os.path.dirname(os.path.abspath(__file__))
runpy.run_path(os.path.join(here, "tools", "launch.py"), run_name="__main__")
