"""The `quiz` command: the chapters' kinds of question, as a question bank or as exam papers.

writing   the command itself: its checks, its files and what it says
moodle    a bank in Moodle XML
canvas    a quiz in QTI 1.2, as Canvas reads it
paper     exam papers, and the answers to them
markup    the HTML and XML that the two platforms share
pools     drawing different versions of each kind
"""
