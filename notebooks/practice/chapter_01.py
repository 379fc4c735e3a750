"""Chapter 01: simple back-calculation."""

import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind

NO_DEATHS = "You left out the natural deaths. After putting a catch back, divide by the share that survives."
ADDED_SHARE = (
    "Adding the percentage does not undo the deaths, since it was a share of the larger number. "
    "Divide by the share that survives."
)


def natural_deaths(draw, lowest=14, highest=30):
    """The percentage that dies, and the share that survives."""
    percent = draw.number(lowest, highest)
    return percent, round(1 - percent / 100, 2)


@kind("A year forwards", section="A cohort and its year")
def year_forwards(draw):
    percent, survive = natural_deaths(draw)
    age, N = draw.number(4, 8), draw.number(10_000, 90_000, 1_000)
    C = int(round(N * draw.number(0.15, 0.35, 0.01), -2))
    return draw.numerical(
        asks=f"""
            A cohort of cod numbers {N:,} thousand on 1 January, at age {age}. First {percent}% die
            of natural causes. Then the fleet catches {C:,} thousand. How many thousand start the
            next year?""",
        right=N * survive - C,
        unit="thousand",
        mistakes={
            "You took the catch first. Here the natural deaths come first, and strike the whole cohort.":
                (N - C) * survive,
            "You left out the natural deaths. Take them away before the catch.": N - C,
            "That is the number when the fishing begins. Now take away the catch.": N * survive,
            "Those are all the fish that die. The question asks for those that are left.":
                N * (1 - survive) + C,
        },
        nudge="What share survives the natural deaths? Then take the two steps in order.",
        worked=f"""
            The share {survive} survives the natural deaths, which leaves {N:,} × {survive} =
            {N * survive:,.0f} thousand. Take away the catch of {C:,}, and there are
            **{N * survive - C:,.0f} thousand** at age {age + 1}.""",
    )


@kind("One step back", section="Working backwards")
def one_step_back(draw):
    percent, survive = natural_deaths(draw, 16)
    age, survivors = draw.number(4, 9), draw.number(3_000, 40_000, 500)
    C = int(round(survivors * draw.number(0.5, 1.3, 0.01), -2))
    return draw.numerical(
        asks=f"""
            The fleet caught {C:,} thousand haddock of age {age}, and {survivors:,} thousand of that
            cohort were left at the end of the year. Before the fishing began, {percent}% had died
            of natural causes. How many thousand were alive on 1 January, at age {age}?""",
        right=(survivors + C) / survive,
        unit="thousand",
        mistakes={
            NO_DEATHS: survivors + C,
            ADDED_SHARE: (survivors + C) * (2 - survive),
            "You undid the natural deaths first. The catch came last, so put it back first.":
                survivors / survive + C,
            "You multiplied by the share that survives. Going back there must be more fish, so divide.":
                (survivors + C) * survive,
        },
        nudge="Undo the year, last step first. How many were there when the fishing began?",
        worked=f"""
            Put the catch back: {survivors:,} + {C:,} = {survivors + C:,}. Those are the share
            {survive} of the fish of 1 January, so divide by {survive}:
            **{(survivors + C) / survive:,.0f} thousand**.""",
    )


