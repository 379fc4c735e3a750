"""The Python primer."""

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.exercise import Exercise

cod = fl.load("icelandic_cod").between(1977, 1983)
catch = cod.catch
born_1974 = cod.cohort(1974)
exercise = {}

EXACT = 1e-6
CATCH_FIRST = "You took the catch first. The 18% die first, and the catch comes off what is left."
THE_DEAD = "Multiplying by 0.18 gives the fish that die. Those that live are 0.82 of them."
RANGE_END = "The last round is missing. A range stops before its end, so end it one higher."
NO_MEMORY = (
    "Each round starts afresh. Set the starting value once, above the loop, and in the loop work "
    "out the new value from the old one, under the same name."
)


def year(fish, caught):
    return fish * 0.82 - caught


def catch_first(fish, caught):
    return (fish - caught) * 0.82


def the_dead(fish, caught):
    return fish * 0.18 - caught


def follow(catches, alive, step=year):
    """The fish left after each catch."""
    left = pd.Series(catches, dtype=float, copy=True)
    for age, caught in left.copy().items():
        alive = left.loc[age] = step(alive, caught)
    return left


def at_the_end(catches, alive, step=year):
    return follow(catches, alive, step).iloc[-1]


def diagonal(born, ages):
    return [catch.loc[born + age, age] for age in ages]


exercise[1] = Exercise(
    right=32_500 * 2.733,
    lesson="Python did the arithmetic, and the result now has a name.",
    mistakes={
        "Those are the six-year-olds. Use the numbers in the question.": 15_119 * 3.768,
        "You added. The sign for times is *.": 32_500 + 2.733,
        "You divided. The sign for times is *.": 32_500 / 2.733,
        "Python read a comma as the start of a second number. Write 32500 or 32_500.":
            (32, 500 * 2.733),
    },
    nudge="Delete the three dots, and write the two numbers with `*` between them and no commas.",
    worked=f"""
        Thousands of fish times kilograms make {32_500 * 2.733:,.1f} tonnes.

        ```python
        tonnes_age_5 = 32_500 * 2.733
        ```""",
)

exercise[2] = Exercise(
    right=90_000 * 0.82**3,
    lesson="Python does powers before it multiplies, as on paper.",
    mistakes={
        "One star multiplies by 3. A power takes two: **.": 90_000 * 0.82 * 3,
        "Each year's 18% is a share of fewer fish, so it is not 54% in all. Multiply by 0.82 "
        "three times.": 90_000 * (1 - 3 * 0.18),
        THE_DEAD: 90_000 * 0.18**3,
        "That is the share that is left. Multiply it by the 90,000.": 0.82**3,
        "That is after two years. Go on for one more.": 90_000 * 0.82**2,
    },
    nudge="After two years it would be `90_000 * 0.82**2`.",
    worked=f"""
        Three years leave 0.82 × 0.82 × 0.82 of the fish, or {90_000 * 0.82**3:,.0f} thousand.

        ```python
        after_three_years = 90_000 * 0.82**3
        ```""",
)

exercise[3] = Exercise(
    right=90_000 * np.exp(-0.6),
    lesson="Three years at about 0.82 each come to much the same.",
    mistakes={
        "The cohort has grown! The minus sign is missing.": 90_000 * np.exp(0.6),
        "That is the share that is left. Multiply it by the 90,000.": np.exp(-0.6),
        "That is one year, with -0.2. The question has -0.6.": 90_000 * np.exp(-0.2),
    },
    nudge="The power goes between the round brackets of `np.exp`, with its minus sign.",
    worked=f"""
        It comes to {90_000 * np.exp(-0.6):,.0f}.

        ```python
        with_exp = 90_000 * np.exp(-0.6)
        ```""",
)

