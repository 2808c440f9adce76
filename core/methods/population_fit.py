"""All that is fitted to one population's counts, as one job that can be sent to another process."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from core.methods.forecast import Forecast, fit_forecast
from core.methods.matrix.bounds import Bounds
from core.methods.matrix.environment import Environment
from core.methods.state_space import NotEstimable, StateSpaceFit, TransectCounts, fit_state_space
from core.methods.trend.random_walk import TrendFit, fit_trend

# The posterior does not depend on the future's climate, so one fit serves every chance of El Niño.
EVEN_CHANCES = Environment.two_phases(0.5)


@dataclass(frozen=True, eq=False)
class Fits:
    """A population's fits, or why one could not be made."""

    trend: TrendFit | NotEstimable
    stages: StateSpaceFit | NotEstimable | None  # None where the counts have no stages
    forecast: Forecast | NotEstimable | None = None  # None until asked for


@dataclass(frozen=True, eq=False)
class Task:
    """One population's counts, and all the settings that its fits depend on."""

    totals: TransectCounts
    staged: TransectCounts | None
    bounds: Bounds
    juvenile_stages: int
    by_phase: bool
    seed: int
    with_forecast: bool = False
    known: Fits | None = None  # from an earlier run of the same task


def fit_population(task: Task, tick: Callable[[float], None]) -> Fits:
    """Fits whatever the task does not hold already. `tick` hears the share that is done, and may raise to cancel."""
    fits = task.known or Fits(fit_trend(task.totals), _fit_stages(task, tick))
    if not task.with_forecast:
        return fits
    stage_fit = fits.stages if isinstance(fits.stages, StateSpaceFit) else None
    forecast = fit_forecast(
        task.staged if stage_fit and task.staged else task.totals,
        stage_fit,
        bounds=task.bounds,
        juvenile_stages=task.juvenile_stages,
        by_phase=task.by_phase,
        seed=task.seed,
        tick=lambda done, total: tick(0.8 + 0.2 * done / total),
    )
    return replace(fits, forecast=forecast)


def _fit_stages(task: Task, tick: Callable[[float], None]) -> StateSpaceFit | NotEstimable | None:
    if task.staged is None:
        return None
    return fit_state_space(
        task.staged,
        EVEN_CHANCES,
        bounds=task.bounds,
        juvenile_stages=task.juvenile_stages,
        by_phase=task.by_phase,
        seed=task.seed,
        tick=lambda done, total: tick((0.8 if task.with_forecast else 1) * done / total),
    )