@kind("Rebuilding a cohort", section="Working backwards")
def rebuild_a_cohort(draw):
    percent, survive = natural_deaths(draw)
    age, first = draw.number(7, 10), draw.number(800, 4_000, 50)
    second = int(round(first * draw.number(0.4, 0.65, 0.01), -1))
    last = int(round(second * draw.number(0.4, 0.65, 0.01), -1))
    n_last = last / survive
    n_second = (n_last + second) / survive
    n_first = (n_second + first) / survive
    return draw.numerical(
        asks=f"""
            These are the last catches from a cohort of saithe, in thousands.

            | Age | {age} | {age + 1} | {age + 2} |
            | --- | ---: | ---: | ---: |
            | Catch | {first:,} | {second:,} | {last:,} |

            Each year {percent}% die naturally, before the fishing. The last catch took all that
            were left. How many thousand were alive on 1 January at age {age}?""",
        right=n_first,
        unit="thousand",
        tolerance=0.012,
        mistakes={
            NO_DEATHS: first + second + last,
            "You undid the natural deaths only once. They strike every year, so divide at each age.":
                (first + second + last) / survive,
            "You are one division short. At every age, the youngest too, add the catch first and "
            "then divide.": n_second + first,
            "You began with the youngest age. Begin with the oldest, where no fish are left.":
                ((first / survive + second) / survive + last) / survive,
            ADDED_SHARE: ((last * (2 - survive) + second) * (2 - survive) + first) * (2 - survive),
        },
        nudge="Start at the oldest age, with no survivors. Each answer is the survivors of the age before.",
        worked=f"""
            At each age, add the catch to the survivors and divide by {survive}.

            - Age {age + 2}: (0 + {last:,}) / {survive} = {n_last:,.0f}
            - Age {age + 1}: ({n_last:,.0f} + {second:,}) / {survive} = {n_second:,.0f}
            - Age {age}: ({n_second:,.0f} + {first:,}) / {survive} = **{n_first:,.0f} thousand**""",
    )


@kind("The share that the fleet took", section="Working backwards")
def share_taken(draw):
    percent, survive = natural_deaths(draw)
    N = draw.number(5_000, 60_000, 500)
    C = int(round(N * draw.number(0.15, 0.5, 0.01), -2))
    there = N * survive
    return draw.numerical(
        asks=f"""
            A back-calculation gives {N:,} thousand plaice in a cohort on 1 January. That year
            {percent}% died naturally, and then {C:,} thousand were caught. What percentage did the
            fleet take of the fish that were alive when the fishing began?""",
        right=100 * C / there,
        unit="%",
        mistakes={
            "That is the share of the fish of 1 January. Fewer were left when the fishing began.":
                100 * C / N,
            "You divided by the survivors. The fish that were caught had been there too.":
                100 * C / (there - C),
            "That is the share from 0 to 1. Give it as a percentage.": C / there,
        },
        nudge="How many fish were left for the fleet, once the natural deaths were over?",
        worked=f"""
            When the fishing began there were {N:,} × {survive} = {there:,.0f} thousand. The fleet
            took 100 × {C:,} / {there:,.0f} = **{100 * C / there:.1f}%** of them.""",
    )


@kind("Starting from the last catch", section="Testing the two assumptions")
def start_from_last_catch(draw):
    percent, survive = natural_deaths(draw)
    age, C = draw.number(10, 14), draw.number(40, 400, 2)
    taken = draw.one_of([20, 25, 30, 35, 40, 60])
    there = C / (taken / 100)
    return draw.numerical(
        asks=f"""
            The last catch from a cohort of cod was {C} thousand, at age {age}. Assume that it took
            {taken}% of the fish that were there when the fishing began, and that {percent}% had
            died naturally before then. How many thousand were alive on 1 January of that year?""",
        right=there / survive,
        unit="thousand",
        mistakes={
            "That is the number when the fishing began. Now undo the natural deaths.": there,
            "That assumes that the catch took all that were left. It took only a share of them.":
                C / survive,
            "You multiplied by the share taken. There were more fish than were caught, so divide.":
                C * taken / 100 / survive,
            "You put the catch back twice. Dividing by the share taken already counts the fish "
            "that were caught.": (there + C) / survive,
        },
        nudge="The catch is a known share of what number? Then go back through the natural deaths.",
        worked=f"""
            When the fishing began there were {C} / {taken / 100} = {there:,.1f} thousand. Undo the
            natural deaths: {there:,.1f} / {survive} = **{there / survive:,.1f} thousand**.""",
    )


