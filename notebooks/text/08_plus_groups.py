# ---
# jupyter:
#   jupytext:
#     text_representation:
#       extension: .py
#       format_name: percent
#       format_version: '1.3'
#       jupytext_version: 1.19.8
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 08 Plus groups
#
# **Japan set a limit of 139,958 tonnes for the spawning stock of its Japan Sea pollock. Can we get
# that number back, to the tonne?**
#
# We can, but only if we treat the last column of the catch table exactly as they did. It is a
# **plus group**: all fish of age 10 and older, lumped together.
#
# After this chapter you can handle a plus group in three ways, say what each assumes, and solve for
# a last year that agrees with the years before. You need chapters 02 to 04. It takes about 90
# minutes.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(8)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What pooling costs
#
# ### The data
#
# Thousands of walleye pollock caught west of Hokkaido. $M$ depends on age: it is 0.3 at age 2, and
# 0.25 from then on.

# %% slideshow={"slide_type": ""}
pollock = fl.load("japan_sea_pollock")
catch, M = pollock.catch, pollock.m.loc[2011]
fl.table(catch.loc[2005:])

# %% [markdown] slideshow={"slide_type": "notes"}
# Old fish are rare in the samples, and their otoliths (the ear stones whose rings give the age) are
# hard to read. Separate columns for them would be full of noise and zeros. Dropping them would lose
# some of the best spawners. So they are pooled.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The last column is not a cohort
#
# Follow the survivors from one year into the next.

# %% slideshow={"slide_type": ""}
# Draws the two sources of a plus group.
fl.plot.diagram("two_sources")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is the price of pooling. Next year's plus group has **two** sources: the
# survivors of age 9, and the survivors of the plus group itself. Going backwards, we do not know
# how to share it between them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One assumption for all three rules
#
# Fish of 9 and fish of 10 or more are much alike, so assume that they are fished alike:
#
# $$F_{+} = F_{9}$$
#
# That leaves one unknown $F$ in each year. The rules differ in where they get it.
#
# | `plus_rule` | The shared $F$ comes from | Used in |
# | --- | --- | --- |
# | `"catch"` | younger ages, as in chapter 02 | most European VPAs |
# | `"linked"` | next year's plus group | Japan's assessments |
# | `"steady"` | next year's plus-group catch | a lecture on the Pacific pollock |

# %% [markdown] slideshow={"slide_type": "notes"}
# We shall call them rules 1, 2 and 3. In the picture, this assumption is what let us halve both
# columns alike.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Rules 1 and 2: apart, or linked
#
# ### Rule 1: each from its own catch
#
# Give both columns the mean $F$ of ages 6 to 8, and get each $N$ from the catch equation. We borrow
# the last year from the published assessment, in the form of its survivors.

# %% slideshow={"slide_type": "skip"}
published = pollock.published["last_years"]
z_2011 = published.fishing_mortality_2011 + M
survivors = published.stock_numbers_2011 * np.exp(-z_2011)
simple = fl.cohort_analysis(pollock, survivors_last=survivors, oldest_from=(6, 8))

# %% [markdown] slideshow={"slide_type": "notes"}
# Does each plus group match what the year before left for it? `.shift(1)` moves each year's
# survivors down to the next year.

# %% slideshow={"slide_type": ""}
left = simple.n * np.exp(-simple.f - M)
supply = (left[9] + left[10]).shift(1)
plus = simple.n[10]

# %% slideshow={"slide_type": ""}
# Draws the plus group beside last year's survivors.
title = "Under rule 1, fish appear in the plus group and vanish from it"
fig = fl.plot.lines({"plus group": plus}, "n", title, against={"last year's survivors": supply})
fl.plot.mark(fig, "more than survived", 2001, plus[2001], "left")
fl.plot.mark(fig, "most of these vanish", 2002, supply[2002], "right")

