"""Each answer of chapter 17's practice, found by another route. A test has its kind's name."""

from types import SimpleNamespace

import numpy as np
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import lognorm

import fishlib as fl
from fishlib.equations import share_caught
from tests.practice.reading import chosen, drawn, numbers_in


def test_blim_from_plot(draws=8):
    for question in drawn(17, "blim_from_plot")[:draws]:
        ssb, recruits = question.figure().axes[0].lines[0].get_xydata().T
        breaks = {option: 1000 * numbers_in(option)[0] for option in question.options}
        scatter = {x: np.log(recruits / np.minimum(ssb, at)).std() for x, at in breaks.items()}
        assert chosen(question) == min(scatter, key=scatter.get)


def test_bpa_from_blim():
    for question in drawn(17, "bpa_from_blim"):
        blim, sigma = numbers_in(question.asks)
        assert lognorm.sf(question.right, sigma, scale=blim) == approx(0.05, rel=1e-3)


def test_points_from_table():
    for question in drawn(17, "points_from_table"):
        target, catch, exact, ruled = np.reshape(numbers_in(question.asks), (6, 4)).T
        points = {
            "$F_{lim}$?": np.interp(50, exact, target),
            "$F_{p05}$?": np.interp(5, ruled, target),
            "$F_{MSY}$?": target[np.argmax(catch * (ruled <= 5))],
        }
        (asked,) = (f for point, f in points.items() if point in question.asks)
        assert float(chosen(question)) == approx(asked)


def test_advised_f():
    for question in drawn(17, "advised_f"):
        peak, fp05, _, trigger, ssb = numbers_in(question.asks)
        seen = SimpleNamespace(ssb=ssb, catch_at=lambda f: f)  # so the quota shows the F
        assert question.right == approx(fl.rules.SlidingF(min(peak, fp05), trigger)(seen).tonnes)


def test_catch_after_interim():
    steps = 2000
    for question in drawn(17, "catch_after_interim"):
        n, _, old, new, _, kg, m = numbers_in(question.asks)
        n *= (1 - (old + m) / steps) ** steps
        alive = n * (1 - (new + m) / steps) ** np.arange(steps)
        assert question.right == approx(kg * new * alive.mean(), rel=1e-3)


def test_f_that_results():
    for question in drawn(17, "f_that_results"):
        target, percent = numbers_in(question.asks)
        factor = 1 + percent / 100 * (1 if "% more" in question.asks else -1)
        stock = 1 / factor if "assessment" in question.asks else 1
        interim = 0.2 * factor if "intermediate" in question.asks else 0.2
        share = share_caught(target, 0.2) * (1 - 0.2) / (stock - interim)
        f = brentq(lambda f, share: share_caught(f, 0.2) - share, 0.01, 5, args=(share,))
        way = "Equal" if f == approx(target) else "Higher" if f > target else "Lower"
        assert chosen(question).startswith(way)
