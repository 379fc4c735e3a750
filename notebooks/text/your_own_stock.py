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
# # Your own stock
#
# **You have a catch table from your institute. How do you get it in, and how do you know that it
# came in right?**
#
# This takes about half an hour, after chapter 00. We practise on a small file first, then on a whole
# folder, and then you bring yours.
#
# If your fish have not been aged, go to one of the two sections called **No ages**. Each takes ten
# minutes: catches and indices after chapter 13, and lengths after chapter 15.

# %% [markdown] tags=["notebook-only"]
# Whichever path you take, run the first cell before it.

# %%
import tempfile
from pathlib import Path

import numpy as np

import fishlib as fl

fl.explain_errors()  # an error will say what to do about it
scratch = Path(tempfile.mkdtemp())  # a folder for practice, away from your own files

# %% [markdown]
# ## One table
#
# ### A file as people really save it
#
# These figures are invented. The file has a title, semicolons, decimal commas, a plus group, a gap,
# a row of totals and a footnote.

# %%
practice = scratch / "practice.csv"
practice.write_text("""Catch at age (thousands)
Year;2;3;4;5+
2018;120,5;840;410;95
2019;98;NA;515;130
2020;143;655;380;160
2021;110;910;335;122
2022;131;720;470;118
Total;602,5;3125;2110;625
2019: no samples of age 3
""")

fl.read_table(practice)

# %% [markdown]
# `read_table` worked out the layout by itself. The gap is `NaN`, "not a number". It is not a zero:
# a zero would say that nobody caught any, and an assessment would believe it.
#
# **Always compare a few cells with your file.** Check the first, the last and one in the middle.
#
# ### From a table to a stock
#
# An assessment also needs the natural mortality $M$. The file does not hold it, so we give it.

# %%
stock = fl.read_stock(practice, m=0.2, name="Practice stock", fbar_ages=(3, 4))
stock

# %% [markdown]
# ### A second look
#
# fishlib works in **thousands** of fish, **kg** and **tonnes**, and converts nothing. Let us add
# weights and landings, with the commonest slip of all: the weights are in grams.

# %%
stock = stock.replace(catch_weight=[400, 900, 1500, 2800], landings=[1690, 1750, 1660, 1700, 1740])
stock.review()

# %% [markdown]
# The review found the grams and the gap. Each cell was a sound number, but catch times weight
# should equal the landings, and it does not. Mend the weights.

# %%
stock = stock.replace(catch_weight=stock.catch_weight / 1000)
stock.review()

# %% [markdown]
# ### What to do with a gap
#
# A stock with gaps loads, but a back-calculation needs every catch. The error says what to do.
# (`try` and `except` let us print it and carry on.)

# %%
try:
    fl.vpa(stock, f_last=0.4)
except fl.InputError as error:
    print(error)

# %%
stock = stock.between(2020, 2022)
fl.table(fl.vpa(stock, f_last=0.4).n)

# %% [markdown]
# ### Keep it
#
# `write_stock` saves a folder of plain tables, which any spreadsheet opens and `read_stock` reads
# back with all its settings. It never replaces a folder unless you add `overwrite=True`.

# %%
fl.write_stock(stock, scratch / "saved")
fl.read_stock(scratch / "saved").name

# %% [markdown]
# ## A whole folder
#
# ### A folder as people really keep it
#
# A colleague sends you "the haddock files". We make that folder here, from the course's Icelandic
# haddock: the real tables, the clutter of a year's work, and one slip. Do not read the code too
# closely, and see whether you can catch the slip further down.

# %%
source = fl.load("icelandic_haddock")
folder = scratch / "haddock"
folder.mkdir()

tables = {
    "catage.csv": source.catch.rename(columns={10: "10+"}),
    "catage_old.csv": source.catch.loc[:2012],
    "wcatch.csv": source.catch_weight,
    "wstock.csv": source.stock_weight * 1000,
    "maturity.csv": source.maturity,
    "landings.csv": source.landings,
    "survey_spring.csv": source.surveys[0].index,
    "autumn.csv": source.surveys[1].index,
}
for name, table in tables.items():
    table.to_csv(folder / name)
(folder / "surveytime.csv").write_text("spring,autumn\n0.2,0.8", encoding="utf-8")
for name in ["catage.png", "plots.R", "maturity.csv.bak"]:
    (folder / name).touch()

# %%
haddock = fl.read_stock(folder, m=0.2, fbar_ages=(4, 7))
haddock.review()

# %% [markdown]
# Every file was either used or listed. The picture, the script and the backup are no loss, and
# `catage_old.csv` is an earlier copy. But `autumn.csv` is a whole survey, and nothing in its name
# says so. Rename it, and read the folder again.
#
# The review also points to the low weight at age 9 in 1995. That is in the source too: real data
# have oddities, and one cell so long ago matters little today.

