"""Finds which records of two copies are of the same transect, or the same fish."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from core.merging.records import Record
from core.project.adding_samples import match_samples
from core.project.contents import Contents
from core.project.history import Table

LEAST_ALIKE = 3  # transects in a row whose fish alone are the same, for two old projects to be taken as copies


class Groups:
    """Records, joined into groups as they are found to be of one thing."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._groups = {record: [record] for record in records}

    def join(self, one: Record, other: Record) -> None:
        group, absorbed = self._groups[one], self._groups.setdefault(other, [other])
        if group is not absorbed:
            group += absorbed
            self._groups |= dict.fromkeys(absorbed, group)

    def are_joined(self, one: Record, other: Record) -> bool:
        return self._groups[one] is self._groups[other]

    def is_alone(self, record: Record) -> bool:
        return len(self._groups[record]) == 1

    def unmatched(self, records: Iterable[Record]) -> list[Record]:
        """Those that are there, and that the other copy is not yet known to have."""
        return [each for each in records if each.row is not None and self.is_alone(each)]

    def listed(self) -> list[list[Record]]:
        return list({id(group): group for group in self._groups.values()}.values())


def matched(
    table: Table, own: Sequence[Record], other: Sequence[Record], contents: Contents, incoming: Contents
) -> list[list[Record]]:
    """The groups of records that are of one thing: by their versions, by their details, or by their old rows."""
    groups = Groups([*own, *other])
    holders: dict[int, Record] = {}
    for record in (*own, *other):
        for name in record.names:
            groups.join(holders.setdefault(name, record), record)
    if table == "transects":
        _by_details(groups, own, other)
        _by_old_rows(groups, own, other)
    else:
        _by_old_rows(groups, own, other)
        _by_batch(groups, own, other, contents, incoming)
    return groups.listed()


def _by_details(groups: Groups, own: Sequence[Record], other: Sequence[Record]) -> None:
    """One dive typed or imported on both laptops. Of twins, those with the same fish pair off first."""
    for fields in (("key", "fish"), ("key",)):
        waiting: dict[tuple[int, ...], list[Record]] = {}
        for record in groups.unmatched(own):
            waiting.setdefault(tuple(getattr(record, name) for name in fields), []).append(record)
        for record in groups.unmatched(other):
            if alike := waiting.get(tuple(getattr(record, name) for name in fields)):
                groups.join(alike.pop(0), record)


def _by_batch(
    groups: Groups, own: Sequence[Record], other: Sequence[Record], contents: Contents, incoming: Contents
) -> None:
    """The same fish entered on both laptops, as an import would know them."""
    mine, theirs = ({each.row or 0: each for each in groups.unmatched(side)} for side in (own, other))
    if mine and theirs:
        unmatched = replace(contents, samples=contents.samples.loc[sorted(mine)])
        for their_row, my_row in match_samples(unmatched, incoming.samples.loc[sorted(theirs)]).matches.items():
            groups.join(mine[my_row], theirs[their_row])


def _by_old_rows(groups: Groups, own: Sequence[Record], other: Sequence[Record]) -> None:
    """Records from before any history was kept. Until two copies went apart, they gave each the same row."""
    mine, theirs = ({each.versions[0].row: each for each in side if each.is_inherited} for side in (own, other))
    rows = sorted(mine.keys() & theirs.keys())
    same_fish = Counter(each.fish for each in mine.values())

    def is_same(row: int) -> bool:
        return (
            groups.are_joined(mine[row], theirs[row]) or mine[row].versions[0].digest == theirs[row].versions[0].digest
        )

    def has_same_fish(row: int) -> bool:
        fish = mine[row].fish
        return bool(fish) and fish == theirs[row].fish and same_fish[fish] == 1

    # They went apart where rows that agree have most outnumbered those that do not.
    lead = np.cumsum([0, *(1 if is_same(row) or has_same_fish(row) else -1 for row in rows)])
    common = rows[: len(lead) - 1 - int(lead[::-1].argmax())]
    if lead.max() < (1 if any(map(is_same, common)) else LEAST_ALIKE):
        return
    for row in common:
        if groups.is_alone(mine[row]) and groups.is_alone(theirs[row]):
            groups.join(mine[row], theirs[row])
    # One that only one copy has among these was deleted from the other, and nobody can say whether rightly.
    for side, lacking in ((mine, theirs), (theirs, mine)):
        for row, record in side.items():
            if row < common[-1] and row not in lacking and groups.is_alone(record) and len(record.versions) == 1:
                groups.join(record, Record("other" if record.side == "own" else "own", ()))
