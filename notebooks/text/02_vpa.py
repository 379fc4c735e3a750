# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 02 Virtual population analysis
#
# **It is 1980. How large is the Icelandic cod stock, and how hard is it being fished?**
#
# Iceland has lately extended its fishing limits and has the cod largely to itself. On your desk are
# six years of catches by age, with the weights and maturity of the fish, but no survey.

# %% [markdown] slideshow={"slide_type": "notes"}
# After this chapter you can derive the two equations on which nearly all stock assessment rests,
# turn a table of catches into tables of stock size and fishing mortality, and say which parts to
# believe. You need [chapter 01](01_back_calculation.ipynb), and the loops and functions of the
# [Python primer](python_primer.ipynb). It takes about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import brentq

import fishlib as fl

exercise = fl.exercises(2)

# %% [markdown] slideshow={"slide_type": "skip"}
# One line there is new. `from scipy.optimize import brentq` fetches a single tool, `brentq`, from
# the library SciPy. We shall meet it when we have an equation that algebra cannot solve.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The two equations
#
# ### The data
#
# Thousands of cod caught, by year and age.

# %% slideshow={"slide_type": ""}
all_years = fl.load("icelandic_cod")
cod = all_years.between(1974, 1979)
catch = cod.catch
fl.table(catch)

# %% [markdown] slideshow={"slide_type": ""}
# For each cell we want two numbers: how many fish were there, and how great was their risk of being
# caught? The method is called **virtual population analysis**, or VPA.

# %% [markdown] slideshow={"slide_type": "notes"}
# The name is older than the method. A cohort's *virtual population* was the sum of all the catches
# that it would go on to give: the fish that we know were there, as in the first answer of
# chapter 01.
#
# In the code, `between` cuts the stock down to the years that we could have seen in 1980.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Dying all year round
#
# In chapter 01 the fish died in two batches. Now cut the year into many short steps, and let the
# same small share die in each. With a death **rate** of 0.8 per year, a step of one month removes
# 0.8/12 of the fish then alive.

# %% slideshow={"slide_type": ""}
for steps in [1, 12, 365, 100_000]:
    survive = (1 - 0.8 / steps) ** steps
    print(f"{survive:.4f} survive the year, with steps = {steps}")

print(f"{np.exp(-0.8):.4f} is exp(-0.8)")

# %% [markdown] slideshow={"slide_type": ""}
# As the steps get shorter, the share that survives settles on $e^{-0.8}$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Each month leaves the share 1 − 0.8/12, so twelve months leave that share multiplied by itself
# twelve times, or "to the power of 12". Python writes a power with `**`.
#
# The letter $e$ stands for a fixed number, about 2.718, that turns up wherever something grows or
# shrinks steadily. `np.exp(x)` is $e^x$, and $x$ is called the *exponent*. You need just two facts
# about $e$. Multiplying adds the exponents, so $e^{-0.6} \times e^{-0.2} = e^{-0.8}$. And $e^{-x}$
# is $1/e^{x}$, so multiplying by $e^{0.8}$ undoes multiplying by $e^{-0.8}$.
#
# A rate of 0.8 does not kill 80%, because each step takes its share from a smaller number than the
# step before. A rate may well be above 1. It is like the speed of a car: it says how fast things
# are changing at this instant.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The stock equation
#
# Call the total death rate $Z$. At every instant $t$, the cohort shrinks in proportion to its size:
#
# $$\frac{dN}{dt} = -Z\,N \qquad\text{so that}\qquad N(t) = N(0)\,e^{-Zt}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# Read $dN/dt$ as one symbol, "the change in $N$ per unit of time". The left-hand equation is the
# short steps that we just took, made infinitely short. We shall use only the right-hand one, in
# which $N(0)$ is the number at the start and $N(t)$ the number $t$ years later.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Rates add
#
# Rates have a great advantage over shares: **they add**. With a **fishing mortality** $F$ and a
# **natural mortality** $M$, the total is $Z = F + M$. After one year, the fish of age $a$ in year
# $y$ have become
#
# $$\boxed{N_{a+1,\,y+1} = N_{a,y}\; e^{-Z_{a,y}}}$$

# %% slideshow={"slide_type": ""}
M = 0.2
dead = 1 - np.exp(-M)
print(f"With no fishing, M = {M} kills {100 * dead:.1f}% in a year")

