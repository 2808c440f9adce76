"""Reads a species' name typed into a cell."""

import re
from collections.abc import Collection

from core.base.messages import InputError, msg
from core.base.names import folded
from core.tables.cells import tidy

_COUNTED = re.compile(r"(?:\d|\?) ?[x*×] ?\d")
_LENGTHS_AT_END = re.compile(r"(.*?)((?:[ ,;]+[<>]?\d+(?:[.–-]\d+)?)+)")
# After these a number is part of the name, as in "Scarus sp. 2".
_NUMBERED = {"sp", "spp", "sp.", "spp.", "type", "tipo", "morph", "morfo", "no", "no."}


def typed_species(text: str, known: Collection[str]) -> str:
    """The name. Raises `InputError` for a line of tallies, which would otherwise become a species."""
    name = tidy(text)
    if name not in known and _is_tally(name, known):
        message = msg(
            "“{text}” is a tally, and no species' name. Type it in the tally line, or only the name here.", text=name
        )
        raise InputError("tally-as-species", message)
    return name


def _is_tally(name: str, known: Collection[str]) -> bool:
    if _COUNTED.search(name):
        return True
    match = _LENGTHS_AT_END.fullmatch(name)
    if match is None:
        return False
    words, numbers = folded(match[1]).split(), re.findall(r"[\d.–-]+", match[2])
    if len(numbers) > 1:
        return True
    if not words or words[-1] in _NUMBERED:
        return False
    # "Goby 2" may follow "Goby 1", but "myc ros 25" is a fish of a species that is known.
    plain = (folded(each) for each in known if not re.search(r"\d", each))
    return any(all(f" {word}" in f" {each}" for word in words) for each in plain)
