import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from tests.truth import fished

SHAPE = np.array([0.2, 0.8, 1.2, 1.0])
LEVELS = np.array([0.3, 0.4, 0.5, 0.6, 0.9])
F = np.outer(LEVELS, SHAPE)


def run(**settings):
    stock, n = fished(F, 0.2, fbar_ages=(2, 4), **settings)
    return fl.vpa(stock, F[-1], f_oldest=F[:, -1]), n


def test_level_and_selection():
    result, _ = run()
    np.testing.assert_allclose(result.fbar, LEVELS)
    np.testing.assert_allclose(result.selection((2001, 2003)), SHAPE)


def test_revising_from_earlier_years_and_from_effort():
    result, _ = run()
    np.testing.assert_allclose(result.revised_f((2001, 2003)), 0.5 * SHAPE)
    effort = pd.Series(70 * LEVELS, range(2000, 2005))
    np.testing.assert_allclose(result.revised_f((2000, 2002), effort=effort), F[-1])
    with pytest.raises(fl.InputError, match="effort is missing for year 2004"):
        result.revised_f((2000, 2002), effort=effort.loc[:2003])
    with pytest.raises(fl.InputError, match="End years at 2003"):
        result.revised_f((2002, 2004))


def test_spawners_are_counted_at_spawning_time():
    weight, mature = np.array([1, 2, 3, 4]), np.array([0, 0.5, 1, 1])
    result, n = run(
        stock_weight=weight, maturity=mature, f_before_spawning=0.25, m_before_spawning=0.5
    )
    np.testing.assert_allclose(result.biomass, n @ weight)
    np.testing.assert_allclose(result.ssb, (n * np.exp(-0.25 * F - 0.1)) @ (weight * mature))


def test_spawners_say_what_they_lack():
    result, _ = run()
    assert list(result.summary()) == ["recruits", "fbar"]
    with pytest.raises(fl.InputError, match="needs stock_weight and maturity"):
        _ = result.ssb
    with pytest.raises(fl.InputError, match="percent"):
        _ = run(stock_weight=1, maturity=[0, 50, 100, 100])[0].ssb
