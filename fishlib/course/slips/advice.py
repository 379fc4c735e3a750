"""The likely cause of an error, and its remedy."""

import warnings
from contextlib import suppress

from ...errors import InputError
from . import (
    arguments,
    arithmetic,
    attributes,
    calls,
    commas,
    leftovers,
    names,
    overwritten,
    sequences,
    shapes,
    syntax,
    tables,
)
from .slip import Slip

# A cause comes before its symptoms: a table that was overwritten, before "a number has no .loc".
CAUSES = (commas, overwritten)
SYMPTOMS = (names, leftovers, attributes, calls, arguments, tables, sequences, shapes, arithmetic)


def advice(slip: Slip) -> str:
    """A sentence or two from the first explainer that is sure. Empty if none is."""
    if slip.is_a(SyntaxError):
        explainers = [syntax.explain]
    else:
        # An InputError has its own remedy, but cannot know how the bad value came about.
        families = CAUSES if slip.is_a(InputError) else CAUSES + SYMPTOMS
        explainers = [explain for family in families for explain in family.EXPLAINERS]
    for explain in explainers:
        # A fault of ours must never hide the student's own error.
        with suppress(Exception), warnings.catch_warnings(action="ignore"):
            if words := explain(slip):
                return words
    return ""
