# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 06 Harvest control rules
#
# **It is the end of 1993, and the Icelandic cod is at the lowest level ever seen. How should its
# quota be set, not just next year but every year?**
#
# Each year's cut is painful, and each year there are reasons to put it off. A way out is to agree
# beforehand on a formula that turns the latest assessment into a quota: a **harvest control rule**.

# %% [markdown] slideshow={"slide_type": "notes"}
# You need [chapter 04](04_prediction.ipynb) for forecasts and simulation, and
# [chapter 05](05_long_term.ipynb) for recruitment curves, the equilibrium and $F_{MSY}$.
#
# After this chapter you can write such a rule as a Python function, and test it fairly against
# others before it is tried on real fish. It takes about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(6)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Be the minister
#
# First try it without a formula. You set the quota for fifteen years. Catch all you can, but keep
# the spawning stock above 50 thousand tonnes. The game is played in this chapter's notebook.

# %% [markdown] slideshow={"slide_type": "notes"}
# You see what a real minister sees: what the fleet caught, and an assessment that is often 15% out,
# and sometimes more. The cod are simulated, with good and bad year classes that nobody can foresee.
# At the end you are shown the truth, beside what a harvest rule did with the same luck. It takes
# five minutes.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Run the cell, move the slider, and press **Set the quota**, once for each year. To compete with
# others, agree on a number and all write it in, as in `fl.be_the_minister(seed=7)`: you then meet
# the same luck. Or play on one screen, and vote on each year's quota.

# %% slideshow={"slide_type": ""} tags=["unfolded"]
fl.be_the_minister()

# %% [markdown] slideshow={"slide_type": "notes"}
# When you have played, ask yourself how you decided. Did you put off a cut, hoping that the
# assessment was wrong? Did you raise the quota after one good estimate? Whatever you did, you were
# following some rule. The rest of this chapter writes such rules down, and plays each of them
# through a thousand games, since one game may be won by luck.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What a rule is
#
# ### The cod in 1993
#
# We use only the catches up to 1993. To spare ourselves the guess at the last $F$, we borrow it
# from a VPA of the whole series.

# %% slideshow={"slide_type": ""}
cod = fl.load("icelandic_cod")
hindsight = fl.vpa(cod, f_last=0.4, oldest_from=(10, 13))
run = fl.vpa(cod.between(1955, 1993), f_last=hindsight.f.loc[1993], oldest_from=(10, 13))
curve = fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", lag=3)
start = fl.carry_forward(run, curve)

f_msy = fl.reference_points(start).f.loc["fmsy"]
print(f"Fmsy = {f_msy:.2f}")
fl.table(run.summary().loc[1990:])

# %% [markdown] slideshow={"slide_type": ""}
# Mean $F$ is 0.9, nearly three times $F_{MSY}$, and the catch is twice the spawning stock.

# %% [markdown] slideshow={"slide_type": "notes"}
# A catch can exceed the spawning stock because most of the fish in it have not yet matured. The
# fleet is living on each cohort as it arrives.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where a rule sits
#
# Managers never see the true stock. They go round this loop, and the rule is its second step.

# %% slideshow={"slide_type": ""}
# Draws the loop that managers go round each year.
fl.plot.diagram("look_decide_fish")

# %% [markdown] slideshow={"slide_type": "notes"}
# The three errors of chapter 04 each have their place in the loop. But now there is feedback: a
# mistake made this year shows in next year's data, and a good rule corrects it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A rule is a function
#
# It is given what the managers can see, and returns a decision. Here are the two simplest.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def constant_f(seen):
    return fl.Effort(0.33)


def constant_catch(seen):
    return fl.Quota(250_000)

# %% [markdown] slideshow={"slide_type": "notes"}
# We shall not call these functions ourselves. The simulation calls a rule once a year, and hands it
# `seen`. Neither of these two looks at it. A better rule will.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What a rule can see

