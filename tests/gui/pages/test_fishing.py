import re

import pytest
from PySide6.QtWidgets import QTableView

from core.base import translation
from core.base.messages import tr
from core.project import analyses
from core.project.contents import Contents, Properties
from core.species.facts import Evidence, SpeciesFacts
from reefpva_gui.results.table_view import TableView
from tests.core.analyses.counts.fished_lengths import reef
from tests.stocks import inputs_with

SURVEY = inputs_with(reef(3, 4)).survey


def open_the_species(user):
    user.click(tr("State of the reef"))
    user.click_cell(user.visible(QTableView)[0], 0, 1)


@pytest.mark.parametrize("language", ["en", "es"])
def test_from_a_maximum_length_to_a_size_limit(user, tmp_path, language):
    translation.use_language(language)
    rough = tr("This is rough, since its growth or its death rate is taken from other species.")
    user.open(Contents(SURVEY), tmp_path / "reef.reefpva")
    open_the_species(user)
    assert rough not in user.text()
    user.fill(tr("Longest"), "120")
    user.click(tr("Use it"))
    assert rough in user.page.cards["spawning"].text.text()
    advised = re.search(r"(\d+) cm", user.page.cards["outlook"].text.text())[1]
    user.click(tr("Compare actions"))
    assert f"{advised} cm" in user.text()
    user.slide("min_size_cm", 0.6)
    (saved,) = (each for each in user.contents.analyses.values() if each.kind == "actions")
    chosen = analyses.settings_of(saved).min_size_cm
    names = [str(each.action.label) for each in analyses.result_of(saved).by_lengths.places[0].outcomes]
    assert tr("Set a minimum size of {length:g} cm", length=chosen) in names


def test_the_life_history_is_typed_with_its_source_and_reaches_the_analysis(user, tmp_path):
    facts = SpeciesFacts(k=0.16, natural_mortality=0.2, maturity_cm=42)
    user.open(Contents(SURVEY, Properties(species={"Grouper": facts})), tmp_path / "reef.reefpva")
    open_the_species(user)
    user.click("Life history…")
    user.fill("linf_cm", "8o")
    assert "“8o” is not a number." in user.text() and not user.front.save.isEnabled()
    user.fill("linf_cm", "40")
    assert "“Matures at”, 42 cm, is not below “L∞”, 40 cm." in user.text()
    for name, text in (("linf_cm", "80"), ("linf_cm_cv", "3"), ("linf_cm_source", "<b>Ruiz")):
        user.fill(name, text)
    assert "80 (75.4 to 84.8) · <b>Ruiz" in user.text()
    user.click("Save")
    assert user.contents.properties.species["Grouper"].evidence == (Evidence(of="linf_cm", cv=0.03, source="<b>Ruiz"),)
    assert "unless its large fish live out of sight" in user.page.conclusion.text()
    user.click("Details")
    assert "It looks heavily fished" in user.text()
    user.click("By period")
    assert user.visible(TableView)[0].model.table.rows[0][1] > 100
