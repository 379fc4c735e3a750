# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Python primer
#
# **Of the cod born off Iceland in 1974, how many were left after each year of fishing?**
#
# The arithmetic is easy: take away those that died, take away those that were caught, and go on to
# the next year. But an assessment does that for dozens of cohorts, and then does it all again with
# other assumptions. So we describe the work once, exactly, and let the computer repeat it. That is
# all that programming is.
#
# By the end of this primer you will have written that calculation yourself, and will know the
# Python that Part I starts from. You need only [chapter 00](00_start_here.ipynb). It takes about
# two hours, and the end of "Series and tables" is a good place for a break. Nothing has to be
# learnt by heart: the summary at the end is there to come back to.

# %% [markdown] tags=["notebook-only"]
# Run each cell as you reach it, with **Shift+Enter**, starting with this one, which shows nothing.
# Every chapter opens like this: `import fishlib as fl` fetches the course's library, and
# `exercise = fl.exercises("primer")` the checks. Both lines will make sense within the half hour.

# %% tags=["notebook-only"]
import fishlib as fl

exercise = fl.exercises("primer")

# %% [markdown]
# ## Numbers, names and words
#
# ### Arithmetic
#
# In 1980 the fleet caught 15,119 thousand six-year-old cod, and they weighed 3.768 kg each.
# Thousands of fish times kilograms make tonnes. Python's sign for "times" is `*`.

# %%
15119 * 3.768

# %% [markdown]
# That is about 57 thousand tonnes. The other signs are `+`, `-` and `/`, and round brackets group
# things as they do on paper.
#
# Write decimals with a **point**, and never put a comma in a number, because to Python a comma
# means "and here is the next thing". To make a long number readable, use an underscore, which
# Python passes over: `70_000` is 70000.

# %% [markdown]
# ### Names
#
# A number is easier to use when it has a name. The sign `=` gives a name to whatever is on its
# right.

# %%
thousands = 15_119
kg_each = 3.768  # the mean weight at age 6
thousands * kg_each

# %% [markdown]
# Python works from the top line down, and shows the value of the last line only. Whatever follows a
# `#` is a *comment*, a note for people, which Python ignores.
#
# You choose the names. They are made of letters, digits and underscores, with no spaces, and cannot
# start with a digit. Capitals count, so `M` and `m` are two different names.

# %% [markdown]
# **Exercise 1.** In the same year the fleet caught 32,500 thousand five-year-olds, of 2.733 kg
# each. How many tonnes is that?

# %% [markdown] tags=["notebook-only"]
# Put the calculation in place of the three dots, `...`, and let Python do the multiplying.

# %%
tonnes_age_5 = ...
exercise[1].check(tonnes_age_5)

# %% [markdown] tags=["notebook-only"]
# Leave the line with `.check` as it is: it looks at your answer. A wrong answer costs nothing, so
# try as often as you like. Under each, a hint and the worked solution are a click away, and you can
# also ask for them with `exercise[1].hint()` and `exercise[1].solution()`.

# %% [markdown]
# ### A name can be given a new value
#
# Suppose that a cohort has 90,000 thousand fish.

# %%
alive = 90_000

# %% [markdown]
# That shows nothing, but Python has remembered it. Now let 18% of them die, so that 0.82 are left.

# %%
alive = alive * 0.82
alive

# %% [markdown]
# As algebra, `alive = alive * 0.82` is nonsense. Read it as an order: *work out the right side with
# the old value, and call the result `alive`*. The old value is then gone.

# %% [markdown] tags=["notebook-only"]
# Click that last cell and run it again, and then once more. The number falls each time! Python does
# not read the page. It knows only the cells that you have run, **in the order in which you ran
# them**, and the count in square brackets beside each cell shows that order. To get back to 73,800,
# run the cell with `alive = 90_000` and then the one after it.
#
# So when a result puzzles you, choose *Kernel > Restart Kernel and Run All Cells*. Python forgets
# everything, and works through the page from the top. What you have written stays.

