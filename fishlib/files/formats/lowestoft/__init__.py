"""The Lowestoft formats, in which a few lines of whole numbers say what follows.

table    one quantity by year and age, as SAM and InterCatch also write it
fleets   tuning fleets: an effort and catches at age for each year
index    the names of a stock's other files
block    the rows of numbers under a header, in a table or a fleet
header   which of the three a file is, if any
"""
