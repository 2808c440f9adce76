"""The published analysis of one population: its matrices, growth rate, scenarios and bootstrap."""

import dataclasses
import math
import zlib

import numpy as np

from core.assessment.population.censuses import Censuses
from core.assessment.population.rates import Rates
from core.assessment.population.result import InverseEstimate, Matrix, Scenario
from core.assessment.population.study import Population, Study
from core.base.messages import Message, Notice, first_few, msg, msg_n
from core.climate.phases import PHASES, Phase
from core.methods.arrays import Floats, States
from core.methods.matrix import sensitivity
from core.methods.matrix.eigen import dominant_eigenvalue
from core.methods.matrix.growth_rate import lambda_s
from core.methods.matrix.inverse import InverseProblem, UndeterminedRates, at_maximum, at_zero
from core.surveys.selection import population_label

# From exporting 40% of the larvae to importing 40% more.
CONNECTIVITY = (0.6, 0.8, 1.0, 1.2, 1.4)
REPLICATE_YEARS = 2000
# Each block of replicates has its own random stream, so results do not depend on how the work is shared out.
BLOCK = 100
FEWEST_REPLICATES = 10
MOST_UNFITTED_SHARE = 0.25


class NoInverseFit(Exception):
    def __init__(self, brief: Message, reason: Message) -> None:
        super().__init__(brief, reason)
        self.brief = brief
        self.reason = reason


