# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 14 From samples to ages
#
# **You have the ages of 670 pinfish from Tampa Bay. How fast do they grow? And how can a few
# hundred fish tell the ages of millions?**
#
# Most chapters so far began with a table of catch at age. Nobody ever counted one: each is an
# estimate, built from samples.
#
# After this chapter you can fit a growth curve, build a catch table from your own samples, and say
# what their errors do to a VPA. You need only chapters 00 to 06. It takes about three hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import fishlib as fl

exercise = fl.exercises(14)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Growth
#
# ### The data
#
# A fish's ear stones, or **otoliths**, gain a ring each year. Here are the age in years and the
# length in mm of each pinfish, a small sea bream from Florida.

# %% slideshow={"slide_type": ""}
pinfish = fl.dataset("pinfish")

# %% slideshow={"slide_type": ""}
# Draws length against age.
observed = pinfish.set_index("age").length  # lengths, labelled by age

title = "Pinfish grow fast at first, and fish of one age differ widely"
fl.plot.lines(observed, "n", title, y="Length (mm)", dots=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# The ages have fractions because all fish are given 1 January as their birthday: one with two rings
# that is caught in early July is 2.5. Notice how few are old. Notice too that a fish of 150 mm may
# be anything from about one to nearly four years old. That will be the chapter's main difficulty.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Growth closes a gap

# %% slideshow={"slide_type": ""}
# Draws the gap that is left to grow.
fl.plot.diagram("growth_gap")

# %% [markdown] slideshow={"slide_type": ""}
# A small fish puts its food into growth. A large one spends most of it on upkeep and spawning, so
# growth slows as the fish nears a final length.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Von Bertalanffy's curve
#
# Call the final length $L_\infty$, "L infinity". The gap $L_\infty - L$ shrinks by the same share
# each year, just as a cohort does in chapter 02. So it falls as $e^{-Kt}$, for some rate $K$.
#
# At some age $t_0$ the length is zero, and the gap is the whole of $L_\infty$. At age $t$ it is
# $L_\infty e^{-K(t - t_0)}$, and the length is the rest:
#
# $$\boxed{L(t) = L_\infty\,\bigl(1 - e^{-K(t - t_0)}\bigr)}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# This $K$ has nothing to do with the $K$ of chapters 05 and 13. Nor is it a speed in mm per year.
# It says how soon the fish gets near its final size. And $t_0$ is only where the curve would cross
# zero if we drew it backwards. Larvae do not follow the curve, so $t_0$ is often negative.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One length by hand
#
# Try $L_\infty = 200$ mm, $K = 0.4$ and $t_0 = -1$. At age 2 the gap is the share
# $e^{-0.4 \times 3}$, or about 0.3, so the fish has come 0.7 of the way.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def length_at(age, linf, k, t0):
    return linf * (1 - np.exp(-k * (age - t0)))


print(f"At age 2: {length_at(2, 200, 0.4, -1):.1f} mm")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit it by eye
#
# **Guess first:** if you raise $L_\infty$ to 260 mm, can another $K$ bring the curve back through
# the fish?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws a curve through the fish, with sliders.
ages_drawn = pd.Series(np.linspace(0, 8, 41), index=np.linspace(0, 8, 41))


def by_eye(linf=200, k=0.4):
    misses = pinfish.length - length_at(pinfish.age, linf, k, -1)
    title = f"A typical fish is {np.sqrt((misses**2).mean()):.1f} mm from this curve"
    fig, ax = fl.plot.panels(1, title)
    ax.scatter(pinfish.age, pinfish.length, s=8, color="silver")
    curve = length_at(ages_drawn, linf, k, -1)
    return fl.plot.lines(curve, "n", x="Age", y="Length (mm)", top=300, ax=ax)


fl.explore(
    by_eye, "Final length, L∞ (mm)", "Rate of growth, K (per year)",
    linf=(160, 300, 20), k=(0.2, 0.6, 0.025),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# Nearly: try $K = 0.25$. A large fish that grows slowly looks much like a smaller one that grows
# fast, for as long as both are young. Only the old fish can tell the two apart, and we have few of
# those.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit it by least squares
#
# A **residual** is a fish's length less the curve's. SciPy's `least_squares` starts from a guess,
# and moves the three numbers until the sum of the squared residuals is least.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def residuals(trial):
    linf, k, t0 = trial
    return pinfish.length - length_at(pinfish.age, linf, k, t0)


linf, k, t0 = least_squares(residuals, [200, 0.4, -1]).x
print(f"Linf = {linf:.1f} mm, K = {k:.3f} per year, t0 = {t0:.2f} years")

# %% [markdown] slideshow={"slide_type": "notes"}
# `least_squares` hands our function its three trial values as one list, and the first line gives
# each a name. In its result, `.x` holds the best three.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.fit_growth` does the same, and needs no guess.

# %% slideshow={"slide_type": ""}
growth = fl.fit_growth(pinfish.age, pinfish.length)
growth

# %% [markdown] slideshow={"slide_type": ""}
# A **standard error** says how much an estimate would vary from one such sample to the next. With
# two of them either way, $L_\infty$ is 212 mm, give or take about 20.

# %% [markdown] slideshow={"slide_type": "notes"}
# `sigma` is the scatter of single fish about the curve. The result works as a function: `growth(2)`
# is the length at age 2, and `growth.age(150)` is the age at which the curve reaches 150 mm. To
# make a curve from published numbers, write `fl.Growth(linf=212, k=0.38, t0=-0.92)`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Which kind of error?
#
# We counted a miss of 20 mm the same for a small fish as for a large one: an **additive** error. If
# scatter grows with size, it is fairer to count misses in percent, by fitting the logarithms: a
# **lognormal** error.

# %% slideshow={"slide_type": ""}
on_logs = fl.fit_growth(pinfish.age, pinfish.length, error="lognormal")
print(f"On lengths: Linf = {growth.linf:.0f} mm, K = {growth.k:.2f}")
print(f"On logs:    Linf = {on_logs.linf:.0f} mm, K = {on_logs.k:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# The same fish give 212 or 190 mm. That gap is over two standard errors: a standard error knows
# nothing of our choice of model.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two curves, one set of fish

# %% slideshow={"slide_type": ""}
# Draws the two fitted curves.
fig, ax = fl.plot.panels(1, "The two fits agree where the fish are many, and part where they are few")
ax.scatter(pinfish.age, pinfish.length, s=8, color="silver")
ages_drawn = pd.Series(np.linspace(0, 8, 41), index=np.linspace(0, 8, 41))
curves = {"on lengths": growth(ages_drawn), "on logs": on_logs(ages_drawn)}
fl.plot.lines(curves, x="Age", y="Length (mm)", apart=True, ax=ax)

# %% [markdown] slideshow={"slide_type": "notes"}
# On logs the many small fish count for more, and the curve bends to suit them. To choose, plot the
# residuals against age, and prefer the scale on which their spread is more even. Each kind of least
# squares gives the most likely curve under its own kind of error: that idea, *likelihood*, is the
# subject of chapter 13.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: no old fish
#
# Heavy fishing leaves few old fish to sample. Suppose that we had none of age 2 or more.

# %% slideshow={"slide_type": ""}
young = pinfish[pinfish.age < 2]
from_young = fl.fit_growth(young.age, young.length)
print(f"{len(young)} fish give Linf = {from_young.linf:,.0f} mm")

# %% [markdown] slideshow={"slide_type": "notes"}
# A test in square brackets keeps the rows for which it is true.

# %% [markdown] slideshow={"slide_type": ""}
# A pinfish of eight metres! These fish lie along a straight line, and the number only shows where
# the search gave up. More young fish would not help.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Weight from length
#
# A fish twice as long is also about twice as wide and twice as deep, so it weighs about eight times
# as much:
#
# $$w = a\,L^b \qquad\text{with } b \text{ near } 3$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def weight_of(length):  # from cm to kg; round numbers for a slim fish
    return 0.000007 * length**3


print(f"20 cm: {weight_of(20):.3f} kg    40 cm: {weight_of(40):.3f} kg")

# %% [markdown] slideshow={"slide_type": "notes"}
# The pinfish were not weighed, so these values of $a$ and $b$ are made up. With weighed fish of
# your own, take logs: $\ln w = \ln a + b \ln L$ is a straight line, and
# `np.polyfit(np.log(length), np.log(weight), 1)` gives $b$ and $\ln a$. A published $a$ holds only
# in its own units, which are often grams.
#
# Because of the cube, a fish of the mean length is lighter than the mean fish. So turn each length
# into a weight first, and average afterwards.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From lengths to ages
#
# ### Two samples

# %% slideshow={"slide_type": ""}
# Draws the measured sample and the aged one.
fl.plot.diagram("two_samples")

# %% [markdown] slideshow={"slide_type": ""}
# Measuring a fish takes seconds, and ageing it takes a laboratory. So we measure many, age a few,
# and let the few speak for all the others of their length.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The age-length key
#
# Sort the aged pinfish into length classes of 40 mm, and count each age in whole years. A class is
# named after its lower end.

# %% slideshow={"slide_type": ""}
pinfish_key = fl.AgeLengthKey(pinfish.age, pinfish.length, width=40, plus_age=4)
fl.table(pinfish_key.counts)

# %% [markdown] slideshow={"slide_type": ""}
# Of the 239 fish in the class 120, there are 110 of age 1. That is the share 110/239 = 0.46. The
# last column is a plus group: age 4 and older.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Each row adds up to 1
#
# Do that for every cell, and you have an **age-length key**: $p(a \mid l)$, the share of age $a$
# among the fish of length class $l$.

# %% slideshow={"slide_type": ""}
# Draws the key.
fl.plot.heatmap(pinfish_key.shares, "n", "Length hints at age, but does not settle it")

# %% [markdown] slideshow={"slide_type": "notes"}
# Read $p(a \mid l)$ as "the share of $a$, given $l$". Because each row stands alone, we may age as
# many fish of each length as we like. Many laboratories take the same number from every class, so
# that the rare large fish are not missed. We shall test what that costs. Such a sample is no longer
# a picture of the catch, and its ages must never be simply counted. It biases a growth curve too.
#
# This key pools fish from all seasons. A working key is made for one year, and often for one
# quarter, gear and area.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From the key to the catch
#
# Suppose that we measure $n_l$ fish in class $l$. Then $n_l\,p(a \mid l)$ of them are of age $a$.
# Add that up over the classes, and the whole sample has ages.
#
# Last, **raise** it. If the landings $Y$ weigh a million times as much as the sample $W$, each
# measured fish stands for a million:
#
# $$\boxed{C_a = \frac{Y}{W}\,\sum_l n_l\; p(a \mid l)}$$
#
# With $Y$ in tonnes and $W$ in kg, $C_a$ comes out in thousands.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## How good is a sampled catch?
#
# ### A stock whose truth we know
#
# Does it work? Only a **simulated** stock can tell us. Ours takes its growth from the mean lengths
# at age of real Pacific hake.

# %% slideshow={"slide_type": ""}
hake = fl.dataset("pacific_hake_growth")
hake_growth = fl.fit_growth(hake.age, hake.length)
print(f"Linf = {hake_growth.linf:.1f} cm, K = {hake_growth.k:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# The rest is invented: ages 1 to 8, steady fishing, and the same recruits each year, but for one
# cohort that is five times as strong.

# %% slideshow={"slide_type": ""}
M = 0.2
true_f = pd.Series([0.1, 0.25, 0.4, 0.4, 0.4, 0.4, 0.4, 0.4], index=range(1, 9))
true_recruits = pd.Series(100_000.0, index=range(1994, 2016))  # thousands, at age 1
true_recruits.loc[2005] = 500_000

# %% [markdown] slideshow={"slide_type": "notes"}
# We follow each cohort with the stock and catch equations of chapter 02.

# %% slideshow={"slide_type": "notes"}
true_catch = pd.DataFrame(0.0, index=range(1994, 2023), columns=true_f.index)
for first_year, n in true_recruits.items():
    for age, F in true_f.items():
        true_catch.loc[first_year + age - 1, age] = F / (F + M) * (1 - np.exp(-F - M)) * n
        n = n * np.exp(-F - M)

true_catch = true_catch.loc[2001:2015].rename_axis(index="year", columns="age")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The true catch

# %% slideshow={"slide_type": ""}
# Draws the true catch by year and age.
fl.plot.bubbles(true_catch, "catch", "One strong cohort passes through the simulated catch", cohort=2004)

# %% [markdown] slideshow={"slide_type": ""}
# In 2008 the strong cohort is four years old. Can a sampler on the quay find that out?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A day on the quay
#
# `sample_catch` draws fish at random from a year's catch. Each has the length of its age at
# mid-year, give or take 8%.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def sample_catch(year, size, seed):
    rng = np.random.default_rng(seed)
    share = true_catch.loc[year] / true_catch.loc[year].sum()
    age = rng.choice(share.index, size, p=share)
    length = hake_growth(age + 0.5) * rng.normal(1, 0.08, size)
    return pd.DataFrame({"age": age, "length": length, "group": length // 2 * 2})


# %% [markdown] slideshow={"slide_type": "notes"}
# `rng.choice` draws the ages, each with its share of the catch as its chance.
# `rng.normal(1, 0.08, size)` draws factors near 1, with a standard deviation of 0.08.
#
# `//` divides and rounds down, so `length // 2 * 2` is the lower end of a 2 cm class. The harbour's
# scales give the landed tonnes. We get them from the true catch, and the mean weight at each age in
# a very large sample. `.groupby(many.age)` sorts the fish into one heap for each age, and `.mean()`
# then works on each heap.

# %% slideshow={"slide_type": "notes"}
many = sample_catch(2008, 200_000, seed=0)
true_weight = weight_of(many.length).groupby(many.age).mean()
landings = (true_catch * true_weight).sum(axis="columns")
print(f"Landed in 2008: {landings.loc[2008]:,.0f} tonnes")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Measure many, age a few
#
# We measure 5,000 fish, and send the first 25 of each length class to the laboratory. From here on,
# we may look at the ages of those alone.

# %% slideshow={"slide_type": ""} tags=["lesson"]
measured = sample_catch(2008, 5000, seed=1)
aged = measured.groupby("group").head(25)
print(f"{len(measured):,} fish measured and {len(aged)} aged")

# %% [markdown] slideshow={"slide_type": "notes"}
# Here the heaps are length classes, and `.head(25)` takes the first 25 fish of each, or all if
# there are fewer.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole method
#
# These lines turn two samples and a weight into one row of a catch table.

# %% slideshow={"slide_type": ""} tags=["lesson"]
counts = pd.crosstab(aged.group, aged.age)  # aged fish, by class and age
p = counts.div(counts.sum(axis="columns"), axis="index")  # the key

n_by_length = measured.group.value_counts()
n_by_age = p.mul(n_by_length, axis="index").sum()

raising = landings.loc[2008] / weight_of(measured.length).sum()
by_hand = raising * n_by_age
print(f"Each measured fish stands for {raising:.1f} thousand")

# %% [markdown] slideshow={"slide_type": "notes"}
# `pd.crosstab` counts the fish with each pair of labels, and `.value_counts()` those in each class.
# `.div` and `.mul` with `axis="index"` divide and multiply row by row, and the last `.sum()` adds
# up each column, that is, each age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The key finds the strong cohort
#
# The library's key does the same with `.raise_to`.

# %% slideshow={"slide_type": ""}
key = fl.AgeLengthKey(aged.age, aged.length, width=2)
raised = key.raise_to(landings.loc[2008], measured.length, weight_of(measured.length))

truth = true_catch.loc[2008]
fl.table({"true": truth, "estimated": raised.catch, "error (%)": 100 * (raised.catch / truth - 1)}, 0)

# %% slideshow={"slide_type": "notes"}
print("The library agrees:", np.allclose(raised.catch, by_hand))

# %% [markdown] slideshow={"slide_type": ""}
# The strong cohort is within 6%. The older ages are rough, one of them by 61%: they are rare, and
# hide among the four-year-olds of the same length.

# %% [markdown] slideshow={"slide_type": "notes"}
# Such errors are why $F$ jumped about at the oldest ages in chapter 02. Are these errors only bad
# luck? Repeat the whole sampling 100 times, with a new seed for each.

# %% slideshow={"slide_type": "notes"}
ratios = []
for seed in range(100):
    fish = sample_catch(2008, 5000, seed)
    read = fish.groupby("group").head(25)
    trial_key = fl.AgeLengthKey(read.age, read.length, width=2)
    trial = trial_key.raise_to(landings.loc[2008], fish.length, weight_of(fish.length))
    ratios.append(trial.catch / truth)

errors = 100 * (pd.DataFrame(ratios) - 1)
fl.table({"mean error (%)": errors.mean(), "standard deviation (%)": errors.std()}, digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# At every age the mean error is small beside the scatter. A mean of 100 trials is itself uncertain
# by a tenth of the standard deviation, and all of these are within about twice that of zero. The
# key is noisy, but it is **unbiased**: right on average.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Which fish should be aged?
#
# We aged up to 25 fish of every class. We could age as many in all, but **in proportion** to the
# catch: the fish come in random order, so we just take the first ones.

# %% slideshow={"slide_type": "notes"}
def error_of(fish, read):  # in percent, at each age
    trial_key = fl.AgeLengthKey(read.age, read.length, width=2)
    trial = trial_key.raise_to(landings.loc[2008], fish.length, weight_of(fish.length), borrow=True)
    return 100 * (trial.catch.reindex(truth.index, fill_value=0) / truth - 1)


in_proportion = []
for seed in range(100):
    fish = sample_catch(2008, 5000, seed)
    as_many = len(fish.groupby("group").head(25))
    in_proportion.append(error_of(fish, fish.head(as_many)))

# %% [markdown] slideshow={"slide_type": "notes"}
# Some rare lengths now have no aged fish, so they `borrow` the ages of the nearest class. `.reindex`
# puts in a catch of 0 for any age that the sample missed. To judge the catch as a whole, we turn
# each age's standard deviation into a number of fish, square it, and add up the squares: the
# **summed variance**.

# %% slideshow={"slide_type": ""}
spread = {"25 of each class": errors.std(), "in proportion": pd.DataFrame(in_proportion).std()}
equal, proportional = [((sd * truth) ** 2).sum() for sd in spread.values()]
print(f"In proportion, the summed variance is {1 - proportional / equal:.0%} less")
fl.table(spread, digits=0)

# %% [markdown] slideshow={"slide_type": ""}
# These are standard deviations of the error, in percent. Ageing in proportion is better at ages 3
# and 4, which make most of the catch. Equal numbers are better for the rare oldest fish.

# %% [markdown] slideshow={"slide_type": "notes"}
# A hundred trials give that 40% only roughly, and other seeds would give another figure. Neither plan
# wins at every age, and a fair compromise is to age in proportion, with a few extra fish from the
# largest classes.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fish from one trip are alike
#
# So far each fish was drawn by itself from the whole year's catch. A real sampler takes hundreds
# from one boat, which fished a few schools. Let each trip have its own mix of ages.

# %% slideshow={"slide_type": "notes"}
def sample_trips(trips, seed):
    rng = np.random.default_rng(seed)
    ages = []
    for _ in range(trips):
        mix = truth.to_numpy() * rng.lognormal(0, 0.5, 8)
        ages.extend(rng.choice(range(1, 9), 5000 // trips, p=mix / mix.sum()))
    age = rng.permutation(ages)  # shuffled, so that all trips give otoliths
    length = hake_growth(age + 0.5) * rng.normal(1, 0.08, 5000)
    return pd.DataFrame({"age": age, "length": length, "group": length // 2 * 2})


# %% [markdown] slideshow={"slide_type": "notes"}
# `rng.lognormal(0, 0.5, 8)` draws a factor for each age, mostly between a half and two. That amount
# is invented. We still measure 5,000 fish and age 25 of each class. (`_` names a loop's counter
# when we have no use for it.)

# %% slideshow={"slide_type": ""}
by_trips = {"fish by fish": errors.std()}
for trips in [25, 5]:
    samples = [sample_trips(trips, seed) for seed in range(60)]
    trials = [error_of(fish, fish.groupby("group").head(25)) for fish in samples]
    by_trips[f"{trips} trips"] = pd.DataFrame(trials).std()
fl.table(by_trips, digits=0)

# %% [markdown] slideshow={"slide_type": ""}
# The same 5,000 fish tell far less when they come from five trips: the standard deviation at age 4
# goes from 5% to 11%. So the errors that we found fish by fish are **a lower bound**. Sample more
# trips before you measure more fish from each.

# %% [markdown] slideshow={"slide_type": "notes"}
# The same goes for the standard errors of a growth curve, which also take each fish as a separate
# draw.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Gaps, short cuts and misread ages
#
# ### Where it breaks: lengths with no ages
#
# Suppose that the otoliths of all fish of 64 cm or more were lost in the post.

# %% slideshow={"slide_type": ""}
arrived = aged[aged.length < 64]
short_key = fl.AgeLengthKey(arrived.age, arrived.length, width=2)
try:
    short_key.raise_to(landings.loc[2008], measured.length, weight_of(measured.length))
except fl.InputError as error:
    print(error)

# %% [markdown] slideshow={"slide_type": ""}
# Our own lines would have dropped those fish without a word.

# %% [markdown] slideshow={"slide_type": "notes"}
# `try` and `except` catch the library's refusal and print it, so that the notebook can run on.
#
# Borrowing is harmless for a few fish in the middle of the range. At the top it makes the largest
# fish too young, unless the nearest class is already in the plus group. The library notes what it
# borrowed, and warns if that was over 5% of the fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two short cuts
#
# Ageing is costly, so it is tempting to use **last year's key** on this year's lengths.

# %% slideshow={"slide_type": ""}
aged_2007 = sample_catch(2007, 5000, seed=2).groupby("group").head(25)
old_key = fl.AgeLengthKey(aged_2007.age, aged_2007.length, width=2)
kg = weight_of(measured.length)
with_old_key = old_key.raise_to(landings.loc[2008], measured.length, kg, borrow=True)

# %% [markdown] slideshow={"slide_type": ""}
# Or we could do without otoliths, and **slice** the lengths: give each fish the age at which the
# growth curve reaches its length.

# %% slideshow={"slide_type": ""}
within_curve = measured.length.clip(hake_growth(1.5), hake_growth(8.5))  # keeps to ages 1-8
sliced = raising * hake_growth.age(within_curve).astype(int).value_counts().sort_index()

# %% [markdown] slideshow={"slide_type": "notes"}
# `.clip` moves any length outside two limits to the nearer one, since the curve has no age for a
# fish above $L_\infty$. `.astype(int)` drops the fraction, so that 4.7 years counts as age 4.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Do the short cuts work?
#
# **Guess first:** growth has not changed, and our curve is exactly right. Will either find the
# strong cohort?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws three estimates of the catch at age.
fig, axes = fl.plot.panels(3, "Only this year's key comes near the true catch (grey bars)")
estimates = {"This year's key": raised.catch, "Last year's key": with_old_key.catch, "Slicing": sliced}
for ax, (name, estimate) in zip(axes, estimates.items()):
    ax.bar(truth.index, truth, color="lightgrey")
    fl.plot.lines(estimate, "catch", name, x="Age", top=55_000, ax=ax)
    print(f"{name}: {estimate.loc[4] / truth.loc[4]:.0%} of the true catch at age 4")
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# A key records more than growth. The share of age 3 among fish of 44 cm depends on **how many
# three-year-olds there are**. In 2007 the strong cohort was three, so the old key hands its fish to
# age 3 again, and the strong cohort seems a year younger than it is.
#
# Slicing fails because the ages overlap in length. The large four-year-olds are called five or six,
# and the small ones three. Too few fish come back from those weaker ages to make up the loss.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Ageing error
#
# Rings can be faint or doubled, so even this year's otoliths are sometimes misread.

# %% slideshow={"slide_type": ""}
# Draws where misread fish end up.
fl.plot.diagram("misread_ages")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Misreading a catch table
#
# Let a share $e$ of the fish be misread, half of them a year too old and half a year too young:
#
# $$C_a^{\text{read}} = (1 - e)\,C_a + \tfrac{e}{2}\,C_{a-1} + \tfrac{e}{2}\,C_{a+1}$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def misread(catch, e):
    read = (1 - e) * catch
    for age in catch.columns:
        read[max(age - 1, 1)] += e / 2 * catch[age]  # none is read below 1
        read[min(age + 1, 8)] += e / 2 * catch[age]  # or above 8
    return read


# %% [markdown] slideshow={"slide_type": "notes"}
# This $e$ is a share, and not the $e$ of $e^{-Z}$. For the diagram's fish, with $e = 0.2$, age 4
# keeps 400 and gains 10 from each side, which makes 420. No fish is lost, so the table's totals
# give no warning.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A VPA with nothing else wrong
#
# We give the VPA the true $M$, and the true $F$ in the last year and at the oldest age.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def vpa_of(catch):
    return fl.vpa(fl.Stock(catch, m=0.2, fbar_ages=(3, 6)), f_last=true_f, f_oldest=0.4)


exact = vpa_of(true_catch)
print("True ages give the true recruits:", np.allclose(exact.recruits, true_recruits.loc[2001:]))

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What ageing error does to a VPA
#
# **Guess first:** now misread one otolith in five. What happens to the strong cohort, to its
# neighbours, and to $F$?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the recruits and mean F, with a slider for the share misread.
def ageing_error(share_misread=0.2):
    run = vpa_of(misread(true_catch, share_misread))
    fig, (left, right) = fl.plot.panels(2, "Misread ages spread the strong cohort over three years")
    fl.plot.lines({"VPA": run.recruits}, "recruits", against={"true": exact.recruits}, ax=left)
    fl.plot.lines({"VPA": run.fbar}, "fbar", against={"true": exact.fbar}, top=0.6, ax=right)
    return fig


fl.explore(ageing_error, "Share of otoliths misread", share_misread=(0, 0.5, 0.05))

# %% [markdown] slideshow={"slide_type": "slide"}
# Here are the recruits of those years, in millions, with one otolith in five misread.

# %% slideshow={"slide_type": ""}
blurred = vpa_of(misread(true_catch, 0.2))
recruits = pd.DataFrame({"true recruits": exact.recruits, "with misread ages": blurred.recruits})
fl.table(recruits.loc[2003:2007].T / 1000, digits=0)  # in millions

# %% [markdown] slideshow={"slide_type": ""}
# **Good years look worse, and poor years better.** The strong cohort of 500 million shrinks to 429,
# and its neighbours swell. Mean $F$ moves far less.

# %% [markdown] slideshow={"slide_type": "notes"}
# Backward convergence is no help here. It cures a wrong guess, and this is an error in the catches
# themselves, in every year. Recruitment looks steadier than it is, so the forecasts of chapter 04
# would look too safe, and a failed cohort would be hidden by fish from its neighbours.
#
# A reader who errs mostly one way biases $F$ too: see exercise 6. Laboratories guard against both
# by reading otoliths twice, and by swapping them with each other.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A survey index, and a rough M
#
# ### A survey index from tows
#
# A research survey is a sample too. Its area is cut into **strata**, within which the fish are
# about equally dense.

# %% slideshow={"slide_type": ""}
# Draws a survey's strata.
fl.plot.diagram("survey_strata")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Weigh each stratum by its area
#
# Take the mean catch per tow $\bar x_h$ in each stratum $h$, and weigh it by that stratum's share
# $A_h$ of the area: $I = \sum_h A_h\,\bar x_h$. These tows are invented.

# %% slideshow={"slide_type": ""} tags=["lesson"]
tows = {"bank": [120, 340, 80, 610, 150, 200], "shelf": [40, 90, 10, 60], "deep": [0, 12, 3]}
area = {"bank": 0.1, "shelf": 0.3, "deep": 0.6}

index = sum(area[name] * np.mean(tows[name]) for name in tows)
plain = np.mean(tows["bank"] + tows["shelf"] + tows["deep"])
print(f"By strata: {index:.0f} fish per tow. Plain mean: {plain:.0f}")

# %% [markdown] slideshow={"slide_type": ""}
# The plain mean is three times too high, because the ship towed most where the fish were.

# %% [markdown] slideshow={"slide_type": "notes"}
# Between lists, `+` joins them end to end, so `plain` is the mean of all 13 tows.
#
# By hand, the index is 0.1 × 250 + 0.3 × 50 + 0.6 × 5 = 43. It is wise to tow most where catches
# vary most, so long as the weights undo it. Empty tows count: leave them out, and a shrinking stock
# looks steady. Do the sum for each length class, apply the survey's own key, and you have an index
# by age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A rough M from the oldest fish
#
# Otoliths also hint at $M$. If the share $e^{-M t}$ of a cohort survives to age $t$, and the oldest
# fish that we ever see is about one in 200, then $M\,t_{\max} \approx \ln 200$, or 5.3. Comparisons
# across many stocks give much the same:
#
# $$M \approx 5.4\,/\,t_{\max}$$

# %% slideshow={"slide_type": ""}
oldest = pinfish.age.max()
rough_m = 5.4 / oldest
low, high = rough_m * np.exp(-1.96 * 0.31), rough_m * np.exp(1.96 * 0.31)
print(f"The oldest pinfish is {oldest:.1f}, so M is about {rough_m:.2f} (95%: {low:.2f} to {high:.2f})")

# %% [markdown] slideshow={"slide_type": ""}
# The top of that range is over three times the bottom.

# %% [markdown] slideshow={"slide_type": "notes"}
# The 5.4, and the scatter of 0.31 in $\ln M$, are from Hamel and Cope (2022). A normal error stays
# within 1.96 times its scatter in 95% of cases, which gives the range. It assumes that we know how
# long the species lives. But a small sample misses the oldest fish, and fishing removes them, and
# both make this $M$ too high. Use it to choose a range of values to try, and run the assessment at
# both ends.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Your own data
#
# You need a sheet of aged fish, a sheet of measured fish, and each year's landed tonnes. With
# columns called `year`, `age` and `length`:
#
# ```python
# aged, measured = fl.read_columns("aged.csv"), fl.read_columns("measured.csv")
# rows = {}
# for year, tonnes in {2023: 1250, 2024: 1410}.items():
#     read, fish = aged[aged.year == year], measured[measured.year == year]
#     key = fl.AgeLengthKey(read.age, read.length, width=2, plus_age=8)
#     rows[year] = key.raise_to(tonnes, fish.length, weight_of(fish.length)).catch
# catch = pd.DataFrame(rows).T.fillna(0)  # 0 where a year lacks the youngest age
# stock = fl.Stock(catch, m=0.2, plus_group=True)
# ```

# %% [markdown] slideshow={"slide_type": "notes"}
# Put your own $a$ and $b$ in `weight_of`, and make sure that it gives **kg**: grams would make
# every catch a thousand times too small. A fish with a blank age or length is left out, and
# `print(key)` or `fl.table(rows[2024])` says how many were. If a length class has no aged fish,
# `.raise_to` stops and tells you what to do.
#
# The library warns of codes such as 99 that stand out from the rest, and of ages or weights that
# look like months or grams. It cannot catch them all, so plot your fish first.
#
# If your key is already a table of counts, with lower lengths down and ages across, use
# `fl.AgeLengthKey(counts=fl.read_columns("key.csv"))`. If the sheet of measured fish has one row
# for each length and a column of counts, add `counts=fish.number` to `.raise_to`.
# `.raise_to` also gives `.catch_weight`, the mean weight at each age. Where gears or seasons catch
# different sizes, raise each to its own landings, and add the catches.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A fish has $L_\infty = 80$ cm, $K = 0.25$ and $t_0 = -0.6$. How long is
# it at age 3, in cm?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them.

# %% slideshow={"slide_type": ""}
length_at_3 = ...
exercise[1].check(length_at_3)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (code).** In `hake`, the column `sex` is `"F"` or `"M"`. Fit a curve to each sex,
# with additive error. By how many cm is the females' $L_\infty$ the larger?

# %% slideshow={"slide_type": ""}
difference = ...
exercise[2].check(difference)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** You measure 300 small fish and 100 large ones, which weigh 200 kg in
# all. You age 20 of each size, and find that 4 of the small and 15 of the large are three years
# old. The fleet landed 500 tonnes. How many thousand three-year-olds did it land?

# %% slideshow={"slide_type": ""}
thousands = ...
exercise[3].check(thousands)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (by hand).** A survey has two strata. The inner is 200 km², and its tows caught 90,
# 150, 60 and 100 fish. The outer is 800 km², and its tows caught 0 and 20. What is the index, in
# fish per tow?

# %% slideshow={"slide_type": ""}
survey_index = ...
exercise[4].check(survey_index)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (by hand).** Ages 4, 5 and 6 truly have catches of 900, 50 and 300 thousand. One
# otolith in five is misread, half of them a year too old and half a year too young. How many
# thousand are reported at age 5?

# %% slideshow={"slide_type": ""}
reported = ...
exercise[5].check(reported)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (code).** A reader misses a ring in 30% of the otoliths, and never adds one. That
# gives the catch table `too_young`. Assess it with `vpa_of`. What is mean $F$ in 2003, when the
# truth is 0.4?

# %% slideshow={"slide_type": ""}
too_young = 0.7 * true_catch
for age in true_catch.columns:
    too_young[max(age - 1, 1)] += 0.3 * true_catch[age]

mean_f = ...
exercise[6].check(mean_f)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** Your director says: "Growth has not changed in ten years. Let us stop
# reading otoliths, and use the ten years' pooled key from now on." What would be lost, and what
# saving would you offer instead?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - Growth follows $L = L_\infty(1 - e^{-K(t - t_0)})$. Without old fish, $L_\infty$ is unknown.
# - A catch table is an estimate: a **key** gives ages to measured fish, and **raising** scales them
#   to the landings. Its precision rests on the number of trips, as well as of fish.
# - A key belongs to its year. An old key, slicing and misread otoliths all smear strong cohorts,
#   and a VPA cannot undo that.
# - A survey's strata count by their area, and $M$ from longevity is good to about a factor of two.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next, [15 Assessment from lengths](15_lengths.ipynb) assesses a stock with no ages at all.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(14)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# We know these papers only at second hand: the first two through their data, and the last through
# stock assessments that use it.
#
# - Nelson, G. A. (2002). *Fishery Bulletin* 100: 582-592. The study of the pinfish.
# - Kimura, D. K. (1980). *Fishery Bulletin* 77: 765-776. The source of the hake's lengths.
# - Hamel and Cope (2022). doi:10.1016/j.fishres.2022.106477. $M$ from longevity.
#
# Data: the R package fishmethods, version 1.13-1. Our growth fits are tested against it, and
# against TropFishR.
