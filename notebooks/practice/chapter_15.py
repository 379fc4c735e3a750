"""Chapter 15: assessment from lengths."""

from math import exp, log

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("The time in a length class", section="Length, time and the catch curve")
def time_in_class(draw):
    linf, k, width = draw.number(50, 90, 2), draw.number(0.12, 0.3, 0.01), draw.one_of([6, 8, 10])
    lower = round(linf * draw.number(0.25, 0.55, 0.05))
    upper = lower + width
    enters, leaves = (-log(1 - length / linf) / k for length in (lower, upper))
    stay = leaves - enters
    # Ages of three figures must give their difference, and a logarithm over 1 keeps only two decimals.
    draw.insist(stay > 1 and leaves * k < 1)
    return draw.numerical(
        asks=f"""
            A snapper grows by von Bertalanffy's curve, with $L_\\infty$ = {linf} cm and $K$ = {k} a year.
            How many years does it spend in the class from {lower} to {upper} cm?""",
        right=stay,
        unit="years",
        tolerance=0.02,
        mistakes={
            "That is the age at which it leaves. Take away the age at which it enters.": leaves,
            "You left out the division by K, which turns the logarithm into years.": stay * k,
            "That keeps up the speed at which it entered. It slows as it grows, so find both ages.":
                width / (k * (linf - lower)),
            "You used the logarithm to base 10. Use ln.": stay / log(10),
        },
        nudge="Read the clock at each end of the class: $t = -\\ln(1 - L/L_\\infty)/K$.",
        worked=f"""
            It enters at the age −ln(1 − {lower}/{linf}) / {k} = {enters:.3f}, and leaves at
            −ln(1 − {upper}/{linf}) / {k} = {leaves:.3f}. The difference is **{stay:.2f} years**.""",
    )


@kind("Z from a catch curve", section="Length, time and the catch curve")
def z_from_two_classes(draw):
    k, young = draw.number(0.25, 0.5, 0.05), draw.number(1.5, 3, 0.1)
    apart, short = draw.number(1.5, 2.5, 0.1), draw.number(0.2, 0.4, 0.01)
    long = round(short * exp(k * apart), 2)  # classes of one width take longer as growth slows
    many = draw.number(600, 3000, 10)
    few = round(many * long / short * exp(-k * draw.number(2.5, 4.5, 0.1) * apart))
    draw.insist(few >= 25)
    high, low = log(many / short), log(few / long)
    Z = (high - low) / apart
    return draw.numerical(
        asks=f"""
            Here are two length classes from the straight part of a length-converted catch curve. The
            stock is in a steady state. What is $Z$?

            | Class | Fish in the sample | Age at mid-length | Years in the class |
            | --- | ---: | ---: | ---: |
            | smaller | {many:,} | {young:.1f} | {short:.2f} |
            | larger | {few:,} | {young + apart:.1f} | {long:.2f} |""",
        right=Z,
        unit="per year",
        tolerance=0.015,
        mistakes={
            "You used the bare counts. Fish pile up in the larger class, so first divide each count "
            "by the years in its class.": log(many / few) / apart,
            "You multiplied by the years in the class. Divide by them.":
                log(many * short / (few * long)) / apart,
            "That is the whole fall between the points. Divide it by the gap in age.": high - low,
            "That is the slope of the line, which is -Z.": -Z,
        },
        nudge="Each class gives a point, at the height $\\ln(C/\\Delta t)$. Find the slope between them.",
        worked=f"""
            The heights are ln({many:,} / {short:.2f}) = {high:.3f} and ln({few:,} / {long:.2f}) = {low:.3f}.
            The line falls by {high - low:.3f} in {apart} years, so $Z$ is **{Z:.3f} per year**.""",
    )


