from dataclasses import replace

from core import runner
from core.analyses.counts.forecast import ForecastSettings
from core.climate.phases import Climate
from core.project import analyses
from core.project.contents import Contents
from tests.core.climate.dated_surveys import INVERSE, JANUARY, SEA, ending_in


def with_forecast():
    settings = ForecastSettings(species="Grouper", runs=200, horizon=3, **INVERSE)
    return replace(Contents(JANUARY), analyses={1: analyses.set_up("forecast", "Ahead", settings)})


def test_the_climate_is_left_out_by_one_click_and_comes_back_as_it_was(user, tmp_path):
    user.open(with_forecast(), tmp_path / "reef.reefpva")
    user.click("Ahead")
    assert "Chance of El Niño" in user.text()
    user.click("Climate")
    assert "not NOAA's definition" in user.text()
    user.click("2003\nEl Niño")
    user.click("Leave the climate out")
    assert not analyses.is_current(user.contents.analyses[1], runner.inputs_of(user.contents))
    assert not user.page.editor.year_buttons[2003].isVisible()
    user.click("Ahead")
    assert "Chance of El Niño" not in user.text()
    user.click("Climate")
    user.click("El Niño and La Niña")
    assert user.contents.properties.climate == Climate(typed={2003: "la_nina"})


def test_an_own_index_is_loaded_and_names_the_years(user, tmp_path):
    (tmp_path / "sea.csv").write_text(SEA)
    user.open(with_forecast(), tmp_path / "reef.reefpva")
    user.click("Climate")
    user.click("My own index…")
    user.front.reject()
    user.wait()
    assert user.contents.properties.climate == Climate() and user.page.editor.kinds["enso"].isChecked()
    user.click("My own index…")
    user.pick_file(tmp_path / "sea.csv")
    assert [user.page.editor.year_buttons[year].text() for year in (2001, 2002)] == ["2001\nCool", "2002\nWarm"]
    user.choose("What the years are called", "High and low")
    assert user.page.editor.year_buttons[2002].text() == "2002\nHigh index"
    user.click("Ahead")
    assert "Chance of a high-index year" in user.text()
    user.click("Run")
    assert "Out of date" not in user.text() and "Niñ" not in user.text()


def test_the_screen_says_when_the_surveys_run_past_the_table(user, tmp_path):
    end = max(Climate().record(9))
    user.open(Contents(ending_in(end + 2)), tmp_path / "reef.reefpva")
    user.click("Climate")
    assert f"after the survey of {end + 1}." in user.text()
    user.click(f"{end + 1}\n?")
    assert "is not known" not in user.text()
    user.click("More help…")
    assert "relative index (RONI)" in user.text()
