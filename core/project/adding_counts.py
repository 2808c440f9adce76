"""Adds a survey file's counts to a project without counting a transect twice. Two copies go to `core.merging`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from core.base.messages import InputError, Message, Notice, first_few, msg, msg_n
from core.base.names import folded
from core.project.adding_samples import SampleMerge, match_samples
from core.project.contents import Change, Contents, Properties, TableName
from core.project.digests import fish_digests
from core.species.facts import SpeciesFacts, known_as, merged_facts
from core.surveys.selection import species_names
from core.surveys.survey import SITE_FACTS, SPECIES_SEPARATOR, TRANSECT_IDENTITY, Survey, not_entered

Existing: TypeAlias = Literal["skip", "replace", "combine", "add"]
CHOICES: dict[Existing, Message] = {
    "skip": msg("Keep the project's counts, and add only the new transects"),
    "replace": msg("Replace those transects with the file's"),
    "combine": msg("Add the species that those transects do not have yet"),
    "add": msg("They are other transects: add them all"),
}


@dataclass(frozen=True, eq=False)
class SurveyMerge:
    """Incoming counts, respelled as the project spells them and matched to the transects that it has."""

    contents: Contents
    survey: Survey
    matches: pd.Series  # the project's id, by incoming id
    differing: int  # of those, the transects whose fish differ
    properties: dict[str, Any]
    notices: list[Notice]
    samples: SampleMerge | None = None
    awaited: pd.Series | None = None  # like `matches`, for the project's transects that were not entered

    @property
    def question(self) -> Message | None:
        if self.matches.empty:
            return None
        found = msg_n(
            "{n:,} of the {all:,} transects is already in the project.",
            "{n:,} of the {all:,} transects are already in the project.",
            len(self.matches),
            all=len(self.survey.transects),
        )
        if not self.differing:
            return msg("{found} The counts are the same.", found=found)
        return msg("{found} The counts differ on {n:,}.", found=found, n=self.differing)

    def change(self, label: Message, existing: Existing | None) -> Change:
        if existing is None and self.question:
            raise InputError("transects-exist", self.question, "existing")
        transects, fish = self.survey.transects, self.survey.observations
        own = self.contents.survey.observations
        matches = self.matches.iloc[:0] if existing == "add" else self.matches
        awaited = matches.iloc[:0] if self.awaited is None else self.awaited
        new = transects.index.difference(matches.index).difference(awaited.index)
        ids = pd.concat([matches, awaited, pd.Series(np.arange(len(new)) + self.contents.next_id("transects"), new)])
        fish = fish.assign(transect_id=fish["transect_id"].map(ids).astype(int))
        replacing = pd.concat([matches, awaited]) if existing == "replace" else awaited
        replaced = own.index[own["transect_id"].isin(replacing)]
        written = transects.loc[new.union(replacing.index)]
        written = written.set_axis(ids.loc[written.index].to_numpy(int))
        if len(replacing):
            # What was typed about a site, or in a column of the user's own, outlives a file that says nothing of it.
            for name in ("protection", *SITE_FACTS, "own_values"):
                typed = self.contents.survey.transects[name].reindex(written.index)
                written[name] = written[name].mask(written[name].isna() | (written[name] == "") & typed.notna(), typed)
        if existing == "skip":
            fish = fish[~fish["transect_id"].isin(matches)]
        elif existing == "combine":
            pairs = [pd.MultiIndex.from_frame(rows[["transect_id", "species"]]) for rows in (fish, own.drop(replaced))]
            fish = fish[~pairs[0].isin(pairs[1])]
            written = pd.concat([self._widened(matches), written])
        fish = fish.set_axis(np.arange(len(fish)) + self.contents.next_id("observations"))
        put: dict[TableName, pd.DataFrame] = {"transects": written, "observations": fish}
        if self.samples:
            put["samples"] = self.samples.rows(existing)
        return Change(label, put, {"observations": replaced}, self.properties, from_file=True)

    def _widened(self, matches: pd.Series) -> pd.DataFrame:
        """The project's matched transects, now counting whatever either version counted."""
        own, other = self.contents.survey.transects.loc[matches.to_numpy()], self.survey.transects.loc[matches.index]
        lists = []
        for pair in zip(own.itertuples(), other.itertuples(), strict=True):
            swum = [each.only_species for each in pair if each.surveyed]
            names = dict.fromkeys(name for listed in swum for name in listed.split(SPECIES_SEPARATOR))
            lists.append("" if "" in names else SPECIES_SEPARATOR.join(names))
        surveyed = own["surveyed"].to_numpy() | other["surveyed"].to_numpy()
        return own.assign(only_species=pd.Series(lists, own.index, object), surveyed=surveyed)


