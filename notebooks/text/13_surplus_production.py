# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3 (ipykernel)
#     language: python
#     name: python3
# ---

# %% [markdown] slideshow={"slide_type": "slide"}
# # 13 Surplus production
#
# **It is 1989. How much hake can be taken off Namibia, year after year?**
#
# The catch rose to 606 thousand tonnes in 1972, and then fell to a fraction of that. You have no
# ages and no weights: only the tonnes landed, and how well the trawlers did for their effort. Many
# of the world's stocks have no more than this.
#
# After this chapter you can assess a stock from two columns, fit a model by **likelihood**, put an
# interval on the answer, and tell when the data hold no answer, or two. You need only chapters 00 to
# 06. It takes about three hours, with a good place for a break after the first fit.

# %% slideshow={"slide_type": "skip"}
import numpy as np
import pandas as pd
from scipy.optimize import minimize

import fishlib as fl

exercise = fl.exercises(13)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## A model of the biomass
#
# ### The data
#
# The catch is in thousand tonnes. The catch per unit of effort, CPUE, is our **index**: a number
# that we hope rises and falls with the stock.

# %% slideshow={"slide_type": ""}
hake = fl.dataset("namibian_hake").set_index("year")

# %% slideshow={"slide_type": ""}
# Draws the catch and the index.
fig, (left, right) = fl.plot.panels(2, "The index fell under large catches, and rose under small ones")
fl.plot.lines(hake.catch, "yields", y="Catch (thousand t)", ax=left)
fl.plot.lines(hake.cpue, y="Index (CPUE)", ax=right)

# %% [markdown] slideshow={"slide_type": "notes"}
# `set_index("year")` makes the years the labels of the rows, and `hake.catch` is short for
# `hake["catch"]`.
#
# You can half read the answer already. Catches of 300 to 600 drove the index down, and catches of
# 100 to 230 let it rise. What the stock can bear lies somewhere between. A model will make that
# argument exact.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One number for the whole stock
#
# With no ages we cannot follow cohorts. We follow the **biomass** $B$, the weight of all the fish.

# %% slideshow={"slide_type": ""}
# Draws the gains and losses of a stock's biomass.
fl.plot.diagram("biomass_budget")

# %% [markdown] slideshow={"slide_type": ""}
# $$\boxed{B_{y+1} = B_y + g(B_y) - C_y}$$

# %% [markdown] slideshow={"slide_type": "notes"}
# Here $C_y$ is the catch of year $y$, by weight. The **surplus production** $g$ is what the stock
# would gain in a year if nobody fished. Catch less than that and the stock grows; catch more and it
# shrinks. We assume that the surplus depends on the biomass and on nothing else.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How large is the surplus?

# %% slideshow={"slide_type": ""}
# Draws the surplus at different sizes of stock.
fl.plot.diagram("room_to_grow")

# %% [markdown] slideshow={"slide_type": ""}
# An empty sea produces nothing, and a full one only replaces its dead.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Schaefer's curve
#
# With room to spare, each tonne adds $r$ tonnes a year. The sea is full at the **carrying capacity**
# $K$, so the share of room left is $1 - B/K$. Multiply the fish by the room:
#
# $$\boxed{g(B) = r\,B\,\Bigl(1 - \frac{B}{K}\Bigr)}$$
#
# This hump is zero at $0$ and at $K$, and peaks halfway, at $B_{MSY} = K/2$. Its height there is the
# **maximum sustainable yield**:
#
# $$\text{MSY} = r \times \frac{K}{2} \times \frac{1}{2} = \frac{rK}{4}$$

# %% [markdown] slideshow={"slide_type": "slide"}
# ### One year by hand
#
# Guess $r = 0.4$ and $K = 2800$, and suppose that the sea was full in 1965. A full sea has no
# surplus, so the catch of 93.5 leaves 2706.5. In 1966 the catch was 212.4.

# %% slideshow={"slide_type": ""} tags=["lesson"]
surplus = 0.4 * 2706.5 * (1 - 2706.5 / 2800)
print(f"Surplus in 1966: {surplus:.1f}")
print(f"Biomass in 1967: {2706.5 + surplus - 212.4:.1f}")

# %% [markdown] slideshow={"slide_type": ""}
# A surplus of 36.2 is far less than the catch, so the stock falls.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Every year
#
# A loop repeats that step, and notes the biomass on each 1 January.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def biomass(r, K, catch):
    B, history = K, {}
    for year, C in catch.items():
        history[year] = B
        B = max(B + r * B * (1 - B / K) - C, K / 1e6)
    return pd.Series(history).rename_axis("year")


print(biomass(0.4, 2800, hake.catch).head(3).round(1).to_dict())

# %% [markdown] slideshow={"slide_type": "notes"}
# `history` is a dictionary that gains one entry a year. The third value is the one that we got by
# hand, but for rounding. A poor guess may give a stock too small for the catches. Then `max` leaves
# a speck of it, a millionth of $K$ (`1e6` is a million), since we shall need its logarithm.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Fitting by likelihood
#
# ### From biomass to index
#
# Any $r$ and $K$ give a history. To judge it, we say that the index $I$ is proportional to the
# biomass, with a factor $q$, the **catchability**. An index errs by percentages, so we compare
# logarithms, as in chapter 05. What is left over is the **residual**:
#
# $$e_y = \ln I_y - \ln(q\,B_y)$$
#
# The best $\ln q$ is the mean of $\ln(I/B)$, which centres the residuals on zero.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def residuals(r, K, data):
    ratios = np.log(data.cpue / biomass(r, K, data.catch))
    return ratios - ratios.mean()


