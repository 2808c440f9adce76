"""The survey design: what a programme sets down before its first dive. All of it can be skipped."""

from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLineEdit, QPlainTextEdit, QWidget

from core.base.messages import InputError, Text, msg, tr
from core.entry import cells
from core.entry.design import OPTIONAL_COLUMNS, hidden_columns, listed_names, redesigning
from core.entry.names import SiteSheet
from core.entry.transects import FIELDS
from core.surveys.design import LONGEST_M, SurveyDesign
from reefpva_gui.data.entry.blank_slate import ask_for_blank_slate
from reefpva_gui.data.entry.classes_box import ClassesBox
from reefpva_gui.data.entry.grid import Grid
from reefpva_gui.data.entry.grid_tools import GridTools
from reefpva_gui.project.page import Page
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.parts import button, caption, column, combo, label, panel, refill, row, scroll_area
from reefpva_gui.widgets.wrapping import Flow

METHODS = {"belt": msg("Belt transects"), "point": msg("Point counts")}
MEASURES = {"length_m": msg("Length (m)"), "width_m": msg("Width (m)"), "radius_m": msg("Radius (m)")}


class DesignPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._shown: SurveyDesign | None = None
        self.sites = Grid(session, SiteSheet(session.contents), tr("Sites"))
        self.tools = GridTools([self.sites])
        self._method = combo(tr("Method"), on_choose=lambda at: self._store(method=self._method.itemData(at)))
        self._classes = ClassesBox(session)
        self._measures = {name: self._line(title, "") for name, title in MEASURES.items()}
        self._sizes = {name: panel(row(label(MEASURES[name], wrap=False), self._measures[name])) for name in MEASURES}
        for edit in self._measures.values():
            edit.setFixedWidth(7 * self.fontMetrics().horizontalAdvance("0"))
        self._area = label(role="faint", wrap=False)
        self._lists = {
            "divers": self._line(tr("Divers"), tr("Names, with semicolons between")),
            "own_columns": self._line(tr("Your own columns"), tr("Such as: Visibility (m); Current")),
        }
        self._species = QPlainTextEdit(placeholderText=tr("One to a line"), tabChangesFocus=True)
        self._species.setAccessibleName(tr("Species list"))
        self._species.installEventFilter(self)
        titles = {field.key: str(field.title).replace("\n", " ") for field in FIELDS}
        self._ticks = {key: QCheckBox(caption(titles[key])) for key in OPTIONAL_COLUMNS}
        for key, tick in self._ticks.items():
            tick.clicked.connect(partial(self._store_tick, key))
        self._onward = button("", self._go_on, primary=True)
        self._lay_out()
        self.setFocusProxy(self._measures["length_m"])

    def refresh(self) -> None:
        contents = self.session.contents
        design = contents.properties.design
        if self.sites.sheet.contents is not contents:
            self.sites.show_sheet(SiteSheet(contents))
        self._classes.refresh()
        hidden = hidden_columns(contents)
        for key, tick in self._ticks.items():
            tick.setChecked(key not in hidden)
        is_untouched = design == SurveyDesign() and contents.survey.transects.empty
        self._onward.setText(tr("Skip") if is_untouched else tr("Enter counts"))
        refill(self._method, METHODS, design.method)
        for name, part in self._sizes.items():
            part.setVisible((name == "radius_m") == (design.method == "point"))
        self._area.setText(tr("{area:,g} m²", area=design.size["area_m2"]) if design.size else "")
        # Only what has changed, so that what is being typed stays.
        changed = {name: value for name, value in design if self._shown is None or value != getattr(self._shown, name)}
        self._shown = design
        for name in changed.keys() & self._measures.keys():
            self._measures[name].setText(cells.write_number(changed[name]) if changed[name] else "")
        for name in changed.keys() & self._lists.keys():
            self._lists[name].setText("; ".join(changed[name]))
        if "species_list" in changed:
            with QSignalBlocker(self._species):
                self._species.setPlainText("\n".join(design.species_list))

    def finish_typing(self) -> None:
        self.sites.view.finish_typing()
        self._store_typed()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.isActiveWindow():
            self._store_typed()
        return False

    def _line(self, name: Text, example: str) -> QLineEdit:
        edit = QLineEdit(placeholderText=example)
        edit.setAccessibleName(str(name))
        edit.editingFinished.connect(self._store_typed)
        return edit

    def _lay_out(self) -> None:
        rows: list[tuple[Text, QWidget]] = [
            (tr("Method"), panel(row(self._method, *self._sizes.values(), self._area, None))),
            (tr("Length classes"), panel(row(self._classes, None))),
            *((edit.accessibleName(), edit) for edit in self._lists.values()),
            (tr("Columns shown"), panel(Flow(*self._ticks.values()))),
        ]
        form = QGridLayout()
        form.setColumnStretch(1, 1)
        for at, (title, field) in enumerate(rows):
            form.addWidget(label(title, "strong", wrap=False), at, 0, Qt.AlignmentFlag.AlignTop)
            form.addWidget(field, at, 1)
        about = tr("All of this is optional. It fills in new transects, hides unused columns and goes on the slates.")
        slates = button(tr("Slates to print…"), self._print)
        top = row((label(tr("Survey design"), "title", wrap=False), 1), slates, self._onward)
        sites = column(
            row(label(tr("Sites"), "strong", wrap=False), None, self.tools.cells), self.tools, (self.sites, 1)
        )
        species = column(label(tr("Species list"), "strong"), (self._species, 1))
        self.sites.setMinimumHeight(8 * self.fontMetrics().height())
        body = scroll_area(panel(column(form, (row((sites, 3), (species, 1)), 1))))
        column(top, label(about, "faint"), (body, 1), self.tools.problem, on=self, margin=8)

    def _store_typed(self) -> None:
        if self._shown is None:
            return
        values: dict[str, Any] = {name: listed_names(edit.text()) for name, edit in self._lists.items()}
        values["species_list"] = listed_names(self._species.toPlainText())
        problem = None
        for name, edit in self._measures.items():
            try:
                values[name] = self._metres(name, edit.text())
            except InputError as error:
                problem = error.message
        self.tools.problem.say(problem)
        # Against what was shown: a hidden page may be behind an undo or a merge.
        self._store(**{name: value for name, value in values.items() if value != getattr(self._shown, name)})

    def _metres(self, name: str, text: str) -> float | None:
        if not text.strip():
            return None
        metres = cells.read_metres(text, cells.TypingConventions.of_the_screen())
        if not 0 < metres <= LONGEST_M:
            raise InputError("bad-setting", msg("“{setting}” cannot be {value}.", setting=MEASURES[name], value=text))
        return metres

    def _store(self, **values: Any) -> None:
        if change := redesigning(self.session.contents, **values):
            self.session.apply(change)

    def _store_tick(self, key: str) -> None:
        self._store(shown=self.session.contents.properties.design.shown | {key: self._ticks[key].isChecked()})

    def _print(self) -> None:
        self.finish_typing()
        ask_for_blank_slate(self, self.session)

    def _go_on(self) -> None:
        self.finish_typing()
        if not self.tools.problem.isVisible():
            self.session.requests.go_to.emit("transects")
