import inspect

import numpy as np
import pytest

import fishlib as fl
from tests.peers import assert_agrees, labelled, reference, runs
from tests.truth import fished, surveyed

F = np.outer(0.5 + 0.3 * np.sin(np.arange(20) / 3), [0.1, 0.5, 1, 1, 1, 1, 1])


def as_run(stock, settings):
    """The stock with the surveys that FLXSA had, and XSA with its settings."""
    whole = {f"survey_{survey.name}": survey.index for survey in stock.surveys}
    surveys = [
        fl.Survey(whole[name].loc[:, s["ages"][0] : s["ages"][1]], (s["start"], s["end"]), name)
        for name, s in settings["surveys"].items()
    ]
    own = {key: settings[key] for key in inspect.signature(fl.xsa).parameters if key != "stock"}
    return stock.replace(surveys=surveys), lambda stock: fl.xsa(stock, **own)


@pytest.mark.parametrize(
    ("stock", "settings", "theirs"),
    list(runs("xsa_icelandic_cod", "xsa_north_sea_cod", "xsa_north_sea_herring")),
)
@pytest.mark.filterwarnings("ignore:Another method")
def test_flxsa(stock, settings, theirs):
    stock, method = as_run(stock, settings)
    run = method(stock)
    for name in ("n", "f", "ssb", "fbar"):
        assert_agrees(getattr(run, name), theirs[name], 1e-6)
    plain = slice((settings["power_model_up_to_age"] or -1) + 1, None)
    for name, survey in theirs["surveys"].items():
        ours = run.residuals[name].loc[:, plain]
        np.testing.assert_allclose(
            ours, labelled(survey["log_residuals"]).reindex_like(ours), atol=1e-6
        )
        np.testing.assert_allclose(
            run.catchability[name].loc[plain], labelled(survey["q"]).loc[plain], 1e-6
        )
    early = theirs["with_default_stopping"]
    assert run.plain_iterations(early["iterations"]).ssb.iloc[-1] == pytest.approx(
        early["last_year_ssb"], 1e-6
    )


@pytest.mark.parametrize(("stock", "settings", "theirs"), list(runs("xsa_retro_north_sea_cod")))
@pytest.mark.filterwarnings("ignore:Another method")
def test_mohns_rho(stock, settings, theirs):
    result = fl.retrospective(
        *as_run(stock, settings), reference("xsa_retro_north_sea_cod")["settings"]["peels"]
    )
    assert result.mohn_rho.to_dict() == pytest.approx(theirs["mohn_rho"], abs=1e-7)
    assert_agrees(result.ssb[2012], theirs["by_end_year"]["2012"]["ssb"], 1e-6)


@pytest.mark.parametrize(
    "method", [fl.adapt, fl.catch_at_age, lambda s: fl.xsa(s, equation="exact", shrink_f_se=1e4)]
)
def test_exact_surveys_with_gaps_and_zeros_give_the_truth(method):
    stock, n = fished(F, 0.2, plus_group=True)
    spring, autumn = surveyed(stock, n, F, (0.2, 0.3)), surveyed(stock, n, F, (0.8, 0.8))
    spring.iloc[4], spring.iloc[9, 2] = np.nan, 0
    autumn.loc[2025] = 1
    surveys = [fl.Survey(spring, (0.2, 0.3)), fl.Survey(autumn.loc[2008:, 2:4], (0.8, 0.8))]
    run = method(stock.replace(surveys=surveys))
    np.testing.assert_allclose(run.n, n, rtol=1e-5)
    np.testing.assert_allclose(run.catchability["survey (2)"], 0.01, rtol=1e-5)
    assert "zeros" in run.notes[0]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("method", [fl.xsa, fl.adapt, fl.catch_at_age])
@pytest.mark.parametrize("name", fl.stocks().index)
def test_every_stock_tunes_near_the_published_or_says_why_not_and_feeds_a_forecast(name, method):
    if name == "japan_sea_pollock" and method is fl.xsa:
        with pytest.raises(fl.InputError, match="ssb_index has no ages"):
            method(fl.load(name))
        return
    stock = fl.load(name)
    run = method(stock)
    assert np.isfinite(run.summary()).all(axis=None)
    if "summary" in stock.published:
        ratios = (run.summary() / stock.published["summary"]).loc[stock.years[-1], ["ssb", "fbar"]]
        assert run.doubts or ratios.dropna().between(0.5, 2).all()
    assert 0.005 < run.fbar.iloc[-1] < 3
    assert fl.forecast(fl.carry_forward(run, 1000), [fl.Effort(0.2)]).yields.iloc[0] > 0


@pytest.mark.parametrize(
    "method", [fl.adapt, lambda s: fl.xsa(s, equation="exact", shrink_f_se=30)]
)
def test_a_cohort_that_was_seen_but_not_caught_keeps_its_size(method):
    f = F.copy()
    f[-1, 0] = 0
    stock, n = fished(f, 0.2)
    run = method(stock.replace(surveys=[fl.Survey(surveyed(stock, n, f, (0, 0)))]))
    assert (run.recruits.iloc[-1], run.f.iloc[-1, 0]) == (pytest.approx(n[-1, 0], rel=1e-3), 0)


@pytest.mark.filterwarnings("ignore:Another method")
def test_a_stock_that_the_surveys_cannot_scale_says_so():
    with pytest.warns(UserWarning, match="may be much too large"):
        assert "far under M" in fl.xsa(fl.load("pacific_chub_mackerel")).notes[0]


@pytest.mark.filterwarnings("ignore:The plateau")  # noise raises it in some of the 40
def test_the_bootstrap_is_about_as_wide_as_the_real_scatter():
    stock, n = fished(F, 0.2)

    def noisy(seed):
        return stock.replace(surveys=[fl.Survey(surveyed(stock, n, F, (0, 0), 0.25, seed))])

    scatter = np.std([np.log(fl.xsa(noisy(seed)).recruits.iloc[-1]) for seed in range(40)])
    width = np.log(fl.bootstrap(noisy(0), fl.xsa, replicates=40, seed=1).recruits.iloc[-1]).std()
    assert width == pytest.approx(scatter, rel=0.4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda s: fl.xsa(s, q_plateau_age=30), "true ages 1-10"),
        (lambda s: fl.xsa(s.replace(surveys=[])), "needs a survey by age"),
        (lambda s: fl.retrospective(s, fl.xsa, 40), "fewer peels"),
        (lambda s: fl.retrospective(s.between(2008, 2012), fl.xsa, 1), "Up to 2012: "),
        (
            lambda s: fl.bootstrap(s, lambda x: fl.vpa(x, 1), replicates=2, seed=1),
            "tuned to surveys",
        ),
        (lambda s: fl.vpa_replicates(s, catch_cv=0.1, replicates=10**8, seed=1, f_last=1), "fewer"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(fl.InputError, match=message):
        call(fl.load("north_sea_cod"))
