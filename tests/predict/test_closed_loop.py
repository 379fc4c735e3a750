"""The closed loop, against simulated truths and against `simulate`."""

import re
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context

import numpy as np
import pytest

import fishlib as fl
from fishlib._checks.notes import hushed
from fishlib.predict.closed_loop.sampling import Records, Troubles

HADDOCK = fl.load("icelandic_haddock").between(1995, 2014)  # fewer years are quicker
RUN = fl.xsa(HADDOCK)
CALM, NOISY = (fl.HockeyStick(0.7, 80_000, sigma) for sigma in (0, 0.6))
RULE = fl.rules.SlidingF(0.4, trigger=45_000)
PURE = partial(fl.xsa, equation="exact", shrink_f_se=1e5)
quietly = pytest.mark.filterwarnings("ignore::UserWarning")


def loop(method=fl.xsa, rule=RULE, curve=NOISY, **settings):
    return fl.closed_loop(
        RUN, curve, rule, method, **dict(years=3, replicates=2, seed=1) | settings
    )


def calm(method=PURE, **settings):
    return loop(method, curve=CALM, **dict(replicates=1, survey_cv=0) | settings)


def scaled(n=1, f=1, **notes):
    """A method for the first year alone, whose estimates are the truth times these factors."""
    return lambda stock: fl.Assessment(stock, n * RUN.n.to_numpy(), f * RUN.f.to_numpy(), **notes)


def watching(rule, facts):
    """The same rule, which also writes what it sees into `facts`, by year."""

    def watched(seen):
        names = ("ssb", "cpue", "last_f", "last_catch", "last_quota")
        values = {name: getattr(seen, name) for name in names}
        values |= {"biomass": seen.biomass_from(4), "catch_at": seen.catch_at(0.3)}
        facts[seen.year] = {name: np.mean(value) for name, value in values.items()}
        return rule(seen)

    return watched


def records(run=RUN, futures=1000, survey_cv=None, catch_cv=0):
    """The sampled past of many futures, with no assessment run on it."""
    start, troubles = fl.carry_forward(run, CALM), Troubles(survey_cv, catch_cv, 0, 0)
    return Records(run, start, troubles, 1, futures, np.random.default_rng(1))


def kinds(result):
    return [doubt.kind for doubt in result.doubts]


def test_with_no_noise_the_estimates_are_the_truth_and_the_loop_is_simulate():
    futures = calm(years=4)
    plain = fl.simulate(fl.carry_forward(RUN, CALM), RULE, years=4, replicates=1, seed=1)
    np.testing.assert_allclose(futures.estimated_ssb, futures.ssb, rtol=1e-6)
    for name in ("ssb", "yields", "fbar", "recruits"):
        np.testing.assert_allclose(getattr(futures, name), getattr(plain, name), rtol=1e-6)


def test_with_a_lag_the_data_stop_sooner_and_the_quota_fills_the_gap():
    ends = []

    def method(stock):
        ends.append(stock.years[-1])
        return PURE(stock)

    futures = calm(method, lag=2)
    assert ends == [2013, 2014, 2015]
    # At first the recruits of 2014 are missing, which did not come from the curve.
    np.testing.assert_allclose(futures.estimated_ssb[1:], futures.ssb[1:], rtol=1e-6)


def test_each_year_of_a_long_lag_takes_its_own_quota():
    quotas = {2015: 15_000, 2016: 35_000, 2017: 20_000}
    futures = calm(rule=lambda seen: fl.Quota(quotas[seen.year]), lag=3)
    assert futures.estimated_ssb.loc[2017, 0] == pytest.approx(futures.ssb.loc[2017, 0], rel=1e-6)


def test_with_no_noise_the_rule_sees_what_it_sees_in_simulate():
    in_loop, in_simulate, quota = {}, {}, fl.rules.ConstantCatch(20_000)
    calm(rule=watching(quota, in_loop), overshoot=0.25)
    start, settings = fl.carry_forward(RUN, CALM), dict(years=3, replicates=1, seed=1)
    fl.simulate(start, watching(quota, in_simulate), overshoot=0.25, **settings)
    assert in_loop[2017]["last_quota"] == 20_000
    assert in_loop[2017]["last_catch"] == pytest.approx(25_000)
    for year in (2016, 2017):
        assert in_loop[year] == pytest.approx(in_simulate[year], rel=1e-6)


