"""A list with named columns, which may hold words. `table.read_list` takes the steps in order:

heading   which row names the columns?
body      which rows and cells under it are data?
foot      which rows under the data are not?
table     which columns are numbers?
"""
