"""A copy's transects, sampled fish and values, each with its versions; and which of two has been changed."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, TypeAlias

from core.project.contents import Contents, Renames
from core.project.digests import NOTHING, digest_of
from core.project.history import INHERITED, VALUES, Table, Version, digests_of, inherited_value
from core.project.values import Path, under_new_name, value_digest, values_of

Side: TypeAlias = Literal["own", "other"]
Part: TypeAlias = Literal["digest", "site_digest"]  # each can be changed on its own side without a conflict


@dataclass(frozen=True, eq=False)
class Record:
    """One transect, sampled fish or value in one copy. Its digests are of what it holds now, under the new names."""

    side: Side
    versions: Sequence[Version]  # oldest first; none if this copy has never had it
    row: int | None = None  # None if it is deleted, or is a value
    digest: int = NOTHING
    site_digest: int = NOTHING
    key: int = NOTHING  # of the details by which two people would name one transect
    fish: int = NOTHING
    says_nothing: bool = False  # a transect that is not entered

    @cached_property
    def names(self) -> set[int]:
        return {each.version for each in self.versions}

    @property
    def contents(self) -> tuple[int, int]:
        return self.digest, self.site_digest

    @property
    def is_inherited(self) -> bool:
        return bool(self.versions) and self.versions[0].parent == INHERITED

    def knows(self, other: "Record") -> bool:
        """Whether the other's present version is among this one's."""
        return not other.versions or other.versions[-1].version in self.names


def row_records(contents: Contents, table: Table, versions: Sequence[Version], side: Side) -> list[Record]:
    """The table's records, the deleted ones included."""
    by_record: dict[int, list[Version]] = {}
    for each in versions:
        by_record.setdefault(each.record, []).append(each)
    # A deleted row's id can be given out again.
    owners = {each.row: each.record for each in versions}
    digests = digests_of(contents, table, contents.table(table).index)
    live = {owners[row]: (row, *rest) for row, *rest in digests.itertuples(name=None)}
    records = [Record(side, own, *live.get(record, ())) for record, own in by_record.items()]
    if table == "samples":
        return records
    transects = contents.survey.transects
    waiting = set(transects.index[transects["awaits_counts"] & ~transects["surveyed"]])
    return [replace(each, says_nothing=True) if each.row in waiting and not each.fish else each for each in records]


def value_records(contents: Contents, versions: Sequence[Version], renames: Renames, side: Side) -> dict[Path, Record]:
    values = values_of(contents.properties)
    by_path: dict[Path, list[Version]] = {}
    for each in versions:
        if each.kind == VALUES:
            by_path.setdefault(under_new_name(tuple(json.loads(each.key)), renames), []).append(each)
    records = {path: Record(side, own) for path, own in by_path.items()}
    for path, value in values.items():
        own = by_path.get(under_new_name(path, renames)) or [inherited_value(path, value)]
        records[path] = Record(side, own, digest=value_digest(value))
    return records


def changed_one(own: Record, other: Record, part: Part) -> Record | None:
    """Of two records of one thing, the one whose part stands. None if both have changed it, in different ways."""
    if own.knows(other) != other.knows(own):
        return own if own.knows(other) else other
    if getattr(own, part) == getattr(other, part):
        return own
    shared = _last_shared(own, other, part)
    is_unchanged = [shared == {getattr(each.versions[-1], part)} for each in (own, other)]
    if not shared and part == "digest":
        is_unchanged = [own.says_nothing, other.says_nothing]
    if is_unchanged[0] == is_unchanged[1]:
        return None
    return other if is_unchanged[0] else own


def joined_versions(records: Sequence[Record], dive: Record, site: Record) -> list[Version]:
    """All the records' versions, the last of which follows from all of them and holds the two parts chosen."""
    versions = {each.version: each for record in records for each in record.versions}
    superseded = {name for each in versions.values() for name in (each.parent, each.other_parent)}
    present = {record.versions[-1].version for record in records if record.versions}
    last, *others = (versions[name] for name in sorted(present - superseded or present))
    digest = dive.versions[-1].digest if dive.versions and dive.digest else NOTHING
    site_digest = site.versions[-1].site_digest if site.versions and dive.digest else NOTHING
    for other in others:
        name = digest_of(last.version, other.version, digest, site_digest)
        last = last.followed_by(digest, site_digest, last.row, last.key or other.key)
        last = versions[name] = last._replace(version=name, other_parent=other.version)
    if (last.digest, last.site_digest) != (digest, site_digest):
        last = last.followed_by(digest, site_digest, last.row, last.key)
    versions.pop(last.version, None)
    return [*versions.values(), last]


def _last_shared(own: Record, other: Record, part: Part) -> set[int]:
    """The part's digests in the latest versions that both have, or else in what both started from."""
    common = [each for each in own.versions if each.version in other.names]
    earlier = {name for each in common for name in (each.parent, each.other_parent)}
    if common:
        return {getattr(each, part) for each in common if each.version not in earlier}
    first, other_first = (getattr(each.versions[0], part) for each in (own, other))
    if first == other_first:
        return {first}
    # Values, and what is known of a site, start blank.
    return {NOTHING} if part == "site_digest" or own.versions[0].kind == VALUES else set()