class InverseFit:
    """One population's inverse fit. Making it fits or raises `NoInverseFit`; `resample` adds the uncertainty."""

    def __init__(self, study: Study, population: Population, future: States) -> None:
        self._settings = settings = study.settings
        self._name = population.name
        self._environment = study.outlook.environment
        self._phase_names = study.outlook.wording.in_sentence
        self._rates = Rates.of(settings, study.habitat_names)
        if unsized := population.years_without_lengths:
            reason = msg(
                "The inverse fit cannot be made for {name}: many of its fish have no length in {years}.",
                name=population_label(self._name),
                years=first_few(unsized),
            )
            raise NoInverseFit(msg("no lengths"), reason)
        self._censuses = Censuses.of(study, population, settings.habitats)
        self._intervals = self._censuses.intervals(study.climate_model)
        self._problem = InverseProblem(self._rates.constraints)
        self._matrices = self._by_phase([self._fit(phase) for phase in self._intervals])
        self._point = self._point_estimate(future)
        self._blocks = 0
        self._tried = 0
        self._replicates = np.empty((0, *self._matrices.shape))
        self._draws = np.empty(0)

    @property
    def remaining(self) -> int:
        return self._settings.bootstraps - self._tried

    def resample(self) -> int:
        """Adds a block of replicates, and returns how many that was."""
        count = min(BLOCK, self.remaining)
        rng = np.random.default_rng([self._settings.seed, zlib.crc32(self._name.encode()), self._blocks])
        censuses = self._censuses.bootstrap.draw(rng, BLOCK)[:count].reshape(count, *self._censuses.per_ha.shape)
        fitted = [self._problem.solve_each(censuses[:, at], censuses[:, at + 1]) for at in self._intervals.values()]
        matrices = np.swapaxes(self._by_phase(fitted), 0, 1)
        matrices = matrices[~np.isnan(matrices).any(axis=(1, 2, 3))]
        if len(matrices):
            self._draws = np.append(self._draws, lambda_s(matrices, self._environment, REPLICATE_YEARS, rng))
            self._replicates = np.concatenate([self._replicates, matrices])
        self._blocks += 1
        self._tried += count
        return count

    def estimate(self) -> InverseEstimate:
        if self._why_no_interval():
            return self._point
        low, high = np.quantile(self._draws, [0.025, 0.975])
        # Bounds can push every replicate to one side. An interval that missed the estimate would claim too much.
        return self._point.changed(
            interval=(min(low, self._point.lambda_s), max(high, self._point.lambda_s)),
            decline_probability=float((self._draws < 1).mean()),
            draws=self._draws.round(4).tolist(),
            standard_errors=_rows_by_phase(self._replicates.std(axis=0, ddof=1)),
        )

    def notices(self) -> list[Notice]:
        name = population_label(self._name)
        said: list[tuple[str, Message]] = []
        if reason := self._why_no_interval():
            message = msg("{name} has no interval for the inverse fit: {why}", name=name, why=reason)
            said.append(("no-interval", message))
        elif unfitted := self._tried - len(self._draws):
            message = msg(
                "{name}: {n:,} of {all:,} resamples had too few fish to fit, so the interval may be too narrow.",
                name=name,
                n=unfitted,
                all=self._tried,
            )
            said.append(("resamples-unfitted", message))
        for (phase, starts), matrix in zip(self._intervals.items(), self._matrices, strict=False):
            if len(starts) == self._rates.constraints.size:
                message = msg(
                    "{name} has just as many intervals {during} as the fit needs ({n}), so nothing checks those rates.",
                    name=name,
                    during=self._during(phase),
                    n=len(starts),
                )
                said.append(("few-intervals", message))
            if held := self._on_bounds(matrix):
                message = msg(
                    "{name}, {during}: the inverse fit puts {rates}. A bound, not the counts, sets such a rate.",
                    name=name,
                    during=self._during(phase),
                    rates=first_few(held, 8),
                )
                said.append(("rate-on-bound", message))
        return [Notice(code, message, population=self._name) for code, message in said]

    def _fit(self, phase: Phase | None) -> Floats:
        starts, per_ha = self._intervals[phase], self._censuses.per_ha
        try:
            return self._problem.solve(per_ha[starts], per_ha[starts + 1])
        except UndeterminedRates as gap:
            raise self._explained(phase, gap) from None

    def _explained(self, phase: Phase | None, gap: UndeterminedRates) -> NoInverseFit:
        before, rates = self._censuses.per_ha[self._intervals[phase]], self._rates
        absent = [name for name, seen in zip(rates.stage_names, before.sum(axis=0) > 0, strict=True) if not seen]
        needed = max(sum(row == each for each, _ in rates.constraints.free_cells) for row in range(before.shape[1]))
        if len(before) < needed:
            brief = msg("too few years")
            why = msg_n(
                "it has {n} pair of surveys a year apart {during}, and this model needs {needed}",
                "it has {n} pairs of surveys a year apart {during}, and this model needs {needed}",
                len(before),
                during=self._during(phase),
                needed=needed,
            )
        elif absent:
            brief = msg("none seen: {stages}", stages=absent)
            why = msg(
                "no {stages} were seen in the surveys that start its intervals {during}",
                stages=absent,
                during=self._during(phase),
            )
        else:
            brief = msg("stages cannot be told apart")
            why = msg(
                "its stages keep the same proportions {during}, so their effects cannot be told apart",
                during=self._during(phase),
            )
        reason = msg(
            "The inverse fit cannot be made for {name}: {why}. These counts fix {fixed} of {free} rates, and leave "
            "open {rates}.",
            name=population_label(self._name),
            why=why,
            fixed=gap.fixed,
            free=gap.free,
            rates=first_few(map(rates.name, gap.cells), 4),
        )
        return NoInverseFit(brief, reason)

    def _point_estimate(self, future: States) -> InverseEstimate:
        matrices, start = self._matrices, self._censuses.start
        yearly_sd = sensitivity.log_growth_sd(matrices, future, start)
        rate = self._rate(matrices)
        slopes, elasticities = (None, None) if yearly_sd is None else sensitivity.sensitivities(matrices, future)
        mean_rate, small_noise = sensitivity.small_noise_rates(matrices, self._environment.shares)
        return InverseEstimate(
            lambda_s=rate,
            interval=None,
            draws=[],
            matrices=_rows_by_phase(matrices),
            standard_errors=None,
            simulation_error=1.96 * (yearly_sd or 0) / math.sqrt(self._settings.simulated_years),
            phase_lambdas=dict(zip(PHASES, map(dominant_eigenvalue, matrices), strict=True)),
            mean_matrix_lambda=mean_rate,
            small_noise_lambda=small_noise if self._environment.is_independent else None,
            sensitivities=None if slopes is None else (rate * slopes).tolist(),
            elasticities=None if elasticities is None else elasticities.tolist(),
            connectivity=[self._scenario(share) for share in CONNECTIVITY],
        )

    def _scenario(self, larvae_share: float) -> Scenario:
        bounds, stages, per_ha = self._settings.bounds, self._rates.stages, self._censuses.per_ha
        bounds = dataclasses.replace(bounds, fertility=round(bounds.fertility * larvae_share, 10))
        problem = InverseProblem(bounds.constraints(stages.juveniles, stages.adults, self._settings.habitats))
        matrices = self._by_phase([problem.solve(per_ha[at], per_ha[at + 1]) for at in self._intervals.values()])
        return Scenario(max_fertility=bounds.fertility, lambda_s=self._rate(matrices))

    def _rate(self, matrices: Floats) -> float:
        """λs over the years that all populations and scenarios meet, so that their differences are their own."""
        rng = np.random.default_rng(self._settings.seed)
        return float(lambda_s(matrices[None], self._environment, self._settings.simulated_years, rng)[0])

    def _on_bounds(self, matrix: Floats) -> list[Message]:
        rates = self._rates
        highest = [
            msg("{rate} at its limit of {value:.3g}", rate=rates.cap_name(cap), value=cap.maximum)
            for cap in at_maximum(matrix, rates.constraints)
        ]
        return highest + [msg("{rate} at zero", rate=rates.name(cell)) for cell in at_zero(matrix, rates.constraints)]

    def _why_no_interval(self) -> Message | None:
        if 2 * (self._censuses.transects == 1).sum() >= self._censuses.transects.size:
            return msg("with one transect a year, there is nothing to resample.")
        if self._tried - len(self._draws) > MOST_UNFITTED_SHARE * self._tried:
            return msg(
                "{n:,} of {all:,} resamples had too few fish to fit.", n=self._tried - len(self._draws), all=self._tried
            )
        if len(self._draws) < FEWEST_REPLICATES:
            return msg("it takes at least {n} bootstrap replicates.", n=FEWEST_REPLICATES)
        return None

    def _during(self, phase: Phase | None) -> Message:
        return msg("over all years") if phase is None else msg("in {phase} years", phase=self._phase_names[phase])

    @staticmethod
    def _by_phase(fitted: list[Floats]) -> Floats:
        """A matrix for each climate phase; the naive model's one serves both."""
        return np.array([fitted[0], fitted[-1]])


def _rows_by_phase(matrices: Floats) -> dict[Phase, Matrix]:
    return dict(zip(PHASES, matrices.tolist(), strict=True))
