"""`import` of another copy of the project."""

import shutil

import pytest

from core.project.contents import Contents
from core.project.file import read_project, write_project
from core.project.project import Project
from tests import interface
from tests.copies import Copy
from tests.surveys import survey_of


@pytest.fixture
def paths(tmp_path):
    """Each copy has corrected one transect of its own, and both have corrected the third."""
    start = Copy(Contents(survey_of(*({"notes": f"t{n}", "fish": [(20, n)]} for n in (1, 2, 3)))))
    mine, theirs = start.copy(), start.copy()
    mine.recount("t1", 10)
    theirs.recount("t2", 20)
    theirs.correct("t2", depth_m=12)
    write_project(tmp_path / "agreeing.reefpva", theirs.contents)
    mine.recount("t3", 30)
    theirs.recount("t3", 31)
    write_project(tmp_path / "mine.reefpva", mine.contents)
    write_project(tmp_path / "theirs.reefpva", theirs.contents)
    return tmp_path / "mine.reefpva", tmp_path / "theirs.reefpva"


def fish(path):
    return [count for _, count in Copy(read_project(path)).counts()]


def test_one_sided_changes_are_merged_and_named(reefpva, paths):
    mine, theirs = paths
    done = reefpva("import", theirs.with_stem("agreeing"), "--into", mine, "--json").json
    assert (fish(mine), done["transects_added"]) == ([10, 20, 30], 0)
    assert "1 transect corrected: 2020 · Reef · 12 m · no. 2" in str(done["notices"])


def test_a_conflict_exits_2_names_the_transect_and_changes_nothing(reefpva, paths):
    mine, theirs = paths
    before = mine.read_bytes()
    done = reefpva("import", theirs, "--into", mine)
    assert (done.status, mine.read_bytes()) == (2, before)
    assert "2020 · Reef · no. 3" in done.err and "--prefer" in done.err


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--prefer project", [10, 20, 30]),
        ("--prefer file", [10, 20, 31]),
        ("--prefer both", [10, 20, 30, 31]),
        ("--existing skip", [10, 2, 30]),
        ("--existing replace", [1, 20, 31]),
    ],
)
def test_the_flags_settle_it(reefpva, paths, flags, expected):
    mine, theirs = paths
    assert reefpva("import", theirs, "--into", mine, *flags.split()).status == 0
    assert fish(mine) == expected


def test_a_damaged_or_unrelated_project_changes_nothing(reefpva, paths):
    mine, theirs = paths
    before = mine.read_bytes()
    theirs.write_bytes(theirs.read_bytes()[:5000])
    write_project(
        other := mine.with_stem("other"), Contents(survey_of({"site": "Fjord", "fish": [(20, 1)]}, species="Cod"))
    )
    for path, why in ((theirs, "theirs.reefpva is damaged"), (other, "other.reefpva is not a copy of this project")):
        done = reefpva("import", path, "--into", mine)
        assert (done.status, why in done.err, mine.read_bytes()) == (2, True, before)


@pytest.mark.parametrize("name", ["format-1-leopard-grouper", "format-1-thumbprint-emperor", "format-2-marine-park"])
def test_copies_of_a_released_format_migrated_apart_double_nothing(reefpva, tmp_path, name):
    fixture = interface.FIXTURES / f"{name}.reefpva"
    mine, theirs = (shutil.copy(fixture, tmp_path / f"{each}.reefpva") for each in ("mine", "theirs"))
    Project(theirs).close()
    done = reefpva("import", theirs, "--into", mine)
    assert done.status == 0 and "brought up to date" in done.out + done.err
    assert read_project(mine).equals(read_project(theirs))
