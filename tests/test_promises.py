"""A script written for a release keeps working, and a project saved by one opens whole."""

import contextlib
import shutil
import sqlite3

import pytest

import core
from core import runner
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.project import analyses, history, schema
from core.project.contents import TABLES
from core.project.file import read_project
from core.project.project import Project
from tests import interface

SAVED = sorted(interface.FIXTURES.glob("*.reefpva"))


def test_nothing_pinned_is_gone_and_nothing_offered_is_unpinned():
    pinned, offered = interface.pinned(), interface.offered()
    assert not {(part, name) for part in pinned for name in pinned[part] - offered.get(part, set())}
    assert offered == pinned, "run: python -m tests.interface"


def test_every_format_and_every_kind_of_analysis_has_a_saved_project():
    assert {int(path.name.split("-")[1]) for path in SAVED} == set(range(1, schema.FORMAT_VERSION + 1))
    assert {saved.kind for path in SAVED for saved in read_project(path).analyses.values()} == set(KINDS)


@pytest.mark.parametrize("fixture", SAVED, ids=lambda path: path.stem)
def test_a_saved_project_opens_whole(fixture, tmp_path):
    path = shutil.copy(fixture, tmp_path / fixture.name)
    with contextlib.closing(sqlite3.connect(path)) as raw:
        stored = {name: raw.execute(f"SELECT * FROM {name} ORDER BY id") for name in (*TABLES, "analyses")}
        stored = {name: ([column[0] for column in rows.description], rows.fetchall()) for name, rows in stored.items()}
    with Project(path) as project:
        contents = project.contents
    for name in TABLES:
        table = contents.table(name).reset_index()[stored[name][0]].astype(object)
        assert list(table.where(table.notna(), None).itertuples(index=False, name=None)) == stored[name][1]
    assert list(contents.analyses) == [row[0] for row in stored["analyses"][1]]
    for saved in contents.analyses.values():
        # Format 1 kept no biomass and no histories, so these two ask to be run again.
        has_more_to_say = fixture.name.startswith("format-1") and saved.kind in ("screen", "density")
        assert analyses.settings_of(saved)
        assert analyses.is_current(saved, runner.inputs_of(contents)) != has_more_to_say
        assert str(load(saved.kind).present(analyses.result_of(saved)).headline)


def test_a_saved_project_keeps_what_was_typed_into_it():
    properties = read_project(interface.FIXTURES / "format-1-leopard-grouper.reefpva").properties
    assert (properties.simulated, properties.length_classes, properties.climate.typed) == (
        True,
        "10 20 35 50",
        {2030: "el_nino"},
    )
    assert (properties.species["Mycteroperca rosacea"].maturity_cm, properties.report["title"]) == (
        35,
        "Cabrilla: año 2004",
    )


def test_a_saved_history_still_describes_its_rows():
    """Were digests made in another way, copies saved by different releases could no longer be merged."""
    contents = read_project(interface.FIXTURES / "format-3-two-laptops.reefpva")
    for table in history.RECORD_TABLES:
        saved = contents.history[contents.history["kind"] == table].drop_duplicates("record", keep="last")
        saved = saved[saved["digest"] != 0].set_index("row").sort_index()
        now = history.digests_of(contents, table, contents.table(table).index)
        assert len(now) == 3
        assert (
            now[["digest", "site_digest"]].to_numpy().tolist() == saved[["digest", "site_digest"]].to_numpy().tolist()
        )
    properties = contents.properties
    assert (properties.design.size["area_m2"], list(properties.design.sites)) == (250, ["Wall", "Cueva"])
    assert properties.renamed == {"place": {"North\nCave": "North\nCueva"}}


def test_a_script_gets_what_the_command_prints(reefpva, tmp_path):
    project, aged = interface.FIXTURES / "format-1-leopard-grouper.reefpva", tmp_path / "aged.csv"
    assert (
        core.analyse("density", project, adult_above_cm=35)
        == reefpva("density", project, "--adult-above", "35", "--json").json
    )
    lengths = (f"{age},{400 * (1 - 0.7**age) + slip:.1f}\n" for age in range(1, 11) for slip in (-3, 3))
    aged.write_text("age,length_mm\n" + "".join(lengths))
    grown = core.analyse("growth", aged)
    assert grown == reefpva("growth", aged, "--json").json
    assert grown["all_fish"]["linf"] == pytest.approx(400, abs=0.2)
    with pytest.raises(core.InputError) as refusal:
        core.analyse("density", project, species="Cod")
    assert refusal.value.code == "unknown-species"
