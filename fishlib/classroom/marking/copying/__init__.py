"""Signs that work is not a student's own. They raise flags, and never change a mark.

alike       code or words like the worked solution's or a classmate's, as likeness measures them
ownership   another student's name or stock
by_hand     a library call where a part asks for the student's own working
"""
