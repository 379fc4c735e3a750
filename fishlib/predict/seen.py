"""What a harvest rule is shown, and how it is asked."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..equations import Array, share_caught
from ..errors import InputError
from .population import Biology
from .targets import Effort, Quota, read_target


class Seen:
    """What managers know on 1 January. Sizes are estimates, in tonnes.

    year, years_passed: this year, and how many have been managed so far (0 at first)
    ssb: the spawning stock this year, if fishing goes on as it did last year
    cpue: an index of catch per unit of effort, about 1 at the start
    last_quota, last_catch, last_f: last year's quota, catch and estimated mean F
    biomass_from(age): the weight of fish of that age and older, by catch weights
    catch_at(f): the catch that a mean F would give this year

    Each is one number, or an array with a number for every future.
    """

    __slots__ = ("_ages", "_biology", "_facts", "_which", "year", "years_passed")

    def __init__(
        self, year: int, years_passed: int, facts: dict[str, Any], biology: Biology, ages: Array
    ) -> None:
        self.year, self.years_passed = year, years_passed
        self._facts, self._biology, self._ages = facts, biology, ages
        self._which: int | None = None

    def __getattr__(self, name: str) -> Any:
        if name not in self._facts:
            raise AttributeError(f"seen has no {name!r}. It has {', '.join(dir(self))}.")
        if (value := self._facts[name]) is None:
            need = "last_f" if name == "last_f" else "last_catch"
            raise InputError(f"seen.{name} is not known. Use population.replace({need}=...).")
        if callable(value):  # worked out only for a rule that looks at it
            value = self._facts[name] = value()
        return value.copy() if self._which is None else value[self._which]

    def __dir__(self) -> list[str]:
        return ["year", "years_passed", "biomass_from", "catch_at", *self._facts.keys() - {"_n"}]

    def biomass_from(self, age: int) -> Any:
        return self._n @ (self._biology.weight * (self._ages >= age))

    def catch_at(self, f: Any) -> Any:
        biology = self._biology
        return (self._n * share_caught(biology.f_at_age(f), biology.m)) @ biology.weight

    def _only(self, which: int) -> "Seen":
        one = Seen(self.year, self.years_passed, self._facts, self._biology, self._ages)
        one._which = which
        return one


Rule = Callable[[Seen], Quota | Effort]


class Manager:
    """Asks a rule about all futures at once if it can take arrays, and else one at a time."""

    def __init__(self, rule: Rule, count: int) -> None:
        if not callable(rule) or isinstance(rule, type):
            raise InputError(
                "A rule is a function of `seen`. Pass its name with no brackets, or a ready-made "
                "rule with its settings, such as fl.rules.ConstantF(0.3)."
            )
        self.rule, self.count, self.takes_arrays = rule, count, True

    def decide(self, seen: Seen) -> tuple[Array, Any]:
        if self.takes_arrays and (decision := self._all_at_once(seen)):
            return decision
        self.takes_arrays = False
        decisions = [self._one(seen, k) for k in range(self.count)]
        values, is_quota = zip(*decisions, strict=True)
        return np.array(values), np.array(is_quota)

    def _all_at_once(self, seen: Seen) -> tuple[Array, bool] | None:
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
        try:
            target = self.rule(seen._only(which))
        except Exception as error:
            reason = f"{type(error).__name__}: {error}"
            raise InputError(f"The rule stopped in {seen.year}. {reason}") from error
        value, is_quota = read_target(target, seen.year, 1)
        return value[0], is_quota
