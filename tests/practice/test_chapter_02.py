"""Each answer of chapter 02's practice, found by another route. A test has its kind's name."""

from pytest import approx

from tests.practice.reading import chosen, drawn, numbers_in


def test_catch_from_stock():
    for question in drawn(2, "catch_from_stock"):
        alive, f, m = numbers_in(question.asks)
        caught, steps = 0, 1000
        for _ in range(steps):
            caught, alive = caught + alive * f / steps, alive * (1 - (f + m) / steps)
        assert question.right == approx(caught, rel=1e-3)


def test_wrong_last_f():
    for question in drawn(2, "wrong_last_f"):
        true_f, first, last, guess, _ = numbers_in(question.asks)
        errs = "large" if guess < true_f else "small"
        assert chosen(question) == f"Too {errs} in {last:.0f}, but nearly right in {first:.0f}"
