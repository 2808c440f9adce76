"""Exports read back identical, run no formulas, and never leave half a file."""

import os
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.base import translation
from core.base.messages import InputError, msg, tr
from core.base.progress import Cancelled, unwatched
from core.importing.counts.reader import read_survey
from core.importing.export import write_survey
from core.project.contents import Contents, Properties
from core.project.file import read_project, write_project
from core.project.sources import export_counts
from core.species.facts import SpeciesFacts
from core.surveys.own_columns import packed
from core.surveys.survey import OBSERVATION_COLUMNS, TRANSECT_COLUMNS, Survey
from core.tables.export import write_table
from core.tables.source import text_rows
from tests import interface
from tests.core.importing.tables import FOUR_TRANSECTS, density, read, with_last_row
from tests.surveys import assert_same_survey, survey_of

both_formats = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
AWKWARD = [
    "",
    "=1+1",
    "'=x",
    "'",
    "NA",
    "01",
    "1.0",
    " a ",
    "no fish",
    "Total",
    "a\r\nb,c",
    '"',
    "<r>a</r>",
    "_x000D_",
    "-5",
]
TEXTS = st.sampled_from(AWKWARD) | st.text(st.characters(exclude_categories=["Cs"]), max_size=6)
NUMBERS = st.sampled_from([np.nan, 0, 1.125, 0.1 + 0.2, 999]) | st.floats(0, 1e6)
VALUES = {str: TEXTS, float: NUMBERS, bool: st.booleans(), int: st.integers(1950, 2050)}


@st.composite
def surveys(draw):
    def table(columns, least, **own):
        row = st.fixed_dictionaries({name: VALUES[type(blank)] for name, blank in columns.items()} | own)
        rows = draw(st.dictionaries(st.integers(1, 99), row, min_size=least, max_size=4))
        return pd.DataFrame(list(rows.values()), np.array(list(rows), int)).sort_index()

    own_values = st.dictionaries(st.sampled_from(["Visibility (m)", "Current", "=a"]), st.sampled_from(AWKWARD)).map(
        packed
    )
    transects = table(TRANSECT_COLUMNS, 1, own_values=own_values)
    return Survey.of(transects, table(OBSERVATION_COLUMNS, 0, transect_id=st.sampled_from(transects.index.tolist())))


@both_formats
@settings(max_examples=25, derandomize=True, database=None, deadline=None)
@given(survey=surveys())
def test_round_trip(tmp_path_factory, suffix, survey):
    path = tmp_path_factory.getbasetemp() / f"round_trip{suffix}"
    write_survey(survey, path)
    back = read_survey(path).survey
    pd.testing.assert_frame_equal(back.transects, survey.transects, check_exact=True)
    pd.testing.assert_frame_equal(back.observations, survey.observations, check_exact=True)


def test_an_export_with_rows_added_by_hand_is_read_like_any_file(tmp_path):
    write_survey(read(with_last_row("not surveyed,,")).survey, path := tmp_path / "survey.csv")
    lines = path.read_text("utf-8-sig").splitlines()
    added = lines[1].replace("Peñón", "Cueva").rsplit(",", 2)[0] + ",,"
    assert density(read("\n".join([*lines, added]))) == (120, 4)


def test_no_formula_is_written(tmp_path):
    rows = [["=1+1", -2.5, None], [msg("Site"), float("nan"), "@a"]]
    for name in ("table.csv", "table.xlsx"):
        write_table(["+a", "b", "c"], rows, tmp_path / name)
    assert (tmp_path / "table.csv").read_text("utf-8-sig") == "'+a,b,c\n'=1+1,-2.5,\nSite,,'@a\n"
    assert text_rows(tmp_path / "table.xlsx") == [["+a", "b", "c"], ["=1+1", "-2.5"], ["Site", "", "@a"]]
    with zipfile.ZipFile(tmp_path / "table.xlsx") as package:
        assert b"<f>" not in package.read("xl/worksheets/sheet1.xml")


@both_formats
@pytest.mark.parametrize(("failure", "raised"), [(OSError(28, "No space left"), InputError), (Cancelled(), Cancelled)])
def test_a_failure_leaves_the_old_file(tmp_path, suffix, failure, raised):
    def fail(step):
        raise failure

    (path := tmp_path / f"survey{suffix}").write_text("last year")
    with pytest.raises(raised):
        write_survey(read(FOUR_TRANSECTS).survey, path, fail)
    assert (path.read_text(), list(tmp_path.iterdir())) == ("last year", [path])


@pytest.mark.parametrize(
    ("name", "cell"), [("absent/a.csv", ""), ("a.pdf", ""), ("a.xlsx", "x" * 40_000)], ids=["folder", "format", "long"]
)
def test_what_cannot_be_written(tmp_path, name, cell):
    with pytest.raises(InputError):
        write_table(["a"], [[cell]], tmp_path / name)
    assert not list(tmp_path.iterdir())


@both_formats
@pytest.mark.parametrize("language", ["en", "es"])
def test_a_projects_export_keeps_its_weights_and_imports_in_either_language(reefpva, tmp_path, suffix, language):
    facts = {"Grouper": SpeciesFacts(weight_a=0.0133, weight_b=2.97)}
    contents = Contents(survey_of({"depth_m": 5, "fish": [(20, 3)]}), Properties(species=facts))
    write_project(tmp_path / "reef.reefpva", contents)
    translation.use_language(language)
    export_counts(contents, path := tmp_path / f"counts{suffix}", unwatched)
    assert (tr("Depth (m)") if suffix == ".xlsx" else "depth_m") in text_rows(path)[0]
    assert reefpva("import", path, "--into", tmp_path / "back.reefpva").status == 0
    back = read_project(tmp_path / "back.reefpva")
    assert_same_survey(back.survey, contents.survey)
    assert (back.properties.species["Grouper"].weight_a, back.properties.species["Grouper"].weight_b) == (0.0133, 2.97)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on a file's size to stand for a full disk")
@pytest.mark.parametrize(("command", "name"), [("export", "a.xlsx"), ("report", "a.xlsx"), ("report", "a.docx")])
def test_a_full_disk_is_one_message(tmp_path, command, name):
    project = interface.FIXTURES / "format-2-marine-park.reefpva"
    words = [sys.executable, "-B", "-m", "reefpva_gui", command, project, "--output", tmp_path / name]
    done = subprocess.run(["sh", "-c", 'ulimit -f 8; exec "$@"', "sh", *words], capture_output=True, text=True)
    assert done.returncode == 2 and f"{name} cannot be written" in done.stderr and "Traceback" not in done.stderr
    assert not list(tmp_path.iterdir())
