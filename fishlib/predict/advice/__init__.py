"""What to tell a manager.

Chapter 04, next year's catch:
    options.py              the table of catch options
    largest_catch.py        the largest catch that is safe enough
    uncertain_spawners.py   the futures from which both of those count a risk

Chapter 17, as ICES advises:
    long_term.py            the catch and the risk of each target F in the long run
    advice_points.py        Bpa, Flim, Fp05 and Fmsy, from those
    advised_f.py            the advice rule, and which year's spawners it looks at
    scenarios.py            the rows that fishlib/show/advice_sheet.py sets beside the advice
"""
