"""fishlib: the small library behind a course in fish stock assessment.

Only the names in `__all__`, and those of `fishlib.plot` and `fishlib.rules`, are public.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._version import __version__ as __version__
from .assess.adapt import adapt
from .assess.assessment import Assessment
from .assess.back_calculation import back_calculate
from .assess.bootstrap import bootstrap
from .assess.catch_at_age import catch_at_age
from .assess.cohort_analysis import cohort_analysis
from .assess.lengths.catch_curve import length_catch_curve
from .assess.lengths.cohort import length_cohort
from .assess.lengths.thompson_bell import thompson_bell
from .assess.msvpa import msvpa
from .assess.production.fit import production
from .assess.retrospective import retrospective
from .assess.samples.age_length_key import AgeLengthKey
from .assess.samples.growth import Growth
from .assess.samples.growth_fit import fit_growth
from .assess.separable_vpa import separable_vpa
from .assess.state_space.fit import state_space
from .assess.vpa import vpa
from .assess.vpa_replicates import vpa_replicates
from .assess.xsa import xsa
from .course.chapters import dataset, exercises
from .course.practice.kinds import questions
from .course.slips.hook import explain_errors
from .errors import InputError
from .files.catalogue import load, stocks
from .files.folder import write_stock
from .files.read_columns import read_columns
from .files.read_file import read_surveys, read_table
from .files.read_stock import read_stock
from .files.template import write_template
from .predict import rules
from .predict.advice.advice_points import advice_points
from .predict.advice.largest_catch import largest_catch
from .predict.advice.long_term import long_term
from .predict.advice.options import catch_options
from .predict.carry_forward import carry_forward
from .predict.closed_loop import closed_loop
from .predict.equilibrium.equilibrium import equilibrium, equilibrium_population
from .predict.equilibrium.fit_recruitment import fit_recruitment
from .predict.equilibrium.per_recruit import per_recruit
from .predict.equilibrium.reference_points import reference_points
from .predict.forecast import forecast
from .predict.population import Population
from .predict.recruitment import BevertonHolt, ConstantRecruitment, HockeyStick, Ricker
from .predict.rules.compare_rules import compare_rules
from .predict.rules.simulation import simulate
from .predict.targets import Effort, Quota
from .show.table import table
from .stock import Stock
from .survey import Survey

if TYPE_CHECKING:
    from .course.assignment import Assignment
    from .course.minister.board import be_the_minister
    from .course.practice.widget import practice
    from .show import plot
    from .show.advice_sheet import advice_sheet
    from .show.compare_methods import compare_methods
    from .show.sliders import explore
    from .show.upload import upload

__all__ = [
    "AgeLengthKey",
    "Assessment",
    "Assignment",
    "BevertonHolt",
    "ConstantRecruitment",
    "Effort",
    "Growth",
    "HockeyStick",
    "InputError",
    "Population",
    "Quota",
    "Ricker",
    "Stock",
    "Survey",
    "adapt",
    "advice_points",
    "advice_sheet",
    "back_calculate",
    "be_the_minister",
    "bootstrap",
    "carry_forward",
    "catch_at_age",
    "catch_options",
    "closed_loop",
    "cohort_analysis",
    "compare_methods",
    "compare_rules",
    "dataset",
    "equilibrium",
    "equilibrium_population",
    "exercises",
    "explain_errors",
    "explore",
    "fit_growth",
    "fit_recruitment",
    "forecast",
    "largest_catch",
    "length_catch_curve",
    "length_cohort",
    "load",
    "long_term",
    "msvpa",
    "per_recruit",
    "plot",
    "practice",
    "production",
    "questions",
    "read_columns",
    "read_stock",
    "read_surveys",
    "read_table",
    "reference_points",
    "retrospective",
    "rules",
    "separable_vpa",
    "simulate",
    "state_space",
    "stocks",
    "table",
    "thompson_bell",
    "upload",
    "vpa",
    "vpa_replicates",
    "write_stock",
    "write_template",
    "xsa",
]


def __getattr__(name: str) -> Any:
    # These are slow to import, so they wait until they are used.
    homes = {
        "Assignment": ".course.assignment",
        "advice_sheet": ".show.advice_sheet",
        "be_the_minister": ".course.minister.board",
        "compare_methods": ".show.compare_methods",
        "explore": ".show.sliders",
        "practice": ".course.practice.widget",
        "upload": ".show.upload",
    }
    if name == "plot":
        return import_module(".show.plot", __name__)
    if name in homes:
        return getattr(import_module(homes[name], __name__), name)
    raise AttributeError(f"module 'fishlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
