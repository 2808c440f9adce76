"""A new programme, from its design to its first counts and measured fish."""

import math

from PySide6.QtGui import QPainter
from PySide6.QtTest import QTest

from core.project.contents import Contents
from core.surveys.own_columns import unpacked
from reefpva_gui.data.entry import blank_slate
from tests.gui.user import LEFT
from tests.surveys import survey_of

GROUPER = "Mycteroperca rosacea"


def begin(user):
    user.keys("<Ctrl+N>", "<Enter>")
    user.wait()


def test_the_design_fills_in_transects_hides_columns_and_goes_on_the_slates(user, tmp_path, monkeypatch):
    class Painter(QPainter):
        def drawText(self, *given):
            printed.append(str(given[-1]))
            return super().drawText(*given)

    printed = []
    monkeypatch.setattr(blank_slate, "QPainter", Painter)
    begin(user)
    user.fill("Length (m)", "50")
    user.fill("Width (m)", "5")
    user.fill("Divers", "Diver A; Diver B")
    user.fill("Your own columns", "Visibility (m)")
    QTest.mouseClick(user.field("Species list").viewport(), LEFT)
    user.keys(GROUPER, "<Enter>", "Scarus ghobban")
    user.click_cell(user.page.sites.view, 0, 0)
    for text in ("Punta Baja", "North", "Protected", "2005", "", "25.8", "-111.2"):
        user.keys(text, "<Tab>")
    user.click("Notes")
    user.click("Slates to print…")
    user.pick_file(tmp_path / "slates")
    assert (tmp_path / "slates.pdf").read_bytes().startswith(b"%PDF")
    assert all(part in " ".join(printed) for part in (GROUPER, "Visibility", "Belt 50 × 5 m"))

    user.click("Enter counts")
    keys = [field.key for field in user.page.transects.sheet.fields]
    assert keys == ["date", "site", "depth_m", "transect", "observer", "own:Visibility (m)", "fish"]
    for text in ("2021-09-14", "Punta Baja", "5", "1", "Diver A", "12"):
        user.keys(text, "<Tab>")
    user.fill("Tally line", "sca gho 25x3")
    user.keys("<Enter>", "myc 30", "<Enter>")
    (transect,) = user.contents.survey.transects.to_dict("records")
    filled = [transect[key] for key in ("area_m2", "population", "protection", "protected_since", "latitude")]
    assert filled == [250, "North", "Protected", 2005, 25.8]
    assert unpacked(transect["own_values"]) == {"Visibility (m)": "12"}
    assert user.contents.survey.observations["species"].tolist() == ["Scarus ghobban", GROUPER]


def test_a_point_count_has_the_area_of_its_circle(user):
    begin(user)
    user.choose("Method", "Point counts")
    user.fill("Radius (m)", "-3")
    user.click("Enter counts")
    assert user.window.workspace.place == "design"
    user.fill("Radius (m)", "7.5")
    user.click("Enter counts")
    user.keys("2021-09-14", "<Tab>", "Wall", "<Tab>")
    assert user.contents.survey.transects["area_m2"].tolist() == [round(math.pi * 7.5**2, 2)]


def test_the_species_stay_in_view_as_the_slate_scrolls(user, tmp_path):
    user.open(Contents(survey_of({"fish": [(cm, 1) for cm in range(5, 300, 5)]})), tmp_path / "reef.reefpva")
    user.click("Transects")
    user.click_cell(user.page.transects.view, 0, 0)
    view = user.page.counts.grid.view
    user.click_cell(view, 0, view.model().columnCount() - 1)
    assert view.columnViewportPosition(0) < 0
    assert view.name_column.isVisible() and view.name_column.names()[0] == "Grouper"


def test_measured_fish_are_tallied_by_length_or_class_with_a_live_histogram(user, tmp_path):
    user.open(Contents(survey_of({"fish": [(20, 1)]}, species=GROUPER)), tmp_path / "reef.reefpva")
    user.click("Sampled fish")
    for date, line in (("2021-09-14", "myc 25x3 41-45x2"), ("2021-09-15", "myc 25x4")):
        user.fill("Date", date)
        user.fill("Tally line", line)
        user.keys("<Enter>")
        user.wait()
    fish = user.contents.samples
    assert fish.groupby(["day", "total_length_cm"]).size().to_dict() == {(14, 25): 3, (14, 43): 2, (15, 25): 4}
    assert [sum(series.y) for series in user.page.histogram.chart.series] == [9, 4]
