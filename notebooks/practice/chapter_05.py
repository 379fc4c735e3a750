"""Chapter 05: the medium and long term."""

from math import exp, log, sqrt

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind
from fishlib.equations import share_caught


def row(values):
    return " | ".join(f"{value:,}" for value in values)


@kind("Yield per recruit", section="Yield and spawners per recruit")
def yield_per_recruit(draw):
    young, old = draw.number(10, 25), draw.number(30, 60, 2)
    f_young, f_old, M = draw.number(0.2, 0.4, 0.05), draw.number(0.5, 0.9, 0.1), draw.number(0.4, 0.7, 0.1)
    first, second, alive = share_caught(f_young, M), share_caught(f_old, M), exp(-f_young - M)
    grams = first * young + alive * second * old
    return draw.numerical(
        asks=f"""
            A small fish lives for at most two years after it recruits, and $M$ is {M}. In the first year it
            weighs {young} g and is fished at an $F$ of {f_young}. In the second it weighs {old} g, and $F$ is
            {f_old}. What is the yield per recruit, in grams?""",
        right=grams,
        unit="g",
        mistakes={
            "Only the survivors of the first year can be caught in the second.": first * young + second * old,
            "Survival to the second year is exp(-Z). Fishing kills too.":
                first * young + exp(-M) * second * old,
            "You counted all the deaths. Only the share F / Z of them are catch.":
                (1 - alive) * young + alive * (1 - exp(-f_old - M)) * old,
            "That is the second year's yield alone. Add the first year's.": alive * second * old,
        },
        nudge="For each year, multiply the chance of being alive, the share caught and the weight.",
        worked=rf"""
            The share caught, $\frac{{F}}{{Z}}(1 - e^{{-Z}})$, is {first:.4f} in the first year and
            {second:.4f} in the second. The chance of reaching the second is
            $e^{{-{f_young + M:.2f}}}$ = {alive:.4f}.

            The yield is {first:.4f} × {young} + {alive:.4f} × {second:.4f} × {old} = **{grams:.3g} g**.""",
    )


@kind("Spawners per recruit", section="Yield and spawners per recruit")
def spawners_per_recruit(draw):
    F, M = draw.number(0.2, 0.7, 0.05), draw.number(0.4, 0.6, 0.1)
    grams = [draw.number(8, 14), draw.number(20, 30), draw.number(36, 50, 2)]
    mature = [0, draw.number(0.4, 0.8, 0.1), 1]

    def spawned(Z, mature=mature):
        return sum(exp(-Z * k) * grams[k] * mature[k] for k in range(3))

    Z = F + M
    return draw.numerical(
        asks=f"""
            A small fish recruits on 1 January at age 1, and none lives to be 4. It spawns on 1 January too.
            At every age $F$ is {F} and $M$ is {M}. What is the spawning stock per recruit, in grams?

            | Age | 1 | 2 | 3 |
            | --- | --- | --- | --- |
            | Weight (g) | {row(grams)} |
            | Share mature | {row(mature)} |""",
        right=spawned(Z),
        unit="g",
        mistakes={
            "That is the weight of all the fish. Only the mature share of each age spawns.":
                spawned(Z, [1, 1, 1]),
            "That is with no fishing. Survival is exp(-Z), with Z = F + M.": spawned(M),
            "That is one year of deaths too many. The recruit is certain to be alive at age 1.":
                spawned(Z) * exp(-Z),
            "To spawn at age 3, the recruit has to survive two years, and not just one.":
                spawned(0) * exp(-Z),
        },
        nudge="The chance of being alive is 1 at age 1. What is it at ages 2 and 3?",
        worked=f"""
            With $Z$ = {Z:.2f}, the chance of being alive is {exp(-Z):.4f} at age 2, and {exp(-2 * Z):.4f} at
            age 3. Multiply each by the weight and the share mature, and add:

            {exp(-Z):.4f} × {grams[1]} × {mature[1]} + {exp(-2 * Z):.4f} × {grams[2]} × 1 =
            **{spawned(Z):.3g} g**.""",
    )


