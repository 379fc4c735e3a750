# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 18 Testing the whole procedure
#
# **It is January 2015, and a harvest rule for Icelandic haddock has narrowly failed its simulation
# test. Was the test unfair? And what rule would be safe?**
#
# That test took the assessment's errors from a random number generator. Real errors come from the
# data and the method. So we shall give the rule a retrial, with a real assessment in every year.

# %% [markdown] slideshow={"slide_type": "notes"}
# You need Part I, above all the rules of [chapter 06](06_harvest_rules.ipynb), and XSA and the
# retrospective from [chapter 11](11_tuning.ipynb).
#
# After this chapter you can put an assessment inside a simulation, say what that shows that a short
# cut hides, and find which rules survive data that mislead. It takes about two hours.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Some cells run thousands of assessments, and need several seconds.

# %% slideshow={"slide_type": "skip"}
import warnings
from functools import partial

import numpy as np
import pandas as pd

import fishlib as fl

exercise = fl.exercises(18)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A rule, and its first test
#
# ### The haddock in 2015
#
# We begin with chapter 11's XSA, tuned to a spring and an autumn survey.

# %% slideshow={"slide_type": ""}
haddock = fl.load("icelandic_haddock")
run = fl.xsa(haddock)

# %% slideshow={"slide_type": ""}
# Draws the haddock's history.
fl.plot.summary(run, "Rare strong cohorts drive the haddock, and the last few are weak")

# %% [markdown] slideshow={"slide_type": "notes"}
# The catch and the spawning stock rose on a run of strong cohorts, and have fallen since. With so few
# recruits of late, the next years will be lean whatever we do.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The rule on trial
#
# Aim at $\bar F = 0.4$, and lower $F$ when the spawning stock is under 45 thousand tonnes. That is
# also the stock's published **limit**. We call a rule safe if the chance of being under the limit is
# at most 5% in every year.

# %% slideshow={"slide_type": ""} tags=["lesson"]
limit = 45_000
rule = fl.rules.SlidingF(0.4, trigger=45_000)
curve = fl.fit_recruitment(run.ssb, run.recruits, "hockey_stick")
start = fl.carry_forward(run, curve)

# %% [markdown] slideshow={"slide_type": "notes"}
# The rule is ours, made for this chapter. Iceland's own rule took a share of the biomass.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The short cut
#
# Chapter 06 made each year's estimate by multiplying the true stock by a fresh random number. No
# assessment was run, so this kind of test is called a **short cut**.

# %% slideshow={"slide_type": ""}
short_cut = fl.simulate(start, rule, assessment_cv=0.15, years=12, replicates=5000, seed=1)
risk = short_cut.measures(limit)["value"]["worst_year_risk"]
print(f"The chance of being under the limit, in the worst year: {risk:.1%}")

# %% [markdown] slideshow={"slide_type": ""}
# The rule fails, though not by much. Its supporters object that we made up that error of 15%, and
# that a real assessment might do better. We shall put that to the test.

# %% [markdown] slideshow={"slide_type": "notes"}
# The danger comes early. The cohorts in the sea are weak, so much hangs on the two-year-olds of 2015,
# whom no catch has yet counted. `carry_forward` had to guess them from the curve, and so each future
# draws its own. See what happens if we pass that guess off as a count:

