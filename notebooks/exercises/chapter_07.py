"""Chapter 07: solving the catch equation."""

import numpy as np

from fishlib.course.exercise import Exercise
from fishlib.equations import exact_step

exercise = {}


def h(f, m):
    return f / (f + m) * np.expm1(f + m)


exercise[1] = Exercise(
    right=0.375,
    lesson="The answer is now known to lie between 0.25 and 0.375.",
    mistakes={
        "That is the second guess. Go one step further.": 0.25,
        "h(0.25) is below 0.5, so the answer lies above 0.25.": 0.125,
        "h(0.5) is above 0.5, so the answer lies in the lower half.": 0.625,
    },
    nudge="Work out h at the middle. If it is above 0.5, the middle becomes the upper end.",
    worked=f"""
        h(0.5) = {h(0.5, 0.2):.3f} is too high, so the ends become 0 and 0.5. h(0.25) =
        {h(0.25, 0.2):.3f} is too low, so they become 0.25 and 0.5.

        ```python
        third_guess = (0.25 + 0.5) / 2
        ```""",
)

exercise[2] = Exercise(
    right=0.5 - 0.2241 / 1.852,
    lesson=f"The root is {exact_step(1, 0.5, 0.2)[1]:.3f}, so one step cut the error from 0.129 to 0.008.",
    mistakes={
        "The step goes the other way: h is too high, so F must fall.": 0.5 + 0.2241 / 1.852,
        "What must be zero is h minus the ratio, not h itself.": 0.5 - 0.7241 / 1.852,
        "Divide by the slope; do not multiply.": 0.5 - 0.2241 * 1.852,
    },
    nudge="g is h minus 0.5. Take g over the slope away from the guess.",
    worked="""
        The guess gives 0.2241 too much, and each unit of F adds 1.852.

        ```python
        new_guess = 0.5 - (0.7241 - 0.5) / 1.852
        ```""",
)

exercise[3] = Exercise(
    trial=lambda function: function(0.3, 0.9, 1.1, 0.4),
    right=lambda a, b, r, m: b - (h(b, m) - r) * (b - a) / (h(b, m) - h(a, m)),
    lesson="brentq takes steps of this kind, and falls back on bisection when they go astray.",
    mistakes={
        "You left out the ratio. The line must reach the ratio, not zero.":
            lambda a, b, r, m: b - h(b, m) * (b - a) / (h(b, m) - h(a, m)),
        "The slope is upside down: it is the change in h over the change in F.":
            lambda a, b, r, m: b - (h(b, m) - r) / (b - a) * (h(b, m) - h(a, m)),
        "That is the middle, as in bisection.": lambda a, b, r, m: (a + b) / 2,
    },
    nudge="It is Newton's step from b, with the slope taken as rise over run between a and b.",
    worked="""
        ```python
        def secant_step(a, b, ratio, M):
            slope = (h(b, M) - h(a, M)) / (b - a)
            return b - (h(b, M) - ratio) / slope
        ```""",
)

now, alive = 0.4 / 0.6 * (1 - np.exp(-0.6)), np.exp(-0.6)
exercise[4] = Exercise(
    right=now + alive * 0.6,
    tolerance=0.004,
    lesson="If F stayed at 0.4 for ever, E would be F / Z.",
    mistakes={
        "That is this year's share alone. Add those that are caught later.": now,
        "The 60% applies only to the fish that survive this year.": now + 0.6,
        "That is F / Z, which holds only if F never changes.": 0.4 / 0.6,
    },
    nudge="Some are caught this year. Of those that survive it, 60% are caught later.",
    worked=f"""
        {now:.3f} are caught now, and {alive:.3f} survive, so E is {now + alive * 0.6:.3f}.

        ```python
        exploitation = 0.4 / 0.6 * (1 - np.exp(-0.6)) + np.exp(-0.6) * 0.6
        ```""",
)


def exact(c, s, m):
    return exact_step(s, c, m)[1]


exercise[5] = Exercise(
    trial=lambda function: [function(c, 10.0, 0.3) for c in (4.0, 300.0, 0.0)],
    right=exact,
    tolerance=1e-4,
    lesson="A good start and one special case make it safe for any real cell.",
    mistakes={
        "That is Pope's F. Use it as the start, and return the last guess.":
            lambda c, s, m: np.log1p(c / s * np.exp(-m / 2)),
        "It fails on a zero catch. Return 0 before any logarithm is taken.":
            lambda c, s, m: exact(c, s, m) if c else np.nan,
        "It fails under heavy fishing. Pass Pope's F as the start.":
            lambda c, s, m: exact(c, s, m) if c < 100 else np.nan,
    },
    nudge="Begin with `if C == 0: return 0`. The last of a list of guesses is `[-1]`.",
    worked="""
        ```python
        def safe_f(C, S, M):
            if C == 0:
                return 0
            return newton_log(C, S, M, start=np.log(1 + C / S * np.exp(-M / 2)))[-1]
        ```""",
)

exercise[6] = Exercise(
    nudge="After a step of 0.001, how large are all the steps still to come?",
    worked="""
        Newton's next step is about the square of the last, so after a step of 0.001 almost nothing is
        left. Functional iteration shrinks its step by a fixed factor. If that factor is 0.95, the steps
        still to come add up to 19 times the last one. A small step may mean that you have arrived, or
        only that you are moving slowly. Chapter 11 meets a real assessment that stops 11% short.""",
    key_points=(
        "Newton's steps shrink very fast, so after a small one almost no error is left.",
        "Functional iteration shrinks its step only by a fixed factor.",
        "If that factor is near 1, the steps still to come add up to far more than the last one.",
    ),
)
