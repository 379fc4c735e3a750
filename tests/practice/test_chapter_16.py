"""Each answer of chapter 16's practice, found by another route. A test has its kind's name."""

import re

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


def test_end_of_interval():
    for question in drawn(16, "end_of_interval"):
        ssb, se, _ = numbers_in(question.asks)
        errors_away = (np.log(question.right) - np.log(ssb)) / se
        assert errors_away == approx(2 if "upper" in question.asks else -2)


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
