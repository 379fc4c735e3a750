"""The key to assignment 4. The sealed parts are judged by the truth, and the rest follow through."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib._checks import inputs
from fishlib._checks.notes import hushed
from fishlib.assess.tuning.fitted import Fitted
from fishlib.course import cautions
from fishlib.course.compare import difference
from fishlib.course.key import Mistake, Paper, Wrong
from fishlib.course.secret import troubles, truth
from fishlib.course.secret.evidence import (
    BEFORE,
    LATELY,
    NEW_FLEET,
    OLD_FLEET,
    residual_shift,
    selection_change,
    unrest,
)
from fishlib.course.shares import expect_each

NAMES = (
    "run shifts alone rho change diagnosis mended recruits advised_f forecast_catch advised_catch"
)
SEALED = "diagnosis advice"
CHANGED = "Today's assignment also asks that the mending calms the residuals."
SOUND_UNTIL = 2014  # the notebook says that nothing was wrong up to this year
CALM = 0.1  # a mean shift in the residuals that chance may give
CALM_UNREST = 0.12  # sampling error alone gives about 0.07, and a trouble 0.15 or more
CALMER = 0.8  # a mending must bring the unrest down to this share of what it was, at least
UNFINISHED = (Wrong, fl.InputError, LookupError, TypeError, ValueError, AttributeError)
Method = Callable[[fl.Stock], Fitted]


def trials(names: Mapping[str, Any], stock: fl.Stock, seed: int) -> dict[str, Any]:
    return {}


@hushed()  # the student has had these warnings from their own calls
def their_run(paper: Paper, name: str = "run") -> fl.Assessment:
    if not (isinstance(run := paper[name], dict) and "f" in run):
        raise Mistake(f"{name} should be the result of fl.adapt.")
    catch, early = run["stock"]["catch"], slice(None, SOUND_UNTIL)
    if catch.shape != paper.stock.catch.shape:
        raise Mistake(f"{name} should assess all the years and ages of your stock.")
    if difference(catch.loc[early], paper.stock.catch.loc[early], 1e-6):
        raise Wrong(f"{name} should keep the catches of {paper.stock.name} up to {SOUND_UNTIL}.")
    return fl.Assessment(paper.stock.replace(catch=catch, m=run["stock"]["m"]), run["n"], run["f"])


@lru_cache(8)
@hushed()
def tuned(stock: fl.Stock) -> Fitted:
    return fl.adapt(stock)


def is_same(run: fl.Assessment, other: fl.Assessment) -> bool:
    return not difference(run.n, other.n, 0.005)


def methods(paper: Paper) -> Iterator[Method]:
    """fl.adapt, and fl.xsa too if the student used it: that slip costs only the first part."""
    yield fl.adapt
    with suppress(*UNFINISHED):
        run = their_run(paper)
        if not is_same(run, tuned(paper.stock)) and is_same(run, fl.xsa(paper.stock)):
            yield fl.xsa


def stocks(paper: Paper) -> Iterator[fl.Stock]:
    """The stock as it came, and as the student tuned it if they changed its M or its catches."""
    yield paper.stock
    with suppress(*UNFINISHED):
        if is_changed(theirs := their_run(paper).stock, paper.stock):
            yield theirs


def is_changed(stock: fl.Stock, original: fl.Stock) -> bool:
    return any(difference(getattr(stock, x), getattr(original, x), 1e-6) for x in ("catch", "m"))


def only(stock: fl.Stock, survey: fl.Survey) -> fl.Stock:
    return stock.replace(surveys=[survey])


@hushed()
def tuning(paper: Paper) -> None:
    run, stock = their_run(paper), paper.stock
    if is_changed(run.stock, stock):
        raise Mistake("Tune the stock as it came, with its own catches and M. Mending comes later.")
    if is_same(run, right := tuned(stock)):
        return
    mistakes = {
        f"You tuned to the {x.name} survey alone. Use both.": fl.adapt(only(stock, x)).n
        for x in stock.surveys
    }
    mistakes["That is XSA, whose shrinkage would hush the signs. Use fl.adapt."] = fl.xsa(stock).n
    paper.expect("run", right.n, mistakes, given=run.n)


def residuals_of(run: fl.Assessment) -> dict[str, pd.DataFrame]:
    """By chapter 11's equation, so that they follow through from any run."""
    found = {}
    for survey in run.stock.surveys:
        alive = run.n * np.exp(-np.mean(survey.timing) * (run.f + run.stock.m))
        ratios = np.log(survey.index / alive[survey.index.columns])
        found[survey.name] = ratios - ratios.mean()
    return found


