"""What the matrix explorer's setup shows and offers."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from core.analyses.management.matrix import sections
from core.analyses.management.matrix.run import run
from core.analyses.management.matrix.settings import MatrixSettings
from core.analyses.management.shared import diagram
from core.assessment.population.rates import Rates
from core.assessment.population.result import MatrixEstimate, ViabilityResult
from core.base.document import Block, LifeCycle
from core.base.messages import Text, msg
from core.methods.matrix.eigen import dominant_eigenvalue
from core.surveys.selection import population_label

PREVIEW_RUNS = 200


def life_cycles(settings: MatrixSettings) -> list[LifeCycle]:
    """The diagrams of the matrices as typed, before any multiplier."""
    births = [(row, column) for row, column in np.argwhere(settings.births()).tolist()]
    return [
        diagram(
            msg("{name}: λ {rate:,.3f}", name=name, rate=dominant_eigenvalue(np.array(matrix))),
            settings.stages,
            matrix,
            births,
        )
        for name, matrix in zip(settings.labels, settings.matrices, strict=True)
    ]


def projection(settings: MatrixSettings) -> Sequence[Sequence[Block]]:
    rough = settings.changed(runs=min(settings.runs, PREVIEW_RUNS), simulated_years=1000)
    return sections.future(run(rough)).views[0].rows


def fitted_setups(result: ViabilityResult) -> Iterator[tuple[Text, dict[str, Any]]]:
    """Settings that take each population's fitted matrices, with the climate that its verdict assumed."""
    for population in result.populations:
        if not isinstance(estimate := result.estimate(population), MatrixEstimate):
            continue
        size = len(estimate.matrices["la_nina"])
        pooled = result.settings if result.settings.estimator == "inverse" else result.settings.changed(habitats=1)
        rates = Rates.of(pooled, result.habitat_names)
        matrices = [tuple(tuple(round(cell, 4) for cell in row) for row in each) for each in estimate.matrices.values()]
        values: dict[str, Any] = {
            "matrices": tuple(matrices[:1]),
            "stage_names": tuple(str(name)[:80] for name in rates.stage_names),
            "birth_cells": tuple(
                (i + 1, j + 1) for i in range(size) for j in range(size) if rates.is_fertility((i, j))
            ),
        }
        if result.climate_model == "enso":
            environment = result.outlook.environment
            years = (
                {"probabilities": tuple(environment.shares.round(4).tolist())}
                if environment.is_independent
                else {"transitions": tuple(map(tuple, environment.transition.round(4).tolist()))}
            )
            names = tuple(str(result.outlook.wording.titles[phase]) for phase in estimate.matrices)
            values |= {"matrices": tuple(matrices), "matrix_names": names, **years}
        yield msg("{analysis} · {subject}", analysis=population_label(population.name), subject=result.species), values
