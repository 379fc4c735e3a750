# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 00 Start here
#
# **How many cod are there in the sea around Iceland, and how many may be caught next year?**
#
# Nobody can count them. Yet every year someone has to give an answer, and the living of a whole
# coast depends on it. This course shows how that answer is made, starting from the one thing that
# *can* be counted: the catch.

# %% [markdown] slideshow={"slide_type": "notes"}
# In the next ten minutes you will see how a notebook works, read a table of catches, follow one
# generation of fish through it, and check your first exercise. You need no Python to begin, and none
# of the code here has to be remembered: the [Python primer](python_primer.ipynb) comes next.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A notebook
#
# ### Text and code
#
# The course is written in *notebooks*: text, with grey boxes of code called *cells*. Python works
# out each cell, and writes the answer underneath.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# To *run* the cell below, click it, then hold **Shift** and press **Enter**.

# %% slideshow={"slide_type": ""} tags=["lesson"]
fish = 2000
kg_each = 3.5
fish * kg_each

# %% [markdown] slideshow={"slide_type": ""}
# The first two lines give names to numbers. The last, `fish * kg_each`, multiplies them.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Change `3.5` to another weight and run the cell again.
#
# Three habits will spare you most trouble.
#
# - **Run the cells in order**, from the top. A cell can use only the names that have been made by
#   cells already run. If you see `NameError`, you have skipped one. The answers already on the page
#   were saved earlier, and do not count as a run.
# - **If things get into a tangle**, choose *Kernel > Restart Kernel and Run All Cells* from the
#   menu. The *kernel* is the Python that works behind the page. Restarting it forgets all names,
#   but leaves what you have written.
# - **Save** with Ctrl+S, or Cmd+S on a Mac. The **+** in the toolbar above the page gives you a new
#   cell to try things in. Change whatever you like: `python start.py restore 00`, typed in a
#   terminal, gives you this chapter back clean and keeps yours beside it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The catches
#
# ### Load the cod
#
# `fishlib` is the small library that goes with this course. We `import` it under the short name
# `fl`, and ask it for the stock called `"icelandic_cod"`.

# %% slideshow={"slide_type": ""} tags=["lesson"]
import fishlib as fl

cod = fl.load("icelandic_cod")
cod

# %% [markdown] slideshow={"slide_type": "notes"}
# A *stock* is a population of fish that is managed as one unit. These are real figures, collected
# by Iceland's Marine and Freshwater Research Institute. The terms in this summary will be explained
# as we come to need them.
#
# Eleven more stocks come with the course, and `fl.stocks()` lists them. `print(cod.credit)` tells
# you where these figures came from, and `cod.catch` is the table of catches.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Run this cell too. It shows nothing, but `fl.exercises(0)` fetches the checks for this chapter's
# exercise. From then on, if you make a slip, the error message will suggest what to do.

# %% slideshow={"slide_type": "skip"} tags=["notebook-only"]
exercise = fl.exercises(0)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Read the table
#
# Years go down, ages go across, and the numbers are **thousands of fish**. `.loc[1977:1983]` picks
# those years, both ends included, and `fl.table` lays them out for reading.

# %% slideshow={"slide_type": ""}
fl.table(cod.catch.loc[1977:1983])

# %% [markdown] slideshow={"slide_type": "notes"}
# Read along a row for one year's catch, and down a column for one age. Which ages make up most of
# the catch?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Pick one number
#
# To pick one number, give its year and then its age: `.loc[1980, 6]`.

# %% slideshow={"slide_type": ""} tags=["lesson"]
print(cod.catch.loc[1980, 6])

# %% [markdown] slideshow={"slide_type": "notes"}
# So in 1980 the fleet caught 15,119 thousand six-year-old cod, or about 15 million.
#
# How does anyone know their age? A fish's ear stones, the *otoliths*, lay down a ring each year, as
# a tree does. Biologists read the rings in samples from the catch, and scale the samples up to the
# weight that was landed. By convention, every fish has its birthday on 1 January.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(0, "read_the_table")

