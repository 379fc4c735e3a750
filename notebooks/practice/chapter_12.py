"""Chapter 12: multispecies VPA."""

from math import exp, log

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind

PREDATION = "Predation as a mortality"


@kind("Predation mortality from stomachs", section=PREDATION)
def m2_from_stomachs(draw):
    prey, w = draw.one_of([("sprat", 0.008), ("sprat", 0.012), ("herring", 0.02), ("herring", 0.03)])
    cod, ration, percent = draw.number(20, 120, 5), draw.number(3, 8, 0.5), draw.number(10, 35, 5)
    kg = cod * ration * percent / 100
    eaten = kg / w
    mean_n = int(round(eaten / draw.number(0.15, 0.7, 0.01), -2))
    return draw.numerical(
        asks=f"""
            Over a year there are on average {cod} million cod, and each eats {ration:g} kg. By weight,
            {percent}% of their diet is young {prey} of {w} kg each. There are on average {mean_n:,}
            million of those {prey}. What $M_2$ do the cod cause on them?""",
        right=eaten / mean_n,
        unit="per year",
        mistakes={
            "You divided kilograms eaten by a number of fish. Turn the kilograms into fish first, "
            "with the weight of one prey.": kg / mean_n,
            f"That has the cod eating nothing but {prey}. Use only its share of the diet.":
                cod * ration / w / mean_n,
            "No logarithm is needed. Deaths over the mean number alive are a rate already.":
                -log(1 - eaten / mean_n),
        },
        nudge="Find the kg that all the cod eat, the part that is this prey, and how many fish that makes.",
        worked=rf"""
            The cod eat {cod} × {ration:g} × {percent / 100} = {kg:,.2f} million kg of {prey}. At {w} kg
            each, that is {eaten:,.0f} million fish.

            The number eaten is $M_2 \bar N$, so $M_2$ = {eaten:,.0f} / {mean_n:,} =
            **{eaten / mean_n:.4f}**.""",
    )


@kind("Carrying a diet to another year", section=PREDATION)
def diet_in_another_year(draw):
    herring, sprat = draw.number(15, 40, 5), draw.number(15, 40, 5)
    other = 100 - herring - sprat
    then = [draw.number(200, 900, 50), draw.number(200, 900, 50), draw.number(1_000, 3_000, 500)]
    changes = [draw.one_of([0.4, 0.6, 1.4, 1.8]), draw.one_of([0.4, 0.6, 1.6, 2])]
    now = [round(then[0] * changes[0]), round(then[1] * changes[1]), then[2]]
    suitable = [herring * changes[0], sprat * changes[1], other]
    share = 100 * suitable[0] / sum(suitable)
    return draw.numerical(
        asks=f"""
            Cod stomachs were sampled in one year only. The biomasses are in thousand t.

            | Food | Share of the diet then | Biomass then | Biomass now |
            | --- | --- | --- | --- |
            | herring | {herring}% | {then[0]:,} | {now[0]:,} |
            | sprat | {sprat}% | {then[1]:,} | {now[1]:,} |
            | other food | {other}% | {then[2]:,} | {now[2]:,} |

            The suitabilities have not changed. What percentage of the diet is herring now?""",
        right=share,
        unit="%",
        mistakes={
            "It is the taste that carries over, not the diet. The diet moves with the biomasses.": herring,
            "You scaled the herring's share by its biomass, but the shares must still add up to "
            "100%. Do the same for each food, and divide by the total.": suitable[0],
            "That is the herring's share of the biomass. Weigh each food by its suitability.":
                100 * now[0] / sum(now),
            "You left other food out of the total. The cod eat that too.":
                100 * suitable[0] / sum(suitable[:2]),
        },
        nudge="Suitability is in proportion to share over biomass. Multiply each by the new biomass.",
        worked=f"""
            Each suitability is in proportion to the old share over the old biomass. We need not scale
            them to add up to 1, since that cancels. Times the new biomass, herring gives {herring} ×
            {now[0]:,} / {then[0]:,} = {suitable[0]:.1f}. Sprat gives {suitable[1]:.1f}, and
            other food {other}.

            The herring's share is {suitable[0]:.1f} / {sum(suitable):.1f}, or **{share:.2f}%**.""",
    )