# %% [markdown]
# ### Powers
#
# Two such years leave 0.82 × 0.82 of the fish, or $0.82^2$. "To the power of" is written `**`.

# %%
0.82**2

# %% [markdown]
# You may get a long tail of digits, as here. A computer keeps about sixteen, and the last can be a
# hair out. Beware of `^`, which means a power in a spreadsheet but something quite different in
# Python.

# %% [markdown]
# **Exercise 2.** A cohort of 90,000 thousand loses 18% each year. How many thousand are left after
# three years?

# %%
after_three_years = ...
exercise[2].check(after_three_years)

# %% [markdown]
# ### Calling a function
#
# A *function* is a piece of work that has a name. You *call* it by writing **round brackets** after
# the name. What you hand it, between the brackets and separated by commas, are its *arguments*.
# `round` takes a number, and how many decimals to keep.

# %%
round(56968.392, 1)

# %% [markdown]
# An argument can also be given with its name, which saves remembering what comes where. That is a
# *keyword argument*.

# %%
round(56968.392, ndigits=1)

# %% [markdown]
# The answer is the same. The function chose the word `ndigits`, so it must be spelt just so.

# %% [markdown]
# ### Libraries
#
# Most functions live in *libraries*, which `import` fetches. NumPy is the library for mathematics,
# and everyone shortens its name to `np`. A dot reaches inside a thing, so `np.exp` is "the `exp`
# that is in NumPy".

# %%
import numpy as np

print(np.exp(-0.2))

# %% [markdown]
# `print` shows whatever it is handed, from any line of a cell. When one call stands inside another,
# the inner one is done first.
#
# `np.exp(x)` is $e^x$, where $e$ is the number 2.718..., which turns up wherever something grows or
# dwindles steadily. Here $e^{-0.2}$ is very nearly our 0.82, and chapter 02 shows why that is
# useful.
#
# The *natural logarithm*, $\ln x$, goes the other way: it asks "$e$ to what power makes $x$?" NumPy
# calls it `np.log`.

# %%
print(np.log(0.82))

# %% [markdown]
# We are back at about −0.2.

# %% [markdown]
# **Exercise 3.** Work out $90{,}000 \times e^{-0.6}$. It should come near your answer to exercise
# 2.

# %%
with_exp = ...
exercise[3].check(with_exp)

# %% [markdown]
# ### Words
#
# Text goes between quotation marks, and is called a *string*. The marks tell Python not to take the
# words for names.

# %%
tonnes = 15_119 * 3.768
print("tonnes", tonnes)

# %% [markdown]
# The first `"tonnes"` is just six letters. The second is a name, and stands for its value. A string
# of several lines needs triple quotes, `"""like this"""`, which you will use to answer in words.
#
# With an `f` before it, a string becomes an *f-string*: whatever stands in curly brackets is worked
# out and written in.

# %%
print(f"The catch was {tonnes} tonnes")

# %% [markdown]
# Nobody knows a catch to the kilogram. After a colon, you can say how the number is to be written.

# %%
print(f"{tonnes:.1f} has one decimal")
print(f"{tonnes:,.0f} has none, and a comma between the thousands")
print(f"{0.18:.0%} is a share, written as a percentage with no decimals")

# %% [markdown]
# So `:.1f` keeps one decimal, `:,` puts in the commas, and `:.0%` makes a percentage. This changes
# only how a number looks, and never the number itself.

# %% [markdown]
# **Exercise 4.** Without trying it, what number stands before the % sign in `f"{0.4567:.1%}"`?

# %%
number_shown = ...
exercise[4].check(number_shown)

