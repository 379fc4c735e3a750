"""Chapter 14: from samples to ages."""

from math import exp

from fishlib.course.practice.kinds import kind


@kind("Length at an age", section="Growth")
def length_at_age(draw):
    fish, linf, k = draw.one_of([
        ("cod", draw.number(100, 140, 2), draw.number(0.1, 0.2, 0.01)),
        ("haddock", draw.number(60, 80), draw.number(0.2, 0.3, 0.01)),
        ("herring", draw.number(30, 38), draw.number(0.3, 0.45, 0.01)),
    ])
    t0, age = draw.number(-1.2, -0.3, 0.1), draw.number(2, 6)
    gap = exp(-k * (age - t0))
    return draw.numerical(
        asks=f"""
            A stock of {fish} follows von Bertalanffy's curve, with $L_\\infty$ = {linf} cm, $K$ = {k} a
            year and $t_0$ = {t0} years. How long is a fish of age {age}, in cm?""",
        right=linf * (1 - gap),
        unit="cm",
        mistakes={
            "That is the gap still left to grow. Take it from the final length.": linf * gap,
            "You left out t0. The curve has been rising for the time t - t0.":
                linf * (1 - exp(-k * age)),
            "Mind the sign. Here t0 is negative, so t - t0 is more than the age.":
                linf * (1 - exp(-k * (age + t0))),
        },
        nudge="The gap to $L_\\infty$ has been shrinking at the rate $K$ ever since the age $t_0$.",
        worked=f"""
            $t - t_0$ = {age} + {-t0} = {age - t0:.1f} years. The share of the gap that is left is
            $e^{{-{k} \\times {age - t0:.1f}}}$ = {gap:.3f}, so the length is {linf} × {1 - gap:.3f} =
            **{linf * (1 - gap):.1f} cm**.""",
    )


@kind("From a key to the catch", section="From lengths to ages")
def catch_from_key(draw):
    small, large, aged = draw.number(300, 900, 20), draw.number(80, 240, 20), draw.one_of([20, 25, 40])
    of_small, of_large = draw.number(2, 7), draw.number(11, 17)
    kg = round((small * draw.number(0.3, 0.5, 0.05) + large * draw.number(0.7, 1, 0.1)) / 10) * 10
    tonnes, age = draw.number(1000, 9000, 100), draw.number(3, 5)
    in_sample, raising = (small * of_small + large * of_large) / aged, tonnes / kg
    return draw.numerical(
        asks=f"""
            A fleet landed {tonnes:,} tonnes of haddock. You measure a random sample that weighs {kg:,}
            kg, and age some fish of each length class. How many thousand fish of age {age} were landed?

            | Class | Measured | Aged | Found to be of that age |
            | --- | ---: | ---: | ---: |
            | small | {small} | {aged} | {of_small} |
            | large | {large} | {aged} | {of_large} |""",
        right=raising * in_sample,
        unit="thousand",
        mistakes={
            "That is the number in the measured sample. Now raise it to the landings.": in_sample,
            "You pooled the aged fish, but they are no picture of the catch. Use each class's own "
            "share on the fish measured in that class.":
                raising * (small + large) * (of_small + of_large) / (2 * aged),
            "You raised only the fish that were aged. First let them speak for all that were measured.":
                raising * (of_small + of_large),
            "That is in single fish. Tonnes over kg gives thousands.": 1000 * raising * in_sample,
        },
        nudge="How many of the measured fish are of that age? And how many does each stand for?",
        worked=f"""
            The key gives {small} × {of_small}/{aged} + {large} × {of_large}/{aged} = {in_sample:.1f} measured
            fish of age {age}. Each stands for {tonnes:,} / {kg:,} = {raising:.2f} thousand, which makes
            **{raising * in_sample:,.0f} thousand**.""",
    )


@kind("What to sample next", section="How good is a sampled catch?")
def better_sample(draw):
    fish = draw.number(2000, 6000, 500)
    old, trips = "Seek out some old fish, and age them", "Take fewer fish from more trips"
    key = "Age fish from this year's catch"
    right, account, lesson = draw.one_of([
        (old,
         f"You have aged {fish:,} fish from this year's catch, from {draw.number(50, 90, 5)} trips. "
         "Not one is over three years old, though the species lives to fifteen. You want its final length.",
         "Young fish lie along a nearly straight line. Only old ones show where the curve levels off."),
        (trips,
         f"You have measured {fish:,} fish from this year's catch, from {draw.number(3, 5)} trips, and aged "
         "some of every length. You want the catch at the main ages.",
         "Fish from one trip are alike, so it is the number of trips that limits the precision."),
        (key,
         f"You have measured {fish:,} fish from this year's catch, from {draw.number(50, 90, 5)} trips. "
         "Your key covers every length, and is two years old. You want the catch at the main ages.",
         "A key depends on how strong each cohort is, so it belongs to its own year."),
    ])
    replies = {
        old: "Old fish pin down the final length, but they say little about the main ages.",
        trips: "More trips help when there are only a few. You have dozens already.",
        key: "The fish that you aged are from this year already.",
        "Measure twice as many on each trip":
            "You have thousands of fish already. More of the same will not supply what they lack.",
    }
    return draw.choice(
        asks=f"{account} What would help most?",
        right=right,
        wrong={option: reply for option, reply in replies.items() if option != right},
        nudge="What does the thing that you want depend on, and what does the sample lack?",
        worked=f"{lesson} **{right}.**",
    )


