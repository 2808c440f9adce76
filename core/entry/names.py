"""The tables of sites and of species. Giving one the name of another merges the two."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from core.base.messages import InputError, Message, msg, msg_n
from core.entry import cells
from core.entry.cells import TypingConventions
from core.entry.sheet import Edit, Field, Sheet, distinct
from core.entry.species_names import typed_species
from core.entry.transects import protection_names
from core.importing.species_table import LENGTH_KINDS, length_kind
from core.project.contents import Change, Contents
from core.project.renames import PLACE, place_name, renaming
from core.species.facts import PLAIN_FACTS, SpeciesFacts
from core.surveys.design import PlannedSite
from core.surveys.survey import SITE_FACTS
from core.tables.cells import tidy
from core.tables.dates import parse_year_in
from core.tables.numbers import parse_degrees


def uses_of(contents: Contents, field: str) -> dict[str, int]:
    """How many records have each name in `field`: the commonest first, and at a tie the one entered first."""
    table = contents.survey.observations if field == "species" else contents.survey.transects
    codes, names = pd.factorize(table[field].to_numpy())
    uses = dict(zip(names, np.bincount(codes).tolist(), strict=True))
    if field == "species":
        uses |= {name: 0 for name in contents.properties.species if name not in uses}
    return {name: uses[name] for name in sorted(uses, key=lambda name: -uses[name]) if name}


class SiteSheet(Sheet):
    """The sites that have transects, and those that the survey design lists."""

    name_key = "site"
    fields = (
        Field("site", msg("Site"), 14),
        Field("population", msg("Population"), 12, help=msg("Sites with the same population are analysed together.")),
        Field("protection", msg("Protected\nor fished"), 10, help=msg("Typing here changes every year's transects.")),
        Field("protected_since", msg("Protected\nsince"), 6, numeric=True, help=msg("The first year of protection.")),
        Field("pair", msg("Pair"), 8, help=msg("Give a reserve's sites and their controls the same name.")),
        Field("latitude", msg("Latitude"), 10, numeric=True),
        Field("longitude", msg("Longitude"), 10, numeric=True),
        Field("transects", msg("Transects"), 6, editable=False, numeric=True),
        Field("years", msg("Years"), 11, editable=False),
    )

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        self._transects = transects = contents.survey.transects
        groups = transects.groupby(["population", "site"]).indices
        self._members = list(groups.values())
        years, protection = transects["year"].to_numpy(), transects["protection"].to_numpy()
        first = transects.replace({"pair": {"": None}}).groupby(["population", "site"])[list(SITE_FACTS)].first()
        rows = [
            facts
            | {"site": site, "population": population, "pair": facts["pair"] or ""}
            | {"protection": " / ".join(sorted(set(protection[own]) - {""})), "years": _span(years[own])}
            | {"transects": len(own)}
            for ((population, site), own), facts in zip(groups.items(), first.to_dict("records"), strict=True)
        ]
        for site, planned in contents.properties.design.sites.items():
            if (planned.population, site) not in groups:
                rows.append(planned.as_columns | {"site": site, "transects": 0, "years": ""})
                self._members.append(np.empty(0, int))
        self.keys = pd.Index([place_name(row["population"], row["site"]) for row in rows], dtype=object)
        self._columns = [[row[field.key] for row in rows] for field in self.fields]

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        typed: dict[int, dict[str, Any]] = {}
        for row, column, text in edits:
            typed.setdefault(row, {})[self.fields[column].key] = _read_site(self.fields[column], text)
        new_names = {}
        for row, values in typed.items():
            if row < len(self.keys):
                if values.get("site") == "" and not len(self._members[row]):
                    raise InputError("no-site", msg("A site needs its name. To take it away, use Delete rows."))
                population, site = self.keys[row].split("\n")
                new_names[self.keys[row]] = place_name(values.get("population", population), values.get("site", site))
        facts = self._facts_change(typed, label)
        return facts.then(renaming(self.contents.after(facts)[0], PLACE, new_names, label))

    def _facts_change(self, typed: Mapping[int, dict[str, Any]], label: Message) -> Change:
        """Stores all but a known site's names: in its transects, and in the design if it is listed there."""
        design = self.contents.properties.design
        planned, edited = dict(design.sites), []
        for row, values in typed.items():
            if row >= len(self.keys):
                site = values.pop("site", "")
                if not site:
                    raise InputError("no-site", msg("Type the site's name first, at the start of the row."))
                if site in self._columns[0]:
                    raise InputError("site-exists", msg("“{name}” is listed already.", name=site))
                planned[site] = PlannedSite(**_or_none(values))
                continue
            population, site = self.keys[row].split("\n")
            facts = {key: value for key, value in values.items() if key not in ("site", "population")}
            if site in planned and planned[site].population == population:
                planned[site] = planned[site].changed(**_or_none(facts))
            if facts:
                edited.append(self._transects.iloc[self._members[row]].assign(**facts))
        properties = {} if planned == design.sites else {"design": design.changed(sites=planned)}
        return Change(label, {"transects": pd.concat(edited)} if edited else {}, properties=properties)

    def uses(self, rows: Sequence[int]) -> dict[int, int]:
        """How many transects each of these rows has, in the order in which they were entered."""
        return {
            row: len(self._members[row])
            for row in sorted(rows, key=lambda row: self._members[row][:1].tolist() or [math.inf])
        }

    def remove(self, rows: Sequence[int]) -> Change:
        if any(len(self._members[row]) for row in rows):
            message = msg("A site goes when its transects do. Delete them on the Transects screen.")
            raise InputError("site-in-use", message)
        design, gone = self.contents.properties.design, {self._columns[0][row] for row in rows}
        kept = {site: facts for site, facts in design.sites.items() if site not in gone}
        label = msg_n("Delete {n:,} site", "Delete {n:,} sites", len(rows))
        return Change(label, properties={"design": design.changed(sites=kept)})

    def names(self, column: int) -> Sequence[str]:
        field = self.fields[column]
        if field.key == "protection":
            return protection_names(self._transects)
        return sorted(set(self._columns[column]) - {""}) if field.editable and not field.numeric else ()


