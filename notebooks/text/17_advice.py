# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 17 Reference points and advice
#
# **It is May 2018. How much North Sea saithe should be caught in 2019?**
#
# The assessment is done, and the managers want one number and one page. To give them those, we must
# say how small a stock is too small, and how much fishing is too much.

# %% [markdown] slideshow={"slide_type": "notes"}
# After this chapter you can derive the reference points by which ICES advises, carry a forecast
# across the year for which there are no data yet, write an advice sheet, and find out why it is not
# the one that ICES wrote. It needs chapters 01 to 06, and the XSA of [11 Tuning](11_tuning.ipynb).
# It takes about three hours.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.equations import share_caught

exercise = fl.exercises(17)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Reference points for the stock
#
# ### The stock
#
# Thirty years of catches and one survey, tuned by XSA.

# %% slideshow={"slide_type": ""}
saithe = fl.load("north_sea_saithe")
run = fl.xsa(saithe)

# %% slideshow={"slide_type": ""}
# Draws the saithe's history.
fl.plot.summary(run, "Fishing has eased, and the spawning stock has grown")

# %% [markdown] slideshow={"slide_type": "notes"}
# It looks like good news. But a history does not say whether $F$ is now low *enough*, or the stock
# large enough. For that we need marks on the two scales: **reference points**.
#
# The working group used another method and one more index, so its history is not quite ours. At the
# end we shall compare our points, and our advice, with theirs.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The plan
#
# | Point | The question that it answers |
# | --- | --- |
# | $B_{lim}$ | Under what spawning stock does recruitment suffer? |
# | $B_{pa}$ | What estimate makes us sure that we are over that? |
# | MSY $B_{trigger}$ | When do we start to fish less hard? |
# | $F_{lim}$ | What $F$ would take the stock down to $B_{lim}$? |
# | $F_{p05}$ | What is the highest target that is safe enough? |
# | $F_{MSY}$ | What safe target gives the most catch? |

# %% [markdown] slideshow={"slide_type": "notes"}
# $B$ is for biomass, here always the spawning stock $S$. "lim" is for limit, and "pa" for
# precautionary approach. The first point is a judgement. The other five follow from it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where recruitment suffers
#
# Start with a stock that shows it, the Gulf of Maine cod. Fit chapter 05's hockey stick to the years
# in which a VPA has converged.

# %% slideshow={"slide_type": ""}
cod = fl.vpa(fl.load("gulf_of_maine_cod"), f_last=1.0)
cod_curve = fl.fit_recruitment(cod.ssb, cod.recruits.loc[:2011], "hockey_stick")

# %% slideshow={"slide_type": "skip"} tags=["drawing"]
# Defines a picture of recruits against spawners, which we use twice.
def plot_recruits(curve, title):
    seen = curve.pairs.set_index("ssb").recruits
    stocks = np.linspace(0, seen.index.max(), 200)
    fitted = {"hockey stick": pd.Series(curve(stocks), index=stocks)}
    fig = fl.plot.lines({"year classes": seen}, "recruits", title, x="ssb", dots=True, against=fitted)
    return fl.plot.mark(fig, "break", curve.k, curve(curve.k), "above left")


# %% slideshow={"slide_type": ""}
# Draws the cod's recruits against its spawners.
plot_recruits(cod_curve, "Cod: small spawning stocks gave poor recruitment")

# %% [markdown] slideshow={"slide_type": "notes"}
# Each dot is one year class, drawn over the spawning stock of its parents. To the left of the break,
# fewer parents mean fewer young. That makes the break a natural $B_{lim}$. Notice how few dots
# lie to its right, to tell us where the line levels off.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The saithe has no break

# %% slideshow={"slide_type": ""}
curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")

# %% slideshow={"slide_type": ""}
# Draws the saithe's recruits against its spawners.
plot_recruits(curve, "Saithe: even the smallest spawning stocks gave ordinary recruitment")

# %% [markdown] slideshow={"slide_type": "notes"}
# The warning says what the picture shows. The cliff is somewhere to the left of the dots, and we
# cannot tell where. This note will travel with every result that we make from the curve, right up to
# the advice sheet.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Blim: the edge of what we know
#
# Where no harm has been seen, ICES takes the **lowest spawning stock on record**. Under it lies
# unknown country.

# %% slideshow={"slide_type": ""} tags=["lesson"]
blim = run.ssb.min()
print(f"Blim = {blim:,.0f} t, the spawning stock of {run.ssb.idxmin()}")

# %% [markdown] slideshow={"slide_type": "notes"}
# ICES sorts stocks into types by the look of this plot, and has a recipe for each. We have met two.
# Choosing the type is the working group's judgement, which is why no function here does it for you.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### We never see the true stock
#
# An estimate a little over $B_{lim}$ is small comfort, since the estimate may be too high.

