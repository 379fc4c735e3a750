"""Settings for every test, and one extra cell at the end of every notebook."""

import os
from collections import defaultdict
from pathlib import Path

import nbformat
import pytest
from hypothesis import settings
from nbval.plugin import IPyNbCell, IPyNbFile

# Small matrices gain nothing from threads, and the tests already share the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
os.environ["TQDM_DISABLE"] = "1"  # as when the outputs were stored
settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=60)
settings.load_profile("seeded")

# nbval runs the masters. The blank notebooks are run by the tests of marking.
HERE = Path(__file__).parent
collect_ignore = [*HERE.glob("assignments/*.ipynb"), *HERE.glob("tests/**/*.ipynb")]
collect_ignore += HERE.glob("assignments/*/master.py")  # to look for doctests would run it
collect_ignore += HERE.glob("tests/*_by_release.py")  # scripts that tools/releases.py runs
collect_ignore += HERE.glob("notebooks/*(mine *).ipynb")  # a student's own copies

AFTERWARDS = """\
import runpy
runpy.run_path({script!r})["try_everything"](globals(), {notebook!r})"""


def pytest_configure(config):
    """Fail on any warning that a package gives about how fishlib uses it."""
    for kind in ("FutureWarning", "DeprecationWarning", "PendingDeprecationWarning"):
        config.addinivalue_line("filterwarnings", f"error::{kind}:fishlib")
    # By its words, because the class SettingWithCopyWarning is gone from pandas 3.
    config.addinivalue_line("filterwarnings", r"error:\s*A value is trying to be set on a copy")


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    """Try the solutions and sliders in the kernel that nbval has just run the notebook in."""
    report = yield
    if isinstance(collector, IPyNbFile) and collector.path.parent.name == "notebooks":
        script = collector.config.rootpath / "tests" / "afterwards.py"
        code = AFTERWARDS.format(script=str(script), notebook=str(collector.path))
        cell = nbformat.v4.new_code_cell(code, execution_count=1)
        options = defaultdict(bool, check=True)
        report.result.append(
            IPyNbCell.from_parent(
                collector, name="solutions and sliders", cell_num=-1, cell=cell, options=options
            )
        )
    return report
