"""Chapter 00: start here."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind

USUAL_CATCH = {3: 4_000, 4: 11_000, 5: 14_000, 6: 9_000, 7: 5_000, 8: 2_500}  # thousands, by age


def invented_catches(draw, years, ages):
    """Catches by (year, age), from cohorts that differ in strength."""
    births = range(years[0] - ages[-1], years[-1] - ages[0] + 1)
    strength = {born: draw.number(0.5, 1.8, 0.01) for born in births}
    return {
        (year, age): int(round(USUAL_CATCH[age] * strength[year - age] * draw.number(0.9, 1.1, 0.01), -2))
        for year in years
        for age in ages
    }


def as_table(catch, years, ages):
    rows = [["Year", *(f"Age {age}" for age in ages)], ["---", *("---:" for _ in ages)]]
    rows += [[str(year), *(f"{catch[year, age]:,}" for age in ages)] for year in years]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


@kind("Reading a table of catches", section="The catches")
def read_the_table(draw):
    first = draw.number(1985, 2018)
    years, ages = range(first, first + 3), range(3, 7)
    catch, year = invented_catches(draw, years, ages), draw.one_of(years)
    five, six = catch[year, 5], catch[year, 6]
    return draw.numerical(
        asks=f"Here are the catches from a stock of cod, in thousands.\n\n{as_table(catch, years, ages)}\n\n"
        f"No older fish were caught. How many **million** cod aged 5 or more were caught in {year}?",
        right=(five + six) / 1000,
        unit="million",
        mistakes={
            "Those are the right cells, but in thousands. A million is a thousand thousands.": five + six,
            "That is age 5 alone. Add the older fish of the same year.": five / 1000,
            "That is age 6 alone. The five-year-olds count too.": six / 1000,
            "You added down the column for age 5. One year's catch lies along a row.":
                sum(catch[y, 5] for y in years) / 1000,
        },
        nudge="Find the year's row, and add the ages that you need. What is the table's unit?",
        worked=f"""
            The row for {year} has {five:,} at age 5 and {six:,} at age 6. Together they are
            {five + six:,} thousand, which is **{(five + six) / 1000:.1f} million**.""",
    )


@kind("From numbers to tonnes", section="The catches")
def catch_in_tonnes(draw):
    young, old = draw.number(6_000, 24_000, 500), draw.number(1_000, 5_000, 100)
    light, heavy = draw.number(1.4, 2.2, 0.1), draw.number(4.2, 5.8, 0.1)
    tonnes = young * light + old * heavy
    return draw.numerical(
        asks=f"""
            A fleet catches {young:,} thousand young cod of {light} kg each, and {old:,} thousand
            older cod of {heavy} kg each. A tonne is 1,000 kg. How many tonnes is the catch?""",
        right=tonnes,
        unit="tonnes",
        mistakes={
            "That is in kilograms. A thousand fish of 1 kg make one tonne.": tonnes * 1000,
            "The fish are counted in thousands, so there is no need to divide by 1,000.": tonnes / 1000,
            "You used the mean of the two weights, but most of the fish are young. Weigh each group "
            "by itself, and then add.": (young + old) * (light + heavy) / 2,
        },
        nudge="What do a thousand fish of 1 kg weigh? Work out each group, and add.",
        worked=f"""
            Thousands of fish times kilograms make tonnes. The young weigh {young:,} × {light} =
            {young * light:,.0f} tonnes, and the old {old:,} × {heavy} = {old * heavy:,.0f}.
            In all, that is **{tonnes:,.0f} tonnes**.""",
    )


@kind("The same fish, years later", section="Cohorts")
def same_cohort(draw):
    year, age, gap = draw.number(1985, 2015), draw.number(6, 9), draw.one_of([-3, -2, 2, 3])

    def fish(older, later):
        return f"Those caught at age {age + older} in {year + later}"

    # Which wrong option is left out varies, so that the likeness of the options gives no clue.
    wrong = [
        (fish(0, gap), "The same age in another year is a column, and holds a different cohort each year."),
        (fish(gap, 0), "Another age in the same year is a row. Those fish were born in a different year."),
        (fish(-gap, gap), "That diagonal runs the wrong way: the fish would grow younger with the years."),
        (fish(gap, -gap), "On that diagonal the age falls as the years pass. Year and age rise together."),
    ]
    wrong.remove(draw.one_of(wrong))
    return draw.choice(
        asks=f"Some haddock were caught at age {age} in {year}. Which others were of the same cohort?",
        right=fish(gap, gap),
        wrong=dict(wrong),
        nudge="A cohort is the fish born in one year. When was each of these groups born?",
        worked=f"""
            They were born in {year} − {age} = {year - age}. So were the fish of
            **age {age + gap} in {year + gap}**: the year minus the age is the same all along a
            diagonal.""",
    )


@kind("Following a cohort", section="Cohorts")
def follow_a_cohort(draw):
    first = draw.number(1985, 2016)
    years, ages = range(first, first + 5), range(3, 6)
    catch, start = invented_catches(draw, years, ages), draw.one_of(years[1:3])
    born = start - 3
    own = [catch[born + age, age] for age in ages]
    return draw.numerical(
        asks=f"Here are the catches from a stock of cod at its youngest ages, in thousands.\n\n"
        f"{as_table(catch, years, ages)}\n\n"
        f"How many thousand fish of the cohort born in {born} were caught at these three ages together?",
        right=sum(own),
        unit="thousand",
        mistakes={
            "You added along a row, which holds three different cohorts. Go one year down for each "
            "age across.": sum(catch[start, age] for age in ages),
            "You added down a column, but the fish are a year older each year. Follow the diagonal.":
                sum(catch[start + k, 3] for k in range(3)),
            "That is the cohort born a year earlier. A fish is 0 in the year of its birth.":
                sum(catch[born - 1 + age, age] for age in ages),
        },
        nudge="In which year were these fish three? And four?",
        worked=f"""
            Born in {born}, they were three in {start}, four in {start + 1} and five in {start + 2}.
            That diagonal holds {own[0]:,} + {own[1]:,} + {own[2]:,} = **{sum(own):,} thousand**.""",
    )


@kind("Reading the circles", section="Cohorts")
def streak_in_the_catches(draw):
    year = draw.number(1990, 2012)
    years, ages = np.arange(year - 3, year + 9), np.array(list(USUAL_CATCH))
    births = years[:, None] - ages
    hard_year = np.broadcast_to(years[:, None] == year, births.shape)
    # Each cause, the catches that it swells, and how that looks.
    causes = {
        f"A strong cohort, born in {year - 3}":
            (births == year - 3, f"a diagonal that starts at age 3 in {year}"),
        f"A strong cohort, born in {year}":
            (births == year, f"a diagonal that starts at age 3 in {year + 3}"),
        f"A year of hard fishing, {year}": (hard_year, f"an upright line, at every age in {year}"),
    }
    cause = draw.one_of(list(causes))
    swollen, look = causes[cause]
    noise = draw.rng.uniform(0.9, 1.1, births.shape)

    def figure():
        catch = np.array(list(USUAL_CATCH.values())) * noise * np.where(swollen, 3.5, 1)
        fig = fl.plot.bubbles(pd.DataFrame(catch, years, ages), "catch", "Simulated catches")
        large = ", ".join(f"age {ages[a]} in {years[y]}" for y, a in np.argwhere(swollen))
        fig.axes[0].set_label(f"The unusually large circles are at {large}")  # for its description
        return fig

    return draw.choice(
        asks="Each circle is a catch. Some are far larger than is usual at their age. What lies behind them?",
        figure=figure,
        right=cause,
        wrong={
            other: f"That would show as {other_look}. Look again at where the large circles lie."
            for other, (_, other_look) in causes.items()
            if other != cause
        },
        nudge="Pick two of the large circles. Do they share a year of catch, or a year of birth?",
        worked=f"""
            The large circles form {look}. A hard year raises the catch of all ages at once. A strong
            cohort moves up one age each year, and was born in the year of the catch minus the age.
            So the cause is **{cause.lower()}**.""",
    )
