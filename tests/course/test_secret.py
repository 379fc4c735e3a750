"""Assignment 4: each trouble can be found, nothing gives it away, and the key follows through."""

import re
from collections import Counter

import numpy as np
import pytest

import fishlib as fl
from fishlib.course.answers import encode
from fishlib.course.key import Paper, key_for
from fishlib.course.secret import dealing, troubles, truth
from fishlib.course.secret.dealing import class_stock, dealt, practice_stock
from fishlib.course.secret.history import history
from tests.course import students
from tests.course.students import sit
from tools.secret_rates import careful_diagnosis

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
KEY = key_for(4)
SPRING_DRIFTS, NOTHING, RISE_IN_M, UNREPORTED = 1, 3, 4, 5  # practice stocks


def worked():
    return students.worked(4, SPRING_DRIFTS)


def mark(part, number=SPRING_DRIFTS, earlier=False, **answers):
    """The mark for one part of the worked solution, with some answers changed."""
    stock = practice_stock(number)
    values = KEY.values(worked()[0] | {"stock": stock} | answers)
    return KEY.mark(Paper(stock, values, earlier=earlier), part)


@pytest.mark.trial
@pytest.mark.parametrize("trouble", troubles.CHANCES)
def test_a_careful_student_finds_each_trouble(trouble):
    stock = dealt(trouble, np.random.default_rng(11), "Simulated")
    assert troubles.fits(careful_diagnosis(truth.hidden(stock)), trouble)


def test_the_truth_is_that_of_the_data():
    stock = history("none", np.random.default_rng(2), "Simulated")
    real, run = stock.published["truth"], fl.adapt(stock)
    assert (run.ssb / real.ssb).median() == pytest.approx(1, abs=0.05)
    fish, ours = truth.true_population(stock), fl.carry_forward(run, 1)
    assert (ours.n / fish.n).iloc[1:].median() == pytest.approx(1, abs=0.15)
    f, z = 0.3 * fish.selection, 0.3 * fish.selection + fish.m
    tonnes = (fish.n * f / z * (1 - np.exp(-z)) * fish.catch_weight).sum()
    assert truth.true_f(stock, tonnes) == pytest.approx(0.3)


def test_only_the_catches_and_indices_depend_on_the_trouble():
    first, *others = (
        truth.hidden(history(x, np.random.default_rng(5), "S")) for x in troubles.CHANCES
    )
    for stock in others:
        assert repr(stock) == repr(first) and not stock.published and stock.landings is None
        for table in ("m", "catch_weight", "stock_weight", "maturity"):
            assert getattr(stock, table).equals(getattr(first, table))


def test_the_class_seed_decides_the_trouble_and_no_guess_beats_one_in_four(monkeypatch):
    monkeypatch.setattr(dealing, "dealt", lambda trouble, random, name: trouble)
    monkeypatch.setattr(dealing, "HASH_ROUNDS", 1)
    drawn = Counter(class_stock(seed, "anna") for seed in range(2000))
    for guess in troubles.CHANCES:
        earned = sum(count for x, count in drawn.items() if troubles.fits(guess, x)) / 2000
        assert 0.1 < earned < 0.28


def test_the_solution_earns_full_marks_on_its_own_stock():
    assert sum(x.points for x in worked()[1].values()) == 66


def test_its_advice_suits_few_other_stocks():
    random, names = np.random.default_rng(3), worked()[0]
    stocks = [history(x, random, "S") for x in list(troubles.CHANCES) * 10]
    ratios = [truth.true_f(x, names["advised_catch"]) / names["advised_f"] for x in stocks]
    assert np.mean([0.7 <= ratio <= 1.4 for ratio in ratios]) < 0.25


def test_a_wrong_diagnosis_does_not_cost_the_arithmetic():
    marks = students.worked(4, NOTHING)[1]
    assert {x for x in marks if not marks[x].points} == {"diagnosis", "mending", "advice"}
    assert "none" not in marks["diagnosis"].message


@pytest.mark.parametrize("number", [RISE_IN_M, UNREPORTED])
def test_either_kind_of_missing_fish_is_accepted_with_either_remedy(number):
    right = [x for x in troubles.CHANCES if mark("diagnosis", number, diagnosis=x).points]
    assert right == ["unreported catch", "rise in M"]
    stock, said = practice_stock(number), {"diagnosis": " Rise in m. "}
    late = stock.years >= 2018
    amount = 0.4 if number == RISE_IN_M else 0.25
    for changed, points in [
        (more_m(stock, amount, 2018), 6),
        (stock.replace(catch=stock.catch.mul(1 + 1.5 * late, axis="index")), 6),
        (stock.replace(m=0.5), 0),
    ]:
        assert mark("mending", number, mended=fl.adapt(changed), **said).points == points


def more_m(stock, amount, since):
    return stock.replace(m=stock.m.add(amount * (stock.years >= since), axis="index"))


def only(stock, name):
    return stock.replace(surveys=[x for x in stock.surveys if x.name == name])


