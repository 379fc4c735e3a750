# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 04 Predicting stock and catch
#
# **It is early 2011. How much Icelandic haddock may be caught this year?**
#
# The assessment has just come in. The huge cohort of 2003 has fed the fleet for years, and is
# nearly used up. The minister wants a number.

# %% [markdown] slideshow={"slide_type": "notes"}
# After this chapter you can carry an assessment into the future, predict the catch for a given $F$
# and the $F$ for a given quota, draw up a table of options, and attach a risk to each. At the end
# we look at what really happened. It takes about two hours.
#
# You need [chapter 02](02_vpa.ipynb): the stock and catch equations, the root finder, and the
# selection pattern. You can do without chapter 03.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import brentq

import fishlib as fl

exercise = fl.exercises(4)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From the assessment to today
#
# ### What we know
#
# These are the institute's figures as they stood in 2011. The last age is a **plus group**: "9"
# stands for all fish of age 9 *and older*.

# %% slideshow={"slide_type": ""}
haddock = fl.load("icelandic_haddock")
given = haddock.published["prediction_input_2011"]
n_2010 = given.stock_numbers_2010
f_2010 = given.fishing_mortality_2010
catch_weight = given.catch_weight_2010
stock_weight = given.stock_weight_2011
maturity = given.maturity
M = 0.2

fl.table({"N in 2010": n_2010, "F in 2010": f_2010, "kg in the catch": catch_weight,
          "kg in the stock": stock_weight, "share mature": maturity})

# %% [markdown] slideshow={"slide_type": "notes"}
# The cohort of 2003 is the bulge at age 7.
#
# `haddock.published` is a dictionary of the institute's tables, and `given` is one of them. Its
# columns are labelled with words, and a dot picks such a column, as a Series by age.
#
# There are two sets of weights. A young fish in the catch is heavier than the average of its age in
# the sea, because nets keep the larger ones, and because it has grown since January. We weigh
# catches with the first set and the stock with the second.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From last year to this
#
# An assessment gives $N$ on 1 January of its last year, 2010. That is already a year out of date.

# %% slideshow={"slide_type": ""}
# Draws the haddock's way from 2010 into 2011.
fl.plot.diagram("into_next_year")

# %% [markdown] slideshow={"slide_type": "notes"}
# Follow the cohort of 2003 with a finger: 41.2 million at age 7, then 17.9 million on New Year's
# Eve, and the same 17.9 million at age 8 the next morning. We now make this picture in code, one
# row of arrows at a time.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### First, survive the year
#
# The assessment also gives $F$ during 2010, so the stock equation takes us to the end of that year.

# %% slideshow={"slide_type": ""} tags=["lesson"]
survivors = n_2010 * np.exp(-(f_2010 + M))
fl.table({"1 January 2010": n_2010, "31 December 2010": survivors})

# %% [markdown] slideshow={"slide_type": ""}
# Check one by hand: at age 7, $41{,}200 \times e^{-(0.635 + 0.2)}$ leaves 17,876 thousand.

# %% [markdown] slideshow={"slide_type": "notes"}
# One line does all eight ages, because pandas pairs each age's $N$ with that age's $F$. The numbers
# are thousands of fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### New Year's Day
#
# At midnight every fish has its birthday, and moves one column to the right. The two ends need
# care.
#
# - **The oldest.** A plus group keeps its own survivors, and takes in those of the age below.
#   Without a plus group, the oldest fish would simply drop out.
# - **The youngest.** Nothing moves into age 2. For now we assume 100 million **recruits**.

# %% [markdown] slideshow={"slide_type": "notes"}
# Why keep a plus group's own survivors? Because a fish of "9 and older" is still "9 and older" a
# year later.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The birthday in code
#
# `shift(1)` moves every number up one age. Then we mend the two ends.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def birthday(survivors, recruits):
    n = survivors.shift(1)
    n.loc[2] = recruits
    n.loc[9] = survivors.loc[8] + survivors.loc[9]  # only for a plus group
    return n

