"""Chapter 02: virtual population analysis."""

from math import exp

from fishlib.course.practice.kinds import kind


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


@kind("Which way a wrong guess errs", section="What the guess does")
def wrong_last_f(draw):
    first, last = draw.one_of([(1985, 2004), (1994, 2013), (2000, 2019)])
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
            f"Too {errs} by the same share in {last} and {first}":
                "That would hold if nothing were caught. Each year back adds known catch to a "
                "cohort, so the guess matters less and less.",
            f"Nearly right in {last}, but far too {errs} in {first}":
                "Errors in the last F do not pile up as we go back. They fade, and it is the last "
                "year that rests wholly on the guess.",
        },
        nudge="In the last year, $N$ is the catch divided by the share caught. And further back?",
        worked=f"""
            A guess of {guess} for a true {true_f} makes the share caught too {opposite}, so the
            same catch implies a stock that is too **{errs}** in {last}. With each year back the
            error shrinks by about $e^{{-F}}$, so little of it is left by {first}.""",
    )
