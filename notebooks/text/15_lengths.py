# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 15 Assessment from lengths
#
# **Nobody has aged these hake. Would the fleet off Senegal land more if it fished less?**
#
# Ageing fish is slow and costly, and many tropical species lay down no clear yearly rings. But
# anyone with a measuring board can find the lengths in a catch.
#
# After this chapter you can turn lengths into mortality and stock size, predict the yield at
# another effort or mesh, make a rough start with no growth curve, and say when not to believe the
# answer. You need chapters 02, 03 and 05. It takes about three hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(15)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Length, time and the catch curve
#
# ### The data
#
# Thousands of hake caught in a year, in **length classes** of 6 cm. Each class is labelled by its
# lower length. The last is a **plus group**: it holds all fish of 84 cm and over.

# %% slideshow={"slide_type": ""}
hake = fl.dataset("senegal_hake").set_index("lower").rename_axis("length")
catch = hake["catch"]
fl.table({"catch": catch})

# %% [markdown] slideshow={"slide_type": ""}
# There are no years and no ages, so there is no diagonal to follow. We need another clock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Length is a clock
#
# Here is a small clam, *Abra alba*, measured three times between one autumn and the next spring.

# %% slideshow={"slide_type": ""}
# Draws the clams' lengths on three dates.
clam = fl.dataset("clam")
clam.index = (clam["lower"] + clam["upper"]) / 2  # the middle of each class
dates = {"September": "1976-09-19", "December": "1976-12-15", "February": "1977-02-18"}

fig, axes = fl.plot.panels(3, "One brood of clams moves up the ruler, and dwindles")
for ax, month in zip(axes, dates):
    counts = clam[dates[month]]
    fl.plot.lines(counts, "n", month, x="Length (mm)", y="Clams in the sample", top=115, ax=ax)
    fl.plot.mark(ax, f"{counts.idxmax()} mm", counts.idxmax(), counts.max(), "above")
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# The peak, or **mode**, is a brood of young clams. It moves from 4.5 to 8.5 to 9.5 mm: quickly at
# first, and then slowly. So length tells the time, on a clock that runs ever slower. (Here winter
# may well slow it too. We shall ignore the seasons.)
#
# Following modes is one way to learn how an animal grows. Tagging is another, and chapter 14 does
# it from aged fish. At first we take growth as known. Near the end we ask how far the lengths
# alone can take us.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From length to age
#
# In **von Bertalanffy's growth curve**, a fish closes the gap to a final length $L_\infty$ ("L
# infinity") at a steady rate $K$. Solve it for the age $t$, and it reads the clock:
#
# $$L = L_\infty\,\bigl(1 - e^{-Kt}\bigr) \qquad\text{so that}\qquad t = -\frac{1}{K}\,\ln\Bigl(1 - \frac{L}{L_\infty}\Bigr)$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
growth = fl.Growth(linf=130, k=0.1)
print(f"At age 5 a hake is {growth(5):.1f} cm long")
print(f"A hake of 84 cm is {growth.age(84):.1f} years old")

# %% [markdown] slideshow={"slide_type": "notes"}
# The curve usually has a third number, $t_0$, which moves all ages by the same amount. We shall
# need only *differences* of age, so we leave it at zero. Our ages are therefore relative ones.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The time spent in a class

# %% slideshow={"slide_type": ""}
# Draws the time spent in each length class.
fl.plot.diagram("time_in_a_class")

# %% [markdown] slideshow={"slide_type": ""}
# A fish needs the time $\Delta t = t(\text{upper}) - t(\text{lower})$ to grow through a class.
# Large fish grow slowly, so they stay longer, and **pile up in the large classes**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The steady state

# %% slideshow={"slide_type": ""}
# Draws one year's catch and one cohort's life.
fl.plot.diagram("steady_state")

# %% [markdown] slideshow={"slide_type": ""}
# We have one year's catch, and want a cohort's whole life. The two are the same **if recruitment
# and mortality have not changed**. This is the **steady state**, and all that follows rests on it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A first question: how fast do they die?
#
# Start with a simpler case, a sample of goatfish from Manila Bay, in classes of 1 cm.

# %% slideshow={"slide_type": ""}
goatfish = fl.dataset("goatfish").set_index("lower")
goat_growth = fl.Growth(linf=23.1, k=0.59)

# %% slideshow={"slide_type": ""}
# Draws the goatfish by length.
title = "Goatfish: the numbers rise, and then fall steeply"
fl.plot.lines(goatfish["catch"], "catch", title, x="Lower length (cm)", y="Fish in the sample")

# %% [markdown] slideshow={"slide_type": "notes"}
# The left side rises mainly because small fish escape the net. The right side falls because fish
# die, and the faster they die, the more steeply it falls. But the pile-up hides part of that fall,
# and we must take it out.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The length-converted catch curve
#
# 1. Of $R$ recruits, $R\,e^{-Zt}$ are alive at age $t$. That is the stock equation.
# 2. They are caught at the rate $F$, for as long as they stay in the class. So
#    $C \approx F\,R\,e^{-Zt}\,\Delta t$, with $t$ the age at the class's mid-length.
#
# Divide by $\Delta t$ and take logarithms:
#
# $$\boxed{\ln\frac{C}{\Delta t} = \ln(F R) - Z\,t}$$
#
# Where $F$ and $Z$ are the same at all lengths, this is **a straight line with slope $-Z$**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One point by hand
#
# The class from 14 to 15 cm holds 493 goatfish.