def trends(paper: Paper) -> None:
    residuals = residuals_of(their_run(paper))

    def table(of: Callable[[pd.DataFrame], pd.Series]) -> pd.DataFrame:
        return pd.DataFrame({name: of(r) for name, r in residuals.items()})

    right, given = table(residual_shift), paper["shifts"]
    if isinstance(given, dict):  # of Series, not yet put side by side
        given = pd.DataFrame(given)
    mistakes = {
        "Take the earlier mean from the later, not the other way round.": -right,
        "That is the later mean alone.": table(lambda r: r.loc[slice(*LATELY)].mean()),
        "Both ends of a .loc slice count, so check your years.": table(
            lambda r: r.loc[slice(*LATELY)].mean() - r.loc[BEFORE[0] : BEFORE[1] + 1].mean()
        ),
        "Those are sums, and the periods differ in length. Take means.": table(
            lambda r: r.loc[slice(*LATELY)].sum() - r.loc[slice(*BEFORE)].sum()
        ),
        "The surveys have changed places.": right.set_axis(right.columns[::-1], axis="columns")[
            right.columns
        ],
    }
    expect_each(paper, "shifts", right, mistakes, given=given, by_column=True, slack=0.006)


@hushed()
def each_survey(paper: Paper) -> None:
    def last(method: Method, stock: fl.Stock, what: str = "ssb") -> pd.Series:
        runs = {x.name: method(only(stock, x)) for x in stock.surveys}
        return pd.Series({name: getattr(run, what).iloc[-1] for name, run in runs.items()})

    given = paper["alone"]
    right, *others = (last(method, stock) for method in methods(paper) for stock in stocks(paper))
    with suppress(Wrong):
        return paper.expect("alone", right, also=tuple(others), given=given)
    mistakes = {
        "The surveys have changed places.": right.iloc[::-1].set_axis(right.index),
        "Both runs still had both surveys. stock.replace gives a new stock: tune that.": (
            pd.Series(their_run(paper).ssb.iloc[-1], right.index)
        ),
        "That is all the biomass, and not the spawners.": last(fl.adapt, paper.stock, "biomass"),
    }
    return expect_each(paper, "alone", right, mistakes, also=tuple(others), given=given)


@hushed()
def retrospective(paper: Paper) -> None:
    given = paper["rho"]
    past, *others = (
        fl.retrospective(stock, method) for method in methods(paper) for stock in stocks(paper)
    )
    right = past.mohn_rho["ssb"]
    mistakes = {
        "That is rho for mean F.": past.mohn_rho["fbar"],
        "That is rho for the recruits.": past.mohn_rho["recruits"],
        "Give it as a share, not in percent.": 100 * right,
        "That is the sum over the peels. Take their mean.": 5 * right,
        "Take 1 from each ratio.": 1 + right,
        "The sign is wrong: rho is the peel over the full run, less 1.": -right,
    }
    if isinstance(given, pd.Series) and "ssb" in given:
        raise Mistake('Those are all three. Pick out the spawning stock\'s, with ["ssb"].')
    paper.expect("rho", right, mistakes, also=tuple(x.mohn_rho["ssb"] for x in others), slack=0.006)