@kind("How predation moves with predators and food", section=PREDATION)
def m2_after_a_change(draw):
    m2, food = draw.number(0.15, 0.6, 0.05), draw.number(300, 900, 50)
    sprat = int(round(food * draw.number(0.3, 0.6, 0.05), -1))
    sprat_factor, cod_factor = draw.one_of([0.4, 0.5, 1.5, 2]), draw.one_of([0.6, 0.8, 1.2, 1.5])
    new_food = food + sprat * (sprat_factor - 1)
    after = m2 * cod_factor * food / new_food
    return draw.numerical(
        asks=f"""
            Cod cause an $M_2$ of {m2} on young herring. The cod's suitable food is {food} thousand t,
            of which sprat make up {sprat} thousand t. Some years later there are {sprat_factor} times as
            many sprat, and {cod_factor} times as many cod. The ration, the suitabilities and the rest
            of the food are as before. What is the herring's $M_2$ now?""",
        right=after,
        unit="per year",
        mistakes={
            "You allowed for the cod, but not for the sprat. They change the total of food, which "
            "the herring's M2 depends on.": m2 * cod_factor,
            "You allowed for the sprat, but not for the cod. M2 is in proportion to the predators.":
                m2 * food / new_food,
            "The food is upside down. A cod eats only its ration, so more food means a lower M2.":
                m2 * cod_factor * new_food / food,
            "You scaled all the food as the sprat. Only the sprat's part of it has changed.":
                m2 * cod_factor / sprat_factor,
        },
        nudge="In the equation for $M_2$, what stands above the line, and what below it?",
        worked=f"""
            The food is now {food - sprat} + {sprat} × {sprat_factor} = {new_food:,.0f} thousand t. $M_2$ is
            in proportion to the predators, and in inverse proportion to their food.

            So it is {m2} × {cod_factor} × {food} / {new_food:,.0f} = **{after:.4f}**.""",
    )


@kind("What a multispecies VPA changes", section="The multispecies VPA")
def beside_ordinary_vpa(draw):
    m1 = draw.one_of([0.1, 0.15, 0.2])
    group, eaten = draw.one_of([
        ("herring of age 1", True), ("cod of age 1", True), ("cod of age 3", False), ("cod of age 2", False),
    ])
    more = "More fish, as those eaten are added back"
    same = "The same, as their own M is no different"
    fewer = "Fewer fish, as those eaten are removed"
    wrong = {
        fewer: "A VPA goes backwards, so it adds the dead to the survivors. Deaths that it knows of "
               "never make a cohort smaller.",
        "The same, as the catches alone decide that":
            "The catches decide only together with M. Ask whether these fish have an M2.",
    }
    if eaten:
        wrong[same] = "These fish are eaten, so their M is M1 + M2, where the ordinary VPA has only M1."
        reason = ("These fish are eaten, so their $M$ is higher, and more must have been "
                  "there to give the catches.")
    else:
        wrong[more] = ("Nothing eats these fish, at this age or later, and a VPA builds a "
                       "cohort from its later ages.")
        reason = ("Nothing eats these fish at this age or later. With no $M_2$, their "
                  "steps back are the ordinary VPA's.")
    right = more if eaten else same
    return draw.choice(
        asks=f"""
            In a sea of cod and herring, the cod eat herring of all ages. They also eat their own
            young, but only at age 1. You run a multispecies VPA with an $M_1$ of {m1}. You also run an
            ordinary VPA of each species, with an $M$ of {m1} and the same $F$ at the two edges. Beside
            the ordinary run, what does the multispecies one find for {group}?""",
        right=right,
        wrong=wrong,
        nudge="Do these fish have an $M_2$, at this age or a later one? What does a VPA do with deaths?",
        worked=f"{reason} **{right}.**",
    )


@kind("What a steady M gets wrong", section="The multispecies VPA")
def steady_m_and_recruits(draw):
    first, prey = draw.number(1985, 2008), draw.one_of(["herring", "sprat"])
    low, high = draw.number(0.1, 0.25, 0.05), draw.number(0.7, 0.9, 0.05)
    middle = draw.number(0.3, 0.6, 0.05)
    start, end = draw.one_of([(high, low), (low, high), (middle, middle)])
    m2 = np.linspace(start, end, 12) + draw.rng.uniform(-0.03, 0.03, 12)
    level = "They stay level, and about right"
    if start == end:
        right = level
        wrong = {
            "They seem to rise over the years": "That would follow if fewer were eaten as the years went by.",
            "They seem to fall over the years": "That would follow if more were eaten as the years went by.",
        }
        worked = """
            $M_2$ hardly moves, so the average $M$ is nearly right in every year, and the recruits
            **stay level, and about right**. It is a change in predation that misleads such a VPA."""
    else:
        trend, opposite = ("rise", "fall") if end < start else ("fall", "rise")
        right = f"They seem to {trend} over the years"
        wrong = {
            f"They seem to {opposite} over the years":
                "The fewer that are eaten, the more reach the fleet. A VPA with a steady M can "
                "explain larger catches only by more recruits.",
            level: "The average M is right, but it is too low in some years and too high in others, "
                   "and each cohort passes age 1 only once.",
        }
        worked = f"""
            $M_2$ {opposite}s, so {"more" if end < start else "fewer"} of each cohort live to reach the
            fleet in the later years. With a steady $M$, the VPA must put that down to the recruits:
            **they seem to {trend}**."""
    wrong["They stay level, but far too low"] = (
        "That would follow if M were too low in every year. Here it is right on average, so it "
        "includes the usual predation."
    )

    def figure():
        curve = {prey: pd.Series(m2, range(first, first + 12))}
        return fl.plot.lines(curve, "m", "A simulated sea", x="Year", y="M2 at age 1 (per year)")

    return draw.choice(
        asks=f"""
            The figure shows the true $M_2$ of {prey} at age 1, an age that the fleet hardly catches.
            Their true recruitment at that age has no trend. An ordinary VPA is given the right average
            $M$ at each age, the same in every year. What do its recruits do?""",
        right=right,
        wrong=wrong,
        nudge="Does the share of the young fish that live to be caught change? How could a "
              "steady $M$ explain that?",
        worked=worked,
        figure=figure,
    )


