# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 05 The medium and long term
#
# **For decades Icelandic cod was fished at a mean $F$ of 0.6 or more. Would less fishing have given
# more fish?**
#
# Next year, more fishing always gives more catch. Over many years it need not, for two reasons.
# Fish that are caught young never grow large, and fish that are caught never spawn again.

# %% [markdown] slideshow={"slide_type": "notes"}
# You need [chapter 02](02_vpa.ipynb) for the VPA, and [chapter 04](04_prediction.ipynb) for the
# forecast and the fan.
#
# After this chapter you can put numbers on both, find the *reference points* that managers steer
# by, and say how far to trust each. It takes about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(5)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Yield and spawners per recruit
#
# ### The plan
#
# In the long run a stock goes round a circle. We take one half at a time, and then join them.

# %% slideshow={"slide_type": ""}
# Draws the circle from spawners to recruits and back.
fl.plot.diagram("life_cycle")

# %% [markdown] slideshow={"slide_type": "notes"}
# We begin with the lower half, which needs only the stock and catch equations. The upper half is
# far less well known.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The starting point
#
# We run a VPA with the institute's $F$ for 2020, and carry it forward. The recruitment is a
# placeholder for now.

# %% slideshow={"slide_type": ""}
cod = fl.load("icelandic_cod")
f_2020 = cod.published["prediction_input_2021"].fishing_mortality_2020
run = fl.vpa(cod, f_last=f_2020, oldest_from=(10, 13))
today = fl.carry_forward(run, recruitment=150_000)

