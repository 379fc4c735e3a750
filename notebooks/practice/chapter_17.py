"""Chapter 17: reference points and advice."""

from math import exp

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("Blim from the plot", section="Reference points for the stock")
def blim_from_plot(draw):
    lowest, plateau = draw.number(20, 90, 10), draw.number(60, 300, 20)
    middle, highest = lowest * draw.number(3, 4), lowest * draw.number(6, 7)
    harmed = draw.one_of([True, False])
    ssb = np.linspace(lowest, highest, 31)
    luck = np.exp(draw.rng.normal(0, 0.15, 31))
    # A run of luck at the smallest stocks would fake a break, or hide one.
    draw.insist(all(abs(np.log(luck[:first]).mean()) < 0.05 for first in (3, 6, 12, 31)))

    def usual(spawners):
        return 1000 * plateau * np.minimum(1, spawners / (middle if harmed else lowest))

    def figure():
        seen, trend = pd.Series(usual(ssb) * luck, 1000 * ssb), pd.Series(usual(ssb), 1000 * ssb)
        fig = fl.plot.lines({"year classes": seen}, "recruits", "Recruits and spawners of a simulated stock",
                            x="ssb", dots=True, against={"trend": trend})
        for size in (lowest, middle, highest):
            fl.plot.mark(fig, f"{size}", 1000 * size, usual(size), "below")
        fig.axes[0].set_xlim(left=0)
        return fig

    at_lowest, at_middle, at_highest = (f"Near {size} thousand t" for size in (lowest, middle, highest))
    if harmed:
        right, other = at_middle, at_lowest
        why = f"Under {middle} thousand t, fewer parents have given fewer young, so the break is the limit."
        reply = "The lowest stock on record serves only where no harm has been seen. Here it has been."
    else:
        right, other = at_lowest, at_middle
        why = "Even the smallest stocks gave ordinary recruitment, so ICES takes the lowest on record."
        reply = "That would need a break, but recruitment is no poorer to the left of that stock."
    return draw.choice(
        asks="The figure shows every year class on record for a stock. Where would you put $B_{lim}$?",
        right=right,
        wrong={
            other: reply,
            at_highest: "Blim is no target. Stocks well under that one gave just as many recruits.",
        },
        nudge="Is there a stock under which recruitment is seen to suffer? If not, where does knowledge end?",
        worked=f"{why} **{right}.**",
        figure=figure,
    )


@kind("A margin for error", section="Reference points for the stock")
def bpa_from_blim(draw):
    blim, sigma = draw.number(20, 400, 5), draw.number(0.15, 0.35, 0.01)
    factor = exp(1.645 * sigma)
    return draw.numerical(
        asks=f"""
            A stock's $B_{{lim}}$ is {blim} thousand tonnes. The log of its estimated spawning stock has a
            normal error, with $\\sigma_B$ = {sigma}. What is $B_{{pa}}$, in thousand tonnes?""",
        right=blim * factor,
        unit="thousand tonnes",
        mistakes={
            "That margin is one standard deviation. Only 5% of errors may pass it, which takes 1.645.":
                blim * exp(sigma),
            "1.96 leaves 5% in two tails together. Only too high an estimate is a danger, so use 1.645.":
                blim * exp(1.96 * sigma),
            "The error is on logs, so the margin is a factor: take exp of it.": blim * (1 + 1.645 * sigma),
            "That is under Blim. The margin must lie above it.": blim / factor,
        },
        nudge="If the stock is truly at $B_{lim}$, only 5% of its estimates should be over $B_{pa}$.",
        worked=f"""
            A normal error is over 1.645 standard deviations 5% of the time. So the margin is the factor
            $e^{{1.645 \\times {sigma}}}$ = {factor:.3f}, and $B_{{pa}}$ is {blim} × {factor:.3f} =
            **{blim * factor:.1f} thousand tonnes**.""",
    )