exercise[4] = Exercise(
    right=45.7,
    tolerance=EXACT,
    lesson="The % multiplies by 100, and the .1 keeps one decimal.",
    mistakes={
        "The .1 asks for just one decimal.": 45.67,
        "That would be .0%, with no decimals. Here it is .1%.": 46,
        "Python rounds, and does not just cut the digits off.": 45.6,
        "That would be .1f. With %, the share is first multiplied by 100.": 0.5,
    },
    nudge="Make the share a percentage, and round it to one decimal. Give the number alone.",
    worked="""
        The share 0.4567 is 45.67%, which is 45.7% to one decimal.

        ```python
        number_shown = 45.7
        ```""",
)

exercise[5] = Exercise(
    right=28_530 * 1.862,
    lesson="You have read and mended a SyntaxError, a NameError and a TypeError.",
    mistakes={
        "That uses the weight at age 6. The name that was meant is kg_age_4.": 28_530 * 3.768,
    },
    nudge="Count the brackets, compare the names letter by letter, and look for a number that is "
    "written as a string.",
    worked="""
        The last bracket was missing, `kg_age4` lacked an underscore, and the quotation marks made
        the number of fish a string.

        ```python
        fish_age_4 = 28530
        kg_age_4 = 1.862
        tonnes_age_4 = round(fish_age_4 * kg_age_4)
        ```""",
)

exercise[6] = Exercise(
    right=2054 / 2614,
    lesson="The first is at position 0, and the last at -1.",
    mistakes={
        "Position 1 is the second catch. The first is at 0.": 2054 / 16287,
        "Upside down: the last catch goes before the /.": 2614 / 2054,
        "Position -2 is the last but one. The last is at -1.": 7666 / 2614,
    },
    nudge="`catch_list[0]` is the first catch. A minus sign counts from the other end.",
    worked=f"""
        That is 2054 / 2614, or {2054 / 2614:.3f}.

        ```python
        last_over_first = catch_list[-1] / catch_list[0]
        ```""",
)

exercise[7] = Exercise(
    right=list(range(1977, 1984)),
    tolerance=EXACT,
    lesson="To include 1983, the range must end at 1984.",
    mistakes={
        "1983 is missing. A range stops before its end.": list(range(1977, 1983)),
        "Those are only the two ends. range gives the years between.": [1977, 1983],
        "1976 is one too many. A range does include its start.": list(range(1976, 1984)),
    },
    nudge="`list(range(3, 10))` gave 3 to 9. Where must a range end, to give 1983 as its last?",
    worked="""
        End the range one past the last year that you want.

        ```python
        seven_years = list(range(1977, 1984))
        ```""",
)

exercise[8] = Exercise(
    form=dict,
    right=pd.Series({3: 1.392, 4: 1.862}).rename_axis("age"),
    lesson="In a dictionary, each weight is found by its age.",
    mistakes={
        "The label goes before each colon, and the value after it.": {1.392: 3, 1.862: 4},
        "The quotation marks make your labels strings. Ages are numbers, so leave them off.":
            {"3": 1.392, "4": 1.862},
        "The weights have changed places. The older fish is the heavier.":
            {3: 1.862, 4: 1.392},
    },
    nudge="Follow the pattern of `landed`, with ages for the years and weights for the tonnes.",
    worked="""
        A colon joins each label to its value, and a comma comes between the entries.

        ```python
        kg_by_age = {3: 1.392, 4: 1.862}
        ```""",
)

exercise[9] = Exercise(
    right=born_1974.loc[5:7].sum(),
    lesson="First pick, then add.",
    mistakes={
        "Age 8 has crept in. Unlike a range, .loc includes its end.": born_1974.loc[5:8].sum(),
        "Age 7 is missing.": born_1974.loc[5:6].sum(),
        "Without .loc, 5:7 means positions, which are ages 8 and 9.": born_1974.iloc[5:7].sum(),
        "Those are the right three catches. Now add them up, with .sum().": born_1974.loc[5:7],
        "That is the mean. The question asks for the sum.": born_1974.loc[5:7].mean(),
    },
    nudge="Pick the stretch of ages with `.loc`, and put `.sum()` straight after it.",
    worked=f"""
        The three catches come to {born_1974.loc[5:7].sum():,.0f} thousand.

        ```python
        ages_5_to_7 = born_1974.loc[5:7].sum()
        ```""",
)

