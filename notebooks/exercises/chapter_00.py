"""Chapter 00: start here."""

import fishlib as fl
from fishlib.course.exercise import Exercise

catch = fl.load("icelandic_cod").catch
exercise = {}

exercise[1] = Exercise(
    right=catch.loc[1978, 5],
    lesson="Born in 1973, they were five in 1978.",
    mistakes={
        "That is the catch in the year 1973. These fish were born then: when were they five?":
            catch.loc[1973, 5],
        "That is the next diagonal, the cohort of 1974. Go one year earlier.": catch.loc[1979, 5],
        "That is the cohort of 1972. A fish is 0 in the year of its birth.": catch.loc[1977, 5],
        "The right cell, but give it in thousands, as the table does.": catch.loc[1978, 5] * 1000,
    },
    nudge="The year of the catch is the year of birth plus the age.",
    worked=f"""
        They were five in 1973 + 5 = 1978, and the table has {catch.loc[1978, 5]:,.0f} there.

        ```python
        answer = cod.catch.loc[1973 + 5, 5]
        ```""",
)
