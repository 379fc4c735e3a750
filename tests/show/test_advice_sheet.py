"""The advice sheet: its rule, its words, and its care for other files."""

import hashlib

import numpy as np
import pytest
from scipy.stats import norm

import fishlib as fl

RUN = fl.vpa(fl.load("north_sea_saithe"), 0.35)
START = fl.carry_forward(RUN, recruitment=120_000)
POINTS = {"blim": 100_000, "btrigger": 150_000, "fmsy": 0.3}
INTERIM = fl.Quota(100_000)


def sheet(path, points=POINTS, run=RUN, **settings):
    return fl.advice_sheet(path, run, START, points, interim=INTERIM, **settings)


def after(f):
    return fl.forecast(START, [INTERIM, fl.Effort(f), fl.Effort(f)])


def test_the_rule_lowers_f_under_the_trigger(tmp_path):
    ssb = after(0).ssb[2019]
    made = sheet(tmp_path / "a.html", POINTS | {"btrigger": 2 * ssb})
    assert (made.year, made.fbar) == (2019, pytest.approx(0.15))
    text = made.path.read_text(encoding="utf-8")
    assert f"no more than {after(0.15).yields[2019]:,.0f} tonnes" in text
    assert "107,297 t" in text  # the published Blim


def test_the_advice_never_takes_the_stock_under_blim(tmp_path):
    path, blim = tmp_path / "a.html", after(0.1).ssb[2020]
    assert sheet(path, {"blim": blim, "btrigger": blim, "fmsy": 0.6}).fbar == pytest.approx(0.1)
    assert sheet(path, {"blim": 5e6, "btrigger": 7e6, "fmsy": 0.3}).catch == 0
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
    assert f"Mean F in 2017 was {f:.3f}, which is {words} Fmsy." in made._repr_html_()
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
    assert made.options.fbar.drop("Catch as in 2018").to_dict() == pytest.approx(
        {"The advice": 0.3, "No fishing": 0, "F as in 2018": f_2018, "Fp05": 0.5, "Flim": 0.7}
    )
    assert made.options.yields["Catch as in 2018"] == pytest.approx(100_000)
    catch, ssb = after(0.5).yields[2019], after(0.5).ssb
    assert made._contents.options.loc["Fp05"].drop("Risk").to_dict() == {
        "Catch 2019 (t)": f"{catch:,.0f}",
        "Mean F": "0.500",
        "Spawners 2020 (t)": f"{ssb[2020]:,.0f}",
        "Change in spawners": f"{ssb[2020] / ssb[2019] - 1:+.0%}",
        "Change in catch": f"{catch / 100_000 - 1:+.0%}",
    }
    ours = made._contents.points.loc["This sheet"]
    assert ours[["Blim", "MSY Btrigger", "Fmsy"]].tolist() == ["100,000 t", "150,000 t", "0.300"]
