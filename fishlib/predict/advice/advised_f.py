"""The F that ICES's rule advises for one year (chapter 17, "The advice")."""

from typing import NamedTuple

from ..interim import Outlook
from ..targets import Effort


def advised_f(outlook: Outlook, fmsy: float, btrigger: float, blim: float) -> "Advised":
    """F = Fmsy min(1, S / Btrigger), or less if that would leave the stock under Blim."""
    from scipy.optimize import brentq

    def spare(f: float) -> float:
        """The tonnes of spawners over Blim a year later."""
        return outlook.forecast([Effort(f)] * 2)[0].ssb.iloc[1] - blim

    ssb = outlook.first_year(outlook.as_before()).ssb
    stock = f"The spawning stock in {outlook.year} is forecast at {ssb:,.0f} t"
    if ssb >= btrigger:
        by_rule = Advised(fmsy, f"{stock}, which is not under MSY Btrigger, so F is Fmsy.")
    else:
        reason = f"{stock}, which is under MSY Btrigger, so Fmsy is lowered in proportion."
        by_rule = Advised(fmsy * ssb / btrigger, reason)
    if spare(by_rule.f) >= 0:
        return by_rule
    if spare(0.0) <= 0:
        return Advised(0.0, f"{stock}. Even with no catch it will be under Blim a year later.")
    reason = f"{stock}. F is lowered until the forecast for a year later is no longer under Blim."
    return Advised(brentq(spare, 0, by_rule.f), reason)


class Advised(NamedTuple):
    """A mean F, and the reason for it in words."""

    f: float
    reason: str
