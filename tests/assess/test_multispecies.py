"""A simulated cod that eats herring, sprat and its own young, made without fishlib's equations."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

NAMES, AGES, YEARS, OTHER = ["cod", "herring", "sprat"], [1, 2, 3, 4], range(2000, 2012), 2e5
rng = np.random.default_rng(1)
WEIGHT = np.array([[0.1, 0.8, 2, 4], [0.03, 0.06, 0.1, 0.14], [0.006, 0.01, 0.013, 0.015]])
RATION = 2.5 * WEIGHT[0]
U = rng.uniform(0.02, 0.09, (4, 3, 4))  # cod's age, prey, prey's age
U[:, 0, 1:] = U[0, 0] = 0
F = rng.uniform(0.1, 0.7, (12, 3, 4))
N, M2, CATCH, DIET = np.empty_like(F), np.zeros_like(F), np.empty_like(F), []
n = np.array([[1e5], [5e6], [3e7]]) * np.exp(-0.7 * np.arange(4))
for y in range(12):
    for _ in range(200):
        z = F[y] + 0.1 + M2[y]
        mean = n * (1 - np.exp(-z)) / z
        suitable = U * mean * WEIGHT
        diet = suitable / (suitable.sum((1, 2)) + (1 - U.sum((1, 2))) * OTHER)[:, None, None]
        M2[y] = np.tensordot(mean[0] * RATION, diet, 1) / WEIGHT / mean
    N[y], CATCH[y] = n, F[y] * mean
    DIET.append(diet)
    n = np.c_[N[0, :, 0] * rng.lognormal(0, 0.4, 3), (n * np.exp(-z))[:, :-1]]

STOCKS = {
    x: fl.Stock(pd.DataFrame(CATCH[:, k], YEARS, AGES), 0.1, stock_weight=WEIGHT[k])
    for k, x in enumerate(NAMES)
}
F_LAST = dict(zip(NAMES, F[-1], strict=True))
KNOWN = {
    "rations": {"cod": RATION},
    "other_food": OTHER,
    "f_oldest": dict(zip(NAMES, F[..., -1].T, strict=True)),
}


def by_prey(values):
    return {("cod", name): pd.DataFrame(values[:, k], AGES, AGES) for k, name in enumerate(NAMES)}


@pytest.mark.parametrize(
    "diet", [{"suitability": by_prey(U)}, {"stomachs": by_prey(DIET[5]), "stomach_year": 2005}]
)
def test_it_recovers_the_system(diet):
    result = fl.msvpa(STOCKS, F_LAST, **KNOWN, **diet)
    assert M2[:, :, 0].min() > 0.02
    for k, name in enumerate(NAMES):
        np.testing.assert_allclose(result.runs[name].n, N[:, k], rtol=1e-7)
        np.testing.assert_allclose(result.m2[name], M2[:, k], atol=1e-8)
        np.testing.assert_allclose(result.suitability["cod", name], U[:, k], atol=1e-8)


def test_with_no_predator_it_is_the_vpa():
    cod = fl.load("north_sea_cod")
    pd.testing.assert_frame_equal(
        fl.msvpa({"cod": cod}, {"cod": 0.4}).runs["cod"].n, fl.vpa(cod, 0.4).n
    )


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"suitability": by_prey(5 * U)}, "sums to"),
        ({"rations": {}}, "needs an entry in rations"),
        ({"rations": {"cod": 1e6 * RATION}}, "units|no solution"),
        ({"rations": {"seal": 1}}, "name of a stock"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(fl.InputError, match=message):
        fl.msvpa(STOCKS, F_LAST, **KNOWN | {"suitability": by_prey(U)} | changes)
