"""Analyses the matrices, and says what is odd about them."""

from collections.abc import Callable

import numpy as np

from core.analyses.management.matrix.result import LongRun, MatrixResult, ProjectedFish, Stochastic
from core.analyses.management.matrix.settings import MatrixSettings
from core.analyses.management.shared import listed
from core.assessment.inputs import Inputs
from core.assessment.settings import refuse
from core.base.messages import Notice, Text, first_few, msg
from core.base.progress import Progress, Step, unwatched
from core.methods.arrays import Floats
from core.methods.forecast.risk import risk_by_year
from core.methods.matrix import eigen
from core.methods.matrix.environment import Environment
from core.methods.matrix.growth_rate import lambda_s
from core.methods.matrix.projection import Projection, SurvivalTooVariable, project_matrices, streamed_risk
from core.methods.matrix.sensitivity import sensitivities

USUAL_START = 1000
BATCHES, T_95 = 25, 2.06
SENSITIVITY_YEARS = 10_000


def run(settings: MatrixSettings, inputs: Inputs | None = None, progress: Progress = unwatched) -> MatrixResult:
    matrices, births, environment = settings.multiplied(), settings.births(), settings.environment()
    mean = describe(np.tensordot(environment.shares, matrices, 1).astype(float), births)
    each, contributions, stochastic = [], [], None
    if len(matrices) > 1:
        for done, matrix in enumerate(matrices):
            progress(Step(msg("Analysing"), done, len(matrices)))
            each.append(describe(matrix, births))
            if done:
                contributions.append(listed(eigen.contributions(matrices[0], matrix)))
        stochastic = stochastic_growth(matrices, environment, settings.simulated_years, settings.seed)

    def tick(done: int, total: int) -> None:
        progress(Step(msg("Projecting"), done, total))

    projection = _project(settings, matrices, mean, tick)
    notices = cautions(settings, mean)
    if projection.unlimited_growth:
        message = msg("The projection grows over a thousandfold. A matrix sets no limit to growth, but a reef does.")
        notices.append(Notice("unlimited-growth", message))
    return MatrixResult(
        settings=settings,
        births=[(row, column) for row, column in np.argwhere(births).tolist()],
        mean=mean,
        each=each,
        stochastic=stochastic,
        contributions=contributions,
        future=_summarise(projection, settings, tick),
        notices=tuple(notices),
    )


def describe(matrix: Floats, births: eigen.Mask) -> LongRun:
    found = eigen.analyse(matrix)
    return LongRun(
        matrix=listed(matrix),
        rate=found.rate,
        stable_stage=listed(found.stable_stage),
        reproductive_value=listed(found.reproductive_value),
        sensitivities=listed(found.sensitivities),
        elasticities=listed(found.elasticities),
        damping_ratio=found.damping_ratio,
        period=found.period,
        irreducible=found.irreducible,
        **vars(eigen.generations(matrix, births, found)),
    )


def cautions(settings: MatrixSettings, mean: LongRun) -> list[Notice]:
    notices = _oddities(mean, settings.stages)
    births = settings.births()
    surviving = (settings.multiplied() * ~births).sum(axis=1).max(axis=0)
    if too_many := [name for name, total in zip(settings.stages, surviving, strict=True) if total > 1.005]:
        message = msg(
            "More than all fish survive in {stages}. Check that columns are “from” and rows “to”, and which cells are "
            "births.",
            stages=first_few(too_many),
        )
        notices.insert(0, Notice("survival-above-one", message))
    if settings.birth_cells is None and (births[1:].any() or births[0, 0]):
        cells = [f"({row}, {column})" for row, column in np.argwhere(births) + 1]
        message = msg(
            "These cells (row, column) were taken as births: {cells}. R0 and generation time depend on that; λ does "
            "not.",
            cells=first_few(cells),
        )
        notices.append(Notice("births-assumed", message, "info"))
    if (
        len(settings.matrices) > 1
        and not (settings.probabilities or settings.transitions)
        and settings.last_matrix_share is None
    ):
        notices.append(Notice("equal-shares", msg("The matrices were taken to come equally often."), "info"))
    if settings.survival_sd:
        message = msg("Variation in survival enters the projection, but not the growth rate.")
        notices.append(Notice("noise-only-in-projection", message, "info"))
    return notices


