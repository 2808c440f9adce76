import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QComboBox, QLabel, QTabBar

from core import runner
from core.project import analyses
from core.project.contents import Contents
from core.project.file import read_project
from reefpva_gui.widgets import preferences, theme
from tests.surveys import assert_same_survey, survey_of

GROUPER, PARROT, OTHER = "Mycteroperca rosacea", "Scarus ghobban", "Scarus compressus"


def dive(site, number, *names, **more):
    fish = [{"species": name, "length_cm": 20, "count": 1} for name in names]
    return {"month": 9, "day": 14, "site": site, "transect": number, "observer": "Ana", "fish": fish} | more


SURVEY = survey_of(
    dive("Wall", "1", GROUPER, OTHER, population="North", protection="Protected"),
    dive("Cave", "1", PARROT, population="South", protection="Fished"),
    dive("Cave", "2", PARROT, population="South", protection="Fished"),
)


@pytest.fixture
def entry(user, tmp_path):
    user.open(Contents(SURVEY), tmp_path / "reef.reefpva")
    user.click("Transects")
    user.click_cell(user.page.transects.view, 2, 0)
    return user.page


def rows(entry, *keys):
    model = entry.transects.model
    return [tuple(model.text(row, model.sheet.column_of(key)) for key in keys) for row in range(3, len(model.shown))]


def added(contents):
    fish = contents.survey.observations[4:]
    return fish[["transect_id", "species", "length_cm", "count"]].to_numpy().tolist()


def test_slates_are_typed_as_tally_lines_with_the_dive_carried_forward(user, entry, tmp_path):
    user.keys("<Ctrl+T>", "2021-09-20", *["<Enter>"] * 3, "myro 25x3 30 40x2")
    assert f"{GROUPER}  ·  3 of 25 cm  ·  1 of 30 cm  ·  2 of 40 cm" in user.text()
    user.keys("<Enter>", "55", "<Enter>", "sg 10", "<Enter>", "<Ctrl+Z>", "<Ctrl+T>", "0")
    user.keys("<Ctrl+Shift+T>", "w", "<Enter>", "<Enter>", "m35")
    assert rows(entry, "date", "population", "site", "transect", "observer", "protection", "fish") == [
        ("2021-09-20", "South", "Cave", "1", "Ana", "Fished", "7"),
        ("2021-09-20", "South", "Cave", "2", "Ana", "Fished", "No fish seen"),
        ("2021-09-20", "North", "Wall", "1", "Ana", "Protected", "Not entered"),
    ]
    user.window.close()
    assert added(read_project(tmp_path / "reef.reefpva")) == [
        *([4, GROUPER, *fish] for fish in ((25, 3), (30, 1), (40, 2), (55, 1))),
        [6, GROUPER, 35, 1],
    ]


def test_a_line_never_goes_to_a_guessed_species_or_another_transect(user, entry):
    user.fill("Tally line", "zz 25")
    user.keys("<Enter>", "<Ctrl+T>")
    assert "No species matches “zz”" in user.text() and not rows(entry)
    user.keys("<Alt+Up>")
    assert user.field("Tally line").text() == ""
    user.keys("<Alt+Down>")
    user.choose("Species of the tally line", "New species: Zz")
    user.click("Add")
    user.keys("sc 30", "<Enter>")
    assert "“sc” fits 2 species" in user.text()
    user.keys("<Down>", "<Down>", "<Enter>", "sc 35")
    user.click_cell(entry.transects.view, 0, 0)
    assert added(user.contents) == [[3, "Zz", 25, 1], [3, OTHER, 30, 1], [3, OTHER, 35, 1]]

    user.click("Slate by transect")
    user.fill("Species", "sca gho")
    user.keys("<Enter>")
    assert (entry.counts.current_species, entry.counts.grid.sheet.totals()[0]) == (PARROT, "2")
    user.fill("Species", "Tuna")
    user.keys("<Enter>")
    assert "No such species yet" in user.text()


def test_the_dates_order_is_asked_once_without_stopping_the_typing(user, entry, tmp_path):
    user.keys("<Ctrl+T>", "03/04/2021", "<Enter>", "Arch", "<Enter>", "<Enter>", "m25", "<Ctrl+T>", "m30")
    assert "Which date is “03/04/2021”?" in user.text()
    other = {"2021-04-03": ("4 March 2021", "2021-03-04"), "2021-03-04": ("3 April 2021", "2021-04-03")}
    answer, date = other[rows(entry, "date")[0][0]]
    user.click(answer)
    user.keys("x2", "<Enter>")
    assert rows(entry, "date", "site", "fish") == [(date, "Arch", "1"), (date, "Arch", "2")]

    user.keys("<Ctrl+W>")
    user.open(Contents(SURVEY), tmp_path / "other.reefpva")
    user.click("Transects")
    user.click("New transect")
    user.keys("03/04/2021", "<Down>")
    assert rows(user.page, "date") == [(date,)] and "Which date" not in user.text()
    user.menu("Cells", "Dates are typed as", "Year, month, day")
    user.keys("21-09-14", "<Down>")
    assert rows(user.page, "date")[1] == ("2021-09-14",)


