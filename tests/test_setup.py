"""The launcher, tried against a stand-in for the installers, and the lists of packages."""

import re
import shutil
import subprocess
import sys
import tomllib

import pytest

from tools import launch
from tools.launch import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_environment_yml_matches_the_package():
    listed = re.findall(r"^ +- (\S+>=\S+)$", (ROOT / "environment.yml").read_text(), re.MULTILINE)
    assert set(listed) == {f"python{PROJECT['requires-python']}", *PROJECT["dependencies"]}


def test_everything_is_pinned_and_no_pin_names_an_index():
    pins = (ROOT / "constraints.txt").read_text()
    needs = PROJECT["dependencies"] + sum(PROJECT["optional-dependencies"].values(), [])
    names = {re.match(r"[\w-]+", need)[0] for need in needs} - {"fishlib"}
    assert names <= set(re.findall(r"^([\w-]+)==", pins, re.MULTILINE))
    assert "://" not in pins


def test_an_old_python_gets_a_plain_sentence():
    code = "import runpy, sys; sys.version_info = (3, 9, 1); runpy.run_path('start.py')"
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert result.stderr.startswith("fishlib needs Python 3.11 or later, and this is Python 3.9.")


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """A checkout whose install steps are recorded and not run. Append "offline" to cut the line."""
    root = tmp_path / "a folder with spaces"
    root.mkdir()
    for name in ("pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, root)
    for name in ("ROOT", "VENV", "STAMP", "LOG"):
        monkeypatch.setattr(launch, name, root / getattr(launch, name).relative_to(ROOT))
    done = []

    def succeeds(*command):
        done.append(" ".join(map(str, command[2:4])))
        launch.VENV.mkdir(exist_ok=True)
        launch.LOG.write_text("NewConnectionError" * ("offline" in done))
        return not ("offline" in done and "install" in command)

    monkeypatch.setattr(launch, "succeeds", succeeds)
    monkeypatch.setattr(launch, "run", lambda command, *_: done.append(command[0]) or 0)
    monkeypatch.setattr(launch, "PYTHON", type(root)(sys.executable))
    return done


def test_installs_once_and_again_only_for_new_pins(steps):
    launch.main([])
    assert "uv pip" in steps and steps[-1] == "jupyterlab"
    steps.clear()
    launch.main(["test"])
    assert steps == ["pytest"]
    (launch.ROOT / "constraints.txt").write_text("numpy==9")
    launch.main([])
    assert "uv pip" in steps


def test_no_network_is_explained_and_the_next_start_begins_afresh(steps):
    steps.append("offline")
    with pytest.raises(SystemExit, match="Connect to the internet"):
        launch.main([])
    (half_a_package := launch.VENV / "half").touch()
    steps.clear()
    launch.main([])
    assert not half_a_package.exists() and launch.is_ready()
