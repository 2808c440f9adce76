from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from core import runner
from core.analyses.analysis import load
from core.base.progress import unwatched
from core.project import analyses
from core.project.contents import Contents
from reefpva_gui.results.table_view import TableView
from tests.surveys import survey_of


def result(user):
    return analyses.result_of(user.page.saved)


def type_in(user, name, row, column, text):
    user.click_cell(user.field(name), row, column)
    if QApplication.focusWidget() is not user.field(name):
        user.keys("<Ctrl+A>")
    user.keys(text, "<Enter>")
    user.wait()


@pytest.fixture
def start(user, tmp_path):
    """Opens an analysis's setup in an empty project."""

    def start(title):
        user.open(Contents(), tmp_path / "empty.reefpva")
        user.click("+ New")
        user.click(title)

    return start


def test_from_the_example_to_a_ranked_list_of_actions(user):
    user.click("More examples")
    user.click("Leopard grouper: viability and forecast")
    user.click("Viability")
    user.click("Compare actions")
    user.choose("model", "By stages")
    user.click("Run")
    assert "“Fishing's share of adult deaths” is needed" in user.text()
    user.fill("fishing_share", "60")
    user.click("Next")
    type_in(user, "own_actions", 0, 1, "80")
    type_in(user, "own_actions", 0, 6, "30%")
    user.click("Run")

    table = user.visible(TableView)[0].model.table
    names = [str(row[0]) for row in table.rows]
    assert table.title == "Isla Norte"
    assert names[:2] == ["Close the fishery", "Cut the catch by 80% + Protect 30% of the habitat"]
    assert names[-1] == "Do nothing"
    assert "At Isla Norte, closing the fishery would help most" in user.text()

    before = result(user).populations[0].closure.lambda_s[1]
    user.slide("fishing_share", 0.2)
    assert result(user).populations[0].closure.lambda_s[1] < before

    user.click("+ New")
    user.click("Matrix explorer")
    user.choose("Start from", "Isla Oeste")
    user.click("Run")
    assert result(user).stochastic.shares == pytest.approx([0.45, 0.55])
    assert "grows by" in user.text()


def test_a_matrix_is_pasted_typed_over_and_followed_by_sliders(user, start):
    start("Matrix explorer")
    QApplication.clipboard().setText("\tyoung\told\nyoung\t0\t2\nold\t0,25\t0,25\n")
    user.click("Paste a matrix")
    type_in(user, "matrices", 0, 1, "x")
    assert "“x” is not a number" in user.text()
    type_in(user, "matrices", 0, 1, "3")
    user.click("Run")
    assert (result(user).mean.rate, result(user).settings.stage_names) == (pytest.approx(1), ("young", "old"))
    user.slide("fertility_multiplier", 0)
    assert result(user).mean.rate == pytest.approx(0.25)
    assert "shrinks by 75.0%" in user.text()


def test_several_matrices_with_marked_births_and_a_markov_chain(user, start, tmp_path):
    (tmp_path / "warm.csv").write_text("0.2,0,1\n0.2,0.4,0\n0,0.2,0.7")
    start("Matrix explorer")
    user.fill("stage_names", "a; b; c")
    user.click("Add a copy")
    user.click("Add a copy")
    user.click("Remove")
    user.fill("matrix_names", "Warm")
    user.click("Open a file…")
    user.pick_file(tmp_path / "warm.csv")
    user.choose("Matrix", "Matrix 1")
    assert user.field("matrices").cells()[0] == ["0.3", "0", "2.1"]
    user.click_cell(user.field("matrices"), 0, 0)
    user.click("Births or survival")
    user.click("Next")
    user.click("Use a Markov chain")
    QApplication.clipboard().setText("0.9\t0.1")
    user.click_cell(user.field("transitions"), 0, 0)
    user.keys("<Ctrl+V>")
    user.click("Run")
    found = result(user)
    assert found.stochastic.shares == pytest.approx([5 / 6, 1 / 6])
    assert (found.births, found.each[1].matrix[0]) == ([(0, 0), (0, 2)], (0.2, 0, 1))
    user.click("Differences")
    assert "Warm" in str(user.page.view.section.views[0].blocks[0].title)


