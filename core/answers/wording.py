"""Puts the assessment of a species into words. Its page, the brief and the command line all take them from here."""

from collections.abc import Callable
from typing import NamedTuple

from core.analyses.counts.forecast.present import risk_sentence
from core.analyses.counts.forecast.result import ForecastResult, PopulationForecast
from core.analyses.counts.protection import words as protection_words
from core.analyses.counts.protection.layout import MARKING_NEEDED
from core.analyses.counts.spawning.present import headline
from core.analyses.management.actions.lengths import advice as advice_words
from core.analyses.management.actions.result import ActionsResult
from core.answers.species import SpeciesAssessment
from core.assessment.history.charts import ADJUSTED
from core.assessment.history.conclusion import CLASS_WORDS, change_words, conclusion, status_of
from core.assessment.stock import words as stock_words
from core.base.document import Status
from core.base.messages import InputError, Message, Text, msg, sentences

LIKELY = 0.5  # a risk over this is said in the conclusion


class Answer(NamedTuple):
    text: Text  # the answer, or what it lacks
    status: Status | None = None
    sentence: Text = ""  # what it adds to the conclusion


def happened(found: SpeciesAssessment) -> Answer:
    history = found.history
    words, status = CLASS_WORDS[history.trend.trend_class], status_of(history.trend)
    if history.trend.value is None:
        return Answer(msg("{words}: {why}.", words=words, why=history.why_not) if history.why_not else words, status)
    said = [msg("{words}: {change} a year.", words=words, change=change_words(history.trend))]
    if history.has_own_recent:
        said.append(msg("Lately: {change} a year.", change=change_words(history.recent)))
    said.append(msg("Now against the start: {change}.", change=change_words(history.level)))
    if year := history.late_first_record:
        said.append(msg("It was first recorded in {year}. If divers did not list it before, say so here.", year=year))
    return Answer(sentences(*said, ADJUSTED), status)


def fishing(found: SpeciesAssessment) -> Answer | None:
    if found.longest_seen_cm is None:
        return Answer(msg("That takes the fish's lengths, and none were recorded."), "not-estimable")
    if not found.values.is_usable:
        asking = msg(
            "Its lengths can tell, if you say how long the species grows. A field guide gives that. The longest "
            "counted here was {length:g} cm.",
            length=found.longest_seen_cm,
        )
        return Answer(asking)
    result = found.spawning
    if result is None or isinstance(result, InputError):
        return _unanswered(result)
    status = result.overall.now
    sentence = stock_words.short_sentence(status, result.rough)
    return Answer(headline(result), stock_words.STATUSES[status.verdict], sentence)


def protection(found: SpeciesAssessment) -> Answer | None:
    result = found.protection
    if isinstance(result, InputError) and result.code in MARKING_NEEDED:
        return Answer(msg("Which sites are protected?") if result.code == "no-protected-site" else result.message)
    if result is None or isinstance(result, InputError):
        return _unanswered(result)
    comparison, lead = protection_words.lead_of(result, found.population)
    if lead is None:
        return Answer(protection_words.nothing_to_compare(comparison), "not-estimable")
    place = "" if found.population else protection_words.place_of(result, comparison)
    statement = protection_words.statement(lead, comparison, place)
    qualified = sentences(statement, protection_words.qualification(lead, comparison))
    status = protection_words.STATUSES[lead.verdict]
    if not lead.ratio.direction:
        return Answer(qualified, status)
    # The conclusion is kept short, but never drops what would undo the finding.
    is_doubtful = comparison.design == "after-only" or comparison.between_populations or lead.was_drifting
    return Answer(qualified, status, qualified if is_doubtful else statement)


def forecast(found: SpeciesAssessment) -> Answer | None:
    result = found.forecast
    if result is None or isinstance(result, InputError):
        return _unanswered(result)
    leading = leading_forecasts(found)
    if not leading:
        return Answer(msg("There is too little to go on for a forecast."), "not-estimable")
    risk = risk_sentence(result.settings, leading)
    return Answer(risk, sentence=risk if leading[0].decline_at_end > LIKELY else "")


def advice(found: SpeciesAssessment) -> Answer | None:
    """What would help. None where the lengths give no verdict to build on."""
    result = found.actions
    if not isinstance(result, ActionsResult) or result.by_lengths is None:
        return None
    place = result.by_lengths.places[0]
    if not place.outcomes:
        return None
    cut = advice_words.least_cut(place, result.settings)
    said = sentences(cut, advice_words.size_limit(result.by_lengths, result.settings))
    return Answer(said, sentence=cut if place.status.verdict == "too-little" else "")


def outlook(found: SpeciesAssessment) -> Answer | None:
    """The forecast, and what would help."""
    ahead, helps = forecast(found), advice(found)
    if ahead is None or helps is None:
        return ahead
    known = ahead.text if leading_forecasts(found) else ""
    return Answer(sentences(known, helps.text), sentence=sentences(ahead.sentence, helps.sentence))


def leading_forecasts(found: SpeciesAssessment) -> list[PopulationForecast]:
    """The forecasts of the well surveyed populations, the most at risk first."""
    if not isinstance(found.forecast, ForecastResult):
        return []
    leading = [each for each in found.forecast.prospects if each.name in found.leading_populations]
    return sorted(leading, key=lambda each: -each.decline_at_end)


class Topic(NamedTuple):
    title: Message
    answer: Callable[[SpeciesAssessment], Answer | None]


TOPICS = {
    "happened": Topic(msg("What has happened"), happened),
    "spawning": Topic(msg("How hard is it fished"), fishing),
    "protection": Topic(msg("Is protection working"), protection),
    "outlook": Topic(msg("What comes next"), outlook),
}


def answers(found: SpeciesAssessment) -> dict[str, Answer]:
    """By the keys of TOPICS. One that is still being worked out is absent."""
    return {key: answer for key, topic in TOPICS.items() if (answer := topic.answer(found))}


def conclusion_of(found: SpeciesAssessment) -> Message:
    later = (answer.sentence for answer in answers(found).values())
    return conclusion(found.histories, *later, population=found.population)


def _unanswered(error: InputError | None) -> Answer | None:
    return None if error is None else Answer(error.message, "not-estimable")
