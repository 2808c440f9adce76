"""What files say of sites and species."""

import math

import pytest

from core.base.messages import InputError, msg
from core.importing.counts.reader import read_survey
from core.importing.export import write_survey
from core.importing.species_table import read_species, write_species
from core.project.adding_counts import match_survey
from core.project.contents import Contents, Properties
from core.project.file import read_project
from core.species.facts import SpeciesFacts
from tests.surveys import assert_same_survey, survey_of

COUNTS = """year;site;transect;area;Latitud;Longitud;protected;protected_since;rc;species;Familia;talla;count;a;b
2020;Wall;1;100;25°45'00"N;111,25 W;yes;14/03/2005;North;Cod;Gadidae;20;3;0,012;3,1
2020;Wall;1;100;25°45'00"N;111,25 W;yes;14/03/2005;North;Cod;Gadidae;30;1;0,012;3,1
2020;Bay;1;100;-8,5;120;no;;North;Cod;NA;20;1;0,02;3
2020;Bay;1;100;-8,5;120;no;;North;Eel;;20;1;0,00001;3
"""


def written(tmp_path, text):
    (tmp_path / "table.csv").write_text(text, "utf-8")
    return tmp_path / "table.csv"


def test_a_survey_s_own_columns_give_its_sites_and_species(tmp_path):
    reading = read_survey(written(tmp_path, COUNTS))
    wall, bay = reading.survey.transects[["latitude", "longitude", "protected_since", "pair"]].values.tolist()
    assert wall == [25.75, -111.25, 2005, "North"] and bay[:2] == [-8.5, 120] and math.isnan(bay[2])
    assert reading.species == {"Cod": SpeciesFacts(family="Gadidae", weight_a=0.012, weight_b=3.1)}
    assert {"species-values-differ", "weights-left-out"} <= {notice.code for notice in reading.notices}
    write_survey(reading.survey, tmp_path / "export.csv")
    assert_same_survey(read_survey(tmp_path / "export.csv").survey, reading.survey)


def test_columns_named_a_and_b_that_hold_counts_are_no_weights(tmp_path):
    text = "year,site,transect,area,species,count,a,b\n2020,Wall,1,100,Cod,2,3,2\n2020,Wall,1,100,Eel,2,1,4\n"
    reading = read_survey(written(tmp_path, text))
    assert not reading.species and "“a” and “b” gave no data" in reading.notices[-1].text


def test_what_was_typed_about_a_site_outlives_importing_its_counts_again():
    typed = survey_of({"protection": "protected", "protected_since": 2005, "fish": [(20, 1)]})
    contents = Contents(typed, Properties(species={"Grouper": SpeciesFacts(maturity_cm=35, weight_a=0.01, weight_b=3)}))
    incoming = Properties(species={"grouper": SpeciesFacts(family="Serranidae", weight_a=0.02, weight_b=2.9)})
    merge = match_survey(contents, survey_of({"fish": [(20, 2)]}, {"year": 2021}), incoming)
    after = contents.after(merge.change(msg("Import"), "replace"))[0]
    assert after.survey.transects[["protection", "protected_since"]].fillna(0).values.tolist() == [
        ["protected", 2005],
        ["", 0],
    ]
    assert after.properties.species == {"Grouper": contents.properties.species["Grouper"].changed(family="Serranidae")}


@pytest.mark.parametrize(
    "text",
    [
        "species,family,a,b,max_length_cm,target\nLutjanus gibbus,Lutjanidae,0.0131,3.14,50,yes\n",
        "Mis peces\n\nGénero;Especie;Familia;a;b;Talla máxima (mm);Comercial\n"
        "Lutjanus;gibbus;Lutjanidae;0,0131;3,14;500;sí\n",
    ],
)
def test_a_table_of_species_is_read_however_it_is_headed(tmp_path, text):
    facts = SpeciesFacts(family="Lutjanidae", weight_a=0.0131, weight_b=3.14, max_length_cm=50, target=True)
    assert read_species(written(tmp_path, text)) == ({"Lutjanus gibbus": facts}, [])


@pytest.mark.parametrize("name", ["species.csv", "species.xlsx"])
def test_an_exported_table_of_species_reads_back(tmp_path, name):
    facts = {"=Cod": SpeciesFacts(target=True, group="+big", first_year=2004, weight_length="fork", length_ratio=0.9)}
    write_species(["=Cod", "Eel"], facts, tmp_path / name)
    assert read_species(tmp_path / name) == (facts, [])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("species,a,b\nCod,0.01,3\nEel,0.01,thirty\n", "Row 3, Eel: “Weight b” cannot be thirty"),
        ("species,a,b\nCod,0.00001,3\n", "grams from a length in centimetres"),
        ("site,depth\nWall,3\n", "no header that names the species"),
    ],
)
def test_a_bad_table_of_species_is_refused_by_its_row(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        read_species(written(tmp_path, text))


def test_the_command_adds_a_table_of_species_to_a_project(reefpva, tmp_path):
    project = tmp_path / "reef.reefpva"
    reefpva("import", written(tmp_path, COUNTS), "--into", project)
    done = reefpva("import-species", written(tmp_path, "species,a,b\nCOD,0.02,3\n"), "--into", project)
    assert "The table has nothing on Eel" in done.err
    assert read_project(project).properties.species == {
        "Cod": SpeciesFacts(family="Gadidae", weight_a=0.02, weight_b=3)
    }
