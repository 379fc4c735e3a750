"""Chapter 08: plus groups."""

from math import exp

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind

APART_OR_LINKED = "Rules 1 and 2: apart, or linked"


@kind("A plus group from its own catch", section=APART_OR_LINKED)
def plus_from_own_catch(draw):
    C, M = draw.number(200, 3_000, 50), draw.number(0.15, 0.3, 0.05)
    f_6 = draw.number(0.15, 0.5, 0.01)
    f_7 = round(f_6 + draw.number(0.02, 0.1, 0.01), 2)
    f_8 = round(f_7 + draw.number(0.02, 0.1, 0.01), 2)
    F = (f_6 + f_7 + f_8) / 3
    Z = F + M
    share = F / Z * (1 - exp(-Z))
    return draw.numerical(
        asks=f"""
            A plus group of pollock gave a catch of {C:,} thousand, and $M$ is {M}. In that year $F$
            was {f_6}, {f_7} and {f_8} at ages 6, 7 and 8. By rule 1 (own catch), the plus group gets
            the mean $F$ of those ages. How many thousand fish did it hold on 1 January?""",
        right=C / share,
        unit="thousand",
        mistakes={
            "C times Z / F is only the fish that died during the year. Divide that by the share "
            "that dies, 1 - exp(-Z).": C * Z / F,
            "F is a rate, not the share caught. The share is F / Z times (1 - exp(-Z)).": C / F,
            "You left out M. Use the whole catch equation, with Z = F + M.": C / (1 - exp(-F)),
        },
        nudge="Rule 1 needs nothing from next year. Turn the catch equation round.",
        worked=f"""
            The mean $F$ is {F:.3f}, so $Z$ is {Z:.3f}. The share caught is $(F/Z)(1 - e^{{-Z}})$ =
            {share:.4f}.

            The plus group held {C:,} / {share:.4f}, or **{C / share:,.0f} thousand**.""",
    )


@kind("Sharing out next year's plus group", section=APART_OR_LINKED)
def linked_step(draw):
    c_9, c_plus = draw.number(200, 1_500, 10), draw.number(200, 1_500, 10)
    M = draw.number(0.15, 0.3, 0.05)
    next_plus = int(round((c_9 + c_plus) * draw.number(1.0, 3.0, 0.1), -1))
    column, own, other = draw.one_of([("at age 9", c_9, c_plus), ("in the plus group", c_plus, c_9)])
    survivors = next_plus * own / (own + other)

    def back(left):
        return left * exp(M) + own * exp(M / 2)

    return draw.numerical(
        asks=f"""
            Next year's plus group holds {next_plus:,} thousand fish. This year's catches were {c_9:,}
            thousand at age 9, the last true age, and {c_plus:,} thousand in the plus group. $M$ is
            {M} for both. By rule 2 (linked) and Pope's step, how many thousand were {column} on
            1 January this year?""",
        right=back(survivors),
        unit="thousand",
        mistakes={
            "You gave this column all of next year's plus group. It has two sources, so share it "
            "out first.": back(next_plus),
            "You split next year's plus group in half. Share it in proportion to the two catches.":
                back(next_plus / 2),
            "You took the other column's share of the survivors. Put this column's own catch on "
            "top of the fraction.": back(next_plus - survivors),
            "Those are this column's survivors. Now take Pope's step back to 1 January.": survivors,
        },
        nudge="Both columns have the same $F$, so their survivors are in proportion to their catches.",
        worked=f"""
            The fish {column} gave {own:,} of the {own + other:,} thousand caught. They get that share
            of the {next_plus:,} thousand survivors, which is {survivors:,.0f} thousand.

            Pope's step is $N = N' e^M + C e^{{M/2}}$ = {survivors:,.0f} × {exp(M):.3f} + {own:,} ×
            {exp(M / 2):.3f}, or **{back(survivors):,.0f} thousand**.""",
    )


@kind("How far a slip in the plus group reaches", section=APART_OR_LINKED)
def slip_in_plus_catch(draw):
    year = draw.number(1995, 2005)
    alone = f"The plus group of {year}, and no other cell of the table"
    spreads = f"The plus group and the younger ages, in {year} and before"
    rule, right, wrong, reply, reason = draw.one_of([
        ("1 (own catch)", alone, spreads,
         "That is rule 2. Under rule 1 no other cell is worked out from the plus group.",
         "Rule 1 takes $F$ from younger ages, and finds each plus group from its own catch. No "
         "other cell uses that catch, or the $N$ that comes from it."),
        ("2 (linked)", spreads, alone,
         "That is rule 1. Under rule 2 this catch helps to share out next year's plus group.",
         "Rule 2 shares next year's plus group by the two catches, so the last true age gets the "
         "wrong survivors too. Both errors are then carried back, into the cohorts of earlier years."),
    ])
    return draw.choice(
        asks=f"""
            A VPA runs from 1985 to 2015, and treats its plus group by rule {rule}. The plus group's
            catch of {year} was typed in at twice its true size. Which numbers of fish come out
            wrong because of it?""",
        right=right,
        wrong={
            wrong: reply,
            f"The plus group of {year}, and that of each later year":
                "The fish move forwards, but a VPA works backwards. The later years are finished "
                "before this catch is used.",
            f"The plus group in {year} and before, but none of the other ages":
                "The plus groups of two years are tied only by sharing out the survivors. A rule "
                "that does so ties in the last true age as well.",
        },
        nudge="Under this rule, which cells are worked out from the plus group's catch, or from its $N$?",
        worked=f"{reason} So what is wrong is **{right[0].lower()}{right[1:]}**.",
    )


