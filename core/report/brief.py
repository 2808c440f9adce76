"""Decides what the brief says: two pages of pictures and percentages for a park's director."""

from collections.abc import Iterator
from dataclasses import replace

from core import runner
from core.analyses.counts.screen.result import ScreenResult
from core.analyses.registry import KINDS
from core.base.document import OPEN_CHECKS, Chart
from core.base.messages import InputError, Text, grouped, msg, summed_up
from core.base.progress import Progress
from core.project import analyses
from core.project.contents import Contents
from core.report import brief_advice, brief_reef
from core.report.chapter import Chapter, chapter_of
from core.report.outline import Figures, PageBreak, Part, Report, Words
from core.report.settings import ReportSettings
from core.report.title_page import titled_report

PAGES = 2


def compose_brief(
    contents: Contents, name: str, settings: ReportSettings, progress: Progress
) -> tuple[Report, Contents]:
    """The brief, and the contents with whatever was run for it."""
    if contents.survey.transects.empty:
        raise InputError("nothing-to-report", msg("A brief is made from counts. Import or enter some first."))
    whole = analyses.with_standing(contents)
    keys = {kind: analyses.standing_key(whole, kind) or 0 for kind, about in KINDS.items() if about.standing}
    whole, refused = runner.brought_up_to_date(whole, keys.values(), progress)
    if keys["screen"] in refused:
        raise InputError("nothing-to-report", refused[keys["screen"]])
    # A result that could not be brought up to date is no finding about the present data.
    chapters = {kind: chapter_of(whole, key, {}) for kind, key in keys.items() if key not in refused}
    reef: ScreenResult = chapters["screen"].result
    protection = chapters.get("protection")
    parts = [
        *(Words(each.message, "caution") for each in chapters["screen"].document.notices if each.code == OPEN_CHECKS),
        *brief_reef.state(reef),
        *brief_reef.changes(reef, contents.properties.targets),
        *([PageBreak()] if protection or any(each.fishing for each in reef.overall) else []),
        Words(msg("Is protection working?"), "chapter"),
        *_protection(protection),
        Words(msg("What would help"), "chapter"),
        *brief_advice.what_would_help(whole, reef, progress),
        Words(msg("What is not known"), "chapter"),
        *(Words(text, "bullet") for text in _doubts(reef, protection)),
    ]
    kept = {key: saved for key, saved in whole.analyses.items() if saved.result or key in contents.analyses}
    report = titled_report(contents, name, settings, parts, list(chapters.values()))
    return replace(report, most_pages=PAGES), replace(whole, analyses=kept)


def _protection(chapter: Chapter | None) -> Iterator[Part]:
    if chapter is None:
        message = msg(
            "This cannot be judged yet. It takes sites marked as protected and as fished, and a survey of both since "
            "the closure."
        )
        yield Words(message)
        return
    document = chapter.document
    yield Words(document.headline)
    first = document.sections[0].views[0].blocks if document.sections else []
    if charts := [block for block in first if isinstance(block, Chart)][:2]:
        yield Figures(charts, low=True)


def _doubts(reef: ScreenResult, protection: Chapter | None) -> list[Text]:
    cautions = (
        grouped(each for each in protection.document.cautions if each.code != OPEN_CHECKS)[:1] if protection else []
    )
    return [*brief_reef.doubts(reef), *map(summed_up, cautions), *brief_advice.doubts(reef)]