@kind("How far the last guess fades", section="Testing the two assumptions")
def last_guess_fades(draw):
    percent, survive = natural_deaths(draw, 14, 22)
    age, recruits = draw.number(9, 12), draw.number(60_000, 200_000, 5_000)
    old = int(round(recruits * (0.6 * survive) ** (age - 3) * draw.number(0.6, 1.4, 0.1), -1))
    steps = age - 3
    extra = old / survive**steps
    return draw.numerical(
        asks=f"""
            You rebuild a cohort of cod, with {percent}% dying naturally each year. You find {old:,}
            thousand fish at age {age}, when its last catch was taken, and {recruits:,} thousand
            recruits at age 3. A new guess about the share that the last catch took doubles the
            number at age {age}. By what percentage do the recruits rise?""",
        right=100 * extra / recruits,
        unit="%",
        tolerance=0.015,
        mistakes={
            "The recruits do not double. Most of them come from the catches, which have not changed.": 100,
            "The extra fish faced natural deaths too. Divide them by the share that survives, once "
            "for each step back.": 100 * old / recruits,
            "That is one step too many. Count the steps between the two ages, and not the ages.":
                100 * extra / survive / recruits,
            "You multiplied by the share that survives. Counted in fish, the error grows as we go back.":
                100 * old * survive**steps / recruits,
        },
        nudge="The catches stay the same, so follow only the extra fish. What does a step back do to them?",
        worked=f"""
            There are {old:,} thousand extra fish at age {age}. Each of the {steps} steps back
            divides them by {survive}, and ${survive}^{{{steps}}}$ = {survive**steps:.4f}. So there
            are {old:,} / {survive**steps:.4f} = {extra:,.0f} thousand extra recruits.

            Out of {recruits:,}, that is a rise of only **{100 * extra / recruits:.3g}%**.""",
    )


@kind("Which way a wrong assumption errs", section="Testing the two assumptions")
def wrong_assumption(draw):
    too_high = draw.one_of([True, False])
    if draw.one_of(["deaths", "last catch"]) == "deaths":
        low = draw.number(10, 16)
        high, what = low + draw.number(11, 15), "the share that dies naturally each year"
        size, other_size, errs = "Far", "Slightly", "many" if too_high else "few"
        way = "The more fish die unseen, the more there must have been to give the same catches."
        reach = "The share that dies naturally enters at every step back, so its error compounds."
    else:
        low = draw.number(30, 45, 5)
        high, what = low + draw.number(30, 45, 5), "the share taken by the last catch"
        size, other_size, errs = "Slightly", "Far", "few" if too_high else "many"
        way = "The larger the share that a catch took, the fewer fish there were to take it from."
        reach = "The guess about the last catch enters once, and the known catches soon swamp it."
    assumed, true = (high, low) if too_high else (low, high)
    opposite = "few" if errs == "many" else "many"
    return draw.choice(
        asks=f"""
            You rebuild a heavily fished cohort from its catches at ages 3 to {draw.number(11, 14)}.
            You assume that {what} was {assumed}%, but it was really {true}%. All else is right. How
            many recruits do you find?""",
        right=f"{size} too {errs}",
        wrong={
            f"{size} too {opposite}": f"The error goes the other way. {way}",
            f"{other_size} too {errs}": f"The direction is right, but not the size. {reach}",
            f"{other_size} too {opposite}": f"Think again about both direction and size. {way} {reach}",
        },
        nudge="Does this assumption enter the calculation once, or at every age? What do you divide by?",
        worked=f"{way} {reach} With {assumed}% for a true {true}%, you find **{size.lower()} too {errs}**.",
    )


