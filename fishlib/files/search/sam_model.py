"""The call of `fl.state_space` that comes nearest to a SAM configuration, and how it falls short.

What each setting means, and its default, is from `defcon` and `saveConf` in SAM's conf.R.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import pandas as pd

from ..._checks.inputs import stretches
from ..._checks.notes import Doubt
from ...stock import Stock
from ..formats.sam_configuration import flat
from .findings import SamFile

Keys = dict[int, float]  # one fleet's ages. Those with the same key share a parameter
Fleets = list[tuple[str, Keys]]  # each after its name
Arguments = dict[str, Any]

# Settings that do nothing while they are 0, and that we have no counterpart of.
SWITCHES = {
    "obsCorStruct": "errors that are correlated between ages",
    "stockRecruitmentModelCode": "recruits that are not a random walk",
    "noScaledYears": "catches scaled by an estimated factor in some years",
    "obsLikelihoodFlag": "errors that are not lognormal",
    "fixVarToWeight": "variances fixed by the data's weights",
    "fracMixF": "heavy tails in the steps of F",
    "fracMixN": "heavy tails in the steps of N",
    "fracMixObs": "heavy tails in the errors of the data",
    "stockWeightModel": "stock weights that are estimated",
    "catchWeightModel": "catch weights that are estimated",
    "matureModel": "maturity that is estimated",
    "mortalityModel": "M that is estimated",
    "logNMeanAssumption": "N as a mean or a mode, and not a median",
    "initState": "a prior for the first year",
}
# The same, for those that do nothing while they are empty or -1.
KEYS = {
    "keyQpow": "an index that follows a power of N",
    "predVarObsLink": "an sd that depends on the size of the prediction",
    "keyXtraSd": "an extra sd for some data",
    "keyVarLogP": "an index in several parts",
}
CORRELATIONS = {1: "the same correlation between all ages of F", 3: "a separable F"}
# Settings that are dealt with one by one, and those that only give details of a switch.
OTHERS = """
    minAge maxAge maxAgePlusGroup fbarRange keyBiomassTreat corFlag keyLogFsta keyLogFpar keyVarF
    keyVarLogN keyVarObs keyCorObs keyScaledYears keyParScaledYA constRecBreaks hockeyStickCurve
    keyStockWeightMean keyStockWeightObsVar keyCatchWeightMean keyCatchWeightObsVar keyMatureMean
    keyMortalityMean keyMortalityObsVar
"""


def notes_on_model(sam: SamFile, stock: Stock, surveys: list[str]) -> list[str]:
    """The nearest call, and a note for each setting that it does not follow.

    surveys: the names of those that were read, in their order, whether or not the stock kept them.
    """
    model = _Model(sam, stock, ["the catch", *surveys])
    arguments = nearest_arguments(model, stock)
    cut, lost_ages = _cut_to_ages(model, stock)
    unused = [*lost_ages, *_unlike_fleets(model), *_unlike_groups(model, arguments), *_unused(sam)]
    notes = [f"Not followed in {Path(sam.name).name}: {what}." for what in unused]
    if not stock.surveys:  # so the model cannot be fitted
        return notes
    written = "".join(f", {name}={value}" for name, value in arguments.items())
    words = f"The nearest to the model in {sam.name} is fl.state_space(stock{cut}{written})."
    if unused:
        words += " It cannot follow all of that file, so expect other results than SAM's."
        words += " The stock's .review() says where they differ."
    return [Doubt("sam settings", words) if cut or written or unused else words, *notes]


class _Model:
    """A configuration's matrices, labelled with ages and fleets."""

    def __init__(self, sam: SamFile, stock: Stock, names: list[str]) -> None:
        self.settings, self.names = sam.settings, names
        self.youngest = (flat(sam.settings, "minAge") or [int(stock.ages[0])])[0]
        self.oldest = (flat(sam.settings, "maxAge") or [int(stock.ages[-1])])[0]

    def fleets(self, setting: str) -> Fleets:
        """The rows of a matrix that have any parameter. They get our names if their number fits."""
        rows = self.settings.get(setting, [])
        names = self.names
        if len(rows) != len(names):
            names = [f"fleet {k + 1}" for k in range(len(rows))]
        ages = range(self.youngest, self.oldest + 1)
        keyed = [{a: key for a, key in zip(ages, row, strict=False) if key >= 0} for row in rows]
        return [(name, keys) for name, keys in zip(names, keyed, strict=True) if keys]


