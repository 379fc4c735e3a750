"""Who is in the class, and what the class has been set.

class_lists       which platform wrote a class list, and what its columns hold
worksheet         the columns of Moodle's grading worksheet, in any language
roster            the students of such a list, and their ids
enrolment         knowing the same students again in a later list
class_folder      class.toml: the students, their stocks, and what was handed out
platform_record   what the class folder remembers of the platform
own_version       a class's own rubric, and the notebook that agrees with it
simulated_stock   more stocks, for a class that outnumbers the real ones
"""
