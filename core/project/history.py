"""Writes down every version of each transect, sampled fish and value, so that two copies can tell who changed what.

A version is named by a digest of its parent and its contents. Two copies that share any version of a record know it
for the same one, whatever has been corrected since. No clock and no computer's name is used.
"""

import json
import secrets
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from core.project.contents import HISTORY_COLUMNS, Change, Contents
from core.project.digests import NOTHING, digest_of, sample_digests, transect_digests
from core.project.renames import not_in, renamed
from core.project.values import Path, under_new_name, value_digest, values_of

Table: TypeAlias = Literal["transects", "samples"]
RECORD_TABLES: tuple[Table, ...] = ("transects", "samples")
VALUES = "values"
# What a first version has for a parent: its record was there before any history was kept, or was added since.
INHERITED, ADDED = 0, 1


class Version(NamedTuple):
    """One state of a record. A record's last version in the table is its present one."""

    kind: str  # one of RECORD_TABLES, or VALUES
    record: int  # the name of its first version in this copy
    version: int
    parent: int
    other_parent: int  # where a merge joined two lines of versions
    digest: int  # NOTHING once it is deleted
    site_digest: int
    row: int  # its id in this copy's table
    key: str  # of a value, its path; of a deleted row, the digest by which it is known if it comes back

    def followed_by(self, digest: int, site_digest: int, row: int, key: str = "") -> "Version":
        version = digest_of(self.version, digest, site_digest)
        return Version(self.kind, self.record, version, self.version, 0, digest, site_digest, row, key)


class Recorded(NamedTuple):
    after: Contents
    change: Change  # with its history
    undo: Change  # brings back the contents exactly, history and all


def recorded(before: Contents, change: Change) -> Recorded:
    """Applies a change, and adds the versions that it makes unless it brings its own."""
    if has_history(change):
        # Any version written after these belongs to edits that have since been undone.
        own = change.drop.get("history", pd.Index([], int)).union(change.put.get("history", pd.DataFrame()).index)
        later = before.history.index[before.history.index >= own.min()] if len(own) else own
        change = Change(change.label, drop={"history": later}).then(change)
        after, undo = before.after(change)
        return Recorded(after, change, undo)
    after, undo = before.after(change)
    versions = list(_versions_made(before, after, change, undo))
    if not versions:
        return Recorded(after, change, undo)
    addition = adding(before, versions, change)
    after, removal = after.after(addition)
    return Recorded(after, change.then(addition), undo.then(removal))


def undo_for_user(asked: Change, made: Recorded) -> Change:
    """What Undo applies. Undoing an edit is one more edit, which other copies should follow.

    Undoing an import or a merge forgets it instead: as an edit, it would delete those counts from the other copy too.
    """
    if asked.from_file or has_history(asked):
        return made.undo
    put, drop = dict(made.undo.put), dict(made.undo.drop)
    put.pop("history", None)
    drop.pop("history", None)
    return replace(made.undo, put=put, drop=drop)


def has_history(change: Change) -> bool:
    return "history" in change.put or "history" in change.drop


def adding(contents: Contents, versions: Sequence[Version], change: Change) -> Change:
    """The change that puts these versions after the project's own."""
    ids = contents.next_id("history") + np.arange(len(versions))
    return Change(change.label, {"history": pd.DataFrame(versions, ids, list(HISTORY_COLUMNS))})


def versions_in(history: pd.DataFrame, positions: Any = slice(None)) -> list[Version]:
    columns = (history[name].to_numpy()[positions].tolist() for name in HISTORY_COLUMNS)
    return [Version(*values) for values in zip(*columns, strict=True)]


def digests_of(contents: Contents, table: Table, ids: pd.Index) -> pd.DataFrame:
    return transect_digests(contents.survey, ids) if table == "transects" else sample_digests(contents.samples, ids)


def inherited_rows(contents: Contents, table: Table) -> list[Version]:
    """First versions for the rows that have none, the same in every copy that holds the same rows."""
    history = contents.history
    ids = contents.table(table).index.difference(history["row"][history["kind"].to_numpy() == table])
    digests = digests_of(contents, table, ids)
    names = _names_from_contents(table, digests, taken=set(history["version"].tolist()))
    return _first_versions(table, digests, names, INHERITED)


def inherited_value(path: Path, value: Any) -> Version:
    # Without the species' name, which one copy may have changed.
    digest = value_digest(value)
    name = digest_of(path[0], path[-1], digest)
    return Version(VALUES, name, name, INHERITED, 0, digest, NOTHING, 0, json.dumps(path))


def _versions_made(before: Contents, after: Contents, change: Change, undo: Change) -> Iterator[Version]:
    # A rename is remembered by itself, and is no edit of each record that has the name.
    new_names = not_in(before.properties.renamed, after.properties.renamed)
    unedited = renamed(before, new_names, change.label)[0]
    for table in RECORD_TABLES:
        if len(ids := _touched(table, change, undo)):
            yield from _row_versions(table, ids, before, unedited, after, change.from_file)
    if change.properties:
        yield from _value_versions(unedited, after, set(change.properties))


