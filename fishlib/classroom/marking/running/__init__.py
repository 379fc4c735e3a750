"""Run a submission, away from the marker.

runner starts student_process and holds it to its limits. That runs the notebook's statements, and
reports the answers in a transcript.
"""
