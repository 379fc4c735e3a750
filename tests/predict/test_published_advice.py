"""ICES's tables of catch scenarios, from the working groups' own inputs.

Each tests/reference/advice_*.json credits its sources. `group` is what the group's forecast gave,
and `sheet` what ICES then published. docs/evidence.md lists every difference and its cause.
"""

import pandas as pd
import pytest

import fishlib as fl
from tests.peers import reference

IRISH_SEA = "irish_sea_herring_2021"
CELTIC_SEA = "celtic_sea_herring_2018"
UNDER_BLIM = ["west_of_scotland_herring_2018", "west_of_scotland_herring_2019"]
MACKEREL = "mackerel_2012"
BLUE_WHITING = "blue_whiting_2025"
AUTUMN_SPAWNERS = [IRISH_SEA, CELTIC_SEA, *UNDER_BLIM]

# The blue whiting's weights are printed to 0.005 g in about 100 g.
ROUNDED_WEIGHTS = 5e-5


class Published:
    """One stock's inputs as a Population, and the tables that came of them."""

    def __init__(self, name):
        self.file = reference(f"advice_{name}")
        inputs = dict(self.file["inputs"])
        n = pd.Series(inputs.pop("n"), inputs.pop("ages"))
        self.start = fl.Population(n, **inputs)
        interim = self.file.get("interim")
        self.interim = fl.Quota(interim["yields"]) if interim else None

    def table(self, whose):
        """The "group"'s table, in numbers, or the "sheet"'s, in text as it was printed."""
        entry = self.file[whose]
        return pd.DataFrame.from_dict(entry["rows"], orient="index", columns=entry["columns"])

    def target(self, row):
        if row.set_by == "last_f":
            return fl.Effort(fl.forecast(self.start, [self.interim]).fbar.iloc[0])
        if row.set_by == "fbar":
            return fl.Effort(float(row.fbar))
        return fl.Quota(float(row.yields))

    def ours(self, theirs):
        """Our table of the same options."""
        options = {name: self.target(row) for name, row in theirs.iterrows()}
        return fl.catch_options(self.start, options, interim=self.interim)

    def our_sheet(self, folder):
        """Our advice, from ICES's reference points."""
        # A sheet draws a past. This one is simulated, and no figure tested here depends on it.
        past = fl.forecast(self.start.replace(year=self.start.year - 8), [fl.Effort(0.2)] * 8)
        run = fl.vpa(past.as_stock(), 0.2)
        points = {name: value for name, value in self.file["points"].items() if name != "source"}
        return fl.advice_sheet(folder / "a.html", run, self.start, points, interim=self.interim)


def misprinted(ours, printed):
    """The rows in which our figure does not round to the printed one."""
    decimals = printed.str.partition(".")[2].str.len()
    return printed.index[(ours - printed.astype(float)).abs() > 0.5 * 10.0**-decimals].tolist()


def same_tonnes(theirs):
    # One table is rounded to the tonne, and the mackerel's numbers to the thousand fish.
    return pytest.approx(theirs, abs=0.5, rel=3e-7)


@pytest.mark.parametrize("name", [*AUTUMN_SPAWNERS, MACKEREL])
def test_the_intermediate_year_and_every_option_are_the_groups_to_the_tonne(name):
    stock = Published(name)
    passed = fl.forecast(stock.start, [stock.interim])
    assert passed.fbar.iloc[0] == pytest.approx(stock.file["interim"]["fbar"], abs=1e-6)
    assert passed.ssb.iloc[0] == same_tonnes(stock.file["interim"]["ssb"])
    theirs = stock.table("group")
    ours = stock.ours(theirs)
    assert ours.fbar.tolist() == pytest.approx(theirs.fbar.tolist(), abs=1e-6)
    assert ours.yields.tolist() == same_tonnes(theirs.yields.tolist())
    assert ours.ssb.tolist() == same_tonnes(theirs.ssb.tolist())


@pytest.mark.parametrize("name", [*AUTUMN_SPAWNERS, MACKEREL])
def test_the_stock_a_year_later_is_the_groups_at_the_f_that_it_used(name):
    # catch_options keeps the option's F for a second year. In many rows the group's run did not.
    stock = Published(name)
    theirs = stock.table("group")
    same_f = theirs[(theirs.fbar - theirs.fbar_next).abs() < 1e-9]
    assert stock.ours(same_f).ssb_next.tolist() == same_tonnes(same_f.ssb_next.tolist())
    for _, row in theirs.iterrows():
        targets = [stock.interim, stock.target(row), fl.Effort(row.fbar_next)]
        assert fl.forecast(stock.start, targets).ssb.iloc[-1] == same_tonnes(row.ssb_next)


def test_the_irish_sea_sheet_but_for_two_stocks_a_year_later_and_the_year_of_its_changes():
    stock = Published(IRISH_SEA)
    printed = stock.table("sheet")
    # The two catches that leave Blim and Bpa are printed to the tonne: start from the group's F.
    ours = stock.ours(stock.table("group").loc[printed.index])
    for column in ("yields", "fbar", "ssb", "catch_change"):
        assert not misprinted(ours[column], printed[column])
    assert misprinted(ours.ssb_next, printed.ssb_next) == ["SSB = Blim", "SSB = Bpa"]
    # The footnote says that the changes are from 2020. All six are from 2019.
    from_2019 = 100 * (ours.ssb / stock.file["ssb_2019"]["tonnes"] - 1)
    assert not misprinted(from_2019, printed.ssb_change)


