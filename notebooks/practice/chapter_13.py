"""Chapter 13: surplus production."""

from math import log, pi, sqrt

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("Surplus and catch", section="A model of the biomass")
def catch_from_surplus(draw):
    r, K = draw.number(0.2, 0.7, 0.05), draw.number(400, 3000, 100)
    B = round(K * draw.number(0.15, 0.38, 0.01) / 10) * 10
    surplus = r * B * (1 - B / K)
    gain = round(surplus * draw.number(0.2, 0.4, 0.05))
    return draw.numerical(
        asks=f"""
            A stock follows Schaefer's curve, with $r$ = {r} and $K$ = {K:,} thousand tonnes. It
            starts the year at {B:,} thousand tonnes, and the managers want it {gain} thousand tonnes
            larger a year later. How many thousand tonnes may be caught?""",
        right=surplus - gain,
        unit="thousand tonnes",
        tolerance=0.015,
        mistakes={
            "That is the whole surplus, which would hold the stock level. Leave some for it to grow.":
                surplus,
            "You took the surplus to be MSY. Only a stock at K / 2 makes that much, so work out "
            "the surplus at this biomass.": r * K / 4 - gain,
            "You left out the room to grow. Multiply r B by (1 - B / K).": r * B - gain,
            "That catch would shrink the stock. To let it grow, catch less than the surplus.":
                surplus + gain,
        },
        nudge="What would the stock gain if nobody fished? How much of that must stay in the sea?",
        worked=f"""
            The surplus is $rB\\,(1 - B/K)$ = {r} × {B:,} × {1 - B / K:.4f} = {surplus:.2f}. Of that,
            {gain} must stay in the sea, which leaves **{surplus - gain:.2f} thousand tonnes**.""",
    )


@kind("The likelihood of a fit", section="Fitting by likelihood")
def nll_at_best_sigma(draw):
    n = draw.number(15, 40)
    squares = round(n * draw.number(0.08, 0.14, 0.001) ** 2, 3)
    sigma = sqrt(squares / n)

    def nll(sd):
        return n * log(sd * sqrt(2 * pi)) + squares / (2 * sd**2)

    first = nll(sigma) - n / 2
    return draw.numerical(
        asks=f"""
            A model is fitted to {n} years of an index, and its squared residuals add up to {squares}.
            The errors are normal. With $\\sigma$ at its best value, what is the negative
            log-likelihood?""",
        right=nll(sigma),
        unit="",
        tolerance=0.02,
        mistakes={
            "That is only the best sigma. Now put it into the NLL.": sigma,
            "That is the first term alone. Add the cost of the residuals.": first,
            "That is the second term alone. Add the term that punishes a wide bell.": n / 2,
            "You took sigma as the root of the sum of squares. It is the root of their mean.":
                nll(sqrt(squares)),
            "That is the log-likelihood itself. The NLL has the other sign.": -nll(sigma),
        },
        nudge=r"""
            The best $\sigma$ is the root of the mean squared residual, and
            $\text{NLL} = n\ln(\sigma\sqrt{2\pi}) + \sum e^2/(2\sigma^2)$. It may be negative.""",
        worked=f"""
            The best $\\sigma$ is the root of {squares} / {n}, which is {sigma:.4f}. The first term is
            {n} × ln({sigma:.4f} × 2.507) = {first:.2f}. At this $\\sigma$ the second term is always
            $n/2$, here {n / 2:g}. Together they make **{nll(sigma):.2f}**.""",
    )


@kind("Reading a profile", section="Intervals, and the choice of model")
def limits_from_profile(draw):
    best = draw.number(60, 300, 20)
    left, right = (draw.one_of([0.5, 0.8, 1.1, 4, 5, 7]) for _ in range(2))

    def figure():
        away = np.linspace(0, 1, 41)

        def side(end):  # a flat side levels off, and a steep one goes on rising
            return end * (away**2 if end > 1.92 else 1 - np.exp(-9 * away**2))

        msy = best * np.concatenate([1 - 0.9 * away[::-1], 1 + away[1:]])
        rise = pd.Series(np.concatenate([side(left)[::-1], side(right)[1:]]), msy)
        return fl.plot.lines({"profile": rise}, "yields", "The profile of MSY for a simulated stock",
                             x="MSY (thousand t)", y="Rise in NLL", top=8)

    options = {
        (True, True): "Both a lower limit and an upper limit",
        (True, False): "A lower limit, but no upper limit",
        (False, True): "An upper limit, but no lower limit",
        (False, False): "Neither a lower nor an upper limit",
    }
    truth = (left > 1.92, right > 1.92)
    seen = [
        f"To the {hand} the profile climbs past 1.92, so the {size} values are ruled out."
        if end > 1.92 else
        f"To the {hand} the profile rises, but never to 1.92, so no {size} value is ruled out."
        for hand, size, end in [("left", "low", left), ("right", "high", right)]
    ]
    return draw.choice(
        asks=f"""
            A production model has converged, with an MSY of {best} thousand tonnes. The figure shows
            its profile, and a side that has levelled off stays level beyond the picture. What limits
            do the data put on MSY, with 95% confidence?""",
        right=options[truth],
        wrong={
            words: " ".join(seen[k] for k in range(2) if claim[k] != truth[k])
            for claim, words in options.items() if claim != truth
        },
        nudge="How far must the NLL rise before a value is ruled out? Look at each side by itself.",
        worked=f"""
            The interval holds every value whose rise is under about 1.92. {seen[0]} {seen[1]}
            So: **{options[truth].lower()}**. The search gives a best value either way, and only the
            profile shows what it is worth.""",
        figure=figure,
    )


