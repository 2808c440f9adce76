"""Adds sampled fish to a project's without counting one twice."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.base.messages import Message, Notice, msg_n
from core.base.names import folded
from core.project.contents import Change, Contents
from core.project.digests import row_digests
from core.surveys.samples import LENGTH_COLUMNS, SAMPLE_COLUMNS, SAMPLE_FIELDS, samples_of

IDENTITY = ["fish", "species", "year", "site"]
BATCH = ["year", "month", "day", "site", "gear", "batch"]  # the fish that share these were measured together
MEASUREMENTS = [name for name, (_, unit) in SAMPLE_FIELDS.items() if unit] + ["age"]
LEAST_MEASUREMENTS = 3  # for a fish to be known by them alone
LEAST_RUN, LEAST_AGREEMENT = 8, 0.9  # of fish in the same order, for a batch to be found among others
SAME_BY_CHANCE, MOST_CHANCE = 0.1, 0.005  # that two fish have one length; and that a short run is taken wrongly


@dataclass(frozen=True, eq=False)
class SampleMerge:
    contents: Contents
    incoming: pd.DataFrame
    matches: pd.Series  # the project's id, by incoming id

    def rows(self, existing: str | None) -> pd.DataFrame:
        """The rows to write. A known fish has its blanks filled, since ages are often read months later."""
        matches = self.matches.iloc[:0] if existing == "add" else self.matches
        new = self.incoming.drop(matches.index)
        new = new.set_axis(np.arange(len(new)) + self.contents.next_id("samples"))
        own, other = self._pairs(matches)
        kept, filling = (other, own) if existing == "replace" else (own, other)
        return samples_of(pd.concat([kept.mask(_blank(kept), filling), new]))

    def change(self, label: Message, existing: str | None) -> Change:
        return Change(label, {"samples": self.rows(existing)}, from_file=True)

    def notices(self) -> list[Notice]:
        if self.matches.empty:
            return []
        found = msg_n(
            "{n:,} of the {all:,} sampled fish is already in the project.",
            "{n:,} of the {all:,} sampled fish are already in the project.",
            len(self.matches),
            all=len(self.incoming),
        )
        notices = [Notice("samples-exist", found, "info")]
        if clashes := int((_clashes(*self._pairs(self.matches)) > 0).sum()):
            differ = msg_n(
                "{n:,} of those fish has other values there.", "{n:,} of those fish have other values there.", clashes
            )
            notices.append(Notice("samples-differ", differ))
        return notices

    def _pairs(self, matches: pd.Series) -> tuple[pd.DataFrame, pd.DataFrame]:
        own = self.contents.samples.loc[matches.to_numpy()]
        return own, self.incoming.loc[matches.index].set_axis(own.index)


def match_samples(contents: Contents, incoming: pd.DataFrame) -> SampleMerge:
    """Matches incoming fish to a project's.

    Equal lengths are not the same fish. One is known by its number, by several measurements, or with its whole batch.
    """
    own, incoming = contents.samples, incoming.copy()
    counted = {"species": contents.survey.observations, "site": contents.survey.transects}
    for column, table in counted.items():
        usual = {folded(name): name for names in (table[column], own[column]) for name in names.unique()}
        spelled = {name: usual.get(folded(name), name) for name in incoming[column].unique()}
        incoming[column] = incoming[column].map(spelled).astype(object)
    same = _paired(own[_is_distinctive(own)], incoming[_is_distinctive(incoming)], [*SAMPLE_COLUMNS])
    unnumbered = (table[table["fish"] == ""] for table in (own, incoming))
    in_batches = _repeated_batches(next(unnumbered), next(unnumbered))
    same = pd.concat([same, in_batches[~in_batches.index.isin(same.index) & ~in_batches.isin(same)]])
    rest = (table[table["fish"] != ""] for table in (own.drop(same.to_numpy()), incoming.drop(same.index)))
    numbered = _paired(next(rest), next(rest), IDENTITY)
    # A later file may leave out the year or the site. A number that each table has once is then enough.
    mine, other = own.drop([*same, *numbered]), incoming.drop([*same.index, *numbered.index])
    mine, other = (table[(table["fish"] != "") & ~table["fish"].duplicated(keep=False)] for table in (mine, other))
    loose = _paired(mine, other, ["fish"])
    mine = own.loc[loose.to_numpy(), IDENTITY]
    agree = _clashes(mine, incoming.loc[loose.index, IDENTITY].set_axis(mine.index)).to_numpy() == 0
    numbered = pd.concat([numbered, loose[agree]])
    # One value that differs is a correction. More, and two teams have given the same number to different fish.
    mine = own.loc[numbered.to_numpy()]
    alike = _clashes(mine, incoming.loc[numbered.index].set_axis(mine.index)).to_numpy() <= 1
    return SampleMerge(contents, incoming, pd.concat([same, numbered[alike]]))


def _is_distinctive(fish: pd.DataFrame) -> pd.Series:
    return (fish["fish"] != "") | (fish[MEASUREMENTS].notna().sum(axis=1) >= LEAST_MEASUREMENTS)


def _repeated_batches(own: pd.DataFrame, incoming: pd.DataFrame) -> pd.Series:
    """The project's id by incoming id, for the fish of batches that it already has."""
    pairs: dict[int, int] = {}
    # A project of an older format kept only the year, so a batch is also looked for without its day.
    undated = own[own["month"].isna()]
    for mine, fields in ((own, BATCH), (undated, [name for name in BATCH if name not in ("month", "day")])):
        mine, theirs = mine.drop(list(pairs.values()), errors="ignore"), incoming.drop(list(pairs))
        batches = dict(list(mine.groupby(row_digests(mine, fields))))
        for key, batch in theirs.groupby(row_digests(theirs, fields)):
            if key in batches:
                pairs |= _same_batch(batches[key], batch)
    return pd.Series(list(pairs.values()), list(pairs), int)


