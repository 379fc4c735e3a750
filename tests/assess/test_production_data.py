"""Surplus production on data as people bring them: slips, other layouts, and a stock already fished."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._checks.notes import hushed, of_kind
from tests.assess.production_truth import BIOMASS, CATCH, noisy, random_stock, schaefer

EXACT = (0.01 * BIOMASS.iloc[:-1]).round(3)
INDEX = noisy(EXACT, 0.1, np.random.default_rng(1))


def quietly(catch, index, **options):
    with hushed():
        return fl.production(catch, index, **options)


def changed(series, years, value):
    return series.mask(series.index.isin(np.atleast_1d(years)), value)


def read(tmp_path, table):
    table.to_csv(tmp_path / "stock.csv", index=False)
    return fl.read_columns(tmp_path / "stock.csv")


def test_a_stock_that_was_already_fished_is_doubted_and_both_remedies_work():
    with pytest.warns(UserWarning, match="unfished in 2000.*57% of K is left, not 80%"):
        fl.production(CATCH.loc[2000:], EXACT.loc[2000:])
    free = fl.production(CATCH.loc[2000:], EXACT.loc[2000:], start="free")
    earlier_catches = fl.production(CATCH, EXACT.loc[2000:])
    for fit in (free, earlier_catches):
        assert (fit.msy, fit.biomass[2016]) == pytest.approx((100, BIOMASS[2016]), rel=0.01)


def test_a_fishery_that_starts_in_full_swing_from_k_gets_only_a_note():
    catch = pd.Series([150.0] * 8 + [40.0] * 12, range(2000, 2020))
    fit = fl.production(catch, noisy(schaefer(0.4, 1000, catch), 0.1, np.random.default_rng(1)))
    assert "the catch was already large" in fit.notes[0]


@pytest.mark.trial
def test_the_doubt_of_the_start_catches_fished_stocks_and_spares_unfished_ones():
    rng, doubted = np.random.default_rng(1), {}
    for first in (1, 0.4):
        stocks = [random_stock(rng, first) for _ in range(20)]
        fits = [quietly(catch, noisy(b, 0.15, rng)) for catch, b, _ in stocks]
        doubted[first] = sum(bool(of_kind("start", fit.doubts)) for fit in fits)
    assert doubted[1] <= 1 and doubted[0.4] >= 8


@pytest.mark.parametrize(
    ("catch", "index", "kind", "words"),
    [
        (changed(CATCH, 2004, 999), INDEX, "codes", "catch is 999 in 2004"),
        (changed(CATCH, 1998, 99), INDEX, "codes", "catch is 99 in 1998"),
        (changed(CATCH, [1999, 2000], 0), INDEX, "codes", "catch is 0 in 1999-2000"),
        (changed(CATCH, 2015, 0), INDEX, "codes", "catch is 0 in 2015"),
        (CATCH, changed(INDEX, [1991, 1992, 2005], 99), "codes", "99 in 1991-1992, 2005"),
        (CATCH, changed(INDEX, 2015, 9999).to_frame("fleet"), "codes", '"fleet" is 9999 in 2015'),
        (changed(CATCH, range(2005, 2016), 1000 * CATCH), INDEX, "units", "larger in 2005 than"),
        (changed(CATCH, 2001, 10 * CATCH), INDEX, "units", "catch of 2001 is 9.6 times"),
        (CATCH, changed(INDEX, range(2003, 2016), INDEX / 24), "units", "smaller in 2003 than"),
        (CATCH, CATCH / INDEX, "not an index", "give catch / effort"),
        (CATCH, (CATCH / INDEX).rename("Effort (days)"), "not an index", "seems to be effort"),
        (CATCH, pd.DataFrame({"cpue": INDEX, "ct": CATCH}), "not an index", "the catch itself"),
        (CATCH, pd.DataFrame({"cpue": INDEX, "cpue_se": 0.2}), "not an index", "measure of error"),
    ],
)
def test_a_slip_is_doubted_by_its_year_and_not_blamed_on_the_start(catch, index, kind, words):
    fit = quietly(catch, index)
    (doubt,) = of_kind(kind, fit.doubts)
    assert words in doubt and not of_kind("start", fit.doubts)


def test_honest_values_that_look_like_slips_are_let_be():
    before = pd.Series([0, 0, 0.1, 3], range(1987, 1991))
    catch = pd.concat([before, changed(CATCH, 2004, 99)])
    assert not fl.production(catch, INDEX.rename("catch per unit effort")).doubts


@pytest.mark.parametrize(
    ("catch", "index", "words"),
    [
        (changed(CATCH, 2004, -9), INDEX, "catch is -9 in 2004"),
        (CATCH, INDEX * np.nan, "Catches alone"),
        (CATCH.to_frame(), INDEX, "add them up"),
        (CATCH.reset_index(drop=True), INDEX, "of 0-24.*it is of 1991-2015.*set_index"),
        (CATCH.rename(lambda y: f"{y}/{y + 1}"), INDEX, "1991/1992.*not a year"),
        (CATCH.rename({2015: np.nan}), INDEX, "a row with no year"),
        (CATCH.rename({2015: "Total"}), INDEX, "'Total', which is not a year"),
    ],
)
def test_other_layouts_are_refused_for_the_true_reason(catch, index, words):
    with pytest.raises(fl.InputError, match=words):
        fl.production(catch, index)


def test_decimal_years_are_refused_with_remedies_that_work():
    quarters = (CATCH / 4).repeat(4).set_axis(np.arange(1991, 2016, 0.25))
    october = (0.25 * BIOMASS + 0.75 * BIOMASS.shift(-1)).dropna().rename(lambda y: y + 0.75)
    with pytest.raises(fl.InputError, match=r"1991\.25.*astype\(int\)\)\.sum\(\).*spict"):
        fl.production(quarters, october)
    with pytest.raises(fl.InputError, match=r"astype\(int\)\)\.mean\(\).*timing=0\.75"):
        fl.production(CATCH, october)
    catch, index = (x.groupby(x.index.astype(int)) for x in (quarters, october))
    assert fl.production(catch.sum(), index.mean(), timing=0.75).msy == pytest.approx(100)


def test_a_file_of_several_stocks_gives_an_answer_once_one_is_picked_and_labelled(tmp_path):
    one = pd.DataFrame({"yr": CATCH.index, "ct": CATCH, "bt": EXACT})
    table = read(tmp_path, pd.concat([one.assign(Stock=name) for name in ("cod", "ling")]))
    with pytest.raises(fl.InputError, match=r"2 rows for 1991.*several stocks"):
        fl.production(table.set_index("yr").ct, table.set_index("yr").bt)
    many = pd.concat([table] * 11, ignore_index=True)
    with pytest.raises(fl.InputError, match=r"550 rows.*several stocks"):
        fl.production(many.ct, many.bt)
    ling = table[table.Stock == "ling"]
    with pytest.warns(UserWarning, match="labelled from 25.*set_index"):
        fl.production(ling.ct, ling.bt)
    ling = ling.set_index("yr")
    assert fl.production(ling.ct, ling.bt).msy == pytest.approx(100, rel=1e-3)


def test_indices_that_outlast_the_catch_are_cut_with_a_note():
    indices = pd.DataFrame({"survey": EXACT, "fleet": 50 * EXACT.loc[2000:]})
    fit = fl.production(changed(CATCH, [2013, 2014, 2015], np.nan), indices)
    assert fit.msy == pytest.approx(100, rel=1e-3)
    assert '"survey" is used only in 1991-2013, which leaves out 2' in fit.notes[0]