# %%
(folder / "autumn.csv").rename(folder / "survey_autumn.csv")
haddock = fl.read_stock(folder, m=0.2, fbar_ages=(4, 7))
[survey.name for survey in haddock.surveys]

# %% [markdown]
# ### Tune it, and read its doubts
#
# With surveys we need not guess last year's $F$. `fl.adapt` finds the stock that follows them best,
# as chapter 11 explains. Suppose that we are in a hurry, and pass over the warning about the
# weights. How many tonnes of spawners were there in 2014?

# %%
hasty = fl.adapt(haddock)
print(f"{hasty.ssb[2014] / 1e6:.0f} million tonnes")
hasty.doubts

# %% [markdown]
# That is about 80 million tonnes, in a stock whose yearly catch is some tens of thousands. The
# arithmetic is faultless, and the surveys fit as well as ever, because they count fish and do not
# weigh them. A good fit does not show that the data are right.
#
# A run keeps its warnings in `.doubts`, so you can ask for them long after they have scrolled away.
# Each says what to try. Do that, and tune again, this time by two methods.

# %%
haddock = haddock.replace(stock_weight=haddock.stock_weight / 1000)

for name, run in {"ADAPT": fl.adapt(haddock), "XSA": fl.xsa(haddock)}.items():
    print(f"{name:>9}: {run.ssb[2014]:,.0f} tonnes, doubts: {run.doubts or 'none'}")
print(f"published: {source.published['summary'].ssb[2014]:,.0f} tonnes")

# %% [markdown]
# Now both are near the published assessment, which is the institute's own run of a method like ADAPT.
# Your own stock may have no published figure to lean on, so keep to this order: read, review, tune,
# and read the doubts. An empty list of doubts means that fishlib knows of nothing wrong, which is less
# than being right.
#
# ## No ages: catches and indices
#
# Many stocks have only a yearly catch, and an index or two. We **simulate** one, so that we can
# check the answer. Its MSY is 100 thousand tonnes. A survey follows it honestly, but the fleet gets
# 4% better at finding fish every year. This code only makes the file, so you need not read it.

# %%
rng = np.random.default_rng(1)
lines = ["Simulated stock: catch in thousand tonnes", "Year;Catch;Survey;Fleet"]
biomass, total = 1000, 0  # K is 1000 and r is 0.4
for year in range(2000, 2025):
    catch = round(biomass * np.interp(year, [2000, 2012, 2017], [0.02, 0.4, 0.15]))
    survey, fleet = biomass * rng.lognormal(0, 0.1, 2) * [0.01, 0.002 * 1.04 ** (year - 2000)]
    survey = -9 if year == 2002 else round(survey, 1)
    lines.append(f"{year};{catch};{survey};{fleet:.2f}".replace(".", ","))
    true_share, total = biomass / 1000, total + catch
    biomass += 0.4 * biomass * (1 - biomass / 1000) - catch
lines += [f"Total;{total};;", "Note: no survey in 2002"]

(scratch / "indices.csv").write_text("\n".join(lines), encoding="utf-8")
print(*lines[:5], "...", *lines[-3:], sep="\n")

# %% [markdown]
# There are no ages across the top, only named columns. The reader for such a list is
# `read_columns`.

# %%
data = fl.read_columns(scratch / "indices.csv").set_index("Year")
data.head(4)

# %% [markdown]
# It tells you what it decided: the total is no year, and −9 is a code for a gap. Both are right
# here. Now give `production` the catch and both indices. Two pairs of brackets pick several columns.

# %%
both = fl.production(data["Catch"], data[["Survey", "Fleet"]])
print(f"MSY: {both.msy:.0f} thousand tonnes")

# %% [markdown]
# We have a number, and a doubt: the two indices tell different stories. Look at them. Their units
# differ, so divide each by its own mean over the first five years.

# %%
indices = data[["Survey", "Fleet"]]
relative = indices / indices.loc[2000:2004].mean()

# %%
# Draws the two indices.
title = "The fleet sees more fish than ever, and the survey a partial recovery"
fl.plot.lines(relative, title=title, x="Year", y="Index (1 = mean of 2000-2004)")

# %% [markdown]
# They cannot both be right. Do as the doubt says, and fit each alone.

# %%
for name in ["Survey", "Fleet"]:
    fit = fl.production(data["Catch"], data[name])
    print(f"{name:>6}: MSY {fit.msy:.0f}, and {fit.biomass[2024] / fit.k:.0%} of K left in 2024")