@kind("Which side of a reference point?", section="Reference points per recruit")
def place_the_f(draw):
    # A long-lived fish, caught and mature from drawn ages, at each F from 0 to 0.8.
    ages, levels, M = np.arange(1, 26), np.linspace(0, 0.8, 81), draw.number(0.15, 0.25, 0.05)
    kg = draw.number(8, 16) * (1 - np.exp(-0.15 * ages)) ** 3
    F = np.outer(levels, ages >= draw.number(2, 5))
    alive = np.exp(-(np.cumsum(F + M, axis=1) - (F + M)))
    gain = np.diff(1000 * alive * share_caught(F, M) @ kg).round()
    spawners = (alive @ (kg * (ages >= draw.number(2, 8)))).round(1)
    point, bar = draw.one_of([("F0.1", 0.1), ("F0.1", 0.1), ("Fmax", 0)])
    slope, left = gain / gain[0], spawners[:-1] / spawners[0]
    past, few = draw.one_of([True, False]), draw.one_of([True, False])
    clear = (abs(slope - bar) > 0.02) & (abs(left - 0.3) > 0.015) & (slope < 0.5) & (left > 0.1)
    fitting = np.flatnonzero(clear & ((slope < bar) == past) & ((left < 0.3) == few))
    draw.insist(len(fitting))
    k = draw.one_of(fitting)

    def option(past, few):
        return f"{'Above' if past else 'Below'} {point}, and {'above' if few else 'below'} F30%"

    on_slope = (
        "At F0.1 a step adds a tenth of what the first did, and above F0.1 it adds less." if bar
        else "Below Fmax a step in F still adds yield, and above Fmax it loses some.")
    on_spawners = "At F30% the spawners are 30% of the unfished ones, and above F30% they are fewer."
    return draw.choice(
        asks=f"""
            With no fishing, one recruit gives {spawners[0]} kg of spawners, and the first step
            of 0.01 in $F$ adds {gain[0]:.0f} g to its yield. At today's $F$ it gives {spawners[k]} kg of
            spawners, and one more such step {"adds" if gain[k] >= 0 else "loses"} {abs(gain[k]):.0f} g of
            yield. Where is today's $F$?""",
        right=option(past, few),
        wrong={
            option(not past, few): f"Look at the steps again. {on_slope}",
            option(past, not few): f"Look at the spawners again. {on_spawners}",
            option(not past, not few): f"Both are the wrong way round. {on_slope} {on_spawners}",
        },
        nudge="One point is read from the slope of the yield curve, and the other from the spawners left.",
        worked=f"""
            {on_slope} Today a step {"adds" if gain[k] >= 0 else "loses"} {abs(gain[k]):.0f} g, where the
            first added {gain[0]:.0f}.

            The spawners are {spawners[k]} / {spawners[0]} = {left[k]:.0%} of the unfished ones, and more
            fishing leaves fewer. **{option(past, few)}.**""",
    )


@kind("What moves a reference point", section="Reference points per recruit")
def what_moves_a_point(draw):
    rises, falls, stays = "It rises", "It falls", "It stays"
    point, percent = draw.one_of(["$F_{0.1}$", "$F_{max}$", "$F_{30\\%}$"]), draw.number(20, 40, 10)
    per_recruit = "This point is worked out for one recruit, from growth, maturity, selection and M."
    waiting = "The faster fish die of other causes, the less it pays to wait for them to grow."
    too_soon = "This point is measured from the unfished stock, so a table that ends too soon raises it."
    uses_m = "M decides how many fish live to grow large, so it shapes the whole yield curve."
    change, point, right, wrong, why = draw.one_of([
        (f"$M$ is found to be {draw.number(0.24, 0.3, 0.02)}, and not 0.2", "$F_{max}$", rises,
         {falls: "Fmax seeks the most yield, and not safety. Does waiting now pay more, or less?",
          stays: uses_m}, waiting),
        (f"$M$ is found to be {draw.number(0.1, 0.16, 0.02)}, and not 0.2", "$F_{max}$", falls,
         {rises: "Fewer natural deaths do not call for more fishing. Does waiting now pay more, or less?",
          stays: uses_m}, "The fewer fish die of other causes, the more it pays to wait for them to grow."),
        (f"The table ended at age {draw.number(9, 12)}, and now a plus group lets the old fish live on",
         draw.one_of(["$F_{0.1}$", "$F_{30\\%}$"]), falls,
         {rises: "The old fish add most at a low F, where many get that far. So they favour a low F.",
          stays: "Few fish get so old today. But in the unfished stock many do, and that counts here."},
         f"{too_soon} The plus group mends that."),
        (f"The table had a plus group at age {draw.number(9, 12)}, and now the fish all die after that age",
         draw.one_of(["$F_{0.1}$", "$F_{30\\%}$"]), rises,
         {falls: "The old fish added most at a low F, where many got that far. Now that reward is gone.",
          stays: "Few fish get so old today. But in the unfished stock many do, and that counts here."},
         f"{too_soon} Without its plus group, this table does."),
        (f"Today's stock is found to be {percent}% {draw.one_of(['larger', 'smaller'])} than was thought",
         point, stays,
         {rises: "The size of the stock changes the tonnes, but not what one recruit gives at each F.",
          falls: "It may be wise to change the quota. But does the size of the stock enter these sums?"},
         per_recruit),
        (f"Recruitment is found to be {percent}% {draw.one_of(['higher', 'lower'])} than was thought",
         point, stays,
         {rises: "The number of recruits changes the tonnes, but not what one recruit gives at each F.",
          falls: "It may be wise to change the quota. But does the number of recruits enter these sums?"},
         per_recruit),
    ])
    return draw.choice(
        asks=f"""
            You have worked out {point} for a stock of cod. {change}. You work it out again, with all else
            as before. Does it rise, fall or stay the same?""",
        right=right,
        wrong=wrong,
        nudge="Follow one recruit through its life. Does the change touch it, and does it favour waiting?",
        worked=f"{why} **{right}.**",
    )


