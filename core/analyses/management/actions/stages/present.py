"""The comparison of actions as a document and as JSON."""

from dataclasses import replace
from typing import Any

from core.analyses.management.actions.result import ActionComparison, ActionOutcome, ActionsResult
from core.analyses.management.actions.settings import Action
from core.analyses.management.actions.stages import sections
from core.assessment.figures import chance_text
from core.assessment.population.method import report_role
from core.assessment.presenting import STILL_WORKING, titled
from core.base.document import Document, Verdict
from core.base.messages import Text, first_few, msg, sentences
from core.surveys.selection import population_label


def present(result: ActionsResult) -> Document:
    tabs = (sections.ranking, sections.growth, sections.adults, sections.catch, sections.least, sections.details)
    left_out = [Verdict(population_label(name), "not-estimable", msg("No estimate")) for name in result.not_estimable]
    role = report_role(result.settings)
    return Document(
        title=titled(msg("Compare actions"), result.species),
        headline=headline(result),
        verdicts=[*(_verdict(result, each) for each in result.populations), *left_out],
        notices=result.notices,
        sections=[tab(result) for tab in tabs],
        summary=[*(sections.ranking_table(result, each) for each in result.populations), sections.least_table(result)],
        report=replace(role, advice=4, in_method={*role.in_method, "target_spr", "closed_months"}),
    )


def headline(result: ActionsResult) -> Text:
    """The conclusion for the population most in need, then for the others that fall short."""
    if not result.finished:
        return STILL_WORKING
    if not result.populations:
        return msg("There is too little to go on to say what would help.")
    settings, goal = result.settings, sections.goal(result)
    leading = [each for each in result.populations if each.name not in result.poorly_surveyed] or result.populations
    in_need = [each for each in leading if not result.is_safe(each)]
    if not in_need:
        safe = msg(
            "No new action is needed at {names}: the chance of {goal} is already {wanted:.0%} or more.",
            names=_names(leading),
            goal=goal,
            wanted=settings.target_chance,
        )
        return sentences(safe, msg("A steady population may still be depleted."))
    worst, *others = in_need
    now, then = (chance_text(each.chance_of_target) for each in (worst.nothing, worst.closure))
    values = {"name": population_label(worst.name), "goal": goal, "now": now}
    if (cut := worst.least.catch_cut) is not None:
        if str(now) == str(chance_text(settings.target_chance)):
            values["now"] = msg("just under {chance}", chance=now)
        first = msg(
            "At {name}, cutting the catch by {cut:.0%} would raise the chance of {goal} from {now} to {wanted:.0%}.",
            cut=cut,
            wanted=settings.target_chance,
            **values,
        )
    elif worst.closure.lambda_s_gain[2] <= 0:
        first = msg("At {name}, less fishing would change nothing: the chance of {goal} stays {now}.", **values)
    elif str(now) == str(then):
        first = msg(
            "At {name}, closing the fishery would help most, but may not be enough: the chance of {goal} stays {now}.",
            **values,
        )
    else:
        first = msg(
            "At {name}, closing the fishery would help most, but may not be enough: the chance of {goal} goes from "
            "{now} to {then}.",
            then=then,
            **values,
        )
    doubtful = [each for each in in_need if each.verdict == "uncertain"]
    doubt = msg("At {names}, the counts cannot yet tell whether there is a decline.", names=_names(doubtful))
    rest = _others([each for each in others if each.verdict != "uncertain"])
    assumption = msg("This assumes that fishing causes {share:.0%} of adult deaths.", share=result.fishing_share.value)
    if worst.verdict == "uncertain":
        return sentences(doubt, first, *rest, assumption)
    return sentences(first, *rest, doubt if doubtful else "", assumption)


def as_json(result: ActionsResult) -> dict[str, Any]:
    settings = result.settings
    return {
        "species": result.species,
        "model": "stages",
        "fishing_share": result.fishing_share.value,
        "fishing_share_source": result.fishing_share.source and str(result.fishing_share.source),
        **settings.model_dump(include={"target_lambda", "target_chance", "horizon", "seed"}),
        "populations": [
            {
                "name": each.name,
                "verdict": each.verdict,
                "spawning": None,
                "fishing_share": each.fishing_share,
                "meets_target": result.is_safe(each),
                "no_action": _outcome_json(each.nothing),
                "actions": [_outcome_json(outcome) for outcome in each.ranked],
                "least_action": each.least.model_dump(),
            }
            for each in result.populations
        ]
        + [
            {"name": name, "verdict": "not-estimable", "spawning": None, "actions": []} for name in result.not_estimable
        ],
    }


def _outcome_json(outcome: ActionOutcome) -> dict[str, Any]:
    values = outcome.action.model_dump() | {"name": str(outcome.action.label)}
    for key in ("lambda_s", "lambda_s_gain", "adults_ratio"):
        low, median, high = getattr(outcome, key)
        values |= {key: median, f"{key}_interval": [low, high]}
    plain = {"chance_of_target", "chance_better", "decline_risk", "first_catch_ratio", "total_catch_ratio"}
    return values | outcome.model_dump(include=plain) | {"adults_per_ha": outcome.adults.model_dump()}


def _others(others: list[ActionComparison]) -> list[Text]:
    said: list[Text] = []
    if helped := [each for each in others if each.least.catch_cut is not None]:
        cut = max(each.least.catch_cut or 0 for each in helped)
        said.append(msg("At {names}, cutting the catch by {cut:.0%} should be enough.", names=_names(helped), cut=cut))
    if unsure := [each for each in others if each.least.catch_cut is None]:
        said.append(msg("At {names}, even closing may not be enough.", names=_names(unsure)))
    return said


def _names(populations: list[ActionComparison]) -> list[Text]:
    return first_few((population_label(each.name) for each in populations), 3)


def _verdict(result: ActionsResult, population: ActionComparison) -> Verdict:
    name, verdict, cut = population_label(population.name), population.verdict, population.least.catch_cut
    if result.is_safe(population):
        return Verdict(name, verdict, msg("No new action needed"))
    if verdict != "uncertain":
        return Verdict(name, verdict, msg("Closing may not be enough") if cut is None else Action(catch_cut=cut).label)
    # With no decline shown, a cut is a precaution, and must not read as a need.
    return Verdict(
        name, verdict, msg("Cannot tell yet"), msg("precaution: {cut:.0%} less catch", cut=cut) if cut else ""
    )
