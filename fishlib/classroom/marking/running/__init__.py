"""Run a submission, away from the marker.

In the marker's process:

own_files         which of the student's files go with the notebook
runner            fills a scratch folder, starts student_process, and holds it to its limits
transcript        what that process reported
class_files       the class folder before and after the runs

In the student's:

student_process   runs the notebook, and reports the answers
statements        a statement at a time
magics            IPython's %time, %run, !command and their kind
laptop            finds the student's files and modules as their own computer would
guard             refuses other programs, and what lies outside the scratch folder
"""
