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
# # 11 Tuning with surveys
#
# **By 2014 the catch of Icelandic haddock had fallen to a third of its peak. Was the fleet fishing
# less, or were the fish gone?**
#
# The catches cannot say. Both stories fit them exactly. But a research vessel that trawls the same
# stations every year can.
#
# After this chapter you can tune a VPA to surveys by least squares and by XSA, and put the result
# through the checks that a working group would. You need chapters 02 to 04, and 07 to 09. It takes
# about three hours.

# %% slideshow={"slide_type": "skip"}
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

import fishlib as fl

exercise = fl.exercises(11)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Surveys and catchability
#
# ### The data
#
# There are two surveys, in spring and in autumn. Each gives an **index** by age: a measure of the
# catch per tow, with the same gear and method every year. Here is the spring survey.

# %% slideshow={"slide_type": ""}
haddock = fl.load("icelandic_haddock")
spring = haddock.surveys[0]
fl.table(spring.index.loc[2009:, 2:9], digits=1)

# %% [markdown] slideshow={"slide_type": "notes"}
# You can follow cohorts down its diagonals, as in the catch. Notice that it has a row for 2015, a
# year after the last catch. The assessment was made that spring.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What a survey adds
#
# A VPA knows the size of the stock long ago. A survey knows the trend up to today.

# %% slideshow={"slide_type": ""}
# Draws what a VPA knows, and what a survey knows.
fl.plot.diagram("what_a_survey_adds")

# %% [markdown] slideshow={"slide_type": "notes"}
# Neither is enough alone. The survey has no unit that we can use, and the VPA's last years are a
# guess. **Tuning** joins them: choose the guess that makes the VPA follow the survey to the end.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The index follows the stock
#
# In the early years the VPA has converged, whatever we assume. So we can hold the survey up against
# it.

# %% slideshow={"slide_type": ""}
rough = fl.vpa(haddock, f_last=0.6)
alive = rough.n * np.exp(-0.2 * (rough.f + haddock.m))  # at the survey, a fifth into the year
fish = alive.loc[1985:2008, 4]
index = spring.index.loc[1985:2008, 4]

# %% slideshow={"slide_type": ""}
# Draws the index against the number of fish.
pairs = pd.Series(index.to_numpy(), index=fish)  # the index, labelled by the number of fish
slope = np.exp(np.log(index / fish).mean())
in_proportion = pd.Series({0: 0, fish.max(): slope * fish.max()})
title = "At age 4, twice the fish give twice the index"
fl.plot.lines(pairs, "other", title, x="n", y="Spring index", dots=True,
              against={"in proportion": in_proportion})

# %% [markdown] slideshow={"slide_type": "notes"}
# Each dot is one year from 1985 to 2008. We come to the line's slope next.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Catchability
#
# The points lie along a line through the origin:
#
# $$I_{a,y} = q_a\,N_{a,y}\,e^{-tZ}$$
#
# Here $t$ is the share of the year gone at the survey, and $q_a$ is the **catchability**. We need
# not know it beforehand. The past tells us, as the mean of the log ratios.

# %% slideshow={"slide_type": ""} tags=["lesson"]
q = np.exp(np.log(index / fish).mean())
from_survey = spring.index.loc[2014, 4] / q

# %% slideshow={"slide_type": ""}
print(f"q = {q:.5f}. The index of 2014 says {from_survey:,.0f} thousand were alive in March.")
print(f"Our guess of F = 0.6 says {alive.loc[2014, 4]:,.0f}.")

# %% [markdown] slideshow={"slide_type": "notes"}
# The survey sees far more fish than our guess allows. So at this age, our guess of $F$ is too high.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Residuals
#
# Do that for every age and year. A **residual** is the log of an index over what the VPA predicts.
# With $\ln q$ as the mean, it is just the log ratio less its mean.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def residuals(run, survey):
    t = np.mean(survey.timing)
    alive = run.n * np.exp(-t * (run.f + haddock.m))
    index = survey.index.where(survey.index > 0)
    ratios = np.log(index / alive)
    ratios = ratios.loc[:2014, 2:9]  # the true ages, in the years with a catch
    return ratios - ratios.mean()


