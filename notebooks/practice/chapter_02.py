"""Chapter 02: virtual population analysis."""

from math import exp

import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind


@kind("The stock equation", section="The two equations")
def survivors_of_the_years(draw):
    N, years = draw.number(20_000, 200_000, 5_000), draw.number(2, 4)
    F, M = draw.number(0.2, 0.6, 0.05), draw.number(0.1, 0.3, 0.05)
    Z = F + M
    return draw.numerical(
        asks=f"""
            A cohort of haddock numbers {N:,} thousand. Year after year, $F$ is {F} and $M$ is {M}.
            How many thousand are alive {years} years later?""",
        right=N * exp(-Z * years),
        unit="thousand",
        mistakes={
            "Z is a rate, not the share that dies. The share that survives a year is exp(-Z).":
                N * (1 - Z) ** years,
            "Those are the survivors of one year. Multiply Z by the number of years.": N * exp(-Z),
            "You left out M. The total rate of death is Z = F + M.": N * exp(-F * years),
            "Those are the fish that die. The question asks for the survivors.": N * (1 - exp(-Z * years)),
        },
        nudge="Rates add. What share survives a total rate $Z$ for $t$ years?",
        worked=f"""
            $Z$ = {F} + {M} = {Z:.2f}, and over {years} years $Zt$ = {Z * years:.2f}. The share that
            survives is $e^{{-{Z * years:.2f}}}$ = {exp(-Z * years):.4f}, which of {N:,} is
            **{N * exp(-Z * years):,.0f} thousand**.""",
    )


@kind("The catch equation", section="The two equations")
def catch_from_stock(draw):
    N = draw.number(4_000, 90_000, 500)
    F, M = draw.number(0.15, 0.95, 0.05), draw.number(0.1, 0.3, 0.05)
    Z = F + M
    dying = N * (1 - exp(-Z))
    return draw.numerical(
        asks=f"""
            A cohort of cod numbers {N:,} thousand on 1 January. During the year $F$ is {F} and
            $M$ is {M}. How many thousand are caught?""",
        right=F / Z * dying,
        unit="thousand",
        mistakes={
            "Those are all the deaths. Fishing causes only the share F / Z of them.": dying,
            "You left out M. Natural deaths compete with the fleet, so use Z = F + M.":
                N * (1 - exp(-F)),
            "F is a rate, not the share caught. The share is F / Z times (1 - exp(-Z)).": N * F,
            "Those are the survivors. The question asks for the catch.": N - dying,
        },
        nudge="First find $Z$. How many die in all, and what share of the deaths is fishing's?",
        worked=f"""
            $Z$ = {F} + {M} = {Z:.2f}, so the share that dies is $1 - e^{{-{Z:.2f}}}$ =
            {1 - exp(-Z):.4f}. That is {dying:,.0f} thousand fish.

            Fishing causes {F} / {Z:.2f} of the deaths: **{F / Z * dying:,.0f} thousand**.""",
    )


@kind("Deaths compete", section="The two equations")
def competing_deaths(draw):
    a = {"N": draw.number(10_000, 40_000, 1_000), "F": draw.number(0.25, 0.5, 0.05)}
    a["M"] = draw.number(0.15, 0.25, 0.05)
    doubled = draw.one_of("NFFM")
    b = a | {doubled: 2 * a[doubled]}
    rate, fate = draw.one_of([("F", "are caught"), ("M", "die naturally")])
    twice, more = "Exactly twice as many", "More, but not double"
    same, fewer = "Just the same number", "Somewhat fewer of them"
    if doubled == "N":
        right, why = twice, "The rates are the same, so each fate takes the same share of twice the fish."
        wrong = {
            more: "That is what doubling a rate does. Has either rate changed here?",
            same: "The share is the same, but the question asks for a number of fish.",
            fewer: "In these equations, crowding does not change a fish's risk. Only the rates do.",
        }
    elif doubled == rate:
        right, why = more, f"Twice the ${rate}$ is twice the risk, but leaves fewer fish to run that risk."
        wrong = {
            twice: f"{rate} is a rate, not a share. Does it have as many fish to work on, later in the year?",
            same: "The cohorts start alike, but their fish do not run the same risk.",
            fewer: "That may come in later years. In this one, both cohorts start with the same number.",
        }
    else:
        right, why = fewer, f"${rate}$ is the same, but ${doubled}$ gets to more of the fish first."
        wrong = {
            twice: f"It is {doubled} that has doubled. Which rate causes the deaths that are asked about?",
            more: f"All deaths together do rise. But what happens to {rate} / Z, this cause's share of them?",
            same: f"{rate} is the same, but it acts only on the fish that are still alive.",
        }

    def row(name, x):
        return f"| {name} | {x['N']:,} | {x['F']} | {x['M']} |"

    def deaths(x):
        Z = x["F"] + x["M"]
        dying = 1 - exp(-Z)
        return f"{x[rate]} / {Z:.2f} × {dying:.4f} × {x['N']:,} = {x[rate] / Z * dying * x['N']:,.0f}"

    return draw.choice(
        asks=f"""
            Two cohorts differ in just one thing.

            | Cohort | Thousands on 1 January | $F$ | $M$ |
            | --- | ---: | ---: | ---: |
            {row("A", a)}
            {row("B", b)}

            Compared with A, how many fish of cohort B **{fate}** during the year?""",
        right=right,
        wrong=wrong,
        nudge="Nets and natural causes work on the same fish. What share is still there by the summer?",
        worked=f"""
            {why} The number that {fate} is $({rate}/Z)(1 - e^{{-Z}})N$:

            - A: {deaths(a)} thousand
            - B: {deaths(b)} thousand

            For B, that is **{right.lower()}**.""",
    )