exercise[10] = Exercise(
    right=born_1974 / born_1974.sum(),
    lesson="One line did all seven ages, and the shares add up to 1.",
    mistakes={
        "Those are percentages. Leave out the 100.": 100 * born_1974 / born_1974.sum(),
        "Upside down: divide the catches by their total.": born_1974.sum() / born_1974,
        "You divided by the mean. Divide by the sum.": born_1974 / born_1974.mean(),
    },
    nudge="`born_1974 / 1000` divided every catch by 1000. Divide by their total instead.",
    worked="""
        The total is one number, and each catch is divided by it.

        ```python
        share_by_age = born_1974 / born_1974.sum()
        ```""",
)

fours = catch.loc[:, 4]
exercise[11] = Exercise(
    right=fours.loc[1979:1981].mean(),
    lesson="Years first, then the age, and then what to do with them.",
    mistakes={
        "That is the mean of all seven years. Pick 1979:1981.": fours.mean(),
        "1982 has crept in. Unlike a range, .loc includes its end.": fours.loc[1979:1982].mean(),
        "That is the sum. The question asks for the mean.": fours.loc[1979:1981].sum(),
        "Those are the right three catches. Now take their .mean().": fours.loc[1979:1981],
    },
    nudge="In `cod.catch.loc`, give a stretch of years, a comma, and one age. Then add `.mean()`.",
    worked=f"""
        The mean of the three catches is {fours.loc[1979:1981].mean():,.0f} thousand.

        ```python
        mean_at_age_4 = cod.catch.loc[1979:1981, 4].mean()
        ```""",
)

tonnes = catch * cod.catch_weight
exercise[12] = Exercise(
    right=tonnes.sum(axis="columns"),
    lesson="Those are the landings: compare 1979 to 1981 with the dictionary landed.",
    mistakes={
        'That is a total for each age. For each year, add across with axis="columns".': tonnes.sum(),
        "That is the tonnes for each year and age. Now add up each year.": tonnes,
        "Only the weights were summed. Put round brackets about the whole multiplication.":
            catch * cod.catch_weight.sum(axis="columns"),
        "Those are thousands of fish. Multiply by the weights before you add.":
            catch.sum(axis="columns"),
        "You added first and multiplied afterwards. Each age has its own weight, so multiply first.":
            catch.sum(axis="columns") * cod.catch_weight.sum(axis="columns"),
    },
    nudge="Take two lines. Multiply the two tables and give the result a name. Then add that up "
    "across its columns.",
    worked="""
        Multiply first, and then add.

        ```python
        tonnes_table = cod.catch * cod.catch_weight
        tonnes_by_year = tonnes_table.sum(axis="columns")
        ```

        To do it in one line, put round brackets about the multiplication, so that all of it is
        summed: `(cod.catch * cod.catch_weight).sum(axis="columns")`.""",
)

over = catch.loc[:, 5] > 30_000
exercise[13] = Exercise(
    right=over.sum(),
    lesson="The sum of a mask counts its Trues.",
    mistakes={
        "That is the mask. Count its Trues with .sum().": over,
        "That is the share of the years. For their number, use .sum().": over.mean(),
        "You added up the catches. Add up the mask itself.": catch.loc[over, 5].sum(),
        "That counts the years below 30,000, or is the mask for age 6. Check the sign and the age.":
            (~over).sum(),
    },
    nudge="Make a mask like `large`, for age 5 and 30,000, and take its sum.",
    worked=f"""
        The mask is `True` in {over.sum()} of the years.

        ```python
        over_30_000 = cod.catch.loc[:, 5] > 30_000
        years_over = over_30_000.sum()
        ```""",
)

