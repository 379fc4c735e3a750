"""From catches to the history of a stock. Each method has a file or folder of its own name.

    back_calculation               chapter 01            msvpa/         chapter 12
    vpa/                           chapters 02, 07, 08   production/    chapter 13
    cohort_analysis                chapter 03            samples/       chapter 14
    vpa_replicates                 chapter 09            lengths/       chapter 15
    separable_vpa, catch_at_age/   chapter 10            state_space/   chapter 16
    adapt, xsa/, bootstrap,
    retrospective, second_opinion  chapter 11

A method's docstring, as in `fl.vpa??`, gives its equation and names the function that does the
arithmetic. That function opens its file. One whose name starts with `plain_` is the chapter's own
form, for reading: the library runs a faster one, and the tests hold the two to the same numbers.

What the methods share:

    vpa/sweep                the way back through the table, from what is assumed where cohorts end
    tuning/                  surveys lined up with the catches, fitted results, and signs of a bad fit
    cross_check              a tuned VPA checked against the catch-at-age model
    assessment, replicates   what the methods return

In the code n, f, m and z are the chapters' N, F, M and Z, as arrays [year, age]. `top` is the
position of the oldest true age: the last one that is not a plus group.
"""