# %% [markdown] slideshow={"slide_type": ""}
# | Inside `seen` | What it holds |
# | --- | --- |
# | `seen.ssb`, `seen.biomass_from(age)` | the *estimated* spawning stock, and the weight of fish from that age up |
# | `seen.cpue` | catch per unit of effort, an index that starts near 1 and follows the stock's changes |
# | `seen.last_quota`, `seen.last_f` | last year's quota, and its estimated mean $F$ |
# | `seen.catch_at(f)` | the catch that the estimated stock would give at that mean $F$ |
# | `seen.year`, `seen.years_passed` | the year, and how many years the rule has run |

# %% [markdown] slideshow={"slide_type": "notes"}
# The true stock is not in `seen`, and that is the point. "Fish at $F_{MSY}$" is easy to simulate
# and impossible to do, since nobody knows the true $F$. We keep `constant_f` as a yardstick. A rule
# that can really be followed says how to get from *estimates* to a quota.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A rule that reacts
#
# This one cuts the quota by 15% when the spawning stock is under 500 thousand tonnes, and raises it
# by 15% when it is over 800.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def steps(seen):
    if seen.ssb < 500_000:
        return fl.Quota(0.85 * seen.last_quota)
    if seen.ssb > 800_000:
        return fl.Quota(1.15 * seen.last_quota)
    return fl.Quota(seen.last_quota)

# %% [markdown] slideshow={"slide_type": "notes"}
# The line under an `if` is run only when the comparison is True. A `return` ends the function at
# once, so the last line is reached only when the stock is neither low nor high.
#
# By hand: the stock is far below 500, so the first quota is 0.85 times the catch of 1993, and the
# second is 0.85 times that.

# %% slideshow={"slide_type": ""}
print(f"Quotas: {0.85 * start.last_catch:,.0f} t, then {0.85**2 * start.last_catch:,.0f} t")

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(6, "rule_that_can_be_followed")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A first test, with no errors
#
# ### Testing it: the loop
#
# To test a rule, let it manage a simulated stock. Here is the loop with no errors at all.

# %% [markdown] slideshow={"slide_type": "notes"}
# First we need a `seen` of our own. `SimpleNamespace` makes a thing with whatever named parts we
# give it, which a dot can then reach. It comes with Python, and `from types import SimpleNamespace`
# fetches it. Here is the rule at work on a stock that is over 800.

# %% slideshow={"slide_type": "notes"}
from types import SimpleNamespace

