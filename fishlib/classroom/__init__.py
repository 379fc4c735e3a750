"""The instructor's side: from a class list to marks. Each part imports only from those below it.

quiz/         the `quiz` command: question banks and exam papers
term          the `term` command: the assignments' totals, weighted
handing_out   the `hand-out` command: a notebook and a stock for each student
platforms/    the `collect` and `export` commands: to and from a learning platform
desk/         the `desk` command: a page on which the written answers are marked
marking/      the `mark` command: run each notebook, judge it, and flag what needs a look
results/      what marking keeps and writes: marks.csv and the pages
submissions   finding what each student handed in
enrolling/    who is in the class, and the class's own version of an assignment

`command` only forwards to fishlib/command.py, for old installs.
"""