@kind("Telling the assumptions apart", section="Testing the two assumptions")
def what_was_changed(draw):
    recruits, taken = draw.number(80_000, 250_000, 10_000), draw.number(0.35, 0.45, 0.05)
    ages, names = range(3, draw.number(11, 14) + 1), draw.one_of(["AB", "BA"])
    catches = {age: recruits * (0.82 * (1 - taken)) ** (age - 3) * 0.82 * taken for age in ages}
    # Each change, as (factor on the catches, d, share taken by the last catch), and how it looks.
    changes = {
        "The share that dies naturally each year": (
            (1, draw.number(0.42, 0.46, 0.02), taken),
            "be narrowest at the oldest age, and widen towards the youngest",
        ),
        "The share taken by the very last catch": (
            (1, 0.18, draw.one_of([0.1, 1.0])),
            "be widest at the oldest age, and all but close towards the youngest",
        ),
        "All the catches, by a common factor": (
            (draw.one_of([0.4, 2.5]), 0.18, taken),
            "be just as wide at every age",
        ),
    }
    change = draw.one_of(list(changes))
    (factor, d, caught_last), look = changes[change]

    def figure():
        first = fl.back_calculate(pd.Series(catches), 0.18, taken).n
        second = fl.back_calculate(factor * pd.Series(catches), d, caught_last).n
        curves = {f"run {names[0]}": first, f"run {names[1]}": second}
        return fl.plot.lines(curves, "n", "A simulated cohort, rebuilt twice", log=True, apart=True)

    return draw.choice(
        asks=f"""
            A cohort is rebuilt from age {ages[-1]} back to age 3, and then again with one thing
            changed. The axis is logarithmic, so equal gaps mean equal ratios. What was changed?""",
        figure=figure,
        right=change,
        wrong={
            other: f"Then the gap between the curves would {other_look}."
            for other, (_, other_look) in changes.items()
            if other != change
        },
        nudge="Follow the gap from the oldest age to the youngest. Does it close, widen or stay the same?",
        worked=f"""
            A guess about the last catch fades as we go back, one about natural deaths compounds, and
            a factor on all the catches multiplies every $N$ alike. So if we change
            **{change.lower()}**, the gap will {look}, as it does here.""",
    )


@kind("A cohort that has been fished once", section="From one cohort to all")
def youngest_cohort(draw):
    found, taken = draw.number(4, 16, 0.5), draw.number(2, 8, 0.5)
    assumed = draw.one_of([40, 50, 60])
    return draw.numerical(
        asks=f"""
            The youngest cohort in a table has been fished only once. Assuming that this catch took
            {assumed}% of the fish, you find {found:g} million recruits. But such small fish mostly
            slip through the nets, and the catch really took {taken:g}%. Your natural deaths were
            right. How many million recruits were there?""",
        right=found * assumed / taken,
        unit="million",
        mistakes={
            "Upside down. If the same catch was a smaller share, there were more fish.":
                found * taken / assumed,
            "The guess has not faded: this cohort has no other catches to swamp it.": found,
            "You divided the recruits by the true share. First undo the share that was assumed.":
                found / (taken / 100),
            "You added the difference between the two percentages. It is their ratio that counts.":
                found * (1 + (assumed - taken) / 100),
        },
        nudge="The catch is the same either way. How many times too large was the share that you assumed?",
        worked=f"""
            With one catch, the recruits are that catch divided by the share taken and by $1 - d$.
            The share was {assumed} / {taken:g} = {assumed / taken:.4g} times too large, so the
            recruits were that many times too few. There were {found:g} × {assumed / taken:.4g} =
            **{found * assumed / taken:.1f} million**.""",
    )


@kind("Which cohorts are known", section="From one cohort to all")
def cohort_to_trust(draw):
    last = draw.number(1995, 2022)
    young, middle, old = draw.number(3, 4), draw.number(6, 7), draw.number(10, 12)
    most = draw.one_of([True, False])
    right, opposite = (young, old) if most else (old, young)
    backwards = (
        "That cohort has given many catches, and they swamp the guess. Going far back is no drawback."
        if most
        else "Recent does not mean well known. That cohort has hardly been fished, so it is mostly guess."
    )
    return draw.choice(
        asks=f"""
            A table of cod catches has ages 3 to 12, and runs from {last - 25} to {last}. You rebuild
            each cohort, guessing that its last catch took half. For which of these cohorts do the
            recruits depend **{"most" if most else "least"}** on that guess?""",
        right=f"The cohort born in {last - right}",
        wrong={
            f"The cohort born in {last - opposite}": backwards,
            f"The cohort born in {last - middle}":
                f"That one has given {middle - 2} catches. Another has given {'fewer' if most else 'more'}.",
            "Every cohort equally":
                "The guess is the same, but the cohorts differ in how many known catches are added to it.",
        },
        nudge="How old is each cohort in the last year, and how many catches has it given by then?",
        worked=f"""
            In {last} the cohorts are {young}, {middle} and {old} years old. They have been fished
            since age 3, and so have given {young - 2}, {middle - 2} and {old - 2} catches. The more
            catches, the less the guess matters. So it matters {"most" if most else "least"} for
            **the cohort born in {last - right}**.""",
    )
