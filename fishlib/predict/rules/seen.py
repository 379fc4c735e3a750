"""What a harvest rule is shown, and how it is asked (chapter 06)."""

from collections.abc import Callable

import numpy as np

from ...equations import Array, aged
from ...errors import InputError
from ..biology import Biology
from ..population import Population
from ..projection import Projection
from ..random_errors import Luck
from ..targets import Effort, Quota, read_target

# A number for each future, or a way to work those out, or None if they are not known.
Fact = Array | Callable[[], Array] | None


class Seen:
    """What managers know on 1 January. Sizes are estimates, in tonnes.

    year, years_passed: this year, and how many have been managed so far (0 at first)
    ssb: the spawning stock this year, if fishing goes on as it did last year
    cpue: an index of catch per unit of effort, about 1 at the start of every future
    last_quota, last_catch, last_f: last year's quota, catch and estimated mean F
    biomass_from(age): the weight of fish of that age and older, by catch weights
    catch_at(f): the catch that a mean F would give this year

    Recruits that have yet to be spawned are counted as the curve expects them. So, when the first
    target is set, are the cohorts that `carry_forward` had to guess.
    Each is one number, or an array with a number for every future.

    >>> import fishlib as fl
    >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
    >>> start = fl.carry_forward(run, recruitment=150_000)
    >>> def rule(seen):
    ...     return fl.Effort(0.3 if seen.ssb > 200_000 else 0.1)
    >>> futures = fl.simulate(start, rule, years=1, replicates=1, seed=1)
    >>> float(futures.fbar.loc[2021, 0])
    0.3
    """

    __slots__ = ("_ages", "_biology", "_facts", "_which", "year", "years_passed")

    def __init__(
        self, year: int, years_passed: int, facts: dict[str, Fact], biology: Biology, ages: Array
    ) -> None:
        """Hold the facts of all futures."""
        self.year, self.years_passed = year, years_passed
        self._facts, self._biology, self._ages = facts, biology, ages
        self._which: int | None = None

    def __getattr__(self, name: str) -> Array:
        """Look up a fact. The rule gets a copy, so that it cannot change the record."""
        if name not in self._facts:
            raise AttributeError(f"seen has no {name!r}. It has {', '.join(dir(self))}.")
        value = self._facts[name]
        if value is None:
            need = "last_f" if name == "last_f" else "last_catch"
            raise InputError(f"seen.{name} is not known. Use population.replace({need}=...).")
        if callable(value):  # worked out only for a rule that looks at it
            value = self._facts[name] = value()
        return value.copy() if self._which is None else value[self._which]

    def __dir__(self) -> list[str]:
        """The names that the Tab key offers."""
        return ["year", "years_passed", "biomass_from", "catch_at", *self._facts.keys() - {"_n"}]

    def biomass_from(self, age: int) -> Array:
        """The estimated tonnes of fish of `age` and older: the sum of w N.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> def rule(seen):
        ...     return fl.Quota(0.2 * seen.biomass_from(4))
        >>> futures = fl.simulate(start, rule, years=1, replicates=1, seed=1)
        >>> round(futures.yields.loc[2021, 0])
        182875
        """
        if age > self._ages[-1]:
            raise InputError(
                f"biomass_from({age}) is past the last age. Use {self._ages[-1]} or less."
            )
        return self._n @ (self._biology.weight * (self._ages >= age))

    def catch_at(self, f: float | Array) -> Array:
        """The tonnes that mean F `f` would take from the estimated stock.

        >>> import fishlib as fl
        >>> run = fl.vpa(fl.load("icelandic_cod"), 0.3)
        >>> start = fl.carry_forward(run, recruitment=150_000)
        >>> def rule(seen):
        ...     return fl.Quota(seen.catch_at(0.25))
        >>> futures = fl.simulate(start, rule, years=1, replicates=1, seed=1)
        >>> round(float(futures.fbar.loc[2021, 0]), 3)
        0.25
        """
        return self._biology.yields(self._n, f)

    def _only(self, which: int) -> "Seen":
        """The same facts, for one future alone."""
        one = Seen(self.year, self.years_passed, self._facts, self._biology, self._ages)
        one._which = which
        return one


