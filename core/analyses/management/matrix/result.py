"""What the matrix explorer finds. Projects keep this as JSON, so a new field needs a default."""

from core.analyses.management.matrix.settings import MatrixSettings
from core.analyses.management.shared import Matrix
from core.assessment.result import Result
from core.base.model import Model


class LongRun(Model):
    """One matrix's figures. None where the matrix does not settle one."""

    matrix: Matrix  # after the multipliers
    rate: float
    stable_stage: list[float] | None
    reproductive_value: list[float] | None
    sensitivities: Matrix | None
    elasticities: Matrix | None
    damping_ratio: float | None
    period: int
    irreducible: bool
    net_reproductive_rate: float | None
    generation_time: float | None
    parent_age: float | None
    breeding_rate: float | None

    @property
    def outlived(self) -> bool:
        """Whether λ is only that of stages past breeding, which outlast the rest."""
        return self.breeding_rate is not None and self.breeding_rate < self.rate * (1 - 1e-6)


class Stochastic(Model):
    rate: float
    simulation_error: float
    elasticities: Matrix | None
    shares: list[float]  # of years


class ProjectedFish(Model):
    """A projection in numbers of fish. Each list runs over the years, from the start."""

    mean_stages: list[list[float]]  # [stage, year]
    low: list[float]
    median: list[float]
    high: list[float]
    risk: list[float]  # of having been below the threshold so far
    threshold: float


class MatrixResult(Result):
    settings: MatrixSettings
    births: list[tuple[int, int]]
    mean: LongRun  # of the only matrix, or of the mean of several
    each: list[LongRun]  # empty for one matrix
    stochastic: Stochastic | None
    contributions: list[Matrix | None]  # of each later matrix's cells, to its λ over the first's
    future: ProjectedFish
