"""What the state-space model needs of a stock, and its surveys lined up as SAM takes them."""

import numpy as np

from ...errors import InputError
from ...stock import Stock, complete
from ...survey import Survey
from ..tuning.survey_indices import SurveyIndex, ages_left_out, line_up, named_surveys

FEWEST_YEARS = 8  # for five or more standard deviations, three of them of steps between years
FEWEST_AGES = 3
MOST_CELLS = 10_000  # years times ages. A fit of that size already takes minutes


def check(stock: Stock) -> None:
    """Refuse a stock that has too little for the model to stand on, or too much to fit."""
    complete(stock, "A state-space model", "m")
    years, ages = stock.catch.shape
    if years < FEWEST_YEARS or ages < FEWEST_AGES:
        raise InputError(
            f"A state-space model learns its own variances, which takes at least {FEWEST_YEARS} "
            f"years and {FEWEST_AGES} ages. {stock.name} has {years} and {ages}. Try fl.adapt or fl.vpa."
        )
    if years * ages > MOST_CELLS:
        later = stock.years[-min(50, max(MOST_CELLS // ages, FEWEST_YEARS)) :]
        raise InputError(
            f"{stock.name} is too large for a state-space model: {years} years times {ages} ages is "
            f"over the limit of {MOST_CELLS:,}. Fit the later years, with stock.between({later[0]}, "
            f"{later[-1]}), or pool the old ages with stock.with_plus_group."
        )
    caught = (stock.catch > 0).any().to_numpy(copy=True)
    caught[-2:] = caught[-2:].any()  # they share one F
    if not caught.all():
        raise InputError(
            f"{stock.name} has no catch at age {stock.ages[~caught][0]} in any year, so F there has "
            "no logarithm. Leave that age out with stock.with_ages, or pool it with "
            "stock.with_plus_group."
        )


def surveys_of(stock: Stock, next_year: bool = False) -> tuple[list[SurveyIndex], list[str]]:
    """The surveys, each at the middle of its period, and notes on what could not be used.

    With `next_year` they run a year past the catch, if any of them has fish by age in that year.
    """
    surveys, notes = _lined_up(stock, extra_years=int(next_year))
    if not next_year or any(np.isfinite(survey.log_index[-1]).any() for survey in surveys):
        return surveys, notes
    surveys, notes = _lined_up(stock, extra_years=0)
    idle = (
        f"next_year=True changed nothing, as no survey by age can be used in {stock.years[-1] + 1}. "
        "If one should be there, note that stock.between cuts the surveys too."
    )
    return surveys, [idle, *notes]


def _lined_up(stock: Stock, extra_years: int) -> tuple[list[SurveyIndex], list[str]]:
    """The surveys on the stock's ages, up to so many years after the catch, and the notes."""
    notes: list[str] = []
    if stock.plus_group:
        # This model's plus group is a state like any other, so a survey may see it as one more age.
        matched = []
        for name, survey in named_surveys(stock).items():
            if (cut := _up_to_plus_group(survey, int(stock.ages[-1]))) is not None:
                matched.append(cut.replace(name=name))
                notes += [f"{name}: {remark}" for remark in _pooled_or_cut(stock, survey, cut)]
            else:
                notes.append(f"{name} has only ages within the plus group, and was not used.")
        stock = stock.replace(plus_group=False, surveys=matched)
    lined, more = line_up(stock, extra_years)
    return [_at_one_moment(survey) for survey in lined], notes + more


def _up_to_plus_group(survey: Survey, oldest: int) -> Survey | None:
    """The survey, with a column at age `oldest` only if that holds all the older fish too."""
    index = survey.index
    if index.ndim == 1 or index.columns[-1] < oldest:
        return survey
    cut = index.loc[:, : oldest - 1].copy()
    if survey.plus_group and oldest in index.columns:
        cut[oldest] = index.loc[:, oldest:].sum(axis=1, skipna=False)
    return survey.replace(index=cut, plus_group=False) if (cut > 0).to_numpy().any() else None


def _pooled_or_cut(stock: Stock, survey: Survey, cut: Survey) -> list[str]:
    """Remarks on what became of the survey's ages within the plus group."""
    if cut is survey:
        return []
    ages, oldest = survey.index.columns, stock.ages[-1]
    if oldest not in cut.index.columns:
        return ages_left_out(stock, survey, ages[ages >= oldest])
    return [f"ages {oldest}-{ages[-1]}+ were summed, as in the catch."] if ages[-1] > oldest else []


def _at_one_moment(survey: SurveyIndex) -> SurveyIndex:
    """The survey at the middle of its period, without any sum over fish that all weigh nothing."""
    log_index, middle = survey.log_index.copy(), (survey.start + survey.end) / 2
    if survey.summed is not None:
        log_index[~survey.summed.any(axis=1), -1] = np.nan
    return survey._replace(log_index=log_index, start=middle, end=middle)
