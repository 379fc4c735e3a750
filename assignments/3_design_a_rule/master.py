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

# %% [markdown]
# # Assignment 3: design a harvest rule
#
# **Can you write a rule that keeps your stock safe for twenty years, and still lands plenty of
# fish?**
#
# You need chapter 06, and about five hours. The aims are:
#
# - a risk of at most 5% that the spawning stock **ever** falls under a limit;
# - as much yield as you can get, and at least 80% of a *yardstick*. That is the yield of the best
#   ICES rule that is safe on your stock, with its trigger at twice the limit.
#
# In a class, the rules are ranked on futures that nobody has seen, so a rule that is tuned to the
# luck of these ones gains nothing. Safe rules come first, by a score that multiplies three things:
#
# - the **yield**, as a share of the yardstick's;
# - the **steadiness** of the catch, which is 1 less half its *variation*. That is the typical change
#   in the catch from one year to the next, as a share of the catch: 0 if it never changes, and about
#   0.2 if it goes up or down by a fifth each year. A fleet cannot live on one good year in three;
# - the **stock left** after the last catch, as a share of what the yardstick leaves (at most 1). The
#   sea does not end in year twenty.
#
# Your rank does not count towards your mark.
#
# Replace each `...`, keep the names, and run the checks. `work.hint("baseline")` gives a nudge for
# that part. If you study alone, `work.solution("baseline")` shows its solution.

# %% tags=["edition-3"]
import numpy as np

import fishlib as fl

work = fl.Assignment(3, globals())

# %% tags=["rubric"]
work.rubric()

# %% [markdown]
# ## Your stock

# %% tags=["whose"]
my_name = "Your name"
stock = work.stock("north_sea_saithe")
stock

# %% [markdown]
# To keep the contest fair, everyone's stock is assessed by the same recipe, that of chapter 03.
# Recruitment is a hockey stick that breaks at the lowest spawning stock seen. The limit is that
# lowest stock too, unless even a closed fishery could not keep well clear of it: then it is lower.
#
# The next cell gives you the population `start`, two others for parts 3 and 5, the `limit`, and the
# 5% as `most_risk`. The dictionary `world` holds the settings of the simulation, to be used as in
# `fl.simulate(start, rule, **world)`.

# %%
given = work.given()
start, calm, poorer = given.start, given.calm, given.poorer
limit, world, most_risk = given.limit, given.world, given.most_risk
print(f"The limit is {limit:,.0f} t. The world: {world}")
start

# %% [markdown]
# ## 1 The same catch for ever
#
# First see what doing nothing new would bring. Simulate a constant catch of `start.last_catch` in
# `world`. From the tables `.yields` and `.ssb`, work out the mean yield in tonnes a year, and the
# risk: the share of the futures, from 0 to 1, that are ever under the limit.

# %% tags=["solution"]
steady_yield = ...
steady_risk = ...
# Solution
steady = fl.simulate(start, fl.rules.ConstantCatch(start.last_catch), **world)
steady_yield = steady.yields.mean().mean()
steady_risk = (steady.ssb < limit).any().mean()
print(f"{steady_yield:,.0f} t a year, at a risk of {steady_risk:.1%}")

# %%
work.check("baseline")


# %% [markdown]
# ## 2 Your rule
#
# Write it as a function of `seen`. It must return a `fl.Quota`, since nobody can set the true $F$.
# `seen.ssb` is the estimated spawning stock, `seen.last_quota` last year's quota, and
# `seen.catch_at(0.3)` the tonnes that a mean $F$ of 0.3 would take.
#
# It may use other variables of this notebook, such as `limit`, but must remember nothing between
# calls. In the first year it sees the assessment, and so sets the same quota in every future.
# Come back and change it as often as you like, and then run the cells below again.

# %% tags=["solution"]
def my_rule(seen):
    return ...
# Solution


def rule_with(F):
    def rule(seen):
        health = np.clip(seen.ssb / (2 * limit), 0, 1)
        wanted = seen.catch_at(F * health)
        # Rises are slow, for a steadier catch. Cuts are immediate.
        return fl.Quota(np.minimum(wanted, 0.7 * wanted + 0.3 * seen.last_quota))

    return rule