# %% [markdown] slideshow={"slide_type": "skip"}
# In Part I, a quick question like this follows each section. It needs no Python, only a calculator
# at most. A wrong answer costs nothing, and you can always ask for another question.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Run the cell to see the question, and give your answer in the box that appears.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Cohorts
#
# ### Follow one cohort
#
# Those six-year-olds of 1980 were five in 1979, and seven in 1981. The fish born in one year are a
# **cohort**, or *year class*, and a cohort moves through the table along a **diagonal**.

# %% slideshow={"slide_type": ""}
# Draws one cohort's way through the table.
fl.plot.diagram("cohort_diagonal", catch=cod.catch.loc[1977:1982, 3:8], born=1974)

# %% [markdown] slideshow={"slide_type": "notes"}
# A row holds many cohorts in one year, and a column holds many cohorts at one age. Only a diagonal
# holds the same fish. The year minus the age is their year of birth, all the way along.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# The cell above that picture is **folded**, so you see only its first line. Throughout the course, a
# folded cell only draws: run it like any other, but you need not read it. Click it if you are
# curious. The code that is there to be learnt is always open.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The catches of one cohort
#
# `cod.cohort` picks out the whole diagonal.

# %% slideshow={"slide_type": ""} tags=["lesson"]
fl.table(cod.cohort(1974))

# %% [markdown] slideshow={"slide_type": ""}
# Find the first few of these numbers in the table of years and ages. The catch rises while the
# young fish grow big enough for the nets, and then falls as the cohort is used up.

# %% [markdown] slideshow={"slide_type": "notes"}
# Check the first six against the shaded diagonal.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### See every cohort at once
#
# Draw each catch as a circle, and the diagonals stand out. Here the years run across.

# %% slideshow={"slide_type": ""}
# Draws each catch as a circle.
title = "Strong and weak cohorts run as diagonal streaks; the line follows 1974"
fl.plot.bubbles(cod.catch.loc[1970:1995], "catch", title, cohort=1974)

# %% [markdown] slideshow={"slide_type": "notes"}
# Just to the left of the line is the cohort of 1973, which gave large catches year after year. A
# cohort that starts strong stays strong. We shall assume that no fish join it from elsewhere
# (chapter 01 meets an exception), and that is the footing for everything in this course: **every
# fish caught from a cohort was part of it in all its earlier years.**

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# The course often asks you to guess before it tells you, as it does next. What follows is then
# tucked away under the heading **The answer**. When you have guessed, click the small arrow to the
# left of that heading, or just go on pressing Shift+Enter, and run the cells that appear.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Move a slider
#
# **Guess first:** which cohort born between 1970 and 1985 gave the most fish?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws one cohort's catches, with a slider.
def one_cohort(born=1974):
    catches = cod.cohort(born)
    title = f"The {born} cohort gave {catches.sum() / 1000:.0f} million fish"
    return fl.plot.lines(catches, "catch", title, top=70_000)


fl.explore(one_cohort, "Year of birth", born=(1970, 1985, 1))

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# The slider appears once you have run the cell. Until then, the figure is only a saved picture.

# %% [markdown] slideshow={"slide_type": "notes"}
# Drag the slider, and watch the total in the title. The cohort that you started from stays behind in
# grey, for comparison. The largest total is that of 1973.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Quick question

# %% slideshow={"slide_type": "skip"}
fl.practice(0, "follow_a_cohort")

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Your turn
#
# ### Check an exercise
#
# **Exercise 1.** How many thousand fish of the cohort born in **1973** were caught at **age 5**?

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Replace the three dots, `...`, with a number from the table, without its comma, and run the cell.

# %% slideshow={"slide_type": "skip"}
answer = ...
exercise[1].check(answer)

# %% [markdown] slideshow={"slide_type": "notes"}
# A check knows the usual mistakes, so try a wrong answer too.

