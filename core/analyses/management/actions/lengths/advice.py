"""What would help, in the sentences that the analysis, the species' page and the brief all give."""

from core.analyses.management.actions.lengths_result import Comparison, LengthsResult, Outcome
from core.analyses.management.actions.settings import ActionsSettings
from core.assessment.figures import chance_text, signed_change
from core.base.messages import Text, msg, msg_n, sentences


def is_needless(place: Comparison, settings: ActionsSettings) -> bool:
    """Whether doing nothing is already as sure to reach the target as an action is asked to be."""
    return place.outcomes[0].chance_of_target >= settings.target_chance


def least_cut(place: Comparison, settings: ActionsSettings) -> Text:
    """The least cut in catch that is enough, with its chance and its years."""
    if place.status.verdict == "enough":
        return msg("No new action is needed.")
    if is_needless(place, settings) and place.status.large_fish_lately < 0:
        return msg("Find out whether fishing has lately risen: the lengths cannot yet say what is needed.")
    if is_needless(place, settings):
        return msg("No new action is called for yet. Keep counting.")
    if not (least := place.least.get("catch_cut")):
        return msg("{statement}.", statement=msg("Closing may not be enough"))
    values = {"cut": least.amount, "chance": chance_text(least.chance_of_target)}
    if place.status.verdict == "uncertain":
        return msg(
            "As a precaution, cutting the catch by {cut:.0%} should leave enough spawning (chance: {chance}).",
            **values,
        )
    said = msg("Cutting the catch by {cut:.0%} should bring spawning back to the target (chance: {chance}).", **values)
    timetable = least.outcome and least.outcome.timetable
    if not timetable:
        return said
    if timetable.years_to_target is None:
        return sentences(said, msg("That would take over {n} years.", n=timetable.longest_years))
    years = max(timetable.years_to_target, 1)
    return sentences(said, msg_n("That would take about {n} year.", "That would take about {n} years.", years))


def size_limit(result: LengthsResult, settings: ActionsSettings) -> Text:
    """The least size limit that is enough, or else what the one tried would do."""
    place = result.places[0]
    if place.status.verdict == "enough" or is_needless(place, settings):
        return ""
    outcome = result.size_limit
    values = {"length": outcome.action.min_size_cm, "gain": _gain(outcome, settings)}
    if "min_size_cm" in place.least:
        return msg("A minimum size of {length:g} cm would also be enough: {gain}.", **values)
    if outcome.long_run_adults[1] < 1.01:
        said = msg("No size limit is enough by itself.")
    else:
        said = msg("No size limit is enough by itself, but {length:g} cm would help: {gain}.", **values)
    if not settings.release_mortality:
        return said
    return sentences(said, msg("That assumes that {share:.0%} of released fish die.", share=settings.release_mortality))


def _gain(outcome: Outcome, settings: ActionsSettings) -> Text:
    cost = min(max(1 - outcome.first_catch_weight, 0), 0.99)
    if outcome.timetable is None:
        change = signed_change(outcome.long_run_adults[1])
        return msg("adults {change} in the long run, for {cost:.0%} less catch at first", change=change, cost=cost)
    return msg_n(
        "adults {change} in {n} year, for {cost:.0%} less catch at first",
        "adults {change} in {n} years, for {cost:.0%} less catch at first",
        settings.horizon,
        change=signed_change(outcome.timetable.adults_ratio[1]),
        cost=cost,
    )
