"""Fishing's share of adult deaths: as typed, or from a mortality analysis in the project."""

from core.analyses.management.actions.settings import HIGHEST_SHARE, ActionsSettings
from core.assessment.inputs import Inputs
from core.assessment.settings import refuse
from core.base.messages import InputError, Message, first_few, msg
from core.base.model import Model
from core.base.names import folded


class FishingShare(Model):
    value: float
    sd: float
    source: Message | None = None  # None if typed


def measured_shares(inputs: Inputs, species: str | None) -> dict[str, FishingShare]:
    """The shares that mortality analyses found, by "NUMBER:GROUP", the newest first.

    Protected sites and results that are out of date are left out.
    """
    found = {}
    for key, earlier in sorted(inputs.earlier.items(), reverse=True):
        if earlier.kind != "mortality" or not (result := earlier.result):
            continue
        # A result that names no species could be of any fish.
        if not earlier.is_current(inputs) or not result.species or folded(result.species) != folded(species or ""):
            continue
        for group in result.groups:
            if group.exploitation is not None and group.exploitation_interval and not group.protected:
                low, high = group.exploitation_interval
                source = msg("{analysis} ({part})", analysis=earlier.name, part=group.name)
                found[f"{key}:{group.name}"] = FishingShare(
                    value=min(max(group.exploitation, 0), HIGHEST_SHARE),
                    sd=(high - low) / 3.92,
                    source=source if len(result.groups) > 1 else msg("“{name}”", name=earlier.name),
                )
    return found


def fishing_share(settings: ActionsSettings, inputs: Inputs, species: str | None) -> FishingShare:
    if settings.fishing_share is not None:
        return FishingShare(value=settings.fishing_share, sd=settings.fishing_share_sd)
    return measured_share(inputs, species, settings.fishing_share_from)


def measured_share(inputs: Inputs, species: str | None, asked: str | None) -> FishingShare:
    measured = measured_shares(inputs, species)
    if not measured:
        message = msg(
            "“{setting}” is needed. Type it, or take it from an earlier analysis.",
            setting=ActionsSettings.about("fishing_share").label,
        )
        raise InputError("value-needed", message, "fishing_share")
    asked = asked or next(iter(measured)).partition(":")[0]
    answers = [share for name, share in measured.items() if asked in (name, name.partition(":")[0])]
    if len(answers) != 1:
        message = msg("Choose where fishing's share comes from: {names}.", names=first_few(measured))
        raise refuse("fishing_share_from", message)
    return answers[0]
