"""Chapter 07: solving the catch equation."""

from math import exp

import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


def h(F, M):
    return F / (F + M) * (exp(F + M) - 1)


@kind("Three guesses of a bisection", section="Narrowing an interval")
def bisection_guess(draw):
    M, low = draw.number(0.1, 0.3, 0.05), draw.number(0, 0.2, 0.1)
    high = round(low + draw.one_of([0.8, 1.2, 1.6]), 1)
    ratio = round(h(draw.rng.uniform(low + 0.05, high - 0.05), M), 2)
    guesses, verdicts = [(low + high) / 2], []
    for move in [(high - low) / 4, (high - low) / 8]:
        guess = guesses[-1]
        draw.insist(abs(h(guess, M) / ratio - 1) > 0.03)  # rounding must not decide the half
        too_low = h(guess, M) < ratio
        verdicts.append(
            f"At {guess:.2f}, $h$ is {h(guess, M):.3f}. That is {'under' if too_low else 'over'} "
            f"{ratio}, so this guess becomes the {'lower' if too_low else 'upper'} end."
        )
        guesses.append(guess + move if too_low else guess - move)
    first, second, third = guesses
    return draw.numerical(
        asks=rf"""
            A cell has a ratio $C/N'$ of {ratio}, and $M$ is {M}. Solve
            $h(F) = \frac{{F}}{{Z}}(e^Z - 1) = C/N'$ by bisection, from the ends {low:g} and {high}.
            The first guess is {first:.1f}. What is the third guess at $F$?""",
        right=third,
        unit="per year",
        mistakes={
            "That is the second guess. Try it in h, and halve the interval once more.": second,
            "You kept the wrong half each time. Since h rises with F, an h that is too large means "
            "that the answer lies lower.": first - 1.5 * (second - first),
            "Your second guess was right, but then you kept the wrong half. Compare its h with the "
            "ratio again.": 2 * second - third,
        },
        nudge="Work out $h$ at the guess, with $Z = F + M$. Is it over the ratio, or under it?",
        worked=f"""
            {verdicts[0]} The new middle is {second:.2f}.

            {verdicts[1]} The third guess is the middle of what is left: **{third:.2f}**.""",
    )


@kind("One step of Newton's method", section="Newton's method, and iteration")
def newton_step(draw):
    M, guess = draw.number(0.1, 0.3, 0.05), draw.number(0.3, 1.0, 0.05)
    ratio = round(h(guess * draw.one_of([0.6, 0.7, 0.8, 1.2, 1.3, 1.4]), M), 2)
    Z = guess + M
    height, slope = round(h(guess, M), 3), round(M / Z**2 * (exp(Z) - 1) + guess / Z * exp(Z), 2)
    gap = height - ratio
    return draw.numerical(
        asks=f"""
            You want the $F$ at which $h(F)$ equals a cell's ratio $C/N'$, which is {ratio}. $M$ is
            {M}. At your guess of {guess}, $h$ is {height} and its slope is {slope}. Take one Newton
            step on $F$. What is the new guess?""",
        right=guess - gap / slope,
        unit="per year",
        mistakes={
            "You stepped the wrong way. If h is over the ratio the guess must fall, and if it is "
            "under, the guess must rise.": guess + gap / slope,
            "That aims at h = 0. What must be zero is h less the ratio.": guess - height / slope,
            "You multiplied by the slope. The distance to go is the height divided by the slope.":
                guess - gap * slope,
            "That is only the length of the step. Now move the old guess by it.": abs(gap) / slope,
        },
        nudge="The function that must be zero is $g(F) = h(F) - C/N'$. It has the same slope as $h$.",
        worked=f"""
            The height is $g$ = {height} − {ratio} = {gap:.3f}. Divided by the slope of {slope}, that is
            {gap / slope:.3f}.

            Take it off the guess: {guess} − ({gap / slope:.3f}) = **{guess - gap / slope:.3f}**.""",
    )


@kind("Reading a functional iteration", section="Where they break")
def iteration_slope(draw):
    answer = draw.number(0.6, 1.4, 0.05)
    # Each option has its slopes, and what such a slope does to the guesses.
    cases = {
        "Between 0 and 1": ([0.6, 0.7, 0.8], "stay on one side of the answer and creep towards it"),
        "Between −1 and 0": ([-0.6, -0.7, -0.8], "hop from side to side and close in on the answer"),
        "Lower than −1": ([-1.2, -1.25, -1.3], "hop from side to side and swing ever wider"),
        "Higher than 1": ([1.2, 1.25, 1.3], "stay on one side of the answer and run away from it"),
    }
    right = draw.one_of(list(cases))
    slopes, seen = cases.pop(right)
    slope = draw.one_of(slopes)
    first_error = draw.one_of([-1, 1]) * (0.3 if abs(slope) < 1 else 0.06)
    guesses = [answer + first_error * slope**step for step in range(7)]

    def figure():
        curves = {"guess": pd.Series(guesses)}
        fig = fl.plot.lines(curves, "f", "A simulated iteration", x="Step", against={"answer": answer})
        fig.axes[0].set_label("The guesses are " + ", ".join(f"{F:.2f}" for F in guesses))
        return fig

    return draw.choice(
        asks=f"""
            An equation is rearranged as "$F$ equals something with $F$ in it", and each result is
            put back in as the next guess. The true answer is {answer}. Judging by these guesses,
            what is the slope of the right-hand side near the answer?""",
        right=right,
        wrong={
            option: f"With such a slope the guesses would {does}."
            for option, (_, does) in cases.items()
        },
        nudge="Each step multiplies the error by the slope. Watch the error's sign, and its size.",
        worked=f"""
            The guesses {seen}. The error goes from {first_error:+.3f} to {first_error * slope:+.3f},
            so each step multiplies it by {slope}. That is the slope: **{right.lower()}**. An
            iteration settles only if its slope lies between −1 and 1.""",
        figure=figure,
    )


