"""A slate to print on waterproof paper, with the entry grid's columns in the grid's order."""

import math
from pathlib import Path

from PySide6.QtCore import QLocale, QMarginsF, QRectF, Qt
from PySide6.QtGui import QFont, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen
from PySide6.QtWidgets import QWidget

from core.base.files import replacing
from core.base.messages import InputError, msg, tr
from core.entry.length_classes import LengthClasses
from core.entry.slates import SpeciesSlate
from core.entry.transects import TransectSheet
from core.project.contents import Contents
from reefpva_gui.project.session import Session
from reefpva_gui.widgets import dialogs

ROWS, NAMED_ROWS = 20, 17
MOST_COLUMNS = 36  # with more, a diver writes each length down instead
MOST_DETAILS_ACROSS, DETAIL_HEIGHT = 6, 38
_NOT_WRITTEN_DOWN = ("area_m2", "surveyed", "fish")


def uses_letter_paper() -> bool:
    """Whether the system's country uses letter paper, as North America and most of Latin America do."""
    letter = ("US", "CA", "MX", "CO", "CL", "CR", "GT", "PA", "DO", "VE", "BZ", "NI", "SV", "PR", "PH")
    return QLocale.system().name().partition("_")[2] in letter


def ask_for_blank_slate(
    page: QWidget, session: Session, transect: int | None = None, by_transect: bool = False
) -> None:
    def write(path: Path) -> None:
        try:
            write_blank_slate(path, session.contents, transect, by_transect)
        except InputError as error:
            dialogs.tell(page, error)
        else:
            session.status.note(tr("The blank slate is in {path}", path=str(path)))

    dialogs.choose_new_file(
        page, tr("Save a blank slate to print"), tr("Blank slate"), {tr("PDF document"): "pdf"}, write
    )


def write_blank_slate(path: Path, contents: Contents, transect: int | None, by_transect: bool) -> None:
    """Writes the PDF, on as many pages as its species take. Each page leaves some rows for others."""
    species = [] if by_transect else _species(contents, transect)
    with replacing(path) as draft:
        writer = QPdfWriter(str(draft))
        writer.setResolution(300)
        writer.setTitle(tr("Blank slate"))
        paper = QPageSize(QPageSize.PageSizeId.Letter if uses_letter_paper() else QPageSize.PageSizeId.A4)
        margins, sideways = QMarginsF(10, 10, 10, 10), QPageLayout.Orientation.Landscape
        writer.setPageLayout(QPageLayout(paper, sideways, margins, QPageLayout.Unit.Millimeter))
        with QPainter(writer) as painter:
            painter.scale(300 / 96, 300 / 96)
            font = QFont(painter.font())
            font.setPixelSize(11)
            painter.setFont(font)
            painter.setPen(QPen(Qt.GlobalColor.black, 0.7))
            page = QRectF(0, 0, writer.width() * 96 / 300 - 1, writer.height() * 96 / 300 - 1)
            for start in range(0, max(len(species), 1), NAMED_ROWS):
                if start:
                    writer.newPage()
                top = _draw_details(painter, page, _details(contents, by_transect))
                names = [tr("Transect") if by_transect else tr("Species"), *species[start : start + NAMED_ROWS]]
                _draw_counts(painter, page.adjusted(0, top + 10, 0, 0), names, LengthClasses.of(contents).titles)
        del writer  # Windows moves no file that is open
        # Qt does not say when the disk fills.
        if not draft.read_bytes().rstrip().endswith(b"%%EOF"):
            raise OSError(str(msg("the disk may be full")))


def _species(contents: Contents, transect: int | None) -> list[str]:
    """The design's list; or else the species of this transect, and then the project's commonest."""
    if listed := contents.properties.design.species_list:
        return list(listed)
    commonest = contents.survey.observations["species"].value_counts().loc[lambda rows: rows > 0].index[:ROWS]
    likely = dict.fromkeys(filter(None, (*SpeciesSlate(contents, transect).keys, *commonest)))
    return list(likely)[:NAMED_ROWS]


def _details(contents: Contents, by_transect: bool) -> list[str]:
    """The titles of the boxes above the counts: the grid's own columns, and the size that the design gives."""
    fields = [each for each in TransectSheet(contents).fields if each.key not in _NOT_WRITTEN_DOWN]
    titles = [
        tr("Species") if by_transect and each.key == "transect" else str(each.title).replace("\n", " ")
        for each in fields
    ]
    design = contents.properties.design
    if design.size and design.method == "point":
        titles.append(tr("Radius {radius:g} m", radius=design.radius_m))
    elif design.size:
        titles.append(tr("Belt {length:g} × {width:g} m", length=design.length_m, width=design.width_m))
    return titles


def _draw_details(painter: QPainter, page: QRectF, titles: list[str]) -> float:
    """Returns how far down they reach."""
    lines = math.ceil(len(titles) / MOST_DETAILS_ACROSS)
    across = math.ceil(len(titles) / lines)
    for position, title in enumerate(titles):
        line, place = divmod(position, across)
        box = QRectF(place * page.width() / across, line * DETAIL_HEIGHT, page.width() / across, DETAIL_HEIGHT)
        painter.drawRect(box)
        painter.drawText(box.adjusted(4, 2, 0, 0), title)
    return lines * DETAIL_HEIGHT


def _draw_counts(painter: QPainter, room: QRectF, names: list[str], classes: list[str]) -> None:
    """The grid, whose first name heads it."""
    classes = [title.replace("–", "–\n") for title in classes]
    if len(classes) > MOST_COLUMNS:
        classes = [tr("Length (cm)"), tr("Count")] * 5
    first, heading = 170.0, 32.0
    step, pitch = (room.width() - first) / len(classes), (room.height() - heading - 18) / ROWS
    for line, name in enumerate([*names, *[""] * ROWS][: ROWS + 1]):
        y, tall = (room.top() + heading + (line - 1) * pitch, pitch) if line else (room.top(), heading)
        painter.drawRect(QRectF(0, y, first, tall))
        painter.drawText(QRectF(4, y, first - 6, tall), Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, name)
        for place, title in enumerate(classes):
            box = QRectF(first + place * step, y, step, tall)
            painter.drawRect(box)
            if not line:
                painter.drawText(box, Qt.AlignmentFlag.AlignCenter, title)
    foot = tr("Total length in centimetres.      ☐ No fish seen      ☐ Not surveyed")
    painter.drawText(QRectF(0, room.bottom() - 15, room.width(), 15), foot)
