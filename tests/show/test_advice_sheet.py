"""The advice sheet: its rule, its words, and its care for other files."""

import hashlib

import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl
from fishlib.show.sheet_words import ices_round
from fishlib.show.style import Figure

RUN = fl.vpa(fl.load("north_sea_saithe"), 0.35)
START = fl.carry_forward(RUN, recruitment=120_000)
POINTS = {"blim": 100_000, "btrigger": 150_000, "fmsy": 0.3}
INTERIM = fl.Quota(100_000)


@pytest.fixture(autouse=True)
def without_the_picture(monkeypatch):
    """Drawing it takes most of a sheet's time, so only one test does."""
    monkeypatch.setattr(Figure, "savefig", lambda *_, **__: None)


def sheet(path, points=POINTS, run=RUN, **settings):
    return fl.advice_sheet(path, run, START, points, interim=INTERIM, **settings)


def after(f):
    return fl.forecast(START, [INTERIM, fl.Effort(f), fl.Effort(f)])


def test_the_rule_lowers_f_under_the_trigger(tmp_path, monkeypatch):
    monkeypatch.undo()
    ssb = after(0).ssb[2019]
    made = sheet(tmp_path / "a.html", POINTS | {"btrigger": 2 * ssb})
    assert (made.year, made.fbar) == (2019, pytest.approx(0.15))
    text = made.path.read_text(encoding="utf-8")
    assert f"no more than {after(0.15).yields[2019]:,.0f} tonnes" in text
    assert "107,297 t" in text  # the published Blim
    assert "data:image/png;base64,iVBOR" in text


def test_the_advice_never_takes_the_stock_under_blim(tmp_path):
    path, blim = tmp_path / "a.html", after(0.1).ssb[2020]
    assert sheet(path, {"blim": blim, "btrigger": blim, "fmsy": 0.6}).fbar == pytest.approx(0.1)
    assert sheet(path, {"blim": 1e6, "btrigger": 1.4e6, "fmsy": 0.3}).catch == 0
    assert "There should be no catch in 2019" in path.read_text(encoding="utf-8")
    assert list(tmp_path.iterdir()) == [path]


def test_words_stay_words_and_doubts_are_printed(tmp_path):
    typed = "<b>Þorskur</b> & $x$"
    stock = RUN.stock.replace(name=typed, credit=typed)
    with pytest.warns(UserWarning):
        run = fl.Assessment(stock, RUN.n, RUN.f, method=typed, doubts=[typed])
    with pytest.warns(UserWarning, match="second page"):
        made = sheet(
            tmp_path / "a.html", run=run, remarks=typed + "\nmore" * 40, options={typed: INTERIM}
        )
    text = made.path.read_text(encoding="utf-8")
    assert typed in made.doubts and made.options.attrs["doubts"] == made.doubts
    assert typed not in text + made._repr_html_()
    assert text.count("&lt;b&gt;Þorskur&lt;/b&gt; &amp; $x$") == 7


def test_it_replaces_an_unedited_sheet_of_the_second_release_and_names_its_own(tmp_path):
    old = b'<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n</head></html>\n'
    seal = f"<!-- fishlib advice sheet {hashlib.sha256(old).hexdigest()} -->\n".encode()
    (path := tmp_path / "a.html").write_bytes(old + seal)
    sheet(path)
    assert f"Made with fishlib {fl.__version__}." in path.read_text(encoding="utf-8")


def test_a_report_does_not_replace_a_sheet(tmp_path):
    sheet(tmp_path / "a.html")
    (notebook := tmp_path / "a.ipynb").write_text('{"cells": []}')
    with pytest.raises(fl.InputError, match="not a report of ours"):
        fl.Assignment(2, {}).report(notebook)


def test_it_replaces_neither_another_file_nor_an_edited_sheet(tmp_path):
    edited, other, folder = (tmp_path / f"{name}.html" for name in "abc")
    sheet(edited)
    edited.write_bytes(edited.read_bytes().replace(b"No fishing", b"Closure"))
    other.write_text('<meta name="generator" content="fishlib">A report', encoding="utf-8")
    folder.mkdir()
    before = edited.read_bytes(), other.read_bytes()
    for path in (edited, other, folder):
        with pytest.raises(fl.InputError, match="is there already"):
            sheet(path)
    assert (edited.read_bytes(), other.read_bytes()) == before


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"path": "advice.pdf"}, "advice.html"),
        ({"points": POINTS | {"fmsy": float("nan")}}, "needs fmsy"),
        ({"points": POINTS | {"Blim": 3}}, "name of a point"),
        ({"options": {"The advice": INTERIM}}, "another name"),
        ({"run": fl.vpa(RUN.stock.between(1990, 2010), 0.3)}, "carry_forward"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(tmp_path, monkeypatch, change, words):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(fl.InputError, match=words):
        sheet(**{"path": "a.html"} | change)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("times", "words"), [(0.9, "over"), (1.1, "not over")])
