"""The spawning stock before and after a quota, in many futures: what a risk is counted from."""

from dataclasses import asdict, dataclass, replace

from ..._checks.notes import Doubt, hushed
from ...equations import Array
from ..biology import Biology
from ..forecast import quiet_forecast
from ..interim import Outlook
from ..recruits_luck import luck_left_out
from ..rules import ConstantF
from ..rules.seen import Rule, Seen
from ..rules.simulation import simulate
from ..targets import Effort, Quota

FEW_SPAWNERS = 0.05  # a share of the spawning stock too small for its luck to matter
NO_LAST_F = (
    "This stock is fished before it spawns, but last year's F is not known, so next year's spawning "
    "stock is compared with this year's unfished one. Use population.replace(last_f=...)."
)


@dataclass(frozen=True)
class Uncertainty:
    """The settings of `simulate` with which the risk of a quota is found."""

    start_cv: float
    implementation_cv: float
    replicates: int
    seed: int
    autocorrelation: float | None = None


def spawners_now(outlook: Outlook, uncertainty: Uncertainty) -> Array:
    """This year's spawning stock in each future, at last year's F, so that no quota can move it."""
    if outlook.interim is None:  # otherwise last year's fishing needs the errors that it has below
        uncertainty = replace(uncertainty, implementation_cv=0)
    return _last_spawners(outlook, ConstantF(outlook.last_f or 0.0), 1, uncertainty)


def spawners_under(outlook: Outlook, tonnes: float, uncertainty: Uncertainty) -> Array:
    """This year's spawning stock in each future, for fish that spawn while the quota is taken."""
    return _last_spawners(outlook, lambda seen: Quota(tonnes), 1, uncertainty)


def spawners_next(outlook: Outlook, tonnes: float, uncertainty: Uncertainty) -> Array:
    """Next year's spawning stock in each future, if next year's F is the one that the quota took."""

    def rule(seen: Seen) -> Quota | Effort:
        """The quota first, and then the F that it took."""
        return Effort(seen.last_f) if seen.years_passed else Quota(tonnes)

    return _last_spawners(outlook, rule, 2, uncertainty)


def _last_spawners(outlook: Outlook, rule: Rule, years: int, uncertainty: Uncertainty) -> Array:
    """The spawning stock in each future, in the last of so many years under a rule."""
    settings = asdict(uncertainty) | {"years": years + len(outlook.before)}
    with hushed():
        futures = simulate(outlook.population, rule, interim=outlook.interim, **settings)
    return futures.ssb.to_numpy()[-1]


def left_out_of_risk(outlook: Outlook, uncertainty: Uncertainty) -> list[str]:
    """Notes on luck that the recruits lack, if they are old enough to count in next year's spawners."""
    targets = [*outlook.before, outlook.as_before(), outlook.as_before()]
    n = quiet_forecast(outlook.population, targets).n.to_numpy()[-1]
    spawners = n * (outlook.population.stock_weight * outlook.population.maturity).to_numpy()
    if (
        uncertainty.replicates == 1
        or spawners[: len(targets)].sum() <= FEW_SPAWNERS * spawners.sum()
    ):
        return []
    return luck_left_out(outlook.population, uncertainty.autocorrelation)


def unknown_baseline(outlook: Outlook) -> list[Doubt]:
    """A doubt, if this year's spawning stock depends on a last F that was not given."""
    unknown = outlook.last_f is None and Biology(outlook.population).fished_before_spawning
    return [Doubt("no last F", NO_LAST_F)] if unknown else []