def _touched(table: Table, change: Change, undo: Change) -> pd.Index:
    ids = [each.put[table].index.to_numpy() for each in (change, undo) if table in each.put]
    if table == "transects":
        fish = [each.put["observations"] for each in (change, undo) if "observations" in each.put]
        ids += [each["transect_id"].to_numpy() for each in fish]
    return pd.Index(np.unique(np.concatenate([np.empty(0, np.int64), *ids]).astype(np.int64)))


def _row_versions(
    table: Table, ids: pd.Index, before: Contents, unedited: Contents, after: Contents, from_file: bool
) -> Iterator[Version]:
    old = digests_of(unedited, table, ids.intersection(before.table(table).index))
    new = digests_of(after, table, ids.intersection(after.table(table).index))
    history = before.history
    of_table = history["kind"].to_numpy() == table
    positions = np.flatnonzero(of_table & np.isin(history["row"].to_numpy(), old.index))
    present = {each.row: each for each in versions_in(history, positions)}
    inherited = []
    if len(present) < len(old) or not of_table.any():
        inherited = inherited_rows(before, table)
        present |= {each.row: each for each in inherited}
    yield from inherited

    now = {row: (digest, site_digest) for row, digest, site_digest, *_ in new.itertuples(name=None)}
    for row, digest, site_digest, key, _ in old.itertuples(name=None):
        last = present[row]
        if row not in now:
            yield last.followed_by(NOTHING, NOTHING, row, str(key))
        elif now[row] != (digest, site_digest):
            # A part that was not edited keeps the digest that it had before any rename.
            dive = last.digest if now[row][0] == digest else now[row][0]
            site = last.site_digest if now[row][1] == site_digest else now[row][1]
            yield last.followed_by(dive, site, row)
    if len(added := new.drop(old.index, errors="ignore")):
        yield from _added_rows(table, added, history[of_table], inherited, from_file)


def _added_rows(
    table: Table, added: pd.DataFrame, history: pd.DataFrame, inherited: Sequence[Version], from_file: bool
) -> Iterator[Version]:
    """First versions for new rows. One that was deleted and has come back goes on with its old record."""
    last = history.drop_duplicates("record", keep="last")
    deleted = versions_in(last, last["digest"].to_numpy() == NOTHING)
    if from_file:
        in_use = set(history["version"].tolist()) - {each.record for each in deleted}
        names = _names_from_contents(table, added, in_use | {each.version for each in inherited})
    else:
        # Two laptops may well type the same thing at first, and mean different ones.
        names = [secrets.randbits(63) for _ in range(len(added))]

    # A file's fish are known as a whole, never one by one.
    by_key: dict[str, list[int]] = {}
    for each in [] if from_file and table == "samples" else deleted:
        by_key.setdefault(each.key, []).append(each.record)
    by_record = {each.record: each for each in deleted}
    for first, key in zip(_first_versions(table, added, names, ADDED), added["key"].tolist(), strict=True):
        record = next((each for each in (first.record, *by_key.get(str(key), ())) if each in by_record), None)
        yield first if record is None else by_record.pop(record).followed_by(first.digest, first.site_digest, first.row)


def _names_from_contents(table: Table, digests: pd.DataFrame, taken: set[int]) -> list[int]:
    """Names that any copy would give these rows. Equal lengths are not one fish, so a fish is named with its batch."""
    batch = int(digests["digest"].to_numpy().sum()) if table == "samples" else 0
    twins: Counter[int] = Counter()
    names = []
    for digest in digests["digest"].tolist():
        while (name := digest_of(batch, digest, twins[digest])) in taken:
            twins[digest] += 1
        twins[digest] += 1
        names.append(name)
    return names


def _first_versions(table: Table, digests: pd.DataFrame, names: Iterable[int], parent: int) -> list[Version]:
    rows = zip(names, digests.itertuples(name=None), strict=True)
    return [Version(table, name, name, parent, 0, digest, site, row, "") for name, (row, digest, site, *_) in rows]


def _value_versions(before: Contents, after: Contents, fields: set[str]) -> Iterator[Version]:
    old, new = values_of(before.properties, fields), values_of(after.properties, fields)
    renames = after.properties.renamed
    earlier = versions_in(before.history, before.history["kind"].to_numpy() == VALUES)
    present = {under_new_name(tuple(json.loads(each.key)), renames): each for each in earlier}
    for path in {**old, **new}:
        if old.get(path) == new.get(path):
            continue
        last = present.get(under_new_name(path, renames))
        if last is None:
            last = inherited_value(path, old.get(path, new.get(path)))
            yield last
        if last.digest != (digest := value_digest(new.get(path))):
            yield last.followed_by(digest, NOTHING, 0, json.dumps(path))