# %% [markdown] slideshow={"slide_type": "notes"}
# So the 18% of chapter 01 was $M = 0.2$ in disguise.
#
# Each letter now has two labels: $N_{5,1977}$ is the number at age 5 in 1977, and a year later
# those fish are $N_{6,1978}$. The equations put the age first, as is the custom. Our tables have
# the years down the side, so in code **the year comes first**: the catch $C_{5,1977}$ is
# `catch.loc[1977, 5]`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two causes of death at once
#
# Nets and natural causes work on the same fish, side by side, all year.

# %% slideshow={"slide_type": ""}
# Draws the three fates through a year.
fl.plot.diagram("fates_through_the_year")

# %% [markdown] slideshow={"slide_type": "notes"}
# Cut the picture at any date. The band of the caught is always three times as thick as that of the
# natural deaths, because $F$ is three times $M$. The catch equation says no more than this.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The catch equation
#
# How many of the dead end up in the nets?
#
# 1. The number that die during the year is $N - N e^{-Z}$, or $N\,(1 - e^{-Z})$.
# 2. At every instant, fishing causes the share $F/Z$ of the deaths. So it causes that share of the
#    year's deaths too.
#
# Multiply the two, and you have Baranov's **catch equation**:
#
# $$\boxed{C_{a,y} = \frac{F_{a,y}}{Z_{a,y}}\,\bigl(1 - e^{-Z_{a,y}}\bigr)\,N_{a,y}}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# If you know calculus, the argument is one line; if not, you lose nothing by passing over it. The
# fleet catches fish at the rate $F N(t)$. The integral sign $\int$ adds that up over every instant
# of the year, so $C = \int_0^1 F N e^{-Zt}\,dt = (F/Z)(1 - e^{-Z})N$.
#
# Both routes assume that $F$ and $M$ stay the same all through the year. We shall also take $M$ as
# known, and the catches as exact.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The share caught
#
# The factor in front of $N$ is the share of the fish alive on 1 January that is caught during the
# year. We shall need it again and again, so we make it a function.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def share_caught(F, M):
    Z = F + M
    return F / Z * (1 - np.exp(-Z))

