"""XSA and ADAPT seldom err in silence, and following a doubt's advice brings the truth nearer."""

import re
from pathlib import Path

import numpy as np
import pytest

import fishlib as fl
from fishlib._checks.notes import of_kind
from fishlib.assess import cross_check
from fishlib.course.secret.dealing import dealt
from fishlib.course.secret.truth import hidden
from tests.truth import fished, surveyed
from tools.bench_doubts import RIGHT, WRONG, outcomes
from tools.varied_stocks import varied_stock

FAULTS = Path(__file__).parent / "faults"
VPAS = [fl.xsa, fl.adapt]

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def out_by(run, truth):
    return np.exp(abs(np.log(run.ssb.iloc[-1] / truth)))


def middle(stock):
    """The last spawning stock in the middle of three methods."""
    return np.median([method(stock).ssb.iloc[-1] for method in [*VPAS, fl.catch_at_age]])


@pytest.mark.parametrize(
    ("method", "name", "truth"),
    [
        (fl.xsa, "xsa_too_high", 45_310),
        (fl.xsa, "narrow_bootstrap", 185_000),
        (fl.adapt, "narrow_bootstrap", 185_000),
    ],
)
def test_a_far_miss_with_calm_residuals_is_doubted(method, name, truth):
    run = method(fl.read_stock(FAULTS / name))
    assert out_by(run, truth) > 1.8
    assert of_kind("cross-check", run.doubts)


def test_the_herring_that_xsa_puts_far_above_the_published_is_doubted():
    herring = fl.load("north_sea_herring")
    run = fl.xsa(herring)
    assert out_by(run, 2.22e6) > 1.5
    assert of_kind("cross-check", run.doubts)
    assert middle(herring) == pytest.approx(2.22e6, rel=0.15)


def test_a_stock_without_weights_is_checked_by_its_numbers():
    stock = fl.read_stock(FAULTS / "xsa_too_high").replace(stock_weight=None, maturity=None)
    [doubt] = of_kind("cross-check", fl.xsa(stock).doubts)
    assert "thousand fish aged 5-9" in doubt


@pytest.mark.parametrize("name", ["icelandic_haddock", "north_sea_saithe"])
def test_the_chapters_sound_runs_are_quiet(name):
    assert fl.xsa(fl.load(name)).doubts == ()


def test_only_the_first_run_of_a_loop_fits_the_second_model(monkeypatch):
    fitted = []
    monkeypatch.setattr(
        cross_check, "catch_at_age", lambda stock: fitted.append(1) or fl.catch_at_age(stock)
    )
    haddock = fl.load("icelandic_haddock")
    fl.retrospective(haddock, lambda stock: fl.xsa(stock), peels=2)
    fl.bootstrap(haddock, lambda stock: fl.xsa(stock), replicates=2, seed=1)
    assert len(fitted) == 2
    run = fl.xsa(haddock)
    assert len(fitted) == 3
    rule = fl.rules.ConstantF(0.3)
    fl.closed_loop(run, 50_000, rule, method=lambda s: fl.xsa(s), years=2, replicates=2, seed=1)
    assert len(fitted) == 3


def test_a_last_year_with_no_catch():
    stock = fl.read_stock(FAULTS / "closed_last_year")
    with pytest.raises(fl.InputError, match=r"no catch in 2020.*between\(2009, 2019\)"):
        fl.adapt(stock)
    run = fl.xsa(stock)
    assert run.ssb[2020] == pytest.approx(1306, rel=0.02)
    assert run.doubts == ()
    assert fl.adapt(stock.between(2009, 2019)).ssb[2019] == pytest.approx(run.ssb[2019], rel=0.02)
    assert of_kind("closed year", fl.xsa(stock.with_plus_group(5)).doubts)


def test_a_last_year_in_which_only_the_young_were_caught():
    f = np.outer(np.full(15, 0.5), [0.3, 1, 1, 1, 1, 1, 1])
    f[-1, 3:] = 0
    stock, n = fished(f, 0.2)
    run = fl.adapt(stock.replace(surveys=[fl.Survey(surveyed(stock, n, f, (0, 0)))]))
    np.testing.assert_allclose(run.n.iloc[-1], n[-1], rtol=0.35)


@pytest.mark.parametrize("drifting", ["spring", "autumn"])
def test_surveys_that_part_are_doubted_and_the_sound_one_alone_is_nearer(drifting):
    random = np.random.default_rng(1)
    for _ in range(2):
        whole = dealt(f"{drifting} survey drifts", random, "Simulated")
        stock, truth = hidden(whole), whole.published["truth"].ssb[2024]
        run = fl.adapt(stock)
        sound = stock.replace(surveys=[x for x in stock.surveys if x.name != drifting])
        assert of_kind("disagreement", run.doubts)
        assert out_by(fl.adapt(sound), truth) < out_by(run, truth)


def with_gain(simulated, gain):
    """The stock with its first survey alone, whose catchability is `gain(year)` times the true."""
    survey = simulated.stock.surveys[0]
    index = survey.index.mul(gain(survey.index.index.to_numpy()), axis=0)
    return simulated.stock.replace(surveys=[survey.replace(index=index)])


@pytest.mark.trial
@pytest.mark.parametrize(
    ("kind", "gain"),
    [
        ("step", lambda year: np.where(year > 2016, 3.0, 1)),
        ("drift", lambda year: np.exp(-0.12 * (year - 2024))),
    ],
)
def test_the_code_that_a_step_or_a_drift_advises_lessens_the_error(kind, gain):
    before, after = [], []
    for simulated in map(varied_stock, range(1000, 1060)):
        stock = with_gain(simulated, gain)
        try:
            run = fl.xsa(stock)
            for doubt in of_kind(kind, run.doubts):
                [survey] = stock.surveys
                spans = re.findall(r"loc\[(\d*):(\d*)\]", doubt)
                parts = [survey.index.loc[int(a or 0) : int(b or 9999)] for a, b in spans]
                mended = fl.xsa(stock.replace(surveys=[survey.replace(index=x) for x in parts]))
                before.append(out_by(run, simulated.last_ssb))
                after.append(out_by(mended, simulated.last_ssb))
        except fl.InputError:
            continue
    assert len(before) >= 3
    assert np.median(np.log(after)) < 0.8 * np.median(np.log(before))


@pytest.mark.trial
@pytest.mark.parametrize("method", VPAS)
def test_few_runs_are_wrong_and_quiet_and_few_good_ones_are_doubted(method):
    runs = outcomes(method, map(varied_stock, range(80)))
    assert ((runs.out > WRONG) & ~runs.doubted).mean() <= 0.05
    assert runs.doubted[runs.out <= RIGHT].mean() <= 0.25


@pytest.mark.trial
def test_the_middle_answer_is_nearer_than_a_run_that_advises_it():
    before, after = [], []
    for simulated in map(varied_stock, range(60)):
        try:
            run = fl.xsa(simulated.stock)
            if run.doubts:
                after.append(abs(np.log(middle(simulated.stock) / simulated.last_ssb)))
                before.append(np.log(out_by(run, simulated.last_ssb)))
        except fl.InputError:
            continue
    assert len(before) >= 10
    assert np.median(after) < 0.7 * np.median(before)
