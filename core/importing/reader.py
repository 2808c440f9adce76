"""From a file to a survey."""

from pathlib import Path

import pandas as pd

from core.importing.options import Reading, ReadOptions
from core.messages import InputError, msg
from core.progress import Progress, unwatched
from core.surveys.survey import TRANSECT_IDENTITY, Survey

NAMES = {
    "island": "population",
    "reef": "site",
    "depth": "depth_m",
    "area": "area_m2",
    "size": "length_cm",
    "quantity": "count",
}


def read_survey(source: Path, options: ReadOptions = ReadOptions(), progress: Progress = unwatched) -> Reading:  # noqa: B008
    try:
        rows = pd.read_csv(source, dtype={"transect": str, "Transect": str})
    except (OSError, ValueError) as error:
        raise InputError("unreadable-file", msg("{file} cannot be read.", file=source.name)) from error
    for column, value in options.where:
        rows = rows[rows[column].astype(str) == value]
    names = {name: NAMES.get(name.lower(), name.lower()) for name in rows}
    names |= {name: "habitat" for name in rows if set(rows[name].unique()) <= {"Shallow", "Deep"}}
    rows = rows.rename(columns=names | {columns[0]: role for role, columns in options.columns.items()})
    if "date" in rows:
        dates = pd.to_datetime(rows["date"], format="ISO8601").dt
        rows = rows.assign(year=dates.year, month=dates.month, day=dates.day)
    if options.area_m2:
        rows = rows.assign(area_m2=options.area_m2)
    for role in ("year", "area_m2", "species", "count"):
        if role not in rows:
            raise InputError("missing-column", msg("There is no {role} column.", role=role), "columns")
    identity = [name for name in TRANSECT_IDENTITY if name in rows]
    rows = rows.assign(transect_id=rows.groupby(identity, sort=False, dropna=False).ngroup() + 1)
    transects = rows.drop_duplicates("transect_id").set_index("transect_id")
    seen = rows[rows["count"] != 0].drop(columns="area_m2")
    return Reading(Survey.of(transects, seen.set_axis(range(1, len(seen) + 1))), [])
