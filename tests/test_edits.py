"""No edit to a table reaches a fishlib object, and fishlib edits no table, in any pandas."""

import contextlib
import copy
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import fishlib as fl
from fishlib._frozen import Frozen
from tests.assess import test_multispecies as sea

HADDOCK = fl.load("icelandic_haddock")


def population():
    run = fl.vpa(HADDOCK, 0.4)
    return fl.carry_forward(run, fl.fit_recruitment(run.ssb, run.recruits, "constant", 2))


RESULTS = {
    "stock": lambda: fl.load("icelandic_haddock"),
    "plus group": lambda: HADDOCK.with_plus_group(7),
    "xsa": lambda: fl.xsa(HADDOCK),
    "replicates": lambda: fl.vpa_replicates(HADDOCK, catch_cv=0.1, replicates=3, seed=1, f_last=1),
    "retrospective": lambda: fl.retrospective(HADDOCK, lambda stock: fl.vpa(stock, 0.4), 1),
    "multispecies": lambda: fl.msvpa(
        sea.STOCKS, sea.F_LAST, suitability=sea.by_prey(sea.U), **sea.KNOWN
    ),
    "forecast": lambda: fl.forecast(population(), [fl.Effort(0.3)] * 2),
    "futures": lambda: fl.simulate(
        population(), fl.rules.ConstantF(0.3), years=3, replicates=4, seed=1
    ),
    "table": lambda: fl.table(HADDOCK.catch),
}


def reachable(thing):
    """Every table, set of labels and dictionary that public names lead to."""
    if isinstance(thing, Frozen):
        for name in dir(thing):
            if not name.startswith("_"):
                with contextlib.suppress(fl.InputError):  # as for .ssb with no maturity
                    yield from reachable(getattr(thing, name))
    elif isinstance(thing, tuple | list | dict):
        for part in thing.values() if isinstance(thing, dict) else thing:
            yield from reachable(part)
    if isinstance(thing, pd.DataFrame | pd.Series | pd.Index | dict):
        yield thing


def contents(thing):
    """As text, which can share no memory with a table."""
    return [
        str(list(part)) if isinstance(part, dict) else pd.DataFrame(part).to_csv()
        for part in reachable(thing)
    ]


def spoil(part):
    if isinstance(part, dict):
        part.clear()
    elif isinstance(part, pd.Index):
        part.name = "spoilt"
    elif part.size:
        with contextlib.suppress(ValueError):  # pandas 3 makes this array read-only
            part.to_numpy()[-1] = part.to_numpy()[0]
        part.iloc[0] = part.iloc[len(part) // 2]
        for labels in part.axes:
            labels.name = "spoilt"


@pytest.mark.parametrize("name", RESULTS)
def test_editing_what_comes_back_changes_nothing(name):
    result = RESULTS[name]()
    before = contents(result)
    for part in list(reachable(result)):
        spoil(part)
    assert before and contents(result) == before
    assert contents(RESULTS[name]()) == before


def tables():
    run = fl.vpa(HADDOCK, 0.4)
    given = {"catch": HADDOCK.catch, "weight": HADDOCK.catch_weight, "ssb": run.ssb}
    given |= {"n": run.n, "f": run.f, "last": run.n.iloc[-1], "recruits": run.recruits}
    return copy.deepcopy(given | {"index": HADDOCK.surveys[0].index})


MAKERS = {
    "stock": lambda t: fl.Stock(
        t["catch"], 0.2, catch_weight=t["weight"], landings=t["ssb"], published={"n": t["n"]}
    ),
    "survey": lambda t: fl.Survey(t["index"]),
    "assessment": lambda t: fl.Assessment(HADDOCK, t["n"], t["f"]),
    "curve": lambda t: fl.fit_recruitment(t["ssb"], t["recruits"], "constant", 2),
    "population": lambda t: population().replace(n=t["last"], past_ssb=t["ssb"]),
    "table": lambda t: fl.table(t["ssb"].rename_axis(None).to_frame()),
}


@pytest.mark.parametrize("name", MAKERS)
def test_what_went_in_is_neither_changed_nor_listened_to(name):
    mine = tables()
    result = MAKERS[name](mine)
    assert contents(mine) == contents(tables())
    before = contents(result)
    for table in mine.values():
        spoil(table)
    assert contents(mine) != contents(tables())
    assert contents(result) == before


def test_each_bootstrap_replicate_starts_from_the_surveys_as_they_were():
    seen = []

    def method(stock):
        seen.append(stock.surveys[0].index)
        return first

    first, survey = fl.xsa(HADDOCK), HADDOCK.surveys[0]
    fl.bootstrap(HADDOCK, method, replicates=3, seed=1)
    residuals = first.residuals[survey.name][4].dropna()
    expected = (np.log(survey.index[4]) - residuals).dropna()
    drawn = [(np.log(index[4]) - expected).dropna() for index in seen[1:]]
    assert [len(errors) for errors in drawn] == [len(residuals)] * 3
    # All draw on one error for each year. Errors piled on the last replicate's would all differ.
    distinct = 1 + (np.diff(np.sort(np.concatenate(drawn))) > 1e-9).sum()
    assert len(residuals) / 2 < distinct <= len(residuals)


def test_the_options_of_pandas_are_left_alone():
    code = (
        "import pandas as pd; before = pd.describe_option('', False); import fishlib as fl; "
        "fl.table(fl.xsa(fl.load('icelandic_haddock')).n); "
        "print(pd.describe_option('', False) == before)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "True"
