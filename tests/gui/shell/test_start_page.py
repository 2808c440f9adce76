"""The start page, a new project's name, and the choice of a new analysis."""

import pytest
from PySide6.QtWidgets import QLabel

from core.analyses.registry import KINDS
from core.base import folders
from core.project.contents import Contents
from reefpva_gui.widgets import preferences
from reefpva_gui.widgets.parts import Card
from tests.spanish import in_spanish
from tests.surveys import survey_of


def test_the_language_is_chosen_on_the_start_page_and_remembered(user):
    user.click("Español")
    assert in_spanish("Import a file") in user.text() and preferences.get("language", "") == "es"
    user.click("English")
    assert "Import a file" in user.text()


def test_a_new_project_is_named_and_never_replaces_another(user):
    for expected in ("Cabo Pulmo 2026", "Cabo Pulmo 2026 2"):
        user.click("Enter counts")
        user.fill("Name of the project", " ")
        with pytest.raises(AssertionError, match="greyed out"):
            user.click("Create")
        user.fill("Name of the project", "Cabo Pulmo/2026")
        assert ("of that name already" in user.text()) == expected.endswith(" 2")
        user.click("Create")
        assert user.window.workspace.session.project.path == folders.projects() / f"{expected}.reefpva"
        assert user.window.windowTitle().startswith(expected) and user.window.workspace.place == "design"
        user.menu("File", "Close")
    user.menu("File", "New project")
    user.click("Cancel")
    assert len(list(folders.projects().glob("*.reefpva"))) == 2 and user.window.workspace is None


@pytest.mark.parametrize(
    ("typed", "kept"), [("con", "con_"), ("../up", "up"), ("Aux.2", "Aux_.2"), ("Conejo", "Conejo")]
)
def test_a_name_is_one_that_every_system_accepts(typed, kept):
    assert folders.file_name(typed) == kept


def test_every_analysis_is_offered_once_and_the_papers_models_come_after_the_questions(user, tmp_path):
    user.open(Contents(), tmp_path / "empty.reefpva")
    user.click("+ New…")
    heights = {card.accessibleName(): card.mapTo(user.page, card.rect().center()).y() for card in user.visible(Card)}
    assert len(user.visible(Card)) == len(KINDS) and set(heights) == {str(kind.title) for kind in KINDS.values()}
    labels = {each.text(): each.mapTo(user.page, each.rect().center()).y() for each in user.page.findChildren(QLabel)}
    assert labels["What has happened?"] < heights["State of the reef"] < labels["What comes next, and what would help?"]
    assert heights["Compare actions"] < labels["More analyses"] < heights["Matrix explorer"]
    user.menu("Analyse", "More analyses", "Reef network")
    assert user.front.windowTitle() == "Set up: Reef network"


def test_a_species_page_stays_open_when_the_colours_change(user, tmp_path):
    user.open(Contents(survey_of({"fish": [(20, 3)]})), tmp_path / "reef.reefpva")
    user.window.workspace.show_species("Grouper")
    user.menu("View", "Colours", "Light")
    assert user.page.species == "Grouper"
