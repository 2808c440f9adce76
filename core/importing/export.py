"""Writes a survey in the layout that is read back letter for letter."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import msg, tr
from core.base.progress import Progress, Step, unwatched
from core.importing.counts.own_format import (
    HEADINGS,
    OBSERVATION_KEYS,
    OPTIONAL_KEYS,
    SPECIES_KEYS,
    TRANSECT_KEYS,
    key_of,
)
from core.importing.species_table import LENGTH_KINDS
from core.species.facts import SpeciesFacts
from core.surveys.own_columns import own_column, titles_in
from core.surveys.survey import Survey
from core.tables.export import write_table

# A number that reads back as the same text, unlike 007 or 1.50.
_PLAIN_NUMBER = re.compile(r"0|-?[1-9][0-9]{0,8}|-?(0|[1-9][0-9]{0,8})\.[0-9]{0,3}[1-9]")


def write_survey(
    survey: Survey, path: Path, progress: Progress = unwatched, species: Mapping[str, SpeciesFacts] | None = None
) -> None:
    """Writes a row for each observation, and one for each transect that has none."""
    in_words = path.suffix.lower() == ".xlsx"
    yes, no = (tr("yes"), tr("no")) if in_words else ("yes", "no")
    flags = {name: np.where(survey.transects[name], yes, no) for name in ("surveyed", "awaits_counts")}
    if not survey.transects["awaits_counts"].any():
        flags["awaits_counts"] = np.full(len(survey.transects), "")
    own = _own_columns(survey.transects)
    transects = pd.concat([survey.transects[list(TRANSECT_KEYS)].assign(**flags), own], axis=1)
    observations = survey.observations[["transect_id", *OBSERVATION_KEYS]].rename(columns=OBSERVATION_KEYS)
    observations = observations.join(_species_columns(species or {}, in_words), "species")
    table = pd.merge(
        transects.rename_axis("transect_id").reset_index(),
        observations.rename_axis("observation_id").reset_index(),
        "left",
        "transect_id",
    )
    keys = [key for key in HEADINGS if key not in OPTIONAL_KEYS or (table[key].notna() & (table[key] != "")).any()]
    headings = [HEADINGS[key] for key in keys] if in_words else keys

    def rows() -> Iterator[Sequence[Any]]:
        for start in range(0, len(table), 2_000):
            progress(Step(msg("Writing {file}", file=path.name), start, len(table)))
            yield from table.iloc[start : start + 2_000][[*keys, *own]].to_numpy(object).tolist()

    write_table([*headings, *own], rows(), path)


def _own_columns(transects: pd.DataFrame) -> pd.DataFrame:
    """The user's own columns, with numbers as numbers, under headings that no other column has."""
    columns = {}
    for title in titles_in(transects):
        cells = [float(text) if _PLAIN_NUMBER.fullmatch(text) else text for text in own_column(transects, title)]
        columns[f"{title} (2)" if key_of(title) else title] = cells
    return pd.DataFrame(columns, transects.index, dtype=object)


def _species_columns(species: Mapping[str, SpeciesFacts], in_words: bool) -> pd.DataFrame:
    """By species, the values that biomass and its groups depend on."""
    rows = {}
    for name, facts in species.items():
        rows[name] = facts.model_dump(include=set(SPECIES_KEYS))
        if facts.weight_length == "total":
            rows[name].update(weight_length="", length_ratio=None)
        elif in_words:
            rows[name]["weight_length"] = str(LENGTH_KINDS[facts.weight_length])
    return pd.DataFrame(list(rows.values()), pd.Index(list(rows), object), SPECIES_KEYS, object)