def selection(paper: Paper) -> None:
    run = their_run(paper)
    right, new, old = selection_change(run), run.selection(NEW_FLEET), run.selection(OLD_FLEET)
    mistakes = {
        "That is the old over the new.": 1 / right,
        "Divide, and do not subtract.": new - old,
        "That is the new selection alone.": new,
        "That is the change in F. Take out its level first, as run.selection does.": (
            run.f.loc[slice(*NEW_FLEET)].mean() / run.f.loc[slice(*OLD_FLEET)].mean()
        ),
    }
    paper.expect("change", right, mistakes, slack=0.006)


def their_diagnosis(paper: Paper) -> str:
    """One of the words on offer, however it was spaced or capitalised."""
    said, known = paper["diagnosis"], {x.lower(): x for x in troubles.CHANCES}
    if isinstance(said, str):
        said = known.get(" ".join(said.lower().split()).rstrip("."), said)
    inputs.choice(said, "diagnosis", troubles.CHANCES)
    return str(said)


def diagnosis(paper: Paper) -> str:
    said, trouble = their_diagnosis(paper), truth.trouble_of(paper.stock)
    if troubles.fits(said, trouble):
        return "That fits your data."
    again = _second_look(said, trouble)
    raise Wrong(f'"{said}" does not fit your data. {again}', again)


def _second_look(said: str, trouble: str) -> str:
    if said in troubles.DRIFTS and trouble in troubles.DRIFTS:
        return "The surveys do disagree. But which of them sees ever more fish?"
    if said in troubles.DRIFTS:
        return "One survey's drift would send the two surveys' residuals opposite ways."
    if said in troubles.MISSING_FISH:
        return "Missing fish would bend both surveys' residuals alike, and give a large rho."
    if said == troubles.SELECTION:
        return "That would move the young ages' selection far, and leave the residuals calm."
    return "With nothing wrong, all four checks would be calm. One at least is not."


def _is_raised_lately(theirs: fl.Stock, original: fl.Stock) -> bool:
    added = pd.concat([theirs.m - original.m, theirs.catch - original.catch], axis="columns")
    early = added.loc[:SOUND_UNTIL].to_numpy()
    return bool(np.allclose(early, 0) and added.min().min() > -1e-9 and added.max().max() > 1e-9)


def _without_drift(stock: fl.Stock, name: str) -> Iterator[fl.Stock]:
    """The stock without that survey, or with only its earlier years."""
    sound, drifting = sorted(stock.surveys, key=lambda survey: survey.name == name)
    yield only(stock, sound)
    for year in range(SOUND_UNTIL, SOUND_UNTIL + 7):
        yield stock.replace(surveys=[sound, drifting.replace(index=drifting.index.loc[:year])])


def remedied(paper: Paper, said: str) -> fl.Stock:
    """The data behind `mended`, if they were changed in the way that the diagnosis calls for."""
    mended = their_run(paper, "mended")
    if said in troubles.MISSING_FISH:
        if not _is_raised_lately(mended.stock, paper.stock):
            raise Mistake(
                f"For missing fish, raise M or the catches in the years after {SOUND_UNTIL} only, "
                "and tune that new stock."
            )
        if not _is_tuned_to(paper, mended, mended.stock):
            raise Mistake("mended should be fl.adapt of your changed stock, with both surveys.")
        return mended.stock
    if said in troubles.DRIFTS:
        name = troubles.DRIFTS[said]
        for stock in stocks(paper):
            for cured in _without_drift(stock, name):
                if _is_tuned_to(paper, mended, cured):
                    return cured
        raise Wrong(
            f"You blame the {name} survey. Tune to the other alone, and change nothing else.",
            "The mended run is not tuned to the sound survey alone.",
        )
    if not (is_same(mended, tuned(paper.stock)) or is_same(mended, their_run(paper))):
        raise Mistake("By your diagnosis the tuning is sound, so mended is just your run.")
    return paper.stock


