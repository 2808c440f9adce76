"""What every report starts and ends with: its title, author, logo, the manager's conclusion and the footer."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from core import runner
from core.base.messages import InputError, msg
from core.examples import EXAMPLES
from core.project import analyses
from core.project.contents import Contents
from core.report.chapter import Chapter
from core.report.outline import Part, Report, Words
from core.report.settings import ReportSettings
from core.version import __version__

MOST_LOGO_BYTES = 10_000_000


def titled_report(
    contents: Contents, name: str, settings: ReportSettings, body: Sequence[Part], chapters: Sequence[Chapter]
) -> Report:
    simulated = contents.properties.simulated
    example = EXAMPLES.get(name) if simulated or contents.survey.transects.empty else None
    title = settings.title or str(example or name)
    byline = " · ".join(filter(None, (settings.author, date.today().isoformat())))
    parts: list[Part] = [Words(title, "title"), Words(byline, "small")]
    footer = msg("{title} · ReefPVA {version}", title=title, version=__version__)
    if simulated:
        parts.append(Words(runner.inputs_of(contents).notices()[0].message, "caution"))
        footer = msg("Simulated data · {footer}", footer=footer)
    if paragraphs := [line.strip() for line in settings.conclusion.splitlines() if line.strip()]:
        # Under a heading of its own, so that no reader takes it for the program's finding.
        parts += [Words(msg("The author's conclusion"), "heading"), *map(Words, paragraphs)]
    documents = [(analyses.name_of(chapter.saved), chapter.document) for chapter in chapters]
    return Report(title, settings.author, read_logo(settings.logo), [*parts, *body], documents, footer)


def read_logo(name: str) -> bytes:
    if not name:
        return b""
    try:
        with Path(name).open("rb") as file:
            data = file.read(MOST_LOGO_BYTES + 1)
    except OSError as error:
        message = msg("{name} cannot be read: {why}", name=Path(name).name, why=error.strerror)
        raise InputError("bad-logo", message, "logo") from None
    if len(data) > MOST_LOGO_BYTES or not data.startswith((b"\x89PNG", b"\xff\xd8")):
        raise InputError("bad-logo", msg("The logo must be a PNG or JPEG picture of under 10 MB."), "logo")
    return data