# %% slideshow={"slide_type": ""}
F = 0.6
Z = F + M
died_naturally = M / Z * (1 - np.exp(-Z))
print(f"caught:         {share_caught(F, M):.3f}")
print(f"died naturally: {died_naturally:.3f}")
print(f"survived:       {np.exp(-Z):.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# At $F = 0.6$, the three fates add up to 1, as they must.

# %% [markdown] slideshow={"slide_type": "notes"}
# Natural causes now take only 13.8% of the fish, and not 18%, although $M$ has not changed. The
# fleet got to some of them first. The two kinds of death compete for the same fish, and the
# equations keep the books for us.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(2, "catch_from_stock")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Filling the table
#
# ### The plan
#
# We fill the table from the bottom up, with three kinds of step.

# %% slideshow={"slide_type": ""}
# Draws the order in which the table is filled.
fl.plot.diagram("vpa_order")

# %% [markdown] slideshow={"slide_type": "notes"}
# Each arrow is one step back in the life of a cohort, as in chapter 01. Follow any chain of arrows
# to its tail, and you reach a cell where we had to assume something. We now take the three kinds of
# step in turn.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The last year: guess F, then divide
#
# The catch equation has two unknowns, $F$ and $N$. A large catch may be a small share of many fish
# or a large share of few. For 1979 nothing tells us which, so we **guess** $F$: 0.6 for the older
# cod, and less for the young, which slip through the mesh.

# %% slideshow={"slide_type": ""}
guess = pd.Series([0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6, 0.6], index=cod.ages)
share = share_caught(guess, M)
n_1979 = catch.loc[1979] / share
fl.table({"catch": catch.loc[1979], "F, guessed": guess, "share caught": share, "N": n_1979})

# %% [markdown] slideshow={"slide_type": "notes"}
# Check one on a calculator. At age 8 the catch of 4,426 is the share 0.413 of the fish, so there
# were 10,717 thousand.

# %% [markdown] slideshow={"slide_type": "notes"}
# `catch.loc[1979]`, with a year and no age, is that year's whole row: a Series by age. Arithmetic
# on a Series is done for every age at once, so one line gave us twelve answers.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The year before: no guess needed
#
# Those 10,717 thousand eight-year-olds are the survivors of the seven-year-olds of 1978. Call the
# survivors $N'$. The stock equation says that $N = N' e^{Z}$. Put that into the catch equation:
#
# $$C = \frac{F}{F + M}\,\bigl(e^{F + M} - 1\bigr)\,N'$$

# %% [markdown] slideshow={"slide_type": "notes"}
# $N'$ is read "N prime", and is short for $N_{a+1,\,y+1}$. The stock equation was $N' = N e^{-Z}$,
# and multiplying both sides by $e^{Z}$ turns it round. In the catch equation, that factor $e^{Z}$
# turns $1 - e^{-Z}$ into $e^{Z} - 1$. We know the catch and the survivors, and we have assumed $M$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One unknown
#
# Now **only $F$ is unknown**. But it stands both inside and outside the exponent, and no ordinary
# algebra will get it out. So we try values until the catch comes out right.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def predicted_catch(F, M, survivors):
    return F / (F + M) * (np.exp(F + M) - 1) * survivors

# %% [markdown] slideshow={"slide_type": "notes"}
# For any trial $F$, this function gives the catch that would have left these survivors.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Solving by picture

# %% slideshow={"slide_type": ""}
# Draws the predicted catch for each F from 0 to 1.
trial_f = np.linspace(0, 1, 101)
predicted = pd.Series(predicted_catch(trial_f, M, n_1979.loc[8]), index=trial_f)

title = "Only one F gives the catch that was taken at age 7 in 1978"
observed = {"observed": catch.loc[1978, 7]}
fig = fl.plot.lines({"predicted": predicted}, "catch", title, x="f", against=observed)
crossing = np.interp(observed["observed"], predicted, trial_f)
fl.plot.mark(fig, f"F = {crossing:.2f}", crossing, observed["observed"], "below right")

# %% [markdown] slideshow={"slide_type": "notes"}
# The curve starts at zero and rises for ever: to leave the same survivors after harder fishing,
# there must have been more fish, and a larger catch. So it crosses the observed catch exactly once.
# The picture gives $F$ to two decimals. For more, we need a tool.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Solving by root finder
#
# A *root finder* closes in on the point where a function is zero. We give SciPy's `brentq` the gap
# between the predicted and the observed catch, and two values of $F$ between which to look.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def solve_f(observed, survivors, M=0.2):
    def gap(F):
        return predicted_catch(F, M, survivors) - observed

    return brentq(gap, 0, 10)

# %% [markdown] slideshow={"slide_type": "notes"}
# The function `gap` is defined inside `solve_f`, so that it can use `observed`, `survivors` and `M`
# while leaving `F` as the only thing to vary. We hand `brentq` the function itself, by its name
# with no brackets, and it calls `gap` with one $F$ after another until the gap is zero. You will
# not have to write a function inside another, only to use `solve_f`.
#
# `M=0.2` in the first line is a default: the value that `solve_f` uses unless it is given a third
# argument.

# %% slideshow={"slide_type": ""}
survivors = n_1979.loc[8]
F = solve_f(catch.loc[1978, 7], survivors)
N = survivors * np.exp(F + M)
print(f"Age 7 in 1978: F = {F:.4f} and N = {N:,.0f} thousand")

# %% [markdown] slideshow={"slide_type": "notes"}
# With $F$ found, the stock equation gave $N$. That is one whole step back.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The oldest age
#
# The same step works for every age in 1978 but the last. The 14-year-olds would be 15 in 1979, and
# the table has no such column. They need another assumption.
#
# A net hardly tells a cod of 14 from one of 11. So we give the oldest age the **mean $F$ of ages 10
# to 13** in the same year.

# %% slideshow={"slide_type": ""}
f_old = pd.Series(0.0, index=range(10, 14))
for age in f_old.index:
    f_old.loc[age] = solve_f(catch.loc[1978, age], n_1979.loc[age + 1], M)

print(f"Mean F at ages 10 to 13: {f_old.mean():.3f}")
fl.table({"F in 1978": f_old}, digits=4)

# %% [markdown] slideshow={"slide_type": ""}
# With $F = 0.673$ at age 14, we get $N$ by division, as in the last year.

# %% [markdown] slideshow={"slide_type": "notes"}
# This is a second guess, but a modest one: it is made at the age where the fewest fish are left.
# (`digits=4` asks `fl.table` for four decimals.)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole table
#
# Now repeat, year by year. These lines are a complete VPA.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n = pd.DataFrame(0.0, index=cod.years, columns=cod.ages)  # a table for N
f = pd.DataFrame(0.0, index=cod.years, columns=cod.ages)  # and one for F

f.loc[1979] = guess
n.loc[1979] = catch.loc[1979] / share_caught(guess, M)
for year in [1978, 1977, 1976, 1975, 1974]:
    for age in range(3, 14):
        survivors = n.loc[year + 1, age + 1]
        f.loc[year, age] = solve_f(catch.loc[year, age], survivors, M)
        n.loc[year, age] = survivors * np.exp(f.loc[year, age] + M)
    f.loc[year, 14] = f.loc[year, 10:13].mean()
    n.loc[year, 14] = catch.loc[year, 14] / share_caught(f.loc[year, 14], M)

# %% [markdown] slideshow={"slide_type": "notes"}
# Read it in three parts. The first two lines make two tables, or `DataFrame`s, full of zeros, with
# the years as their rows and the ages as their columns. The next two fill the row for 1979 from our
# guess.
#
# Then comes a *nested loop*, one inside another. For each year in the list, the inner loop runs
# through all the ages from 3 to 13, and takes the step back that we took for age 7. The two lines
# after it are indented less, so they run once a year, for the oldest age. `f.loc[year, 10:13]` is
# that year's $F$ at ages 10 to 13, both included.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Watch the table fill
#
# Step through its last corner. The ringed cells are worked out from the coloured ones.

# %% slideshow={"slide_type": ""}
# Draws a corner of the tables, one step at a time.
corner = catch.loc[1976:, 10:]


def fill_the_table(step=1, n=n, f=f, M=M):
    return fl.plot.diagram("vpa_step", step=step, catch=corner, n=n, f=f, m=M)


fl.explore(fill_the_table, "Step", step=(1, 20, 1))

# %% [markdown] slideshow={"slide_type": "notes"}
# Click the slider, and use the arrow keys to take one step at a time. Steps 1 to 5 are guesses.
# Step 6 is the first to use survivors, and step 10 the first to borrow its $F$. Before each step,
# point to the cells that it will need.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The stock in numbers

# %% slideshow={"slide_type": ""}
fl.table(n)

# %% [markdown] slideshow={"slide_type": "notes"}
# The numbers are thousands of fish on 1 January. Follow a diagonal and watch a cohort melt away.
# The cohort that was three in 1976 is the strong one of 1973, which stood out in chapter 00.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.vpa` does the same, for any stock. It takes $M$ from the stock itself. `f_last` is our guess,
# and `oldest_from` names the ages whose mean $F$ goes to the oldest.

# %% slideshow={"slide_type": ""} tags=["lesson"]
run = fl.vpa(cod, f_last=guess, oldest_from=(10, 13))
print("The same N:", np.allclose(run.n, n))
print("The same F:", np.allclose(run.f, f))

# %% [markdown] slideshow={"slide_type": "notes"}
# `run` holds all the results, and a dot picks one: the tables `run.n` and `run.f`, or
# `run.recruits`, a Series by year. `np.allclose` asks whether two tables are equal, apart from
# rounding, and answers `True` or `False`. To `fishlib`, a pair of ages or years such as `(10, 13)`
# means "from the first to the second, both included".

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(2, "stock_from_catch")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What the guess does
#
# ### Which cells did we assume?

# %% slideshow={"slide_type": ""}
# Draws F by year and age.
assumed = pd.DataFrame(False, index=cod.years, columns=cod.ages)
assumed.loc[1979] = True
assumed.loc[:, 14] = True
title = f"F by year and age: {assumed.sum().sum()} of {assumed.size} cells are assumed (boxed)"
fl.plot.heatmap(run.f, "f", title, boxed=assumed)

# %% [markdown] slideshow={"slide_type": "notes"}
# Each cohort needs one assumption, at the place where it leaves the table. With $A$ ages and $Y$
# years there are $A + Y - 1$ diagonals: here 12 + 6 − 1 = 17.
#
# Whatever we put in those cells, the VPA reproduces every catch exactly. **A perfect fit to the
# catches is therefore no evidence that the guesses are good.**
#
# The values at the oldest ages jump about, from 0.09 to 2.43 at age 13. Few such fish turn up in
# the samples, so their catches are poorly known, and a VPA passes every error in a catch straight
# into $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One F for each year
#
# To sum up a year's fishing, we take the plain mean of $F$ over a fixed range of ages that are well
# sampled and well within reach of the nets. It is written $\bar F$ and called "F-bar". For this cod
# the ages are 5 to 10.

# %% slideshow={"slide_type": ""}
f_5_to_10 = f.loc[:, 5:10]
fbar = f_5_to_10.mean(axis="columns")
fl.table({"by hand": fbar, "run.fbar": run.fbar})

# %% [markdown] slideshow={"slide_type": "notes"}
# In `.loc`, a bare colon means all the years. `.mean(axis="columns")` averages across the columns,
# which leaves one number for each year. A bar over a letter is the usual sign for a mean. Our guess
# for 1979 amounts to $\bar F = 0.5$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How much does the guess matter?
#
# Suppose that our $\bar F$ for 1979 had been 0.3, or 0.8. **Guess first:** which of the six years'
# recruits will change, and by how much?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws mean F and the recruits, with a slider for the guess.
def convergence(mean_f_in_1979=0.5):
    trial = fl.vpa(cod, f_last=guess * mean_f_in_1979 / 0.5, oldest_from=(10, 13))
    fig, (left, right) = fl.plot.panels(2, "The guess rules the last years and fades before them")
    fl.plot.lines(trial.fbar, "fbar", top=1.6, ax=left)
    fl.plot.lines(trial.recruits, "recruits", top=1_000_000, ax=right)
    return fl.plot.mark(left, "our guess", 1979, mean_f_in_1979, "below left")


fl.explore(convergence, "Mean F in 1979", mean_f_in_1979=(0.15, 1.5, 0.05))

# %% [markdown] slideshow={"slide_type": "notes"}
# Drag to the right, and the early years hardly stir. Now drag to the far left. With a very low
# guess the whole history lifts off, because we are claiming that great numbers of fish are still
# out there, uncaught. When in doubt, start too high: a high guess is forgotten sooner than a low
# one.

# %% [markdown] slideshow={"slide_type": "slide"}
# This is the **backward convergence** of chapter 01. Here are the recruits, in millions, from three
# guesses.

# %% slideshow={"slide_type": ""}
recruits = {}
for mean_f in [0.3, 0.5, 0.8]:
    trial = fl.vpa(cod, f_last=guess * mean_f / 0.5, oldest_from=(10, 13))
    recruits[f"mean F = {mean_f}"] = trial.recruits / 1000

fl.table(recruits, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# For 1974 the three give 179.7, 165.1 and 157.0 million, which is nearly one answer. For 1979 they
# give 136.0, 83.2 and 53.5, which is just our guess handed back.

# %% [markdown] slideshow={"slide_type": "notes"}
# Our guess had $\bar F = 0.5$, so `guess * mean_f / 0.5` keeps its shape and gives it the mean that
# we want.
#
# We can say how fast an error fades. Suppose that we assume some fish too many among the survivors.
# They were never caught, so each year back they grow by the factor $e^{M}$, near enough. The cohort
# as a whole grows by $e^{F + M}$. So *as a share of the cohort*, the error shrinks by $e^{-F}$ for
# each year back.
#
# It is **fishing** that makes a VPA converge. The more of a cohort has passed over the quay, the
# less is left to guess.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: light fishing
#
# In 2009-16, Icelandic herring was fished far more lightly than these cod. Halve the guess for each
# stock, and see how much of the error is left in the biomass, the total weight of fish, in the
# years before.

# %% slideshow={"slide_type": ""}
def rise_in_biomass(stock, F):
    usual = fl.vpa(stock, f_last=F)
    halved = fl.vpa(stock, f_last=F / 2)
    return 100 * (halved.biomass / usual.biomass - 1)


herring = fl.load("icelandic_herring")
herring_rise = rise_in_biomass(herring.between(2009, 2016), 0.2)
cod_rise = rise_in_biomass(all_years.between(1972, 1979), 0.5)

# %% slideshow={"slide_type": ""}
# Draws the rise in biomass for both stocks.
errors = {
    "herring, F = 0.2": herring_rise.set_axis(range(-7, 1)),
    "cod, F = 0.5": cod_rise.set_axis(range(-7, 1)),
}
title = "When fishing is light, a wrong guess lingers"
labels = {"x": "Years from the last year", "y": "Rise in biomass (%)"}
fig = fl.plot.lines(errors, title=title, apart=True, **labels)
for error in errors.values():
    fl.plot.mark(fig, f"{error.loc[-7]:.0f}% left", -7, error.loc[-7], "above right")
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# Seven years back, the error has all but gone for the cod, but not for the herring. There is an
# irony here: the more gently a stock is fished, the less its catches tell us about it.
#
# Here `f_last` is one number, which `fl.vpa` uses for every age.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(2, "wrong_last_f")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Improving the guess
#
# ### The selection pattern
#
# Can we improve on our guess? Its shape came out of the blue, but the earlier years, which depend
# less on the guess, give a better one. Split $F$ into a level for the year and a **selection**
# $s_a$ for the age:
#
# $$F_{a,y} = \bar F_y\; s_a$$
#
# To find $s_a$, divide each year's $F$ by its $\bar F$, and average over some years.

# %% slideshow={"slide_type": ""}
by_year = f.div(run.fbar, axis="index")  # each row over its own mean F
pattern = by_year.loc[1974:1977].mean()
fl.table({"by hand": pattern, "library": run.selection((1974, 1977))}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# `.div` divides. A plain `f / run.fbar` would try to match the years of `fbar` with the ages of
# `f`, and with `axis="index"` we say that it is the rows that match. A table's `.mean()`, with no
# `axis`, averages down each column, which leaves one number for each age.
# `run.selection((1974, 1977))` has double brackets because it is given one thing, a pair of years.
#
# Selection is 1 on average over the ages of mean $F$. A value of 0.5 means that fish of that age
# run half the typical risk. It reflects the mesh of the nets, and also where the fleet goes and
# where fish of each age live.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Was the shape of our guess right?

# %% slideshow={"slide_type": ""}
# Draws the selection of two periods, and our guess.
patterns = {"1974-75": run.selection((1974, 1975)), "1976-77": run.selection((1976, 1977))}
title = "Our guess was not absurd, but too high for the youngest fish"
fig = fl.plot.lines(patterns, "selection", title, against={"our guess": guess / 0.5}, apart=True)
fl.plot.mark(fig, "age 3: we guessed 0.2", 3)

# %% [markdown] slideshow={"slide_type": "notes"}
# At age 3 we guessed a selection of 0.2, and both periods are below that. It looks a small thing on
# the plot. But the recruits of 1979 are their catch divided by a share that is almost proportional
# to $F$, so halving that one value would double them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Revising the last year
#
# If the fleet has not changed, then 1979 should look like the years just before it. So take their
# mean $\bar F$, multiply by their selection, and run again.

# %% slideshow={"slide_type": ""}
level = run.fbar.loc[1977:1978].mean()
shape = run.selection((1976, 1978))
steady_f = level * shape
revised = fl.vpa(cod, f_last=steady_f, oldest_from=(10, 13))
fl.table({"first guess": guess, "revised": steady_f}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Compare the two rows at age 3, where the recruits are decided.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What the revision does
#
# Here are the recruits, in thousands, before and after.

# %% slideshow={"slide_type": ""}
fl.table({"first recruits": run.recruits, "revised recruits": revised.recruits})

# %% [markdown] slideshow={"slide_type": "notes"}
# `run.revised_f((1977, 1978), selection_years=(1976, 1978))` is the library's short way to work
# out `steady_f`.
#
# The recruits of 1979 have risen from 83 to 206 million, mostly because of the lower $F$ at age 3.
# We have had to lean on years that are not quite converged, so this too depends a little on the
# first guess. Chapter 03 repeats the revision until it settles, and asks what that is worth.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Revising with effort
#
# Perhaps the fleet *has* changed. **Effort**, $E$, measures how much fishing was done, in hours
# trawled, say. If each hour takes the same share of the stock, then $\bar F$ is proportional to
# effort:
#
# $$\bar F_{\text{last year}} = \bar F_{\text{earlier}} \times \frac{E_{\text{last year}}}{E_{\text{earlier}}}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# Twice the hours means twice the $F$. It does not mean twice the catch, since the later hours find
# fewer fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### If effort fell
#
# We have no logbooks, so here is a made-up case: suppose that effort fell by 20% in 1979.

# %% slideshow={"slide_type": ""}
effort = pd.Series([100, 100, 80], index=[1977, 1978, 1979])  # invented, to show the method
lower_f = run.revised_f((1977, 1978), selection_years=(1976, 1978), effort=effort)
with_effort = fl.vpa(cod, f_last=lower_f, oldest_from=(10, 13))
fl.table({"same effort": revised.fbar, "20% less": with_effort.fbar})

# %% [markdown] slideshow={"slide_type": "notes"}
# Using outside information to settle the last year is called **tuning**. Effort is a treacherous
# guide, since boats and skippers get better, and an hour of trawling today takes more than it did
# ten years ago. Research surveys, which fish in the same way every year, are safer.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(2, "f_from_effort")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The stock in tonnes, and in hindsight
#
# ### From numbers to tonnes
#
# Managers think in weight. With $w$ for the weight of one fish and $p$ for the share that is
# mature, the **biomass** $B$ and the **spawning stock biomass** $S$ are sums over ages. The sign
# $\sum_a$ says "add up, over all the ages":
#
# $$B_y = \sum_a N_{a,y}\, w_{a,y} \qquad\qquad S_y = \sum_a N_{a,y}\, w_{a,y}\, p_{a,y}$$

# %% slideshow={"slide_type": ""}
tonnes = run.n * cod.stock_weight
mature_tonnes = tonnes * cod.maturity
biomass = tonnes.sum(axis="columns")
mature = mature_tonnes.sum(axis="columns")
fl.table({"biomass": biomass, "mature on 1 January": mature, "at spawning (run.ssb)": run.ssb})

# %% [markdown] slideshow={"slide_type": ""}
# These are tonnes. The last row is lower because cod spawn in spring, and some die before then.

# %% [markdown] slideshow={"slide_type": "notes"}
# $\sum$ is the Greek capital S, *sigma*, for "sum". Written out for one year, the biomass is
# $N_3 w_3 + N_4 w_4 + \dots + N_{14} w_{14}$. The code does the same. Multiplying two tables
# multiplies each cell by the one with the same year and age, and `.sum(axis="columns")` then adds
# along each row.
#
# The library first shrinks each $N$ by the part of the year's mortality that comes before spawning.
# The stock holds those parts as `cod.f_before_spawning` and `cod.m_before_spawning`. From now on,
# *spawning stock*, SSB and `.ssb` all mean the weight at spawning time.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole series
#
# We have what the biologists of 1980 lacked: forty more years of catches. Make a first run up to
# 2020, revise it once, and set it beside the institute's assessment.

# %% slideshow={"slide_type": ""}
first = fl.vpa(all_years, f_last=0.5, oldest_from=(10, 13))
f_2020 = first.revised_f((2013, 2017))
full = fl.vpa(all_years, f_last=f_2020, oldest_from=(10, 13))
published = all_years.published["summary"]

# %% slideshow={"slide_type": ""}
# Draws our history of the stock, and the institute's.
fl.plot.summary(full, "Catches alone give much the same history", published=published)

# %% [markdown] slideshow={"slide_type": "notes"}
# The story is plain in both. Fishing mortality climbed for decades, and the spawning stock fell to
# a fraction of what it had been. When $F$ came down again, the stock began to recover.
#
# The two differ at both ends. In the 1950s our spawning stock is the larger, mainly because we
# count the immigrants from Greenland as if they had always been there. In the last years ours rests
# on a guess, and theirs on research surveys.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Hindsight
#
# By now 1979 lies deep in the converged past. How did we do, with the six years on our desk?

# %% slideshow={"slide_type": ""}
in_1979 = pd.DataFrame({
    "first guess": run.summary().loc[1979],
    "revised": revised.summary().loc[1979],
    "with hindsight": full.summary().loc[1979],
})
fl.table(in_1979.T)

# %% [markdown] slideshow={"slide_type": "notes"}
# `run.summary()` is a table of the main results, with a row for each year. `pd.DataFrame` makes a
# column of each Series in the dictionary, and `.T` turns the table on its side, so that each run is
# a row.

# %% [markdown] slideshow={"slide_type": "notes"}
# Fishing had eased more than we thought, and there were far more young fish. Our revision helped
# with the recruits, but it made $\bar F$ and the spawning stock *worse*, because it assumed that
# nothing had changed. Repeating it would only press that assumption harder.

# %% [markdown] slideshow={"slide_type": ""}
# **The last year of a VPA is an assumption, however carefully it is dressed.**

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(2, "mature_biomass")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# Use $M = 0.2$ unless told otherwise.
#
# **Exercise 1 (by hand).** A cohort starts the year with 5000 thousand fish, and is fished at
# $F = 0.4$. How many thousand are caught?

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Replace each `...` with your answer, and run the cell. You may add lines of your own above the
# answer. If you are stuck, run `exercise[1].hint()` or `exercise[1].solution()` in a new cell, with
# the number of the exercise.

# %% slideshow={"slide_type": "skip"}
M = 0.2
caught = ...
exercise[1].check(caught)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** In 1979 the fleet caught 13,772 thousand cod of age 5. With hindsight,
# $F$ on them was about 0.21. How many thousand were alive on 1 January?

# %% slideshow={"slide_type": "skip"}
M = 0.2
n_age_5 = ...
exercise[2].check(n_age_5)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Find $F$ at age 5 in 1977 for yourself, with the function `solve_f`. Take
# what it needs from the table of catches, `cod.catch`, and the table of $N$, `run.n`.

# %% slideshow={"slide_type": "skip"}
catch = cod.catch
n = run.n
f_age_5 = ...
exercise[3].check(f_age_5)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Write the catch equation for a whole stock, in tonnes. The function gets
# `n`, `F` and `weight` as Series by age, and one number `M`. It returns one number, the weight of
# the year's catch.

# %% slideshow={"slide_type": "skip"}
def tonnes_caught(n, F, M, weight):
    return ...


exercise[4].check(tonnes_caught)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** What if $M$ is really 0.3? `cod.replace(m=0.3)` makes such a stock. Run its
# VPA from `guess`, with the same `oldest_from` as `run`, and call the result `high_m`. By what
# factor are the recruits of 1974 larger than in `run`? Look at what happens to mean $F$, too.

# %% slideshow={"slide_type": "skip"}
high_m = ...
factor = ...
exercise[5].check(factor)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (by hand).** Suppose that mean $F$ was 0.60 in the converged years, when the fleet
# trawled for 150 thousand hours a year. In the last year it trawled for 180 thousand. Selection at
# age 4 is 0.45. What $F$ do you assume for age 4 in the last year?

# %% slideshow={"slide_type": "skip"}
f_age_4 = ...
exercise[6].check(f_age_4)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** A colleague says: "My VPA shows that $F$ fell sharply in the last two
# years, and that the stock is growing. It fits the catches perfectly, so we can raise the quota."
# What do you ask, and why?

# %% slideshow={"slide_type": "skip"}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - The **stock equation** is $N' = N e^{-Z}$, and the **catch equation** is
#   $C = (F/Z)(1 - e^{-Z})N$.
# - A VPA assumes $M$, and one $F$ for each cohort: in the last year and at the oldest age. The
#   catches fix all the rest.
# - An error in the guess fades by about $e^{-F}$ for each year back, so heavy fishing converges
#   fast and light fishing slowly.
# - $F$ splits into a level $\bar F$ and a selection pattern. Both help to revise the last year, but
#   only outside information can test it.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next, [03 Cohort analysis](03_cohort_analysis.ipynb) gets rid of the root finder.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. You need a
# calculator with a key for $e^x$.

# %% slideshow={"slide_type": "skip"}
fl.practice(2)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Stefansson, G. (2016). *Assessment methods based on back-calculations*, section 2. tutor-web,
#   fish5104vpa. This chapter follows its example. Its Example 2.6 prints 0.538 for the oldest age
#   in 1978. That is the sum of our four values divided by five; their mean is 0.673.
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, sections 4.1-4.3 and 4.6. The method itself is due to Gulland (1965).
#
# Data: Marine and Freshwater Research Institute, Iceland.
