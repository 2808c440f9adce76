"""The viability result as a document and as JSON."""

from typing import Any

from core import document
from core.analyses.viability import sections_growth, sections_rates, sections_surveys
from core.analyses.viability.result import PopulationResult, ViabilityResult
from core.document import Document
from core.messages import Message, Text, first_few, msg, msg_n
from core.surveys.selection import population_label


def present(result: ViabilityResult) -> Document:
    sections = [
        sections_growth.growth(result),
        sections_surveys.densities(result),
        sections_growth.uncertainty(result),
        sections_surveys.fit(result),
        sections_rates.rates(result),
        sections_rates.sensitivity(result),
        sections_growth.connectivity(result),
        sections_surveys.climate(result),
    ]
    return Document(
        title=msg("Viability · {species}", species=result.species) if result.species else msg("Viability"),
        headline=headline(result),
        verdicts=verdicts(result),
        notices=result.notices,
        sections=sections,
        summary=[sections_growth.growth_table(result), *sections_rates.rate_tables(result)],
    )


def headline(result: ViabilityResult) -> Text:
    if not all(population.finished for population in result.populations):
        return msg("Working. The figures below will still move.")
    names: dict[str, list[Text]] = {}
    for population in result.populations:
        names.setdefault(result.verdict(population), []).append(population_label(population.name))
    sentences = []
    for verdict in ("declining", "growing", "uncertain", "not-estimable"):
        if verdict in names:
            sentences.append(_sentence(verdict, len(names[verdict]), first_few(names[verdict], 4)))
    text = sentences[0]
    for sentence in sentences[1:]:
        text = msg("{first} {second}", first=text, second=sentence)
    return text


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
    shared = {"lambda_s", "interval", "matrices", "standard_errors"}
    published = shared | {"simulation_error", "sensitivities", "elasticities", "connectivity"}
    estimate = result.estimate(population)
    return {
        "name": population.name,
        "verdict": result.verdict(population),
        **(estimate.model_dump(include=shared) if estimate else dict.fromkeys(sorted(shared))),
        "phases": population.phases,
        "inverse": population.inverse and population.inverse.model_dump(include=published),
    }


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
    if not population.finished:
        return document.Verdict(name, "waiting", msg("Working"), figure)
    return document.Verdict(name, estimate.verdict, sections_growth.verdict_words(estimate), figure)