def test_last_years_f_is_set_against_fmsy(tmp_path, times, words):
    f = RUN.fbar[2017]
    made = sheet(tmp_path / "a.html", POINTS | {"fmsy": times * f})
    assert f"Mean F in 2017 was {ices_round(f)}, which is {words} Fmsy." in made._repr_html_()
    assert "which is not under MSY Btrigger, so F is Fmsy" in made._repr_html_()


def test_the_risk_is_that_of_falling_under_blim(tmp_path):
    # With no fishing and no recruits, next year's stock has just the error of today's.
    start = START.replace(recruitment=0)
    unfished = fl.forecast(start, [fl.Effort(0)] * 2).ssb[2019]
    points = {"blim": 0.8 * unfished, "btrigger": 1.2 * unfished, "fmsy": 0.3}
    made = fl.advice_sheet(tmp_path / "a.html", RUN, start, points, start_cv=0.3)
    sd, risk = np.sqrt(np.log(1 + 0.3**2)), made.options.risk["No fishing"]
    assert risk == pytest.approx(norm.cdf(np.log(0.8), -(sd**2) / 2, sd), abs=0.03)
    assert f"{risk:.1%}" in made._repr_html_()


def test_each_row_and_column_holds_what_its_label_says(tmp_path):
    made = sheet(tmp_path / "a.html", POINTS | {"fp05": 0.5, "flim": 0.7})
    f_2018 = after(0).fbar[2018]
    others = ["Catch as in 2018", "SSB = Blim", "SSB = MSY Btrigger"]
    assert made.options.ssb_next[others[1:]].tolist() == pytest.approx([100_000, 150_000])
    assert made.options.fbar.drop(others).to_dict() == pytest.approx(
        {"The advice": 0.3, "No fishing": 0, "F as in 2018": f_2018, "Fp05": 0.5, "Flim": 0.7}
    )
    assert made.options.yields["Catch as in 2018"] == pytest.approx(100_000)
    catch, ssb = after(0.5).yields[2019], after(0.5).ssb
    assert made._contents.options.loc["Fp05"].drop("Risk").to_dict() == {
        "Catch 2019 (t)": f"{catch:,.0f}",
        "Mean F": "0.50",
        "Spawners 2020 (t)": f"{ssb[2020]:,.0f}",
        "Change in spawners": ices_round(100 * (ssb[2020] / ssb[2019] - 1)) + "%",
        "Change in catch": f"+{ices_round(100 * (catch / 100_000 - 1))}%",
    }
    ours = made._contents.points.loc["This sheet"]
    assert ours[["Blim", "MSY Btrigger", "Fmsy"]].tolist() == ["100,000 t", "150,000 t", "0.300"]


# The inputs are the examples in the help of icesRound, in ICES's R package icesAdvice, which has
# them from ICES's guidelines. The answers are worked by hand from the rule on that page.
@pytest.mark.parametrize(
    ("values", "written"),
    [
        ([0.123456, 0.2468, 1.0, 33.33], "0.123 0.25 1.00 33"),
        ([0.35776, 0.34665, 0.202, 0.12665, 0.001567], "0.36 0.35 0.20 0.127 0.00157"),
        ([0.002567, 0.013415, 0.02315, 1.168, 2.15678], "0.0026 0.0134 0.023 1.17 2.2"),
        ([9.546, 10.546, 23.445, -1.482, -9.09], "9.5 10.5 23 -1.48 -9.1"),
        ([0.51, 130.11, 584], "0.51 130 580"),
        ([0, 0.2, 0.1996, 0.996, -100], "0 0.20 0.200 1.00 -100"),  # and some edges of our own
    ],
)
def test_figures_are_rounded_as_in_ices(values, written):
    assert [ices_round(value) for value in values] == written.split()


