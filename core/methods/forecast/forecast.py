"""A fitted forecast, and the futures that it simulates."""

import itertools
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np

from core.methods.arrays import Floats, Integers
from core.methods.forecast.future import Catastrophe, Future, shocks
from core.methods.forecast.members import DEVIATION, DRIFT, LEVEL, SINGLE_DENSITY, Draws, Member
from core.methods.forecast.projection import disturb, project_log_density, project_stages
from core.methods.matrix.demography import draw_fish, survivors
from core.methods.matrix.environment import Environment
from core.methods.state_space import StateSpaceFit
from core.methods.state_space.index import Index
from core.methods.state_space.sampler import resample

# Counts say nothing of a limit that they have not met, so each run has its own: a multiple of the most yet seen.
CEILING_MULTIPLES = (2.0, 50.0)
OUTLOOK_YEARS = 5
PASSES = 4  # over the years, at most: stages, total, its disturbance, adults


@dataclass(frozen=True, eq=False)
class Paths:
    """Densities per hectare as [run, year]. The first year is that of the last survey. Extinct runs stay, as zeros."""

    years: Integers
    total: Floats
    adults: Floats | None  # None for counts without stages
    survey_total: Floats  # what a survey like one of the past ones would find
    ceiling_share: float  # of runs whose growth was stopped by the assumed ceiling rather than by anything fitted


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The single-density members fitted to one series."""

    draws: Mapping[Member, Draws]
    weights: Mapping[Member, float]

    def sample(self, rng: np.random.Generator, runs: int, member: Member | None) -> Draws:
        """A draw for each run, worst outlook first, so that two series' runs pair off like with like."""
        members = [member] if member else SINGLE_DENSITY
        pool = Draws.join([self.draws[each] for each in members])
        weights = np.repeat([self.weights[each] + 1e-300 for each in members], len(pool.regulated) // len(members))
        deviation = pool.state[DEVIATION] * pool.persistence**OUTLOOK_YEARS
        order = np.argsort(pool.state[LEVEL] + OUTLOOK_YEARS * pool.state[DRIFT] + deviation)
        return pool.take(order[resample(rng, weights[order], runs)])


@dataclass(frozen=True, eq=False)
class Forecast:
    """The fitted members and their weights, for all the fish and for the adults."""

    last_year: int
    total: Ensemble
    adults: Ensemble | None
    stage_fit: StateSpaceFit | None
    juvenile_stages: int
    adult_survival: float
    index: Index  # of the total
    past_el_nino_share: float
    seed: int

    @property
    def weights(self) -> Mapping[Member, float]:
        """Each member's weight, adding up to one. `Member.STAGES` is there only if the stage model was fitted."""
        return self.total.weights

    def simulate(
        self,
        horizon: int,
        environment: Environment,
        *,
        runs: int = 2000,
        habitat_ha: float | None = None,
        catastrophe: Catastrophe | None = None,
        member: Member | None = None,
        tick: Callable[[int, int], None] | None = None,
    ) -> Paths:
        """Simulates the weighted members, or one `member` alone. `habitat_ha` brings demographic noise.

        Each member gets its weight's share of the runs. Paths are fish per hectare as [run, year], from the last survey
        to `horizon` years after it. See docs/methods/forecast.md.
        """
        if horizon < 1 or runs < 1 or not (habitat_ha is None or 0 < habitat_ha < np.inf):
            raise ValueError("horizon, runs and habitat_ha must be positive")
        if len(environment.transition) > 2 or not (member is None or member in self.weights):
            raise ValueError("the forecast knows two phases, and only the members in its weights")
        # A stream for each source of chance, so that moving one setting leaves the others' luck as it was.
        climate, hazards, single, staged, chance, divers = np.random.default_rng([self.seed, 4]).spawn(6)
        catastrophe = catastrophe or Catastrophe(0, 0)
        steps = itertools.count()
        future = Future(
            phases=environment.draw(climate, runs, horizon).T,
            ceiling_per_ha=self._ceilings(hazards, runs),
            spared=1 - catastrophe.share_killed * (hazards.random((horizon, runs)) < catastrophe.yearly_chance),
            habitat_ha=habitat_ha,
            tick=lambda: tick(next(steps), PASSES * horizon) if tick else None,
        )
        weights = {member: 1.0} if member else self.weights
        stage_runs = round(runs * weights.get(Member.STAGES, 0))
        parts = []
        if stage_runs < runs:
            parts.append(self._single_density(single, chance, future.part(slice(stage_runs, None)), member))
        if stage_runs:
            parts.insert(0, self._stages(staged, chance, future.part(slice(stage_runs))))
        total, adults, error_sd = (np.concatenate(pieces, axis=-1) for pieces in zip(*parts, strict=True))
        # Shuffled, so that the first few runs are a fair sample to draw.
        order = divers.permutation(runs)
        return Paths(
            years=self.last_year + np.arange(horizon + 1),
            total=total.T[order],
            adults=adults.T[order] if self.adults else None,
            survey_total=self._survey(divers, total, error_sd).T[order],
            ceiling_share=float((total.max(axis=0) >= 0.99 * future.ceiling_per_ha).mean()),
        )

    def _ceilings(self, rng: np.random.Generator, runs: int) -> Floats:
        least, most = np.log(CEILING_MULTIPLES)
        return np.exp(self.index.rough_log_density.max() + rng.uniform(least, most, runs))

    def _single_density(
        self, rng: np.random.Generator, chance_rng: np.random.Generator, future: Future, member: Member | None
    ) -> tuple[Floats, Floats, Floats]:
        years, runs = future.phases.shape
        draws = self.total.sample(rng, runs, member)
        adult_draws = self.adults.sample(rng, runs, member) if self.adults else None
        noise = shocks(rng, (years, 3, runs))
        log_total = project_log_density(draws, future, self.past_el_nino_share, noise)
        # Even where recruits keep coming, lost fish are replaced no faster than the population turns over.
        memory = np.where(draws.regulated, np.maximum(draws.persistence, self.adult_survival), 1)
        total = adults = disturb(chance_rng, log_total, memory, self.adult_survival, future)
        if adult_draws:
            log_adults = project_log_density(adult_draws, future, self.past_el_nino_share, noise)
            share = np.exp(np.minimum(log_adults - log_total, 0))
            area = future.habitat_ha
            adults = survivors(chance_rng, np.round(total * area), share) / area if area else total * share
        return total, adults, draws.observation_sd

    def _stages(
        self, rng: np.random.Generator, chance_rng: np.random.Generator, future: Future
    ) -> tuple[Floats, Floats, Floats]:
        fit = self.stage_fit
        assert fit is not None
        chosen = resample(rng, np.ones(len(fit.lambda_s)), len(future.ceiling_per_ha))
        matrices = np.ascontiguousarray(np.moveaxis(fit.counted_matrices[chosen], 0, -1))
        path = project_stages(
            rng,
            chance_rng,
            matrices,
            fit.process_sd[chosen].T,
            fit.shared_sd[chosen],
            fit.last_density[chosen].T,
            future,
        )
        shares = fit.last_density / fit.last_density.sum(axis=1, keepdims=True)
        error_sd = np.sqrt(fit.observation_sd**2 + (shares**2).sum(axis=1) * fit.stage_error_sd**2)
        return path.sum(axis=1), path[:, self.juvenile_stages :].sum(axis=1), error_sd[chosen]

    def _survey(self, rng: np.random.Generator, total: Floats, error_sd: Floats) -> Floats:
        """The densities that surveys would find, each with the sites and effort of a past one."""
        like = rng.choice(self.index.surveyed, total.shape[1])
        error = np.sqrt(self.index.variance[like] + error_sd**2) * shocks(rng, total.shape)
        return draw_fish(rng, total * np.exp(self.index.log_exposure[like] + error)) / self.index.area_ha[like]
