"""The advice sheet of chapter 17. `sheet_words` writes its text, and `sheet_page` lays it out."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.inputs import extent
from .._checks.notes import Doubt, Notes, joined, notes_of, worth_printing
from .._frozen import Result
from ..assess.assessment import Assessment
from ..errors import InputError
from ..predict.advice.advice_points import unseen_blim
from ..predict.advice.advised_f import Spawning, advised_f
from ..predict.advice.scenarios import ADVICE, LABELS, scenarios
from ..predict.interim import Outlook
from ..predict.population import Population
from ..predict.targets import Effort, Quota
from ..stock import Stock
from . import sheet_page, sheet_words, style
from .charts import lines
from .sheet_page import Contents
from .sheet_words import is_f
from .style import Figure

NEEDED = ("blim", "btrigger", "fmsy")
FAR_BEYOND = 1.5  # times the largest catch on record
TOO_LONG = "The sheet may run to a second page. Shorten the remarks, or give fewer options."


class AdviceSheet(Result):
    """A sheet that was saved at `path`: the advised `catch` and `fbar` for `year`, and its parts.

    A notebook shows its words and tables. `options` is the table of catch options, unrounded and
    without any that are out of reach. `figure` is the stock's history, and `notes` all that a reader
    should know.
    """

    path: Path
    year: int
    catch: float
    fbar: float
    options: pd.DataFrame
    figure: Figure
    _contents: Contents

    def __init__(
        self, path: Path, year: int, options: pd.DataFrame, contents: Contents, notes: Notes
    ) -> None:
        """Keep what was written."""
        self._keep(path=path, year=year, options=options, _contents=contents)
        self._keep(catch=float(options.yields[ADVICE]), fbar=float(options.fbar[ADVICE]))
        self._keep(figure=contents.figure)
        self._keep_notes(notes)

    def _facts(self) -> tuple[str, dict[str, str]]:
        """The advice in brief, where HTML cannot be shown."""
        facts = {"Advice": self._contents.headline, "Saved as": self.path.name}
        return self._contents.title, facts | {"Notes": "\n".join(worth_printing(self.notes))}

    def _repr_html_(self) -> str:
        """The sheet without its figure."""
        return f'<div class="tex2jax_ignore">{sheet_page.body(self._contents)}</div>'


def advice_sheet(
    path: str | Path,
    assessment: Assessment,
    population: Population,
    points: pd.Series | Mapping[str, float],
    *,
    interim: Quota | Effort | None = None,
    options: Mapping[str, Quota | Effort] | None = None,
    remarks: str = "",
    start_cv: float = 0.2,
    seed: int = 0,
) -> AdviceSheet:
    """Write the advice as one printable page: an HTML file that needs nothing else.

    population: the assessment, carried forward.
    points: the result of `advice_points`, or your own "blim", "btrigger" and "fmsy". Any that the
        stock has published are set beside them.
    interim, start_cv, seed: as for `catch_options`.
    options: more rows for the table of options, by name.
    remarks: your own words, as plain text.

    The advice is the catch at F = fmsy min(1, S / btrigger), or less if that would leave the stock
    under blim. `fl.predict.advice.advised_f.advised_f` does this arithmetic.

    As in ICES, S is the last spawning stock that the catch cannot touch: the advice year's, or the
    year before's if some fishing comes before spawning. Blim and the risk are for the year after the
    advice year, or for the advice year itself if half or more of the fishing comes before spawning.
    The sheet names these years, and rounds as ICES does.

    The notes and doubts of its inputs are printed. A file at `path` is replaced only if it is an
    advice sheet that nobody has edited.

    >>> import fishlib as fl
    >>> import pathlib, tempfile
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> points = {"blim": 125_000, "btrigger": 220_000, "fmsy": 0.3}
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cod.html")
    ...     sheet = fl.advice_sheet(path, run, start, points, interim=fl.Quota(200_000))
    >>> sheet.year, round(sheet.catch, -3)
    (2022, 219000.0)
    """
    file = sheet_page.free_path(path)
    inputs.expect(assessment, Assessment, "Give the result of fl.xsa or another method.")
    inputs.expect(remarks, str, "Give the remarks as text, in quotes.")
    outlook, stock = Outlook(population, interim), assessment.stock
    _refuse_another_stock(stock, population)
    ours = _checked(points)
    spawning = Spawning(outlook, last_assessed=float(assessment.ssb.iloc[-1]))
    advised = advised_f(spawning, ours["fmsy"], ours["btrigger"], ours["blim"])
    found = scenarios(spawning, advised.f, ours, {} if options is None else options, start_cv, seed)
    catch = found.table.yields[ADVICE]
    notes = joined(
        notes_of(assessment, found.table, points),
        _odd_points(ours, assessment.ssb),
        _beyond_the_record(catch, assessment.yields),
    )
    contents = Contents(
        title=f"{stock.name}: advice for {outlook.year}",
        headline=sheet_words.headline(catch, advised.f, outlook.year),
        status=sheet_words.status(assessment, spawning, advised, ours),
        figure=_history(assessment, ours),
        options=sheet_words.written_options(found, spawning),
        basis=sheet_words.basis(assessment, spawning, found, start_cv),
        points=sheet_words.written_points(ours, _published(stock)),
        remarks=remarks.strip(),
        notes=worth_printing(notes),
        credit=stock.credit,
    )
    sheet_page.save(file, contents)
    too_long = [] if sheet_page.fits(contents) else [Doubt("long sheet", TOO_LONG)]
    return AdviceSheet(file, outlook.year, found.table, contents, joined(notes, too_long))


def _refuse_another_stock(stock: Stock, population: Population) -> None:
    """The history and the forecast on one sheet must be of the same fish."""
    if population.year != stock.years[-1] + 1 or not population.ages.equals(stock.ages):
        raise InputError(
            f"The assessment has ages {extent(stock.ages)} and ends in {stock.years[-1]}, but the "
            f"population has ages {extent(population.ages)} in {population.year}. Make it with "
            "fl.carry_forward from this assessment."
        )


def _checked(points: pd.Series | Mapping[str, float]) -> dict[str, float]:
    """The points that exist, as plain numbers."""
    if not isinstance(points, pd.Series | Mapping):
        raise InputError("Give the points by name, as fl.advice_points does.")
    found = {}
    for name, value in points.items():
        inputs.choice(name, "The name of a point", LABELS)
        if not (isinstance(value, float) and np.isnan(value)):
            found[str(name)] = inputs.number(value, str(name), 0, 20 if is_f(name) else np.inf)
    if missing := [name for name in NEEDED if name not in found]:
        raise InputError(
            f"The advice needs {' and '.join(missing)}. If fl.advice_points found none, its notes "
            f'say why. Choose a value yourself, as in points["{missing[0]}"] = ...'
        )
    return found


def _odd_points(points: dict[str, float], past_ssb: pd.Series) -> list[Doubt]:
    """A doubt, if the spawning stocks among the points look to be in other units."""
    blim = points["blim"]
    if doubts := unseen_blim(blim, past_ssb):
        return doubts
    return [
        Doubt(
            "blim",
            f"{LABELS[name]} is {points[name]:,.0f} t, but it should lie somewhat over Blim, which "
            f"is {blim:,.0f} t. Check that both are in tonnes.",
        )
        for name in ("bpa", "btrigger")
        if not blim <= points.get(name, blim) <= 10 * max(past_ssb.max(), blim)
    ]


def _beyond_the_record(catch: float, past: pd.Series) -> list[Doubt]:
    """A doubt, if the advised catch is far more than the stock has ever given."""
    record = past.max()
    if not catch > FAR_BEYOND * record > 0:
        return []
    return [
        Doubt(
            "record catch",
            f"The advised catch is {catch / record:.1f} times the largest on record, {record:,.0f} t "
            f"in {past.idxmax()}. The assessment's last years may be too high: try "
            "fl.compare_methods and fl.retrospective, and check Fmsy.",
        )
    ]


def _published(stock: Stock) -> dict[str, float]:
    """Those of the stock's published points that have a place on the sheet."""
    table = stock.published.get("reference_points")
    if table is None or "value" not in table:
        return {}
    values = pd.to_numeric(table["value"], errors="coerce").dropna()
    values = values.rename({"msy_btrigger": "btrigger"})
    return {str(name): value for name, value in values.items() if name in LABELS}


def _history(assessment: Assessment, points: dict[str, float]) -> Figure:
    """Catch, recruits, mean F and spawning stock, the last two against their points."""
    marked = {"yields": (), "recruits": (), "fbar": ("flim", "fmsy"), "ssb": ("btrigger", "blim")}
    fig, axes = style.panels(4, rows=2, height=3.63)
    for (quantity, names), ax in zip(marked.items(), axes, strict=True):
        levels = {LABELS[name]: points[name] for name in names if name in points}
        series = getattr(assessment, quantity)
        lines({"estimate": series} if levels else series, quantity, against=levels, ax=ax)
        for label in ax.texts:  # these panels are low, and the points lie close together
            label.set_fontsize(9)
        ax.set(title=style.quantity(quantity).label, xlabel="", ylabel="")
    return fig
