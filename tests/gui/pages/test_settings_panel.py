"""Settings changed in the side panel, beside the live result."""

from dataclasses import replace
from itertools import pairwise

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.project import analyses
from core.project.contents import Contents, Properties
from core.project.file import read_project
from core.species.facts import SpeciesFacts
from tests.gui.projects import COUNTS, with_analysis
from tests.surveys import survey_of


def with_one(kind, contents=COUNTS, example=None, **values):
    analysis = load(kind)
    settings = analysis.settings(**{**analysis.examples.get(example, {}), **values})
    return replace(contents, analyses={1: analyses.set_up(kind, analyses.usual_name(kind, settings), settings)})


def settings(user):
    return analyses.settings_of(user.page.saved)


def adults(user):
    found = load("density").as_json(analyses.result_of(user.page.saved))
    return {(row["population"], row["year"]): row["adults_per_ha"] for row in found["rows"]}


@pytest.fixture
def density(user, tmp_path):
    user.open(with_one("density", species="Grouper", adult_above_cm=35), tmp_path / "reef.reefpva")
    user.click("Density")
    return user


@pytest.fixture
def reserve(user, tmp_path):
    user.open(with_one("reserve", Contents(), "loggerhead"), tmp_path / "model.reefpva")
    return user


def test_a_typed_setting_changes_the_result_and_is_one_step_of_undo(density, tmp_path):
    user = density
    assert set(adults(user).values()) == {120}
    started = []
    user.page.trial.began.connect(lambda: started.append(1))
    user.fill("adult_above_cm", "50.5")
    assert set(adults(user).values()) == {40} and len(started) == 1
    assert user.front is user.window and "Out of date" not in user.text()
    assert user.window.menus.undo.text() == "Undo: Change “Adults are longer than”"

    user.keys("<Ctrl+Z>")
    user.wait()
    assert user.field("adult_above_cm").text() == "35" and user.field("adult_above_cm").hasFocus()
    assert set(adults(user).values()) == {120} and not user.window.menus.undo.isEnabled()
    user.menu("Edit", "Redo")
    user.menu("File", "Close")
    assert analyses.result_of(read_project(tmp_path / "reef.reefpva").analyses[1]).settings.adult_above_cm == 50.5


def test_every_setting_is_in_a_section_and_the_two_places_agree(density):
    user = density
    user.click("Settings: Populations")
    user.click("South")
    user.click("Settings: Species and years")
    user.choose("first_year", "2021")
    assert set(adults(user)) == {("North", 2021), ("North", 2022)}
    assert {
        box.currentText() for box in user.page.panel.findChildren(type(user.field("first_year")), "first_year")
    } == {"2021"}
    user.menu("Edit", "Undo")
    user.menu("Edit", "Undo")
    assert user.field("populations").item(1).checkState() == Qt.CheckState.Checked and len(adults(user)) == 6


def test_a_slip_shows_beside_its_field_and_is_never_saved(density):
    user, before = density, density.page.saved
    user.fill("adult_above_cm", "big")
    field = user.field("adult_above_cm").parentWidget()
    assert "“big” is not a number." in [each.text() for each in field.findChildren(type(user.page.banner.text))]
    assert "This change has not been used" in user.text()
    user.click("Run")
    assert user.field("adult_above_cm").text() == "big" and user.page.saved == before
    user.click("Put it back")
    assert user.field("adult_above_cm").text() == "35" and "not a number" not in user.text()


def test_a_problem_opens_the_section_that_has_its_field(user, tmp_path):
    user.open(with_one("harvest", Contents(), "red-snapper"), tmp_path / "model.reefpva")
    user.click("Settings: Market and harvest")
    user.fill("harvest_rates", "")
    user.fill("class_first_ages", "")
    user.fill("class_boundaries_cm", "30")
    assert len(settings(user).class_boundaries_cm) == 1
    with pytest.raises(AssertionError):
        user.field("harvest_rates_3_slider")
    user.click("Settings: Eggs and recruits")
    user.fill("prices", "1 2 3")
    user.click("Settings: Market and harvest")
    user.fill("maturity_age", "3")
    assert user.field("prices").text() == "1; 2; 3" and "3 instead of 2" in user.text()


def test_shares_are_percentages_in_the_window_and_fractions_when_saved(reserve):
    user = reserve
    assert user.field("out_of_reserve").text() == "90" and "Moving out of the reserve (%)" in user.text()
    user.fill("out_of_reserve", "57")
    user.fill("into_reserve", "7,5 %")
    assert (settings(user).out_of_reserve, settings(user).into_reserve) == (0.57, 0.075)
    user.fill("out_of_reserve", "120")
    assert "must be at most 100%, not 120%" in user.text()
    user.fill("out_of_reserve", "0.6")
    assert "This is 0.6%. For 60%, type 60." in user.text() and settings(user).out_of_reserve == 0.006
    user.slide("out_of_reserve", 1)
    assert user.field("out_of_reserve").text() == "100" and "For 60%" not in user.text()