# %% [markdown]
# ## Reading an error
#
# Everyone who writes code meets errors, many times a day. An error harms nothing. Python has only
# stopped at a line that it could not follow, and it tells you why. The message has three parts.
#
# 1. **Your line**, with marks under the place where Python stopped. The slip is usually there, but
#    may be in an earlier line that gave a name the wrong value.
# 2. **The kind of error**, a word such as `NameError`, and a few words of Python's own.
# 3. **The likely cause and remedy**, which this course adds when it can tell.
#
# Then change one thing, and try again. These are the kinds that you will meet most.
#
# | Kind | Python is saying | Look for |
# | --- | --- | --- |
# | `NameError` | I do not know that name | a misspelling, or a cell that was skipped |
# | `SyntaxError` | I cannot read this line | a missing bracket, quotation mark, comma or colon |
# | `TypeError` | that cannot be done with this kind of thing | a string where a number belongs, or the wrong brackets |
# | `KeyError`, `IndexError` | there is nothing at that place | a year or an age that is not in the table |
# | `AttributeError` | it has no such part | a misspelling after a dot |
# | `IndentationError` | these lines do not line up | the spaces at the start of a line |
#
# Here is a cell that works.

# %%
kg_age_6 = 3.768
tonnes_age_6 = round(15_119 * kg_age_6)
tonnes_age_6

# %% [markdown] tags=["notebook-only"]
# It is best to meet your first errors on purpose. Break that cell in each of these ways, run it,
# read what it says, and mend it before the next.
#
# 1. In the second line, change `kg_age_6` to `Kg_age_6`.
# 2. Take away the closing bracket.
# 3. Change both round brackets to square ones.
#
# In this course's notebooks, errors are cut short. Elsewhere Python lists every step that led to
# the error, often for pages: read such a *traceback* from its last line. To see one here, run `%tb`
# in a new cell after an error. `fl.explain_errors(False)` switches the short messages off.

# %% [markdown]
# The worst slips give no error at all. Here is the same catch, with a comma in the number.

# %%
15,119 * 3.768

# %% [markdown]
# Python saw two things, 15 and 119 × 3.768, and was content to answer `(15, 448.392)`. So always
# ask of a result: *could that be true of a fish stock?*

# %% [markdown]
# **Exercise 5.** These lines should give the tonnes of four-year-olds caught in 1980, but they hold
# three slips. Mend them. What do they give?
#
# ```python
# fish_age_4 = "28530"
# kg_age_4 = 1.862
# tonnes_age_4 = round(fish_age_4 * kg_age4
# ```

# %% [markdown] tags=["notebook-only"]
# Copy the three lines in place of the first line of the next cell, and run it. Python reports one
# error at a time, so read it, mend that slip, and run again.

# %%
tonnes_age_4 = ...
exercise[5].check(tonnes_age_4)

# %% [markdown]
# ## Lists, pairs and dictionaries
#
# ### Lists
#
# One name can hold many numbers. A *list* is written in square brackets, with commas between. Here
# are the catches of the 1974 cohort, in thousands, from age 3 to age 9. `len` gives its length.

# %%
catch_list = [2614, 16287, 13772, 15119, 12710, 7666, 2054]
len(catch_list)

# %% [markdown]
# Seven ages, seven numbers. To pick one out, put its position in **square brackets** after the
# name. Positions count from 0, and a minus sign counts from the end.

# %%
print(catch_list[0])
print(catch_list[1])
print(catch_list[-1])

# %% [markdown]
# So `[0]` is the first, `[1]` the second, and `[-1]` the last, however long the list may be.
#
# Keep the two kinds of bracket apart. After a name, **round brackets call, and square brackets
# pick**: `len(catch_list)` does some work, and `catch_list[0]` takes something out.
#
# A colon picks a stretch, which stops just *before* the position after the colon. An end that is
# left empty means "all the way".

# %%
print(catch_list[1:])
print(catch_list[:-1])

# %% [markdown]
# `[1:]` is all but the first, and `[:-1]` is all but the last.

# %% [markdown]
# **Exercise 6.** Divide the last catch in `catch_list` by the first. Pick them by their positions.

# %%
last_over_first = ...
exercise[6].check(last_over_first)

