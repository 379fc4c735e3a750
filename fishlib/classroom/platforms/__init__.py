"""To and from Canvas, Moodle, Blackboard and Google Classroom. Their class lists are in enrolling/.

collecting             the `collect` command: unpacking, then senders, then filing
exporting, gradebook   the `export` command, and the handouts as zips
"""
