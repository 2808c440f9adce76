"""Transects and the fish counted on them: the one shape in which survey data moves through the program."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

# A column's blank value also gives its type. Missing text is "", a missing number is NaN.
TRANSECT_COLUMNS: dict[str, Any] = {
    "year": 0,
    "month": np.nan,
    "day": np.nan,
    "population": "",
    "site": "",
    "habitat": "",
    "depth_m": np.nan,
    "transect": "",
    "length_m": np.nan,
    "width_m": np.nan,
    "area_m2": np.nan,
    "observer": "",
    "protection": "",
    "notes": "",
    "surveyed": True,  # False: planned but not swum, so it is no zero
    "only_species": "",  # the only species looked for, joined by SPECIES_SEPARATOR; "" means all
    "awaits_counts": False,  # its slate is not typed yet. Till then it is not `surveyed` either, and so is no zero
    # These are facts about the site, and any of its transects may hold them.
    "latitude": np.nan,
    "longitude": np.nan,
    "protected_since": np.nan,
    "pair": "",  # shared by a reserve's sites and their controls
    "own_values": "",  # the user's own columns, such as visibility, as a JSON object by their titles
}
SITE_FACTS = ("latitude", "longitude", "protected_since", "pair")
OBSERVATION_COLUMNS: dict[str, Any] = {
    "transect_id": 0,
    "species": "",
    "length_cm": np.nan,  # for a class, its middle; for an open class, its one limit
    "length_min_cm": np.nan,  # a class's limits as written; ">40" has no maximum, "<5" a minimum of 0
    "length_max_cm": np.nan,
    "count": np.nan,  # NaN: this species was not counted on this transect, which is no zero either
    "area_m2": np.nan,  # where fish of this size had a belt of their own; otherwise the transect's area
}
# Two transects that agree in all of these are the same transect.
TRANSECT_IDENTITY = ["year", "month", "day", "population", "site", "habitat", "depth_m", "transect"]
SPECIES_SEPARATOR = "; "


@dataclass(frozen=True, eq=False)
class Survey:
    """The transects and their observations. Never changed in place, so it can be handed to another thread.

    Both tables are indexed by id. A surveyed transect with no observation of a species is a zero for it.
    """

    transects: pd.DataFrame
    observations: pd.DataFrame

    @classmethod
    def of(cls, transects: pd.DataFrame, observations: pd.DataFrame) -> "Survey":
        """A survey with every column, each of its proper type."""
        return cls(complete(transects, TRANSECT_COLUMNS), complete(observations, OBSERVATION_COLUMNS))

    @classmethod
    def empty(cls) -> "Survey":
        return cls.of(pd.DataFrame(), pd.DataFrame())


def not_entered(transects: pd.DataFrame) -> np.ndarray:
    """Which transects have neither a count nor been marked as having no fish."""
    return transects["awaits_counts"].to_numpy(bool) & ~transects["surveyed"].to_numpy(bool)


def complete(table: pd.DataFrame, columns: dict[str, Any]) -> pd.DataFrame:
    """The table with just these columns, each of its blank value's type."""
    filled = {}
    for name, blank in columns.items():
        kind = object if isinstance(blank, str) else type(blank)
        if name in table:
            column = table[name]
            filled[name] = column.astype(float) if kind is float else column.astype(object).fillna(blank).astype(kind)
        else:
            filled[name] = pd.Series(blank, index=table.index, dtype=kind)
    return pd.DataFrame(filled, index=table.index).rename_axis("id")