def nearest_arguments(model: _Model, stock: Stock) -> Arguments:
    """The arguments that differ from our defaults."""
    arguments: Arguments = {}
    if flat(model.settings, "corFlag")[:1] == [0]:
        arguments["correlated_f"] = False
    usable = [age for age in stock.ages.tolist() if _first_age(model, stock) <= age <= model.oldest]
    arguments |= _nearest_q(model, usable)
    if breaks := _nearest_sd_breaks(model.fleets("keyVarObs"), usable[1:]):
        arguments["sd_breaks"] = breaks
    # SAM's years are those of all its data, and ours are those of the catch.
    by_age = [survey.index for survey in stock.surveys if survey.index.ndim == 2]
    next_year = [index.reindex([stock.years[-1] + 1]) for index in by_age]
    if any((index > 0).to_numpy().any() for index in next_year):
        arguments["next_year"] = True
    return arguments


def _nearest_q(model: _Model, ages: list[int]) -> Arguments:
    """The choice with the fewest catchabilities that joins no ages which the file keeps apart.

    A q too many costs a little precision, but one too few bends the whole age structure.
    """
    if "keyLogFpar" not in model.settings:
        return {"shared_q": True}  # SAM's default
    fleets = model.fleets("keyLogFpar")
    choices: list[Arguments] = [{}, {"shared_q": True}]
    choices += [one | {"q_plateau_age": age} for one in choices for age in reversed(ages[:-1])]

    def misses(choice: Arguments) -> tuple[int, int]:
        pairs = [(_breaks(keys), _breaks(_our_q(keys, choice))) for _, keys in fleets]
        joined = sum(len(theirs - ours) for theirs, ours in pairs)
        return joined, sum(len(ours - theirs) for theirs, ours in pairs)

    return min(choices, key=misses)


def _nearest_sd_breaks(fleets: Fleets, ages: list[int]) -> tuple[int, ...]:
    """The ages at which a new sd starts in at least half of the fleets that could have one there."""
    starts = Counter(age for _, keys in fleets for age in _breaks(keys))
    could = Counter(age for _, keys in fleets for age in list(keys)[1:])
    return tuple(age for age in ages if starts[age] and 2 * starts[age] >= could[age])


def _breaks(keys: Keys) -> set[int]:
    """The ages that have another parameter than the age before."""
    return {age for before, age in pairwise(keys) if keys[age] != keys[before]}


def _our_q(ages: Keys, arguments: Arguments) -> Keys:
    """The keys of a survey's catchability under these arguments."""
    last = max(ages) - 1 if arguments.get("shared_q") else max(ages)
    return {age: min(age, last, arguments.get("q_plateau_age", last)) for age in ages}


def _our_sd(ages: Keys, arguments: Arguments) -> Keys:
    """The keys of a fleet's sd under these arguments."""
    return {age: sum(age >= start for start in arguments.get("sd_breaks", ())) for age in ages}


def _first_age(model: _Model, stock: Stock) -> int:
    """The youngest age that the file has, and that is ever caught: our model needs an F for it."""
    caught = stock.ages[(stock.catch > 0).any() & (stock.ages >= model.youngest)]
    return int(caught[0] if len(caught) else stock.ages[0])


def _cut_to_ages(model: _Model, stock: Stock) -> tuple[str, list[str]]:
    """The calls that cut the stock to the file's ages; and words for any that we cannot have."""
    first, last = _first_age(model, stock), int(stock.ages[-1])
    cut = ""
    if first < model.oldest < last:
        last = model.oldest
        cut = f".with_plus_group({last})" if stock.plus_group else f".with_ages({first}, {last})"
    if first > stock.ages[0] and "with_ages" not in cut:
        cut += f".with_ages({first}, {last})"
    if (first, last) == (model.youngest, model.oldest):
        return cut, []
    theirs = f"ages {model.youngest}-{model.oldest}"
    return cut, [f"minAge and maxAge ({theirs}; we model only those caught, {first}-{last})"]


