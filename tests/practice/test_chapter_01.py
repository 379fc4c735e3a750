"""Each answer of chapter 01's practice, found by another route. A test has its kind's name."""

import numpy as np
from pytest import approx

import fishlib as fl
from tests.practice.reading import chosen, drawn, numbers_in, one_for_each_answer

SOME = 30  # of the draws, where each goes through the library


def left_after(alive, percent, catches):
    for catch in catches:
        alive -= alive * percent / 100 + catch
    return alive


def recruits_found(oldest, percent=18, caught_last=50):
    """From the catches of a cohort that loses 18% a year to nature, and then 40% to the fleet."""
    catches = {age: 1e5 * 0.492 ** (age - 3) * 0.328 for age in range(3, int(oldest) + 1)}
    return fl.back_calculate(catches, percent / 100, caught_last / 100).n.loc[3]


def test_year_forwards():
    for question in drawn(1, "year_forwards"):
        alive, _, percent, catch = numbers_in(question.asks)
        assert question.right == approx(left_after(alive, percent, [catch]))


def test_one_step_back():
    for question in drawn(1, "one_step_back"):
        catch, _, survivors, percent, _ = numbers_in(question.asks)
        assert left_after(question.right, percent, [catch]) == approx(survivors)


def test_rebuild_a_cohort():
    for question in drawn(1, "rebuild_a_cohort"):
        *catches, percent, _ = numbers_in(question.asks)[3:]
        assert left_after(question.right, percent, catches) == approx(0, abs=1e-6)


def test_share_taken():
    for question in drawn(1, "share_taken")[:SOME]:
        alive, percent, catch = numbers_in(question.asks)
        cohort = fl.back_calculate({5: catch}, percent / 100, question.right / 100)
        assert cohort.n.loc[5] == approx(alive)


def test_start_from_last_catch():
    for question in drawn(1, "start_from_last_catch"):
        catch, _, taken, percent = numbers_in(question.asks)
        assert left_after(question.right, percent, [0]) * taken / 100 == approx(catch)


def test_last_guess_fades():
    for question in drawn(1, "last_guess_fades"):
        percent, old, oldest, recruits, youngest, _ = numbers_in(question.asks)
        steps = int(oldest - youngest)
        # Any catches will do that lead from these recruits to these old fish.
        catches = [0] * (steps - 1) + [left_after(recruits, percent, [0] * steps) - old]
        assert left_after(recruits * (1 + question.right / 100), percent, catches) == approx(
            2 * old
        )


def test_wrong_assumption():
    for question in drawn(1, "wrong_assumption")[:SOME]:
        _, oldest, assumed, true = numbers_in(question.asks)
        name = "percent" if "naturally" in question.asks else "caught_last"
        ratio = recruits_found(oldest, **{name: assumed}) / recruits_found(oldest, **{name: true})
        error = abs(ratio - 1)
        assert error < 0.03 or error > 0.2
        size, way = "Far" if error > 0.2 else "Slightly", "many" if ratio > 1 else "few"
        assert chosen(question) == f"{size} too {way}"


def test_what_was_changed():
    for question in one_for_each_answer(1, "what_was_changed"):
        first, second = (line.get_ydata() for line in question.figure().axes[0].lines[:2])
        young, old = np.abs(np.log(second / first))[[0, -1]]
        sign = "naturally" if young > 1.5 * old else "last" if young < 0.1 * old else "factor"
        assert sign in chosen(question)


def test_youngest_cohort():
    for question in drawn(1, "youngest_cohort"):
        assumed, found, taken = numbers_in(question.asks)
        catch = left_after(found, 18, [0]) * assumed / 100
        assert left_after(question.right, 18, [0]) * taken / 100 == approx(catch)


def test_cohort_to_trust():
    moved = {age: recruits_found(age, caught_last=25) / recruits_found(age) for age in range(3, 13)}
    for question in drawn(1, "cohort_to_trust"):
        last = numbers_in(question.asks)[-1]
        cohorts = [option for option in question.options if "born" in option]
        pick = max if "**most**" in question.asks else min
        assert chosen(question) == pick(cohorts, key=lambda x: moved[last - numbers_in(x)[0]])