class Observer:
    """Stands between the true stock and the rule, and adds the errors of looking."""

    def __init__(
        self, population: Population, truth: Projection, luck: Luck, unsure_start: bool = False
    ) -> None:
        """Begin with what the population knows of last year."""
        self.truth, self.luck, self.unsure_start = truth, luck, unsure_start
        self.ages, self.assessed = population.ages.to_numpy(), population.n.to_numpy()
        self.uncounted = population._guessed > 0  # the ages that nobody has seen yet
        self.catchable = truth.biology.selection * truth.biology.weight
        # An index shows change, never size, so it starts at 1 however large the stock truly is.
        at_start = truth.n @ self.catchable
        self.cpue_unit = np.where(at_start > 0, at_start, 1)
        self.knows_f = population.last_f is not None
        self.last_catch: Array | None = None
        if population.last_catch is not None:
            self.last_catch = np.full(len(truth.n), population.last_catch)
        self.last_quota = self.last_catch
        self.forecast_f: Array | None = None  # that of an intermediate year, if there was one

    def look_ahead(self, n: Array, fbar: float, catch: float) -> None:
        """After an intermediate year: take the N, F and catch that were forecast for it.

        If the start is unsure they are all that is known when the first target is set.
        """
        count = len(self.truth.n)
        self.assessed, self.forecast_f = n, np.full(count, fbar)
        self.uncounted = aged(self.uncounted.astype(float), self.truth.biology.plus_group) > 0
        self.uncounted[0] = True
        if self.unsure_start:
            self.record(catch=np.full(count, catch), quota=np.full(count, catch))

    def look(self, years_passed: int) -> Seen:
        """This year's estimates: N times the assessment's error, and F divided by it."""
        truth, biology = self.truth, self.truth.biology
        error, cpue_error = next(self.luck.assessment), next(self.luck.cpue)
        moved_on = years_passed > 0 or self.forecast_f is not None
        present = self._present(moved_on)
        if self.unsure_start and not years_passed:
            # The population is this year's estimate, and the truth has been drawn around it.
            n = np.broadcast_to(self.assessed, present.shape)
            last_f = truth.fbar if self.forecast_f is None else self.forecast_f
        else:
            known = present if years_passed else np.where(self.uncounted, self.assessed, present)
            # The catch is known, so a stock that looks larger looks less heavily fished.
            n, last_f = known * error[:, None], truth.fbar / error
            if biology.lag == 0 and moved_on:
                n[:, 0] = biology.curve(biology.ssb(n, last_f))
        facts: dict[str, Fact] = {
            "_n": n,
            "ssb": lambda: biology.ssb(n, last_f),
            "cpue": present @ self.catchable / self.cpue_unit * cpue_error,
            "last_f": last_f if self.knows_f else None,
            "last_quota": self.last_quota,
            "last_catch": self.last_catch,
        }
        return Seen(truth.year, years_passed, facts, truth.biology, self.ages)

    def _present(self, moved_on: bool) -> Array:
        """The true N, but without the luck of recruits that have yet to be spawned."""
        truth = self.truth
        if truth.biology.lag or not moved_on:
            return truth.n
        n = truth.n.copy()
        n[:, 0] = 0
        n[:, 0] = truth.biology.curve(truth.biology.ssb(n, truth.fbar))
        return n

    def record(self, catch: Array, quota: Array) -> None:
        """Remember the year's catch and quota, which are known without error."""
        self.last_catch, self.last_quota, self.knows_f = catch, quota, True


Rule = Callable[[Seen], Quota | Effort]


class Manager:
    """Asks a rule about all futures at once if it can take arrays, and else one at a time."""

    def __init__(self, rule: Rule, count: int) -> None:
        """Take on a rule, for `count` futures."""
        if not callable(rule) or isinstance(rule, type):
            raise InputError(
                "A rule is a function of `seen`. Pass its name with no brackets, or a ready-made "
                "rule with its settings, such as fl.rules.ConstantF(0.3)."
            )
        self.rule, self.count, self.takes_arrays = rule, count, True

    def decide(self, seen: Seen) -> tuple[Array, bool | Array]:
        """The target in each future, and whether it is a quota."""
        decision = self._all_at_once(seen) if self.takes_arrays else None
        if decision is not None:
            return decision
        self.takes_arrays = False
        decisions = [self._one(seen, k) for k in range(self.count)]
        values, is_quota = zip(*decisions, strict=True)
        return np.array(values), np.array(is_quota)

    def _all_at_once(self, seen: Seen) -> tuple[Array, bool] | None:
        """The decision from one call, or None if the rule cannot be trusted with arrays."""
        try:
            target = self.rule(seen)
        except Exception:  # `if` on an array, most likely; a true fault will come up again
            return None
        value, is_quota = read_target(target, seen.year, self.count)
        # np.mean([a, b]) and the like accept arrays but mix the futures, so check one alone.
        k = seen.year % self.count
        try:
            alone, kind = self._one(seen, k)
        except InputError:  # written for arrays only
            return value, is_quota
        agrees = kind == is_quota and abs(alone - value[k]) <= 1e-11 * alone
        return (value, is_quota) if agrees else None

    def _one(self, seen: Seen, which: int) -> tuple[float, bool]:
        """The decision for one future."""
        try:
            target = self.rule(seen._only(which))
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
            raise InputError(f"The rule stopped in {seen.year}. {reason}") from error
        value, is_quota = read_target(target, seen.year, 1)
        return value[0], is_quota
