"""What a column can stand for."""

import re
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias

from core.base.messages import Message, msg
from core.surveys.samples import NUMBERS, SAMPLE_FIELDS
from core.tables.options import ReadOptions
from core.tables.table import CellTable

ROLES: dict[str, Message] = {
    "population": msg("Population"),
    "site": msg("Site"),
    "habitat": msg("Habitat"),
    "depth": msg("Depth"),
    "date": msg("Date"),
    "year": msg("Year"),
    "month": msg("Month"),
    "day": msg("Day"),
    "transect": msg("Transect"),
    "replicate": msg("Also tells transects apart"),
    "part": msg("Part of a transect, to be added up"),
    "area_m2": msg("Transect area"),
    "area_unit": msg("Unit of area"),
    "length_m": msg("Transect length"),
    "width_m": msg("Belt width"),
    "observer": msg("Observer"),
    "protection": msg("Protected or fished"),
    "protected_since": msg("Protected since"),
    "pair": msg("Pair of reserve and control"),
    "latitude": msg("Latitude"),
    "longitude": msg("Longitude"),
    "notes": msg("Notes"),
    "own": msg("Kept as a column of your own"),
    "surveyed": msg("Surveyed or not"),
    "only_species": msg("Only species counted"),
    "species": msg("Species"),
    "family": msg("Family"),
    "trophic_group": msg("Trophic group"),
    "a": msg("Weight a"),
    "b": msg("Weight b"),
    "length_cm": msg("Fish length or length class"),
    "length_min_cm": msg("Lower limit of the length class"),
    "length_max_cm": msg("Upper limit of the length class"),
    "count": msg("Count"),
    "count_unit": msg("Unit of the count"),
    "length_unit": msg("Unit of length"),
    "presence": msg("Present or absent"),
    "density": msg("Density"),
    "biomass": msg("Biomass, as a check"),
    "belt_area_m2": msg("Area searched for these fish"),
    "class_counts": msg("Counts of one length class"),
    "species_counts": msg("Counts of one species"),
    "transect_counts": msg("Counts on one transect"),
    "year_counts": msg("Counts in one year"),
    "ignore": msg("Not used"),
}
# Of sampled fish, a role is a column of the samples without its unit, since the file may use another.
SAMPLE_KEYS = {re.sub("_(cm|mm|g)$", "", key): key for key in SAMPLE_FIELDS}
SAMPLE_ROLES = {role: SAMPLE_FIELDS[key][0] for role, key in SAMPLE_KEYS.items()} | {
    "count": msg("Number of fish"),
    **{role: ROLES[role] for role in ("date", "length_unit", "ignore")},
}
MEASURE_ROLES = tuple(role for role, key in SAMPLE_KEYS.items() if key in NUMBERS and key != "year")
# In a wide layout many columns share one of these, and each column's name says what its counts are of.
WIDE_ROLES = ("class_counts", "species_counts", "transect_counts", "year_counts")
# Several columns may share one of these too: their texts are joined.
JOINED_ROLES = ("population", "site", "habitat", "date", "transect", "observer", "protection", "notes", "species")
# All that several columns may have.
SHARED_ROLES = (*JOINED_ROLES, *WIDE_ROLES, "replicate", "part", "count", "density", "own", "ignore")
KEY_ROLES = ("population", "site", "date", "year", "month", "day", "transect")
DETAIL_ROLES = ("habitat", "depth", "area_m2", "length_m", "width_m", "observer", "protection")
# Facts about a site or a species. No density depends on them, so one that cannot be read stops nothing.
FACT_ROLES = ("protected_since", "pair", "latitude", "longitude", "family", "trophic_group", "a", "b")
FISH_ROLES = ("length_cm", "length_min_cm", "length_max_cm", "count", "density", *WIDE_ROLES)
NUMBER_ROLES = ("depth", "area_m2", "length_m", "width_m", "belt_area_m2", *FISH_ROLES)

Layout: TypeAlias = Literal["long", "one-row-per-fish", "wide-lengths", "wide-species", "wide-transects", "wide-years"]
LAYOUTS: dict[Layout, Message] = {
    "long": msg("A row for each species and length, with a count"),
    "one-row-per-fish": msg("A row for each fish"),
    "wide-lengths": msg("A column for each length class"),
    "wide-species": msg("A column for each species"),
    "wide-transects": msg("A column for each transect"),
    "wide-years": msg("A column for each year"),
}

# The numbers, from 0, of the columns that fill each role. A role that nothing fills is absent.
Roles: TypeAlias = dict[str, tuple[int, ...]]
Propose: TypeAlias = Callable[[CellTable, ReadOptions], Roles]


def layout_of(roles: Roles) -> Layout:
    if "class_counts" in roles:
        return "wide-lengths"
    if "species_counts" in roles:
        return "wide-species"
    if "transect_counts" in roles:
        return "wide-transects"
    if "year_counts" in roles:
        return "wide-years"
    return "long" if roles.keys() & {"count", "density"} else "one-row-per-fish"


def columns_of(roles: Roles, wanted: Iterable[str]) -> list[int]:
    return [index for role in wanted for index in roles.get(role, ())]
