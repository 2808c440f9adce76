"""Picks a species, years and populations out of a survey, and says what was meant when a name is not there."""

import difflib
from collections.abc import Iterable, Sequence
from datetime import date
from itertools import pairwise

import pandas as pd

from core.base.messages import InputError, Message, Notice, Text, first_few, msg, msg_n
from core.base.names import folded
from core.base.settings import POSSIBLE_YEARS
from core.surveys.survey import SPECIES_SEPARATOR, TRANSECT_IDENTITY, Survey, not_entered

LONGEST_GAP_YEARS = 15
# What transects with no population are called. Scripts see these names, so only their labels are translated.
WHOLE_SURVEY = "All sites"
UNGROUPED = "Ungrouped sites"
_LABELS = {WHOLE_SURVEY: msg("All sites"), UNGROUPED: msg("Ungrouped sites")}


def population_label(name: str) -> Text:
    return _LABELS.get(name, name)


def populations_of(survey: Survey) -> pd.Series:
    """Each transect's population, never blank."""
    names = survey.transects["population"]
    blank = names == ""
    return names.mask(blank, WHOLE_SURVEY if blank.all() else UNGROUPED)


def habitats_of(transects: pd.DataFrame) -> pd.Series:
    """Each transect's habitat; its depth stands in where it has none."""
    depths = transects["depth_m"].map({depth: f"{depth:g} m" for depth in transects["depth_m"].dropna().unique()})
    return transects["habitat"].mask(transects["habitat"] == "", depths.astype(object).fillna(""))


def species_names(survey: Survey) -> list[str]:
    return sorted(set(survey.observations["species"].unique()) - {""}, key=str.casefold)


def find_species(survey: Survey, name: str) -> str:
    known = species_names(survey)
    if found := _match(name, known):
        return found
    message = msg("There is no species “{name}” in these counts. {hint}", name=name, hint=_nearest(name, known))
    raise InputError("unknown-species", message, "species")


def species_to_analyse(survey: Survey, name: str | None) -> str:
    """The species named, or else the survey's only one."""
    if name is not None:
        return find_species(survey, name)
    known = species_names(survey)
    if len(known) > 1:
        common = survey.observations["species"].value_counts().index
        message = msg("These counts hold {n:,} species. Choose one: {names}.", n=len(known), names=first_few(common))
        raise InputError("species-needed", message, "species")
    return known[0] if known else ""


def find_populations(survey: Survey, names: Iterable[str]) -> list[str]:
    known = sorted(populations_of(survey).unique())
    found = []
    for name in names:
        if not (match := _match(name, known)):
            message = msg("There is no population “{name}”. {hint}", name=name, hint=_nearest(name, known))
            raise InputError("unknown-population", message, "populations")
        found.append(match)
    return found


def has_possible_date(transects: pd.DataFrame) -> pd.Series:
    """False for a year that is missing or impossible, or that is yet to come and long after all the others.

    One dive of "2091" would stretch every trend over a century. The clock alone is not trusted: a laptop's may be
    wrong.
    """
    is_possible = transects["year"].between(*POSSIBLE_YEARS)
    years = sorted(transects["year"][is_possible].unique())
    for earlier, year in pairwise(years):
        if year > date.today().year and year - earlier > LONGEST_GAP_YEARS:
            return is_possible & (transects["year"] < year)
    return is_possible


def select_transects(survey: Survey, years: tuple[int, int] | None, populations: Sequence[str]) -> pd.DataFrame:
    """The surveyed transects of those years and populations (all, if none is named)."""
    transects = survey.transects.assign(population=populations_of(survey))
    transects = transects[transects["surveyed"] & has_possible_date(transects)]
    if transects.empty:
        raise InputError(
            "no-transects", msg("There are no surveyed transects with a date yet. Import or enter some counts.")
        )
    if populations:
        transects = transects[transects["population"].isin(find_populations(survey, populations))]
    chosen = transects[transects["year"].between(*years)] if years else transects
    if chosen.empty:
        if years is None or transects.empty:
            raise InputError("no-transects", msg("None of those populations was surveyed."), "populations")
        message = msg(
            "There are no transects from {first} to {last}. The surveys run from {earliest} to {latest}.",
            first=years[0],
            last=years[1],
            earliest=transects["year"].min(),
            latest=transects["year"].max(),
        )
        raise InputError("no-transects-in-years", message, "years")
    return chosen


