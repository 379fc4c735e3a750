"""The key to assignment 3.

The student's process reports only the quotas that their rule set. They are replayed here, on the
same luck, to find what they led to.

The first release showed a rule the true start, times an error. A rule that was tuned there can just
miss the aims here, so a notebook of that release, which has no `most_risk`, may meet them in either.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache, partial
from itertools import product
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib._checks.notes import hushed
from fishlib.course.assignment_stock import settled
from fishlib.course.earlier import taken_as_known
from fishlib.course.key import Mistake, Paper, Wrong, tried
from fishlib.course.shares import REPEATED, Check, Partly, each, is_guessable, repeats
from fishlib.predict import random_errors
from fishlib.predict.projection import MAX_F, Projection
from fishlib.predict.rules.futures import Futures
from fishlib.predict.rules.seen import Manager, Observer, Seen
from fishlib.predict.rules.simulation import collected, manage

NAMES = "steady_yield steady_risk calm_ssb my_yield my_risk my_variation poor_yield poor_risk"
FUNCTIONS = "my_rule"
CHANGED = (
    "That release left out the luck of the first year's recruits, so the real risks are somewhat "
    "higher than it showed you."
)
LEAGUE_COLUMNS = ["Score", "Yield", "Steadiness", "Stock left", "Risk", "Safe"]
MOST_RISK = 0.05
PREFIXES = ("steady", "my", "poor")  # of the three yields and risks, in the order asked
WILD = 0.6  # a variation in catch; ICES rules with F up to 0.6 have 0.18 to 0.46 on our stocks
WORLD: dict[str, Any] = dict(
    years=20,
    replicates=400,
    seed=1,
    start_cv=0.15,
    assessment_cv=0.15,
    cpue_cv=0.2,
    implementation_cv=0.05,
    overshoot=0.05,
    autocorrelation=0.3,
)


def given(stock: fl.Stock, earlier: bool = False) -> SimpleNamespace:
    """The same recipe for everyone, so that nobody can assume their way to a good score."""
    return _given(stock, earlier)


@lru_cache(8)  # it would take given(stock) and given(stock, False) for different calls
@hushed()  # `start` shows its notes, and the student's own calls will warn
def _given(stock: fl.Stock, earlier: bool) -> SimpleNamespace:
    run = settled(stock)
    logs = np.log(run.recruits.iloc[:-3].loc[lambda recruits: recruits > 0])
    typical, lowest, sigma = np.exp(logs.mean()), run.ssb.min(), min(logs.std(), 0.8)
    start = fl.carry_forward(run, fl.HockeyStick(typical / lowest, lowest, sigma))
    if earlier:
        start = taken_as_known(start)
    # Low enough that the aims can be met, however the stock stands today.
    unfished = fl.simulate(start, fl.rules.ConstantF(0), **WORLD).ssb.min().quantile(0.02)
    return SimpleNamespace(
        start=start,
        calm=start.replace(recruitment=fl.HockeyStick(typical / lowest, lowest)),
        poorer=start.replace(recruitment=fl.HockeyStick(0.7 * typical / lowest, lowest, sigma)),
        limit=float(f"{min(lowest, 0.6 * unfished):.2g}"),
        world=dict(WORLD),
        most_risk=MOST_RISK,
    )


class FormerObserver(Observer):
    """What the first release showed a rule."""

    def look(self, years_passed: int) -> Seen:
        truth, biology = self.truth, self.truth.biology
        error, cpue_error = next(self.luck.assessment), next(self.luck.cpue)
        facts: dict[str, Any] = {
            "_n": truth.n * error[:, None],
            "ssb": biology.ssb(truth.n, truth.fbar) * error,
            "cpue": truth.n @ self.catchable / (self.assessed @ self.catchable) * cpue_error,
            "last_f": truth.fbar / error,
            "last_quota": self.last_quota,
            "last_catch": self.last_catch,
        }
        return Seen(truth.year, years_passed, facts, biology, self.ages)


@hushed()
def simulate(start: fl.Population, rule: Any, former: bool = False, **world: Any) -> Futures:
    """As `fl.simulate`, or if `former`, as the first release did it."""
    if not former:
        return fl.simulate(start, rule, **world)
    years, count, stream = world["years"], world["replicates"], random_errors.streams(world["seed"])
    errors = {
        kind: random_errors.lognormal_errors(world[f"{kind}_cv"], count, stream[kind])
        for kind in ("start", "assessment", "cpue", "implementation")
    }
    errors["recruitment"] = random_errors.random_deviations(
        start.recruitment.sigma, world["autocorrelation"], count, stream["recruitment"]
    )
    luck = random_errors.Luck(**errors)
    truth = Projection(start, next(luck.start), years, MAX_F)
    observer, manager = FormerObserver(start, truth, luck), Manager(rule, count)
    history = manage(truth, observer, manager, luck, years=years, overshoot=world["overshoot"])
    return collected(history, start, years, count)


def worlds(
    stock: fl.Stock, seed: int, earlier: bool = False
) -> dict[str, tuple[fl.Population, dict[str, Any]]]:
    setting = given(stock, earlier)
    cases: dict[str, Any] = {
        "noisy": (setting.start, WORLD),
        "calm": (setting.calm, {"years": 20, "replicates": 1, "seed": 1}),
        "poorer": (setting.poorer, WORLD),
        "former noisy": (setting.start, WORLD | {"former": True}),
        "former poorer": (setting.poorer, WORLD | {"former": True}),
    }
    return cases | (
        {"unseen": (setting.start, WORLD | {"seed": seed, "replicates": 1000})} if seed else {}
    )


def play(
    start: fl.Population, world: dict[str, Any], quotas: list[Any], rule: Any = None
) -> Futures:
    """Simulate with these quotas, a row a year. With a rule, its quotas are added as they are set."""
    manager = Manager(rule, world["replicates"]) if rule else None

    def recorded(seen: Seen) -> fl.Quota:
        if manager and len(quotas) == seen.years_passed:
            tonnes, is_quota = manager.decide(seen)
            if not np.all(is_quota):
                raise fl.InputError(
                    f"In {seen.year} it set an Effort. Nobody knows the true F: set a Quota."
                )
            quotas.append(tonnes)
        row = np.asarray(quotas[seen.years_passed])
        return fl.Quota(row if seen._which is None else row[seen._which])

    return simulate(start, recorded, **world)


def trials(names: Mapping[str, Any], stock: fl.Stock, seed: int) -> dict[str, Any]:
    def quotas_of(rule: Any) -> dict[str, Any]:
        quotas: dict[str, Any] = {}
        for name, (start, world) in worlds(stock, seed).items():
            if "former" not in world or "most_risk" not in names:
                play(start, world, quotas.setdefault(name, []), rule)
        return {name: np.array(rows) for name, rows in quotas.items()}

    def at_extremes(rule: Any) -> int:
        calm = given(stock).calm
        for factor in (0.01, 10):
            play(
                calm.replace(n=calm.n * factor), {"years": 2, "replicates": 1, "seed": 1}, [], rule
            )
        return 1

    my_rule = names.get("my_rule")
    result = tried(my_rule, quotas_of)
    if result and "stopped" in result and is_unwritten(my_rule, stock):
        result = None
    return {"my_rule, on a tiny and a huge stock,": tried(my_rule, at_extremes), "my_rule": result}


def is_unwritten(rule: Any, stock: fl.Stock) -> bool:
    """Whether the rule still returns the `...` that the notebook came with."""
    decisions = []

    def watched(seen: Seen) -> fl.Quota:
        decisions.append(rule(seen))
        return fl.Quota(0)

    tried(watched, lambda _: simulate(given(stock).calm, watched, years=1, replicates=1, seed=1))
    return any(decision is ... for decision in decisions)


def limit_of(paper: Paper) -> float:
    return float(given(paper.stock, paper.earlier).limit)


def replayed(paper: Paper, name: str) -> Futures:
    return play(*worlds(paper.stock, paper.seed, paper.earlier)[name], paper["my_rule"][name])


def scores(paper: Paper, futures: Futures) -> pd.Series:
    return futures.measures(limit_of(paper))["value"]


def best_ices_rule(paper: Paper, world: str) -> tuple[fl.rules.SlidingF, float]:
    """The one with the most yield that is safe in these futures, and that yield."""
    return _best_ices_rule(paper.stock, paper.seed, paper.earlier, world)


@lru_cache(8)  # the search takes up to 20 simulations, and is the same for every rule
def _best_ices_rule(
    stock: fl.Stock, seed: int, earlier: bool, world: str
) -> tuple[fl.rules.SlidingF, float]:
    start, settings = worlds(stock, seed, earlier)[world]
    limit = given(stock, earlier).limit
    found: list[tuple[fl.rules.SlidingF, float]] = []
    for f in np.geomspace(0.02, 1.5, 20):
        ices = fl.rules.SlidingF(f, 2 * limit)
        score = simulate(start, ices, **settings).measures(limit)["value"]
        if score.risk > MOST_RISK and found:
            break
        found.append((ices, score.mean_yield))
    return max(found, key=lambda pair: pair[1])


def yardstick(paper: Paper, world: str) -> float:
    return best_ices_rule(paper, world)[1]


def summaries(paper: Paper, futures: Futures, what: str) -> dict[Any, float]:
    """Every number that a muddled mean yield, or a muddled risk, might be."""
    under = (futures.ssb < limit_of(paper)).to_numpy(float)
    tables = [futures.yields.to_numpy()] if what == "yield" else [under, 1 - under]
    ways: list[Any] = [np.mean, np.sum, np.median, np.min, np.max]
    ways += [partial(np.take, indices=end) for end in (0, -1)]
    found = dict(scores(paper, futures).items())
    for k, axis, first, second in product(range(len(tables)), (0, 1), *[range(len(ways))] * 2):
        found[k, axis, first, second] = ways[second](ways[first](tables[k], axis=axis))
    units = (1, 1000, 0.001) if what == "yield" else (1, 100)
    return {(how, unit): unit * value for how, value in found.items() for unit in units}


def steady(paper: Paper) -> Futures:
    start, world = worlds(paper.stock, 0, paper.earlier)["noisy"]
    return simulate(start, fl.rules.ConstantCatch(start.last_catch or 0), **world)


def slipped_before(paper: Paper, prefix: str, what: str, futures: Futures) -> str:
    """The earlier answer whose slip this yield or risk repeats, if there is one."""
    measure, slack = ("mean_yield", 0) if what == "yield" else ("risk", 0.005)
    name = f"{prefix}_{what}"
    for before in PREFIXES[: PREFIXES.index(prefix)]:
        if paper.peek(first := f"{before}_{what}") is None or paper.peek(name) is None:
            continue
        then = steady(paper) if before == "steady" else replayed(paper, "noisy")
        slips, again = (summaries(paper, x, what) for x in (then, futures))
        if repeats(paper, first, scores(paper, then)[measure], slips, name, again, slack=slack):
            return first
    return ""


def compare(paper: Paper, prefix: str, futures: Futures, variation: bool = False) -> str:
    score, under = scores(paper, futures), futures.ssb < limit_of(paper)

    def check(what: str, right: float, mistakes: dict[str, float], slack: float = 1e-12) -> str:
        try:
            paper.expect(f"{prefix}_{what}", right, mistakes, slack=slack)
        except Wrong:
            if not (first := slipped_before(paper, prefix, what, futures)):
                raise
            return REPEATED.format(f"{prefix}_{what}", first)
        return ""

    of_yield = {
        "That is the total over all years.": score.total_yield,
        "That is the median.": futures.yields.median(axis=None),
    }
    instead = "Count each future that is ever under."
    of_risk = {
        f"That is the risk in the worst year. {instead}": score.worst_year_risk,
        f"That is the share of all years. {instead}": under.mean(axis=None),
        "Give it as a share from 0 to 1.": 100 * score.risk,
    }
    checks: dict[str, Check] = {
        f"{prefix}_yield": partial(check, "yield", score.mean_yield, of_yield),
        f"{prefix}_risk": partial(check, "risk", score.risk, of_risk, 0.005),
    }
    if variation:
        checks["my_variation"] = partial(paper.expect, "my_variation", score.variation, slack=0.005)
    guessable = {x: f"{prefix}_yield" for x in checks if is_guessable(paper, x)}
    if f"{prefix}_yield" in guessable:  # a rule that never fishes
        guessable = dict.fromkeys(guessable, "")
    return each(checks, guessable)


def baseline(paper: Paper) -> None:
    compare(paper, "steady", steady(paper))


def rule(paper: Paper) -> None:
    if not np.ptp(paper["my_rule"]["noisy"], axis=1).any():
        raise Mistake("Your rule sets the same quota whatever it sees. Let it react to the stock.")
    paper["my_rule, on a tiny and a huge stock,"]  # raises if it stopped


def calm(paper: Paper) -> None:
    result = replayed(paper, "calm")
    mistakes = {
        "That is the catch.": result.yields[0].iloc[-1],
        "That is the mean over the years. Take the last.": result.ssb[0].mean(),
    }
    paper.expect("calm_ssb", result.ssb[0].iloc[-1], mistakes)


def in_either_world(paper: Paper, world: str, check: Callable[[str], str | None]) -> str:
    """Check in this world. A first-release notebook may pass as that release simulated it instead."""
    try:
        return check(world) or ""
    except Wrong as fault:
        if f"former {world}" not in paper["my_rule"]:
            raise
        try:
            said = check(f"former {world}") or ""
        except Wrong as then:
            raise max(fault, then, key=lambda x: x.right if isinstance(x, Partly) else 0) from None
        return f"{said} This is as your version of the assignment simulated it.".strip()


def tested(paper: Paper) -> str:
    return in_either_world(
        paper, "noisy", lambda world: compare(paper, "my", replayed(paper, world), variation=True)
    )


def aims(paper: Paper) -> str:
    def check(world: str) -> str:
        score = scores(paper, replayed(paper, world))
        share = score.mean_yield / yardstick(paper, world)
        said = f"The risk is {score.risk:.1%}, and the yield is {share:.0%} of the yardstick's."
        if score.risk > MOST_RISK:
            raise Wrong(f"{said} Fish less, or cut sooner.", "The rule's risk is too high.")
        if share < 0.8:
            raise Wrong(f"{said} Fish more.", "The rule's yield is too low.")
        return said

    return in_either_world(paper, "noisy", check)


def rash_rule(paper: Paper) -> Iterator[str]:
    """The aims can be met by a catch that comes in bursts, or by emptying the sea at the end."""
    futures = replayed(paper, "noisy")
    catch, variation = futures.yields, scores(paper, futures).variation
    if variation > WILD:
        yield (
            f"From one year to the next your catch changes by {catch.diff().abs().mean(axis=None):,.0f}"
            f" t on average, and the mean catch is {catch.mean(axis=None):,.0f} t. Say how a fleet "
            "could live with that, or damp the changes."
        )
    final, before = catch.iloc[-1].mean(), catch.iloc[-8:-3].mean(axis=None)
    if final > 1.5 * before:
        yield (
            f"Your rule takes {final:,.0f} t in its last year, against {before:,.0f} t a few years "
            "before. The risk cannot show what that leaves, since the simulation stops. Say what "
            "becomes of the stock afterwards, or treat the last years like the others."
        )


CAUTIONS = {"tested": rash_rule}


def wrong_world(paper: Paper) -> str:
    return in_either_world(
        paper, "poorer", lambda world: compare(paper, "poor", replayed(paper, world))
    )


def stock_left(paper: Paper, rule: Callable[[Seen], Any]) -> pd.DataFrame:
    """The spawning stock in the unseen futures, with one more year to show what the last catch did."""
    start, world = worlds(paper.stock, paper.seed, paper.earlier)["unseen"]

    def and_then_stop(seen: Seen) -> Any:
        return rule(seen) if seen.years_passed < world["years"] else fl.Quota(0)

    return simulate(start, and_then_stop, **world | {"years": world["years"] + 1}).ssb


def league(paper: Paper) -> dict[str, Any]:
    """Each rule managed its own stock in 1,000 futures that nobody had seen. Its **score** is the product of
    three shares. *Yield* is against the yardstick, the best safe ICES rule for that stock. *Steadiness* is
    1 less half the variation in catch. *Stock left* is the median spawning stock after the last catch,
    against the yardstick's, and counts up to 100%. Safe rules come first, by score, and the rest follow by
    risk. Safe means a risk of at most 7%, which leaves room for the luck of the futures used for practice."""
    quotas, (ices, best_yield) = paper["my_rule"]["unseen"], best_ices_rule(paper, "unseen")
    measures = scores(paper, replayed(paper, "unseen"))
    ssb = stock_left(paper, lambda seen: fl.Quota(np.asarray(quotas[seen.years_passed])))
    shares = [
        measures.mean_yield / best_yield,
        1 - measures.variation / 2,
        min(1, ssb.iloc[-1].median() / stock_left(paper, ices).iloc[-1].median()),
    ]
    score, risk = float(np.prod(shares)), float((ssb < limit_of(paper)).any().mean())
    safe = risk <= 0.07
    shown = [f"{100 * score:.1f}", *(f"{share:.0%}" for share in shares), f"{risk:.1%}"]
    return {"order": -score if safe else risk, "shown": [*shown, "yes" if safe else "no"]}
