"""Machinery: solvers that know nothing of fish.

iteration       repeat a calculation until its result stops changing
least_squares   the parameters that make a sum of squares least, and their standard errors
descent         many small least-squares searches at once
differences     slopes by finite differences
derivatives     a value with its exact slopes and Hessian
banded          solving and inverting a Hessian that is zero away from its diagonal
"""
