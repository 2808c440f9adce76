"""The layout in which a survey is exported. It is read back letter for letter, with nothing tidied or assumed."""

import re
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import InputError, Message, msg
from core.base.names import folded
from core.base.translation import in_every_language
from core.importing.reading import Reading
from core.importing.roles import ROLES, Roles
from core.importing.species_table import length_kind
from core.species.facts import SpeciesFacts
from core.surveys.own_columns import packed_columns
from core.surveys.survey import OBSERVATION_COLUMNS, SITE_FACTS, TRANSECT_COLUMNS, Survey
from core.tables.export import unguarded
from core.tables.numbers import parse_number
from core.tables.options import DecimalMark
from core.tables.table import CellColumn, CellTable, first_rows, follows_from, group
from core.tables.words import NO, YES, phrase

# The columns in order. A CSV file is headed by the keys, for scripts; a workbook by the words, for people.
HEADINGS: dict[str, Message] = {
    "year": msg("Year"),
    "month": msg("Month"),
    "day": msg("Day"),
    "population": msg("Population"),
    "site": msg("Site"),
    "habitat": msg("Habitat"),
    "depth_m": msg("Depth (m)"),
    "transect": msg("Transect"),
    "length_m": msg("Transect length (m)"),
    "width_m": msg("Belt width (m)"),
    "area_m2": msg("Transect area (m²)"),
    "observer": msg("Observer"),
    "protection": msg("Protection"),
    "notes": msg("Notes"),
    "surveyed": msg("Surveyed"),
    "only_species": msg("Only species counted"),
    "species": msg("Species"),
    "length_cm": msg("Length (cm)"),
    "length_min_cm": msg("Class from (cm)"),
    "length_max_cm": msg("Class to (cm)"),
    "count": msg("Count"),
    "belt_area_m2": msg("Own belt (m²)"),
    "transect_id": msg("Transect ID"),
    "observation_id": msg("Record ID"),
    "latitude": msg("Latitude"),
    "longitude": msg("Longitude"),
    "protected_since": msg("Protected since"),
    "pair": msg("Pair"),
    "awaits_counts": msg("Not entered"),
    "family": msg("Family"),
    "trophic_group": msg("Trophic group"),
    "weight_a": msg("Weight a"),
    "weight_b": msg("Weight b"),
    "weight_length": msg("Length in a and b"),
    "length_ratio": msg("Length ratio"),
}
SPECIES_KEYS = ("family", "trophic_group", "weight_a", "weight_b", "weight_length", "length_ratio")
OPTIONAL_KEYS = (*SITE_FACTS, "awaits_counts", *SPECIES_KEYS)  # an export leaves out any that is empty
TRANSECT_KEYS = tuple(key for key in HEADINGS if key in TRANSECT_COLUMNS)
# An observation's columns go by their own names, but for its area.
OBSERVATION_KEYS = {name: name for name in OBSERVATION_COLUMNS if name in HEADINGS and name != "transect_id"}
OBSERVATION_KEYS["area_m2"] = "belt_area_m2"
_BLANKS = {key: OBSERVATION_COLUMNS[name] for name, key in OBSERVATION_KEYS.items()} | TRANSECT_COLUMNS
_ROLE_OF = {"depth_m": "depth", "weight_a": "a", "weight_b": "b"}
_UNNAMED = re.compile(r"\(\d+\)")


def key_of(heading: str) -> str | None:
    """The exported column that has this heading, in any language."""
    return _keys_by_heading().get(folded(heading))


def own_roles(table: CellTable) -> Roles | None:
    """The columns' roles, if the table has an export's headings."""
    found = _positions(table)
    if not found.keys() >= HEADINGS.keys() - OPTIONAL_KEYS:
        return None
    roles: Roles = {}
    for key, index in found.items():
        role = _ROLE_OF.get(key, key)
        role = role if role in ROLES else "ignore"
        roles[role] = (*roles.get(role, ()), index)
    if others := _own_columns(table, found):
        roles["own"] = others
    return roles


