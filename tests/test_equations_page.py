"""Each line of Python on the page of equations gives what the library gives."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

PAGE = Path(__file__).parent.parent / "docs" / "equations.md"
ROW = re.compile(r"(?m)^\| 0[1-6] \| (.+?) \| .+ \| `(.+)` \|$")
LINES = dict(ROW.findall(PAGE.read_text(encoding="utf-8")))


def one_cell(run):
    """The symbols of age 5 in 1977."""
    F, M = run.f.loc[1977, 5], run.stock.m.loc[1977, 5]
    N, survivors, C = run.n.loc[1977, 5], run.n.loc[1978, 6], run.stock.catch.loc[1977, 5]
    return {"F": F, "M": M, "Z": np.log(N / survivors), "N": N, "survivors": survivors, "C": C}


def rebuilding(cod):
    """Chapters 01 to 03. By what a line gives: the values of its names, that answer among them."""
    early = cod.between(1974, 1979).replace(f_before_spawning=0, m_before_spawning=0)
    run, pope = fl.vpa(early, 0.6), fl.cohort_analysis(early, 0.6)
    catches = cod.cohort(1974)
    n = fl.back_calculate(catches, natural_deaths=0.18).n
    tables = {"n": run.n, "f": run.f, "fbar": run.fbar, "biomass": run.biomass, "ssb": run.ssb}
    tables |= {"weight": early.stock_weight, "maturity": early.maturity, "year": 1977}
    tables["pattern"] = [run.selection((year, year)) for year in early.years]
    tables["survivors"] = [*(run.n * np.exp(-run.f - early.m)).loc[1977, :13], np.nan]
    return {
        "a cohort one year back": {"N": n[5], "survivors": n[6], "C": catches[5], "d": 0.18},
        "total mortality: rates add": one_cell(run),
        "survivors: the **stock equation**": one_cell(run),
        "catch: the **catch equation**": one_cell(run),
        "the fish behind a catch": one_cell(run),
        "mean $F$, here of ages 5-10": tables,
        "selection in each year": tables,
        "biomass": tables,
        "spawners, on 1 January": tables,
        "a year's survivors, by age": tables,
        "one year back: **Pope's step**": one_cell(pope),
        "$F$ from the fall in numbers": one_cell(pope),
    }


def predicting(cod):
    """Likewise for chapters 04 to 06."""
    run = fl.vpa(cod, 0.4)
    curve = fl.fit_recruitment(run.ssb, run.recruits, "beverton_holt", lag=3)
    start = fl.carry_forward(run, curve)
    ahead, steady = fl.forecast(start, [fl.Effort(0.3)]), fl.equilibrium(start, [0.3]).iloc[0]
    year = {"mean_f": 0.3, "selection": start.selection, "F": ahead.f.iloc[0]}
    year |= {"catch": ahead.catch.iloc[0], "catch_weight": start.catch_weight}
    year["tonnes"] = ahead.yields.iloc[0]
    balance = {"alpha": curve.alpha, "K": curve.k, "S": steady.ssb, "R": steady.recruits}
    balance["phi"] = fl.per_recruit(start, [0.3]).ssb.iloc[0]
    residuals = curve.pairs.residual
    futures = fl.simulate(start, fl.rules.ConstantF(0.5), years=10, replicates=50, seed=1)
    limit = futures.ssb.min().median()
    ices = {"target": 0.3, "trigger": 5e6}

    def watched(seen):
        ices["S"] = np.asarray(seen.ssb).item()
        return fl.rules.SlidingF(0.3, 5e6)(seen)

    calm = fl.carry_forward(run, 150_000)  # with no luck, the quota takes just the F that was meant
    ices["mean_f"] = fl.simulate(calm, watched, years=1, replicates=1).fbar.iloc[0, 0]

    def on(kind):
        return {"alpha": 2, "K": 50_000, "S": 80_000, "R": kind(2, 50_000)(80_000)}

    return {
        "$F$ at each age": year,
        "a year's yield": year,
        "Beverton-Holt recruits": on(fl.BevertonHolt),
        "Ricker recruits": on(fl.Ricker),
        "hockey-stick recruits": on(fl.HockeyStick),
        "scatter around the curve": {
            "residuals": residuals,
            "k": len(residuals),
            "sigma": curve.sigma,
        },
        "Beverton-Holt equilibrium": balance,
        "recruits at equilibrium": balance,
        "the ICES rule": ices,
        "risk": {
            "futures": futures,
            "limit": limit,
            "risk": futures.measures(limit)["value"].risk,
        },
    }


@pytest.fixture(scope="module")
def cases():
    cod = fl.load("icelandic_cod")
    return rebuilding(cod) | predicting(cod)


def test_every_line_has_its_case(cases):
    assert list(LINES) == list(cases)


@pytest.mark.parametrize("gives", LINES)
def test_the_line_gives_what_the_library_gives(cases, gives):
    names, answer = {"np": np, "pd": pd} | cases[gives], LINES[gives].partition(" = ")[0]
    right = names.pop(answer)
    exec(LINES[gives], names)
    np.testing.assert_allclose(names[answer], right, rtol=1e-6)