# %% [markdown]
# ### Pairs
#
# A few things that belong together, such as a first and a last age, go in round brackets with no
# name before them. That is a *tuple*. Ours mostly hold two things, and we call them pairs.

# %%
main_ages = (5, 10)
main_ages[0]

# %% [markdown]
# You pick from it as from a list. Or you can name all its parts at once, which is called
# *unpacking*.

# %%
youngest, oldest = main_ages
print(f"from age {youngest} to age {oldest}")

# %% [markdown]
# ### Ranges
#
# A pair holds only the two ends. For all the whole numbers between, there is `range`. It hands them
# out one at a time, so to see them together we ask `list` to collect them.

# %%
list(range(3, 10))

# %% [markdown]
# There is no 10! Like a stretch of a list, **a range stops before its end**. This trips everyone
# up.

# %% [markdown]
# **Exercise 7.** Use `range` to make a list of the years from 1977 to 1983, both included.

# %%
seven_years = ...
exercise[7].check(seven_years)

# %% [markdown]
# ### Dictionaries
#
# Positions are easy to muddle. A *dictionary* files each value under a label, which may be a number
# or a string. It is written in curly brackets, as `{label: value, label: value}`. Here are the
# tonnes of cod landed in two years.

# %%
landed = {1979: 366_462, 1980: 432_237}
landed[1980]

# %% [markdown]
# Square brackets still pick, but now by label. On the left of `=`, as in `landed[1981] = 465_032`,
# they put something in.

# %%
landed[1981] = 465_032
landed

# %% [markdown]
# The chapters often start from an empty dictionary, `{}`, and file results in it as they come.

# %% [markdown]
# **Exercise 8.** In 1980, a cod of age 3 weighed 1.392 kg, and one of age 4 weighed 1.862 kg. Make
# a dictionary of these two weights, with the ages as labels.

# %%
kg_by_age = ...
exercise[8].check(kg_by_age)

# %% [markdown]
# ## Series and tables
#
# ### Numbers with labels
#
# A list or a dictionary only holds numbers: you cannot divide all of it by 1000. For that we need
# the library pandas, `pd` for short, and its *Series*: numbers with labels. `pd.Series` makes one
# from a list. The labels are called its `index`, and ours are the ages.

# %%
import pandas as pd

born_1974 = pd.Series(catch_list, index=range(3, 10))
born_1974

# %% [markdown]
# The ages are on the left, and the catches on the right. The last line says what kind of number
# they are: `int64` means whole numbers, and `float64` would mean numbers with decimals.
#
# `.loc[...]` picks by label. Think of it as "locate".

# %%
print(born_1974.loc[6])

# %% [markdown]
# That is the catch at **age** 6, with no counting of positions. A colon picks a stretch of labels.

# %%
born_1974.loc[4:6]

# %% [markdown]
# Age 6 is there: **`.loc` includes both ends**, as a biologist does in saying "ages 4 to 6". Here
# too an end may be left empty, so `.loc[7:]` is age 7 and older.

# %% [markdown]
# ### A Series can sum itself up
#
# A Series carries functions of its own, called *methods*. You reach them with a dot, and call them
# with round brackets, even when there is nothing to put in the brackets.

# %%
print(born_1974.sum())
print(born_1974.mean())
print(born_1974.max())

# %% [markdown]
# These are the total, the `.mean()` and the largest catch, `.max()`. In an equation, `.sum()` is
# written with the Greek capital sigma. If $C_a$ is the catch at age $a$, then $\sum_a C_a$ says
# "add up $C$ over all the ages". The small $a$ is a label, just as in `.loc[a]`.
#
# Steps can be chained, and are read from left to right: `born_1974.loc[7:].mean()` takes the
# Series, picks ages 7 and up, and finds their mean.

# %% [markdown]
# **Exercise 9.** How many thousand fish of `born_1974` were caught at ages 5 to 7 together?

# %%
ages_5_to_7 = ...
exercise[9].check(ages_5_to_7)

