"""Many versions of one stock's data, as a bootstrap or a closed loop makes them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...equations import Array
from ...stock import Stock


@dataclass(frozen=True)
class Versions:
    """Catches and survey indices with a leading axis of versions. `stock` gives all the rest."""

    stock: Stock
    catch: Array
    indices: list[Array]  # for each of the stock's surveys

    def __len__(self) -> int:
        """How many versions there are."""
        return len(self.catch)

    def only(self, which: slice) -> "Versions":
        """Some of the versions."""
        return Versions(self.stock, self.catch[which], [index[which] for index in self.indices])

    def one(self, which: int) -> Stock:
        """One version, as an ordinary Stock."""
        surveys = [
            survey.replace(index=_like(survey.index, index[which]))
            for survey, index in zip(self.stock.surveys, self.indices, strict=True)
        ]
        return self.stock.replace(catch=_like(self.stock.catch, self.catch[which]), surveys=surveys)

    def have_same_gaps(self) -> bool:
        """Does every version have an index in just the cells where `stock` has one?"""
        return all(
            np.all((index > 0) == (survey.index.to_numpy(dtype=float) > 0))
            for survey, index in zip(self.stock.surveys, self.indices, strict=True)
        )


def _like(table: pd.DataFrame | pd.Series, values: Array) -> pd.DataFrame | pd.Series:
    """The values, with the labels of the table."""
    if isinstance(table, pd.Series):
        return pd.Series(values, table.index, name=table.name)
    return pd.DataFrame(values, table.index, table.columns)
