"""What a survey file's own columns say of its sites and its species."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import first_few, msg
from core.importing.counts.required import unused_columns
from core.importing.log import ImportLog
from core.importing.names import meaning
from core.importing.roles import Roles
from core.methods.arrays import Floats
from core.species.facts import SpeciesFacts
from core.species.weights import is_for_grams_and_cm
from core.tables.cells import Codes
from core.tables.dates import parse_year_in
from core.tables.numbers import parse_decimal, parse_degrees
from core.tables.table import CellColumn, CellTable, first_rows, group

Parse = Callable[[str], float | None]
_SITE_PARSERS: dict[str, Parse] = {
    "latitude": partial(parse_degrees, most=90),
    "longitude": partial(parse_degrees, most=180),
    "protected_since": parse_year_in,
}
# The role that fills each of a species' values. Those listed together are taken from one row.
_SPECIES_ROLES = ({"family": "family"}, {"trophic_group": "trophic_group"}, {"weight_a": "a", "weight_b": "b"})


def site_facts(table: CellTable, roles: Roles, transects: Codes, log: ImportLog) -> dict[str, Floats]:
    """Each transect's coordinates and year of protection, from the first of its rows that gives them."""
    return {
        role: pd.Series(_numbers(table, table.columns[roles[role][0]], parse, log))
        .groupby(transects)
        .first()
        .to_numpy()
        for role, parse in _SITE_PARSERS.items()
        if role in roles
    }


def species_facts(
    table: CellTable, roles: Roles, species: CellColumn, rows: Codes, log: ImportLog
) -> dict[str, SpeciesFacts]:
    """Each species' commonest family, trophic group and length-weight values. `rows` has each fish's row."""
    values: dict[str, dict[str, Any]] = {}
    for fields in _SPECIES_ROLES:
        if not {"species", *fields.values()} <= roles.keys():
            continue
        columns, given = [table.columns[roles[role][0]] for role in fields.values()], [species.map(str, object)]
        for column in columns:
            texts = column.map(lambda text: None if not text or log.is_absent(text) else str(text), object)
            given.append((_numbers(table, column, parse_decimal, log) if "weight_a" in fields else texts)[rows])
        if "weight_a" in fields:
            given[1] = given[1] * length_factors(table)[rows] ** np.clip(given[2], 1, 5)
        counted = pd.DataFrame(dict(enumerate(given))).value_counts().reset_index()
        if differing := sorted(set(counted[0][counted[0].duplicated()])):
            message = msg(
                "“{column}” differs between the rows of {names}. The commonest value was taken.",
                column=columns[0].name,
                names=first_few(differing, 4),
            )
            log.notify("species-values-differ", message, "info")
        for name, *own, _ in counted.drop_duplicates(0).itertuples(index=False):
            values.setdefault(name, {}).update(zip(fields, own, strict=True))
    for name, others in _other_names(table, roles, species, rows, log).items():
        values.setdefault(name, {})["other_names"] = "; ".join(others)
    weighed = {name: (own["weight_a"], own["weight_b"]) for name, own in values.items() if "weight_a" in own}
    if odd := [name for name, relation in weighed.items() if not is_for_grams_and_cm(*relation)]:
        message = msg(
            "The a and b of {names} give no possible weight in grams from a length in centimetres, and were left out.",
            names=first_few(odd, 4),
        )
        log.notify("weights-left-out", message)
        for name in odd:
            del values[name]["weight_a"], values[name]["weight_b"]
    return {name: SpeciesFacts(**own) for name, own in values.items() if name and own}


def length_factors(table: CellTable) -> Floats:
    """For each row, the c of a weight that is a * (c * length) ** b, as where a and b are for fork lengths."""
    for column in table.columns:
        if "length_factor" in meaning(column.name).ranks:
            factors = column.map(parse_decimal)
            return np.where((factors > 0.1) & (factors < 2), factors, 1.0)
    return np.ones(len(table))


def _other_names(
    table: CellTable, roles: Roles, species: CellColumn, rows: Codes, log: ImportLog
) -> dict[str, list[str]]:
    """Each species' code, number or common name, from the columns of species that were not taken as its name."""
    others: dict[str, list[str]] = {}
    for index in unused_columns(table, roles) if "species" in roles else ():
        if "species" in meaning(table.names[index]).ranks:
            column = table.columns[index].take(rows)
            first = first_rows(group(len(rows), [species.codes, column.values]))
            for own, other in zip(species.codes[first].tolist(), column.codes[first].tolist(), strict=True):
                name, text = species.texts[own], str(column.texts[other])
                if not log.is_absent(text) and text != name and len(others.setdefault(name, [])) < 5:
                    others[name].append(text)
    return others


def _numbers(table: CellTable, column: CellColumn, parse: Parse, log: ImportLog) -> Floats:
    values, bad = log.numbers(column, parse)
    if bad.any():
        message = msg(
            "“{column}” cannot be read in {where}, and was left empty.", column=column.name, where=table.where(bad)
        )
        log.notify("unreadable-facts", message)
    return values