seen = SimpleNamespace(ssb=900_000, last_quota=200_000)
print(f"The rule raises 200,000 t to {steps(seen).tonnes:,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# The rule returned a `fl.Quota`, and `.tonnes` is the number inside it.
#
# Now we do that every year, and keep the decisions in a list. `[]` is a list with nothing in it yet,
# and `.append` puts one more item at its end. The forecast of chapter 04 plays the part of the sea.

# %% slideshow={"slide_type": ""} tags=["lesson"]
decisions = []
quota, last_f = start.last_catch, start.last_f
for year in range(1994, 2024):
    outlook = fl.forecast(start, decisions + [fl.Effort(last_f)])  # look
    seen = SimpleNamespace(ssb=outlook.ssb.loc[year], last_quota=quota)
    decisions.append(steps(seen))  # decide
    by_hand = fl.forecast(start, decisions)  # fish
    quota = by_hand.yields.loc[year]  # move on
    last_f = by_hand.fbar.loc[year]

# %% [markdown] slideshow={"slide_type": "notes"}
# Follow the first round, 1994.
#
# 1. **Look.** The list is empty, so `outlook` is a forecast of one year. Its spawning stock goes
#    into `seen`, with the catch of 1993 as the last quota.
# 2. **Decide.** `steps` cuts that by 15%. The list now holds one quota.
# 3. **Fish.** `by_hand` takes that quota from the stock.
# 4. **Move on.** We keep that year's catch and $F$, for the next round to look back on.
#
# In 1995 both forecasts start again from 1994, and run one year further. The growing list is all
# that they need to get there.
#
# The spawning stock is counted in spring, so to look at it in January we have to assume some $F$
# for the months between. We take last year's. Adding two lists joins them: `[1, 2] + [3]` is
# `[1, 2, 3]`. So the line marked "look" forecasts the decisions so far, and one more year.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.simulate` runs that loop. For a world with no surprises, we give it the recruitment curve
# without its scatter.

# %% slideshow={"slide_type": ""} tags=["lesson"]
calm = start.replace(recruitment=fl.BevertonHolt(curve.alpha, curve.k, sigma=0))
result = fl.simulate(calm, steps, years=30, replicates=1, seed=1)
print("The same catches:", np.allclose(result.yields[0], by_hand.yields))

# %% [markdown] slideshow={"slide_type": "notes"}
# `result.yields` has a column for each future, numbered from 0. There is only one, and `[0]` picks
# it. `np.allclose` asks whether two series agree, apart from rounding.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Thirty years of steps
#
# **Guess first:** does the spawning stock settle between 500 and 800 thousand tonnes?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the catch and the spawning stock under the rule.
fig, (left, right) = fl.plot.panels(2, "Fixed steps overshoot: first too low, and then too high")
fl.plot.lines(result.yields[0], "yields", ax=left)
fl.plot.lines(result.ssb[0], "ssb", against={"raise above": 800_000, "cut below": 500_000}, ax=right)

# %% [markdown] slideshow={"slide_type": "notes"}
# The rule sounded sensible. But it keeps cutting while the stock is already growing fast, and later
# keeps raising while the stock is already falling. It steers like someone in a shower with a slow
# tap. **Always try a rule with no noise first.** If it swings in a calm world, noise will not help
# it.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(6, "calm_test")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Rules that follow the stock
#
# ### The shapes of rules
#
# Steps follow last year's quota. Other rules tie the quota to the stock itself, so we can draw
# them.

# %% slideshow={"slide_type": ""}
# Draws the quota against the stock, for four rules.
fl.plot.diagram("rule_shapes")

# %% [markdown] slideshow={"slide_type": "notes"}
# Look at the left edge of each. Two rules still ask for fish when there are none. The last one asks
# for less than its usual share, which is the dashed line.
#
# These are sketches: a constant $F$ gives a straight line only while the mix of ages stays the
# same.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A floor and a ceiling
#
# A rule discussed for this cod in 1993 ties the quota to the size of the stock, within limits. The
# industry cannot bear less than a **floor** of 175 thousand tonnes. The quota rises once the
# spawning stock passes a **trigger**. And a **ceiling** guards against a wild overestimate.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def floor_and_ceiling(seen):
    wanted = 175_000 + 0.45 * (seen.ssb - 200_000)
    return fl.Quota(np.clip(wanted, 175_000, 450_000))

# %% [markdown] slideshow={"slide_type": "notes"}
# `np.clip` keeps a number between two limits. At a spawning stock of 100 thousand tonnes the rule
# wants 130, which is raised to the floor of 175. At 400 it wants 265, which is left as it is.
#
# Since this quota depends on the spawning stock alone, we can draw it on the last picture of
# chapter 05.

# %% [markdown] slideshow={"slide_type": "notes"}
# Stefansson's account of the rule gives one point: 175 thousand tonnes from a spawning stock of 200.
# We make these our floor and trigger. The slope and the ceiling are our choice.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The rule over the equilibrium curve

# %% [markdown] slideshow={"slide_type": "notes"}
# We draw the equilibrium catch and the rule's quota at the same spawning stocks. The stock grows
# wherever the quota is the smaller, and the two ends of that stretch are marked.

# %% slideshow={"slide_type": ""}
# Draws the rule's quota and the equilibrium catch against the spawning stock.
balance = fl.equilibrium(start, np.linspace(2.3, 0.2, 1000)).set_index("ssb").yields
sizes = balance.index.to_numpy()
quotas = pd.Series(floor_and_ceiling(SimpleNamespace(ssb=sizes)).tonnes, index=sizes)
growing = balance[quotas < balance]
edge, rest = growing.index.min(), growing.index.max()

title = f"The rule and the stock come to balance near {round(rest, -4) / 1000:.0f} thousand t"
fig = fl.plot.lines({"the rule": quotas}, "yields", title, x="ssb", against={"equilibrium": balance})
fl.plot.mark(fig, "cliff edge", edge, growing[edge], "below right")
fl.plot.mark(fig, "balance", rest, growing[rest], "below right")

# %% [markdown] slideshow={"slide_type": ""}
# Where the rule is under the curve, the stock grows. Where it is over, the stock shrinks. So the
# crossing on the right attracts the stock, and **the crossing on the left is a cliff edge**.

# %% [markdown] slideshow={"slide_type": "notes"}
# To the left of that edge, the floor is more than the stock can replace. No law can make the fleet
# catch fish that are not there, so the catch falls under the floor in the end, whatever was
# promised. No stock so small has been seen, so the place of the edge is a guess.
#
# Stefansson's account has a spawning stock of 200 thousand tonnes in 1992-93, and a balance
# near 700. Our stock is smaller, and so is our balance. We use the weights and maturities of a much
# later assessment, count the spawners in spring, and have our own curve and slope. The reasoning is
# the same; the numbers depend on all these choices.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The glide
#
# **The glide** moves from today's $F$ to $F_{MSY}$ in five steps: $0.8F + 0.2F_{MSY}$, then $0.6F +
# 0.4F_{MSY}$, and so on.

# %% [markdown] slideshow={"slide_type": "notes"}
# From 0.90 to 0.33, that is a cut of about 0.11 a year. It is the first of three more rules.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The ICES rule
#
# The International Council for the Exploration of the Sea aims at $F_{MSY}$, but lowers $F$ in
# proportion when the spawning stock is under a trigger.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def ices(seen):
    F = 0.33 * min(1, seen.ssb / 220_000)
    return fl.Quota(seen.catch_at(F))

# %% [markdown] slideshow={"slide_type": "notes"}
# This is the last of the four shapes. `min` gives the smaller of two numbers, so here it is 1 above
# the trigger of 220 thousand tonnes, and falls to 0 with the stock. At 110 thousand it is 0.5, and
# $F$ is halved. `seen.catch_at` then turns that $F$ into tonnes.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A share with a stabiliser
#
# This is what Iceland was using in 2021. It takes a fifth of the fish of age 4 and older, and meets
# last year's quota half-way.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def share(seen):
    return fl.Quota((0.2 * seen.biomass_from(4) + seen.last_quota) / 2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Meeting half-way steadies the quota: only half of an assessment's error gets into it that year.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(6, "floor_and_ceiling_quota")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Testing against chance
#
# ### The contestants
#
# - **Aims set beforehand:** a constant catch, two constant values of $F$, and the glide.
# - **Steps of 15%:** on the spawning stock (SSB), or on catch per unit of effort (CPUE).
# - **Tied to the stock:** floor and ceiling, ICES, and the share.

# %% [markdown] slideshow={"slide_type": "notes"}
# All of these are ready-made in `fl.rules`. The steps on CPUE are new, and need no assessment: down
# when the fleet's catch per unit of effort is low, and up when it is high. That index starts near
# 1, so the quota is cut until it has doubled. ("kt" is a thousand tonnes.)

# %% slideshow={"slide_type": ""}
rules = {
    "F as in 1993": fl.rules.ConstantF(start.last_f / 1.1),  # the fleet will add 10%
    "aim at Fmsy": fl.rules.ConstantF(0.33),
    "constant 250 kt": fl.rules.ConstantCatch(250_000),
    "glide": fl.rules.Glide(0.33, years=5),
    "steps on SSB": fl.rules.Steps(low=500_000, high=800_000),
    "steps on CPUE": fl.rules.Steps(low=2, high=3, watch="cpue"),
    "floor and ceiling": fl.rules.FloorAndCeiling(175_000, 450_000, trigger=200_000),
    "ICES": fl.rules.SlidingF(0.33, trigger=220_000),
    "share": fl.rules.BiomassShare(0.2, from_age=4),
}

# %% [markdown] slideshow={"slide_type": "notes"}
# In the tests below, the fleet overshoots every target by 10%. The $F$ of 1993 is what it really
# did, overshoot included. So to repeat that $F$, the first rule must aim lower.
#
# `Glide` takes each step from last year's estimated $F$, so a fleet that overshoots is left with a
# large last step.
#
# In place of `if` and `min`, the library's ICES rule uses `np.clip`, which can hold a thousand numbers
# between two limits at once. That lets it decide a thousand futures in one go. Your own rules may use
# either style. With `if`, the library asks about one future at a time, which is slower but gives the
# same result.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Two question marks after a name show its code. Run `fl.rules.SlidingF??` in a new cell, and look at
# the last two lines. You need not follow the rest.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Replay the past
#
# Let the luck of 1965 to 1993 come again, and let the fleet **overshoot** every quota by 10%, as
# fleets do.

# %% [markdown] slideshow={"slide_type": "notes"}
# The second test is history. Each residual from the recruitment curve says how lucky a year was,
# and the curve keeps them in its table `pairs`. `log_deviations` hands that luck to the simulation.

# %% slideshow={"slide_type": "notes"}
luck = curve.pairs.residual.loc[1965:1993]
replays = {}
for name in ["ICES", "floor and ceiling", "constant 250 kt"]:
    replay = fl.simulate(start, rules[name], years=30, replicates=1, seed=1,
                         log_deviations=luck, overshoot=0.1)
    replays[name] = replay.ssb[0]

# %% slideshow={"slide_type": ""}
# Draws the spawning stock under each of the three rules.
fl.plot.lines(replays, "ssb", "With the luck of the past, even a constant catch gets by", apart=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# One replay is one roll of the dice, and this one has several strong cohorts early on. A rule that
# survives it may only have been lucky.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A thousand futures
#
# The real test has all the errors at once. The **seed** is the same for every rule, so they all
# meet the same good and bad years, and the same mistaken assessments. Any difference is then due to
# the rules.

# %% slideshow={"slide_type": ""}
world = dict(
    years=30, replicates=1000, seed=1,
    start_cv=0.15,  # we are not sure where we start
    assessment_cv=0.15, cpue_cv=0.2,  # each year's estimates are off
    implementation_cv=0.05, overshoot=0.1,  # the fleet misses its target, mostly upwards
    autocorrelation=0.3,  # poor cohorts tend to come in runs
)

# %% [markdown] slideshow={"slide_type": "notes"}
# `dict(years=30)` is another way to write the dictionary `{"years": 30}`. We gather the settings in
# one, so that every test can use the same. Each CV is the size of a lognormal error, as in
# chapter 04.
#
# **Autocorrelation** is new. The sea changes slowly, so a poor year for young cod is often followed
# by another. With an autocorrelation of 0.3, each year's residual is 0.3 times last year's, plus a
# fresh random draw. With 0 the years would have nothing to do with each other, and near 1 the luck
# would hardly ever turn. Here is what is left of a cohort of half the usual size, before the fresh
# draws are added.

# %% slideshow={"slide_type": "notes"}
residual = np.log(0.5)
for year in [1994, 1995, 1996]:
    print(f"{year}: residual {residual:.2f}, recruits {np.exp(residual):.0%} of the curve")
    residual = 0.3 * residual

# %% [markdown] slideshow={"slide_type": "notes"}
# Runs matter to a rule, because a stock can ride out one poor cohort more easily than three.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A constant catch, a thousand times
#
# With all those errors, here is a constant catch of 250 thousand tonnes.

# %% slideshow={"slide_type": ""}
futures = fl.simulate(start, rules["constant 250 kt"], **world)
futures

# %% [markdown] slideshow={"slide_type": "notes"}
# The stars in `**world` have nothing to do with powers. They pass each entry of the dictionary as a
# keyword argument, just as if we had typed `years=30, replicates=1000` and all the rest. The sizes of
# the errors are our judgement, and a real study would take them from the record of past assessments.
#
# In 1994 the managers have only our assessment, so a rule sets the same quota in every future. It
# is the true stock that differs: by `start_cv`, and in the recruits of 1994, which are only a guess
# from the curve. From 1995 on, each future has its own estimates.
#
# "Quota not taken" counts the years in which the stock was too small to give the quota at any sane
# $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two fans

# %% slideshow={"slide_type": ""}
# Simulates two rules, and draws the fan of the spawning stock for each.
fig, axes = fl.plot.panels(2, "A constant catch usually ends in collapse; the ICES rule does not")
for name, ax in zip(["constant 250 kt", "ICES"], axes):
    futures = fl.simulate(start, rules[name], **world)
    fl.plot.fan(futures.ssb, "ssb", name, top=2_200_000, runs=3, ax=ax)
fig

# %% [markdown] slideshow={"slide_type": ""}
# We need numbers to compare nine such pictures. Let us call it a **collapse** if the spawning stock
# ever falls under 50 thousand tonnes, and **rebuilt** when it reaches 400.

# %% [markdown] slideshow={"slide_type": "notes"}
# The median on the left runs along the bottom of the picture. Yet the top of that fan is higher
# than anything on the right: a constant catch ends in boom or bust.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(6, "run_of_luck")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Choosing a rule
#
# ### The score sheet
#
# Each rule meets the same thousand futures. `risk` is the share of them that collapse.

# %% slideshow={"slide_type": ""}
scores = fl.compare_rules(start, rules, limit=50_000, target=400_000, **world)
sheet = scores[["mean_yield", "variation", "risk", "risk_error", "rebuilt", "years_to_rebuild"]]
sheet.attrs = {}  # leaves out the note on quotas not taken, which we have just seen
fl.table(sheet)

# %% [markdown] slideshow={"slide_type": "notes"}
# `scores` has a row for each rule. A list of names inside the square brackets picks those columns,
# which is why the brackets are double in `scores[["risk", "rebuilt"]]`. A table keeps its notes in
# the dictionary `.attrs`, and we empty that to keep the sheet short.
#
# The constant catch and both rules with fixed steps often fail: they react too little or too late.
# Where a quota could not be taken, the scores count the smaller catch, and `fl.table(scores)` names
# the rules concerned. (A collapsed stock can still be "rebuilt" here, because it collapses *after*
# a boom.) The $F$ of 1993 seldom brings a collapse, but it never rebuilds the stock.
#
# - `mean_yield` is the catch in tonnes a year. `total_yield`, also in `scores`, is its sum.
# - `variation` is the typical change in the catch from one year to the next, as a share. A move
#   from 180 to 220 is a change of 40 in a catch of about 200, and so counts as 0.2.
# - `risk` is the share of futures that *ever* collapse. `worst_year_risk` is the largest share that
#   is collapsed in any one year. It is never the larger of the two, so ask which is meant when
#   someone quotes a risk.
# - `risk_error` is the *Monte Carlo error*: the standard deviation of `risk` from one seed to
#   another. The glide has 0.052 with an error of 0.007, so another seed could well put it under 5%.
#   Four times the replicates would halve the error. It says nothing about whether our model is
#   right. A risk of 0 has an error too: what did not happen in 1,000 futures may happen in the next.
# - `rebuilt` is the share of futures that rebuild, and `years_to_rebuild` the mean wait among them.
#   It is infinite, `inf`, if none does.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The trade-offs

# %% slideshow={"slide_type": ""}
# Draws each rule's mean catch against its risk.
shown = scores.drop(["aim at Fmsy", "glide"])  # these two would crowd the top left corner
fl.plot.tradeoff(shown, "The rules that give the most fish are also safe")

# %% [markdown] slideshow={"slide_type": ""}
# In the long run, safety and yield are not at odds here. So what is the price?

# %% [markdown] slideshow={"slide_type": "notes"}
# The best place is the top left: much fish, and little risk. The limit is our collapse, at 50
# thousand tonnes.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The price of safety
#
# Here is the mean catch, in tonnes, in the first eight years.

# %% slideshow={"slide_type": ""}
first_years = {}
for name in ["F as in 1993", "glide", "floor and ceiling", "share", "ICES"]:
    catches = fl.simulate(start, rules[name], **world).yields
    mean_catch = catches.mean(axis="columns")  # across the futures
    first_years[name] = mean_catch.loc[:2001].to_dict()

fl.table(first_years)

# %% [markdown] slideshow={"slide_type": ""}
# The ICES rule cuts the catch to about a quarter at once. The gentler rules spread the pain, but
# leave the stock low for longer. Science can lay out this choice. It cannot make it.

# %% [markdown] slideshow={"slide_type": "notes"}
# Which row would you choose as a skipper with a loan on the boat? And which as the minister?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: the wrong world
#
# Every risk so far assumes that our model is true. So change the model, and see which rules still
# hold. Ricker's curve fitted the data about as well. And recruitment may simply get poorer.

# %% slideshow={"slide_type": ""}
ricker = fl.fit_recruitment(run.ssb, run.recruits, "ricker", lag=3)
poorer = fl.BevertonHolt(0.7 * curve.alpha, curve.k, curve.sigma)
truths = {"our curve": curve, "Ricker": ricker, "30% fewer recruits": poorer}

finalists = {}
for name in ["floor and ceiling", "glide", "share", "ICES"]:
    finalists[name] = rules[name]

risks = {}
for name in truths:
    population = fl.carry_forward(run, truths[name])
    risks[name] = fl.compare_rules(population, finalists, limit=50_000, **world).risk

fl.table(pd.DataFrame(risks), digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# These are the risks of collapse. A floor is safe only in the world that it was designed for.

# %% [markdown] slideshow={"slide_type": "notes"}
# The glide cuts too slowly if the stock is smaller than we think. Rules that cut at once, and keep
# cutting as the stock falls, are far more **robust**.
#
# How did the recruits really turn out?

# %% slideshow={"slide_type": "skip"}
print(f"Mean recruits up to 1993: {hindsight.recruits.loc[:1993].mean() / 1000:.0f} million")
print(f"In 1994-2015:             {hindsight.recruits.loc[1994:2015].mean() / 1000:.0f} million")

# %% [markdown] slideshow={"slide_type": "notes"}
# The poorer world was no idle fear. It is about what happened.
#
# Our test is still a kind one. Its assessment errors are fresh each year, while real assessments
# tend to err the same way for years on end. A full *management strategy evaluation* simulates the
# surveys and runs the assessment inside the loop.

# %% [markdown] slideshow={"slide_type": "notes"}
# Last, design the cod rule yourself. Our floor of 175 thousand tonnes had a risk of 1.5%.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Your turn to set the rule
#
# **Guess first:** how high a floor, in thousand tonnes, keeps the risk of collapse under 5%?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws a thousand futures, with sliders for the floor, the ceiling and the trigger.
def design(floor=175, ceiling=450, trigger=200):
    rule = fl.rules.FloorAndCeiling(1000 * floor, 1000 * ceiling, 1000 * trigger)
    futures = fl.simulate(start, rule, **world)
    score = futures.measures(limit=50_000)["value"]
    title = f"Probability of collapse {score.risk:.1%}, mean catch {score.mean_yield / 1000:.0f} kt"
    return fl.plot.fan(futures.ssb, "ssb", title, against={"collapse": 50_000}, top=1_600_000)


fl.explore(
    design, "Floor (thousand t)", "Ceiling (thousand t)", "Trigger (thousand t)",
    floor=(100, 250, 5), ceiling=(250, 600, 50), trigger=(0, 500, 50),
)

# %% slideshow={"slide_type": "notes"}
for tonnes in [180_000, 190_000, 200_000]:
    tried = fl.simulate(start, fl.rules.FloorAndCeiling(tonnes, 450_000, 200_000), **world)
    collapsed = tried.ssb.min() < 50_000  # each future's lowest point
    print(f"A floor of {tonnes:,} t: risk {collapsed.mean():.1%}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The risk passes 5% between 180 and 190 thousand tonnes, and at 200 it is 11.2%. So our floor had
# little room to spare. Now try the ceiling and the trigger, and see whether they can buy the safety
# back.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(6, "score_sheet")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** Under the ICES rule of this chapter, the spawning stock is estimated at
# 132,000 t. What mean $F$ does the rule aim for?

# %% slideshow={"slide_type": ""}
aimed_f = ...
exercise[1].check(aimed_f)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them, with the number of the
# exercise. Exercises 4 and 5 use the chapter's `start` and `world`, so give your own things other
# names.

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Under the rule `share`, last year's quota was 250,000 t. The biomass of
# age 4 and older is estimated at 600,000 t this year, and again next year. What is **next** year's
# quota?

# %% slideshow={"slide_type": ""}
second_quota = ...
exercise[2].check(second_quota)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Write a rule that wants a quarter of the biomass of age 4 and older, but
# never moves the quota by more than 20% from last year's, up or down.

# %% slideshow={"slide_type": ""}
def limited(seen):
    return ...


exercise[3].check(limited)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# To try your rule yourself, make it a `seen`. With this one it should give 220,000 t.
#
# ```python
# def biomass_from(age):
#     return 880_000
#
# seen = SimpleNamespace(biomass_from=biomass_from, last_quota=200_000)
# limited(seen).tonnes
# ```

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Simulate `fl.rules.Steps(500_000, 800_000)` from `start`, in `world`. What is
# the probability that the spawning stock is **ever** under 75,000 t? Comparing the table `.ssb` with a
# number gives a table of True and False. Its `.any()` tells, for each column, whether it holds a True.

# %% slideshow={"slide_type": ""}
ever_under = ...
exercise[4].check(ever_under)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Try constant catches of 150, 160, 170 and so on up to 250 thousand tonnes
# in `world`. What is the largest, in tonnes, whose risk of collapse (under 50,000 t) is at most 5%?
# `range(150_000, 260_000, 10_000)` counts through them in tonnes: its third number is the step.
# Print the risks and read off the answer. Compare that catch with the ICES rule's mean yield.

# %% slideshow={"slide_type": ""}
largest_constant = ...
exercise[5].check(largest_constant)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** The rule on catch per unit of effort needs no assessment, which is
# cheap. Suppose that better sonar lets the fleet keep its catch per hour up while the stock falls.
# What does the rule do? Would our test have shown it?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A harvest rule is a function from what managers can **see** to a quota or an effort.
# - Test it with no noise, then on past luck, then on many futures, with the same luck for every
#   rule.
# - Judge it on risk, yield, variation and time to rebuild. No rule wins on all.
# - Then test it in worlds where your model is wrong.

# %% [markdown] slideshow={"slide_type": "skip"}
# Next come [assignment 3](../assignments/README.md), and the deeper chapters from
# [07](07_solvers.ipynb) on.
#
# ### Short forms that you will meet
#
# So far we have written every step out. The deeper chapters, like most people's Python, use a few
# short forms for things that you can already do.
#
# | Short form | What it does |
# | --- | --- |
# | `total += x` | the same as `total = total + x` |
# | `[2 * x for x in values]` | a loop on one line, which collects its results in a list |
# | `{x: 2 * x for x in values}` | the same, but collects them in a dictionary, each under its `x` |
# | `for name, rule in rules.items():` | goes through a dictionary, giving each label with its value |
# | `for age, kg in zip(ages, weights):` | goes through two lists side by side |

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(6)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Stefansson, G. (2016). *Prediction of stock and catch*, sections 2 and 6. tutor-web,
# fish5107stockpred. It describes the glide, the steps and the cod case, which it credits to
# Baldursson and others (1993). Its section 2.2.1 states the CPUE rule backwards: the quota is to be
# cut when CPUE is *low*.
#
# Data: Marine and Freshwater Research Institute, Iceland.
