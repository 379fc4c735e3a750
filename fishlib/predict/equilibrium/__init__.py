"""Where a constant F leads in the end, in the order of chapter 05.

per_recruit.py        the yield and the spawners that one recruit gives in its life
fit_recruitment.py    the curve from spawners to recruits; the curves are in ../recruitment.py
equilibrium.py        the two together
reference_points.py   F0.1, Fmax, F30%, Fmsy and Fcrash
"""
