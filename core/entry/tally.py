"""The tally line: a species by a few letters and then its fish, as in "myc ros 25x3 30 40x2"."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cached_property
from typing import Any

import numpy as np

from core.base.messages import InputError, msg, tr
from core.base.names import folded
from core.base.translation import current
from core.entry import cells
from core.entry.length_classes import EXACT, LATEST_RECORDS, LengthClasses
from core.entry.names import uses_of
from core.entry.slates import SpeciesSlate
from core.entry.status import marked_empty
from core.project.contents import Change, Contents
from core.tables.lengths import NO_LENGTH, Length, parse_length

LONGEST_LETTERS = 80
LIKE = 0.75  # the share of their letters that a name and its misspelling have in common
_SIZE = r"\d{1,4}(?:\.\d)?"
_FISH = re.compile(rf"(?:(?P<length>[<>]?{_SIZE}|{_SIZE}[-–]{_SIZE})|\??)(?:x(?P<count>\d{{1,7}}))?")
_RUN = re.compile(r"[^/]+x\d+(?:/\d{0,7})+")
# The space after the letters may be left out, so in "ax25" the x is the name's.
_FIRST_FISH = re.compile(r"(?<!\S)(?:x ?(?=\d)|x$|[.,](?=\d))|[-+]?\d|[<>?*×]", re.IGNORECASE)


@dataclass(frozen=True)
class Tally:
    letters: str  # what was typed for the species
    matches: Sequence[str]  # the species that it may stand for, the commonest first
    species: str | None  # the only one, or the one chosen for these letters before
    fish: Sequence[tuple[Length, float]]  # a count of NaN: the species was not counted

    @property
    def says_no_fish(self) -> bool:
        return not self.letters and [count for _, count in self.fish] == [0]

    @property
    def fish_in_words(self) -> str:
        return "  ".join(f"·  {_in_words(length, count)}" for length, count in self.fish)


class TallyReader:
    """Reads tally lines against a project's species, and its way of recording lengths."""

    hint = msg("25x3 is three fish of 25 cm; 25x3/2 adds two in the next class. 0 alone: no fish. Then Enter.")

    def __init__(self, contents: Contents) -> None:
        self.contents = contents

    def read(self, line: str) -> Tally:
        """Raises `InputError`, which names the first word that is neither the species nor fish."""
        letters, rest = self._split(line)
        # "25 x 3" is "25x3", and a list may have commas or semicolons.
        rest = re.sub(r"\s*[x*×]\s*", "x", re.sub(r";|,(?!\d)", " ", rest.lower()))
        matches, before = self.species_for(letters), self.contents.properties.tally_codes.get(folded(letters))
        species = matches[0] if len(matches) == 1 else before if before in matches else None
        return Tally(letters, matches, species, [fish for word in rest.split() for fish in self._run(word)])

    def change(self, tally: Tally, species: str, transect: Any, /) -> Change:
        """Adds the line's fish to a transect, and remembers which species its letters stand for."""
        if tally.says_no_fish:
            return marked_empty(self.contents, [transect])
        change = SpeciesSlate(self.contents, transect).add(species, tally.fish, msg("Tally"))
        return self._remembering(change, tally, species)

    def _remembering(self, change: Change, tally: Tally, species: str) -> Change:
        if species == tally.species or species not in tally.matches:
            return change
        codes = self.contents.properties.tally_codes | {folded(tally.letters): species}
        return change.then(Change(change.label, properties={"tally_codes": codes}))

    def species_for(self, letters: str) -> list[str]:
        """The species of that name; or else all whose words start so, with or without spaces: "myro", "myc ros"."""
        if letters in self._names:
            return [letters]
        typed = _parts(letters)
        if not typed or len(letters) > LONGEST_LETTERS:
            return []
        same = [name for name, parts in self._names.items() if parts == typed]
        return same or [name for name, parts in self._names.items() if _abbreviates(typed, parts)]

    def similar_to(self, letters: str) -> list[str]:
        """The species of which letters that fit none may be a misspelling, the likest first."""
        typed = " ".join(_parts(letters[:LONGEST_LETTERS]))
        likeness = {
            name: max(SequenceMatcher(None, typed, each).ratio() for each in (" ".join(parts), *parts))
            for name, parts in self._names.items()
        }
        return sorted((name for name in likeness if likeness[name] >= LIKE), key=lambda name: -likeness[name])

    def _split(self, line: str) -> tuple[str, str]:
        words, known = line.split(), set(map(folded, self._names))
        # A known name may hold numbers of its own, as "Scarus sp 2" does.
        named = next((n for n in range(min(len(words), 8), 0, -1) if folded(" ".join(words[:n])) in known), 0)
        name, rest = " ".join(words[:named]), " ".join(words[named:])
        fish = _FIRST_FISH.search(rest)
        at = min(
            fish.start() if fish else len(rest), *(f" {rest.lower()} {word}".find(f" {word}") for word in _uncounted())
        )
        return f"{name} {rest[:at]}".strip(), rest[at:]

    def _run(self, word: str) -> list[tuple[Length, float]]:
        """The fish of a word. "15x4/2//1" reads across a slate: 4 in the class of 15 cm, 2 in the next, none, 1."""
        if not _RUN.fullmatch(word):
            return [self._fish(word)]
        first, *counts = word.split("/")
        (length, count), limits = self._fish(first), self._slate_classes.limits
        upper = length.length_cm if math.isnan(length.length_min_cm) else length.length_max_cm
        if upper not in limits or len(later := limits[limits.index(upper) + 1 :]) < len(counts):
            message = msg("“{text}” must start at a class's upper limit, and end within the classes.", text=word)
            raise InputError("not-a-tally", message)
        rest = [(self._as_recorded(Length(cm)), int(n)) for cm, n in zip(later, counts, strict=False) if int(n or 0)]
        return [(length, count), *rest]

    def _fish(self, word: str) -> tuple[Length, float]:
        if word in _uncounted():
            return NO_LENGTH, math.nan
        if word == "0":
            return NO_LENGTH, 0
        match = _FISH.fullmatch(word.replace(current.numbers.decimal, "."))
        length = match and (parse_length(match["length"]) if match["length"] else NO_LENGTH)
        if not match or not length or length.length_cm == 0:
            message = msg(
                "“{text}” cannot be read. Type 25 for a fish of 25 cm and 25x3 for three, with spaces between.",
                text=word,
            )
            raise InputError("not-a-tally", message)
        return self._as_recorded(length), int(match["count"] or 1)

    def _as_recorded(self, length: Length) -> Length:
        """A length's class, where the project records classes: its years must stay comparable."""
        classes = self._slate_classes
        if self._by_class and math.isnan(length.length_min_cm) and length.length_cm <= classes.limits[-1]:
            return classes.classes[int(np.searchsorted(classes.limits, length.length_cm))]
        return length

    @cached_property
    def _by_class(self) -> bool:
        choice, latest = self.contents.properties.length_classes, self.contents.survey.observations[-LATEST_RECORDS:]
        in_class = latest["length_min_cm"].notna()[latest["length_cm"].notna()]
        return bool(choice != EXACT and (in_class.mean() > 0.5 if len(in_class) else choice))

    @cached_property
    def _slate_classes(self) -> LengthClasses:
        return LengthClasses.of(self.contents)

    @cached_property
    def _names(self) -> dict[str, list[str]]:
        return {name: _parts(name) for name in self._species_known()}

    def _species_known(self) -> list[str]:
        """The commonest first."""
        return list(uses_of(self.contents, "species"))


def _parts(name: str) -> list[str]:
    return re.findall(r"\d+|[^\W\d]+", folded(name))


def _abbreviates(typed: Sequence[str], parts: Sequence[str]) -> bool:
    """Whether the typed words are the starts of the name's words, in order. A number must be whole."""
    if not typed or not parts:
        return not typed
    word, part = typed[0], parts[0]
    for size in range(min(len(word), len(part)), 0, -1):
        fits = word == part if word.isdigit() else word[:size] == part[:size]
        if fits and _abbreviates([*filter(None, [word[size:]]), *typed[1:]], parts[1:]):
            return True
    return _abbreviates(typed, parts[1:])


def _uncounted() -> tuple[str, str]:
    return "n/s", tr("n/s")


def _in_words(length: Length, count: float) -> str:
    if math.isnan(count):
        return tr("Not counted")
    if math.isnan(length.length_cm):
        return tr("{n:,} with no length", n=count) if count else tr("No fish seen")
    return tr("{n:,} of {length} cm", n=count, length=cells.write_length(length))