def test_adding_a_stage_keeps_the_rates(user, start):
    start("Matrix explorer")
    QTest.keyClick(user.field("Stages"), Qt.Key.Key_Up)
    user.wait()
    assert [row[2:] for row in user.field("matrices").cells()] == [["2.1", "0"], ["0", "0"], ["0.74", "0"], ["0", "0"]]


def test_a_reserve_s_sliders_turn_the_conclusion(user, start):
    start("Reserve or catch limit")
    user.choose("Start from", "Loggerhead")
    user.click("Run")
    assert "The catch cut helps more" in user.text()
    assert result(user).reserve_gain == pytest.approx(0.00077, abs=1e-5)
    user.slide("out_of_reserve", 0)
    user.click("movers=all")
    assert "The reserve helps more" in user.text() and "An example, not a finding" in user.text()
    user.click("Settings: Life history")
    user.click("own_values")
    assert "An example" not in user.text()
    user.click("Settings: Reserve and catch cut")
    user.fill("into_by_stage", "0 0 0 10")
    user.fill("out_by_stage", "0 0 0 90")
    assert result(user).reserve_gain == pytest.approx(0.00077, abs=1e-5)
    user.slide("reserve_fertility_ratio", 0.5)
    assert result(user).reserve_gain > 0.002


def test_a_harvest_is_priced_and_raised_until_it_is_too_heavy(user, start):
    start("Harvest by market size")
    user.choose("Start from", "Red snapper")
    user.click("3  Market")
    user.fill("prices", "0 70")
    assert "2 instead of 3" in user.text()
    user.fill("prices", "0 70 50")
    user.click("Run")
    assert result(user).best.harvest_rates[0] == 0
    user.slide("harvest_rates_2", 0.3)
    assert "too heavy" in user.text()


def test_reefs_are_described_and_linked_by_a_pasted_matrix(user, start):
    start("Reef network")
    type_in(user, "reefs", 0, 0, "Bajo")
    type_in(user, "reefs", 0, 5, "9")
    assert "must be at most 6" in user.text()
    type_in(user, "reefs", 0, 5, "0.2")
    user.click("Next")
    user.click("Use a matrix")
    QApplication.clipboard().setText("Faro\tBajo\n0.5\t0.3\n0.1\t0.6")
    user.click("Paste a matrix")
    user.click("Run")
    assert [reef.fishing_mortality for reef in result(user).reefs] == [0, 0.2]
    assert "Closing Bajo would add the most" in user.text()
    user.click("sweep")
    user.click("Noise and retention")
    assert [len(series.x) for series in user.page.view.section.views[0].blocks[0].series] == [4, 4]


def test_fishing_s_share_is_offered_from_a_mortality_result(user, tmp_path):
    contents = Contents(survey_of({"fish": [(20, 3), (50, 2)]}))
    mortality, inputs = load("mortality"), runner.inputs_of(contents)
    saved = {}
    for key, total in enumerate((0.8, 0.4), 1):
        settings = mortality.settings(species="Grouper", total_mortality=total, natural_mortality=0.2)
        set_up = analyses.set_up("mortality", f"Z {total}", settings)
        saved[key] = analyses.finished(set_up, mortality.run(settings, inputs, unwatched), inputs)
    user.open(replace(contents, analyses=saved), tmp_path / "aged.reefpva")
    user.click("+ New")
    user.click("Compare actions")
    assert user.field("fishing_share").placeholderText() == "50"
    user.choose("fishing_share_from", "75%")
    assert user.field("fishing_share").placeholderText() == "75"
    user.click("Run")
    user.click("Use it")
    user.click("Run")
    assert "Fishing's share is from “Z 0.8”" in user.text()
