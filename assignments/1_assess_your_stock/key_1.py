"""The key to assignment 1. Each part follows through from the student's earlier answers."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from copy import deepcopy
from functools import partial
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib._checks import inputs
from fishlib.course import cautions
from fishlib.course.assignment_stock import true_catch
from fishlib.course.compare import difference
from fishlib.course.key import Mistake, Paper, Wrong, tried, without_plus
from fishlib.course.paper import MISSHAPEN
from fishlib.course.shares import REPEATED, each, repeats
from fishlib.equations import exact_step, share_caught

NAMES = (
    "M f_last f_oldest z_last n_last n_oldest n_before n f first fbar_ages fbar "
    "selection_years selection level oldest_from f_revised final"
)
FUNCTIONS = "whole_table"
LONG_AGO = 12  # years before the last
Step = Callable[[Any, Any, Any], Any]  # next year's N by age, the catch and M give this year's N


def pope(later: Any, c: Any, m: Any) -> Any:
    return (later.shift(-1) * np.exp(m / 2) + c) * np.exp(m / 2)


def exact(later: Any, c: Any, m: Any) -> Any:
    return exact_step(later.shift(-1).fillna(1), c, m)[0]


SLIPS: dict[str, Step] = {
    "You used M where M / 2 belongs.": lambda n, c, m: pope(n, c, 2 * m),
    "You stayed at the same age. The survivors are a year older.": lambda n, c, m: (
        (n * np.exp(m / 2) + c) * np.exp(m / 2)
    ),
    "You shifted the wrong way. The survivors are older, not younger.": lambda n, c, m: (
        (n.shift(1) * np.exp(m / 2) + c) * np.exp(m / 2)
    ),
    "Going backwards the number grows, so the exponents are positive.": lambda n, c, m: pope(
        n, c, -m
    ),
    "That is the number at mid-year. Undo the first half too.": lambda n, c, m: (
        n.shift(-1) * np.exp(m / 2) + c
    ),
    "The catch is taken at mid-year, so it has only half a year of M to undo.": lambda n, c, m: (
        (n.shift(-1) + c) * np.exp(m)
    ),
    "You left out the catch. Those fish were alive at the start of the year too.": lambda n, c, m: (
        n.shift(-1) * np.exp(m)
    ),
    "The fish in the catch also had to survive half a year.": lambda n, c, m: (
        n.shift(-1) * np.exp(m) + c
    ),
}


def table_by(
    step: Step, catch: pd.DataFrame, m: Any, last: Any, oldest: Any, *, late: int = 0
) -> Any:
    n = catch * 0
    n.iloc[-1] = last
    for year in catch.index[-2::-1]:
        n.loc[year] = step(n.loc[year + 1], catch.loc[year + late], m)
        n.loc[year, catch.columns[-1]] = oldest[year]
    return n


def other_stock(stock: fl.Stock, m_is_number: bool) -> tuple[Any, ...]:
    """The arguments on which a student's function is tried."""
    name = "north_sea_plaice" if "plaice" not in stock.name else "icelandic_cod"
    catch = fl.load(name).catch.loc[1975:1983].iloc[:, 1:]
    m = 0.33 if m_is_number else pd.Series(np.linspace(0.4, 0.2, catch.shape[1]), catch.columns)
    return catch, m, 3 * catch.iloc[-1], 3 * catch.iloc[:, -1]


def trials(names: Mapping[str, Any], stock: fl.Stock, seed: int) -> dict[str, Any]:
    arguments = other_stock(stock, np.ndim(names.get("M", 0)) == 0)
    function = names.get("whole_table")
    found = {"whole_table": tried(function, lambda function: function(*deepcopy(arguments)))}
    if (
        isinstance(given := found["whole_table"], pd.DataFrame)
        and given.shape == arguments[0].shape
    ):
        right = pope(arguments[2], arguments[0].iloc[-2], arguments[1])
        if difference(given.iloc[-2, :-1], right.iloc[:-1], 0.005):
            mine = (true_catch(stock), *map(names.get, ("M", "n_last", "n_oldest")))
            found["its step"] = tried(function, lambda function: probes(function, mine, arguments))
    return found


