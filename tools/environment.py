"""Keep the course's own Python environment in step with the pins.

Standard library only, because nothing is installed yet.
"""

import hashlib
import os
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from pathlib import Path

from .diagnosis import lacks_a_wheel, why_it_failed

STUDENT = "student"  # the extra in pyproject.toml that every start needs
LONGEST_WINDOWS_PATH = 259
LONGEST_INSTALLED_PATH = 175  # below the course's folder, with room for a compiled file's name
SYNCED = ("onedrive", "dropbox", "google drive", "my drive", "cloudstorage", "mobile documents")


def place_for(root: Path, windows: bool = os.name == "nt") -> Path:
    """Where the packages go: .venv, unless the course lies where they would come to harm.

    Windows refuses long paths, and a service that syncs a folder locks and evicts its files.
    """
    too_deep = windows and len(str(root)) + LONGEST_INSTALLED_PATH > LONGEST_WINDOWS_PATH
    synced = any(part.lower().startswith(SYNCED) for part in root.parts)
    if too_deep or synced:
        return Path.home() / ".fishlib" / hashlib.sha256(os.fsencode(root)).hexdigest()[:8]
    return root / ".venv"


@dataclass(frozen=True)
class Environment:
    """The packages in `folder`, for the course in `root`."""

    root: Path
    folder: Path

    @property
    def python(self) -> Path:
        return self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    @property
    def log(self) -> Path:
        return self.root / "install.log"

    def fingerprint(self) -> str:
        """What an install depends on. The folder counts: a moved one points to the old place."""
        project = tomllib.loads(self._text("pyproject.toml"))["project"]
        needs = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
        files = [self._text("constraints.txt"), self._text("fishlib/show/lab_settings.json")]
        return hashlib.sha256(ascii([needs, files, str(self.root)]).encode()).hexdigest()

    def _text(self, name: str) -> str:
        return (self.root / name).read_text(encoding="utf-8")

    def _stamp(self, extra: str) -> Path:
        return self.folder / f"installed-{extra}.txt"

    def has(self, extra: str) -> bool:
        try:
            current = self._stamp(extra).read_text(encoding="utf-8") == self.fingerprint()
            # An upgrade of the system's Python can leave the environment unable to start.
            return current and not subprocess.call(
                [self.python, "-c", ""], stderr=subprocess.DEVNULL
            )
        except OSError:
            return False

    def provide(self, extra: str = STUDENT) -> None:
        """Install what a student needs and the tools of `extra`, unless they are there."""
        if self.has(extra):
            return
        what = "the course's packages" if extra == STUDENT else f"the tools for {extra}"
        print(f"Installing {what} in {self.folder}.")
        print("This takes a few minutes and needs the internet, once.", flush=True)
        self.log.unlink(missing_ok=True)
        unfinished = self.folder / "unfinished.txt"
        # An install that was cut short may have left half a package behind, and one that never
        # worked may be waiting for another Python.
        sound = any(self.folder.glob("installed*.txt")) and not unfinished.exists()
        if not sound or self.step(self.python, "-m", "pip", "--version"):
            self._make()
        unfinished.touch()
        complaint = self._install(extra)
        unfinished.unlink()
        if complaint:
            sys.exit(f"{why_it_failed(complaint)}\nThe details are in {self.log}.")
        self._spell_path_in_ascii()
        for installed in {STUDENT, extra}:
            self._stamp(installed).write_text(self.fingerprint(), encoding="utf-8")
        self.log.unlink(missing_ok=True)

    def _make(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        if self.step(sys.executable, "-m", "venv", self.folder):
            sys.exit(
                f"Python could not make the folder {self.folder}. On Debian or Ubuntu, install "
                f"the package python3-venv first. The details are in {self.log}."
            )

    def _install(self, extra: str) -> str:
        # Relative names: the installers split some arguments at spaces.
        course = ["-e", f".[{','.join(sorted({STUDENT, extra}))}]"]
        pins = ["-c", "constraints.txt"]
        self._pip("uv", *pins)
        complaint = self._uv_or_pip(*course, *pins)
        if lacks_a_wheel(complaint) and not self._uv_or_pip(*course):
            print(
                f"The tested version of {lacks_a_wheel(complaint)} is not made for this computer, "
                "so the newest packages that fit were installed instead."
            )
            return ""
        return complaint

    def _uv_or_pip(self, *wanted: str) -> str:
        """uv is many times faster, but only pip knows a campus's own mirror and certificates."""
        # Copies, because hard links fail across drives and in synced folders.
        options = ["--link-mode", "copy", "--only-binary", ":all:", "--python", str(self.python)]
        if not self.step(self.python, "-m", "uv", "pip", "install", *options, *wanted):
            return ""
        return self._pip(*wanted)

    def _pip(self, *wanted: str) -> str:
        options = ["--no-user", "--retries", "1", "--only-binary", ":all:"]
        return self.step(self.python, "-m", "pip", "install", *options, *wanted)

    def step(self, *command: str | Path) -> str:
        """Run a command with its chatter in the log. Gives that chatter if it fails, else ""."""
        try:
            done = subprocess.run(
                command,
                cwd=self.root,
                env=os.environ | {"PYTHONIOENCODING": "utf-8"},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
            )
            said, failed = done.stdout.decode(errors="replace"), done.returncode != 0
        except OSError as error:
            said, failed = f"{error}\n", True
        with self.log.open("a", encoding="utf-8") as log:
            log.write(said)
        return (said or "It stopped without a word.") if failed else ""

    def _spell_path_in_ascii(self) -> None:
        """Python 3.11 reads a .pth file in the system's code page, and so garbles an accent."""
        if str(self.root).isascii():
            return
        for pointer in self.folder.glob("[Ll]ib/**/site-packages/*fishlib.pth"):
            line = f"import sys; sys.path.append({ascii(str(self.root))})\n"
            pointer.write_text(line, encoding="ascii")

    def command(self, *module_and_arguments: str) -> list[str]:
        # -P, so that a stray file where the user stands cannot take the place of a package.
        return [str(self.python), "-P", "-m", *module_and_arguments]

    def variables(self) -> dict[str, str]:
        """The environment variables for a program run in this environment."""
        path = f"{self.python.parent}{os.pathsep}{os.environ.get('PATH', '')}"
        # A kernel left by some other Jupyter must not stand in for ours.
        ours = {"PATH": path, "JUPYTER_PREFER_ENV_PATH": "1"}
        # uv installs no bytecode. If Python may not write it either, as in many containers, every
        # kernel compiles pandas and matplotlib afresh, and starts seconds later.
        return os.environ | ours | {"PYTHONDONTWRITEBYTECODE": ""}
