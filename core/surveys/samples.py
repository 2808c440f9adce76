"""Fish that were caught and measured one by one: the table that growth, ages and maturity are learnt from."""

from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import Message, msg
from core.species.lengths import LENGTH_NAMES
from core.surveys.survey import complete

# Key: its title and unit. Those without a unit hold text, unless they are among NUMBERS.
SAMPLE_FIELDS: dict[str, tuple[Message, str]] = {
    "fish": (msg("Fish number"), ""),
    "species": (msg("Species"), ""),
    "year": (msg("Year"), ""),
    "month": (msg("Month"), ""),
    "day": (msg("Day"), ""),
    "site": (msg("Site"), ""),
    "protection": (msg("Protection"), ""),
    "gear": (msg("Gear"), ""),
    "sex": (msg("Sex"), ""),
    **{f"{kind}_length_cm": (name, "cm") for kind, name in LENGTH_NAMES.items()},
    "weight_g": (msg("Weight"), "g"),
    "gutted_weight_g": (msg("Gutted weight"), "g"),
    "age": (msg("Age"), ""),
    "otolith_weight_g": (msg("Otolith weight"), "g"),
    "gonad_weight_g": (msg("Gonad weight"), "g"),
    "mature": (msg("Mature"), ""),
    "mature_by_eye": (msg("Mature by eye"), ""),
    "sex_by_eye": (msg("Sex by eye"), ""),
    "mark_to_edge_mm": (msg("Mark to edge"), "mm"),
    "last_ring_mm": (msg("Last ring"), "mm"),
    "years_since_marking": (msg("Years since marking"), ""),
    "batch": (msg("Group"), ""),  # any other way of telling fish apart
    "notes": (msg("Notes"), ""),
}
FLAGS = ("mature", "mature_by_eye")  # 1, 0 or not known
_WITHOUT_UNIT = ("year", "month", "day", "age", "years_since_marking", *FLAGS)
NUMBERS = {key for key, (_, unit) in SAMPLE_FIELDS.items() if unit} | set(_WITHOUT_UNIT)
SAMPLE_COLUMNS: dict[str, Any] = {key: np.nan if key in NUMBERS else "" for key in SAMPLE_FIELDS}
LENGTH_COLUMNS = [f"{kind}_length_cm" for kind in LENGTH_NAMES]

# Stored in English, so that scripts and other laptops see the same names; only the labels are translated.
ALL, FEMALE, MALE, PROTECTED, FISHED = "all", "female", "male", "protected", "fished"
LABELS = {
    ALL: msg("All fish"),
    FEMALE: msg("Female"),
    MALE: msg("Male"),
    PROTECTED: msg("Protected"),
    FISHED: msg("Fished"),
}


def samples_of(table: pd.DataFrame | None = None) -> pd.DataFrame:
    """A table of sampled fish with every column, each of its proper type."""
    return complete(pd.DataFrame() if table is None else table, SAMPLE_COLUMNS)
