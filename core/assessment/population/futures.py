"""Simulated futures, from the averaged models or from the published matrices."""

import numpy as np

from core.assessment.population.censuses import Censuses
from core.assessment.population.rates import Rates
from core.assessment.population.study import Population, Study
from core.methods.forecast import Catastrophe, Paths
from core.methods.matrix.inverse import InverseProblem, UndeterminedRates
from core.methods.matrix.projection import project_matrices


def published_paths(
    study: Study,
    population: Population,
    horizon: int,
    runs: int,
    habitat_ha: float | None = None,
    catastrophe: Catastrophe | None = None,
) -> Paths | None:
    """The inverse fit's matrices, taken as known. None where they cannot be fitted."""
    settings = study.settings
    if settings.stages is None or population.years_without_lengths:
        return None
    censuses, rates = Censuses.of(study, population, settings.habitats), Rates.of(settings, study.habitat_names)
    problem, per_ha = InverseProblem(rates.constraints), censuses.per_ha
    try:
        matrices = [
            problem.solve(per_ha[at], per_ha[at + 1]) for at in censuses.intervals(study.climate_model).values()
        ]
    except UndeterminedRates:
        return None
    area = (habitat_ha or 1) / settings.habitats
    last = int(censuses.years[-1])
    behind = population.years[-1].year - last  # two habitats need both to have been swum
    stages = project_matrices(
        matrices,
        study.outlook.environment,
        censuses.start * area,
        horizon + behind,
        runs=runs,
        seed=settings.seed,
        demographic=habitat_ha is not None,
        habitats=settings.habitats,
    ).stages[:, behind:] / (habitat_ha or 1)
    if catastrophe:
        # The model is linear, so a catastrophe scales all that follows it.
        struck = np.random.default_rng([settings.seed, 5]).random((runs, horizon)) < catastrophe.yearly_chance
        stages[:, 1:] *= np.cumprod(1 - catastrophe.share_killed * struck, axis=1)[..., None]
    adults = stages.reshape(runs, horizon + 1, settings.habitats, -1)[..., rates.stages.juveniles :].sum(axis=(2, 3))
    total = stages.sum(axis=2)
    return Paths(np.arange(horizon + 1) + last + behind, total, adults, total, 0.0)