FALSE_CURES = [
    (42, "rise in M", "more_m(stock, 0.001, 2024)", "no calmer"),
    (RISE_IN_M, "rise in M", "more_m(stock, 0.15, 2018)", "calmer, but not yet calm"),
    (RISE_IN_M, "rise in M", "more_m(stock, 2, 2018)", "no calmer"),
    (RISE_IN_M, "spring survey drifts", "only(stock, 'autumn')", "no calmer"),
    (RISE_IN_M, "change in selection", "stock", "not calm"),
    (SPRING_DRIFTS, "autumn survey drifts", "only(stock, 'spring')", "nobody left to disagree"),
    (SPRING_DRIFTS, "none", "stock", "not calm"),
    (NOTHING, "autumn survey drifts", "only(stock, 'spring')", "nothing to mend"),
    (NOTHING, "rise in M", "more_m(stock, 0.001, 2024)", "nothing to mend"),
]


@pytest.mark.parametrize(("number", "said", "cure", "advice"), FALSE_CURES)
def test_a_mending_must_calm_the_residuals_but_need_not_have_in_the_last_release(
    number, said, cure, advice
):
    mended = fl.adapt(eval(cure, globals(), {"stock": practice_stock(number)}))
    found = mark("mending", number, diagnosis=said, mended=mended)
    assert found.verdict == "Not yet" and advice in found.message
    assert mark("mending", number, earlier=True, diagnosis=said, mended=mended).points == 6


def test_a_sound_stock_needs_no_mending():
    run = fl.adapt(practice_stock(NOTHING))
    assert mark("mending", NOTHING, diagnosis="none", mended=run).points == 6


def test_a_number_gives_the_stock_that_it_gave_in_the_last_release():
    stocks = [practice_stock(x) for x in (1, 3, 4, 5, 42)]
    assert [round(x.catch.to_numpy().sum()) for x in stocks] == [
        394652,
        509100,
        292215,
        280082,
        9478664,
    ]


@pytest.mark.parametrize(("times", "points"), [(2.5, 8), (1.1, 0)])
def test_advice_from_the_other_story_counts_if_that_story_fits(times, points):
    stock = practice_stock(RISE_IN_M)
    raised = stock.catch.mul(np.where(stock.years >= 2018, times, 1), axis="index")
    mended = fl.adapt(stock.replace(catch=raised))
    start = fl.carry_forward(mended, mended.recruits.median())
    tonnes = fl.forecast(start, [fl.Effort(0.3)]).yields.iloc[0]
    assert truth.true_f(stock, tonnes) > 1.4 * 0.3
    theirs = {"diagnosis": "unreported catch", "advised_f": 0.3, "advised_catch": tonnes}
    assert mark("advice", RISE_IN_M, mended=mended, **theirs).points == points


SLIPS = [
    ("tuning", "run", "fl.xsa(stock)", "That is XSA"),
    ("tuning", "run", "mended", "autumn survey alone"),
    ("trends", "shifts", "-shifts", "other way round"),
    ("each_survey", "alone", "dict.fromkeys(alone, run.ssb[2024])", "still had both"),
    ("retrospective", "rho", "100 * rho", "percent"),
    ("selection", "change", "then / now", "old over the new"),
    ("diagnosis", "diagnosis", "'autumn survey drifts'", "which of them"),
    ("diagnosis", "diagnosis", "['none', 'spring survey drifts']", "must be one of"),
    ("mending", "mended", "run", "Tune to the other alone"),
    ("forecast", "forecast_catch", "30_216", "not mended"),
    ("advice", "advised_catch", "1.5 * 21_475", "well above"),
    ("advice", "advised_catch", "0", "well below"),
]


@pytest.mark.parametrize(("part", "name", "slip", "advice"), SLIPS)
def test_a_slip_is_named(part, name, slip, advice):
    found = mark(part, **{name: eval(slip, dict(worked()[0]))})
    assert found.verdict == "Not yet" and re.search(advice, found.message)


def test_tuning_by_xsa_costs_once():
    marks = sit(4, SPRING_DRIFTS, ("fl.adapt", "fl.xsa"), ("17_200", "21_000"))[1]
    assert [x for x in marks if not marks[x].points] == ["tuning"]


def test_alone_the_truth_is_told_only_when_asked_for():
    work = fl.Assignment(4, {})
    assert not work.stock(UNREPORTED).published
    assert re.search(r"only \d+% of the catch.*no advised_catch", work.reveal().text, re.S)
    assert "**Your advice** was 17,200 t" in worked()[0]["work"].reveal().text
    for choice in (None, "north_sea_cod", -1, 2.5):
        with pytest.raises(fl.InputError, match="number"):
            work.stock(choice)


@pytest.mark.parametrize("tonnes", [0, 1e11, -5, float("nan"), "lots", [1, 2]])
def test_any_advice_can_be_answered(tonnes):
    paper = Paper(practice_stock(UNREPORTED), {"advised_catch": encode(tonnes)})
    told = KEY.code["reveal"](paper)
    assert "unreported catch" in told and not re.search(r"\b(nan|inf)\b", told)