def _oddities(mean: LongRun, stages: list[Text]) -> list[Notice]:
    if mean.rate == 0:
        message = msg("No stage ever leads back to itself, so every fish is soon gone and there are no stable shares.")
        return [Notice("no-life-cycle", message)]
    notices = []
    if mean.outlived:
        message = msg(
            "λ is {rate:.3f} only because fish that no longer breed live long. For the stages that breed it is "
            "{breeding:.3f}, and that decides the population's fate.",
            rate=mean.rate,
            breeding=mean.breeding_rate,
        )
        notices.append(Notice("post-breeding-stage", message))
    elif not mean.irreducible:
        message = msg("Some stages never lead to the others (a reducible matrix), so λ may not hold for all of them.")
        notices.append(Notice("reducible", message))
    if mean.sensitivities is None:
        message = msg("No one set of stages sets λ, so the figures that need one are left blank.")
        notices.append(Notice("not-unique", message))
    if mean.period > 1:
        message = msg(
            "The stages repeat in a cycle of {n} years (a periodic matrix). They reach the stable shares only on "
            "average.",
            n=mean.period,
        )
        notices.append(Notice("periodic", message))
    if mean.reproductive_value and not mean.reproductive_value[0]:
        unit = next(name for name, value in zip(stages, mean.reproductive_value, strict=True) if value)
        message = msg("The first stage has no reproductive value, so values are relative to {stage}.", stage=unit)
        notices.append(Notice("first-stage-without-value", message, "info"))
    if mean.breeding_rate is None and len(stages) > 1:
        notices.append(Notice("no-births", msg("No cell is births, so R0 is 0 and there is no generation time.")))
    return notices


def stochastic_growth(matrices: Floats, environment: Environment, years: int, seed: int) -> Stochastic:
    """λs with its elasticities, and its simulation error from how batches of the years differ."""
    rng = np.random.default_rng(seed)
    rates = lambda_s(np.broadcast_to(matrices, (BATCHES, *matrices.shape)), environment, years // BATCHES, rng)
    states, rate, error, elasticities = environment.draw(rng, 1, min(years, SENSITIVITY_YEARS))[0], 0.0, 0.0, None
    if rates.all():
        rate = float(np.exp(np.log(rates).mean()))
        error = T_95 * rate * float(np.log(rates).std(ddof=1)) / BATCHES**0.5
        with np.errstate(all="ignore"):
            found = sensitivities(matrices, states)[1]
        elasticities = listed(found) if np.isfinite(found).all() else None
    return Stochastic(rate=rate, simulation_error=error, elasticities=elasticities, shares=environment.shares.tolist())


def _project(settings: MatrixSettings, matrices: Floats, mean: LongRun, tick: Callable[[int, int], None]) -> Projection:
    size = matrices.shape[-1]
    # Starting from fish that no longer breed would hide the fall of those that do.
    shares = np.array(mean.stable_stage) if mean.stable_stage and not mean.outlived else np.full(size, 1 / size)
    try:
        return project_matrices(
            matrices,
            settings.environment(),
            settings.start or USUAL_START * shares,
            settings.horizon,
            runs=settings.followed_runs if settings.is_random else 1,
            seed=settings.seed,
            demographic=settings.demographic_noise,
            survival_sd=settings.survival_sd,
            birth_mask=settings.births(),
            tick=tick,
        )
    except SurvivalTooVariable as error:
        message = msg(
            "With a survival of {mean:.1%}, the SD must be under {limit:.1%}.", mean=error.mean, limit=error.limit
        )
        raise refuse("survival_sd", message) from None
    except ValueError:
        raise refuse("survival_sd", msg("Survival cannot vary while a stage's survival is above 1.")) from None


def _summarise(projection: Projection, settings: MatrixSettings, tick: Callable[[int, int], None]) -> ProjectedFish:
    total = projection.total
    threshold = settings.threshold_share * float(total[0, 0])
    if settings.is_random and settings.runs > settings.followed_runs:
        model = (settings.multiplied(), settings.environment(), projection.stages[0, 0])
        risk = streamed_risk(*model, settings.horizon, threshold, settings.runs, settings.seed, tick)
    else:
        risk = risk_by_year(total, threshold).any_time
    low, median, high = np.quantile(total, (0.025, 0.5, 0.975), axis=0).tolist()
    return ProjectedFish(
        mean_stages=projection.stages.mean(axis=0).T.tolist(),
        low=low,
        median=median,
        high=high,
        risk=risk.tolist(),
        threshold=threshold,
    )
