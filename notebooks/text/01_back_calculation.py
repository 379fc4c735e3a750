# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 01 Simple back-calculation
#
# **How many of the cod born off Iceland in 1974 lived to be three?**
#
# Nobody counted them. But the fleet fished that cohort for more than a decade, and the catches were
# counted. That turns out to be nearly enough.

# %% [markdown] slideshow={"slide_type": "notes"}
# After this chapter you can rebuild a cohort from its catches with nothing but adding and dividing,
# and say which of your assumptions matter. You need [chapter 00](00_start_here.ipynb), and the
# [Python primer](python_primer.ipynb) if you have never programmed. It takes about an hour.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Run every cell as you come to it, starting with the one below. Some are folded to a single line
# that begins with `# Draws`. They only make a picture, so run them like the others, but do not feel
# that you must read them.

# %% slideshow={"slide_type": "skip"}
import pandas as pd

import fishlib as fl

exercise = fl.exercises(1)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A cohort and its year
#
# ### The catches
#
# Here they are, in thousands, from age 3 in 1977 to age 13 in 1987. A pandas `Series` is a row of
# numbers with labels, and our labels are the ages.

# %% slideshow={"slide_type": ""}
catches = pd.Series(
    [2614, 16286, 13772, 15119, 12710, 7666, 2054, 512, 217, 103, 46], index=range(3, 14)
)
fl.table({"catch at age": catches})

# %% [markdown] slideshow={"slide_type": ""}
# Every one of these fish was alive at age 3, so their sum is a first answer.

# %% slideshow={"slide_type": ""}
total = catches.sum()
print(f"{total:,} thousand fish were caught in all")

# %% [markdown] slideshow={"slide_type": "notes"}
# There were *at least* 71 million three-year-olds. The true number must be larger, since the sum
# leaves out two groups: the fish that died of natural causes, and any that were still alive when
# the table ends. We need an assumption for each.
#
# We have typed the catches as they stand in Stefansson's lectures, so that you can compare the
# results. The institute's file, which you saw in chapter 00, differs by one at age 4.
#
# In the code, `range(3, 14)` gives the ages 3 to 13, since it stops before its end. `fl.table` is
# given a dictionary, and shows each of its entries as a row.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Three fates
#
# The catch is only one of the ways in which a fish can leave the year.

# %% slideshow={"slide_type": ""}
# Draws the three fates.
fl.plot.diagram("three_fates")

# %% [markdown] slideshow={"slide_type": "notes"}
# The books must balance: 12 = 2 + 4 + 6. If we knew the three groups on the right, we would know
# the one on the left. We count one and guess another. The third is the left-hand box of *next*
# year, which is why we shall work backwards.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One year in the life of a cohort
#
# Keep the year as simple as can be. **First** a share $d$ of the fish dies of natural causes.
# **Then** the fleet takes its catch. What is left starts the next year, one year older.

# %% slideshow={"slide_type": ""}
# Draws the year as a time line.
fl.plot.diagram("year_in_two_batches")

# %% [markdown] slideshow={"slide_type": "notes"}
# Here 18 of 100 fish die naturally, 30 are caught, and 52 survive. Real fish do not die in batches,
# but the order makes the sums easy.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The year as an equation
#
# Write $N_a$ for the number alive at age $a$ on 1 January, and $C_a$ for the catch at that age:
#
# $$N_{a+1} = N_a\,(1 - d) - C_a$$
#
# For Icelandic cod the usual assumption is that 18% die naturally each year, so $d = 0.18$ and the
# share that survives is 0.82.

# %% [markdown] slideshow={"slide_type": "notes"}
# The small letter below the line is a label, and not something to multiply by. $N_3$ is the number
# at age 3, and if $a$ is 3 then $N_{a+1}$ is $N_4$. Things written side by side are multiplied. So
# the equation says: take the fish of one age, keep the share that survives, take away the catch,
# and you have the fish of the next age.
#
# Try it on the picture: 100 × 0.82 − 30 = 52.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(1, "year_forwards")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Working backwards
#
# ### The same year, backwards
#
# We cannot run that equation forwards, because the starting number is the very thing that we want.
# So undo the year, last step first. **Put the catch back**, and then **undo the natural deaths**.

