"""The library's shape: its version, and an example and a place in the book for every public name."""

import inspect

import pytest

import fishlib as fl
from fishlib.command import main
from tools.reference import TASKS, public
from tools.refresh import ROOT

PUBLIC = {name: thing for task in TASKS for name, thing in public(task).items()}


def test_each_public_name_is_under_one_task():
    assert sorted(name for task in TASKS for name in task.names.split()) == sorted(fl.__all__)


@pytest.mark.parametrize("name", PUBLIC)
def test_each_public_name_has_an_example(name):
    assert ">>>" in inspect.getdoc(PUBLIC[name])


def test_the_release_has_one_name(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"fishlib {fl.__version__}\n"
    assert f"version: {fl.__version__}\n" in (ROOT / "CITATION.cff").read_text(encoding="utf-8")
    assert fl.__version__ in (ROOT / "docs/releases.md").read_text(encoding="utf-8")
