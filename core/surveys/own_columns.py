"""The user's own columns, such as visibility. A transect keeps them all in `own_values`, as text by title."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd


def packed(values: Mapping[str, str]) -> str:
    """What `own_values` holds for these values. Equal values give equal text, and none gives ""."""
    filled = {title: text for title, text in values.items() if text}
    return json.dumps(filled, ensure_ascii=False, sort_keys=True) if filled else ""


@lru_cache(maxsize=20_000)
def unpacked(own_values: str) -> Mapping[str, str]:
    """The values by title. Text that `packed` did not write holds none."""
    try:
        return {title: str(value) for title, value in json.loads(own_values).items()}
    except (ValueError, AttributeError):
        return {}


def packed_columns(columns: Mapping[str, Sequence[str]]) -> list[str]:
    """Each transect's `own_values`, from columns that have a text for each transect."""
    return [packed(dict(zip(columns, texts, strict=True))) for texts in zip(*columns.values(), strict=True)]


def titles_in(transects: pd.DataFrame) -> list[str]:
    """The titles of the own columns that hold something."""
    return sorted({title for own in pd.unique(transects["own_values"].to_numpy()) for title in unpacked(own)})


def own_column(transects: pd.DataFrame, title: str) -> np.ndarray:
    codes, distinct = pd.factorize(transects["own_values"].to_numpy())
    return np.array([unpacked(own).get(title, "") for own in distinct], object)[codes]
