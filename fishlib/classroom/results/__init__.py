"""What marking keeps, and what it writes for people to read.

result, stored_results    what marking found in one submission, and the file that keeps it
earned                    the marks that an earlier release gave, which stand
script                    all that is known of one student's work
ledger, journal           every mark and comment that people gave, and the files that keep them
marks_sheet               marks.csv: which file it is, and its rows by student
sheet_file, sheet_row     the cells of that file, and how a row is put together
typed_marks               tells the instructor's cells from ours
updating                  brings the sheet and the feedback up to date without a marking run
class_page                what the class got wrong; chapter_pages are what it links to
feedback_pages            the pages for students
reading_page, oral_page   the pages for the instructor
"""
