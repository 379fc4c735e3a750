"""Chapter 12: multispecies VPA."""

import pandas as pd

from fishlib.course.exercise import Exercise

exercise = {}

exercise[1] = Exercise(
    right=0.25,
    lesson="That is more than the M of 0.2 that is so often assumed, from one predator alone.",
    mistakes={
        "Only 30% of the ration is sprat.": 0.25 / 0.3,
        "That is tonnes over thousands. Divide the tonnes eaten by the weight of one sprat.": 0.0025,
        "Those are the thousands eaten. Divide by the mean number of sprat.": 3_000_000,
    },
    nudge="Tonnes of sprat eaten, then thousands of sprat eaten, then their share of the mean number.",
    worked="""
        They eat 30,000 t of sprat, which is 3,000,000 thousand fish.

        ```python
        m2_sprat = 20_000 * 5 * 0.3 / 0.01 / 12_000_000
        ```""",
)

exercise[2] = Exercise(
    right=2 / 3.5,
    tolerance=0.005,
    lesson="Sprat is the smallest part of the diet, and yet the favourite food.",
    mistakes={
        "That is its share of the diet. Allow for how scarce it is.": 0.2,
        "Other food belongs in the sum too.": 2 / 3,
        "Scale the three ratios so that they add up to 1.": 2e-6,
    },
    nudge="Divide each share by its biomass. Then divide sprat's result by the sum of all three.",
    worked="""
        Per million tonnes, the ratios are 1, 2 and 0.5.

        ```python
        u_sprat = 2 / (1 + 2 + 0.5)
        ```""",
)

foods = ["herring", "sprat", "other"]
exercise[3] = Exercise(
    trial=lambda function: function(pd.Series([0.2, 0.7, 0.1], foods), pd.Series([4e5, 5e4, 2e6], foods)),
    right=lambda u, b: u * b / (u * b).sum(),
    lesson="This is exercise 2 backwards.",
    mistakes={
        "Those are suitable biomasses. Divide by their sum.": lambda u, b: u * b,
        "Divide by the suitable biomass of all foods, not their plain biomass.": lambda u, b: u * b / b.sum(),
        "You left out the suitabilities.": lambda u, b: b / b.sum(),
    },
    nudge="Each food's suitable biomass, over that of all of them.",
    worked="""
        ```python
        def diet_shares(suitability, biomass):
            return suitability * biomass / (suitability * biomass).sum()
        ```""",
)

exercise[4] = Exercise(
    right=0.3 * 400 / 250,
    tolerance=0.005,
    lesson="Prey shelter one another: fishing the sprat kills herring too.",
    mistakes={
        "M2 depends on all the food, and there is now less of it.": 0.3,
        "Less food means a higher M2: the predator still eats its ration.": 0.3 * 250 / 400,
        "Only the sprat is halved, not all the food.": 0.6,
        "Only half of the sprat is gone.": 0.3 * 400 / 100,
    },
    nudge="In the boxed equation, only the food changes. Work it out before and after.",
    worked="""
        The food falls from 400,000 t to 250,000 t.

        ```python
        m2_after = 0.3 * 400_000 / 250_000
        ```""",
)

exercise[5] = Exercise(
    nudge="What in the model depends on how much the cod finds to eat? What does not?",
    worked="""
        In the model, each cod still eats its ration, so it takes more herring and more young cod, and the
        M2 of both rises. The grown cod lose nothing, because their ration and weight are fixed inputs.
        Real cod might go hungry, grow more slowly and die sooner, or move to another prey. The model has
        effects from predator down to prey, but none from prey up to predator.""",
    key_points=(
        "Each cod still eats its ration, so the M2 of herring rises.",
        "The cod also eat more of their own young.",
        "In the model the grown cod lose nothing, since their ration and weight are fixed.",
        "Real cod might go hungry, grow more slowly or switch prey.",
    ),
)
