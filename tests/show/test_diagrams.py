import re
import runpy

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

import fishlib as fl
from fishlib.errors import InputError
from fishlib.files.catalogue import shipped

FILES = sorted(shipped("notebooks").glob("diagrams/*.py"))
NAMES = [name for path in FILES for name in runpy.run_path(str(path))["__all__"]]


@pytest.fixture(scope="module")
def settings():
    """For the diagrams that draw a chapter's own numbers."""
    cod, plaice = fl.load("icelandic_cod"), fl.load("north_sea_plaice")
    vpa = fl.vpa(cod.between(1974, 1979), f_last=0.6, oldest_from=(10, 13))
    pope = fl.cohort_analysis(plaice, survivors_last=plaice.catch.mean(), survivors_oldest=2000)
    return {
        "cohort_diagonal": dict(catch=cod.catch.loc[1977:1982, 3:8], born=1974),
        "vpa_step": dict(step=10, catch=cod.catch.loc[1976:1979, 10:], n=vpa.n, f=vpa.f, m=0.2),
        "cohort_analysis_step": dict(step=7, catch=plaice.catch.loc[1993:, 7:], n=pope.n, m=0.15),
    }


def test_no_two_diagrams_share_a_name():
    assert len(set(NAMES)) == len(NAMES)


@pytest.mark.parametrize("name", NAMES)
def test_a_diagram_is_described_and_its_text_is_inside_it(name, settings):
    fig = fl.plot.diagram(name, **settings.get(name, {}))
    assert fig.get_suptitle() and any(ax.get_label() for ax in fig.axes)
    renderer = FigureCanvasAgg(fig).get_renderer()
    fig.draw_without_rendering()
    page = fig.bbox.padded(1)
    for text in fig.texts + [text for ax in fig.axes for text in ax.texts]:
        corners = text.get_window_extent(renderer).get_points()
        assert all(page.contains(*corner) for corner in corners), text.get_text()


@pytest.mark.parametrize("name", ["vpa_step", "cohort_analysis_step"])
@pytest.mark.parametrize("step", [1, 6, 10, 17, 20])
def test_the_sum_in_words_comes_out_on_a_calculator(name, step, settings):
    words = fl.plot.diagram(name, **settings[name] | {"step": step}).alt_text().replace(",", "")
    written, result = re.search(r"N = (.*) or about (\d+)", words).groups()
    worked = eval(written.replace("×", "*"), {"exp": np.exp})
    assert worked == pytest.approx(int(result), rel=1e-3, abs=0.7)


def test_a_step_beyond_the_table_is_refused(settings):
    with pytest.raises(InputError, match="step"):
        fl.plot.diagram("vpa_step", **settings["vpa_step"] | {"step": 21})