def test_the_rule_sees_the_estimated_f():
    facts = {}
    calm(scaled(f=0.5), rule=watching(RULE, facts), years=1)
    assert facts[2015]["last_f"] == pytest.approx(0.5 * RUN.fbar[2014])


@pytest.mark.parametrize(
    ("setting", "on_land", "at_sea"), [("true_m", 0.2, 0.5), ("assumed_m", 0.5, 0.2)]
)
def test_managers_use_the_assumed_m_and_the_data_come_from_the_true_one(setting, on_land, at_sea):
    facts, start = {}, fl.carry_forward(RUN, CALM)
    rule = watching(fl.rules.ConstantF(0.3), facts)
    data = calm(scaled(), rule=rule, years=1, **{setting: 0.5}).data(0)
    f = 0.3 * start.selection

    def baranov(n, m):
        return f / (f + m) * (1 - np.exp(-f - m)) * n

    believed = start.n * np.where(start.ages > 2, np.exp(0.2 - on_land), 1)  # M acted in 2014 too
    assert facts[2015]["catch_at"] == pytest.approx(baranov(believed, on_land) @ start.catch_weight)
    np.testing.assert_allclose(data.catch.loc[2015], baranov(start.n, at_sea))
    index = RUN.catchability["spring"] * start.n * np.exp(-0.2 * (f + at_sea))
    assert data.surveys[0].index.loc[2015, 5] == pytest.approx(index[5])


def test_overshoot_and_hidden_catch_compound_and_leave_the_past_alone():
    quota = fl.rules.ConstantCatch(20_000)
    futures = calm(scaled(), rule=quota, years=1, overshoot=0.2, unreported=0.3)
    data = futures.data(0)
    assert futures.yields.loc[2015, 0] == pytest.approx(20_000 * 1.2 * 1.3)
    assert (data.catch * data.catch_weight).loc[2015].sum() == pytest.approx(20_000 * 1.2)
    z = RUN.f + 0.2
    np.testing.assert_allclose(data.catch.loc[:2014], RUN.f / z * (1 - np.exp(-z)) * RUN.n)


def test_a_rule_that_ignores_the_assessment_has_the_futures_of_simulate():
    quota, start = fl.rules.ConstantCatch(30_000), fl.carry_forward(RUN, NOISY)
    luck = dict(years=3, replicates=4, seed=1, implementation_cv=0.2, autocorrelation=0.7)
    futures = loop(rule=quota, unreported=0.3, **luck)
    plain = fl.simulate(start, quota, overshoot=0.3, **luck)
    for name in ("ssb", "yields", "recruits"):
        np.testing.assert_allclose(getattr(futures, name), getattr(plain, name))


def test_the_method_sees_only_simulated_data_and_the_rule_only_its_estimate():
    def doubled(stock):
        assert stock.landings is None and not stock.published
        assert not np.isin(stock.surveys[0].index, HADDOCK.surveys[0].index).any()
        n = RUN.n.reindex(stock.years).to_numpy()
        return fl.Assessment(stock, 2 * n, RUN.f.to_numpy())

    futures = loop(doubled, lambda seen: fl.Quota(0.1 * seen.ssb), 0, years=1)
    np.testing.assert_allclose(futures.estimated_ssb, 2 * futures.ssb)
    np.testing.assert_allclose(futures.yields, 0.2 * futures.ssb)


def test_one_seed_gives_every_rule_the_same_luck():
    curve = fl.ConstantRecruitment(50_000, sigma=0.6)
    light, hard = (loop(rule=fl.rules.ConstantF(f), curve=curve) for f in (0.1, 0.6))
    plain = fl.simulate(fl.carry_forward(RUN, curve), RULE, years=3, replicates=2, seed=1)
    np.testing.assert_allclose(light.recruits, plain.recruits)
    np.testing.assert_allclose(hard.recruits, plain.recruits)
    # The recruits are the same, so their indices differ only by the deaths before the survey.
    seen = [futures.data(1).surveys[0].index.loc[2015:, 2] for futures in (light, hard)]
    selection = fl.carry_forward(RUN, curve).selection[2]
    np.testing.assert_allclose(seen[0] / seen[1], np.exp(0.2 * 0.5 * selection))


