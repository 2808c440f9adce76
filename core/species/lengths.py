"""The ways in which a fish's length is measured."""

from typing import Literal, TypeAlias

from core.base.messages import Message, msg

LengthKind: TypeAlias = Literal["total", "fork", "standard"]
LENGTH_NAMES: dict[LengthKind, Message] = {
    "total": msg("Total length"),
    "fork": msg("Fork length"),
    "standard": msg("Standard length"),
}
