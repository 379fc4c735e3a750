"""Stocks on disk. Each module imports only from those listed after it.

What a user asks for
    catalogue       `load` and `stocks`: the stocks that come with the course
    read_stock      `read_stock`: a Stock from whatever its user has
    template        `write_template`: an empty workbook to fill in
What a folder, an index or a workbook holds
    search/         which table is the catch, which a survey, and what is left unused
    folder          our own stock folder, which needs no search; `write_stock`
What one file holds
    read_columns    `read_columns`: a plain list, such as catches by year
    read_file       `read_table` and `read_surveys`
    recognise       which format a text file is in. A new format is added here
The formats
    sheet/          a table under a heading, wide or long, as in a CSV file or on a worksheet
    lowestoft/      the Lowestoft tables, tuning fleets and index files
    foreign         the files of ASAP, VPA-2box and Stock Synthesis: named, not read
    workbook        Excel's .xlsx, as rows of cells
From text to cells to numbers, read upwards
    years_and_ages  cells to labels, and labelled values to a table
    numbers         cells to numbers: gaps, decimal commas and thousands marks
    text            bytes to lines to cells, within limits
    writing         the one safe way to write a file or a folder
"""
