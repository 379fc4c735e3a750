"""Chapter 04: predicting stock and catch."""

from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind
from fishlib.equations import share_caught


def row(values):
    return " | ".join(f"{value:,}" for value in values)


@kind("Into next year", section="From the assessment to today")
def next_years_numbers(draw):
    plus, M = draw.number(7, 10), draw.number(0.15, 0.25, 0.05)
    n = [draw.number(6_000, 20_000, 500), draw.number(2_000, 5_000, 100), draw.number(900, 3_000, 100)]
    F = [draw.number(0.25, 0.4, 0.05), draw.number(0.45, 0.6, 0.05), draw.number(0.45, 0.7, 0.05)]
    left = [alive * exp(-(f + M)) for alive, f in zip(n, F)]
    steps = [f"{n[k]:,} × $e^{{-({F[k]} + {M})}}$ = {left[k]:,.0f}" for k in range(3)]
    no_m = "You left out M. Survival is exp(-Z), with Z = F + M."
    if draw.one_of([True, True, False]):
        where, right = "in the plus group", left[1] + left[2]
        mistakes = {
            "Those are only the newcomers. A plus group keeps its own survivors too.": left[1],
            "Those are only its own survivors. The survivors of the age below join them.": left[2],
            "The fish that were already in the plus group have to survive the year too.": left[1] + n[2],
            no_m: right * exp(M),
        }
        worked = f"Age {plus - 1} leaves {steps[1]}, who move up. The plus group keeps its own {steps[2]}."
    else:
        where, right = f"of age {plus - 1}", left[0]
        mistakes = {
            "Those fish have had a birthday, and moved on. Start from the age below.": left[1],
            "You used the F of the age that they reach. They are fished at the age that they were.":
                n[0] * exp(-(F[1] + M)),
            "They have to survive the year before they have their birthday.": n[0],
            no_m: right * exp(M),
        }
        worked = f"They are the survivors of age {plus - 2}, fished at that age's $F$: {steps[0]}."
    return draw.numerical(
        asks=f"""
            Here are the oldest ages of a stock of haddock on 1 January, with the year's $F$. The last
            is a plus group, and $M$ is {M}. How many thousand fish are {where} a year later?

            | Age | {plus - 2} | {plus - 1} | {plus}+ |
            | --- | --- | --- | --- |
            | $N$ (thousands) | {row(n)} |
            | $F$ | {row(F)} |""",
        right=right,
        unit="thousand",
        mistakes=mistakes,
        nudge="Which of this year's fish will be there next year? First they must survive this one.",
        worked=f"{worked} So there are **{right:,.0f} thousand**.",
    )


@kind("The yield at a mean F", section="A forecast")
def yield_at_mean_f(draw):
    age, selection, kg = draw.one_of([(3, 0.4, 0.8), (4, 0.65, 1.1), (7, 1.35, 1.9)])
    selection, kg = (round(x + draw.number(-0.1, 0.1, 0.05), 2) for x in (selection, kg))
    stock_kg = round(kg * draw.number(0.7, 0.85, 0.05), 2)
    N = draw.number(4_000, 20_000, 500) if age == 7 else draw.number(15_000, 80_000, 500)
    mean_f, M = draw.number(0.25, 0.6, 0.05), 0.2
    F = mean_f * selection
    share = share_caught(F, M)
    return draw.numerical(
        asks=f"""
            A stock of haddock has {N:,} thousand fish of age {age} on 1 January. Their selection is
            {selection}, and $M$ is {M}. They weigh {stock_kg} kg in the stock and {kg} kg in the
            catch. How many tonnes of them are caught in a year with a mean $F$ of {mean_f}?""",
        right=N * share * kg,
        unit="t",
        mistakes={
            "Those are thousands of fish. Multiply by their weight to get tonnes.": N * share,
            "You used the weight in the stock. A catch is weighed with the weight in the catch.":
                N * share * stock_kg,
            "You used mean F as it stands. F at this age is mean F times the selection.":
                N * share_caught(mean_f, M) * kg,
            "You counted all the deaths. Only the share F / Z of them are catch.":
                N * (1 - exp(-F - M)) * kg,
            "You left out M. Some fish die of other causes before the fleet can catch them.":
                N * (1 - exp(-F)) * kg,
        },
        nudge="First find $F$ at this age. The catch equation gives the fish, and a weight the tonnes.",
        worked=rf"""
            At this age $F$ = {mean_f} × {selection} = {F:.4g}, so $Z$ = {F + M:.4g}. The share caught is
            $\frac{{F}}{{Z}}(1 - e^{{-Z}})$ = {share:.4f}, which is {N * share:,.0f} thousand fish.

            At {kg} kg each they make **{N * share * kg:,.0f} t**.""",
    )


