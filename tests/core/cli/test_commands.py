import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import core
from core import runner
from core.analyses.registry import KINDS
from core.cli.main import main
from core.project import analyses
from core.project.file import read_project
from tests.shared import shared_file
from tests.surveys import COOL, LORETO, LORETO_PUBLISHED, PHASES, exact_transects

HEADER = "population,site,year,transect,area_m2,species,length_cm,count\n"
INVERSE = ("--adult-above", 35, "--estimator", "inverse", "--bootstraps", 20)


@pytest.fixture
def counts(tmp_path):
    rows = [
        f"North,Reef,{each['year']},{each['transect']},250,Grouper,{length},{count:.6f}\n"
        for each in exact_transects()
        for length, count in each["fish"]
    ]
    (tmp_path / "counts.csv").write_text(HEADER + "".join(rows))
    return tmp_path / "counts.csv"


@pytest.fixture
def phases(tmp_path):
    (tmp_path / "phases.csv").write_text("year,phase\n" + "".join(f"{y},{p}\n" for y, p in enumerate(PHASES, 2000)))
    return tmp_path / "phases.csv"


def test_the_published_analysis_as_a_whole_process():
    command = [
        sys.executable,
        "-m",
        "reefpva_gui",
        "viability",
        shared_file(*LORETO),
        "--species",
        "Mycteroperca rosacea",
    ]
    command += [
        "--adult-above",
        "35",
        "--years",
        "1998-2004",
        "--estimator",
        "inverse",
        "--el-nino-probability",
        "0.55",
    ]
    done = subprocess.run(command, capture_output=True, text=True, errors="replace", cwd=Path(__file__).parents[3])
    table = done.stdout.split("Inverse fit\n")[1].splitlines()[1:5]
    rates = {line[:12].strip(): float(line[12:].split()[0]) for line in table}
    assert rates == pytest.approx({name: each[2] for name, each in LORETO_PUBLISHED.items()}, abs=0.005)


def test_density_without_a_boundary_gives_totals_and_null_stages(reefpva, counts):
    row = reefpva("density", counts, "--json").json["rows"][0]
    assert (row["population"], row["year"], row["transects"]) == ("North", 2000, 2)
    assert (row["total_per_ha"], row["total_se"]) == pytest.approx((1760, 176))
    assert (row["juveniles_per_ha"], row["adults_per_ha"]) == (None, None)
    assert "1,600.0" in reefpva("density", counts, "--adult-above", 35).out


def test_viability_has_the_promised_keys(reefpva, counts, phases):
    done = reefpva("viability", counts, *INVERSE, "--phases", phases, "--json")
    (north,) = done.json["populations"]
    assert north.keys() >= {"name", "lambda_s", "interval", "verdict", "matrices"}
    assert np.array(north["matrices"]["la_nina"]) == pytest.approx(COOL, abs=1e-4)
    assert "default-bounds" in [notice["code"] for notice in done.json["notices"]]
    assert all(notice["text"] in done.err for notice in done.json["notices"])


def test_nothing_estimable_is_still_a_result(reefpva, counts):
    (north,) = reefpva("viability", counts, *INVERSE, "--years", "2000-2001", "--json").json["populations"]
    assert [north[key] for key in ("verdict", "lambda_s", "interval", "matrices")] == [
        "not-estimable",
        None,
        None,
        None,
    ]
    assert "too few years" in reefpva("viability", counts, *INVERSE, "--years", "2000", "--all").out


def test_a_project_gives_what_its_file_gave_and_so_does_python(reefpva, counts, tmp_path):
    project = tmp_path / "new folder" / "reef.reefpva"
    assert (
        reefpva("import", counts, "--into", project, "--json").json.items()
        >= {"transects": 18, "observations": 36}.items()
    )
    from_file = reefpva("density", counts, "--adult-above", 35, "--json").json["rows"]
    assert reefpva("density", project, "--adult-above", 35, "--json").json["rows"] == from_file
    assert core.analyse("density", project, adult_above_cm=35)["rows"] == from_file
    with pytest.raises(core.InputError, match="no setting “adult”"):
        core.analyse("density", project, adult=35)