def _is_tuned_to(paper: Paper, run: fl.Assessment, stock: fl.Stock) -> bool:
    return any(is_same(run, (tuned if x is fl.adapt else x)(stock)) for x in methods(paper))


@hushed()
def mending(paper: Paper) -> str:
    """It looks only at data that the student has, so it says the same before and after handing in."""
    said = their_diagnosis(paper)
    stock = remedied(paper, said)
    if paper.earlier:
        return (
            "This is the remedy for your diagnosis. That does not show the diagnosis to be right."
        )
    before, after = unrest(tuned(paper.stock)), unrest(tuned(stock))
    if stock is paper.stock:
        if before > CALM_UNREST:
            raise Wrong(
                f"The residuals are not calm: their unrest is {before:.2f}, and sound data stay "
                f"under {CALM_UNREST}. Something needs mending, so look at your diagnosis again.",
                "Nothing was mended, though the residuals are not calm.",
            )
        return f"The residuals are calm as they are, with an unrest of {before:.2f}."
    _require_calmer(before, after)
    if said in troubles.DRIFTS:
        _require_gain(tuned(paper.stock), troubles.DRIFTS[said])
    return (
        f"The unrest of the residuals fell from {before:.2f} to {after:.2f}. That shows that your "
        "story fits the data, and not that it is the only one."
    )


def _require_calmer(before: float, after: float) -> None:
    went = f"their unrest was {before:.2f}, and is now {after:.2f}"
    if before <= CALM_UNREST:
        raise Wrong(
            f"The residuals are no calmer than sampling error had left them: {went}. Under "
            f"{CALM_UNREST} there is nothing to mend, so look at your diagnosis again.",
            "Residuals that were calm already were mended.",
        )
    if after > CALMER * before:
        raise Wrong(
            f"The residuals are no calmer to speak of: {went}. Is the change too small, too large "
            "or in the wrong years? Or are other data at fault?",
            "The mending leaves the residuals no calmer.",
        )
    if after > (aim := max(CALM_UNREST, before / 2)):
        raise Wrong(
            f"The residuals are calmer, but not yet calm: {went}. Bring it under {aim:.2f}. Plot "
            "them by year, to see what is left.",
            "The mending leaves the residuals calmer, but not calm.",
        )


def _require_gain(run: Fitted, name: str) -> None:
    """Dropping either of two surveys ends their quarrel, so calm alone does not tell which drifts."""
    shifts = pd.Series({x: residual_shift(table).mean() for x, table in run.residuals.items()})
    if shifts.idxmax() != name:
        raise Wrong(
            "The residuals are calmer only because the survey that you kept has nobody left to "
            f"disagree with. A survey that drifts sees ever more fish. Does the {name} survey?",
            "The sound survey was dropped, and the drifting one kept.",
        )


def their_f(paper: Paper) -> float:
    return float(paper.choice("advised_f", 0.05, 0.8))


@hushed()
def forecast(paper: Paper) -> None:
    mended, f = their_run(paper, "mended"), their_f(paper)
    recruits = paper.choice("recruits", mended.recruits.min() / 3, mended.recruits.max() * 3)

    def ahead(run: fl.Assessment) -> Any:
        return fl.forecast(fl.carry_forward(run, recruits), [fl.Effort(f)])

    right = ahead(mended)
    mistakes = {
        "Those are thousands of fish, not tonnes.": right.catch.iloc[0].sum(),
        "That is the spawning stock.": right.ssb.iloc[0],
    }
    with suppress(*UNFINISHED):
        mistakes["You carried run forward, not mended."] = ahead(their_run(paper)).yields.iloc[0]
    paper.expect("forecast_catch", right.yields.iloc[0], mistakes, tolerance=0.02)


