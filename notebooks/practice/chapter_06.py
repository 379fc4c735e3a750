"""Chapter 06: harvest control rules."""

from math import exp, log, sqrt

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


def row(values):
    return " | ".join(f"{value:,}" for value in values)


@kind("What a rule can see", section="What a rule is")
def rule_that_can_be_followed(draw):
    percent, F = draw.number(15, 25, 5), draw.number(0.2, 0.4, 0.05)
    possible = {
        f"Set the quota to {percent}% of the biomass in the latest assessment":
            "That can be followed. The assessment may be wrong, but its figure is on the table.",
        f"Cut last year's quota by {percent}% if the catch per hour has fallen":
            "That can be followed. The quota and the catch per hour are both on record.",
        f"Set the quota that the forecast gives for a mean F of {F}":
            "That can be followed. The true F will miss the aim, but the quota is known.",
        "Set the quota half-way between the last two years' landings":
            "That can be followed, wise or not. Past landings are on record.",
    }
    impossible = {
        f"Set the quota to {percent}% of the biomass that is in the sea":
            "Nobody knows the biomass in the sea. Managers have only an estimate of it.",
        f"Cut last year's quota by {percent}% if next year's spawning will fail":
            "No survey can count a cohort that is not yet spawned. A rule cannot look ahead.",
        f"Close the fishery on the day that the stock's mean F reaches {F}":
            "Nobody can watch the true F. It is only estimated, and after the year has ended.",
        "Set the quota to the weight that the stock will really gain this year":
            "Nobody knows that gain in January. It depends on the true stock and on luck.",
    }
    can, one, others = draw.one_of([("could", possible, impossible), ("could **not**", impossible, possible)])
    right, left_out = draw.one_of(list(one)), draw.one_of(list(others))
    return draw.choice(
        asks=f"Which of these rules {can} be followed to the letter by real managers?",
        right=right,
        wrong={rule: reply for rule, reply in others.items() if rule != left_out},
        nudge="Ask of each rule what you would have to look up. Does anybody have that number?",
        worked=f"""
            A rule may use only what managers can see: records and estimates, but neither the true
            stock nor the future.

            **{right}.** {one[right]}""",
    )


@kind("A rule with fixed steps", section="What a rule is")
def quota_by_steps(draw):
    low, step = draw.number(300, 500, 50), draw.one_of([15, 20, 25])
    high, rising = low + 300, draw.one_of([True, False])
    if rising:
        ssb = [low - draw.number(130, 170, 10), low - draw.number(70, 110, 10)]
        ssb.append(low + draw.one_of([-30, -20, 20, 40]))
    else:
        ssb = [high + draw.number(160, 220, 10), high + draw.number(80, 130, 10)]
        ssb.append(high + draw.one_of([-50, -20, 20, 40]))
    last = draw.number(110, 190, 2)
    change = -step / 100 if rising else step / 100
    steps = sum(not low <= size <= high for size in ssb)
    quota = last * (1 + change) ** steps
    return draw.numerical(
        asks=f"""
            A rule cuts the quota by {step}% in a year when the spawning stock is under {low}
            thousand t, raises it by {step}% when the stock is over {high}, and otherwise leaves it.
            Last year's quota was {last} thousand t. In the next three years the stock is estimated
            at {ssb[0]:,}, {ssb[1]:,} and {ssb[2]:,} thousand t. What is the third year's quota?""",
        right=quota,
        unit="thousand t",
        mistakes={
            "That is only one step. Each year's quota starts from that of the year before.":
                last * (1 + change),
            "You added the percentages. Each step is a share of the latest quota, so multiply.":
                last * (1 + steps * change),
            "You stepped the wrong way. The rule looks at the stock's level, and not at its trend.":
                last * (1 - change) ** steps,
            "Look at the third year again. The quota moves only if the stock is outside the two limits.":
                last * (1 + change) ** (2 if steps == 3 else 3),
        },
        nudge="Take one year at a time. Is the stock under the lower limit, over the upper, or between?",
        worked=f"""
            The stock is {f"under {low}" if rising else f"over {high}"} in
            {"all three years" if steps == 3 else "the first two years, and between the limits in the third"}.
            The rule takes no notice that it is {"rising" if rising else "falling"}.

            So the quota is {last}{f" × {1 + change:.2f}" * steps} = **{quota:.1f} thousand t**.""",
    )


