"""What a viability analysis finds. Projects keep this as JSON, so a new field needs a default."""

from typing import Literal, TypeAlias

from core.analyses.analysis import Result
from core.analyses.viability.settings import ViabilitySettings
from core.climate.outlook import Outlook
from core.climate.phases import Phase
from core.messages import Message
from core.model import Model
from core.surveys.counts import YearDensity

Matrix: TypeAlias = list[list[float]]
Verdict: TypeAlias = Literal["declining", "growing", "uncertain", "not-estimable"]


class Estimate(Model):
    lambda_s: float
    interval: tuple[float, float] | None
    draws: list[float]  # of λs: their spread is its uncertainty
    matrices: dict[Phase, Matrix]
    standard_errors: dict[Phase, Matrix] | None

    @property
    def verdict(self) -> Verdict:
        if self.interval is None or self.interval[0] <= 1 <= self.interval[1]:
            return "uncertain"
        return "declining" if self.interval[1] < 1 else "growing"

    @property
    def share_declining(self) -> float | None:
        return None if self.interval is None else sum(draw < 1 for draw in self.draws) / len(self.draws)


class Scenario(Model):
    max_fertility: float
    lambda_s: float


class InverseEstimate(Estimate):
    simulation_error: float  # the paper's ±
    phase_lambdas: dict[Phase, float]
    mean_matrix_lambda: float
    small_noise_lambda: float | None
    sensitivities: Matrix | None  # of λs
    elasticities: Matrix | None
    connectivity: list[Scenario]


class ModelFit(Model):
    """One of the four published models' predictions of adults per hectare, a year ahead."""

    habitats: int
    climate_model: Literal["enso", "naive"]
    years: list[int]
    observed: list[float]
    predicted: list[float]
    rates_determined: bool


class Comparison(Model):
    """The regression of predicted (y) on observed (x) adult density, over all populations."""

    habitats: int
    climate_model: Literal["enso", "naive"]
    points: int
    slope: float | None
    intercept_per_ha: float | None
    error_per_ha: float  # root mean square
    undetermined: list[str]  # populations for which this model's rates are unknown


class PopulationResult(Model):
    name: str
    years: list[YearDensity]
    phases: dict[int, Phase]  # by the year in which an interval starts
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
    comparison: list[Comparison]

    def estimate(self, population: PopulationResult) -> Estimate | None:
        """The chosen estimator's answer."""
        return population.inverse

    def verdict(self, population: PopulationResult) -> Verdict:
        estimate = self.estimate(population)
        return estimate.verdict if estimate else "not-estimable"
