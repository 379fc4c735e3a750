"""Chapter 13: surplus production."""

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise

exercise = {}

exercise[1] = Exercise(
    right=400 + 0.3 * 400 * 0.6 - 100,
    lesson="MSY is 75, so no stock of this kind can bear a catch of 100 for long.",
    mistakes={
        "That is the surplus. Add it to the biomass, and take the catch away.": 72,
        "You left out the catch.": 472,
        "You left out the room to grow, 1 - B / K.": 420,
        "B / K is the room that is taken. The room left is 1 - B / K.": 348,
        "The surplus comes from the biomass on 1 January, before the catch.": 363,
        "That adds MSY, which is the surplus only at half of K.": 375,
    },
    nudge="First find the surplus, r B (1 - B / K), at B = 400.",
    worked="""
        The surplus is 0.3 x 400 x 0.6 = 72. The catch is 28 more than that, which leaves 372.

        ```python
        next_biomass = 400 + 0.3 * 400 * (1 - 400 / 1000) - 100
        ```""",
)

width, misses = np.log(0.25 * np.sqrt(2 * np.pi)), 0.14 / (2 * 0.25**2)
exercise[2] = Exercise(
    right=3 * width + misses,
    tolerance=0.015,
    lesson="An NLL may be negative, since a density may be above 1. Only differences matter.",
    mistakes={
        "That is the log-likelihood. Change its sign.": -3 * width - misses,
        "That is the likelihood. Take its logarithm, and change the sign.":
            np.exp(-3 * width - misses),
        "The first term counts once for each residual: multiply it by n = 3.": width + misses,
        "That is only the second term. Add n ln(sigma sqrt(2 pi)).": misses,
        "Divide the sum of squares by twice sigma squared.": 3 * width + 2 * misses,
        "Use the natural logarithm, ln, not that to base 10.": 3 * width / np.log(10) + misses,
    },
    nudge="The sum of squares is 0.14, and n is 3. Put them into the boxed formula for the NLL.",
    worked=f"""
        The first term is {3 * width:.3f}, and the second is 0.14 / 0.125 = {misses:.3f}.
        Together they make {3 * width + misses:.3f}.

        ```python
        three_nll = 3 * np.log(0.25 * np.sqrt(2 * np.pi)) + 0.14 / (2 * 0.25**2)
        ```""",
)

exercise[3] = Exercise(
    right=1.0,
    lesson="The fifth parameter did not earn its fee. The gap is small, so keep the simpler model.",
    mistakes={
        "Either the subtraction is the wrong way round, or you left out the fee of 2 p.": -1.0,
        "That is the change in NLL. Double it, and add 2 for the extra parameter.": -0.5,
        "The NLL is doubled too.": 1.5,
        "Keep the minus signs: -18.6 is the lower NLL, and so the better fit.": 3.0,
    },
    nudge="Work out 2 NLL + 2 p for each model.",
    worked="""
        The larger model has -27.2 and the smaller -28.2. The lower AIC wins, though not by much.

        ```python
        aic_gap = (2 * -18.6 + 2 * 5) - (2 * -18.1 + 2 * 4)
        ```""",
)

exercise[4] = Exercise(
    trial=lambda step: [step(400, 0.3, 1000, 100), step(900, 0.2, 1200, 0), step(50, 0.3, 800, 200)],
    right=lambda b, r, k, c: max(b + r * b * np.log(k / b) - c, 0),
    lesson="Only the surplus differs from Schaefer's step.",
    mistakes={
        "Your stock can turn negative. Use max(..., 0).":
            lambda b, r, k, c: b + r * b * np.log(k / b) - c,
        "That is Schaefer's curve. Fox's is r B ln(K / B).":
            lambda b, r, k, c: max(b + r * b * (1 - b / k) - c, 0),
        "The ratio is upside down: it is ln(K / B).":
            lambda b, r, k, c: max(b + r * b * np.log(b / k) - c, 0),
        "That is the surplus. Add B, and take the catch away.":
            lambda b, r, k, c: r * b * np.log(k / b),
    },
    nudge="`np.log` is the natural logarithm, and `max(x, 0)` is never below zero.",
    worked="""
        Add the surplus, take the catch, and stop at zero.

        ```python
        def fox_step(B, r, K, C):
            return max(B + r * B * np.log(K / B) - C, 0)
        ```""",
)

albacore = fl.dataset("south_atlantic_albacore").set_index("year")
fit = fl.production(albacore.catch, albacore.cpue)
low, high = fit.msy_interval()
exercise[5] = Exercise(
    right=high,
    tolerance=0.005,
    lesson="Each of the last five catches was above even this.",
    mistakes={
        "That is the best estimate. Ask the fit for its .msy_interval().": fit.msy,
        "That is the lower end. The upper is the second of the pair.": low,
        "That is the whole interval. Give only its upper end.": [low, high],
    },
    nudge='Load the data as for the hake, with `.set_index("year")`, and use `.msy_interval()`.',
    worked=f"""
        The best MSY is {fit.msy:.1f} thousand tonnes, and the interval is {low:.1f} to {high:.1f}.
        It reaches farther down than up, which "plus or minus" could not have shown. The last
        five catches were all over 25.

        ```python
        albacore = fl.dataset("south_atlantic_albacore").set_index("year")
        highest_msy = fl.production(albacore.catch, albacore.cpue).msy_interval()[1]
        ```""",
)

hake = fl.dataset("namibian_hake").set_index("year")
power = 1.02 ** (hake.index - 1965)
plain, corrected, backwards = (
    fl.production(hake.catch, index) for index in (hake.cpue, hake.cpue / power, hake.cpue * power)
)


def left(fit):
    return fit.biomass[1989] / fit.k


exercise[6] = Exercise(
    right=left(corrected),
    tolerance=0.013,
    lesson="A change too slow to notice takes the stock from above Bmsy to below it.",
    mistakes={
        "Better boats make the index too high, so divide it by their gain.": left(backwards),
        "That is the share with no correction. The gain must grow year by year.": left(plain),
        "That is the biomass. Divide it by K.": corrected.biomass[1989],
        "That is a percentage. Give the share, between 0 and 1.": 100 * left(corrected),
    },
    nudge="By each year the boats are `1.02 ** (hake.index - 1965)` times as good as at first.",
    worked=f"""
        The share falls from {left(plain):.2f} to {left(corrected):.2f}, and MSY from
        {plain.msy:.0f} to {corrected.msy:.0f}. No interval warned of this: it trusted the index.

        ```python
        corrected = fl.production(hake.catch, hake.cpue / 1.02 ** (hake.index - 1965))
        share_left = corrected.biomass.loc[1989] / corrected.k
        ```""",
)

exercise[7] = Exercise(
    nudge="Look at the lobster's profile. Which values of MSY does it rule out?",
    worked="""
        Converging means that the search found the lowest point, not that the valley is narrow. A
        stock with almost no surplus follows the index about as well, so the data put no lower
        limit on MSY. Besides, MSY is the surplus at half of K, and the fitted stock is far below
        that, so even the best fit says that this quota would shrink it further. Cut the catch and
        watch the recovery, which measures r. A survey of absolute biomass, or an r from similar
        stocks, would also help to tell r from K.""",
    key_points=(
        "Converging shows only that the search found a lowest point, and not that MSY is well known.",
        "The index only fell, so r and K trade off, and the data put no lower limit on MSY.",
        "The stock is far under half of K, so even the fitted MSY would shrink it further.",
        "A recovery after a cut in the catch, an absolute survey, or an r from similar stocks would help.",
    ),
)
