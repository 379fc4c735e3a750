"""Each answer of chapter 15's practice, found by another route. A test has its kind's name."""

from functools import cache

import numpy as np
import pandas as pd
from pytest import approx
from scipy.optimize import brentq
from scipy.stats import logistic

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in


def test_time_in_class():
    for question in drawn(15, "time_in_class"):
        linf, k, lower, upper = numbers_in(question.asks)
        lengths = lower + (np.arange(1000) + 0.5) * (upper - lower) / 1000
        years_per_cm = 1 / (k * (linf - lengths))
        assert question.right == approx(years_per_cm.mean() * (upper - lower), rel=1e-5)


def test_z_from_two_classes():
    for question in drawn(15, "z_from_two_classes"):
        fish, age, stay = np.reshape(numbers_in(question.asks), (2, 3)).T
        expected = np.exp(-question.right * age) * stay
        assert expected / expected.sum() == approx(fish / fish.sum())


def test_points_on_line(draws=10):
    for question in drawn(15, "points_on_line")[:draws]:
        age, height = question.figure().axes[0].lines[0].get_xydata().T
        last_ages, fish = np.reshape(numbers_in(question.asks), (2, 3))
        on_line = abs(height - np.polyval(np.polyfit(age[3:8], height[3:8], 1), age)) < 0.45
        assert numbers_in(chosen(question)) == [age[on_line][0], last_ages[fish >= 10][-1]]


def test_jones_step():
    for question in drawn(15, "jones_step"):
        stay, m, catch, leaving = numbers_in(question.asks)
        half_survive = np.exp(-m * stay) ** 0.5
        assert (question.right * half_survive - catch) * half_survive == approx(leaving)


def test_survivors_at_new_effort():
    for question in drawn(15, "survivors_at_new_effort"):
        f, m, h, effort, entering = numbers_in(question.asks)
        catch = entering / h - question.right * h  # Jones's step, solved for the catch
        natural_deaths = entering - question.right - catch
        assert m * catch / natural_deaths == approx(effort * f)


def test_f_with_new_mesh():
    for question in drawn(15, "f_with_new_mesh"):
        old, new, length, f = numbers_in(question.asks)
        l50 = np.array([old, new])
        f_if_all_were_held = [f, question.right] / logistic.cdf(length, l50, l50 / 8)
        assert f_if_all_were_held[1] == approx(f_if_all_were_held[0])


@cache
def f_found(trend=0, linf=100, true_linf=100, m=0.3, true_m=0.3, sampled=1):
    """From the catch curve of a simulated stock whose true F is 0.3."""
    ages = np.arange(0, 40, 0.001)
    caught = 1000 * sampled * (1 + trend / 100) ** -ages * np.exp(-(0.3 + true_m) * ages)
    totals, edges = np.histogram(fl.Growth(true_linf, 0.15)(ages), range(20, 56, 5), weights=caught)
    catch = pd.Series(totals, pd.IntervalIndex.from_breaks(edges, closed="left"))
    return fl.length_catch_curve(catch, fl.Growth(linf, 0.15), lengths=(20, 55)).z - m


def test_which_way_f_errs():
    for question in drawn(15, "which_way_f_errs"):
        asks, given = question.asks, numbers_in(question.asks)
        if "recruitment" in asks:
            f = f_found(trend=given[0] if "rising" in asks else -given[0])
        elif "sample" in asks:
            f = f_found(sampled=given[0] / 100)
        elif " cm" in asks:
            f = f_found(linf=given[0], true_linf=given[1])
        else:
            f = f_found(m=given[0], true_m=given[1])
        way = "about right" if abs(f - 0.3) < 0.01 else "too high" if f > 0.3 else "too low"
        assert chosen(question) == f"It is {way}"


def test_f_from_mean_length():
    years = np.arange(0.0025, 20, 0.005)
    for question in drawn(15, "f_from_mean_length"):
        cut, mean, linf, k = numbers_in(question.asks)
        z = question.right + 4.118 * k**0.73 / linf**0.33
        lengths = linf - (linf - cut) * np.exp(-k * years)
        assert np.average(lengths, weights=np.exp(-z * years)) == approx(mean, rel=1e-4)


def test_line_of_excess():
    """The true final length makes Beverton and Holt's Z/K the same at both cut-offs."""

    def z_over_k(linf, cuts, means):
        return (linf - means) / (means - cuts)

    for question in drawn(15, "line_of_excess"):
        sample = tuple(np.reshape(numbers_in(question.asks), (2, 2)).T)
        linf = brentq(lambda x, *sample: np.diff(z_over_k(x, *sample))[0], 30, 200, args=sample)
        assert question.right == approx(
            z_over_k(linf, *sample)[0] if "Z/K" in question.asks else linf
        )