# %% [markdown] slideshow={"slide_type": "notes"} tags=["notebook-only"]
# Under a wrong answer, a hint and the worked solution are a click away. You can also ask for them
# in any cell, with `exercise[1].hint()` and `exercise[1].solution()`.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Do you need the primer?
#
# If you have never programmed, you do: go to the [Python primer](python_primer.ipynb) when you have
# finished this page. It takes about two hours, and teaches the Python that chapter 01 starts from.
# If you have programmed, here is a test.
#
# **Guess first:** without running it, what does this code print?
#
# ```python
# def total(catches, first=4):
#     result = 0
#     for age in range(first, catches.index[-1]):
#         result = result + catches.loc[age]
#     return result
#
#
# catches = pd.Series([10, 20, 30, 40], index=[3, 4, 5, 6])
# print(f"{total(catches)} and {catches.loc[4:6].sum():.1f}")
# ```

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% [markdown] slideshow={"slide_type": "skip"}
# It prints `50 and 90.0`. If you got that, know why the two sums differ, and could have written the
# function yourself, skip the primer. If you know another language, but not Python or its library
# pandas, read the primer quickly and do its last three exercises.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The course
#
# ### Where the course leads
#
# From the catches you will rebuild the **history** of the stock. Then you will **forecast** it, and
# test a **rule** for setting its quota.

# %% [markdown] slideshow={"slide_type": "notes"}
# Five lines of code do all that. Each is the subject of a later chapter, so they are folded for now.

# %% slideshow={"slide_type": ""} tags=["drawing"]
# Rebuilds the history, and simulates the futures.
history = fl.vpa(cod, f_last=0.4)
young = fl.fit_recruitment(history.ssb, history.recruits, "beverton_holt", lag=3)
today = fl.carry_forward(history, young)
rule = fl.rules.BiomassShare(share=0.2, from_age=4)
futures = fl.simulate(today, rule, years=20, replicates=500, start_cv=0.2, seed=1)

# %% slideshow={"slide_type": ""}
# Draws the history and the futures.
title = "The past, rebuilt from catches, and 500 simulated futures under a harvest rule"
fig = fl.plot.fan(futures.ssb, "ssb", title, history=history.ssb)
fl.plot.mark(fig, "our data end", cod.years[-1], side="left")

# %% [markdown] slideshow={"slide_type": ""}
# The *spawning stock* is the weight of all the fish that are old enough to breed. The darker band
# holds half of the futures.

# %% [markdown] slideshow={"slide_type": "notes"}
# The *median* is the middle one of the futures, year by year, and the paler band holds nine in ten.
# The fan has a width from its first year, because we are unsure even of today's stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Part I: the course
#
# | Chapter | The question | Time |
# | --- | --- | --- |
# | [Python primer](python_primer.ipynb) | How do I tell the computer what to do? | 2 hours |
# | [01 Simple back-calculation](01_back_calculation.ipynb) | How many fish must there have been? | 1 hour |
# | [02 Virtual population analysis](02_vpa.ipynb) | How hard were they fished? | 2 hours |
# | [03 Cohort analysis](03_cohort_analysis.ipynb) | How is a whole assessment done? | 2 hours |
# | [04 Predicting stock and catch](04_prediction.ipynb) | What may be caught next year? | 2 hours |
# | [05 The medium and long term](05_long_term.ipynb) | How hard should a stock be fished? | 2 hours |
# | [06 Harvest control rules](06_harvest_rules.ipynb) | Which rule for the quota is safe? | 2 hours |

