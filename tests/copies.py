"""Copies of one project, edited through the grids as on different laptops, and merged."""

from dataclasses import replace

import pandas as pd

from core.base.messages import msg
from core.entry.cells import TypingConventions
from core.entry.fish_rows import FishSheet
from core.entry.names import SiteSheet, SpeciesSheet
from core.entry.sample_tally import Batch, SampleTallyReader
from core.entry.sheet import Edit
from core.entry.tally import TallyReader
from core.entry.transects import TransectSheet
from core.merging.merge import plan_merge
from core.project.adding_counts import match_survey
from core.project.contents import Change
from core.project.history import recorded, undo_for_user
from core.species.facts import SpeciesFacts

STEP = msg("Typing")


class Copy:
    """A project in memory. Its transects are found by their notes."""

    def __init__(self, contents):
        self.contents, self._undo = contents, []

    def copy(self):
        return Copy(self.contents)

    def as_an_old_format(self):
        contents = self.contents
        return Copy(
            replace(contents, history=contents.history.iloc[:0], properties=contents.properties.changed(renamed={}))
        )

    def apply(self, change):
        made = recorded(self.contents, change)
        self.contents = made.after
        self._undo.append(undo_for_user(change, made))

    def undo(self):
        self.apply(self._undo.pop())

    @property
    def notes(self):
        return self.contents.survey.transects["notes"].tolist()

    def id_of(self, note):
        return self.contents.survey.transects.index[self.notes.index(note)]

    def type_in(self, sheet, row, **texts):
        edits = [Edit(row, sheet.column_of(key), str(text)) for key, text in texts.items()]
        self.apply(sheet.edit(edits, TypingConventions(), STEP))

    def correct(self, note, **texts):
        self.type_in(TransectSheet(self.contents), self.notes.index(note), **texts)

    def add(self, note, **texts):
        self.type_in(TransectSheet(self.contents), len(self.notes), notes=note, **texts)

    def delete(self, note):
        self.apply(TransectSheet(self.contents).remove([self.notes.index(note)]))

    def tally(self, note, species, fish):
        reader = TallyReader(self.contents)
        self.apply(reader.change(reader.read(fish), species, self.id_of(note)))

    def recount(self, note, count):
        self.type_in(FishSheet(self.contents, self.id_of(note)), 0, count=count)

    def rename_site(self, old, new):
        self.edit_site(old, site=new)

    def edit_site(self, name, **texts):
        sheet = SiteSheet(self.contents)
        self.type_in(sheet, sheet.values(0).index(name), **texts)

    def rename_species(self, old, new):
        sheet = SpeciesSheet(self.contents)
        self.type_in(sheet, list(sheet.values(0)).index(old), species=new)

    def set_facts(self, species, **values):
        known = self.contents.properties.species
        facts = known.get(species, SpeciesFacts()).with_values(**values)
        self.apply(Change(STEP, properties={"species": known | {species: facts}}))

    def measure(self, species, lengths, date="2021-09-14", site="Market"):
        reader = SampleTallyReader(self.contents)
        self.apply(reader.change(reader.read(lengths), species, Batch(date, site)))

    def take_in(self, survey, existing=None):
        self.apply(match_survey(self.contents, survey).change(STEP, existing))

    def plan(self, other):
        return plan_merge(self.contents, other.contents)

    def merge(self, other, choose=None):
        """`choose` answers a conflict. Without it, there must be none."""
        merge = self.plan(other)
        assert choose or not merge.conflicts
        self.apply(merge.change(STEP, {case: choose(case) for case in merge.conflicts}))
        return merge

    @property
    def held(self):
        """All that it holds, in no order and without ids."""
        survey, properties = self.contents.survey, self.contents.properties
        fish = survey.observations.groupby(["transect_id", "species", "length_cm"])["count"].sum()
        slates = {}
        for (transect, *kind), count in fish[fish > 0].items():
            slates.setdefault(transect, []).append((*kind, count))
        rows = zip(survey.transects.index, _rows(survey.transects), strict=True)
        transects = [(row, slates.get(key, [])) for key, row in rows]
        return sorted(transects), sorted(_rows(self.contents.samples)), properties.species

    def counts(self):
        """Each transect's note and fish."""
        survey = self.contents.survey
        totals = survey.observations.groupby("transect_id")["count"].sum()
        return sorted((note, totals.get(key, 0)) for key, note in survey.transects["notes"].items())


def _rows(table):
    return [
        " ".join(f"{key}={value}" for key, value in row.items() if pd.notna(value)) for row in table.to_dict("records")
    ]
