"""Analyses as a project keeps them."""

import contextlib
import json
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any

from pydantic import ValidationError

from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.assessment.inputs import Inputs
from core.assessment.presenting import titled
from core.assessment.result import Result
from core.base.messages import InputError, msg
from core.base.settings import Settings
from core.base.translation import in_every_language
from core.project.contents import Contents, SavedAnalysis


def set_up(kind: str, name: str, settings: Settings) -> SavedAnalysis:
    # Every value, so that a default changed in a later release leaves this setup as it was.
    return SavedAnalysis(kind=kind, name=name, settings=settings.model_dump_json())


def usual_name(kind: str, settings: Settings) -> str:
    """What an analysis is called until the user names it."""
    subject = getattr(settings, "species", None) or getattr(settings, "species_name", None)
    return str(titled(KINDS[kind].title, subject))


def with_settings(saved: SavedAnalysis, settings: Settings) -> SavedAnalysis:
    """The analysis with another setup. A name that the user did not choose follows its species."""
    is_usual = name_of(saved) == usual_name(saved.kind, settings_of(saved))
    name = usual_name(saved.kind, settings) if is_usual else saved.name
    return saved.changed(name=saved.name if name == name_of(saved) else name, settings=settings.model_dump_json())


def is_standing(saved: SavedAnalysis) -> bool:
    """Whether it is of a standing kind, and of all the species."""
    with contextlib.suppress(ValueError, AttributeError):
        return KINDS[saved.kind].standing and json.loads(saved.settings).get("species") is None
    return False


def standing_key(contents: Contents, kind: str) -> int | None:
    """The number of the project's own analysis of a standing kind: its first of all the species."""
    return next((key for key, saved in contents.analyses.items() if saved.kind == kind and is_standing(saved)), None)


def standing(contents: Contents, kind: str) -> SavedAnalysis:
    """That analysis, or the setup that it will have when it is first run."""
    if key := standing_key(contents, kind):
        return contents.analyses[key]
    return set_up(kind, KINDS[kind].title.template, load(kind).settings())


def with_standing(contents: Contents) -> Contents:
    """The contents with a setup for each standing analysis that they lack."""
    lacking = [kind for kind, about in KINDS.items() if about.standing and not standing_key(contents, kind)]
    added = dict(enumerate((standing(contents, kind) for kind in lacking), max(contents.analyses, default=0) + 1))
    return replace(contents, analyses=contents.analyses | added) if added else contents


def settings_of(saved: SavedAnalysis) -> Any:
    try:
        return load(saved.kind).settings.model_validate_json(saved.settings)
    except ValueError:
        message = msg("The setup of “{name}” is damaged. Delete this analysis and make it again.", name=saved.name)
        raise InputError("damaged-analysis", message) from None


def result_of(saved: SavedAnalysis) -> Result | None:
    """The saved result, or None if there is none or it is damaged: it can be run again."""
    with contextlib.suppress(ValueError, InputError):
        return load(saved.kind).result.model_validate_json(saved.result or "")
    return None


def finished(saved: SavedAnalysis, result: Result, inputs: Inputs) -> SavedAnalysis:
    return saved.changed(
        result=result.model_dump_json(),
        input_hash=input_hash(saved, inputs),
        finished_at=datetime.now(UTC).isoformat(timespec="seconds"),
    )


def input_hash(saved: SavedAnalysis, inputs: Inputs) -> str:
    """The hash of what the analysis would read now. A result saved with another hash is out of date."""
    return load(saved.kind).input_hash(saved.settings, inputs)


def is_current(saved: SavedAnalysis, inputs: Inputs) -> bool:
    try:
        return saved.result is not None and input_hash(saved, inputs) == saved.input_hash
    except (InputError, ValidationError):
        return False


def name_of(saved: SavedAnalysis) -> str:
    """An analysis's name. One left at its English default follows the report's language."""
    usual = KINDS[saved.kind].title
    title, dot, subject = saved.name.partition(" · ")
    return f"{usual}{dot}{subject}" if title == usual.template else saved.name


def has_usual_name(saved: SavedAnalysis) -> bool:
    """Whether its name is the one that it was given unasked, in any language: its kind's, with its species."""
    title, _, subject = saved.name.partition(" · ")
    with contextlib.suppress(ValueError, AttributeError):
        chosen = json.loads(saved.settings)
        if subject and subject not in (chosen.get("species"), chosen.get("species_name")):
            return False
    return title in in_every_language(KINDS[saved.kind].title)
