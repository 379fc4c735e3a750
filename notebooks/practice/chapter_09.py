"""Chapter 09: how wrong can a VPA be?"""

from math import exp, log

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind
from fishlib.equations import exact_step, share_caught


@kind("How much of an error is left", section="The wrong last F")
def error_left(draw):
    error, M = draw.number(20, 90, 5), draw.number(0.1, 0.3, 0.05)
    f = [draw.number(0.1, 0.4, 0.05), draw.number(0.3, 0.6, 0.05), draw.number(0.4, 0.8, 0.05)]
    total = sum(f)
    left = error * exp(-total)
    return draw.numerical(
        asks=f"""
            A VPA starts a cohort of cod from survivors that are {error}% too many. In the three
            years before, the true $F$ was {f[0]}, {f[1]} and {f[2]}, and $M$ is rightly taken as {M}.
            With Pope's step, by how many percent is $N$ too high at the start of those years?""",
        right=left,
        unit="%",
        mistakes={
            "You used Z. Natural deaths enlarge the error and the cohort alike, so only F makes "
            "the error fade.": error * exp(-total - 3 * M),
            "You used the mean F, which takes you one year back. The factors multiply, so use the "
            "sum.": error * exp(-total / 3),
            "An error grows like that on its way forward. Going back it fades, so the exponent is "
            "negative.": error * exp(total),
            "That is the part of the error that has gone. How much is left?": error - left,
        },
        nudge="Each year back multiplies the relative error by a factor. Is $M$ in that factor?",
        worked=f"""
            Each year back multiplies the error by $e^{{-F}}$. The sum of $F$ is {total:.2f}, and
            $e^{{-{total:.2f}}}$ = {exp(-total):.3f}. $M$ plays no part.

            What is left is {error}% × {exp(-total):.3f}, or **{left:.2f}%**.""",
    )


@kind("How far back a VPA has converged", section="The wrong last F")
def years_to_converge(draw):
    F, M = draw.number(0.08, 0.4, 0.02), draw.number(0.1, 0.2, 0.05)
    error, wanted = draw.number(30, 80, 10), draw.one_of([5, 10, 15])
    needed = log(error / wanted)
    draw.insist(2 < needed / F < 15)  # within a cohort's life
    return draw.numerical(
        asks=f"""
            A stock of flatfish is fished at a steady $F$ of {F}, with an $M$ of {M}. A cohort's
            survivors are {error}% too many. How many years back along the cohort must you go for
            the error in $N$ to shrink to {wanted}%? Do not round to whole years.""",
        right=needed / F,
        unit="years",
        mistakes={
            "You divided by Z. Only fishing makes a VPA converge, so divide by F.": needed / (F + M),
            "You used logarithms to base 10. The error fades as a power of e, so use ln.":
                needed / log(10) / F,
            "The error does not lose the same amount each year. It loses the same share, so you "
            "need a logarithm.": (1 - wanted / error) / F,
            "That is the sum of F that is needed. How many years does it take to add up?": needed,
        },
        nudge="After $t$ years the error has been multiplied by $e^{-Ft}$. Solve for $t$.",
        worked=rf"""
            The error must shrink by a factor of {error} / {wanted}, so the sum of $F$ must reach
            $\ln({error}/{wanted})$ = {needed:.3f}.

            At {F} a year, that takes **{needed / F:.2f} years**. The lighter the fishing, the longer.""",
    )


def errors_in_n(true_f, true_m, last_f, m):
    """By age, in percent: a cohort is invented, and then assessed with `last_f` and `m`."""
    ages = np.arange(1, 10)
    truth = 1000 * np.exp(-(true_f + true_m) * (ages - 1))
    catch = truth * share_caught(true_f, true_m)
    found = [catch[-1] / share_caught(last_f, m)]
    for caught in reversed(catch[:-1]):
        found.insert(0, exact_step(found[0], caught, m)[0])
    return pd.Series(100 * (found / truth - 1), ages)


@kind("Telling a wrong M from a wrong last F", section="The wrong M")
def which_error(draw):
    F, M = draw.number(0.35, 0.6, 0.05), draw.one_of([0.2, 0.25])
    # Each option has the last F and the M that are assumed, and what that does.
    cases = {
        "The last F was too low": (0.6 * F, M, "too many fish, by a share that fades"),
        "The last F was too high": (1.8 * F, M, "too few fish, by a share that fades"),
        "The value of M was too low": (F, M - 0.1, "too few fish, by a share that builds up"),
        "The value of M was too high": (F, M + 0.1, "too many fish, by a share that builds up"),
    }
    right = draw.one_of(list(cases))
    last_f, m, seen = cases.pop(right)

    def figure():
        errors = {"the VPA": errors_in_n(F, M, last_f, m)}
        return fl.plot.lines(errors, "n", "A simulated cohort, assessed", x="Age",
                             y="Error in N (%)", against={"the truth": 0})

    return draw.choice(
        asks=f"""
            A cohort was simulated with an $F$ of {F} and an $M$ of {M}. A VPA was given its exact
            catches, and one wrong assumption. The figure shows the error in $N$ at each age. What
            was wrong?""",
        right=right,
        wrong={
            option: f"That would give {does} towards the young ages."
            for option, (_, _, does) in cases.items()
        },
        nudge="Read it from the right, as the VPA does. Does the error fade? Are there "
              "too many fish, or too few?",
        worked=f"""
            Going back from the oldest age, the VPA has {seen}. An error in the last $F$ fades, while
            one in $M$ is made afresh every year. A lower $F$ or a higher $M$ needs more fish to give
            the same catches. **{right}.**""",
        figure=figure,
    )