# %% [markdown] slideshow={"slide_type": "notes"}
# Nothing ties one year's plus group to the next, so fish appear and vanish. That is untidy. But it
# has a virtue: an error in the plus group's catch stays there, and never reaches the younger ages.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Rule 2: obey the dynamics
#
# Insist that next year's plus group, $N'_{+}$, is made of the survivors of both columns. With the
# same $F$ and $M$, the two columns lose the same share to the fleet. So their survivors are **in
# proportion to their catches**:
#
# $$\text{survivors of age 9} = N'_{+}\,\frac{C_9}{C_9 + C_{+}}, \qquad
# \text{survivors of the plus group} = N'_{+}\,\frac{C_{+}}{C_9 + C_{+}}$$
#
# Now each column has its survivors, and takes an ordinary step back.

# %% [markdown] slideshow={"slide_type": "notes"}
# In the picture, age 9 held twice as many fish as the plus group. So it gave twice the catch, and
# twice the survivors: four of the six.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One year by hand
#
# From the published plus group of 2011, back to 2010, with Pope's step:

# %% slideshow={"slide_type": ""} tags=["lesson"]
c_9, c_plus = catch.loc[2010, 9], catch.loc[2010, 10]
plus_2011 = published.stock_numbers_2011.loc[10]

from_9 = plus_2011 * c_9 / (c_9 + c_plus)
n_9 = from_9 * np.exp(0.25) + c_9 * np.exp(0.25 / 2)