# %% slideshow={"slide_type": ""}
# Draws the same time line, from right to left.
fl.plot.diagram("year_in_two_batches", backwards=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# Read from right to left: 52 + 30 = 82, and 82 / 0.82 = 100.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One step back
#
# In symbols, the two moves are
#
# $$N_a = \frac{N_{a+1} + C_a}{1 - d}$$
#
# Going backwards, we need a starting number at the *old* end. That is far easier to guess, because
# by then there are hardly any fish left.

# %% [markdown] slideshow={"slide_type": "notes"}
# Why divide by 0.82, and not add 18%? The 18% is a share of the larger number, the one before the
# deaths. If 100 fish become 82, then adding 18% of 82 does not bring back all 100. Dividing by 0.82
# does.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### By hand
#
# Start with the boldest guess: the last catch, 46 thousand fish at age 13, took **all that were
# left**. Then there were no survivors, and on 1 January 1987 there were

# %% slideshow={"slide_type": ""} tags=["lesson"]
n_13 = (0 + 46) / 0.82
print(f"{n_13:.0f} thousand at age 13")

# %% [markdown] slideshow={"slide_type": ""}
# These are the survivors of the year before, when 103 thousand were caught.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n_12 = (n_13 + 103) / 0.82
print(f"{n_12:.0f} thousand at age 12")

# %% [markdown] slideshow={"slide_type": ""}
# Do the next step yourself, with the catch of 217 thousand at age 11, before you go on.

# %% [markdown] slideshow={"slide_type": "notes"}
# Each step has the same two moves: add the catch, and divide by 0.82.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole cohort
#
# Each step is the same, so let a loop do it. `for` repeats its indented lines once for each age,
# here from the oldest to the youngest.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n = pd.Series(0.0, index=catches.index)  # a place for the results
alive = 0  # survivors after the last catch
for age in reversed(catches.index):
    alive = (alive + catches.loc[age]) / 0.82
    n.loc[age] = alive

# %% [markdown] slideshow={"slide_type": "notes"}
# This is the primer's backward loop, with a new step. `catches.index` holds the ages, and
# `reversed` hands them out last one first: 13, then 12, and so on down to 3.
#
# Read the line `alive = (alive + ...) / 0.82` as an order, not as an equation: take the old value
# of `alive`, work out the right side, and call the result `alive`. The last line files that result
# in `n`, under its age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The recruits
#
# There were about **159 million** three-year-olds, more than twice the number ever caught.

# %% slideshow={"slide_type": ""}
fl.table({"catch": catches, "alive on 1 January": n})

# %% [markdown] slideshow={"slide_type": "notes"}
# You should have found 501 thousand at age 11. The fish of the youngest age in a table are called
# the **recruits**, because they have just joined the part of the stock that is fished. So 159
# million is the *recruitment* of this cohort.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.back_calculate` is the same loop. It also gives the share of the fish that the fleet took, out
# of those that were alive when the fishing began.

# %% slideshow={"slide_type": ""}
all_caught = fl.back_calculate(catches, natural_deaths=0.18, caught_last=1.0)
fl.table({"our loop": n, "library": all_caught.n, "share caught": all_caught.share_caught})

# %% [markdown] slideshow={"slide_type": "notes"}
# `natural_deaths` is our $d$, and `caught_last=1.0` says that the last catch took all that were
# left. The result holds several Series by age, and a dot picks one of them: `all_caught.n` is the
# number alive, so `all_caught.n.loc[3]` is the recruits.

# %% [markdown] slideshow={"slide_type": ""}
# Look along the last row. From age 7 on, the fleet took something like half of the fish each year.
# Then at age 13 it took every single one? That is our guess talking, and it looks wrong.

# %% [markdown] slideshow={"slide_type": "notes"}
# It *is* wrong. In chapter 00 you saw that some of this cohort were caught at age 14, a year after
# we declared it extinct.
#
# This is a habit worth keeping: make a guess, do the calculation, and then ask whether the guess
# looks at home among the results.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(1, "one_step_back")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Testing the two assumptions
#
# ### A better guess
#
# Suppose that the last catch took only **half** of what was there. That doubles the number at
# age 13.
#
# **Guess first:** what does it do to the number at age 3?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
half_caught = fl.back_calculate(catches, natural_deaths=0.18, caught_last=0.5)
rise = 100 * (half_caught.n / all_caught.n - 1)
fl.table({"all caught": all_caught.n, "half caught": half_caught.n, "rise (%)": rise})

# %% [markdown] slideshow={"slide_type": ""}
# An error of 100% at age 13 has shrunk to **0.3%** at age 3.

# %% [markdown] slideshow={"slide_type": "notes"}
# The rise is in percent: a ratio of 2 is a rise of 100 × (2 − 1) = 100%. Read its row from right to
# left, the way that the calculation runs.

# %% [markdown] slideshow={"slide_type": "slide"}
# Why does the guess fade? At every step back we add a catch, and the catches are known. They soon
# swamp the few fish that we guessed at.

# %% slideshow={"slide_type": ""}
# Draws the cohort under both guesses.
curves = {"half caught": half_caught.n, "all caught": all_caught.n}
title = "Two guesses, one history"
fig = fl.plot.lines(curves, "n", title, log=True, apart=True)
fl.plot.mark(fig, "all but met", 9, all_caught.n.loc[9])

# %% [markdown] slideshow={"slide_type": "notes"}
# On an ordinary axis the old fish would be too few to see. This one is *logarithmic*: each step up
# is ten times as many fish, so equal gaps mean equal *ratios*. The curves start a factor of two
# apart at age 13, and have all but met by age 9.
#
# Counted in fish, the error does not shrink. It grows from 56 thousand at age 13, because it is
# divided by 0.82 at every step like everything else. But the cohort grows very much faster. This is
# called **backward convergence**, and it is the reason why the method works.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The other assumption
#
# Now for the 18%. **Guess first:** which moves the recruits more, a last catch that took only a
# tenth of the fish, or natural deaths of 20%?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the cohort, with a slider for each assumption.
def cohort_size(caught_last=1.0, natural_deaths=0.18, catches=catches):
    n = fl.back_calculate(catches, natural_deaths, caught_last).n
    title = f"{n.loc[3] / 1000:.0f} million recruits"
    fig = fl.plot.lines(n, "n", title, top=400_000)
    return fl.plot.mark(fig, "recruits", 3, n.loc[3])


fl.explore(
    cohort_size,
    "Share taken by the last catch",
    "Share that dies naturally, d",
    caught_last=(0.1, 1.0, 0.05),
    natural_deaths=(0.0, 0.32, 0.01),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# Move one slider at a time, and watch the number in the title. Take the first down to 0.1 and back,
# and then the second up to 0.20.

# %% [markdown] slideshow={"slide_type": "slide"}
# **The guess about natural deaths does not fade.** Here is the recruitment, in thousands, for a few
# values of $d$.

# %% slideshow={"slide_type": ""}
recruits_by_d = {}
for d in [0.0, 0.10, 0.18, 0.20, 0.26]:
    cohort = fl.back_calculate(catches, natural_deaths=d)
    recruits_by_d[f"d = {d}"] = cohort.n.loc[3]

fl.table({"recruits": recruits_by_d})

# %% [markdown] slideshow={"slide_type": ""}
# Between 10% and 26%, the answer runs from 107 to 251 million. The guess about the last catch
# enters once. The guess about natural deaths enters **every year**, and compounds like interest.

# %% [markdown] slideshow={"slide_type": "notes"}
# The cell starts with an empty dictionary, `{}`. Each turn of the loop files one answer in it,
# under a label such as `"d = 0.1"`. We left out `caught_last`, so it keeps its default of 1.
#
# With no natural deaths we are back at the sum of the catches, as we should be.
#
# Each of these cohorts would have given exactly the catches that we saw, so this calculation cannot
# tell us which is right. Natural deaths have to be judged from other evidence, such as tagging, or
# the life span of the fish before there was much fishing. They remain the least certain number in
# most assessments.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(1, "wrong_assumption")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From one cohort to all
#
# ### Every cohort in the table
#
# What works for one diagonal works for all. `cod.cohort(born)` picks a diagonal, and its recruits
# belong to the year in which they were three.

# %% slideshow={"slide_type": ""}
cod = fl.load("icelandic_cod")

recruits = pd.Series(0.0, index=cod.years)
for year in cod.years:
    diagonal = cod.cohort(year - 3)
    cohort = fl.back_calculate(diagonal, natural_deaths=0.18, caught_last=0.5)
    recruits.loc[year] = cohort.n.loc[3]

# %% [markdown] slideshow={"slide_type": ""}
# The institute's own estimates come from a statistical model that also uses research surveys. How
# close can adding and dividing get?

# %% [markdown] slideshow={"slide_type": "notes"}
# `cod.years` holds all the years of the table, so the loop takes one cohort after another. We again
# assume 18% natural deaths, and that the last catch of each cohort took half.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Arithmetic against the institute

# %% slideshow={"slide_type": ""}
published = cod.published["summary"].recruits  # the institute's estimates, by year

# %% slideshow={"slide_type": ""}
# Draws our recruits and the institute's.
title = "Back-calculation follows the published recruitment, until the last years"
fig = fl.plot.lines({"ours": recruits}, "recruits", title, against={"published": published})
fl.plot.mark(fig, "we part company", 2017, side="left")

# %% [markdown] slideshow={"slide_type": ""}
# For most of the series the two rise and fall together.

# %% [markdown] slideshow={"slide_type": "notes"}
# That is less of a miracle than it seems, and no proof that either is right. Both rest on the same
# catches, and on the same assumption about natural deaths.
#
# Ours is mostly the higher, and in a few years by a lot. One reason is that we let a whole year of
# natural deaths come before any fishing, which exercise 4 looks into. Another is that cod that grew
# up off Greenland have at times moved to Iceland as adults. The institute's model allows for such
# immigrants. Ours takes every fish in the catch to have been there since age 3.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks
#
# Look at the last years.

# %% slideshow={"slide_type": ""}
ours = recruits.loc[2012:]
theirs = published.loc[2012:]
fl.table({"ours": ours, "published": theirs, "ratio": ours / theirs})

# %% [markdown] slideshow={"slide_type": ""}
# We find 8 million recruits in 2020, and the institute finds 143 million. That cohort has been
# fished only once, at age 3. We assumed that the fleet took half of it, when three-year-olds mostly
# slip through the nets. There are no later catches to swamp that guess.

# %% [markdown] slideshow={"slide_type": ""}
# **Back-calculation knows the past well and the present badly.** Unfortunately, it is the present
# that managers ask about.

# %% [markdown] slideshow={"slide_type": "notes"}
# With no year after its colon, `.loc[2012:]` runs from 2012 to the end. Read the ratios from left
# to right. The fewer catches a cohort has given, the more of our answer is the guess.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(1, "cohort_to_trust")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** Of the North Sea plaice born in 1980, 1176 thousand were caught at age
# 10, and 1039 thousand at age 11. Assume that 14% die naturally each year, and that the last catch
# took all that were left. How many thousand were alive on 1 January at age 10?

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Replace each `...` with your answer, and run the cell. You may add lines of your own above the
# answer. If you are stuck, run `exercise[1].hint()` or `exercise[1].solution()` in a new cell, with
# the number of the exercise.

# %% slideshow={"slide_type": "skip"}
n_10 = ...
exercise[1].check(n_10)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Now assume instead that the catch at age 11 took 40% of the plaice that
# were there when the fishing began. How many thousand were alive on 1 January at age **11**?

# %% slideshow={"slide_type": "skip"}
n_11 = ...
exercise[2].check(n_11)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Turn the loop of this chapter into a function. It gets a Series of catches
# by age and the share $d$, and returns one number: the recruits, if the last catch took all that
# were left. The check will try it on another cohort.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# The [primer](python_primer.ipynb) shows how to write a function, under *Functions and loops*, and
# its last exercise has a loop inside one. Put your loop in place of the comment, indented as the
# comment is, and your result in place of the `...`.

# %% slideshow={"slide_type": "skip"}
def recruitment(catches, d):
    # your loop goes here
    return ...


exercise[3].check(recruitment)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Suppose that the fleet fishes *first*, in January, and the 18% die
# afterwards. Write that year as an equation, turn it round, and find the recruits of the 1974
# cohort, in thousands. Use `catches`, and again let no fish survive the last catch.

# %% slideshow={"slide_type": "skip"}
catches = all_caught.catch  # the catches of the 1974 cohort, as before
# your loop goes here
recruits_fished_first = ...
exercise[4].check(recruits_fished_first)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** The cod born in 1983 were a strong cohort. Take their catches from `cod`,
# and use `fl.back_calculate` with 18% natural deaths and a last catch of half. What share of the
# recruits, from 0 to 1, ended up in the catch?

# %% slideshow={"slide_type": "skip"}
share_ever_caught = ...
exercise[5].check(share_ever_caught)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** For years, a fifth of the catch at every age was landed illegally and
# never reported. What does that do to our recruits? What does it do to the share caught at each
# age? Would anything in the results warn us?

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Write your answer in place of the dots. Between three quotation marks, a text may run over several
# lines.

# %% slideshow={"slide_type": "skip"}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A cohort is rebuilt backwards: put the catch back, then undo the natural deaths,
#   $N_a = (N_{a+1} + C_a)/(1 - d)$.
# - The guess about the last catch fades as we go back. Doubling it moved the recruits by 0.3%.
# - The guess about natural deaths does not fade.
# - Cohorts that are still young are hardly known at all.

# %% [markdown] slideshow={"slide_type": "notes"}
# Our fish died in two tidy batches, and exercise 4 shows that the order matters. Real fish face
# nets and predators together, all year round. That is the subject of [02 Virtual population
# analysis](02_vpa.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(1)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# Stefansson, G. (2016). *Assessment methods based on back-calculations*, section 1. tutor-web,
# fish5104vpa. This chapter follows its example. The text there puts the fishing first, but its
# tables put natural deaths first, as we do. Its percentages are cut short and not rounded, so some
# are one lower than ours.
#
# Data: Marine and Freshwater Research Institute, Iceland (cod); ICES (plaice).