def test_a_stock_under_blim_is_said_to_be_and_rows_out_of_reach_are_blank(tmp_path):
    now, unfished = after(0).ssb[[2019, 2020]]
    points = {"blim": 1.01 * now, "bpa": 1.01 * unfished, "btrigger": 1.02 * unfished, "fmsy": 0.01}
    made = sheet(tmp_path / "a.html", points)
    text = made._repr_html_()
    assert f"in 2019, forecast at {now:,.0f} t, which is under Blim" in text
    assert "Bpa and MSY Btrigger cannot be reached, even with no catch" in text
    assert set(made._contents.options.loc["SSB = Bpa"]) == {"–"}
    assert "SSB = Bpa" not in made.options.index and made.options.notna().all(axis=None)


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        ({"blim": 100, "btrigger": 150}, "blim"),
        ({"blim": 1e8, "btrigger": 1.5e8}, "blim"),
        ({"btrigger": 150}, "blim"),
        ({"btrigger": 1.5e8}, "blim"),
        ({"fmsy": 3, "blim": 60_000}, "record catch"),
    ],
)
def test_points_in_other_units_and_an_unheard_of_catch_are_doubted(tmp_path, change, kind):
    with pytest.warns(UserWarning):
        made = sheet(tmp_path / "a.html", POINTS | change)
    assert [doubt.kind for doubt in made.doubts] == [kind]
    assert made.doubts[0] in made._contents.notes


def test_a_users_row_may_have_the_name_of_one_that_later_releases_added(tmp_path):
    made = sheet(tmp_path / "a.html", options={"SSB = Blim": fl.Effort(0.123)})
    assert made.options.fbar["SSB = Blim"] == 0.123


@pytest.mark.filterwarnings("ignore::UserWarning")  # the assessment's doubts are beside the point
class TestFishedBeforeSpawning:
    """The years are those of ICES's tables: asd.ices.dk/viewAdvice/2986, 2998 and 3191."""

    @pytest.fixture(scope="class")
    def herring(self):
        run = fl.xsa(fl.load("north_sea_herring"))
        return run, fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick"))

    def advise(self, folder, run, start, blim, btrigger, interim):
        points = {"blim": blim, "btrigger": btrigger, "fmsy": 0.26}
        made = fl.advice_sheet(folder / "a.html", run, start, points, interim=interim)
        targets = [interim] * (interim is not None) + [fl.Effort(made.fbar)] * 2
        return made, fl.forecast(start, targets).ssb

    def test_an_autumn_spawner_is_held_against_blim_in_the_advice_year(self, herring, tmp_path):
        made, ssb = self.advise(tmp_path, *herring, 4.5e6, 6e6, fl.Effort(0.6))
        assert made.catch == 0 and ssb[2016] < 4.5e6 < ssb[2017]
        assert "Even with no catch, the stock in 2016 will be under Blim" in made._repr_html_()
        made, ssb = self.advise(tmp_path, *herring, 4.2e6, 6e6, fl.Effort(0.6))
        assert ssb[2016] == pytest.approx(4.2e6)
        assert made.options.risk["The advice"] == pytest.approx(0.5, abs=0.06)

    @pytest.mark.parametrize("interim", [fl.Effort(0.6), None])
    def test_its_rule_uses_the_year_before_and_its_changes_can_be_checked(
        self, herring, tmp_path, interim
    ):
        made, ssb = self.advise(tmp_path, *herring, 2e6, 4e6, interim)
        before, now, then = ssb.combine_first(herring[0].ssb).loc[made.year - 1 :]
        assert made.fbar == pytest.approx(0.26 * before / 4e6)
        assert all(f"{tonnes:,.0f}" in made._repr_html_() for tonnes in (before, now, then))
        row = made.options.loc["The advice"]
        assert row.ssb_change == pytest.approx(100 * (then / now - 1))
        assert row.ssb_change_from_last_year == pytest.approx(100 * (now / before - 1))
        assert made.options.ssb["SSB = Blim"] == pytest.approx(2e6)

    def test_a_spring_spawner_is_held_against_blim_a_year_later(self, herring, tmp_path):
        run, start = herring
        start = start.replace(f_before_spawning=0.1, m_before_spawning=0.25)
        made, ssb = self.advise(tmp_path, run, start, 3e6, 8e6, fl.Effort(0.6))
        assert made.fbar == pytest.approx(0.26 * ssb[2015] / 8e6)
        assert made.options.ssb_next["SSB = Blim"] == pytest.approx(3e6)
        change = made.options.ssb_change["The advice"]
        assert change == pytest.approx(100 * (ssb[2017] / ssb[2016] - 1))