def test_scrolling_past_a_slider_leaves_it_alone(reserve):
    slider, before = reserve.field("into_reserve_slider"), reserve.page.saved
    at, none = QPointF(slider.rect().center()), Qt.KeyboardModifier.NoModifier
    wheel = QWheelEvent(
        at, at, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, none, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(slider, wheel)
    reserve.wait()
    assert reserve.page.saved == before


def test_a_matrix_is_typed_in_the_panel(user, tmp_path):
    user.open(with_one("matrix", Contents(), matrices=(((0, 2), (0.25, 0.25)),)), tmp_path / "model.reefpva")
    user.click("Settings: Matrices")
    user.click_cell(user.field("matrices"), 0, 1)
    user.keys("3", "<Enter>")
    user.wait()
    assert analyses.result_of(user.page.saved).mean.rate == pytest.approx(1)


def test_another_species_brings_its_own_maturity_and_name(user, tmp_path):
    survey = survey_of({"fish": [(20, 3), (40, 2)]}, {"fish": [{"species": "Snapper", "length_cm": 30, "count": 5}]})
    contents = Contents(survey, Properties(species={"Snapper": SpeciesFacts(maturity_cm=25)}))
    user.open(with_one("density", contents, species="Grouper", adult_above_cm=35), tmp_path / "reef.reefpva")
    user.click("Density")
    user.choose("species", "Snapper")
    assert (user.page.title.text(), user.field("adult_above_cm").text()) == ("Density · Snapper", "25")


def test_a_section_leads_to_its_page_of_the_wizard_and_the_panel_can_be_put_away(density):
    user = density
    user.click("Settings: Stages")
    user.click("Show with a preview…")
    assert user.front.step.title.template == "Stages"
    user.fill("adult_above_cm", "10")
    user.click("Run")
    assert user.field("adult_above_cm").text() == "10" and set(adults(user).values()) == {240}
    user.click("Settings")
    user.menu("More", "Duplicate")
    assert not user.page.panel.isVisible()


def test_the_state_of_the_reef_has_its_settings_a_click_away(user, tmp_path):
    user.open(COUNTS, tmp_path / "reef.reefpva")
    assert not user.page.panel.isVisible()
    user.click("Settings")
    user.click("South")
    assert analyses.result_of(user.page.saved).settings.populations == ("North",)
    user.menu("Edit", "Undo")
    assert analyses.result_of(user.page.saved).settings.populations == ()


def test_a_blank_field_goes_on_saying_what_it_stands_for(user, tmp_path):
    user.open(with_one("spawning", species="Grouper", max_length_cm=100), tmp_path / "reef.reefpva")
    user.click(str(KINDS["spawning"].title))
    before = float(user.field("linf_cm").placeholderText())
    user.fill("max_length_cm", "70")
    assert user.field("max_length_cm").hasFocus()
    assert float(user.field("linf_cm").placeholderText()) == pytest.approx(0.7 * before, rel=0.05)


def test_a_slow_run_gives_way_to_the_next_change_and_cancel_puts_the_setting_back(user, tmp_path):
    user.open(with_analysis(), tmp_path / "reef.reefpva")
    user.click("Check")
    user.click("Settings: Method")

    def start_slow_run():
        user.field("bootstraps").setFocus()
        user.keys("<Ctrl+A>", "100000")
        user.qtbot.waitUntil(lambda: "Updating…" in user.text(), timeout=60_000)

    start_slow_run()
    user.fill("bootstraps", "20")
    assert analyses.result_of(user.page.saved).settings.bootstraps == 20
    start_slow_run()
    user.click("Cancel")
    assert user.field("bootstraps").text() == "20" and user.page.view.document.verdicts
    user.menu("Edit", "Undo")
    assert settings(user).bootstraps == 100


def test_tab_goes_down_the_panel_whichever_section_was_opened_first(density):
    user = density
    user.click("Settings: Stages")
    user.click("Settings: Populations")
    user.field("species").setFocus()
    heights = []
    while user.page.panel.isAncestorOf(focus := QApplication.focusWidget()) and len(heights) < 50:
        heights.append(focus.mapTo(user.page, focus.rect().center()).y())
        user.keys("<Tab>")
    assert len(heights) > 10 and all(below > above - 5 for above, below in pairwise(heights))
