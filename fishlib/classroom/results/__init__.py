"""What marking keeps, and what it writes for people to read.

result, stored_results    what marking found in one submission, and the file that keeps it
earned                    the marks that an earlier release gave, which stand
script                    all that is known of one student's work
marks_sheet               marks.csv; typed_marks tells the instructor's cells from ours
feedback_pages            the pages for students
reading_page, oral_page   the pages for the instructor
"""
