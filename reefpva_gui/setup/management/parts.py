"""Controls that several management setups share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QSlider, QSpinBox, QWidget

from core.assessment.presenting import with_unit
from core.base.messages import Text, tr
from core.base.settings import PERCENT, Settings
from reefpva_gui.setup import typed_numbers
from reefpva_gui.setup.draft import Draft
from reefpva_gui.setup.fields import Form
from reefpva_gui.setup.management.grid import NumberGrid, bind
from reefpva_gui.widgets.parts import column, label, panel, row
from reefpva_gui.widgets.wrapping import Flow, ShortCombo

Values = Mapping[str, Any]


def starting_points(draft: Draft, setups: Sequence[tuple[Text, Values]]) -> QWidget:
    """A list of setups to start from. Choosing one replaces the whole draft."""
    box = ShortCombo()
    box.setPlaceholderText(tr("Choose…"))
    box.setAccessibleName(tr("Start from"))
    box.addItems([str(name) for name, _ in setups])
    box.activated.connect(lambda at: draft.set(**{**draft.defaults, **setups[at][1]}))
    return panel(Flow((label(tr("Start from")), 1), box))


def counter(form: Form, title: Text, most: int, count: Callable[[], int], change: Callable[[int], None]) -> QWidget:
    box = QSpinBox(minimum=1, maximum=most)
    box.setKeyboardTracking(False)
    box.setAccessibleName(str(title))
    box.setFixedWidth(80)
    form.follow(lambda: box.setValue(count()))
    box.valueChanged.connect(lambda value: None if value == count() else change(value))
    return panel(row((label(title), 1), box))


def share_slider(form: Form, setting: str, at: int, title: Text, count: int) -> QWidget:
    """A slider for one item of a list of shares."""
    draft, slider, shown = form.draft, QSlider(Qt.Orientation.Horizontal), label(wrap=False)
    slider.setRange(0, 100)
    slider.setObjectName(f"{setting}_{at + 1}_slider")
    slider.setAccessibleName(str(title))

    def shares() -> list[float]:
        return [*(draft[setting] or ()), *[0.0] * count][:count]

    def show() -> None:
        shown.setText(tr("{chance:.0%}", chance=shares()[at]))
        with QSignalBlocker(slider):
            slider.setValue(round(100 * shares()[at]))

    form.follow(show)
    slider.valueChanged.connect(
        lambda value: draft.set(**{setting: (*shares()[:at], value / 100, *shares()[at + 1 :])})
    )
    layout = column(row((label(title), 1), shown), slider)
    layout.setSpacing(3)
    return panel(layout)


def records_grid(
    form: Form, setting: str, kind: type[Settings], titles: Mapping[str, Text], rows: Callable[[], int]
) -> QWidget:
    """A grid with a row for each record of a list. A blank cell keeps the record's usual value."""
    draft, grid, blank = form.draft, NumberGrid(setting, form.draft.kind.about(setting).label), kind()
    headings = [with_unit(title, PERCENT) if kind.is_share(name) else title for name, title in titles.items()]

    def value(name: str, text: str) -> Any:
        try:
            return text if name == "name" else typed_numbers.read(kind, name, text)
        except ValueError:
            raise typed_numbers.not_a_number(text, setting) from None

    def cell(record: Settings, name: str) -> str:
        held = getattr(record, name)
        return "" if held == getattr(blank, name) else held if name == "name" else typed_numbers.write(kind, name, held)

    def read() -> tuple[Settings, ...]:
        records = [
            kind(**{name: value(name, text) for name, text in zip(titles, texts, strict=True) if text})
            for texts in grid.cells()
        ]
        while records and records[-1] == blank:
            records.pop()
        return tuple(records)

    def show() -> None:
        records = [*draft[setting], *[blank] * rows()][: rows()]
        cells = [[cell(each, name) for name in titles] for each in records]
        grid.show_cells(cells, [str(at + 1) for at in range(rows())], headings)

    bind(grid, draft, setting, read, lambda: (draft[setting], rows()), show)
    return panel(column((grid, 1), form.problem_line(setting)))
