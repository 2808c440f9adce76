"""Works out a merge: every change that one copy alone has made is taken, and the rest are conflicts."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
import pandas as pd

from core.base.messages import Message, msg
from core.base.progress import Progress, Step, unwatched
from core.merging.matching import matched
from core.merging.records import Record, Side, changed_one, joined_versions, row_records, value_records
from core.project.adding_counts import respelled
from core.project.contents import Change, Contents, Properties, Renames, TableName
from core.project.digests import NOTHING, OF_THE_SITE, digest_of
from core.project.history import ADDED, RECORD_TABLES, VALUES, Table, Version, adding, inherited_rows, versions_in
from core.project.renames import not_in, renamed
from core.project.values import Path, properties_of, values_of

Choice: TypeAlias = Literal["own", "other", "both"]
_STEP = msg("Merge")
# A laptop's own preferences: where both copies have set one, this copy's stays unasked.
_PREFERENCES = ("tally_codes", "report", "length_classes", "renamed")


@dataclass(frozen=True, eq=False)
class Case:
    """One transect, sampled fish or value, as the two copies have it."""

    kind: str  # one of RECORD_TABLES, or VALUES
    records: Sequence[Record]
    own: Record
    other: Record
    dive: Record | None  # the one that stands; None if that must be asked
    site: Record | None  # the same for what a transect says of its site
    path: Path = ()  # of a value
    apart: Sequence[Record] = ()  # further ones that one copy has kept apart, and that stay so

    @property
    def is_conflict(self) -> bool:
        return self.dive is None or self.site is None

    @property
    def can_keep_both(self) -> bool:
        return self.dive is None and self.own.row is not None and self.other.row is not None

    def parts(self, side: Side) -> tuple[Record, Record]:
        """The records whose two parts stand, if this side is chosen where they conflict."""
        chosen = self.own if side == "own" else self.other
        return self.dive or chosen, self.site or chosen


class Outcome(NamedTuple):
    """What a merge does to one record of this copy."""

    case: Case
    before: Record | None  # this copy's record, if it has one that is not deleted
    dive: Record
    site: Record

    @property
    def is_change(self) -> bool:
        had = self.before.contents if self.before else (NOTHING, NOTHING)
        return had != (self.dive.digest, self.site.site_digest if self.dive.digest else NOTHING)


@dataclass
class Merge:
    """Two copies, each under the names that either has given, and how their records stand to each other."""

    start: Contents  # this copy as it was
    own: Contents
    other: Contents
    renames: Renames  # those that this copy is to take
    are_copies: bool  # whether they have any transect or fish in common by descent
    cases: list[Case]
    _first: Change  # the renames
    _inherited: list[Version] = field(repr=False)

    @property
    def conflicts(self) -> list[Case]:
        return [case for case in self.cases if case.is_conflict]

    def copy_of(self, record: Record) -> Contents:
        return self.own if record.side == "own" else self.other

    def same_transects(self) -> pd.Series:
        """This copy's id by the other's, for the transects that both have."""
        pairs = {case.other.row: case.own.row for case in self.cases if case.kind == "transects"}
        both = {theirs: mine for theirs, mine in pairs.items() if theirs is not None and mine is not None}
        return pd.Series(list(both.values()), pd.Index(list(both), dtype="int64"), "int64")

    def outcomes(self, choices: Mapping[Case, Choice]) -> list[Outcome]:
        return [
            outcome for case in self.cases for outcome in _outcomes(case, choices[case] if case.is_conflict else "own")
        ]

    def change(self, label: Message, choices: Mapping[Case, Choice]) -> Change:
        """The whole merge as one step. `choices` answers every conflict."""
        outcomes = self.outcomes(choices)
        change, versions = Change(label).then(self._first), list(self._inherited)
        for table in RECORD_TABLES:
            own = [each for each in outcomes if each.case.kind == table]
            rows = self._rows_for(table, own)
            change = change.then(self._rows_change(table, own, rows))
            for outcome, row in zip(own, rows, strict=True):
                versions += _versions_for(outcome, row)
        values = [each for each in outcomes if each.case.kind == VALUES]
        change = change.then(self._values_change(values))
        for outcome in values:
            versions += _versions_for(outcome, 0)
        if not change and len(versions) == len(self._inherited):
            return change
        return change.then(adding(self.start, versions, change))

    def _rows_for(self, table: Table, outcomes: Sequence[Outcome]) -> list[int]:
        """The id of each outcome's row in this copy. New rows keep the other copy's order."""
        is_new = [each.before is None and each.dive.row is not None for each in outcomes]
        rows = [(each.before.row or 0) if each.before else 0 for each in outcomes]
        added = sorted(np.flatnonzero(is_new).tolist(), key=lambda at: outcomes[at].dive.row or 0)
        for row, at in enumerate(added, self.own.next_id(table)):
            rows[at] = row
        return rows

    def _rows_change(self, table: Table, outcomes: Sequence[Outcome], rows: Sequence[int]) -> Change:
        changed = [(each, row) for each, row in zip(outcomes, rows, strict=True) if each.is_change]
        gone = [row for each, row in changed if each.dive.row is None]
        kept = [(each, row) for each, row in changed if each.dive.row is not None]
        ids = [row for _, row in kept]
        written = self._rows_of(table, [each.dive for each, _ in kept], ids)
        drop: dict[TableName, pd.Index] = {table: pd.Index(gone, dtype="int64")}
        if table == "samples":
            return Change(_STEP, {table: written}, drop)

        written[OF_THE_SITE] = self._rows_of(table, [each.site for each, _ in kept], ids)[OF_THE_SITE]
        recounted = [(each.dive, row) for each, row in kept if each.dive is not each.before]
        own_fish = self.own.survey.observations
        drop["observations"] = own_fish.index[own_fish["transect_id"].isin([*gone, *(row for _, row in recounted)])]
        parts = []
        for side, copy in (("own", self.own), ("other", self.other)):
            moved = {record.row: row for record, row in recounted if record.side == side}
            fish = copy.survey.observations
            fish = fish[fish["transect_id"].isin(list(moved))]
            parts.append(fish.assign(transect_id=fish["transect_id"].map(moved).astype("int64")))
        fish = pd.concat(parts)
        fish = fish.set_axis(self.own.next_id("observations") + np.arange(len(fish)))
        return Change(_STEP, {table: written, "observations": fish}, drop)

    def _rows_of(self, table: Table, records: Sequence[Record], ids: Sequence[int]) -> pd.DataFrame:
        """Those records' rows, from whichever copy has each, under these ids."""
        parts = []
        for side, copy in (("own", self.own), ("other", self.other)):
            pairs = [(record.row, row) for record, row in zip(records, ids, strict=True) if record.side == side]
            rows = copy.table(table).loc[[theirs for theirs, _ in pairs]]
            parts.append(rows.set_axis(pd.Index([row for _, row in pairs], dtype="int64")))
        return pd.concat(parts).sort_index()

    def _values_change(self, outcomes: Sequence[Outcome]) -> Change:
        values, theirs = values_of(self.own.properties), values_of(self.other.properties)
        for outcome in outcomes:
            path = outcome.case.path
            if outcome.is_change and path in theirs:
                values[path] = theirs[path]
            elif outcome.is_change:
                del values[path]
        merged, own = properties_of(values), self.own.properties
        fields = [name for name in Properties.model_fields if values_of(merged, {name}) != values_of(own, {name})]
        return Change(_STEP, properties={name: getattr(merged, name) for name in fields})


