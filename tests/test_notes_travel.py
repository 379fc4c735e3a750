"""Every public result, and every table taken from one, carries the notes of what it was made from.

A note and a doubt are planted in the data. Each public function is then called on them, and all
that its result offers is walked. A new function or method fails here until it is given a call.
"""

import inspect
import pickle
import warnings
from copy import deepcopy
from functools import cached_property

import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import Doubt, announce, hushed, joined, noted, notes_of
from fishlib._frozen import Result

NOTE = "A planted note."
RULE = fl.rules.ConstantF(0.3)
FEW = dict(years=2, replicates=5, seed=1)


def planted(table):
    with hushed():
        return noted(table.copy(), Doubt("units", "A planted doubt."), NOTE)


class Sources:
    """Things to make results from. Each has a doubt of the kind "units"; all but `stock` have NOTE."""

    def __init__(self, folder):
        self.folder = folder
        cod = fl.load("north_sea_cod").between(2001, 2015).with_plus_group(6)
        self.stock = cod.replace(landings=cod.catch.mul(cod.catch_weight).sum(axis=1) / 10)
        self.fish = planted(fl.dataset("pinfish"))
        self.hake = planted(fl.dataset("namibian_hake").set_index("year"))
        self.lengths = planted(fl.dataset("senegal_hake").set_index("lower").catch)
        self.small = fl.dataset("goatfish").set_index("lower").catch * 1.0

    @cached_property
    def run(self):
        run = fl.xsa(self.stock)
        return fl.Assessment(self.stock, run.n, run.f, "XSA", notes=[NOTE])

    @cached_property
    def curve(self):
        return fl.fit_recruitment(self.run.ssb, self.run.recruits, "hockey_stick")

    @cached_property
    def start(self):
        return fl.carry_forward(self.run, fl.HockeyStick(3, 60_000, 0.3))

    @cached_property
    def growth(self):
        ages = pd.Series(range(1, 31), dtype=float)
        lengths = 130 * (1 - 0.9**ages) + (-1) ** ages.astype(int) / 10
        return fl.fit_growth(planted(ages), lengths)


FROM_A_STOCK = {
    "Assessment": lambda s: fl.Assessment(s.stock, s.stock.catch * 5, s.stock.m),
    "adapt": lambda s: fl.adapt(s.stock),
    "bootstrap": lambda s: fl.bootstrap(s.stock, fl.xsa, replicates=3, seed=1),
    "catch_at_age": lambda s: fl.catch_at_age(s.stock),
    "cohort_analysis": lambda s: fl.cohort_analysis(s.stock, 0.4),
    "compare_methods": lambda s: fl.compare_methods(s.stock, [fl.xsa, fl.adapt]),
    "msvpa": lambda s: fl.msvpa({"cod": s.stock}, {"cod": 0.4}),
    "retrospective": lambda s: fl.retrospective(s.stock, fl.xsa, peels=1),
    "separable_vpa": lambda s: fl.separable_vpa(s.stock, 0.4, reference_age=3),
    "state_space": lambda s: fl.state_space(s.stock),
    "vpa": lambda s: fl.vpa(s.stock, 0.4),
    "vpa_replicates": lambda s: fl.vpa_replicates(
        s.stock, catch_cv=0.1, replicates=3, seed=1, f_last=0.4
    ),
    "xsa": lambda s: fl.xsa(s.stock),
}
FROM_A_RESULT_OR_TABLE = {
    "AgeLengthKey": lambda s: fl.AgeLengthKey(s.fish.age, s.fish.length, 50),
    "Population": lambda s: s.start.replace(m=0.3),
    "advice_points": lambda s: fl.advice_points(s.start, 60_000, replicates=10),
    "advice_sheet": lambda s: fl.advice_sheet(
        s.folder / "sheet.html", s.run, s.start, {"blim": 6e4, "btrigger": 9e4, "fmsy": 0.3}
    ),
    "back_calculate": lambda s: fl.back_calculate(planted(s.stock.cohort(2005))),
    "carry_forward": lambda s: fl.carry_forward(fl.vpa(fl.load("north_sea_cod"), 0.4), s.curve),
    "catch_options": lambda s: fl.catch_options(s.start, {"none": fl.Effort(0)}),
    "closed_loop": lambda s: fl.closed_loop(s.run, 200_000, RULE, **FEW),
    "compare_rules": lambda s: fl.compare_rules(s.start, {"one": RULE}, limit=1, **FEW),
    "equilibrium": lambda s: fl.equilibrium(s.start, [0.3]),
    "equilibrium_population": lambda s: fl.equilibrium_population(s.start, 0.3),
    "fit_growth": lambda s: s.growth,
    "fit_recruitment": lambda s: s.curve,
    "forecast": lambda s: fl.forecast(s.start, [fl.Effort(0.3)]),
    "largest_catch": lambda s: fl.largest_catch(s.start, 100_000, replicates=20),
    "length_catch_curve": lambda s: fl.length_catch_curve(s.small, s.growth, (13, 20)),
    "length_cohort": lambda s: fl.length_cohort(s.lengths, fl.Growth(130, 0.1), 0.28, 0.5),
    "long_term": lambda s: fl.long_term(s.start, [0.3], limit=1, replicates=5, years=20),
    "per_recruit": lambda s: fl.per_recruit(s.start, [0.3]),
    "production": lambda s: fl.production(s.hake.catch, s.hake.cpue),
    "reference_points": lambda s: fl.reference_points(s.start),
    "simulate": lambda s: fl.simulate(s.start, RULE, **FEW),
    "thompson_bell": lambda s: fl.thompson_bell(
        fl.length_cohort(s.lengths, s.growth, 0.28, 0.5), s.growth, 0.28, [1], weight=(1e-5, 3)
    ),
}
CALLS = FROM_A_STOCK | FROM_A_RESULT_OR_TABLE
NOT_MADE_FROM_ANYTHING = """
    BevertonHolt ConstantRecruitment Effort Growth HockeyStick Quota Ricker Stock Survey rules
    dataset load read_columns read_stock read_surveys read_table stocks write_stock write_template
    Assignment InputError be_the_minister exercises explain_errors explore plot practice
    questions table upload
"""
# For each method of a result that needs them.
ARGUMENTS = {
    "age": [50],
    "balance": [1.0],
    "data": [0],
    "interval": ["ssb"],
    "measures": [1],
    "plain_iterations": [2],
    "profile": [[250]],
    "project": [100],
    "raise_to": [50, [100, 120], [0.02, 0.03]],
    "revised_f": [(2010, 2012)],
}


