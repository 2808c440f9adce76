"""The four published models, compared on how closely they predict adult density a year ahead."""

from itertools import product
from typing import Literal

import numpy as np

from core.assessment.population.censuses import Censuses
from core.assessment.population.result import ModelComparison, ModelFit
from core.assessment.population.study import Population, Study
from core.methods.matrix.inverse import InverseProblem
from core.surveys.stages import Stages

CLIMATE_MODELS: tuple[Literal["naive"], Literal["enso"]] = ("naive", "enso")


def fit_models(study: Study, population: Population, stages: Stages) -> list[ModelFit]:
    fits = []
    for habitats in (1, 2) if study.habitat_groups else (1,):
        censuses = Censuses.of(study, population, habitats)
        problem = InverseProblem(study.settings.bounds.constraints(stages.juveniles, stages.adults, habitats))
        for climate_model in CLIMATE_MODELS:
            predicted = np.full(censuses.per_ha.shape, np.nan)
            determined = True
            for starts in censuses.intervals(climate_model).values():
                predicted[starts + 1], fixed = problem.predict(censuses.per_ha[starts], censuses.per_ha[starts + 1])
                determined &= fixed
            if not (fitted := np.isfinite(predicted[:, 0])).any():
                continue
            # Habitats are weighted by their transects, so that all four models aim at the same numbers.
            weights = censuses.transects / censuses.transects.sum(axis=1, keepdims=True)
            by_habitat = np.array([censuses.per_ha, predicted]).reshape(2, len(weights), habitats, -1)
            adults = (by_habitat[..., stages.juveniles :].sum(axis=-1) * weights).sum(axis=-1)[:, fitted]
            fits.append(
                ModelFit(
                    habitats=habitats,
                    climate_model=climate_model,
                    years=censuses.years[fitted].tolist(),
                    observed=adults[0].tolist(),
                    predicted=adults[1].tolist(),
                    rates_determined=determined,
                )
            )
    return fits


def compare(fits: dict[str, list[ModelFit]]) -> list[ModelComparison]:
    rows = []
    for model in product((1, 2), CLIMATE_MODELS):
        own = {name: fit for name, each in fits.items() for fit in each if (fit.habitats, fit.climate_model) == model}
        if not own:
            continue
        observed, predicted = np.hstack([[fit.observed, fit.predicted] for fit in own.values()])
        varied = np.ptp(observed) > 1e-9 * observed.max()
        slope = np.cov(observed, predicted)[0, 1] / observed.var(ddof=1) if varied else None
        rows.append(
            ModelComparison(
                habitats=model[0],
                climate_model=model[1],
                points=len(observed),
                slope=slope,
                intercept_per_ha=None if slope is None else predicted.mean() - slope * observed.mean(),
                error_per_ha=np.sqrt(np.mean((predicted - observed) ** 2)),
                undetermined=[name for name, fit in own.items() if not fit.rates_determined],
            )
        )
    return rows