def probes(function: Any, mine: Any, other: Any) -> dict[str, Any]:
    """What shows which step a loop takes, whatever slip is in it."""

    def table_from(*arguments: Any) -> pd.DataFrame:
        return function(*deepcopy(arguments))

    catch, m, last, oldest = other
    whole = table_from(*other)
    single_steps = whole.copy()
    for year in catch.index[:-1]:
        two = slice(year, year + 1)
        single_steps.loc[year] = table_from(
            catch.loc[two], m, whole.loc[year + 1], oldest.loc[two]
        ).loc[year]
    return {
        "on their own stock": table_from(*mine),
        "a year at a time": single_steps,
        "with more catch": table_from(2 * catch, m, last, oldest),
        "with more survivors": table_from(catch, m, 2 * last, oldest),
    }


def assumed(paper: Paper, sane: bool = False) -> tuple[Any, ...]:
    """M, F in the last year and F on the oldest age. Later parts accept even rash values."""
    catch = true_catch(paper.stock)
    m = paper.choice("M", 0.02 if sane else 0, 2 if sane else 10, catch.columns)
    f_range = (0.0001, 3) if sane else (1e-9, 20)
    return (
        m,
        paper.choice("f_last", *f_range, catch.columns),
        paper.choice("f_oldest", *f_range, catch.index),
    )


def own(paper: Paper, name: str, right: Any) -> Any:
    """The student's earlier answer if it can be carried on with, and else the right one."""
    with suppress(Wrong, ValueError, TypeError):
        theirs = right * 0 + without_plus(paper[name], right)
        if theirs.shape == right.shape and theirs.notna().any(axis=None):
            return theirs
    return right


def assumptions(paper: Paper) -> str:
    assumed(paper, sane=True)
    return "Every later check follows from these."


def z_last(paper: Paper) -> None:
    m, f, _ = assumed(paper)
    mistakes = {
        "That is F alone. Add M.": f,
        "You took M away from F. Both kill fish, so add them.": f - m,
        "You took F away from M. Both kill fish, so add them.": m - f,
        "Z is a sum, not a product.": f * m,
        "That is the share that survives, exp(-Z).": np.exp(-f - m),
    }
    paper.expect("z_last", f + m, mistakes, given=spread(paper["z_last"], f), slack=0.005)


def spread(answer: Any, like: pd.Series) -> Any:
    return like * 0 + answer if isinstance(answer, float) else answer


def edges(paper: Paper) -> tuple[pd.Series, pd.Series]:
    (m, f, f_oldest), catch = assumed(paper), true_catch(paper.stock)
    return catch.iloc[-1] / share_caught(f, m), catch.iloc[:, -1] / share_caught(
        f_oldest, m.iloc[-1]
    )


def catch_equations(c: Any, f: Any, m: Any) -> dict[tuple[int, ...], Any]:
    """N by the catch equation, as it comes out of every way of muddling its terms."""
    found: dict[tuple[int, ...], Any] = {}
    for k, z in enumerate((f + m, f, m, f * m, f - m, np.exp(-f - m))):
        caught = (f / z, 1, z / f, f, f / m, m / z, f * z)
        dead = (1 - np.exp(-z), 1, 1 - np.exp(-f), 1 - np.exp(-m), np.exp(-z), 1 - np.exp(z), z)
        for (i, a), (j, b) in product(enumerate(caught), enumerate(dead)):
            for way, factor in enumerate((1 / (a * b), a * b, b / a)):  # the last lacks brackets
                if np.abs(factor - 1).max() > 1e-9:  # or it would be a copy of the catch
                    found[k, i, j, way] = c * factor
    return found