# %% [markdown] slideshow={"slide_type": "notes"}
# `.timing` holds the start and the end of the survey. `.where` turns zeros into gaps, since they
# have no logarithm. `.mean()` works down each column, so each age has its own $q$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Tuning by least squares
#
# ### Tune it by eye
#
# **Guess first:** if the last $F$ is too high, will the last years' residuals be positive or
# negative?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the mean residual of each year, with a slider for the last F.
selection = rough.selection((2005, 2010))


def by_eye(mean_f_in_2014=0.6):
    run = fl.vpa(haddock, f_last=mean_f_in_2014 * selection)
    r = residuals(run, spring).loc[1985:]
    title = f"Sum of squared residuals: {(r**2).sum().sum():.1f}"
    fig, ax = fl.plot.panels(1, title, height=3.2)
    ax.set_ylim(-1.2, 1.2)
    fl.plot.mark(ax, "watch the years after this", 2010, side="left")
    return fl.plot.lines(r.mean(axis="columns"), y="Mean residual", against={"": 0}, ax=ax)


fl.explore(by_eye, "Mean F in 2014 (per year)", mean_f_in_2014=(0.1, 0.8, 0.02))

# %% [markdown] slideshow={"slide_type": "notes"}
# Too high an $F$ leaves too few fish, and the residuals climb at the end. Too low, and they dive.
# The least sum of squares is near 0.44, in a shallow valley: this survey **rules out** 0.1 or 0.2,
# but hardly 0.6.
#
# This is one survey, and one fixed selection. Adding the autumn survey, which sees more fish, and
# freeing each age will bring mean $F$ to about 0.3.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Least-squares tuning
#
# Let the computer move the slider, with one for each age and both surveys at once. This is often
# called **ADAPT**, after Gavaris (1988). The oldest true age and the plus group get the mean $F$
# of ages 6 to 8.

# %% [markdown] slideshow={"slide_type": "notes"}
# The unknowns are the last year's $F$ at ages 2 to 8. We work with their logarithms, which keeps
# them positive. This function turns seven of those into a VPA.

# %% slideshow={"slide_type": "skip"}
def run_with(log_f):
    f = list(np.exp(log_f))
    oldest = np.mean(f[-3:])  # the last three: ages 6 to 8
    return fl.vpa(haddock, f_last=f + [oldest, oldest])


# %% [markdown] slideshow={"slide_type": "notes"}
# `least_squares`, from chapter 09, wants all the residuals in one list. `.stack()` lays a table out
# as one column, and `.dropna()` leaves out its gaps.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def misfits(log_f):
    run, found = run_with(log_f), []
    for survey in haddock.surveys:
        found.extend(residuals(run, survey).stack().dropna())
    return found


fit = least_squares(misfits, np.log([0.4] * 7))
by_hand = run_with(fit.x)

# %% [markdown] slideshow={"slide_type": "notes"}
# It starts from 0.4 at every age, and `fit.x` is where it ends.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The tuned last year
#
# Here is $F$ in 2014, beside that from `fl.adapt`.

# %% slideshow={"slide_type": ""}
library = fl.adapt(haddock.between(1979, 2014))
fl.table({"by hand": by_hand.f.loc[2014], "library": library.f.loc[2014]})

# %% [markdown] slideshow={"slide_type": "notes"}
# `between` cuts the survey at 2014 too, so that the two use the same data. Left to itself,
# `fl.adapt` also uses the survey of 2015, against the survivors of 2014. That is the freshest news
# there is, so from now on we keep it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Extended survivors analysis
#
# Least squares trusts every index alike. Shepherd's **XSA** weighs them, cohort by cohort.

# %% slideshow={"slide_type": ""}
# Draws the sightings that vote on a cohort's survivors.
fl.plot.diagram("sightings_vote")

