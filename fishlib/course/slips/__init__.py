"""Errors that teach: the student's own line, the error, and its likely cause and remedy.

hook       switches it on in IPython; layout writes the dozen lines that are shown
advice     asks each explainer in turn, and gives the first answer
slip       finds the student's line and the expression that failed
values     reads what a name holds without running any code, and puts it into words
history    the cells that were run, and the names that they replaced; saved reads the notebook's file

An explainer takes a Slip and returns a sentence or two, or None if it is not sure. By family:
syntax, commas, names, overwritten, leftovers (None and `...`), attributes, calls, arguments,
tables, sequences, shapes and arithmetic. A wrong guess is worse than none: a cause is named only
if the student's own line or objects show it.
"""