def plan_merge(own: Contents, other: Contents, progress: Progress = unwatched) -> Merge:
    """Compares this copy with another. Nothing is changed until `Merge.change` is applied."""
    progress(Step(msg("Comparing the two copies"), 0, 1))
    inherited = [each for table in RECORD_TABLES for each in inherited_rows(own, table)]
    mine = [*versions_in(own.history), *inherited]
    theirs = [*versions_in(other.history), *(each for table in RECORD_TABLES for each in inherited_rows(other, table))]
    my_names = {each.version for each in mine if each.kind != VALUES}
    are_copies = any(each.version in my_names for each in theirs)
    if not are_copies:
        other = replace(other, survey=respelled(own.survey, other.survey, other.properties.species)[0])

    renames, their_renames = _renames_to_take(own, other, mine, theirs)
    here, first = renamed(own, renames, _STEP)
    there = renamed(other, their_renames, _STEP)[0]
    cases = []
    for done, table in enumerate(RECORD_TABLES, 1):
        progress(Step(msg("Comparing the two copies"), done, len(RECORD_TABLES) + 1))
        own_records = row_records(here, table, [each for each in mine if each.kind == table], "own")
        other_records = row_records(there, table, [each for each in theirs if each.kind == table], "other")
        cases += [_case(table, group) for group in matched(table, own_records, other_records, here, there)]
    all_renames = _together(other.properties.renamed, their_renames, own.properties.renamed, renames)
    for case in _value_cases(here, there, mine, theirs, all_renames):
        # Another project's values only fill this one's gaps.
        stays = case.is_conflict and (case.path[0] in _PREFERENCES or not are_copies)
        if not stays:
            cases.append(case)
    return Merge(own, here, there, renames, are_copies, cases, first, inherited)


