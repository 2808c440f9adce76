import pytest

from core.base.messages import InputError, msg
from core.project.adding_counts import match_survey
from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from tests.surveys import assert_same_survey, survey_of

OWN = Contents(survey_of({"fish": [(20, 2), (20, 1)]}, {"fish": [(30, 4)]}))
SNAPPER = {"species": "Snapper", "length_cm": 25, "count": 7}
INCOMING = survey_of({"fish": [(20, 3)]}, {"fish": [(30, 5), SNAPPER]}, {"fish": [(40, 1)]})


def test_transects_already_there_are_a_question():
    merge = match_survey(OWN, INCOMING)
    with pytest.raises(InputError, match=r"2 of the 3 transects are already in the project. The counts differ on 1\."):
        merge.change(msg("Import"), None)


@pytest.mark.parametrize(
    ("choice", "fish"),
    [
        ("skip", {1: 3, 2: 4, 3: 1}),
        ("replace", {1: 3, 2: 12, 3: 1}),
        ("combine", {1: 3, 2: 11, 3: 1}),
        ("add", {1: 3, 2: 4, 3: 3, 4: 12, 5: 1}),
    ],
)
def test_each_answer_and_its_undo(choice, fish):
    merged, undo = OWN.after(match_survey(OWN, INCOMING).change(msg("Import"), choice))
    assert merged.survey.observations.groupby("transect_id")["count"].sum().to_dict() == fish
    assert merged.survey.transects.index.tolist() == list(fish)
    assert_same_survey(merged.after(undo)[0].survey, OWN.survey)


def test_another_laptops_spelling_and_species_values_are_taken_in():
    facts = {"GROUPER": SpeciesFacts(max_length_cm=86)}
    merge = match_survey(
        OWN, survey_of({"site": "reef", "fish": [(20, 3)]}, species="GROUPER"), Properties(species=facts)
    )
    assert "The counts are the same" in str(merge.question)
    assert "“reef” as “Reef” and “GROUPER” as “Grouper”" in merge.notices[0].text
    assert OWN.after(merge.change(msg("Merge"), "skip"))[0].properties.species == {"Grouper": facts["GROUPER"]}


def test_a_file_of_one_other_species_warns_of_false_zeros():
    assert [n.code for n in match_survey(OWN, survey_of({"year": 2021, "fish": [SNAPPER]})).notices] == [
        "one-species-file"
    ]
    assert not match_survey(OWN, survey_of({"year": 2021, "fish": [(20, 1)]})).notices


def test_combining_widens_what_a_transect_counted():
    own = Contents(survey_of({"only_species": "Grouper", "fish": [(20, 1)]}))
    change = match_survey(own, survey_of({"only_species": "Snapper", "fish": [SNAPPER]})).change(
        msg("Import"), "combine"
    )
    assert own.after(change)[0].survey.transects["only_species"].tolist() == ["Grouper; Snapper"]