def _same_batch(own: pd.DataFrame, incoming: pd.DataFrame) -> dict[int, int]:
    """The same fish in any order, or a run of fish in the same order that goes to the end of either."""
    mine, theirs = (row_digests(each, ["species", *LENGTH_COLUMNS]) for each in (own, incoming))
    if np.array_equal(np.sort(mine), np.sort(theirs)):
        return dict(zip(incoming.index[theirs.argsort(stable=True)], own.index[mine.argsort(stable=True)], strict=True))
    # Either of the first two fish may be the one that was corrected.
    starts = [start - skip for skip, first in enumerate(theirs[:2]) for start in np.flatnonzero(mine == first)]
    for start in sorted({start for start in starts if start >= 0}):
        run = min(len(mine) - start, len(theirs))
        agree = mine[start : start + run] == theirs[:run]
        # Repeats are no evidence, since sorted lengths agree in runs by chance.
        varied = 1 + np.count_nonzero(np.diff(theirs[:run][agree]))
        is_long = varied >= LEAST_RUN and agree.mean() >= LEAST_AGREEMENT
        # A short run will do if it is the whole of either, has at most one correction, and is unlikely by chance.
        corrected = run - int(agree.sum())
        ways = (len(mine) - run + 1) * math.comb(run, min(corrected, 1))
        is_whole = run in (len(mine), len(theirs)) and corrected <= 1
        if is_long or (is_whole and ways * SAME_BY_CHANCE ** (varied - corrected) < MOST_CHANCE):
            return dict(zip(incoming.index[:run], own.index[start : start + run], strict=True))
    return {}


def _paired(own: pd.DataFrame, incoming: pd.DataFrame, columns: list[str]) -> pd.Series:
    """The project's id by incoming id, where these columns agree. Twins within one table pair off in order."""

    def keys(table: pd.DataFrame) -> pd.DataFrame:
        found = pd.util.hash_pandas_object(table[columns], index=False).rename("key").rename_axis("id").reset_index()
        return found.assign(twin=found.groupby("key").cumcount())

    both = keys(incoming).merge(keys(own), on=["key", "twin"], suffixes=("", "_own"))
    return pd.Series(both["id_own"].to_numpy(int), both["id"].to_numpy(int))


def _clashes(own: pd.DataFrame, other: pd.DataFrame) -> pd.Series:
    return ((own != other) & ~_blank(own) & ~_blank(other)).sum(axis=1)


def _blank(table: pd.DataFrame) -> pd.DataFrame:
    return table.isna() | (table == "")