@kind("Reading a test with no errors", section="A first test, with no errors")
def calm_test(draw):
    aim, swings = draw.number(200, 700, 50), draw.one_of([True, False])
    fading = draw.number(1.0, 1.06, 0.02) if swings else draw.number(0.2, 0.35, 0.05)
    first = -draw.number(0.5, 0.8, 0.05)
    ssb = [round(aim * exp(first * (-fading) ** k)) for k in range(5)]
    mend, go_on = "Change the rule, and repeat the calm test", "Keep the rule, and test it with errors"
    if swings:
        right, wrong = mend, {
            go_on: "These swings do not fade, and the rule itself makes them. Noise will not cure that.",
            "Adopt the rule, as the stock recovered": "It recovered, and then fell as low again.",
        }
    else:
        right, wrong = go_on, {
            mend: "The stock overshoots at first, but the swings die away. The rule has passed this test.",
            "Adopt the rule, as the stock recovered":
                "It recovered in a world with no surprises. That is only the first of the tests.",
        }
    wrong |= draw.one_of([
        {"Keep the rule, and pay for a better survey":
            "The rule already sees the stock exactly in this test. No survey could do better."},
        {"Repeat the calm test with a different seed":
            "With no errors there is no luck for a seed to change. You would get the same numbers."},
    ])
    return draw.choice(
        asks=f"""
            A new rule is meant to hold the spawning stock near {aim} thousand t. You simulate it in
            a calm world, with no errors and no scatter in the recruits. What should you do next?

            | Year | 0 | 10 | 20 | 30 | 40 |
            | --- | --- | --- | --- | --- | --- |
            | Stock (thousand t) | {row(ssb)} |""",
        right=right,
        wrong=wrong,
        nudge="Does the stock come to rest? If it does not, what is there in this world to blame?",
        worked=f"""
            The stock misses the aim by {abs(ssb[0] - aim)} thousand t at the start, and by
            {abs(ssb[-1] - aim)} at the end. """ + (
            "Nothing in a calm world pushes it about, so the rule makes these swings. "
            if swings else "The rule settles in a calm world, but it has yet to meet bad luck. "
        ) + f"**{right}.**",
    )


@kind("A floor and a ceiling", section="Rules that follow the stock")
def floor_and_ceiling_quota(draw):
    floor, slope = draw.number(80, 180, 5), draw.number(0.3, 0.5, 0.05)
    trigger, ceiling = draw.number(200, 300, 10), floor + draw.number(150, 250, 25)
    ssb = draw.number(120, 950, 10)
    wanted = floor + slope * (ssb - trigger)
    quota = min(max(wanted, floor), ceiling)
    draw.insist(ssb != trigger and abs(wanted - ceiling) > 1)
    mistakes = {
        "The slope applies only to the part of the stock that is above the trigger.": floor + slope * ssb,
    }
    if wanted < floor:
        mistakes["The stock is under the trigger, but the quota may not go under the floor."] = wanted
        verdict = "under the floor, and is raised to it"
    elif wanted > ceiling:
        mistakes["That is what the slope asks for. The quota may not go over the ceiling."] = wanted
        verdict = "over the ceiling, and is lowered to it"
    else:
        mistakes["That is only the rise. Add it to the floor."] = wanted - floor
        mistakes["That is the floor. The stock has passed the trigger, so the quota rises."] = floor
        verdict = "between the floor and the ceiling, and is left as it is"
    if quota != wanted:
        mistakes["That is a share of the whole stock. This rule starts from its floor."] = slope * ssb
    return draw.numerical(
        asks=f"""
            A rule has a floor of {floor} and a ceiling of {ceiling} thousand t. The quota starts from the
            floor, and rises by {slope} t for each tonne of spawning stock above a trigger of {trigger}
            thousand t. The spawning stock is estimated at {ssb} thousand t. What is the quota?""",
        right=quota,
        unit="thousand t",
        mistakes=mistakes,
        nudge="How far is the stock from the trigger? Find what the rule wants, and then check both limits.",
        worked=f"""
            The rule wants {floor} + {slope} × ({ssb} − {trigger}) = {wanted:.1f}. That is
            {verdict}: **{quota:.1f} thousand t**.""",
    )


