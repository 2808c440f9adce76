"""The stock unfished, under the given harvest and under the best, by age and by market class."""

from dataclasses import replace
from typing import get_args

import numpy as np

from core.analyses.management.harvest.settings import HarvestSettings
from core.analyses.management.harvest.stock import age_model, lengths_cm
from core.analyses.management.shared import Matrix
from core.assessment.inputs import Inputs
from core.assessment.result import Result
from core.base.cache import Cache
from core.base.messages import Notice, msg
from core.base.model import Model
from core.base.progress import Progress, unwatched
from core.methods.arrays import Floats
from core.methods.management.harvest import HarvestedStock, StageRule, best_harvest, elasticities, to_stages

EFFORTS = np.linspace(0, 3, 61)
NOTABLE_ERROR = 0.1


class Equilibrium(Model):
    harvest_rates: list[float]
    abundance: float
    biomass_kg: float
    eggs: float
    yield_kg: float
    revenue: float | None  # without prices, None
    abundance_by_class: list[float]
    biomass_kg_by_class: list[float]
    yield_kg_by_class: list[float]


class Ages(Model):
    """The age model's figures for each age from 1."""

    classes: list[int]
    length_cm: list[float]
    survival: list[float]
    eggs: list[float]
    unfished: list[float]
    harvested: list[float]


class Trajectory(Model):
    """Figures over years, or over levels of effort."""

    eggs: list[float]
    biomass_kg: list[float]
    worth: list[float]  # revenue, or without prices the yield


class Reduction(Model):
    matrix: Matrix  # at the unfished equilibrium, where births are recruits
    unfished: Equilibrium
    harvested: Equilibrium


class HarvestResult(Result):
    settings: HarvestSettings
    half_saturation_eggs: float
    ages: Ages
    unfished: Equilibrium
    harvested: Equilibrium
    best: Equilibrium
    by_effort: Trajectory  # at each of EFFORTS times the given harvest, or the best if none is given
    trajectory: Trajectory
    stage_trajectory: Trajectory
    reductions: dict[StageRule, Reduction]
    elasticities: Matrix  # of the stage model: see `elasticities`


def run(settings: HarvestSettings, inputs: Inputs | None = None, progress: Progress = unwatched) -> HarvestResult:
    stock = age_model(settings)
    harvest = _with_effort(np.array(settings.harvest_rates or stock.no_harvest), np.array(settings.effort))
    # A slider on the harvest does not change the best one.
    unharvested = settings.changed(harvest_rates=(), effort=1)
    cache = inputs.cache if inputs else Cache()
    best = np.array(cache.get("best harvest", unharvested, lambda: _best(unharvested)))
    stages = {rule: _stage_model(settings, stock, rule) for rule in get_args(StageRule)}
    chosen, shown = stages[settings.stage_rule], harvest if harvest.any() else best
    efforts = _with_effort(shown, EFFORTS[:, None])
    trajectory, stage_trajectory = (
        _trajectory(settings, each, each.project(each.equilibrium(each.no_harvest), shown, settings.horizon), shown)
        for each in (stock, chosen)
    )
    result = HarvestResult(
        settings=settings,
        half_saturation_eggs=stock.half_saturation_eggs,
        ages=describe_ages(settings, stock, shown),
        unfished=_equilibrium(settings, stock, stock.no_harvest),
        harvested=_equilibrium(settings, stock, harvest),
        best=_equilibrium(settings, stock, best),
        by_effort=_trajectory(settings, stock, stock.equilibrium(efforts), efforts),
        trajectory=trajectory,
        stage_trajectory=stage_trajectory,
        reductions={rule: _reduction(settings, each, shown) for rule, each in stages.items()},
        elasticities=elasticities(chosen).tolist(),
    )
    return result.changed(notices=_cautions(result))


def describe_ages(settings: HarvestSettings, stock: HarvestedStock, harvest: Floats) -> Ages:
    return Ages(
        classes=stock.classes.tolist(),
        length_cm=lengths_cm(settings).tolist(),
        survival=stock.survival.tolist(),
        eggs=stock.eggs.tolist(),
        unfished=stock.equilibrium(stock.no_harvest).tolist(),
        harvested=stock.equilibrium(harvest).tolist(),
    )


