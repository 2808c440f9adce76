"""Looks for slips in the data. A finding never stops entry, and one that is accepted is not raised again."""

import datetime
import hashlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import Message, msg
from core.base.progress import Progress, Step, unwatched
from core.entry.cells import NO_YEAR, write_date
from core.entry.sheet import Spot, records
from core.entry.spelling import near_duplicates, unfinished
from core.entry.transects import dates_of, describe
from core.importing.length_limits import longest_cm
from core.project.contents import Contents, TableName
from core.species.resolving import resolve, row_of
from core.surveys.survey import SPECIES_SEPARATOR, TRANSECT_IDENTITY, not_entered
from core.tables.dates import real_date
from core.tables.lengths import LONGEST_CM

MOST_OF_A_KIND = 500  # the newest; more come as those are mended
NOT_ENTERED = "not-entered"
FIRST_SURVEY_YEAR = 1940
DEEPEST_M, LARGEST_AREA_M2 = 200, 100_000
# A count is far outside a site's history at this many times the highest others; a slipped finger adds a digit.
FAR_TIMES, FAR_AT_LEAST, HISTORY_TRANSECTS = 8, 20, 5
# With no maximum length given, a fish stands out at this many times the length that nearly all its kind are under.
LONG_TIMES, LONG_RECORDS = 3, 10


@dataclass(frozen=True)
class DataWarning:
    code: str
    message: Message
    where: str
    spot: Spot
    key: str  # from the values, not the ids: it survives a merge, and lapses when the value changes
    merge: tuple[str, str, str] | None = None  # the field, the suspect name and the name that it may be


def check(contents: Contents, progress: Progress = unwatched, today: datetime.date | None = None) -> list[DataWarning]:
    """Every warning about the data, accepted ones included, with the newest rows first."""
    checker = _Checker(contents, today or datetime.date.today())
    steps = (checker.transects, checker.dates, checker.fish, checker.lengths, checker.history, checker.spelling)
    findings: list[DataWarning] = []
    for done, step in enumerate(steps):
        progress(Step(msg("Checking"), done, len(steps)))
        findings += step()
    owners = contents.survey.observations["transect_id"]
    return sorted(
        findings, key=lambda each: -(each.spot[1] if each.spot[0] == "transects" else owners.at[each.spot[1]])
    )


