"""Fits the stage model to one population's counts."""

from collections.abc import Callable
from functools import partial

import numpy as np

from core.methods.arrays import Floats
from core.methods.matrix.bounds import Bounds
from core.methods.matrix.environment import Environment
from core.methods.matrix.growth_rate import lambda_s_with_noise
from core.methods.state_space import one_step
from core.methods.state_space.counts import EL_NINO, LA_NINA, NotEstimable, TransectCounts
from core.methods.state_space.even_odds import EvenOdds
from core.methods.state_space.index import yearly_index
from core.methods.state_space.priors import Prior
from core.methods.state_space.result import Band, StateSpaceFit
from core.methods.state_space.sampler import Sampler, convergence
from core.methods.state_space.stage_filter import FilterStep, draw_histories, log_likelihood

MOVES_PER_TEMPERATURE, MOST_TEMPERATURES = 5, 60
MOVES_PER_ROUND, MOST_ROUNDS = 25, 6
WANTED_R_HAT = 1.02
ROUGH_YEARS = 200
PRIOR_DRAWS = 4096
PROGRESS_STEPS = 100


def fit_state_space(
    counts: TransectCounts,
    environment: Environment,
    *,
    bounds: Bounds | None = None,
    juvenile_stages: int = 1,
    by_phase: bool = True,
    seed: int = 0,
    draws: int = 1024,
    tick: Callable[[int, int], None] | None = None,
) -> StateSpaceFit | NotEstimable:
    """Draws the posterior of the stage model, by tempered sequential Monte Carlo. See docs/methods/state-space.md.

        n(t + 1) = A(phase of t) n(t) × lognormal noise          n is fish per hectare, by stage
        fish(t) ~ Poisson(exposure(t) × n(t) × lognormal error)

    Stages after `juvenile_stages` are adult; `by_phase` fits a matrix to each phase. `environment` is the future for
    λs, and does not affect the fit. `tick(done, total)` may raise to cancel.
    """
    if not 0 < juvenile_stages < counts.stages:
        raise ValueError("the stage model needs a juvenile stage and an adult one")
    if by_phase and len(environment.transition) != 2:
        raise ValueError("the environment must have two phases")
    if draws < 128:
        raise ValueError("draws must be at least 128")
    if shortfall := counts.shortfall():
        return shortfall
    if not counts.fish.any(axis=0).all():
        return NotEstimable.STAGE_NEVER_SEEN
    model = _Model(counts, environment, bounds or Bounds(), juvenile_stages, by_phase, seed)
    sampler = Sampler(np.random.default_rng([seed, 1]), model.log_weight, model.prior.dimensions, draws)

    def report(share_done: float) -> None:
        if tick:
            tick(int(share_done * PROGRESS_STEPS), PROGRESS_STEPS)

    for rises_left in range(MOST_TEMPERATURES, 0, -1):
        # The least rise is tiny at first and all that remains at the last, which bounds the time taken.
        sampler.temper(least_rise=0.7 ** (rises_left - 1))
        if sampler.temperature == 1:
            break
        for _ in range(MOVES_PER_TEMPERATURE):
            report(0.6 * sampler.temperature ** (1 / 3))
            sampler.move()
    for rounds in range(MOST_ROUNDS):
        for moves in range(MOVES_PER_ROUND):
            report(0.99 - 0.39 * 0.25 ** (rounds + moves / MOVES_PER_ROUND))
            sampler.move()
        if convergence(model.lambda_s(sampler.points, ROUGH_YEARS)).r_hat <= WANTED_R_HAT:
            break
    return model.summarise(sampler.points, partial(report, 0.99))


class _Model:
    def __init__(
        self,
        counts: TransectCounts,
        environment: Environment,
        bounds: Bounds,
        juvenile_stages: int,
        by_phase: bool,
        seed: int,
    ) -> None:
        self.counts, self.environment, self.seed = counts, environment, seed
        self.indices = [yearly_index(counts, slice(stage, stage + 1)) for stage in range(counts.stages)]
        self.total = yearly_index(counts, slice(None))
        shifts = sum(len(index.shifts) for index in self.indices)
        self.prior = Prior(bounds, juvenile_stages, counts.stages - juvenile_stages, 2 if by_phase else 1, shifts)
        before_counts = np.random.default_rng(0).standard_normal((self.prior.dimensions, PRIOR_DRAWS))
        self.even_odds = EvenOdds.of(self.prior.parameters(before_counts).matrices)

    def log_weight(self, points: Floats) -> Floats:
        parameters = self.prior.parameters(points)
        fit = log_likelihood(self.indices, self.counts.phases, parameters)
        return fit + self.even_odds.log_weight(parameters.matrices)

    def lambda_s(self, points: Floats, years: int) -> Floats:
        parameters = self.prior.parameters(points)
        return lambda_s_with_noise(parameters.matrices, parameters.process_sd, self.environment, self.seed, years)

    def summarise(self, points: Floats, tick: Callable[[], None]) -> StateSpaceFit:
        rng = np.random.default_rng([self.seed, 2])
        parameters, phases = self.prior.parameters(points), self.counts.phases
        record: list[FilterStep] = []
        log_likelihood(self.indices, phases, parameters, record)
        tick()
        density = np.exp(draw_histories(rng, record))
        tick()
        predicted = one_step.predicted_surveys(rng, self.indices, parameters, record)
        tick()
        lambda_s = lambda_s_with_noise(parameters.matrices, parameters.process_sd, self.environment, self.seed)
        tick()
        return StateSpaceFit(
            lambda_s=lambda_s,
            matrices=np.moveaxis(parameters.rates, -1, 0),
            counted_matrices=np.moveaxis(parameters.matrices, -1, 0),
            process_sd=parameters.process_sd.T,
            shared_sd=parameters.shared_sd,
            observation_sd=parameters.observation_sd,
            stage_error_sd=parameters.stage_error_sd,
            last_density=density[-1].T,
            years=self.counts.years,
            density=Band.of(density),
            total_density=Band.of(density.sum(axis=1)),
            surveyed_years=self.counts.years[self.total.surveyed],
            observed=np.column_stack([index.density_per_ha for index in self.indices]),
            predicted=Band.of(predicted),
            total_log_scores=one_step.total_log_scores(self.total, parameters, record),
            convergence=convergence(lambda_s),
            prior_weight=float(min(np.log(lambda_s).var() / self.even_odds.variance, 1)),
            beyond_bounds=float(self.prior.beyond_bounds(parameters.matrices).mean()),
            intervals_by_phase=(int((phases == LA_NINA).sum()), int((phases == EL_NINO).sum())),
            seed=self.seed,
        )
