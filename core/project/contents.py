"""What a project holds, and the changes that can be made to it. Nothing here touches the disk."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pydantic import Field, JsonValue

from core.analyses.registry import KINDS
from core.base.messages import Message
from core.base.model import Model
from core.climate.phases import Climate
from core.species.facts import SpeciesFacts
from core.surveys.design import SurveyDesign
from core.surveys.samples import SAMPLE_COLUMNS, samples_of
from core.surveys.survey import OBSERVATION_COLUMNS, TRANSECT_COLUMNS, Survey, complete

TableName: TypeAlias = Literal["transects", "observations", "samples", "history"]
TABLES: dict[TableName, dict[str, Any]] = {
    "transects": TRANSECT_COLUMNS,
    "observations": OBSERVATION_COLUMNS,
    "samples": SAMPLE_COLUMNS,
}
# The fields of `history.Version`.
HISTORY_COLUMNS: dict[str, Any] = {
    "kind": "",
    "record": 0,
    "version": 0,
    "parent": 0,
    "other_parent": 0,
    "digest": 0,
    "site_digest": 0,
    "row": 0,
    "key": "",
}
STORED_TABLES: dict[TableName, dict[str, Any]] = {**TABLES, "history": HISTORY_COLUMNS}
Renames: TypeAlias = dict[str, dict[str, str]]  # by field, each old name's new one


class Properties(Model):
    """What a project holds besides tables and analyses. Each field is a row, so a new one needs only a default."""

    simulated: bool = False
    climate: Climate = Climate()
    species: dict[str, SpeciesFacts] = {}  # noqa: RUF012 - pydantic copies defaults
    # As `LengthClasses.parse` reads them; blank: whatever suits the counts.
    length_classes: Annotated[str, Field(pattern=r"^(exact|([1-9]\d{0,3}(\.\d+)?( |$))*)$")] = ""
    design: SurveyDesign = SurveyDesign()
    tally_codes: dict[str, str] = {}  # noqa: RUF012 - the species last chosen for letters that fit several
    accepted_warnings: tuple[str, ...] = ()
    renamed: Renames = {}  # noqa: RUF012 - kept so that a merge can rename another copy's counts too
    report: dict[str, JsonValue] = {}  # noqa: RUF012 - the report's settings

    @property
    def targets(self) -> list[str]:
        return sorted(name for name, facts in self.species.items() if facts.target)


class SavedAnalysis(Model):
    """An analysis's settings and result, kept as JSON until shown so that opening a project loads no analysis."""

    kind: str
    name: str
    settings: str
    result: str | None = None
    input_hash: str | None = None  # of the inputs that gave `result`
    finished_at: str | None = None


@dataclass(frozen=True, eq=False)
class Change:
    """One step of undo. Rows in `put` are whole, and replace any with the same id."""

    label: Message
    put: dict[TableName, pd.DataFrame] = field(default_factory=dict)
    drop: dict[TableName, pd.Index] = field(default_factory=dict)
    properties: dict[str, Any] = field(default_factory=dict)
    analyses: dict[int, SavedAnalysis | None] = field(default_factory=dict)
    from_file: bool = False  # its new rows are a file's, which another laptop may import too

    @property
    def rows(self) -> int:
        return sum(map(len, [*self.put.values(), *self.drop.values()]))

    def then(self, later: "Change") -> "Change":
        """This change and a later one, as one step."""
        put, drop = dict(self.put), dict(self.drop)
        for name, ids in later.drop.items():
            drop[name] = ids.union(drop[name]) if name in drop else ids
            if name in put:
                put[name] = put[name].drop(ids, errors="ignore")
        for name, rows in later.put.items():
            put[name] = pd.concat([put[name].drop(rows.index, errors="ignore"), rows]) if name in put else rows
        properties, analyses = self.properties | later.properties, self.analyses | later.analyses
        return Change(self.label, put, drop, properties, analyses, self.from_file or later.from_file)

    def __bool__(self) -> bool:
        return bool(self.rows or self.properties or self.analyses)


