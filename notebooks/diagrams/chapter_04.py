"""The diagrams of chapter 04."""

import numpy as np

from fishlib.files.catalogue import load
from fishlib.show.board import arrow, board, box, words
from fishlib.show.style import Figure

__all__ = ["into_next_year", "known_and_guessed"]

GUESSED = "#A8508A"


def into_next_year() -> Figure:
    """The haddock of 2010 live through their year, have a birthday, and are joined by recruits."""
    given = load("icelandic_haddock").published["prediction_input_2011"]
    before = given.stock_numbers_2010.to_numpy() / 1000
    survivors = before * np.exp(-(given.fishing_mortality_2010.to_numpy() + 0.2))
    after = np.array([100, *survivors[:-2], survivors[-2:].sum()])
    fig, ax = board(
        "Survive the year, have a birthday, and add the recruits (millions of haddock)",
        "Three rows of numbers at ages 2 to 9. Each age shrinks during 2010, and then moves one "
        "age to the right. Recruits fill age 2. The survivors of ages 8 and 9 join in the plus "
        f"group, which has {after[-1]:.1f} million.",
        height=3.7,
    )
    xs = 2.35 + 0.96 * np.arange(len(before))
    rows = {
        "1 Jan 2010": (3.0, before),
        "31 Dec 2010": (1.9, survivors),
        "1 Jan 2011": (0.7, after),
    }
    for date, (y, numbers) in rows.items():
        words(ax, (0.1, y), date, align="left")
        for x, number in zip(xs, numbers, strict=True):
            guessed = numbers is after and x == xs[0]
            box(ax, (x, y), (0.8, 0.46), f"{number:.1f}", GUESSED if guessed else "n")
    for age, x in zip(given.index, xs, strict=True):
        words(ax, (x, 3.47), f"{age}+" if x == xs[-1] else f"age {age}")
        arrow(ax, (x, 2.75), (x, 2.15), "f")
        arrow(ax, (x, 1.65), (min(x + 0.75, xs[-1]), 0.95), "n")
    words(ax, (0.35, 2.45), "some die", "f", align="left")
    words(ax, (0.35, 1.3), "birthday", "n", align="left")
    words(ax, (xs[0], 0.22), "recruits: a guess", GUESSED)
    words(ax, (9.5, 0.22), "the plus group takes in two ages", "n", align="right")
    return fig


def known_and_guessed() -> Figure:
    """Each year of a forecast, one more age holds a cohort that the assessment never saw."""
    fig, ax = board(
        "Each year, one more age is filled by a guess",
        "A table of the years 2011 to 2015 by the ages 2 to 9. In 2011 only age 2 is guessed. The "
        "guessed cohorts move down the diagonals, until in 2015 they fill ages 2 to 6.",
        height=3.1,
    )
    for column, age in enumerate(range(2, 10)):
        x = 1.5 + 1.07 * column
        words(ax, (x, 2.87), "9+" if age == 9 else f"age {age}")
        for row in range(5):
            text, colour = ("guess", GUESSED) if column <= row else ("seen", "n")
            box(ax, (x, 2.4 - 0.52 * row), (0.95, 0.42), text, colour)
    for row in range(5):
        words(ax, (0.5, 2.4 - 0.52 * row), str(2011 + row))
    return fig