@kind("The stock from a guess at F", section="Filling the table")
def stock_from_catch(draw):
    age, C = draw.number(4, 9), draw.number(1_500, 25_000, 100)
    F, M = draw.number(0.2, 0.9, 0.05), draw.number(0.15, 0.3, 0.05)
    Z = F + M
    share = F / Z * (1 - exp(-Z))
    return draw.numerical(
        asks=f"""
            In the last year of a table, {C:,} thousand saithe were caught at age {age}. You guess
            that $F$ was {F}, and $M$ is {M}. How many thousand were alive on 1 January?""",
        right=C / share,
        unit="thousand",
        mistakes={
            "F is a rate, not the share caught. Divide by F / Z times (1 - exp(-Z)).": C / F,
            "You divided by the share that dies. Only F / Z of those deaths are in the catch.":
                C / (1 - exp(-Z)),
            "You left out M. Natural deaths compete with the fleet, so use Z = F + M.": C / (1 - exp(-F)),
            "You multiplied by the share caught. The catch is that share of N, so divide.": C * share,
        },
        nudge="What share of the fish of 1 January is caught at this $F$? The catch is that share of $N$.",
        worked=f"""
            $Z$ = {Z:.2f}, so the share caught is {F} / {Z:.2f} × $(1 - e^{{-{Z:.2f}}})$ =
            {share:.4f}. Then $N$ = {C:,} / {share:.4f} = **{C / share:,.0f} thousand**.""",
    )


@kind("Trying a value of F", section="Filling the table")
def catch_for_a_trial_f(draw):
    survivors = draw.number(2_000, 40_000, 500)
    F, M = draw.number(0.3, 0.9, 0.05), draw.number(0.15, 0.3, 0.05)
    Z = F + M
    start = survivors * exp(Z)
    return draw.numerical(
        asks=f"""
            A cohort of cod had {survivors:,} thousand survivors at the **end** of a year. In the
            search for that year's $F$, you try {F}, with $M$ at {M}. What catch does this trial
            predict, in thousands?""",
        right=F / Z * (start - survivors),
        unit="thousand",
        tolerance=0.015,
        mistakes={
            "You used the survivors as the number on 1 January. With survivors, the factor is "
            "exp(Z) - 1, and not 1 - exp(-Z).": F / Z * (1 - exp(-Z)) * survivors,
            "Those are all the deaths. Fishing causes only the share F / Z of them.": start - survivors,
            "That is the number on 1 January. How many of them were caught?": start,
            "You left out M. Natural deaths went on beside the fishing, so use Z = F + M.":
                survivors * (exp(F) - 1),
        },
        nudge="How many must there have been on 1 January? How many died, and what share in the nets?",
        worked=f"""
            $Z$ = {Z:.2f}, so on 1 January there were {survivors:,} × $e^{{{Z:.2f}}}$ = {start:,.0f}
            thousand, and {start - survivors:,.0f} thousand died. Fishing caused {F} / {Z:.2f} of
            those deaths: **{F / Z * (start - survivors):,.0f} thousand**.

            If the observed catch is larger than this, the next trial needs a higher $F$.""",
    )