def usable_transects(
    survey: Survey, years: tuple[int, int] | None, populations: Sequence[str]
) -> tuple[pd.DataFrame, list[Notice]]:
    """The selected transects that have an area, in an order that does not depend on entry; and what was left out."""
    transects = select_transects(survey, years, populations)
    notices = []
    if undated := int((survey.transects["surveyed"] & ~has_possible_date(survey.transects)).sum()):
        message = msg_n(
            "{n:,} transect is left out, because it has no possible date.",
            "{n:,} transects are left out, because they have no possible date.",
            undated,
        )
        notices.append(Notice("no-date", message))
    notices += not_entered_notices(survey, years, populations)
    measured = transects["area_m2"] > 0
    if unmeasured := int((~measured).sum()):
        message = msg_n(
            "{n:,} transect is left out, because it has no area.",
            "{n:,} transects are left out, because they have no area.",
            unmeasured,
        )
        notices.append(Notice("no-area", message))
    if not measured.any():
        raise InputError("no-transects", msg("No transect is left to use. {why}", why=notices[-1].message))
    transects = transects[measured].sort_values(TRANSECT_IDENTITY)
    if twins := int(transects.duplicated(TRANSECT_IDENTITY).sum()):
        message = msg_n(
            "{n:,} transect has the date, site, depth and number of another. Both are counted.",
            "{n:,} transects have the date, site, depth and number of another. All are counted.",
            twins,
        )
        notices.append(Notice("duplicate-transects", message))
    return transects.assign(habitat=habitats_of(transects)), notices


def not_entered_notices(survey: Survey, years: tuple[int, int] | None, populations: Sequence[str]) -> list[Notice]:
    """A warning of transects that wait for their counts: if they had no fish, leaving them out overstates density."""
    waiting = not_entered(survey.transects) & survey.transects["year"].between(*years or POSSIBLE_YEARS)
    if populations and waiting.any():
        waiting &= populations_of(survey).isin(find_populations(survey, populations))
    message = msg_n(
        "{n:,} transect is not entered, and is left out. Type its fish, or mark it “No fish seen”.",
        "{n:,} transects are not entered, and are left out. Type their fish, or mark them “No fish seen”.",
        int(waiting.sum()),
    )
    dated = tuple(sorted(set(survey.transects.loc[waiting, "year"].tolist())))
    return [Notice("not-entered", message, years=dated)] if dated else []


def looked_for(transects: pd.DataFrame, species: str | None) -> pd.Series:
    """Whether each transect's diver counted that species; with None, every species."""
    lists = transects["only_species"]
    wanted = [names for names in lists.unique() if not names or species in names.split(SPECIES_SEPARATOR)]
    return lists.isin(wanted)


def _match(name: str, known: Sequence[str]) -> str | None:
    if name in known:
        return name
    alike = [other for other in known if folded(other) == folded(name)]
    return alike[0] if len(alike) == 1 else None


def _nearest(name: str, known: Sequence[str]) -> Message:
    if not known:
        return msg("No fish are named in them.")
    wanted = folded(name)

    def likeness(other: str) -> float:
        shared_word = any(word in folded(other) for word in wanted.split() if len(word) > 3)
        return difflib.SequenceMatcher(None, wanted, folded(other)).ratio() + 0.3 * shared_word

    return msg("The nearest names are {names}.", names=sorted(known, key=likeness, reverse=True)[:3])