@kind("The ICES rule", section="Rules that follow the stock")
def ices_rule(draw):
    f_msy, trigger = draw.number(0.18, 0.42, 0.01), draw.number(80, 300, 10)
    ssb = round(trigger * draw.number(0.3, 1.3, 0.01))
    ratio = ssb / trigger
    F = f_msy * min(1, ratio)
    if ratio < 1:
        mistakes = {
            "That is Fmsy. Under the trigger, F is lowered in proportion to the stock.": f_msy,
            "That is the stock as a share of the trigger. Multiply Fmsy by it.": ratio,
            "The ratio is upside down. A smaller stock gets a lower F.": f_msy / ratio,
            "That is how much F is lowered by. The question asks what is left.": f_msy - F,
        }
    else:
        mistakes = {
            "Above the trigger F rises no further. The rule never aims above Fmsy.": f_msy * ratio,
            "F is lowered only when the stock is under the trigger, and it is not.": f_msy / ratio,
        }
    return draw.numerical(
        asks=f"""
            A stock of haddock is managed by the ICES rule, with an $F_{{MSY}}$ of {f_msy} and a
            trigger of {trigger} thousand t. Its spawning stock is estimated at {ssb} thousand t.
            What mean $F$ does the rule aim for?""",
        right=F,
        unit="per year",
        mistakes=mistakes,
        nudge="The rule has a sloping part and a level part. On which of them is this stock?",
        worked=f"""
            The stock is {ssb} / {trigger} = {ratio:.3f} times the trigger. The rule takes the smaller
            of that and 1, so it aims for {f_msy} × {min(1, ratio):.3g} = **{F:.3g}**.""",
    )


@kind("A share with a stabiliser", section="Rules that follow the stock")
def share_with_stabiliser(draw):
    young, old = draw.number(100, 300, 10), draw.number(500, 1200, 10)
    percent = draw.number(18, 25)
    wanted = percent / 100 * old
    last = round(wanted * draw.one_of([0.7, 0.75, 0.8, 1.2, 1.3, 1.4]))
    return draw.numerical(
        asks=f"""
            A rule takes {percent}% of the biomass of age 4 and older, and meets last year's quota
            half-way. The assessment finds {young + old:,} thousand t of cod, of which {young} are
            younger than 4. Last year's quota was {last} thousand t. What is this year's?""",
        right=(wanted + last) / 2,
        unit="thousand t",
        mistakes={
            "That is the share alone. The stabiliser takes the mean of it and last year's quota.": wanted,
            "You counted the young fish too. Take them off the biomass first.":
                (percent / 100 * (young + old) + last) / 2,
            "You halved only the share. Add last year's quota first, and halve the sum.": wanted / 2 + last,
            "That is the size of the change. The question asks for the new quota.": abs(wanted - last) / 2,
        },
        nudge="First find the quota that the rule would set if it had no stabiliser.",
        worked=f"""
            The older fish weigh {young + old:,} − {young} = {old:,} thousand t, and {percent}% of
            that is {wanted:.1f}. Half-way to last year's quota is ({wanted:.1f} + {last}) / 2 =
            **{(wanted + last) / 2:.1f} thousand t**.""",
    )


@kind("The cliff edge", section="Rules that follow the stock")
def cliff_edge(draw):
    unfished = draw.number(800, 2000, 200)
    msy = unfished * draw.number(0.16, 0.24, 0.02)
    floor, trigger = msy * draw.number(0.55, 0.7, 0.05), 0.3 * unfished
    rest = round(unfished * draw.number(0.65, 0.72, 0.01), -1)
    edge = unfished / 2 * (1 - sqrt(1 - floor / msy))
    today = round(unfished * draw.one_of([0.08, 0.1, 0.11, 0.3, 0.35, 0.4, 0.85]))

    def balance(ssb):
        return 4 * msy * ssb / unfished * (1 - ssb / unfished)

    def quota(ssb):
        return floor + (balance(rest) - floor) * np.maximum(ssb - trigger, 0) / (rest - trigger)

    def figure():
        ssb = np.linspace(0, unfished, 101)
        rule, curve = (pd.Series(1000 * catch(ssb), 1000 * ssb) for catch in (quota, balance))
        fig = fl.plot.lines({"the rule": rule}, "yields", "A rule for a simulated stock", x="ssb",
                            against={"equilibrium": curve})
        for at, place in ((edge, "below right"), (rest, "below left")):
            fl.plot.mark(fig, f"at {round(at, -1):,.0f}", 1000 * at, 1000 * quota(at), place)
        return fig

    collapses, settles = "It dwindles until it collapses", f"It settles near {rest:,.0f} thousand t"
    side, moves = ("under", "grows") if edge < today < rest else ("over", "shrinks")
    now = f"Today the rule is {side} the curve, so the stock {moves}."
    right, other = (collapses, settles) if today < edge else (settles, collapses)
    return draw.choice(
        asks=f"""
            The figure shows a rule's quota and the equilibrium catch, and marks where they cross.
            The spawning stock is {today:,} thousand t today. If the rule is followed and there are
            no surprises, what becomes of it?""",
        right=right,
        wrong={
            other: f"{now} " + (
                "It is already left of the cliff edge, and moves away from both crossings." if today < edge
                else "It moves towards the right crossing, and away from danger." if today < rest
                else "But that stops at the right crossing, since left of there it would grow."),
            f"It settles near {round(edge, -1):,.0f} thousand t":
                "The left crossing is a cliff edge. On either side of it, the stock moves away.",
            f"It settles near {unfished // 2:,} thousand t":
                "That is the peak of the curve. A stock rests only where the rule meets the curve.",
        },
        nudge="Find today's stock on the axis. Is the quota there more than the stock can replace, or less?",
        worked=f"""
            At {today:,} thousand t the quota is about {quota(today):.0f}, and the stock can replace
            about {balance(today):.0f}. So it {moves}, """ + (
            "and the smaller it gets, the less it can replace. " if today < edge
            else "until the two are equal at the right crossing. ") + f"**{right}.**",
        figure=figure,
    )


