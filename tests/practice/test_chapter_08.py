"""Each answer of chapter 08's practice, found by another route. A test has its kind's name."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import fishlib as fl
from fishlib.equations import pope_step, share_caught
from tests.practice.reading import chosen, drawn, numbers_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")  # doubts about the made-up stocks


@cache
def steady_stock(f, last_f, noise=0.0, plus_ratio=1.0):
    """Ages 1 to 8+ in 1985-2015, with its true N."""
    selection = np.array([1] * 7 + [plus_ratio])
    n = 1000 * np.exp(-(f + 0.2) * np.arange(8))
    n[-1] /= 1 - np.exp(-f * plus_ratio - 0.2)
    catch = n * share_caught(np.outer([f] * 30 + [last_f], selection), 0.2)
    catch *= np.random.default_rng(1).lognormal(0, noise, catch.shape)
    table = pd.DataFrame(catch, range(1985, 2016), range(1, 9))
    return fl.Stock(table, 0.2, plus_group=True), n


def test_plus_from_own_catch():
    for question in drawn(8, "plus_from_own_catch"):
        catch, m, *f = numbers_in(question.asks)[:5]
        assert question.right * share_caught(np.mean(f), m) == approx(catch)


def test_linked_step():
    for question in drawn(8, "linked_step"):
        next_plus, c_9, _, c_plus, m = numbers_in(question.asks)[:5]
        # With one F, the two columns are one pool, and each loses the same share to the fleet.
        pool, _ = pope_step(next_plus, c_9 + c_plus, m)
        own = c_9 if "were at age 9" in question.asks else c_plus
        assert own / question.right == approx((c_9 + c_plus) / pool)


def test_slip_in_plus_catch():
    @cache
    def moved(rule, year):
        stock, _ = steady_stock(0.4, 0.4)
        catch = stock.catch.copy()
        catch.loc[year, 8] *= 2
        right, slipped = (
            fl.vpa(x, 0.4, plus_rule=rule).n for x in (stock, stock.replace(catch=catch))
        )
        cells = ((slipped / right - 1).abs() > 1e-6).stack()
        return list(cells[cells].index)

    for question in drawn(8, "slip_in_plus_catch")[:8]:
        _, _, rule, year = map(int, numbers_in(question.asks))
        cells = moved("catch" if rule == 1 else "linked", year)
        assert max(cells) == (year, 8)
        assert (len(cells) == 1) == ("no other cell" in chosen(question))
        assert ((year - 2, 5) in cells) == ("and the younger ages" in chosen(question))


def test_limit_by_same_method():
    for question in drawn(8, "limit_by_same_method"):
        year, _, _, _, today, then, same_year = numbers_in(question.asks)
        assert year == same_year and then * question.right / 100 == approx(today)


def test_steady_plus_group():
    for question in drawn(8, "steady_plus_group"):
        catch, f, m = numbers_in(question.asks)
        layers = question.right * np.exp(-(f + m) * np.arange(100))
        assert layers.sum() * share_caught(f, m) == approx(catch)


def test_which_plus_rule():
    def signs(shares):
        return frozenset(np.sign(np.round(shares - 1, 4)))

    rules = {}
    for number, rule in enumerate(["catch", "linked", "steady"], 1):
        run = fl.vpa(steady_stock(0.4, 0.4, noise=0.1)[0], 0.4, plus_rule=rule)
        left = run.n * np.exp(-run.f - 0.2)
        rules[signs((run.n[8] / (left[7] + left[8]).shift(1)).loc[1990:2010])] = number
    for question in drawn(8, "which_plus_rule")[:6]:
        percents = np.array(numbers_in(question.text.split("Year by year")[1])[:8])
        assert chosen(question).startswith(f"Rule {rules[signs(percents / 100)]}")


def test_mean_of_earlier_years():
    one_of_each = {chosen(x): x for x in drawn(8, "mean_of_earlier_years")}
    assert len(one_of_each) == 3
    for option, question in one_of_each.items():
        before, _, last_f, _ = numbers_in(question.asks)
        stock, truth = steady_stock(before, last_f)
        ratio = fl.vpa(stock, mean_years=3).n.loc[2015].sum() / truth.sum()
        outcomes = ["Too small", "About right, as what the rule assumes", "Too large"]
        assert option.startswith(outcomes[np.searchsorted([0.999, 1.001], ratio)])


def test_old_fish_differ():
    one_of_each = {chosen(x): x for x in drawn(8, "old_fish_differ")}
    assert len(one_of_each) == 4
    for option, question in one_of_each.items():
        f, f_plus, rule = numbers_in(question.asks)
        stock, truth = steady_stock(f, f, plus_ratio=f_plus / f)
        run = fl.vpa(stock, f, plus_rule="catch" if rule == 1 else "linked")
        errors = np.sign(np.round(run.n.loc[1995].to_numpy() / truth - 1, 4))
        assert errors[-1] == (-1 if "too small" in option else 1)
        assert set(errors[:-1]) == {errors[-1] if "and so are" in option else 0}
