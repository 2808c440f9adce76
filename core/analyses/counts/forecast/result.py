"""What a forecast finds. Projects keep this as JSON, so a new field needs a default."""

from core.analyses.counts.forecast.settings import ForecastSettings
from core.assessment.history.bands import DensityBand
from core.assessment.population.result import ViabilityResult
from core.assessment.result import Result
from core.base.model import Model


class RiskCurve(Model):
    at: list[float]  # years, densities or percentages
    any_time: list[float]
    at_end: list[float]


class IucnFigure(Model):
    criterion: str  # "A" or "E"
    years: int
    threshold: float  # A: the reduction. E: the probability of extinction
    chance: float  # A: of at least that reduction. E: of extinction


class PopulationForecast(Model):
    """One population's future, from the year of its last survey. Risk is about the fish that `risk_of` names."""

    name: str
    population: DensityBand
    likely: DensityBand  # its middle half
    survey: DensityBand
    adults: DensityBand | None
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
    prospects: list[PopulationForecast]
    finished: bool = True