def _renames_to_take(
    own: Contents, other: Contents, mine: Sequence[Version], theirs: Sequence[Version]
) -> tuple[Renames, Renames]:
    """The renames that each copy lacks. Where the two have renamed one name differently, neither is taken."""
    only = [Contents(properties=Properties(renamed=each.properties.renamed)) for each in (own, other)]
    news: dict[Side, Renames] = {"own": {}, "other": {}}
    for case in _value_cases(only[0], only[1], mine, theirs, {}):
        if case.path[0] == "renamed" and case.dive and case.dive.digest:
            _, name_field, old = case.path
            new = (own if case.dive.side == "own" else other).properties.renamed[name_field][old]
            news[case.dive.side].setdefault(name_field, {})[old] = new
    from_other, from_own = not_in(own.properties.renamed, news["other"]), not_in(other.properties.renamed, news["own"])
    return _followed(from_other, from_own), _followed(from_own, from_other)


def _followed(first: Renames, then: Renames) -> Renames:
    """Where one copy has made A into B, and the other B into C, A becomes C. If that is A again, it stays."""
    return {
        name_field: {old: then.get(name_field, {}).get(new, new) for old, new in names.items()}
        for name_field, names in first.items()
    }


def _together(*renames: Renames) -> Renames:
    return {"species": {old: new for each in renames for old, new in each.get("species", {}).items()}}


def _value_cases(
    own: Contents, other: Contents, mine: Sequence[Version], theirs: Sequence[Version], renames: Renames
) -> Iterator[Case]:
    here, there = value_records(own, mine, renames, "own"), value_records(other, theirs, renames, "other")
    for path in {**here, **there}:
        pair = [here.get(path, Record("own", ())), there.get(path, Record("other", ()))]
        standing = changed_one(pair[0], pair[1], "digest")
        yield Case(VALUES, pair, pair[0], pair[1], standing, standing, path)


def _case(table: Table, group: Sequence[Record]) -> Case:
    own, more_own = _standing(group, "own")
    other, more_other = _standing(group, "other")
    if not all(each.versions for each in group):  # missing from one of two old copies
        return Case(table, group, own, other, None, None)
    dive = changed_one(own, other, "digest")
    site = changed_one(own, other, "site_digest") if own.row is not None and other.row is not None else dive
    # Others that the opposite copy has not seen as they now are.
    apart = [each for each in more_own if not other.knows(each)] + [each for each in more_other if not own.knows(each)]
    return Case(table, group, own, other, dive, site, apart=[each for each in apart if each.row is not None])


def _standing(group: Sequence[Record], side: Side) -> tuple[Record, list[Record]]:
    """A copy's record in the group, and any more that it has: a third copy may have found two to be one."""
    opposite = [each for each in group if each.side != side]
    own = [each for each in group if each.side == side] or [Record(side, ())]
    current = [each for each in own if not any(later is not each and _supersedes(later, each) for later in own)] or own
    first, *more = sorted(current, key=lambda each: any(_supersedes(later, each) for later in opposite))
    return first, more


def _supersedes(later: Record, earlier: Record) -> bool:
    return later.knows(earlier) and not earlier.knows(later)


def _outcomes(case: Case, choice: Choice) -> Iterator[Outcome]:
    here = [each for each in case.records if each.side == "own" and each.digest]
    apart = list(case.apart)
    side: Side = "other" if choice == "other" else "own"
    if choice == "both" and case.can_keep_both:
        # Whichever copy is asked, the same one goes on as the record, and the same one starts anew.
        goes_on, starts = sorted((case.own, case.other), key=lambda each: each.versions[-1].version)
        side, apart = goes_on.side, [*apart, starts]
    replaced = [each for each in here if each not in apart]
    yield Outcome(case, next(iter(replaced), None), *case.parts(side))
    for record in replaced[1:]:
        yield Outcome(replace(case, records=()), record, Record("other", ()), Record("other", ()))
    for record in apart:
        last = record.versions[-1]
        name = digest_of(last.version, "apart")
        anew = replace(record, versions=[last._replace(record=name, version=name, parent=ADDED, other_parent=0)])
        yield Outcome(
            replace(case, records=[anew], own=Record("own", ())), record if record in here else None, anew, anew
        )


def _versions_for(outcome: Outcome, row: int) -> list[Version]:
    """The versions that this copy must add for one outcome."""
    case = outcome.case
    if not any(each.versions for each in case.records):
        return []
    joined = joined_versions(case.records, outcome.dive, outcome.site)
    if case.kind != VALUES and outcome.dive.digest and not all(each.versions for each in case.records):
        joined.append(joined[-1].followed_by(joined[-1].digest, joined[-1].site_digest, row))  # so it is asked once
    had = case.own
    *earlier, last = joined
    if had.versions and had.versions[-1].version == last.version and not (outcome.is_change and row):
        return []
    record = had.versions[-1].record if had.versions else joined[0].record
    key = json.dumps(case.path) if case.path else last.key
    new = [
        each._replace(record=record, row=0, key=key if case.path else "")
        for each in earlier
        if each.version not in had.names
    ]
    return [*new, last._replace(record=record, row=row, key=key)]
