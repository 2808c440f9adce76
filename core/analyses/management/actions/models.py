"""Chooses between the two models, and passes each call on to the one chosen."""

from collections.abc import Mapping
from typing import Any, Literal

from core.analyses.management.actions.fishing_share import measured_shares
from core.analyses.management.actions.lengths import present as lengths_present
from core.analyses.management.actions.lengths import run as lengths_run
from core.analyses.management.actions.result import ActionsResult
from core.analyses.management.actions.settings import ActionsSettings
from core.analyses.management.actions.stages import present as stages_present
from core.analyses.management.actions.stages import run as stages_run
from core.assessment.inputs import Defaults, Inputs
from core.assessment.population.defaults import species_defaults
from core.assessment.stock import spawning
from core.base.document import Document
from core.base.messages import InputError, msg, sentences
from core.base.progress import Progress, unwatched
from core.base.settings import Settings
from core.surveys.selection import species_to_analyse


def model_of(values: Mapping[str, Any], inputs: Inputs) -> Literal["lengths", "stages"]:
    """The model asked for. Otherwise stages if a fishing share is typed or linked, as it was before there were two."""
    if values.get("model") in ("lengths", "stages"):
        return values["model"]
    if values.get("fishing_share") is not None or values.get("fishing_share_from"):
        return "stages"
    typed = values.get("linf_cm") or values.get("max_length_cm")
    if typed or not any(each.kind == "mortality" for each in inputs.earlier.values()):
        return "lengths"
    return "stages" if measured_shares(inputs, species_to_analyse(inputs.survey, values.get("species"))) else "lengths"


def defaults(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """The stage model's, which are kept for a change of model. The other reads the species' values as it runs."""
    found = species_defaults(settings, inputs, given)
    return found if model_of(given, inputs) == "stages" else Defaults(found.values)


def check(settings: ActionsSettings, inputs: Inputs) -> None:
    """Raises `InputError` where the setup cannot be run."""
    if model_of(dict(settings), inputs) == "stages":
        stages_run.prepare(settings, inputs)
        return
    try:
        lengths_run.prepare(settings, inputs)
    except InputError as error:
        if error.code != "value-needed" or settings.model:
            raise
        otherwise = msg("Or give fishing's share of adult deaths, for the stage model.")
        raise InputError(error.code, sentences(error.message, otherwise), error.setting) from None


def run(settings: ActionsSettings, inputs: Inputs, progress: Progress = unwatched) -> ActionsResult:
    if model_of(dict(settings), inputs) == "stages":
        return stages_run.run(settings, inputs, progress)
    check(settings, inputs)
    return lengths_run.run(settings, inputs, progress)


def reads(settings: ActionsSettings, inputs: Inputs) -> str:
    by_stages = model_of(dict(settings), inputs) == "stages"
    return stages_run.reads(settings, inputs) if by_stages else spawning.reads(settings, inputs)


def present(result: ActionsResult) -> Document:
    return lengths_present.present(result, result.by_lengths) if result.by_lengths else stages_present.present(result)


def as_json(result: ActionsResult) -> dict[str, Any]:
    return lengths_present.as_json(result, result.by_lengths) if result.by_lengths else stages_present.as_json(result)