def match_survey(
    contents: Contents,
    survey: Survey,
    properties: Properties | None = None,
    samples: pd.DataFrame | None = None,
    known: pd.Series | None = None,
) -> SurveyMerge:
    """Matches incoming counts to a project's.

    `properties` are those of another project: its species' values fill this one's gaps. `known` has the
    project's id, by incoming id, of transects that are the same whatever their details.
    """
    survey, notices = respelled(contents.survey, survey, properties.species if properties else {})
    notices += mixing_notices(contents, survey, properties or Properties())
    keys = [_keys(each.transects) for each in (contents.survey, survey)]
    both = keys[1].reset_index().merge(keys[0].reset_index(), on=list(keys[0]), suffixes=("", "_own"))
    matches = pd.Series(both["id_own"].to_numpy(int), both["id"].to_numpy(int))
    if known is not None:
        matches = pd.concat([known, matches[~matches.index.isin(known.index) & ~matches.isin(known)]])
    # A transect that is not entered says nothing, so the other version stands unasked.
    silent = survey.transects.index[not_entered(survey.transects)]
    if len(settled := matches.index.intersection(silent)):
        fish = survey.observations
        survey = Survey(survey.transects.drop(settled), fish[~fish["transect_id"].isin(settled)])
        matches = matches.drop(settled)
    waiting = not_entered(contents.survey.transects.loc[matches.to_numpy()])
    awaited, matches = matches[waiting], matches[~waiting]
    differing = int((fish_digests(survey, matches.index) != fish_digests(contents.survey, matches)).sum())
    changed: dict[str, Any] = {}
    if properties:
        facts = merged_facts(contents.properties.species, properties.species, species_names(survey))
        if facts != contents.properties.species:
            changed["species"] = facts
        if properties.simulated and not contents.properties.simulated:
            changed["simulated"] = True
    sampled = match_samples(contents, samples) if samples is not None and len(samples) else None
    notices += sampled.notices() if sampled else []
    return SurveyMerge(contents, survey, matches, differing, changed, notices, sampled, awaited)


def species_change(contents: Contents, incoming: Mapping[str, SpeciesFacts]) -> tuple[Change, list[Notice]]:
    """Takes in a table of species, whose values replace the project's. Says which counted species it lacks."""
    counted = species_names(contents.survey)
    facts = merged_facts(contents.properties.species, incoming, counted, replace=True)
    listed = set(map(folded, incoming))
    absent = [name for name in counted if folded(name) not in listed]
    message = msg("The table has nothing on {names}.", names=first_few(absent, 4))
    notices = [Notice("species-not-listed", message, "info")] if absent else []
    return Change(msg("Import"), properties={"species": facts}), notices


def _keys(transects: pd.DataFrame) -> pd.DataFrame:
    """What identifies each transect. Twins within one survey are numbered, so that they pair off in order."""
    keys = transects[TRANSECT_IDENTITY].rename_axis("id")
    return keys.assign(twin=keys.groupby(TRANSECT_IDENTITY, dropna=False, sort=False).cumcount())


def respelled(own: Survey, survey: Survey, facts: Mapping[str, SpeciesFacts]) -> tuple[Survey, list[Notice]]:
    """The incoming survey with its names spelled as the project spells them."""
    said: list[Message] = []

    def spellings(names: pd.Series, known: pd.Series) -> dict[str, str]:
        exact = set(known.unique())
        usual = {folded(name): name for name in exact}
        found = {name: usual[folded(name)] for name in names.unique() if name not in exact and folded(name) in usual}
        said.extend(msg("“{old}” as “{new}”", old=old, new=new) for old, new in found.items())
        return found

    transects, fish = survey.transects.copy(), survey.observations.copy()
    for column in ("population", "site", "habitat", "transect"):
        transects[column] = transects[column].replace(spellings(transects[column], own.transects[column]))
    # The project may have a species under the code that this file gives beside its name.
    known, incoming = species_names(own), set(fish["species"].unique())
    coded = {new: old for old in known if old not in incoming and (new := known_as(old, facts)) and new not in known}
    said.extend(msg("“{old}” as “{new}”", old=old, new=new) for old, new in coded.items())
    if species := coded | spellings(fish["species"], own.observations["species"]):
        fish["species"] = fish["species"].replace(species)
        transects["only_species"] = [
            SPECIES_SEPARATOR.join(species.get(name, name) for name in names.split(SPECIES_SEPARATOR))
            for names in transects["only_species"]
        ]
    message = msg("Names were spelled as in the project: {names}.", names=first_few(said))
    return Survey.of(transects, fish), [Notice("names-respelled", message, "info")] if said else []


def mixing_notices(contents: Contents, survey: Survey, properties: Properties) -> list[Notice]:
    """Warnings of what comes of putting these counts beside the project's."""
    notices = _false_zeros(contents.survey, survey)
    if contents.properties.simulated or properties.simulated:
        notices.append(Notice("simulated-data", msg("This project then holds simulated counts. Keep real ones apart.")))
    return notices


def _false_zeros(own: Survey, survey: Survey) -> list[Notice]:
    """A notice where one survey lists a single species, since its transects would be zeros for the others."""
    notices = []
    for narrow, wide in ((survey, own), (own, survey)):
        names = species_names(narrow)
        if len(names) == 1 and set(species_names(wide)) - set(names) and (narrow.transects["only_species"] == "").any():
            message = msg(
                "Some transects list only {name}, and will count as zeros for every other species. If the others "
                "were not looked for, say so in the transects' “Only these species” column.",
                name=names[0],
            )
            notices.append(Notice("one-species-file", message))
    return notices[:1]