def test_a_merge_keeps_the_commoner_spelling_and_says_so(user, tmp_path):
    survey = survey_of(dive("Bajo", "1", "Gorper"), dive("Baoj", "1", "Groper"), dive("Baoj", "2", "Groper"))
    user.open(Contents(survey), tmp_path / "reef.reefpva")
    user.click("Transects")
    for screen, said in (
        ("Species", "“Groper” stays, and takes all the records of “Gorper”"),
        ("Sites", "“Baoj” stays"),
    ):
        user.click(screen)
        user.click_cell(user.page.grid.view, 0, 0)
        user.click_cell(user.page.grid.view, 1, 0, Qt.KeyboardModifier.ShiftModifier)
        user.click("Merge…")
        assert said in user.text()
        if screen == "Sites":
            user.click("Bajo (1 record)")
            assert "“Bajo” stays" in user.text()
        user.click("Merge")
    merged = user.contents.survey
    assert (set(merged.observations["species"]), set(merged.transects["site"])) == ({"Groper"}, {"Bajo"})


def test_a_search_with_no_match_runs_on_no_species(user, entry):
    user.click("Overview")
    user.click("Assess viability…")
    for letters, said in (("zebra", "No species matches “zebra”."), ("scarus", "Choose one in the list.")):
        user.fill("Search the species", "myc")
        user.fill("Search the species", letters)
        user.click("Run")
        assert said in user.text() and "viability" not in {each.kind for each in user.contents.analyses.values()}
    user.click(OTHER)
    assert "Choose one" not in user.text() and user.front.draft.settings().species == OTHER


def clipped(page):
    """The texts on a screen that have less room than they need."""
    found = []
    for kind in (QAbstractButton, QComboBox, QTabBar, QLabel):
        for each in filter(kind.isVisible, page.findChildren(kind)):
            text = each.currentText() if kind is QComboBox else "tabs" if kind is QTabBar else each.text()
            if kind is QLabel and each.wordWrap():
                fits = each.height() >= each.heightForWidth(each.width())
            elif kind is QComboBox:
                fits = each.width() >= each.fontMetrics().horizontalAdvance(text) + 24
            else:
                fits = each.width() >= each.sizeHint().width()
            found += [text] if text and not fits else []
    return found


@pytest.mark.parametrize("language", ["en", "es"])
def test_nothing_clips_with_large_text(user, entry, prepared, request, language):
    request.addfinalizer(lambda: (preferences.put("text", ""), theme.apply(prepared)))
    preferences.put("language", language)
    user.window.set_preference("text", "large")
    user.wait()
    user.page.transects.setFocus()
    user.keys("<Ctrl+T>", "03/04/2021", "<Enter>", "<Ctrl+F>")
    for place in (0, 1, 2, "sites", "species", "samples"):
        user.page.counts.tabs.setCurrentIndex(place) if isinstance(place, int) else user.window.workspace.go_to(place)
        user.wait()
        assert (clipped(user.page), user.window.width(), user.window.height()) == ([], 1366, 740), place


def test_a_days_slates_bring_the_state_of_the_reef_up_to_date(user, tmp_path):
    years = [dive("Wall", str(n), GROUPER, PARROT, year=year) for year in range(2014, 2021) for n in (1, 2, 3)]
    user.open(Contents(survey_of(*years)), tmp_path / "reef.reefpva")
    assert "from 2014 to 2020" in user.text()
    user.click("Enter counts")
    user.click("New transect")
    user.keys("2021-09-20", *["<Enter>"] * 3, "m20x4/2", "<Enter>", "s20", "<Ctrl+T>", "m25x3")
    user.click("New transect")
    user.click("State of the reef")
    assert "from 2014 to 2021" in user.text() and "1 transect is not entered" in user.text()

    user.click_link(user.page.view.notices, "Show them")
    user.click("No fish seen")
    user.click("State of the reef")
    assert "not entered" not in user.text()
    # The same slates, as they would come from a file.
    counts = [((GROUPER, 20, 4), (GROUPER, 25, 2), (PARROT, 20, 1)), ((GROUPER, 25, 3),), ()]
    slates = [
        dive("Wall", str(n), year=2021, day=20)
        | {"fish": [{"species": name, "length_cm": cm, "count": count} for name, cm, count in fish]}
        for n, fish in enumerate(counts, 1)
    ]
    assert_same_survey(user.contents.survey, survey_of(*years, *slates))
    assert analyses.is_current(user.page.saved, runner.inputs_of(Contents(survey_of(*years, *slates))))

    user.click("Enter counts")
    user.click("New transect")
    user.click("State of the reef")
    assert "1 transect is not entered" in user.text()
