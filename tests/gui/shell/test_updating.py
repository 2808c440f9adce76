"""Results that are out of date, and "Update all"."""

from dataclasses import replace

from core import runner
from core.analyses.analysis import load
from core.base.messages import msg
from core.base.progress import unwatched
from core.project import analyses
from core.project.analyses import name_of
from core.project.contents import Change, Contents
from reefpva_gui.shell.project_tree import OUT_OF_DATE
from tests.gui.projects import COUNTS, EXACT, with_analysis
from tests.gui.user import jobs_running
from tests.surveys import survey_of


def densities(contents, **populations):
    """The contents with a finished analysis of each of these populations."""
    saved = {
        key: analyses.set_up("density", name, load("density").settings(species="Grouper", populations=chosen))
        for key, (name, chosen) in enumerate(populations.items(), 1)
    }
    return runner.brought_up_to_date(replace(contents, analyses=saved), saved, unwatched)[0]


def marked(user):
    workspace = user.window.workspace
    user.qtbot.waitUntil(lambda: workspace.updater.settled, timeout=60_000)
    return [item.text(0) for item in workspace.tree.items_by_place.values() if item.text(1) == OUT_OF_DATE]


def change_first_transect(user, **values):
    session = user.window.workspace.session
    rows = session.contents.survey.transects.head(1).assign(**values)
    session.apply(Change(msg("Edit"), put={"transects": rows}))


def test_only_the_results_that_an_edit_touches_are_marked_and_updated(user, tmp_path):
    user.open(densities(COUNTS, Northern=("North",), Southern=("South",), Both=()), tmp_path / "reef.reefpva")
    user.click("Northern")
    assert marked(user) == [] and "out of date" not in user.text()
    before = dict(user.contents.analyses)
    change_first_transect(user, area_m2=125.0)
    assert marked(user) == ["State of the reef", "Northern", "Both"]
    assert "3 results are out of date." in user.text()

    user.click("Update all")
    assert marked(user) == [] and "All results are up to date." in user.text()
    user.wait()
    assert "Out of date" not in user.text() and user.page.saved.name == "Northern"
    rows = load("density").as_json(analyses.result_of(user.page.saved))["rows"]
    assert [row["total_per_ha"] for row in rows] == [480, 240, 240]
    assert user.contents.analyses[2] == before[2]
    assert user.window.menus.undo.text() == "Undo: Edit"


def test_one_that_cannot_be_run_is_named_and_the_others_are_updated(user, tmp_path):
    contents = densities(COUNTS, Gone=("North",), Both=())
    transects = contents.survey.transects.replace({"population": {"North": "East"}})
    user.open(replace(contents, survey=replace(contents.survey, transects=transects)), tmp_path / "reef.reefpva")
    user.menu("Analyse", "Update all")
    assert marked(user) == ["Gone"]
    assert "“Gone” could not be updated." in user.text() and "North" in user.text()


def test_updating_is_stopped_and_keeps_what_it_has_finished(user, tmp_path):
    contents = densities(EXACT, Quick=())
    slow = with_analysis(bootstraps=100_000).analyses[1].changed(result="{}", input_hash="old")
    user.open(
        replace(contents, analyses={1: contents.analyses[1].changed(input_hash="old"), 2: slow}), tmp_path / "a.reefpva"
    )
    assert marked(user) == ["Quick", "Check"]
    user.click("Update all", wait=False)
    user.qtbot.waitUntil(lambda: user.window.workspace.updater.running == 2, timeout=60_000)
    user.click("Sites", wait=False)
    user.click("Stop updating")
    assert marked(user) == ["Check"] and user.contents.analyses[2] == slow
    user.qtbot.waitUntil(lambda: not jobs_running(), timeout=60_000)


def test_an_example_s_pages_open_in_any_order(user):
    user.window.projects.open_example("thumbprint-emperor")
    user.wait()
    for key in (4, *sorted(user.contents.analyses, reverse=True)):
        user.click(name_of(user.contents.analyses[key]))
        assert user.contents.analyses[key].result and "could not be run" not in user.text()


def test_an_open_check_stands_beside_the_result_until_it_is_accepted(user, tmp_path):
    transects = [{"year": 2000 + n // 4, "fish": [(30, 4)]} for n in range(12)]
    survey = survey_of(*transects, {"year": 2002, "fish": [(250, 1)]}, species="Mycteroperca rosacea")
    user.open(Contents(survey), tmp_path / "park.reefpva")
    assert "No Mycteroperca rosacea grows to 250 cm" in user.text()
    user.click("Transects")
    user.click("2002")
    user.click("It is right")
    user.click("State of the reef")
    assert "250 cm" not in user.text()
