"""From samples of fish to growth and to catch at age (chapter 14).

growth           von Bertalanffy's curve
growth_fit       its fit to aged fish
age_length_key   the share of each age at each length, and the catch at age
key_table        a key that was kept as a table of counts
labels           the label of a length class, to its limits
codes, units     the doubts about codes such as 99, and about units; chapter 15's methods ask too
columns          the checks on columns with a row for each fish
"""
