from core.project import analyses
from core.project.contents import Contents, Properties
from tests.core.analyses.counts.two_populations import SURVEY
from tests.gui.projects import with_analysis
from tests.surveys import TYPED_CLIMATE

CONTENTS = Contents(SURVEY, Properties(climate=TYPED_CLIMATE))


def result(user):
    return analyses.result_of(user.page.saved)


def test_from_a_verdict_to_forecast_test_and_effort_by_single_clicks(user, tmp_path):
    user.open(with_analysis(CONTENTS, estimator="state-space"), tmp_path / "reef.reefpva")
    assert [str(series.label) for series in user.page.view.blocks.views[0].chart.series] == ["State-space"]
    user.click("Forecast and risk")
    calm = result(user).prospects[1]
    user.slide("catastrophe_chance", 0.6)
    user.slide("el_nino_probability", 1)
    stormy = result(user)
    assert (round(stormy.settings.catastrophe_chance, 1), stormy.viability.outlook.el_nino_probability) == (0.3, 1)
    assert stormy.prospects[1].decline_any_time > calm.decline_any_time
    assert "Out of date" not in user.text()
    user.menu("Edit", "Undo")
    assert user.field("el_nino_probability").text() == ""

    user.click("Step by step…")
    user.click("6  Future")
    user.fill("Area at Rising", "12")
    user.click("Run")
    user.click("IUCN thresholds")
    user.choose("Show", "Rising")
    assert "fewer than two adults" in user.text()

    user.click("Would it have been right?")
    assert "Fitted up to 2005" in user.text()
    user.fill("last_fitted_year", "2006")
    assert result(user).last_fitted_year == 2006
    user.click("Check")
    user.click("How much more surveying?")
    user.click("Check")
    user.click("How much more surveying?")
    assert [saved.kind for saved in user.contents.analyses.values()].count("power") == 1
    user.slide("yearly_decline_percent", 1)
    assert "a loss of 40% a year" in user.text()
