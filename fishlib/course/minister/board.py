"""What the player sees: two graphs, a few words, a slider for the quota, and a button."""

import base64
import secrets
from collections.abc import Callable

import ipywidgets as widgets
import pandas as pd

from ..._checks import inputs
from ...show.charts import lines
from ...show.page import element, grid
from ...show.style import Figure, panels
from ...show.widget import show_widget
from .game import COLLAPSE, YEARS, Game, cod_in_1993, outcome

FIRST_YEAR_SHOWN = 1980
MOST_QUOTA = 600  # thousand tonnes, more than was ever landed
SEEDS = 10_000


def be_the_minister(seed: int | None = None) -> None:
    """Set the cod quota for fifteen years, and then see the truth (chapter 06).

    Each game has new luck. Players who give the same `seed` meet the same luck, and can compare.

    >>> import fishlib as fl
    >>> fl.be_the_minister(seed=1)  # doctest: +ELLIPSIS
    {...}
    """
    board = Board(secrets.randbelow(SEEDS) if seed is None else inputs.whole(seed, "The seed"))
    # Every game opens on this picture, since the first assessment is the real one of 1993.
    alt = f"The start of a game. {board.alt}"
    still = {"image/png": base64.b64encode(board.image.value).decode(), "text/plain": alt}
    show_widget(board, still, metadata={"image/png": {"alt": alt}})


def _after(past: pd.Series, future: pd.Series) -> pd.Series:
    return pd.concat([past.loc[FIRST_YEAR_SHOWN:], future]).rename_axis("year")


def what_the_minister_sees(term: pd.DataFrame) -> Figure:
    """Nothing of the true stock. The last row of `term` is the year to be decided."""
    past, start = cod_in_1993()
    fig, (left, right) = panels(
        2, f"What quota for {term.index[-1]}? (Simulated from {start.year})"
    )
    years = [FIRST_YEAR_SHOWN, start.year + YEARS]
    collapse = {"collapse": pd.Series(COLLAPSE, index=years)}
    estimates = {"estimated": _after(past.ssb, term.estimated_ssb)}
    lines(estimates, "ssb", "The assessment", against=collapse, ax=left)
    lines(_after(past.yields, term.catch.iloc[:-1]), "yields", "What the fleet caught", ax=right)
    right.set_xlim(left.get_xlim())
    return fig


def the_truth(yours: pd.DataFrame, ruled: pd.DataFrame) -> Figure:
    fig, (left, right) = panels(2, "You and the rule, with the same luck (simulated)")
    stocks = {"you": yours.ssb, "the rule": ruled.ssb}
    told = {"you were told": yours.estimated_ssb, "collapse": COLLAPSE}
    lines(stocks, "ssb", "The true stock", against=told, ax=left)
    lines({"you": yours.catch, "the rule": ruled.catch}, "yields", "The catch", ax=right)
    return fig


def news(term: pd.DataFrame) -> str:
    """Last year's catch, and this year's assessment."""
    now = term.iloc[-1]
    if len(term) == 1:
        caught = f"Last year the fleet caught {_thousands(cod_in_1993().past.yields.iloc[-1])}."
    else:
        last = term.iloc[-2]
        caught = (
            f"You allowed {_thousands(last.quota)}, and the fleet caught {_thousands(last.catch)}."
        )
        if last.capped:
            caught += " It could not find any more."
    return element(
        "p",
        f"Year {len(term)} of {YEARS}. {caught} The biologists now estimate "
        f"{_thousands(now.estimated_ssb)} of spawners, and {_thousands(now.estimated_fishable)} "
        "of cod aged 4 and older.",
    )


def verdict(yours: pd.DataFrame, ruled: pd.DataFrame) -> str:
    scores = pd.DataFrame({"You": outcome(yours), "The rule": outcome(ruled)})
    rows = scores.map("{:,.0f}".format).to_numpy().tolist()
    table = grid(scores.columns, rows, row_names=[f"{x} (thousand t)" for x in scores.index])
    collapsed = yours.index[yours.ssb < COLLAPSE]
    fate = (
        f"The stock collapsed in {collapsed[0]}." if len(collapsed) else "The stock survived you."
    )
    words = (
        f"{fate} The rule, which is Iceland's, had the same luck with recruits and "
        "assessments. Each year it took a fifth of the estimated cod aged 4 and older, and met last "
        "year's quota half-way."
    )
    return f'{element("p", words)}<div class="jp-RenderedHTMLCommon">{table}</div>'


def _thousands(tonnes: float) -> str:
    return f"{tonnes / 1000:,.0f} thousand t"


class Board(widgets.VBox):
    def __init__(self, seed: int) -> None:
        self.image = widgets.Image(format="png", layout={"max_width": "100%"})
        self.words = widgets.HTML()
        self.quota = widgets.IntSlider(
            max=MOST_QUOTA,
            step=5,
            description="Quota (thousand t)",
            style={"description_width": "initial"},
            layout={"width": "520px", "max_width": "100%"},
        )
        self.decide = self._button("Set the quota", self._set_quota, button_style="primary")
        self.same = self._button("Again, with the same luck", lambda: self._begin(self.game.seed))
        self.new = self._button(
            "Again, with new luck", lambda: self._begin(secrets.randbelow(SEEDS))
        )
        self.controls = widgets.HBox(layout={"flex_flow": "row wrap"})
        super().__init__([widgets.Box([self.image]), self.words, self.controls])
        self._begin(seed)

    @staticmethod
    def _button(label: str, act: Callable[[], None], **look: str) -> widgets.Button:
        button = widgets.Button(description=label, layout={"width": "auto"}, **look)
        button.on_click(lambda _: act())
        return button

    def _begin(self, seed: int) -> None:
        self.game = Game(seed)
        self.quota.value = 5 * round(cod_in_1993().past.yields.iloc[-1] / 5000)
        self.controls.children = [self.quota, self.decide]
        self._show()

    def _set_quota(self) -> None:
        if not self.game.is_over:  # a quick player's clicks may outlast the game
            self.game.quotas.append(1000 * self.quota.value)
            self._show()

    def _show(self) -> None:
        term = self.game.so_far()
        if self.game.is_over:
            ruled = self.game.by_the_rule()
            fig, self.words.value = the_truth(term, ruled), verdict(term, ruled)
            self.controls.children = [self.same, self.new]
        else:
            fig, self.words.value = what_the_minister_sees(term), news(term)
        self.image.value, self.alt = fig.png(), fig.alt_text()
