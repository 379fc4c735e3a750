"""What the cells of one file mean. Each module imports only from later ones.

plain_list/     named columns, such as catches by year, or a row for each fish
recognise       which format a table by year and age is in. A new format is added here
sheet/          a table under a heading, wide or long, as in a CSV file or on a worksheet
lowestoft/      the Lowestoft tables, tuning fleets and index files
sam_configuration  SAM's model.cfg, old and new
foreign         the files of ASAP, VPA-2box and Stock Synthesis: named, not read
years_and_ages  cells to labels, and labelled values to a table
"""
