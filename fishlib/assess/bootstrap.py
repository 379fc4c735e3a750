"""The bootstrap (chapter 11): take a run as the truth, and see how far its method strays from it.

tuning/redrawn.py makes the new data. This file runs them, and judges the band.
"""

from collections.abc import Iterable

import numpy as np

from .._checks import inputs
from .._checks.notes import Doubt, hushed, of_kind
from .._progress import progress
from ..equations import Array
from ..errors import InputError
from ..stock import Stock
from .catch_at_age import catch_at_age
from .replicates import Replicates, Series, read_count
from .second_opinion import WORDS
from .tuning.fitted import Fitted
from .tuning.redrawn import Redrawing
from .tuning.rerun import Method, attempt, one_of_many, rerun
from .xsa.many import AT_ONCE, xsa_each, xsa_options

FEWEST_FOR_A_BAND = 20  # with fewer replicates, a tail of 5% holds none
ENOUGH = 100  # replicates, for the ends of a band to be steady
ERRORS_IN_90 = 1.645  # standard errors either way, for a 90% band
MOST_FAILURES = 0.1  # if so many are lost, all from the tails, a 90% band is only an 81% one


def mirrored(estimate: Array, replicates: Array) -> Array:
    """What the truth would be, if the estimate had erred by the same factor as each replicate."""
    with np.errstate(invalid="ignore", divide="ignore"):
        error = replicates / estimate
        return np.where(error > 0, estimate / error, estimate)  # a year without fishing keeps its 0


def bootstrap(
    stock: Stock, method: Method, *, replicates: int, seed: int, catch_cv: float | None = None
) -> "Bootstrap":
    """Take the run as the truth, make new surveys and catches from it, and tune to them many times.

        ln I* = ln I - its own residual + the residual of a year drawn at random
        a possible truth = estimate / (replicate / estimate)

    A replicate that comes out 1.2 times the run shows that the run may be 1.2 times the truth. So
    the result holds the replicates mirrored about the run, which is called the basic bootstrap. That
    takes a method's bias off, where the replicates themselves would have it twice.
    `fl.assess.bootstrap.mirrored??` shows that arithmetic, and
    `fl.assess.tuning.redrawn.with_other_years??` the new surveys.

    All ages of a survey get the same drawn year, so that year effects stay whole. The residuals are
    first enlarged a little, since a fit lies closer to its data than the truth does.

    catch_cv: the error of each catch, as a share. By default it is estimated from how rough the table
        of F is, and a note gives it. 0 takes the catches as exact.

    The band leaves out errors in M, unreported catches, a drift in catchability, and any fault of the
    model that the run itself hides. It is doubted if `fl.catch_at_age` falls outside it, if the run
    does, or if over a tenth of the replicates fail. Those that fail are left out, and counted in
    `.failures`. docs/evidence.md says how often the band holds the truth.

    The result keeps the first run's `notes` and `doubts`. The replicates give no warnings of their own.
    `fl.xsa`, or a `functools.partial` of it, tunes many replicates at once, which is far quicker
    than XSA inside a function of your own.

    >>> import fishlib as fl
    >>> many = fl.bootstrap(fl.load("icelandic_haddock"), fl.xsa, replicates=3, seed=1)
    >>> many.ssb.loc[2014].nunique()  # three answers for the last year
    3
    """
    run = rerun(method, stock, "The first run")
    if not isinstance(run, Fitted) or not run.catchability:
        raise InputError("A bootstrap needs a method that is tuned to surveys, such as fl.xsa.")
    if catch_cv is not None:
        catch_cv = inputs.number(catch_cv, "catch_cv, a share like 0.1,", 0, 3)
    redrawing = Redrawing(stock, run, catch_cv, inputs.whole(seed, "seed"))
    count = read_count(replicates, stock)
    n, f, refusal = _tune_all(method, redrawing, count, run.n.shape)
    good = np.isfinite(n + f).all(axis=(1, 2))
    if not good.any():
        raise InputError(
            f"The first run gave an answer, but no replicate did. The first said: {refusal}"
        )
    failures = count - int(good.sum())
    notes = [_left_out(redrawing.catch_cv, count - failures), _failed(failures, count, refusal)]
    return Bootstrap(run, n[good], f[good], failures, notes)


def _tune_all(
    method: Method, redrawing: Redrawing, count: int, shape: tuple[int, int]
) -> tuple[Array, Array, str]:
    """N and F of each replicate, with NaN for one that failed, and the first failure's reason."""
    n, f = np.full((2, count, *shape), np.nan)
    options, first_refusal = xsa_options(method), ""
    at_once = 1 if options is None else AT_ONCE
    for first in progress(range(0, count, at_once), "Bootstrap"):
        batch = slice(first, min(first + at_once, count))
        versions = redrawing.versions(batch.stop - first)
        if options is not None:
            n[batch], f[batch] = xsa_each(versions, options)
            if first_refusal:
                continue
        # Any other method runs here. So does the first XSA that did not settle, to say why.
        for k in np.flatnonzero(np.isnan(n[batch, 0, 0]))[:1].tolist():
            with one_of_many():
                again, refusal = attempt(method, versions.one(k))
            if again is None:
                first_refusal = first_refusal or refusal
            elif again.n.shape != shape:
                raise InputError("The method must keep the same years and ages in every run.")
            else:
                n[first + k], f[first + k] = again.n.to_numpy(), again.f.to_numpy()
    return n, f, first_refusal