@kind("Where each F comes from", section="Filling the table")
def source_of_f(draw):
    last, oldest = draw.number(1990, 2022), draw.number(10, 14)
    earlier, younger = last - draw.number(1, 6), draw.number(4, oldest - 1)
    # Each source, a cell that has it, and which cells do.
    sources = {
        "We type in a guess of our own": ((last, younger), "the last year, whose survivors are unknown"),
        "We take a mean of younger ages":
            ((earlier, oldest), "the oldest age in earlier years, whose survivors have left the table"),
        "We solve for it from survivors":
            ((earlier, younger), "cells whose cohort is still in the table a year later"),
    }
    source = draw.one_of(list(sources))
    (year, age), cells = sources[source]
    wrong = {x: f"That is the step for {used}." for x, (_, used) in sources.items() if x != source}
    wrong["We get it from that catch alone"] = (
        "One catch cannot give both F and N. It may be a small share of many fish, or a large share of few."
    )
    return draw.choice(
        asks=f"""
            A table of catches runs from {last - 9} to {last}, with ages 3 to {oldest}. You fill it
            by VPA, as in the chapter. Where does $F$ at age {age} in {year} come from?""",
        right=source,
        wrong=wrong,
        nudge="Where is this cohort a year later? Is that cell in the table?",
        worked=f"""
            The survivors of this cell are age {age + 1} in {year + 1}, which is
            {"inside" if age < oldest and year < last else "outside"} the table. **{source}**: that
            is the step for {cells}.""",
    )


@kind("Which way a wrong guess errs", section="What the guess does")
def wrong_last_f(draw):
    last, heavy = draw.number(1995, 2022), draw.one_of([True, False])
    first = last - 4
    true_f = draw.number(0.7, 0.9, 0.05) if heavy else draw.number(0.06, 0.1, 0.02)
    guess = round(true_f * draw.one_of([0.5, 0.6, 1.5, 1.7]), 2)
    errs, opposite = ("small", "large") if guess > true_f else ("large", "small")
    fades, lasts = f"and little of the error is left in {first}", f"and most of the error is left in {first}"
    fate, other_fate = (fades, lasts) if heavy else (lasts, fades)
    dividing = "The catch is fixed, and N is the catch divided by the share caught."
    fading = "It is the known catches that swamp an error. How large a part of this cohort were they?"
    return draw.choice(
        asks=f"""
            A cohort was fished at an $F$ of {true_f} in every year from {first} to {last}. Not
            knowing this, you start a VPA from a guess of {guess} for {last}. How does the cohort
            come out in {last}, and what becomes of its percentage error further back?""",
        right=f"Too {errs}, {fate}",
        wrong={
            f"Too {opposite}, {fate}": f"{dividing} What does your guess do to that share?",
            f"Too {errs}, {other_fate}": f"That is right for {last}. {fading}",
            f"Too {opposite}, {other_fate}": f"Think again about both parts. {dividing} {fading}",
        },
        nudge="How does the last year's $N$ follow from its catch? And what sets how fast an error fades?",
        worked=f"""
            A guess of {guess} for a true {true_f} makes the share caught too {opposite}, so the
            same catch implies a cohort that is too {errs}. With each year back the error shrinks
            by about $e^{{-F}}$, and four years of such {"heavy" if heavy else "light"} fishing
            leave about $e^{{-{4 * true_f:.2f}}}$ = {exp(-4 * true_f):.2f} of it.
            **Too {errs}, {fate}.**""",
    )


@kind("How fast an error fades", section="What the guess does")
def error_fades(draw):
    error, years = draw.number(20, 80, 5), draw.number(3, 6)
    F, M = draw.number(0.15, 0.7, 0.05), draw.number(0.1, 0.3, 0.05)
    left = error * exp(-F * years)
    return draw.numerical(
        asks=f"""
            A poor guess makes a cohort {error}% too large in the last year of a VPA. In the years
            before, it was fished at an $F$ of {F}, with $M$ at {M}. By the chapter's rule of thumb,
            by what percentage is it too large {years} years earlier?""",
        right=left,
        unit="%",
        tolerance=0.015,
        mistakes={
            "You used Z. Going back, natural deaths swell the error and the cohort alike, so only F "
            "makes it fade.": error * exp(-(F + M) * years),
            "That is one year back. The error shrinks by the same factor again each year.": error * exp(-F),
            "F is a rate, not a share. Each year's factor is exp(-F), and not 1 - F.":
                error * (1 - F) ** years,
            "That is how the error grows when counted in fish. As a share of the cohort, it shrinks.":
                error * exp(M * years),
        },
        nudge="Going back a year, the extra fish grow by $e^M$. By what factor does the whole cohort grow?",
        worked=f"""
            As a share of the cohort, the error shrinks by $e^{{-F}}$ for each year back, whatever
            $M$ is. Over {years} years that is $e^{{-{F * years:.2f}}}$ = {exp(-F * years):.4f}. Of
            the {error}%, this leaves about **{left:.3g}%**.""",
    )


