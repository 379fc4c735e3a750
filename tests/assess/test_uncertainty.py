import numpy as np
import pytest

import fishlib as fl
from tests.truth import fished

haddock = fl.load("icelandic_haddock")


@pytest.mark.parametrize(
    "how", [{"f_last": 0.4}, {"f_last": 0.4, "plus_rule": "linked"}, {"mean_years": 3}]
)
def test_with_no_error_each_replicate_is_the_vpa(how):
    many, one = (
        fl.vpa_replicates(haddock, catch_cv=0, replicates=2, seed=1, **how),
        fl.vpa(haddock, **how),
    )
    for name in ("ssb", "fbar", "recruits"):
        np.testing.assert_allclose(getattr(many, name)[1], getattr(one, name), rtol=1e-9)


def test_the_last_recruits_carry_the_error_of_their_one_catch():
    last = fl.vpa_replicates(
        haddock, catch_cv=0.3, replicates=4000, seed=1, f_last=0.4
    ).recruits.iloc[-1]
    assert last.mean() == pytest.approx(fl.vpa(haddock, 0.4).recruits.iloc[-1], rel=0.015)
    assert last.std() / last.mean() == pytest.approx(0.3, rel=0.05)


@pytest.mark.parametrize(("m", "percent"), [(0.1, 29.4), (0.3, -25.4)])
def test_the_bias_from_a_wrong_m_in_aggers_example(m, percent):
    f = [0.1, 0.3, 0.4, 0.5, 0.5, 0.6, 0.6, 0.7, 0.7]
    stock, _ = fished(np.tile(f, (9, 1)), 0.2)
    run = fl.vpa(stock.replace(m=m), f, f_oldest=0.7)
    assert 100 * (run.f.iloc[0, 0] / 0.1 - 1) == pytest.approx(percent, abs=0.05)
