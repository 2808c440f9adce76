"""The viability result as a document and as JSON."""

from typing import Any

from core import document
from core.analyses.settings import Selection
from core.analyses.viability import sections_checks, sections_growth, sections_rates, sections_surveys
from core.analyses.viability.result import PopulationResult, ViabilityResult
from core.analyses.viability.settings import ViabilitySettings
from core.document import Document, NextStep
from core.messages import Message, Text, first_few, msg, msg_n, sentences
from core.surveys.selection import population_label


def present(result: ViabilityResult) -> Document:
    published, staged = result.settings.estimator == "inverse", result.settings.stages is not None
    sections = [sections_growth.growth(result), sections_surveys.densities(result)]
    if staged:
        sections += [
            sections_growth.uncertainty(result),
            sections_rates.rates(result),
            sections_rates.sensitivity(result),
        ]
    if not published:
        sections.append(sections_checks.checks(result))
    if staged:
        sections += [
            sections_surveys.fit(result),
            sections_growth.connectivity(result),
            sections_surveys.climate(result),
        ]
    rates = sections_growth.growth_table(result) if published else sections_growth.estimates_table(result)
    return Document(
        title=msg("Viability · {species}", species=result.species) if result.species else msg("Viability"),
        headline=headline(result),
        verdicts=verdicts(result),
        notices=result.notices,
        sections=sections,
        summary=[rates, *sections_rates.rate_tables(result)],
        next_steps=next_steps(result.settings),
    )


def next_steps(settings: ViabilitySettings, *, without: str = "") -> list[NextStep]:
    same = {name: getattr(settings, name) for name in ViabilitySettings.model_fields}
    steps = [
        NextStep(msg("Forecast and risk"), "forecast", same, at_once=True),
        NextStep(msg("Compare actions"), "actions", same),
        NextStep(msg("Would it have been right?"), "hindcast", same, at_once=True),
        NextStep(
            msg("How much more surveying?"),
            "power",
            {name: same[name] for name in Selection.model_fields},
            at_once=True,
        ),
    ]
    return [step for step in steps if step.kind != without]


def headline(result: ViabilityResult) -> Text:
    if not all(population.finished for population in result.populations):
        return msg("Working. The figures below will still move.")
    names: dict[str, list[Text]] = {}
    for population in result.populations:
        names.setdefault(result.verdict(population), []).append(population_label(population.name))
    found = (verdict for verdict in ("declining", "growing", "uncertain", "not-estimable") if verdict in names)
    return sentences(*(_sentence(verdict, len(names[verdict]), first_few(names[verdict], 4)) for verdict in found))


def verdicts(result: ViabilityResult) -> list[document.Verdict]:
    """Populations without an estimate come last."""
    ordered = sorted(result.populations, key=lambda population: population.finished and not result.estimate(population))
    return [_verdict(result, population) for population in ordered]


def as_json(result: ViabilityResult) -> dict[str, Any]:
    settings = result.settings
    return {
        "species": result.species,
        "estimator": settings.estimator,
        "seed": settings.seed,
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


_JSON_KEYS = {
    "state_space": ("sensitivities", "elasticities", "r_hat", "converged", "bounds_weight"),
    "inverse": ("sensitivities", "elasticities", "simulation_error", "connectivity"),
    "trend": ("process_sd", "counting_sd"),
    "dennis": ("drift", "variance"),
}


def chance_text(chance: float) -> Message:
    """Never 0% or 100%: no simulation can show that."""
    if chance < 0.01:
        return msg("under 1%")
    return msg("over 99%") if chance > 0.99 else msg("{chance:.0%}", chance=chance)


def _sentence(verdict: str, n: int, names: list[Text]) -> Message:
    if verdict == "declining":
        return msg_n(
            "The population at {names} is declining.", "The populations at {names} are declining.", n, names=names
        )
    if verdict == "growing":
        return msg_n("The population at {names} is growing.", "The populations at {names} are growing.", n, names=names)
    if verdict == "uncertain":
        return msg("For {names}, the counts cannot tell yet.", names=names)
    return msg("For {names}, there is too little to go on.", names=names)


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
    return document.Verdict(name, estimate.verdict, sections_growth.verdict_words(estimate), figure)