# %% [markdown] slideshow={"slide_type": "notes"}
# Since $\ln(qB) = \ln q + \ln B$, the residual is $\ln(I/B) - \ln q$. So taking away the mean is
# all that $q$ does. Turned round, the model's index $qB$ is `cpue / np.exp(e)`, which is how we
# draw it.
#
# $B_y$ is the stock on 1 January, but a fleet earns its catch rate all through the year. We overlook
# that for now, and mend it near the end of the chapter.
#
# In this chapter $e$ is always a residual. We write $\exp(x)$ for the exponential.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit it by eye
#
# A residual of 0.1 means an index about 10% above the model. A good fit has a small sum of squared
# residuals.
#
# **Guess first:** if you raise $r$, must $K$ go up or down to keep the fit?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the model through the index, with sliders for r and K.
def by_eye(r=0.5, K=2800):
    e = residuals(r, K, hake)
    title = f"MSY = {r * K / 4:.0f}, and the sum of squares is {(e**2).sum():.2f}"
    fig = fl.plot.lines({"model": hake.cpue / np.exp(e)}, "biomass", title, y="Index", top=2)
    return fl.plot.lines({"observed": hake.cpue}, y="Index", dots=True, top=2, ax=fig.axes[0])


fl.explore(
    by_eye, "Rate of growth, r (per year)", "Carrying capacity, K (thousand t)",
    r=(0.2, 0.6, 0.02), K=(2000, 4000, 100),
)

# %% [markdown] slideshow={"slide_type": "notes"}
# Down. A small, fast stock and a large, slow one can bear the same catches. Try to get the sum under
# 0.5, in more than one way, and watch how little MSY changes among the good fits.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### From squares to likelihood
#
# A sum of squares picks the best fit. It cannot say how much worse a fit may be and still be
# believed. For that we must say how errors behave.
#
# Suppose that each residual is drawn from a **normal** distribution, a bell with standard deviation
# $\sigma$. The height of the bell at $e$, its **density**, says how readily such a residual occurs:
#
# $$p(e) = \frac{1}{\sigma\sqrt{2\pi}}\;\exp\Bigl(-\frac{e^2}{2\sigma^2}\Bigr)$$

# %% slideshow={"slide_type": ""} tags=["lesson"]
def density(e, sigma):
    return np.exp(-(e**2) / (2 * sigma**2)) / (sigma * np.sqrt(2 * np.pi))


