"""Machinery: what is refused, and what is doubted.

inputs   a user's arguments, turned into checked arrays or refused in plain words
notes    notes and doubts, and how they travel from each result to the next
data     faults in a stock's data that would spoil any assessment of it
review   those and the lesser oddities, for `stock.review()`
"""