@quietly
def test_all_at_once_one_by_one_and_side_by_side_agree():
    settings = dict(years=2, catch_cv=0.1, implementation_cv=0.1, lag=2)
    at_once = loop(partial(fl.xsa, shrink_f_se=0.5), **settings)
    with ThreadPoolExecutor(2) as pool:
        looped = loop(lambda stock: fl.xsa(stock, shrink_f_se=0.5), executor=pool, **settings)
    np.testing.assert_allclose(at_once.estimated_ssb, looped.estimated_ssb, rtol=1e-7)

    vpa = partial(fl.vpa, f_last=RUN.f.iloc[-1])
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        assert loop(vpa, executor=pool).estimated_ssb.equals(loop(vpa).estimated_ssb)


@pytest.mark.parametrize("bad_years", [[2014], [2015, 2016]])
def test_a_failure_is_counted_and_the_last_estimate_is_carried_on(bad_years):
    def fragile(stock):
        return 1 / 0 if stock.years[-1] in bad_years else PURE(stock)

    with pytest.warns(UserWarning, match=f"{len(bad_years)} of 3 .*ZeroDivisionError") as caught:
        futures = calm(fragile, overshoot=0.2)  # so that the catch is not the quota
    assert len(caught) == 1 and kinds(futures) == ["failed assessments"]
    assert futures.failed.index[futures.failed[0]].tolist() == [year + 1 for year in bad_years]
    # In a calm world, a forecast with the right catches is right.
    np.testing.assert_allclose(futures.estimated_ssb, futures.ssb, rtol=1e-6)


def test_a_failure_in_one_future_leaves_the_others_their_estimates():
    calls = count()

    def first_fails(stock):
        return scaled(n=2)(stock) if next(calls) else 1 / 0

    with pytest.warns(UserWarning, match="1 of 2 assessments failed"):
        futures = loop(first_fails, curve=0, years=1)
    assert futures.failed.loc[2015].tolist() == [True, False]
    np.testing.assert_allclose((futures.estimated_ssb / futures.ssb).loc[2015], [1, 2])


@pytest.mark.parametrize(("factor", "wild"), [(0.3, True), (0.4, False), (2.5, False), (3.5, True)])
def test_estimates_far_too_high_or_too_low_are_a_doubt(factor, wild):
    with hushed():
        futures = loop(scaled(n=factor), fl.rules.ConstantF(0.3), 0, years=1, replicates=1)
    assert kinds(futures) == ["wild estimates"] * wild


def test_the_result_and_its_tables_carry_the_notes_of_the_assessment_and_the_curve():
    with hushed():
        run = scaled(notes=["Of the past."], doubts=["Odd."])(HADDOCK)
        other = scaled(doubts=["Odd recruits."])(HADDOCK)
        curve = fl.fit_recruitment(other.ssb, other.recruits, "hockey_stick")
    with pytest.warns(UserWarning, match="Odd"):
        futures = fl.closed_loop(run, curve, RULE, scaled(), years=1, replicates=1, seed=1)
    assert {"Odd.", "Odd recruits."} <= set(futures.doubts) and "Of the past." in futures.notes
    names = ("ssb", "yields", "fbar", "recruits", "capped", "estimated_ssb", "failed")
    for table in (futures.measures(45_000), *(getattr(futures, name) for name in names)):
        assert (table.attrs["notes"], table.attrs["doubts"]) == (futures.notes, futures.doubts)


def test_the_doubts_of_many_runs_warn_once():
    def doubtful(stock):
        run = fl.vpa(stock, RUN.f.iloc[-1])
        return fl.Assessment(stock, run.n.to_numpy(), run.f.to_numpy(), doubts=["Odd."])

    with pytest.warns(UserWarning, match="6 of 6 assessments had doubts") as caught:
        futures = loop(doubtful, curve=CALM)
    assert len(caught) == 1 and kinds(futures) == ["doubtful assessments"]


