"""Chapter 15: assessment from lengths."""

import warnings

import numpy as np

import fishlib as fl
from fishlib.course.exercise import Exercise

catch = fl.dataset("senegal_hake").set_index("lower")["catch"]
growth, weight = fl.Growth(linf=130, k=0.1), (0.00001, 3)
cohort = fl.length_cohort(catch, growth, 0.28, 0.5)
exercise = {}

snapper = fl.Growth(linf=60, k=0.25)
stay = snapper.age(45) - snapper.age(40)
exercise[1] = Exercise(
    right=stay,
    tolerance=0.01,
    lesson="The next 5 cm take longer still, and the last 5 take for ever.",
    mistakes={
        "That is the age at 45 cm. Take away the age at 40 cm.": snapper.age(45),
        "That is the age at 40 cm. Take it from the age at 45 cm.": snapper.age(40),
        "Divide the logarithms by K.": stay * 0.25,
        "You multiplied by K. Divide by it: slow growth takes longer.": stay * 0.25**2,
        "Use the natural logarithm, ln, not the one to base 10.": stay / np.log(10),
        "A time is positive. Mind the minus sign before the logarithm.": -stay,
    },
    nudge="Find the age at each length from t = -ln(1 - L / Linf) / K.",
    worked=f"""
        The ages are {snapper.age(40):.3f} and {snapper.age(45):.3f}, so it takes {stay:.2f} years.

        ```python
        years = -np.log(1 - 45 / 60) / 0.25 + np.log(1 - 40 / 60) / 0.25
        ```""",
)


def step_back(h):
    return (1000 * h + 300) * h


H = np.exp(0.5 * 0.8 / 2)
exercise[2] = Exercise(
    right=step_back(H),
    lesson="With a stay of one year, this is Pope's step exactly.",
    mistakes={
        "Each H covers half of the stay, so it is exp(M dt / 2).": step_back(H**2),
        "You stepped back a whole year. The stay is 0.8 years.": step_back(np.exp(0.25)),
        "Going back, the numbers grow: H is above 1.": step_back(1 / H),
        "That is the number just before the catch. Multiply by H once more.": 1000 * H + 300,
        "The fish that were caught lived through half the stay, so they need an H too.":
            1000 * H**2 + 300,
        "You left out the natural deaths.": 1300,
    },
    nudge="First find H = exp(M dt / 2). Then multiply, put back the catch, and multiply again.",
    worked=f"""
        H is {H:.4f}, so {step_back(H):,.0f} thousand enter.

        ```python
        H = np.exp(0.5 * 0.8 / 2)
        entering = (1000 * H + 300) * H
        ```""",
)

exercise[3] = Exercise(
    right=1.2,
    lesson="The fleet killed three fish for each that died naturally, so F is three times M.",
    mistakes={
        "That is E = F / Z, the share of the deaths. Now turn it into F.": 0.75,
        "That is Z. Take M away.": 1.6,
        "That is C / N, or M times E. Find E = C / (N - N'), then F = M E / (1 - E).": 0.3,
        "E is the catch over the deaths, not over all that entered.": 0.4 * 0.3 / 0.7,
        "That is F / M. Multiply by M.": 3,
    },
    nudge="How many died in the class, and what share of those were caught?",
    worked="""
        Of the 800 thousand that died, 600 thousand were caught. So E is 0.75, and F is 1.2.

        ```python
        E = 600 / (2000 - 1200)
        f_in_class = 0.4 * E / (1 - E)
        ```""",
)

z = fl.length_catch_curve(catch, growth, (24, 78)).z
exercise[4] = Exercise(
    right=z - 0.28,
    tolerance=0.01,
    lesson="It lies among Jones's values, but hides that F is higher on the smaller fish.",
    mistakes={
        "That is Z. Take M away.": z,
        "That is F / Z. The question asks for F.": 1 - 0.28 / z,
        "The slope is minus Z. Change its sign before you take M away.": -z - 0.28,
    },
    nudge="The hake are in `catch` and `growth`. The result of `fl.length_catch_curve` has a `.z`.",
    worked=f"""
        Z is {z:.3f}, so F is {z - 0.28:.3f}. At these lengths Jones's F runs from
        {cohort.f.loc[24:72].min():.2f} to {cohort.f.loc[24:72].max():.2f}. The two methods share
        their data and their steady state, so their agreement is no test of either.

        ```python
        catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)
        f_from_curve = fl.length_catch_curve(catch, growth, lengths=(24, 78)).z - 0.28
        ```""",
)


