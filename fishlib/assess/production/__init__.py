"""Surplus production: a stock's size and MSY from its catches and an index (chapter 13).

model      the chapter's equations: the biomass, MSY, the likelihood and AIC. Read this first
fit        `production`, which fits them to data
data       the catches and indices lined up by year, and what is refused
search     the most likely parameters, and the profile of MSY
checks     what is doubted in the fit
agreement  whether several indices tell the same story
result     the fit, with its status, interval and projection
"""
