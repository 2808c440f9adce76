"""A report as a Word document, for those who will edit it."""

import io
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from core.base.document import Mark, Sparkline, Table
from core.base.messages import Text
from core.base.translation import current
from core.report.outline import Figures, PageBreak, Report, Verdicts, Words

PAPERS_MM = {"a4": (210, 297), "letter": (215.9, 279.4)}
MARGIN_MM, LOGO_MM = 17, (45, 17)
PICTURE_GAP_MM = 6.5  # LibreOffice keeps this clear beside each
ACCENT, FAINT = "0068A3", "5C6975"
INKS = {"declining": "B84A00", "growing": ACCENT}
# Ours: Word's own style, its size in points, its colour, and the space before it.
STYLES = {
    "body": ("Normal", 9.5, None, 0),
    "title": ("Title", 20, ACCENT, 0),
    "chapter": ("Heading 1", 13, ACCENT, 9),
    "heading": ("Heading 2", 10.5, "1C2630", 6),
    "lead": ("Body Text", 10.5, None, 0),
    "small": ("Caption", 8, FAINT, 2),
    "bullet": ("List Bullet", 9, None, 0),
    "caution": ("Body Text 2", 9.5, "8A5A00", 0),
    "cell": ("Body Text 3", 8, None, 1),
}
# A PNG picture of a row's figure, or of a table's small plot.
Picture = Callable[[Figures | Sparkline, int], bytes]


def write_word_document(report: Report, path: Path, paper: str, picture: Picture) -> Iterator[float]:
    """Writes the document, yielding the share done after each part so that the window can draw between them."""
    from docx import Document
    from docx.shared import Mm

    document: Any = Document()
    about = document.core_properties
    about.title, about.author, about.language = _text(report.title), _text(report.author)[:255], current.language
    about.comments = about.last_modified_by = ""
    _set_styles(document)
    page = document.sections[0]
    page.page_width, page.page_height = map(Mm, PAPERS_MM[paper])
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = Mm(MARGIN_MM)
    page.footer_distance = Mm(8)
    page.footer.paragraphs[0].text, page.footer.paragraphs[0].style = _text(report.footer), STYLES["small"][0]
    width_mm = PAPERS_MM[paper][0] - 2 * MARGIN_MM
    for done, part in enumerate(report.parts):
        if isinstance(part, Words):
            paragraph = document.add_paragraph(_text(part.text), STYLES[part.style][0])
            if part.style == "title" and report.logo:
                _add_logo(paragraph, report.logo, width_mm)
        elif isinstance(part, PageBreak):
            document.add_page_break()
        elif isinstance(part, Figures):
            paragraph = document.add_paragraph()
            for position in range(len(part.figures)):
                share = width_mm / part.across - PICTURE_GAP_MM
                paragraph.add_run().add_picture(io.BytesIO(picture(part, position)), width=Mm(share))
                yield done / len(report.parts)
        else:
            yield from (done / len(report.parts) for _ in _add_table(document, part, width_mm, picture))
        yield done / len(report.parts)
    # Packed in memory: an archive that fails on a full disk complains again when it is freed.
    document.save(packed := io.BytesIO())
    path.write_bytes(packed.getvalue())


def _set_styles(document: Any) -> None:
    from docx.shared import Pt, RGBColor

    for ours, (name, points, colour, before) in STYLES.items():
        style = document.styles[name]
        style.font.name, style.font.size = "Arial", Pt(points)
        style.font.bold = ours in ("title", "chapter", "heading")
        if colour:
            style.font.color.rgb = RGBColor.from_string(colour)
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after, spacing.line_spacing = Pt(before), Pt(1 if ours == "cell" else 4), 1


def _add_logo(paragraph: Any, logo: bytes, width_mm: float) -> None:
    from docx.enum.text import WD_TAB_ALIGNMENT
    from docx.shared import Mm

    paragraph.paragraph_format.tab_stops.add_tab_stop(Mm(width_mm), WD_TAB_ALIGNMENT.RIGHT)
    shape = paragraph.add_run("\t").add_picture(io.BytesIO(logo))
    scale = min(Mm(LOGO_MM[0]) / shape.width, Mm(LOGO_MM[1]) / shape.height)
    shape.width, shape.height = round(scale * shape.width), round(scale * shape.height)


def _add_table(document: Any, part: Table | Verdicts, width_mm: float, picture: Picture) -> Iterator[None]:
    from docx.enum.text import WD_ALIGN_PARAGRAPH
    from docx.shared import Mm, RGBColor

    table = part.table() if isinstance(part, Verdicts) else part
    if table.title:
        document.add_paragraph(_text(table.title), STYLES["heading"][0])
    titles = [[column.title for column in table.columns]] if any(column.title for column in table.columns) else []
    rows, numeric = [*titles, *table.rows], table.numeric_columns
    texts = [[_text(column.marked(cell)) for column, cell in zip(table.columns, row, strict=True)] for row in rows]
    letters = [min(max(len(text) or 10 for text in column), 36) + 4 for column in zip(*texts, strict=True)]
    grid = document.add_table(0, len(table.columns), "Table Grid")
    grid.autofit = False
    for column, count in zip(grid.columns, letters, strict=True):
        column.width = Mm(width_mm * count / sum(letters))
    for number, (row, written) in enumerate(zip(rows, texts, strict=True)):
        for at, (box, cell) in enumerate(zip(grid.add_row().cells, row, strict=True)):
            paragraph = box.paragraphs[0]
            paragraph.style = document.styles[STYLES["cell"][0]]
            run = paragraph.add_run(written[at])
            run.bold = number < len(titles)
            if at in numeric:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if isinstance(cell, Sparkline):
                run.add_picture(io.BytesIO(picture(cell, 0)), height=Mm(3.4))
            elif isinstance(cell, Mark) and cell.status in INKS:
                run.font.color.rgb = RGBColor.from_string(INKS[cell.status])
        yield
    document.add_paragraph(_text(table.note), STYLES["small"][0])


def _text(text: Text) -> str:
    """The text without the characters that XML cannot hold."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]", " ", str(text))