# %% [markdown] slideshow={"slide_type": "notes"}
# XSA was long the standard tool of European working groups. A cohort's **survivors** are its fish
# at the end of the last year. Once we have them, the catches give all the rest.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### XSA repeats three steps
#
# 1. From a guess at each cohort's survivors, run a cohort analysis.
# 2. Fit $q$ for each survey and age, and note the scatter $\sigma$ of its residuals.
# 3. Turn every index into a vote on its cohort's survivors, and take their weighted mean.
#
# $$\ln(\text{survivors}) = \ln\frac{I\,e^{tZ}}{q} - \sum Z, \qquad \text{weight} = \frac{e^{-\sum F}}{\sigma^2}$$
#
# The sums run from that index's year to the cohort's last.

# %% [markdown] slideshow={"slide_type": "notes"}
# The weight says: trust precise surveys, and trust recent sightings. The factor $e^{-\sum F}$ is
# the one from chapter 09. An error in an old sighting grows by $e^{\sum F}$ on its way forward,
# because the catch is taken off a number that was wrong.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One cohort by hand
#
# The cohort of 2010 was seen in spring at ages 2, 3 and 4. We take $q$ and $\sigma$ from a finished
# run.

# %% [markdown] slideshow={"slide_type": "notes"}
# First pick that cohort's $F$ and $Z$ out of the tables, along its diagonal.

# %% slideshow={"slide_type": "skip"}
run = fl.xsa(haddock)
f, z = pd.Series(dtype=float), pd.Series(dtype=float)
for age in [2, 3, 4]:
    f.loc[age] = run.f.loc[2010 + age, age]
    z.loc[age] = f.loc[age] + haddock.m.loc[2010 + age, age]

# %% [markdown] slideshow={"slide_type": "notes"}
# Now the two equations, once for each sighting. `z.loc[age:]` is that age and all the later ones.
# No $\sigma$ may be under 0.3.

# %% slideshow={"slide_type": ""} tags=["lesson"]
votes = pd.DataFrame(columns=["survivors", "weight"], dtype=float)
for age in [2, 3, 4]:
    q = run.catchability["spring"][age]
    sigma = max(run.residuals["spring"][age].std(), 0.3)
    n = spring.index.loc[2010 + age, age] * np.exp(0.2 * z.loc[age]) / q
    votes.loc[age, "survivors"] = n * np.exp(-z.loc[age:].sum())
    votes.loc[age, "weight"] = np.exp(-f.loc[age:].sum()) / sigma**2

# %% [markdown] slideshow={"slide_type": "notes"}
# `n` is the number on 1 January that the index implies.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Counting the votes
#
# The mean is taken on logarithms.

# %% slideshow={"slide_type": ""}
mean = np.exp(np.average(np.log(votes.survivors), weights=votes.weight))
by_xsa = run.n.loc[2014, 4] * np.exp(-z.loc[4])
print(f"Their weighted mean is {mean:,.0f}; XSA has {by_xsa:,.0f}")
fl.table(votes.rename_axis("seen at age"))

# %% [markdown] slideshow={"slide_type": "notes"}
# XSA ends higher, because it also hears three votes from the autumn survey, and one more that we
# meet next.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Settings: who gets a vote
#
# Working groups argue over these.
#
# | Setting | What it does | Default |
# | --- | --- | --- |
# | `shrink_f_se` | **shrinkage**: adds a vote for "$F$ is as in the years before, or the ages below"; smaller is stronger | 1 |
# | `shrink_n` | pulls young cohorts under the power model towards the usual size | no |
# | `min_se` | a floor under $\sigma$, so that no survey can rule alone | 0.3 |

# %% [markdown] slideshow={"slide_type": "notes"}
# "se" stands for standard error: the $\sigma$ of a vote. Halving it makes the vote four times as
# heavy. The power model is in the next table.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Settings: how q is fitted
#
# | Setting | What it does | Default |
# | --- | --- | --- |
# | `q_plateau_age` | older ages share this age's $q$, which anchors the oldest fish | the last true age but one |
# | `taper_years`, `taper_power` | older years count less, as $q$ may drift | 20, 3 |
# | `power_model_up_to_age` | for young fish, lets the index follow a power of $N$ | none |

# %% [markdown] slideshow={"slide_type": "notes"}
# Nothing in the data chooses these settings for you. Report them, and try others to see which
# matter.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Shrinkage has a price
#
# We run XSA with three values of `shrink_f_se`.