def _unlike_fleets(model: _Model) -> Iterator[str]:
    """Does the file describe other data than were read?"""
    fleets = max(len(model.settings.get(name, [])) for name in ("keyLogFpar", "keyVarObs"))
    if (fishing := len(model.fleets("keyLogFsta"))) > 1:
        yield f"keyLogFsta ({fishing} fishing fleets, where we have one catch)"
    if fleets and fleets != len(model.names):
        yield (
            f"the settings of single surveys (the file has {fleets} fleets, but the catch and the "
            f"surveys that were read make {len(model.names)})"
        )
    elif fleets and "keyLogFpar" in model.settings:
        has_q = dict(model.fleets("keyLogFpar"))
        for name, keys in model.fleets("keyVarObs")[1:]:
            if keys.keys() - has_q.get(name, {}).keys():
                yield f"keyLogFpar (a catchability of 1 in {name}, where we estimate it)"


def _unlike_groups(model: _Model, arguments: Arguments) -> Iterator[str]:
    """Each setting that groups the ages otherwise than our call does."""
    for name, keys in model.fleets("keyLogFsta")[:1]:
        ours: Keys = {age: min(age, max(keys) - 1) for age in keys}
        yield from _unlike("keyLogFsta", "F", [(name, keys)], [ours])
    for name, keys in model.fleets("keyVarF")[:1]:
        yield from _unlike(
            "keyVarF", "the sd of F's steps", [(name, keys)], [dict.fromkeys(keys, 0)]
        )
    for _, keys in model.fleets("keyVarLogN")[:1]:
        ours = {age: age > min(keys) for age in keys}
        yield from _unlike("keyVarLogN", "the sd of N's steps", [("the stock", keys)], [ours])
    for setting, what, our_keys in (("keyLogFpar", "q", _our_q), ("keyVarObs", "the sd", _our_sd)):
        fleets = model.fleets(setting)
        yield from _unlike(setting, what, fleets, [our_keys(keys, arguments) for _, keys in fleets])
        used = Counter(key for _, keys in fleets for key in set(keys.values()))
        if max(used.values(), default=0) > 1:
            yield f"{setting} (fleets that share {what}, where each of ours has its own)"


def _unlike(setting: str, what: str, fleets: Fleets, ours: list[Keys]) -> Iterator[str]:
    """Both groupings, for each fleet in which they differ."""
    for (name, keys), our_keys in zip(fleets, ours, strict=True):
        if (theirs := _groups(keys)) != (here := _groups(our_keys)):
            yield f"{setting} (for {what} in {name}, it groups the ages as {theirs}, and we as {here})"


def _groups(keys: Keys) -> str:
    """The ages that share each parameter, as in "1 | 2 | 3-6"."""
    groups = ([age for age in keys if keys[age] == key] for key in dict.fromkeys(keys.values()))
    return " | ".join(stretches(pd.Index(ages)) for ages in groups)


def _unused(sam: SamFile) -> Iterator[str]:
    """Each other setting that is not at SAM's default, or that is new to us."""
    for code in set(flat(sam.settings, "corFlag")[:1]) - {0, 2}:
        theirs = CORRELATIONS.get(code, f"code {code}")
        yield f"corFlag ({theirs}, where ours is a correlation that fades with the gap in age)"
    for name, rows in sam.settings.items():
        cells = [cell for row in rows for cell in row]
        if name in SWITCHES and any(cell > 0 for cell in cells):
            yield f"{name} ({SWITCHES[name]})"
        elif name in KEYS and any(cell >= 0 for cell in cells):
            yield f"{name} ({KEYS[name]})"
        elif name not in (*SWITCHES, *KEYS, *OTHERS.split()):
            yield f"{name} (a setting that fishlib does not know)"
