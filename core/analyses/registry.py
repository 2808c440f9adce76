"""Lists every kind of analysis without importing any, so that the start page needs no numerical library."""

from typing import Literal, NamedTuple

from core.base.messages import Message, msg


class Kind(NamedTuple):
    title: Message
    question: Message
    family: Literal["counts", "life_history", "management"]  # its folder, in core.analyses and reefpva_gui.setup
    takes: Literal["counts", "samples", "matrices"] = "counts"  # what a file that is no project holds
    follows: str | None = None  # the kind whose setup it shares, and keeps in step with
    standing: bool = False  # every project has one, which needs no setup and keeps itself up to date


class Heading(NamedTuple):
    """A question that people ask, under which the kinds that answer it are listed."""

    title: Message
    needs: Message
    kinds: tuple[str, ...]


# What people ask, the easiest first. A kind that is not named here is offered under "More analyses".
HEADINGS = (
    Heading(msg("What has happened?"), msg("Needs counts."), ("screen",)),
    Heading(msg("How hard is it fished?"), msg("Needs lengths, and the species' life history."), ("spawning",)),
    Heading(msg("Is protection working?"), msg("Needs to know which sites are protected."), ("protection",)),
    Heading(
        msg("What comes next, and what would help?"),
        msg("Builds on the other three."),
        ("viability", "forecast", "actions"),
    ),
)
FAMILIES = {
    "counts": msg("From the counts"),
    "life_history": msg("Life history and fishery status"),
    "management": msg("Population models"),
}
# A kind's name is its subcommand and its module, and projects save it, so it never changes.
KINDS: dict[str, Kind] = {
    "viability": Kind(msg("Viability"), msg("Is each population growing or declining, and how sure are we?"), "counts"),
    "forecast": Kind(
        msg("Forecast and risk"),
        msg("Where may it be in the years to come, and how likely is a bad fall?"),
        "counts",
        follows="viability",
    ),
    "hindcast": Kind(
        msg("Forecast test"),
        msg("Fitted to the early years alone, would the forecast have been right?"),
        "counts",
        follows="viability",
    ),
    "screen": Kind(
        msg("State of the reef"),
        msg("What has happened to each species, and to the whole reef?"),
        "counts",
        standing=True,
    ),
    "spawning": Kind(
        msg("Fishing and spawning"), msg("How hard is it fished, going by the lengths that divers record?"), "counts"
    ),
    "protection": Kind(
        msg("Protection"), msg("Have fish done better at protected sites than at fished ones?"), "counts", standing=True
    ),
    "power": Kind(msg("Survey effort"), msg("How much more surveying would settle it?"), "counts", follows="viability"),
    "density": Kind(msg("Density"), msg("How many fish are there per hectare, year by year?"), "counts"),
    "growth": Kind(msg("Growth"), msg("How fast and how large do the fish grow?"), "life_history", "samples"),
    "ages": Kind(msg("Age structure"), msg("How old are the fish that divers count?"), "life_history", "samples"),
    "mortality": Kind(
        msg("Mortality"), msg("How fast do the fish die, and how much of that is fishing?"), "life_history", "samples"
    ),
    "reproduction": Kind(
        msg("Reproduction"), msg("At what size and age do the fish mature?"), "life_history", "samples"
    ),
    "per-recruit": Kind(
        msg("Size limit"),
        msg("Does fishing leave enough spawning, and what minimum size would?"),
        "life_history",
        "samples",
    ),
    "lbspr": Kind(
        msg("Status from lengths"),
        msg("With lengths but no ages, how much spawning is left?"),
        "life_history",
        "samples",
    ),
    "actions": Kind(
        msg("Compare actions"),
        msg("Would a closure, a cut, a size limit or a reserve help my populations?"),
        "management",
        follows="viability",
    ),
    "matrix": Kind(msg("Matrix explorer"), msg("What follows from an age or stage matrix?"), "management", "matrices"),
    "reserve": Kind(msg("Reserve or catch limit"), msg("Which helps more, given how the fish move?"), "management"),
    "harvest": Kind(
        msg("Harvest by market size"), msg("How much of each size can be caught, year after year?"), "management"
    ),
    "network": Kind(msg("Reef network"), msg("How steady are linked reefs, and which matters most?"), "management"),
}


def module_of(kind: str) -> str:
    """Where its ANALYSIS is under core.analyses, and its SETUP under reefpva_gui.setup."""
    return f"{KINDS[kind].family}.{kind.replace('-', '_')}"


def answering(question: Heading) -> dict[str, Kind]:
    return {name: KINDS[name] for name in question.kinds}


def further_kinds(family: str) -> dict[str, Kind]:
    """The kinds of a family that are listed under none of the four questions."""
    listed = {name for question in HEADINGS for name in question.kinds}
    return {name: kind for name, kind in KINDS.items() if kind.family == family and name not in listed}
