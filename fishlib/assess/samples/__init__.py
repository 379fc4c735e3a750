"""From samples of fish to growth and to catch at age (chapter 14).

growth           von Bertalanffy's curve
growth_fit       its fit to aged fish
age_length_key   the share of each age at each length, and the catch at age
columns          the checks on columns with a row for each fish
"""
