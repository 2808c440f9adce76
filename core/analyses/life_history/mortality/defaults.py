"""What a new mortality setup starts from."""

from collections.abc import Mapping
from typing import Any

from core.assessment.inputs import Defaults, Inputs
from core.assessment.life_history.defaults import life_history_defaults
from core.assessment.life_history.fish import chosen_fish
from core.assessment.life_history.settings import FishSettings
from core.base.messages import InputError, Notice, msg
from core.base.settings import Settings

# Of the measured fish. Those that are aged are usually picked by length, which flattens their catch curve.
MANY_NOT_AGED = 0.2
_NAMING_A_CURVE = ("catch_curve", "total_mortality", "numbers_at_age", "length_counts", "lengths_of", "ages_from")


def mortality_defaults(settings: type[Settings], inputs: Inputs, given: Mapping[str, Any]) -> Defaults:
    """The project's values, and a key where only some of the measured fish were aged."""
    values, notices = life_history_defaults(settings, inputs, given)
    if any((values | dict(given)).get(name) for name in _NAMING_A_CURVE):
        return Defaults(values, notices)
    try:
        measured = chosen_fish(FishSettings(species=given.get("species")), inputs).table.dropna(subset="length")
    except InputError:
        return Defaults(values, notices)
    if not 0 < (aged := measured["age"].count()) < (1 - MANY_NOT_AGED) * len(measured):
        return Defaults(values, notices)
    message = msg(
        "Only {n:,} of {all:,} measured fish have an age, so the rest get theirs from a key.", n=aged, all=len(measured)
    )
    chosen = {"catch_curve": "key", "lengths_of": "samples"}
    return Defaults(values | chosen, [*notices, Notice("key-chosen", message, "info")])
