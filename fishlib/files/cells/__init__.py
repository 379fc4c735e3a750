"""The one way from bytes to cells, under every reader. Each module imports only from later ones.

grids      `read_grids`: any file as rows of cells. Start here
workbook   the sheets of an .xlsx file
splitting  lines to cells: separators, quotes, and columns lined up with spaces
rows       what people write around their data: comments, totals, notes and margins
numbers    cells to numbers: gaps, dates, decimal commas and thousands marks
text       bytes to lines: quoted line breaks, Excel's "sep=" line, and the limits on size
encodings  bytes to letters

Nothing here knows what a table is about. That is for `formats`, and for the reader of class lists.
"""
