"""Each answer of chapter 16's practice, found by another route. A test has its kind's name."""

import re
from functools import cache

import numpy as np
from pytest import approx

from tests.practice.reading import chosen, drawn, numbers_in


def test_process_or_observation():
    for question in drawn(16, "process_or_observation"):
        on_paper = bool(re.search(r"trawl|tow\b", question.asks))
        assert chosen(question).startswith("An observation" if on_paper else "A process")
        assert chosen(question).endswith("old level" if on_paper else "new level")


def test_laplace_for_one_state():
    away = np.arange(-3, 3, 0.01)  # from the best state
    for question in drawn(16, "laplace_for_one_state"):
        step, miss, best = numbers_in(question.asks)
        cost = best + away**2 / (2 * step**2) + away**2 / (2 * miss**2)
        assert question.right == approx(-np.log(0.01 * np.exp(-cost).sum()))


@cache
def selection_seen(years, shift, rho):
    """The trend and the jumps in a young age's log selection, as means of 50 noisy histories.

    Each ln F is seen with an error. With no `rho` it is believed, as in a VPA. Otherwise the
    states are the best path of a walk whose steps have that correlation between ages.
    """
    ages, time = np.arange(5), np.linspace(0, 1, years)
    truth = shift * np.outer(time, 1 - ages / 2).reshape(-1, 1)
    log_f = truth + np.random.default_rng(1).normal(0, 0.3, (len(truth), 50))
    if rho is not None:
        steps = np.diff(np.eye(years), axis=0)
        weights = np.linalg.inv(0.15**2 * rho ** abs(ages - ages[:, None]))
        bend = np.kron(steps.T @ steps, weights) + np.eye(len(truth)) / 0.3**2
        log_f = np.linalg.solve(bend, log_f / 0.3**2)
    log_f = log_f.reshape(years, len(ages), -1)
    selection = log_f[:, 0] - log_f.mean(axis=1)
    return np.polyfit(time, selection, 1)[0].mean(), np.diff(selection, axis=0).std()


def test_wandering_selection():
    for question in drawn(16, "wandering_selection"):
        asks, (years,) = question.asks, numbers_in(question.asks)
        shift = 0 if "not changed" in asks else 0.7 if "towards" in asks else -0.7
        rho = None if "VPA" in asks else 0.9 if "a little under" in asks else 1 - 1e-7
        trend, jumps = selection_seen(int(years), shift, rho)
        assert chosen(question).startswith("A trend") == (abs(trend) > 0.3)
        size = "large" if jumps > 0.2 else "small" if jumps > 0.001 else "no"
        assert chosen(question).endswith(f"{size} jumps")


def test_end_of_interval():
    for question in drawn(16, "end_of_interval"):
        ssb, se, _ = numbers_in(question.asks)
        errors_away = (np.log(question.right) - np.log(ssb)) / se
        assert errors_away == approx(2 if "upper" in question.asks else -2)


def test_state_in_gap():
    states = np.arange(3, 10, 0.005)
    for question in drawn(16, "state_in_gap"):
        sd, before, after, _ = numbers_in(question.asks)
        steps = np.array([states - np.log(before), np.log(after) - states])
        density = np.exp(-(steps**2).sum(axis=0) / (2 * sd**2))
        mean = np.average(states, weights=density)
        se = np.sqrt(np.average((states - mean) ** 2, weights=density))
        assert (np.log(question.right) - mean) / se == approx(2 if "upper" in question.asks else -2)


def test_groups_of_ages(draws=10):
    for question in drawn(16, "groups_of_ages")[:draws]:
        (years,) = numbers_in(question.asks)
        size = question.figure().axes[0].lines[0].get_ydata()
        aic = {}
        for option in question.options:
            ranges = re.findall(r"(\d+)-(\d+)", option)
            groups = [size[int(first) - 1 : int(last)] for first, last in ranges]
            aic[option] = sum(years * len(x) * np.log(np.mean(x**2)) + 2 for x in groups)
        good = [option for option in aic if aic[option] < min(aic.values()) + 4]
        assert chosen(question) == min(good, key=lambda option: option.count("-"))


def test_two_witnesses():
    states = np.arange(1, 8, 0.0005)
    for question in drawn(16, "two_witnesses"):
        last, step, seen, miss = numbers_in(question.asks)
        cost = ((states - np.log(last)) / step) ** 2 + ((states - np.log(seen)) / miss) ** 2
        assert question.right == approx(np.exp(states[cost.argmin()]), rel=1e-3)


def test_lowest_valley():
    for question in drawn(16, "lowest_valley"):
        fit, _, nll, _, _ = np.reshape(numbers_in(question.asks), (3, 5)).T
        assert chosen(question) == f"Fit {fit[nll.argmin()]:.0f}"
