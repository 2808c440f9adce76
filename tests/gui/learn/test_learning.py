import pytest
from PySide6.QtWidgets import QSlider

from core.analyses.registry import KINDS
from core.base import folders, translation
from core.base import help as guide
from core.base.messages import tr
from core.lessons.lesson import built_in_lessons, read_lesson
from core.tables.source import text_rows
from tests.gui.projects import with_analysis

LANGUAGES = translation.languages()


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("number", range(1, len(built_in_lessons()) + 1))
def test_every_lesson_is_walked_by_clicking(user, tmp_path, language, number):
    user.menu("View", "Language", LANGUAGES[language])
    lesson = read_lesson(built_in_lessons()[number - 1])
    assert built_in_lessons()[number - 1].parent.name == language
    user.click(tr("Lessons"))
    user.click(f"{number}  {lesson.title}")
    view = user.window.lessons.view
    for position, page in enumerate(lesson.pages):
        if position:
            user.click(tr("Next"))
        assert user.window.minimumSizeHint().width() <= 1366 and not view.problem.isVisible()
        before = (view.headline.text(), list(view.blocks._shown))
        if page.question:
            assert not user.field(page.controls[0]).isEnabled()
            user.click(page.options[page.answer - 1 if position else page.answer % len(page.options)])
        first = (*page.controls, page.again)[0]
        if first in lesson.sliders:
            slider = user.field(f"{first}_slider")
            assert isinstance(slider, QSlider)
            user.slide(first, 0.3 if slider.value() > slider.maximum() / 2 else 0.7)
        elif first in lesson.choices:
            user.choose(first, list(lesson.choices[first].values())[-1])
        else:
            user.click(first)
        assert (view.headline.text(), view.blocks._shown) != before and view.blocks.views
        if page.question:
            user.click(tr("Check my prediction"))
            assert ("✓" if position else "✗") in user.text()
    user.click(tr("Reset this page"))
    assert (view.headline.text(), view.blocks._shown) == before
    user.click(tr("Export my answers…"))
    user.keys("=Student 1", "<Enter>")
    user.pick_file(tmp_path / "answers")
    rows = text_rows(tmp_path / "answers.xlsx")[1:]
    assert [(row[0], row[-1]) for row in rows] == [
        ("=Student 1", str(int(at > 0))) for at, page in enumerate(lesson.pages) if page.question
    ]


def test_a_teacher_copies_and_edits_a_lesson_and_is_told_of_a_slip(user):
    user.click("Lessons")
    user.click("Copy them to edit")
    first, second = sorted(folders.lessons().iterdir())[:2]
    first.write_text(first.read_text("utf-8").replace("Swim a transect", "Our <b>reef</b>"), "utf-16")
    second.write_text(
        second.read_text("utf-8").replace('controls = ["fertility"]', 'controls = ["fecundity"]'), "utf-8"
    )
    user.click("Open a lesson file…")
    user.pick_file(second)
    assert "Page 1 has a control “fecundity”" in user.text()
    user.click("Close")
    user.click("Copy them to edit")
    user.click("Your own: Our <b>reef</b>")
    said = user.window.lessons.view.headline.text()
    user.click("Swim again")
    user.click("Swim again")
    assert user.window.lessons.view.headline.text() != said


def test_large_text_keeps_the_place_in_a_lesson(user):
    user.click("Lessons")
    user.click("2  Stages, matrices and λ")
    user.click("Next")
    user.click("It raises λ")
    usual = user.window.lessons.view.headline.fontMetrics().height()
    user.menu("View", "Text size", "Large")
    try:
        view = user.window.lessons.view
        assert (view.position, view.predictions) == (1, {1: 1})
        assert view.headline.fontMetrics().height() > 1.25 * usual and user.window.minimumSizeHint().width() <= 1366
    finally:
        user.menu("View", "Text size", "As the system")


def test_a_setting_and_a_result_lead_to_help_and_the_glossary_is_searched(user, tmp_path):
    user.open(with_analysis(), tmp_path / "reef.reefpva")
    user.click("What is this?")
    user.click("More help…")
    assert "What it assumes" in user.text()
    user.fill("Search the help", "OTOLITH ear")
    assert "An ear stone" in user.text()
    user.click("Close")
    user.click("Step by step…")
    user.click("4  Bounds")
    user.click("What is “Highest fertility”?")
    assert "The most juveniles that one adult can add" in user.text() and "from 0.001 to 10,000" in user.text()


@pytest.mark.parametrize("language", LANGUAGES)
def test_help_and_lessons_are_whole_in_every_language(language):
    english = (guide.topics(), [read_lesson(path) for path in built_in_lessons()])
    translation.use_language(language)
    own = guide._topics(language)
    assert own.keys() == english[0].keys() >= KINDS.keys()
    assert all(len(own[key].parts) == len(topic.parts) for key, topic in english[0].items())
    assert all(own[kind].method for kind in KINDS)
    words = {
        "title": True,
        "summary": True,
        "choices": True,
        "pages": {"__all__": {"text", "again", "question", "options", "feedback", "set"}},
    }
    for path, lesson in zip(built_in_lessons(), english[1], strict=True):
        assert read_lesson(path).model_dump(exclude=words) == lesson.model_dump(exclude=words)