@kind("What one wrong catch does", section="Errors in the catches")
def one_wrong_catch(draw):
    M, error = draw.number(0.15, 0.3, 0.05), draw.number(10, 40, 5)
    N = draw.number(20_000, 90_000, 1_000)
    C = int(round(N * draw.number(0.1, 0.2, 0.01), -2))
    too_many = C * error / 100
    extra = too_many * exp(1.5 * M)
    return draw.numerical(
        asks=f"""
            A cohort truly numbered {N:,} thousand on 1 January at age 3. A year later, at age 4, it
            gave a catch of {C:,} thousand, but a poor sample put that catch {error}% too high. Its
            other catches and its survivors are right, and so is the $M$ of {M}. With Pope's step, by
            how many percent is $N$ at age 3 too high?""",
        right=100 * extra / N,
        unit="%",
        mistakes={
            "That is the error of the one catch. N is built from all the cohort's catches and its "
            "survivors, and the rest are right.": error,
            "The extra fish must also be carried back through natural deaths, from the middle of "
            "age 4 to the start of age 3.": 100 * too_many / N,
            "You carried the extra fish back to the start of age 4. There is one more year to go.":
                100 * too_many * exp(M / 2) / N,
            "A catch is taken at mid-year, so it goes back one and a half years, not two.":
                100 * too_many * exp(2 * M) / N,
        },
        nudge="Count the extra fish in the catch, and follow them alone through two steps "
              "of $N = N' e^M + C e^{M/2}$.",
        worked=f"""
            The catch has {too_many:,.0f} thousand fish too many. Pope's step multiplies them by
            $e^{{M/2}}$ at age 4, and by $e^M$ at age 3: {exp(1.5 * M):.3f} in all, which makes
            {extra:,.0f} thousand.

            Of the true {N:,} thousand that is **{100 * extra / N:.2f}%**, far less than the error in
            the catch itself.""",
    )


@kind("Two runs on the same catches", section="Can the catches tell us M?")
def two_values_of_m(draw):
    true_m = draw.number(0.2, 0.3, 0.05)
    last_f = draw.number(0.5, 0.7, 0.1)
    outcome = draw.one_of(["a smaller stock", "a larger stock", "much the same stock"])
    exact = "A VPA has an F for every cell, so it fits every catch exactly, whatever is assumed."
    if outcome == "much the same stock":
        their_m, their_f = true_m, round(last_f * draw.one_of([0.6, 1.5]), 2)
        wrong = {
            "a smaller stock": "A higher last F does give fewer fish, but only in the last years. "
                               "What becomes of that error on the way back?",
            "a larger stock": "A lower last F does give more fish, but only in the last years. "
                              "What becomes of that error on the way back?",
        }
        reason = "The runs share their $M$, and under heavy fishing an error in the last $F$ soon fades."
    else:
        change = -0.1 if outcome == "a smaller stock" else draw.one_of([0.1, 0.15])
        their_m, their_f = round(true_m + change, 2), last_f
        wrong = {
            "a larger stock" if change < 0 else "a smaller stock":
                "Going back, a VPA puts back the natural deaths as well as the catches. The higher "
                "the M, the more fish it puts back.",
            "much the same stock": "An error in the last F would fade. One in M is made afresh at "
                                   "every step back, so it builds up and stays.",
        }
        reason = (f"With a {'lower' if change < 0 else 'higher'} $M$, it puts back "
                  f"{'fewer' if change < 0 else 'more'} natural deaths in every year.")
    wrong = {f"It fits the catches just as well, with {stock}": reply for stock, reply in wrong.items()}
    any_stock = draw.one_of(["a smaller stock", "a larger stock", "much the same stock"])
    wrong[f"It fits the catches less closely, with {any_stock}"] = exact
    return draw.choice(
        asks=f"""
            You run a VPA of a heavily fished stock with its true $M$, {true_m}, and its true $F$ in the
            last year, {last_f}. A colleague uses the same long series of catches, with an $M$ of
            {their_m} and a last $F$ of {their_f}. How does the colleague's run compare with yours, in
            the early years?""",
        right=f"It fits the catches just as well, with {outcome}",
        wrong=wrong,
        nudge="How well does any VPA fit its catches? Which assumption differs, and does its error fade?",
        worked=f"""
            {exact} {reason} So the colleague finds **{outcome}** in the early years, and the fit cannot
            choose between the runs.""",
    )
