import os
import sqlite3
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from core.base.messages import InputError, msg
from core.base.progress import Cancelled
from core.climate.phases import Climate
from core.project import backups, schema
from core.project.contents import Change, Contents, Properties, SavedAnalysis
from core.project.file import read_project, write_project
from core.project.project import Project
from core.species.facts import SpeciesFacts
from tests.surveys import assert_same_survey, survey_of

AWKWARD = "'); DROP TABLE transects; -- <b>ñ</b> =1+1 007"
SURVEY = survey_of(
    {
        "site": AWKWARD,
        "transect": "007",
        "month": 9,
        "fish": [(20, 6), {"length_min_cm": 40, "length_cm": 40, "count": 0.5}],
    },
    {"surveyed": False, "area_m2": None},
    {"only_species": "Grouper", "fish": [{"count": None}]},
)
CONTENTS = Contents(
    SURVEY,
    Properties(climate=Climate(typed={2030: "el_nino"}), species={AWKWARD: SpeciesFacts(max_length_cm=86)}),
    {3: SavedAnalysis(kind="density", name=AWKWARD, settings="{}")},
)


@pytest.fixture
def path(tmp_path):
    folder = tmp_path / "Año #1 100% ?" if os.name != "nt" else tmp_path / "Año #1 100%"
    write_project(folder / "reef.reefpva", CONTENTS)
    return folder / "reef.reefpva"


def recount(project, count):
    return Change(msg("Count"), {"observations": project.contents.survey.observations.iloc[:1].assign(count=count)})


def refusal(path):
    before = path.read_bytes()
    with pytest.raises(InputError) as caught:
        Project(path)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]
    return caught.value.code


def test_everything_comes_back_and_no_side_file_stays(path):
    with Project(path) as project:
        project.apply(recount(project, 7))
        project.undo()
    found = read_project(path)
    assert_same_survey(found.survey, SURVEY)
    assert (found.properties, found.analyses) == (CONTENTS.properties, CONTENTS.analyses)
    assert list(path.parent.iterdir()) == [path]


def test_a_new_project_never_takes_anothers_place(path):
    with pytest.raises(InputError, match="already exists"):
        Project.create(path)
    assert len(read_project(path).survey.transects) == 3


def test_a_cancelled_change_leaves_nothing(path):
    def stop(step):
        if step.done:
            raise Cancelled

    many = SURVEY.observations.iloc[[0] * 25_000].set_axis(range(10, 25_010))
    with Project(path) as project:
        with pytest.raises(Cancelled):
            project.apply(Change(msg("Import"), {"observations": many}), stop)
        assert project.next_undo is None
        assert_same_survey(project.contents.survey, SURVEY)
    assert_same_survey(read_project(path).survey, SURVEY)


def test_a_full_disk_keeps_the_old_state_and_work_can_go_on(path):
    many = SURVEY.observations.iloc[[0] * 5000].set_axis(range(10, 5010))
    with Project(path) as project:
        project._file._database.execute("PRAGMA max_page_count = 1")  # SQLite raises it to the present size
        with pytest.raises(InputError, match="disk is full"):
            project.apply(Change(msg("Import"), {"observations": many}))
        assert_same_survey(project.contents.survey, SURVEY)
        project.apply(recount(project, 9))
    assert read_project(path).survey.observations["count"].tolist()[:2] == [9, 0.5]


def test_fish_cannot_outlive_their_transect(path):
    with Project(path) as project, pytest.raises(InputError):
        project.apply(Change(msg("Delete"), drop={"transects": pd.Index([1])}))
    assert_same_survey(read_project(path).survey, SURVEY)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda data: b"",
        lambda data: b"year,count\n" * 99,
        lambda data: data[: len(data) // 2],
        lambda data: data[:4096] + b"\xff" * 4096 + data[8192:],
        lambda data: data[:68] + b"else" + data[72:],
        lambda data: data.replace(b'"typed"', b'"typed]'),
    ],
)
def test_a_damaged_file_is_refused_untouched(path, spoil):
    path.write_bytes(spoil(path.read_bytes()))
    assert refusal(path) == "damaged-project"


def test_a_newer_format_is_refused_untouched(path):
    database = sqlite3.connect(path)
    database.execute(f"PRAGMA user_version = {schema.FORMAT_VERSION + 1}")
    database.close()
    assert refusal(path) == "newer-project"


def test_a_read_only_project_can_be_read_but_not_edited(path):
    path.chmod(0o444)
    assert refusal(path) == "read-only-project"
    assert_same_survey(read_project(path).survey, SURVEY)


def test_an_open_project_is_refused_here_and_in_another_process(path):
    with Project(path) as project:
        with pytest.raises(InputError, match="already open"):
            Project(path)
        assert project.back_up() is None
        command = [sys.executable, "-m", "reefpva_gui", "density", path]
        other = subprocess.run(command, capture_output=True, text=True, cwd=Path(__file__).parents[3])
        assert (other.returncode, "already open" in other.stderr) == (2, True)
    Project(path).close()


def test_an_older_format_is_backed_up_then_migrated_but_only_to_edit(path, monkeypatch):
    monkeypatch.setattr(schema, "MIGRATIONS", (*schema.MIGRATIONS, ("UPDATE transects SET notes = 'migrated'",)))
    monkeypatch.setattr(schema, "FORMAT_VERSION", schema.FORMAT_VERSION + 1)
    before = path.read_bytes()
    assert set(read_project(path).survey.transects["notes"]) == {"migrated"}
    assert path.read_bytes() == before
    with Project(path) as project:
        (notice,) = project.notices()
        for number in range(12):
            project.apply(Change(msg("Edit"), properties={"length_classes": str(10 + number)}))
            project.back_up()
    assert b"migrated" in path.read_bytes()
    (kept,) = (each.path for each in backups.all_backups() if each.is_of_old_format)
    assert b"migrated" not in kept.read_bytes()
    assert notice.code == "project-migrated" and str(kept) in notice.text


def test_backups_rotate_and_keep_an_earlier_day(path):
    with Project(path) as project:
        project.back_up()
        first = backups.backups_of(path)[0].path
        first.rename(first.with_name("2020" + first.name[4:]))
        for count in range(10, 20):
            project.apply(recount(project, count))
            project.back_up()
    kept = [read_project(each.path).survey.observations["count"].iloc[0] for each in backups.all_backups()]
    assert kept == [19, 18, 17, 16, 15, 6]


def test_an_unchanged_project_is_not_backed_up_again(path):
    os.utime(path, (1e9, 1e9))
    for _ in range(2):
        with Project(path) as project:
            project.back_up()
    assert len(backups.backups_of(path)) == 1