def n_last(paper: Paper) -> str:
    (m, f_last, f_oldest), catch = assumed(paper), true_catch(paper.stock)
    z_own = own(paper, "z_last", f_last + m)
    # A slip in Z has cost its marks already, on whichever edge it is used.
    slipped = not np.allclose(z_own, f_last + m)
    last, oldest = (catch.iloc[-1], f_last, m), (catch.iloc[:, -1], f_oldest, m.iloc[-1])

    def check(name: str, c: pd.Series, f: Any, m: Any, *, theirs: Any, where: str) -> None:
        z = f + m
        dead = 1 - np.exp(-z)
        mistakes = {
            "You left out F / Z: not all the fish that die are caught.": c / dead,
            "You multiplied by the share caught. Divide by it.": c * f / z * dead,
            "You used F where Z belongs in the exponent.": c / (f / z * (1 - np.exp(-f))),
            "F is a rate, and not the share caught.": c / f,
            "F / Z is upside down.": c / (z / f * dead),
        }
        also = (c / (f / theirs * (1 - np.exp(-theirs))),)
        paper.expect(name, c / (f / z * dead), mistakes, also=also, where=where)

    def oldest_edge() -> str:
        theirs = z_own.iloc[-1] if slipped else f_oldest + m.iloc[-1]
        try:
            check("n_oldest", *oldest, theirs=theirs, where=f", at age {catch.columns[-1]}")
        except Wrong:
            if paper.peek("n_oldest") is None:
                raise
            slips, again = (catch_equations(*map(np.asarray, edge)) for edge in (last, oldest))
            slips = {how: slip for how, slip in slips.items() if how in again}
            # So many slips lie close together that any multiple of the catch is near to one.
            right = edges(paper)[0]
            if not repeats(paper, "n_last", right, slips, "n_oldest", again, tolerance=1e-6):
                raise
            return REPEATED.format("n_oldest", "the last year")
        return ""

    where = f", in {catch.index[-1]}"
    last_edge = partial(check, "n_last", *last, theirs=z_own, where=where)
    return each({"n_last": last_edge, "n_oldest": oldest_edge})


def by_hand(paper: Paper, step: Step, late: int = 0) -> pd.Series:
    catch, later = true_catch(paper.stock), own(paper, "n_last", edges(paper)[0])
    return step(later, catch.iloc[late - 2], assumed(paper)[0]).iloc[:-1]


def younger(paper: Paper) -> Any:
    """The year done by hand, without whatever was put at the oldest age."""
    answer, count = paper["n_before"], true_catch(paper.stock).shape[1]
    return (
        answer[: count - 1]
        if isinstance(answer, list | pd.Series) and len(answer) == count
        else answer
    )


def one_year(paper: Paper) -> None:
    mistakes = {why: by_hand(paper, slip) for why, slip in SLIPS.items()}
    mistakes["You used the last year's catch. Take that of the year before."] = by_hand(
        paper, pope, 1
    )
    where = f", in {paper.stock.years[-2]}"
    paper.expect(
        "n_before",
        by_hand(paper, pope),
        mistakes,
        also=(by_hand(paper, exact),),
        given=younger(paper),
        where=where,
    )


