import json
import os
import re
import shutil
import subprocess
from dataclasses import replace

import pytest
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication
from python_calamine import CalamineWorkbook

from core import runner
from core.analyses.counts.density import DensitySettings
from core.base.progress import unwatched
from core.project import analyses
from core.project.contents import Contents, Properties
from core.project.file import read_project, write_project
from tests.gui.projects import with_analysis
from tests.interface import FIXTURES
from tests.surveys import TYPED_CLIMATE, exact_transects, survey_of

NASTY = "=1+1 <script>Peñón</script> & {x} %s"
NEXT_YEAR = "population,site,year,transect,area_m2,species,length_cm,count\nNorth,Reef,2009,1,250,Grouper,20,9\n"


@pytest.fixture(scope="module")
def contents():
    counted = Contents(survey_of(*exact_transects(), *exact_transects(NASTY)), Properties(climate=TYPED_CLIMATE))
    density = analyses.set_up("density", NASTY, DensitySettings())
    both = replace(counted, analyses=with_analysis(counted, climate_model="naive", seed=77).analyses | {2: density})
    return runner.brought_up_to_date(both, both.analyses, unwatched)[0]


@pytest.fixture
def project(contents, tmp_path, prepared):
    write_project(tmp_path / "reef.reefpva", contents)
    (tmp_path / "2009.csv").write_text(NEXT_YEAR)
    return tmp_path / "reef.reefpva"


def test_the_web_page_stands_alone_and_says_how_to_repeat_it(reefpva, project, contents, tmp_path):
    assert reefpva("report", project, "--output", tmp_path / "r.html", "--title", NASTY).status == 0
    page = (tmp_path / "r.html").read_text("utf-8")
    front = page.split("<hr>")[0]
    assert all(
        words in front
        for words in ("λs", "What would help", "The main caution", "takes each year&#x27;s count as exact")
    )
    assert "<script" not in page and "&lt;script&gt;Peñón" in front
    assert {source[:18] for source in re.findall(r'src="([^"]*)', page)} == {"data:image/svg+xml"}
    assert all(
        words in page
        for words in (
            "Wielgus",
            "100 resamples",
            "One matrix serves all years",
            ">77<",
            contents.analyses[1].input_hash[:16],
        )
    )


def test_the_workbook_keeps_text_as_text_and_numbers_whole(reefpva, project, contents, tmp_path):
    reefpva("report", project, "--output", tmp_path / "r.xlsx")
    book = CalamineWorkbook.from_path(str(tmp_path / "r.xlsx"))
    cells = [cell for row in book.get_sheet_by_index(0).to_python() for cell in row]
    assert len(book.sheet_names) == 2 and NASTY in cells
    assert analyses.result_of(contents.analyses[1]).populations[0].inverse.lambda_s in cells


@pytest.mark.parametrize(("paper", "width"), [("a4", 595), ("letter", 612)])
def test_the_pdf_has_its_paper_real_text_and_no_pictures_but_the_logo(reefpva, project, tmp_path, paper, width):
    reefpva("report", project, "--output", tmp_path / "r.pdf", "--paper", paper)
    data = (tmp_path / "r.pdf").read_bytes()
    assert f"/MediaBox [0 0 {width}".encode() in data and b"/ToUnicode" in data and b"/Subtype /Image" not in data
    if shutil.which("pdftotext"):
        text = subprocess.run(["pdftotext", tmp_path / "r.pdf", "-"], capture_output=True, encoding="utf-8").stdout
        assert f"Page 1 of {data.count(b'/Type /Page' + bytes([10]))}" in text and "Peñón" in text and "λs" in text