@kind("The points that belong on the line", section="Length, time and the catch curve")
def points_on_line(draw):
    k, z_over_k = draw.number(0.2, 0.5, 0.05), draw.number(3.5, 4.5, 0.25)
    escape, scarce = draw.one_of([True, False]), draw.one_of([True, False])
    edges = -np.log(1 - np.linspace(0.27, 0.87, 11)) / k
    age, stay = (edges[1:] + edges[:-1]) / 2, np.diff(edges)
    fish = np.exp(-z_over_k * k * age) * stay * np.exp(draw.rng.normal(0, 0.04, 10))
    fish *= 30 / fish[7 if scarce else 9]
    if escape:
        fish[:3] *= [0.01, 0.08, 0.35]
    if scarce:
        fish[8:] = [1, 2]

    def figure():
        height = pd.Series(np.log(fish / stay), age.round(1))
        return fl.plot.lines({"length classes": height}, "catch", "The catch curve of a simulated sample",
                             x="Age (years)", y="ln(C / Δt)", dots=True)

    def stretch(first, last):
        return f"From age {age[first]:.1f} to age {age[last]:.1f}"

    start, stop = (3 if escape else 0), (7 if scarce else 9)
    left = (
        "The first three points lie under the line, because small fish escape the net." if escape
        else "The points fall along the line from the very first, so the net holds even those fish."
    )
    right = (
        "The last two points rest on one or two fish, which is too few." if scarce
        else "Even the last point rests on 30 fish, and it lies on the line."
    )
    return draw.choice(
        asks=f"""
            The figure shows a length-converted catch curve. Its last three points, at the ages {age[7]:.1f},
            {age[8]:.1f} and {age[9]:.1f}, rest on {fish[7]:.0f}, {fish[8]:.0f} and {fish[9]:.0f} fish. Which
            is the longest stretch that you can trust for the line?""",
        right=stretch(start, stop),
        wrong={
            stretch(3 - start, stop): left,
            stretch(start, 16 - stop): right,
            stretch(3 - start, 16 - stop): f"{left} {right}",
        },
        nudge="Judge each end by itself. Does the net hold all the small fish? Are there enough large ones?",
        worked=f"{left} {right} Fit the line **{stretch(start, stop).lower()}**.",
        figure=figure,
    )


@kind("Jones's step", section="Cohort analysis by length")
def jones_step(draw):
    M, stay = draw.number(0.3, 0.7, 0.05), draw.number(0.5, 1.4, 0.1)
    leaving = draw.number(500, 6000, 100)
    catch = round(leaving * draw.number(0.4, 1, 0.05) / 10) * 10
    H = exp(M * stay / 2)
    entering = (leaving * H + catch) * H
    return draw.numerical(
        asks=f"""
            A fish takes {stay} years to grow through a length class, and has $M$ = {M}. Each year
            {catch:,} thousand are caught in the class, and {leaving:,} thousand grow out of it. By
            Jones's method, how many thousand grow into it?""",
        right=entering,
        unit="thousand",
        tolerance=0.015,
        mistakes={
            "You left out the natural deaths. Undo half of them on each side of the catch.":
                leaving + catch,
            "That is Pope's step for a whole year. Use the time in the class.":
                (leaving * exp(M / 2) + catch) * exp(M / 2),
            "Your H spans the whole time in the class. Each H spans half of it.":
                (leaving * H**2 + catch) * H**2,
            "You stopped at the middle of the class. Undo the first half of the natural deaths too.":
                leaving * H + catch,
        },
        nudge="Go backwards: half the natural deaths, then the catch, then the other half.",
        worked=f"""
            $H = e^{{{M} \\times {stay} / 2}}$ = {H:.4f}. So $N = (N'H + C)\\,H$ =
            ({leaving:,} × {H:.4f} + {catch:,}) × {H:.4f} = **{entering:,.0f} thousand**.""",
    )


@kind("Survivors at another effort", section="Yield, effort and mesh")
def survivors_at_new_effort(draw):
    F, M, stay = draw.number(0.4, 0.9, 0.05), draw.number(0.25, 0.5, 0.05), draw.number(0.5, 0.9, 0.1)
    effort, entering = draw.one_of([0.4, 0.5, 0.6, 0.7, 1.3]), draw.number(2000, 30_000, 500)
    H = round(exp(M * stay / 2), 2)

    def rate(f):
        return f / (f + M)

    def survivors(E):
        return entering * (1 / H - E) / (H - E)

    E = rate(effort * F)
    draw.insist(1 / H - E > 0.2)  # so that three figures give the difference
    return draw.numerical(
        asks=f"""
            In one length class $F$ is {F}, $M$ is {M}, and Jones's factor $H$ is {H}. Effort is now
            changed to {effort} times what it was. Of {entering:,} thousand fish that grow into the class,
            how many thousand grow out of it, by Thompson and Bell's step,
            $N' = N\\,(1/H - E)/(H - E)$?""",
        right=survivors(E),
        unit="thousand",
        mistakes={
            "That is at the old effort. Multiply F by the effort first.": survivors(rate(F)),
            "You multiplied E by the effort. Multiply F, and then work out E afresh.":
                survivors(effort * rate(F)),
            "You put the new F in the place of E. E is fishing's share of the deaths, F / (F + M).":
                survivors(effort * F),
            "Those are the fish that die in the class. The question asks for the rest.":
                entering - survivors(E),
        },
        nudge="Effort multiplies $F$. What share of the deaths does the new $F$ cause?",
        worked=f"""
            The new $F$ is {effort} × {F} = {effort * F:.3f}, so $E = F/(F + M)$ = {E:.4f}. The share that
            survives is ({1 / H:.4f} − {E:.4f}) / ({H} − {E:.4f}) = {survivors(E) / entering:.4f}, which is
            **{survivors(E):,.0f} thousand**.""",
    )