# %% slideshow={"slide_type": "notes"}
as_if_counted = fl.carry_forward(run, curve, recruits=start.n.loc[2])
too_sure = fl.simulate(as_if_counted, rule, assessment_cv=0.15, years=12, replicates=5000, seed=1)
print(f"The risk would seem to be {too_sure.measures(limit)['value']['worst_year_risk']:.1%}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The rule would have passed. **A guess that is treated as a fact hides risk.** Of any risk that you
# are shown, ask what was held fixed.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Building a closed loop
#
# ### Two worlds
#
# A full test makes up no errors. It simulates the data, and runs the real assessment on them.

# %% slideshow={"slide_type": ""}
# Draws the two worlds of a closed loop.
fl.plot.diagram("sea_and_land")

# %% [markdown] slideshow={"slide_type": "notes"}
# The **operating model** plays nature. In it we know everything. The **management procedure** is
# all that people do: the assessment, the forecast and the rule, tested as one piece. It must never
# peep below the line.
#
# Each quota changes the stock, which changes the next data, which change the next quota. So this is
# a **closed loop**. A study built on one is a *management strategy evaluation*, or MSE.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Making data from a known stock
#
# An assessment turns catches and surveys into $N$ and $F$. The operating model goes the other way,
# with two equations that you know:
#
# $$C = \frac{F}{Z}\,\bigl(1 - e^{-Z}\bigr)\,N \qquad\qquad I = q\,N\,e^{-tZ} \times e^{\varepsilon}$$
#
# The survey sees a share $q$ of the fish that are alive at the moment $t$ of the year. Its noise,
# $\varepsilon$, is a random number around zero.

# %% [markdown] slideshow={"slide_type": "notes"}
# Where do a true $N$, $F$ and $q$ come from? We declare that `run` is the truth. It is surely not
# what happened at sea, but it is a stock much like the haddock, and one in which we know the answer.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One number by hand
#
# What does the spring survey, at $t = 0.2$, see of the five-year-olds of 2014?

# %% slideshow={"slide_type": ""}
M = 0.2
N, F, q = run.n.loc[2014, 5], run.f.loc[2014, 5], run.catchability["spring"].loc[5]
print(f"N = {N:,.0f} thousand, F = {F:.3f} and q = {q:.5f}")
print(f"Index with no noise: {q * N * np.exp(-0.2 * (F + M)):.1f}")
print(f"The real index:      {haddock.surveys[0].index.loc[2014, 5]:.1f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The gap between the two is one of chapter 11's residuals. Their scatter tells us how large
# $\varepsilon$ should be. For now we leave the noise out.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A whole survey
#
# The same line works on whole tables. The new survey starts in the same year as the real one, and
# keeps its timing and its name.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def simulated(real, n, z):
    index = run.catchability[real.name] * n * np.exp(-real.timing[0] * z)
    first_year = real.index.index[0]
    return fl.Survey(index.loc[first_year:], real.timing, real.name)


# %% [markdown] slideshow={"slide_type": "slide"}
# ### A whole set of data
#
# Add the catches, and we have a stock like any other. It holds no $N$ and no $F$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def sample(n, f):
    z = f + M
    catch = f / z * (1 - np.exp(-z)) * n
    surveys = [simulated(real, n, z) for real in haddock.surveys]
    return fl.Stock(catch, M, surveys=surveys, plus_group=True, fbar_ages=(4, 7),
                    catch_weight=start.catch_weight, stock_weight=start.stock_weight,
                    maturity=start.maturity)


# %% [markdown] slideshow={"slide_type": "notes"}
# To keep it short, we give every year the weights and maturity of the forecast.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The procedure
#
# On land, the data become a quota in three steps: assess, carry the estimate to 1 January, and find
# the catch at $\bar F = 0.4$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def procedure(data):
    estimate = fl.xsa(data)
    believed = start.replace(n=fl.carry_forward(estimate, curve).n)
    return fl.forecast(believed, [fl.Effort(0.4)]).yields.iloc[0]


# %% slideshow={"slide_type": ""}
print(f"The quota for 2015: {procedure(sample(run.n, run.f)):,.0f} t")

# %% [markdown] slideshow={"slide_type": "notes"}
# `believed` has the estimated numbers, with the selection and weights of `start`. We have left out
# the trigger, since the stock will stay above it in this calm world.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Closing the loop
#
# Take the quota from the *true* stock, add the new year to the true tables, and go round again.

# %% slideshow={"slide_type": ""} tags=["lesson"]
n, f = run.n, run.f
quotas = []
for _ in range(5):  # 2015 to 2019
    data = sample(n, f)  # up from the sea
    quotas.append(fl.Quota(procedure(data)))  # down from the land
    sea = fl.forecast(start, quotas)
    n = pd.concat([run.n, sea.n])
    f = pd.concat([run.f, sea.f])

# %% [markdown] slideshow={"slide_type": "notes"}
# As in chapter 06, `fl.forecast` plays the sea. `pd.concat` puts the new years under the old ones.
# Notice that `procedure` is handed `data` and nothing else.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.closed_loop` runs this loop. To match ours, we take the noise out of the recruits and surveys.

# %% slideshow={"slide_type": ""}
calm = fl.HockeyStick(curve.alpha, curve.k, sigma=0)
quiet = dict(years=5, replicates=1, seed=1, survey_cv=0)
result = fl.closed_loop(run, calm, rule, fl.xsa, **quiet)
fl.table({"catch by hand": sea.yields, "library": result.yields[0], "true mean F": result.fbar[0]})

# %% [markdown] slideshow={"slide_type": "notes"}
# The catches differ a little, because the library also copies the gaps in the real surveys.
#
# Look at the last row. The data are perfect, and still the true $\bar F$ is not the 0.4 that we aimed
# at. Is that a fault in our loop, or in XSA?

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Test the test
#
# With perfect data, and a method whose assumptions all hold, the estimates must equal the truth. So
# switch off XSA's two approximations: Pope's equation, and the shrinkage.

# %% slideshow={"slide_type": ""}
pure_xsa = partial(fl.xsa, equation="exact", shrink_f_se=10_000)
pure = fl.closed_loop(run, calm, rule, pure_xsa, **quiet)
fl.table({"truth": pure.ssb[0], "pure XSA": pure.estimated_ssb[0]})

# %% [markdown] slideshow={"slide_type": ""}
# The loop is sound. Make this check before you believe any simulation, your own above all.

# %% [markdown] slideshow={"slide_type": "notes"}
# `partial` makes a copy of a function with some of its settings filled in. So the earlier miss was
# XSA's own. Pope's equation is slightly off, and shrinkage pulls $F$ towards that of other years and
# ages, where it need not be the same. A short cut could never have shown us that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The errors of a real assessment
#
# ### A hundred futures
#
# Now put the noise back. Each simulated survey scatters as much as the real one does.

# %% slideshow={"slide_type": ""} tags=["lesson"]
world = dict(years=12, replicates=100, seed=1)
full = fl.closed_loop(run, curve, rule, fl.xsa, **world)
full

# %% [markdown] slideshow={"slide_type": "notes"}
# That was 1,200 assessments: 12 years in each of 100 futures. Part of the noise is shared by all the
# ages of a year, as it is in the real surveys. The past is sampled afresh too, so each future starts
# from its own estimate.
#
# The note is about the recruits. We leave out their runs of poor years here, as the short cut did, so
# that the two tests differ only in the assessment.
#
# An assessment may fail to settle. Then its last good estimate is carried on with the reported
# catch, and you are told. To drop such futures would flatter the rule, as they may be the bad ones.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Truth and belief
#
# `full.ssb` is the truth, and `full.estimated_ssb` is what each quota was set on. **Guess first:** if
# the estimate is too high this year, what will it be next year?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
error = np.log(full.estimated_ssb / full.ssb)
fresh = pd.DataFrame(np.random.default_rng(1).normal(0, 0.15, error.shape), error.index)

# %% slideshow={"slide_type": ""}
# Draws both kinds of error, in two futures.
fig, axes = fl.plot.panels(2, "A real assessment errs the same way for years on end")
for k, ax in enumerate(axes):
    errors = {"XSA": error[k], "short cut": fresh[k]}
    fl.plot.lines(errors, title=f"Future {k}", y="ln(estimate / truth)", apart=True, ax=ax)
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# A log error of 0.1 means about 10% too high. The errors in `fresh` are drawn as the short cut draws
# them. They jump about, so one year's excess catch is soon made good. Those of XSA wander slowly.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where the errors come from
#
# One survey that was too high misleads every assessment until its cohorts have been fished out.

# %% slideshow={"slide_type": ""}
# Draws the data that assessments share.
fl.plot.diagram("shared_data")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Measuring the errors
#
# Set each error beside that of the year before, and take their correlation, $r$. It is 0 for fresh
# errors, and 1 for an error that never changes. After $k$ years about $r^k$ of an error is left.

# %% slideshow={"slide_type": ""}
error = np.log(full.estimated_ssb / full.ssb)
this_year = error.iloc[1:].to_numpy().ravel()
last_year = error.iloc[:-1].to_numpy().ravel()
print(f"Mean error:  {error.to_numpy().mean():.2f}")
print(f"Its scatter: {error.to_numpy().std():.2f}")
print(f"r:           {np.corrcoef(last_year, this_year)[0, 1]:.2f}")

# %% [markdown] slideshow={"slide_type": ""}
# The short cut had the right scatter. But about two thirds of each error is still there a year later,
# and on average the estimate is 5% too high.

# %% [markdown] slideshow={"slide_type": "notes"}
# `.ravel()` lays a table out as one long row. The mean of the error is called the **bias**.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The retrial
#
# To tell two risks apart takes many futures. The worst years are among the first four, so we spend
# the computer's time on those.
#
# **Guess first:** with a real assessment, is the risk lower than by the short cut, or higher?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
lean_years = fl.closed_loop(run, curve, rule, years=4, replicates=500, seed=1)

scores = {}
for name, futures in {"short cut": short_cut, "closed loop": lean_years}.items():
    scores[name] = futures.measures(limit).loc["worst_year_risk"]
fl.table(pd.DataFrame(scores).T, digits=3)

# %% [markdown] slideshow={"slide_type": ""}
# The short cut was not unfair. It was too kind: with a real assessment the risk is about twice as
# high. **The rule fails.**

# %% [markdown] slideshow={"slide_type": "notes"}
# The `error` is the Monte Carlo error of chapter 06. Another seed would seldom move a risk by more
# than twice its error, and the gap between these two is larger than that. With 100 futures the error
# would be over twice as large, and we could not have told them apart.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The lag
#
# So far, the data have run right up to the year of the quota. But it takes months to read the ages
# and hold the meetings. Most quotas are set while the year before is still being fished.

# %% slideshow={"slide_type": ""}
# Draws the time from the data to the quota.
fl.plot.diagram("data_to_quota")

# %% [markdown] slideshow={"slide_type": "notes"}
# With `lag=2`, the procedure has to forecast through that *intermediate year*. One more cohort is a
# guess from the recruitment curve, and any error in the rest has had a year to grow. (This lag is not
# the one from spawning to recruitment.) Our retrial gave the rule the benefit of the fresher data.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## When the data mislead
#
# ### Where it breaks: a survey that drifts
#
# So far the data were noisy, but honest. Now let the surveys' gear get a little better every year,
# with nobody noticing. After $k$ years of a drift $d$, the catchability is
#
# $$q_k = q\,(1 + d)^k$$
#
# The assessment takes $q$ to be constant, so it reads better gear as more fish.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two more troubles
#
# - **Hidden catch.** From 2015, for every 10 tonnes that are reported, 3 more are dumped or landed in
#   secret.
# - **A wrong $M$.** The assessments use 0.3, while at sea it is 0.2.

# %% slideshow={"slide_type": ""} tags=["lesson"]
troubles = {
    "honest data": {},
    "drift of 4%": {"survey_drift": 0.04},
    "hidden catch": {"unreported": 0.3},
    "M too high": {"assumed_m": 0.3},
}

# %% [markdown] slideshow={"slide_type": "notes"}
# Each entry holds the extra settings for one operating model. None is a forecast. They are things
# that could be true without our knowing, and a rule should survive them all.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Our rule in each world
#
# `tests` keeps each loop under two labels, the rule and the trouble.

# %% slideshow={"slide_type": ""}
tests = {("F = 0.4", "honest data"): full}
for trouble in ["drift of 4%", "hidden catch", "M too high"]:
    tests["F = 0.4", trouble] = fl.closed_loop(run, curve, rule, **troubles[trouble], **world)

# %% [markdown] slideshow={"slide_type": "notes"}
# We are back to 100 futures of twelve years. They can show only large differences, but all the worlds
# have the same luck, which makes the comparison fair.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What the managers see
#
# **Guess first:** when the data mislead, which moves more: the estimated stock, or the true one?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws belief and truth, for the trouble that you choose.
def belief(trouble="drift of 4%"):
    futures = tests["F = 0.4", trouble]
    ssb = {"true": futures.ssb.median(axis=1), "estimated": futures.estimated_ssb.median(axis=1)}
    fig, (left, right) = fl.plot.panels(2, f"Belief and truth: {trouble}")
    fl.plot.lines(ssb, "ssb", against={"limit": limit}, top=140_000, apart=True, ax=left)
    fl.plot.lines({"true": futures.fbar.median(axis=1)}, "fbar", against={"aim": 0.4}, top=1, ax=right)
    return fig


fl.explore(belief, "Trouble with the data", trouble=list(troubles))

# %% [markdown] slideshow={"slide_type": "notes"}
# The lines are medians of the futures. Choose "honest data", and then the drift again. The rule steers
# the *estimate*, so that looks much the same in both. It is the truth that gives way, while the
# managers believe that they are fishing at 0.4. Then try the other two troubles.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The risks
#
# The chance of being under the limit in the worst year, and in the last.

# %% slideshow={"slide_type": ""}
risks = pd.DataFrame()
for trouble in troubles:
    under = (tests["F = 0.4", trouble].ssb < limit).mean(axis="columns")
    risks.loc["worst year", trouble] = under.max()
    risks.loc["last year", trouble] = under.loc[2026]
fl.table(risks, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# Hidden catch and a wrong $M$ make the lean years far worse. Drift does its harm late: with honest
# data the danger passes, and with drift it comes back.

# %% [markdown] slideshow={"slide_type": "notes"}
# A hundred futures give each risk only roughly, to within 0.1 or so. That is why the risk with honest
# data is not quite that of the retrial. Read only the large differences.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Which rules survive?
#
# Our rule gets two rivals. One is cautious, with a lower $F$ and a higher trigger. The other is a small
# constant catch. They meet honest data, and the worst of the troubles.

# %% slideshow={"slide_type": ""}
cautious = "F = 0.25, trigger 90 kt"
rules = {"F = 0.4": rule, cautious: fl.rules.SlidingF(0.25, trigger=90_000)}
constant = fl.rules.ConstantCatch(25_000)
worlds = {"honest data": 0, "hidden catch": 0.3}
for trouble, hidden in worlds.items():
    tests[cautious, trouble] = fl.closed_loop(run, curve, rules[cautious], unreported=hidden, **world)
    tests["constant 25 kt", trouble] = fl.simulate(start, constant, overshoot=hidden, **world)

# %% [markdown] slideshow={"slide_type": "notes"}
# The constant catch ignores the assessment, so we need not run any: `fl.simulate` gives the same
# futures as the loop would. At sea, a hidden catch is just an overshoot.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Three rules
#
# The chance of being under the limit in the worst year. **Guess first:** which rule is safest?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
risks = pd.DataFrame()
for (name, trouble), futures in tests.items():
    if trouble in worlds:
        risks.loc[name, trouble] = futures.measures(limit)["value"]["worst_year_risk"]
fl.table(risks, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# Both rivals are far safer than our rule, in both worlds.

# %% [markdown] slideshow={"slide_type": "notes"}
# The cautious rule has a margin, and it starts to cut while the stock is still well above the limit.
# No error in an assessment can touch the constant catch, since it never looks at one. But neither
# can it react, so hidden catch hurts it.
#
# A hundred futures can rank the rules, but cannot show that a risk is under 5%: a 0.00 means only
# that it did not happen in those. Before signing for the cautious rule we would run a thousand, in
# every world.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# Try the cautious rule on the drift and the wrong $M$ yourself.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The price
#
# The mean catch, in tonnes a year. It includes what is hidden.

# %% slideshow={"slide_type": ""}
catches = pd.DataFrame()
for (name, trouble), futures in tests.items():
    if trouble in worlds:
        catches.loc[name, trouble] = futures.measures(limit)["value"]["mean_yield"]
fl.table(catches)

# %% [markdown] slideshow={"slide_type": ""}
# With honest data, the cautious rule gives up a tenth of the catch, and the constant catch gives up
# half. A rule that reacts buys its safety far more cheaply.

# %% [markdown] slideshow={"slide_type": "notes"}
# Under our rule, cheating does not even pay. The fleet takes 30% more than every quota, and ends with
# no more fish, since the quotas shrink with the stock.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Warnings, and blind spots
#
# ### Does a retrospective warn in time?
#
# A working group cannot see the truth, but it can run a retrospective. `.data(k)` gives the simulated
# data of future `k`. We stop them at 2020, six years into the trouble, and find Mohn's rho.

# %% slideshow={"slide_type": ""}
rho = pd.DataFrame()
with warnings.catch_warnings(action="ignore"):  # we shall read the numbers instead
    for trouble in troubles:
        for k in range(2):
            data = tests["F = 0.4", trouble].data(k).between(1979, 2020)
            rho.loc[trouble, k] = fl.retrospective(data, fl.xsa).mohn_rho["ssb"]
fl.table(rho.rename_axis(columns="future"), digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# Each column is one future, with the same luck in every row. A working group sees just one number
# from this table, and does not know which row it is in.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The alarm and the error
#
# Set the mean rho beside the true error of the estimate for 2021, as a median of all the futures.

# %% slideshow={"slide_type": ""}
alarm = pd.DataFrame({"mean rho": rho.mean(axis="columns")})
for trouble in troubles:
    futures = tests["F = 0.4", trouble]
    ratio = futures.estimated_ssb.loc[2021] / futures.ssb.loc[2021]
    alarm.loc[trouble, "estimate / truth - 1"] = ratio.median() - 1
fl.table(alarm, digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# Only hidden catch rings the alarm, though its estimate is a little too low: rho measures revisions,
# and not the distance from the truth. Drift and a wrong $M$ put the estimate far too high, while rho
# stays near zero. **A quiet retrospective is no proof of a good assessment.**

# %% [markdown] slideshow={"slide_type": "notes"}
# A retrospective compares an assessment with itself, so it sees *changes*. Hidden catch began
# suddenly, and the years before and after disagree. A wrong $M$ is the same in every peel. A slow
# drift moves rho by less than it differs between honest futures.
#
# Does the one alarm that rings come in time?

# %% slideshow={"slide_type": "notes"}
under = (tests["F = 0.4", "hidden catch"].ssb < limit).mean(axis="columns")
print(f"With hidden catch, the risk is greatest in {under.idxmax()}")

# %% [markdown] slideshow={"slide_type": "notes"}
# The worst is over before our retrospective is run. Take a pattern seriously when you see one, but do
# not count on it for protection.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What the loop cannot tell you
#
# A closed loop finds only the dangers that we thought of putting in.
#
# Our managers knew the true weights, selection and recruitment curve. The catches were counted
# without noise, and the quota was always obeyed unless we said otherwise. Real risks are likely to be
# higher than ours.

# %% [markdown] slideshow={"slide_type": "notes"}
# `catch_cv`, `implementation_cv`, `overshoot`, `autocorrelation` and `true_m` make the world
# harsher still: they are settings of `fl.closed_loop`. Any method that takes a stock can stand in
# for XSA, such as `fl.adapt`. Other methods run one future at a time, so begin with a few
# replicates.
#
# Use the loop to *compare* procedures, and trust the ranking more than any one risk. A real study
# agrees on its aims and its troubles with managers and fishers first, and runs a thousand futures or
# more.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** In an operating model, a cohort starts the year with 40,000 thousand fish,
# and $F = 0.5$ and $M = 0.2$. An autumn survey, at $t = 0.8$, has $q = 0.002$. What is its index,
# with no noise?

# %% slideshow={"slide_type": "skip"}
autumn_index = ...
exercise[1].check(autumn_index)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** A survey's catchability rises by 4% a year for 12 years, and its index
# stays level. What share of the stock is left?

# %% slideshow={"slide_type": "skip"}
share_left = ...
exercise[2].check(share_left)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** This year's log error is 0.30. Errors have a correlation of $r = 0.7$ from
# one year to the next, and no bias. What log error do you expect three years from now?

# %% slideshow={"slide_type": "skip"}
error_left = ...
exercise[3].check(error_left)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** A *false comfort* is a year in which the true spawning stock is under the
# limit while its estimate is not. Write a function that gives the share of all years, in all futures,
# that are false comforts. Try it on `full` and on `tests["F = 0.4", "drift of 4%"]`.

# %% slideshow={"slide_type": "skip"}
def false_comfort(futures, limit):
    return ...


exercise[4].check(false_comfort)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Disease raises $M$ at sea to 0.35 from 2015, and the assessments go on
# using 0.2. Find the setting for that in the help of `fl.closed_loop`. In `world`, what is the
# worst year's risk under the cautious rule, `rules["F = 0.25, trigger 90 kt"]`?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# To see that help, run `fl.closed_loop?` in a cell.

# %% slideshow={"slide_type": "skip"}
risk_with_disease = ...
exercise[5].check(risk_with_disease)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** A colleague says: "Our Mohn's rho is only 0.05, so the assessment is
# right, and we can fish at the highest $F$ that passed the short cut." What do you answer?

# %% slideshow={"slide_type": "skip"}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - A **closed loop** tests data, assessment and rule together. Only data pass up from the operating
#   model, and only a quota passes down.
# - A risk is only as honest as its test. Whatever was guessed must vary between the futures.
# - Real errors persist, and may be biased. A lag gives them time to grow. A short cut shows none of
#   this unless you put it in.
# - A rule steers the estimate. If the data mislead, the truth gives way.
# - A retrospective sees some troubles late, and others never. So choose a rule that survives them.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(18)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The end of the course
#
# You began by adding up the catches of one cohort. Since then you have rebuilt a stock, tuned it to
# surveys, forecast it, and tested the advice. Take three questions to any assessment that you meet:
#
# 1. **What was measured, and what was assumed?**
# 2. **What changes if the assumptions are wrong?**
# 3. **Is the decision still a good one then?**

# %% [markdown] slideshow={"slide_type": "notes"}
# You have answered each of them with a few lines of your own code, and the largest models rest on the
# same two equations as chapter 02. Now open [Your own stock](your_own_stock.ipynb), and ask them of
# fish that you know.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Stefansson, G. (2016). *Prediction of stock and catch*, sections 2 and 6. tutor-web,
#   fish5107stockpred. On rules that can be put into practice, and on testing them by simulation.
# - Punt, A. E., Butterworth, D. S., de Moor, C. L., De Oliveira, J. A. A. and Haddon, M. (2016).
#   Management strategy evaluation: best practices. *Fish and Fisheries* 17, 303-334. Cited
#   second-hand.
#
# Data: Marine Research Institute, Iceland, and the ICES North-Western Working Group (2015). Everything
# after 2014 is simulated, and so are all the data that the loop's assessments see.
