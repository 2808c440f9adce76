"""Settings declare each field once. Saved setups, flags, form fields and error messages follow from that."""

import typing
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from core.base.messages import InputError, Message, Text, msg
from core.base.model import Model

CENTIMETRES = msg("cm")
PER_YEAR = msg("per year")
PERCENT = msg("%")
# A date outside these years is missing, or mistyped.
POSSIBLE_YEARS = (1800, 2200)
_LIMITS = {
    "gt": msg("above {limit:,.12g}"),
    "ge": msg("at least {limit:,.12g}"),
    "lt": msg("below {limit:,.12g}"),
    "le": msg("at most {limit:,.12g}"),
}


@dataclass(frozen=True, eq=False)
class About:
    """What the user is told about a setting."""

    label: Message
    help: Message
    unit: Message | None = None
    flag: str | None = None  # by default, the field's name with dashes
    placeholder: str = "N"  # what stands for the value in --help
    choices: Mapping[Any, Text] = field(default_factory=dict)  # what forms and reports call its values
    share: bool | None = None  # overrules what `Settings.is_share` tells from the limits


class ShareError(InputError):
    """A share outside its limits. `in_percent` says the same to someone who typed it as a percentage."""

    in_percent: Message


class Settings(Model):
    """The base of all settings. A value that cannot be used raises `InputError`, in the user's words."""

    def __init__(self, **values: Any) -> None:
        try:
            super().__init__(**values)
        except ValidationError as failure:
            raise self._explained(failure.errors()[0]) from None

    @classmethod
    def about(cls, name: str) -> About:
        return next(entry for entry in cls.model_fields[name].metadata if isinstance(entry, About))

    @classmethod
    def limits(cls, name: str) -> dict[str, float]:
        """The field's limits, under the keys `gt`, `ge`, `lt` and `le`."""
        entries = cls.model_fields[name].metadata
        return {key: getattr(entry, key) for entry in entries for key in _LIMITS if hasattr(entry, key)}

    @classmethod
    def is_share(cls, name: str) -> bool:
        """Whether this is a share, or a list of them: a number without a unit that cannot leave 0 to 1.

        Flags and saved setups hold 0.4 where the window shows 40%.
        """
        about, declared = cls.about(name), cls.model_fields[name]
        if about.share is not None or about.unit:
            return bool(about.share)
        parts = [*declared.metadata, *_parts_of(declared.annotation)]
        limits = {key: getattr(part, key) for part in parts for key in _LIMITS if hasattr(part, key)}
        low, high = limits.get("ge", limits.get("gt", -1)), limits.get("le", limits.get("lt", 2))
        return any(part is float for part in parts) and low >= 0 and high <= 1

    @classmethod
    def _explained(cls, error: ErrorDetails) -> InputError:
        name = str(error["loc"][0]) if error["loc"] else ""
        if name not in cls.model_fields:
            return InputError("unknown-setting", msg("There is no setting “{name}”.", name=name))
        label, context = cls.about(name).label, error.get("ctx", {})
        limit = next((key for key in _LIMITS if key in context), None)
        if error["type"] == "missing" or error["input"] is None:
            message = msg("“{setting}” is needed.", setting=label)
        elif limit:
            message = _beyond(label, limit, context[limit], error["input"])
            if cls.is_share(name) and isinstance(error["input"], int | float):
                refusal = ShareError("bad-setting", message, name)
                refusal.in_percent = _beyond(label, limit, percentage(context[limit]), percentage(error["input"]))
                return refusal
        elif error["type"] == "too_long":
            message = msg("“{setting}” takes at most {n} values.", setting=label, n=context["max_length"])
        else:
            message = msg("“{setting}” cannot be {value}.", setting=label, value=str(error["input"]))
        return InputError("bad-setting", message, name)


def percentage(share: float) -> Message:
    return msg("{percent:,.10g}%", percent=100 * share)


def _beyond(setting: Message, key: str, limit: float | Message, value: Any) -> Message:
    rule = Message(_LIMITS[key].template, {"limit": limit})
    return msg("“{setting}” must be {rule}, not {value}.", setting=setting, rule=rule, value=value)


def _parts_of(annotation: Any) -> Iterator[Any]:
    """Every type and limit inside an annotation such as `tuple[Share, ...] | None`."""
    yield annotation
    for part in (*typing.get_args(annotation), *getattr(annotation, "metadata", ())):
        yield from _parts_of(part)


def without_unit(about: About, text: str) -> tuple[str, int]:
    """The number in a length such as "600 mm" or "60 cm", and what to divide it by to get centimetres."""
    if about.unit == CENTIMETRES and (text := text.strip().lower()).endswith(("mm", "cm")):
        return text[:-2].strip(), 10 if text.endswith("mm") else 1
    return text, 1