def _best(settings: HarvestSettings) -> tuple[float, ...]:
    """Each class's rate in the best harvest."""
    stock = age_model(settings)
    return tuple(best_harvest(stock, _prices(settings), settings.least_eggs_share, settings.highest_harvest_rate))


def _prices(settings: HarvestSettings) -> Floats:
    return np.array(settings.prices or [1.0] * settings.class_count)


def _with_effort(harvest: Floats, effort: Floats) -> Floats:
    return 1 - (1 - harvest) ** effort


def _stage_model(settings: HarvestSettings, stock: HarvestedStock, rule: StageRule) -> HarvestedStock:
    half = settings.stage_half_saturation_eggs or stock.half_saturation_eggs
    return replace(to_stages(stock, rule), half_saturation_eggs=half)


def _equilibrium(settings: HarvestSettings, stock: HarvestedStock, harvest: Floats) -> Equilibrium:
    fish = stock.equilibrium(harvest)
    landed = stock.landed_kg(fish, harvest)
    eggs, abundance, biomass = stock.totals(harvest)
    return Equilibrium(
        harvest_rates=harvest.tolist(),
        abundance=abundance,
        biomass_kg=biomass,
        eggs=eggs,
        yield_kg=landed.sum(),
        revenue=float(landed @ settings.prices) if settings.prices else None,
        abundance_by_class=stock.by_class(fish).tolist(),
        biomass_kg_by_class=stock.by_class(fish * stock.weight_kg).tolist(),
        yield_kg_by_class=landed.tolist(),
    )


def _trajectory(settings: HarvestSettings, stock: HarvestedStock, fish: Floats, harvest: Floats) -> Trajectory:
    return Trajectory(
        eggs=stock.eggs_left(fish, harvest).tolist(),
        biomass_kg=(fish @ stock.weight_kg).tolist(),
        worth=(stock.landed_kg(fish, harvest) @ _prices(settings)).tolist(),
    )


def _reduction(settings: HarvestSettings, stages: HarvestedStock, harvest: Floats) -> Reduction:
    unfished = _equilibrium(settings, stages, stages.no_harvest)
    matrix = np.diag(stages.survival * (1 - stages.moving_up)) + np.diag((stages.survival * stages.moving_up)[:-1], -1)
    matrix[0] += stages.eggs * stages.max_recruits / (stages.half_saturation_eggs + unfished.eggs)
    return Reduction(matrix=matrix.tolist(), unfished=unfished, harvested=_equilibrium(settings, stages, harvest))


def _cautions(result: HarvestResult) -> tuple[Notice, ...]:
    settings, notices = result.settings, []
    fished = result.harvested if any(result.harvested.harvest_rates) else result.best
    reduced = result.reductions[settings.stage_rule].harvested
    if abs(reduced.eggs - fished.eggs) > NOTABLE_ERROR * fished.eggs + 1e-3 * result.unfished.eggs:
        message = msg(
            "Under this harvest the stage model keeps {stages:.0%} of the unfished eggs and the age model {ages:.0%}. "
            "The results use the age model.",
            stages=reduced.eggs / result.unfished.eggs,
            ages=fished.eggs / result.unfished.eggs,
        )
        notices.append(Notice("stage-model-error", message, "info"))
    young = set(result.ages.classes[: settings.maturity_age]) - set(result.ages.classes[settings.maturity_age :])
    if any(result.best.harvest_rates[each] > 0.01 for each in young):
        message = msg(
            "The best harvest takes fish before they have bred. That rests on the mortality of the young, which is "
            "poorly known. To leave a class alone, give it a price of 0."
        )
        notices.append(Notice("best-takes-young", message))
    if settings.survival_rule == "complement":
        message = msg("Survival is 1 − M, as in the red snapper study. For a new model, exp(−M) is the right rule.")
        notices.append(Notice("survival-as-complement", message, "info"))
    message = msg(
        "The figures count females only, take every rate as exact, and leave out bad years and the cost of fishing. "
        "Use them to compare harvests, not to set a quota."
    )
    return (Notice("rates-taken-as-exact", message, "info"), *notices)
