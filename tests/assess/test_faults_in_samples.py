"""Codes, wrong units and keys kept as tables. Each remedy is followed. All fish are invented."""

import re

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

GROWTH = fl.Growth(60, 0.3)
AGE = pd.Series(np.repeat(np.arange(1.0, 9), 3))
LENGTH = GROWTH(AGE) + np.tile([-1, 0, 1], 8)
KG = 1e-5 * LENGTH**3
KEY = fl.AgeLengthKey(AGE, LENGTH, 10)
EDGES = np.arange(20, 54, 2)
# With Z = 0.8, the share that reaches a length is (1 - L / Linf)^(Z / K).
CATCH = pd.Series(-1e4 * np.diff((1 - EDGES / 60) ** (0.8 / 0.3)), EDGES[:-1])
TABLE = pd.DataFrame({"length": [10, 20], "1": [3, 0], "2": [1, 1]})


def doubted(kind, words, method, *arguments, **settings):
    with pytest.warns(UserWarning) as heard:
        result = method(*arguments, **settings)
    doubts = result.attrs["doubts"] if hasattr(result, "attrs") else result.doubts
    assert any(doubt.kind == kind and re.search(words, doubt) for doubt in doubts), doubts
    assert any(re.search(words, str(one.message)) for one in heard)
    return result


def put(column, value, rows=(4, 10)):
    return column.mask(column.index.isin(rows), value)


def z_of(catch, growth=GROWTH):
    return fl.length_catch_curve(catch, growth, (20, 48))


def jones(catch=CATCH, growth=GROWTH, m=0.4):
    return fl.length_cohort(catch, growth, m, 0.5)


def test_ages_coded_99_are_doubted_and_the_remedy_gives_the_true_curve():
    ages = put(AGE, 99)
    doubted("codes", r"ages.replace\(99, np.nan\)", fl.fit_growth, ages, LENGTH)
    doubted("codes", "99 in 2 of", fl.AgeLengthKey, ages, LENGTH, 10, plus_age=6)
    assert fl.fit_growth(ages.replace(99, np.nan), LENGTH).linf == pytest.approx(60)


@pytest.mark.parametrize("code", [99, 99.9, 999, 9999, -9, -99])
@pytest.mark.parametrize(
    "call",
    [
        lambda x: fl.fit_growth(put(AGE, x), LENGTH),
        lambda x: fl.fit_growth(AGE, put(LENGTH, x)),
        lambda x: fl.AgeLengthKey(put(AGE, x), LENGTH, 10),
        lambda x: fl.AgeLengthKey(AGE, put(LENGTH, x), 10),
        lambda x: fl.AgeLengthKey(AGE, LENGTH, 10, counts=put(AGE, x)),
        lambda x: fl.AgeLengthKey(counts=KEY.counts.replace(3, x)),
        lambda x: KEY.raise_to(9, put(LENGTH, x), KG),
        lambda x: KEY.raise_to(9, put(LENGTH, x), KG, borrow=True),
        lambda x: KEY.raise_to(9, LENGTH, put(KG, x)),
        lambda x: KEY.raise_to(9, LENGTH, KG, counts=put(AGE, x)),
        lambda x: z_of(put(CATCH / 20, x, [40])),
        lambda x: jones(put(CATCH / 20, x, [40])),
        lambda x: z_of(pd.concat([CATCH, pd.Series({x: 5})])),
    ],
)
def test_no_code_passes_in_silence(call, code):
    with pytest.raises((UserWarning, fl.InputError), match=re.escape(f"{code:g}")):
        call(code)


