"""The one way from bytes to cells, under every reader. Each module imports only from later ones.

grids      `read_grids`: any file as rows of cells. Start here
workbook   the sheets of an .xlsx file
splitting  a line of text to cells: separators, quotes, and columns lined up with spaces
text       bytes to lines: encodings, quoted line breaks, Excel's "sep=" line, limits on size
numbers    cells to numbers: gaps, dates, decimal commas and thousands marks
rows       a row of cells, and what people write around their data: comments, totals and notes

Nothing here knows what a table is about. That is for `formats`, and for the reader of class lists.
"""