@pytest.mark.parametrize(
    ("name", "slips"),
    [
        # -0.083, where the sheet's own tonnes give -0.0824; and -0.02047, rounded twice to -0.021.
        (UNDER_BLIM[0], {"ssb_change": ["Fpa"], "catch_change": ["F of 2017"]}),
        (UNDER_BLIM[1], {}),
    ],
)
def test_the_sheets_of_a_stock_under_blim(name, slips):
    stock = Published(name)
    printed = stock.table("sheet")
    ours = stock.ours(printed)
    # For an autumn spawner ICES's change runs from the intermediate year to the advice year.
    before = fl.forecast(stock.start, [stock.interim]).ssb.iloc[0]
    ours["ssb_change"] = 100 * (ours.ssb / before - 1)
    if stock.file["sheet"].get("changes_are_shares"):
        ours[["ssb_change", "catch_change"]] /= 100
    for column in ("yields", "fbar", "ssb", "ssb_change", "catch_change"):
        assert misprinted(ours[column], printed[column]) == slips.get(column, [])


@pytest.mark.parametrize("whose", ["group", "sheet"])
def test_the_blue_whiting_to_within_the_rounding_of_its_weights(whose):
    stock = Published(BLUE_WHITING)
    theirs = stock.table(whose)
    ours = stock.ours(theirs)
    assert ours.yields.tolist() == pytest.approx(
        theirs.yields.astype(float).tolist(), rel=ROUNDED_WEIGHTS
    )
    # What a catch leaves has the rounding of the whole stock, however little is left.
    assert ours.ssb_next.tolist() == pytest.approx(
        theirs.ssb_next.astype(float).tolist(), abs=ROUNDED_WEIGHTS * stock.file["ssb_2025"]
    )
    if whose == "group":
        assert ours.fbar.tolist() == pytest.approx(theirs.fbar.tolist(), abs=1e-3)
    else:
        # These were rounded twice: our 0.3348 and 0.2647 are the group's 0.335 and 0.265.
        assert misprinted(ours.fbar, theirs.fbar) == ["Catch -20%", "Advice -20%"]
        assert not misprinted(ours.catch_change, theirs.catch_change)


def test_the_blue_whitings_changes_start_from_a_stock_at_the_year_befores_weights():
    # A Population has one set of weights, so our own ssb_change is from 6.19 Mt, and not 5.97.
    stock = Published(BLUE_WHITING)
    lighter = stock.start.replace(stock_weight=stock.file["weight_in_2024"])
    before = fl.forecast(lighter, [fl.Effort(0)]).ssb[2025]
    assert before == pytest.approx(stock.file["ssb_2025"], rel=ROUNDED_WEIGHTS)
    printed = stock.table("sheet")
    assert not misprinted(100 * (stock.ours(printed).ssb_next / before - 1), printed.ssb_change)


def test_our_sheet_lowers_f_by_the_intermediate_years_stock_as_for_celtic_sea_herring(tmp_path):
    stock = Published(CELTIC_SEA)
    assert round(stock.our_sheet(tmp_path).catch) == stock.file["sheet"]["advice"]


def test_our_sheet_finds_the_irish_sea_advice_and_the_catches_that_leave_blim_and_bpa(tmp_path):
    stock = Published(IRISH_SEA)
    made = stock.our_sheet(tmp_path)
    assert round(made.catch) == stock.file["sheet"]["advice"]
    names = {"The advice": "Fmsy", "No fishing": "No catch"}
    printed = stock.table("sheet").drop(["Fpa", "Flim"])
    printed.loc["SSB = MSY Btrigger"] = printed.loc["SSB = Bpa"]  # as on ICES's sheet
    ours = made.options.rename(names).loc[printed.index]
    for column in ("yields", "fbar", "ssb", "catch_change"):
        assert not misprinted(ours[column], printed[column])


@pytest.mark.parametrize("name", UNDER_BLIM)
def test_our_sheet_advises_no_catch_under_blim_with_icess_changes(name, tmp_path):
    stock = Published(name)
    made = stock.our_sheet(tmp_path)
    assert made.catch == stock.file["sheet"]["advice"] == 0
    assert "Blim and MSY Btrigger cannot be reached" in made.path.read_text(encoding="utf-8")
    last = stock.start.year
    names = {
        "No fishing": "No catch",
        f"Catch as in {last}": "TAC",
        f"F as in {last}": f"F of {last}",
    }
    ours, printed = made.options.rename(names), stock.table("sheet")
    both = ours.index.intersection(printed.index)
    assert {"No catch", "TAC"} <= set(both)
    change = ours.ssb_change_from_last_year
    if stock.file["sheet"].get("changes_are_shares"):
        change = change / 100
    assert not misprinted(change[both], printed.ssb_change[both])
    assert not misprinted(ours.ssb[both], printed.ssb[both])


def test_our_sheet_holds_the_blue_whiting_to_blim_and_bpa_a_year_later(tmp_path):
    stock = Published(BLUE_WHITING)
    made = stock.our_sheet(tmp_path)
    assert made.catch == pytest.approx(stock.file["sheet"]["advice"], rel=ROUNDED_WEIGHTS)
    printed = stock.table("sheet").loc[["SSB = Blim", "SSB = Bpa"]]
    ours = made.options.loc[printed.index]
    for column in ("fbar", "ssb_next", "catch_change"):
        assert not misprinted(ours[column], printed[column])
    assert ours.yields.tolist() == pytest.approx(
        printed.yields.astype(float).tolist(), abs=ROUNDED_WEIGHTS * stock.file["ssb_2025"]
    )
