"""Each answer of chapter 18's practice, found by another route. A test has its kind's name."""

import re

import numpy as np
import pytest
from pytest import approx

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in


def test_peeping():
    for question in drawn(18, "peeping"):
        at_sea = [x for x in question.options if re.search("operating|at sea|hidden|nothing", x)]
        on_land = [x for x in question.options if x not in at_sea]
        assert [chosen(question)] == (at_sea if "**not**" in question.asks else on_land)


def test_simulated_index():
    for question in drawn(18, "simulated_index"):
        n, f, m, t, q, noise = numbers_in(question.asks)
        alive = n * (1 - (f + m) / 100_000) ** (100_000 * t)
        assert np.log(question.right / (q * alive)) == approx(noise, abs=1e-4)


def test_lingering_error():
    rng = np.random.default_rng(1)
    for question in drawn(18, "lingering_error"):
        truth, estimate, r, years = numbers_in(question.asks)
        error = np.log(estimate) - np.log(truth)
        for _ in range(int(years)):
            error = r * error + rng.normal(0, 0.1, 5000)
        assert question.right == approx(error.mean(), abs=0.01)


def test_honest_risk():
    signs = {
        "too low": "only guessed|afresh|a year older|dropped",
        "too high": "as noisy|as widely",
        "not biased": "100 futures",
    }
    for question in drawn(18, "honest_risk"):
        (verdict,) = (verdict for verdict, sign in signs.items() if re.search(sign, question.asks))
        assert chosen(question).endswith(verdict)


def test_truth_under_drift():
    for question in drawn(18, "truth_under_drift"):
        years, believed, drift = numbers_in(question.asks)
        q = 1
        for _ in range(int(years)):
            q += q * drift / 100
        assert q * question.right == approx(believed)


@pytest.mark.trial
@pytest.mark.filterwarnings("ignore::UserWarning")  # these assessments are misled on purpose
def test_retrospective_alarm():
    """Each trouble is put into a closed loop of the haddock, with no noise."""
    run = fl.xsa(fl.load("icelandic_haddock"))
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    calm = fl.HockeyStick(curve.alpha, curve.k, sigma=0)
    troubles = {
        "of 0.3": (0.4, {"assumed_m": 0.3}),
        "of 0.1": (0.4, {"assumed_m": 0.1}),
        "gear": (0.4, {"survey_drift": 0.04}),
        "hide": (0.4, {"unreported": 0.3}),
        "obeyed": (0.3, {}),
    }
    found = {}
    for sign, (f, trouble) in troubles.items():
        rule = fl.rules.SlidingF(f, trigger=45_000)
        loop = fl.closed_loop(
            run, calm, rule, years=7, replicates=1, seed=1, survey_cv=0, **trouble
        )
        rho = fl.retrospective(loop.data(0).between(1979, 2020), fl.xsa).mohn_rho["ssb"]
        error = np.log(loop.estimated_ssb / loop.ssb).loc[2021, 0]
        level = "sound" if abs(error) < 0.1 else "too high" if error > 0 else "too low"
        found[sign] = "warning" if abs(rho) > 0.1 else level
    for question in drawn(18, "retrospective_alarm"):
        (verdict,) = (verdict for sign, verdict in found.items() if sign in question.asks)
        assert chosen(question).endswith(verdict)
