import base64
import subprocess
import sys

import ipywidgets as widgets
import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib.show import widget
from fishlib.show.sliders import Explorer
from fishlib.show.upload import keep

YEARS = pd.Index([2000, 2001, 2002], name="year")


def test_importing_fishlib_loads_nothing_heavy():
    code = "import sys, fishlib; print({'matplotlib', 'ipywidgets', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_lines_have_units_whole_years_and_labels_apart():
    curves = {name: pd.Series([1000.0, 2000, 3000], YEARS) for name in ("$a^{$", "b")}
    fig = fl.plot.lines(curves, "ssb", "Costs $5 or $^{6")
    assert fig.png().startswith(b"\x89PNG")
    [ax] = fig.axes
    assert ax.get_ylabel() == "Spawning stock (thousand t)" and ax.get_ylim()[0] == 0
    assert ax.yaxis.get_major_formatter()(3000, 0) == "3"
    assert not (ax.get_xticks() % 1).any()
    assert abs(np.subtract(*(text.get_position()[1] for text in ax.texts))) > 0.08
    assert "Spawning stock (thousand t) against Year" in fig.alt_text()


def test_summary_draws_what_the_stock_allows():
    cod = fl.load("icelandic_cod")
    assert len(fl.plot.summary(fl.vpa(cod, 0.4)).axes) == 4
    assert len(fl.plot.summary(fl.vpa(fl.Stock(cod.catch, 0.2), 0.4)).axes) == 2


def test_a_slider_redraws_and_reports_failure():
    def draw(size=1.0):
        return fl.plot.lines(pd.Series([1, 2, 1 / size], YEARS))

    explorer = Explorer(draw, {"size": (0.0, 2.0, 0.5)})
    first = explorer.image.value
    explorer.controls["size"].value = 2
    assert explorer.image.value != first
    explorer.controls["size"].value = 0
    assert "division by zero" in explorer.note.value
    with pytest.raises(fl.InputError, match='"size"'):
        fl.explore(draw, sise=(0, 1, 1))


def test_controls_are_labelled_in_words():
    def draw(mean_f_in_1979=1, r=1, m=1):
        return fl.plot.lines(pd.Series([1, 2, 3], YEARS))

    def labels(*given):
        explorer = Explorer(draw, {"mean_f_in_1979": (0, 2, 1), "r": (0, 2, 1), "m": [1, 2]}, given)
        return [control.description for control in explorer.controls.values()]

    assert labels() == ["Mean F in 1979", "r", "M"]
    assert labels("One", "Two", "Three") == ["One", "Two", "Three"]
    with pytest.raises(fl.InputError, match=r"one label for each control \(r, m\).*You gave 1"):
        fl.explore(draw, "Growth", r=(0, 2, 1), m=(0, 2, 1))
    with pytest.raises(fl.InputError, match="each range with its name"):
        fl.explore(draw, (0, 2, 1))


def test_tables_round_and_keep_text_as_text():
    shown = fl.table({"<b>": pd.Series([1234.56, 2.0]), "f": pd.Series([0.12345, np.nan])})
    assert repr(shown).split()[2:] == ["<b>", "1,235", "2", "f", "0.123"]
    assert "<b>" not in shown._repr_html_()


def test_an_upload_stays_in_its_folder_and_replaces_nothing(tmp_path):
    assert keep(tmp_path / "in", "..\\../a.csv", b"first").startswith("Saved")
    assert "already there" in keep(tmp_path / "in", "a.csv", b"second")
    assert [path.read_bytes() for path in tmp_path.rglob("*.csv")] == [b"first"]
    assert (tmp_path / "in" / "a.csv").exists()


def test_missing_text_is_left_blank():
    notes = pd.DataFrame({"note": ["late", None, np.nan]})
    assert fl.table(notes).cells.note.tolist() == ["late", "", ""]


@pytest.fixture
def shown(monkeypatch):
    """What would be sent to the notebook."""
    sent = []
    monkeypatch.setattr(widget, "display", lambda data, **_: sent.append(data))
    return sent


def widget_in(data):
    view = data["application/vnd.jupyter.widget-view+json"]
    assert view["version_major"] == 2
    return widgets.widget_serialization["from_json"](f"IPY_MODEL_{view['model_id']}", None)


def test_sliders_are_sent_with_their_first_picture(shown):
    fl.explore(lambda size=1: fl.plot.lines(pd.Series([1, 2, size], YEARS)), size=(0, 2, 1))
    [data] = shown
    assert base64.b64decode(data["image/png"]) == widget_in(data).image.value


def test_the_upload_button_saves_what_the_browser_sends(shown, tmp_path):
    fl.upload(tmp_path)
    button, report = widget_in(shown[0]).children
    about = {"name": "a.csv", "type": "text/csv", "size": 3, "last_modified": 0}
    if widgets.__version__.startswith("7."):
        button.set_state({"metadata": [about], "data": [memoryview(b"1,2")], "_counter": 1})
    else:
        button.set_state({"value": [about | {"content": memoryview(b"1,2")}]})
    assert (tmp_path / "a.csv").read_bytes() == b"1,2"
    assert [label.value for label in report.children] == [f"Saved {tmp_path / 'a.csv'}."]


def test_a_description_gives_values_in_the_units_of_the_axis():
    ssb = pd.Series([12_345.0, 500, np.nan, 98_765], [2000, 2001, 2002, 2003])
    said = fl.plot.lines({"cod": ssb}, "ssb").alt_text()
    assert "cod: from 12.3 at 2000, down to 0.5 at 2001, to 98.8 at 2003." in said
    table = pd.DataFrame([[1, 2], [-9, 4], [5, 6]], YEARS, [3, 4])
    assert "6 circles, the largest in 2001 at age 3" in fl.plot.bubbles(table).alt_text()
    assert "from -9 to 6, with a mean of 1.5" in fl.plot.heatmap(table).alt_text()
    futures = pd.DataFrame(np.outer([1, 2, 3], np.arange(101) * 1000), YEARS)
    assert "In 2002 the wide band runs from 15 to 285" in fl.plot.fan(futures).alt_text()


def test_rounding_noise_does_not_change_a_description():
    level = pd.Series([0.1235, 0.1235, 0.1235], YEARS)
    said = {fl.plot.lines(level + [e, -e, e]).alt_text() for e in (0, 1e-16, -1e-16)}
    assert len(said) == 1 and "level at 0.12" in said.pop()