@kind("Runs of good and poor years", section="Testing against chance")
def run_of_luck(draw):
    usual, carried = draw.number(100, 240, 10), draw.number(0.3, 0.7, 0.1)
    last = round(usual * draw.one_of([0.3, 0.4, 0.5, 0.6, 1.8, 2, 2.5]))
    fresh = draw.one_of([-1, 1]) * draw.number(0.1, 0.4, 0.05)
    before = log(last / usual)
    residual = carried * before + fresh
    return draw.numerical(
        asks=f"""
            In a simulation the curve gives {usual} million recruits, both last year and this. Last
            year {last} million came. The autocorrelation of the residuals is {carried}, and this
            year's fresh random draw is {fresh}. How many million recruits come this year?""",
        right=usual * exp(residual),
        unit="million",
        mistakes={
            "That is the fresh draw alone. Part of last year's residual carries over.": usual * exp(fresh),
            "That is only what carries over. Add the fresh draw to the residual.":
                usual * exp(carried * before),
            "You carried over all of last year's residual. Multiply it by the autocorrelation.":
                last * exp(fresh),
            "Last year's residual is upside down. It is ln(recruits / curve).":
                usual * exp(fresh - carried * before),
        },
        nudge=r"A residual is $\ln(R / \hat R)$. Find last year's, then this year's, and undo the logarithm.",
        worked=f"""
            Last year's residual was ln({last} / {usual}) = {before:.3f}. The part that carries over is
            {carried} times that, or {carried * before:.3f}. The fresh draw makes it {residual:.3f}.

            The recruits are {usual} × $e^{{{residual:.3f}}}$ = **{usual * exp(residual):.1f} million**.""",
    )


@kind("A fair test", section="Testing against chance")
def fair_test(draw):
    futures = draw.one_of(["500", "1,000", "2,000"])
    too_few = draw.one_of([
        "Each rule is run through 5 futures.", "Each rule is run once, with the recruits' luck of the past.",
    ])
    # Each fault, with how the study reads when it has it, when it has not, and why it matters.
    faults = {
        "The rules did not meet the same luck": (
            "Each rule has a seed of its own.", "One seed serves for both rules.",
            "With the same seed, both rules meet the same good and bad years."),
        "There are too few futures to show a risk": (
            too_few, f"Each rule is run through {futures} futures.",
            "It takes hundreds of futures to count something that happens one time in twenty."),
        "The rules know more than managers could": (
            "Each year's quota is worked out from the simulated stock.",
            "Each year's quota is worked out from the simulated stock times a random error.",
            "Managers have only estimates, so a rule must be given the stock with an error."),
        "The fleet is more obedient than real ones": (
            "The catch is the quota.", "The catch is the quota times a random factor, mostly above 1.",
            "Real fleets miss their quota, mostly upwards, and the test must allow for it."),
    }
    right = draw.one_of(list(faults))
    study = [bad if fault == right else good for fault, (bad, good, _) in faults.items()]
    return draw.choice(
        asks=f"""
            A colleague compares the risks of two rules by simulation. What is wrong with the test?

            - {study[1]}
            - {study[0]}
            - {study[2]}
            - {study[3]}""",
        right=right,
        wrong={fault: f"{faults[fault][2]} This test sees to that." for fault in faults if fault != right},
        nudge="Take each line in turn. Could it make a risk look too small, or leave the result to chance?",
        worked=f"""The weak point is "{faults[right][0]}" {faults[right][2]} **{right}.**""",
    )