# %% [markdown] slideshow={"slide_type": "notes"}
# The shift leaves a gap at age 2, and pushes the old age 9 off the end. The next two lines fill the
# gap, and bring those fish back.
#
# Now we use the function. For comparison, the second row leaves out the line for the plus group.

# %% slideshow={"slide_type": ""}
n_2011 = birthday(survivors, 100_000)
without = survivors.shift(1)
without.loc[2] = 100_000
fl.table({"with a plus group": n_2011, "without": without})

# %% [markdown] slideshow={"slide_type": "notes"}
# The rows differ only at age 9, by the 799 thousand old fish that would have been forgotten.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "next_years_numbers")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A forecast
#
# ### How hard will they fish?
#
# The simplest forecast is **status quo**: the same $F$ as last year at every age. To ask "what
# if?", split $F$ into a level and a selection pattern, as in chapter 02:
#
# $$F_{a,y} = \bar F_y\; s_a$$
#
# We keep the pattern, and treat the level as a dial. For haddock, mean $F$ is over ages 4 to 7.

# %% slideshow={"slide_type": ""}
f_now = f_2010.loc[4:7].mean()
selection = f_2010 / f_now
print(f"Status quo mean F: {f_now:.3f}")
fl.table({"selection": selection}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Keeping the pattern means assuming the same gear on the same grounds. A change of mesh size would
# be tried by changing $s_a$.
#
# We also hold the weights and maturity fixed. They do vary with food and temperature, and can be
# modelled. But over a year or two they usually matter less than the size of the stock and the level
# of $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The catch and the spawning stock
#
# The catch equation gives the numbers caught. Weigh them and add, and you have the **yield** $Y$,
# which is the catch in tonnes:
#
# $$Y = \sum_a w_a\,\frac{F_a}{Z_a}\bigl(1 - e^{-Z_a}\bigr)\,N_a$$

# %% [markdown] slideshow={"slide_type": "notes"}
# The sign $\sum_a$ says: work out what follows for each age $a$, and add up the results. Take age 7.
# Its $F$ of 0.635 catches the share 0.43 of 9,760 thousand fish, and each weighs 1.685 kg. Thousands
# of fish times kilograms make tonnes, so that is 7,080 t. Here are all eight terms of the sum.

# %% slideshow={"slide_type": "notes"}
share = f_2010 / (f_2010 + M) * (1 - np.exp(-(f_2010 + M)))
fl.table({"share caught": share, "N in 2011": n_2011, "tonnes": share * n_2011 * catch_weight})

# %% [markdown] slideshow={"slide_type": "notes"}
# The yield is the sum of the last row. In code, $\sum$ is `.sum()`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The yield in code

# %% slideshow={"slide_type": ""} tags=["lesson"]
def tonnes_caught(n, mean_f):
    F = mean_f * selection
    Z = F + M
    caught = F / Z * (1 - np.exp(-Z)) * n
    return (caught * catch_weight).sum()

# %% [markdown] slideshow={"slide_type": ""}
# The spawning stock is a sum too: numbers, times weight, times the share mature.

# %% slideshow={"slide_type": ""}
print(f"Catch in 2011:          {tonnes_caught(n_2011, f_now):,.0f} t")
print(f"Spawning stock in 2011: {(n_2011 * stock_weight * maturity).sum():,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is a forecast: 59,797 tonnes caught from a stock with 97,316 tonnes of spawners. For this
# stock the spawners are counted on 1 January, so nothing that the fleet does in 2011 can change
# that number. The price of this year's catch is paid in *next* year's spawning stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Year after year
#
# To go on, repeat: fish, survive, have a birthday.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n = n_2011
for year in range(2011, 2015):
    ssb = (n * stock_weight * maturity).sum()
    catch = tonnes_caught(n, f_now)
    print(f"{year}: catch {catch:,.0f} t, spawning stock {ssb:,.0f} t")
    left_alive = n * np.exp(-(f_now * selection + M))
    n = birthday(left_alive, recruits=100_000)

# %% [markdown] slideshow={"slide_type": "notes"}
# Going forwards needs no root finder. The first line is the forecast that we have just made.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Guesses spread
#
# Going backwards, errors faded. Going forwards, each year adds another guessed cohort.

# %% slideshow={"slide_type": ""}
# Draws which cohorts were seen, and which are guessed.
fl.plot.diagram("known_and_guessed")

# %% [markdown] slideshow={"slide_type": "notes"}
# "Seen" means that the cohort was in the assessment of 2010. Look back at the tonnes by age. At
# which ages does the fleet take the most, and in which year do the guesses get there?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# A `Population` holds the stock on one 1 January, with its biology. `forecast` takes one target for
# each year, and `fl.Effort` sets a mean $F$.

# %% slideshow={"slide_type": ""}
start = fl.Population(
    n_2011, 2011, m=M, selection=selection, catch_weight=catch_weight, stock_weight=stock_weight,
    maturity=maturity, recruitment=100_000, plus_group=True, fbar_ages=(4, 7),
    last_f=f_now, last_catch=haddock.landings.loc[2010],
)

# %% [markdown] slideshow={"slide_type": "notes"}
# That only gathers what we already had, each thing under the name that the library knows it by. A
# dot gets it out again, as in `start.last_catch`.
#
# The targets go in a list, one for each year. A list times 4 is that list repeated four times:
# `[7] * 4` is `[7, 7, 7, 7]`. So the next cell asks for four years at the same $F$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
status_quo = fl.forecast(start, [fl.Effort(f_now)] * 4)
fl.table(status_quo.summary())

# %% [markdown] slideshow={"slide_type": ""}
# `yields` is the catch and `ssb` the spawning stock, as in our loop. `fbar` is mean $F$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Each column is also a Series by year, so `status_quo.yields.loc[2012]` is the catch of 2012. A
# result that runs over years, such as a VPA or a forecast, has `.yields`, `.ssb` and `.fbar`. A population
# such as `start` is a single 1 January, and has none of them.
#
# When the assessment is your own, you need not type all this. `fl.carry_forward(run, recruitment)`
# takes the result of `fl.vpa` through its last year and its birthday, and averages the selection,
# weights and maturity of the last three years. Exercise 5 uses it.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "yield_at_mean_f")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Quotas and options
#
# ### The F that takes a quota
#
# Managers seldom set $F$. They set a **quota** in tonnes, also called a total allowable catch or
# TAC. So we need the question turned round, and it is a job for the root finder.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def f_for_quota(tonnes):
    def gap(mean_f):
        return tonnes_caught(n_2011, mean_f) - tonnes

    return brentq(gap, 0, 5)  # the mean F, from 0 to 5, at which the gap is 0


print(f"A quota of 45,000 t takes a mean F of {f_for_quota(45_000):.3f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `gap` is written inside the other function so that it can see `tonnes`. The library does the same
# search when its target is a `fl.Quota`.

# %% slideshow={"slide_type": "notes"}
fl.forecast(start, [fl.Quota(45_000)])

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Twice the quota
#
# **Guess first:** would twice the quota take twice the $F$?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% [markdown] slideshow={"slide_type": "notes"}
# `np.linspace(0, 5, 101)` gives 101 evenly spaced numbers from 0 to 5. We work out the catch at each
# of those levels of $F$, and keep it in a Series that has the levels as its labels.

# %% slideshow={"slide_type": "notes"}
curve = pd.Series(0.0, index=np.linspace(0, 5, 101))
for mean_f in curve.index:
    curve.loc[mean_f] = tonnes_caught(n_2011, mean_f)

# %% slideshow={"slide_type": ""}
# Draws the catch against mean F, with the two quotas.
quotas = {"45,000 t": 45_000, "90,000 t": 90_000}
title = "Twice the quota takes more than twice the F"
fig = fl.plot.lines({"catch in 2011": curve}, "yields", title, x="fbar", against=quotas)
for tonnes in quotas.values():
    F = f_for_quota(tonnes)
    fl.plot.mark(fig, f"F = {F:.2f}", F, tonnes, "below right")
fig

# %% [markdown] slideshow={"slide_type": ""}
# The curve flattens, because no fleet can catch more fish than there are.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A quota that cannot be taken
#
# Ask for 250,000 tonnes, and the forecast does not pretend. It fishes at a mean $F$ of 5, which is
# far beyond any real fleet, and warns you.

# %% slideshow={"slide_type": "notes"}
too_much = fl.forecast(start, [fl.Quota(250_000), fl.Effort(0)])

# %% [markdown] slideshow={"slide_type": "notes"}
# That warning is a **doubt**: a reason not to trust a result. You are warned of it once. After that,
# the result and all that you make from it keep it in `.doubts`, and `fl.table` prints it as a note.

# %% slideshow={"slide_type": ""}
fl.table(too_much.summary())

# %% [markdown] slideshow={"slide_type": ""}
# A fixed $F$ takes less when the stock is small. A fixed quota takes an ever larger *share*. That
# makes quotas the more dangerous tool, as chapter 06 will show.

# %% [markdown] slideshow={"slide_type": "notes"}
# The second target, no fishing in 2012, is there to show what is left: about a ninth of the
# spawning stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The table of options
#
# Scientists do not choose the quota. They lay out what each choice would do, in a table like this
# one, which is the heart of every advice sheet. The changes are in percent.

# %% slideshow={"slide_type": ""}
options = {
    "no fishing": fl.Effort(0),
    "half the F": fl.Effort(f_now / 2),
    "45,000 t": fl.Quota(45_000),
    "same F": fl.Effort(f_now),
    "same catch": fl.Quota(start.last_catch),
    "double the F": fl.Effort(2 * f_now),
}
fl.table(fl.catch_options(start, options))

# %% [markdown] slideshow={"slide_type": "notes"}
# `yields` is the catch in 2011 and `ssb_next` the spawning stock in 2012. Read across a row to see
# a bargain: so many tonnes now, for so many fewer spawners next year.
#
# Many stocks spawn later in the year. Their `ssb` falls with this year's catch too, so a huge catch
# could leave two equally small spawning stocks, and look like no change. That is why `ssb_change`
# is measured from a figure that no option can move: this year's spawning stock at *last* year's $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The options as a picture

# %% [markdown] slideshow={"slide_type": "notes"}
# The same table with 25 values of $F$, from 0 to 1.2, gives two smooth curves.

# %% slideshow={"slide_type": "notes"}
efforts = {}
for F in np.linspace(0, 1.2, 25):
    efforts[F] = fl.Effort(F)
many = fl.catch_options(start, efforts)

# %% [markdown] slideshow={"slide_type": "notes"}
# On both we mark the $F$ at which the spawning stock does not change.

# %% slideshow={"slide_type": ""}
# Draws this year's catch and next year's spawners against mean F.
rising = many.sort_values("ssb_change")  # np.interp needs rising values
f_steady = np.interp(0, rising.ssb_change, rising.fbar)
fig, (left, right) = fl.plot.panels(2, "More catch in 2011 means fewer spawners in 2012")
fl.plot.lines(many.yields, "yields", x="fbar", ax=left)
fl.plot.lines({"2012": many.ssb_next}, "ssb", x="fbar", against={"2011": many.ssb}, ax=right)
tonnes = tonnes_caught(n_2011, f_steady)
fl.plot.mark(left, f"{round(tonnes, -2):,.0f} t", f_steady, tonnes, "below right")
fl.plot.mark(right, f"no change: F = {f_steady:.2f}", f_steady, many.ssb.loc[0])

# %% [markdown] slideshow={"slide_type": ""}
# Where the two lines on the right cross, the spawning stock just holds its own.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "quota_and_f")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The recruits
#
# ### Those 100 million recruits
#
# Where did that number come from? One way to fill in the recruits is with an average of the past.
# Here is the past, from our own VPA of the catches up to 2010.

# %% slideshow={"slide_type": "notes"}
up_to_2010 = haddock.between(1979, 2010).with_plus_group(9)
past = fl.vpa(up_to_2010, f_last=f_2010)
known = past.recruits.loc[:2007]  # later years have not converged

# %% slideshow={"slide_type": ""}
# Draws the recruits of each year, with their mean.
title = "Haddock recruitment is mostly modest, with rare huge cohorts"
levels = {f"mean {known.mean() / 1000:.0f}": known.mean(), "assumed 100": 100_000}
fig = fl.plot.lines(known, "recruits", title, against=levels)
fl.plot.mark(fig, "the cohort of 2003", 2005, known.loc[2005], "left")

# %% [markdown] slideshow={"slide_type": "notes"}
# Most years lie under the mean, which a few huge cohorts pull up. So 100 million is a hopeful
# guess.
#
# In the code, `.between(1979, 2010)` kept those years of the stock, and `.with_plus_group(9)` pooled
# the ages from 9 up, to match the institute's table.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Ask the survey
#
# There is a better way. Each March a research survey trawls the same stations, and it meets a
# cohort at age 1, a year before the cohort enters our table. Its **index** is not a count of the
# stock, but the past tells us how many recruits go with one unit of it.

# %% slideshow={"slide_type": ""}
spring = haddock.surveys[0]
index = spring.index.loc[:, 1]  # all years, at age 1
per_unit = known.loc[1986:2007].sum() / index.loc[1985:2006].sum()
from_survey = per_unit * index.loc[2010]
print(f"The index of 2010 is {index.loc[2010]}, against a mean of {index.loc[:2009].mean():.0f}")
print(f"It predicts {from_survey / 1000:.0f} million recruits in 2011")

# %% [markdown] slideshow={"slide_type": ""}
# That is nowhere near 100 million.

# %% [markdown] slideshow={"slide_type": "notes"}
# A cohort is of age 1 in the survey one year before it is of age 2 in the VPA. That is why the two
# sums run over years that differ by one.
#
# `haddock.surveys` holds the surveys in order. Python counts from 0, so `[0]` is the first. Beware
# of a clash of words: a survey's `.index` is its table of results by year and age, while the
# `.index` of a Series is its labels.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Recruits and fishing
#
# **Guess first:** with a quarter of the recruits, how much lower is the catch of 2011? And of 2014?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws a forecast of six years, with sliders for F and for the recruits.
def outlook(mean_f=0.45, million_recruits=100):
    n = start.n.copy()
    n.loc[2] = 1000 * million_recruits
    population = start.replace(n=n, recruitment=1000 * million_recruits)
    result = fl.forecast(population, [fl.Effort(mean_f)] * 6)
    fig, (left, right) = fl.plot.panels(2, "F acts at once; the recruits take years to matter")
    fl.plot.lines(result.yields, "yields", top=130_000, ax=left)
    fl.plot.lines(result.ssb, "ssb", top=350_000, ax=right)
    return fig


fl.explore(
    outlook, "Mean F (per year)", "Recruits (millions a year)",
    mean_f=(0.0, 1.0, 0.05), million_recruits=(25, 150, 25),
)

# %% slideshow={"slide_type": "notes"}
n_poor = birthday(survivors, recruits=25_000)
poor_start = start.replace(n=n_poor, recruitment=25_000)
poor_years = fl.forecast(poor_start, [fl.Effort(f_now)] * 4)
fl.table({"catch lost (%)": 100 * (1 - poor_years.yields / status_quo.yields)}, digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# At the status quo $F$, the catch is 0.3% lower in 2011, and 51.9% lower in 2014.
#
# Two-year-olds are hardly caught and hardly spawn, so the first year barely notices them. A short
# forecast lives on fish that are already known. By the fourth year it is mostly made of our guess.
#
# That holds for a fish that lives long and is fished moderately. In a short-lived or badly
# overfished stock there are few old fish, and the recruits rule even the first year.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "recruits_from_survey")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Chance and risk
#
# ### Three things that we do not know
#
# | Error | What it is | Our size |
# | --- | --- | --- |
# | assessment | the stock today is not quite what we think | 20% |
# | recruitment | future cohorts will be strong or weak | as in the past |
# | implementation | the fleet does not do quite as it is told | 10% |
#
# We cannot remove these errors, but we can **simulate** them: make a thousand forecasts, each with
# its own random errors, and look at the spread. This is called the *Monte Carlo* method, and each
# forecast is a *replicate*.

# %% [markdown] slideshow={"slide_type": "notes"}
# What does an error "of 20%" mean? Suppose that three assessments of one stock give 80, 100 and 120
# thousand tonnes. They miss their mean by −20, 0 and 20. Square those, so that they cannot cancel,
# and add: 800. Divide by one less than their number, which gives 400, and take the square root: 20.
# That is the **standard deviation**, the size of a typical miss. In code it is `.std()`.
#
# As a share of the mean, it is called the **coefficient of variation**, or CV.

# %% slideshow={"slide_type": "notes"}
estimates = pd.Series([80, 100, 120])
print(f"Standard deviation {estimates.std():.0f}, CV {estimates.std() / estimates.mean():.0%}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The 20% and the 10% in the table are CVs, and are our own judgement.
#
# To simulate errors we need **random numbers**. `np.random.default_rng(seed=1)` makes a *generator*
# of them, which works like a very long list of dice throws. The **seed** says where in the list to
# start, so the same seed always gives the same numbers, to you as to us.
#
# `generator.normal(0, 0.2, 5)` draws five numbers from the *normal* bell curve, with mean 0 and
# standard deviation 0.2. About two in three such draws lie within one standard deviation of the
# mean, and 19 in 20 within two.

# %% slideshow={"slide_type": "notes"}
generator = np.random.default_rng(seed=1)
draws = pd.Series(generator.normal(0, 0.2, 5))
fl.table({"draw": draws, "factor": np.exp(draws)}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# We do not *add* such errors to a stock, since a bad draw could make it negative. We *multiply* it
# by $e^{\text{draw}}$, which is always above zero. The first draw, 0.07, gives the factor 1.07: a
# stock that is 7% larger than we think. The fourth, −0.26, gives 0.77. These factors have a CV of
# about 20%.
#
# The way back from a factor to its draw is the natural logarithm, `np.log`, which undoes $e^x$. So
# the logarithm of our factor follows the normal curve, and the factor is called **lognormal**.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Run the cell with the generator again, and nothing changes. Then change its seed to 2, and you get
# five other draws.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A thousand futures
#
# For the recruits we take the typical size and the scatter of the past, both measured on
# logarithms. The *seed* fixes the random numbers, so that you get the same futures as we did.

# %% slideshow={"slide_type": "notes"}
logs = np.log(known)
typical = np.exp(logs.mean())
scatter = logs.std()
print(f"Typical recruits: {typical / 1000:.0f} million")
print(f"Scatter: {scatter:.2f}, which is a factor of {np.exp(scatter):.1f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# So a cohort of twice the typical size, or of half, is nothing unusual. `ConstantRecruitment` stands
# for recruits that vary like this around one level. `start.replace` makes a copy of the population
# with the named part changed, and leaves `start` as it was.

# %% slideshow={"slide_type": "notes"}
recruitment = fl.ConstantRecruitment(typical, scatter)
uncertain = start.replace(recruitment=recruitment)

# %% [markdown] slideshow={"slide_type": "notes"}
# A thousand futures are too many to read, so we shall sum them up by **percentiles**. Put the values
# in order. The 25th percentile is a quarter of the way along, and the 50th, the **median**, is in the
# middle. pandas calls them *quantiles*, and takes shares in place of percent: `.quantile(0.5)` is
# the median, and a list of shares gives several at once. Here they are for five values.

# %% slideshow={"slide_type": "notes"}
five = pd.Series([120, 70, 190, 100, 80])
fl.table({"quantile": five.quantile([0, 0.25, 0.5, 0.75, 1])})

# %% [markdown] slideshow={"slide_type": "notes"}
# In order they are 70, 80, 100, 120 and 190, so the median is 100. It would still be 100 if the
# largest were ten times as large, which cannot be said of the mean.
#
# `fl.simulate` is `fl.forecast` with errors. In place of a list of targets it takes a *rule*, here
# the same $F$ every year. `start_cv` is the error of the assessment. The table `futures.ssb` has a
# row for each year and a column for each future, so we take the quantiles across the columns.

# %% slideshow={"slide_type": ""}
futures = fl.simulate(
    uncertain, fl.rules.ConstantF(f_now), years=6, replicates=1000, seed=1,
    start_cv=0.2, implementation_cv=0.1,
)
fl.table(futures.ssb.quantile([0, 0.25, 0.5, 0.75, 1], axis="columns"))

# %% [markdown] slideshow={"slide_type": ""}
# A quarter of the spawning stocks lie under the row 0.25. The row 0.5 is the *median*.

# %% [markdown] slideshow={"slide_type": "notes"}
# The recruits of 2011 are still our assumed 100 million in every future, so by the survey's evidence
# these futures are too hopeful.
#
# A **risk** is found by counting futures. Compare a Series with a number, and you get True or False
# for each of its values. Python counts True as 1 and False as 0, so their mean is the share that are
# True. Of our five values, two are under 90.

# %% slideshow={"slide_type": "notes"}
under = five < 90
print(f"{under.sum()} of the five, or a share of {under.mean():.1f}")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The fan
#
# The same percentiles, drawn as bands, make a *fan*.

# %% slideshow={"slide_type": ""}
# Draws the fan of the spawning stock.
title = "At status quo F: the whole range, the middle half, and five single futures"
fl.plot.fan(futures.ssb, "ssb", title, outer=0, runs=5)

# %% [markdown] slideshow={"slide_type": "notes"}
# No single future is as smooth as the median. The stock will follow something like one of the thin
# lines.
#
# The outer edges are the one best and the one worst of a thousand. They change with the seed, and
# spread ever wider with more replicates. From now on we shall draw the band from 5% to 95%, which
# holds still.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How sure do you want to be?
#
# Suppose that the aim is that **the spawning stock shall not fall**. The largest catch that meets
# the aim depends on how sure we want to be. `largest_catch` tries quota after quota on the same
# futures.

# %% slideshow={"slide_type": ""}
def not_falling(now, then):
    return then >= now


for probability in [0.5, 0.95]:
    tonnes = fl.largest_catch(uncertain, not_falling, probability, implementation_cv=0.1)
    print(f"To be {probability:.0%} sure: at most {round(tonnes, -2):,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# A forecast with no errors gives about the first figure. Following it means **failing half the
# time**. The gap between the two is the price of not knowing.

# %% [markdown] slideshow={"slide_type": "notes"}
# We hand `largest_catch` the aim as a function: just its name, with no brackets, as we handed `gap`
# to `brentq`. The sign `>=` means "is at least", so the function says True where the aim is met.
# `now` is this year's spawning stock at last year's $F$, as in the table of options, and `then` is
# next year's. `round(tonnes, -2)` rounds to the nearest hundred.
#
# The 20% error in the starting stock is the default here. Better surveys would shrink it, and so
# allow a larger catch at the same risk. Which probability to demand is for managers to say.
# Scientists can only tell them what each one costs.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "risk_from_fan")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What really happened
#
# Here is our status quo forecast beside the landings, and the assessment that was made in 2015.

# %% slideshow={"slide_type": "notes"}
later = haddock.published["summary"].loc[2011:2014].copy()
later["yields"] = haddock.landings

# %% slideshow={"slide_type": ""}
# Draws the forecast beside what happened.
fig, axes = fl.plot.panels(2, "By 2014 the forecast was rising, while the stock fell")
for name, ax in zip(["yields", "ssb"], axes):  # zip pairs each name with a panel
    ours = status_quo.summary()[name]
    fl.plot.lines({"forecast": ours}, name, against={"actual": later[name]}, ax=ax)
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# `.copy()` gave us those four years as a table of our own, which we are free to change. The next
# line added the landings to it, as a new column called `yields`.
#
# Before you go on: which of our assumptions do you think failed?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why it went wrong

# %% slideshow={"slide_type": ""}
fl.table(later)

# %% [markdown] slideshow={"slide_type": ""}
# Four cohorts in a row came in at 20 to 34 million, where we had assumed 100. The survey had warned
# us.
#
# **A forecast is a statement of the form "if this, then that"**, and the "if" deserves as much care
# as the arithmetic.

# %% [markdown] slideshow={"slide_type": "notes"}
# The spawning stock of 2011 was almost exactly as predicted. The catch was lower, because managers
# did not keep to the status quo: they cut $F$. That held the stock up for two years. Then it fell
# all the same, for want of recruits.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(4, "which_assumption_failed")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A stock has a plus group at age 7. On 1 January there are 800 thousand
# fish of age 6, and 500 thousand in the plus group. Both are fished at $F = 0.5$, and $M = 0.2$.
# How many thousand are in the plus group a year later?

# %% slideshow={"slide_type": ""}
plus_group = ...
exercise[1].check(plus_group)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them, with the number of the
# exercise. Exercises 3 to 5 use the chapter's `start`, `futures` and `past`, so give your own things
# other names.

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** In 2011 there are 69,052 thousand haddock of age 4. Their selection is
# 0.742, and they weigh 1.092 kg in the catch and 0.757 kg in the stock. How many tonnes of them are
# caught at a mean $F$ of 0.3?

# %% slideshow={"slide_type": ""}
tonnes_age_4 = ...
exercise[2].check(tonnes_age_4)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** The minister sets a quota of 50,000 t for 2011 and the same again for 2012.
# Use `fl.forecast` on `start`. What mean $F$ will the quota take in **2012**?

# %% slideshow={"slide_type": ""}
f_in_2012 = ...
exercise[3].check(f_in_2012)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** In the simulation `futures`, what is the probability that the spawning
# stock is under 70,000 t in 2014? Pick that year's row of `futures.ssb`, and count as we did with
# the five values. Give a share from 0 to 1.

# %% slideshow={"slide_type": ""}
risk = ...
exercise[4].check(risk)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Forecast from an assessment of your own. Use `fl.carry_forward` on our VPA
# `past`, with a recruitment of 25,000 thousand, and call the result `mine`. What is its catch in
# 2011, in tonnes, at a mean $F$ of 0.35?

# %% slideshow={"slide_type": ""}
my_catch = ...
exercise[5].check(my_catch)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** The assessment has overestimated the stock by a quarter at every age.
# What happens to the catch and to $F$ if managers set a quota from the forecast? And if they could
# set $F$ directly, by limiting days at sea?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - Carry the assessment through its last year, give every fish a birthday, and fill in the
#   recruits.
# - With $F_a = \bar F s_a$, the catch equation gives the yield for any $\bar F$. A root finder
#   gives the $\bar F$ for a quota, if the stock can give it.
# - The first year rests on the assessment, and later years on the recruits.
# - Simulation turns errors into risks. Advice that ignores them is right half the time.

# %% [markdown] slideshow={"slide_type": "notes"}
# We have not yet asked what $F$ we *should* aim for. That takes the long view of [05 The medium and
# long term](05_long_term.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(4)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Stefansson, G. (2016). *Prediction of stock and catch*, sections 1.1, 1.3-1.9 and 3. tutor-web,
# fish5107stockpred. The haddock figures and the 100 million recruits are those of its example. Its
# section 1.3.1 says that the stock is first carried to the beginning of the last data year; the end
# of that year is meant.
#
# Data: Marine Research Institute, Iceland, and the ICES North-Western Working Group.
