"""What a viability analysis finds. Projects keep this as JSON, so a new field needs a default."""

from typing import Literal, TypeAlias

from core.assessment.history.bands import DensityBand
from core.assessment.history.trends import SpeciesHistory
from core.assessment.population.settings import ViabilitySettings
from core.assessment.result import Result
from core.base.messages import Message
from core.base.model import Model
from core.climate.outlook import ClimateModel, Outlook
from core.climate.phases import Phase
from core.surveys.counts import YearDensity

Matrix: TypeAlias = list[list[float]]
Verdict: TypeAlias = Literal["declining", "growing", "uncertain", "not-estimable"]
# How lopsided the draws must be before an uncertain verdict is said to lean.
LEANING = 2 / 3


class GrowthEstimate(Model):
    lambda_s: float
    interval: tuple[float, float] | None
    decline_probability: float | None = None

    @property
    def verdict(self) -> Verdict:
        if self.interval is None or self.interval[0] <= 1 <= self.interval[1]:
            return "uncertain"
        return "declining" if self.interval[1] < 1 else "growing"


class MatrixEstimate(GrowthEstimate):
    draws: list[float]  # of λs: their spread is its uncertainty
    matrices: dict[Phase, Matrix]
    standard_errors: dict[Phase, Matrix] | None
    sensitivities: Matrix | None  # of λs
    elasticities: Matrix | None


class StateSpaceEstimate(MatrixEstimate):
    interval: tuple[float, float]
    density: DensityBand
    observed: list[list[float]]  # [stage][surveyed year], allowing for which sites were swum
    predicted: list[DensityBand]  # for each stage: what a survey should find, from the years before it
    r_hat: float
    converged: bool
    effective_draws: float
    bounds_weight: float  # the share of the doubt before any counts that is still left
    year_error_sd: float

    @property
    def rests_on_bounds(self) -> bool:
        return self.bounds_weight > 0.5


class TrendEstimate(GrowthEstimate):
    density: DensityBand
    process_sd: float
    counting_sd: float


class Dennis(GrowthEstimate):
    drift: float
    variance: float


class Scenario(Model):
    max_fertility: float
    lambda_s: float


class InverseEstimate(MatrixEstimate):
    simulation_error: float  # the paper's ±
    phase_lambdas: dict[Phase, float]
    mean_matrix_lambda: float
    small_noise_lambda: float | None
    connectivity: list[Scenario]


class ModelFit(Model):
    """One of the four published models' predictions of adults per hectare, a year ahead."""

    habitats: int
    climate_model: ClimateModel
    years: list[int]
    observed: list[float]
    predicted: list[float]
    rates_determined: bool


class ModelComparison(Model):
    """The regression of predicted (y) on observed (x) adult density, over all populations."""

    habitats: int
    climate_model: ClimateModel
    points: int
    slope: float | None
    intercept_per_ha: float | None
    error_per_ha: float  # root mean square
    undetermined: list[str]  # populations for which this model's rates are unknown


class PopulationResult(Model):
    name: str
    years: list[YearDensity]
    phases: dict[int, Phase]  # by the year in which an interval starts
    state_space: StateSpaceEstimate | None = None
    trend: TrendEstimate | None = None
    dennis: Dennis | None = None
    inverse: InverseEstimate | None = None
    fits: list[ModelFit] = []  # noqa: RUF012 - pydantic copies defaults
    why_not: Message | None = None  # a few words on why there is no estimate
    finished: bool = True


class ViabilityResult(Result):
    settings: ViabilitySettings
    species: str
    habitat_names: list[str]
    climate_source: Message
    outlook: Outlook
    populations: list[PopulationResult]
    comparison: list[ModelComparison]
    history: SpeciesHistory | None = None  # none beside the published analysis

    @property
    def climate_model(self) -> ClimateModel:
        return self.outlook.model(self.settings.climate_model)

    def estimate(self, population: PopulationResult) -> GrowthEstimate | None:
        """The chosen estimator's answer. The trend stands in where stages cannot be fitted."""
        return (
            population.inverse if self.settings.estimator == "inverse" else population.state_space or population.trend
        )

    def verdict(self, population: PopulationResult) -> Verdict:
        estimate = self.estimate(population)
        return estimate.verdict if estimate else "not-estimable"
