"""The two-page brief, its preview and its Word document."""

import html
import re
from dataclasses import replace

import docx
import pytest
from PySide6.QtGui import QImage

from core.base.progress import unwatched
from core.base.translation import DECIMAL_POINT, speaking
from core.examples import set_up_example
from core.importing.export import write_survey
from core.project import analyses
from core.project.contents import Contents
from core.project.file import read_project, write_project
from core.report.brief import compose_brief
from core.report.compose import compose
from core.report.outline import Figures, PageBreak, Verdicts, Words
from core.report.settings import ReportSettings
from tests.core.report.briefs import COUNTED, words_of
from tests.gui.projects import with_analysis
from tests.spanish import in_spanish

NASTY = "<b>Cierre</b> & {x} \x07 =1+1"


def pages_of(path):
    return path.read_bytes().count(b"/Type /Page\n")


@pytest.fixture(scope="module")
def park():
    return compose_brief(set_up_example("marine-park"), "marine-park", ReportSettings(), unwatched)


def test_the_brief_answers_the_four_questions_with_no_statistician_s_words(park):
    said = words_of(park[0].parts)
    assert all(
        words in said for words in ("simulated", "fallen", "would without protection", "natural spawning", "not why")
    )
    assert "cannot be judged" not in said and "No advice" not in said
    for language in ("en", "es"):
        with speaking(language, DECIMAL_POINT):
            assert not re.search(r"λ|q-value|valor q|\bSPR\b", words_of(park[0].parts))


def test_the_command_runs_and_keeps_what_the_project_lacks(reefpva, prepared, tmp_path):
    write_project(project := tmp_path / "reef.reefpva", COUNTED)
    outputs = [tmp_path / f"brief.{ending}" for ending in ("pdf", "docx", "html")]
    words = [word for path in outputs for word in ("--output", path)]
    assert reefpva("report", project, "--brief", "--conclusion", NASTY, "--language", "es", *words).status == 0
    assert [saved.kind for saved in read_project(project).analyses.values()] == ["screen"]
    assert pages_of(outputs[0]) <= 2 and html.escape(NASTY) in outputs[2].read_text("utf-8")
    edited = docx.Document(outputs[1])
    paragraphs = {each.text: each.style.name for each in edited.paragraphs}
    assert paragraphs[in_spanish("State of the reef")] == "Heading 1" and NASTY.replace("\x07", " ") in paragraphs
    assert [cell.text for cell in edited.tables[1].rows[1].cells][:4] == ["Grouper", "", "2,376", "453"]
    write_project(project := tmp_path / "empty.reefpva", Contents())
    assert "made from counts" in reefpva("report", project, "--brief", "--output", outputs[0]).err


def test_the_longest_conclusion_still_leaves_two_pages(reefpva, prepared, park, tmp_path):
    write_project(project := tmp_path / "park.reefpva", park[1])
    words = ["--conclusion", "Veda.\n" * 40 + "x " * 470, "--paper", "letter", "--language", "es"]
    reefpva("report", project, "--brief", "--output", tmp_path / "b.pdf", *words)
    assert pages_of(tmp_path / "b.pdf") == 2


def test_from_a_file_to_a_brief_in_five_clicks_with_a_preview_that_follows(user, tmp_path):
    write_survey(COUNTED.survey, tmp_path / "reef.csv")
    user.click("Import a file")
    user.pick_file(tmp_path / "reef.csv")
    user.click("Import")
    user.click("Brief")
    preview = user.page.preview
    plain = preview.images[1]
    user.click("Make the PDF…")
    user.pick_file(tmp_path / "brief")
    assert pages_of(tmp_path / "brief.pdf") == preview.pages.count <= 2

    user.field("conclusion").setFocus()
    user.keys("Close the grouper fishery.")
    user.wait()
    assert preview.images[1] != plain and user.contents.properties.report["conclusion"] == "Close the grouper fishery."
    logo = QImage(60, 30, QImage.Format.Format_RGB32)
    logo.fill(0xFF0000)
    logo.save(str(tmp_path / "logo.jpg"))
    user.click("Choose a logo…")
    user.pick_file(tmp_path / "logo.jpg")
    assert preview.images[1].pixelColor(1350, 170).red() > 240 > 20 > preview.images[1].pixelColor(1350, 170).green()
    user.choose("Language of the report", "Español")
    user.click("For Word…")
    user.pick_file(tmp_path / "brief")
    assert in_spanish("State of the reef") in [each.text for each in docx.Document(tmp_path / "brief.docx").paragraphs]
    user.click("Full report")
    assert preview.pages.count > 2
    preview.verticalScrollBar().setValue(preview.verticalScrollBar().maximum())
    user.wait()
    assert preview.pages.count in preview.images


def test_page_one_keeps_the_verdicts_of_two_analyses_under_their_own_names():
    first = with_analysis(bootstraps=20).analyses[1]
    contents = with_analysis()
    contents = replace(contents, analyses={1: first.changed(name="Viability · Grouper"), 2: first.changed(name="Mine")})
    density = analyses.set_up("density", "Densidad", analyses.load("density").settings())
    parts = compose(replace(contents, analyses=contents.analyses | {3: density}), "Park", ReportSettings(), unwatched)[
        0
    ].parts
    front = parts[: parts.index(PageBreak())]
    assert [len(part.rows) for part in front if isinstance(part, Verdicts)] == [2, 2]
    chapters = [str(part.text) for part in parts if isinstance(part, Words) and part.style == "chapter"]
    assert chapters[:3] == ["Viability · Grouper", "Mine", "Density · Grouper"]
    titles = [str(figure.title) for part in parts if isinstance(part, Figures) for figure in part.figures]
    assert "Grouper, with standard errors" in titles and not any("All fish" in title for title in titles)