biology = {"kg": today.catch_weight, "mature": today.maturity, "selection": today.selection}
fl.table(biology, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# A cod of 8 weighs several times as much as a cod of 3, and few spawn before they are 6. Waiting
# pays, as long as the fish grow faster than they die.

# %% [markdown] slideshow={"slide_type": "notes"}
# `today` is the stock on 1 January 2021, with its biology. `oldest_from=(10, 13)` gives the oldest
# age the mean $F$ of ages 10 to 13.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The life of one recruit
#
# Follow a single recruit through its life, at a constant $F$. Think of the fractions of a fish as
# chances. Each year it may be caught, it may spawn, and it may survive.

# %% [markdown] slideshow={"slide_type": "notes"}
# The loop finds the chance that the recruit is still alive at each age: 1 at age 3, and $e^{-Z}$
# times as much with each year. Then we treat those chances as we treated the numbers at age in
# chapter 04.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def one_recruit(mean_f, M=0.2):
    F = mean_f * today.selection
    Z = F + M
    alive = pd.Series(1.0, index=today.ages)
    for age in range(3, 14):
        alive.loc[age + 1] = alive.loc[age] * np.exp(-Z.loc[age])
    caught = alive * F / Z * (1 - np.exp(-Z)) * today.catch_weight
    early = F * today.f_before_spawning + M * today.m_before_spawning
    spawned = alive * np.exp(-early) * today.stock_weight * today.maturity
    return caught.sum(), spawned.sum()

# %% [markdown] slideshow={"slide_type": "notes"}
# `early` is the mortality that comes before the spring spawning. `M=0.2` in the first line is a
# *default*: the value that is used unless we give another. The function returns two numbers, and
# two names with a comma between them will receive one each.
#
# The two sums are the **yield per recruit** and the **spawning stock per recruit**, in kg. They
# describe one cohort over its lifetime. If recruitment and $F$ stay the same for long enough, they
# also describe the whole stock in any one year, since that year holds one cohort at every age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What one recruit gives

# %% slideshow={"slide_type": ""}
caught, spawned = one_recruit(0.4)
print(f"By hand at F = 0.4: {caught:.3f} kg caught, {spawned:.3f} kg of spawners")
fl.table(fl.per_recruit(today, [0, 0.1, 0.2, 0.4, 0.8]))

# %% [markdown] slideshow={"slide_type": ""}
# The library agrees. From $F = 0.2$ to $F = 0.8$ the fleet works four times as hard. Look at what
# it gets for that, and at what it costs in spawners.

# %% [markdown] slideshow={"slide_type": "notes"}
# Four times the effort brings 7% more yield, and leaves less than a fifth of the spawners.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The curves
#
# The same two sums, for 121 values of $F$.

# %% slideshow={"slide_type": "notes"}
levels = np.linspace(0, 1.2, 121)  # 0, 0.01, 0.02, ... 1.2
each = fl.per_recruit(today, levels)

# %% slideshow={"slide_type": ""}
# Draws yield and spawners per recruit against mean F.
fig, (left, right) = fl.plot.panels(2, "Yield levels off early, while the spawners keep falling")
fl.plot.lines(each.yields, "yields", x="fbar", y="Yield per recruit (kg)", ax=left)
fl.plot.lines(each.ssb, "ssb", x="fbar", y="Spawners per recruit (kg)", ax=right)
fl.plot.mark(left, "the peak", each.yields.idxmax(), each.yields.max(), "below")

# %% [markdown] slideshow={"slide_type": "notes"}
# The table `each` has a row for each $F$, and its two columns are `each.yields` and `each.ssb`.
#
# To the right of the peak, fish are caught before they have done their growing. That is called
# **growth overfishing**. It is a waste, though not in itself a danger.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(5, "yield_per_recruit")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Reference points per recruit
#
# ### Three reference points
#
# A **reference point** is a value of $F$, or of stock size, that is used as a target or a limit.
#
# - $F_{max}$ gives the most yield per recruit.
# - $F_{0.1}$ is where one more unit of $F$ adds only a tenth of what the first unit did.
# - $F_{30\%}$ leaves 30% of the spawners per recruit that there would be with no fishing.

# %% [markdown] slideshow={"slide_type": "notes"}
# `fl.reference_points` finds them. Its column `f` holds the $F$ of each point, under the labels
# `"f01"`, `"fmax"` and `"f30"`, and two more that we shall come to.

# %% slideshow={"slide_type": "notes"}
f = fl.reference_points(today).f

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The three points on the curves

# %% slideshow={"slide_type": ""}
# Draws the same curves, and marks the three points.
at = fl.per_recruit(today, [f["f01"], f["fmax"], f["f30"]])

fig, (left, right) = fl.plot.panels(2, "F0.1 gives most of the yield for half the F of Fmax")
fl.plot.lines(each.yields, "yields", x="fbar", y="Yield per recruit (kg)", top=2, ax=left)
fl.plot.lines(each.ssb, "ssb", x="fbar", y="Spawners per recruit (kg)", ax=right)
fl.plot.mark(left, "F0.1: a tenth of the first slope", f["f01"], at.yields[f["f01"]], "below right")
fl.plot.mark(left, "Fmax: level", f["fmax"], at.yields[f["fmax"]])
fl.plot.mark(right, "no fishing: 100%", 0, each.ssb.loc[0], "right")
fl.plot.mark(right, "F30%: 30% are left", f["f30"], at.ssb[f["f30"]])

# %% [markdown] slideshow={"slide_type": "notes"}
# Two of the points are read from the slope of the left curve, and one from the height of the right.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Finding them by hand
#
# `idxmax` gives the $F$ of the largest value, or of the first True.

# %% slideshow={"slide_type": ""} tags=["lesson"]
gain = each.yields.diff()  # what each step in F adds
small_gain = gain < 0.1 * gain.iloc[1]
few_left = each.ssb < 0.3 * each.ssb.loc[0]
by_hand = {
    "f01": small_gain.idxmax(),
    "fmax": each.yields.idxmax(),
    "f30": few_left.idxmax(),
}

# %% [markdown] slideshow={"slide_type": "notes"}
# `.diff()` takes from each value the one before it. `.iloc` picks by position, counting from 0, where
# `.loc` picks by label. Position 0 has nothing before it, so `gain.iloc[1]` is what the first step
# adds.
#
# `few_left` holds True or False for each $F$. With no fishing a recruit gives 14.3 kg of spawners,
# so it is False until they fall under 30% of that, and True from there on. `.max()` would give the
# largest value, and `.idxmax()` gives its *label*. True counts as 1 and False as 0, and in a tie the
# first one wins, so we get the first $F$ that leaves too few.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Our grid and the library
#
# We set our three values beside the library's.

# %% slideshow={"slide_type": ""}
fl.table({"from our grid": by_hand, "library": f.loc["f01":"f30"]})

# %% [markdown] slideshow={"slide_type": "notes"}
# A range in `.loc` can run between words, just as it does between years.
#
# Our grid has steps of 0.01, so it can only come close. The tenth and the 30% are conventions, not
# laws of nature. $F_{0.1}$ gives up a little yield for about half the effort of $F_{max}$, and
# leaves more than twice the spawners.
#
# The note under the table deserves a closer look.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The fish that outlive the table
#
# Our loop stops at age 14, as if every cod died on its 15th birthday. Few get so far today. But with
# no fishing, a share $e^{-12 \times 0.2}$ of the recruits would. A plus group lets them live on.

# %% slideshow={"slide_type": ""}
print(f"With no fishing, {np.exp(-today.m.sum()):.0%} of recruits outlive the table")
living_on = today.replace(plus_group=True)
f_living_on = fl.reference_points(living_on).f
fl.table({
    "all die after 14": f.loc["f01":"f30"].to_dict(),
    "they live on": f_living_on.loc["f01":"f30"].to_dict(),
})

# %% [markdown] slideshow={"slide_type": ""}
# $F_{0.1}$ and $F_{30\%}$ are measured from the unfished stock, so **a table that ends too soon
# makes them too high**.

# %% [markdown] slideshow={"slide_type": "notes"}
# `.to_dict()` turns a Series into a plain dictionary, which leaves behind the note that we have
# already read.
#
# The plus group assumes that old cod keep the weight and the $M$ of age 14 for ever, which nobody
# has measured. We go on with the table as it is, but advice on such a stock should give both.
#
# $F_{max}$ has a weakness of its own: the top of the curve is so flat.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The peak and natural mortality
#
# **Guess first:** which way does the peak move if $M$ is higher?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the yield per recruit, with a slider for M.
def peak(M=0.2):
    levels = np.linspace(0, 1.2, 121)
    population = today.replace(m=M)
    f = fl.reference_points(population).f
    fmax = "no Fmax" if np.isnan(f["fmax"]) else f"Fmax = {f['fmax']:.2f}"
    title = f"F0.1 = {f['f01']:.2f}, {fmax}"
    if f["fmax"] > levels.max():
        title += ", beyond the right edge"
    curve = fl.per_recruit(population, levels).yields
    fig = fl.plot.lines(curve, "yields", title, x="fbar", y="Yield per recruit (kg)", top=3.5)
    for label, F in {"F0.1": f["f01"], "Fmax": f["fmax"]}.items():
        if levels.max() >= F:  # False too if there is no such F
            fl.plot.mark(fig, label, F, np.interp(F, levels, curve), "above")
    return fig


fl.explore(peak, "Natural mortality, M (per year)", M=(0.1, 0.5, 0.02))

# %% [markdown] slideshow={"slide_type": "notes"}
# The faster fish die of other causes, the less it pays to wait. The peak slides to the right, and
# then vanishes: the curve rises for ever, and "the most yield per recruit" would mean catching
# every fish at once. The library then gives a note in place of a number. $F_{0.1}$ was invented for
# such cases.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(5, "place_the_f")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Recruitment curves
#
# ### Where recruits come from
#
# Recruits have parents. We pair each year's recruits with the spawning stock **three years
# before**.

# %% [markdown] slideshow={"slide_type": "notes"}
# So far recruits have fallen from the sky. But the three-year-olds of 1977 were spawned in 1974.
# That delay is the *lag*, and a stock knows its own: `cod.recruit_lag` is 3. `shift(3)` moves each
# spawning stock three years on, to stand beside its recruits.
#
# Given a dictionary of Series, `pd.DataFrame` makes a table with a column for each. The first three
# years have recruits but no spawners. pandas marks such a gap `NaN`, for "not a number", and
# `.dropna()` drops the rows that have one.

# %% slideshow={"slide_type": "notes"}
pairs = pd.DataFrame({"ssb": run.ssb.shift(3), "recruits": run.recruits})
pairs = pairs.dropna()
fl.table(pairs.loc[1976:1978])

# %% slideshow={"slide_type": ""}
# Draws each year's recruits against the spawning stock that they came from.
points = pairs.set_index("ssb").recruits
title = "Recruitment varies widely, and is somewhat poorer from a small spawning stock"
fig, ax = fl.plot.panels(1, title)
ax.set_xlim(0, 1_050_000)
fl.plot.lines(points, "recruits", x="ssb", dots=True, ax=ax)

# %% [markdown] slideshow={"slide_type": "notes"}
# The lag is usually the age of the recruits. North Sea herring is an exception: it spawns in autumn
# and its age counts winters, so its recruits of age 0 were spawned the year before.
#
# Such a cloud is typical. A cod lays millions of eggs, and nearly all die in their first months, at
# a rate that depends on currents, food and luck.
#
# Yet one point is certain, although it is not in the data: no spawners, no recruits. Somewhere to
# the left the cloud must come down to the origin. Fishing a stock down to there is **recruitment
# overfishing**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Three shapes
#
# No spawners, no recruits; and the sea cannot feed any number of young. Three curves respect both.

# %% slideshow={"slide_type": ""}
# Draws the three shapes of recruitment curve.
fl.plot.diagram("recruitment_shapes")

# %% [markdown] slideshow={"slide_type": "notes"}
# The dashed line is what would happen with no crowding: twice the spawners, twice the recruits.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Three curves
#
# Each starts from the origin with slope $\alpha$, the recruits per kg of spawners when the young
# have the sea to themselves. Each bends at a spawning stock set by $K$.
#
# | Curve | Formula | The idea |
# | --- | --- | --- |
# | Beverton-Holt | $R = \dfrac{\alpha S}{1 + S/K}$ | the young compete with each other, so recruitment levels off |
# | Ricker | $R = \alpha S\, e^{-S/K}$ | adults eat or crowd the young, so it peaks and falls |
# | hockey stick | $R = \alpha \min(S, K)$ | no theory: proportional up to $K$, and level beyond |

# %% [markdown] slideshow={"slide_type": "notes"}
# Try $\alpha = 1$ and $K = 100$, at $S = 100$. With no crowding there would be 100 recruits.
# Beverton-Holt gives $100 / (1 + 1) = 50$, and Ricker $100\,e^{-1} = 37$. The hockey stick gives 100,
# since $\min(S, K)$ means the smaller of the two.
#
# Ricker's curve is the stock equation again. Let the number of eggs be proportional to $S$, and let
# the young die at a rate that grows in proportion to $S$. Their survival then has the factor
# $e^{-S/K}$. If the rate grows with the number of the *young themselves* instead, the result is
# Beverton and Holt's curve.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fitting on logarithms
#
# Good years multiply recruitment, and bad years divide it. So we measure the misfit by the log
# ratio $\ln(R / \hat R)$, where $\hat R$ ("R hat") is the curve's value, and choose the curve with the
# least sum of their squares. These misfits are the *residuals*.
#
# For Ricker's curve, $\ln(R/S) = \ln\alpha - S/K$ is a straight line, and `np.polyfit` finds the
# best one.

# %% [markdown] slideshow={"slide_type": "notes"}
# Say that the curve gives 100 recruits. A year with 200 has the residual $\ln 2 = 0.69$, and a year
# with 50 has $\ln 0.5 = -0.69$. So twice and half count as equally far off. Squaring keeps the two
# from cancelling, and the curve with the smallest sum of squares is the **least squares** fit.
#
# A logarithm turns multiplying into adding, and undoes $e^x$. So divide Ricker's formula by $S$ and
# take logarithms, and you have that line. Its *intercept*, the height at $S = 0$, is $\ln\alpha$.
# Its *slope*, the rise for each unit of $S$, is $-1/K$. `np.polyfit` takes the values across and
# the values up, and returns the slope and the intercept.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Ricker's curve by hand

# %% slideshow={"slide_type": ""} tags=["lesson"]
log_ratio = np.log(pairs.recruits / pairs.ssb)
slope, intercept = np.polyfit(pairs.ssb, log_ratio, 1)  # 1: a straight line
print(f"alpha = {np.exp(intercept):.3f}, K = {-1 / slope:,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# What the line leaves unexplained is the scatter, $\sigma$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
residuals = log_ratio - (intercept + slope * pairs.ssb)
sigma = np.sqrt((residuals**2).sum() / (len(pairs) - 2))
print(f"sigma = {sigma:.3f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The scatter $\sigma$ ("sigma") is the standard deviation of the residuals:
#
# $$\sigma = \sqrt{\frac{1}{n - 2} \sum \bigl(\ln R - \ln \hat R\bigr)^2}$$
#
# Square each residual, add them up, divide, and take the square root, which is `np.sqrt`. Here $n$ is
# the number of pairs, and `len` counts them. In chapter 04 we divided by $n - 1$, having fitted one
# number, the mean. Now we have fitted two, which lets the curve hug the data a little too well.
#
# A $\sigma$ of 0.4 means a factor of $e^{0.4}$, or 1.5. In about two years out of three, the recruits
# lie between the curve divided by 1.5 and the curve times 1.5.

# %% [markdown] slideshow={"slide_type": "notes"}
# The library finds the same three numbers.

# %% slideshow={"slide_type": "notes"}
fl.fit_recruitment(run.ssb, run.recruits, "ricker", lag=3)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### All three fit about equally well

# %% [markdown] slideshow={"slide_type": "notes"}
# We fit each in turn. A loop over a dictionary goes through its labels, so `name` is our name for a
# curve, and `models[name]` is the library's word for it.

# %% slideshow={"slide_type": "notes"}
models = {"Beverton-Holt": "beverton_holt", "Ricker": "ricker", "hockey stick": "hockey_stick"}
curves = {}
for name in models:
    curves[name] = fl.fit_recruitment(run.ssb, run.recruits, models[name], lag=3)

# %% [markdown] slideshow={"slide_type": "notes"}
# The warning comes from the hockey stick. It finds no bend inside the cloud, and so puts its break
# at the smallest stock seen, which is as cautious as the data allow. The remark stays with the
# curve, and turns up as a note under tables that rest on it.
#
# A fitted curve keeps its three numbers as `.alpha`, `.k` and `.sigma`. It also works like a
# function: give it a spawning stock, and it returns the recruits.

# %% slideshow={"slide_type": ""}
# Draws the three curves through the cloud.
sizes = np.linspace(0, 1_000_000, 200)
fitted = {}
for name, curve in curves.items():
    fitted[f"{name}, σ = {curve.sigma:.2f}"] = pd.Series(curve(sizes), index=sizes)

fig, ax = fl.plot.panels(1, "The data cannot choose between the curves")
ax.plot(points, "o", color="#BBBBBB", markersize=4)
fl.plot.lines(fitted, "recruits", x="ssb", apart=True, ax=ax)

# %% [markdown] slideshow={"slide_type": "notes"}
# The hockey stick breaks at the left edge of the cloud. The other two curves bend only because
# their formulas make them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The median is not the mean
#
# A curve fitted on logarithms runs through the *middle* of the cloud: it is the **median**. The
# **mean** is higher, because a doubling adds more than a halving takes away. The factor is
# $e^{\sigma^2/2}$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Try it with two years: half of 100 and twice 100 have a mean of 125.

# %% slideshow={"slide_type": ""}
curve = curves["Beverton-Holt"]
mean_curve = curve.mean_curve()
print(f"Median at 400,000 t: {curve(400_000):,.0f} thousand")
print(f"Mean at 400,000 t:   {mean_curve(400_000):,.0f} thousand")
print(f"The factor:          {np.exp(curve.sigma**2 / 2):.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# We go on with the median Beverton-Holt curve. A simulation puts the scatter back, and so gets the
# mean right by itself.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(5, "recruits_from_curve")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Equilibrium and MSY
#
# ### The replacement line
#
# If one recruit gives $\phi$ kg of spawners, it takes $S/\phi$ recruits to replace a spawning stock
# $S$.

# %% slideshow={"slide_type": ""}
# Draws a recruitment curve with three replacement lines.
fl.plot.diagram("replacement_line")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is a straight line, the **replacement line**. Where the curve is above it, more recruits come
# than are needed, and the stock grows. Where the curve is below, it shrinks.
#
# Fishing lowers $\phi$ ("phi"), so more recruits are needed and the line is steeper. The steepest
# line here never meets the curve, except at zero. The picture is a sketch, and not the cod.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Closing the circle
#
# Spawners give recruits, by the curve. Recruits give spawners: $S = R\,\phi$, where $\phi$ is the
# spawning stock per recruit at our $F$. In **equilibrium** both hold at once, and the stock just
# replaces itself. For Beverton-Holt:
#
# $$\frac{S}{\phi} = \frac{\alpha S}{1 + S/K} \qquad\text{which gives}\qquad S = K\,(\alpha\phi - 1)$$

# %% [markdown] slideshow={"slide_type": "notes"}
# In the first equation, the left side is the line and the right side is the curve. Four steps lead
# to the second.
#
# 1. Divide both sides by $S$, which leaves $\dfrac{1}{\phi} = \dfrac{\alpha}{1 + S/K}$.
# 2. Multiply both by $\phi$ and by $1 + S/K$, which gives $1 + S/K = \alpha\phi$.
# 3. Take 1 from both, so that $S/K = \alpha\phi - 1$.
# 4. Multiply both by $K$, and you have $S = K\,(\alpha\phi - 1)$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The equilibrium at F = 0.4

# %% slideshow={"slide_type": ""} tags=["lesson"]
per_recruit_yield, phi = one_recruit(0.4)
S = curve.k * (curve.alpha * phi - 1)
R = S / phi
print(f"S = {S:,.0f} t, R = {R:,.0f}, yield = {R * per_recruit_yield:,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# The library agrees, once the population is given the curve.

# %% slideshow={"slide_type": ""}
start = fl.carry_forward(run, curve)
fl.table(fl.equilibrium(start, [0.4]))

# %% [markdown] slideshow={"slide_type": "notes"}
# Look at $\alpha\phi$. It is the number of recruits that one recruit leaves behind when the stock
# is tiny and nothing is crowded. Fishing lowers $\phi$. When $\alpha\phi$ falls below 1, no
# equilibrium is left, and the stock dwindles to nothing.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The stock in equilibrium
#
# An equilibrium has an age composition too: the recruits, thinned out age by age.

# %% slideshow={"slide_type": "notes"}
ages = {}
for F in [0, 0.3, 0.8]:
    ages[f"F = {F}"] = fl.equilibrium_population(start, F).n

# %% slideshow={"slide_type": ""}
# Draws the numbers at age for each F.
fl.plot.lines(ages, "n", "Fishing takes away the old fish", log=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# The axis is logarithmic: each step down is a tenth as many fish. Such a stock is a handy starting
# point for trying ideas, since it has no strong or weak cohorts.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Maximum sustainable yield
#
# The equilibrium yield is the catch that can be taken for ever. Its peak is the **maximum
# sustainable yield**, MSY, reached at $F_{MSY}$. The $F$ at which it falls to zero is $F_{crash}$.

# %% slideshow={"slide_type": "notes"}
wide = np.linspace(0, 2, 401)
yields = {}
f_points = {}
for name in curves:
    population = fl.carry_forward(run, curves[name])
    yields[name] = fl.equilibrium(population, wide).yields
    f_points[name] = fl.reference_points(population).f.to_dict()  # the numbers, without notes

# %% [markdown] slideshow={"slide_type": "notes"}
# That gives a yield curve and reference points for each recruitment curve. We mark the two points
# for Beverton-Holt.

# %% slideshow={"slide_type": ""}
# Draws the equilibrium yield against mean F, for each recruitment curve.
title = "The curves differ most on where the stock collapses"
fig = fl.plot.lines(yields, "yields", title, x="fbar", top=400_000, apart=True)
ours = yields["Beverton-Holt"]
fl.plot.mark(fig, "MSY", ours.idxmax(), ours.max(), "above left")
fl.plot.mark(fig, "Fcrash", f_points["Beverton-Holt"]["fcrash"], 0)

# %% [markdown] slideshow={"slide_type": "notes"}
# At $F_{crash}$ the replacement line has become as steep as the recruitment curve is at the origin.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Reference points, three ways

# %% slideshow={"slide_type": ""}
fl.table(f_points, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# So yes, less fishing would have given more fish, or at the very least as much, with far more
# spawners left in the sea.

# %% [markdown] slideshow={"slide_type": "notes"}
# The first three need no recruitment curve, and are the same in every row. $F_{MSY}$ runs from 0.32
# to 0.44. $F_{crash}$ runs from 0.88 to 1.73: it depends on the slope at the origin, where we have
# no data and hope never to get any.
#
# Two earlier doubts still hold. The table of ages ends too soon, which makes $F_{0.1}$ and
# $F_{30\%}$ too high. And the hockey stick's $F_{crash}$ rests on a break that the data could not
# place.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a curve that never bends
#
# North Sea cod has been heavily fished for as long as our series runs.

# %% slideshow={"slide_type": "notes"}
north_sea = fl.load("north_sea_cod").published["summary"]
unbent = fl.fit_recruitment(north_sea.ssb, north_sea.recruits, "beverton_holt", lag=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# The curve keeps that warning, as a note under its numbers. `inf` is how Python writes infinity.

# %% slideshow={"slide_type": ""}
unbent

# %% [markdown] slideshow={"slide_type": ""}
# The best $K$ is infinite, which makes the curve a straight line. By that line, the unfished stock
# would grow without limit. The data have never seen a large stock, and cannot tell us about one.

# %% [markdown] slideshow={"slide_type": "notes"}
# There is a subtler trouble with the Icelandic cod. Its recruitment dropped in the late 1980s, and
# has not come back, although the spawning stock has. Perhaps it was the sea that changed, and not
# the number of parents. A curve fitted to all the years would then promise too much. Exercise 5
# looks into it.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(5, "equilibrium_yield")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The medium term
#
# Between next year and for ever lies the medium term. We simulate it as in chapter 04, but now each
# year's recruits come from the curve, times a random factor with the fitted $\sigma$.

# %% [markdown] slideshow={"slide_type": "notes"}
# A change in $F$ takes long to go round the circle: three years until the young recruit, and
# several more until they spawn.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Twenty-five years at one F
#
# **Guess first:** if $F$ goes from 0.3 to 0.8, what happens to the catch next year? And in 20
# years?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws 400 futures of the catch and the spawning stock, with a slider for F.
def medium_term(mean_f=0.3):
    rule = fl.rules.ConstantF(mean_f)
    futures = fl.simulate(start, rule, years=25, replicates=400, start_cv=0.2, seed=1)
    title = "The first years' catch is a poor guide to the later ones"
    fig, (left, right) = fl.plot.panels(2, title)
    fl.plot.fan(futures.yields, "yields", top=600_000, ax=left)
    fl.plot.fan(futures.ssb, "ssb", top=2_500_000, ax=right)
    return fig


fl.explore(medium_term, "Mean F (per year)", mean_f=(0.1, 1.2, 0.05))

# %% [markdown] slideshow={"slide_type": "notes"}
# Raise $F$ to 0.8 and the catch leaps, then sags far below where it began. Lower it to 0.2 and the
# fleet must go through lean years before the reward comes. Those lean years are why overfishing is
# so hard to stop, even when everyone agrees on the arithmetic.
#
# The fan treats the curve as known. The doubt about *which* curve comes on top of it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Everything in one picture
#
# Now put the catch against the spawning stock: for the past, the equilibrium and a forecast.

# %% slideshow={"slide_type": "notes"}
forty_years = fl.forecast(start, [fl.Effort(0.3)] * 40)
steady = fl.equilibrium(start, np.linspace(1.7, 0.17, 150))

# %% [markdown] slideshow={"slide_type": "notes"}
# Those are forty years at a mean $F$ of 0.3, and the equilibrium at 150 values of $F$. The past is
# our VPA.

# %% slideshow={"slide_type": ""}
# Draws the catch against the spawning stock.
def path(result):
    return pd.Series(result.yields.to_numpy(), index=result.ssb)


ahead, balance = path(forty_years), path(steady)
title = "Above the equilibrium curve the stock shrinks; below, it grows"
fig, ax = fl.plot.panels(1, title, height=4)
ax.plot(path(run), "o-", color="#BBBBBB", linewidth=1, markersize=3)
fl.plot.lines({"equilibrium": balance, "F = 0.3 from 2021": ahead}, "yields", x="ssb", apart=True, ax=ax)
for year, side in {1955: "right", 1993: "left", 2020: "below left"}.items():
    fl.plot.mark(fig, str(year), run.ssb[year], run.yields[year], side)
fl.plot.mark(fig, "the forecast settles", ahead.index[-1], ahead.iloc[-1])

# %% [markdown] slideshow={"slide_type": "notes"}
# Each grey dot is a year of history, and time runs mostly from right to left. For decades the catch
# lay above the curve, and the stock was mined down. Since the 1990s it has lain below, and the
# stock has moved back to the right. The forecast starts just under today's point, and ends on the
# equilibrium curve.
#
# The curve is drawn with today's weights and selection and with median recruitment, so the rule
# describes decades: single years often break it. Keep this picture in mind: in the next chapter a
# harvest rule is one more line on it.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(5, "now_and_later")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A small fish lives for two years. It weighs 1 kg in its first year and 3
# kg in its second. It is fished at $F = 0.5$ in both, and $M = 0.2$. What is the yield per recruit,
# in kg?

# %% slideshow={"slide_type": ""}
kg_per_recruit = ...
exercise[1].check(kg_per_recruit)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them, with the number of the
# exercise. Exercises 3 and 5 use the chapter's `today`, `run` and `start`, so give your own things
# other names.

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** A stock has a Beverton-Holt curve with $\alpha = 2$ and $K = 50{,}000$
# t. At the present $F$, one recruit gives 2.5 kg of spawners and 1.2 kg of yield. What is the
# equilibrium yield, in tonnes?

# %% slideshow={"slide_type": ""}
steady_yield = ...
exercise[2].check(steady_yield)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Some agencies aim to keep 40% of the unfished spawners per recruit. Find
# $F_{40\%}$ for `today`, to two decimals or better.

# %% slideshow={"slide_type": ""}
f_40 = ...
exercise[3].check(f_40)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Fit a Ricker curve to the published `ssb` and `recruits` of Icelandic
# haddock, which are in `fl.load("icelandic_haddock").published["summary"]`. Find out for yourself
# at what age they recruit. What is $K$, in tonnes?

# %% slideshow={"slide_type": ""}
haddock_k = ...
exercise[4].check(haddock_k)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Suppose that the poorer recruitment since 1988 is here to stay. Fit
# `"constant"` recruitment to the cod's recruits from 1988 on, with `lag=3`, and carry `run` forward
# with it. What is the equilibrium yield at $F = 0.3$, in tonnes? Compare it with that of `start`.

# %% slideshow={"slide_type": ""}
poorer_yield = ...
exercise[5].check(poorer_yield)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** A manager says: "The MSY is about 300,000 tonnes, and it is sustainable
# by definition. So we shall set the quota to that every year." What is wrong? Use the last picture.

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - Yield and spawners **per recruit** need only growth, maturity, selection and $M$. They give
#   $F_{0.1}$, $F_{30\%}$ and, if there is a peak, $F_{max}$.
# - A **recruitment curve** is fitted on logarithms, with the right lag. It is a median, and
#   $\sigma$ is the scatter.
# - Together they give the **equilibrium**, with $F_{MSY}$ and $F_{crash}$. The second is barely
#   known.
# - The top of the yield curve is flat, so erring on the low side of it costs little.

# %% [markdown] slideshow={"slide_type": "notes"}
# You are ready for [assignment 2](../assignments/README.md). But knowing a good $F$ is not yet a
# way to manage a fishery. For that, see [06 Harvest control rules](06_harvest_rules.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(5)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Stefansson, G. (2016). *Prediction of stock and catch*, sections 1.2, 1.10-1.11, 4 and 5.
# tutor-web, fish5107stockpred.
#
# Data: Marine and Freshwater Research Institute, Iceland; ICES (North Sea cod).