@kind("Fishing one species, and its neighbours", section="Fishing the predator")
def fishing_the_neighbour(draw):
    species, harder = draw.one_of(["cod", "sprat"]), draw.one_of([True, False])
    low, high = draw.number(0.2, 0.4, 0.1), draw.number(0.7, 1.0, 0.1)
    before, after = (low, high) if harder else (high, low)
    safer = harder == (species == "cod")
    m2_goes, catch_goes = ("falls", "rises") if safer else ("rises", "falls")
    rule = {
        "cod": "M2 is in proportion to the number of predators.",
        "sprat": "A cod eats only its ration, so the more sprat there are, the fewer herring it takes.",
    }[species]
    alike = draw.one_of(["rises", "falls"])
    stock = f"There will be {'fewer' if harder else 'more'} {species}."
    return draw.choice(
        asks=f"""
            Cod eat both herring and sprat. The $F$ on {species} goes from {before} to {after}, while
            the other two species are fished as before. Recruitment stays the same. By the
            multispecies model, what happens to the herring over the next few years?""",
        right=f"Their M2 {m2_goes}, and their catch {catch_goes}",
        wrong={
            f"Their M2 {catch_goes}, and their catch {m2_goes}": f"{stock} {rule}",
            f"Their M2 {alike}, and their catch {alike}":
                "The fleet and the cod compete for the same herring. At the same F, the more that "
                "are eaten, the fewer are caught.",
            "Their M2 holds, and their catch holds":
                "That is what a single-species forecast would say. Here M2 depends on the number "
                "of predators, and on all their food.",
        },
        nudge="Does the change alter the number of predators, or the amount of their food? Which way?",
        worked=f"""
            {stock} {rule} So the herring's **$M_2$ {m2_goes}**, and at the same $F$ their **catch
            {catch_goes}**. No species' best yield can be found without the others.""",
    )


@kind("The cod as a second fleet", section="A real case: the Baltic in 1974")
def second_fleet(draw):
    survivors, m1 = draw.number(1_500, 3_800, 100), draw.one_of([0.1, 0.15, 0.2])
    caught = int(round(survivors * draw.number(0.16, 0.46, 0.02), -1))
    eaten = int(round(survivors * draw.number(0.3, 0.8, 0.02), -1))
    removed = caught + eaten
    N = survivors * exp(m1) + removed * exp(m1 / 2)
    Z = log(N / survivors)
    rate = Z - m1
    return draw.numerical(
        asks=f"""
            A cohort of herring ends a year with {survivors:,} million survivors. During that year the
            fleet caught {caught:,} million, and cod ate {eaten:,} million. $M_1$ is {m1}. Treat the cod
            as a second fleet, and take Pope's step once, for the whole year. What was $M_2$?""",
        right=rate * eaten / removed,
        unit="per year",
        mistakes={
            "That is F and M2 together. Give the cod only the part that they removed.": rate,
            "That is F, the fleet's part. The cod's part goes by the number eaten.": rate * caught / removed,
            "You shared out all of Z. Take off M1 first.": Z * eaten / removed,
            "That is the share of the starting fish that was eaten. M2 is a rate, so find it from "
            "ln(N / N').": eaten / N,
        },
        nudge=r"Add the eaten to the caught, and step back to $N$. Then $\ln(N/N') - M_1$ is $F + M_2$.",
        worked=rf"""
            The two hunters removed {removed:,} million. So $N$ = {survivors:,} × {exp(m1):.3f} +
            {removed:,} × {exp(m1 / 2):.3f} = {N:,.0f} million, and $F + M_2 = \ln(N/N') - M_1$ = {rate:.3f}.

            The cod's part is {eaten:,} / {removed:,} of that: **{rate * eaten / removed:.4f}**.""",
        tolerance=0.02,
    )
