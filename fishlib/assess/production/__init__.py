"""Surplus production: a stock's size and MSY from its catches and an index (chapter 13).

model    the chapter's equations: the biomass, MSY, the likelihood and AIC. Read this first
fit      `production`, which fits them to data
search   the most likely parameters, and the profile of MSY
checks   what is refused, and what is doubted
result   the fit, with its status, interval and projection
"""
