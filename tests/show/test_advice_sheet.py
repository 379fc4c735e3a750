"""The advice sheet: its rule, its words, and its care for other files."""

import hashlib

import pytest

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
    with pytest.warns(UserWarning, match="second page.*carries over to this advice"):
        made = sheet(
            tmp_path / "a.html", run=run, remarks=typed + "\nmore" * 40, options={typed: INTERIM}
        )
    text = made.path.read_text(encoding="utf-8")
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