@kind("The spawning stock", section="A forecast")
def spawning_stock(draw):
    n = [draw.number(20, 60), draw.number(10, 30), draw.number(5, 20)]
    kg = [draw.number(0.4, 0.6, 0.1), draw.number(0.7, 1.0, 0.1), draw.number(1.3, 1.8, 0.1)]
    catch_kg = [round(weight + draw.number(0.2, 0.3, 0.1), 1) for weight in kg]
    mature = [draw.number(0.1, 0.3, 0.1), draw.number(0.5, 0.7, 0.1), 1.0]
    parts, F = np.prod([n, kg, mature], axis=0), draw.number(0.3, 0.6, 0.05)
    terms = " + ".join(f"{n[k]} × {kg[k]} × {mature[k]}" for k in range(3))
    return draw.numerical(
        asks=f"""
            The table shows a stock of haddock on 1 January, which is also when its spawners are counted.
            No fish under age 3 is mature. All will be fished at an $F$ of {F} this year. What is this year's
            spawning stock, in thousand tonnes?

            | Age | 3 | 4 | 5+ |
            | --- | --- | --- | --- |
            | $N$ (millions) | {row(n)} |
            | kg in the stock | {row(kg)} |
            | kg in the catch | {row(catch_kg)} |
            | Share mature | {row(mature)} |""",
        right=parts.sum(),
        unit="thousand t",
        mistakes={
            "That is the weight of all the fish. Only the mature share of each age spawns.": np.dot(n, kg),
            "You used the weights in the catch. A stock is weighed with the weights in the stock.":
                np.prod([n, catch_kg, mature], axis=0).sum(),
            "Those are millions of spawners. Multiply each age by its weight.": np.dot(n, mature),
            "The spawners are counted on 1 January. This year's fishing lowers next year's figure.":
                parts.sum() * exp(-F),
        },
        nudge="It is a sum over the ages, and you do not need every number. Millions × kg = thousand t.",
        worked=f"""
            This year's $F$ comes after the count, and plays no part. Take numbers, times weight in the
            stock, times the share mature:

            {terms} = **{parts.sum():.1f} thousand t**.""",
    )


@kind("The F that takes a quota", section="Quotas and options")
def quota_and_f(draw):
    quota, F = draw.number(20_000, 90_000, 2_000), draw.number(0.32, 0.48, 0.04)
    times = draw.one_of([0.5, 0.5, 1.5, 2])
    more, less = f"More than {F * times:.2f}", f"Less than {F * times:.2f}"
    right, other = (more, less) if times > 1 else (less, more)
    return draw.choice(
        asks=f"""
            By a forecast, a quota of {quota:,} t takes a mean $F$ of {F} this year. What mean $F$ would
            a quota of {quota * times:,.0f} t take instead?""",
        right=right,
        wrong={
            f"Precisely {F * times:.2f}":
                "The catch is not in proportion to F. Each fish that is caught leaves fewer for the "
                "rest of the year's fishing.",
            other: "That bends the curve the wrong way. The first tonnes are the easiest to catch, and "
                "each further tonne takes more F than the last.",
        },
        nudge="Sketch the catch against $F$. Can it go on rising in a straight line?",
        worked=f"""
            If the catch were in proportion to $F$, this quota would take {F} × {times} = {F * times:.2f}.
            But the curve of catch against $F$ flattens: each further tonne takes more $F$ than the last.
            So it takes **{right.lower()}**.""",
    )