def rash_forecast(paper: Paper) -> Iterator[str]:
    mended, f, recruits = their_run(paper, "mended"), their_f(paper), paper["recruits"]
    start, seen = fl.carry_forward(mended, recruits), mended.recruits
    if not seen.min() <= recruits <= seen.max():
        theirs, typical = (
            fl.forecast(fl.carry_forward(mended, x), [fl.Effort(f)]).yields.iloc[0]
            for x in (recruits, seen.median())
        )
        yield (
            f"You expect {recruits:,.0f} thousand recruits, and your run has always had between "
            f"{seen.min():,.0f} and {seen.max():,.0f} thousand. That makes the catch {theirs:,.0f} t, "
            f"against {typical:,.0f} t with a typical cohort. Give your evidence, or take a typical one."
        )
    yield from cautions.about_advised_f(start, f)


TAUGHT = {
    "That is XSA, whose shrinkage would hush the signs. Use fl.adapt.": (
        "11 Extended survivors analysis"
    ),
}
CAUTIONS = {"forecast": rash_forecast}


def their_advice(paper: Paper) -> float:
    return inputs.number(paper["advised_catch"], "advised_catch, in tonnes,", 0, 1e12)


@hushed()
def _suits_their_own_story(paper: Paper) -> bool:
    """Whether the advice is sound in the student's own mended run, and that run fits the surveys.

    The data cannot tell unreported catch from a rise in M, so neither remedy may cost the marks.
    """
    with suppress(*UNFINISHED):
        if {their_diagnosis(paper), truth.trouble_of(paper.stock)} <= set(troubles.MISSING_FISH):
            mending(paper)
            mended, (low, high) = their_run(paper, "mended"), truth.NEAR_ENOUGH
            shift = np.mean([residual_shift(r).mean() for r in residuals_of(mended).values()])
            start = fl.carry_forward(mended, mended.recruits.median())
            f = fl.forecast(start, [fl.Quota(their_advice(paper))]).fbar.iloc[0]
            return bool(abs(shift) < CALM and low <= f / their_f(paper) <= high)
    return False


def advice(paper: Paper) -> str:
    tonnes, meant = their_advice(paper), their_f(paper)
    real = truth.true_f(paper.stock, tonnes)
    low, high = truth.NEAR_ENOUGH
    if low <= real / meant <= high:
        return (
            f"The real stock would have been fished at about the F of {meant:.2f} that you meant."
        )
    if _suits_their_own_story(paper):
        return "That is sound by your mended run, which fits the data. The real stock differed."
    if real > meant:
        raise Wrong(
            f"That catch would take an F well above your {meant:.2f}. Is it in tonnes? Does your "
            "assessment still count fish that are not there?",
            "The advised catch takes a far higher F than was meant.",
        )
    raise Wrong(
        f"That catch would take an F well below your {meant:.2f}. Is it in tonnes? Have you mended "
        "too much? To be cautious, lower advised_f.",
        "The advised catch takes a far lower F than was meant.",
    )


def reveal(paper: Paper) -> str:
    """The secret, the student's runs beside the truth, and what their advice would have done."""
    return "\n\n".join([truth.story(paper.stock), _beside_the_truth(paper), _aftermath(paper)])


def _beside_the_truth(paper: Paper) -> str:
    real = paper.stock.published["truth"].ssb
    said = f"**The spawning stock** of {real.index[-1]} was really {real.iloc[-1]:,.0f} t."
    for name, words in (("run", "first"), ("mended", "mended")):
        with suppress(*UNFINISHED):
            said += f" Your {words} run had {their_run(paper, name).ssb.iloc[-1]:,.0f} t."
    return said


def _aftermath(paper: Paper) -> str:
    meant = None
    with suppress(*UNFINISHED):
        meant = their_f(paper)
    try:
        tonnes = their_advice(paper)
    except UNFINISHED:
        return "There is no advised_catch in tonnes to try on the real stock."
    return truth.aftermath(paper.stock, tonnes, meant)
