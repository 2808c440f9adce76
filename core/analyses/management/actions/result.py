"""What a comparison of actions finds. Projects keep this as JSON, so a new field needs a default."""

from core.analyses.management.actions.fishing_share import FishingShare
from core.analyses.management.actions.lengths_result import LengthsResult
from core.analyses.management.actions.settings import Action, ActionsSettings
from core.assessment.history.bands import DensityBand
from core.assessment.population.result import Verdict
from core.assessment.result import Result
from core.base.model import Model

Spread = tuple[float, float, float]  # the 2.5%, 50% and 97.5% points over the draws


class ActionOutcome(Model):
    action: Action
    lambda_s: Spread
    lambda_s_gain: Spread
    chance_of_target: float
    chance_better: float  # of a higher λs than with no action
    decline_risk: float
    adults: DensityBand
    adults_ratio: Spread  # at the horizon, to those with no action
    catch: list[float | None]  # each year's median, as a share of the first year's with no action
    first_catch_ratio: float | None  # in the action's first year, to that with no action
    total_catch_ratio: float | None


class LeastAction(Model):
    """The least of each measure that reaches the target by itself. None where none does."""

    catch_cut: float | None = None
    effort_cut: float | None = None
    min_size_cm: float | None = None
    reserve_share: float | None = None


class ActionComparison(Model):
    name: str
    verdict: Verdict  # with no action
    fishing_share: float  # after the bounds
    nothing: ActionOutcome
    closure: ActionOutcome
    ranked: list[ActionOutcome]  # every action but doing nothing, the most helpful first
    least: LeastAction


class ActionsResult(Result):
    settings: ActionsSettings
    species: str
    by_lengths: LengthsResult | None = None  # otherwise, the rest are the stage model's
    fishing_share: FishingShare = FishingShare(value=0, sd=0)
    populations: list[ActionComparison] = []  # noqa: RUF012 - the well surveyed first, and of those the one most in need
    not_estimable: list[str] = []  # noqa: RUF012
    poorly_surveyed: list[str] = []  # noqa: RUF012
    finished: bool = True

    def is_safe(self, population: ActionComparison) -> bool:
        return population.nothing.chance_of_target >= self.settings.target_chance
