"""Assessment from the lengths in the catch of a stock in a steady state (chapter 15).

    catch_curve     total mortality, from how fast the catch falls with length
    cohort          Jones's method: numbers and F in each class, from the largest fish back
    thompson_bell   the same step forwards: the yield at other efforts

What they share:

    classes   a user's Series to checked classes
    checks    what growth and M must satisfy
"""
