"""The advice sheet of chapter 17: what goes on it. `sheet_page` lays it out and saves it."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from .._checks import inputs
from .._checks.inputs import extent
from .._checks.notes import Doubt, Notes, hushed, joined, notes_of, worth_printing
from .._frozen import Result
from ..assess.assessment import Assessment
from ..errors import InputError
from ..predict.advice.advised_f import advised_f
from ..predict.advice.options import catch_options
from ..predict.interim import Outlook
from ..predict.population import Population
from ..predict.targets import Effort, Quota
from ..stock import Stock
from . import sheet_page, style
from .charts import lines
from .sheet_page import Contents
from .style import Figure

LABELS = {
    "blim": "Blim",
    "bpa": "Bpa",
    "btrigger": "MSY Btrigger",
    "flim": "Flim",
    "fp05": "Fp05",
    "fmsy": "Fmsy",
    "fpa": "Fpa",
    "f_target": "Target F",
}
NEEDED = ("blim", "btrigger", "fmsy")
ADVICE = "The advice"
TOO_LONG = "The sheet may run to a second page. Shorten the remarks, or give fewer options."


class AdviceSheet(Result):
    """A sheet that was saved at `path`: the advised `catch` and `fbar` for `year`, and its parts.

    A notebook shows its words and tables. `options` is the table of catch options, `figure` the
    stock's history, and `notes` all that a reader should know.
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
    advised = advised_f(outlook, ours["fmsy"], ours["btrigger"], ours["blim"])
    rows = _options(advised.f, ours, outlook, {} if options is None else options)
    with hushed():
        table = catch_options(
            population, rows, limit=ours["blim"], start_cv=start_cv, seed=seed, interim=interim
        )
    notes = notes_of(assessment, table, points)
    contents = Contents(
        title=f"{stock.name}: advice for {outlook.year}",
        headline=_headline(table.yields[ADVICE], advised.f, outlook.year),
        status=f"{advised.reason} {_status(assessment, ours['fmsy'])}",
        figure=_history(assessment, ours),
        options=_written_options(table, outlook.year),
        basis=_basis(assessment, start_cv),
        points=_written_points(ours, _published(stock)),
        remarks=remarks.strip(),
        notes=worth_printing(notes),
        credit=stock.credit,
    )
    sheet_page.save(file, contents)
    too_long = [] if sheet_page.fits(contents) else [Doubt("long sheet", TOO_LONG)]
    return AdviceSheet(file, outlook.year, table, contents, joined(notes, too_long))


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
            found[str(name)] = inputs.number(value, str(name), 0, 20 if _is_f(name) else np.inf)
    if missing := [name for name in NEEDED if name not in found]:
        raise InputError(
            f"The advice needs {' and '.join(missing)}. If fl.advice_points found none, its notes "
            f'say why. Choose a value yourself, as in points["{missing[0]}"] = ...'
        )
    return found


def _is_f(name: object) -> bool:
    """Is this point a mean F? The others are tonnes."""
    return str(name).startswith("f")


def _published(stock: Stock) -> dict[str, float]:
    """Those of the stock's published points that have a place on the sheet."""
    table = stock.published.get("reference_points")
    if table is None or "value" not in table:
        return {}
    values = pd.to_numeric(table["value"], errors="coerce").dropna()
    values = values.rename({"msy_btrigger": "btrigger"})
    return {str(name): value for name, value in values.items() if name in LABELS}


def _options(
    f: float, points: dict[str, float], outlook: Outlook, more: Mapping[str, Quota | Effort]
) -> dict[str, Quota | Effort]:
    """The advice, the usual alternatives, and the user's own."""
    rows: dict[str, Quota | Effort] = {ADVICE: Effort(f), "No fishing": Effort(0)}
    if outlook.last_f:
        rows[f"F as in {outlook.year - 1}"] = outlook.as_before()
    if outlook.last_catch:
        rows[f"Catch as in {outlook.year - 1}"] = Quota(outlook.last_catch)
    for name in ("fmsy", "fp05", "flim"):
        if points.get(name, f) != f:
            rows[LABELS[name]] = Effort(points[name])
    if not isinstance(more, Mapping):
        raise InputError('Give the options by name: {"our plan": fl.Quota(90_000), ...}.')
    if taken := [name for name in more if name in rows]:
        raise InputError(f"The sheet has its own option {taken[0]!r}. Give yours another name.")
    return rows | dict(more)


def _headline(catch: float, f: float, year: int) -> str:
    """The one sentence that most readers want."""
    if not f:
        return f"There should be no catch in {year}."
    return (
        f"The catch in {year} should be no more than {catch:,.0f} tonnes, at a mean F of {f:.3f}."
    )


def _status(assessment: Assessment, fmsy: float) -> str:
    """How the last year's fishing compares with Fmsy."""
    year, f = assessment.stock.years[-1], assessment.fbar.iloc[-1]
    return f"Mean F in {year} was {f:.3f}, which is {'over' if f > fmsy else 'not over'} Fmsy."


def _basis(assessment: Assessment, start_cv: float) -> str:
    """What a reader needs to understand the table of options."""
    stock = assessment.stock
    return (
        f"Assessment: {assessment.method or 'not named'}, {extent(stock.years)}. Mean F is over ages "
        f"{extent(stock.fbar_ages)}. Changes are from the year before. The risk is that of a spawning "
        f"stock under Blim if the catch is set as a quota, with a CV of {start_cv:g} in today's stock."
    )


def _history(assessment: Assessment, points: dict[str, float]) -> Figure:
    """Catch, recruits, mean F and spawning stock, the last two against their points."""
    marked = {"yields": (), "recruits": (), "fbar": ("flim", "fmsy"), "ssb": ("btrigger", "blim")}
    fig, axes = style.panels(4, rows=2, height=4.0)
    for (quantity, names), ax in zip(marked.items(), axes, strict=True):
        levels = {LABELS[name]: points[name] for name in names if name in points}
        series = getattr(assessment, quantity)
        lines({"estimate": series} if levels else series, quantity, against=levels, ax=ax)
        for label in ax.texts:  # these panels are low, and the points lie close together
            label.set_fontsize(9)
        ax.set(title=style.quantity(quantity).label, xlabel="", ylabel="")
    return fig


def _written_options(table: pd.DataFrame, year: int) -> pd.DataFrame:
    """The table of options in words and rounded numbers."""
    columns = {
        "yields": (f"Catch {year} (t)", "{:,.0f}"),
        "fbar": ("Mean F", "{:.3f}"),
        "ssb_next": (f"Spawners {year + 1} (t)", "{:,.0f}"),
        "ssb_change": ("Change in spawners", "{:+z.0f}%"),
        "catch_change": ("Change in catch", "{:+z.0f}%"),
        "risk": ("Risk", "{:.1%}"),
    }
    shown = {name: look for name, look in columns.items() if name in table}
    return pd.DataFrame(
        {head: table[name].map(form.format) for name, (head, form) in shown.items()}
    )


def _written_points(ours: dict[str, float], published: dict[str, float]) -> pd.DataFrame:
    """A row of our points, and one of the published ones if there are any."""

    def written(name: str, points: dict[str, float]) -> str:
        """A dash stands for a point that this row lacks."""
        if name not in points:
            return "–"
        return f"{points[name]:.3f}" if _is_f(name) else f"{points[name]:,.0f} t"

    rows = {"This sheet": ours} | ({"Published": published} if published else {})
    names = [name for name in LABELS if name in ours or name in published]
    cells = {LABELS[name]: [written(name, row) for row in rows.values()] for name in names}
    return pd.DataFrame(cells, list(rows))