@kind("F with a wider mesh", section="Yield, effort and mesh")
def f_with_new_mesh(draw):
    old, F = draw.one_of([20, 25]), draw.number(0.4, 1.1, 0.05)
    length, new = old + draw.number(1, 4), old + draw.number(5, 12)
    held_now, held_then = (1 / (1 + exp(-8 * (length / l50 - 1))) for l50 in (old, new))
    ratio = held_then / held_now
    return draw.numerical(
        asks=f"""
            A trawl holds the share $1/(1 + e^{{-8\\,(L/L_{{50}} - 1)}})$ of the fish of length $L$. A wider
            mesh will raise its $L_{{50}}$ from {old} to {new} cm, and effort will not change. In the class
            whose mid-length is {length} cm, $F$ is now {F}. What will it be with the new mesh?""",
        right=F * ratio,
        unit="per year",
        tolerance=0.015,
        mistakes={
            "You used the new share alone. The present F already allows for the fish that escape the "
            "old mesh, so divide by the old share.": F * held_then,
            "You took the old share over the new. A wider mesh holds fewer fish, so F must fall.":
                F / ratio,
            "You scaled F by the two values of L50. Scale it by the shares that the two nets hold at "
            "this length.": F * old / new,
            "That is the factor by which F changes. Multiply the present F by it.": ratio,
        },
        nudge="What share of these fish does each net hold? $F$ is in proportion to that share.",
        worked=f"""
            $L/L_{{50}}$ is {length / old:.2f} for the old net, which holds {held_now:.3f} of these fish.
            It is {length / new:.3f} for the new one, which holds {held_then:.4f}. So $F$ becomes
            {F} × {held_then:.4f} / {held_now:.3f} = **{F * ratio:.4f} per year**.""",
    )


@kind("Which way F errs", section="Where it breaks")
def which_way_f_errs(draw):
    trend, linf = draw.number(8, 15), draw.number(80, 120, 10)
    born = "Were the large fish born in better years than the small ones, or in worse?"
    clock = "With your curve, does a large fish seem older than it is, or younger?"
    blame = "The line is right. How much of its Z do you leave for the fleet?"
    errs, trouble, clue, why = draw.one_of([
        ("too low", f"recruitment has been falling by {trend}% a year", born,
         "The large fish come from the good old years. There are many for each small one, so they "
         "seem to survive well."),
        ("too high", f"recruitment has been rising by {trend}% a year", born,
         "The large fish come from the poor old years. There are few for each small one, so they "
         "seem to die fast."),
        ("too high", f"you take $L_\\infty$ as {linf + 15} cm, with the true $K$, when it is {linf} cm",
         clock,
         "The large fish seem younger than they are, so the numbers seem to have fallen in less time."),
        ("too low", f"you take $L_\\infty$ as {linf - 15} cm, with the true $K$, when it is {linf} cm",
         clock,
         "The large fish seem older than they are, so they seem to have survived for longer."),
        ("too low", "you take $M$ as 0.4 when it is 0.25", blame,
         "The lengths fix Z. Deaths that you wrongly give to nature are taken from the fleet."),
        ("too high", "you take $M$ as 0.25 when it is 0.4", blame,
         "The lengths fix Z. Deaths that you fail to give to nature are blamed on the fleet."),
        ("about right", f"your random sample is only {trend}% of the catch, and you forget to raise it",
         "What happens to the line if every count is multiplied by the same number?",
         "A smaller sample lowers the line, but does not tilt it."),
    ])
    replies = {
        "too high": "That needs too steep a line, or too small an M.",
        "too low": "That needs too flat a line, or too large an M.",
        "about right": "That needs both the true slope and the true M.",
    }
    return draw.choice(
        asks=f"""
            You find $Z$ from a length-converted catch curve, and then $F = Z - M$. All is as the method
            assumes, except that {trouble}. How does your $F$ come out?""",
        right=f"It is {errs}",
        wrong={f"It is {way}": f"{reply} {clue}" for way, reply in replies.items() if way != errs},
        nudge="Does this change how fast the numbers seem to fall with age, or who gets the blame?",
        worked=f"{why} So $F$ is **{errs}**.",
    )


