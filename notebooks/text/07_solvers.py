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
# # 07 Solving the catch equation
#
# **In 1976 the fleet took nearly every cod of age 13. Why does that one cell break three classic
# ways of finding $F$?**
#
# In chapter 02 we handed the catch equation to `brentq` and asked no questions. Now we open the
# box.
#
# After this chapter you can solve the equation in five ways, say how fast each is and how it fails,
# and explain why the method is called *virtual*. You need chapters 02 and 03. It takes about 90
# minutes.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import brentq

import fishlib as fl

exercise = fl.exercises(7)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The problem
#
# We know the catch $C$, the survivors $N'$ and $M$. We want the $F$ that satisfies
#
# $$\frac{C}{N'} = h(F), \qquad h(F) = \frac{F}{Z}\bigl(e^{Z} - 1\bigr), \qquad Z = F + M$$
#
# Here are an ordinary cell and the hard one, from the VPA of chapter 02.

# %% slideshow={"slide_type": ""}
cod = fl.load("icelandic_cod").between(1974, 1979)
run = fl.vpa(cod, f_last=[0.1, 0.2, 0.3, 0.4, 0.5] + [0.6] * 7, oldest_from=(10, 13))

easy = (cod.catch.loc[1978, 7], run.n.loc[1979, 8], 0.2)  # C, N' and M
hard = (cod.catch.loc[1976, 13], run.n.loc[1977, 14], 0.2)
print(f"easy: C / N' = {easy[0] / easy[1]:.3f}, F = {run.f.loc[1978, 7]:.6f}")
print(f"hard: C / N' = {hard[0] / hard[1]:.3f}, F = {run.f.loc[1976, 13]:.6f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `easy` and `hard` each hold three numbers, so `easy[0]` is a catch and `easy[1]` its survivors.

# %% [markdown] slideshow={"slide_type": "notes"}
# $F$ stands both outside the exponent and inside it, and no rearranging will get it alone. So every
# method **guesses, checks and improves**. They differ in how they improve.
#
# One fact makes the job safe. $h$ starts at 0 and always rises, so there is exactly one answer.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Narrowing an interval
#
# ### 1. Look it up
#
# Before computers, $h$ was printed as a table for each $M$. You found your $C/N'$ and read off $F$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def h(F, M):
    return F / (F + M) * (np.exp(F + M) - 1)


levels = np.linspace(0.3, 0.8, 6)
fl.table({"h(F) for M = 0.2": pd.Series(h(levels, 0.2), index=levels.round(1))})

# %% [markdown] slideshow={"slide_type": ""}
# The easy cell's 0.815 lies between the entries for 0.5 and 0.6, about half-way. So $F$ is about
# 0.55.

# %% [markdown] slideshow={"slide_type": "notes"}
# Tables were printed in much finer steps than these, and the last digit was judged by eye.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A finer table
#
# For more digits, make a new table between those two entries. Each of our solvers returns the list
# of its guesses, so that we can watch it work.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def look_up(C, S, M, top=5):  # S stands for the survivors, N'
    low, high, guesses = 0, top, []
    while high - low > 1e-10:
        table = np.linspace(low, high, 11)
        too_small = h(table, M) <= C / S
        row = min(too_small.sum(), 10)  # the first entry that is too large
        low, high = table[row - 1], table[row]
        guesses.append((low + high) / 2)
    return guesses


# %% slideshow={"slide_type": ""}
print("Guesses:", np.round(look_up(*easy)[:6], 6))

# %% [markdown] slideshow={"slide_type": "notes"}
# The `*` unpacks `easy` into three arguments, and `1e-10` means $10^{-10}$. A `while` loop repeats
# for as long as its condition holds. Each new table gives one more digit, for the price of eleven
# entries. The sum of a row of True and False counts the True ones.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### 2. Bisection
#
# A table needs only one new entry: the middle. Here is the easy cell again.

# %% slideshow={"slide_type": ""}
# Draws the first steps of a bisection.
fl.plot.diagram("halving")

# %% [markdown] slideshow={"slide_type": "notes"}
# Each guess halves the bar, so ten guesses make it about a thousand times shorter: three digits.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Bisection in code

# %% slideshow={"slide_type": ""} tags=["lesson"]
def bisection(C, S, M, top=5):
    low, high, guesses = 0, top, []
    while high - low > 1e-10:
        middle = (low + high) / 2
        if h(middle, M) < C / S:
            low = middle
        else:
            high = middle
        guesses.append(middle)
    return guesses


# %% slideshow={"slide_type": ""}
guesses = bisection(*easy)
print("Guesses:", np.round(guesses[:6], 4), "and so on, for", len(guesses), "steps")

# %% [markdown] slideshow={"slide_type": "notes"}
# Bisection cannot go astray, so long as the answer lies between the first two ends. But it learns
# only "too high" or "too low" from each guess, and ignores *how far* off it was.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Newton's method, and iteration
#
# ### Newton's idea
#
# Near a guess, any smooth curve is almost a straight line. And we can solve a straight line.

# %% slideshow={"slide_type": ""}
# Draws Newton's straight lines.
fl.plot.diagram("newtons_lines")

# %% [markdown] slideshow={"slide_type": "notes"}
# We start far off on purpose, so that the steps can be seen. The nearer the guess, the less the
# curve bends on the way, and the better the next guess is.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Newton's step
#
# Suppose that we want a function $g(x)$ to be zero. At a guess $x$, the line has the height $g(x)$
# and the slope $g'(x)$. So it reaches zero at
#
# $$x_{\text{new}} = x - \frac{g(x)}{g'(x)}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# A slope is a rise over a distance, so the distance to go back is the height over the slope. (On
# $g$, the prime means a slope, and not a year later.)
#
# The remaining solvers all repeat some step until nothing changes, so they can share one loop. Its
# argument `step` is itself a function, which turns a guess into a better one.

# %% slideshow={"slide_type": "skip"}
def repeat(step, x, most=500):
    guesses = [x]
    while len(guesses) <= most and np.isfinite(x):
        last = x
        with np.errstate(all="ignore"):  # we shall be running into infinity on purpose
            x = step(last)
        guesses.append(x)
        if abs(x - last) < 1e-12 * abs(x):
            break
    return np.array(guesses)


# %% [markdown] slideshow={"slide_type": "notes"}
# It stops after `most` steps, or when a guess is no longer a finite number. Or `break` leaves the
# loop, because the guess has stopped moving. `np.errstate` silences NumPy's warnings for the line
# under it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### 3. Newton on N
#
# Take $N$ as the unknown, so that $Z = \ln(N/N')$. Of the $N - N'$ fish that die, the share $F/Z$
# are caught. So this must be zero:
#
# $$g(N) = \Bigl(1 - \frac{M}{Z}\Bigr)(N - N') - C, \qquad
# g'(N) = 1 - \frac{M}{Z} + \frac{M\,(N - N')}{N Z^2}$$

# %% slideshow={"slide_type": ""}
def newton_n(C, S, M):
    def step(N):
        Z = np.log(N / S)
        g = (1 - M / Z) * (N - S) - C
        slope = 1 - M / Z + M * (N - S) / (N * Z**2)
        return N - g / slope

    pope = S * np.exp(M) + C * np.exp(M / 2)
    numbers = repeat(step, pope)
    return np.log(numbers / S) - M  # each N as an F


for count, F in enumerate(newton_n(*easy)):
    print(f"Step {count}: F = {F:.12f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `step` is defined inside `newton_n`, so it can use that function's `C`, `S` and `M`. `enumerate`
# numbers the guesses from 0.
#
# We start from Pope's answer, which is nearly right already. Then the number of right digits
# roughly **doubles** at each step. That is the mark of Newton's method.
#
# The slope comes from the rule for a product, with $dZ/dN = 1/N$. If calculus is far behind you,
# take it on trust: exercise 3 shows how to do without it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### 4. Newton on ln F
#
# A step on $F$ itself might land below zero. Working on $\ln F$ rules that out. The slope of $h$
# against $\ln F$ is $F\,h'(F)$. Programs have often started from $F = 0.5$, whatever the cell.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def newton_log(C, S, M, start=0.5):
    def step(F):
        Z = F + M
        slope = F * (M / Z**2 * (np.exp(Z) - 1) + F / Z * np.exp(Z))
        return F * np.exp(-(h(F, M) - C / S) / slope)

    return repeat(step, start)


print("Guesses:", np.round(newton_log(*easy), 8))

# %% [markdown] slideshow={"slide_type": "notes"}
# Taking a step off $\ln F$ is the same as multiplying $F$ by $e^{-\text{step}}$, which is always
# positive. The digits double here too.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### 5. Functional iteration
#
# This needs no slope. Write the equation as "$F$ equals something with $F$ in it", put in a guess,
# and take what comes out as the next. The catch is $F$ times the **mean** number alive, $(N -
# N')/Z$, so
#
# $$F_{\text{new}} = \frac{C\,\ln(N/N')}{N - N'}$$
#
# where $N$ comes from the catch equation, with the old $F$.

# %% [markdown] slideshow={"slide_type": "notes"}
# We start from Pope's $F$: putting his $N$ into $F = \ln(N/N') - M$ gives $\ln(1 +
# e^{-M/2}\,C/N')$.

# %% slideshow={"slide_type": ""}
def functional(C, S, M):
    def step(F):
        N = C * (F + M) / (F * (1 - np.exp(-F - M)))  # the catch equation
        return C * np.log(N / S) / (N - S)  # the catch over the mean number

    return repeat(step, np.log(1 + C / S * np.exp(-M / 2)))  # Pope's F


guesses = functional(*easy)
print("Guesses:", np.round(guesses[:4], 6), "and so on, for", len(guesses) - 1, "steps")

# %% [markdown] slideshow={"slide_type": "notes"}
# It creeps: each step removes a little over half of the error.
#
# To compare all five, we keep them in a dictionary, which can hold functions as well as numbers.
# `.clip` lifts the tiniest errors to $10^{-11}$, since a logarithmic axis has no zero.

# %% slideshow={"slide_type": "skip"}
solvers = {"look-up": look_up, "bisection": bisection, "Newton on N": newton_n,
           "Newton on ln F": newton_log, "functional": functional}
errors = {}
for name, solver in solvers.items():
    guesses = pd.Series(solver(*easy)[:21])
    error = (guesses - run.f.loc[1978, 7]).abs()
    errors[name] = error.clip(lower=1e-11)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The race
#
# How far is each guess from the answer? The axis is logarithmic, so each line down is two more
# digits.

# %% slideshow={"slide_type": ""}
# Draws each solver's error, step by step.
title = "Newton's error dives, while the others lose a fixed share at each step"
fig = fl.plot.lines(errors, "f", title, x="Step", y="Error in F", log=True, apart=True)
fl.plot.mark(fig, "Newton\nis done", 4, 1e-11, "above right")

# %% [markdown] slideshow={"slide_type": "notes"}
# On this axis, losing a fixed share makes a straight line. Bisection's is ragged, because a middle
# sometimes falls near the answer by luck. The look-up seems quick, but each of its steps costs
# eleven entries.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The virtual population
#
# ### Why "virtual"?
#
# The **virtual population** $V$ of a cohort is the sum of all the catches that it will ever give:
# the fish that we are sure were there. Gulland (1965) wrote the method in those terms. If $E$ is
# the share of a cohort that is ever caught, its **exploitation rate**, then
#
# $$N = \frac{V}{E}, \qquad E = \underbrace{\frac{F}{Z}\bigl(1 - e^{-Z}\bigr)}_{\text{caught this year}}
# + \underbrace{e^{-Z} E'}_{\text{caught later}}$$
#
# A prime means a year later, as usual. The survivors are $V'/E'$, so $F$ solves $h(F) = C E'/V'$.

# %% [markdown] slideshow={"slide_type": "notes"}
# If 600 fish of a cohort are ever caught, and that is 60% of it, then it held 1,000. The second
# equation adds up the two ways of being caught: now, or after surviving this year.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Gulland's form, down one cohort
#
# Take the cod born in 1971. It was 8 in the last year, where we assumed $F = 0.6$.

# %% slideshow={"slide_type": ""}
def gulland(catches, F, M=0.2):
    def gap(F, ratio):
        return h(F, M) - ratio

    rows, V, E = {}, 0, 0
    for age in reversed(catches.index):
        C = catches.loc[age]
        if V > 0:  # at the oldest age, F is the one assumed
            F = brentq(gap, 0, 5, args=(C * E / V,), xtol=1e-14)
        Z = F + M
        V = V + C
        E = F / Z * (1 - np.exp(-Z)) + np.exp(-Z) * E
        rows[age] = {"V": V, "E": E, "N = V / E": V / E, "F": F}
    return pd.DataFrame(rows).T.sort_index().rename_axis("age")


cohort = gulland(cod.cohort(1971), 0.6)
fl.table(cohort)

# %% [markdown] slideshow={"slide_type": "notes"}
# In the code, `args` hands `gap` its second argument, and `xtol` asks for more digits. The last line
# of the function turns the rows into a table, youngest first.
#
# $V$ is known from the catches alone, and is a floor under $N$. All that we assume is gathered in
# $E$. It falls at the youngest ages, because those fish have years of natural deaths ahead before
# the fleet gets many of them. It is low at age 8 only because we count no catches after the table
# ends.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The solvers compared
#
# ### All six agree
#
# The easy cell is that cohort at age 7.

# %% slideshow={"slide_type": ""}
answers = {}
for name, solver in solvers.items():
    answers[name] = solver(*easy)[-1]  # its last guess
answers["Gulland"] = cohort.F.loc[7]
for name, F in answers.items():
    print(f"{name:15} {F:.9f}")

# %% slideshow={"slide_type": "notes"}
gaps = pd.Series(answers) - run.f.loc[1978, 7]
print("Within 1e-9 of the library:", gaps.abs().max() < 1e-9)

# %% [markdown] slideshow={"slide_type": "notes"}
# The choice of solver changes the work, and not the answer. But that was an easy cell.
#
# To try many cells, we make each from a known $F$, with one survivor, and count the steps until a
# guess is close. `argmax` finds the first True in a row of True and False.

# %% slideshow={"slide_type": "skip"}
def count_steps(solver, F, M):
    guesses = np.array(solver(h(F, M), 1, M))
    close = np.abs(guesses - F) < 1e-9
    if not close[-1]:
        return np.nan  # it never got there
    return close.argmax()


# %% [markdown] slideshow={"slide_type": "notes"}
# We do that for nine values of $F$ and four of $M$. The square brackets hold a loop that builds a
# list: one column of the table.

# %% slideshow={"slide_type": "skip"}
def table_of_steps(solver):
    steps = pd.DataFrame(index=pd.Index([0.01, 0.2, 0.5, 1.5], name="M"))
    for F in [1e-6, 0.01, 0.1, 0.5, 1, 1.5, 2, 3, 5]:
        steps[F] = [count_steps(solver, F, M) for M in steps.index]
    return steps.rename_axis(columns="F")


# %% [markdown] slideshow={"slide_type": "slide"}
# ### A map of the steps needed
#
# **Guess first:** which solver will suffer most when $F$ is high? And when $M$ is?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the table of steps as a map, for the solver that you choose.
def steps_needed(solver="functional"):
    title = f"Steps to get nine decimals right: {solver} (x: it fails)"
    return fl.plot.heatmap(table_of_steps(solvers[solver]), "f", title, digits=0)


fl.explore(steps_needed, "Solver", solver=list(solvers))

# %% [markdown] slideshow={"slide_type": "notes"}
# Choose each solver in turn. The two that narrow down an interval take much the same time
# everywhere. Functional iteration is slowest at high $M$ and lowish $F$. (At the far left, Pope's
# start is almost right already.) Newton on $N$ is quick all over the map, and Newton on $\ln F$
# fails on its right side.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where they break
#
# ### Where it breaks: the end of the table
#
# Now the hard cell. Who would print a table, or start a bisection, beyond $F = 2$?

# %% slideshow={"slide_type": ""}
print(f"Look-up:   {look_up(*hard, top=2)[-1]:.4f}")
print(f"Bisection: {bisection(*hard, top=2)[-1]:.4f}")
print(f"The truth: {run.f.loc[1976, 13]:.4f}")

# %% [markdown] slideshow={"slide_type": ""}
# Both give a tidy, wrong answer, and no complaint. **Always put an answer back into the equation.**
# `brentq` at least refuses to start unless the two ends have opposite signs.

# %% [markdown] slideshow={"slide_type": "notes"}
# Every guess was too low, so both crept up to the end of their range and stayed there.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a poor start
#
# From $F = 0.5$ the curve $h$ looks gentle, so Newton's straight line reaches the hard cell's ratio
# only very far out.

# %% slideshow={"slide_type": ""}
first, second, third = newton_log(*hard)
print(f"From 0.5:       {first}, {second:,.1f}, {third}")
pope = np.log(1 + hard[0] / hard[1] * np.exp(-0.1))
print("From Pope's F: ", np.round(newton_log(*hard, start=pope), 6))

# %% [markdown] slideshow={"slide_type": ""}
# The first step leaps so far that $e^Z$ is too large for the computer, and the result is `nan`,
# "not a number". Newton's method is only as good as its start.

# %% [markdown] slideshow={"slide_type": "notes"}
# Think of the picture of Newton's lines: a nearly level line travels a long way before it meets
# zero. Working on $\ln F$ then turns a long step into an enormous factor.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: the wrong rearrangement
#
# An equation can be rearranged in many ways, and not all of them settle. The obvious one is
# $F = (C/N')\,Z/(e^Z - 1)$.

# %% slideshow={"slide_type": ""}
def obvious(F):
    C, S, M = hard
    return C / S * (F + M) / (np.exp(F + M) - 1)


swings = pd.Series(repeat(obvious, pope, most=20))
settles = pd.Series(functional(*hard))

# %% slideshow={"slide_type": ""}
# Draws the guesses of the two rearrangements.
title = "One rearrangement swings ever wider, even from a good start"
fig = fl.plot.lines({"obvious": swings}, "f", title, x="Step", against={"ours": settles})
fl.plot.mark(fig, "Pope's start", 0, pope)

# %% [markdown] slideshow={"slide_type": "notes"}
# Near the answer, each step multiplies the error
# by the slope of the right-hand side. If that slope lies between −1 and 1, the error shrinks. Here
# it is below −1, so the error changes sign and grows, until the guesses hop between two wrong
# values for ever.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a catch of zero
#
# American plaice has years with no catch at age 1. The answer is $F = 0$, but $\ln 0$ does not
# exist.

# %% slideshow={"slide_type": ""}
plaice = fl.vpa(fl.load("american_plaice"), f_last=0.4)
year = plaice.stock.catch[1].idxmin()
empty = (plaice.stock.catch.loc[year, 1], plaice.n.loc[year + 1, 2], 0.2)
print(f"{year}: Newton on ln F gives up after {len(newton_log(*empty)) - 1} steps")
print(f"{year}: functional iteration gives {functional(*empty)[-1]}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `.idxmin()` gives the year of the smallest catch. Newton's guesses shrink towards zero but never
# arrive, and functional iteration divides 0 by 0.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: the units
#
# Newton on $N$ has a trap too. A published version steps only while the change in $N$ exceeds 0.1,
# and its first change is Pope's $C e^{M/2}$. That is fine in single fish. Keep the hard cell in
# millions:

# %% slideshow={"slide_type": ""}
C, S = hard[0] / 1000, hard[1] / 1000
N = S * np.exp(0.2)  # where it begins: no fishing
print(f"The first change is {C * np.exp(0.1):.3f}, so it stops at F = {abs(np.log(N / S) - 0.2):.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# Stop on a **relative** change, which does not depend on the units.

# %% [markdown] slideshow={"slide_type": "notes"}
# The same fish counted in thousands would have given the right answer. Our `repeat` compares each
# change with the guess itself.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What the library does
#
# It uses Newton's method on $F$, from Pope's start. A zero catch gives a start of exactly 0. And
# $h$ bends upwards, so that after the first step the guesses close in from above and cannot turn
# negative.

# %% slideshow={"slide_type": ""}
levels = np.geomspace(1e-6, 5, 200)  # evenly spaced on a logarithmic scale
F, M = np.meshgrid(levels, np.linspace(0.01, 1.5, 50))
ratio = h(F, M)

guess = np.log(1 + ratio * np.exp(-M / 2))
for count in range(1, 5):
    Z = guess + M
    slope = M / Z**2 * (np.exp(Z) - 1) + guess / Z * np.exp(Z)
    guess = guess - (h(guess, M) - ratio) / slope
    worst = np.abs(guess / F - 1).max()
    print(f"After step {count}, the worst relative error in 10,000 cells is {worst:.0e}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `meshgrid` pairs each of 200 values of $F$ with each of 50 values of $M$. Four steps serve for
# every cell that a fishery could produce. There is no `if` in the loop, so NumPy can work on all
# the cells at once. That is what will let us run a thousand VPAs in chapter 09.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A cell has $C/N' = 0.5$ and $M = 0.2$. Bisect from the ends 0 and 1,
# with a calculator. The first guess is 0.5. What is the third?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Exercises 3 and 5 need the chapter's function `h`, so give your own numbers other names, such as
# `height`.

# %% slideshow={"slide_type": ""}
third_guess = ...
exercise[1].check(third_guess)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** For the same cell, take one Newton step on $F$ from 0.5. There,
# $h = 0.7241$ and its slope is 1.852. What is the new guess, to three decimals?

# %% slideshow={"slide_type": ""}
new_guess = ...
exercise[2].check(new_guess)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** The *secant* method needs no calculus. It draws its straight line through
# the last two guesses. Write one step: given the guesses `a` and `b`, return where that line for
# $g(F) = h(F) - \text{ratio}$ crosses zero.

# %% slideshow={"slide_type": ""}
def secant_step(a, b, ratio, M):
    return ...


exercise[3].check(secant_step)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (by hand).** A cohort is fished at $F = 0.4$ this year, with $M = 0.2$. Of its
# survivors, 60% will be caught some day. What is its exploitation rate $E$ now?

# %% slideshow={"slide_type": ""}
exploitation = ...
exercise[4].check(exploitation)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Make `newton_log` safe. Write a function that returns the final $F$, starts
# from Pope's $F$, and gives 0 for a zero catch.

# %% slideshow={"slide_type": ""}
def safe_f(C, S, M):
    return ...


exercise[5].check(safe_f)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** A colleague's program stops when two guesses in a row differ by less
# than 0.001. Why is that safe with Newton's method, but not with a slow functional iteration?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - The catch equation has one solution, and no formula for it. All sound solvers give the same $F$.
# - Narrowing an interval is sure but slow. Newton's method is fast, given a good start, and Pope
#   gives one.
# - Functional iteration needs no slope, but may be slow, or swing. Chapters 11 and 12 build on it.
# - The worst failures are silent. Check the answer, and stop on a relative change.
#
# Next: [08 Plus groups](08_plus_groups.ipynb).

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(7)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, sections 4.7.1-4.7.2, for the two Newton methods and functional iteration. Its equation 14
#   leaves out the $-C$ that its macro has.
# - Agger, P., Boëtius, I. and Lassen, H. (1971). *On errors in the virtual population analysis*.
#   ICES C.M. 1971/H:16, section 3, for the method of Gulland (1965).
#
# Data: Marine and Freshwater Research Institute, Iceland; Northeast Fisheries Science Center, USA.
