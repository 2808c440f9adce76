"""The comparison by age and length, as a document and as JSON."""

from typing import Any

from core.analyses.management.actions.lengths import advice
from core.analyses.management.actions.lengths.sections import Sections
from core.analyses.management.actions.lengths_result import MEASURES, Comparison, LengthsResult, Outcome
from core.analyses.management.actions.result import ActionsResult
from core.analyses.management.actions.settings import Action, ActionsSettings
from core.assessment.population.settings import ViabilitySettings
from core.assessment.presenting import titled
from core.assessment.stock import words
from core.assessment.stock.settings import SpawningSettings
from core.base.document import Document, NextStep, ReportRole, Verdict
from core.base.messages import Text, msg, sentences

_OF_STAGES = {*ViabilitySettings.model_fields, "fishing_share", "fishing_share_sd", "fishing_share_from"}
_OF_STAGES = (_OF_STAGES | {"target_lambda", "decline_percent"}) - set(SpawningSettings.model_fields)


def present(result: ActionsResult, found: LengthsResult) -> Document:
    settings, sections = result.settings, Sections(found, result.settings)
    lead = found.places[0]
    tables = [sections.ranking(lead), sections.catches(lead), sections.least()] if lead.outcomes else []
    return Document(
        title=titled(msg("Compare actions"), result.species),
        headline=headline(found, settings),
        verdicts=[_verdict(each) for each in found.populations],
        notices=result.notices,
        sections=[*sections.tabs(), words.life_history_section(found.origins)],
        summary=[*tables, words.life_history_table(found.origins)],
        next_steps=[NextStep(msg("Fishing and spawning"), "spawning", settings.spawning_values(), at_once=True)],
        report=ReportRole(
            advice=4,
            gravest=words.GRAVEST,
            kept_notes=("record-length", "capture-assumed", "rules-obeyed"),
            method=msg("Actions are projected by age and length, from the fishing that the census lengths show."),
            in_method=_OF_STAGES,
        ),
    )


def headline(found: LengthsResult, settings: ActionsSettings) -> Text:
    lead = found.places[0]
    state = words.spawning_sentence(lead.status, settings.target_spr, found.rough)
    if not lead.outcomes:
        return sentences(msg("There is too little to go on to say what would help."), state)
    return sentences(state, advice.least_cut(lead, settings), advice.size_limit(found, settings))


def as_json(result: ActionsResult, found: LengthsResult) -> dict[str, Any]:
    def described(place: Comparison) -> dict[str, Any]:
        least = {measure: place.least.get(measure) for measure in MEASURES}
        return words.status_json(place.status) | {
            "verdict": place.status.verdict,
            "fishing_share": place.status.f_over_m and place.status.f_over_m[1] / (1 + place.status.f_over_m[1]),
            "meets_target": place.status.verdict == "enough",
            "no_action": _outcome_json(place.outcomes[0]) if place.outcomes else None,
            "actions": [_outcome_json(each) for each in place.ranked],
            "least_action": {measure: each and each.amount for measure, each in least.items()},
            "least_action_chance": {measure: each and each.chance_of_target for measure, each in least.items()},
        }

    return {
        "species": result.species,
        "model": "lengths",
        **dict.fromkeys(("fishing_share", "fishing_share_source", "target_lambda")),
        **result.settings.model_dump(include={"target_spr", "target_chance", "horizon", "seed"}),
        "rough": found.rough,
        "life_history": words.origins_json(found.origins),
        "overall": described(found.places[0]),
        "populations": [{"name": each.status.name} | described(each) for each in found.populations],
    }


def _outcome_json(outcome: Outcome) -> dict[str, Any]:
    values, timetable = outcome.action.model_dump() | {"name": str(outcome.action.label)}, outcome.timetable
    spreads = {
        "lambda_s": None,
        "lambda_s_gain": None,
        "spr": outcome.spr,
        "adults_ratio": timetable.adults_ratio if timetable else None,
        "long_run_adults_ratio": outcome.long_run_adults,
        "long_run_catch_ratio": outcome.long_run_catch,
        "long_run_catch_weight_ratio": outcome.long_run_catch_weight,
    }
    for key, spread in spreads.items():
        values[key], values[f"{key}_interval"] = words.spread_json(spread).values()
    return values | {
        **dict.fromkeys(("chance_better", "decline_risk", "adults_per_ha")),
        "chance_of_target": outcome.chance_of_target,
        "chance_more_catch": outcome.chance_more_catch,
        "first_catch_ratio": outcome.first_catch,
        "first_catch_weight_ratio": outcome.first_catch_weight,
        "early_catch_weight_ratio": timetable and timetable.early_catch_weight,
        "total_catch_ratio": timetable and timetable.total_catch,
        "years_to_target": timetable and timetable.years_to_target,
        "years_to_catch_recovery": timetable and timetable.years_to_catch,
        "adults_by_year": timetable and timetable.adults,
        "catch_weight_by_year": timetable and timetable.catch_weight,
    }


def _verdict(place: Comparison) -> Verdict:
    shown, cut = words.verdict_of(place.status), place.least.get("catch_cut")
    if place.status.verdict == "enough":
        return Verdict(shown.name, shown.status, msg("No new action needed"))
    if place.status.verdict == "too-little" and cut:
        return Verdict(shown.name, shown.status, Action(catch_cut=cut.amount).label)
    precaution = msg("precaution: {cut:.0%} less catch", cut=cut.amount) if cut else ""
    return Verdict(shown.name, shown.status, shown.words, precaution)