@kind("Reading convergence from a plot", section="What the guess does")
def which_converges(draw):
    fast, slow = draw.one_of(["AB", "BA"])
    f = {fast: draw.number(0.5, 0.9, 0.05), slow: draw.number(0.08, 0.2, 0.02)}
    error, word = draw.number(40, 90, 10), draw.one_of(["higher", "lower"])
    named, other = (fast, slow) if word == "higher" else (slow, fast)

    def figure():
        curves = {
            f"stock {name}": pd.Series({-back: error * exp(-f[name] * back) for back in range(7, -1, -1)})
            for name in "AB"
        }
        labels = {"x": "Years from the last year", "y": "Error in the cohort (%)"}
        return fl.plot.lines(curves, title="Two simulated cohorts", apart=True, **labels)

    not_m = "Going back, natural deaths swell the error and the cohort alike"
    return draw.choice(
        asks=f"""
            In each of two stocks, a VPA starts one cohort {error}% too large. The plot shows how
            much of the error is left in earlier years. What can you conclude?""",
        figure=figure,
        right=f"Stock {named} has the {word} F",
        wrong={
            f"Stock {other} has the {word} F":
                "The other way round. Heavy fishing puts more of a cohort in the known catches, so "
                "its error fades sooner.",
            f"Stock {named} has the {word} M": f"{not_m}, so the plot says nothing about M.",
            f"Stock {other} has the {word} M": f"{not_m}. It is the known catches that make an error fade.",
        },
        nudge="Read from right to left, as the VPA runs. What is it that swamps a wrong guess?",
        worked=f"""
            The error shrinks by about $e^{{-F}}$ for each year back. It fades quickly in stock
            {fast}, where $F$ is {f[fast]}, and lingers in stock {slow}, where $F$ is {f[slow]}. So
            **stock {named} has the {word} $F$**.""",
    )


@kind("Mean F and selection", section="Improving the guess")
def selection_at_age(draw):
    level, age = draw.number(0.35, 0.85, 0.01), draw.one_of([3, 4, 8])
    usual = {3: 0.2, 4: 0.5, 5: 0.85, 6: 1.05, 7: 1.1, 8: 1.25}
    f = {a: round(level * s * draw.number(0.9, 1.1, 0.01), 2) for a, s in usual.items()}
    fbar = (f[5] + f[6] + f[7]) / 3
    return draw.numerical(
        asks=f"""
            A VPA gives these values for one year.

            | Age | 3 | 4 | 5 | 6 | 7 | 8 |
            | --- | ---: | ---: | ---: | ---: | ---: | ---: |
            | $F$ | {" | ".join(f"{value:.2f}" for value in f.values())} |

            For this stock, mean $F$ is taken over ages 5 to 7. What is the selection at age {age}?""",
        right=f[age] / fbar,
        unit="",
        mistakes={
            "You averaged all the ages. Mean F uses only the ages that are named.":
                f[age] / (sum(f.values()) / 6),
            "Upside down. Divide F at that age by mean F.": fbar / f[age],
            "That is mean F. Selection compares F at one age with it.": fbar,
            "You divided by the sum of the three values. Divide by their mean.": f[age] / fbar / 3,
        },
        nudge="Find mean $F$ first. $F$ at an age is mean $F$ times the selection at that age.",
        worked=f"""
            Mean $F$ is ({f[5]:.2f} + {f[6]:.2f} + {f[7]:.2f}) / 3 = {fbar:.4f}. The selection at
            age {age} is {f[age]:.2f} / {fbar:.4f} = **{f[age] / fbar:.3f}**.""",
    )