# %% [markdown]
# ### All the ages at once
#
# Arithmetic on a Series is done to every number in it. To see the result, we hand `fl.table` a
# dictionary, and it makes a neat row of each entry.

# %%
millions = born_1974 / 1000
fl.table({"thousands": born_1974, "millions": millions})

# %% [markdown]
# One division gave seven answers. Between two Series, pandas matches the labels: age 4 with age 4,
# and age 5 with age 5. Here is the cohort of the year before, from age 4 on.

# %%
born_1973 = pd.Series([42659, 43931, 34443, 27090, 26455, 11517], index=range(4, 10))
born_1973 / born_1974

# %% [markdown]
# At every age, the cohort of 1973 gave more than twice as many fish. Age 3 had no partner, so it
# gets `NaN`, "not a number", which is how pandas marks a gap. When a `NaN` surprises you, look for
# labels that do not match.

# %% [markdown]
# **Exercise 10.** Make a Series of the share, from 0 to 1, that each age has of the total catch of
# `born_1974`.

# %%
share_by_age = ...
exercise[10].check(share_by_age)

# %% [markdown]
# ### Tables
#
# A table has labels both down and across, and pandas calls it a *DataFrame*. We load the cod, keep
# seven years with `.between`, and look at the table `cod.catch`.

# %%
cod = fl.load("icelandic_cod").between(1977, 1983)
fl.table(cod.catch)

# %% [markdown]
# There are no round brackets after `cod.catch`, because it is a thing that `cod` has, and not work
# to be done. Now `.loc` takes two labels: **the year first, and then the age**, as in
# `.loc[1980, 6]`.

# %%
print(cod.catch.loc[1980, 6])

# %% [markdown] tags=["notebook-only"]
# Find that number in the table. Then swap the year and the age in the cell, and run it. This is the
# commonest slip in the course, so it is worth seeing once. Swap them back.

# %% [markdown]
# A year alone picks its whole row, which is a Series by age.

# %%
fl.table({"in 1980": cod.catch.loc[1980]})

# %% [markdown]
# For a column, put a bare colon in the place of the year. It means "all of them", so `.loc[:, 6]`
# is age 6 in every year.

# %%
fl.table({"at age 6": cod.catch.loc[:, 6]})

# %% [markdown]
# That is a Series by year. Either label can also be a stretch.

# %%
fl.table(cod.catch.loc[1979:1981, 5:7])

# %% [markdown]
# Stretches of both give a smaller table.

# %% [markdown]
# **Exercise 11.** What was the mean catch of four-year-olds in the years 1979 to 1981, in
# thousands?

# %%
mean_at_age_4 = ...
exercise[11].check(mean_at_age_4)

# %% [markdown]
# ### The labels of a table
#
# A table's years are its `.index`, and its ages are its `.columns`. You pick from them by position,
# as from a list.

# %%
print(cod.catch.index[-1])
print(list(cod.catch.index[:-1]))
print(cod.catch.columns[-1])

# %% [markdown]
# These are the last year, all the years before it, and the oldest age. Code that finds them in this
# way works for any stock, as yours must in assignment 1.

# %% [markdown]
# ### Adding up a table
#
# A table can be added up in two directions. `.sum()` adds down, and gives a total for each age.
# With `axis="columns"` it adds across the columns, and gives a total for each year.

# %%
fl.table({"thousands caught": cod.catch.sum(axis="columns")})

# %% [markdown]
# The fleet took the most fish in 1981. `.mean()` has the same two directions.

# %% [markdown]
# **Exercise 12.** The table `cod.catch_weight` has the kilograms of one fish, for each year and
# age. Two tables multiply cell by cell. Make a Series of the tonnes caught in each year.

# %%
tonnes_by_year = ...
exercise[12].check(tonnes_by_year)

# %% [markdown]
# ### A table of your own
#
# Results need somewhere to go. `pd.DataFrame` makes a new table, here full of zeros and with the
# same `index` and `columns` as the catches. As with a dictionary, picking on the left of `=` puts
# something in.