def _or_none(values: Mapping[str, Any]) -> dict[str, Any]:
    return {key: None if pd.isna(value) else value for key, value in values.items()}


def _span(years: np.ndarray) -> str:
    dated = years[years != cells.NO_YEAR]
    return "–".join(map(str, sorted({dated.min(), dated.max()}))) if len(dated) else ""


def _read_site(field: Field, text: str) -> str | float:
    text = tidy(text)
    if not field.numeric:
        return text
    if not text:
        return math.nan
    most = {"latitude": 90, "longitude": 180}.get(field.key)
    if (value := parse_degrees(text, most) if most else parse_year_in(text)) is None:
        title = str(field.title).replace("\n", " ")
        raise InputError("bad-setting", msg("“{setting}” cannot be {value}.", setting=title, value=text))
    return value


def _fact(key: str, width: int) -> Field:
    about = SpeciesFacts.about(key)
    title = msg("{name}\n({unit})", name=about.label, unit=about.unit) if about.unit else about.label
    return Field(key, title, width, numeric=bool(SpeciesFacts.limits(key)), help=about.help)


class SpeciesSheet(Sheet):
    name_key = "species"
    fields = (
        Field("species", msg("Species"), 26),
        Field("fish", msg("Fish\ncounted"), 8, editable=False, numeric=True),
        Field("longest", msg("Longest\nseen (cm)"), 9, editable=False, numeric=True),
        *(
            _fact(key, 22 if key == "source" else 13 if SpeciesFacts.model_fields[key].default == "" else 9)
            for key in PLAIN_FACTS
        ),
    )

    def __init__(self, contents: Contents) -> None:
        self.contents = contents
        fish = contents.survey.observations
        # By number, since going through a large project's names takes longer than all the rest.
        codes, names = pd.factorize(fish["species"].to_numpy())
        self.keys = pd.Index(distinct(pd.Series([*names, *contents.properties.species])), dtype=object)
        seen, at = fish["count"].to_numpy() > 0, pd.Index(names).get_indexer(self.keys)
        totals = np.bincount(codes[seen], fish["count"].to_numpy()[seen], len(names) + 1)  # the last is for none
        longest = np.full(len(names) + 1, np.nan)
        np.fmax.at(longest, codes[seen], fish["length_cm"].to_numpy()[seen])
        self._columns: list[Any] = [self.keys.to_numpy(), totals[at], longest[at]]
        facts = [contents.properties.species.get(name) for name in self.keys]
        for field in self.fields[3:]:
            given = [getattr(each, field.key, None) for each in facts]
            if field.key == "weight_length":
                given = [
                    str(LENGTH_KINDS[each.weight_length])
                    if each and (each.weight_a or each.weight_length != "total")
                    else ""
                    for each in facts
                ]
            elif field.key == "target":
                given = [cells.write_flag(True) if each else "" for each in given]
            self._columns.append(np.array(given, float) if field.numeric else [text or "" for text in given])

    def edit(self, edits: Sequence[Edit], conventions: TypingConventions, label: Message) -> Change:
        names = dict(enumerate(self.keys)) | {
            row: typed_species(text, self.keys) for row, column, text in edits if column == 0
        }
        if not all(names.get(edit.row) for edit in edits):
            raise InputError("no-species", msg("Type the species first, at the start of the row."))
        renamed = {old: names[row] for row, old in enumerate(self.keys) if names[row] != old}
        change = renaming(self.contents, "species", renamed, label)
        facts = dict(change.properties.get("species", self.contents.properties.species))
        for row, column, text in edits:
            if column or row >= len(self.keys):
                own, field = facts.get(names[row], SpeciesFacts()), self.fields[column]
                facts[names[row]] = (
                    own.with_values(**{field.key: self._read(field, text, conventions)}) if column else own
                )
        return change.then(Change(label, properties={"species": facts}))

    def uses(self, rows: Sequence[int]) -> dict[int, int]:
        """How many records each of these rows has. At a tie, the one entered first comes first."""
        chosen = {self.keys[row]: row for row in rows}
        return {chosen[name]: count for name, count in uses_of(self.contents, "species").items() if name in chosen}

    def remove(self, rows: Sequence[int]) -> Change:
        names, fish = set(self.keys[list(rows)]), self.contents.survey.observations
        facts = {name: each for name, each in self.contents.properties.species.items() if name not in names}
        label = msg_n("Delete {n:,} species and its counts", "Delete {n:,} species and their counts", len(names))
        design = self.contents.properties.design
        design = design.changed(species_list=[name for name in design.species_list if name not in names])
        counted = fish.index[fish["species"].isin(names)]
        return Change(label, drop={"observations": counted}, properties={"species": facts, "design": design})

    def names(self, column: int) -> Sequence[str]:
        if self.fields[column].key == "weight_length":
            return [str(kind) for kind in LENGTH_KINDS.values()]
        return sorted(set(self._columns[column]) - {""}) if column and not self.fields[column].numeric else ()

    @staticmethod
    def _read(field: Field, text: str, conventions: TypingConventions) -> Any:
        if field.numeric:
            return None if np.isnan(value := cells.read_number(text, conventions)) else value
        if field.key == "target":
            return bool(text.strip()) and cells.read_flag(text)
        return length_kind(text) if field.key == "weight_length" else tidy(text)