@kind("Recruits from a curve", section="Recruitment curves")
def recruits_from_curve(draw):
    alpha, K = draw.number(0.6, 2.4, 0.1), draw.number(100, 400, 20)
    S = round(K * draw.one_of([0.4, 0.5, 0.6, 0.75, 1.25, 1.5, 2]))
    curves = {
        "Beverton-Holt": (alpha * S / (1 + S / K), r"\alpha S / (1 + S/K)",
                          f"{alpha} × {S} / (1 + {S / K:g})"),
        "Ricker": (alpha * S * exp(-S / K), r"\alpha S e^{-S/K}", f"{alpha} × {S} × $e^{{-{S / K:g}}}$"),
        "hockey stick": (alpha * min(S, K), r"\alpha \min(S, K)", f"{alpha} × {min(S, K)}"),
    }
    name = draw.one_of(list(curves))
    recruits, formula, numbers = curves[name]
    mistakes = {
        f"That is the {other} curve. Look up the formula of the {name} curve.": curves[other][0]
        for other in ("Beverton-Holt", "Ricker") if other != name
    }
    if name == "hockey stick":
        mistakes["You took the larger of S and K. The hockey stick takes the smaller."] = alpha * max(S, K)
    else:
        mistakes["That is with no crowding. This curve bends away below that straight line."] = alpha * S
        mistakes["The ratio is upside down. The formula has S / K."] = (
            alpha * S * (exp(-K / S) if name == "Ricker" else 1 / (1 + K / S)))
    return draw.numerical(
        asks=rf"""
            A stock has a {name} curve, with an $\alpha$ of {alpha} recruits per kg and a $K$ of {K}
            thousand t. How many million recruits does the curve give from {S} thousand t of spawners?""",
        right=recruits,
        unit="million",
        mistakes=mistakes,
        nudge=f"The curve is $R = {formula}$. A thousand tonnes is a million kg, so $R$ comes in millions.",
        worked=f"$R = {formula}$ = {numbers} = **{recruits:.1f} million**.",
    )


