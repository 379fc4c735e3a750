"""Find out what a folder, an index, a workbook or a lone file holds.

in_folder     which file holds what: a plan, made before any table is read
in_index      the same plan, from a Lowestoft index
in_workbook   which sheet holds what, and the settings
in_file       follow a plan; or read a lone file, or a lone table's columns
sam_settings  which file is SAM's configuration, and what it says of the data
sam_model     the call of `state_space` that comes nearest to that configuration
leftovers     list what no plan has dealt with
clutter       pictures, scripts, backups and copies, by their names
combine       from what was found to the arguments of a Stock
findings      the record of what was found, and of what was not used and why
quantities    the names and codes by which each quantity goes
"""
