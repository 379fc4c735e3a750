"""Read the answers of other packages, in tests/reference."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import fishlib as fl


def reference(name):
    return json.loads((Path(__file__).parent / "reference" / f"{name}.json").read_text())


def runs(*names, keep=lambda settings: True):
    """A test case for each run of these files: the stock as it was used, settings, results."""
    for name in names:
        file = reference(name)
        for run, settings in file["settings"]["runs"].items():
            if keep(settings):
                case = (stock_of(file, settings), settings, file["results"][run])
                yield pytest.param(*case, id=f"{name}-{run}")


def stock_of(file, settings):
    stock = fl.load(file["inputs"]["stock"])
    weight = stock.stock_weight
    if file["inputs"]["stock"] == "icelandic_cod":
        weight.loc[1961, 11] = 0.75
    stock = stock.replace(
        stock_weight=weight,
        f_before_spawning=0,
        m_before_spawning=0,
        fbar_ages=file["settings"].get("fbar_ages", stock.fbar_ages),
    )
    if "last_age" not in settings:
        return stock
    if settings["plus_group"]:
        return stock.with_plus_group(settings["last_age"])
    return stock.with_ages(stock.ages[0], settings["last_age"])


def labelled(entry):
    values = np.array(entry["values"], dtype=float)
    if values.ndim == 2:
        return pd.DataFrame(values, entry["years"], entry.get("ages"))
    return pd.Series(values, entry.get("years") or entry["ages"])


def assert_agrees(ours, entry, rtol):
    theirs = labelled(entry)
    known = theirs.notna().to_numpy()
    assert known.any()
    ours = ours.reindex_like(theirs).to_numpy()
    np.testing.assert_allclose(ours[known], theirs.to_numpy()[known], rtol=rtol, atol=1e-12)
