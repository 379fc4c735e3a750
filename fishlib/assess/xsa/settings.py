"""XSA's settings, checked, with ages turned into positions in the table."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._checks import inputs
from ...equations import Array
from ...errors import InputError
from ...stock import Stock, true_ages


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What `xsa` was asked for. Its docstring says what each means."""

    q_plateau: int  # the position of the age whose q the older ages borrow
    power_ages: int  # how many of the youngest ages follow the power model
    shrink_f_ages: int
    shrink_f_years: int
    taper: Array  # the weight of each year
    recent: slice  # the years whose weight is above 0
    shrink_f_se: float
    min_se: float
    shrink_n: bool
    exact: bool


def read_settings(stock: Stock, options: dict[str, Any]) -> Settings:
    """The Settings, from all the keyword arguments of `xsa`."""
    inputs.choice(options["equation"], "equation", ["pope", "exact"])
    plateau, power_ages, below = read_ages(
        stock, options["q_plateau_age"], options["power_model_up_to_age"], options["shrink_f_ages"]
    )
    taper = read_taper(stock, options["taper_years"], options["taper_power"])
    return Settings(
        q_plateau=plateau,
        power_ages=power_ages,
        shrink_f_ages=below,
        shrink_f_years=read_shrink_years(stock, options["shrink_f_years"]),
        taper=taper,
        recent=slice(int(np.argmax(taper > 0)), None),
        shrink_f_se=inputs.number(options["shrink_f_se"], "shrink_f_se", 1e-3),
        min_se=inputs.number(options["min_se"], "min_se", 1e-3),
        shrink_n=bool(options["shrink_n"]),
        exact=options["equation"] == "exact",
    )


def read_ages(
    stock: Stock,
    q_plateau_age: int | None,
    power_model_up_to_age: int | None,
    shrink_f_ages: int | None,
) -> tuple[int, int, int]:
    """The `q_plateau`, `power_ages` and `shrink_f_ages` of Settings, with their defaults."""
    first, top = stock.ages[0], true_ages(stock) - 1
    plateau, power_ages, below = top - 1, 0, min(3, top)
    if q_plateau_age is not None:
        plateau = inputs.whole(q_plateau_age, "q_plateau_age", first) - first
    if power_model_up_to_age is not None:
        last = inputs.whole(power_model_up_to_age, "power_model_up_to_age")
        power_ages = max(last - first + 1, 0)
    if shrink_f_ages is not None:
        below = inputs.whole(shrink_f_ages, "shrink_f_ages", 1)
    if not power_ages <= plateau <= top:
        raise InputError(
            f"q_plateau_age must lie in the true ages {first}-{first + top}, and above any power model."
        )
    if not 0 < below <= top:
        raise InputError(f"{stock.name} has {top} true ages below its last. Lower shrink_f_ages.")
    return plateau, power_ages, below


def read_shrink_years(stock: Stock, years: int) -> int:
    """`shrink_f_years`, if the stock has that many before its last."""
    if inputs.whole(years, "shrink_f_years", 1) >= len(stock.years):
        raise InputError(f"{stock.name} has only {len(stock.years)} years. Lower shrink_f_years.")
    return int(years)


def read_taper(stock: Stock, years: int, power: float) -> Array:
    """The weight (1 - (d / years)^power)^power of each year, d years before the last."""
    ago = np.arange(len(stock.years))[::-1] / inputs.whole(years, "taper_years", 1)
    return (1 - ago.clip(max=1) ** inputs.number(power, "taper_power")) ** power
