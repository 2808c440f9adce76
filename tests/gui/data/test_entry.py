import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.project.contents import Contents
from core.project.file import read_project
from core.surveys.stages import Stages
from reefpva_gui.data.entry import grid
from tests.surveys import assert_same_survey, count_fish, survey_of

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
SURVEY = survey_of(
    *(
        {"site": site, "population": "North", "fish": [(18, count)]}
        for site, count in (("Wall", 3), ("Cave", 9), ("Arch", 1), ("Wall", 5))
    )
)


@pytest.fixture
def entry(user, tmp_path):
    user.open(Contents(SURVEY), tmp_path / "reef.reefpva")
    user.click("Transects")
    return user.page


def column(grid, at):
    return [grid.model.text(row, at) for row in range(len(grid.model.shown))]


def test_a_survey_is_entered_by_keystrokes_alone(user):
    user.keys("<Ctrl+N>", "<Enter>")
    user.wait()
    user.click("Skip")
    for text in ("14/9/2021", "Isla", "Punta Baja", "", "5", "50", "5", "Diver A", "Fished"):
        user.keys(text, "<Enter>")
    user.keys("<F6>", "Mycteroperca rosacea", *["<Tab>"] * 4, "4", "<Tab>", "+++-", *["<Right>"] * 3, "2", "<Enter>")
    user.keys("Scarus ghobban", "<Enter>", "<Tab>", "7", "<Enter>")
    user.keys("<Ctrl+T>", "m20x2", "<Enter>", "<F6>", "<Down>", "sca gho", "<Tab>", "+")
    user.keys("<Ctrl+T>", "0", "<Ctrl+T>", "<F6>", "<F6>", "<Home>", *["<Tab>"] * 11, "n", "<Enter>")
    user.wait()
    assert column(user.page.transects, 14) == ["15", "3", "No fish seen", "Not surveyed"]
    assert column(user.page.transects, 5) == ["1", "2", "3", "4"]
    assert "Nothing to check" in user.text()
    path = user.window.workspace.session.project.path
    user.keys("<Ctrl+W>")

    survey = read_project(path).survey
    row = count_fish(survey, "Mycteroperca rosacea", Stages(35))[0].yearly()[0]
    assert (row.year, row.month, row.transects, *row.stages) == pytest.approx((2021, 9, 3, 320 / 3, 80 / 3))
    assert set(survey.observations["species"]) == {"Mycteroperca rosacea", "Scarus ghobban"}
    assert set(survey.transects["observer"]) == {"Diver A"}


def test_text_that_cannot_be_stored_stays_in_its_cell(user, entry):
    view = entry.transects.view
    user.click_cell(view, 0, 4)
    user.keys("deep", "<Enter>")
    assert (view.editor.text(), "“deep” is not a number" in user.text()) == ("deep", True)
    user.keys("12", "<Enter>")
    assert (entry.transects.model.text(0, 4), "not a number" in user.text()) == ("12", False)


def test_a_cell_is_saved_when_left_by_mouse_or_by_closing(user, entry, tmp_path):
    user.click_cell(entry.transects.view, 0, 9)
    user.keys("Diver A")
    user.click_cell(entry.transects.view, 1, 9)
    user.keys("Diver B")
    user.window.close()
    assert read_project(tmp_path / "reef.reefpva").survey.transects["observer"].tolist() == [
        "Diver A",
        "Diver B",
        "",
        "",
    ]


def test_a_new_name_is_not_forced_into_an_old_one(user, entry):
    user.click_cell(entry.transects.view, 0, 2)
    user.keys("Ca", "<Down>", "Ar", "<Del>", "<Down>", "Wall 2", "<Down>")
    assert column(entry.transects, 2)[:3] == ["Cave", "Ar", "Wall 2"]