def test_a_code_within_the_range_is_found_by_its_age_or_by_its_heap():
    doubted("codes", "lengths have 99", fl.fit_growth, *cod(lambda x: put(x, 99, [0])))
    lengths = pd.Series([*range(80, 120), *[99] * 9])
    key = fl.AgeLengthKey(lengths[:40] // 20, lengths[:40], 10)
    doubted("codes", "99 in 10 of", key.raise_to, 9, lengths, 1e-5 * lengths**3)


def cod(change=lambda x: x):
    ages = pd.Series(np.repeat(np.arange(1.0, 16), 30))
    return ages, change((fl.Growth(130, 0.15)(ages) + np.tile(np.arange(-7, 8), 30)).round())


def test_real_fish_of_99_are_not_doubted():
    ages, lengths = cod()
    assert (lengths == 99).any()
    assert not fl.fit_growth(ages, lengths).doubts
    assert (
        not fl.AgeLengthKey(ages, lengths, 5)
        .raise_to(9, lengths, 1e-5 * lengths**3)
        .attrs["doubts"]
    )
    old = np.array([*range(3, 60), 66, 71, 78, 90, 99])
    assert not fl.fit_growth(old, fl.Growth(65, 0.045)(old) + (-1) ** old).doubts
    assert not z_of(put(CATCH * 99 / CATCH[40], 99, [40])).doubts


def test_ages_in_months_are_doubted_down_to_z_and_the_remedy_gives_the_true_z():
    months = AGE * 12
    growth = doubted("units", "ages / 12", fl.fit_growth, months, LENGTH)
    assert z_of(CATCH, growth).doubts == growth.doubts
    doubted("units", "ages / 12", fl.AgeLengthKey, months, LENGTH, 10)
    assert z_of(CATCH, fl.fit_growth(months / 12, LENGTH)).z == pytest.approx(0.8, abs=0.005)


def test_months_are_also_known_by_their_heading_or_by_slow_growth():
    months = pd.Series(np.arange(5.0, 100), name="age_months")
    lengths = fl.Growth(20, 0.9)(months / 12)
    doubted("units", "headed", fl.fit_growth, months, lengths)
    assert fl.fit_growth(months / 12, lengths).k == pytest.approx(0.9)
    doubted("units", "120 years", fl.fit_growth, months.to_numpy(), GROWTH(months / 12))


def test_rates_per_month_are_doubted():
    doubted("units", "12 times that k", z_of, CATCH, fl.Growth(60, 0.025))
    doubted("units", "per month", jones, growth=fl.Growth(60, 0.05), m=0.9)
    doubted("units", "per month", jones, m=0.4 / 12)


@pytest.mark.parametrize("per_cm", [0.01, 1, 10])
def test_grams_are_doubted_in_any_unit_of_length(per_cm):
    key = fl.AgeLengthKey(AGE, LENGTH * per_cm, 10 * per_cm)
    grams = KG * 1000
    doubted("units", "weights / 1000", key.raise_to, KG.sum(), LENGTH * per_cm, grams)
    assert key.raise_to(KG.sum(), LENGTH * per_cm, grams / 1000).catch.sum() == pytest.approx(24)


def test_a_tuna_is_only_noted():
    key = fl.AgeLengthKey(AGE + 3, LENGTH * 4, 20)
    raised = key.raise_to(900, LENGTH * 4, 2e-5 * (LENGTH * 4) ** 3)
    assert not raised.attrs["doubts"]
    assert "tuna" in raised.attrs["notes"][0]


@pytest.mark.parametrize(
    ("per_cm", "a", "words", "factor"),
    [
        (1, 0.01, "divide a by 1000", 1e-3),
        (10, 1e-5, r"divide a by 10\*\*b", 1e-3),
        (1, 1e-8, r"multiply a by 10\*\*b", 1e3),
    ],
)
def test_weight_parameters_for_other_units_are_doubted(per_cm, a, words, factor):
    growth = fl.Growth(60 * per_cm, 0.3)
    given = jones(CATCH.set_axis(CATCH.index * per_cm), growth), growth, 0.4, 1
    doubted("units", words, fl.thompson_bell, *given, weight=(a, 3))
    landed = (CATCH * 1e-5 * np.append(CATCH.index[:-1] + 1, 55) ** 3).sum()
    assert fl.thompson_bell(*given, weight=(a * factor, 3)).yields[1] == pytest.approx(landed)


def test_mm_against_cm_is_never_silent():
    in_mm = fl.AgeLengthKey(AGE, LENGTH * 10, 200)  # its first class holds every length in cm
    doubted("units", r"lengths \* 10", in_mm.raise_to, 9, LENGTH, KG)
    assert not in_mm.raise_to(9, LENGTH * 10, KG).attrs["doubts"]
    with pytest.raises(fl.InputError, match="lengths / 10"):
        KEY.raise_to(9, LENGTH * 10, KG, borrow=True)
    padded = CATCH.reindex(range(20, 200, 2), fill_value=0)
    doubted("units", "far below Linf", z_of, padded, fl.Growth(600, 0.3))
    doubted("units", "longer than Linf", z_of, padded.mask(padded == 0, 200))
    for method in (z_of, jones):
        with pytest.raises(fl.InputError, match="one unit"):
            method(CATCH.set_axis(CATCH.index * 10))


def test_units_mixed_within_a_column_are_doubted():
    doubted("units", "mixed", fl.AgeLengthKey, AGE, put(LENGTH, LENGTH * 10), 10)
    doubted("units", "out of line", KEY.raise_to, 9, LENGTH, put(KG, KG * 1000))


@pytest.mark.parametrize(("name", "shift"), [("midlength", 1), ("upper", 2)])
def test_the_remedy_for_midpoints_or_upper_limits_gives_the_true_z(name, shift):
    catch = CATCH.set_axis(CATCH.index + shift).rename_axis(name)
    with pytest.raises(fl.InputError) as refusal:
        z_of(catch)
    remedy = re.search(r"\.rename\(lambda.*?\)", str(refusal.value))[0]
    assert z_of(eval("catch" + remedy, {"catch": catch})).z == pytest.approx(0.8, abs=0.005)


def test_midpoints_less_half_a_class_are_used_under_their_old_heading():
    catch = CATCH.rename_axis("midlength")
    assert doubted("labels", "rename_axis", z_of, catch).z == pytest.approx(0.8, abs=0.005)
    assert not z_of(catch.rename_axis("length")).doubts


@pytest.mark.parametrize(
    "text",
    [
        "length,1,2\n10,3,1\n20,0,1\n",
        "cm;Age 1;Age 2+\n20-29;;1\n10-19;3;1\n",
        "length,age1,age2\n0,0,0\n10,3,1\n20,0,1\n30,0,0\n",
    ],
)
def test_a_key_is_read_from_a_table_of_counts(text, tmp_path):
    (tmp_path / "key.csv").write_text(text)
    key = fl.AgeLengthKey(counts=fl.read_columns(tmp_path / "key.csv"))
    assert key.shares.T.to_dict("list") == {10: [0.75, 0.25], 20: [0, 1]}
    assert key.raise_to(50, [15, 25], [0.1, 0.4]).catch.tolist() == pytest.approx([75, 125])
    assert key.plus_age == (2 if "+" in text else None)


def test_counts_as_a_table_or_a_column_give_the_key_of_the_single_fish():
    pd.testing.assert_frame_equal(fl.AgeLengthKey(counts=KEY.counts).counts, KEY.counts)
    rows = KEY.counts.stack().reset_index(name="n")
    tallied = fl.AgeLengthKey(rows.age, rows.length, 10, counts=rows.n)
    pd.testing.assert_frame_equal(tallied.counts, KEY.counts)


def test_a_tables_classes_need_not_start_at_a_multiple_of_the_width():
    key = fl.AgeLengthKey(counts=TABLE.assign(length=["15-25", "25-35"]))
    assert key.raise_to(0.1, [24], [0.1]).catch.tolist() == [0.75, 0.25]
    doubted("labels", "midpoints", fl.AgeLengthKey, counts=TABLE.assign(length=[15, 25]))


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"ages": TABLE}, "counts=table"),
        ({"counts": TABLE.assign(Total=[4, 1])}, "'Total' is not an age"),
        ({"counts": TABLE.drop(columns="length")}, "no column of lengths"),
        ({"counts": KEY.counts.T}, "flip"),
        ({"counts": TABLE, "width": 4}, "not all 4 wide"),
        ({"counts": TABLE.assign(length=10)}, "two rows"),
        ({"counts": KEY.counts * 0}, "all 0"),
    ],
)
def test_a_table_that_is_no_key_is_refused(settings, words):
    with pytest.raises(fl.InputError, match=words):
        fl.AgeLengthKey(**settings)
