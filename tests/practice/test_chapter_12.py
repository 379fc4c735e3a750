"""Each answer of chapter 12's practice, found by another route. A test has its kind's name."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishlib as fl
from fishlib.equations import exact_step, pope_step, share_caught
from tests.practice.reading import chosen, drawn, numbers_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # doubts about the made-up seas


def test_m2_from_stomachs():
    for question in drawn(12, "m2_from_stomachs"):
        cod, ration, percent, weight, prey = numbers_in(question.asks)
        assert 100 * question.right * prey * weight / (cod * ration) == approx(percent)


def test_diet_in_another_year():
    for question in drawn(12, "diet_in_another_year"):
        diet, then, now = np.reshape(numbers_in(question.asks), (3, 3)).T
        taste = diet / then / (diet / then).sum()
        assert diet.sum() == 100 and question.right == approx(
            100 * taste[0] * now[0] / (taste @ now)
        )


def test_m2_after_a_change():
    def share_of_herring_eaten(cod, sprat, rest):
        herring = rest / 4  # any part of the rest will do
        return cod * herring / (sprat + rest) / herring

    for question in drawn(12, "m2_after_a_change"):
        m2, food, sprat, more_sprat, more_cod = numbers_in(question.asks)
        cod = m2 / share_of_herring_eaten(1, sprat, food - sprat)
        after = share_of_herring_eaten(cod * more_cod, sprat * more_sprat, food - sprat)
        assert question.right == approx(after)


def test_beside_ordinary_vpa():
    ages, edges = [1, 2, 3, 4], {"cod": 0.5, "herring": 0.5}
    catch = pd.DataFrame([[400.0, 200, 100, 50]] * 6, range(2001, 2007), ages)
    tastes = {
        ("cod", "cod"): pd.DataFrame([[0.1, 0, 0, 0]] * 4, ages, ages),
        ("cod", "herring"): pd.DataFrame(0.1, ages, ages),
    }

    @cache
    def ratios(m1):
        stocks = {name: fl.Stock(catch, m1, stock_weight=0.5, name=name) for name in edges}
        both = fl.msvpa(
            stocks, edges, f_oldest=edges, suitability=tastes, rations={"cod": 2}, other_food=5000
        )
        return {x: both.runs[x].n / fl.vpa(stocks[x], 0.5, f_oldest=0.5).n for x in edges}

    for question in drawn(12, "beside_ordinary_vpa"):
        *_, m1, age = numbers_in(question.asks)
        ratio = ratios(m1)[question.asks.split()[-4]][int(age)].to_numpy()
        assert chosen(question).startswith("More") == (ratio > 1.001).all()
        assert ("own M is no different" in chosen(question)) == np.allclose(ratio, 1)


def test_steady_m_and_recruits():
    for question in drawn(12, "steady_m_and_recruits")[:10]:
        m = 0.1 + question.figure().axes[0].lines[0].get_ydata()
        found, _ = exact_step(np.exp(-0.05 - m), share_caught(0.05, m), m.mean())
        slope = np.polyfit(range(len(m)), found, 1)[0]
        trend = ["fall", "stay level, and about right", "rise"][
            np.searchsorted([-0.01, 0.01], slope)
        ]
        assert trend in chosen(question)
        assert ("about right" in trend) == np.allclose(found, 1, atol=0.06)


def test_fishing_the_neighbour():
    def herring(cod=0.5, sprat=0.5):
        """Its M2 and catch in a steady sea, where each mean biomass is its supply over Z."""
        m2 = 0
        for _ in range(30):
            biomass = 1 / (np.array([0.3, sprat]) + 0.1 + m2)
            m2 = 0.5 / (cod + 0.1) / (biomass.sum() + 1)
        return np.array([m2, 0.3 * biomass[0]])

    for question in drawn(12, "fishing_the_neighbour")[:40]:
        species = "cod" if "on cod" in question.asks else "sprat"
        before, after = (herring(**{species: f}) for f in numbers_in(question.asks))
        m2, catch = np.where(after > before, "rises", "falls")
        assert chosen(question) == f"Their M2 {m2}, and their catch {catch}"


def test_second_fleet():
    for question in drawn(12, "second_fleet"):
        survivors, caught, eaten, m1 = numbers_in(question.asks)
        f = question.right * caught / eaten
        assert f + question.right == approx(pope_step(survivors, caught + eaten, m1)[1])