@pytest.mark.parametrize("in_background", [False, True])
def test_paste_fill_replace_sort_filter_delete_and_undo_all(user, entry, monkeypatch, in_background):
    if in_background:
        monkeypatch.setattr(grid, "QUICK_CELLS", 0)
        monkeypatch.setattr(grid, "QUICK_ROWS", 0)
    transects = entry.transects
    QApplication.clipboard().setText("=1+1\tFished\r\n")
    user.click_cell(transects.view, 0, 9)
    user.menu("Cells", "Paste")
    user.click_cell(transects.view, 3, 10, SHIFT)
    user.menu("Cells", "Fill down")
    user.menu("Cells", "Copy")
    assert QApplication.clipboard().text() == "'=1+1\tFished\n" * 4

    user.menu("Cells", "Find and replace")
    user.fill("Find", "wall")
    user.fill("Replace with", "Pared")
    user.click("Find next")
    assert transects.view.cell == (0, 2)
    user.click("Replace all")
    assert column(transects, 2) == ["Pared", "Cave", "Arch", "Pared"]

    user.click_header(transects.view, 14)
    assert column(transects, 14) == ["1", "3", "5", "9"]
    user.fill("Filter the transects", "pared")
    user.click_cell(transects.view, 1, 2)
    user.menu("Cells", "Delete rows")
    assert (column(transects, 14), len(user.contents.survey.observations)) == (["3"], 3)
    edited = user.contents.survey
    for _ in range(4):
        user.menu("Edit", "Undo")
    assert_same_survey(user.contents.survey, SURVEY)
    for _ in range(4):
        user.menu("Edit", "Redo")
    assert_same_survey(user.contents.survey, edited)


def test_the_three_views_and_the_histogram_show_the_same_counts(user, entry):
    user.click("Slate by transect")
    slate = entry.counts.grid
    assert column(slate, 5) == ["3", "9", "1", "5"]
    user.click_cell(slate.view, 1, 9)
    user.menu("Cells", "One more fish")
    user.keys("<Up>", "2", "<Enter>", "+")
    user.wait()
    assert slate.sheet.totals()[9] == "4"
    bars = entry.histogram.chart.series[0]
    assert dict(zip(bars.x, bars.y, strict=True)) == {18: 9, 38: 2}
    user.click("Row list")
    assert column(entry.counts.grid, 4) == ["18", "36–40"]
    user.click("All transects")
    user.fill("Filter the rows", "36")
    assert column(entry.counts.grid, 1) == ["Cave", "Wall"]
    user.click("Slate")
    user.choose("Length classes", "Other")
    user.keys("<Ctrl+A>", "20 40", "<Enter>")
    user.wait()
    assert [entry.counts.grid.model.text(0, at) for at in range(5)] == ["11", "Grouper", "9", "2", ""]


def test_a_warning_is_marked_led_to_accepted_or_mended(user, entry):
    user.click_cell(entry.transects.view, 2, 4)
    user.keys("900", "<Enter>")
    user.click_cell(entry.counts.grid.view, 1, 1)
    user.keys("Gruoper", "<Tab>", "1", "<Enter>")
    user.click_cell(entry.transects.view, 0, 0)
    assert "2 things to check" in user.text() and entry.transects.model.finding(2, 4)
    user.click("Is “Gruoper”")
    assert (entry.counts.transect, entry.counts.grid.view.cell) == (3, (1, 1))
    user.click("Merge…")
    user.click("Merge")
    assert set(user.contents.survey.observations["species"]) == {"Grouper"}
    user.click("Divers do not count at 900")
    assert entry.transects.view.cell == (2, 4)
    user.click("It is right")
    assert "Nothing to check" in user.text() and not entry.transects.model.finding(2, 4)
    user.click("Accepted")
    user.click("Warn again")
    assert "1 thing to check" in user.text()


def test_sites_are_grouped_and_merged_and_species_values_reach_the_overview(user, entry):
    user.click("Sites")
    sites = user.page.grid
    user.click_cell(sites.view, 0, 0)
    user.click("Group into a population…")
    user.keys("<Ctrl+A>", "South", "<Enter>")
    user.wait()
    user.click_cell(sites.view, 1, 0)
    user.click_cell(sites.view, 2, 0, CTRL)
    user.click("Merge…")
    user.click("Merge")
    assert user.contents.survey.transects.groupby(["population", "site"]).size().to_dict() == {
        ("North", "Wall"): 3,
        ("South", "Arch"): 1,
    }

    user.click("Species")
    user.click_cell(user.page.grid.view, 0, user.page.grid.sheet.column_of("weight_a"))
    user.keys("0.01", "<Tab>", "3", "<Tab>")
    user.click("Overview")
    user.click("Biomass")
    assert user.page.view.blocks.views[0].chart.series[1].y == pytest.approx([40 * 0.01 * 18**3 / 1000])


def test_a_blank_slate_is_a_pdf(user, entry, tmp_path):
    user.click("Blank slate…")
    user.pick_file(tmp_path / "slate")
    assert (tmp_path / "slate.pdf").read_bytes().count(b"/Type /Page\n") == 1
