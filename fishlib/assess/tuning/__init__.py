"""What the methods that are tuned to surveys share (chapters 10, 11 and 16).

survey_indices.py   surveys lined up with the catches, and their catchability
fitted.py           the result of a fit, with its residuals
symptoms.py         signs that a fit should be doubted
rerun.py            running a method that the user chose
versions.py         many versions of one stock's data, to assess at once
"""
