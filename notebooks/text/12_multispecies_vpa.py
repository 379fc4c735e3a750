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
# # 12 Multispecies VPA
#
# **In 1974, who took more Baltic herring: the fishing fleet, or the cod?**
#
# In every chapter so far, $M$ has been a number handed to us. But much of it is fish being eaten by
# other fish, whose numbers we assess too. A predator is just another fleet, and its stomach is its
# logbook.
#
# After this chapter you can turn stomach contents into mortality, run a VPA of several species at
# once, and see what fishing a predator does to its prey. You need chapters 02, 03, 07 and 09. It takes
# about two hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import brentq

import fishlib as fl

exercise = fl.exercises(12)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Predation as a mortality
#
# ### Who eats whom
#
# Each arrow leads from the eaten to the eater.

# %% slideshow={"slide_type": ""}
# Draws who eats whom.
fl.plot.diagram("who_eats_whom")

# %% [markdown] slideshow={"slide_type": "notes"}
# So far we have counted only the arrows that end at the fleet. The others were hidden in $M$.
# Notice that the cod is at both ends of one arrow: it eats its own young.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two kinds of natural death
#
# $$M = M_1 + M_2$$
#
# $M_2$ is the mortality from the predators that we follow. $M_1$ is all the rest, and is still
# assumed.
#
# Deaths from any cause are its rate times the **mean number** alive during the year,
# $\bar N = N(1 - e^{-Z})/Z$:
#
# $$\text{caught} = F\,\bar N, \qquad \text{eaten} = M_2\,\bar N$$
#
# The first is the catch equation in a new dress. So if we can count the fish that are eaten, we can
# find $M_2$ as we found $F$.

# %% [markdown] slideshow={"slide_type": "notes"}
# The mean number lies between the number on 1 January and the number that survive. Put its formula
# into $F \bar N$, and you have Baranov's equation of chapter 02.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Counting the fish that are eaten
#
# We need the predator's **ration** $R$, the kg that one eats in a year, and the prey's **share**
# $S$ of its diet by weight. Then, with $w$ for the weight of one prey,
#
# $$\text{eaten} = \frac{\bar N_{\text{predator}}\; R\; S}{w}$$
#
# An invented case: 50,000 thousand cod eat 6 kg each, and a fifth of it is young herring of 0.03
# kg, of which there are 5,000,000 thousand.