# %% [markdown] slideshow={"slide_type": "notes"}
# Part I is a course in itself. After it, choose what you need: each later chapter says at its top
# which others it builds on, and takes two or three hours.
#
# Four [assignments](../assignments/README.md) follow chapters 03, 05, 06 and 11, and you can bring
# [your own stock](your_own_stock.ipynb) at any time.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Part II: going deeper
#
# | Chapter | The question |
# | --- | --- |
# | [07 Solving the catch equation](07_solvers.ipynb) | How does the computer find $F$? |
# | [08 Plus groups](08_plus_groups.ipynb) | What do we do with the oldest fish? |
# | [09 How wrong can a VPA be?](09_errors.ipynb) | Which errors fade, and which grow? |
# | [10 Statistical models](10_statistical_models.ipynb) | What if the catches are not exact? |
# | [11 Tuning with surveys](11_tuning.ipynb) | How is the last year really settled? |
# | [12 Multispecies VPA](12_multispecies_vpa.ipynb) | Where does $M$ come from? |

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Part III: when there are few data
#
# | Chapter | The question |
# | --- | --- |
# | [13 Surplus production](13_surplus_production.ipynb) | What can tonnes and an index tell us? |
# | [14 From samples to ages](14_samples_to_ages.ipynb) | Where does a catch table come from? |
# | [15 Assessment from lengths](15_lengths.ipynb) | What if the fish cannot be aged? |

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Part IV: at the working group
#
# | Chapter | The question |
# | --- | --- |
# | [16 State-space models](16_state_space.ipynb) | How far should each number be trusted? |
# | [17 Reference points and advice](17_advice.ipynb) | How does ICES arrive at a catch? |
# | [18 Testing the whole procedure](18_closed_loop.ipynb) | Is the rule safe with a real assessment? |

# %% [markdown] slideshow={"slide_type": "slide"}
# ## To look up
#
# ### Notation
#
# | Symbol | In code | Meaning | Unit |
# | --- | --- | --- | --- |
# | $a$, $y$ | `age`, `year` | age and year | years |
# | $C$ | `catch` | fish caught during a year | thousands |
# | $N$ | `n` | fish alive on 1 January | thousands |
# | $F$, $M$ | `f`, `m` | rates of death from fishing and from natural causes | per year |
# | $Z$ | `z` | total rate of death, $F + M$ | per year |
# | $w$ | `catch_weight`, `stock_weight` | weight of one fish | kg |
# | $S$ | `ssb` | spawning stock biomass, the weight of all mature fish | tonnes |
# | $R$ | `recruits` | fish of the youngest age in the table | thousands |
# | $Y$ | `yields` | the catch by weight | tonnes |
#
# Thousands of fish times kilograms make tonnes, so no conversion is ever needed.

# %% [markdown] slideshow={"slide_type": "notes"}
# [The equations](../docs/equations.md) of Part I are on one page, each beside its code. It is worth
# printing.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### If you know R
#
# | R | Python |
# | --- | --- |
# | `x <- 3` | `x = 3` |
# | `exp(x)`, `log(x)`, `x^2` | `np.exp(x)`, `np.log(x)`, `x**2`, after `import numpy as np` |
# | `c(1, 2, 3)` | `np.array([1, 2, 3])`; with names, a pandas `Series` |
# | `cnum["1980", "6"]` | `catch.loc[1980, 6]`: labels are numbers, never positions |
# | `apply(x, 1, mean)` | `x.mean(axis="columns")` |
# | `for (a in 3:13) { }` | `for a in range(3, 14):` and indent. `range` stops *before* its end |
# | `f <- function(x) x + 1` | `def f(x):` and, indented, `return x + 1` |
# | `?vpa` | `fl.vpa?` |

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# Every chapter ends with questions on all that it has taught. They come back with other numbers, so
# go on until you are sure of them.

# %% slideshow={"slide_type": "skip"}
fl.practice(0)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Your computer remembers which kinds of question you have mastered, and tells nobody else. On a
# later day, run `fl.practice()`, with nothing in the brackets. It gives you a mixed review of what
# you missed, and of what is due to be seen again.

# %% [markdown] slideshow={"slide_type": "skip"}
# Next: the [Python primer](python_primer.ipynb), or, if you do not need it,
# [01 Simple back-calculation](01_back_calculation.ipynb).