class _Checker:
    def __init__(self, contents: Contents, today: datetime.date) -> None:
        self._facts, self._today = contents.properties.species, today
        self._transects, self._fish = contents.survey.transects, contents.survey.observations
        self._waiting = not_entered(self._transects)
        self._on = np.searchsorted(self._transects.index.to_numpy(), self._fish["transect_id"].to_numpy())
        self._species, self._species_names = pd.factorize(self._fish["species"].to_numpy())

    def transects(self) -> Iterator[DataWarning]:
        rows, flag = self._transects, partial(self._flag, "transects")
        twice = msg("Another transect has this date, site, habitat, depth and number.")
        yield from flag("duplicate-transect", "transect", rows.duplicated(TRANSECT_IDENTITY), twice)
        no_area = msg("With no area, this transect is left out of every analysis. Give its length and width.")
        yield from flag("no-area", "area_m2", rows["area_m2"].isna() & (rows["surveyed"] | self._waiting), no_area)
        waiting = msg("This transect is not entered, and is left out. Type its fish, or press “No fish seen”.")
        yield from flag(NOT_ENTERED, "fish", self._waiting, waiting)
        for key, most in (("length_m", LARGEST_AREA_M2), ("width_m", 100), ("area_m2", LARGEST_AREA_M2)):
            yield from flag(
                "impossible-size",
                key,
                (rows[key] <= 0) | (rows[key] > most),
                lambda row, key=key: msg("No transect measures {value:,g}.", value=row[key]),
            )
        swapped = msg("It is wider than it is long. Are the two swapped?")
        yield from flag("impossible-size", "width_m", rows["width_m"] > rows["length_m"], swapped)
        yield from flag(
            "impossible-depth",
            "depth_m",
            (rows["depth_m"] < 0) | (rows["depth_m"] > DEEPEST_M),
            lambda row: msg("Divers do not count at {depth:,g} m.", depth=row["depth_m"]),
        )

    def dates(self) -> Iterator[DataWarning]:
        codes, dates = pd.factorize(dates_of(self._transects))
        problems = {date: self._date_problem(int(date)) for date in dates}
        wrong = np.array([problem is not None for problem in problems.values()], bool)[codes]
        yield from self._flag(
            "transects", "impossible-date", "date", wrong, lambda row: problems[dates_of(pd.DataFrame([row]))[0]]
        )

    def fish(self) -> Iterator[DataWarning]:
        counts, flag = self._fish["count"].to_numpy(), partial(self._flag, "observations")
        seen = counts > 0
        yield from flag(
            "impossible-count", "count", counts < 0, lambda row: msg("A count cannot be {count:g}.", count=row["count"])
        )
        unnamed = np.asarray(self._species_names == "")[self._species]
        yield from flag("no-species", "species", unnamed & seen, msg("These fish have no species."))
        unswum = msg("This transect is marked as not surveyed, so its fish are left out.")
        has_fish = np.bincount(self._on[seen], minlength=len(self._transects)) > 0
        yield from self._flag(
            "transects", "fish-not-surveyed", "surveyed", has_fish & ~self._transects["surveyed"], unswum
        )
        lists, listed = pd.factorize(self._transects["only_species"].to_numpy())
        allowed = np.array(
            [[not names or name in names.split(SPECIES_SEPARATOR) for name in self._species_names] for names in listed],
            bool,
        )
        if allowed.size:
            yield from flag(
                "species-not-listed",
                "species",
                seen & ~allowed[lists[self._on], self._species],
                lambda row: msg(
                    "{species} is not among this transect's only species, so it is left out.", species=row["species"]
                ),
            )
        no_belt = msg("A belt's area must be above zero.")
        yield from flag("impossible-size", "area_m2", self._fish["area_m2"] <= 0, no_belt)

    def lengths(self) -> Iterator[DataWarning]:
        length = self._fish["length_cm"].to_numpy()
        impossible = (length <= 0) | (length > LONGEST_CM)
        yield from self._flag(
            "observations",
            "impossible-length",
            "length",
            impossible,
            lambda row: msg("No fish is {length:,g} cm long.", length=row["length_cm"]),
        )
        shortest = np.where(
            self._fish["count"].to_numpy() > 0, np.fmin(length, self._fish["length_min_cm"].to_numpy()), np.nan
        )
        known = {name: resolve(name, row_of(self._facts, name)).stated("max_length_cm") for name in self._species_names}
        given = np.array(list(known.values()), float)
        of_genus = np.array([longest_cm(name) for name in self._species_names])
        by_species = pd.Series(shortest).groupby(self._species)
        usual = by_species.quantile(0.9, interpolation="lower").where(by_species.count() >= LONG_RECORDS).to_numpy()

        def too_long(row: Any) -> Message:
            values = {"species": row["species"], "length": row["length_cm"]}
            if most := known[row["species"]]:
                return msg("{species} grows to {most:g} cm, and this one is {length:g} cm.", most=most, **values)
            if row["length_cm"] > longest_cm(row["species"]):
                return msg("No {species} grows to {length:g} cm.", **values)
            return msg("At {length:g} cm, this is far longer than the other {species}.", **values)

        likely = np.fmin(LONG_TIMES * np.maximum(usual, 10), of_genus)
        limit = np.where(np.isnan(given), likely, given)[self._species]
        yield from self._flag("observations", "too-long", "length", (shortest > limit) & ~impossible, too_long)

    def history(self) -> Iterator[DataWarning]:
        sites = self._transects.groupby(["population", "site"], sort=False).ngroup().to_numpy()
        fish = pd.DataFrame({"on": self._on, "species": self._species, "count": self._fish["count"].to_numpy()})
        grouped = fish[fish["count"] > 0].groupby(["on", "species"], sort=False)["count"]
        totals = grouped.agg(["sum", "idxmax"]).reset_index().sort_values("sum", ascending=False)
        totals["site"] = sites[totals["on"]]
        ranked = totals.groupby(["site", "species"], sort=False)["sum"]
        records_there = ranked.transform("size")
        # In a long history look past the next highest, which may be the same slip.
        others = ranked.shift(-1).where(records_there < 20, ranked.shift(-2))
        far = totals[
            (records_there > HISTORY_TRANSECTS // 2)
            & (ranked.cumcount() < 2)
            & (totals["sum"] >= np.maximum(FAR_TIMES * others, FAR_AT_LEAST))
        ]
        far = far[np.bincount(sites, minlength=1)[far["site"]] >= HISTORY_TRANSECTS]
        said = {
            int(self._fish.index[at]): (total, others[i])
            for i, at, total in zip(far.index, far["idxmax"], far["sum"], strict=True)
        }

        def unusual(row: Any) -> Message:
            total, usual = said[row["id"]]
            return msg(
                "{total:,g} {species} on one transect is far outside this site's history, of up to about {usual:,g}.",
                total=total,
                species=row["species"],
                usual=usual,
            )

        yield from self._flag("observations", "unusual-count", "count", self._fish.index.isin(list(said)), unusual)

    def spelling(self) -> Iterator[DataWarning]:
        for field in ("species", "population", "site", "habitat", "observer", "protection"):
            table = self._fish if field == "species" else self._transects
            codes, names = (
                (self._species, self._species_names) if field == "species" else pd.factorize(table[field].to_numpy())
            )
            uses = dict(zip(names, np.bincount(codes).tolist(), strict=True))
            for suspect, usual in list(dict.fromkeys([*near_duplicates(uses), *unfinished(uses)]))[:MOST_OF_A_KIND]:
                last = int(np.flatnonzero(codes == list(uses).index(suspect))[-1])
                spot: Spot = ("observations" if field == "species" else "transects", int(table.index[last]), field)
                message = msg("Is “{suspect}” a misspelling of “{usual}”?", suspect=suspect, usual=usual)
                where = describe(self._transects.iloc[self._on[last] if field == "species" else last])
                key = _key(field, *sorted((suspect, usual)))
                yield DataWarning("similar-names", message, where, spot, key, (field, suspect, usual))

    def _date_problem(self, date: int) -> Message | None:
        year, month, day = date // 10_000, date // 100 % 100, date % 100
        if year == NO_YEAR:
            return msg("With no date, this transect is left out of every analysis.")
        if not real_date(year, month or None, day or None) or year < FIRST_SURVEY_YEAR:
            if month > 12 and real_date(year, day, month):
                return msg("There is no month {month}. Are the day and the month swapped?", month=month)
            return msg("{date} is not a possible survey date.", date=write_date(date))
        if (year, month, day) > self._today.timetuple()[:3]:
            return msg("{date} is in the future.", date=write_date(date))
        return None

    def _flag(
        self, table: TableName, code: str, field: str, wrong: Any, say: Message | Callable[..., Any]
    ) -> Iterator[DataWarning]:
        """A warning for each of the table's rows that `wrong` marks. `say` is its message, or makes it from the row."""
        of_fish = table == "observations"
        positions = np.flatnonzero(wrong)[-MOST_OF_A_KIND:]
        if not len(positions):
            return
        rows = records(self._fish if of_fish else self._transects, positions)
        owners = records(self._transects, self._on[positions]) if of_fish else rows
        for key, row in rows.items():
            owner = owners[row["transect_id"] if of_fish else key]
            values = [row[part] for part in ("species", "length_cm", "count")] if of_fish else [row.get(field)]
            identity = _key(code, field, *(owner[part] for part in TRANSECT_IDENTITY), *values)
            message = say if isinstance(say, Message) else say(row | {"id": key})
            yield DataWarning(code, message, describe(owner), (table, key, field), identity)


def _key(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:16]