@kind("From the virtual population to the stock", section="The virtual population")
def virtual_population(draw):
    F, M = draw.number(0.2, 0.7, 0.05), draw.number(0.15, 0.3, 0.05)
    later_percent = draw.number(45, 75, 5)
    Z = F + M
    now, later = F / Z * (1 - exp(-Z)), exp(-Z) * later_percent / 100
    E = now + later
    V = draw.number(3_000, 60_000, 500)
    return draw.numerical(
        asks=f"""
            From this year on, a cohort of haddock will give {V:,} thousand fish in all: that is its
            virtual population. This year $F$ is {F} and $M$ is {M}. Of the fish that survive the
            year, {later_percent}% will be caught some day. How many thousand are alive on 1 January
            this year?""",
        right=V / E,
        unit="thousand",
        mistakes={
            "You multiplied by E. The fish ever caught are only the share E of the cohort, so "
            "divide.": V * E,
            "You counted only the share caught this year. V also holds all the later catches, so "
            "E must too.": V / now,
            "Only the survivors can be caught later. Multiply their share by exp(-Z) before you "
            "add it.": V / (now + later_percent / 100),
            "You used the survivors' exploitation rate. Work out this year's E from it first.":
                V / (later_percent / 100),
            "F / Z would be E only if this year's fishing went on for ever. Use what you are told "
            "of the survivors.": V * Z / F,
        },
        nudge="$N = V/E$. There are two ways to be caught: this year, or after surviving this year.",
        worked=f"""
            $Z$ is {Z:.2f}. The share caught this year is $(F/Z)(1 - e^{{-Z}})$ = {now:.3f}. The share
            caught later is {exp(-Z):.3f} × {later_percent / 100} = {later:.3f}.

            So $E$ is {E:.3f}, and $N$ = {V:,} / {E:.3f}, or **{V / E:,.0f} thousand**.""",
    )


@kind("Telling how a solver failed", section="Where they break")
def solver_failure(draw):
    M, top = draw.number(0.1, 0.3, 0.05), draw.one_of([1.5, 2.0])
    hard, easy = h(top + draw.number(0.4, 1.0, 0.1), M), draw.number(0.3, 0.8, 0.01)
    leaps = h(draw.number(2.5, 3.0, 0.1), M)
    # Each option has its story, the reason why it is right, and the reply when it is not.
    cases = {
        "The answer lies outside the range searched": (
            f"For a cell with a ratio $C/N'$ of {hard:.1f}, a program narrows an interval and returns "
            f"an $F$ of {top:.4f}. Put back into the equation, that gives a ratio of {h(top, M):.1f}.",
            "Every guess was too low, so the guesses crept up to the end of the interval and stayed.",
            "That would show as a tidy F, at the end of an interval, which fails the equation.",
        ),
        "The first guess was too far from the answer": (
            f"For a cell with a ratio $C/N'$ of {leaps:.1f}, Newton's method on $\\ln F$ goes from 0.5 "
            'to an enormous $F$ in one step, and then gives "not a number".',
            "At 0.5 the curve is gentle, so Newton's line runs far out. Pope's $F$ is a safe start.",
            "A poor start shows as a huge leap in Newton's first step, and no such leap is seen here.",
        ),
        "The rule for stopping depends on the units": (
            f"With a cell's fish in thousands, Newton's method on $N$ returns an $F$ of {easy}. With "
            "the same fish in millions it returns 0, and does not complain.",
            "In millions the first change in $N$ looks tiny, so it stops. Stop on a relative change.",
            "That would show as an answer that changes when the same fish are counted in other units.",
        ),
        "One method is slower, but nothing is wrong": (
            f"Newton's method returns an $F$ of {easy} after 4 steps, and bisection the same after "
            f"36. Put back into the equation, it gives the cell's ratio $C/N'$ of {h(easy, M):.3f}.",
            "The equation has one solution, and both found it. The solver changes only the work.",
            "The equation has one solution, and a sound solver finds it in any units, however "
            "slowly. Here a run ended without it.",
        ),
    }
    right = draw.one_of(list(cases))
    story, reason, _ = cases.pop(right)
    return draw.choice(
        asks=f"You are solving the catch equation, with an $M$ of {M}. {story} What is going on?",
        right=right,
        wrong={option: reply for option, (_, _, reply) in cases.items()},
        nudge="First ask whether each run ended on an $F$ that fits the equation. If not, where did it end?",
        worked=f"**{right}.** {reason} Always put an answer back into the equation.",
    )