exercise[14] = Exercise(
    trial=lambda function: function(50_000, 12_000),
    right=year,
    lesson="You have written a function, and it works on numbers that you never saw.",
    mistakes={
        CATCH_FIRST: catch_first,
        THE_DEAD: the_dead,
        "Those are the fish before the fishing. Take away caught.": lambda fish, caught: fish * 0.82,
        "The 18% have not died. Multiply the fish by 0.82, and use the result: a line with no = "
        "and no return changes nothing.":
            lambda fish, caught: fish - caught,
    },
    nudge="After `return`, write the calculation with the names `fish` and `caught` in the place "
    "of numbers. The share that lives is 0.82.",
    worked="""
        Python multiplies before it subtracts, so no brackets are needed.

        ```python
        def one_year(fish, caught):
            return fish * 0.82 - caught
        ```""",
)


def three_quotas(function):
    """A function that answers in only some cases has been begun, so its gaps are not blanks."""
    quotas = [function(stock) for stock in (150_000, 200_000, 900_000)]
    if all(quota is None for quota in quotas):
        return None
    return [np.nan if quota is None else quota for quota in quotas]


exercise[15] = Exercise(
    trial=three_quotas,
    right=lambda stock: 0 if stock < 200_000 else stock / 5,
    lesson="That is a harvest rule. Chapter 06 tests better ones.",
    mistakes={
        "A stock below 200,000 must get a quota of 0.": lambda stock: stock / 5,
        "Nearly. A stock of exactly 200,000 is not below 200,000, so it may be fished.":
            lambda stock: 0 if stock <= 200_000 else stock / 5,
        "The two cases have changed places.": lambda stock: stock / 5 if stock < 200_000 else 0,
        "A fifth is the stock divided by 5. You multiplied.":
            lambda stock: 0 if stock < 200_000 else stock * 5,
        "For a large stock, nothing is returned. Add an else, with a return of its own.":
            lambda stock: 0 if stock < 200_000 else None,
        "For a small stock, nothing is returned. That case needs return 0.":
            lambda stock: None if stock < 200_000 else stock / 5,
    },
    nudge="Replace the whole line `return ...` with four lines. The first is "
    "`if stock_tonnes < 200_000:`, and the third is `else:`.",
    worked="""
        The `if` and the `else` line up, and each `return` is indented under its own.

        ```python
        def quota_for(stock_tonnes):
            if stock_tonnes < 200_000:
                return 0
            else:
                return stock_tonnes / 5
        ```""",
)

steady = [10_000] * 4
exercise[16] = Exercise(
    right=at_the_end(steady, 90_000),
    lesson="Each round began where the one before had ended.",
    mistakes={
        RANGE_END: at_the_end(steady[:3], 90_000),
        NO_MEMORY: year(90_000, 10_000),
        CATCH_FIRST: at_the_end(steady, 90_000, catch_first),
        THE_DEAD: at_the_end(steady, 90_000, the_dead),
        "The catch was taken only once. Indent that line too, so that it is in the loop.":
            90_000 * 0.82**4 - 10_000,
    },
    nudge="Start with `alive = 90_000`. Then comes `for year in range(1977, 1981):`, and "
    "under it one indented line that works out the new `alive` from the old.",
    worked=f"""
        The loop goes round four times, and leaves {at_the_end(steady, 90_000):,.0f} thousand. The
        year is not needed in the calculation: it only counts the rounds.

        ```python
        alive = 90_000
        for year in range(1977, 1981):
            alive = alive * 0.82 - 10_000
        left_after_1980 = alive
        ```""",
)

