"""The student's side: exercises, assignments and their keys, and the report.

chapters, exercise   a chapter's exercises and data; compare finds where an answer goes wrong
when_needed          an exercise that is worked out only when it is first tried
exercise_set         the dictionary of them that a reader gets
remarks              what a check or hint gives back, and how it is shown once
assignment           what a student calls inside an assignment; assignment_stock readies its stock
slips/               errors that teach: the student's line, the likely cause and the remedy
live_advice          what only the notebook's own objects can tell, such as a missing return
solutions            one part's worked solution, for those who study alone
secret/              the simulated stocks of assignment 4, each with a hidden trouble
rubric, key, paper   how an assignment is judged, on answers that `answers` has made plain
shares               partial credit, and the slip that is made twice but costs once
cautions             what follows from a choice that earns its points, but is far-fetched
earlier              how a notebook of an earlier release is told, and run as it ran then
reach                what a student's function takes from the notebook around it
report               the page to hand in, from notebook_file, student_work and linked_pictures
runs                 what the kernel has run, so that a report can tell that it is behind
copy, restore        laying out the course, and getting a clean notebook back

`cli` only forwards to fishlib/command.py, for old installs.
"""
