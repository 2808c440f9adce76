"""Moves a project's contents to and from the rows of its database."""

import json
import sqlite3

import numpy as np
import pandas as pd

from core.base.messages import msg
from core.base.progress import Progress, Step
from core.project.contents import STORED_TABLES, Change, Contents, Properties, SavedAnalysis, TableName
from core.surveys.survey import Survey

BATCH = 10_000  # rows between chances to cancel, and for the window to draw
_ANALYSIS_COLUMNS = list(SavedAnalysis.model_fields)


def read_contents(database: sqlite3.Connection, progress: Progress) -> Contents:
    properties = {name: json.loads(value) for name, value in database.execute("SELECT name, value FROM properties")}
    analyses = {
        key: SavedAnalysis(**dict(zip(_ANALYSIS_COLUMNS, values, strict=True)))
        for key, *values in database.execute(f"SELECT id, {', '.join(_ANALYSIS_COLUMNS)} FROM analyses ORDER BY id")
    }
    transects, observations, samples, history = (_read_table(database, name, progress) for name in STORED_TABLES)
    return Contents(Survey(transects, observations), Properties.model_validate(properties), analyses, samples, history)


def write_change(database: sqlite3.Connection, change: Change, after: Contents, progress: Progress) -> None:
    """Writes a change in one transaction: whatever stops it, the file holds all of the change or none."""
    with database:
        database.execute("BEGIN")
        done = 0
        for name, ids in reversed(change.drop.items()):
            database.executemany(f"DELETE FROM {name} WHERE id = ?", zip(ids.tolist()))
            done += len(ids)
        for name, columns in STORED_TABLES.items():
            table = change.put.get(name, ())
            insert = f"INSERT OR REPLACE INTO {name} (id, {', '.join(columns)}) VALUES (?{', ?' * len(columns)})"
            for start in range(0, len(table), BATCH):
                progress(Step(msg("Saving"), done, change.rows))
                part = change.put[name].iloc[start : start + BATCH]
                # SQLite stores NaN as NULL.
                values = (part[column].tolist() for column in columns)
                database.executemany(insert, zip(part.index.tolist(), *values, strict=True))
                done += len(part)
        for key, value in after.properties.model_dump(mode="json", include=set(change.properties)).items():
            database.execute("INSERT OR REPLACE INTO properties VALUES (?, ?)", (key, json.dumps(value)))
        for number, saved in change.analyses.items():
            database.execute("DELETE FROM analyses WHERE id = ?", (number,))
            if saved:
                names, marks = ", ".join(_ANALYSIS_COLUMNS), ", ?" * len(_ANALYSIS_COLUMNS)
                database.execute(
                    f"INSERT INTO analyses (id, {names}) VALUES (?{marks})", (number, *dict(saved).values())
                )


def _read_table(database: sqlite3.Connection, name: TableName, progress: Progress) -> pd.DataFrame:
    kinds = {"id": int} | {
        key: object if isinstance(blank, str) else type(blank) for key, blank in STORED_TABLES[name].items()
    }
    total = database.execute(f"SELECT count(*) FROM {name}").fetchone()[0]
    cursor = database.execute(f"SELECT {', '.join(kinds)} FROM {name} ORDER BY id")
    columns = {key: np.empty(total, kind) for key, kind in kinds.items()}
    texts: dict[str, str] = {}  # one copy of each name, however many rows have it
    for start in range(0, total, BATCH):
        progress(Step(msg("Opening"), start, total))
        for column, values in zip(columns.values(), zip(*cursor.fetchmany(BATCH), strict=True), strict=True):
            shared = list(map(texts.setdefault, values, values)) if column.dtype == object else values
            column[start : start + BATCH] = shared
    if not all(isinstance(text, str) for text in texts):
        raise ValueError("a name that is not text")
    index = pd.Index(columns.pop("id"), name="id")
    return pd.DataFrame({key: pd.Series(values, index, values.dtype) for key, values in columns.items()})
