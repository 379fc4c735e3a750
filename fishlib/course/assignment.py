"""What a student uses inside an assignment's notebook."""

import os
from pathlib import Path
from typing import Any

import pandas as pd

from .._checks import inputs
from ..errors import InputError
from ..files.catalogue import load, names
from ..files.read_stock import read_stock
from ..show.table import Table
from ..stock import Stock
from .assignment_stock import prepared
from .key import NOT_YET, PARTLY, RIGHT, Mark, Paper, key_for
from .live_advice import unlabelled, why_blank
from .remarks import Feedback, Score, Text, for_the_reader
from .runs import HISTORY
from .secret.dealing import practice_stock
from .secret.truth import hidden
from .slips.hook import install
from .solutions import sign_of_a_class, tells_the_secret, worked_solution


class Assignment:
    """`work = fl.Assignment(1, globals())`: the checks read the notebook's variables by name.

    >>> import fishlib as fl
    >>> work = fl.Assignment(1, globals())
    >>> stock = work.stock("icelandic_cod")
    >>> work.check("z_last").verdict
    'Not answered'
    """

    def __init__(self, number: int, variables: dict[str, Any]) -> None:
        install()  # errors that say what to do
        # A class with its own version of the assignment has that rubric beside the notebook.
        self._key = key_for(inputs.whole(number, "The assignment"), Path())
        self._variables = variables
        self._last_checked: dict[str, Mark] = {}
        self._stock: Stock | None = None
        self._when_right: dict[str, dict[str, Any]] = {}
        self._revealed = False
        self._class = sign_of_a_class(Path(), self._notebook())
        HISTORY.follow()
        HISTORY.on_error = self._warn_of_old_report

    def __repr__(self) -> str:
        return (
            f"{self._key.title}. Run {self._typed('check')}, {self._typed('hint')} or work.score()."
        )

    def _typed(self, method: str) -> str:
        """A call as the student would write it, for the part that was last checked."""
        part = next(reversed(self._last_checked), next(iter(self._key.parts)))
        takes_part = method in ("check", "hint", "solution")
        return f'work.{method}("{part}")' if takes_part else f"work.{method}()"

    def stock(self, choice: str | Path | Stock | int | None = None, **settings: Any) -> Stock:
        """The stock that you were handed, if there is a folder `stock` beside the notebook.

        If not, `choice`: a name from `fl.stocks()`, a Stock, or a path for `fl.read_stock`.
        In assignment 4 the folder is `stock_4`, and the choice is any whole number.
        """
        self._revealed = False
        if self._key.has_secret:
            self._stock = self._secret_stock(choice, settings)
            return hidden(self._stock)
        if Path("stock", "stock.toml").is_file():
            choice = read_stock("stock")
        elif isinstance(choice, int):
            raise InputError(
                "Give a name from fl.stocks(), or a path. Numbers are for assignment 4."
            )
        elif choice is None:
            raise InputError(
                "The folder called stock is missing. Put it back beside this notebook."
            )
        elif not isinstance(choice, Stock):
            choice = (
                load(str(choice)).replace(**settings)
                if choice in names()
                else read_stock(choice, **settings)
            )
        self._stock = prepared(choice, predicting=self._key.number > 1)
        return self._stock

    def _secret_stock(self, choice: object, settings: dict[str, Any]) -> Stock:
        folder = self._key.stock_folder
        if settings:
            raise InputError(f"This stock is taken as it comes. Leave out {', '.join(settings)}.")
        if Path(folder, "stock.toml").is_file():
            return read_stock(folder)
        if choice is None:
            raise InputError(
                f"The folder called {folder} is missing. Put it back beside this notebook. If you "
                "study alone, pick a number, as in work.stock(27)."
            )
        return practice_stock(inputs.whole(choice, "The number of your simulated stock"))

    @for_the_reader
    def reveal(self) -> Text:
        """Your stock's secret, and what your advice would have done. For those who study alone.

        >>> import fishlib as fl
        >>> work = fl.Assignment(4, {})
        >>> stock = work.stock(7)
        >>> print(work.reveal().text[:13])
        **The secret:
        """
        if not self._key.has_secret:
            raise InputError("Only the stock of assignment 4 has a secret to reveal.")
        if "secret" not in self._mine().published:
            return Text("Your instructor has the secret. Your feedback page will reveal it.")
        self._revealed = True
        return Text(self._key.code["reveal"](self._paper()))

    def given(self) -> Any:
        """What the assignment supplies besides the stock."""
        return self._key.code["given"](self._mine())

    def _mine(self) -> Stock:
        if self._stock is None:
            raise InputError("Run the cell that chooses the stock first.")
        return self._stock

    def _paper(self) -> Paper:
        key, stock = self._key, self._mine()
        return Paper(stock, key.values(self._variables) | key.trials(self._variables, stock))

    @for_the_reader
    def check(self, part: str | None = None) -> Feedback:
        """Judge one part, following through from your own assumptions and earlier answers."""
        part = self._known(part, "check")
        if part not in self._key.parts:
            return Feedback("Noted", "This part carries no points in your class.")
        if self._key.parts[part].written or self._key.is_kept_back(part):
            if self._sign_of_a_class():
                return Feedback("Noted", "This part is marked after you hand in.")
            return Feedback("Noted", "Words cannot be checked here.", self._help_with(part))
        paper = self._paper()
        paper.why_blank = lambda name: why_blank(name, self._variables, self._key.functions)
        mark, now = self._key.mark(paper, part), self._key.values(self._variables)
        self._last_checked.pop(part, None)  # so that the latest comes last
        self._last_checked[part] = mark
        said = [mark.message]
        if mark.verdict == RIGHT:
            self._when_right[part] = now
        elif changed := self._changed(part):
            said.append(f"This was right before you changed {changed}.")
        # In assignment 1, answers by age go into the student's own sums.
        if self._key.number == 1 and (mend := unlabelled(paper.read, self._variables, paper.stock)):
            said.append(f"But {mend}" if mark.verdict == RIGHT else mend)
        elif mark.verdict in (NOT_YET, PARTLY):
            said.append(f'For a nudge, run work.hint("{part}").')
        folded = self._help_with(part) if mark.verdict in (NOT_YET, PARTLY) else {}
        return Feedback(mark.verdict, " ".join(filter(None, said)), folded)

    def _known(self, part: object, method: str) -> str:
        """The name of a part, ours or the class's."""
        if not isinstance(part, str):
            listed = ", ".join(f'"{name}"' for name in self._key.parts)
            raise InputError(
                f"Give the name of a part, in quotation marks, as in {self._typed(method)}. "
                f"The parts are {listed}."
            )
        if part not in self._key.our_parts:
            inputs.choice(part, "The part", self._key.parts)
        return part

    def _help_with(self, part: str) -> dict[str, str]:
        """What is a click away under a verdict."""
        solution = {} if self._withheld(part) else {"Solution": self._worked(part)}
        return {"Hint": self._nudge(part)} | solution

    def _changed(self, part: str) -> str:
        """The names that had other values when this part was last found right."""
        now, then = self._key.values(self._variables), self._when_right.get(part, {})
        return ", ".join(
            x for x, value in then.items() if value is not None and str(value) != str(now[x])
        )

    @for_the_reader
    def hint(self, part: str | None = None) -> Text:
        """A nudge that does not give the answer away."""
        return Text(f"**Hint.** {self._nudge(self._known(part, 'hint'))}")

    def _nudge(self, part: str) -> str:
        line = (self._key.our_parts | self._key.parts)[part]
        return line.hint or (f"Full marks are for {line.asks}." if line.asks else "There is none.")

    @for_the_reader
    def solution(self, part: str | None = None) -> Text:
        """The worked solution to one part, or a model answer. For those who study alone.

        >>> import fishlib as fl
        >>> "z_last = f_last + M" in fl.Assignment(1, {}).solution("z_last").text
        True
        """
        part = self._known(part, "solution")
        return Text(f"**Solution.** {self._withheld(part) or self._worked(part)}")

    def _worked(self, part: str) -> str:
        return worked_solution(self._key, part, known=self._variables)

    def _withheld(self, part: str) -> str:
        """Why the student may not see this solution, or ""."""
        instead = f'For a nudge, run `work.hint("{part}")`.'
        if sign := self._sign_of_a_class():
            return f"It is not shown in a class, and you are in one: {sign}. {instead}"
        if tells_the_secret(self._key, part) and not self._revealed:
            return (
                "It would give a stock's secret away, so it waits until you have finished and run "
                f"`work.reveal()`. {instead}"
            )
        return ""

    def _sign_of_a_class(self) -> str:
        """Once seen, it is remembered, since a notebook can change its folder."""
        self._class = self._class or sign_of_a_class(Path(), self._notebook())
        return self._class

    @for_the_reader
    def rubric(self) -> Text:
        """What earns the marks."""
        return Text(self._key.rubric())

    @for_the_reader
    def score(self) -> Table:
        """Your points so far. An answer keeps the points that it had when it was last checked."""
        marks = [
            max(now, self._last_checked.get(now.part, now), key=lambda mark: mark.points)
            for now in self._key.marks(self._paper())
        ]
        parts = self._key.parts
        rows: dict[str, Any] = {
            parts[x.part].title: [x.points, parts[x.part].points, _verdict(x)] for x in marks
        }
        rows["Checked parts"] = [sum(row[k] for row in rows.values()) for k in (0, 1)] + [""]
        return Score(pd.DataFrame(rows, ["points", "out of", "verdict"]).T)

    @for_the_reader
    def report(self, notebook: str | Path | None = None) -> None:
        """Turn the notebook, as last saved, into one HTML file beside it, and say what it holds."""
        from .report import write_report  # slow to import, for its Markdown and formulas

        path = Path(notebook or self._notebook())
        if not path.is_file():
            raise InputError(
                f'{path} was not found. Give the name, as in work.report("mine.ipynb").'
            )
        author = self._variables.get("my_name")
        # The kernel's runs say nothing of another notebook than its own.
        is_another = (running := _running()) and not running.samefile(path)
        runs = [] if is_another else list(HISTORY.runs.values())
        print(write_report(path, self._key, author if isinstance(author, str) else "", runs))
        HISTORY.on_error = self._warn_of_old_report

    def _notebook(self) -> Path:
        return _running() or Path(self._key.notebook.name)

    def _warn_of_old_report(self) -> None:
        if self._notebook().with_suffix(".html").is_file():
            from .report import warn_of_old_report

            warn_of_old_report(self._notebook())


def _verdict(mark: Mark) -> str:
    return f"{mark.verdict}: look again at {mark.lacks}" if mark.lacks else mark.verdict


def _running() -> Path | None:
    """This kernel's notebook, if JupyterLab has said which it is."""
    path = Path(Path(os.environ.get("JPY_SESSION_NAME", "")).name)
    return path if path.is_file() else None