print(f"A miss of 0.1: {density(0.1, 0.1):.2f}. A miss of 0.3: {density(0.3, 0.1):.3f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# With $\sigma = 0.1$, small misses are common and a miss of three $\sigma$ is rare. A density is not
# a probability, and may be above 1: it is the *area* under the bell that equals 1.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The likelihood
#
# Chances of independent events multiply. So the **likelihood** $L$ is the product of the densities
# of all the residuals. Here are three residuals, under three bells.

# %% slideshow={"slide_type": ""}
# Draws three residuals under three bells.
fl.plot.diagram("likelihood_as_height")

# %% [markdown] slideshow={"slide_type": "notes"}
# The data stay fixed, and we vary the parameters: $r$ and $K$ move the dots, and $\sigma$ widens the
# bell. The values that give the largest product are the **maximum likelihood** estimates. They are
# those under which what we saw is least surprising.
#
# The likelihood is not the chance that the parameters are right. One value alone means nothing. It
# serves only to compare with another, for the same data.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Take the logarithm
#
# A product of many numbers is awkward, and a logarithm turns it into a sum. Computers search
# downhill, so we also change the sign. Each residual then adds
# $-\ln p(e) = \ln(\sigma\sqrt{2\pi}) + e^2/(2\sigma^2)$, and $n$ of them give the **negative
# log-likelihood**:
#
# $$\boxed{\text{NLL} = n\,\ln\bigl(\sigma\sqrt{2\pi}\bigr) + \frac{\sum e_y^2}{2\sigma^2}}$$
#
# Lower is better. And there is our sum of squares: **least squares is maximum likelihood with
# normal errors of one size.**

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The data choose sigma too
#
# The first term punishes a wide bell, and the second a narrow one. Here is their sum, for our guess.

# %% slideshow={"slide_type": ""}
e = residuals(0.4, 2800, hake)
by_sigma = pd.Series({s: -np.log(density(e, s)).sum() for s in np.linspace(0.08, 0.4, 65)})
best_sigma = np.sqrt((e**2).mean())

# %% slideshow={"slide_type": ""}
# Draws the NLL against sigma.
title = "The best sigma is the root of the mean squared residual"
fig = fl.plot.lines(by_sigma, title=title, x="Sigma", y="Negative log-likelihood")
fl.plot.mark(fig, f"root of the mean square, {best_sigma:.3f}", best_sigma)

# %% [markdown] slideshow={"slide_type": "notes"}
# The braces `{s: ... for s in ...}` are a loop in one line, which makes a dictionary with an entry
# for each trial $\sigma$. Square brackets make a list in the same way.
#
# With calculus: the slope of the NLL is $n/\sigma - \sum e^2/\sigma^3$, which is zero at
# $\sigma^2 = \sum e^2/n$. So $\sigma$, like $q$, needs no search. Only $r$ and $K$ do.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The whole fit
#
# SciPy's `minimize` takes a function and a first guess, and walks downhill. We let it vary the
# logarithms of $r$ and $K$, so that neither can turn negative.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def nll(r, K, data):
    e = residuals(r, K, data)
    sigma = np.sqrt((e**2).mean())
    return len(e) * np.log(sigma * np.sqrt(2 * np.pi)) + (e**2).sum() / (2 * sigma**2)

def score(logs):
    return nll(np.exp(logs[0]), np.exp(logs[1]), hake)

best = minimize(score, np.log([0.4, 2800]), method="Nelder-Mead")
r, K = np.exp(best.x)
print(f"r = {r:.3f}, K = {K:,.0f}, MSY = {r * K / 4:.0f}, NLL = {best.fun:.2f}")

# %% [markdown] slideshow={"slide_type": "notes"}
# Nelder and Mead's method feels its way by trying nearby points, much as you did with the sliders.
# `best.x` is where it stopped, and `best.fun` is the NLL there.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The library agrees
#
# `fl.production` does the same, and finds its own first guesses.

# %% slideshow={"slide_type": ""} tags=["lesson"]
fit = fl.production(hake.catch, hake.cpue)
fit

# %% [markdown] slideshow={"slide_type": ""}
# By this model, the stock can give about 261 thousand tonnes a year. Not everyone believed such
# figures, as we shall see.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Always look at the fit

# %% slideshow={"slide_type": ""}
# Draws the fit and its residuals.
fig, (left, right) = fl.plot.panels(2, "The model follows the fall and the recovery, but misses 1965")
fl.plot.lines({"model": fit.fitted}, "biomass", y="Index", ax=left)
fl.plot.lines({"observed": hake.cpue}, y="Index", dots=True, top=2, ax=left)
fl.plot.lines(fit.residuals, y="Residual", dots=True, against={"zero": 0}, ax=right)
fl.plot.mark(right, "1965", 1965, fit.residuals.loc[1965], side="right")

# %% [markdown] slideshow={"slide_type": "notes"}
# The first index is far above the model. Keep that in mind: it will come back. This is the place
# for a break.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Intervals, and the choice of model
#
# ### How sure are we?
#
# Could MSY be 230? Give that claim its best chance. Hold MSY at 230, try every $r$, each with
# $K = 4\,\text{MSY}/r$, and keep the lowest NLL. Then see how far that is above the best of all.

# %% slideshow={"slide_type": ""} tags=["lesson"]
def rise(msy):
    trials = [nll(r, 4 * msy / r, hake) for r in np.arange(0.2, 0.6, 0.001)]
    return min(trials) - best.fun


worse = rise(230)
print(f"By hand: {worse:.1f}. The library: {fit.profile(230).iloc[0]:.1f}")
print(f"The best fit makes the data {np.exp(worse):.0f} times as likely")

# %% [markdown] slideshow={"slide_type": ""}
# So 230 is hard to believe. Doing this for many values gives the **profile likelihood** of MSY.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### How large a rise is too large?
#
# Think of one measurement with a normal error. In 95% of cases it lies within $1.96\,\sigma$ of the
# truth. A miss of that size adds to the NLL
#
# $$\frac{e^2}{2\sigma^2} = \frac{1.96^2}{2} = 1.92$$
#
# With enough data, the same holds for the profile of any one parameter. So a **95% confidence
# interval** is all the values whose profile is within 1.92 of the lowest.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### The profile of MSY

# %% slideshow={"slide_type": ""}
low, high = fit.msy_interval()
profile = fit.profile(np.arange(225, 296))

# %% slideshow={"slide_type": ""}
# Draws the profile and the ends of the interval.
title = f"The data allow an MSY from {low:.0f} to {high:.0f}"
labels = {"x": "MSY (thousand t)", "y": "Rise in NLL"}
fig = fl.plot.lines({"profile": profile}, "yields", title, against={"1.92": 1.92}, **labels)
fl.plot.mark(fig, f"{low:.0f}", low)
fl.plot.mark(fig, f"{high:.0f}", high, side="above left")

# %% [markdown] slideshow={"slide_type": ""}
# At the two marked ends the rise is a little over 1.92, to allow for having only 24 years.

# %% [markdown] slideshow={"slide_type": "notes"}
# With so few years, $\sigma$ is itself uncertain, so `msy_interval` allows a slightly larger rise,
# for the same reason that a t-test uses more than 1.96.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Does 95% mean 95%?
#
# We can test the promise. Pretend that our fit is the truth, simulate a new index with errors of the
# same size, and see whether its interval holds the true MSY.

# %% slideshow={"slide_type": ""} tags=["lesson"]
rng = np.random.default_rng(1)
hits = 0
for _ in range(20):
    simulated = fit.fitted.loc[:1988] * np.exp(rng.normal(0, fit.sigma, 24))
    lower, upper = fl.production(hake.catch, simulated).msy_interval()
    hits += lower <= fit.msy <= upper

print(f"{hits} of 20 intervals hold the true MSY")

# %% [markdown] slideshow={"slide_type": ""}
# We expect 19, give or take one. The share that hold it is the interval's **coverage**.

# %% [markdown] slideshow={"slide_type": "notes"}
# `rng.normal(0, fit.sigma, 24)` draws 24 random errors from the bell, one for each year. Each
# `True` adds 1 to `hits`. Notice what we tested: a world in which the model is exactly right.
#
# One of the 20 fits warns that the stock had been fished before 1965. We know that it had not: by bad
# luck, its first two indices were far too low. A warning is a test too, and now and then it errs.

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# For a sharper test, raise the 20 to 1000, if you have a few minutes.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: good and bad years
#
# We blamed every miss on the index. But a real stock also strays from its curve, which is called
# **process error**. Simulate a hake that is fished as hard as ours, but whose biomass is pushed up
# or down by about 10% each year.

# %% slideshow={"slide_type": ""} tags=["lesson"]
rng, hits = np.random.default_rng(1), 0
for _ in range(20):
    B, catches, index = K, {}, {}
    for year in hake.index:
        catches[year] = B * hake.catch.loc[year] / fit.biomass.loc[year]  # the same share
        index[year] = fit.q * B * np.exp(rng.normal(0, fit.sigma))
        B = (B + r * B * (1 - B / K) - catches[year]) * np.exp(rng.normal(0, 0.1))
    lower, upper = fl.production(pd.Series(catches), pd.Series(index)).msy_interval()
    hits += lower <= r * K / 4 <= upper

print(f"{hits} of 20 intervals hold the true MSY")

# %% [markdown] slideshow={"slide_type": ""}
# We were promised 19. **With process error, the interval is too narrow.**

# %% [markdown] slideshow={"slide_type": "notes"}
# An error in the index is gone the next year, but a good year stays in the stock. The model takes a
# run of luck for a property of the curve, or, as the warning shows, for a stock that did not start
# at $K$. So read the hake's interval as the least that we should doubt: it knows nothing of a wrong
# curve or of wrong catches either.
#
# A **state-space** model allows for both kinds of error. Chapter 16 builds one, but it needs ages. With
# only catches and indices, go to the R packages spict or JABBA, which are production models of that kind.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Another curve
#
# Nothing says that the hump is symmetric. Fox's curve, $g(B) = r\,B\,\ln(K/B)$, peaks at $K/2.718$,
# which is 37% of $K$.

# %% slideshow={"slide_type": ""}
fox = fl.production(hake.catch, hake.cpue, curve="fox")

# %% slideshow={"slide_type": ""}
# Draws Schaefer's and Fox's curves.
B = np.arange(1, fit.k)
humps = {"Schaefer": pd.Series(fit.r * B * (1 - B / fit.k), index=B)}
B = np.arange(1, fox.k)
humps["Fox"] = pd.Series(fox.r * B * np.log(fox.k / B), index=B)

title = "The two curves agree on MSY, but not on the stock that gives it"
labels = {"x": "Biomass (thousand t)", "y": "Surplus (thousand t)"}
fig = fl.plot.lines(humps, title=title, top=320, apart=True, **labels)
fl.plot.mark(fig, f"Fox: {fox.msy:.0f}", fox.bmsy, fox.msy, side="above left")
fl.plot.mark(fig, f"Schaefer: {fit.msy:.0f}", fit.bmsy, fit.msy)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Which model?
#
# We could also estimate the first biomass, with `start="free"`. But one more parameter never makes
# the best fit worse, so it must pay a fee. With $p$ parameters, **Akaike's information criterion** is
#
# $$\text{AIC} = 2\,\text{NLL} + 2\,p$$
#
# The lowest wins. A gap under 2 means little, and one over 10 a great deal. So far $p = 4$: we have
# estimated $r$, $K$, $q$ and $\sigma$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Four models

# %% slideshow={"slide_type": ""}
rows = {}
for curve in ["schaefer", "fox"]:
    for start, words in [("k", "from K"), ("free", "free start")]:
        m = fl.production(hake.catch, hake.cpue, curve, start)
        rows[f"{curve.title()}, {words}"] = [m.nll, m.aic, m.msy, m.biomass.loc[1965] / m.k]

fl.table(pd.DataFrame(rows, index=["NLL", "AIC", "MSY", "first biomass / K"]).T, digits=1)

# %% [markdown] slideshow={"slide_type": ""}
# Schaefer with a free start wins, by starting with 1.7 times as much hake as the sea can hold.

# %% [markdown] slideshow={"slide_type": "notes"}
# It is chasing that high index of 1965. Perhaps the stock really was unusually large, or perhaps the
# first boats fished down the best grounds. AIC ranks fits to the same data; it does not know any
# biology. We keep the plain model, and note that the winner's MSY is nearly the same.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## From the fit to a quota
#
# ### Where does the stock stand?
#
# A **Kobe plot** sets the share caught, $C/B$, against the biomass, each over its value at MSY.

# %% slideshow={"slide_type": ""}
status = fit.status()

# %% slideshow={"slide_type": ""}
# Draws the Kobe plot.
path = status.set_index("stock").fishing
title = "By this model, the hake was overfished and then came back"
labels = {"x": "Biomass / that at MSY", "y": "Fishing / that at MSY"}
fig = fl.plot.lines(path, "f", title, against={"as at MSY": 1}, top=2.4, **labels)
fig.axes[0].set_xlim(0.5, 2.2)  # room for the labels
fl.plot.mark(fig, "too small a stock", 1, side="above left")
for year, side in [(1965, "right"), (1972, "right"), (1979, "below left"), (1988, "right")]:
    fl.plot.mark(fig, str(year), status.stock.loc[year], status.fishing.loc[year], side)
fig

# %% [markdown] slideshow={"slide_type": "notes"}
# Above the level line, fishing is too hard. Left of the upright one, the stock is too small. The
# path runs anticlockwise, as many do: fishing rises, the stock falls, fishing is cut, and the stock
# returns. The share caught at MSY is $\text{MSY}/B_{MSY} = r/2$, which the library calls `fmsy`.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Had the hake come back?
#
# That was disputed. The international commission that managed it advised 248 thousand tonnes for
# 1990, not far from our MSY. But Namibia became independent that year, and allowed only 60.
#
# Later Namibian work calls the stock badly depleted by 1990. An assessment of 2012, with ages, put it
# at about 20% of its unfished size, still under $B_{MSY}$.

# %% [markdown] slideshow={"slide_type": "notes"}
# Those who believed in a recovery pointed to the rising catch rates, as we did. Our two columns cannot
# settle the matter, and our narrow interval knows nothing of it. The recovery rests on the trawlers'
# CPUE being proportional to the stock. And the catches are in doubt too: one account of the whole
# Namibian fishery has 820 thousand tonnes for 1972, where our series has 606.
#
# We go on with our fit, to learn the method. Read its numbers as "if these data are right".

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A quota for the years ahead
#
# The same step runs forward, with a quota in place of the catch.
#
# **Guess first:** a quota of 300 is only 15% above MSY. Does the stock settle a little lower?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
# Draws the biomass to come, with a slider for the quota.
def future(quota=240):
    ahead = fit.project(quota, years=20).biomass
    title = f"A quota of {quota} leaves {ahead.iloc[-1]:,.0f} thousand tonnes in 2008"
    grey = {"past": fit.biomass, "gives MSY": fit.bmsy}
    y = "Biomass (thousand t)"
    return fl.plot.lines({"future": ahead}, "biomass", title, y=y, against=grey, top=3000)


fl.explore(future, "Quota (thousand t)", quota=(0, 310, 10))

# %% [markdown] slideshow={"slide_type": "notes"}
# No: drag to 300, and it is still falling after twenty years. No stock size has a surplus above
# MSY, so the stock falls every year, and once it is past the peak its surplus shrinks and the fall
# speeds up.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A quota that cannot be taken
#
# Ask for 450, and the equation would give a negative stock. The library stops at zero, and says so.

# %% slideshow={"slide_type": "notes"}
too_much = fit.project(450, years=9)

# %% [markdown] slideshow={"slide_type": "notes"}
# The warning stays with the table, as a note. The catch of 1996 is all that is left: the biomass on
# 1 January, and that year's surplus.

# %% slideshow={"slide_type": ""}
fl.table(too_much.T, digits=0)

# %% [markdown] slideshow={"slide_type": ""}
# Even a quota of exactly MSY has no margin: let one bad year put the stock under $B_{MSY}$, and
# only luck can bring it back. That is why the rules of chapter 06 cut the catch when the stock
# falls.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Data that mislead
#
# ### Where it breaks: a tempting short cut
#
# If a stock were in **equilibrium**, each catch would equal the surplus. CPUE would then fall in a
# straight line with effort $E$, as $a - bE$. The catch, $E\,(a - bE)$, would peak at $a^2/(4b)$.
# Try it on Schaefer's own yellowfin tuna, from the eastern Pacific.

# %% slideshow={"slide_type": ""} tags=["lesson"]
tuna = fl.dataset("eastern_pacific_yellowfin").set_index("year")
slope, a = np.polyfit(tuna.effort, tuna.cpue, 1)
tuna_fit = fl.production(tuna.catch / 1000, tuna.cpue)
print(f"MSY by the short cut: {a**2 / (4 * -slope) / 1000:.0f} million pounds")
print(f"MSY by our model:     {tuna_fit.msy:.0f} million pounds")

# %% [markdown] slideshow={"slide_type": "notes"}
# Why a straight line? The catch is CPUE times effort, or $qBE$. Set that equal to the surplus
# $rB\,(1 - B/K)$, and you get $B = K\,(1 - qE/r)$. So $B$, and CPUE with it, falls evenly as $E$
# rises. The catch is then a hump like Schaefer's, with its peak at $E = a/(2b)$.
#
# `np.polyfit(x, y, 1)` gives the slope and the intercept of the best straight line. The slope is
# $-b$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Living on capital

# %% slideshow={"slide_type": ""}
surplus = tuna_fit.biomass.diff().shift(-1) + tuna_fit.catch  # next year's gain, plus the catch

# %% slideshow={"slide_type": ""}
# Draws the tuna's catch and surplus.
title = "As the fishery grew, the catch ran far ahead of the fitted surplus"
both = {"catch": tuna_fit.catch, "surplus": surplus}
fl.plot.lines(both, title=title, y="Million pounds", apart=True)

# %% [markdown] slideshow={"slide_type": "notes"}
# `.diff()` is the change since the year before, and `.shift(-1)` moves it back to the year in which
# it happened.
#
# While effort grows, the stock is shrinking, and part of each catch is the stock itself. The short
# cut counts all of it as surplus, and so flatters the stock. It gives its 194 without a murmur. Our
# 122 is not to be trusted either, but the library says so: these data cannot determine MSY. The
# next stock shows why that happens.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Where it breaks: a one-way trip
#
# The index of New Zealand's rock lobster went down, and never came back.

# %% slideshow={"slide_type": ""}
lobster = fl.dataset("new_zealand_rock_lobster").set_index("year")
one_way = fl.production(lobster.catch, lobster.cpue)

# %% [markdown] slideshow={"slide_type": ""}
# To see what the warning means, draw two very different lobsters through the same data: one with
# $r = 0.01$, and one with $r = 0.1$.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Two stories, one index

# %% slideshow={"slide_type": ""}
stories = {}
for growth, capacity in [(0.01, 192_000), (0.1, 106_000)]:
    name = f"r = {growth}"
    print(f"{name} and K = {capacity:,} t give an MSY of {growth * capacity / 4:,.0f} t")
    stories[name] = lobster.cpue / np.exp(residuals(growth, capacity, lobster))

# %% slideshow={"slide_type": ""}
# Draws the two stories, and the profile of MSY.
fig, (left, right) = fl.plot.panels(2, "A tenfold change in r hardly shows, so MSY has no lower limit")
fl.plot.lines(stories, x="Year", y="Index", top=5, apart=True, ax=left)
left.plot(lobster.cpue, ".", color="grey")
flat = one_way.profile(np.arange(100, 3700, 100))
fl.plot.lines(flat, "yields", x="MSY (t)", y="Rise in NLL", against={"1.92": 1.92}, ax=right)

# %% [markdown] slideshow={"slide_type": "notes"}
# One lobster is productive. The other is a large heap that hardly grows, and is being mined. A fall
# looks much the same either way, so $r$ and $K$ trade off, and to the left the profile never reaches
# 1.92. The search still returns a "best" MSY. Only the profile shows how little that means.
#
# The hake had **contrast**: catches were cut, and we saw how fast it came back. That measures $r$.
# More years of the same decline are a poor substitute.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### What did the ages buy?
#
# Icelandic haddock has a table of catch at age, and a survey. Throw the ages away, by adding each up
# into one weight a year. The haddock had long been fished by 1979, so the start must be free.

# %% slideshow={"slide_type": ""}
haddock = fl.load("icelandic_haddock")
tonnes = (haddock.catch * haddock.catch_weight).sum(axis="columns")
survey = (haddock.surveys[0].index * haddock.stock_weight).sum(axis="columns", min_count=1)
no_ages = fl.production(tonnes, survey, start="free")

# %% [markdown] slideshow={"slide_type": "notes"}
# A survey's `.index` is its table of abundance by year and age. This one began in 1985, so the
# first six years have no index. Gaps do no harm: they simply add nothing to the likelihood.
# `min_count=1` keeps them as gaps, where a plain sum would give zeros.
#
# For comparison, `fl.adapt` is the VPA of chapter 02 with its last year settled by the surveys. Chapter
# 11 explains it, but we need only its answer.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### With ages, and without

# %% slideshow={"slide_type": ""}
with_ages = fl.adapt(haddock)

# %% slideshow={"slide_type": ""}
# Draws the two assessments, and the recruits.
fig, (left, right) = fl.plot.panels(2, "Only the ages show where the boom came from")
fl.plot.lines({"no ages": no_ages.biomass}, "biomass", against={"tuned VPA": with_ages.biomass}, ax=left)
fl.plot.lines(with_ages.recruits, "recruits", ax=right)
fl.plot.mark(right, "born in 2003", 2005, with_ages.recruits.loc[2005], side="left")

# %% [markdown] slideshow={"slide_type": "notes"}
# The production model finds a boom too, but it has just one way to explain a rise: the catch was less
# than a surplus that is the same at the same biomass. The ages show what happened. A run of strong
# cohorts arrived, and then a run of weak ones. The model takes that luck for a lasting property of
# the stock, and its warning says that it cannot determine MSY.
#
# The ages bought the recruits, and with them notice of what is coming. But both methods trust the
# index, and it is time to ask whether they should.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### When indices disagree
#
# A survey fishes the whole sea, empty parts and all. A skipper goes where the fish are.

# %% slideshow={"slide_type": ""}
# Draws fish that crowd together as they become fewer.
fl.plot.diagram("crowding_together")

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Why a catch rate can stay high
#
# A fleet's CPUE measures how thick the fish are on their grounds: $B/A$, where $A$ is the area that
# they occupy. Suppose that the area shrinks with the stock, as $\sqrt{B}$. Then
#
# $$\text{CPUE} = q\,\frac{B}{\sqrt{B}} = q\,\sqrt{B}$$
#
# With a quarter of the stock left, the fleet still has half its catch rate. This is **hyperstability**.

# %% [markdown] slideshow={"slide_type": "notes"}
# The square root is only an example. In general $\text{CPUE} = q\,B^\beta$, and we have been assuming
# that the power $\beta$ is 1. Fish that keep their schools equally dense to the last have $\beta = 0$,
# and their catch rate says nothing at all. Off Newfoundland around 1990, the northern cod crowded
# into one corridor, where catch rates rose while the stock collapsed.
#
# Better boats do similar harm: $q$ creeps up, and hides a decline. Exercise 6 measures that.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A stock whose truth we know
#
# Simulate a stock with $r = 0.4$ and $K = 1000$. Its survey is honest but noisy. Its fleet makes far
# more hauls, so the catch rate is smooth, but it follows $\sqrt{B}$.

# %% slideshow={"slide_type": ""} tags=["lesson"]
years = range(1991, 2021)
landed = pd.Series(np.interp(years, [1991, 1999, 2005, 2011, 2020], [20, 150, 130, 70, 90]), years)
true_share = biomass(0.4, 1000, landed) / 1000

rng = np.random.default_rng(1)
indices = pd.DataFrame()
indices["survey"] = true_share * np.exp(rng.normal(0, 0.2, 30))
indices["fleet"] = np.sqrt(true_share) * np.exp(rng.normal(0, 0.05, 30))

# %% [markdown] slideshow={"slide_type": "notes"}
# `np.interp` joins five catches by straight lines, to give one for every year. Both indices are
# scaled so that an unfished stock gives 1.

# %% slideshow={"slide_type": "slide"}
# Draws the two indices beside the truth.
title = "The fleet's catch rate hides much of the fall (simulated)"
fl.plot.lines(indices, title=title, y="Share of unfished level", against={"truth": true_share}, apart=True)

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Fit them both
#
# Give `fl.production` a table, with a column for each index. Each gets its own $q$ and $\sigma$, and
# their NLLs are added. A miss costs $e^2/(2\sigma^2)$, so half the $\sigma$ means four times the weight.

# %% slideshow={"slide_type": ""} tags=["lesson"]
together = fl.production(landed, indices)
print("Sigma:", together.sigma.round(2).to_dict())

# %% [markdown] slideshow={"slide_type": "slide"}
# ### Then fit each alone
#
# **Guess first:** does the fit to both lie halfway between the survey's and the fleet's?

# %% [markdown] slideshow={"slide_type": "skip"}
# #### The answer

# %% slideshow={"slide_type": ""}
fits = {f"{name} alone": fl.production(landed, indices[name]) for name in indices}
fits["both"] = together
rows = {"truth": [0.4 * 1000 / 4, 100 * true_share.loc[2020]]}
for name, m in fits.items():
    rows[name] = [m.msy, 100 * m.biomass.loc[2020] / m.k]

fl.table(pd.DataFrame(rows, index=["MSY", "% of K left in 2020"]).T, digits=0)

# %% [markdown] slideshow={"slide_type": ""}
# No: the smooth index wins, and it is the wrong one. **Precise is not the same as true.**

# %% [markdown] slideshow={"slide_type": "notes"}
# The stock is at 47% of $K$, a little under $B_{MSY}$, and the survey alone says 42%. The fleet alone
# says a comfortable 63%, with no warning. Both together say 62%. We gave the survey a $\sigma$ of 0.2,
# and the fit found 0.27: it takes the survey's disagreement for more noise.
#
# What the second index did buy is the warning, which names the years in which the two drew furthest
# apart. Two honest indices keep a steady ratio whatever the stock does, and the library tests that
# ratio for a drift. When it drifts, at least one index is wrong, and a blend of the two is no cure.
# Report both stories, and ask how each index was made.

# %% [markdown] slideshow={"slide_type": "slide"}
# ### A catch rate is a mean over the year
#
# Even an honest fleet does not measure $B_y$, the stock on 1 January. It sees the stock all year, so
# its index should match the mean, $q\,(B_y + B_{y+1})/2$. Ask for that with `timing="mean"`.

# %% slideshow={"slide_type": ""} tags=["lesson"]
over_year = fl.production(hake.catch, hake.cpue, timing="mean")
for name, m in {"1 January": fit, "Mean over the year": over_year}.items():
    print(f"{name}: MSY = {m.msy:.0f}, and {m.biomass.loc[1989] / m.k:.0%} of K is left")

# %% [markdown] slideshow={"slide_type": "notes"}
# A rising stock is larger on average than it was on 1 January, so our first fit took the hake to be
# half a year further into its recovery than the index showed. We kept to 1 January because it is
# simpler, and is the default. For your own catch rates, use the mean.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Your own data
#
# You need a CSV file or workbook with a row for each year, a catch in every row, and a column for
# each index, blank where it has no value. Use your own headings in place of these.
#
# ```python
# data = fl.read_columns("my_stock.xlsx").set_index("year")
# when = {"survey": 0.75, "fleet": "mean"}  # the survey is on 1 October
# mine = fl.production(data["catch"], data[["survey", "fleet"]], timing=when)
# mine.msy_interval()
# ```
#
# Read the warnings, plot `mine.residuals`, and try both curves before you quote a number.

# %% [markdown] slideshow={"slide_type": "notes"}
# Double brackets pick several columns. For one index, give `data["fleet"]` and `timing="mean"`. If its
# heading is "index", you must write `data["index"]`, since `data.index` means the labels of the rows.
#
# The fit starts at $K$, so give the catches from the start of the fishery, even rough ones. If you
# cannot, add `start="free"`. The library warns when the index speaks against an unfished start, but
# often the index cannot tell, and you must know the history.
#
# For seasons, process error, or what you know of $r$ from other stocks, go to spict or JABBA. With
# catches and no index at all there is CMSY, whose answer rests on your guess of how depleted the stock is.

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Exercises
#
# **Exercise 1 (by hand).** A stock follows Schaefer's curve, with $r = 0.3$ and $K = 1000$. It starts
# the year at 400, and 100 are caught. What is its biomass a year later?

# %% [markdown] slideshow={"slide_type": "skip"} tags=["notebook-only"]
# `exercise[1].hint()` and `exercise[1].solution()` are there if you need them.

# %% slideshow={"slide_type": ""}
next_biomass = ...
exercise[1].check(next_biomass)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 2 (by hand).** Three residuals are 0.1, −0.3 and 0.2. What is their negative
# log-likelihood, if $\sigma = 0.25$?

# %% slideshow={"slide_type": ""}
three_nll = ...
exercise[2].check(three_nll)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 3 (by hand).** A model with 4 parameters has an NLL of −18.1. With a fifth parameter the
# NLL is −18.6. What is the AIC of the larger model, minus that of the smaller? Which do you keep?

# %% slideshow={"slide_type": ""}
aic_gap = ...
exercise[3].check(aic_gap)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 4 (code).** Write Fox's step. The function returns next year's biomass, or zero if the
# catch takes all that there is. Each argument is one number.

# %% slideshow={"slide_type": ""}
def fox_step(B, r, K, C):
    return ...


exercise[4].check(fox_step)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 5 (code).** Fit Schaefer's curve to `fl.dataset("south_atlantic_albacore")`, starting
# from $K$. What is the upper end of the 95% interval for MSY? Compare it with the last few catches.

# %% slideshow={"slide_type": ""}
highest_msy = ...
exercise[5].check(highest_msy)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 6 (code).** Suppose that the hake trawlers got better after 1965, each year by 2% on
# the year before. Correct the index for that, and fit Schaefer's curve from $K$ again. What share
# of $K$ is left in 1989?

# %% slideshow={"slide_type": ""}
share_left = ...
exercise[6].check(share_left)

# %% [markdown] slideshow={"slide_type": "slide"}
# **Exercise 7 (explain).** A colleague says: "The lobster model converged, and follows 46 years of
# data closely. Let us set the quota at its MSY." What do you answer, and what data would help?

# %% slideshow={"slide_type": ""}
my_answer = """..."""
exercise[7].check(my_answer)

# %% [markdown] slideshow={"slide_type": "slide"}
# ## Summary
#
# - Biomass gains a **surplus** and loses the catch. Schaefer's surplus peaks at $\text{MSY} = rK/4$.
# - The **likelihood** multiplies the densities of the data. With normal errors, maximising it is
#   least squares, and it estimates $\sigma$ too.
# - A 95% interval holds the values whose **profile** is within about 1.92 of the best. **AIC**
#   compares models of the same data. Both trust your account of the errors, and **process error**
#   makes the interval too narrow.
# - Without **contrast**, $r$ and $K$ trade off. Never assume equilibrium in a growing fishery.
# - A fleet's catch rate can stay high while the stock falls. When indices disagree, fit each alone.

# %% [markdown] slideshow={"slide_type": "notes"}
# Next, [14 From samples to ages](14_samples_to_ages.ipynb) asks where a table of catch at age comes
# from.

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Practice
#
# These questions cover the whole chapter, and come back with other numbers. A calculator is all
# that you need.

# %% slideshow={"slide_type": "skip"}
fl.practice(13)

# %% [markdown] slideshow={"slide_type": "skip"}
# ### Further reading
#
# The first two are cited second-hand, from the R packages that carry their data.
#
# - Schaefer, M. B. (1957). *Bulletin of the Inter-American Tropical Tuna Commission* 2: 247-285. The
#   yellowfin.
# - Polacheck, T., Hilborn, R. and Punt, A. E. (1993). *Canadian Journal of Fisheries and Aquatic
#   Sciences* 50: 2597-2607. The hake, lobster and albacore. Their estimates for the hake are reported
#   as $r = 0.379$, $K = 2773$ and an MSY of 263, which is close to the best fit but not at it.
# - Haddon, M. The R package MQMF, github.com/haddonm/MQMF. `fl.production` is tested against its fits.
#   Some books divide Fox's curve by $\ln K$, which changes $r$ but not MSY.
# - The R packages spict, github.com/DTUAqua/spict, and JABBA, github.com/jabbamodel/JABBA. The
#   guidelines of spict also place a yearly catch rate at mid-year. CMSY is at github.com/SISTA16/cmsy.
# - OLRAC, *The Namibian hake fishery*, olrac.com. A consultancy's account, which takes the stock to have
#   been recovering. The source of the 248, 60 and 820 thousand tonnes.
#
# Of these, we read only the abstracts:
#
# - Kirchner, C., Kainge, P. and Kathena, J. (2012). *Evaluation of the status of the Namibian hake
#   resource (Merluccius spp.) using statistical catch-at-age analysis*. Environment for Development,
#   Discussion Paper 12-12. The 20%, which they say is sensitive to their assumptions.
# - Paterson, B. and Kainge, P. *Rebuilding the Namibian hake fishery: a case for collaboration between
#   scientists and fishermen*. The depletion before 1990.
# - Rose, G. A. and Kulka, D. W. (1999), on the crowding of the northern cod; the names and year are
#   second-hand. Shelton, P. A. (2005), *Did over-reliance on commercial catch rate data precipitate
#   the collapse of northern cod?*, finds that catch rates inflated some assessments, but not that
#   assuming $\beta = 1$ mattered much.
#
# Data: the first two papers, by way of the R packages spict and MQMF. The haddock is from the Marine Research
# Institute, Iceland.
