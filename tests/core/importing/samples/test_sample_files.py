"""Sampled fish on their way in from files and other laptops, through the subcommands."""

from dataclasses import replace

import pytest
from pytest import approx

from core.base.messages import msg
from core.entry.cells import TypingConventions
from core.entry.names import SiteSheet
from core.entry.sample_rows import write_samples
from core.entry.sheet import Edit
from core.importing.samples.reader import read_samples
from core.methods.life_history.growth import AgedFish
from core.project.file import read_project, write_project
from core.project.renames import renaming
from tests.life_history import emperor, fish, grown

AGE, LENGTH = (each.round(1) for each in grown(40))
CURVE = AgedFish(AGE, LENGTH).fit()


def table(header, line, scale=1, end=""):
    return (
        header
        + "\n"
        + "".join(line.format(age=a, length=scale * b) + "\n" for a, b in zip(AGE, LENGTH, strict=True))
        + end
    )


@pytest.mark.parametrize(
    ("text", "encoding", "scale"),
    [
        (table("age,length", "{age:g},{length:g}"), "utf-8", 1),
        (table("age,length", "{age:g},{length:g}", 10, "3,\nNA,120\n\n"), "utf-8-sig", 10),
        (table("Meros de Bahía\n\nEdad (años);Talla (mm)", "{age:g};{length:.1f}", 10).replace(".", ","), "cp1252", 10),
        (table("ID\tTL\tAge\n\tcm\tyears", "a\t{length:g}\t{age:g}+", end="Mean\t40\t6\n"), "utf-16", 1),
        (table("length,age,notes", "{length:g} cm,{age:g} yr,"), "utf-8", 1),
    ],
    ids=["plain", "gaps", "spanish", "units-row", "units-behind"],
)
def test_growth_is_in_the_files_own_units(reefpva, tmp_path, text, encoding, scale):
    (tmp_path / "fish.csv").write_bytes(text.encode(encoding))
    (group,) = reefpva("growth", tmp_path / "fish.csv", "--json").json["groups"]
    assert [group[key] for key in ("n", "linf", "k", "t0")] == approx(
        [40, CURVE.linf * scale, CURVE.k, CURVE.t0], rel=1e-5
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("a,b\n1,2\n", "--map"),
        ("age,length\n1,12,5\n", "decimal comma"),
        ("scale age,otolith age,length\n1,2,30\n", "Say which"),
        ("age,length\n1,big\n2,big\n3,small\n", "“big” in row 2"),
        ("species,age,length\nA,1,10\nB,1,12\n", "--species"),
    ],
)
def test_a_file_that_cannot_be_used_names_the_cause(reefpva, tmp_path, text, cause):
    (tmp_path / "fish.csv").write_text(text)
    refused = reefpva("growth", tmp_path / "fish.csv")
    assert (refused.status, cause in refused.err) == (2, True)


def test_a_table_of_frequencies_needs_its_unit(reefpva, tmp_path):
    (tmp_path / "catch.csv").write_text(
        "mid_length,count\n" + "".join(f"{225 + 50 * at},{n}\n" for at, n in enumerate([120, 90, 60, 35, 15]))
    )
    words = ("mortality", tmp_path / "catch.csv", "--linf", 48, "--k", 0.25, "--method", "regression", "--json")
    assert "centimetres or millimetres" in reefpva(*words).err
    assert reefpva(*words, "--length-unit", "mm").json["groups"][0]["z"] == approx(0.6021, abs=5e-5)


def test_what_cannot_be_read_is_kept_in_the_notes(tmp_path):
    (tmp_path / "fish.csv").write_text("FL (mm),Peso (kg),Sexo,maturity,age\n215,0.25,H,1,2?\n300,0.5,macho,3,4\n")
    read = read_samples(tmp_path / "fish.csv").samples
    assert read[["fork_length_cm", "weight_g", "sex"]].to_numpy().tolist() == [[21.5, 250, "female"], [30, 500, "male"]]
    assert read["mature"].isna().all()
    assert set(read["notes"][1].split("; ")) == {"age: 2?", "maturity: 1"}


@pytest.mark.parametrize("name", ["fish.csv", "fish.xlsx"])
def test_exported_fish_read_back_the_same(tmp_path, name):
    write_samples(emperor(), tmp_path / name)
    assert read_samples(tmp_path / name).samples.equals(emperor().samples)


def test_ages_read_later_join_their_fish(reefpva, tmp_path):
    words = ("import-samples", tmp_path / "fish.csv", "--into", tmp_path / "reef.reefpva", "--json")
    (tmp_path / "fish.csv").write_text("id,length_cm,weight,date\n1,20,120,2021-09-14\n2,30,400,2021-09-14\n")
    assert reefpva(*words).json["samples"] == 2
    (tmp_path / "fish.csv").write_text("id,length_cm,age\n2,30,5\n3,25,4\n")
    assert "1 of the 2 sampled fish is already" in reefpva(*words).err
    assert reefpva(*words, "--existing", "skip").json["samples_added"] == 1
    kept = read_project(tmp_path / "reef.reefpva").samples
    assert kept[["weight_g", "age"]].fillna(0).to_numpy().tolist() == [[120, 0], [400, 5], [0, 4]]


def test_merging_laptops_loses_no_fish_and_doubles_none(reefpva, tmp_path):
    ours, theirs = tmp_path / "ours.reefpva", tmp_path / "theirs.reefpva"
    write_project(ours, fish(fish=["", "1"], total_length_cm=[20, 30], weight_g=[120, 400]))
    write_project(theirs, fish(fish=["", "", "1"], total_length_cm=[20, 20, 44], weight_g=[120, 120, 1300]))
    for _ in range(2):
        assert reefpva("import", theirs, "--into", ours).status == 0
        assert sorted(read_project(ours).samples["total_length_cm"]) == [20, 20, 30, 44]


def test_sampled_fish_follow_a_renamed_species_or_site():
    contents = emperor().after(renaming(emperor(), "species", {"Lethrinus harak": "Mafute"}, msg("Type")))[0]
    contents = contents.after(SiteSheet(contents).edit([Edit(0, 0, "Long Bay")], TypingConventions(), msg("Type")))[0]
    assert set(contents.samples["species"]) == {"Mafute"}
    assert set(contents.samples["site"]) == set(contents.survey.transects["site"]) >= {"Long Bay"}


def test_subcommands_build_on_a_projects_newest_results(reefpva, tmp_path):
    write_project(
        tmp_path / "reef.reefpva", replace(emperor(), analyses={key: emperor().analyses[key] for key in (1, 2, 3, 4)})
    )
    found = reefpva(
        "per-recruit", tmp_path / "reef.reefpva", "--min-size", 24, "--natural-mortality", 0.25, "--json"
    ).json
    sources = {each["setting"]: each["source"] for each in found["sources"]}
    assert (sources["total_mortality"], sources["natural_mortality"]) == ("Mortality (Fished)", "Typed in")
    assert found["plan"]["spr"] > 2 * found["today"]["spr"]
    for kind in ("ages", "reproduction", "mortality", "lbspr"):
        assert "Lethrinus harak" in reefpva(kind, tmp_path / "reef.reefpva").out