# %% slideshow={"slide_type": ""} tags=["lesson"]
eaten = 50_000 * 6 * 0.2 / 0.03
print(f"{eaten:,.0f} thousand are eaten, so M2 = {eaten / 5_000_000:.2f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# Read it from the left: the kg that all the cod eat, the part of it that is herring, and how
# many herring that makes.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What a predator eats
#
# Stomachs are costly to sample, so we may have them for only one year. What carries over to the
# others?

# %% slideshow={"slide_type": ""}
# Draws how taste and plenty make a diet.
fl.plot.diagram("taste_times_plenty")

# %% [markdown] slideshow={"slide_type": "notes"}
# These numbers are invented. The sprat is half as plentiful as the herring but twice as well liked,
# so the two are eaten alike. Next year the biomasses will differ, and the diet with them.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Suitability
#
# What we hope stays the same is the predator's *taste*: the **suitability** $U$ of each prey.
#
# $$S_k = \frac{U_k\,\bar N_k w_k}{\text{food}}, \qquad
# \text{food} = \sum_j U_j\,\bar N_j w_j + U_{\text{other}}\,B_{\text{other}}$$
#
# Here $k$ is one age of one prey, and $j$ runs over them all. $B_{\text{other}}$ is the biomass of
# **other food**, such as shrimps and worms. A predator's suitabilities add up to 1.

# %% [markdown] slideshow={"slide_type": "notes"}
# This is the picture in symbols. $\bar N w$ is a biomass, and "food" is the total of the suitable
# column.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Predation mortality
#
# Put that share into the count of fish eaten, and divide by $\bar N_k$. The prey's own number and
# weight cancel:
#
# $$\boxed{M_{2,k} = \sum_{\text{predators}} \frac{\bar N_{\text{predator}}\; R\; U_k}{\text{food}}}$$
#
# More predators raise $M_2$. More food of *any* kind lowers it, since a predator eats only its
# ration.

# %% [markdown] slideshow={"slide_type": "notes"}
# So a prey is safer when other prey are plentiful, even though no prey ever meets another.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A simulated sea
#
# ### A small sea
#
# To test the method we need a truth, so this sea is **simulated**. It has cod, herring and sprat,
# each with four ages. That makes twelve groups, with these weights in kg.

# %% slideshow={"slide_type": ""}
names, ages = ["cod", "herring", "sprat"], [1, 2, 3, 4]
groups = pd.MultiIndex.from_product([names, ages], names=["species", "age"])

cod_kg = [0.1, 0.8, 2, 4]
herring_kg = [0.03, 0.06, 0.1, 0.14]
sprat_kg = [0.006, 0.01, 0.013, 0.015]
weight = pd.Series(cod_kg + herring_kg + sprat_kg, index=groups)  # + joins the lists
fl.table(weight.unstack(), digits=3)

# %% [markdown] slideshow={"slide_type": "notes"}
# A `MultiIndex` gives each value two labels, and `from_product` pairs every species with every age.
# So `weight["cod"]` is the four weights of cod, and `weight["cod", 3]` is one of them. `.unstack()`
# lays the ages out across the page.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The cod's taste
#
# Each row is an age of cod, and holds its suitabilities for the twelve groups.

# %% slideshow={"slide_type": ""}
tastes = [
    [0.00, 0, 0, 0,  0.05, 0.00, 0.00, 0.00,  0.30, 0.10, 0.05, 0.05],
    [0.05, 0, 0, 0,  0.20, 0.05, 0.00, 0.00,  0.15, 0.10, 0.10, 0.10],
    [0.15, 0, 0, 0,  0.20, 0.15, 0.05, 0.05,  0.05, 0.05, 0.05, 0.05],
    [0.25, 0, 0, 0,  0.15, 0.15, 0.10, 0.10,  0.02, 0.02, 0.02, 0.02],
]
U = pd.DataFrame(tastes, index=ages, columns=groups)
fl.table(U.rename_axis(columns=[None, None]), digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Small cod like sprat, and large cod like herring and young cod. What a row lacks of 1 is the
# suitability of other food.
#
# A cod eats three times its weight in a year, and there are a million tonnes of other food. We also
# need numbers to start from. `np.repeat` copies each species' value to its four ages.

# %% slideshow={"slide_type": "skip"}
ration = 3 * weight["cod"]
other_food = 1_000_000
M1 = 0.1

recruits = pd.Series(np.repeat([300_000, 10_000_000, 40_000_000], 4), index=groups)
years_lived = np.array([0, 1, 2, 3] * 3)  # * 3 repeats the list, once for each species
start = recruits * np.exp(-0.7 * years_lived)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One predator by hand
#
# Take only the cod of age 3, and let `start` stand for the mean numbers.

# %% slideshow={"slide_type": ""} tags=["lesson"]
taste = U.loc[3]
suitable = taste * start * weight
food = suitable.sum() + (1 - taste.sum()) * other_food
m2 = start["cod", 3] * ration[3] * taste / food

print(f"They cause an M2 of {m2['herring', 1]:.3f} on herring of age 1")

# %% [markdown] slideshow={"slide_type": "notes"}
# The third line is the equation for food, and the fourth is one term of the boxed sum. Thousands of
# fish times kg make tonnes, so the units match those of the other food.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### All the predators
#
# Do the same for each age of cod, and add up.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def predation(mean_n):
    mean_n = np.array(mean_n)
    biomass = mean_n * np.array(weight)
    m2 = 0
    for cod, eats, taste in zip(mean_n[:4], ration, np.array(U)):
        food = (taste * biomass).sum() + (1 - taste.sum()) * other_food
        m2 = m2 + cod * eats * taste / food
    return m2


# %% [markdown] slideshow={"slide_type": "notes"}
# `np.array` drops the labels, which makes the arithmetic much quicker. The first four groups are
# the cod. `zip` walks along three lists together, so each turn of the loop has one age's number,
# ration and taste.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One year forwards
#
# $M_2$ depends on the mean numbers, and they depend on $M_2$. So guess, and go round: the
# functional iteration of chapter 07.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def one_year(n, f):
    n, f = np.array(n), np.array(f)
    m2 = 0  # the first guess
    for _ in range(20):
        z = f + M1 + m2
        mean_n = n * (1 - np.exp(-z)) / z
        m2 = predation(mean_n)
    found = {"n": n, "f": f, "m2": m2, "mean_n": mean_n,
             "catch": f * mean_n, "left": n * np.exp(-z)}
    return pd.DataFrame(found, index=groups)


# %% [markdown] slideshow={"slide_type": "notes"}
# Twenty rounds are plenty. The name `_` says that we have no use for the count. The result is a
# table with a row for each group.
#
# To try it we need the twelve values of $F$. The prey are always fished at 0.3, and the young of
# every species less than the old.

# %% slideshow={"slide_type": "skip"}
selection = pd.Series([0.2, 0.7, 1, 1] * 3, index=groups)


def fishing(cod_f):
    return selection * np.repeat([cod_f, 0.3, 0.3], 4)


first_year = one_year(start, fishing(0.2))
fl.table(first_year.loc["herring"])

# %% [markdown] slideshow={"slide_type": "notes"}
# Those are the herring. The youngest lose far more to the cod (`m2`) than to the fleet (`f`).
#
# At the end of a year, the fish that are left move up an age, and recruits fill age 1. `np.roll`
# moves every value one place on, and `np.where(test, a, b)` takes `a` where the test holds and `b`
# elsewhere.

# %% slideshow={"slide_type": "skip"}
def birthday(left, recruits):
    older = np.roll(left, 1)
    return np.where(years_lived == 0, recruits, older)


# %% [markdown] slideshow={"slide_type": "notes"}
# Now run twelve years, with the cod's $F$ rising from 0.2 to 1.3. `rng.lognormal` draws random
# factors near 1, so that recruitment varies. The seed, 1, makes them the same every time.

# %% slideshow={"slide_type": "skip"}
rng = np.random.default_rng(1)
n, years = start, {}
for year, cod_f in zip(range(2001, 2013), np.linspace(0.2, 1.3, 12)):
    years[year] = one_year(n, fishing(cod_f))
    luck = rng.lognormal(0, 0.15, 12)
    n = birthday(years[year]["left"], recruits * luck)

# %% [markdown] slideshow={"slide_type": "notes"}
# That gives a table for each year. A VPA wants a table for each quantity, with the years down, so
# we regroup them. `{key: value for ...}` is a loop that builds a dictionary, and `.T` turns a table
# on its side.

# %% slideshow={"slide_type": "skip"}
true = {}
for quantity in first_year.columns:
    by_year = {year: years[year][quantity] for year in years}
    true[quantity] = pd.DataFrame(by_year).T.rename_axis("year")

# %% [markdown] slideshow={"slide_type": "notes"}
# Now `true["m2"]["herring"]` is the herring's $M_2$, by year and age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Twelve years
#
# The fishing of cod rises steeply, while that of its prey stays the same.

# %% slideshow={"slide_type": ""}
# Draws the M2 of the youngest fish, by year.
young = {name: true["m2"][name][1] for name in names}
title = "As the cod is fished down, fewer young cod and herring are eaten"
fl.plot.lines(young, "m", title, y="M2 at age 1 (per year)", apart=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# The sprat gains least, because it is eaten mostly by small cod, which the fleet spares. From here
# on we pretend to know only the catches, the diet and the usual two edges.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The multispecies VPA
#
# ### One year backwards
#
# All species go back together, a year at a time, since each needs the others' numbers.

# %% slideshow={"slide_type": ""}
# Draws one iteration inside another.
fl.plot.diagram("loop_in_a_loop")

# %% [markdown] slideshow={"slide_type": "notes"}
# There are **two nested iterations**. The inner one solves the catch equation for a given $M$. The
# outer one finds $M_2$.
#
# The inner one is old work: `brentq` finds the $F$ at which the catch equation gives the right
# catch.

# %% slideshow={"slide_type": "skip"}
def find_f(catch, survivors, M):
    def gap(F):
        return F / (F + M) * (np.exp(F + M) - 1) * survivors - catch

    return brentq(gap, 0, 5)


# %% [markdown] slideshow={"slide_type": "slide"}
# ### The outer loop

# %% slideshow={"slide_type": ""} tags=["lesson"]
def year_back(catch, survivors):
    m2 = np.zeros(12)
    for _ in range(30):
        f = [find_f(C, S, M) for C, S, M in zip(catch, survivors, M1 + m2)]
        m2 = predation(catch / f)  # the catch is F times the mean number
    return survivors * np.exp(f + m2 + M1)


found = year_back(true["catch"].loc[2005], true["left"].loc[2005])
print("It finds the true N:", np.allclose(found, true["n"].loc[2005], rtol=1e-6))

# %% [markdown] slideshow={"slide_type": "notes"}
# The square brackets hold a loop that builds a list: one $F$ for each of the twelve groups.
# `np.allclose` asks whether all the numbers agree, here to one part in a million.
#
# For all the years at once, the library needs a Stock for each species, whose `m` is now its $M_1$.
# We give it the true $F$ at the two edges.

# %% slideshow={"slide_type": "skip"}
stocks, f_last, f_oldest = {}, {}, {}
for name in names:
    stocks[name] = fl.Stock(true["catch"][name], M1, stock_weight=weight[name], name=name)
    f_last[name] = true["f"][name].loc[2012]
    f_oldest[name] = true["f"][name][4]

# %% [markdown] slideshow={"slide_type": "notes"}
# Each of the three is a dictionary with an entry for each species.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole sea
#
# `fl.msvpa` does it for all the years. Each suitability is filed under a pair: (predator, prey).

# %% slideshow={"slide_type": ""} tags=["lesson"]
suitability = {("cod", prey): U[prey] for prey in names}
result = fl.msvpa(stocks, f_last, f_oldest=f_oldest, suitability=suitability,
                  rations={"cod": ration}, other_food=other_food)

for name in names:
    right = np.allclose(result.runs[name].n, true["n"][name], rtol=1e-6)
    print(f"It finds the true N of {name}: {right}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The library goes round in another order. It takes a whole table of $M_2$, runs an ordinary VPA of
# each species, and works out a new table. It solves the same equations.

# %% [markdown] slideshow={"slide_type": "notes"}
# One more test: with no predator, it should be the ordinary VPA.

# %% slideshow={"slide_type": "skip"}
alone = fl.msvpa({"sprat": stocks["sprat"]}, {"sprat": 0.3})
ordinary = fl.vpa(stocks["sprat"], 0.3)
print("With no predator it is the VPA:", np.allclose(alone.runs["sprat"].n, ordinary.n))

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What a single-species VPA gets wrong
#
# Give it the true $F$ at the edges, and even the true *average* $M$ at each age.

# %% slideshow={"slide_type": ""}
mean_m = M1 + true["m2"]["herring"].mean()
usual = stocks["herring"].replace(m=mean_m)
single = fl.vpa(usual, f_last["herring"], f_oldest=f_oldest["herring"])

# %% slideshow={"slide_type": ""}
# Draws the recruits of that VPA beside the truth.
title = "A steady M mistakes better survival of herring for better recruitment"
truth = {"truth": true["n"]["herring"][1]}
fl.plot.lines({"steady M": single.recruits}, "recruits", title, against=truth)

# %% [markdown] slideshow={"slide_type": "notes"}
# In truth, herring recruitment has no trend. Fewer young herring are eaten in the later years, so
# more reach the fleet. A VPA with a steady $M$ can explain that only by more recruits.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Suitabilities from one stomach year
#
# In practice nobody knows $U$. But turn its equation round: a prey's suitability is its share of
# the diet over its biomass, scaled to add up to 1.
#
# $$U_k = \frac{S_k / (\bar N_k w_k)}{\sum_j S_j / (\bar N_j w_j) + S_{\text{other}} / B_{\text{other}}}$$
#
# That needs the mean numbers, which need $U$. So it joins the iteration.

# %% [markdown] slideshow={"slide_type": "notes"}
# To test that, we make the stomachs that our sea would have given in 2006. Each row of suitable
# food is divided by its own total, which is what `.div(..., axis="index")` does.

# %% slideshow={"slide_type": "skip"}
suitable = U * true["mean_n"].loc[2006] * weight
other = (1 - U.sum(axis="columns")) * other_food
food = suitable.sum(axis="columns") + other
diet = suitable.div(food, axis="index")

# %% [markdown] slideshow={"slide_type": "notes"}
# Now we hand the library those stomachs, in place of the suitabilities.

# %% slideshow={"slide_type": "notes"}
stomachs = {("cod", prey): diet[prey] for prey in names}
learnt = fl.msvpa(stocks, f_last, f_oldest=f_oldest, stomachs=stomachs, stomach_year=2006,
                  rations={"cod": ration}, other_food=other_food)

right = [np.allclose(learnt.suitability["cod", prey], U[prey], atol=1e-6) for prey in names]
print("From one year's stomachs it finds the true U:", all(right))

# %% [markdown] slideshow={"slide_type": ""}
# In our simulated sea, one year of exact stomachs is enough to find the true $U$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next we look ahead. This function runs the sea on from 2012, and keeps each species' catch in
# tonnes. `.groupby("species").sum()` adds up the ages of each.

# %% slideshow={"slide_type": "skip"}
def look_ahead(cod_f):
    n, tonnes = true["n"].loc[2012], {}
    for year in range(2012, 2019):
        now = one_year(n, fishing(cod_f))
        tonnes[year] = (now["catch"] * weight).groupby("species").sum()
        n = birthday(now["left"], recruits)
    return pd.DataFrame(tonnes).T, now["m2"]


# %% [markdown] slideshow={"slide_type": "notes"}
# It returns two things: the catches, and the $M_2$ of the last year.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Fishing the predator
#
# **Guess first:** if the cod is fished less, what happens to the catch of herring? And to young cod?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the three catches, with a slider for the cod's F.
def cod_fishing(cod_f=1.0):
    tonnes, m2 = look_ahead(cod_f)
    title = f"The three catches. By 2018, the M2 of young cod is {m2['cod', 1]:.2f}"
    return fl.plot.lines(tonnes, "yields", title, x="Year", top=400_000, apart=True)


fl.explore(cod_fishing, "F on cod (per year)", cod_f=(0.1, 1.5, 0.1))

# %% [markdown] slideshow={"slide_type": "notes"}
# Move the cod's $F$ to 0.3. By 2018 the catch of herring is down by a third, though its own $F$ has
# not changed. The sprat feels it less. The catch of cod falls too, and all three begin to swing.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What a single-species forecast would miss
#
# It would keep $M_2$ as it was in 2012. We cut the cod's $F$ from 1 to 0.3 both ways. Here is the
# change in each catch of 2018, in per cent.

# %% slideshow={"slide_type": ""}
def with_steady_m(cod_f):
    n, f = true["n"].loc[2012], fishing(cod_f)
    z = f + M1 + true["m2"].loc[2012]
    for _ in range(2012, 2018):
        n = birthday(n * np.exp(-z), recruits)
    caught = n * f / z * (1 - np.exp(-z))
    return (caught * weight).groupby("species").sum()


# %% [markdown] slideshow={"slide_type": "notes"}
# That gives the catches of 2018 with $M_2$ held still. `look_ahead` gives them with $M_2$ free to
# move.

# %% slideshow={"slide_type": ""}
after, _ = look_ahead(0.3)
before, _ = look_ahead(1.0)
steady = with_steady_m(0.3) / with_steady_m(1.0)
moving = after.loc[2018] / before.loc[2018]
fl.table({"steady M": 100 * (steady - 1), "with predation": 100 * (moving - 1)}, digits=0)

# %% [markdown] slideshow={"slide_type": "notes"}
# With a steady $M$ the herring and the sprat
# feel nothing at all. That forecast does see the cod's catch fall, simply because fewer are fished.
# But it sees only a quarter of the fall. The rest comes from the larger stock eating its own young.
#
# There is then no one maximum sustainable yield. More cod in the sea means less herring to catch,
# and which to prefer is not a question for science.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A real case: the Baltic in 1974
#
# Now real herring, by quarter, with the $M_2$ that the ICES multispecies working group fitted. The
# number eaten is $M_2 \bar N$, as before.

# %% slideshow={"slide_type": ""} tags=["lesson"]
baltic = fl.dataset("baltic_herring")
herring = baltic.query("year == 1974 and age > 0").set_index(["quarter", "age"])

z = 0.025 + herring.published_m2 + herring.published_f  # all per quarter
mean_n = herring.published_numbers * (1 - np.exp(-z)) / z
herring["eaten"] = herring.published_m2 * mean_n

# %% [markdown] slideshow={"slide_type": "notes"}
# `.query` keeps the rows that meet a condition, and `.set_index` labels each by its quarter and
# age. The 0.025 is a quarter of a year's $M_1$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Who took more?
#
# Turn the numbers into tonnes, and add up the ages of each quarter.

# %% slideshow={"slide_type": ""}
tonnes = pd.DataFrame({
    "caught": herring.catch * herring.stock_weight,
    "eaten": herring.eaten * herring.stock_weight,
})
tonnes = tonnes.groupby("quarter").sum()
print(f"The fleet caught {tonnes.caught.sum():,.0f} t, and the cod ate {tonnes.eaten.sum():,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# The fleet wins, but only just. Could the cod really eat so much? Set it beside their whole ration.

# %% slideshow={"slide_type": ""}
cod = fl.dataset("baltic_cod").query("year == 1974").set_index("quarter")
tonnes["cod's ration"] = (cod.numbers * cod.ration).groupby("quarter").sum()
tonnes["herring's share"] = tonnes.eaten / tonnes["cod's ration"]
fl.table(tonnes)

# %% [markdown] slideshow={"slide_type": "notes"}
# They could: herring is about a fifth of their food.
#
# We can also work these mortalities out backwards. We start from the published numbers of 1975.
# `.shift(-1)` files each under the age that it had in 1974.

# %% slideshow={"slide_type": "skip"}
later = baltic.query("year == 1975 and quarter == 1").set_index("age")
at_the_end = later.published_numbers.shift(-1).loc[1:6]

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Cod as a second fleet
#
# Add the eaten to the caught, take Pope's step, and share out the mortality.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n, F, M2 = at_the_end, 0, 0
for quarter in [4, 3, 2, 1]:
    now = herring.loc[quarter].loc[1:6]
    removed = now.catch + now.eaten
    survivors = n
    n = survivors * np.exp(0.025) + removed * np.exp(0.025 / 2)
    rate = np.log(n / survivors) - 0.025
    F = F + rate * now.catch / removed
    M2 = M2 + rate * now.eaten / removed

# %% [markdown] slideshow={"slide_type": "notes"}
# `rate` is the quarter's $F$ and $M_2$ together, and each hunter gets the part that it removed.
# After four steps `n` is the stock on 1 January, which we can check.

# %% slideshow={"slide_type": ""}
gaps = n / herring.published_numbers[1] - 1
print(f"Our N is within {gaps.abs().max():.1%} of the published")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two hunters, two tastes

# %% slideshow={"slide_type": ""}
# Draws the herring's M2 and F by age.
title = "Cod take the young herring, and the fleet the old"
hunters = {"cod (M2)": M2, "fleet (F)": F}
fig = fl.plot.lines(hunters, "m", title, y="Mortality (per year)", apart=True)

lead = F - M2  # below zero at age 2, and above it at age 3
age = np.interp(0, lead.loc[2:3], [2, 3])  # where the two lines cross
fl.plot.mark(fig, "the fleet overtakes the cod", age, side="right")

# %% [markdown] slideshow={"slide_type": "notes"}
# From age 3, a herring is more likely to be caught than eaten.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What to make of it
#
# The cod took nearly as many tonnes as the fleet did, and far more of the youngest fish. No single
# $M$ could describe that. But:
#
# - The diet is a **model's fit**, not raw stomachs. Our agreement with that model checks the
#   arithmetic, not the sea.
# - Any error in the rations goes straight into $M_2$.
# - Steady suitability assumes that predators never switch prey.

# %% [markdown] slideshow={"slide_type": "notes"}
# The rations come from rates of digestion. Real predators may switch to a prey that becomes common,
# and need not meet their prey as often in every year. Also, the cod's numbers are inputs here, by
# size and not by age. We left out the sprat, and herring under one year old.

# %% [markdown] slideshow={"slide_type": "notes"}
# For such reasons, quotas are seldom set from a multispecies model directly. More often it is run
# every few years, and its $M$ by age and year is handed to the single-species assessments. That is
# where the $M$ of North Sea cod in chapter 10 came from.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** On average there are 20,000 thousand predators, and each eats 5 kg a
# year. Sprat of 0.01 kg make up 30% of their diet, and there are on average 12,000,000 thousand
# sprat. What is $M_2$?

# %% slideshow={"slide_type": ""}
m2_sprat = ...
exercise[1].check(m2_sprat)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Stomachs hold 30% herring, 20% sprat and 50% other food. There are
# 300,000 t of herring, 100,000 t of sprat and 1,000,000 t of other food. What is the suitability of
# sprat?

# %% slideshow={"slide_type": ""}
u_sprat = ...
exercise[2].check(u_sprat)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Write a function that gets a predator's suitabilities and the biomasses of
# its foods, as two Series that include other food, and returns the shares of its diet.

# %% slideshow={"slide_type": ""}
def diet_shares(suitability, biomass):
    return ...


exercise[3].check(diet_shares)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (by hand).** A predator has 400,000 t of suitable food, of which 300,000 t is sprat.
# It causes an $M_2$ of 0.3 on herring. Fishing then halves the sprat. What does that $M_2$ become?

# %% slideshow={"slide_type": ""}
m2_after = ...
exercise[4].check(m2_after)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (explain).** A new fishery removes most of the sprat. By this chapter's model, what
# happens to the herring, and to the cod? What might happen to real cod that the model cannot show?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[5].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - $M = M_1 + M_2$, and $M_2$ comes from predators, rations and diets, as $F$ comes from catches.
# - Suitability carries one year's stomachs to all the others.
# - All species go back together, with one iteration inside another. With no predator it is the
#   ordinary VPA.
# - Fishing one species changes the others, so their reference points cannot all be met at once.

# %% [markdown] slideshow={"slide_type": "notes"}
# Every method so far has needed catches by age. For many of the world's stocks nobody has read the
# ages, and there are only tonnes and an index. Next,
# [13 Surplus production](13_surplus_production.ipynb) starts from those.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(12)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
# 400, section 4.8. Its equation 34 needs mean numbers over the year, and other food in the sum, as
# here.
#
# Data: ICES Working Group on Multispecies Assessment Methods, Baltic key run of 2022. See [the
# notes on the data](data/README.md).
