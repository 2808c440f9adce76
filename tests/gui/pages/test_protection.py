"""Marking sites and reading the answer, with the mouse."""

import numpy as np

from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from reefpva_gui.results.chart_view import ChartView
from tests.core.analyses.counts.protected_sites import marked, reef
from tests.surveys import survey_of

PROTECTED, FISHED, SINCE = 1, 2, 3


def unmarked():
    survey = survey_of(*reef(sites=(3, 3), ratio=5, protection="", protected_since=np.nan))
    return Contents(survey, Properties(species={"Grouper": SpeciesFacts(target=True)}))


def test_from_the_cards_question_to_an_effect(user, tmp_path):
    user.open(unmarked(), tmp_path / "reef.reefpva")
    user.click("Grouper")
    assert "Which sites are protected?" in user.text()
    user.click("Mark them")
    table = user.page.marks.table
    for row in (3, 4, 5):
        user.click_cell(table, row, PROTECTED)
    assert "No site is marked as fished" in user.text()
    user.click("The rest are fished")
    assert "as fished sites" in user.text() and "may always have differed" in user.text()
    user.fill("All protected since", "soon")
    user.click("Apply")
    assert "cannot be soon" in user.text()
    user.fill("All protected since", "2005")
    user.click("Apply")
    assert "as they would without protection" in user.text()

    user.click_cell(table, 3, SINCE)
    user.keys("2006", "<Enter>")
    user.wait()
    assert user.page.view.document.sections[0].views[0].blocks[0].shade.spans == [(2004.5, 2005.5)]
    user.menu("Edit", "Undo")
    assert table.item(3, SINCE).text() == "2005"
    user.click_cell(table, 0, FISHED)
    assert "marked neither way: North fished 0" in user.text()
    user.keys("<Space>")
    user.wait()
    assert "marked neither way" not in user.text()
    user.click("Mark sites")
    assert not table.isVisible()
    user.click("Grouper")
    assert "times as many of these fish as they would without protection" in user.page.conclusion.text()


def test_an_unclear_word_and_a_mixed_site_are_asked_about(user, tmp_path):
    transects = marked(reef(sites=(3, 3)), "<b>Buffer</b>")
    transects += [each | {"site": "North fished 0", "transect": "in"} for each in reef(sites=(1, 0))]
    user.open(Contents(survey_of(*transects)), tmp_path / "reef.reefpva")
    user.click("Protection")
    assert "The sites marked “<b>Buffer</b>” are:" in user.text()
    user.click("Leave out")
    user.click("Split each in two")
    used = {row[0]: row[4] for row in user.page.view.document.sections[-1].views[0].blocks[0].rows}
    assert used["North fished 0 (protected)"] == used["North fished 0 (fished)"] == "North fished 0"
    assert "marked neither way: North protected 0" in user.text()


def test_the_example_shows_each_ratio_and_reaches_the_report(user, reefpva, tmp_path):
    user.click("Try the example")
    user.click("Protection")
    assert "simulated" in user.text() and "as much biomass of target species" in user.text()
    user.click("All ratios")
    (plot,) = user.visible(ChartView)
    best = plot.chart.series[1]
    told = plot.value_near(plot.mapToScene(user.point(plot, np.log10(best.x[0]), best.y[0])))
    assert told.startswith("Mycteroperca rosacea\nHigher with protection") and f"{best.high[0]:.4g}" in told
    path = user.window.workspace.session.project.path
    user.menu("File", "Close")
    assert not reefpva("report", path, "--output", tmp_path / "park.html").status
    page = (tmp_path / "park.html").read_text("utf-8")
    assert "as much biomass of target species" in page and "The site is the replicate" in page
