"""A list with named columns, which may hold words. `table.read_list` takes the steps in order:

heading   which row names the columns?
body      which rows and cells under it are data?
table     which columns are numbers?
"""
