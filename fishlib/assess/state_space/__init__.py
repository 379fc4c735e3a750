"""The state-space model of SAM (chapter 16), after Nielsen and Berg (2014). Read in this order:

equations   the five equations, and the cost of an error in each
laplace     the likelihood of the parameters, and the inner search for the best states
search      the outer search, for the best parameters
fit         `state_space`, which runs those searches on a stock
model       which states, parameters and data go into each equation
groups      which ages share a catchability, or an sd
data        what is refused, and how the surveys are lined up
result      the fit, with its standard errors and intervals
doubts      signs that it should not be trusted
"""