@kind("Two meanings of risk", section="Choosing a rule")
def two_risks(draw):
    futures = draw.one_of([400, 500, 800, 2000])
    new = [draw.number(4, 30) for _ in range(4)]
    under = new[:1]
    for first_time in new[1:]:
        under.append(first_time + round(under[-1] * draw.number(0.3, 0.8, 0.1)))
    ever, worst = 100 * sum(new) / futures, 100 * max(under) / futures
    mistakes = {
        "You added the years, so a future that stays collapsed was counted again and again.":
            100 * sum(under) / futures,
        "That is the mean over the years. It hides the worst year, and is not the risk over all four.":
            100 * np.mean(under) / futures,
    }
    if draw.one_of([True, True, False]):
        right, which = ever, "the risk that the stock *ever* collapses in these years"
        mistakes["That is the risk in the worst year. Other futures collapse in other years."] = worst
        count = f"Count each future once, when it first collapses: {' + '.join(map(str, new))} = {sum(new)}."
    else:
        right, which = worst, "the risk of being collapsed in the *worst single year*"
        mistakes["That is the risk of ever collapsing. Those futures are not all down at once."] = ever
        count = f"The most that are under the limit at once is {max(under)}, in year {np.argmax(under) + 1}."
    mistakes["That is the share from 0 to 1. Give it in percent."] = right / 100
    return draw.numerical(
        asks=f"""
            A rule is tried on {futures:,} futures of four years. The table counts those in which the
            stock is collapsed, that is, under its limit. What is {which}, in percent?

            | Year | 1 | 2 | 3 | 4 |
            | --- | --- | --- | --- | --- |
            | Under the limit | {row(under)} |
            | Of those, for the first time | {row(new)} |""",
        right=right,
        unit="%",
        mistakes=mistakes,
        nudge="A risk is a count of futures, over all the futures. Which of them belong in this count?",
        worked=f"{count} Out of {futures:,} futures, that is **{right:.3g}%**.",
    )


@kind("Reading a score sheet", section="Choosing a rule")
def score_sheet(draw):
    measure, demand, limit, step = draw.one_of([
        ("Variation", "a variation of at most {}", draw.number(0.12, 0.2, 0.02), 0.01),
        ("Years to rebuild", "at most {} years to rebuild", draw.number(9, 12), 1),
    ])
    best, fragile, failing, timid = (int(k) for k in draw.rng.permutation(4))
    catch, score, risk, poorer = ([0] * 4 for _ in range(4))
    level = draw.number(150, 300, 5)
    for k in range(4):
        catch[k] = level + (0 if k == best else draw.one_of([-6, 5, 9, 14, 18, 23]))
        score[k] = round(limit + step * draw.number(1, 4) * (1 if k == failing else -1), 2)
        risk[k] = draw.number(0, 2)
        poorer[k] = risk[k] + (draw.number(9, 30) if k == fragile else draw.number(1, 2))
    catch[timid], risk[timid], poorer[timid] = level - draw.number(10, 30), 0, 0
    names = [f"Rule {k + 1}" for k in range(4)]
    return draw.choice(
        asks=f"""
            Managers want {demand.format(limit)}, and a risk of collapse of at most 5% even if recruitment
            gets poorer. Within those bounds they want the most fish. Which rule should they choose?

            | Rule | 1 | 2 | 3 | 4 |
            | --- | --- | --- | --- | --- |
            | Mean catch (thousand t) | {row(catch)} |
            | {measure} | {row(score)} |
            | Risk (%) | {row(risk)} |
            | Risk with poorer recruitment (%) | {row(poorer)} |""",
        right=names[best],
        wrong={
            names[fragile]: "That rule is safe only if our model is right. Look at the last row.",
            names[failing]: f"That rule is safe, but the managers also asked for {demand.format(limit)}.",
            names[timid]: "That rule is the safest, but another meets every demand and gives more fish.",
        },
        nudge="Strike out each rule that breaks a demand. Only then look at the catch.",
        worked=f"""
            {names[fragile]} has a risk of {poorer[fragile]}% in the poorer world, and
            {names[failing]} fails on {measure.lower()}, with {score[failing]}. Of the two that are
            left, **{names[best]}** gives more: {catch[best]} thousand t against {catch[timid]}.""",
    )