@kind("Revising F with effort", section="Improving the guess")
def f_from_effort(draw):
    fbar, selection = draw.number(0.35, 0.85, 0.05), draw.number(0.25, 0.75, 0.05)
    before = draw.number(100, 240, 10)
    now = before + draw.one_of([-1, 1]) * draw.number(15, 45, 5)
    level = fbar * now / before
    return draw.numerical(
        asks=f"""
            In the converged years of a VPA, mean $F$ was {fbar} and the fleet trawled for {before}
            thousand hours a year. In the last year it trawled for {now} thousand, with the same
            boats and nets. Selection at age 4 is {selection}. What $F$ do you assume for that age
            in the last year?""",
        right=level * selection,
        unit="per year",
        tolerance=0.015,
        mistakes={
            "That is mean F in the last year. Multiply by the selection at this age.": level,
            "Your ratio of efforts is upside down. F rises and falls with effort.":
                fbar * before / now * selection,
            "That assumes no change in effort. Scale mean F by the ratio of the hours.": fbar * selection,
            "You divided by the selection. F at an age is mean F times its selection.": level / selection,
        },
        nudge="Effort sets the level of $F$, and selection shares it among the ages.",
        worked=f"""
            Mean $F$ follows effort: {fbar} × {now} / {before} = {level:.4f}. At age 4, $F$ is
            {selection} times that, or **{level * selection:.4f}**.""",
    )


@kind("What can test the guess", section="Improving the guess")
def evidence_for_the_guess(draw):
    fell = draw.one_of([True, False])
    moved, stock, hours = ("fell", "more", "fewer") if fell else ("rose", "fewer", "more")
    outside = draw.one_of([
        f"The catch {moved} relative to a survey's count",
        f"Logbooks show {hours} hours trawled in that year",
        f"A {'smaller' if fell else 'larger'} share of the tagged fish was caught",
    ])
    inside = [
        ("The VPA reproduces every catch in the table",
            "It does so for any guess, so a perfect fit is no evidence."),
        (f"The VPA shows {stock} fish in the sea that year",
            "That number is the catch divided by the share that was guessed. It only hands the guess back."),
        ("The early years hardly change with the guess",
            "That is convergence. It supports the early years, and says nothing about the last."),
        ("A second program gets the same from that guess",
            "That checks the arithmetic. Both programs were given the same assumption."),
        (f"The fleet landed {hours} fish in all that year",
            "A catch may change because F did, or because the stock did. It cannot tell which."),
    ]
    return draw.choice(
        asks=f"""
            A colleague's VPA says that $F$ {moved} by {draw.number(25, 45, 5)}% in its last year.
            Which of these would be independent evidence for that?""",
        right=outside,
        wrong=dict(inside[k] for k in draw.rng.permutation(len(inside))[:3]),
        nudge="For each of these, ask where the information comes from. What went into the VPA?",
        worked=f"""
            The last year's $F$ is an assumption, and the catches fit any value of it. Only
            information from outside the table can test it, such as this:
            **{outside[0].lower() + outside[1:]}**.""",
    )


@kind("The spawning stock", section="The stock in tonnes, and in hindsight")
def mature_biomass(draw):
    n = [1_000 * draw.number(*millions) for millions in [(40, 90), (15, 35), (4, 12)]]
    w = [draw.number(0.5, 0.8, 0.1), draw.number(1.1, 1.5, 0.1), draw.number(1.9, 2.6, 0.1)]
    p = [draw.number(0.1, 0.3, 0.05), draw.number(0.5, 0.8, 0.05), 1]
    mature = [number * share for number, share in zip(n, p)]
    tonnes = [number * weight for number, weight in zip(mature, w)]
    biomass = sum(number * weight for number, weight in zip(n, w))
    return draw.numerical(
        asks=f"""
            Here is a stock of haddock at spawning time. What is its spawning stock biomass, in
            tonnes?

            | Age | Thousands | Weight (kg) | Share mature |
            | --- | ---: | ---: | ---: |
            | 2 | {n[0]:,} | {w[0]} | {p[0]} |
            | 3 | {n[1]:,} | {w[1]} | {p[1]} |
            | 4 and older | {n[2]:,} | {w[2]} | {p[2]} |""",
        right=sum(tonnes),
        unit="tonnes",
        mistakes={
            "That is the whole biomass. Count only the share that is mature at each age.": biomass,
            "That is the number of mature fish, in thousands. Multiply each age by its weight.": sum(mature),
            "You counted only the fully mature fish. Some of the younger ones spawn too.": tonnes[2],
            "Thousands of fish times kilograms are tonnes already. Do not divide by 1,000.":
                sum(tonnes) / 1000,
        },
        nudge="Work out the weight of the mature fish at each age, and then add the ages.",
        worked=f"""
            Thousands times kilograms make tonnes.

            - Age 2: {n[0]:,} × {w[0]} × {p[0]} = {tonnes[0]:,.0f}
            - Age 3: {n[1]:,} × {w[1]} × {p[1]} = {tonnes[1]:,.0f}
            - Older: {n[2]:,} × {w[2]} × {p[2]} = {tonnes[2]:,.0f}

            The sum is **{sum(tonnes):,.0f} tonnes**.""",
    )