class Bootstrap(Replicates):
    """Tables `ssb`, `fbar` and `recruits`, with years down and possible truths across.

    Each table is mirrored about the run by itself, so read them one at a time.
    failures: how many replicates gave no answer, and are not in the tables.

    >>> import fishlib as fl
    >>> fl.bootstrap(fl.load("icelandic_haddock"), fl.xsa, replicates=3, seed=1).failures
    0
    """

    failures: int
    _run: Fitted

    def __init__(
        self, run: Fitted, n: Array, f: Array, failures: int, notes: Iterable[str]
    ) -> None:
        """Keep the replicates as they came, and judge their band."""
        self._keep(_run=run, failures=failures)
        super().__init__(run.stock, n, f)
        self._keep_notes(run.notes, notes, self._band_doubts())

    def _values(self, series: Series) -> Array:
        """The replicates' series, mirrored about the run's."""
        estimate = series(self._stock, self._run.n.to_numpy(), self._run.f.to_numpy())
        return mirrored(estimate, super()._values(series))

    def _band_doubts(self) -> list[Doubt]:
        """The last year's band should hold the run, and the answer of a method of another build."""
        if len(self._n) < FEWEST_FOR_A_BAND:
            return []
        name = "ssb" if "ssb" in self._run.summary() else "fbar"
        low, high = getattr(self, name).iloc[-1].quantile([0.05, 0.95])
        return _biased(self._run, name, low, high) or _too_narrow(self._run, name, low, high)


def _outside(value: float, name: str, low: float, high: float) -> str:
    """Such as "30% under the 90% band of ...", or "" if the value is in it or within 1% of it."""
    band = f"the 90% band of the last {WORDS[name]}"
    if 0 < value < low / 1.01:
        return f"{1 - value / low:.0%} under {band}"
    return f"{value / high - 1:.0%} over {band}" if value > 1.01 * high > 0 else ""


def _biased(run: Fitted, name: str, low: float, high: float) -> list[Doubt]:
    """A doubt, if the method's bias is larger than its scatter."""
    where = _outside(getattr(run, name).iloc[-1], name, low, high)
    words = (
        f"The run lies {where}: on data made from its own answer, the method is biased. Believe "
        "neither the run nor the band. Try fl.catch_at_age or fl.state_space, which have "
        ".standard_errors of their own."
    )
    return [Doubt("outside band", words)] if where else []


def _too_narrow(run: Fitted, name: str, low: float, high: float) -> list[Doubt]:
    """A doubt, if the catch-at-age model finds what the band rules out."""
    # A method that fits the catches is already of that build, and one doubt of a gap is enough.
    if "catch" in run.residuals or of_kind("cross-check", run.notes):
        return []
    try:
        with hushed():
            other = catch_at_age(run.stock)
    except InputError:
        return []
    theirs = getattr(other, name).iloc[-1]
    where = _outside(theirs, name, low, high)
    error = other.standard_errors[name].iloc[-1]  # type: ignore[attr-defined]
    reach = np.exp(ERRORS_IN_90 * error)
    lower, upper = map(inputs.roughly, (min(low, theirs / reach), max(high, theirs * reach)))
    words = (
        f"fl.catch_at_age lies {where}. The choice of method matters more than the noise, and the "
        "band leaves that out. Widen it to take in that method's own band, which gives "
        f"{lower} to {upper}, and look at fl.compare_methods(stock)."
    )
    return [Doubt("narrow band", words)] if where else []


def _left_out(catch_cv: float, count: int) -> str:
    """What every reader of a band should know."""
    few = f" With under {ENOUGH} replicates, its ends are rough, and too close." * (count < ENOUGH)
    return (
        f"The band has the noise of the surveys, and a CV of {catch_cv:.2f} in the catches. It leaves "
        f"out errors in M, unreported catches, a drift in catchability, and the choice of method.{few}"
    )


def _failed(failures: int, count: int, refusal: str) -> str:
    """A note on the replicates that gave no answer, or a doubt if they are many."""
    if not failures:
        return ""
    words = f"{failures} of {count} replicates gave no answer, and were left out."
    if failures <= MOST_FAILURES * count:
        return words
    return Doubt(
        "failed replicates",
        f"{words} They are likely to be the most extreme, so the band is too narrow. Use "
        f"fl.catch_at_age and its .standard_errors instead. The first said: {refusal}",
    )