@kind("A residual, with the right lag", section="Recruitment curves")
def residual_with_lag(draw):
    lag, alpha, K = draw.number(2, 3), draw.number(0.8, 1.6, 0.1), draw.number(400, 600, 50)
    start, change = draw.number(160, 220, 10), draw.one_of([-25, -20, 30, 40])
    ssb = [start + change * k for k in range(4)]
    parents = ssb[3 - lag]
    curve = alpha * parents
    recruits = round(curve * draw.one_of([0.4, 0.45, 0.5, 1.9, 2.1, 2.4]))
    residual = log(recruits / curve)
    return draw.numerical(
        asks=rf"""
            A stock recruits at age {lag}. Its recruitment curve is a hockey stick, with an $\alpha$ of
            {alpha} recruits per kg and a $K$ of {K} thousand t. In year 4 there are {recruits} million
            recruits. What is their residual, measured on logarithms?

            | Year | 1 | 2 | 3 | 4 |
            | --- | --- | --- | --- | --- |
            | Spawning stock (thousand t) | {row(ssb)} |""",
        right=residual,
        unit="",
        mistakes={
            "You used the spawners of the recruits' own year. Go back to the year they were spawned.":
                log(recruits / (alpha * ssb[3])),
            "You went back one year too few. Take the whole lag from the recruits' year.":
                log(recruits / (alpha * ssb[4 - lag])),
            "The sign is wrong. Divide the recruits by the curve's value, and not the other way.": -residual,
            "That is the ratio to the curve. The residual is its natural logarithm.": recruits / curve,
            "That is the logarithm to base 10. Use the key marked ln.": residual / log(10),
        },
        nudge=r"When were they spawned? Find the curve's $\hat R$ for that year, then $\ln(R / \hat R)$.",
        worked=f"""
            They were spawned in year {4 - lag}, by {parents} thousand t. That is under $K$, so the curve
            gives {alpha} × {parents} = {curve:g} million. The residual is ln({recruits} / {curve:g}) =
            **{residual:.3f}**.""",
    )


@kind("The scatter round a curve", section="Recruitment curves")
def scatter_of_residuals(draw):
    residuals = [draw.number(-0.7, 0.7, 0.1) for _ in range(4)]
    residuals = [x + 0.0 for x in (*residuals, round(-sum(residuals), 1))]  # adding 0.0 makes -0.0 plain
    squares = sum(x**2 for x in residuals)
    draw.insist(abs(residuals[-1]) <= 0.8 and squares > 0.2)
    sigma = sqrt(squares / 3)
    return draw.numerical(
        asks=rf"""
            You fit $\alpha$ and $K$ of a Ricker curve to a very short series. The five residuals, on
            logarithms, are {", ".join(map(str, residuals[:4]))} and {residuals[4]}. What is the scatter,
            $\sigma$?""",
        right=sigma,
        unit="",
        mistakes={
            "You divided by the number of pairs. Take off one for each number that was fitted.":
                sqrt(squares / 5),
            "You divided by n - 1, as for a mean. Here two numbers were fitted.": sqrt(squares / 4),
            "You left out the square root, which undoes the squaring.": squares / 3,
        },
        nudge="It is like a standard deviation. How many numbers were fitted?",
        worked=rf"""
            The squares add up to {squares:.2f}. Two numbers were fitted, so divide by 5 − 2 = 3, which gives
            {squares / 3:.4f}. The square root of that is **{sigma:.3f}**.""",
    )


@kind("The median and the mean", section="Recruitment curves")
def mean_recruitment(draw):
    median, sigma = draw.number(40, 300, 5), draw.number(0.4, 0.9, 0.05)
    factor = exp(sigma**2 / 2)
    return draw.numerical(
        asks=rf"""
            A curve was fitted on logarithms, and has a $\sigma$ of {sigma}. At today's spawning stock it
            gives {median} million recruits. What would the mean recruitment be, over many years with that
            spawning stock?""",
        right=median * factor,
        unit="million",
        mistakes={
            "That is the median. Good years add more than poor years take away, so the mean is higher.":
                median,
            "The mean lies above the median. Multiply by the factor, where you divided.": median / factor,
            "You did not halve. The factor is exp of half the square of sigma.": median * factor**2,
            "You did not square sigma. The factor is exp of half its square.": median * exp(sigma / 2),
            "That is a good year, one sigma above the curve. The mean is nearer to the curve.":
                median * exp(sigma),
        },
        nudge=r"The curve gives the median. The mean differs from it by the factor $e^{\sigma^2/2}$.",
        worked=rf"""
            The curve gives the median. Here $\sigma^2/2$ = {sigma**2 / 2:.4g}, so the factor is {factor:.4f}.
            The mean is {median} × {factor:.4f} = **{median * factor:.1f} million**.""",
    )