# %% slideshow={"slide_type": ""}
print(f"Catches {c_9:.1f} and {c_plus:.1f}; survivors of age 9: {from_9:.1f}")
print(f"N at age 9 in 2010: {n_9:.3f}, published {published.stock_numbers_2010.loc[9]:.3f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# Age 9 gave a little under half of the two catches, so it gets a little under half of the
# survivors. We match the published number to the last fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole table
#
# It is the loop of chapter 03, with that sharing in place of the assumption at the oldest age.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n = catch * 0  # an empty table of the right shape
n.loc[2011] = published.stock_numbers_2011
for year in reversed(range(1980, 2011)):
    later = n.loc[year + 1].shift(-1)  # each age's survivors
    oldest = catch.loc[year, 9:10]
    later.loc[9:10] = n.loc[year + 1, 10] * oldest / oldest.sum()
    n.loc[year] = later * np.exp(M) + catch.loc[year] * np.exp(M / 2)

# %% slideshow={"slide_type": ""}
fl.table({"ours": n.loc[2010], "published": published.stock_numbers_2010}, digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# The table shows 2010, in thousands. The two lines with `oldest` are all that is new. With `.loc`,
# the range `9:10` includes both ends.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The limit, to the tonne
#
# The limit was set at the spawning stock of the year 2000.

# %% slideshow={"slide_type": ""}
linked = fl.cohort_analysis(pollock, survivors_last=survivors, plus_rule="linked")
for rule, run in {2: linked, 1: simple}.items():
    print(f"Rule {rule}: {run.ssb[2000]:,.0f} t in 2000; F at age 9 in 2001: {run.f.loc[2001, 9]:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# There is our number. With the same catches and the same last year, rule 1 gives a limit that is
# half as large again. **A reference point belongs to the method that made it.**

# %% [markdown] slideshow={"slide_type": "notes"}
# `plus_rule="linked"` runs the loop that we wrote.

# %% slideshow={"slide_type": "notes"}
print("The library agrees:", np.allclose(linked.n, n))

# %% [markdown] slideshow={"slide_type": "notes"}
# Why so different? Around 2000, rule 2 finds that the old pollock were fished harder than ages 6 to 8.
# Rule 1 assumes that they were not, and so needs many more old fish to explain the same catch.
#
# If the two columns have different $M$, the shares are no longer just those of the catches. The
# library then adjusts them until the two $F$ are equal.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Rule 3: a steady state
#
# Every fish that enters the plus group dies in it, sooner or later. The share $F/Z$ of those deaths
# are catches. If the same number enter every year, then as many die each year as enter, so
#
# $$\text{fish entering} = C_{+}\,\frac{Z}{F}$$
#
# Those are just the fish of age 10: the survivors of age 9. So age 9 can take an ordinary step
# back, and then hands its $F$ to that year's plus group.

# %% [markdown] slideshow={"slide_type": "notes"}
# Think of a bath whose level does not change: what runs in equals what runs out. We see only the
# part of the outflow that is caught, and $Z/F$ scales it up to the whole.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Inside the plus group
#
# Here is a steady plus group that gives a catch of 1,000, at $F = 0.3$ and $M = 0.25$.

# %% slideshow={"slide_type": ""}
# Draws the ages inside a plus group.
fl.plot.diagram("plus_group_layers")

# %% [markdown] slideshow={"slide_type": "notes"}
# We never see these ages apart. But they are there, and those entering are fewer than half of the
# fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Those entering are not the whole group
#
# The group also holds those that entered last year and survived, those from the year before, and so
# on:
#
# $$N_{+} = \text{entering} \times \bigl(1 + e^{-Z} + e^{-2Z} + \dots\bigr) = \frac{\text{entering}}{1 - e^{-Z}}$$

# %% slideshow={"slide_type": ""}
F, Z = 0.3, 0.55
entering = 1000 * Z / F
print(f"A catch of 1,000 at F = {F}: {entering:,.0f} enter, of {entering / (1 - np.exp(-Z)):,.0f} in all")

# %% [markdown] slideshow={"slide_type": "notes"}
# The lecture calls $C_{+} Z/F$ the plus group, though its own appendix derives it as the number
# entering. `plus_rule="steady"` follows the lecture and puts that number in the last column, with a
# note. Its plus group is therefore too small. Divide by $1 - e^{-Z}$ and you are back at the catch
# equation of rule 1.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The last year, without a survey
#
# ### A last year that agrees with itself
#
# The lecture has no survey. It takes $F$ in the last year to be the **mean of the three years
# before**, at each age. But those years depend on the last. So go round until they agree.

# %% slideshow={"slide_type": ""} tags=["lesson"]
f_last, rounds = 1.0, {}
for turn in range(1, 41):
    trial = fl.cohort_analysis(pollock, f_last, plus_rule="steady")
    rounds[turn] = trial.f.loc[2011, 10]
    f_last = trial.f.loc[2008:2010].mean()

# %% [markdown] slideshow={"slide_type": "notes"}
# We kept the plus group's $F$ from each round. Here are some of them, and the library's answer.

# %% slideshow={"slide_type": ""}
solved = fl.cohort_analysis(pollock, mean_years=3, plus_rule="steady")
some = pd.Series(rounds).loc[[1, 2, 3, 5, 10, 40]].rename_axis("round")
print(f"The library solves it: {solved.f.loc[2011, 10]:.4f}")
fl.table({"F on the plus group": some}, digits=4)

# %% [markdown] slideshow={"slide_type": "notes"}
# `mean_years=3` takes the place of `f_last`, and does these rounds for us.
#
# The lecture gets there by another road. It guesses only the plus group's $F$. That cohort, run
# back, gives the earlier $F$ at age 9, and their mean starts the next cohort, and so on down the
# ages. Then a spreadsheet's solver moves the one guess until it equals the $F$ at age 9. The
# equations are the same, and so is the answer.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Agreeing with itself is not being right
#
# Set that run beside the one whose last year was tuned to a survey.

# %% slideshow={"slide_type": ""}
# Draws mean F and the spawning stock of the two runs.
ours, tuned = solved.summary().loc[1995:], linked.summary().loc[1995:]
fig, (left, right) = fl.plot.panels(2, "The mean of earlier years misses a cut in fishing")
fl.plot.lines({"by the mean": ours.fbar}, "fbar", against={"tuned": tuned.fbar}, ax=left)
fl.plot.lines({"by the mean": ours.ssb}, "ssb", against={"tuned": tuned.ssb}, ax=right)
print(f"2011: {ours.ssb[2011]:,.0f} t by the mean, {tuned.ssb[2011]:,.0f} t tuned")
fl.plot.mark(left, "the cut", 2011, tuned.fbar[2011], "below left")

# %% [markdown] slideshow={"slide_type": "notes"}
# The published last year was tuned to a survey, and says that fishing had been cut sharply. Our
# rule assumed that it had not, so it explains the small catches by a small stock. (The two curves
# also differ in their plus rule, but hardly at all for that reason.) So the last year's $F$ rules
# the last few years, and the plus rule rules the history. For some stocks the rounds never settle
# at all, and the library then says so.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Testing the rules
#
# ### A stock whose truth we know
#
# To see what each rule gets wrong, we **simulate** a fish that lives to 25, and pool its catches
# from age 8. Fishing rises and then falls. `old` is the $F$ of ages 8 and up, as a share of that at
# ages 4 to 7.

# %% [markdown] slideshow={"slide_type": "notes"}
# First the selection. It rises to 1 at age 4, where `.clip` caps it, and is `old` from age 8.

# %% slideshow={"slide_type": "skip"}
ages = pd.Series(range(1, 26), index=range(1, 26))


def selection_with(old):
    selection = (ages / 4).clip(upper=1)
    selection.loc[8:] = old
    return selection


# %% [markdown] slideshow={"slide_type": "notes"}
# Then the thirty years. `np.interp` draws straight lines through three values of $F$, and
# `default_rng` gives random numbers from a seed, for good and bad years of recruits.

# %% slideshow={"slide_type": "skip"}
f_by_year = np.interp(range(30), [0, 15, 29], [0.2, 0.5, 0.2])
efforts = [fl.Effort(F) for F in f_by_year]
luck = np.random.default_rng(1).normal(0, 0.5, 29)

# %% [markdown] slideshow={"slide_type": "notes"}
# The rest is a forecast, as in chapter 04. The fish mature at 5, and stop growing at 8.

# %% slideshow={"slide_type": "skip"}
def simulate(old):
    n = 1000 * np.exp(-0.35 * (ages - 1))
    weight = ages.clip(upper=8)
    start = fl.Population(
        n, 1990, m=0.15, recruitment=1000, fbar_ages=(4, 7), selection=selection_with(old),
        maturity=ages >= 5, catch_weight=weight, stock_weight=weight,
    )
    return fl.forecast(start, efforts, log_deviations=luck)


# %% [markdown] slideshow={"slide_type": "notes"}
# Now we can assess its catches by each rule, and divide by the truth. `as_stock` turns a forecast's
# catches into a Stock. `noise` is a table of random factors near 1, one for each catch. `catch_cv`
# is their typical size of error: 0.2 means about 20%.

# %% slideshow={"slide_type": "skip"}
rules = {"catch": "1: own catch", "linked": "2: linked", "steady": "3: steady state"}


def shares_of_truth(old, catch_cv):
    truth = simulate(old)
    stock = truth.as_stock().with_plus_group(8)
    noise = np.random.default_rng(2).lognormal(0, catch_cv, (30, 8))
    stock = stock.replace(catch=stock.catch * noise)
    shares = {}
    for rule, name in rules.items():
        run = fl.vpa(stock, truth.f.loc[2019, :8], plus_rule=rule)
        shares[name] = 100 * run.ssb / truth.ssb
    return shares


# %% [markdown] slideshow={"slide_type": "slide"}
# ### Three rules against the truth
#
# **Guess first:** which rule suffers most if the old fish hide from the fleet?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws each rule's spawning stock, with sliders.
def three_rules(old=1.0, catch_cv=0.0):
    shares = shares_of_truth(old, catch_cv)
    title = "The spawning stock under each rule: 100% is right"
    return fl.plot.lines(shares, "ssb", title, y="Share of the truth (%)", top=160, apart=True)


fl.explore(
    three_rules, "F on old fish (1 = as on ages 4-7)", "Error of the catches (CV)",
    old=(0.3, 1.5, 0.1), catch_cv=(0.0, 0.4, 0.1),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# Every run gets the true $F$ of the last year, so any error is the rule's own.
#
# - As it starts, the shared assumption is true. `"catch"` and `"linked"` are both exact, and lie on
#   top of each other. `"steady"` is too low, because it leaves out most of the plus group.
# - Lower the $F$ on the old fish. All three now miss the hidden fish. `"catch"` gets only the plus
#   group wrong, while the other two pass the error down to the younger ages, and back through the
#   years.
# - Put it back to 1, and raise the error of the catches. Now `"linked"` does best. It draws on many
#   years of catches, while `"catch"` builds each year's old fish on one sample.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### If you know that they hide
#
# Tagging or a survey may show that the old fish are fished less. Then say so: `plus_ratio` is
# $F_{+}$ over the $F$ of the age below. Here they are fished half as hard.

# %% slideshow={"slide_type": ""}
truth = simulate(old=0.5)
hiding, f_2019 = truth.as_stock().with_plus_group(8), truth.f.loc[2019, :8]
for ratio in [1, 0.5]:
    run = fl.vpa(hiding, f_2019, plus_rule="linked", plus_ratio=ratio)
    print(f"plus_ratio = {ratio}: spawners in 2000 are {run.ssb[2000] / truth.ssb[2000]:.0%} of the truth")

# %% [markdown] slideshow={"slide_type": "notes"}
# The right ratio gives the truth back. But both runs explain every catch exactly, so the catches
# cannot tell you which is right. A low ratio fills the sea with old fish that nobody has seen, so
# ask for evidence before you use one.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where to put the plus group
#
# Pool too late, and cohorts start from a handful of badly aged fish. Pool too early, and much of
# the stock rests on the assumption. Look at the share of the spawning stock that lies in the plus
# group.

# %% slideshow={"slide_type": ""}
shares = {}
for age in [6, 8, 10]:
    pooled = pollock.with_plus_group(age)
    result = fl.cohort_analysis(pooled, linked.f.loc[2011, :age], plus_rule="linked")
    in_plus = (result.n * pooled.stock_weight * pooled.maturity)[age] / result.ssb
    shares[f"{age}+"] = {"% in the plus group": 100 * in_plus.mean(),
                         "spawners in 2000 (kt)": result.ssb[2000] / 1000}
fl.table(pd.DataFrame(shares).T, digits=0)

# %% [markdown] slideshow={"slide_type": ""}
# If the answer moves this much with the age of the plus group, say so in your report.

# %% [markdown] slideshow={"slide_type": "notes"}
# Pooling at 6 puts 60% of the spawners under the assumption, and pooling at 10 only 5%. The catches
# are the same in all three rows.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** Next year's plus group holds 600 thousand fish. This year's catches were
# 300 thousand at the last true age and 100 thousand in the plus group, and $M = 0.2$. By rule 2 and
# Pope's step, how many thousand were in **this** year's plus group on 1 January?

# %% slideshow={"slide_type": ""}
n_plus = ...
exercise[1].check(n_plus)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** A plus group in a steady state gives 500 thousand fish a year, at
# $F = 0.25$ and $M = 0.15$. How many thousand enter it each year?

# %% slideshow={"slide_type": ""}
n_entering = ...
exercise[2].check(n_entering)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Pooling needs care with the weights. Write a function that gets one year's
# catches and weights, as Series by age, and returns the mean weight of the fish of `age` and older.

# %% slideshow={"slide_type": ""}
def plus_weight(catches, weights, age):
    return ...


exercise[3].check(plus_weight)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Run an exact VPA of `fl.load("icelandic_haddock")` by rule 2, with the last
# year's $F$ equal to the mean of the three years before. What is the spawning stock of 2014, in
# tonnes?

# %% slideshow={"slide_type": ""}
haddock_ssb = ...
exercise[4].check(haddock_ssb)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (explain).** A new assessment of the pollock uses rule 1. It finds the spawning stock
# above 139,958 t in 2001, and announces that the stock was safe then. What is wrong?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[5].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A plus group is many cohorts, so it needs an assumption of its own: usually the $F$ of the age
#   below.
# - `"catch"` ignores its dynamics. An error in its catch stays there, but a wrong $F$ at the last
#   true age runs down every cohort. `"linked"` obeys them, which smooths noise but spreads a wrong
#   assumption. `"steady"` needs a stock that does not change, and counts only the fish entering.
# - A last year that equals the mean of earlier years can be solved for. It is still an assumption.
# - Compare a stock only with reference points made by the same method.
#
# Next: [09 How wrong can a VPA be?](09_errors.ipynb)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(8)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Lecture notes on VPA for the Pacific stock of walleye pollock (no author given), sections 5 and
#   6. Their catch table could not be had, so we use the Japan Sea stock.
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, section 4.1.
#
# Data: Fisheries Research Agency, Japan, assessment of 2012.
