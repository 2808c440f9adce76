"""What the model by age and length finds. Projects keep this as JSON, so a new field needs a default."""

from core.analyses.management.actions.settings import Action
from core.assessment.findings import Origin
from core.assessment.stock.spawning import SpawningStatus, Spread
from core.base.model import Model

MEASURES = ("catch_cut", "effort_cut", "min_size_cm", "closed_months", "reserve_share")


class Timetable(Model):
    """The years after the last survey. Lists are medians by year, as multiples of today's."""

    adults: list[float]
    catch_weight: list[float]
    adults_ratio: Spread  # at the horizon
    early_catch_weight: float  # over the action's first three years
    total_catch: float  # in fish, up to the horizon
    years_to_target: int | None  # from the action's start; None if that is over `longest_years`, or never
    years_to_catch: int | None  # until the catch in weight is back to today's
    longest_years: int


class Outcome(Model):
    """Ratios are to doing nothing. The long run is the steady state that the action leads to."""

    action: Action
    spr: Spread
    chance_of_target: float
    first_catch: float  # in fish
    first_catch_weight: float
    long_run_adults: Spread
    long_run_catch: Spread
    long_run_catch_weight: Spread
    chance_more_catch: float  # in weight, in the long run
    timetable: Timetable | None  # None where only the ratio of M to K is known


class Least(Model):
    """The least of one measure that is sure enough to reach the target by itself."""

    amount: float
    chance_of_target: float
    outcome: Outcome | None = None  # only of those that the conclusion names


class TradeOff(Model):
    """The long run's median spawning and catch in weight, as one measure is tightened."""

    spr: list[float]
    catch_weight: list[float]


class Comparison(Model):
    status: SpawningStatus
    outcomes: list[Outcome] = []  # noqa: RUF012 - in the settings' order, doing nothing first; none without a status
    least: dict[str, Least] = {}  # noqa: RUF012 - by measure; absent where none is enough, or none is needed
    trade_offs: dict[str, TradeOff] = {}  # noqa: RUF012

    @property
    def ranked(self) -> list[Outcome]:
        """Every action but doing nothing, the most helpful first."""
        return sorted(self.outcomes[1:], key=lambda each: -each.spr[1])


class LengthsResult(Model):
    rough: bool
    origins: tuple[Origin, ...]
    overall: Comparison | None  # where there are several populations
    populations: list[Comparison]  # the well surveyed first, and of those the one most in need
    min_size_cm: float  # the size limit that was tried
    last_survey: int

    @property
    def places(self) -> list[Comparison]:
        """The first is the one that the conclusion is about."""
        return [self.overall, *self.populations] if self.overall else self.populations

    @property
    def size_limit(self) -> Outcome:
        """In the first place, the least minimum size that is enough, or else the one that was tried."""
        place = self.places[0]
        if (least := place.least.get("min_size_cm")) and least.outcome:
            return least.outcome
        return next(each for each in place.outcomes if each.action == Action(min_size_cm=self.min_size_cm))