@kind("Reference points from a simulation", section="Reference points for fishing")
def points_from_table(draw):
    first, step = draw.number(0.15, 0.3, 0.05), draw.number(0.05, 0.08, 0.01)
    targets = [f"{first + step * k:.2f}" for k in range(6)]
    safe, peak = draw.one_of([(1, 2), (1, 3), (2, 1), (3, 1), (3, 2)])  # rows of the table
    most = draw.number(80, 240, 10)
    catch = [round(most * (1 - 0.02 * (k - peak) ** 2 - 0.2 * max(k - 3, 0))) for k in range(6)]
    exact = [0, 0, 1, 8, 50, 90]
    ruled = {1: [1, 5, 11, 20, 33, 50], 2: [0, 2, 5, 14, 30, 50], 3: [0, 0, 2, 5, 24, 50]}[safe]
    point, row, rule = draw.one_of([
        ("F_{lim}", 4, "Flim has a risk of 50%, with no error and no rule."),
        ("F_{p05}", safe, "Fp05 has a risk of 5%, with the error and the rule."),
        *2 * [("F_{MSY}", min(safe, peak), "Fmsy is the lower of Fp05 and the F at the peak.")],
    ])
    found = {
        peak: "There the catch peaks, but the risk is over 5%." if peak > safe and point == "F_{MSY}"
        else "There the catch peaks, but this point is set by a risk alone.",
        safe: "That is Fp05, the highest target that is safe enough. A lower one catches more."
        if point == "F_{MSY}" else "That is Fp05, the highest target that is safe enough.",
        4: "That is Flim, at which the stock hovers around Blim. No target may be so risky.",
        5: "There the risk is 50% even with the rule's brake. No point is defined in that way.",
    }
    rows = [f"| {targets[k]} | {catch[k]} | {exact[k]}% | {ruled[k]}% |" for k in range(6)]
    return draw.choice(
        asks="\n".join([
            "Long simulations of a stock give this table. The catch is with advice error and no rule, "
            f"and a risk is the share of years under $B_{{lim}}$. What is ${point}$?",
            "",
            "| Target $F$ | Median catch (thousand t) | Risk: no error, no rule | Risk: error and rule |",
            "| ---: | ---: | ---: | ---: |",
            *rows,
        ]),
        right=targets[row],
        wrong={targets[k]: words for k, words in found.items() if k != row},
        nudge="""
            Does this point describe the fish alone, or our management with its errors and its brake?
            What risk goes with it, and does the catch come into it?""",
        worked=f"""
            The catch peaks at {targets[peak]}. With the error and the rule the risk is 5% at {targets[safe]},
            and with neither it is 50% at {targets[4]}. {rule} So it is **{targets[row]}**.""",
    )


@kind("The F that the rule advises", section="Reference points for fishing")
def advised_f(draw):
    peak, fp05 = draw.number(0.2, 0.5, 0.01), draw.number(0.2, 0.5, 0.01)
    blim = draw.number(50, 300, 10)
    trigger = round(1.4 * blim)
    ssb = round(trigger * draw.one_of([0.76, 0.8, 0.84, 0.88, 0.92, 1.2, 1.4]))
    fmsy, brake = min(peak, fp05), min(1, ssb / trigger)
    mistakes = {"You took the higher F. Fmsy is the peak, capped by Fp05.": max(peak, fp05) * brake}
    if ssb < trigger:
        mistakes["That is Fmsy in full. The stock is under the trigger, so the rule lowers F."] = fmsy
        mistakes["Your line reaches zero at Blim. The rule's line runs to zero at no stock at all."] = (
            fmsy * (ssb - blim) / (trigger - blim)
        )
        step = f"The stock is under the trigger, so multiply by {ssb} / {trigger} = {brake:.3f}."
    else:
        mistakes["Above the trigger the rule is level. F never goes over Fmsy."] = fmsy * ssb / trigger
        step = "The stock is over the trigger, so the rule gives that in full."
    return draw.numerical(
        asks=f"""
            A stock's median catch peaks at an $F$ of {peak}, and its $F_{{p05}}$ is {fp05}. In thousand
            tonnes, its $B_{{lim}}$ is {blim}, its MSY $B_{{trigger}}$ is {trigger}, and its spawning stock is
            {ssb}. What $F$ does the advice rule give?""",
        right=fmsy * brake,
        unit="per year",
        mistakes=mistakes,
        nudge="First settle $F_{MSY}$. Then see on which side of the trigger the stock is.",
        worked=f"""
            $F_{{MSY}}$ is the lower of {peak} and {fp05}, which is {fmsy}. {step} The advised $F$ is
            **{fmsy * brake:.3f} per year**.""",
    )