# %% slideshow={"slide_type": ""} tags=["lesson"]
enters = -np.log(1 - 14 / 23.1) / 0.59
leaves = -np.log(1 - 15 / 23.1) / 0.59
print(f"enters at age {enters:.3f} and leaves at {leaves:.3f}")
print(f"ln(C / dt) = {np.log(493 / (leaves - enters)):.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# So this class gives a point of height 7.82, at an age between 1.579 and 1.776.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The line
#
# We do the same for the classes from 13 to 20 cm. `np.polyfit(x, y, 1)` gives the slope and the
# intercept of the best straight line.

# %% slideshow={"slide_type": ""} tags=["lesson"]
chosen = goatfish.loc[13:19]  # by lower length, so the last is 19-20 cm
lower, upper = chosen.index, chosen["upper"]

stay = goat_growth.age(upper) - goat_growth.age(lower)
age = goat_growth.age((lower + upper) / 2)
slope, intercept = np.polyfit(age, np.log(chosen["catch"] / stay), 1)
print(f"Z = {-slope:.2f}, so {np.exp(slope):.1%} survive a year")

# %% [markdown] slideshow={"slide_type": ""}
# The library agrees, and adds an interval.

# %% slideshow={"slide_type": ""} tags=["lesson"]
curve = fl.length_catch_curve(goatfish["catch"], goat_growth, lengths=(13, 20))
curve

# %% [markdown] slideshow={"slide_type": "notes"}
# Only 1.5% survive a year. We never needed to know what share of the catch was measured: a larger
# sample lifts the line, but does not tilt it.
#
# The note is about the largest class. A fish longer than $L_\infty$ is no monster, since the curve
# gives only the *mean* length. But the curve can give such a fish no age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Which points belong on the line?

# %% slideshow={"slide_type": ""}
# Draws the catch curve and its line.
points = curve.points.set_index("age")
height = points["log_rate"]
line = {"fitted, 13-20 cm": points["line"][points["used"]]}

title = f"The falling side gives Z = {curve.z:.2f} per year"
fig = fl.plot.lines(height, "catch", title, x="Age (years)", y="ln(C / Δt)", dots=True, against=line)
fl.plot.mark(fig, "most escape the net", height.index[0], height.iloc[0], "right")
fl.plot.mark(fig, "one fish, near L∞", height.index[-1], height.iloc[-1], "left")

# %% [markdown] slideshow={"slide_type": ""}
# Start where the net holds every fish. Stop where the fish are too few, or too near $L_\infty$, to
# trust.

# %% [markdown] slideshow={"slide_type": "notes"}
# The class from 21 to 22 cm has no point: it is empty, and zero has no logarithm. Our own line ends
# on classes of only 7 and 2 fish, so you might well stop sooner.
#
# The choice is yours, so try several and report them. The interval knows nothing of that choice,
# nor of errors in the growth curve.
#
# A catch curve gives a single $Z$, and $F = Z - M$ if you know $M$. For the hake we want more: the
# $F$ at each length, and the number of fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Cohort analysis by length
#
# ### Pope's step, by length
#
# In chapter 03 the whole catch was taken in one pulse, at mid-year. Jones took the same step
# through a length class. Only the time is new: $\Delta t$ in place of one year.

# %% slideshow={"slide_type": ""}
# Draws Jones's step.
fl.plot.diagram("jones_step")

# %% [markdown] slideshow={"slide_type": ""}
# Here $N$ is the number that grow into the class in a year, and $N'$ the number that grow out of
# it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Jones's cohort analysis
#
# Go backwards. Undo half the natural deaths, put back the catch, and undo the other half:
#
# $$\boxed{N = (N'\,H + C)\,H} \qquad\text{where}\qquad H = e^{M\,\Delta t/2}$$
#
# Of the $N - N'$ fish that died, $C$ were caught. That share is the **exploitation rate**
# $E = F/Z$, and it gives us $F$:
#
# $$E = \frac{C}{N - N'} \qquad\qquad F = M\,\frac{E}{1 - E}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# For the last equation, note that fishing causes the share $E$ of the deaths, and nature the share
# $1 - E$. So $F$ is to $M$ as $E$ is to $1 - E$. (This $E$ is not the effort of chapter 02.)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The last class: guess, then divide
#
# Every hake that reaches 84 cm dies in the plus group, sooner or later. **Guess** that fishing
# causes half of those deaths. Then the 46 thousand caught are half of those that arrived.

# %% slideshow={"slide_type": ""} tags=["lesson"]
M = 0.28
last_e = 0.5
n_84 = catch.loc[84] / last_e
print(f"{n_84:.0f} thousand hake reach 84 cm each year")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One class by hand
#
# Those 92 thousand are the survivors of the class from 78 to 84 cm, where 16 thousand were caught.

# %% slideshow={"slide_type": ""} tags=["lesson"]
dt = growth.age(84) - growth.age(78)
H = np.exp(M * dt / 2)
n_78 = (n_84 * H + 16) * H
E = 16 / (n_78 - n_84)
print(f"dt = {dt:.3f}, H = {H:.4f}, N = {n_78:.1f}")
print(f"E = {E:.3f}, F = {M * E / (1 - E):.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# Check it on a calculator: (92 × 1.1873 + 16) × 1.1873 = 148.7 thousand.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### All the classes
#
# Now repeat, down to the smallest fish. These lines are the whole method.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n = pd.Series(0.0, index=catch.index)
e = pd.Series(last_e, index=catch.index)

n.loc[84] = catch.loc[84] / last_e
for length in range(78, 0, -6):  # 78, 72, ... 6
    dt = growth.age(length + 6) - growth.age(length)
    H = np.exp(M * dt / 2)
    survivors = n.loc[length + 6]
    n.loc[length] = (survivors * H + catch.loc[length]) * H
    e.loc[length] = catch.loc[length] / (n.loc[length] - survivors)
f = M * e / (1 - e)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The stock by length
#
# `fl.length_cohort` does the same, for any classes.

# %% slideshow={"slide_type": ""} tags=["lesson"]
cohort = fl.length_cohort(catch, growth, m=M, last_exploitation=0.5)
print("The library agrees:", np.allclose(cohort.n, n) and np.allclose(cohort.f, f))

# %% slideshow={"slide_type": ""}
fl.table({"N": cohort.n, "F": cohort.f})

# %% [markdown] slideshow={"slide_type": ""}
# Each year 98,919 thousand hake reach 6 cm. $F$ is highest, at 1.066, on fish of only 18-24 cm.

# %% [markdown] slideshow={"slide_type": "notes"}
# This $N$ is a flow, like the cars that pass a milestone in a year. It is not the number in the sea
# on any one day, so do not add it up over the classes. We shall come to that number shortly.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How much does the guess matter?
#
# **Guess first:** if $E$ in the last class is 0.25 and not 0.5, twice as many hake reach 84 cm.
# What happens to $F$ on the small fish?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws F by length, with a slider for the guess.
def last_guess(last_exploitation=0.25):
    trial = fl.length_cohort(catch, growth, M, last_exploitation)
    title = "The guess rules the largest fish, and fades towards the small"
    new, first = {"this guess": trial.f}, {"E = 0.5": cohort.f}
    return fl.plot.lines(new, "f", title, x="Lower length (cm)", against=first, top=1.2)


fl.explore(last_guess, "Exploitation rate of the last class, E", last_exploitation=(0.1, 0.8, 0.05))

# %% [markdown] slideshow={"slide_type": "notes"}
# On the small fish $F$ hardly moves. On the largest it drops to a third. This is the backward
# convergence of chapter 02, along lengths in place of years. As there, it needs heavy fishing: most of
# what we know about the small fish comes from catches, and little from the guess.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Yield, effort and mesh
#
# ### Forwards again: Thompson and Bell
#
# What if the fleet fished differently? Keep the recruits, choose a new $F$, and so a new
# $E = F/(F + M)$. Put $C = (N - N')\,E$ into Jones's step and solve for the survivors:
#
# $$\boxed{N' = N\;\frac{1/H - E}{H - E}}$$
#
# Then go up through the classes, and weigh the catch of each. A hake of length $L$ cm weighs
# $0.00001\,L^3$ kg.

# %% [markdown] slideshow={"slide_type": "notes"}
# The algebra takes two lines. Divide Jones's step by $H$ to get $N/H = N'H + (N - N')E$. Then
# gather the terms: $N\,(1/H - E) = N'\,(H - E)$.
#
# This is the yield per recruit of chapter 05, by length, times the number of recruits.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The yield at any effort
#
# `effort` multiplies every $F$, so 1 is the present fishing.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def tonnes(effort):
    E = effort * f / (effort * f + M)
    alive, total = n.loc[6], 0
    for length in range(6, 84, 6):
        H = np.exp(M * (growth.age(length + 6) - growth.age(length)) / 2)
        survivors = alive * (1 / H - E.loc[length]) / (H - E.loc[length])
        total += (alive - survivors) * E.loc[length] * 0.00001 * (length + 3) ** 3
        alive = survivors
    return total + alive * E.loc[84] * 0.00001 * 107**3  # the plus group


# %% [markdown] slideshow={"slide_type": "notes"}
# Thousands of fish times kg make tonnes. We weigh each class at its mid-length. The plus group has
# none, so we take 107 cm, halfway from 84 cm to $L_\infty$. That is a convention, and a generous
# one: at low effort, when many fish get so far, it matters.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Half the effort
#
# The library takes several efforts at once, and the two numbers of the weight formula.

# %% slideshow={"slide_type": ""} tags=["lesson"]
print(f"Ours: {tonnes(0.5):,.0f} t at half the effort, {tonnes(1):,.0f} t at present")

weight = (0.00001, 3)
fl.table(fl.thompson_bell(cohort, growth, M, effort=[0.5, 1], weight=weight))

# %% [markdown] slideshow={"slide_type": ""}
# Half the effort catches fewer fish, but 19,728 tonnes in place of 12,977.

# %% [markdown] slideshow={"slide_type": "notes"}
# The column `catch` is in thousands of fish, and `yields` in tonnes. At effort 1 we get back the
# catch that we began with, as we must. The last two columns are the mean number and weight of hake
# in the sea. Deaths in a year are $Z$ times the mean number, so in each class that number is
# $(N - N')/Z$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The answer
#
# Large hake also fetch more: the data give a relative price per kg, from 1 for the smallest to 3.

# %% slideshow={"slide_type": ""}
efforts = np.linspace(0, 2, 201)
future = fl.thompson_bell(cohort, growth, M, efforts, weight=weight, price=hake["price"])
value = future["value"] / future["value"].loc[1]

# %% [markdown] slideshow={"slide_type": "notes"}
# That is 201 steady states, from no fishing to twice the present effort. We draw their yield and
# value.

# %% slideshow={"slide_type": ""}
# Draws yield and value against effort.
effort_axis = "Effort (1 = at present)"
fig, (left, right) = fl.plot.panels(2, "A third of the effort would land more, and earn double")
fl.plot.lines(future["yields"], "yields", x=effort_axis, top=25_000, ax=left)
fl.plot.lines(value, x=effort_axis, y="Value (1 = at present)", top=2.5, ax=right)
for ax, line in [(left, future["yields"]), (right, value)]:
    fl.plot.mark(ax, f"most at {line.idxmax():.2f}", line.idxmax(), line.max())
    fl.plot.mark(ax, "at present", 1, line.loc[1])
fig

# %% [markdown] slideshow={"slide_type": ""}
# The hake are caught before they have grown. This is **growth overfishing**.

# %% [markdown] slideshow={"slide_type": "notes"}
# Yield peaks at 0.34 of the present effort, and value at 0.30. These are new steady states. On the
# way there, catches would first *fall*, for some years, while the spared fish grew. And the model
# keeps recruitment fixed, so it cannot warn of a collapse from too few spawners.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A wider mesh
#
# The fleet could also let the small fish through. The share that a net holds rises with length
# along an S-shaped curve, and passes one half at a length called $L_{50}$.
#
# $$\text{share held} = \frac{1}{1 + e^{-8\,(L/L_{50} - 1)}}$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def share_held(l50):
    mid_length = catch.index.to_series() + 3
    return 1 / (1 + np.exp(-8 * (mid_length / l50 - 1)))


fl.table({"L50 = 16": share_held(16), "L50 = 32": share_held(32)}, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# A new mesh multiplies each $F$ by the new share over the old.

# %% [markdown] slideshow={"slide_type": "notes"}
# We have no trials of this net. We chose the present $L_{50}$ of 16 cm, and the steepness of 8, to
# mimic the rise of $F$ over the first three classes. Twice the mesh size gives about twice the
# $L_{50}$.

# %% [markdown] slideshow={"slide_type": "notes"}
# This function gives the yield at every effort for a new mesh. `cohort.assign(f=...)` makes a copy
# of the table with a new column `f`, and leaves `cohort` as it was.

# %% slideshow={"slide_type": "skip"}
def yields_with_mesh(l50):
    new = cohort.assign(f=cohort.f * share_held(l50) / share_held(16))
    return fl.thompson_bell(new, growth, M, efforts, weight=weight)["yields"]


# %% [markdown] slideshow={"slide_type": "slide"}
# ### Effort and mesh together
#
# **Guess first:** with a wider mesh, does the best effort go up or down?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws yield against effort, with a slider for the mesh.
def wider_mesh(l50=32):
    yields = yields_with_mesh(l50)
    title = "The mesh decides how much effort is too much"
    old = {"present mesh": future["yields"]}
    fig = fl.plot.lines({"new mesh": yields}, "yields", title, x=effort_axis, against=old, top=45_000)
    return fl.plot.mark(fig, f"{yields.loc[1]:,.0f} t at present effort", 1, yields.loc[1])


fl.explore(wider_mesh, "L50 of the new mesh (cm)", l50=(16, 64, 4))

# %% [markdown] slideshow={"slide_type": "notes"}
# Up. Once the small fish are safe, hard fishing does less harm, so the peak moves to the right and
# rises. We have assumed that a fish that slips through the mesh survives.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Where it breaks
#
# ### Where it breaks: fewer than no fish
#
# Look again at $1/H - E$. If fishing is hard enough, it turns negative: the pulse takes more fish
# than there are. Here is the class from 18 to 24 cm, beside the $e^{-Z\,\Delta t}$ of steady
# fishing.

# %% slideshow={"slide_type": ""}
dt = growth.age(24) - growth.age(18)
H = np.exp(M * dt / 2)
multiples = np.linspace(0, 5, 101)
F = pd.Series(multiples * f.loc[18], index=multiples)
E = F / (F + M)
shares = {"Jones's step": (1 / H - E) / (H - E), "steady fishing": np.exp(-(F + M) * dt)}

# %% [markdown] slideshow={"slide_type": "notes"}
# Survival is zero where $E = 1/H$, which is at $F = M/(H - 1)$. We mark that effort.

# %% slideshow={"slide_type": ""}
# Draws the share that survives, against effort.
limit = M / (H - 1) / f.loc[18]
title = "At high effort the step leaves fewer than no survivors"
fig = fl.plot.lines(shares, "n", title, x=effort_axis, y="Share that survives the class", apart=True)
fl.plot.mark(fig, f"none left at {limit:.2f}", limit, 0, "below left")

# %% [markdown] slideshow={"slide_type": "notes"}
# The step reaches zero at 3.28 times the present effort, and is poor well before that. Our `tonnes`
# would carry on with negative fish, and say nothing. `fl.thompson_bell` stops at zero and warns
# you. The cure is narrower classes, in each of which fewer fish die.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A stock whose truth we know
#
# The other dangers give no such sign, so we need a **simulated** stock. It grows like the hake,
# with $F = 0.3$ at all lengths. Its recruitment may have been changing by some percent a year.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def simulated_catch(trend):
    ages = np.arange(0, 60, 0.001)
    born = (1 + trend / 100) ** -ages  # the older fish were born longer ago
    caught = 0.3 * born * np.exp(-(0.3 + M) * ages)
    edges = list(range(6, 85, 6)) + [130]
    totals, edges = np.histogram(growth(ages), edges, weights=caught)
    return pd.Series(totals, index=edges[:-1])


# %% [markdown] slideshow={"slide_type": "notes"}
# `np.histogram` sorts the ages into length classes, and adds up the catch in each. We shall be kind
# to the method, and give it the true $M$ and the true $E$ of the last class.

# %% slideshow={"slide_type": "notes"}
true_e = 0.3 / (0.3 + M)
steady = fl.length_cohort(simulated_catch(trend=0), growth, M, true_e)
fl.table({"F": steady.f}, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# With steady recruitment, it finds the true 0.3, to within about 0.01.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: no steady state
#
# **Guess first:** recruitment has been falling by 15% a year. Will $F$ look too high, or too low?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws F by length, with a slider for the trend.
def changing_recruitment(percent_a_year=-15):
    trial = fl.length_cohort(simulated_catch(percent_a_year), growth, M, true_e)
    title = "A trend in recruitment is mistaken for mortality"
    found, truth = {"estimate": trial.f.drop(84)}, {"truth": 0.3}
    return fl.plot.lines(found, "f", title, x="Lower length (cm)", against=truth, top=0.6)


fl.explore(changing_recruitment, "Change in recruitment (% a year)", percent_a_year=(-20, 20, 5))

# %% [markdown] slideshow={"slide_type": "notes"}
# Too low. Drag to 0, and the error goes. The large fish come from the good old years, so there are
# many of them for each small one, and the method concludes that they survive well. **A failing
# stock looks lightly fished.**
#
# A mean of several years' catches smooths out single strong cohorts. It does not remove a trend:
# only an index of abundance can show you that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a wrong $L_\infty$
#
# Take the steady stock again, and analyse it with $L_\infty$ wrong by 20 cm, and the same $K$.

# %% slideshow={"slide_type": ""}
estimates = {}
for linf in [150, 110]:
    wrong = fl.Growth(linf=linf, k=0.1)
    trial = fl.length_cohort(simulated_catch(0), wrong, M, true_e)
    estimates[f"L∞ = {linf}"] = trial.f.drop(84)  # the last F is given, not estimated

# %% slideshow={"slide_type": ""}
# Draws F by length for each L∞.
title = "Too large an L∞ makes the fishing look too hard"
fl.plot.lines(estimates, "f", title, x="Lower length (cm)", against={"truth (130)": 0.3})

# %% [markdown] slideshow={"slide_type": ""}
# If we expect fish to grow larger than they can, we blame the fleet for their absence.

# %% [markdown] slideshow={"slide_type": "notes"}
# In practice a fit that gives too large an $L_\infty$ tends to give too small a $K$, which undoes
# part of the error. So take both from the same study. And if $L_\infty$ is so small that a class
# reaches it, there is no $\Delta t$ at all. Here is what happens with all the goatfish:

# %% slideshow={"slide_type": "notes"}
try:
    fl.length_cohort(goatfish["catch"], goat_growth, m=1.2, last_exploitation=0.5, plus_group=False)
except fl.InputError as error:
    print(error)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## With no growth curve

# %% [markdown] slideshow={"slide_type": "notes"}
# Every step so far has used $L_\infty$ and $K$. But if nobody can age the fish, who has fitted the
# curve? Let us see what the lengths can tell by themselves.

# %% slideshow={"slide_type": ""}
# Draws the mean length above a cut-off.
fl.plot.diagram("mean_length")

# %% [markdown] slideshow={"slide_type": ""}
# Take only the fish above some **cut-off** $L'$, at which the net holds them all. The faster they
# die, the nearer their mean length $\bar L$ stays to the cut-off.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Beverton and Holt's mean length
#
# 1. After passing $L'$, a fish lives for $1/Z$ years, on average.
# 2. It grows by $K\,(L_\infty - L)$ a year, so on average by $K\,(L_\infty - \bar L)$.
# 3. When it dies it has gained $\bar L - L'$, on average.
#
# The gain is the speed times the time, $\bar L - L' = K\,(L_\infty - \bar L)\,/\,Z$. So
#
# $$\boxed{\frac{Z}{K} = \frac{L_\infty - \bar L}{\bar L - L'}}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# For step 1: where fish die at the rate 0.5 a year, the mean life is two years. Step 2 is the
# growth curve in words: the gap to $L_\infty$ closes at the rate $K$. Steps 2 and 3 use the same
# $\bar L$ because death strikes all sizes alike, so the dead are a fair sample of the living. All
# this needs the steady state, and one $Z$ for all fish above $L'$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One mean by hand
#
# `np.repeat` writes down each class's mid-length once for every goatfish in it.

# %% slideshow={"slide_type": ""} tags=["lesson"]
goat_lengths = np.repeat(goatfish.index + 0.5, goatfish["catch"]).to_numpy()
mean_length = goat_lengths[goat_lengths >= 14].mean()
z_over_k = (23.1 - mean_length) / (mean_length - 14)
print(f"Mean {mean_length:.2f} cm, Z/K = {z_over_k:.1f}, Z = {z_over_k * 0.59:.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# That is (23.1 − 15.29) / (15.29 − 14) = 6.1. With $K = 0.59$, a single mean gives $Z = 3.6$, where
# the catch curve gave 4.19. But we still had to know $L_\infty$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Powell and Wetherall: move the cut-off
#
# Call $\bar L - L'$ the **excess**. The higher the cut-off, the less room is left to grow. Solve
# Beverton and Holt's equation for the excess:
#
# $$\boxed{\bar L - L' = \frac{L_\infty - L'}{1 + Z/K}}$$
#
# Against $L'$, this is **a straight line that reaches zero at $L_\infty$**. Its slope is
# $-1/(1 + Z/K)$. So one line gives both numbers.

# %% [markdown] slideshow={"slide_type": "notes"}
# For the algebra, add 1 to both sides of Beverton and Holt's equation. That gives
# $1 + Z/K = (L_\infty - L')/(\bar L - L')$. Then multiply by the excess, and divide by $1 + Z/K$.
#
# Two cut-offs are enough to try it by hand. Say that the fish above 20 cm average 30 cm, and those
# above 40 cm average 46. The excess falls from 10 to 6 cm in 20 cm, so the slope is −1/5, and
# $Z/K = 4$. At that slope the last 6 cm are gone after another 30 cm, so $L_\infty = 70$ cm.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The line of the excess
#
# These lines are the whole method. They return $L_\infty$ and $Z/K$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def excess(lengths, cut_offs):
    return pd.Series({cut: lengths[lengths >= cut].mean() - cut for cut in cut_offs})


def powell_wetherall(lengths, cut_offs):
    slope, intercept = np.polyfit(cut_offs, excess(lengths, cut_offs), 1)
    return -intercept / slope, -1 / slope - 1


# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does it find the truth?
#
# We measure fish from our **simulated** stock, which has $L_\infty = 130$ cm and
# $Z/K = 0.58/0.1 = 5.8$. With `scatter=0.1`, fish of one age differ in length by about 10%.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def measure(size, scatter, seed):
    rng = np.random.default_rng(seed)
    ages = 1 + rng.exponential(1 / (0.3 + M), size)
    return growth(ages) * rng.normal(1, scatter, size)


cut_offs = np.arange(18, 61, 6)
ideal = measure(200_000, scatter=0, seed=1)
linf, z_over_k = powell_wetherall(ideal, cut_offs)
print(f"Linf = {linf:.0f} cm, Z/K = {z_over_k:.1f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# `rng.exponential` draws how long each fish lives after age 1, with the mean $1/Z$. From a huge
# sample of fish that all follow the curve exactly, the method comes very near the truth, and it
# never saw an age.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A long way to zero

# %% slideshow={"slide_type": ""}
# Draws the excess against the cut-off.
line = {"fitted line": pd.Series({cut: (linf - cut) / (1 + z_over_k) for cut in [18, linf]})}
title = f"The line reaches zero at {linf:.0f} cm, far beyond the last cut-off"
seen = excess(ideal, cut_offs)
fl.plot.lines(seen, "catch", title, x="Cut-off L′ (cm)", y="Excess (cm)", dots=True, against=line)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How rough is it?
#
# **Guess first:** you measure 2,000 fish. How many cm might $L_\infty$ be out?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% [markdown] slideshow={"slide_type": ""}
# We take 200 such samples, and show the range that holds nine in ten of the answers.

# %% slideshow={"slide_type": ""}
ranges = {}
for name, scatter in {"fish grow alike": 0, "fish differ by 10%": 0.1}.items():
    answers = [powell_wetherall(measure(2000, scatter, seed), cut_offs) for seed in range(200)]
    answers = pd.DataFrame(answers, columns=["L∞", "Z/K"])
    for column, true in {"L∞": 130, "Z/K": 5.8}.items():
        low, middle, high = answers[column].quantile([0.05, 0.5, 0.95])
        ranges[f"{column}, {name}"] = [true, low, middle, high]

fl.table(pd.DataFrame(ranges, index=["truth", "low", "middle", "high"]).T, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# Chance alone puts $L_\infty$ anywhere from 111 to 159 cm. If fish differ, as real ones do, both
# numbers also come out **too high**.

# %% [markdown] slideshow={"slide_type": "notes"}
# The largest fish are the fast growers, so the line aims at *their* final length, and not at the
# mean one. A larger sample narrows the range, but does not remove that bias. And we have just seen
# what an $L_\infty$ that is 20 cm too large does to $F$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a few large fish
#
# Now the real goatfish, whose published $L_\infty$ is 23.1 cm. We start at 13 cm, and try three
# places to stop.

# %% slideshow={"slide_type": ""}
for last in [17, 18, 19]:
    linf, z_over_k = powell_wetherall(goat_lengths, np.arange(13, last + 1))
    above = (goat_lengths >= last).sum()
    print(f"Up to {last} cm ({above} fish above it): Linf = {linf:.1f} cm, Z/K = {z_over_k:.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# The first answer is close, and the last is nonsense. **Always plot the excess.** If it does not
# fall along a line, the method has no answer.

# %% [markdown] slideshow={"slide_type": "notes"}
# At the highest cut-offs the mean rests on a handful of fish, and two of over 22 cm lift the excess
# until the line slopes upwards. Stop while dozens of fish are left, and report how the answer moves
# with that choice. The points can look straighter than they deserve, too, since each mean uses the
# fish of all the later ones.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Lengths have no clock
#
# We found $Z/K$, and not $Z$. A stock that grows twice as fast and dies twice as fast has the very
# same lengths. So **$K$ must come from something with a date on it**:
#
# - modes that move between samples, like the clams';
# - tagged fish, measured at release and at recapture;
# - a few fish aged by other means, such as the daily rings of the young;
# - failing those, a study of the same species in similar water.

# %% [markdown] slideshow={"slide_type": "notes"}
# With a borrowed curve, compare its $L_\infty$ with yours. If they are far apart, its $K$ is not
# for your fish either.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### M from growth
#
# Fish that reach their final size soon, and small fish, tend to die young. Then and others (2015)
# fitted this rule to stocks whose $M$ had been estimated, with $L_\infty$ in **cm**:
#
# $$M \approx 4.118\;K^{0.73}\,L_\infty^{-0.33}$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def m_from_growth(linf, k):
    return 4.118 * k**0.73 * linf**-0.33


print(f"4.118 x {0.1**0.73:.3f} x {130**-0.33:.3f} = {m_from_growth(130, 0.1):.2f} for the hake")

# %% [markdown] slideshow={"slide_type": ""}
# We have been using 0.28, nearly twice that. Neither is a measurement of these hake.

# %% [markdown] slideshow={"slide_type": "notes"}
# No algebra leads to this rule: it is a line through other people's stocks, which scatter widely
# about it. If you know the greatest age, its authors prefer a rule like that of chapter 14.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What is left of F?
#
# Give the simulated stock its true $L_\infty$ and $Z/K$, borrow a $K$, and take $M$ from the rule.
# The truth is $K = 0.1$, $M = 0.28$ and $F = 0.3$.

# %% slideshow={"slide_type": ""}
borrowed = pd.Series([0.07, 0.1, 0.15], index=["K = 0.07", "K = 0.10", "K = 0.15"])
rough = pd.DataFrame({"Z": 5.8 * borrowed, "M": m_from_growth(130, borrowed)})
rough["F"] = rough["Z"] - rough["M"]
rough["F/Z"] = rough["F"] / rough["Z"]
fl.table(rough, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# $F$ runs from 0.29 to 0.66. The share $F/Z$ hardly feels $K$, but it takes the whole error in $M$:
# it is over 0.7, where the truth is about a half.

# %% [markdown] slideshow={"slide_type": "notes"}
# We chose this stock's $M$ ourselves, so the table does not test the rule. It shows what such a miss
# costs. Lengths alone can suggest that a stock is fished lightly or hard. They cannot set a quota.
# Run the chapter's methods at both ends of what is plausible for $L_\infty$, $K$ and $M$, and report
# only what holds throughout.
#
# For real work, go to two R packages. **TropFishR** fits $K$ and $L_\infty$ to moving modes.
# **LBSPR** needs no $K$ at all: from $L_\infty$, the ratio $M/K$ and the length at maturity, it
# estimates how much of the unfished spawning per recruit is left, and it allows for fish that
# differ.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Your own data
#
# Read a CSV file or workbook with `mine = fl.read_columns("lengths.csv")`. Here is an invented
# table of the same kind, with one wide class and one left out.

# %% slideshow={"slide_type": ""} tags=["lesson"]
mine = pd.DataFrame({
    "length": ["20-25", "25-30", "30-40", "45-50", "50+"],
    "catch": [310, 420, 380, 40, 55],
})
my_catch = mine.set_index("length")["catch"]
fl.table(fl.length_cohort(my_catch, fl.Growth(80, 0.2), m=0.3, last_exploitation=0.5))

# %% [markdown] slideshow={"slide_type": "notes"}
# - **Give both limits** if you can. From lower lengths alone, nobody can tell a wide class from an
#   empty one that was left out. The library then takes it as wide, and warns you.
# - **Write 0 for an empty class.** A blank may mean "not counted", so the library stops at it.
# - **Do not give midpoints.** Take half the width from them first, as in
#   `my_catch.set_axis(my_catch.index - 1).rename_axis("length")` for classes of 2 cm.
# - **Pool the largest fish** into a plus group well below $L_\infty$. With lower lengths as labels,
#   `my_catch.groupby(np.minimum(my_catch.index, 50)).sum()` makes one at 50.
# - A sample is enough for $Z$ and $F$. For $N$ and tonnes, scale it up to the whole year's catch.
# - Sample in all seasons, and from all the gears. If large fish leave the grounds or avoid the net,
#   a catch curve counts them as dead.

# %% [markdown] slideshow={"slide_type": "notes"}
# If you have a list of single fish, `pd.cut` sorts them into classes, here of 2 cm. It drops any
# fish outside its edges without a word. So take the edges from the fish themselves, and check that
# all were counted.

# %% slideshow={"slide_type": "notes"}
single = pd.Series([21.5, 24.0, 22.3, 30.0, 25.9, 24.4])  # invented; yours is mine["length"]
edges = 2 * np.arange(single.min() // 2, single.max() // 2 + 2)
counted = pd.cut(single, edges, right=False).value_counts(sort=False)
print(f"{counted.sum()} of {len(single)} fish are in classes from {edges[0]:g} to {edges[-1]:g} cm")

# %% [markdown] slideshow={"slide_type": "notes"}
# `counted` can go straight into the methods as the catch. Look at the two ends first: a code such
# as 999 for "not measured" would be counted as a fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A snapper has $L_\infty = 60$ cm and $K = 0.25$. How many years does it
# take to grow from 40 to 45 cm?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them.

# %% slideshow={"slide_type": ""}
years = ...
exercise[1].check(years)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Another fish takes 0.8 years to grow through a class, and has $M = 0.5$.
# Each year 300 thousand are caught in the class, and 1000 thousand grow out of it. How many
# thousand grow into it?

# %% slideshow={"slide_type": ""}
entering = ...
exercise[2].check(entering)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** Each year 2000 thousand fish enter a class, 1200 thousand grow out of
# it, and 600 thousand are caught in it. With $M = 0.4$, what is $F$?

# %% slideshow={"slide_type": ""}
f_in_class = ...
exercise[3].check(f_in_class)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Fit a catch curve to the hake from 24 to 78 cm. What $F$ does it give, with
# $M = 0.28$? Compare it with Jones's $F$ at those lengths.

# %% slideshow={"slide_type": ""}
# The hake again, in case an earlier exercise has reused these names.
catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)

f_from_curve = ...
exercise[4].check(f_from_curve)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Suppose that the hake's $M$ is really 0.4. Assess the stock again, with the
# same guess for the last class. Which of the `efforts` now gives the greatest yield?

# %% slideshow={"slide_type": ""}
# The hake again, in case an earlier exercise has reused these names.
catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)
weight = (0.00001, 3)

best_effort = ...
exercise[5].check(best_effort)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (code).** Suppose that no hake under 30 cm were caught, and that $F$ on the others
# stayed as it is. How many tonnes would the fleet land in the new steady state?

# %% slideshow={"slide_type": ""}
# The hake again, in case an earlier exercise has reused these names.
catch, growth = hake["catch"], fl.Growth(linf=130, k=0.1)
weight = (0.00001, 3)
cohort = fl.length_cohort(catch, growth, m=0.28, last_exploitation=0.5)

landed = ...
exercise[6].check(landed)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** A report says: "Over five years the share of large fish in the catch has
# risen, and $Z$ from the catch curve has fallen by a third. The stock is recovering." What else
# could have happened, and what would you ask to see?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A growth curve turns a length class into a time, $\Delta t$. In a **steady state**, one year's
#   lengths then stand for a cohort's life.
# - The **catch curve** of $\ln(C/\Delta t)$ against age has the slope $-Z$.
# - **Jones's method** is Pope's step with $\Delta t$ for the year. It gives $N$ and $F$ by length.
# - **Thompson and Bell** run it forwards, for other efforts and meshes.
# - A trend in recruitment, or a wrong $L_\infty$ or $M$, gives a wrong $F$ with no sign of trouble.
# - Mean lengths give a rough $L_\infty$ and $Z/K$, and growth a rough $M$. $K$ needs a clock.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next, [16 State-space models](16_state_space.ipynb) returns to stocks that are rich in data.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(15)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - The R package TropFishR, github.com/tokami/TropFishR, has these methods and more, among them the
#   fitting of growth to moving modes. Our catch curve, Jones's method and Thompson and Bell's yield
#   are tested against its version 1.6.5.
# - The R package LBSPR, github.com/AdrianHordyk/LBSPR, for spawning per recruit from lengths.
# - Powell (1979), and Wetherall, Polovina and Ralston (1987), *ICLARM Conference Proceedings* 13:
#   53-74. We know them and Beverton and Holt's equation second-hand, and checked our line against
#   the code of TropFishR's `powell_wetherall`.
# - Then, Hoenig, Hall and Hewitt (2015). *ICES Journal of Marine Science* 72: 82-92. Also
#   second-hand: the rule for $M$ is as in the code of `metaM`, in the R package FSA.
# - Sparre, P. and Venema, S. C. (1998). *Introduction to tropical fish stock assessment. Part 1:
#   Manual*. FAO Fisheries Technical Paper 306/1, Rev. 2. The source of the hake, with their growth,
#   weights and $M$. We cite it second-hand, through TropFishR.
#
# Data, all by way of TropFishR: hake from Sparre and Venema (1998); goatfish from Ziegler (1979);
# clams from Brey, Soriano and Pauly (1988). The clams' source states no unit, and we take it to be
# mm.
