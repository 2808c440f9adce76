"""What a forecast finds. Projects keep this as JSON, so a new field needs a default."""

from core.analyses.analysis import Result
from core.analyses.forecast.settings import ForecastSettings
from core.analyses.viability.result import Course, ViabilityResult
from core.model import Model


class RiskCurve(Model):
    at: list[float]  # years, densities or percentages
    any_time: list[float]
    at_end: list[float]


class IucnFigure(Model):
    criterion: str  # "A" or "E"
    years: int
    threshold: float  # A: the reduction. E: the probability of extinction
    chance: float  # A: of at least that reduction. E: of extinction


class Prospect(Model):
    """One population's future, from the year of its last survey. Risk is about the fish that `risk_of` names."""

    name: str
    population: Course
    likely: Course  # its middle half
    survey: Course
    adults: Course | None
    published: list[float] | None  # the inverse fit's median
    weights: dict[str, float]
    of_adults: bool
    present_per_ha: float
    threshold_per_ha: float
    by_year: RiskCurve
    by_threshold: RiskCurve
    by_decline: RiskCurve
    decline_any_time: float
    decline_at_end: float
    median_years_to_threshold: int | None
    expected_minimum_per_ha: float
    median_reduction: float  # over criterion A's period; negative for a gain
    iucn: list[IucnFigure]
    habitat_ha: float | None


class ForecastResult(Result):
    settings: ForecastSettings
    viability: ViabilityResult
    prospects: list[Prospect]
    finished: bool = True