@kind("Who pays for a wrong assessment", section="Quotas and options")
def quota_or_effort(draw):
    tonnes, F = draw.number(20_000, 90_000, 5_000), draw.number(0.25, 0.5, 0.05)
    percent, size = draw.number(15, 30, 5), draw.one_of(["smaller", "larger"])
    by_quota, up = draw.one_of([True, False]), size == "larger"
    word = {True: "higher", False: "lower"}

    def f_is(higher):
        return f"The catch is as planned, and F is {word[higher]}"

    def catch_is(higher):
        return f"F is as planned, and the catch is {word[higher]}"

    if by_quota:
        fixed, right = "set that catch as a quota, and it is taken", f_is(not up)
        why = f"The same tonnes are a {'smaller' if up else 'larger'} share of a {size} stock."
        wrong = {
            f_is(up): "F says what share of the stock is taken. What share are these tonnes now?",
            catch_is(up): "That would happen if F were fixed. A quota fixes the tonnes, and F gives way.",
            catch_is(not up): "A quota fixes the tonnes, whatever the stock. It is F that gives way.",
        }
    else:
        fixed, right = "limit the days at sea, which fixes the fishing effort as planned", catch_is(up)
        why = f"The same share of a {size} stock is {'more' if up else 'fewer'} tonnes."
        wrong = {
            catch_is(not up): "A fixed F takes a fixed share, so the catch goes the same way as the stock.",
            f_is(not up): "That would happen under a quota. Fixed effort fixes F, and the catch gives way.",
            f_is(up): "Effort sets F, whatever the stock. It is the catch that gives way.",
        }
    return draw.choice(
        asks=f"""
            A forecast gives {tonnes:,} t at a mean $F$ of {F}. Managers {fixed}. But the stock is really
            {percent}% {size} than assessed, at every age. How does the year turn out?""",
        right=right,
        wrong=wrong,
        nudge="Did the managers fix the tonnes, or the share of the stock that is taken?",
        worked=f"They fixed {'the tonnes' if by_quota else '$F$'}. {why} **{right}.**",
    )


@kind("Recruits from a survey", section="The recruits")
def recruits_from_survey(draw):
    index = [draw.number(20, 240, 5) for _ in range(4)]
    level = draw.number(0.3, 0.7, 0.05)
    cohorts = [draw.number(20, 240, 5), *index[:3]]
    recruits = [round(level * size * draw.number(0.85, 1.15, 0.05)) for size in cohorts]
    found, surveyed = sum(recruits[1:]), sum(index[:3])
    per_unit = found / surveyed
    return draw.numerical(
        asks=f"""
            A survey meets each cohort of haddock at age 1, a year before it recruits. Take the cohorts
            that have both an index and recruits, and compare their totals to find the recruits per unit of
            index. How many million recruits do you predict for year 5?

            | Year | 1 | 2 | 3 | 4 |
            | --- | --- | --- | --- | --- |
            | Index at age 1 | {row(index)} |
            | Recruits (millions) | {row(recruits)} |""",
        right=per_unit * index[3],
        unit="million",
        mistakes={
            "You paired the index and the recruits of the same year. A cohort recruits a year after the "
            "survey meets it.": sum(recruits) / sum(index) * index[3],
            "The ratio is upside down. Divide the recruits by the index.": index[3] / per_unit,
            "That is the mean of the past. The last index tells you about this very cohort.":
                np.mean(recruits),
            "That is the index itself, which is not a count of the stock. Turn it into recruits.": index[3],
        },
        nudge="The fish in the index of year 1 are the recruits of year 2. Three cohorts are in both rows.",
        worked=f"""
            The index of years 1 to 3 adds up to {surveyed}. The same cohorts gave {found} million
            recruits in years 2 to 4, which is {per_unit:.4f} million for each unit.

            The index of year 4 is {index[3]}, so it predicts **{per_unit * index[3]:.3g} million**.""",
    )