def table(paper: Paper) -> str:
    steps: dict[str, tuple[Step, int]] = {"Pope": (pope, 0), "exact": (exact, 0)}
    slips = {why: (slip, 0) for why, slip in SLIPS.items()}
    slips["You used next year's catch. Take that of the year being filled."] = (pope, 1)
    with suppress(Wrong):  # a slip that was made by hand has cost its marks there
        steps |= {
            why: how
            for why, how in slips.items()
            if not difference(younger(paper), by_hand(paper, *how), 0.005)
        }
    last, oldest = edges(paper)
    mine: Any = (
        true_catch(paper.stock),
        assumed(paper)[0],
        own(paper, "n_last", last),
        own(paper, "n_oldest", oldest),
    )
    other = other_stock(paper.stock, isinstance(paper["M"], float))

    def check(name: str, arguments: Any, where: str = "") -> None:
        right, *also = (table_by(step, *arguments, late=late) for step, late in steps.values())
        given = paper[name]
        if isinstance(given, pd.DataFrame) and given.shape == right.shape:
            given.iloc[-1, -1] = right.iloc[-1, -1]  # both edges hold this corner; either may win
        elif name == "whole_table":
            where += " (use only its arguments, and no fixed years or ages)"
        try:
            paper.expect(name, right, also=tuple(also), given=given)
        except Wrong:  # only now are the slips' tables worth the time that they take
            if name in following_own_step(paper, other):
                return
            mistakes = slipped_tables(slips, arguments, right)
            paper.expect(name, right, mistakes, also=tuple(also), given=given, where=where)

    each(
        {
            "n": partial(check, "n", mine),
            "whole_table": partial(check, "whole_table", other, ", tried on another stock"),
        }
    )
    said = "It works on your stock and on another."
    is_slipped = len(steps) > 2 or following_own_step(paper, other)
    if is_slipped and difference(paper["n"], table_by(pope, *mine), 0.005):
        said += " It repeats the slip that you made by hand, so mend both."
    return said


def following_own_step(paper: Paper, other: Any) -> list[str]:
    """Which of the function and its table only repeat the step that was taken by hand.

    The function must give the year that was done by hand, take that same step in every year, and
    keep both edges. A step that ignores the survivors or the catch is a copy or a constant.
    """
    with suppress(Wrong, *MISSHAPEN):
        probed, whole, (_, _, last, oldest) = paper.peek("its step"), paper["whole_table"], other
        row, theirs = whole.iloc[-2, :-1].dropna(), probed["on their own stock"]
        faults = (
            difference(younger(paper), theirs.iloc[-2, :-1], 0.005),
            difference(probed["a year at a time"].iloc[:-1], whole.iloc[:-1], 1e-6),
            difference(whole.iloc[-1, :-1], last.iloc[:-1], 1e-6),
            difference(whole.iloc[:-1, -1], oldest.iloc[:-1], 1e-6),
        )
        responds = all(
            (probed[x].iloc[-2][row.index] != row).all()
            for x in ("with more catch", "with more survivors")
        )
        is_slip = difference(younger(paper), by_hand(paper, pope), 0.005)
        if is_slip and responds and 2 * len(row) >= len(last) and not any(faults):
            return ["whole_table"] + ["n"] * (not difference(paper.peek("n"), theirs, 0.005))
    return []