def read_own(table: CellTable, roles: Roles, mark: DecimalMark) -> Reading | None:
    """What an exported file holds, or None if it has been edited into something that an export would not be."""
    found, is_guarded = _positions(table), table.separator is not None
    values: dict[str, Any] = {}
    for key, index in found.items():
        column, blank = table.columns[index], _BLANKS.get(key, 0)
        if key in ("family", "trophic_group", "weight_length") or isinstance(blank, str):
            values[key] = _texts(column, is_guarded)
        elif isinstance(blank, bool):
            values[key] = column.test(lambda text: phrase(text) in YES)
            if not (values[key] | column.test(lambda text: phrase(text) in NO)).all():
                return None
        else:
            values[key] = column.map(lambda text: parse_number(text, mark))
            if (np.isnan(values[key]) & column.filled).any():
                return None
    transect_id, observation_id = values["transect_id"], values["observation_id"]
    details = [key for key in TRANSECT_KEYS if key in found]
    has_fish = ~np.isnan(observation_id)
    groups = group(len(table), [transect_id, *(values[key] for key in details)])
    first = first_rows(groups)
    fish_without_id = table.any_filled(found[key] for key in OBSERVATION_KEYS.values()) & ~has_fish
    whole = all(
        _distinct_integers(ids) for ids in (transect_id[first], observation_id[has_fish], np.unique(values["year"]))
    )
    if not whole or fish_without_id.any() or table.overlong.any() or (values["count"] < 0).any():
        return None
    species = _species_facts(values)
    if species is None:
        return None
    transects = pd.DataFrame({key: values[key][first] for key in details})
    if "own" in roles:
        columns = [table.columns[index] for index in roles["own"]]
        transects["own_values"] = _own_values(columns, groups, is_guarded)
    observations = pd.DataFrame({name: values[key][has_fish] for name, key in OBSERVATION_KEYS.items()})
    observations["transect_id"] = transect_id[has_fish]
    survey = Survey.of(
        transects.set_axis(transect_id[first].astype(int)).sort_index(),
        observations.set_axis(observation_id[has_fish].astype(int)).sort_index(),
    )
    return Reading(survey, species)


@cache
def _keys_by_heading() -> dict[str, str]:
    keys = {folded(key): key for key in HEADINGS}
    for key, heading in HEADINGS.items():
        keys |= dict.fromkeys(map(folded, in_every_language(heading)), key)
    return keys


def _positions(table: CellTable) -> dict[str, int]:
    """Where the table has each of an export's columns."""
    found: dict[str, int] = {}
    for index, name in enumerate(table.names):
        if key := key_of(name):
            found.setdefault(key, index)
    return found


def _own_columns(table: CellTable, found: dict[str, int]) -> tuple[int, ...]:
    """The other columns that have a heading, and at most one value on each transect."""
    ids = table.columns[found["transect_id"]]
    others = []
    for index, column in enumerate(table.columns):
        is_added = index == table.sheet_column or column.name in table.joined or _UNNAMED.fullmatch(column.name)
        if is_added or key_of(column.name) or not column.filled.any():
            continue
        if follows_from(column.values, ids.values, column.filled & ids.filled):
            others.append(index)
    return tuple(others)


def _own_values(columns: list[CellColumn], groups: np.ndarray, is_guarded: bool) -> list[str]:
    """Each transect's own values, from whichever of its rows has them."""
    by_title = {}
    for column in columns:
        texts = np.full(groups.max() + 1, "", object)
        texts[groups[column.filled]] = _texts(column, is_guarded)[column.filled]
        by_title[unguarded(column.name) if is_guarded else column.name] = texts.tolist()
    return packed_columns(by_title)


def _species_facts(values: dict[str, Any]) -> dict[str, SpeciesFacts] | None:
    """The species' values, or None if one is impossible or differs between a species' rows."""
    rows = pd.DataFrame({key: values[key] for key in ("species", *SPECIES_KEYS) if key in values})
    facts: dict[str, SpeciesFacts] = {}
    for row in rows.drop_duplicates().to_dict("records"):
        name = row.pop("species")
        given = {key: value for key, value in row.items() if value != "" and not pd.isna(value)}
        if not given:
            continue
        try:
            own = SpeciesFacts(**given | {"weight_length": length_kind(given.get("weight_length", ""))})
        except InputError:
            return None
        if facts.setdefault(name, own) != own:
            return None
    return facts


def _texts(column: CellColumn, unguard: bool) -> Any:
    texts = [unguarded(text) if unguard else str(text) for text in column.raw]
    return np.array(texts, object)[column.codes]


def _distinct_integers(numbers: Any) -> bool:
    return bool(((numbers % 1 == 0) & (np.abs(numbers) < 2**53)).all()) and len(np.unique(numbers)) == len(numbers)