@kind("The replacement line", section="Equilibrium and MSY")
def replacement_line(draw):
    alpha, K = draw.number(0.8, 2, 0.2), draw.number(100, 300, 50)
    # `heirs` is alpha times phi, and `place` is today's stock as a multiple of K.
    heirs, place = draw.one_of([(0.7, 1), (0.8, 1.5), (2.5, 0.5), (3, 1), (2, 2), (2.5, 2.5)])
    phi, today, balance = heirs / alpha, round(place * K), K * (heirs - 1)

    def figure():
        ssb = np.linspace(0, 3000 * K, 61)
        curve, line = pd.Series(alpha * ssb / (1 + ssb / K / 1000), ssb), pd.Series(ssb / phi, ssb)
        fig = fl.plot.lines({"recruitment curve": curve}, "recruits", "A simulated stock", x="ssb",
                            against={"replacement line": line[line <= 1600 * alpha * K]})
        if balance > 0:
            fl.plot.mark(fig, f"crossing at {balance:g}", 1000 * balance, 1000 * balance / phi, "below right")
        return fig

    grows, shrinks = "It grows, and then settles", "It shrinks, and then settles"
    vanishes, booms = "It shrinks away to nothing", "It grows without any limit"
    too_few = "At today's stock the curve is under the line, so fewer recruits come than are needed."
    if balance < 0:
        right, why = vanishes, "The line is above the curve all the way down to zero."
        wrong = {
            shrinks: "It could settle only where the line meets the curve. Do they meet, except at zero?",
            grows: too_few,
            booms: "The steep line shows the recruits that are needed, and not those that come.",
        }
    elif today > balance:
        right, why = shrinks, f"That ends where the two cross, at {balance:g} thousand t."
        wrong = {
            vanishes: "It shrinks only while the curve is under the line. Follow them to the left.",
            grows: too_few,
            booms: "The rising line shows the recruits that are needed, and not those that come.",
        }
    else:
        right, why = grows, f"That ends where the two cross, at {balance:g} thousand t."
        wrong = {
            booms: "It grows only while the curve is above the line. Follow them to the right.",
            shrinks: "At today's stock the curve is above the line, so more recruits come than are needed.",
            vanishes: "That happens only if the line is steeper than the curve is at the origin.",
        }
    return draw.choice(
        asks=f"""
            The figure shows a recruitment curve, and the replacement line for today's $F$. If they cross,
            the place is marked. The spawning stock is {today} thousand t. What becomes of it in the long
            run, if $F$ stays as it is?""",
        right=right,
        wrong=wrong,
        nudge="The curve gives the recruits that come, and the line those that are needed.",
        worked=f"""
            From {today} thousand t come about {alpha * today / (1 + place):.0f} million recruits, and it
            takes {today / phi:.0f} million to replace it. So it {"grows" if today < balance else "shrinks"}.
            {why} **{right}.**""",
        figure=figure,
    )


@kind("The equilibrium yield", section="Equilibrium and MSY")
def equilibrium_yield(draw):
    alpha, K = draw.number(0.8, 2, 0.1), draw.number(40, 200, 10)
    phi, kg = draw.number(2, 4.5, 0.1), draw.number(1.2, 1.8, 0.1)
    draw.insist(alpha * phi > 2)
    S = K * (alpha * phi - 1)
    return draw.numerical(
        asks=rf"""
            A stock of cod has a Beverton-Holt curve, with an $\alpha$ of {alpha} recruits per kg and a $K$ of
            {K} thousand t. At today's $F$, one recruit gives {phi} kg of spawners and {kg} kg of yield. What
            is the equilibrium yield, in thousand tonnes?""",
        right=S / phi * kg,
        unit="thousand t",
        mistakes={
            "That is the spawning stock. Turn it into recruits, and those into yield.": S,
            "Those are the recruits, in millions. Multiply by the yield of each.": S / phi,
            "You multiplied the spawning stock by the yield per recruit. Find the recruits first.": S * kg,
            "You did not subtract the 1 in S = K (alpha phi - 1).": K * alpha * kg,
        },
        nudge=r"Spawners first, from $S = K(\alpha\phi - 1)$. Then the recruits, which are $S / \phi$.",
        worked=f"""
            $S$ = {K} × ({alpha} × {phi} − 1) = {S:,.1f} thousand t. That takes {S:,.1f} / {phi} =
            {S / phi:.1f} million recruits. At {kg} kg each, they yield **{S / phi * kg:.1f} thousand t**.""",
    )