print(f" Truth: MSY 100, and {true_share:.0%} of K left in 2024")

# %% [markdown]
# The survey is close to the truth. The fleet mistakes its own growing skill for more fish, and
# promises too large a catch. Yet alone it raised no doubt: it took a second index to expose it. With
# your own stock there is no truth to print, so report both fits, and ask what has changed in the way
# that each index is collected.
#
# This stock was unfished when its record began. If yours was not, add `start="free"`.
#
# ## No ages: lengths
#
# These are the real goatfish of chapter 15, from Manila Bay (Ziegler 1979, by way of the R package
# TropFishR). We save them as a field sheet might have them: each class of 1 cm goes by its middle,
# a class with no fish is left blank, and there is a total.

# %%
goatfish = fl.dataset("goatfish")
lines = ["Goatfish from Manila Bay", "Length (cm),Fish"]
lines += [f"{row.lower + 0.5},{row.catch or ''}" for row in goatfish.itertuples()]
lines += [f"Total,{goatfish['catch'].sum()}", "Source: Ziegler, 1979"]

(scratch / "lengths.csv").write_text("\n".join(lines), encoding="utf-8")
print(*lines[:4], "...", *lines[-6:], sep="\n")

# %%
counts = fl.read_columns(scratch / "lengths.csv").set_index("Length (cm)")["Fish"]
counts.tail(4)

# %% [markdown]
# The blank became a gap. Does it mean "none caught" or "not counted"? Only someone who knows the
# sample can say. Here it means none, so we fill it with 0. Then we fit a catch curve to the fish of
# 13 to 20 cm, with the growth curve of chapter 15.

# %%
counts = counts.fillna(0)
growth = fl.Growth(linf=23.1, k=0.59)

hasty = fl.length_catch_curve(counts, growth, lengths=(13.5, 20.5))
print(f"Z = {hasty.z:.2f} per year")

# %% [markdown]
# The doubt is about the labels. fishlib takes a label as the length at which its class *starts*, so
# every fish has just been made half a centimetre too long. Mend that, and fit the same classes again.

# %%
counts.index = counts.index - 0.5
fl.length_catch_curve(counts, growth, lengths=(13, 20))

# %% [markdown]
# Half a centimetre moved $Z$ from 3.88 to 4.19, which is chapter 15's answer. The largest doubt is
# one that no file can show: the interval takes the growth curve as exact, and yours may be borrowed
# from another sea. So try an $L_\infty$ that is a tenth smaller, and one a tenth larger.

# %%
for linf in [20.8, 23.1, 25.4]:
    trial = fl.length_catch_curve(counts, fl.Growth(linf=linf, k=0.59), lengths=(13, 20))
    print(f"Linf {linf} cm: Z = {trial.z:.1f}")

# %% [markdown]
# That range is wider than the interval, so it is the one to report.
#
# ## Now yours
#
# Put your files in a folder called `my_stock`, beside the notebook. On a hub, where the notebook
# does not run on your own computer, `fl.upload` gives you a button that does it. You can choose
# several files at once.

# %%
fl.upload("my_stock")

# %% [markdown]
# Then point a reader at what you have:
#
# | You have | Write |
# | --- | --- |
# | one catch table, as text or Excel | `fl.read_stock("my_stock/catch.csv", m=0.2)` |
# | a workbook with a sheet for each quantity | `fl.read_stock("my_stock/cod.xlsx")` |
# | Lowestoft files, a SAM folder or an ICES TAF folder | `fl.read_stock("my_stock", plus_group=True)` |
# | figures on paper | `fl.write_template("my_stock.xlsx", years=(2000, 2024), ages=(1, 10))`, then fill it in and read it |
# | catches and indices, or lengths | `fl.read_columns("my_stock/lengths.xlsx")`, then follow its path above |
#
# Give `plus_group=True` only if the last age holds all the older fish too. A SAM folder with a
# `model.cfg` says that itself, and gives the ages of mean $F$. Its review then shows the call of
# `fl.state_space` (chapter 16) that comes nearest to its settings, and lists those that we cannot
# follow.

# %% [markdown] tags=["notebook-only"]
# Take away the `#` signs below, and change the first line to suit. Keep the name `stock`, so that
# you can paste any remedy just as the review prints it.

# %%
# stock = fl.read_stock("my_stock", m=0.2)
# print(stock)
# stock.review()

# %%
# run = fl.adapt(stock)  # if you have a survey
# run.doubts

# %% [markdown]
# If a file is refused, the message names the line and the remedy. [File
# formats](../docs/formats.md) has the details. When the review is clean, or you can explain each of
# its findings, your stock is ready for [assignment 1](../assignments/README.md).