trials = {F: rule_with(F) for F in np.geomspace(0.02, 1.5, 20)}
scores = fl.compare_rules(start, trials, limit=limit, **world)
best_f = scores[scores.risk <= 0.8 * most_risk].mean_yield.idxmax()
my_rule = rule_with(best_f)
print(f"The best safe F is {best_f:.2f}")

# %%
work.check("rule")

# %% [markdown]
# ## 3 In a calm world
#
# Simulate your rule on the population `calm`, for 20 years with one replicate and no errors: so
# leave out `world`, and give only `years=` and `replicates=`. The one future is column 0 of the
# result, as in `.ssb[0]`. Plot it, and give the spawning stock of its last year.

# %% tags=["solution"]
calm_ssb = ...
# Solution
quiet = fl.simulate(calm, my_rule, years=20, replicates=1)
calm_ssb = quiet.ssb[0].iloc[-1]
fl.plot.lines(quiet.ssb[0], "ssb", "The rule with no noise", against={"limit": limit})

# %%
work.check("calm")

# %% [markdown] tags=["design"]
# Say your rule in words, and give a reason for each number in it. What did the calm test show?

# %% [markdown] tags=["design", "solution"]
# The rule aims at one $F$, and lowers it in proportion when the spawning stock is under twice the
# limit. That leaves room for an assessment that is too hopeful. A rise in the quota is damped by
# 30%, but a cut is not. I tried twenty values of $F$, and took the best with a risk of 4% or less,
# to leave a margin for other luck. With no noise the stock settles, and does not swing.

# %% [markdown]
# ## 4 In a noisy world
#
# Simulate your rule from `start` in `world`. Give its mean yield, its risk, and its variation in
# catch. The result's `.measures(limit)` has them. The variation is the sum of the changes in catch from
# each year to the next, up or down, over the sum of the mean catches of those pairs of years.

# %% tags=["solution"]
my_yield = ...
my_risk = ...
my_variation = ...
# Solution
futures = fl.simulate(start, my_rule, **world)
score = futures.measures(limit)["value"]
my_yield, my_risk, my_variation = score.mean_yield, score.risk, score.variation
fl.plot.fan(futures.ssb, "ssb", "The rule in 400 futures", against={"limit": limit}, runs=3)

# %%
work.check("tested")

# %%
work.check("aims")

# %% [markdown]
# ## 5 In a poorer world
#
# The population `poorer` gets 30% fewer recruits. Do not retune your rule. How does it fare?

# %% tags=["solution"]
poor_yield = ...
poor_risk = ...
# Solution
score = fl.simulate(poorer, my_rule, **world).measures(limit)["value"]
poor_yield, poor_risk = score.mean_yield, score.risk
print(f"{poor_yield:,.0f} t a year, at a risk of {poor_risk:.1%}")

# %%
work.check("wrong_world")

# %% [markdown] tags=["defence"]
# ## 6 The defence
#
# Defend your rule before a meeting of fishers and managers, in about 500 words. Compare it with at
# least two others, using `fl.compare_rules` and a figure. Say what you traded for what, and where
# the rule or the test would fail.

# %% tags=["solution"]
# Your comparison
# Solution
rivals = {
    "my rule": my_rule,
    "same catch": fl.rules.ConstantCatch(start.last_catch),
    "ICES, half the F": fl.rules.SlidingF(best_f / 2, 2 * limit),
}
fl.table(fl.compare_rules(start, rivals, limit=limit, **world)[["mean_yield", "risk", "variation"]])

# %% [markdown] tags=["defence", "solution"]
# *An outline for the saithe.*
#
# **The result.** A constant catch is steady until it fails. My rule meets the aim for risk, at the
# price of a quota that moves from year to year. Half the $F$ is safer still, and gives up under a
# tenth of the yield, so I would offer it to the meeting too.
#
# **Who pays.** The fleet bears the cuts, which come at once when a poor cohort shows. In return the
# fishery is very unlikely ever to close.
#
# **Where it fails.** With 30% fewer recruits the risk doubles and a quarter of the yield is lost, so
# the rule should be reviewed if recruitment stays low. The test is also kind, because its assessment
# errors do not persist.

# %% [markdown]
# ## Hand it in
#
# Choose **Kernel, Restart Kernel and Run All Cells**, and check your score. Then **save**, take
# away the `#` below, and run that cell. Hand in this notebook and the HTML file that it writes.

# %%
work.score()

# %%
# work.report()