def test_the_troubles_reach_the_data_as_stated():
    quota = fl.rules.ConstantCatch(20_000)
    honest, drifting, hiding, misled, diseased = (
        calm(fl.xsa, rule=quota, **trouble)
        for trouble in (
            {},
            {"survey_drift": 0.1},
            {"unreported": 0.3},
            {"assumed_m": 0.3},
            {"true_m": 0.3},
        )
    )
    ratio = drifting.data(0).surveys[1].index[4] / honest.data(0).surveys[1].index[4]
    np.testing.assert_allclose(ratio.loc[2014:], [1, 1.1, 1.21, 1.331])
    reported = (hiding.data(0).catch * hiding.data(0).catch_weight).sum(axis=1)
    np.testing.assert_allclose(reported.loc[2015:], 20_000)
    np.testing.assert_allclose(hiding.yields, 26_000)
    assert misled.ssb.equals(honest.ssb) and (misled.data(0).m.to_numpy() == 0.3).all()
    assert (misled.estimated_ssb > honest.estimated_ssb).to_numpy().all()
    np.testing.assert_allclose(diseased.data(0).m, 0.2)
    assert diseased.ssb.iloc[-1, 0] < 0.9 * honest.ssb.iloc[-1, 0]


def test_hidden_catch_stays_hidden_under_an_effort():
    seen_catches = []

    def rule(seen):
        seen_catches.append((np.mean(seen.last_catch), np.mean(seen.last_quota)))
        return fl.Effort(0.3)

    futures = calm(fl.xsa, rule=rule, unreported=0.5, years=2)
    np.testing.assert_allclose(seen_catches[-1], futures.yields.iloc[0, 0] / 1.5)


@quietly
def test_the_surveys_are_as_noisy_as_the_real_ones_or_as_asked():
    exact = calm(fl.xsa, years=1).data(0).surveys[0].index
    for cv, expected in ((None, RUN.residuals["spring"].stack().std()), (0.1, 0.1)):
        futures = loop(years=1, replicates=4, survey_cv=cv)
        noise = [np.log(futures.data(k).surveys[0].index / exact) for k in range(4)]
        assert np.nanstd(noise) == pytest.approx(expected, rel=0.15)


def test_the_noise_of_the_catches_has_a_mean_of_one_and_the_cv_asked_for():
    noise = records(catch_cv=0.8).catch[:, :-1] / records(futures=1).catch[:, :-1]
    assert noise.mean() == pytest.approx(1, abs=0.01)
    assert noise.std() == pytest.approx(0.8, rel=0.02)


def test_the_ages_of_a_survey_share_as_much_noise_as_the_real_ones():
    real = RUN.residuals["spring"].dropna(axis="columns", how="all").corr().to_numpy()
    last_year = records().surveys[0].index[:, -2]
    simulated = np.corrcoef(np.log(last_year), rowvar=False)
    pairs = np.triu_indices(len(real), 1)
    assert real[pairs].mean() > 0.15
    assert simulated[pairs].mean() == pytest.approx(real[pairs].mean(), abs=0.05)


@pytest.mark.parametrize(
    ("past", "to_come", "said"),
    [
        (range(1998, 2014, 3), [2016, 2019], "every 3 years, as it was of late, and next in 2016"),
        (range(1997, 2013, 3), [2015, 2018], "every 3 years"),
        (range(1998, 2011, 3), [2016, 2019], "next in 2016"),  # that of 2013 was missed
        ([*range(2000, 2011), 2012, 2014], [2016, 2018, 2020], "every 2 years"),
        ([*range(2000, 2011), 2013, 2014], list(range(2015, 2021)), None),
        (range(2000, 2013), list(range(2015, 2021)), None),
        (range(2000, 2011), [], "last run in 2010, and is taken as given up"),
        (range(1996, 2009, 3), [], "given up"),
    ],
)
def test_a_survey_keeps_its_rhythm_and_a_note_says_so(past, to_come, said):
    spring, autumn = HADDOCK.surveys
    stock = HADDOCK.replace(surveys=[spring, autumn.replace(index=autumn.index.reindex(past))])
    run = scaled()(stock)
    simulated = Records(
        run, fl.carry_forward(run, CALM), Troubles(0, 0, 0, 0), 6, 1, np.random.default_rng(1)
    )
    spring, autumn = simulated.surveys
    assert [year for year in simulated.years[autumn.taken.any(axis=1)] if year > 2014] == to_come
    assert said in autumn.note if said else not autumn.note
    assert spring.taken[-6:].any(axis=1).all() and not spring.note


@quietly
def test_the_loop_assesses_with_a_survey_of_every_third_year():
    spring, autumn = HADDOCK.surveys
    thinned = autumn.replace(index=autumn.index.loc[1998:2013:3])
    run = scaled()(HADDOCK.replace(surveys=[spring, thinned]))
    futures = fl.closed_loop(run, CALM, RULE, years=3, replicates=1, seed=1)
    years = futures.data(0).surveys[1].index.dropna(how="all").index
    assert years[-2:].tolist() == [2013, 2016] and not futures.failed.any(axis=None)
    assert any("autumn is run every 3 years" in note for note in futures.notes)