# %%
results = pd.DataFrame(0.0, index=cod.catch.index, columns=cod.catch.columns)
results.loc[1977, 3] = 2.6  # one cell
results.loc[1983] = cod.catch.loc[1983] / 1000  # a whole row
fl.table(results)

# %% [markdown]
# Start from `0.0`, and not from `0`. A table that starts with whole numbers has no room for
# decimals.

# %% [markdown]
# ## Asking questions
#
# ### True or false
#
# A comparison is a question, and Python answers it with `True` or `False`.

# %%
print(cod.catch.loc[1980, 6] > 20_000)

# %% [markdown]
# `>` asks "is it greater?", and that catch was not. The other signs are `<`, `>=` for "at least",
# `<=` for "at most", and `==` for "equal to". That one is doubled because a single `=` gives a
# name.
#
# Ask a Series, and you get an answer for each label.

# %%
large = cod.catch.loc[:, 6] > 20_000
large

# %% [markdown]
# Such a Series is called a *mask*. Put it in `.loc`, and only the places marked `True` show
# through.

# %%
fl.table({"large catches at age 6": cod.catch.loc[large, 6]})

# %% [markdown]
# In arithmetic, `True` counts as 1 and `False` as 0. So the sum of a mask is a count, and its mean
# is a share.

# %%
print(f"{large.sum()} years, or {large.mean():.0%} of them")

# %% [markdown]
# This is how chapter 04 will measure a risk: as the share of possible futures in which things go
# wrong.

# %% [markdown]
# **Exercise 13.** In how many years were more than 30,000 thousand five-year-olds caught?

# %%
years_over = ...
exercise[13].check(years_over)

# %% [markdown]
# ### One thing or the other
#
# `if` acts on the answer to a single question.

# %%
if cod.catch.loc[1981, 6] > cod.catch.loc[1980, 6]:
    print("The catch at age 6 rose")
else:
    print("The catch at age 6 did not rise")

# %% [markdown]
# Only one of the two lines was run. Look at the shape, because you will see it twice more: a line
# that ends in a **colon**, and under it lines that are **indented** by four spaces. The indent is
# how Python knows which lines belong to the `if`. The `else` part may be left out.

# %% [markdown]
# ## Functions and loops
#
# ### A function of your own
#
# When a calculation will be needed again, give it a name. `def` defines a function, and `return`
# says what it hands back.

# %%
def survivors(fish):
    dead = fish * 0.18
    return fish - dead

# %% [markdown]
# Nothing has been worked out yet. We have only written a recipe, in which `fish` stands for
# whatever will be handed in. Now call it.

# %%
survivors(90_000)

# %% [markdown]
# Python gave the name `fish` to 90,000, followed the indented lines, and handed back the result.
# The names `fish` and `dead` belong to the function, and are forgotten when it ends. So only what
# you `return` gets out: a function with no `return` hands back `None`, Python's word for nothing.
#
# A function can take several arguments, and an argument can have a *default*, to be used when the
# caller does not give it.

# %%
def survivors(fish, d=0.18):
    return fish * (1 - d)


print(survivors(90_000))
print(survivors(90_000, d=0.5))

# %% [markdown]
# The first call left the share that dies, `d`, at 0.18. The second chose its own.

# %% [markdown]
# **Exercise 14.** Write one year in the life of a cohort. First 18% of the `fish` die, and then the
# fleet takes `caught` of the rest. Return the number left. The check is handed your function
# itself, with no brackets after its name, and calls it with numbers of its own.

# %%
def one_year(fish, caught):
    return ...


exercise[14].check(one_year)

# %% [markdown]
# **Exercise 15.** Here is a made-up rule for a quota. If the stock is below 200,000 tonnes, the
# quota is 0. Otherwise it is a fifth of the stock. Write the rule with `if` and `else`, and a
# `return` under each. Lines under an `if` that is itself in a function are indented twice, by eight
# spaces.

