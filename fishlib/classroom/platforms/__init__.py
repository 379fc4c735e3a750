"""To and from Canvas, Moodle, Blackboard and Google Classroom. Their class lists are in enrolling/.

collecting   the `collect` command: unpacking, senders and groups, then pieces, layout and filing
exporting    the `export` command: totals, then gradebook and returning
returning    feedback and handouts as zips, named as the platform takes them
"""
