"""Puts the models' verdicts into words and JSON, and offers the steps that follow from them."""

from collections.abc import Sequence
from typing import Any

from core.assessment.figures import chance_text
from core.assessment.history.trends import well_surveyed
from core.assessment.population.result import LEANING, GrowthEstimate, PopulationResult, ViabilityResult
from core.assessment.population.settings import ViabilitySettings
from core.assessment.settings import Selection
from core.base import document
from core.base.document import Axis, NextStep
from core.base.messages import Message, Notice, msg
from core.surveys.selection import population_label

GROWTH_RATE = Axis(msg("Long-run growth rate, λs (per year)"))
STEADY = msg("Steady (λs = 1)")
ESTIMATORS = {
    "state_space": msg("State-space"),
    "inverse": msg("Inverse fit (published)"),
    "trend": msg("Trend with counting error"),
    "dennis": msg("Trend (Dennis)"),
}
_JSON_KEYS = {
    "state_space": ("sensitivities", "elasticities", "r_hat", "converged", "bounds_weight"),
    "inverse": ("sensitivities", "elasticities", "simulation_error", "connectivity"),
    "trend": ("process_sd", "counting_sd"),
    "dennis": ("drift", "variance"),
}


def verdict_words(estimate: GrowthEstimate) -> Message:
    if estimate.verdict != "uncertain":
        return msg("Declining") if estimate.verdict == "declining" else msg("Growing")
    share = estimate.decline_probability
    if share is None or 1 - LEANING < share < LEANING:
        return msg("Cannot tell yet")
    return msg("Cannot tell yet; leans to decline") if share >= LEANING else msg("Cannot tell yet; leans to growth")


def next_steps(settings: ViabilitySettings, *, without: str = "") -> list[NextStep]:
    same = settings.viability_values()
    selection = {name: same[name] for name in Selection.model_fields}
    steps = [
        NextStep(msg("Forecast and risk"), "forecast", same, at_once=True),
        NextStep(msg("Compare actions"), "actions", same),
        NextStep(msg("Would it have been right?"), "hindcast", same, at_once=True),
        NextStep(msg("How much more surveying?"), "power", selection, at_once=True),
    ]
    return [step for step in steps if step.kind != without]


def verdicts(result: ViabilityResult) -> list[document.Verdict]:
    """Each population's verdict. Those with few or old surveys come late, and those without an estimate last."""
    first = well_surveyed_in(result)
    ordered = sorted(
        result.populations, key=lambda each: (each.finished and not result.estimate(each), each.name not in first)
    )
    return [_verdict(result, population) for population in ordered]


def viability_json(result: ViabilityResult) -> dict[str, Any]:
    settings = result.settings
    return {
        "species": result.species,
        "estimator": settings.estimator,
        "seed": settings.seed,
        "climate": result.outlook.kind,
        "el_nino_probability": result.outlook.el_nino_probability,
        "markov_phases": result.outlook.markov,
        "runs_test": (runs := result.outlook.runs)
        and {"el_nino": runs.positive, "la_nina": runs.negative, "runs": runs.runs, "p_value": runs.p_value},
        "populations": [_population_json(result, population) for population in result.populations],
        "model_comparison": [row.model_dump() for row in result.comparison],
    }


def _population_json(result: ViabilityResult, population: PopulationResult) -> dict[str, Any]:
    estimate = result.estimate(population)
    fits = {field: getattr(population, field) for field in _JSON_KEYS}
    main = ("lambda_s", "interval", "decline_probability", "matrices", "standard_errors")
    return {
        "name": population.name,
        "verdict": result.verdict(population),
        "verdict_from": next((field.replace("_", "-") for field, fit in fits.items() if fit and fit is estimate), None),
        **{key: getattr(estimate, key, None) for key in main},
        "phases": population.phases,
        **{field: fit and fit.model_dump(include={*main, *_JSON_KEYS[field]}) for field, fit in fits.items()},
    }


def _verdict(result: ViabilityResult, population: PopulationResult) -> document.Verdict:
    name, estimate = population_label(population.name), result.estimate(population)
    if estimate is None:
        if not population.finished:
            return document.Verdict(name, "waiting", msg("Waiting"))
        return document.Verdict(name, "not-estimable", msg("No estimate"), population.why_not or "")
    figure = msg("λs {rate:.2f}", rate=estimate.lambda_s)
    if estimate.interval:
        low, high = estimate.interval
        # "1.00" at the end of an interval would hide which side of 1 it is on.
        template = msg("λs {rate:.3f} ({low:.3f}–{high:.3f})")
        if min(abs(low - 1), abs(high - 1)) >= 0.005:
            template = msg("λs {rate:.2f} ({low:.2f}–{high:.2f})")
        figure = Message(template.template, {"rate": estimate.lambda_s, "low": low, "high": high})
    if result.settings.estimator != "inverse" and (chance := estimate.decline_probability) is not None:
        figure = msg("{rate}, chance of decline {chance}", rate=figure, chance=chance_text(chance))
    if not population.finished:
        return document.Verdict(name, "waiting", msg("Working"), figure)
    return document.Verdict(name, estimate.verdict, _past_words(result, population) or verdict_words(estimate), figure)


def _past_words(result: ViabilityResult, population: PopulationResult) -> Message | None:
    """What has clearly happened, where the long run cannot be told."""
    history = result.history and result.history.populations.get(population.name)
    if not history or result.verdict(population) != "uncertain":
        return None
    ways = history.trend.direction, history.recent.direction if history.has_own_recent else 0
    return {
        (-1, 1): msg("Has fallen, and lately risen"),
        (1, -1): msg("Has risen, and lately fallen"),
        (0, -1): msg("Has lately fallen"),
        (0, 1): msg("Has lately risen"),
    }.get(ways) or {-1: msg("Has fallen; may not go on"), 1: msg("Has risen; may not go on")}.get(ways[0])


def well_surveyed_in(result: ViabilityResult) -> list[str]:
    return well_surveyed({each.name: [row.year for row in each.years] for each in result.populations})


def shown_notices(result: ViabilityResult, notices: Sequence[Notice]) -> list[Notice]:
    """The notices, without those that the conclusion and the verdicts have said already."""
    return [each for each in notices if not (result.history and each.code == "has-fallen")]