@kind("A limit belongs to its method", section=APART_OR_LINKED)
def limit_by_same_method(draw):
    year, old_limit = draw.number(1996, 2006), draw.number(40, 200, 5)
    new_limit = round(old_limit * draw.number(1.2, 1.6, 0.05))
    today = round(new_limit * draw.number(0.7, 1.3, 0.02))
    return draw.numerical(
        asks=f"""
            A stock's limit is defined as its spawning stock of {year}. An assessment by rule 2
            (linked) put that at {old_limit} thousand t, and the figure has been quoted ever since. A
            new assessment uses rule 1 (own catch). It finds {today} thousand t today, and
            {new_limit} thousand t in {year}. What is today's stock, as a percentage of the limit that
            it should be held against?""",
        right=100 * today / new_limit,
        unit="%",
        mistakes={
            "That holds a stock from rule 1 against a limit from rule 2. Take both from the same "
            "assessment.": 100 * today / old_limit,
            "That is the limit as a percentage of the stock. Turn it over.": 100 * new_limit / today,
            "That compares the two methods in one year. The question is about today's stock.":
                100 * new_limit / old_limit,
        },
        nudge="The limit stands for the stock as it was in one year. How large does the "
              "new method make that?",
        worked=f"""
            A reference point belongs to the method that made it. By rule 1 the stock of {year} was
            {new_limit} thousand t, so that is the limit for this assessment.

            Today's stock is {today} / {new_limit} of it, or **{100 * today / new_limit:.1f}%**.""",
    )


@kind("A plus group in a steady state", section="Rule 3: a steady state")
def steady_plus_group(draw):
    C = draw.number(200, 3_000, 50)
    F, M = draw.number(0.15, 0.6, 0.05), draw.number(0.1, 0.3, 0.05)
    Z = F + M
    entering = C * Z / F
    return draw.numerical(
        asks=f"""
            A plus group of plaice is in a steady state, and gives a catch of {C:,} thousand every
            year. $F$ is {F} and $M$ is {M}. How many thousand fish enter it each year?""",
        right=entering,
        unit="thousand",
        mistakes={
            "Those entering must replace all the deaths, the natural ones as well as the catch.": C,
            "The share is upside down. The catch is F / Z of the deaths, so divide by that.": C * F / Z,
            "That is the whole plus group, with the survivors of all earlier years. Only as many "
            "enter as die.": entering / (1 - exp(-Z)),
            "Those are the natural deaths alone. Add the catch.": C * M / F,
        },
        nudge="In a steady state, as many enter as die. What share of the deaths is the catch?",
        worked=f"""
            $Z$ is {Z:.2f}, and the catch is the share {F} / {Z:.2f} of all the deaths. As many enter
            as die: {C:,} × {Z:.2f} / {F}, or **{entering:,.0f} thousand**.""",
    )


@kind("Recognising a rule by its plus group", section="Rule 3: a steady state")
def which_plus_rule(draw):
    first, luck = draw.number(1995, 2012), draw.rng.lognormal(0, 0.15, 8)
    supply = draw.number(2_000, 9_000, 500) * luck
    up_and_down = draw.rng.permutation([0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.35, 1.5])
    # Each option has the plus group as a share of the survivors, and why.
    cases = {
        "Rule 1 (own catch)": (
            up_and_down,
            "ties no plus group to the year before, so it has more fish than survived in some "
            "years and fewer in others",
        ),
        "Rule 2 (linked)": (
            np.ones(8),
            "makes each plus group out of the survivors of both columns, so the two match every year",
        ),
        "Rule 3 (steady state)": (
            draw.rng.uniform(0.35, 0.5, 8),
            "counts only the fish entering from the last true age, so its plus group falls short "
            "of the survivors every year",
        ),
    }
    right = draw.one_of(list(cases))
    shares, reason = cases.pop(right)

    def figure():
        left = pd.Series(supply, range(first, first + 8))
        fig = fl.plot.lines({"plus group": left * shares}, "n", "A simulated plus group", x="Year",
                            against={"last year's survivors": left}, dots=True)
        percents = ", ".join(f"{share:.0%}" for share in shares)
        fig.axes[0].set_label(f"Year by year, the plus group is {percents} of the survivors")
        return fig

    return draw.choice(
        asks=f"""
            The dots are a VPA's plus group from {first} to {first + 7}. The line is what the same VPA
            left for it: the survivors of the year before, from the last true age and the plus group
            together. Which rule did the VPA use?""",
        right=right,
        wrong={option: f"That rule {why}." for option, (_, why) in cases.items()},
        nudge="Which rule insists that the two agree? Which leaves out one of the two sources?",
        worked=f"**{right}** {reason}.",
        figure=figure,
    )


