"""Machinery: solvers that know nothing of fish.

iteration       repeat a calculation until its result stops changing
least_squares   the parameters that make a sum of squares least
descent         many small least-squares searches at once
"""
