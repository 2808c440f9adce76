"""The window, the command line and `core.analyse` give one answer."""

from dataclasses import replace
from functools import cache

import pytest

import core
from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.document import NextStep
from core.base.json_output import with_notices
from core.cli.flags import command_words
from core.examples import example
from core.project import analyses, following
from core.project.contents import Contents, Properties
from core.project.file import write_project
from core.species.facts import SpeciesFacts
from core.surveys.survey import Survey
from tests.core.analyses.counts.two_populations import SURVEY
from tests.gui.projects import with_analysis
from tests.surveys import TYPED_CLIMATE

# No setting below is given these, so each route must find them for itself.
FACTS = SpeciesFacts(maturity_cm=35, natural_mortality=0.3)
QUICK = {"bootstraps": 20, "simulated_years": 2000, "populations": ("Rising",)}
GIVEN = {
    **dict.fromkeys(("viability", "hindcast"), QUICK),
    "forecast": QUICK | {"runs": 200},
    "actions": QUICK | {"fishing_share": 0.5},
    "spawning": {"linf_cm": 85.0},
    "per-recruit": {"capture_cm": 15.0},
}


@cache
def project_for(takes):
    if takes != "samples":
        inside = SURVEY.transects["site"].isin(["A", "C"]).map({True: "Protected", False: "Fished"})
        marked = Survey(SURVEY.transects.assign(protection=inside), SURVEY.observations)
        return Contents(marked, Properties(climate=TYPED_CLIMATE, species={"Grouper": FACTS}))
    return example("thumbprint-emperor")


@pytest.mark.parametrize("kind", KINDS)
def test_a_new_analysis_gives_the_same_by_every_route(user, reefpva, tmp_path, kind):
    analysis, contents, path = load(kind), project_for(KINDS[kind].takes), tmp_path / "reef.reefpva"
    given = dict(GIVEN.get(kind, {}))
    user.open(contents, path)
    user.window.workspace.take_step(NextStep("", kind, given, at_once=True))
    user.wait()
    saved = user.page.saved
    assert saved.kind == kind
    window = with_notices(analysis.as_json(analyses.result_of(saved)), [])
    user.menu("File", "Close")

    write_project(path := tmp_path / "untouched.reefpva", contents)
    settings = analyses.settings_of(saved)
    # The window starts a model that needs no data on published values, which the others must be given.
    if KINDS[kind].takes != "samples" and not analysis.needs_data:
        given = settings.model_dump(exclude_defaults=True)
    printed = reefpva(kind, path, *command_words(analysis.settings.model_construct(**given)), "--json").json
    assert core.analyse(kind, path, **given) == printed
    assert printed | {"notices": []} == window


def test_what_the_project_knows_of_the_species_is_used_and_said(tmp_path):
    write_project(path := tmp_path / "reef.reefpva", project_for("counts"))
    found = core.analyse("viability", path, **QUICK)
    assert found["populations"][0]["verdict_from"] == "state-space"
    assert {"boundary-from-project", "bound-from-project"} <= {notice["code"] for notice in found["notices"]}
    declined = core.analyse("viability", path, adult_above_cm=None, **QUICK)
    assert declined["populations"][0]["verdict_from"] == "trend"


def test_a_script_takes_the_reading_options(reefpva, tmp_path):
    path = tmp_path / "counts.csv"
    path.write_text("year,site,transect,species,Xq\n2020,A,1,Cod,3\n2020,B,1,Cod,9\n")
    reading = {"area_m2": 60, "columns": {"count": "Xq"}, "where": {"site": "A"}}
    found = core.analyse("density", path, reading=reading)
    assert found["rows"][0]["total_per_ha"] == pytest.approx(500)
    assert found == reefpva("density", path, "--area", 60, "--map", "count=Xq", "--where", "site=A", "--json").json
    for wrong, code in (({"area": 60}, "unknown-setting"), ({"length_unit": "feet"}, "bad-setting")):
        with pytest.raises(core.InputError) as refusal:
            core.analyse("density", path, reading=wrong)
        assert refusal.value.code == code


def test_running_out_of_memory_is_a_message_for_commands_and_scripts(reefpva, monkeypatch):
    monkeypatch.setattr("core.runner.run", lambda *given: bytearray(2**62))
    done = reefpva("matrix", "--example", "grouper")
    assert (done.status, "ran out of memory" in done.err) == (2, True)
    with pytest.raises(core.InputError, match="ran out of memory"):
        core.analyse("matrix", matrices=[[[1]]])


def test_a_forecast_follows_its_viability_analysis_and_shows_as_out_of_date(user, tmp_path):
    user.open(with_analysis(project_for("counts")), tmp_path / "reef.reefpva")
    user.click("Forecast and risk")
    user.slide("el_nino_probability", 1)
    user.click("Check")
    user.click("Step by step…")
    user.click("3  Stages")
    user.fill("adult_above_cm", "25")
    user.click("5  Climate")
    user.fill("el_nino_probability", "20")
    user.click("Run")
    user.click("Forecast and risk ·")
    followed = analyses.settings_of(user.page.saved)
    assert (followed.adult_above_cm, followed.el_nino_probability) == (25, 1)
    assert "Out of date" in user.text() and "differs from “Check” in: Chance of El Niño." in user.text()
    user.menu("Edit", "Undo")
    assert analyses.settings_of(user.page.saved).adult_above_cm == 35


def test_an_analysis_follows_only_the_setup_that_it_came_from():
    def set_up(kind, name="", **values):
        return analyses.set_up(kind, name, load(kind).settings(**{"species": "Grouper"} | values))

    saved = [
        set_up("viability", adult_above_cm=35),
        set_up("viability", adult_above_cm=20),
        set_up("actions", "Actions · Grouper", adult_above_cm=35, max_adult_survival=0.7),
        set_up("hindcast", adult_above_cm=20),
        set_up("forecast", species="Snapper", adult_above_cm=35),
    ]
    contents = replace(Contents(), analyses=dict(enumerate(saved, 1)))
    edited = set_up("viability", species="Cod", adult_above_cm=40, adult_mortality=0.1)
    changes = following.setup_changes(contents, 1, edited)
    assert list(changes) == [1, 3] and changes[3].name == "Actions · Cod"
    followed = analyses.settings_of(changes[3])
    assert (followed.species, followed.adult_above_cm, followed.max_adult_survival) == ("Cod", 40, None)