@dataclass(frozen=True, eq=False)
class Contents:
    """All that a project holds, with rows in order of id. Never changed in place, so another thread can have it."""

    survey: Survey = field(default_factory=Survey.empty)
    properties: Properties = field(default_factory=Properties)
    analyses: dict[int, SavedAnalysis] = field(default_factory=dict)
    samples: pd.DataFrame = field(default_factory=samples_of)
    history: pd.DataFrame = field(default_factory=lambda: complete(pd.DataFrame(), HISTORY_COLUMNS))

    def table(self, name: TableName) -> pd.DataFrame:
        return getattr(self if name in ("samples", "history") else self.survey, name)

    def next_id(self, name: TableName) -> int:
        ids = self.table(name).index
        return int(ids[-1]) + 1 if len(ids) else 1

    def equals(self, other: "Contents") -> bool:
        return self.is_set_up_like(other) and self.analyses == other.analyses and self.history.equals(other.history)

    def is_set_up_like(self, other: "Contents") -> bool:
        """Whether the two are the same in all but history, results, and the analyses that run by themselves."""
        setups = [
            {key: (s.name, s.settings) for key, s in each.analyses.items() if not KINDS[s.kind].standing}
            for each in (self, other)
        ]
        same_tables = all(self.table(name).equals(other.table(name)) for name in TABLES)
        return same_tables and self.properties == other.properties and setups[0] == setups[1]

    def after(self, change: Change) -> tuple["Contents", Change]:
        """The changed contents, and the change that would bring these back."""
        undo = Change(
            change.label,
            properties={name: getattr(self.properties, name) for name in change.properties},
            analyses={key: self.analyses.get(key) for key in change.analyses},
        )
        transects, observations, samples, history = (
            _edited(self.table(name), name, change, undo) for name in STORED_TABLES
        )
        survey = self.survey
        if transects is not survey.transects or observations is not survey.observations:
            survey = Survey(transects, observations)
        properties = self.properties.changed(**change.properties) if change.properties else self.properties
        analyses = {key: saved for key, saved in sorted((self.analyses | change.analyses).items()) if saved}
        return Contents(survey, properties, analyses, samples, history), undo


def _edited(table: pd.DataFrame, name: TableName, change: Change, undo: Change) -> pd.DataFrame:
    """The table after the change, whose reverse goes into `undo`. Only the columns that change are copied."""
    if name not in change.put and name not in change.drop:
        return table
    put, drop = change.put.get(name, table.iloc[:0]), change.drop.get(name, table.index[:0])
    if not len(put) and not len(drop):
        return table
    ids, put = table.index.to_numpy(), put.sort_index()
    at, known = _positions(ids, put.index)
    gone, present = _positions(ids, drop.difference(put.index))
    gone, added = gone[present], put.index.to_numpy()[~known]
    before = np.concatenate([at[known], gone])
    # Copied, index and all: a view would keep the whole old table alive for as long as the undo.
    undo.put[name] = table.iloc[before].copy().set_axis(ids[before])
    undo.drop[name] = pd.Index(added)

    def resized(values: np.ndarray, new: np.ndarray) -> np.ndarray:
        if len(gone):
            values = np.delete(values, gone)
        if len(new) and at[~known][0] == len(ids):
            return np.concatenate([values, new])
        return np.insert(values, at[~known] - np.searchsorted(gone, at[~known]), new) if len(new) else values

    same_rows, columns = not len(gone) and not len(added), {}
    for column, series in table.items():
        values = series.to_numpy()
        new = put[column].to_numpy().astype(values.dtype)
        if not np.array_equal(values[at[known]], new[known], equal_nan=values.dtype.kind == "f"):
            values = values.copy()
            values[at[known]] = new[known]
        elif same_rows:
            continue
        columns[column] = resized(values, new[~known])
    index = (
        table.index if same_rows else pd.Index(resized(ids.astype(np.int64, copy=False), added), name="id", copy=False)
    )
    changed = {key: pd.Series(values, index, values.dtype, copy=False) for key, values in columns.items()}
    return table.assign(**changed) if same_rows else pd.DataFrame(changed, copy=False)


def _positions(ids: np.ndarray, wanted: pd.Index) -> tuple[np.ndarray, np.ndarray]:
    """Where each wanted id is or would go among the sorted ids, and whether it is there."""
    at = np.searchsorted(ids, wanted.to_numpy(np.int64))
    there = at < len(ids)
    there[there] = ids[at[there]] == wanted.to_numpy(np.int64)[there]
    return at, there
