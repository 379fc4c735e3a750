"""Each answer of chapter 03's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx

from fishlib.equations import pope_step
from tests.practice.reading import chosen, drawn, numbers_in, one_for_each_answer
from tests.practice.test_chapter_02 import fates

SOME = 30  # of the draws, where each needs a whole assessment


def first_curve(question):
    return question.figure().axes[0].lines[0].get_ydata()


def test_pope_forwards():
    for question in drawn(3, "pope_forwards"):
        alive, m, catch = numbers_in(question.asks)
        assert pope_step(question.right, catch, m)[0] == approx(alive)


def test_pope_backwards():
    for question in drawn(3, "pope_backwards"):
        catch, survivors, m = numbers_in(question.asks)
        after_catch = fates(question.right, 0, m / 2)[2] - catch
        assert fates(after_catch, 0, m / 2)[2] == approx(survivors, rel=1e-4)


def test_survivors_to_assume():
    for question in drawn(3, "survivors_to_assume"):
        _, last, _, oldest = numbers_in(question.asks)
        a_year_on = {option: np.add(numbers_in(option), 1) for option in question.options}
        outside = [
            option for option, (age, year) in a_year_on.items() if age > oldest or year > last
        ]
        assert outside == [chosen(question)]


def test_f_from_numbers():
    for question in drawn(3, "f_from_numbers"):
        _, _, _, alive, _, _, _, survivors, m, _, _ = numbers_in(question.asks)
        assert fates(alive, question.right, m)[2] == approx(survivors, rel=1e-3)


def test_false_selection():
    for question in one_for_each_answer(3, "false_selection"):
        oldest = first_curve(question)[-1]
        assert abs(oldest - 1) < 0.05 or not 0.6 < oldest < 1.6
        assert ("many" if oldest < 0.6 else "few" if oldest > 1.6 else "close") in chosen(question)


def test_oldest_age():
    for question in drawn(3, "oldest_age"):
        numbers = numbers_in(question.asks)
        catch, m = numbers[-2:]
        assert fates(question.right, np.mean(numbers[:3]), m)[0] == approx(catch, rel=1e-3)


def test_guess_at_home():
    for question in one_for_each_answer(3, "guess_at_home"):
        fbar = first_curve(question)
        true, guess = fbar[:5].mean(), fbar[-1]
        assert not 0.65 < guess / true < 1.5
        stock = "large" if fates(1, true, 0.15)[0] > fates(1, guess, 0.15)[0] else "small"
        assert (
            chosen(question)
            == f"F is too {'high' if guess > true else 'low'}, and the stock too {stock}"
        )


def test_next_guess():
    for question in drawn(3, "next_guess"):
        _, *table, first, last, change, _, selection, _ = numbers_in(question.asks)
        fbar = dict(zip(table[:6], table[6:], strict=True))
        level = np.mean([fbar[year] for year in fbar if first <= year <= last])
        level += level * change / 100 * (1 if "grown" in question.asks else -1)
        assert question.right == approx(level * selection)


def test_settled_but_true():
    m = 0.15
    for question in drawn(3, "settled_but_true")[:SOME]:
        guess, earlier, *change = numbers_in(question.asks)
        last_f = earlier * (1 + sum(change) / 100 * (1 if "grown" in question.asks else -1))
        alive, catches = 1.0, []
        for f in [earlier] * 5 + [last_f]:
            true = alive
            catch, _, alive = fates(alive, f, m)
            catches.append(catch)
        for _ in range(15):
            n = found = catches[-1] / fates(1, guess, m, steps=200)[0]
            for catch in catches[-2::-1]:
                n, guess = pope_step(n, catch, m)
        sign = "above" if found > 1.15 * true else "below" if found < 0.85 * true else "Close"
        assert sign in chosen(question)


def test_where_pope_errs():
    for question in drawn(3, "where_pope_errs"):
        fishing, m = numbers_in(question.asks)
        if "steadily" in question.asks:
            caught, _, survivors = fates(1, fishing, m)
        else:
            spared = fates(1, 0, m)[2]
            caught = fishing / 100 * (spared if "December" in question.asks else 1)
            survivors = (1 - fishing / 100) * spared
        error = survivors * np.exp(m) + caught * np.exp(m / 2) - 1
        assert not 0.01 < abs(error) < 0.04, "Nobody should have to judge a near thing"
        assert ("high" if error > 0.02 else "low" if error < -0.02 else "Within") in chosen(
            question
        )


def test_largest_error():
    def harm(catches, f_last, m):
        n = catches[-1] / fates(1, f_last, m)[0]
        for catch in catches[-2::-1]:
            n = pope_step(n, catch, m)[0]
        return abs(np.log(n))

    for question in drawn(3, "largest_error")[:SOME]:
        youngest, oldest, last, guess, assumed_m, f, m, year = numbers_in(question.asks)
        caught, _, left = fates(1, f, m)
        catches = caught * left ** np.arange(min(last - year, oldest - youngest) + 1)
        harms = {
            "wrong F": harm(catches, guess, m),
            "wrong M": harm(catches, f, assumed_m),
            "Pope": harm(catches, f, m),
        }
        assert max(harms, key=harms.get) in chosen(question)


def test_pulse_in_season():
    for question in drawn(3, "pulse_in_season"):
        months, _, catch, survivors, m = numbers_in(question.asks)
        after_catch = fates(question.right, 0, m * months / 12)[2] - catch
        assert fates(after_catch, 0, m * (1 - months / 12))[2] == approx(survivors, rel=1e-3)
