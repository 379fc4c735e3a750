"""How often does a careful student find the secret of assignment 4?

python -m tools.secret_rates 40     with 40 fresh stocks for each trouble
"""

import sys
import time
import warnings

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.key import Paper, key_for
from fishlib.course.secret import troubles
from fishlib.course.secret.dealing import dealt
from fishlib.course.secret.evidence import selection_change, unrest
from fishlib.course.secret.truth import NEAR_ENOUGH, hidden, true_f

SEED, ADVISED_F = 2718, 0.3


def careful_diagnosis(stock: fl.Stock) -> str:
    """It leaves the residuals aside, since the stocks are picked by those."""
    past = fl.retrospective(stock, fl.adapt)
    if past.mohn_rho["ssb"] > 0.3:
        return troubles.RISE_IN_M
    alone = {x.name: fl.adapt(stock.replace(surveys=[x])).ssb.iloc[-1] for x in stock.surveys}
    if max(alone.values()) > 1.5 * min(alone.values()):
        return f"{max(alone, key=lambda name: alone[name])} survey drifts"
    young = selection_change(past.runs[stock.years[-1]])[2]
    return troubles.NONE if 1 / 1.5 < young < 1.5 else troubles.SELECTION


def mended(stock: fl.Stock, diagnosis: str) -> fl.Assessment:
    """Without the drifting survey, or with whichever of six rises in M leaves the least unrest."""
    if diagnosis in troubles.MISSING_FISH:
        rises = [
            more * (stock.years >= year) for more in (0.25, 0.4) for year in (2017, 2018, 2019)
        ]
        runs = [fl.adapt(stock.replace(m=stock.m.add(x, axis="index"))) for x in rises]
        return min(runs, key=unrest)
    sound = [x for x in stock.surveys if x.name != troubles.DRIFTS.get(diagnosis)]
    return fl.adapt(stock.replace(surveys=sound))


def advises_well(run: fl.Assessment, stock: fl.Stock) -> bool:
    """Whether the run's forecast comes near enough to the F that is meant."""
    start = fl.carry_forward(run, run.recruits.median())
    tonnes = fl.forecast(start, [fl.Effort(ADVISED_F)]).yields.iloc[0]
    return NEAR_ENOUGH[0] <= true_f(stock, tonnes) / ADVISED_F <= NEAR_ENOUGH[1]


def mends(run: fl.Assessment, diagnosis: str, stock: fl.Stock) -> bool:
    """Whether the assignment's check accepts this mending."""
    key = key_for(4)
    answers = key.values({"stock": stock, "diagnosis": diagnosis, "mended": run})
    return key.mark(Paper(stock, answers), "mending").points > 0


def outcome(stock: fl.Stock, trouble: str) -> dict[str, bool]:
    """What the careful student earns, and what one who mends nothing does."""
    seen = hidden(stock)
    diagnosis = careful_diagnosis(seen)
    run = mended(seen, diagnosis)
    return {
        "diagnosis": troubles.fits(diagnosis, trouble),
        "mending": mends(run, diagnosis, seen),
        "advice": advises_well(run, stock),
        "advice, unmended": advises_well(fl.adapt(seen), stock),
    }


def main(count: int) -> None:
    warnings.simplefilter("ignore", UserWarning)
    random, seconds = np.random.default_rng(SEED), 0.0
    for trouble, chance in troubles.CHANCES.items():
        started = time.process_time()
        stocks = [dealt(trouble, random, "Simulated") for _ in range(count)]
        seconds += chance * (time.process_time() - started) / count
        earned = pd.DataFrame([outcome(stock, trouble) for stock in stocks]).sum()
        print(f"{trouble}, of {count}: {earned.to_dict()}", flush=True)
    print(f"Dealing a stock takes {seconds:.2f} s of processor time.")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 40)