# %% slideshow={"slide_type": ""}
# Draws the margin between two reference points.
fl.plot.diagram("safety_margin")

# %% [markdown] slideshow={"slide_type": "notes"}
# So we put a second mark higher up, where a stock that is truly at $B_{lim}$ would seldom appear to
# be. If the estimate is over that mark, we can be fairly sure that the truth is over $B_{lim}$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Bpa: a margin for error
#
# 1. The estimate is the truth times a factor $e^{\varepsilon}$, where $\varepsilon$ is a normal error
#    with standard deviation $\sigma_B$.
# 2. A normal error is over 1.645 standard deviations 5% of the time.
#
# So 5% of the estimates of a stock at $B_{lim}$ are over
#
# $$\boxed{B_{pa} = B_{lim}\; e^{1.645\,\sigma_B}}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Bpa for the saithe
#
# If the assessment gives no $\sigma_B$ that we trust, ICES takes 0.2.

# %% slideshow={"slide_type": ""} tags=["lesson"]
bpa = blim * np.exp(1.645 * 0.2)
print(f"Bpa = {blim:,.0f} x {bpa / blim:.2f} = {bpa:,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# Check it by making up a great many assessments of a stock that is at $B_{lim}$.

# %% slideshow={"slide_type": ""}
rng = np.random.default_rng(1)
estimates = blim * np.exp(rng.normal(0, 0.2, 100_000))
print(f"{(estimates > bpa).mean():.1%} of the estimates are over Bpa")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is one in twenty, as intended. You will often hear the margin quoted as "times 1.4".

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Reference points for fishing
#
# ### The advice rule

# %% slideshow={"slide_type": ""}
# Draws the advice rule.
fl.plot.diagram("advice_rule")

# %% [markdown] slideshow={"slide_type": ""}
# $$\boxed{F = F_{MSY} \times \min\left(1,\; \frac{S}{\text{MSY } B_{trigger}}\right)}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# This is the ICES rule of chapter 06. Its trigger is never under $B_{pa}$, and is often $B_{pa}$
# itself. We take that for now, and come back to it. What is left to find is the height of the line.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why not the Fmsy of chapter 05?
#
# There we took the peak of the equilibrium catch. Try that with two curves.

# %% slideshow={"slide_type": ""}
ricker = fl.fit_recruitment(run.ssb, run.recruits, "ricker")
print(f"Scatter about the hockey stick: {curve.sigma:.3f}; about Ricker's curve: {ricker.sigma:.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# The data cannot choose between them. Carry the stock forward with each.

# %% slideshow={"slide_type": ""}
start = fl.carry_forward(run, curve)
with_ricker = fl.carry_forward(run, ricker)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One set of data, two answers

# %% slideshow={"slide_type": ""}
fine = np.linspace(0, 1.2, 241)
steady = {
    "hockey stick": fl.equilibrium(start, fine).yields,
    "Ricker": fl.equilibrium(with_ricker, fine).yields,
}

# %% slideshow={"slide_type": ""}
# Draws the equilibrium catch for each curve.
fig = fl.plot.lines(steady, "yields", "The best F doubles with the curve", x="fbar", apart=True, top=170_000)
for catch in steady.values():
    fl.plot.mark(fig, f"peak at {catch.idxmax():.2f}", catch.idxmax(), catch.max(), "above")
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# The hockey stick says that a large stock gives as many recruits as a small one. Ricker's curve says
# that it gives fewer, so that it pays to fish the stock down. Thirty years of data cannot say which
# is right.
#
# Look also at the cliff, where the hockey stick's catch drops to zero: that $F$ takes the stock under
# the break. In equilibrium, an $F$ just short of it is perfectly safe, and gives nearly the whole
# catch. That is so only because every year is an average year. We cannot remove the doubt about the
# curve, but we can put the bad years in, and ask how near the cliff we dare to go.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The long run, with luck

# %% slideshow={"slide_type": ""}
# Draws the loop of a long simulation.
fl.plot.diagram("long_run_loop")

# %% [markdown] slideshow={"slide_type": "notes"}
# We hold one target $F$ until the stock has forgotten where it started, and then look at the years
# that follow. Start with the luck of the recruits alone. As in chapter 06, they are the curve's
# number times $e^d$, where $d$ is a normal error with the curve's scatter $\sigma$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The ingredients
#
# Take the biology out of the population as plain arrays, with one number for each age.

# %% slideshow={"slide_type": ""} tags=["lesson"]
selection = start.selection.to_numpy()
weight = start.catch_weight.to_numpy()
mature_weight = (start.stock_weight * start.maturity).to_numpy()
M = 0.2

# %% [markdown] slideshow={"slide_type": "notes"}
# These saithe are counted as spawning on 1 January. They recruit at age 3, and age 10 is a plus
# group.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One very long future

# %% slideshow={"slide_type": ""} tags=["lesson"]
def long_future(target, years):
    F = target * selection
    n = start.n.to_numpy()
    ssb, catch = list(run.ssb), []
    for _ in range(years):
        ssb.append((n * mature_weight).sum())
        catch.append((share_caught(F, M) * n * weight).sum())
        left = n * np.exp(-F - M)
        recruits = curve(ssb[-3]) * np.exp(rng.normal(0, curve.sigma))
        n = np.array([recruits, *left[:-2], left[-2] + left[-1]])
    return pd.DataFrame({"yields": catch, "ssb": ssb[-years:]})


# %% [markdown] slideshow={"slide_type": "notes"}
# It is the forecast of chapter 04. A loop's variable is called `_` when nothing uses it.
#
# The list `ssb` starts with the history, and its last entry is this
# year's. So `ssb[-3]` is the stock of two years ago, whose young will be three next year.
#
# The line that makes the new `n` is the birthday. Recruits come first. The `*` unpacks the survivors
# of ages 3 to 8, which each move up one place. The last two ages join in the plus group.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fishing at 0.6 for ever
#
# In equilibrium this $F$ is safe. Here are 200 years of it, after the first 100.

# %% slideshow={"slide_type": ""}
future = long_future(0.6, years=20_000).iloc[100:]

# %% slideshow={"slide_type": ""}
# Draws 200 years of the spawning stock.
title = "Now and then, poor years take the stock under Blim"
stock = {"the stock": future.ssb.iloc[:200]}
fl.plot.lines(stock, "ssb", title, x="Year of the simulation", against={"Blim": blim})

# %% [markdown] slideshow={"slide_type": "notes"}
# The stock never settles. What settles is the *range* in which it wanders, and we can describe that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two numbers for each target
#
# The **median catch** is that of a typical year. The **risk** is the share of years with the spawning
# stock under $B_{lim}$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
print(f"median catch: {future.yields.median():,.0f} t")
print(f"risk:         {(future.ssb < blim).mean():.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# `fl.long_term` does the same. It runs 1,000 futures of 200 years, and pools their last 50.

# %% slideshow={"slide_type": ""} tags=["lesson"]
fl.table(fl.long_term(start, 0.6, limit=blim, seed=1))

# %% [markdown] slideshow={"slide_type": "notes"}
# The library's catch agrees with ours. Both risks are tiny, and so rare an event is counted only
# roughly. The library follows eqsim, the program that ICES uses, and is tested against it.
# We shall come to the last column, and to the note on autocorrelation.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The fleet misses the target
#
# A quota is worked out from an estimate. If the estimate is too high, the quota takes a higher $F$
# than was intended. And an assessment that is too high this year is often too high the next. So the
# **advice error** $u$ keeps a share $\phi$ of last year's, and adds a new error:
#
# $$F_{realised} = F_{intended}\; e^{u_y} \qquad\qquad u_y = \phi\, u_{y-1} + \text{new error}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# The share $\phi$ is called the **autocorrelation**. Unless a stock's own record of advice says
# otherwise, ICES takes $\phi = 0.423$, and a standard deviation of 0.212 for the new error. By hand:
# if $u$ was 0.3 last year and the new error is 0.1, then $u = 0.423 \times 0.3 + 0.1 = 0.227$, and
# the realised $F$ is $e^{0.227} = 1.25$ times the intended one.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Forty years of aiming at 0.6

# %% slideshow={"slide_type": ""} tags=["lesson"]
u, realised = 0, []
for _ in range(40):
    u = 0.423 * u + rng.normal(0, 0.212)
    realised.append(0.6 * np.exp(u))

# %% slideshow={"slide_type": ""}
# Draws the realised F beside the intended.
title = "The misses come in runs"
fished = {"realised": pd.Series(realised)}
fl.plot.lines(fished, "fbar", title, x="Year of the simulation", against={"intended": 0.6})

# %% [markdown] slideshow={"slide_type": "notes"}
# Runs matter. A stock with many ages shrugs off one hard year, but not five in a row.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Every target, three ways
#
# Try the targets from 0 to 1: with no advice error, with it, and with the advice rule as well.

# %% slideshow={"slide_type": ""} tags=["lesson"]
targets = np.linspace(0, 1, 26)
advice_error = {"f_cv": 0.212, "f_autocorrelation": 0.423}

exact = fl.long_term(start, targets, limit=blim, seed=1)
with_error = fl.long_term(start, targets, limit=blim, seed=1, **advice_error)
with_rule = fl.long_term(start, targets, limit=blim, seed=1, trigger=bpa, **advice_error)

# %% [markdown] slideshow={"slide_type": "notes"}
# The two stars hand over each entry of the dictionary as a named setting, which saves typing them
# twice. One `seed` gives every target the same good and bad years, so the curves will be smooth.
# Each of the three tables gives us one reference point.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Flim and Fp05
#
# $F_{lim}$ has a risk of 50%, with no error and no rule. $F_{p05}$ has a risk of 5%, with both.

# %% slideshow={"slide_type": ""} tags=["lesson"]
flim = np.interp(0.5, exact.risk, targets)
fp05 = np.interp(0.05, with_rule.risk, targets)

# %% slideshow={"slide_type": ""}
# Draws the risk against the target F.
risks = pd.DataFrame({"no error": exact.risk, "error": with_error.risk, "error and rule": with_rule.risk})
title = "Advice error raises the risk, and the rule lowers it"
labels = {"x": "Target F", "y": "Share of years under Blim"}
fig = fl.plot.lines(risks.loc[0.4:], title=title, apart=True, against={"5%": 0.05}, **labels)
fl.plot.mark(fig, f"Flim = {flim:.2f}", flim, 0.5, "right")
fl.plot.mark(fig, f"Fp05 = {fp05:.2f}", fp05)

# %% [markdown] slideshow={"slide_type": "notes"}
# `np.interp` reads a curve between its points, here from a risk back to its $F$.
#
# $F_{lim}$ describes the fish: at this $F$ the stock hovers around $B_{lim}$. $F_{p05}$ describes our
# management, with its mistakes and its brake. ICES calls a plan **precautionary** if its risk is no
# more than 5%, so $F_{p05}$ is the highest target allowed. Newer advice sheets call it $F_{pa}$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The peak of the catch
#
# For the catch we use the error but not the rule. The target should be good without its brake.

# %% slideshow={"slide_type": ""}
catch = with_error.yields
peak = catch.idxmax()
nearly = catch.index[catch >= 0.95 * catch.max()]

# %% slideshow={"slide_type": ""}
# Draws the median catch against the target F.
title = f"Any F from {nearly.min():.2f} to {nearly.max():.2f} gives 95% of the largest catch"
fig = fl.plot.lines(catch, "yields", title, x="Target F", top=170_000)
fl.plot.mark(fig, f"peak at {peak:.2f}", peak, catch.max(), "above")
fl.plot.mark(fig, "Fp05", fp05)

# %% [markdown] slideshow={"slide_type": "notes"}
# The top is very flat. That makes the place of the peak uncertain, but it is good news too: we can
# fish at the safe end of the range and lose almost nothing.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fmsy: the peak, if it is safe
#
# $$\boxed{F_{MSY} = \min\bigl(F \text{ at the peak},\; F_{p05}\bigr)}$$
#
# Here the peak is well under $F_{p05}$, so it stands.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A wilder stock
#
# The saithe's recruits are steady, with $\sigma = 0.37$. Suppose that they varied far more, and that
# poor years came in runs. **Guess first:** which moves further, the peak or $F_{p05}$?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the catch and the risk, with sliders for the recruits.
def wilder(scatter=0.4, autocorrelation=0.0):
    stock = start.replace(recruitment=fl.HockeyStick(curve.alpha, curve.k, scatter))
    few = np.linspace(0, 0.9, 19)
    quick = {"limit": blim, "replicates": 100, "years": 80, "autocorrelation": autocorrelation}
    catch = fl.long_term(stock, few, **quick, **advice_error).yields
    risk = fl.long_term(stock, few, trigger=bpa, **quick, **advice_error).risk
    fig, (left, right) = fl.plot.panels(2, "Wild recruitment moves the safe limit towards the peak")
    fl.plot.lines(catch, "yields", x="Target F", top=220_000, ax=left)
    fl.plot.lines(risk, x="Target F", y="Risk, with the rule", top=0.5, ax=right)
    fl.plot.mark(left, "peak", catch.idxmax(), catch.max(), "above")
    return fl.plot.mark(right, "Fp05", np.interp(0.05, risk, few), 0.05, "above left")


fl.explore(
    wilder, "Scatter of recruits, σ", "Autocorrelation of recruits",
    scatter=(0.2, 1.0, 0.2), autocorrelation=(0.0, 0.8, 0.2),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# The peak is set mostly by growth and natural mortality, and moves little. $F_{p05}$ is set by the
# worst years, and slides a long way to the left. With both sliders at the right, the two points are
# close together. The slider uses fewer and shorter futures, to be quick, so its peak jumps about a
# little.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Do real recruits come in runs?
#
# A fitted curve keeps the correlation of each year's residual with the one before.

# %% slideshow={"slide_type": ""}
herring = fl.xsa(fl.load("icelandic_herring"))
herring_curve = fl.fit_recruitment(herring.ssb, herring.recruits, "hockey_stick")
print(f"saithe: {curve.autocorrelation:.2f}, Icelandic herring: {herring_curve.autocorrelation:.2f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The saithe's is next to nothing, but the herring's is not. (The warning is about the herring's last
# years, on which a long run hardly depends.) What would it cost to overlook the runs? Put $B_{lim}$ at
# the herring's break, and try one target both ways.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A target that only looks safe

# %% slideshow={"slide_type": ""}
herring_start = fl.carry_forward(herring, herring_curve)
plan = {"limit": herring_curve.k, "trigger": 1.39 * herring_curve.k, "seed": 1, **advice_error}
for rho in (0, herring_curve.autocorrelation):
    table = fl.long_term(herring_start, 0.36, autocorrelation=rho, **plan)
    print(f"With an autocorrelation of {rho:.2f}, a target of 0.36 has a risk of {table.risk.iloc[0]:.1%}")

# %% [markdown] slideshow={"slide_type": "notes"}
# Without the runs this target passes, and with them it fails. So `fl.long_term` uses the curve's own
# autocorrelation unless you give another, as eqsim does, and says so in a note. A curve that you type
# by hand has none.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The six points together
#
# ### All six points
#
# `fl.advice_points` takes all these steps, with a finer search for each $F$. We ask for fewer futures,
# to be quick.

# %% slideshow={"slide_type": ""} tags=["lesson"]
points = fl.advice_points(start, blim, replicates=400, seed=1)
fl.table(points)

# %% [markdown] slideshow={"slide_type": "notes"}
# They agree with those that we read from the curves, though on so flat a top the second decimal of
# $F_{MSY}$ is partly luck. If a point does not exist for your stock, it is left blank, and a warning
# says why.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The trigger proper
#
# The rule should brake when the stock is lower than bad luck at $F_{MSY}$ can explain. So find the
# stock that only 5% of such years are under, with no advice error and no rule.

# %% slideshow={"slide_type": ""} tags=["lesson"]
at_fmsy = fl.long_term(start, points["fmsy"], limit=blim, seed=1).iloc[0]
print(f"median: {at_fmsy.ssb:,.0f} t, 5th percentile: {at_fmsy.ssb_p05:,.0f} t, Bpa: {bpa:,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# This percentile may become MSY $B_{trigger}$ if it is over $B_{pa}$, and if the stock has been fished
# at no more than $F_{MSY}$ for five years. You would then give it to `fl.advice_points` as
# `btrigger=`. Here it would double the trigger. But it leans on the curve, and on how well the stock
# will do at an $F$ that we have only just chosen. The working group kept $B_{pa}$, and so shall we.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Beside the published points

# %% slideshow={"slide_type": ""}
published = saithe.published["reference_points"]["value"].rename({"f_target": "fmsy"})
both = pd.DataFrame({"ours": points, "published": published}).dropna()
fl.table(both.T)

# %% slideshow={"slide_type": ""}
fl.table({"difference (%)": 100 * (both["ours"] / both["published"] - 1)}, digits=0)

# %% [markdown] slideshow={"slide_type": "notes"}
# Our three stock sizes are 2% over the published ones, and our $F_{MSY}$ is 11% under their target
# $F$. We have tuned nothing to get this close. The stock sizes rest on 1990, where any method has
# converged. The target rests on recent selection and weights, and on the flat top of a curve.
#
# The stock also comes with a published $F_{pa}$ of 0.446, which is far under our $F_{p05}$. The two
# need not measure the same thing: in 2018, $F_{pa}$ was usually $F_{lim}$ less a margin for error,
# much as $B_{pa}$ is $B_{lim}$ plus one. Our source does not say how this one was found.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: the choices behind the points
#
# Change one choice at a time, each to something that a colleague could defend.

# %% slideshow={"slide_type": ""}
later_break = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick", break_at=150_000)
choices = {
    "Ricker's curve": (with_ricker, blim),
    "ten years of selection and weights": (fl.carry_forward(run, curve, average_years=10), blim),
    "Blim and the break at 150,000 t": (fl.carry_forward(run, later_break), 150_000),
    "Ricker's curve, and Blim of 150,000 t": (with_ricker, 150_000),
}
results = {"ours": points}
for name, (population, limit) in choices.items():
    results[name] = fl.advice_points(population, limit, replicates=100, seed=1)

fl.table(pd.DataFrame(results).T[["flim", "fp05", "fmsy"]], digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Noise has not cured the swing. Ricker's curve still doubles $F_{MSY}$, and merely averaging the
# biology over more years takes it past the published target. A higher $B_{lim}$ lowers $F_{lim}$ and
# $F_{p05}$. In the last row the cap does its work: the peak is too risky, and $F_{MSY}$ is $F_{p05}$.
#
# $F_{lim}$ alone pays no heed to Ricker's curve. ICES always finds it with a hockey stick that breaks
# at $B_{lim}$, since $B_{lim}$ *means* the stock under which recruitment falls. `break_at` fits such a
# stick, and `fl.advice_points` does that for you.
#
# **The 5% is a risk within the model.** It leaves out the chance that the model is wrong. eqsim goes
# further than we do: it can give each future its own curve, and draw weights and selection from
# recent years. And ICES revises the points every few years.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From the points to a catch
#
# ### The intermediate year
#
# We have the points. Now for the catch.

# %% slideshow={"slide_type": ""}
# Draws the calendar of the advice.
fl.plot.diagram("advice_calendar")

# %% [markdown] slideshow={"slide_type": "notes"}
# In chapter 04 we advised on the year after the data. In real life that year is half gone when the
# group meets, and its quota was set long ago. We must **assume** its catch: either that the quota
# will be taken, or that $F$ will stay as it was. We take the second, and try the first at the end.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Through 2018, to 2019
#
# Forecast one year at the old $F$. The next 1 January gives the stock that the rule needs.

# %% slideshow={"slide_type": ""} tags=["lesson"]
interim = fl.Effort(start.last_f)
ssb_2019 = fl.forecast(start, [interim, interim]).ssb[2019]
advised_f = points["fmsy"] * min(1, ssb_2019 / points["btrigger"])
print(f"Spawning stock in 2019: {ssb_2019:,.0f} t, so F = {advised_f:.3f}")

# %% [markdown] slideshow={"slide_type": ""}
# The stock is far over the trigger, so the rule gives $F_{MSY}$ in full. What catch is that?

# %% slideshow={"slide_type": ""} tags=["lesson"]
fl.table(fl.forecast(start, [interim, fl.Effort(advised_f), fl.Effort(advised_f)]).summary())

# %% [markdown] slideshow={"slide_type": "notes"}
# The catch of 2019 in this table is the advice. The spawning stock of 2020 shows what it leaves.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Options after an intermediate year
#
# Give `catch_options` an `interim`, and it steps over that year for you.

# %% slideshow={"slide_type": ""} tags=["lesson"]
options = {"no fishing": fl.Effort(0), "as now": interim, "the rule": fl.Effort(advised_f)}
fl.table(fl.catch_options(start, options, limit=blim, interim=interim))

# %% [markdown] slideshow={"slide_type": "notes"}
# The last row is the catch that we have just found. `fl.largest_catch`, `fl.simulate` and
# `fl.compare_rules` take the same `interim`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The price of a year's delay
#
# How sure can we be of the stock that a quota leaves? Set the same quota with and without a year of
# 120,000 t in between, and look at the spawning stock one year after it.

# %% slideshow={"slide_type": ""}
quota = fl.rules.ConstantCatch(200_000)
luck = {"replicates": 2000, "seed": 1, "start_cv": 0.2}
at_once = fl.simulate(start, quota, years=2, **luck).ssb.loc[2019]
delayed = fl.simulate(start, quota, years=3, interim=fl.Quota(120_000), **luck).ssb.loc[2020]
print(f"CV of that stock, at once:      {at_once.std() / at_once.mean():.2f}")
print(f"CV of that stock, a year later: {delayed.std() / delayed.mean():.2f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The second is less sure. The fleet takes its tonnes in 2018 whether the stock is as large as we
# think or not, so an error in our estimate becomes a larger share of what is left.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Landings and discards
#
# $F$ counts every fish that the fleet kills, so the advice is a **catch**. Part of it is landed, and
# part is discarded. Our data do not keep the two apart, so these shares are **invented**.

# %% slideshow={"slide_type": ""} tags=["lesson"]
discarded = pd.Series([0.4, 0.15, 0.05, 0, 0, 0, 0, 0], index=start.ages)
advice = fl.forecast(start, [interim, fl.Effort(advised_f)])
tonnes = advice.catch.loc[2019] * start.catch_weight
print(f"catch:    {tonnes.sum():,.0f} t")
print(f"landings: {(tonnes * (1 - discarded)).sum():,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# If the whole advised catch were handed out as a quota for *landings*, the discards would come on
# top, and $F$ would overshoot.
#
# ICES usually takes the peak of the landings for $F_{MSY}$, since a discarded fish feeds nobody. To
# do that here, count only the landed share of each fish's weight:
# `start.replace(catch_weight=start.catch_weight * (1 - discarded))`. The deaths stay as they were.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Writing the advice
#
# ### Before we sign: a second opinion
#
# The advice rests on the last years of the assessment, which are its weakest. Would the other methods
# say the same?

# %% slideshow={"slide_type": ""} tags=["lesson"]
opinions = fl.compare_methods(saithe)
opinions.plot("Every method finds a large stock, and XSA the smallest")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Against the record

# %% slideshow={"slide_type": ""}
fl.table(opinions.table[["ssb", "fbar"]])

# %% slideshow={"slide_type": ""}
print(f"Largest catch on record: {run.yields.max():,.0f} t; catch in 2017: {run.yields[2017]:,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# The methods are far apart. The warning suggests a run near the middle. But even XSA, the lowest,
# leads to more than any catch on record, and the others would give more still. So we keep XSA. That
# catch is one worry. The other is that all four methods lean on one survey, in which some years have
# every age high or low. No formula will weigh that for the managers. The sheet warns of a catch over
# 1.5 times the record, and ours slips under that line. It is for us to say, in words.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The advice sheet
#
# `fl.advice_sheet` applies the rule, and saves the page as a file.

# %% slideshow={"slide_type": ""} tags=["lesson"]
remarks = (
    "A classroom exercise, and not the advice of ICES. The advised catch is more than "
    "any on record. It rests on a recent rise in one noisy survey, so we suggest "
    "raising the quota in steps."
)
sheet = fl.advice_sheet(
    "saithe_advice.html", run, start, points, interim=interim, remarks=remarks
)

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# To see the page itself, open `saithe_advice.html` in your browser.

# %% [markdown] slideshow={"slide_type": "notes"}
# The sheet fills one printed page. Here are its words and tables, and then its figure.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### North Sea saithe in 2019

# %% slideshow={"slide_type": ""}
sheet

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The stock against its points

# %% slideshow={"slide_type": ""}
# Draws the sheet's figure.
sheet.figure

# %% [markdown] slideshow={"slide_type": "notes"}
# Read it as a manager would: the number first, then the state of the stock, then what the other
# choices would cost. The note from the saithe's hockey stick has arrived at the foot of the page.
#
# The rows that start "SSB =" give the catch that would leave the spawning stock just at each point.
# $F$ and the changes are rounded as ICES rounds them: to two figures, or three if the first is a 1.
#
# The sheet has one more safeguard. If the rule's catch would leave the stock under $B_{lim}$, it
# advises less, and if need be nothing at all. For the saithe, it checks the spawners of 2020. Fish
# that spawn in autumn feel the catch in the same year. For them it would check the spawners of 2019,
# and set $F$ from those of 2018. The sheet names the years that it took.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## What ICES really advised
#
# ICES's final advice for 2019 was a catch of **103,327 t**. Here are rows of its table.
#
# | ICES's option | Catch in 2019 (t) | Mean $F$ | Spawners in 2020 (t) | Change from 2019 |
# | --- | ---: | ---: | ---: | ---: |
# | The advice: $F_{MSY}$ | 103,327 | 0.363 | 245,270 | −4.7% |
# | $F$ as in 2018 | 93,610 | 0.32 | 254,838 | −0.95% |
# | The quota of 2018 | 116,008 | 0.42 | 232,460 | −9.6% |
# | SSB = $B_{pa}$ | 202,910 | 0.89 | 149,098 | −42% |

# %% slideshow={"slide_type": ""}
print(f"We advise {sheet.catch:,.0f} t, which is {sheet.catch / 103_327:.1f} times as much")

# %% [markdown] slideshow={"slide_type": "notes"}
# Our reference points were close to theirs, and we used the same rule. Yet if ICES was right, our
# catch would have taken the stock under $B_{pa}$ in one year.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Four suspects
#
# **Guess first:** what makes the gap? The target $F$, the intermediate year, the recruits that we
# guessed, or the assessment?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% [markdown] slideshow={"slide_type": ""}
# Take their $F$. Then take the real quota of 2018 too. Then suppose that the two year classes which we
# guessed, of ages 3 and 4 in 2019, are only half as large.

# %% slideshow={"slide_type": ""} tags=["lesson"]
their_f, their_quota = fl.Effort(0.363), fl.Quota(116_008)
poor = fl.carry_forward(run, curve(blim) / 2)
steps = {
    "our advice": sheet.catch,
    "with their F": fl.forecast(start, [interim, their_f]).yields[2019],
    "and the quota of 2018": fl.forecast(start, [their_quota, their_f]).yields[2019],
    "and half the recruits": fl.forecast(poor, [their_quota, their_f]).yields[2019],
}
fl.table(pd.DataFrame({"Catch in 2019 (t)": steps}))

# %% [markdown] slideshow={"slide_type": "notes"}
# All three go free. Their $F$ is higher than ours, so it *widens* the gap. The quota of 2018 is almost
# the catch that we assumed. ICES's table does not give its recruits, but even halving ours does little,
# since young saithe are light and few of them are caught.

# %% [markdown] slideshow={"slide_type": "slide"}
# **The fourth: how many fish there are.** Their stock of 2020 is 4.7% under that of 2019, so we can
# work that one out. Shrink our stock to it, at every age alike, and the catch shrinks in
# proportion.

# %% slideshow={"slide_type": ""} tags=["lesson"]
their_ssb = 245_270 / (1 - 0.047)
print(f"Spawners in 2019: {ssb_2019:,.0f} t by us, and about {round(their_ssb, -3):,.0f} t by ICES")
print(f"Their F on a stock of their size: {steps['with their F'] * their_ssb / ssb_2019:,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# That is close to their 103,327 t. **The gap is the assessment.** It shows in $F$
# too: they put that of 2018 at 0.32, about twice ours, since the same catch is a larger share of a
# smaller stock.
#
# Our second opinion did not save us. XSA found the fewest fish of the four methods, and still had
# over twice ICES's. The four share one survey, and so share its errors. The working group also had an index of
# biomass, and its final advice replaced one of November 2018, so it had longer to look than we did.
# We cannot tell from here how much each of those mattered, and theirs is an estimate too. But it rests
# on more data, and we would sign it before our own.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What would have warned us?
#
# - **Not the risk on the sheet.** It allowed for a CV of 0.2 in the stock, and no more.
# - **Not the other methods.** Agreement on the same data is no proof.
# - **The record.** We advised far more than the stock had given in thirty years, on the word of one
#   noisy survey. That called for other data, and for small steps until they came.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A stock has a $B_{lim}$ of 80,000 t. Its assessment is poor, with
# $\sigma_B = 0.3$. What is its $B_{pa}$, in tonnes?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them.

# %% slideshow={"slide_type": "skip"}
its_bpa = ...
exercise[1].check(its_bpa)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Another stock's median catch peaks at $F = 0.50$, and its $F_{p05}$ is
# 0.36. Its $B_{lim}$ is 100,000 t, its trigger 150,000 t, and its spawning stock 120,000 t. What $F$
# does the advice rule give?

# %% slideshow={"slide_type": "skip"}
advised = ...
exercise[2].check(advised)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Write the risk as this chapter defines it. The function gets a NumPy array of
# spawning stocks, with years down and futures across, and a limit. It returns one share.

# %% slideshow={"slide_type": "skip"}
def risk(ssb, limit):
    return ...


exercise[3].check(risk)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** A target of 0.65 is precautionary for the saithe, with the advice error
# and the rule. What is its risk, as a share, if the recruits have an autocorrelation of 0.7? Use
# `seed=1`.

# %% slideshow={"slide_type": "skip"}
blim, bpa = points["blim"], points["bpa"]  # the saithe's, in case you have reused the names

risk_in_runs = ...
exercise[4].check(risk_in_runs)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Suppose that the fleet takes 200,000 t in 2018. How many tonnes does a mean
# $F$ of 0.3 then give in 2019?

# %% slideshow={"slide_type": "skip"}
catch_in_2019 = ...
exercise[5].check(catch_in_2019)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** A manager reads the sheet and says: "Fishing at $F_{p05}$ gives nearly
# twice the catch, and your own table puts its risk far under 5%. Why should we not take it?" What do
# you answer?

# %% slideshow={"slide_type": "skip"}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - $B_{lim}$ is judged from the plot of stock and recruitment. $B_{pa} = B_{lim}\,e^{1.645\sigma_B}$
#   adds a margin for error, and is the usual trigger.
# - Long, noisy simulations give each target $F$ a median catch and a risk.
# - $F_{lim}$ has a risk of 50%. $F_{p05}$ has 5%, with advice error and the rule. $F_{MSY}$ is the peak
#   of the catch, capped by $F_{p05}$.
# - The advice is for the year after next, so the year between must be assumed.
# - All of it is conditional on the curve and the assessment. Ours gave twice ICES's advice, because it
#   found over twice the fish. Put your doubts on the sheet.

# %% [markdown] slideshow={"slide_type": "notes"}
# Our advice error was a short cut: two numbers stood for all that an assessment can get wrong. Next,
# [18 Testing the whole procedure](18_closed_loop.ipynb) puts a real assessment inside the loop.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(17)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - ICES (2017). *ICES fisheries management reference points for category 1 and 2 stocks*. ICES Advice
#   Technical Guidelines 12.4.3.1, since revised as 16.4.3.1. **Second-hand: we have opened neither
#   edition.** We checked $B_{pa}$ against the help page of ICES's R package icesAdvice, which cites
#   the first. We checked the trigger, the three $F$ and the default errors against D. Garcia's script
#   for the reference points of northern hake (2024), which quotes the guidelines. The recipes for
#   $B_{lim}$, the older $F_{pa}$ and the advice under $B_{lim}$ are common practice as we know it.
#   Read the current edition before you give real advice.
# - ICES's R package msy, github.com/ices-tools-prod/msy. The help and the source of `eqsim_run` define
#   the simulation. The trigger proper and the stick for $F_{lim}$ follow a working group's eqsim script.
# - ICES's Advice and Scenarios Database. The saithe's advice for 2019 is at asd.ices.dk/viewAdvice/1080,
#   and our four rows are from there. Page 2998 shows an autumn spawner, and 3191 a zero catch.
#
# Data: ICES working group WGNSSK (saithe), and NOAA's Northeast Fisheries Science Center (cod).
# The published points are from a
# research copy of the saithe assessment of May 2018, github.com/dgoto2/mse4bias.
