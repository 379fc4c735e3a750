"""A table under a heading: wide (years against ages) or long (a row for each value).

`table.Sheet` takes the steps in order:

    heading   which row names the columns?
    columns   which columns hold the labels, and which the values?
    body      which rows are data, and which are totals or footnotes?
    wide      if the heading has labels too, which side is the years?

`rows` has the questions about a row that several steps ask.
"""
