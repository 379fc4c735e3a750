"""A docstring that sends a student to the arithmetic gives a name that `??` can open."""

import inspect
import re
from operator import attrgetter

import pytest

import fishlib as fl

METHODS = [
    fl.forecast,
    fl.catch_options,
    fl.per_recruit,
    fl.fit_recruitment,
    fl.equilibrium,
    fl.reference_points,
    fl.simulate,
    fl.compare_rules,
    fl.long_term,
    fl.advice_sheet,
]


@pytest.mark.parametrize("method", METHODS)
def test_the_names_in_a_docstring_lead_to_code(method):
    names = re.findall(r"`fl\.(\w+\.[\w.]+)`", method.__doc__)
    assert names
    for name in names:
        assert "def " in inspect.getsource(attrgetter(name)(fl))
