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
    low, M = draw.number(0.3, 0.6, 0.05), draw.number(0.15, 0.3, 0.05)
    high, doubles = round(2 * low, 2), draw.one_of([True, False])
    before, after = (low, high) if doubles else (high, low)
    caught = [100 * F / (F + M) * (1 - exp(-F - M)) for F in (before, after)]
    natural = [100 * M / (F + M) * (1 - exp(-F - M)) for F in (before, after)]
    in_step, moves, other_way = ("doubles", "rises", "falls") if doubles else ("halves", "falls", "rises")
    by = "It rises, to {} double" if doubles else "It falls, by {} half"
    not_in_step = "F is a rate, and harder fishing finds fewer fish left, so the catch changes less than F."
    compete = "M is the same, but it acts only on the fish that the fleet has not yet caught."
    if draw.one_of([True, False]):
        what, right = "the number caught", by.format("less than")
        wrong = {
            by.format("exactly"): not_in_step,
            by.format("more than"):
                "Fishing thins out the very fish that it works on. That damps the change in the catch.",
            f"It {other_way}, as the stock does":
                "That may come in later years. In this one, the same fish are there on 1 January.",
        }
    else:
        what, right = "the number that die naturally", f"It {other_way}, though M is the same"
        wrong = {
            "It stays the same, as M does": compete,
            f"It {moves}, because the total rate Z does":
                f"All deaths together go that way. But M / Z, nature's share of them, {other_way} by more.",
            f"It {'halves' if doubles else 'doubles'}, since F {in_step}":
                "That is the right way, but too far. Many die naturally before the fleet can reach them.",
        }
    return draw.choice(
        asks=f"""
            Take the same cohort on 1 January, with $M$ at {M}, but let $F$ be {after} in place of
            {before}. What happens to {what} during that year?""",
        right=right,
        wrong=wrong,
        nudge="Nets and natural causes work on the same fish. How many are still there by the summer?",
        worked=f"""
            The share $1 - e^{{-Z}}$ dies, and is split between the causes as $F$ is to $M$. Of 100
            fish:

            | $F$ | Caught | Die naturally |
            | --- | ---: | ---: |
            | {before} | {caught[0]:.1f} | {natural[0]:.1f} |
            | {after} | {caught[1]:.1f} | {natural[1]:.1f} |

            So for {what}: **{right[0].lower() + right[1:]}**.""",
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
    first = draw.number(1980, 2002)
    last = first + 19
    true_f = draw.number(0.6, 0.9, 0.05)
    guess = round(true_f + draw.one_of([-0.3, -0.25, 0.3, 0.4]), 2)
    errs, opposite = ("small", "large") if guess > true_f else ("large", "small")
    backwards = "The catch is fixed, and N is the catch divided by the share caught."
    return draw.choice(
        asks=f"""
            A stock was fished at an $F$ of about {true_f} from {first} to {last}. Not knowing
            this, you start a VPA from a guess of {guess} for {last}. How does your stock come out?""",
        right=f"Too {errs} in {last}, but nearly right in {first}",
        wrong={
            f"Too {opposite} in {last}, but nearly right in {first}":
                f"{backwards} The higher the F, the fewer fish are needed to give that catch.",
            f"Too {errs} in {last}, and just as much in {first}":
                "The error does not last. Each year back adds known catch to a cohort, so the guess "
                "matters less and less.",
            f"Too {opposite} in {last}, and just as much in {first}":
                f"{backwards} So a higher F means fewer fish. And each year back adds known catch, "
                "which makes the error fade.",
        },
        nudge="In the last year, $N$ is the catch divided by the share caught. And further back?",
        worked=f"""
            A guess of {guess} for a true {true_f} makes the share caught too {opposite}, so the
            same catch implies a stock that is too **{errs}** in {last}. With each year back the
            error shrinks by about $e^{{-F}}$, so little of it is left by {first}.""",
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
        "A research survey bears out the stock's size",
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
        nudge="Which of these could not be had from the table of catches and the guess alone?",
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