def yields(table, m):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # some are mistakes, made on purpose
        return fl.thompson_bell(table, growth, m, np.linspace(0, 2, 201), weight=weight).yields


high_m = fl.length_cohort(catch, growth, 0.4, 0.5)
best, best_before = yields(high_m, 0.4).idxmax(), yields(cohort, 0.28).idxmax()
exercise[5] = Exercise(
    right=best,
    tolerance=0.02,
    lesson="M is rarely well known, so give advice for several values of it.",
    mistakes={
        "That is the answer for M = 0.28. Use the new M in both steps.": best_before,
        "F depends on M too. Run fl.length_cohort again first.": yields(cohort, 0.4).idxmax(),
        "Give the new M to fl.thompson_bell as well.": yields(high_m, 0.28).idxmax(),
        "That is the yield. Its effort is .idxmax().": yields(high_m, 0.4).max(),
    },
    nudge="M goes into both `fl.length_cohort` and `fl.thompson_bell`. Then use `.idxmax()`.",
    worked=f"""
        The best effort moves from {best_before:.2f} to {best:.2f}. A higher M leaves less of the
        dying to the fleet, and makes a spared fish less likely to live to be caught later.

        ```python
        catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)
        high_m = fl.length_cohort(catch, growth, m=0.4, last_exploitation=0.5)
        outlook = fl.thompson_bell(high_m, growth, 0.4, efforts, weight=(0.00001, 3))
        best_effort = outlook["yields"].idxmax()
        ```""",
)


def sparing(under):
    spared = cohort.assign(f=cohort.f.where(cohort.index >= under, 0))
    return fl.thompson_bell(spared, growth, 0.28, 1, weight=weight).loc[1]


exercise[6] = Exercise(
    right=sparing(30).yields,
    lesson="Sparing the small fish gains more than any change of effort alone.",
    mistakes={
        "You spared the class from 30 to 36 cm too: .loc includes both ends.": sparing(36).yields,
        "The class from 24 to 30 cm must be spared too.": sparing(24).yields,
        "That is the present yield. Give fl.thompson_bell the changed table.": sparing(0).yields,
        "That is thousands of fish. Tonnes are in the column yields.": sparing(30).catch,
    },
    nudge="Copy `cohort.f`, set it to 0 at lower lengths 6 to 24, and use `cohort.assign(f=...)`.",
    worked=f"""
        The fleet would land {sparing(30).yields:,.0f} tonnes, against {sparing(0).yields:,.0f} now.

        ```python
        catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)
        cohort = fl.length_cohort(catch, growth, m=0.28, last_exploitation=0.5)
        new_f = cohort.f.copy()
        new_f.loc[6:24] = 0
        spared = fl.thompson_bell(cohort.assign(f=new_f), growth, 0.28, 1, weight=(0.00001, 3))
        landed = spared["yields"].loc[1]
        ```""",
)

exercise[7] = Exercise(
    nudge="A share can rise because its top has grown, or because its bottom has shrunk.",
    worked="""
        Recruitment may be failing. With fewer small fish, the share of large ones rises and the
        catch curve flattens, just as if fewer were dying. Or the fleet may have moved to grounds
        with larger fish, or changed its gear. Lengths alone cannot tell these from a recovery. Ask
        for numbers and not shares: the catch per hour of small and of large fish, from a survey
        if there is one. In a recovery the large fish increase, and the small do not vanish. Ask
        too whether effort has really fallen, and whether the same growth curve was used.""",
    key_points=(
        "Failing recruitment also raises the share of large fish, and flattens the catch curve.",
        "So can a change of gear or of grounds.",
        "Ask for numbers and not shares, such as a survey's catch per hour of small and of large fish.",
    ),
)
