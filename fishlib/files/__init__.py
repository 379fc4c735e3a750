"""Reading and writing files. Each part imports only from those listed after it.

catalogue     `load` and `stocks`: the stocks that come with the course
read_stock    `read_stock`: a Stock from whatever its user has
template      `write_template`: an empty workbook to fill in
search/       what a folder, an index or a workbook holds, and what in it is left unused
folder        our own stock folder, which needs no search; `write_stock`
read_columns  `read_columns`: a plain list, such as catches by year
read_file     `read_table` and `read_surveys`
formats/      what the cells of one file mean: labelled tables, Lowestoft files, plain lists
cells/        the one way from bytes to cells, which class lists and marks take too
writing       the one safe way to write a file or a folder
"""
