"""Surplus production: a stock's size and MSY from its catches and an index (chapter 13).

model      the chapter's equations: the biomass, MSY, the likelihood and AIC. Read this first
fit        `production`, which fits them to data
data       the catches and indices lined up by year, and what is refused
slips      what is doubted in the data: codes, mixed units, the wrong column
search     the most likely parameters, and the profile of MSY
checks     what is doubted in the fit
agreement  whether several indices tell the same story
rivals     whether a fished start, or the index read as effort, fits much better
result     the fit, with its status, interval and projection
"""