# %%
def quota_for(stock_tonnes):
    return ...


exercise[15].check(quota_for)

# %% [markdown]
# ### A loop
#
# `for` repeats its indented lines, once for each thing in a list, a range or an index.

# %%
for age in [3, 4, 5]:
    print(f"At age {age} the catch was {born_1974.loc[age]:,}")
print("Done")

# %% [markdown]
# On the first round `age` is 3, on the second 4, and on the third 5. The last line is not indented,
# so it is no part of the loop, and runs once, afterwards.

# %% [markdown]
# ### A loop that remembers
#
# A loop becomes useful when each round starts from where the last one ended. Here it keeps a
# running total.

# %%
total = 0
for age in born_1974.index:
    total = total + born_1974.loc[age]
    print(f"After age {age}: {total:,}")

# %% [markdown]
# It ends at the same 70,222 that `.sum()` gave. Nearly every loop in this course is built like this
# one:
#
# 1. **Before** the loop, give a name its starting value.
# 2. **In** the loop, work out its new value from the old.
# 3. **After** the loop, it holds the answer.
#
# When a loop of yours goes wrong, put a `print` in it, as here, and watch it go round.

# %% [markdown]
# **Exercise 16.** A cohort starts with 90,000 thousand fish. Each year 18% die, and then the fleet
# takes 10,000 thousand. Use a loop over the four years 1977 to 1980 to find how many thousand are
# left.

# %% [markdown] tags=["notebook-only"]
# Write your loop at the top of the cell. Then, in place of the three dots, put the name that holds
# its result.

# %%
left_after_1980 = ...
exercise[16].check(left_after_1980)

# %% [markdown]
# ### Keeping every step
#
# That loop for the total forgot each value as it made the next. To keep them all, make a Series of
# zeros first, and fill one place on each round.

# %%
so_far = pd.Series(0.0, index=born_1974.index)
total = 0
for age in born_1974.index:
    total = total + born_1974.loc[age]
    so_far.loc[age] = total

fl.table({"catch": born_1974, "caught so far": so_far})

# %% [markdown]
# Each number in the lower row is the one to its left, plus the one above it.

# %% [markdown]
# ### Backwards
#
# `reversed` makes a loop run from the last to the first. Apart from a new name, it is the only
# change here.

# %%
to_come = pd.Series(0.0, index=born_1974.index)
total = 0
for age in reversed(born_1974.index):
    total = total + born_1974.loc[age]
    to_come.loc[age] = total

fl.table({"catch": born_1974, "caught at this age or later": to_come})

# %% [markdown]
# Now the row was filled from the right. A fish that was caught at age 7 or later was certainly
# alive at age 7, so this row is the fewest that there can have been. You will meet that thought
# again.

# %% [markdown]
# ## Down a cohort
#
# You now have all that the opening question needs. We take it in three steps, and the code is
# yours.

# %% [markdown]
# ### First, find the catches
#
# A cohort is a year older each year, so it moves down the table along a diagonal.

# %%
# Draws the cohort's way through the table.
fl.plot.diagram("cohort_diagonal", catch=cod.catch.loc[1977:1982, 3:8], born=1974)

# %% [markdown]
# The year is always 1974 plus the age. A label in `.loc` may be a calculation, so the cohort's
# catch at any age is `cod.catch.loc[1974 + age, age]`.

# %% [markdown]
# **Exercise 17.** Try this on the next cohort, born in **1975**. Loop over its ages from 3 to 8,
# and add up its catches from `cod.catch`.

# %%
total_1975 = ...
exercise[17].check(total_1975)

# %% [markdown]
# ### Next, follow the fish
#
# **Exercise 18.** Suppose that the cohort of **1974** had 160,000 thousand fish at the start of age
# 3. At each age from 3 to 9, first 18% die, and then the fleet takes the catch that is in the
# table. How many thousand are left at the end? This is your loop from exercise 16, with the real
# catches.

