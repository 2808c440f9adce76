"""Draws charts and diagrams for paper: in the light colours, at a set size, on any paint device."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from core.document import Chart, LifeCycle
from reefpva_gui import theme
from reefpva_gui.results.chart_view import ChartView
from reefpva_gui.results.life_cycle_view import draw_life_cycle

Figure = Chart | LifeCycle
# Two journal columns, 180 mm, at the screen's 96 dots to the inch.
SIZE = QSize(680, 400)
PRINT_SCALE = 300 / 96


def draw(painter: QPainter, area: QRectF, figure: Figure) -> None:
    painter.save()
    painter.setFont(QApplication.font())
    if isinstance(figure, LifeCycle):
        draw_life_cycle(painter, area, figure, theme.LIGHT)
    else:
        view = ChartView(theme.LIGHT)
        view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        view.resize(area.size().toSize())
        view.show()
        view.show_block(figure)
        # The axes learn how wide their labels are only by drawing them.
        for _ in range(2):
            view.grab()
            view.ci.layout.activate()
            view.plot.layout.activate()
        for item in view.scene().items():
            if hasattr(item, "setExportMode"):
                item.setExportMode(True, {"antialias": True, "painter": painter})
        painter.fillRect(area, theme.LIGHT.paper)
        view.scene().prepareForPaint()
        view.scene().render(painter, area, QRectF(view.viewport().rect()))
        view.hide()
        view.deleteLater()
    painter.restore()


def as_image(figures: Sequence[Figure]) -> QImage:
    image = QImage(_whole(figures) * PRINT_SCALE, QImage.Format.Format_RGB32)
    image.fill(theme.LIGHT.paper)
    with QPainter(image) as painter:
        painter.scale(PRINT_SCALE, PRINT_SCALE)
        _draw_all(painter, figures)
    dots_per_metre = round(300 / 0.0254)
    image.setDotsPerMeterX(dots_per_metre)
    image.setDotsPerMeterY(dots_per_metre)
    return image


def write_svg(figures: Sequence[Figure], path: Path) -> bool:
    generator = QSvgGenerator()
    generator.setFileName(str(path))
    generator.setResolution(96)
    generator.setSize(_whole(figures))
    generator.setViewBox(QRect(0, 0, SIZE.width(), _whole(figures).height()))
    painter = QPainter()
    if not painter.begin(generator):
        return False
    _draw_all(painter, figures)
    return painter.end()


def _whole(figures: Sequence[Figure]) -> QSize:
    return QSize(SIZE.width(), sum(map(_height, figures)))


def _height(figure: Figure) -> int:
    return SIZE.height() if isinstance(figure, Chart) else 220


def _draw_all(painter: QPainter, figures: Sequence[Figure]) -> None:
    top = 0
    for figure in figures:
        draw(painter, QRectF(0, top, SIZE.width(), _height(figure)), figure)
        top += _height(figure)