@kind("How far a guess has spread", section="The recruits")
def guessed_cohorts(draw):
    year, assumed = draw.number(2, 4), draw.number(40, 120, 20)
    came = round(assumed * draw.one_of([0.25, 0.4, 0.5, 1.5]))
    catch = [round(assumed / 100 * size * draw.number(0.8, 1.2, 0.1), 1) for size in (2, 8, 16, 15, 22)]
    total, guessed, ratio = sum(catch), sum(catch[:year]), came / assumed

    def with_guessed(ages):
        return sum(catch[:ages]) * ratio + sum(catch[ages:])

    mistakes = {
        "You changed every age. The older cohorts were seen by the assessment, and stay as they are.":
            total * ratio,
        "You changed one age too few. Each year of the forecast, the first too, adds a guessed cohort.":
            with_guessed(year - 1),
        "That is the catch of the guessed cohorts alone. Add the older ages.": guessed * ratio,
    }
    if year < 4:  # in year 4, one age too many is every age
        mistakes["You changed one age too many. In year 1 only the youngest age is a guess."] = (
            with_guessed(year + 1))
    return draw.numerical(
        asks=f"""
            A forecast assumes {assumed} million recruits of age 2 in every year, starting with its first.
            The table shows its catch in year {year}. Suppose that {came} million come each year instead,
            and all else is as forecast, $F$ included. What is the total catch in that year?

            | Age | 2 | 3 | 4 | 5 | 6+ |
            | --- | --- | --- | --- | --- | --- |
            | Catch (thousand t) | {row(catch)} |""",
        right=with_guessed(year),
        unit="thousand t",
        mistakes=mistakes,
        nudge="How old are the recruits of year 1 by now? At a fixed $F$, a cohort's catch follows its size.",
        worked=f"""
            By year {year} the guessed cohorts fill ages 2 to {year + 1}, and give {guessed:.1f} thousand t.
            Times {came} / {assumed}, that becomes {guessed * ratio:.2f}. The older ages still give
            {total - guessed:.1f}, so the catch is **{with_guessed(year):.3g} thousand t**.""",
    )


@kind("The coefficient of variation", section="Chance and risk")
def coefficient_of_variation(draw):
    mean = draw.number(120, 300, 10)
    misses = [draw.number(-40, 40, 5) for _ in range(3)]
    misses.append(-sum(misses))
    draw.insist(len(set(misses)) == 4 and abs(misses[-1]) <= 50)
    squares = sum(miss**2 for miss in misses)
    deviation = sqrt(squares / 3)
    a, b, c, d = (mean + miss for miss in misses)
    return draw.numerical(
        asks=f"""
            Four assessments of one stock give {a}, {b}, {c} and {d} thousand t. What is their coefficient
            of variation, in percent?""",
        right=100 * deviation / mean,
        unit="%",
        mistakes={
            "That is the standard deviation. The CV gives it as a share of the mean.": deviation,
            "You divided the squares by their number. Divide by one less.": 100 * sqrt(squares / 4) / mean,
            "You left out the square root, which undoes the squaring.": 100 * squares / 3 / mean,
            "That is the share from 0 to 1. Give it in percent.": deviation / mean,
        },
        nudge="Find the mean, and by how much each misses it. Those give the standard deviation.",
        worked=f"""
            The mean is {mean}, and the misses are {", ".join(map(str, misses))}. Their squares add up to
            {squares:,}. Divide by 3 and take the square root, and the standard deviation is
            {deviation:.2f}. As a share of {mean}, that is **{100 * deviation / mean:.3g}%**.""",
    )