def share_wild(futures):
    return (np.abs(np.log(futures.estimated_ssb / futures.ssb)) > np.log(3)).mean(axis=None)


def share_failed(futures):
    return futures.failed.mean(axis=None)


@quietly
@pytest.mark.trial
@pytest.mark.parametrize(
    ("name", "settings", "kind", "way"),
    [
        ("north_sea_saithe", {}, "wild estimates", "less"),
        ("north_sea_plaice", {}, "failed assessments", "less"),
        ("icelandic_haddock", {"survey_cv": 2.5, "shrink_f_se": 20}, "wild estimates", "more"),
    ],
)
def test_the_remedy_helps_when_it_is_followed(name, settings, kind, way):
    run = fl.xsa(fl.load(name))
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    # Shrinkage does harm when the rule moves F, and good when F is steady and the surveys are poor.
    rule = fl.rules.SlidingF(0.4, run.ssb.min()) if way == "less" else fl.rules.ConstantF(0.3)
    world = dict(
        years=12 if way == "less" else 4, replicates=20, survey_cv=settings.get("survey_cv")
    )

    def tried(se, seed):
        return fl.closed_loop(run, curve, rule, partial(fl.xsa, shrink_f_se=se), seed=seed, **world)

    before = tried(settings.get("shrink_f_se", 1), seed=1)
    [doubt] = [doubt for doubt in before.doubts if doubt.kind == kind]
    after = tried(float(re.search(r"shrink_f_se=([\d.]+)", doubt)[1]), seed=2)
    share = share_wild if kind == "wild estimates" else share_failed
    assert f"{way} shrinkage" in doubt and share(after) < 0.7 * share(before)


@quietly
def test_no_shrinkage_is_advised_for_a_trouble_that_it_cannot_mend():
    [doubt] = calm(PURE, rule=fl.rules.ConstantF(0.1), assumed_m=0.9, years=1).doubts
    assert doubt.kind == "wild estimates" and "shrink_f_se" not in doubt


@quietly
@pytest.mark.parametrize("name", fl.stocks().index)
def test_every_stock_runs_or_says_why_not(name):
    stock, method = fl.load(name), partial(fl.xsa, shrink_f_se=0.5)
    settings = dict(years=2, replicates=2, seed=1)
    if name == "japan_sea_pollock":
        method, run = fl.adapt, fl.adapt(stock)
        settings |= dict(years=1, replicates=1)  # ADAPT is slow
        with pytest.raises(fl.InputError, match="ssb_index has no ages"):
            fl.closed_loop(run, 1e5, RULE, **settings)
    else:
        run = method(stock)
    curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
    futures = fl.closed_loop(run, curve, fl.rules.Glide(0.2), method, **settings)
    assert 0.25 < np.median(futures.estimated_ssb / futures.ssb) < 4


@quietly
@pytest.mark.parametrize("tonnes", [0, 1e6])
def test_a_closed_fishery_and_a_collapse_drop_no_future(tonnes):
    futures = loop(rule=fl.rules.ConstantCatch(tonnes), years=7)
    assert np.isfinite(futures.estimated_ssb.to_numpy()).all() and futures.ssb.shape == (7, 2)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": RUN}, "the method itself"),
        ({"method": lambda stock: 3}, "must return an assessment"),
        ({"method": fl.vpa}, "Every assessment failed.*f_last"),
        ({"method": lambda stock: fl.xsa(stock.with_plus_group(8))}, "keep the ages"),
        ({"method": partial(fl.xsa, q_plateau_age=30)}, "q_plateau_age"),
        ({"lag": 0}, "lag must be"),
        ({"lag": 40}, "too few for lag=40"),
        ({"survey_drift": 3}, "a share like 0.03"),
        ({"unreported": 30}, "a share like"),
        ({"true_m": 20}, "true_m"),
        ({"replicates": 10**7}, "limit of 4 GB: ask for fewer"),
        ({"years": 501}, "^years is 501, and the limit is 500"),
    ],
)
def test_refusals(settings, message):
    with pytest.raises(fl.InputError, match=message):
        loop(**settings)