@kind("A smeared cohort", section="Gaps, short cuts and misread ages")
def smeared_cohort(draw):
    age, strong = draw.number(4, 6), draw.one_of([True, False])
    size = "five times as large as" if strong else "only a fifth of"
    own, next_to = ("low", "high") if strong else ("high", "low")
    method, why = draw.one_of([
        ("You give ages to this year's lengths with last year's key.",
         f"Last year the {'strong' if strong else 'weak'} cohort was of age {age - 1}, so the old key "
         f"expects {'many' if strong else 'few'} fish of that age, and an ordinary number of age {age}."),
        ("Your key is new, but one otolith in five is misread, as often a year too old as too young.",
         "Each age loses the same share to its neighbours, so more fish pass from a large catch to a "
         "small one than come back."),
    ])
    return draw.choice(
        asks=f"""
            The true catch at age {age} is {size} that at each neighbouring age, because of one
            {"strong" if strong else "weak"} cohort. Neighbouring ages overlap in length.
            {method} How does your catch at age come out?""",
        right=f"Too {own} at age {age}, and too {next_to} at age {age - 1}",
        wrong={
            f"Too {next_to} at age {age}, and too {own} at age {age - 1}":
                "That would make the cohort stand out more. Can mixing up the ages sharpen a contrast?",
            f"Too {own} at age {age}, and also at age {age - 1}":
                "These two ages trade fish with each other. Ask which way more of them go.",
            f"About right at age {age}, and also at age {age - 1}":
                "The errors would cancel if all the cohorts were alike, but this one is not.",
        },
        nudge="Follow the fish that are given the wrong age. Where do most come from, and where do they go?",
        worked=f"""
            {why} The catch is **too {own} at age {age}, and too {next_to} at age {age - 1}**. A VPA takes
            the catches as exact, so it cannot undo this.""",
    )


@kind("A survey index by strata", section="A survey index, and a rough M")
def index_by_strata(draw):
    bank, deep = draw.number(200, 900, 100), draw.number(1500, 4000, 250)
    on_bank = [draw.number(60, 400, 10) for _ in range(4)]
    in_deep = [draw.number(10, 50), 0, draw.number(10, 50)]
    rich, poor, share = sum(on_bank) / 4, sum(in_deep) / 3, bank / (bank + deep)
    index = share * rich + (1 - share) * poor
    return draw.numerical(
        asks=f"""
            A survey has two strata. What is its index, in fish per tow?

            | Stratum | Area (km²) | Fish in each tow |
            | --- | ---: | --- |
            | bank | {bank} | {", ".join(map(str, on_bank))} |
            | deep | {deep:,} | {", ".join(map(str, in_deep))} |""",
        right=index,
        unit="fish per tow",
        mistakes={
            "That is the plain mean of the tows, most of which were on the small bank. Weigh each "
            "stratum's mean by its area.": sum(on_bank + in_deep) / 7,
            "You counted the two strata alike. Weigh each by its share of the area.": (rich + poor) / 2,
            "You left out the empty tow. It is a measurement too, so count it.":
                share * rich + (1 - share) * sum(in_deep) / 2,
            "You multiplied by the areas themselves. Use each one's share of the whole area.":
                index * (bank + deep),
        },
        nudge="Find the mean of each stratum first. How much of the sea does each speak for?",
        worked=f"""
            The means are {rich:.1f} on the bank and {poor:.1f} in the deep, with the empty tow counted.
            The bank is {bank} / {bank + deep:,} = {share:.4f} of the area. So the index is
            {share:.4f} × {rich:.1f} + {1 - share:.4f} × {poor:.1f} = **{index:.1f} fish per tow**.""",
    )


@kind("A range for M", section="A survey index, and a rough M")
def m_from_oldest(draw):
    oldest, fish = draw.number(6, 45), draw.number(800, 6000, 100)
    end, other, sign = draw.one_of([("upper", "lower", 1), ("lower", "upper", -1)])
    M, factor = 5.4 / oldest, exp(1.96 * 0.31)
    return draw.numerical(
        asks=f"""
            The oldest of {fish:,} fish from a lightly fished stock is {oldest} years old. Take
            $M \\approx 5.4/t_{{\\max}}$, a rule whose error in $\\ln M$ is normal, with a standard
            deviation of 0.31. What is the {end} end of the 95% range for $M$?""",
        right=M * factor**sign,
        unit="per year",
        tolerance=0.015,
        mistakes={
            "That is the rule's own estimate. Now allow for its error.": M,
            "You went one standard deviation. A 95% range goes 1.96 of them.": M * exp(sign * 0.31),
            "The error is in ln M, so it becomes a factor on M. Do not add it or take it away.":
                M + sign * 1.96 * 0.31,
            f"That is the {other} end. Go the other way.": M / factor**sign,
        },
        nudge="How many standard deviations hold 95%? A distance on logs is a factor on $M$.",
        worked=f"""
            The rule gives 5.4 / {oldest} = {M:.3f}. The range is a factor of $e^{{1.96 \\times 0.31}}$ =
            {factor:.2f} either way. So its {end} end is {M:.3f} {"×" if sign > 0 else "/"} {factor:.2f} =
            **{M * factor**sign:.3g} per year**.""",
    )