born_1975 = diagonal(1975, range(3, 9))
exercise[17] = Exercise(
    right=sum(born_1975),
    lesson="Your loop walked down a diagonal.",
    mistakes={
        RANGE_END: sum(born_1975[:-1]),
        NO_MEMORY: born_1975[-1],
        "That is the cohort of 1974. This one was born in 1975.": sum(diagonal(1974, range(3, 9))),
        "That is one year's row. The year must move on with the age: 1975 + age.":
            catch.loc[1978, 3:8].sum(),
    },
    nudge="Follow the loop for the running total. The ages are `range(3, 9)`, and each round adds "
    "`cod.catch.loc[1975 + age, age]`.",
    worked=f"""
        The six catches come to {sum(born_1975):,.0f} thousand.

        ```python
        total_1975 = 0
        for age in range(3, 9):
            total_1975 = total_1975 + cod.catch.loc[1975 + age, age]
        ```""",
)

exercise[18] = Exercise(
    right=at_the_end(born_1974, 160_000),
    lesson="Of every hundred fish, about one is left.",
    mistakes={
        RANGE_END: at_the_end(born_1974.loc[:8], 160_000),
        NO_MEMORY: year(160_000, born_1974.loc[9]),
        CATCH_FIRST: at_the_end(born_1974, 160_000, catch_first),
        THE_DEAD: at_the_end(born_1974, 160_000, the_dead),
        "The 18% never died. Multiply by 0.82 on every round.": 160_000 - born_1974.sum(),
        "That starts from the 90,000 of exercise 16. Start from 160,000.":
            at_the_end(born_1974, 90_000),
    },
    nudge="Loop over `range(3, 10)`. In the place of the 10,000 of exercise 16, take away "
    "`cod.catch.loc[1974 + age, age]`.",
    worked=f"""
        After seven rounds, {at_the_end(born_1974, 160_000):,.0f} thousand are left.

        ```python
        alive = 160_000
        for age in range(3, 10):
            caught = cod.catch.loc[1974 + age, age]
            alive = alive * 0.82 - caught
        left_after_age_9 = alive
        ```""",
)

# Other ages than those in the primer, so that a function cannot pass by knowing them.
born_1973 = cod.cohort(1973)


def filled_only(position):
    """What a function gives if just one place of its Series of zeros gets its value."""
    return lambda catches, start: follow(catches, start).where(
        catches.index == catches.index[position], 0.0
    )


exercise[19] = Exercise(
    trial=lambda function: function(born_1973.copy(), 380_000),
    right=follow,
    lesson="A function, a loop and a Series of results: most methods in Part I are built this way.",
    mistakes={
        "Only the first age was filled. Your return is inside the loop: line it up with the for.":
            filled_only(0),
        "Only the last age was filled. Indent the line that stores the number, so that it is in "
        "the loop.": filled_only(-1),
        "The Series is still all zeros. On each round, put the number alive into it with .loc[age].":
            lambda catches, start: catches * 0,
        "That is the last number alone. Return the whole Series.": at_the_end,
        "Those are the fish at the start of each age. Store the number after you have changed it.":
            lambda catches, start: follow(catches, start).shift(1, fill_value=start),
        "Your function always begins at 160,000. Begin at start, which it is handed.":
            lambda catches, start: follow(catches, 160_000),
        NO_MEMORY: lambda catches, start: year(start, catches),
        CATCH_FIRST: lambda catches, start: follow(catches, start, catch_first),
    },
    nudge='Copy the cell under "Keeping every step" into the function, all but its table, and '
    "indent it. Put `catches` for `born_1974`, begin at `start` and not at 0, and change the line "
    "that adds. Return the Series after the loop has ended.",
    worked="""
        The two lines in the loop are indented twice. The `return` lines up with the `for`, so it
        waits until the loop has ended.

        ```python
        def down_the_cohort(catches, start):
            left = pd.Series(0.0, index=catches.index)
            alive = start
            for age in catches.index:
                alive = alive * 0.82 - catches.loc[age]
                left.loc[age] = alive
            return left
        ```""",
)
