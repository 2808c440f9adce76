"""Seeded random edits on two or three copies. The twin is one laptop on which every edit is made."""

import itertools
import os
import random

import pytest

from core.merging import words
from core.project.contents import Contents
from core.surveys.survey import Survey
from tests.copies import Copy
from tests.surveys import survey_of

SEEDS = range(6 * int(os.environ.get("REEFPVA_FUZZ", "1")))
SITES, SPECIES = ("Wall", "Cave", "Arch"), ("Grouper", "Snapper", "Wrasse")
EDITS = 24


def first_contents():
    def dive(number):
        fish = [{"species": name, "length_cm": 20, "count": 1 + number % 2} for name in SPECIES]
        return {"site": SITES[number % 3], "notes": f"t{number}", "fish": fish}

    return Contents(survey_of(*map(dive, range(9))))


def name_in(copy, first_name):
    """What a copy now calls a site or a species. A rename only adds to the name."""
    survey = copy.contents.survey
    return next(name for name in (*survey.transects["site"], *survey.observations["species"]) if first_name in name)


def random_edit(rng, step, notes, names):
    """An edit of one of these transects or names, as a function of the copy. The first three transects stay."""
    note, name, number = rng.choice(notes), rng.choice(names), rng.randrange(2, 9)
    site, species = rng.choice(SITES), rng.choice(SPECIES)

    def add(copy):
        copy.add(
            f"t{100 + step}",
            date=f"{1900 + step + 50}-05-01",
            site=name_in(copy, site),
            transect=1,
            depth_m=5,
            area_m2=250,
        )
        copy.tally(f"t{100 + step}", name_in(copy, species), f"25x{number}")

    def replacing_import(copy):
        survey, key = copy.contents.survey, copy.id_of(note)
        fish = survey.observations[survey.observations["transect_id"] == key]
        copy.take_in(Survey(survey.transects.loc[[key]], fish.assign(count=fish["count"] + number)), "replace")

    def rename(copy):
        old = name_in(copy, name)
        (copy.rename_site if name in SITES else copy.rename_species)(old, f"{old} {'abcdefghijklmnopqrstuvwxyz'[step]}")

    def slip(copy):
        copy.delete(note)
        copy.undo()

    edits = {
        "depth": lambda copy: copy.correct(note, depth_m=10 + step),
        "tally": lambda copy: copy.tally(note, name_in(copy, species), f"30x{number}"),
        "add": add,
        "import": replacing_import,
        "rename": rename,
        "slip": slip,
        "measure": lambda copy: copy.measure(name_in(copy, species), "25x2 30", f"2021-09-{step + 1:02}"),
    }
    if name in SPECIES:
        edits["value"] = lambda copy: copy.set_facts(name_in(copy, name), maturity_cm=20 + step)
    if int(note[1:]) >= len(SITES) and len(notes) > 1:
        edits["delete"] = lambda copy: copy.delete(note)
    kind = rng.choice(sorted(edits))
    if kind == "delete":
        notes.remove(note)
    if kind == "add":
        notes.append(f"t{100 + step}")
    return edits[kind]


def merge_all(rng, copies, choose=None):
    pairs = list(itertools.permutations(copies, 2))
    for _ in range(2):
        for own, other in rng.sample(pairs, len(pairs)):
            own.merge(other, choose)


def assert_merging_again_does_nothing(copies):
    for own, other in itertools.permutations(copies, 2):
        merge = own.plan(other)
        assert not merge.conflicts and not words.what_is_done(merge, {})


@pytest.mark.parametrize("seed", SEEDS)
def test_edits_of_different_things_all_arrive_unasked_in_any_order(seed):
    rng, twin = random.Random(seed), Copy(first_contents())
    copies = [twin.copy() for _ in range(2 + seed % 2)]
    notes = [twin.notes[at :: len(copies)] for at in range(len(copies))]
    names = [(*SITES, *SPECIES)[at :: len(copies)] for at in range(len(copies))]
    for step in range(EDITS):
        at = rng.randrange(len(copies))
        edit = random_edit(rng, step, notes[at], names[at])
        edit(copies[at])
        edit(twin)
        if rng.random() < 0.2:
            own, other = rng.sample(copies, 2)
            own.merge(other)
            if rng.random() < 0.3:
                own.undo()
    merge_all(rng, copies)
    for copy in copies:
        assert copy.held == twin.held
    assert_merging_again_does_nothing(copies)


@pytest.mark.parametrize("seed", SEEDS)
def test_edits_of_the_same_things_are_asked_about_and_end_the_same_everywhere(seed):
    rng, start = random.Random(seed), Copy(first_contents())
    copies = [start.copy() for _ in range(2 + seed % 2)]
    for at, copy in enumerate(copies):
        for note in rng.sample(start.notes, 5):
            copy.tally(note, "Grouper", f"30x{10 * (at + 1)}")
    edited = [dict(copy.counts()) for copy in copies]
    contested = {note for note, fish in start.counts() if sum(each[note] != fish for each in edited) > 1}
    asked = set()

    def merge_taking_the_larger(own, other):
        def choose(case):
            note = own.contents.survey.transects.at[case.own.row, "notes"]
            asked.add(note)
            return "own" if dict(own.counts())[note] > dict(other.counts())[note] else "other"

        own.merge(other, choose)

    pairs = list(itertools.permutations(copies, 2))
    for own, other in rng.sample(pairs, len(pairs)) + rng.sample(pairs, len(pairs)):
        merge_taking_the_larger(own, other)
    assert asked == contested
    for copy in copies:
        assert copy.counts() == [(note, max(each[note] for each in edited)) for note in start.notes]
    assert_merging_again_does_nothing(copies)
