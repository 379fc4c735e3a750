"""From handed-in notebooks to marks.

mark_class        the steps of the `mark` command; start here
running/          runs one notebook, and gives back a transcript
judging           from a transcript to marks
oral              questions about a student's own results
flags, copying/   what a person should look at
"""
