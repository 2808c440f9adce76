import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from core.base.messages import msg
from core.climate.phases import Climate
from core.project import analyses
from core.project.contents import Change, Contents
from core.project.file import read_project
from reefpva_gui.results.chart_view import ChartView
from tests.gui.projects import EXACT, with_analysis
from tests.gui.user import jobs_running
from tests.shared import shared_file
from tests.surveys import COOL, LORETO, LORETO_PUBLISHED, exact_transects, survey_of


def result(user):
    return analyses.result_of(user.page.saved)


def test_loreto_from_the_start_page_to_the_published_figures(user):
    user.click("Import a file")
    user.pick_file(shared_file(*LORETO))
    assert "1,981 transects" in user.text()
    user.click("Import")
    user.click("Overview")
    user.click("Assess viability…")
    user.fill("Search the species", "myct rosa")
    user.choose("last_year", "2004")
    user.click("Next")
    user.click("Next")
    user.click("Use it")
    chart = user.front.step.chart
    height = max(count or 0 for series in chart.chart.series for count in series.y) / 2
    user.drag(
        chart.viewport(), user.point(chart, user.front.draft["adult_above_cm"], height), user.point(chart, 35, height)
    )
    assert user.field("adult_above_cm").text() == "35"
    user.click("Next")
    user.click("Next")
    user.fill("el_nino_probability", "55")
    user.click("Next")
    user.click("estimator=inverse")
    user.click("Run")

    found = {each.name: each.inverse for each in result(user).populations}
    for name, (cool, warm, rate) in LORETO_PUBLISHED.items():
        assert np.ravel(list(found[name].matrices.values())) == pytest.approx([*cool, *warm], abs=1e-3)
        assert found[name].lambda_s == pytest.approx(rate, abs=0.005)
    first = user.page.view.verdicts.topLevelItem(0)
    assert [first.text(column)[:11] for column in range(3)] == ["Carmen", "▼ Declining", "λs 0.73 (0."]


def test_an_example_runs_when_opened_and_fills_in_live(user):
    seen = set()
    user.click("More examples")
    user.click("Leopard grouper: viability and forecast", wait=False)
    user.qtbot.waitUntil(lambda: user.window.workspace is not None, timeout=60_000)
    user.page.runner.progressed.connect(lambda step: seen.add(str(user.page.view.document.headline)))
    user.wait()
    assert any(text.startswith("Working") for text in seen)
    assert "simulated" in user.text()
    assert {verdict.name: verdict.status for verdict in user.page.view.document.verdicts}["Isla Norte"] == "declining"


def test_a_setup_is_edited_run_again_kept_and_goes_out_of_date(user, tmp_path):
    user.open(with_analysis(), tmp_path / "reef.reefpva")
    assert result(user).populations[0].inverse.matrices["la_nina"] == pytest.approx(COOL)
    user.click("Step by step…")
    user.click("2  Populations")
    user.click("South")
    user.click("4  Bounds")
    user.click("use_adult_mortality")
    user.fill("adult_mortality", "0,4")
    assert "adult survival up to 67%" in user.text()
    user.click("Run")
    assert [each.inverse.matrices["la_nina"][1][1] for each in result(user).populations] == pytest.approx(
        [np.exp(-0.4)]
    )
    assert "Out of date" not in user.text()

    user.click("Transects")
    user.click_cell(user.page.transects.view, 0, 13)
    user.keys("Murky", "<Enter>")
    user.click("Check")
    assert "Out of date" not in user.text()
    user.click("Transects")
    user.click_cell(user.page.transects.view, 0, 8)
    user.keys("100", "<Enter>")
    user.click("Check")
    assert "Out of date" in user.text()
    user.menu("File", "Close")
    assert analyses.result_of(read_project(tmp_path / "reef.reefpva").analyses[1]).settings.adult_mortality == 0.4


def test_problems_show_beside_their_field_and_run_goes_to_them(user, tmp_path):
    user.open(with_analysis(), tmp_path / "reef.reefpva")
    user.click("Step by step…")
    user.click("5  Climate")
    user.fill("el_nino_probability", "155")
    user.click("1  Species")
    user.click("Run")
    assert user.front.step.title.template == "Climate"
    assert "must be at most 100%, not 155%" in user.text() and not user.front.problem.isVisible()
    user.fill("el_nino_probability", "half")
    assert "“half” is not a number" in user.text()
    user.click("Cancel")
    assert analyses.settings_of(user.page.saved).el_nino_probability is None


