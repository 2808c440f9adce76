"""Fits the models with counting error to a study's populations, on every core, and remembers the fits."""

import contextlib
import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from core.assessment.population.study import Population, Study
from core.base import workers
from core.base.messages import InputError, msg
from core.base.progress import Progress, Step, unwatched
from core.climate.phases import PHASES, Phase
from core.methods import state_space
from core.methods.population_fit import Fits, Task, fit_population
from core.surveys.counts import Counts

# So that a slider, or a forecast after a verdict, does not fit the same counts again.
MOST_REMEMBERED = 128
LONGEST_SPAN_YEARS = 150


def fit_populations(
    study: Study,
    progress: Progress = unwatched,
    *,
    with_forecast: bool = False,
    found: Callable[[Population, Fits], None] | None = None,
    partial: Callable[[], Any] | None = None,
) -> dict[str, Fits]:
    """Each population's fits, by name.

    `found` hears of each fit as it arrives. A stage fit's λs is for even chances: see `lambda_s_in`.
    """
    fits: dict[str, Fits] = {}
    jobs: list[tuple[Population, str, Task]] = []

    def arrived(population: Population, key: str, fitted: Fits) -> None:
        fits[population.name] = fitted
        study.cache.keep("fit", key, fitted, MOST_REMEMBERED)
        if found:
            found(population, fitted)

    def tick(share: float) -> None:
        progress(Step(msg("Fitting"), round(100 * (len(fits) + share)), 100 * len(study.populations), partial))

    # The longest first, so that the cores finish together.
    for population in sorted(study.populations, key=lambda each: -len(each.years)):
        task = _task(study, population)
        key = _key(task)
        known = study.cache.find("fit", key)
        if known and (known.forecast is not None or not with_forecast):
            tick(0)
            arrived(population, key, known)
        else:
            jobs.append((population, key, replace(task, with_forecast=with_forecast, known=known)))
    heavy = sum(task.staged is not None and task.known is None for *_, task in jobs) > 1 or len(jobs) > 8
    outcomes = workers.each_done(fit_population, [task for *_, task in jobs], tick, None if heavy else 0)
    with contextlib.closing(outcomes):
        for number, fitted in outcomes:
            arrived(*jobs[number][:2], fitted)
    return {population.name: fits[population.name] for population in study.populations}


def model_counts(counts: Counts, phases: Mapping[int, Phase], staged: bool) -> state_space.TransectCounts:
    """The counts as the state-space models take them.

    A site at each of its habitats is a place of its own, so that a change of depth is not read as change.
    """
    transects = counts.transects
    year = transects["year"].to_numpy()
    if np.ptp(year) > LONGEST_SPAN_YEARS:
        message = msg("The surveys run from {first} to {last}. Is a date mistyped?", first=year.min(), last=year.max())
        raise InputError("span-too-long", message, "years")
    site, habitat = (pd.factorize(transects[name].to_numpy(), sort=True)[0] for name in ("site", "habitat"))
    fish, area_m2 = counts.in_belts(staged)
    steps = [
        PHASES.index(phases[each]) if each in phases else state_space.UNKNOWN_PHASE
        for each in range(year.min(), year.max())
    ]
    return state_space.TransectCounts(year, site * (habitat.max() + 1) + habitat, area_m2, fish, np.array(steps, int))


def _task(study: Study, population: Population) -> Task:
    settings, stages = study.settings, study.settings.stages
    staged = stages is not None and settings.estimator != "trend" and not population.years_without_lengths
    return Task(
        model_counts(population.counts, population.phases, staged=False),
        model_counts(population.counts, population.phases, staged=True) if staged else None,
        settings.bounds,
        stages.juveniles if stages else 1,
        study.climate_model == "enso",
        settings.seed,
    )


def _key(task: Task) -> str:
    arrays = [array for counts in (task.totals, task.staged) if counts for array in vars(counts).values()]
    described = repr((task.bounds, task.juvenile_stages, task.by_phase, task.seed, [array.shape for array in arrays]))
    return hashlib.sha256(described.encode() + b"".join(array.tobytes() for array in arrays)).hexdigest()