def test_importing_twice_asks_and_a_failed_import_adds_nothing(reefpva, counts, tmp_path):
    project, later = tmp_path / "reef.reefpva", tmp_path / "later.csv"
    later.write_text(HEADER + "North,Reef,2030,1,250,Grouper,20,1\n")
    reefpva("import", counts, "--into", project)
    again = reefpva("import", later, counts, "--into", project)
    assert (again.status, "18 of the 18" in again.err, "--existing" in again.err) == (2, True, True)
    assert len(read_project(project).survey.transects) == 18
    done = reefpva("import", later, counts, later, "--into", project, "--existing", "replace", "--json").json
    assert (done["transects"], done["observations"], done["transects_added"]) == (19, 37, 1)
    assert len(read_project(project).survey.observations) == 37


def test_the_example_holds_its_results_and_says_that_it_is_simulated(reefpva, tmp_path):
    project = tmp_path / "example.reefpva"
    assert "simulated" in reefpva("example", "leopard-grouper", "--into", project).err
    contents = read_project(project)
    saved = contents.analyses[1]
    assert saved.input_hash == analyses.input_hash(saved, runner.inputs_of(contents))
    again = reefpva("viability", project, "--saved", "viability", "--json").json
    kept = analyses.result_of(saved)
    assert [each["lambda_s"] for each in again["populations"]] == [
        kept.estimate(each).lambda_s for each in kept.populations
    ]
    assert (len(kept.populations), "simulated-data" in [each["code"] for each in again["notices"]]) == (4, True)
    assert "already exists" in reefpva("example", "leopard-grouper", "--into", project).err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["density", "COUNTS", "--species", "Gruper"], "nearest names are Grouper. (--species)"),
        (["density", "COUNTS", "--adult-above", "3,5"], "“3,5” is not a number"),
        (["density", "COUNTS", "--adult-above", "nan"], "--adult-above"),
        (["density", "COUNTS", "--years", "98-04"], "such as 1998-2004"),
        (["density", "COUNTS", "--map", "count"], "ROLE=COLUMN"),
        (["density", "COUNTS", "--adult", "35"], "--adult"),
        (["density", "absent.csv"], "absent.csv"),
        (["density", "absent.reefpva"], "absent.reefpva"),
        (["viability", "COUNTS", "--estimator", "best"], "“best” is not one of"),
        (["viability", "COUNTS", "--seed", "-1"], "at least 0"),
        (["viability", "COUNTS", "--phase", "2003=warm"], "“warm”"),
        (["viability", "COUNTS", "--index", "COUNTS"], "climate index"),
        (["viabilty", "COUNTS"], "Try viability"),
        (["import", "COUNTS", "--into", "COUNTS"], ".reefpva"),
        (["example", "cod", "--into", "cod.reefpva"], "leopard-grouper"),
    ],
)
def test_bad_input_exits_2_with_one_line(reefpva, counts, words, cause):
    done = reefpva(*(counts if word == "COUNTS" else word for word in words))
    assert (done.status, done.out, done.err.count("\n")) == (2, "", 1)
    assert cause in done.err


def test_a_missing_column_is_named(reefpva, tmp_path):
    (tmp_path / "no_year.csv").write_text("site,transect,area_m2,species,length_cm,count\nReef,1,250,Grouper,20,1\n")
    done = reefpva("density", tmp_path / "no_year.csv")
    assert (done.status, "year" in done.err.replace("no_year", "").lower()) == (2, True)


@pytest.mark.parametrize("command", ["import", "example", *KINDS])
def test_every_command_has_help(command, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([command, "--help"])
    assert (stopped.value.code, "--json" in capsys.readouterr().out) == (0, True)