def test_a_year_past_the_table_is_asked_for_on_the_timeline(user, tmp_path):
    end = max(Climate().record(9))
    late = survey_of(*(each | {"year": each["year"] - 2006 + end} for each in exact_transects()))
    user.open(with_analysis(Contents(late)), tmp_path / "reef.reefpva")
    assert f"after the survey of {end + 1}" in user.text()
    user.click("Step by step…")
    user.click("Run")
    user.click(f"{end + 1}\n?")
    user.click("Run")
    assert user.contents.properties.climate.typed == {end + 1: "el_nino"}
    assert result(user).populations[0].phases[end + 1] == "el_nino"


def test_the_climate_screen_loads_an_index_and_refuses_another_file(user, tmp_path):
    (tmp_path / "index.txt").write_text("\n".join(f"{year} " + " -1.0" * 12 for year in range(1997, 2001)))
    (tmp_path / "notes.txt").write_text("Dear diary")
    user.open(EXACT, tmp_path / "reef.reefpva")
    user.click("Climate")
    user.click("Load an index…")
    user.pick_file(tmp_path / "notes.txt")
    assert "notes.txt cannot be read as a climate index" in user.text()
    user.click("Close")
    user.click("Load an index…")
    user.pick_file(tmp_path / "index.txt")
    user.click("Negative during El Niño")
    assert user.contents.properties.climate.record(9) == dict.fromkeys((1997, 1998, 1999), "el_nino")
    user.click("Use the built-in phases")
    assert "Oceanic Niño Index" in user.text()


@pytest.mark.parametrize("how", ["cancel", "close"])
def test_stopping_mid_run_leaves_no_thread_and_no_half_result(user, tmp_path, how):
    user.open(EXACT, tmp_path / "other.reefpva")
    endless = with_analysis(bootstraps=100_000).analyses[1]
    user.window.workspace.session.apply(Change(msg("New"), analyses={9: endless}))
    user.click("Check", wait=False)
    steps = []
    user.page.runner.progressed.connect(steps.append)
    user.qtbot.waitUntil(lambda: bool(steps) and steps[-1].done > 100, timeout=60_000)
    if how == "cancel":
        user.click("Cancel")
        assert "no result yet" in user.text()
    user.window.close()
    assert not jobs_running()
    assert steps[-1].done < steps[-1].total / 10
    assert read_project(tmp_path / "other.reefpva").analyses[9].result is None


def test_a_result_can_be_read_copied_exported_and_managed(user, tmp_path):
    user.open(with_analysis(), tmp_path / "reef.reefpva")
    user.click("Densities")
    user.choose("Show", "South")
    chart = user.visible(ChartView)[0]
    assert "Fish per hectare: 1,600" in chart.value_near(chart.mapToScene(user.point(chart, 2000, 1600)))
    user.click("What is this?")
    assert "mean over all the transects" in user.text()
    user.click("Copy")
    assert QApplication.clipboard().image().width() > 2000
    for kind, name, start in (
        ("PNG", "plot.png", b"\x89PNG"),
        ("SVG", "plot.svg", b"<?xml"),
        ("CSV", "plot.csv", b"\xef\xbb\xbfSeries,Year"),
    ):
        user.click("Export…")
        user.pick_file(tmp_path / "plot", kind)
        assert (tmp_path / name).read_bytes().startswith(start)
    user.click("Show the numbers")
    user.click("Copy")
    assert QApplication.clipboard().text().splitlines()[1].startswith("Juveniles\t2000\t1,600")

    user.menu("More", "Duplicate")
    user.menu("More", "Rename")
    user.keys("<Ctrl+A>", "<b>Mine</b> & co", "<Enter>")
    user.wait()
    assert user.page.title.text() == "<b>Mine</b> & co" and user.page.title.textFormat() == Qt.TextFormat.PlainText
    user.menu("More", "Delete")
    assert [saved.name for saved in user.contents.analyses.values()] == ["Check", "State of the reef"]
    user.menu("Edit", "Undo")
    assert user.contents.analyses[3].name == "<b>Mine</b> & co"


def test_a_warning_leads_to_its_transects(user, tmp_path):
    user.open(with_analysis(populations=("South",)), tmp_path / "reef.reefpva")
    user.click_link(user.page.view.notices, "Show them")
    model = user.page.transects.model
    assert {model.text(row, 1) for row in range(len(model.shown))} == {"South"}
    user.click("Show all")
    assert len(model.shown) == 36