@kind("Across the intermediate year", section="From the points to a catch")
def catch_after_interim(draw):
    year, N, M = draw.number(2015, 2028), draw.number(5000, 60_000, 1000), draw.number(0.15, 0.25, 0.05)
    old, new, kg = draw.number(0.25, 0.6, 0.05), draw.number(0.2, 0.4, 0.02), draw.number(1.5, 3.5, 0.1)
    left, share = N * exp(-old - M), new / (new + M) * (1 - exp(-new - M))
    return draw.numerical(
        asks=f"""
            A cohort of saithe numbers {N:,} thousand on 1 January {year}, the intermediate year. You assume
            that its $F$ stays at {old} that year, and advise {new} for {year + 1}, when each fish caught will
            weigh {kg} kg. $M$ is {M}. How many tonnes does this cohort add to the advised catch?""",
        right=left * share * kg,
        unit="tonnes",
        tolerance=0.015,
        mistakes={
            "You skipped the intermediate year. First take the cohort through it.": N * share * kg,
            "You left out the fishing of the intermediate year. Its fish die at the rate F + M.":
                N * exp(-M) * share * kg,
            "You used the advised F in both years. It is too late to change the intermediate year.":
                N * exp(-new - M) * share * kg,
            "F is a rate, and not the share caught. Use the catch equation.": left * new * kg,
            "That is thousands of fish. Multiply by their weight.": left * share,
        },
        nudge="Use the stock equation for the first year, and the catch equation for the second.",
        worked=f"""
            The intermediate year leaves {N:,} × $e^{{-{old + M:.2f}}}$ = {left:,.0f} thousand. In
            {year + 1} the share caught is ({new} / {new + M:.2f}) × $(1 - e^{{-{new + M:.2f}}})$ =
            {share:.4f}, or {left * share:,.0f} thousand fish. At {kg} kg each, that is
            **{left * share * kg:,.0f} tonnes**.""",
    )


@kind("When the advice rests on an error", section="What ICES really advised")
def f_that_results(draw):
    target, percent = draw.number(0.2, 0.4, 0.02), draw.number(20, 40, 5)
    fewer = "Here there are fewer fish than forecast, and the same tonnes are a larger share of them."
    more = "Here there are more fish than forecast, and the same tonnes are a smaller share of them."
    way, surprise, why = draw.one_of([
        ("Higher than", f"the assessment had found {percent}% more fish than there were", fewer),
        ("Lower than", f"the assessment had found {percent}% fewer fish than there were", more),
        ("Higher than", f"the fleet took {percent}% more in the intermediate year than was assumed", fewer),
        ("Lower than", f"the fleet took {percent}% less in the intermediate year than was assumed", more),
        ("Equal to", f"$B_{{lim}}$ should have been {percent}% higher",
         "A reference point changes our verdict on the stock, but neither the fish nor the tonnes caught."),
    ])
    replies = {
        "Higher than": "That needs a smaller stock than the forecast had. Was it smaller?",
        "Lower than": "That needs a larger stock than the forecast had. Was it larger?",
        "Equal to": "The fleet is given tonnes, and not an F. Was the stock as large as forecast?",
    }
    return draw.choice(
        asks=f"""
            The advised catch is worked out for an $F$ of {target}, and the fleet takes exactly that catch.
            Later it turns out that {surprise}. All else was right. What was the true $F$ in the year of the
            advice?""",
        right=f"{way} {target}",
        wrong={f"{other} {target}": reply for other, reply in replies.items() if other != way},
        nudge="The tonnes are fixed. From how large a stock were they really taken?",
        worked=f"{why} The true $F$ was **{way.lower()} {target}**.",
    )