# %%
left_after_age_9 = ...
exercise[18].check(left_after_age_9)

# %% [markdown]
# ### Last, do it for any cohort
#
# **Exercise 19.** Make that loop into a function that keeps every step. It is handed `catches`, a
# Series by age like `born_1974`, and `start`, the thousands alive at the beginning. It returns a
# Series of the thousands left at the **end** of each age. The check will try it on a cohort with
# other ages, so take the ages from `catches.index`.

# %%
def down_the_cohort(catches, start):
    # 1. Make a Series of zeros, with the ages of catches.
    # 2. Give a name to the number alive, beginning at start.
    # 3. For each age: work out the new number alive, and put it in the Series.
    return ...


exercise[19].check(down_the_cohort)

# %% [markdown] tags=["notebook-only"]
# When it is right, add a cell with the **+** in the toolbar, and run
# `down_the_cohort(born_1974, 160_000)`. That is the answer to the question at the top of this page.

# %% [markdown]
# ### But how many were there to start with?
#
# The 160,000 was only supposed. The slider tries the same calculation from other starts. How low
# can the start go, before the fleet has caught fish that were not there?

# %%
# Draws the fish left at the end of each age.
def from_a_start(millions=160):
    spared = 0.82 ** (born_1974.index.to_series() - 2)
    left = spared * (1000 * millions - (born_1974 / spared).cumsum())
    title = f"From {millions} million, {left.loc[9]:,.0f} thousand are left after age 9"
    fig = fl.plot.lines(left.rename_axis("age"), "n", title, top=160_000)
    if left.min() < 0:
        fl.plot.mark(fig, "no fish left to catch", (left < 0).idxmax(), side="left")
    return fig


fl.explore(from_a_start, "Fish at the start of age 3 (millions)", millions=(130, 190, 5))

# %% [markdown]
# From 150 million, the cohort ends with fewer than no fish. So the catches do tell us something
# about the fish that nobody counted. We could go on trying starts until one looked right, but there
# is a better way: run your loop **backwards**. That is [chapter 01](01_back_calculation.ipynb).

# %% [markdown]
# ## Summary
#
# | To | Write |
# | --- | --- |
# | give a name, and a new value | `alive = 90_000`, `alive = alive * 0.82` |
# | find $x^2$, $e^x$ and $\ln x$ | `x**2`, `np.exp(x)`, `np.log(x)` |
# | call a function: round brackets | `round(x, 1)`, `fl.table(x, digits=1)`, `x.sum()` |
# | write a number into text | `print(f"{x:,.0f} tonnes")` |
# | make a list, a pair, a dictionary | `[3, 4, 5]`, `(5, 10)`, `{"cod": 1, "haddock": 2}` |
# | pick by position: square brackets | `x[0]` first, `x[-1]` last, `x[:-1]` all but the last |
# | count from 3 to 9 | `range(3, 10)`, which stops before its end |
# | pick by label, year first | `catch.loc[1980, 6]`, a row `catch.loc[1980]`, a column `catch.loc[:, 6]` |
# | pick ages 5 to 7 | `x.loc[5:7]`, which includes both ends |
# | get a table's years and ages | `catch.index`, `catch.columns` |
# | add up each year | `catch.sum(axis="columns")` |
# | make a place for results | `pd.Series(0.0, index=ages)`, `pd.DataFrame(0.0, index=years, columns=ages)` |
# | count the values over 100 | `(x > 100).sum()` |
# | choose | `if x > 100:` and `else:`, each with indented lines |
# | define a function | `def one_year(fish, caught):`, with indented lines and a `return` |
# | repeat | `for age in ages:` or `for age in reversed(ages):`, with indented lines |
#
# The chapters explain anything else where it first appears.
#
# Next: [01 Simple back-calculation](01_back_calculation.ipynb).
#
# Data: Marine and Freshwater Research Institute, Iceland.