@kind("Comparing models by AIC", section="Intervals, and the choice of model")
def gap_in_aic(draw):
    p, extra = draw.number(4, 6), draw.number(1, 3)
    nll, fall = draw.number(-30, -8, 0.1), draw.number(0.2, 7, 0.1)
    gap = 2 * extra - 2 * fall
    draw.insist(min(abs(gap), abs(extra - 2 * fall), abs(2 * extra - fall)) > 0.3)
    caution = ", though a gap under 2 means little" if abs(gap) < 1.99 else ""
    return draw.numerical(
        asks=f"""
            Two models are fitted to the same data. One has {p} parameters and an NLL of {nll:.1f}.
            The other has {p + extra} parameters and an NLL of {nll - fall:.1f}. What is the AIC of the
            larger model minus that of the smaller?""",
        right=gap,
        unit="",
        mistakes={
            "You left out the fee. Each parameter adds 2 to the AIC.": -2 * fall,
            "You charged 1 for each parameter. The fee is 2.": extra - 2 * fall,
            "You doubled the parameters, but not the NLL. Both are doubled.": 2 * extra - fall,
            "That is the smaller model's AIC minus the larger's. Turn it round.": -gap,
        },
        nudge="Find each model's AIC from its NLL and its number of parameters. Mind the signs.",
        worked=f"""
            $\\text{{AIC}} = 2\\,\\text{{NLL}} + 2p$. That is {2 * (nll - fall + p + extra):.1f} for the
            larger model and {2 * (nll + p):.1f} for the smaller, so the {"larger" if gap < 0 else "smaller"}
            model wins{caution}. The difference is **{gap:.1f}**.""",
    )


@kind("A catch rate that stays high", section="Data that mislead")
def stock_behind_catch_rate(draw):
    beta, first = draw.number(0.4, 0.8, 0.05), draw.number(400, 1500, 50)
    last = round(first * draw.number(0.45, 0.8, 0.01) / 10) * 10
    ratio = last / first
    left = 100 * ratio ** (1 / beta)
    return draw.numerical(
        asks=f"""
            A fleet's catch rate has fallen from {first:,} to {last:,} kg an hour. The fish crowd
            together as they become fewer, so that $\\text{{CPUE}} = q\\,B^\\beta$ with $\\beta$ = {beta}.
            The boats have not changed. What percentage of the first biomass is left?""",
        right=left,
        unit="%",
        tolerance=0.015,
        mistakes={
            "That is what is left of the catch rate. The stock has fallen further: undo the power.":
                100 * ratio,
            "You raised the ratio to the power beta. To go from CPUE back to B, use 1 / beta.":
                100 * ratio**beta,
            "That is the percentage lost. The question asks what is left.": 100 - left,
            "That is the share. Give it as a percentage.": left / 100,
        },
        nudge="Divide the new CPUE by the old, so that $q$ cancels. What undoes a power?",
        worked=f"""
            The catch rate is at {last:,} / {first:,} = {ratio:.3f} of what it was. That is the share
            of the stock to the power {beta}, so raise it to the power 1 / {beta} = {1 / beta:.3f}. The
            fleet still has {ratio:.0%} of its catch rate, but the stock is down to **{left:.1f}%**.""",
    )


@kind("What is wrong with this fit?", section="Data that mislead")
def fault_in_fit(draw):
    years = draw.number(15, 35)
    # For each fault: the account, its name, when it arises, and what to do.
    faults = {
        "capital": (
            f"Effort on a new fishery has risen fast for {years // 2} years. A colleague fits a straight "
            "line to CPUE against effort, and works out MSY from that line.",
            "Part of the stock is counted as surplus",
            "a fishery is taken to be in equilibrium",
            "While effort grows the stock shrinks, so the catches are more than the surplus and "
            "this MSY is too high. Follow the biomass from year to year instead.",
        ),
        "contrast": (
            f"A survey's index has fallen steadily for all of its {years} years. A colleague fits "
            "Schaefer's model year by year. It follows the index closely, and she reports its MSY.",
            "The data cannot pin down both r and K",
            "the index only ever falls, so that no recovery is seen",
            "A small, fast stock and a large, slow one can fall alike. Look at the profile: only "
            "contrast, such as a recovery, measures $r$.",
        ),
        "luck": (
            f"In {years} years of a good survey, a stock fell and then recovered when catches were "
            "cut. Warm and cold years also push it up and down. A colleague fits Schaefer's model "
            "year by year, and reports a narrow interval for MSY.",
            "Process error is left out of the model",
            "good and bad years push the stock off its curve",
            "The model blames every miss on the index. But a good year stays in the stock, so the "
            "true doubt is wider than the interval.",
        ),
        "blend": (
            f"In {years} years a stock fell and partly recovered. A noisy survey shows a deep fall, "
            "and the fleet's smooth catch rate a slight one. A colleague fits Schaefer's model to "
            "both, year by year, and reports the result as a fair compromise.",
            "The more precise index rules the answer",
            "two indices that disagree are fitted together",
            "Each index has the weight $1/\\sigma^2$, so the smooth one wins, true or not. Fit each "
            "alone, and report both stories.",
        ),
    }
    fault = draw.one_of(list(faults))
    account, name, _, lesson = faults[fault]
    # A growing fishery lacks contrast too, so that would be a second right answer.
    others = [key for key in faults if key != fault and (fault, key) != ("capital", "contrast")]
    return draw.choice(
        asks=f"{account} Which fault does this account point to?",
        right=name,
        wrong={
            faults[key][1]: f"That is the danger when {faults[key][2]}. The account does not tell of that."
            for key in draw.rng.permutation(others)[:2]
        },
        nudge="Ask what the stock has been through, and what the method takes for granted.",
        worked=f"**{name}.** {lesson}",
    )
