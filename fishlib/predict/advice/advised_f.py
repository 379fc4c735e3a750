"""The F that ICES's rule advises for one year (chapter 17, "The advice rule")."""

from typing import NamedTuple

from ..interim import Outlook
from ..targets import Effort

# If at least this share of the year's fishing comes before spawning, the stock spawns late.
LATE = 0.5


def advised_f(spawning: "Spawning", fmsy: float, btrigger: float, blim: float) -> "Advised":
    """F = Fmsy min(1, S / Btrigger), or less if that would leave the stock under Blim.

    `Spawning` says which year's stock is S, and which is held against Blim.
    """
    by_rule = fmsy * min(1, spawning.before / btrigger) if btrigger else fmsy
    if spawning.after(by_rule) >= blim:
        return Advised(by_rule, for_blim=False)
    return Advised(spawning.f_that_leaves(blim, by_rule) or 0.0, for_blim=True)


class Advised(NamedTuple):
    """A mean F, and whether it was lowered for the sake of Blim."""

    f: float
    for_blim: bool


class Spawning:
    """The spawning stock before the advised catch and after it, as ICES's tables take them.

    | The fish spawn                  | before: the rule's S | after: held against Blim |
    | before any fishing              | the advice year      | the year after           |
    | in spring, after some fishing   | the year before      | the year after           |
    | late, after most of the fishing | the year before      | the advice year          |

    So `before` is the last spawning that the catch cannot touch. The three rows follow ICES's advice
    for North Sea saithe, western Baltic herring and Celtic Sea herring: see docs/evidence.md.
    """

    def __init__(self, outlook: Outlook, last_assessed: float) -> None:
        """`last_assessed` is the spawning stock in the last year of data."""
        self.outlook = outlook
        share = _share_fished_before_spawning(outlook)
        self.fished_first, self.late = share > 0, share >= LATE
        self.year_before = outlook.year - 1 if self.fished_first else outlook.year
        self.year_after = outlook.year if self.late else outlook.year + 1
        if not self.fished_first:
            self.before = float(outlook.first_year(Effort(0)).ssb)
        else:
            self.before = last_assessed if outlook.interim_ssb is None else outlook.interim_ssb

    def after(self, f: float) -> float:
        """The spawning stock that this mean F leaves."""
        return float(self.outlook.forecast([Effort(f)] * 2)[0].ssb[self.year_after])

    def f_that_leaves(self, tonnes: float, highest: float) -> float | None:
        """The mean F that leaves so many tonnes of spawners, if one from 0 to `highest` does."""
        from scipy.optimize import brentq

        if not self.after(highest) <= tonnes <= self.after(0):
            return None
        return brentq(lambda f: self.after(f) - tonnes, 0, highest, xtol=1e-9)


def _share_fished_before_spawning(outlook: Outlook) -> float:
    """The share of F that comes before spawning: a mean over ages, by the spawners fished at each."""
    stock = outlook.population
    fished = outlook.numbers() * stock.stock_weight * stock.maturity * stock.selection
    if not fished.sum():
        return 0.0
    return round(float(fished @ stock.f_before_spawning / fished.sum()), 9)
