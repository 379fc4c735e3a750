"""An IPython shell in the test's own process, which runs cells as a notebook does."""

import builtins
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from fishlib.course.runs import HISTORY


class Shell:
    def __init__(self, capsys):
        self.capsys = capsys
        self.ipython = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))

    def run(self, source, cell_id=None):
        """All that the cell shows, as plain text."""
        self.ipython.run_cell(source, store_history=True, cell_id=cell_id)
        return "".join(self.capsys.readouterr())


@pytest.fixture
def notebook_shell(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / ".ipython"))
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # IPython replaces it
    monkeypatch.setattr(HISTORY, "runs", {})
    before = set(vars(builtins))
    yield Shell(capsys)
    InteractiveShell.clear_instance()
    for name in set(vars(builtins)) - before:
        delattr(builtins, name)
