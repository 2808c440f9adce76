"""One assessment of a species, and what its page, the brief and the command make of it."""

from dataclasses import replace
from functools import cache

import pandas as pd
import pytest

from core import runner
from core.answers import wording
from core.answers.cards import cards_of
from core.answers.species import assess_species
from core.base.progress import unwatched
from core.project.contents import Contents, Properties
from core.project.file import write_project
from core.report.brief import compose_brief
from core.report.outline import Words
from core.report.settings import ReportSettings
from core.species.facts import SpeciesFacts
from core.surveys.survey import Survey
from tests.core.analyses.counts import community
from tests.core.analyses.counts.fished_lengths import FISH, reef
from tests.stocks import inputs_with
from tests.surveys import survey_of

KNOWN = SpeciesFacts(
    linf_cm=FISH.linf, k=FISH.k, natural_mortality=FISH.m, maturity_cm=FISH.maturity, capture_cm=FISH.capture
)


@cache
def fished(f_over_m, facts=KNOWN):
    return Contents(inputs_with(reef(f_over_m)).survey, Properties(species={"Grouper": facts}))


def judged(contents):
    return assess_species(contents, "Grouper", needed=("spawning", "actions"))


def brief_lines(contents):
    report = compose_brief(contents, "Park", ReportSettings(), unwatched)[0]
    return [str(part.text) for part in report.parts if isinstance(part, Words)]


def test_an_overfished_stock_s_conclusion_names_the_cut_and_a_healthy_one_s_names_none():
    heavy, light = wording.advice(judged(fished(2.5))), wording.advice(judged(fished(0)))
    assert str(heavy.sentence).startswith("Cutting the catch by") and str(heavy.sentence) in str(heavy.text)
    assert (str(light.text), light.sentence) == ("No new action is needed.", "")


def test_the_page_the_brief_and_the_command_say_the_same(reefpva, tmp_path):
    contents = fished(2.5)
    found = assess_species(contents, "Grouper")
    page, advice = cards_of(found), wording.advice(found)
    write_project(tmp_path / "park.reefpva", contents)
    printed = reefpva("species", tmp_path / "park.reefpva", "--species", "Grouper", "--json").json
    assert printed["cards"] == {key: str(card.text) for key, card in page.cards.items()}
    assert printed["conclusion"] == str(page.conclusion)
    assert str(page.conclusion).endswith(str(advice.sentence)) and str(advice.text) in printed["cards"]["outlook"]
    assert f"Grouper: {wording.fishing(found).sentence} {advice.text}" in brief_lines(contents)
    assert "adjusted for which sites were swum" in printed["cards"]["happened"]
    assert [str(step.label) for step in page.cards["outlook"].steps] == ["Forecast and risk", "Compare actions"]
    assert (page.cards["spawning"].status, page.cards["spawning"].asks) == ("declining", [])


def test_without_a_life_history_the_page_asks_and_advises_nothing():
    contents = fished(2.5, SpeciesFacts(target=True))
    found = judged(contents)
    card = cards_of(found).cards["spawning"]
    assert wording.advice(found) is None and card.asks == ["max_length_cm"] and card.status is None
    assert f"The longest counted here was {contents.survey.observations['length_cm'].max():g} cm" in str(card.text)
    assert "For advice on Grouper, give the maximum length on the species' page." in brief_lines(contents)


@pytest.mark.parametrize(("risk", "is_said"), [(0.49, False), (0.51, True)])
def test_a_risk_enters_the_conclusion_when_it_is_likelier_than_not(risk, is_said):
    found = assess_species(Contents(survey_of(*community.reef())), "Grouper", needed=["forecast"])
    (prospect,) = found.forecast.prospects
    prospects = [prospect.model_copy(update={"decline_at_end": risk})]
    found = replace(found, forecast=found.forecast.model_copy(update={"prospects": prospects}))
    answer = wording.outlook(found)
    assert f"{risk:.0%}" in str(answer.text)
    assert (str(answer.text) in str(wording.conclusion_of(found))) == is_said


def test_each_answer_is_shown_as_soon_as_it_is_known():
    shown = []

    def watch(step):
        if (keys := list(wording.answers(step.partial()))) not in shown:
            shown.append(keys)

    assess_species(fished(0), "Grouper", progress=watch)
    assert shown == [list(wording.TOPICS)[:n] for n in (1, 2, 3, 4)]


def test_a_result_is_worked_out_once(monkeypatch):
    contents = fished(0)
    judged(contents)
    monkeypatch.setattr(runner, "run", None)
    assert judged(replace(contents)).spawning.overall.now.verdict == "enough"


def test_a_card_that_cannot_answer_says_why():
    found = assess_species(Contents(survey_of(*community.reef()[:8])), "Grouper", needed=["protection"])
    assert str(wording.happened(found).text) == "Too little to go on: too few years."
    assert str(wording.protection(found).text) == "Which sites are protected?"


def test_the_brief_advises_on_a_target_before_a_commoner_species():
    survey = fished(2.5).survey
    fish = survey.observations
    snapper = fish[fish["transect_id"] > 1].assign(species="Snapper")
    both = Survey.of(survey.transects, pd.concat([fish, snapper.set_axis(snapper.index + fish.index.max())]))
    facts = {"Grouper": KNOWN, "Snapper": KNOWN.with_values(target=True)}
    advised = [
        line.split(":")[0] for line in brief_lines(Contents(both, Properties(species=facts))) if "Cutting" in line
    ]
    assert advised == ["Snapper", "Grouper"]