@kind("A typical cohort", section="Chance and risk")
def typical_recruits(draw):
    sizes = [draw.number(15, 35), draw.number(36, 55), draw.number(56, 90), draw.number(150, 400, 10)]
    a, b, c, d = sizes = [int(size) for size in draw.rng.permutation(sizes)]
    mean_log = sum(map(log, sizes)) / 4
    return draw.numerical(
        asks=f"""
            Four cohorts of haddock had {a}, {b}, {c} and {d} million recruits. For a simulation you want
            their typical size, measured on logarithms. What is it?""",
        right=exp(mean_log),
        unit="million",
        tolerance=0.015,  # a logarithm rounded to three figures moves the answer by 0.5%
        mistakes={
            "That is the plain mean, which the one huge cohort pulls up. Take the mean of the logarithms.":
                np.mean(sizes),
            "That is the mean logarithm. Turn it back into recruits with exp.": mean_log,
            "That is the median of the four. Take the mean of their logarithms, and turn it back.":
                np.median(sizes),
            "You took logarithms to base 10, and undid them with exp. Use the key marked ln.":
                exp(mean_log / log(10)),
        },
        nudge="Take the natural logarithm of each, find the mean of those, and then undo the logarithm.",
        worked=f"""
            The logarithms are {", ".join(f"{log(size):.3f}" for size in sizes)}, and their mean is
            {mean_log:.3f}. So a typical cohort has $e^{{{mean_log:.3f}}}$ = **{exp(mean_log):.3g} million**.
            The plain mean is higher, at {np.mean(sizes):.0f}.""",
    )


@kind("Reading a risk from a fan", section="Chance and risk")
def risk_from_fan(draw):
    start, growth = draw.number(90, 200, 10), draw.one_of([-0.08, -0.05, 0.04, 0.07])
    ahead = np.arange(6)
    median, scatter = start * np.exp(growth * ahead), 0.15 + 0.03 * ahead
    place = draw.number(0, 3)
    limit = 5 * round(median[-1] * exp(scatter[-1] * [-2.4, -1, 1, 2.2][place]) / 5)
    options = ["Between 0 and 5%", "Between 5 and 50%", "Between 50 and 95%", "Between 95 and 100%"]
    where = [
        "below the whole of the wide band", "inside the wide band, below the median",
        "inside the wide band, above the median", "above the whole of the wide band",
    ]

    def figure():
        draws = [NormalDist().inv_cdf(share) for share in np.linspace(0.005, 0.995, 199)]
        futures = pd.DataFrame(1000 * median[:, None] * np.exp(np.outer(scatter, draws)), index=2030 + ahead)
        return fl.plot.fan(futures, "ssb", "Futures of a simulated stock", against={"limit": 1000 * limit})

    wrong = {
        option: f"For that, the limit would have to lie {where[k]}, in the last year."
        for k, option in enumerate(options) if k != place
    }
    wrong[options[3 - place]] = "That is the chance of being over the limit. Count the futures under it."
    return draw.choice(
        asks=f"""
            The fan shows the futures of a spawning stock, with their median. Its wide band runs from the
            5th percentile to the 95th. What is the risk that the stock is under the limit of {limit}
            thousand t in the last year?""",
        right=options[place],
        wrong=wrong,
        nudge="What share of the futures lie under each edge of the band, and under the median?",
        worked=f"""
            Of the futures, 5% lie under the wide band, half under the median, and 95% under the band's
            top. In the last year the limit is {where[place]}. So the risk is
            **{options[place].lower()}**.""",
        figure=figure,
    )