@kind("F from a mean length", section="With no growth curve")
def f_from_mean_length(draw):
    linf, k = draw.number(40, 80, 2), draw.number(0.2, 0.4, 0.02)
    cut = round(linf * draw.number(0.3, 0.5, 0.05))
    mean = round(cut + (linf - cut) / (1 + draw.number(3.5, 6, 0.1)), 1)
    z_over_k, M = (linf - mean) / (mean - cut), 4.118 * k**0.73 * linf**-0.33
    Z = z_over_k * k
    return draw.numerical(
        asks=f"""
            A net holds all fish above {cut} cm, and those fish average {mean} cm. The stock is in a steady
            state, with $L_\\infty$ = {linf} cm and $K$ = {k} a year. Find $Z$ by Beverton and Holt's mean
            length, and take $M \\approx 4.118\\,K^{{0.73}}\\,L_\\infty^{{-0.33}}$. What is $F$?""",
        right=Z - M,
        unit="per year",
        tolerance=0.02,
        mistakes={
            "That is Z. Take the natural deaths away.": Z,
            "The lengths give Z / K, and not Z. Multiply by K before you take M away.": z_over_k - M,
            "The room left to grow is measured from the mean length, and not from the cut-off.":
                k * (linf - cut) / (mean - cut) - M,
            "That is M. F is the rest of Z.": M,
        },
        nudge="$Z/K$ is the room that the mean fish has left to grow, over its gain since the cut-off.",
        worked=f"""
            $Z/K$ = ({linf} − {mean}) / ({mean} − {cut}) = {z_over_k:.3f}, so $Z$ = {Z:.3f}. The rule gives
            $M$ = 4.118 × {k**0.73:.3f} × {linf**-0.33:.3f} = {M:.3f}. That leaves a rough $F$ of
            **{Z - M:.3f} per year**.""",
    )


@kind("Powell and Wetherall's line", section="With no growth curve")
def line_of_excess(draw):
    aim, ratio = draw.number(50, 100, 2), draw.number(2.5, 5, 0.1)
    cuts = low, high = [round(aim * part) for part in (0.3, draw.number(0.5, 0.6, 0.05))]
    first, second = (round((aim - cut) / (1 + ratio), 1) for cut in cuts)
    fall = (first - second) / (high - low)
    z_over_k, to_zero = 1 / fall - 1, second / fall
    of_means = "You took the slope of the mean lengths. Take that of the excess, the mean less its cut-off."
    if draw.one_of([True, False]):
        wanted, right, unit = "$L_\\infty$, in cm", high + to_zero, "cm"
        mistakes = {
            "That is how far the line runs beyond the higher cut-off. Add that cut-off.": to_zero,
            "You went on from the mean length. The line is drawn against the cut-off, so go on from that.":
                high + second + to_zero,
            of_means: high + second / (1 - fall),
            "That is Z / K. The final length is where the line reaches zero.": z_over_k,
        }
        last_step = f"""The last {second} cm are gone after another {second} / {fall:.4f} = {to_zero:.1f} cm,
            so $L_\\infty$ is roughly {high} + {to_zero:.1f} = **{right:.1f} cm**."""
    else:
        wanted, right, unit = "$Z/K$", z_over_k, ""
        mistakes = {
            "That is 1 + Z / K. Take the 1 away.": 1 / fall,
            "That is the slope of the line, which is -1 / (1 + Z / K). Solve that for Z / K.": -fall,
            of_means: 1 / (1 - fall) - 1,
            "That is the final length. Z / K comes from the slope alone.": high + to_zero,
        }
        last_step = f"That is $-1/(1 + Z/K)$, so $Z/K$ is roughly 1 / {fall:.4f} − 1 = **{right:.2f}**."
    return draw.numerical(
        asks=f"""
            A stock is in a steady state, and its growth is unknown. In a large sample, the fish above
            {low} cm average {low + first:.1f} cm, and those above {high} cm average {high + second:.1f} cm.
            The net holds all fish of these sizes. By Powell and Wetherall's line, what is {wanted}?""",
        right=right,
        unit=unit,
        tolerance=0.015,
        mistakes=mistakes,
        nudge="""
            The excess is the mean length less its cut-off. Against the cut-off it falls along a line,
            with the slope $-1/(1 + Z/K)$. At what length is there no room left to grow?""",
        worked=f"""
            The excess falls from {first} to {second} cm while the cut-off rises by {high - low} cm, so the
            slope is −{fall:.4f}. {last_step}""",
    )
