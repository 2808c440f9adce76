"""The viability result as a document."""

from core.analyses.counts.viability import sections_checks, sections_growth, sections_rates, sections_surveys
from core.assessment.history.conclusion import conclusion
from core.assessment.population.method import report_role
from core.assessment.population.result import ViabilityResult
from core.assessment.population.verdicts import next_steps, shown_notices, verdicts
from core.assessment.presenting import STILL_WORKING
from core.base.document import Document
from core.base.messages import Message, Text, first_few, msg, msg_n, sentences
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
        notices=shown_notices(result, result.notices),
        sections=sections,
        summary=[rates, *sections_rates.rate_tables(result)],
        next_steps=next_steps(result.settings),
        report=report_role(result.settings, result, lead=3),
    )


def headline(result: ViabilityResult) -> Text:
    if not all(population.finished for population in result.populations):
        return STILL_WORKING
    names: dict[str, list[Text]] = {}
    for population in result.populations:
        names.setdefault(result.verdict(population), []).append(population_label(population.name))
    if result.history:
        if not names.keys() & {"declining", "growing"}:
            unknown = msg("What the long run holds, the counts cannot yet tell.") if "uncertain" in names else ""
            return conclusion(result.history, unknown)
        names.pop("not-estimable", None)
    found = (verdict for verdict in ("declining", "growing", "uncertain", "not-estimable") if verdict in names)
    said = [_sentence(verdict, len(names[verdict]), first_few(names[verdict], 4)) for verdict in found]
    return conclusion(result.history, *said) if result.history else sentences(*said)


def _sentence(verdict: str, n: int, names: list[Text]) -> Message:
    if verdict == "declining":
        return msg_n(
            "In the long run, the population at {names} is declining.",
            "In the long run, the populations at {names} are declining.",
            n,
            names=names,
        )
    if verdict == "growing":
        return msg_n(
            "In the long run, the population at {names} is growing.",
            "In the long run, the populations at {names} are growing.",
            n,
            names=names,
        )
    if verdict == "uncertain":
        return msg("For {names}, the counts cannot yet tell what the long run holds.", names=names)
    return msg("For {names}, there is too little to go on.", names=names)
