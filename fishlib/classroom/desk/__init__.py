"""The `desk` command: a page on which one question at a time is marked through the class.

serving    starts and stops it
server     the addresses that it answers, and the guards on each request
desk       what the page may ask for and enter; results/ledger.py keeps the entries
answers    one student's answer, and the model answer, as HTML in which nothing runs or loads
names      hides who wrote an answer
static/    the page: desk.js shows and moves, and outbox.js sees that each entry is saved
"""