def test_next_years_counts_update_the_project_and_the_report_in_one_step(reefpva, project, tmp_path):
    page = tmp_path / "r.html"
    done = reefpva("report", project, "--add", tmp_path / "2009.csv", "--output", page, "--no-run-again", "--json")
    assert [notice["code"] for notice in done.json["notices"]].count("out-of-date") == 2
    assert "is out of date" in page.read_text("utf-8").split("<hr>")[0]
    reefpva("report", project, "--output", page)
    assert "out of date" not in page.read_text("utf-8") and "In 2009 there were 360.0" in page.read_text("utf-8")
    saved = read_project(project)
    assert all(analyses.is_current(each, runner.inputs_of(saved)) for each in saved.analyses.values())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--output", "r.doc"], ".pdf, .docx, .html or .xlsx"),
        (["--output", "absent/r.pdf"], "cannot be written"),
        (["--output", "r.pdf", "--logo", "2009.csv"], "PNG or JPEG"),
    ],
)
def test_a_report_that_cannot_be_made_says_why_and_leaves_nothing(
    reefpva, project, tmp_path, monkeypatch, words, cause
):
    monkeypatch.chdir(tmp_path)
    done = reefpva("report", project, *words)
    assert (done.status, cause in done.err, len(list(tmp_path.iterdir()))) == (2, True, 2)


def test_a_report_by_clicking_with_its_choices_kept(user, project, tmp_path):
    logo = QImage(60, 30, QImage.Format.Format_RGB32)
    logo.fill(0x0068A3)
    logo.save(str(tmp_path / "logo.png"))
    user.window.projects.open(project)
    user.wait()
    user.click("Report")
    user.click("Full report")
    user.fill("author", "The park")
    user.click("Choose a logo…")
    user.pick_file(tmp_path / "logo.png")
    user.click(NASTY)
    for command, name in (
        ("Make the PDF…", "r.pdf"),
        ("As a web page…", "r.html"),
        ("As a workbook…", "r.xlsx"),
    ):
        user.click(command)
        user.pick_file(tmp_path / "r")
        assert f"The report is in {tmp_path / name}" in user.text()
    assert b"/Subtype /Image" in (tmp_path / "r.pdf").read_bytes()
    assert len(CalamineWorkbook.from_path(str(tmp_path / "r.xlsx")).sheet_names) == 2

    user.click("Add new counts and update it…")
    user.pick_file(tmp_path / "2009.csv")
    user.click("Import")
    user.pick_file(tmp_path / "next")
    assert (tmp_path / "next.pdf").exists()
    assert analyses.result_of(user.contents.analyses[1]).populations[1].years[-1].year == 2009
    assert user.contents.properties.report["author"] == "The park"
    while user.window.workspace.session.project.next_undo:
        user.menu("Edit", "Undo")
    assert (user.field("author").text(), len(user.contents.survey.transects)) == ("", 36)


def test_the_command_shown_repeats_the_analysis(user, project, tmp_path):
    user.window.projects.open(project)
    user.wait()
    user.click("Check")
    shown = analyses.result_of(user.page.saved).populations[0].inverse
    user.menu("More", "Show the command")
    user.click("Copy for Command Prompt" if os.name == "nt" else "Copy")
    user.menu("File", "Close")
    pasted, checkout = f"{QApplication.clipboard().text()} --json", {"PYTHONPATH": str(FIXTURES.parents[1])}
    printed = subprocess.check_output(pasted, shell=True, cwd=tmp_path, env=os.environ | checkout)
    again = json.loads(printed)["populations"][0]
    assert (again["lambda_s"], again["interval"]) == (shown.lambda_s, list(shown.interval))


def test_settings_are_reported_by_their_names_and_the_fitted_size_limit_leads(reefpva, tmp_path, prepared):
    shutil.copy(FIXTURES / "format-1-thumbprint-emperor.reefpva", tmp_path / "fish.reefpva")
    reefpva("report", tmp_path / "fish.reefpva", "--output", tmp_path / "r.html")
    page = (tmp_path / "r.html").read_text("utf-8")
    assert "Hoenig 1983, all taxa;" in page and "Mortality (Fished)" in page
    assert page.count(">Size limit, with the paper&#x27;s values</h") == 2  # its results and its method
    assert not re.search("hoenig_|4:fished|logistic;", page)
    fitted, of_the_paper = (analyses.result_of(read_project(tmp_path / "fish.reefpva").analyses[key]) for key in (5, 7))
    front = page.split("<hr>")[0]
    assert f" {fitted.today.spr:.0%} " in front and f" {of_the_paper.today.spr:.0%} " not in front