def slipped_tables(
    slips: Mapping[str, tuple[Step, int]], arguments: Any, right: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """The table that each known slip leads to, by the advice for it."""
    tables = {why: table_by(step, *arguments, late=late) for why, (step, late) in slips.items()}
    catch, m, last, oldest = arguments
    # Lines that were copied from the year done by hand, and do not move with the loop.
    stuck: dict[str, Step] = {
        "Every year uses the last year's fish. Take the survivors from row year + 1 of n.": (
            lambda n, c, m: pope(last, c, m)
        ),
        "Every year uses the same catch. Take the row of the year being filled.": (
            lambda n, c, m: pope(n, catch.iloc[-2], m)
        ),
        "Your survivors are from a row that is still empty. Take row year + 1.": (
            lambda n, c, m: pope(n * 0, c, m)
        ),
    }
    tables |= {why: table_by(step, *arguments) for why, step in stuck.items()}
    holed = right.copy()
    holed.iloc[:-1] = table_by(pope, catch, m, last, oldest * np.nan).iloc[:-1]
    return tables | {"The oldest age is never filled in, and its hole spreads back.": holed}


def f_table(paper: Paper) -> None:
    m, catch = assumed(paper)[0], true_catch(paper.stock)
    n = own(paper, "n", table_by(pope, catch, m, *edges(paper)))
    z = np.log(n / n.shift(-1).shift(-1, axis="columns"))
    if not np.isfinite(z).any(axis=None):
        raise Wrong("n has no fish in it yet, so it gives no F. Fill it first, in II.2.")
    mistakes = {
        "That is Z. Take M away.": z,
        "The ratio is upside down.": -z - m,
        "You compared the same age in two years. Follow the cohort.": np.log(n / n.shift(-1)) - m,
        "You compared two ages in one year. Follow the cohort.": np.log(
            n / n.shift(-1, axis="columns")
        )
        - m,
        "Use the natural logarithm.": z / np.log(10) - m,
    }
    inner = {why: slip.iloc[:-1, :-1] for why, slip in mistakes.items()}
    if isinstance(paper["f"], pd.Series):
        raise Mistake(
            "f is one row, and not a table. In the loop, write f.loc[year] = and not f =."
        )
    given = pd.DataFrame(paper["f"]).iloc[: len(n) - 1, : n.shape[1] - 1]  # the edges were assumed
    if len(given) > 1 and given.fillna(0).ne(0).any(axis="columns").sum() == 1:
        raise Mistake("Only one row of f was filled. Indent the line that fills it, into the loop.")
    paper.expect("f", (z - m).iloc[:-1, :-1], inner, given=given, slack=0.005)


def with_m(paper: Paper) -> fl.Stock:
    return paper.stock.replace(m=assumed(paper)[0].reindex(paper.stock.ages).ffill())


def run_of(paper: Paper, name: str) -> dict[str, Any]:
    if not (isinstance(run := paper[name], dict) and "f" in run):
        raise Mistake(f"{name} should be the result of fl.cohort_analysis.")
    if difference(run["stock"]["catch"], paper.stock.catch, 1e-6):
        raise Wrong(f"{name} should assess all the years and ages of {paper.stock.name}.")
    return run


def first_f(paper: Paper) -> pd.DataFrame:
    return run_of(paper, "first")["f"].rename_axis(index="year", columns="age")


def first_run(paper: Paper) -> None:
    _, f, oldest = assumed(paper)
    f, count = f.reindex(paper.stock.ages).ffill(), true_catch(paper.stock).shape[1]

    def n_of(stock: fl.Stock, method: Any = fl.cohort_analysis, **how: Any) -> pd.DataFrame:
        return method(stock, f, **how).n.iloc[:, :count]

    mistakes = {
        "It ran with the stock's own M. Put yours in with stock.replace.": n_of(
            paper.stock, f_oldest=oldest
        ),
        "You did not pass on your f_oldest.": n_of(with_m(paper)),
    }
    paper.expect(
        "first",
        n_of(with_m(paper), f_oldest=oldest),
        mistakes,
        also=(n_of(with_m(paper), fl.vpa, f_oldest=oldest),),  # the exact method is as good
        given=run_of(paper, "first")["n"].iloc[:, :count],
    )


def mean_over(paper: Paper, f: pd.DataFrame) -> pd.Series:
    low, high = inputs.span(paper["fbar_ages"], paper.stock.ages, "fbar_ages")
    return f.loc[:, low:high].mean(axis="columns")


def mean_f(paper: Paper) -> None:
    f = first_f(paper)
    right, (low, high) = mean_over(paper, f), map(int, paper["fbar_ages"])
    mistakes = {
        "That is the mean over all ages, not over yours.": f.mean(axis="columns"),
        "You left out the last of your ages. With .loc, both ends count.": f.loc[
            :, low : high - 1
        ].mean(axis="columns"),
        "A pair picks only its two ages. For those between too, write first:last.": (
            f[low] + f[high]
        )
        / 2,
        "That is the sum. Divide by the number of ages.": right * (high - low + 1),
    }
    paper.expect("fbar", right, mistakes, slack=0.005)


def pattern(paper: Paper, f: pd.DataFrame, fbar: pd.Series) -> pd.Series:
    low, high = inputs.span(paper["selection_years"], paper.stock.years, "selection_years")
    return f.div(fbar, axis="index").loc[low:high].mean()


def selection(paper: Paper) -> None:
    f = first_f(paper)
    fbar = own(paper, "fbar", mean_over(paper, f))
    right, (low, high) = pattern(paper, f, fbar), map(int, paper["selection_years"])
    if high == f.index[-1]:
        raise Wrong(
            f"F in {high} is your own guess, so it says nothing of the selection. End earlier.",
            "The selection's years include the last, whose F is only a guess.",
        )
    mistakes = {
        "That is mean F by age. Divide each year by its own mean F first.": f.loc[low:high].mean(),
        "That is the mean over all years, not over yours.": f.div(fbar, axis="index").mean(),
    }
    paper.expect(
        "selection",
        right,
        mistakes,
        slack=0.005,
        also=(f.loc[low:high].mean() / fbar.loc[low:high].mean(),),
    )


def oldest_ages(paper: Paper) -> tuple[int, int]:
    ages = true_catch(paper.stock).columns
    low, high = inputs.span(paper["oldest_from"], paper.stock.ages, "oldest_from")
    if high >= ages[-1]:
        raise Wrong(
            f"Age {ages[-1]} is to borrow its F from younger ages. End oldest_from at {ages[-2]}.",
            "The oldest age borrows its F from itself.",
        )
    return low, high


def revision(paper: Paper) -> None:
    f = first_f(paper)
    shape = own(paper, "selection", pattern(paper, f, mean_over(paper, f)))
    level = paper.choice("level", 0.005, 3)
    oldest_ages(paper)
    paper.expect(
        "f_revised",
        level * shape,
        slack=0.005,
        mistakes={
            "That is the selection alone. Multiply it by your level.": shape,
            "Multiply by the level; do not divide.": shape / level,
        },
    )


def is_revised_as_before(paper: Paper, f_last: pd.Series, shape: pd.Series) -> bool:
    """Whether the last F comes from `shape` as f_revised came from the first selection.

    That allows for a slip such as level + selection, which has cost its marks there.
    """
    with suppress(Wrong, *MISSHAPEN):
        before, revised = paper["selection"], paper["f_revised"]
        if not np.isfinite([before, revised]).all() or np.ptp(before) == 0:
            return False
        slope, level = np.polyfit(before, revised, 1)
        is_line = slope > 0.01 and not difference(revised, level + slope * before, 0.005)
        return is_line and not difference(f_last - level, slope * shape, 0.05)
    return False


def settled(paper: Paper) -> str:
    run = run_of(paper, "final")
    f, count = run["f"].rename_axis(index="year", columns="age"), true_catch(paper.stock).shape[1]
    again = {
        "It ran with the stock's own M. Put yours in with stock.replace.": (
            paper.stock,
            oldest_ages(paper),
        ),
        "You did not pass on your oldest_from.": (with_m(paper), None),
        "": (with_m(paper), oldest_ages(paper)),
    }
    tables = {
        why: fl.cohort_analysis(stock, f.iloc[-1], oldest_from=ages).n.iloc[:, :count]
        for why, (stock, ages) in again.items()
    }
    # The wrong M, if it was in the first run too, has cost its marks there.
    repeated = not difference(run["stock"]["m"], run_of(paper, "first")["stock"]["m"], 1e-9)
    stocks = [with_m(paper)] + ([paper.stock.replace(m=run["stock"]["m"])] if repeated else [])
    also = tuple(
        method(stock, f.iloc[-1], oldest_from=oldest_ages(paper)).n.iloc[:, :count]
        for stock in stocks
        for method in (fl.cohort_analysis, fl.vpa)
    )
    paper.expect("final", tables.pop(""), tables, also=also, given=run["n"].iloc[:, :count])
    fbar = mean_over(paper, f)
    shape = pattern(paper, f, fbar)
    fault = difference(f.iloc[-1] / fbar.iloc[-1], shape, 0.05)
    if fault and is_revised_as_before(paper, f.iloc[-1], shape):
        return REPEATED.format("The loop", "f_revised")
    if fault:
        raise Wrong(
            f"The selection of {f.index[-1]} is not yet that of your chosen years. {fault} "
            "Inside the loop, run the cohort analysis with f_last=guess, and then make the next "
            "guess from that run. If you do both already, give the loop more turns.",
            "The last year's selection has not settled.",
        )
    return (
        "The run agrees with your assumptions. That does not make them true: say so in the report."
    )


def assessed(paper: Paper, name: str) -> fl.Assessment:
    """The student's run, with the ages that they chose for mean F."""
    run = run_of(paper, name)
    stock = paper.stock.replace(m=run["stock"]["m"], fbar_ages=paper["fbar_ages"])
    return fl.Assessment(stock, run["n"], run["f"])


def rash_assumptions(paper: Paper) -> Iterator[str]:
    _, f, oldest = assumed(paper)
    run = fl.cohort_analysis(with_m(paper), f.reindex(paper.stock.ages).ffill(), f_oldest=oldest)
    yield from cautions.about_m(run, paper.stock)
    yield from cautions.about_last_f(run, paper.stock, first_guess=True)
    yield from cautions.about_oldest_f(run)


def rash_ages(paper: Paper) -> Iterator[str]:
    yield from cautions.about_ages(assessed(paper, "first"), paper.stock)


def rash_years(paper: Paper) -> Iterator[str]:
    """A single year, or years so long ago that the fleet has changed since."""
    run, (low, high) = assessed(paper, "first"), map(int, paper["selection_years"])
    last = run.stock.years[-1]
    if low < high and high >= last - LONG_AGO:
        return
    theirs, recent = run.selection((low, high)), run.selection((last - 7, last - 3))
    age = np.log(theirs / recent).abs().loc[lambda gap: np.isfinite(gap)].idxmax()
    if cautions.is_far(theirs[age], recent[age], times=1.5):
        years = f"the one year {low}" if low == high else f"as long ago as {low}-{high}"
        yield (
            f"Your selection is from {years}. At age {age} it is {theirs[age]:.2g}, against "
            f"{recent[age]:.2g} in {last - 7}-{last - 3}, so you will find about "
            f"{recent[age] / theirs[age]:.2g} times as many fish of that age in {last}. Say why "
            "today's fleet fishes like that, or take several recent years."
        )


def rash_revision(paper: Paper) -> Iterator[str]:
    f = pd.Series(np.asarray(paper["f_revised"]))  # it may stop short of the plus group
    f_last = f.reindex(range(len(paper.stock.ages))).ffill().to_numpy()
    run = fl.cohort_analysis(with_m(paper), f_last, oldest_from=oldest_ages(paper))
    yield from cautions.about_last_f(run, paper.stock)
    yield from cautions.about_oldest_f(run)


def rash_final(paper: Paper) -> Iterator[str]:
    run = assessed(paper, "final")
    level, ended = paper.choice("level", 0.005, 3), run.fbar.iloc[-1]
    if cautions.is_far(ended, level, times=1.1):
        yield (
            f"Mean F in the last year came out as {ended:.2g}, and not as your level, {level:.2g}. "
            "Unless you meant that, multiply the selection by level inside the loop."
        )
    yield from cautions.about_last_f(run, paper.stock)


TAUGHT = dict.fromkeys(SLIPS, "03 Pope's step") | {
    "You left out F / Z: not all the fish that die are caught.": "02 The two equations",
    "F is a rate, and not the share caught.": "02 The two equations",
    "That is Z. Take M away.": "02 The two equations",
    "You compared the same age in two years. Follow the cohort.": "00 Cohorts",
    "You compared two ages in one year. Follow the cohort.": "00 Cohorts",
}
CAUTIONS = {
    "assumptions": rash_assumptions,
    "mean_f": rash_ages,
    "selection": rash_years,
    "revision": rash_revision,
    "settled": rash_final,
}
