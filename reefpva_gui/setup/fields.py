"""Widgets bound to a draft. Their labels, units, limits and help come from the settings' own declarations."""

from collections.abc import Callable, Collection, Mapping
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QFontMetrics
from PySide6.QtWidgets import (
    QApplication,
    QButtonGroup,
    QLabel,
    QLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSlider,
    QToolButton,
    QWidget,
)

from core.assessment.presenting import with_unit
from core.base.messages import InputError, Message, Text, msg, tr
from reefpva_gui.setup import typed_numbers
from reefpva_gui.setup.draft import Draft
from reefpva_gui.setup.typed_numbers import not_a_number, unit_of
from reefpva_gui.widgets.help_dialog import HelpDialog
from reefpva_gui.widgets.parts import (
    Part,
    button,
    column,
    label,
    panel,
    problem_label,
    row,
    say,
    shortcut_within,
    tip,
)
from reefpva_gui.widgets.wrapping import Flow, Radio, ShortCombo, Tick

VALUE = Qt.ItemDataRole.UserRole
_Widget = TypeVar("_Widget", bound=QWidget)


class Form:
    """Makes the fields of a draft, to be laid out by hand. A field's main widget has the setting's name."""

    def __init__(self, draft: Draft, *, narrow: bool = False) -> None:
        self.draft = draft
        self._narrow = narrow  # beside a result, where units go in the titles and explanations behind the "?"
        self._problems: dict[str, QLabel] = {}
        self._followers: list[Callable[[], object]] = []

    def has(self, name: str | None) -> bool:
        return name in self._problems

    def line_for(self, name: str | None) -> QLabel | None:
        return self._problems.get(name or "")

    def show_problem(self, error: InputError | None) -> None:
        for name, line in self._problems.items():
            say(line, error.message if error and error.setting == name else None)

    def unplaced(self, error: InputError | None) -> Message | None:
        """The problem's message, unless one of these fields shows it."""
        return error.message if error and not self.has(error.setting) else None

    def named(self, widget: _Widget, name: str) -> _Widget:
        """Names a setting's main widget, for screen readers too."""
        widget.setObjectName(name)
        widget.setAccessibleName(str(self.draft.kind.about(name).label))
        return widget

    def problem_line(self, *names: str) -> QLabel:
        """Where problems with these settings show, for a field that a screen builds itself."""
        line = problem_label()
        self._problems[names[0]] = line
        for name in names[1:]:
            self._problems.setdefault(name, line)
        return line

    def follow(self, show: Callable[[], object]) -> None:
        """Calls `show` now and whenever the draft changes."""
        self._followers.append(show)
        self.draft.changed.connect(show)
        show()

    def close(self) -> None:
        """Lets go of the draft, which outlives these fields."""
        while self._followers:
            self.draft.changed.disconnect(self._followers.pop())

    def written(self, name: str, value: float | None) -> str:
        """A value as this setting's field would show it."""
        return typed_numbers.write(self.draft.kind, name, value)

    def number(self, name: str, blank: Text = "", *, explained: bool = False, narrow: bool = False) -> QWidget:
        """A field for a number. `blank` says what an empty one stands for; `narrow` suits the side of a result."""
        edit, doubt = self._number_edit(name, blank)
        return self._field(name, self._line(name, edit, narrow), doubt, explained=explained)

    def numbers(self, name: str, blank: Text = "") -> QWidget:
        """A field for a list, parted by spaces or semicolons, since a comma may be a decimal mark."""

        def read(text: str) -> tuple[float | None, ...]:
            words = text.replace(";", " ").replace(" %", "%").split()
            return tuple(typed_numbers.read(self.draft.kind, name, word.rstrip(",") or word) for word in words)

        edit = self._edit(name, blank, read, lambda values: "; ".join(self.written(name, v) for v in values or ()))
        return self._field(name, self._line(name, edit))

    def text(self, name: str, blank: Text = "") -> QWidget:
        edit = self._edit(name, blank, str.strip, lambda value: value or "", least=None)
        edit.setMinimumWidth(
            max(self._digits(16), min(edit.fontMetrics().horizontalAdvance(str(blank)) + 14, self._digits(24)))
        )
        edit.setMaximumWidth(self._digits(50))
        return self._field(name, row((self._title(name), 1), (edit, 2)))

    def slider(
        self, name: str, low: float, high: float, step: float, otherwise: Callable[[], float] | None = None
    ) -> QWidget:
        """A slider with its number. `otherwise` places the handle while the setting is blank."""
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(0, round((high - low) / step))
        slider.setObjectName(f"{name}_slider")
        slider.setAccessibleName(str(self.draft.kind.about(name).label))
        whole = isinstance(step, int)
        slider.valueChanged.connect(lambda at: self.draft.set(**{name: round(low + at * step, None if whole else 10)}))

        def show() -> None:
            value = self.draft[name] if self.draft[name] is not None else otherwise() if otherwise else low
            with QSignalBlocker(slider):
                slider.setValue(round((min(max(value, low), high) - low) / step))
            if otherwise and self.draft[name] is None:
                edit.setPlaceholderText(self.written(name, round(value, 2)))

        edit, doubt = self._number_edit(name, "", least=8)
        self.follow(show)
        return self._field(name, row((self._title(name, unit=True), 1), edit), slider, doubt)

    def choice(
        self, name: str, options: Mapping[Any, Text] | None = None, choose: Callable[[Any], object] | None = None
    ) -> QWidget:
        """A drop-down list. `choose` takes the chosen value, where that does more than set this setting."""
        options = self.draft.kind.about(name).choices if options is None else options
        box = self.named(ShortCombo(), name)
        box.addItems([str(text) for text in options.values()])
        values = list(options)
        box.activated.connect(lambda at: choose(values[at]) if choose else self.draft.set(**{name: values[at]}))
        self.follow(lambda: box.setCurrentIndex(values.index(self.draft[name]) if self.draft[name] in values else -1))
        return self._field(name, Flow((self._title(name), 1), box))

    def radios(self, name: str, options: Mapping[Any, Text], about: Mapping[Any, Text] | None = None) -> QWidget:
        parts: list[Part] = [self._title(name, role="strong")]
        buttons = {value: Radio(text) for value, text in options.items()}
        for value, each in buttons.items():
            each.setObjectName(f"{name}={value}")
            each.clicked.connect(lambda checked, value=value: self.draft.set(**{name: value}))
            parts.append(each)
            if about and value in about and not self._narrow:
                line = label(about[value], "faint")
                line.setIndent(22)
                parts.append(line)
        field = self._field(name, *parts)
        group = QButtonGroup(field)
        for each in buttons.values():
            group.addButton(each)
        self.follow(lambda: buttons[self.draft[name]].setChecked(True) if self.draft[name] in buttons else None)
        return field

    def tick(self, name: str) -> QWidget:
        box = Tick(self.draft.kind.about(name).label)
        box.setObjectName(name)
        box.clicked.connect(lambda checked: self.draft.set(**{name: checked}))
        self.follow(lambda: box.setChecked(bool(self.draft[name])))
        return self._field(name, box)

    def checklist(self, name: str, options: Mapping[str, Text], *, none_means_all: bool = False) -> QWidget:
        listed = self.named(QListWidget(), name)
        listed.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        listed.setWordWrap(True)
        for value, text in options.items():
            item = QListWidgetItem(str(text), listed)
            item.setData(VALUE, value)
            item.setCheckState(Qt.CheckState.Unchecked)
        items = [listed.item(position) for position in range(listed.count())]
        if self._narrow:
            listed.setFixedHeight((min(len(items), 8) + 1) * (listed.fontMetrics().height() + 4))

        def chosen() -> Collection[str]:
            return self.draft[name] or (options if none_means_all else ())

        def show() -> None:
            with QSignalBlocker(listed):
                for item in () if self.draft.is_unreadable(name) else items:
                    ticked = item.data(VALUE) in chosen()
                    item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)

        def read() -> None:
            ticked = tuple(item.data(VALUE) for item in items if item.checkState() == Qt.CheckState.Checked)
            if none_means_all and not ticked:
                self.draft.set_unreadable(name, InputError("none-chosen", msg("Tick at least one."), name))
            else:
                self.draft.set(**{name: () if none_means_all and len(ticked) == len(items) else ticked})

        def tick_all(state: Qt.CheckState) -> None:
            with QSignalBlocker(listed):
                for item in items:
                    item.setCheckState(state)
            read()

        self.follow(show)
        listed.itemChanged.connect(read)
        # A setup saved earlier may name something that has since been renamed.
        if set(chosen()) - set(options):
            read()
        every = []
        if none_means_all:
            every.append(button(tr("All"), lambda: tick_all(Qt.CheckState.Checked)))
            every.append(button(tr("None"), lambda: tick_all(Qt.CheckState.Unchecked)))
        return self._field(name, Flow((self._title(name, role="strong"), 1), panel(row(*every))), (listed, 1))

    def _number_edit(self, name: str, blank: Text, least: int = 0) -> tuple[QLineEdit, QLabel]:
        """The box for a number, and the line that asks whether a percentage was meant."""
        kind, doubt = self.draft.kind, label(role="warning")
        edit = self._edit(name, blank, partial(typed_numbers.read, kind, name), partial(self.written, name), least)
        edit.textEdited.connect(lambda text: say(doubt, typed_numbers.doubt_about(kind, name, text)))
        edit.textChanged.connect(lambda text: None if edit.isModified() else doubt.hide())
        doubt.hide()
        return edit, doubt

    def _edit(
        self, name: str, blank: Text, read: Callable[[str], Any], write: Callable[[Any], str], least: int | None = 0
    ) -> QLineEdit:
        """A box that is as wide as what it holds, and `least` digits or the usual width. With None, it stretches."""
        edit = self.named(QLineEdit(placeholderText=str(blank)), name)
        shown = [self.draft[name]]
        edit.setText(write(shown[0]))

        def widen() -> None:
            needed = max(edit.fontMetrics().horizontalAdvance(text) + 14 for text in (edit.text()[:16], str(blank)))
            edit.setFixedWidth(max(self._digits(least or (8 if self._narrow else 12)), needed))

        if least is not None:
            edit.textChanged.connect(widen)
            widen()

        def typed(text: str) -> None:
            try:
                shown[0] = read(text)
            except ValueError:
                self.draft.set_unreadable(name, not_a_number(text, name))
            else:
                self.draft.set(**{name: shown[0]})

        def show() -> None:
            # Rewriting what is being typed would eat a trailing decimal mark.
            if self.draft[name] != shown[0] or (not edit.hasFocus() and not self.draft.is_unreadable(name)):
                shown[0] = self.draft[name]
                if edit.text() != write(shown[0]):
                    edit.setText(write(shown[0]))

        edit.textEdited.connect(typed)
        self.follow(show)
        return edit

    def _line(self, name: str, edit: QLineEdit, narrow: bool = False) -> QLayout:
        if narrow or self._narrow:
            return row((self._title(name, unit=True), 1), edit)
        unit = label(unit_of(self.draft.kind, name) or "", "faint", wrap=False)
        unit.setMinimumWidth(self._digits(7))
        return row((self._title(name), 1), edit, unit)

    def _title(self, name: str, role: Any = "", *, unit: bool = False) -> QLabel:
        title = self.draft.kind.about(name).label
        return label(with_unit(title, unit_of(self.draft.kind, name)) if unit else title, role)

    @staticmethod
    def _digits(count: int) -> int:
        return count * QFontMetrics(QApplication.font()).horizontalAdvance("0")

    def _field(self, name: str, *parts: Part, explained: bool = False) -> QWidget:
        about = self.draft.kind.about(name).help
        layout = column(
            *parts, *([label(about, "faint")] if explained and not self._narrow else []), self.problem_line(name)
        )
        layout.setSpacing(3)
        ask = QToolButton()
        ask.setText("?")
        ask.setProperty("role", "help")
        ask.setAccessibleName(tr("What is “{name}”?", name=self.draft.kind.about(name).label))
        ask.setToolTip(tip(tr("What is this?") + " (F1)"))
        ask.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        ask.setFixedSize(self._digits(2), ask.fontMetrics().height() + 7)
        whole = row((layout, 1), ask)
        whole.setSpacing(3)
        whole.setAlignment(ask, Qt.AlignmentFlag.AlignTop)
        field = panel(whole)
        field.setToolTip(tip(about))
        explain = shortcut_within(
            field, "F1", lambda: HelpDialog(field.window(), self.draft.topic, (self.draft.kind, name)).open()
        )
        ask.clicked.connect(explain.trigger)
        return field
