"""The game that opens chapter 06.

game    the simulated stock, what the minister sees of it, and the rule that plays beside them
board   the pictures, and the controls
"""