@pytest.fixture(scope="module")
def sources(tmp_path_factory):
    return Sources(tmp_path_factory.mktemp("sheets"))


def carriers(thing, path, depth=2):
    """The thing, and each table or result that it offers, with the code that gets there."""
    if isinstance(thing, dict):
        for key, item in thing.items():
            yield from carriers(item, f"{path}[{key!r}]", depth)
    elif isinstance(thing, pd.DataFrame | pd.Series):
        yield path, thing.attrs.get("notes", ()), thing.attrs.get("doubts", ())
    elif isinstance(thing, Result) and depth:
        yield path, thing.notes, thing.doubts
        # A curve that a population was given is an input, and has only its own notes.
        for name in (x for x in dir(thing) if not x.startswith("_") and x != "recruitment"):
            value = getattr(thing, name)
            if inspect.ismethod(value):
                value = value(*ARGUMENTS.get(name, []))
            yield from carriers(value, f"{path}.{name}", depth - 1)


def test_every_public_name_is_walked_or_excused():
    assert sorted([*CALLS, *NOT_MADE_FROM_ANYTHING.split()]) == sorted(fl.__all__)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", CALLS)
def test_a_result_and_its_tables_keep_what_was_planted(name, sources):
    result = CALLS[name](sources)
    found = list(carriers(result, name)) or [(name, result.notes, result.doubts)]
    assert isinstance(result, Result | pd.DataFrame | pd.Series | float)
    for path, notes, doubts in found:
        assert "units" in [doubt.kind for doubt in doubts], path
        assert set(doubts) <= set(notes), path
        assert NOTE in notes or name in FROM_A_STOCK, path
        # "given" is the kind of a doubt that came as plain text.
        assert "given" not in [doubt.kind for doubt in doubts], path


def test_a_doubt_is_heard_once_along_a_chain_of_steps(tmp_path):
    sources = Sources(tmp_path)
    stock = sources.stock
    with warnings.catch_warnings(record=True, action="always") as heard:
        sources.run = fl.vpa(stock, 0.4)
        for name in ("fit_recruitment", "forecast", "simulate", "per_recruit", "advice_sheet"):
            CALLS[name](sources)
    assert sum("times the landings" in str(one.message) for one in heard) == 1


def test_a_hushed_doubt_is_announced_by_the_result_that_keeps_it():
    with hushed():
        run = fl.vpa(fl.load("north_sea_cod"), f_last=40)
    with pytest.warns(UserWarning, match="not a percentage"):
        fl.carry_forward(run, 200_000)


def test_many_doubts_of_one_kind_make_one_warning():
    doubts = [Doubt("quota", f"Year {year} falls short.") for year in range(5)]
    with pytest.warns(UserWarning, match="Year 0 .* Year 1 .* 3 more of this kind") as heard:
        announce(doubts)
    assert len(heard) == 1


@pytest.mark.parametrize("copy", [deepcopy, lambda table: pickle.loads(pickle.dumps(table))])
def test_a_doubt_keeps_its_kind_in_a_copy(copy):
    doubt, note = notes_of(copy(planted(pd.Series([1.0]))))
    assert (doubt.kind, doubt, note) == ("units", "A planted doubt.", NOTE)


def test_notes_are_joined_once_each_with_the_doubts_first():
    assert joined("b", ["a", "", "b"], [Doubt("units", "c")]) == ("c", "b", "a")