# %% slideshow={"slide_type": ""}
curves = {}
for name, se in {"strong": 0.1, "medium": 0.3, "weak": 2}.items():
    curves[f"{name} ({se})"] = fl.xsa(haddock, shrink_f_se=se).fbar.loc[2000:]

# %% slideshow={"slide_type": ""}
# Draws mean F for each strength of shrinkage.
fl.plot.lines(curves, "fbar", "Strong shrinkage hides a real fall in F", apart=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# Shrinkage steadies a noisy assessment. But it is the guess of chapter 03 coming back in, and it is
# wrong just when fishing changes. Both warnings come from the run with 0.1. The first says that less
# shrinkage is seldom nearer the truth. This is one of the exceptions, since fishing really fell. We
# meet `fl.compare_methods` in check 4.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Who had the say?
#
# Here is each voter's share of the weight, for the ages of 2014, with the default settings.

# %% slideshow={"slide_type": ""}
fl.table(run.weight_shares, digits=2)

# %% [markdown] slideshow={"slide_type": "notes"}
# The surveys decide, as they should. They do not in `fl.xsa(fl.load("gulf_of_maine_cod"))`. That
# stock's surveys are noisy, shrinkage has most of the weight at the old ages, and the last $F$
# comes out at four times the published one. fishlib warns of that, and keeps each such warning in
# `.doubts`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Has it converged?
#
# XSA is a functional iteration, and may creep. The R package FLXSA stops after 30 rounds by
# default. Here is North Sea herring.

# %% slideshow={"slide_type": ""}
herring = fl.load("north_sea_herring").replace(f_before_spawning=0, m_before_spawning=0)
settled = fl.xsa(herring, q_plateau_age=5)
path = settled.plain_iterations(120).ssb
print(f"Round 30 is {1 - path[30] / settled.ssb[2014]:.0%} below the converged spawning stock")

# %% slideshow={"slide_type": ""}
# Draws the spawning stock, round by round.
title = "At round 30, each step is small, but there is far to go"
fig = fl.plot.lines({"by round": path}, "ssb", title, x="Round", against={"converged": settled.ssb[2014]})
fl.plot.mark(fig, "round 30", 30, path[30], "below right")

# %% [markdown] slideshow={"slide_type": "notes"}
# The spawners are counted on 1 January here, so these are not the official tonnes. `fl.xsa` uses
# the latest rounds to jump ahead, runs until nothing changes in the tenth decimal, and raises an
# error if it cannot. With any other program, **run it longer and see whether the answer moves**.
#
# The warning is about something else. `fl.xsa` and `fl.adapt` check their answer against the model of
# chapter 10, and here it is far off. We come back to that in check 4.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Converged is not the same as right
#
# Count the spawners at spawning time, as the working group does, and compare.

# %% slideshow={"slide_type": ""}
at_spawning = fl.xsa(fl.load("north_sea_herring"), q_plateau_age=5)
times = at_spawning.ssb[2014] / herring.published["summary"].ssb[2014]
print(f"Converged, the spawning stock of 2014 is {times:.1f} times the published one")

# %% [markdown] slideshow={"slide_type": "notes"}
# So round 30 was, by luck, nearer the published figure. Convergence means only that the answer
# belongs to the method, and not to the round at which we stopped. This herring is lightly fished,
# so its catches say little about its size. The checks that follow are for such cases.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Four checks of a tuned run
#
# ### Check 1: the residuals
#
# Each circle is one index. A filled one is higher than the assessment expects.

# %% slideshow={"slide_type": ""}
# Draws the residuals of the two surveys.
fig, (left, right) = fl.plot.panels(2, "Whole years are high or low together", height=3.7)
fl.plot.bubbles(run.residuals["spring"], "other", "Spring (2003 is shaded)", ax=left)
fl.plot.bubbles(run.residuals["autumn"], "other", "Autumn (2013 is shaded)", ax=right)
for ax, year in [(left, 2003), (right, 2013)]:
    ax.axvspan(year - 0.5, year + 0.5, color="#FBE9D0", zorder=0)
    ax.xaxis.label.set_fontsize(11)  # so that the two keys fit side by side
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# The taper keeps only the last 20 years, and there was no autumn survey in 2011. A column of one
# sign is a **year effect**: weather or the whereabouts of the fish changed the catchability of all
# ages at once. That survey is then one piece of evidence and not eight, and the assessment is less
# sure than it looks. A drift from one sign to the other would be worse. It would mean that $q$, $M$
# or the reporting of catches has changed.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Check 2: the bootstrap
#
# How far from the truth might our run be? We cannot know. But we can **pretend that the run is the
# truth**, make new surveys from it, and see how far XSA strays. Each such try is a **replicate**.

# %% slideshow={"slide_type": ""} tags=["lesson"]
random, new_surveys = np.random.default_rng(1), []
for survey in haddock.surveys:
    r = run.residuals[survey.name]
    expected = survey.index.loc[r.index, r.columns] / np.exp(r)
    years = random.choice(r.index, len(r))  # a year may come twice, or not at all
    new_index = expected * np.exp(r.loc[years].to_numpy())
    new_surveys.append(fl.Survey(new_index, survey.timing))
replicate = fl.xsa(haddock.replace(surveys=new_surveys))

# %% [markdown] slideshow={"slide_type": "notes"}
# Dividing out the residuals leaves the index that the run expects. Each year then gets the residuals
# of a year drawn at random. We draw **whole years**, because we have just seen that the errors come
# that way. `.to_numpy()` drops the drawn years' labels, or pandas would put each back in its own place.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From a replicate to a possible truth
#
# The replicate misses the run by some factor. The run may miss the truth by the same factor, so we
# **divide** by it.

# %% slideshow={"slide_type": ""} tags=["lesson"]
factor = replicate.ssb[2014] / run.ssb[2014]
possible = run.ssb[2014] / factor

# %% slideshow={"slide_type": ""}
print(f"The run has {run.ssb[2014]:,.0f} t, and the replicate {factor:.2f} times that.")
print(f"If the run erred in the same way, the truth is {possible:,.0f} t.")

# %% [markdown] slideshow={"slide_type": "notes"}
# Why not keep the replicate itself? Think of scales that read a tenth too high. Your fish of 10 kg
# shows as 11. Put a true 11 kg on them, and they show 12.1, which is further still from your fish.
# But that trial has shown you the factor, 1.1, and dividing 11 by it gives the 10. A method that
# tends to one side is **biased**, and this is how the bootstrap takes the bias off.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two hundred replicates
#
# The middle nine tenths of the possible truths make a **90% band**.

# %% slideshow={"slide_type": ""}
boot = fl.bootstrap(haddock, fl.xsa, replicates=200, seed=1)
low, high = boot.ssb.loc[2014].quantile([0.05, 0.95])
print(f"2014: {run.ssb[2014]:,.0f} t, and nine in ten from {low:,.0f} to {high:,.0f}")

# %% slideshow={"slide_type": ""}
# Draws the band of possible truths.
fl.plot.fan(boot.ssb.loc[2004:], "ssb", "Even the converged years are only as sure as their catches")

# %% [markdown] slideshow={"slide_type": "notes"}
# `fl.bootstrap` adds two things to our own lines. It enlarges the residuals a little, since a fit
# lies closer to its data than the truth does. And it gives each catch an error too, of a size that
# it judges from how rough the table of $F$ is. If you know that size, give it as `catch_cv`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What the band leaves out
#
# A band knows only the errors that we put in.

# %% slideshow={"slide_type": ""}
boot

# %% [markdown] slideshow={"slide_type": "notes"}
# So read it as the least that you are unsure by. We tried it on simulated stocks with honest data and
# the right $M$. Where fishlib gave no warning about the run or its band, XSA's "nine in ten" held the
# true spawning stock between eight and nine times in ten (`docs/evidence.md` has the trial). Real data
# are less kind.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Check 3: the retrospective
#
# Would we have said the same last year? Each shorter run is a **peel**.

# %% slideshow={"slide_type": ""}
# Draws the data that each peel keeps.
fl.plot.diagram("peeling")

# %% [markdown] slideshow={"slide_type": "notes"}
# Drop the last year and run again, then the last two, and so on. Every survey loses as many years
# as the catch, so that each peel has the data that we would have had then.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Five peels of the haddock
#
# Each grey line is a peel, and its dot is what we would have said at the time.

# %% slideshow={"slide_type": ""}
retro = fl.retrospective(haddock, fl.xsa, peels=5)

# %% slideshow={"slide_type": ""}
# Draws the five peels beside the full run.
fig, ax = fl.plot.panels(1, "Most earlier runs were a little too gloomy")
for year in range(2009, 2014):
    peel = retro.ssb.loc[2004:year, year]
    ax.plot(peel, color="grey", linewidth=1.2)
    side = "above right" if year <= 2010 else "below"
    fl.plot.mark(ax, str(year), year, peel[year], side)
fl.plot.lines({"all years": run.ssb.loc[2004:]}, "ssb", ax=ax)

# %% [markdown] slideshow={"slide_type": "notes"}
# `retro.ssb` has a column for each run, headed by its last year. Four of the five dots lie under
# the full run, one of them only just.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Mohn's rho
#
# For each peel, take its last year over the same year in the full run, less 1. The mean of those is
# **Mohn's rho**.

# %% slideshow={"slide_type": ""}
misses = []
for year in range(2009, 2014):
    then, now = retro.ssb.loc[year, year], retro.ssb.loc[year, 2014]
    misses.append(then / now - 1)
print("Each peel:", np.round(misses, 3), f"Their mean: {np.mean(misses):.3f}")
retro

# %% [markdown] slideshow={"slide_type": "notes"}
# Misses of both signs are noise, and cancel. Misses of one sign are a **retrospective pattern**,
# and mean that something in the model is wrong. A positive rho for the spawning stock is the
# dangerous kind: each year's quota is set on fish that are later found not to have been there. The
# haddock's rho for the spawning stock is small, and on the safe side. That of its recruits is larger,
# as they have been seen least. A rho near zero does not prove the assessment right, since all the
# peels may share one error.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Check 4: a second opinion
#
# Those three checks hold XSA up against itself. Now ask other methods: least squares, the catch-at-age
# model of chapter 10, and the state-space model of chapter 16. Here is the North Sea herring again.

# %% slideshow={"slide_type": ""} tags=["lesson"]
opinions = fl.compare_methods(fl.load("north_sea_herring"))
opinions

# %% [markdown] slideshow={"slide_type": "notes"}
# Read along the top row first: the same data, by four methods. Three of them lie near 2 million
# tonnes, and XSA has 3.6. Then read down a column: the same method, with one survey at a time. The
# acoustic survey, `heras`, gives nearly the same answers alone, so it is the one that decides. The
# other two see only the youngest fish, and cannot carry an assessment by themselves.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### When the methods part
#
# 1. Find the odd one out, and the assumption that only it makes. Change that, and run again.
# 2. If the *surveys* part, look for a drift in their residuals, and ask those who run them.
# 3. If a gap remains, report it, and try your advice on both ends. Never pick the answer you like.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why is XSA the odd one out?
#
# Only XSA has a plateau, shrinkage and a taper. We take away one at a time.

# %% [markdown] slideshow={"slide_type": "notes"}
# To compare methods of your own, give them by name. `partial` makes a copy of a function with some
# settings filled in. Age 7 is the last true age, so a plateau there is no plateau.

# %% slideshow={"slide_type": ""}
variants = {
    "as it was": fl.xsa,
    "no plateau": partial(fl.xsa, q_plateau_age=7),
    "no shrinkage": partial(fl.xsa, shrink_f_se=100),
    "no taper": partial(fl.xsa, taper_power=0),
}
tried = fl.compare_methods(fl.load("north_sea_herring"), variants, each_survey=False)
for name in variants:
    print(f"{name:>12}: {tried.ssb.loc[2014, name] / 1e6:.1f} million t")

# %% [markdown] slideshow={"slide_type": "notes"}
# It is the taper, and the warning only reports that gap between our four variants. Let the early years
# count in full, and XSA joins the other methods. The taper leaves only the later years to give $q$.
# Fishing was light in those, so the VPA has not converged there, and says little of the survey's
# scale. We now have a *reason* to distrust XSA's first answer, which is better than a vote of three to
# one. But agreement is no proof: all four share the catches and $M$, and all but the tapered XSA trust
# that $q$ has not changed since 1989.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Beside the published assessment
#
# Back to our question: less fishing, or fewer fish?

# %% slideshow={"slide_type": ""}
tuned = fl.adapt(haddock)

# %% slideshow={"slide_type": ""}
# Draws our run beside the published one.
title = "Icelandic haddock: both less fishing, and fewer fish"
fl.plot.summary(tuned, title, published=haddock.published["summary"])

# %% [markdown] slideshow={"slide_type": "notes"}
# Here is our answer: both. Mean $F$ has been cut from about 0.5 in 2009 to about 0.3. The spawning
# stock has fallen too, because the strong cohorts were followed by a run of weak ones.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why the numbers differ
#
# Here is the spawning stock in tonnes, by four routes.

# %% slideshow={"slide_type": ""}
official = haddock.published["summary"]
free_q = fl.xsa(haddock, q_plateau_age=9)  # every true age has its own q
runs = {"least squares": tuned.ssb, "XSA": run.ssb, "XSA, own q": free_q.ssb, "published": official.ssb}
fl.table(pd.DataFrame(runs).loc[[1990, 2000, 2005, 2010, 2012, 2014]].T)

# %% [markdown] slideshow={"slide_type": ""}
# In the past the catches decide. In the last years, it matters how the surveys are read.

# %% [markdown] slideshow={"slide_type": "notes"}
# Up to 2005 all agree to within a few percent: the catches decide, and we differ only in how the
# oldest ages are treated. In the last years the surveys decide, so it matters how they are read.
# XSA makes ages 8 and 9 share one $q$, and least squares does not. Lift that plateau, and over nine
# tenths of the gap between our two methods in 2014 is gone.

# %% [markdown] slideshow={"slide_type": "notes"}
# They differ in other ways too, which matter little here. Our least squares uses the survey of 2015,
# and gives the noisy old ages as much say as the rest. XSA does neither. The institute used a method
# of the ADAPT kind, but we do not have its weights, so we cannot trace the last of the difference.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A closer match: Icelandic herring
#
# Here we know the published recipe: ADAPT, with $F$ at age 12 the mean of ages 8 to 11, and the
# survey's ages 4 to 11.

# %% slideshow={"slide_type": ""}
icelandic = fl.load("icelandic_herring")
acoustic = fl.Survey(icelandic.surveys[0].index.loc[:, 4:11], timing=(0, 0))
ours = fl.adapt(icelandic.replace(surveys=[acoustic]), oldest_from=(8, 11))
fl.table((ours.n / icelandic.published["n"]).loc[[1990, 2000, 2010, 2016]], digits=2)

# %% [markdown] slideshow={"slide_type": ""}
# These are our numbers over theirs. The true ages agree to 2%. The plus group does not: the
# published run gives it an $F$ of its own, often far from that of age 12, where we make them equal.

# %% [markdown] slideshow={"slide_type": "notes"}
# `timing=(0, 0)` puts the survey on 1 January. When the recipe is known, an assessment can be
# repeated. That is a good reason to publish yours. But to repeat an answer is not to prove it: the
# warning says that another method finds fewer fish in the same data.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## The limits of tuning
#
# ### An index with no ages
#
# Some surveys give one number a year, for the biomass or the spawning stock. Then
# $I_y = q \sum_a N_{a,y}\,e^{-tZ} w_a p_a$, with the weight $w$ and, for spawners, the maturity $p$.
# One number cannot settle every age. So `fl.adapt` keeps the selection of the three years before,
# and fits only the level of $F$.

# %% [markdown] slideshow={"slide_type": "notes"}
# One example is `fl.adapt(fl.load("japan_sea_pollock"))`. It comes with a doubt: fishing is light,
# and our last $F$ is about half the published one. `fl.catch_at_age` takes such an index too. These
# two methods can also use a survey's plus group, which they compare with the sum of the older ages.
# XSA follows single cohorts, so it leaves out both kinds of index, and says so in `.notes`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks
#
# Chub mackerel has surveys of only its youngest fish, and they have soared.

# %% slideshow={"slide_type": ""}
mackerel = fl.load("pacific_chub_mackerel")
index = mackerel.surveys[0].index[0]
rise = index.loc[2018:2022].mean() / index.loc[:2012].mean()
print(f"The summer index was {rise:.0f} times as high in 2018-22 as before 2013")
print(f"Spawning stock in 2022, tuned:   {round(fl.xsa(mackerel).ssb[2022], -5):>10,.0f} t")
print(f"With F as in the years before:   {fl.vpa(mackerel, mean_years=3).ssb[2022]:>10,.0f} t")

# %% [markdown] slideshow={"slide_type": ""}
# One is a hundred times the other, and the tuned one is not believable.

# %% [markdown] slideshow={"slide_type": "notes"}
# An index gives only *trends*. The **size** comes from the catches, and only if they visibly wear
# cohorts down. Tuning moves our assumption from "$F$ is as before" to "$q$ is as before". It does
# not remove it.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** In three converged years, a survey on 1 January gave indices of 20, 90
# and 30, from 10,000, 30,000 and 20,000 thousand fish. This year's index is 50. How many thousand
# fish is that? Find $q$ from the mean of the log ratios.

# %% slideshow={"slide_type": ""}
n_now = ...
exercise[1].check(n_now)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Two surveys put a cohort's survivors at 4,000 with $\sigma = 0.3$, and
# at 9,000 with $\sigma = 0.6$. Both saw it in the same year. What is XSA's weighted mean?

# %% slideshow={"slide_type": ""}
survivors = ...
exercise[2].check(survivors)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (code).** Write a function that gets a table such as `retro.ssb`, with years down and
# a column for each run, headed by its last year (the full run comes first), and returns Mohn's rho.

# %% slideshow={"slide_type": ""}
def mohn(table):
    return ...


exercise[3].check(mohn)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Do the two surveys tell the same story? Run `fl.xsa` on the haddock with
# each alone, using `haddock.replace(surveys=[...])`. Give the two spawning stocks of 2014 as a
# list, spring first.

# %% slideshow={"slide_type": ""}
two_stocks = ...
exercise[4].check(two_stocks)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** From tuning to advice. Carry the XSA with both surveys, `fl.xsa(haddock)`,
# forward with 25,000 thousand recruits. What is the catch of 2015, in tonnes, at a mean $F$ of 0.3?

# %% slideshow={"slide_type": ""}
advice = ...
exercise[5].check(advice)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (explain).** With no survey at hand, a colleague tunes to the fleet's own catch per
# hour. The boats have grown better every year. What will the assessment say, and which check might
# show it?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[6].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - An index is $qN$. The converged past gives $q$, and $q$ turns today's index into today's stock.
# - Least squares chooses the last year's $F$ to fit the surveys. XSA takes a weighted vote on each
#   cohort's survivors.
# - Make sure that it has converged. Then look at residuals, a bootstrap and a retrospective.
# - Get a second opinion, from other methods and from each survey alone.
# - All of it rests on a steady $q$, and on the catches and $M$.
#
# One assumption is left that we have never replaced with data: [12 Multispecies
# VPA](12_multispecies_vpa.ipynb) takes on $M$.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(11)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# - Stefansson, G. (2016). *Assessment methods based on back-calculations*, section 2.10. tutor-web,
#   fish5104vpa.
# - Lassen, H. and Medley, P. (2001). *Virtual population analysis*. FAO Fisheries Technical Paper
#   400, section 4.3.
# - Gavaris, S. (1988). *An adaptive framework for the estimation of population size*. CAFSAC Research
#   Document 88/29. The source of ADAPT; cited second-hand.
# - Shepherd, J. G. (1999). Extended survivors analysis. *ICES Journal of Marine Science* 56, 584-591.
#   The source of XSA; cited second-hand.
# - `fl.xsa` follows the conventions of FLXSA, from the FLR project, and is tested against it.
#
# Data: Marine and Freshwater Research Institute, Iceland; ICES; Japan's Fisheries Research and
# Education Agency.
