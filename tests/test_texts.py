"""The catalogues, the guide and the docs keep up with the program."""

import re
import runpy
from pathlib import Path

import pytest
from babel.messages import Catalog

from core.base import translation
from core.base.messages import msg_n, tr
from tests.spanish import in_spanish

ROOT = Path(__file__).parents[1]
catalogue = runpy.run_path(str(ROOT / "build" / "catalogue.py"))


@pytest.mark.parametrize("language", catalogue["languages"]())
def test_every_string_is_translated_with_its_placeholders_and_compiled(language):
    read = catalogue["read"](language)
    assert list(catalogue["problems"](read, catalogue["template"]())) == []
    assert catalogue["po_path"](language).with_suffix(".mo").read_bytes() == catalogue["compiled"](read)


def test_a_missing_string_and_a_changed_placeholder_are_caught():
    wanted, translated = Catalog(), Catalog(locale="es")
    for text in ("{n:,} fish", "Run"):
        wanted.add(text)
    translated.add("{n:,} fish", "{n} peces")
    assert [problem.split(":")[0] for problem in catalogue["problems"](translated, wanted)] == [
        "placeholders differ",
        "missing",
    ]


def test_the_command_line_follows_the_language_but_its_json_does_not(reefpva, tmp_path, monkeypatch):
    (tmp_path / "c.csv").write_text("year,site,transect,area_m2,species,length_cm,count\n2020,A,1,80,Cabrilla,20,11\n")
    english = reefpva("density", tmp_path / "c.csv", "--json")
    monkeypatch.setenv("REEFPVA_LANGUAGE", "es_MX.UTF-8")
    spanish = reefpva("density", tmp_path / "c.csv", "--json", "--decimal-comma")
    assert spanish.out == english.out and spanish.err != english.err
    said = in_spanish("In {year} there were {density:,.1f} fish per hectare.", year=2020, density=1375)
    assert "1,375.0" in said and said in reefpva("density", tmp_path / "c.csv").out
    assert (
        "1.375,0 fish per hectare" in reefpva("density", tmp_path / "c.csv", "--language", "en", "--decimal-comma").out
    )
    assert "required" not in reefpva("density").err
    assert translation.languages()["es"] == "Español"


@pytest.mark.parametrize(
    ("typed", "with_point", "with_comma"),
    [
        ("12,5", 12.5, 12.5),
        ("0.750", 0.75, 0.75),
        ("1,250", 1250, 1.25),
        ("5.908.100", 5908100, 5908100),
        ("1e-6", 1e-6, 1e-6),
    ],
)
def test_the_number_format_settles_only_what_is_ambiguous(typed, with_point, with_comma):
    assert (translation.DECIMAL_POINT.parse(typed), translation.DECIMAL_COMMA.parse(typed)) == (with_point, with_comma)


def test_the_guide_is_what_the_help_and_the_settings_give():
    guide = runpy.run_path(str(ROOT / "build" / "guide.py"))
    assert guide["PATH"].read_text("utf-8") == guide["text"](), "run: python build/guide.py"


def test_the_docs_links_lead_somewhere():
    pages = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]
    links = [(page, link) for page in pages for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))]
    assert links and [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []


def test_spanish_lists_end_with_the_right_word():
    translation.use_language("es")
    listed = [tr("{names}", names=["Coronado", last]) for last in ("Isla Sur", "Higuera", "Hierba", "Carmen")]
    assert [text.split()[1] for text in listed] == ["e", "e", "y", "y"]


def test_a_word_that_is_its_own_plural_in_english_is_not_in_spanish():
    translation.use_language("es")
    assert len({"Species", tr("Species"), str(msg_n("Species", "Species", 2))}) == 3