@kind("A last year that agrees with itself", section="The last year, without a survey")
def mean_of_earlier_years(draw):
    before, last = draw.number(0.4, 0.6, 0.05), draw.number(2008, 2022)
    factor = draw.one_of([0.5, 0.6, 1, 1, 1.5, 1.6])
    small, large = (f"Too {x}, as a change in fishing is put down to the stock" for x in ("small", "large"))
    holds = "About right, as what the rule assumes is true of that year"
    rounds = "About right, as the rounds put any starting guess right"
    if factor == 1:
        right = holds
        wrong = {
            small: "That happens when fishing is cut in the last year. Was it?",
            large: "That happens when fishing rises in the last year. Did it?",
        }
        worked = """
            The rule assumes that fishing did not change, and this time it did not. So the stock is
            **about right**. The run itself cannot tell you so: it fits every catch either way."""
    else:
        right, opposite = (small, large) if factor < 1 else (large, small)
        size, rate, went = ("small", "high", "fell") if factor < 1 else ("large", "low", "rose")
        wrong = {
            opposite: f"It is the last F that comes out too {rate}. The stock is the catch over the "
                      "share caught, and so errs the other way.",
            holds: "The rule assumes that the last year was fished like the years before. Compare "
                   "the two values of F.",
        }
        worked = f"""
            The rule assumes that fishing did not change. In truth it {went}, and the catch with it.
            The run can explain so {size} a catch only by a stock that is **too {size}**. Solving for
            the last year does not stop it from being an assumption."""
    wrong[rounds] = ("The rounds remove the starting guess, but they only make the run agree with itself. "
                     "Whether it is right depends on what the fleet did.")
    return draw.choice(
        asks=f"""
            A stock was long fished at an $F$ of {before}. In {last}, the last year, the true $F$ was
            {round(before * factor, 2)}. With no survey, you set that year's $F$ to the mean of the three
            years before, and go round until the two agree. The rounds settle. How does your stock
            of {last} come out?""",
        right=right,
        wrong=wrong,
        nudge="What does the rule assume about fishing in the last year? How must it then explain the catch?",
        worked=worked,
    )


@kind("When the old fish are fished differently", section="Testing the rules")
def old_fish_differ(draw):
    linked, hide = draw.one_of([True, False]), draw.one_of([True, False])
    F = draw.number(0.3, 0.5, 0.05)
    f_plus = round(F * draw.one_of([0.4, 0.5, 0.6] if hide else [1.4, 1.5, 1.6]), 2)
    size, other_size = ("small", "large") if hide else ("large", "small")
    reach, other_reach = "and so are the younger ages", "but the younger ages are right"
    if linked:
        reason = ("Rule 2 finds the survivors of the last true age from next year's plus group, so "
                  "the error runs down every cohort.")
    else:
        reach, other_reach = other_reach, reach
        reason = "Rule 1 takes F from the younger ages, and works out no other cell from the plus group."
    direction = "For the same catch, the higher the F that is assumed, the fewer fish are needed."
    return draw.choice(
        asks=f"""
            For many years a stock's true $F$ has been {F} at all the older true ages, but {f_plus} in
            the plus group. A VPA by rule {"2 (linked)" if linked else "1 (own catch)"} assumes that the
            plus group is fished like the age below. Its catches, its $M$ and its last year's $F$ at the
            true ages are right. How do the numbers of fish in the earlier years come out?""",
        right=f"The plus group is too {size}, {reach}",
        wrong={
            f"The plus group is too {other_size}, {reach}": direction,
            f"The plus group is too {size}, {other_reach}": reason,
            f"The plus group is too {other_size}, {other_reach}":
                f"{direction} Then ask whether this rule works out any other cell from the plus group.",
        },
        nudge="Is the $F$ given to the plus group too high, or too low? Which other cells rest on its $N$?",
        worked=f"""
            The plus group is given too {"high" if hide else "low"} an $F$, so its catch seems to come
            from too {"few" if hide else "many"} fish. {reason} **The plus group is too {size}, {reach}.**""",
    )
