"""The state of the reef and a species' page, by mouse."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from core import runner
from core.importing.export import write_survey
from core.project import analyses
from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from tests.core.analyses.counts.community import SPECIES, YEARS, reef
from tests.surveys import survey_of

ONCE = {"year": 2003, "site": "A", "fish": [{"species": "<b>Stray</b>", "count": 1, "length_cm": 9}]}
SURVEY = survey_of(*reef(SPECIES | {"Goby": np.where(YEARS < 6, 0, 25)}), ONCE)
CONTENTS = Contents(SURVEY, Properties(species={"Chub": SpeciesFacts(family="Kyphosidae")}))


def table(user):
    return user.page.view.blocks.views[0]


def listed(user):
    return [row[1] for row in table(user).shown().rows]


def test_an_import_ends_on_the_fish_in_trouble_and_a_reopened_project_runs_nothing(user, tmp_path, monkeypatch):
    write_survey(SURVEY, tmp_path / "reef.csv")
    user.click("Import a file")
    user.pick_file(tmp_path / "reef.csv")
    user.click("Import")
    assert "Grouper (" in str(user.page.view.document.headline) and "reef.csv added 57 transects" in user.text()
    assert table(user).model.index(0, 4).data() == "▼ Has fallen steeply"
    path = user.window.workspace.session.project.path
    user.menu("File", "Close")
    monkeypatch.setattr("core.runner.run", lambda *given: pytest.fail("it was run again"))
    user.window.projects.open(path)
    user.wait()
    assert listed(user)[0] == "Grouper"


def test_the_species_are_searched_filtered_sorted_starred_and_exported(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    assert set(listed(user)) == {"Grouper", "Bream", "Chub", "Goby", "Angelfish"}
    user.click_header(table(user).grid, 1)
    assert listed(user) == sorted(listed(user))
    user.choose("Listed", "Rare species")
    assert listed(user) == ["<b>Stray</b>", "Eel"]
    user.choose("Listed", "Has lately risen")
    assert listed(user) == ["Bream", "Chub"]
    user.choose("Group", "Kyphosidae")
    assert listed(user) == ["Chub"]
    user.choose("Listed", "Common")
    user.choose("Group", "All groups")
    user.fill("Search the species", "stray")
    user.click_cell(table(user).grid, 0, 0)
    assert list(user.contents.properties.targets) == ["<b>Stray</b>"]
    user.fill("Search the species", "")
    user.click("★ only")
    assert listed(user) == ["<b>Stray</b>"]
    user.click("★ only")
    user.fill("Search the species", "grouper")
    user.click("Copy")
    assert len(QApplication.clipboard().text().splitlines()) == 2
    user.click("Export…")
    user.pick_file(tmp_path / "state", "CSV")
    header, row = (tmp_path / "state.csv").read_text("utf-8-sig").splitlines()
    assert "Change a year, %" in header and float(row.split(",")[3]) == pytest.approx(-15, abs=1)


def test_a_row_opens_its_species_whose_cards_open_the_full_analyses(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.click_cell(table(user).grid, 0, 1)
    page = user.page
    assert page.species == "Grouper" and "have fallen by about 15% a year" in page.conclusion.text()
    happened = page.cards["happened"]
    assert happened.blocks.views[0].chart.series[-1].y[0] == pytest.approx(40 * 80, rel=0.01)
    user.choose(happened.views, "Lengths by year")
    assert set(happened.blocks.views[0].chart.series[0].y) == {30}
    risk = page.cards["outlook"].text.text()
    user.click("Forecast and risk")
    assert str(user.page.view.document.headline) == risk


def test_a_first_year_is_given_on_the_card_and_the_reef_follows(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.click_cell(table(user).grid, listed(user).index("Goby"), 1)
    assert "first recorded in 2006" in user.text()
    user.fill("Counted since", "soon")
    user.keys("<Enter>")
    assert "“soon” is not a number" in user.text()
    user.fill("Counted since", "2006")
    user.keys("<Enter>")
    user.wait()
    assert "no clear change between 2006 and 2013" in user.page.conclusion.text()
    user.click("State of the reef")
    assert "1 has risen" in str(user.page.view.document.headline)
    assert analyses.is_current(user.page.saved, runner.inputs_of(user.contents))


def test_the_long_run_is_one_click_down_and_opens_viability(user, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.click("Long run")
    user.click_cell(table(user).grid, 0, 0)
    assert (user.page.saved.kind, analyses.settings_of(user.page.saved).species) == ("viability", "Grouper")


def test_a_project_without_counts_says_how_to_get_some(user, tmp_path):
    user.open(Contents(), tmp_path / "reef.reefpva")
    assert not user.contents.analyses and "no " in str(user.page.view.document.headline).lower()
    user.click("Enter counts")
    assert user.window.workspace.place == "transects"


def test_the_command_gives_the_page_s_own_words(user, reefpva, tmp_path):
    user.open(CONTENTS, tmp_path / "reef.reefpva")
    user.click_cell(table(user).grid, listed(user).index("Bream"), 1)
    shown = user.page.conclusion.text()
    user.menu("File", "Close")
    assert reefpva("species", tmp_path / "reef.reefpva", "--species", "bream", "--json").json["conclusion"] == shown
