"""The pieces that documents of every family share."""

from collections.abc import Sequence

from core.base.document import Axis, Block, Section, View
from core.base.messages import Text, msg

CHANCE = Axis(msg("Chance (%)"), limits=(0, 100))
NUMBER_OF_FISH = Axis(msg("Fish"), from_zero=True)
STILL_WORKING = msg("Working. The figures below will still move.")


def titled(analysis: Text, subject: Text | None) -> Text:
    return msg("{analysis} · {subject}", analysis=analysis, subject=subject) if subject else analysis


def with_unit(name: Text, unit: Text | None) -> Text:
    return msg("{name} ({unit})", name=name, unit=unit) if unit else name


def section(key: str, title: Text, explanation: Text, *rows: Sequence[Block]) -> Section:
    """A tab with one view, of those rows that are not empty."""
    return Section(key, title, explanation, [View("", [row for row in rows if row])])