@kind("How sure do you want to be?", section="Chance and risk")
def largest_safe_quota(draw):
    ssb, sure = draw.number(80, 200, 10), draw.one_of([50, 75, 95])
    step, first = 5 * round(ssb / 40), 5 * round(ssb / 25)
    quotas, best = [first + step * k for k in range(4)], draw.number(0, 3)
    below_median = {5: 0.25 * ssb, 25: 0.11 * ssb, 50: 0, 75: -0.12 * ssb, 95: -0.31 * ssb}
    median = ssb + below_median[100 - sure] + 0.7 * step * (best + 0.5 - np.arange(4))
    table = {p: [round(size - below) for size in median] for p, below in below_median.items()}
    deciding = table[100 - sure]
    percentile = "median" if sure == 50 else f"{100 - sure}th percentile"
    wrong = {}
    for k in set(range(4)) - {best}:
        wrong[f"{quotas[k]} thousand t"] = (
            f"A quota of {quotas[k]} is safe enough, but so is a larger one. The stock may fall "
            f"in up to {100 - sure}% of the futures." if k < best else
            f"With {quotas[k]}, the stock falls in more than {100 - sure}% of the futures. A percentile says "
            "what share of them lie under it.")
    return draw.choice(
        asks=f"""
            The spawning stock is {ssb} thousand t, and managers want to be {sure}% sure that it does not
            fall. The table gives percentiles of next year's spawning stock, for four quotas. Which is the
            largest that they can set?

            | Quota (thousand t) | {row(quotas)} |
            | --- | --- | --- | --- | --- |
            | 95th percentile | {row(table[95])} |
            | 75th percentile | {row(table[75])} |
            | Median | {row(table[50])} |
            | 25th percentile | {row(table[25])} |
            | 5th percentile | {row(table[5])} |""",
        right=f"{quotas[best]} thousand t",
        wrong=wrong,
        nudge="In what share of the futures may the stock fall? Which row has that share under it?",
        worked=f"""
            To be {sure}% sure, at most {100 - sure}% of the futures may end under {ssb}. So the
            {percentile} must be at least {ssb}. It is {", ".join(map(str, deciding))} for the
            four quotas, and the largest that passes is **{quotas[best]} thousand t**.""",
    )


def four_years(stock=1, effort=1, recruits=1):
    """The catch and spawning stock of a steady haddock-like stock, with each assumption times a factor."""
    F, M = np.array([0.02, 0.1, 0.3, 0.4, 0.45, 0.5, 0.5, 0.5]), 0.2
    kg, mature = np.linspace(0.4, 2.4, 8), np.array([0, 0.2, 0.5, 0.8, 0.9, 1, 1, 1])
    n = stock * np.exp(-np.cumsum([0, *(F + M)[:-1]]))
    years = []
    for _ in range(4):
        n[0] = recruits
        years.append([n * share_caught(effort * F, M) @ kg, n * mature @ kg])
        n = np.roll(n * np.exp(-(effort * F + M)), 1)
    return np.array(years)


@kind("Why a forecast failed", section="What really happened")
def which_assumption_failed(draw):
    cause = draw.one_of(["stock", "effort", "recruits"])
    factor = draw.one_of([0.6, 0.65, 0.7, 0.75, 1.25, 1.3, 1.35, 1.4])
    off = np.rint(100 * (four_years(**{cause: factor}) / four_years() - 1)).astype(int)
    catch, ssb = (" | ".join(f"{x:+}%" if x else "0%" for x in column) for column in off.T)
    up = factor > 1
    options = {
        "stock": f"The stock was {'larger' if up else 'smaller'} than assessed",
        "effort": f"The fishing was {'harder' if up else 'lighter'} than planned",
        "recruits": f"{'More' if up else 'Fewer'} recruits came than was assumed",
    }
    signs = {
        "stock": "A wrong assessment shows at once, in both spawners and catch, and then fades.",
        "effort": "A change in F shows at once in the catch, and from the next year, the other way, in the "
            "spawning stock.",
        "recruits": "Wrong recruits hardly show in the first year, and then matter more with every year.",
    }
    return draw.choice(
        asks=f"""
            A forecast was made at a fixed $F$ for a long-lived stock, whose spawners are counted on
            1 January. The table shows how far the real values lay above or below it. Just one of its
            assumptions failed. Which?

            | Year of the forecast | 1 | 2 | 3 | 4 |
            | --- | --- | --- | --- | --- |
            | Catch | {catch} |
            | Spawning stock | {ssb} |""",
        right=options[cause],
        wrong={options[other]: f"{signs[other]} Is that so here?" for other in options if other != cause},
        nudge="Start with year 1. Which failures could change its spawning stock, and which its catch?",
        worked=f"{signs[cause]} That is the pattern here. **{options[cause]}.**",
    )