@kind("The flat top of the yield curve", section="Equilibrium and MSY")
def missing_the_peak(draw):
    f_msy = draw.number(0.24, 0.44, 0.04)
    times, words = draw.one_of([(0.25, "a quarter of"), (0.75, "three quarters of"),
                                (1.25, "a quarter more than"), (3, "three times")])
    under, near = times < 1, abs(times - 1) < 0.5

    def option(near, under):
        loss = "Under 10%" if near else "Over 20%"
        return f"{loss} less yield, and {'more' if under else 'fewer'} spawners"

    top = (
        "The top of the yield curve is flat, so an F this near to Fmsy loses only a few percent." if near
        else "Only the top of the yield curve is flat. This F is far from Fmsy, and well down the side.")
    falling = "The spawners have no peak at Fmsy. The lower the F, the more of them there are."
    return draw.choice(
        asks=f"""
            A stock like the chapter's cod has an $F_{{MSY}}$ of {f_msy}, but is fished at a mean $F$ of
            {f_msy * times:.2f}. How does its equilibrium compare with that at $F_{{MSY}}$?""",
        right=option(near, under),
        wrong={
            option(not near, under): top,
            option(near, not under): falling,
            option(not near, not under): f"{top} {falling}",
        },
        nudge="Picture both curves against $F$. Which of them has a peak, and how near to it is this $F$?",
        worked=f"""
            This $F$ is {words} $F_{{MSY}}$. {top} The spawners keep falling as $F$ rises, which makes
            the low side the better one to err on. **{option(near, under)}.**""",
    )


@kind("What the data cannot tell", section="Equilibrium and MSY")
def least_known(draw):
    years, always_large = draw.number(30, 50, 5), draw.one_of([True, False])
    smallest = draw.number(400, 600, 50) if always_large else draw.number(30, 60, 10)
    crash, unfished = "The F at which the stock would crash", "The recruits of the unfished stock"
    if always_large:
        fished, pattern = "lightly", "are about the same, however many the spawners"
        right, why = crash, "That depends on the slope at the origin, and no small stock has been seen."
        other = {unfished: "A lightly fished stock is not far from the unfished one, so the data come close."}
    else:
        fished, pattern = "heavily", "rise in proportion to the spawners, with no sign of a bend"
        right, why = unfished, "That depends on where the curve bends, and no large stock has been seen."
        other = {crash: "That depends on the slope at the origin, which is just what these data do show."}
    return draw.choice(
        asks=f"""
            A stock has been {fished} fished for all the {years} years of its record, with {smallest} to
            {2 * smallest:,} thousand t of spawners. Apart from some scatter, the recruits {pattern}. Which
            of these do the data leave most uncertain?""",
        right=right,
        wrong=other | {
            "The F with most yield per recruit":
                "That needs no recruitment curve, but only growth, selection and M.",
            "The recruits of a stock of today's size":
                "That lies inside the cloud of points, where all the curves agree.",
        },
        nudge="Which part of the recruitment curve does each need? Are there any points on that part?",
        worked=f"**{right}.** {why}",
    )


@kind("Next year and in the long run", section="The medium term")
def now_and_later(draw):
    f_msy = draw.number(0.3, 0.4, 0.05)
    multiples = draw.one_of([(1.6, 2.4), (2.4, 1.2), (0.4, 0.8), (0.8, 0.4)])
    before, after = (round(f_msy * times, 2) for times in multiples)
    now, later = after > before, abs(after - f_msy) < abs(before - f_msy)
    word = {True: "Higher", False: "Lower"}

    def option(now, later):
        return f"{word[now]} next year, and {word[later].lower()} in the long run"

    at_first = "Next year starts with the same stock, so the catch goes the same way as F."
    in_the_end = "In the long run the catch rises if F moves towards Fmsy, and falls if it moves away."
    return draw.choice(
        asks=f"""
            A stock has an $F_{{MSY}}$ of {f_msy}, and is in equilibrium at a mean $F$ of {before}. From next
            year on it is fished at {after}. How will the catch compare with today's?""",
        right=option(now, later),
        wrong={
            option(not now, later): at_first,
            option(now, not later): in_the_end,
            option(not now, not later): f"{at_first} {in_the_end}",
        },
        nudge="The stock takes years to change. For the long run, find each $F$ on the yield curve.",
        worked=f"""
            At first the same stock is fished {"harder" if now else "more lightly"}. In the long run the
            catch goes to the equilibrium curve. There {after} is {"nearer to" if later else "further from"}
            the peak than {before} is, on the same side. **{option(now, later)}.**""",
    )
