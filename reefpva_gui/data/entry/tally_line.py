"""The line in which a slate is typed as it reads: a species by a few letters, then "25x3 30 40x2"."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from core.base.messages import InputError, Text, msg, tr
from core.entry.tally import Tally, TallyReader
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.parts import button, column, combo, label, panel, row

MOST_OFFERS = 30
_STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Up: -1}
_PASSING = (Qt.FocusReason.ActiveWindowFocusReason, Qt.FocusReason.PopupFocusReason, Qt.FocusReason.MenuBarFocusReason)


class TallyLine(QWidget):
    added = Signal(str)  # the species

    def __init__(
        self, session: Session, reader: type[TallyReader] = TallyReader, place: Callable[[], object] | None = None
    ) -> None:
        """`place` gives what the reader adds the fish to. Otherwise that is the transect on show."""
        super().__init__()
        self._session, self._reader = session, reader(session.contents)
        self._place = place or (lambda: self._transect)
        self._stored = ""  # the last line, in words, until another is begun
        self._stored_in: object = None  # the project's history just after it
        self._transect: int | None = None
        self._unfinished: dict[int | None, str] = {}  # lines that could not be stored wait with their transects
        self._offered: object = None
        self._last_species = ""
        self.line = QLineEdit(placeholderText=tr("Such as: myc ros 25x3 30 40x2"))
        self.line.setAccessibleName(tr("Tally line"))
        self.species = combo(tr("Species of the tally line"), on_choose=lambda at: self._chosen(), ask=True)
        self.species.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.species.setMinimumContentsLength(8)
        self.line.setMinimumWidth(self.fontMetrics().horizontalAdvance(self.line.placeholderText()) + 12)
        self.species.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        add = button(tr("Add"), self.store)
        add.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.reading, self.problem = label(role="faint"), label(role="problem")
        self.below = panel(column(self.reading, self.problem))  # laid out by the owner, which has more room for it
        row((self.line, 3), (self.species, 2), add, on=self)
        self.setFocusProxy(self.line)
        self.line.textChanged.connect(lambda text: self._preview())
        self.line.returnPressed.connect(self.store)
        self.line.installEventFilter(self)
        session.changed.connect(self._mark_again)
        self._preview()

    def show_transect(self, transect: int | None) -> None:
        if transect != self._transect:
            known = self._transect is None or self._transect in self._session.contents.survey.transects.index
            self._unfinished[self._transect] = self.line.text() if known else ""
            self._transect, self._last_species, self._stored = transect, "", ""
            self.line.setText(self._unfinished.pop(transect, "") or self._unfinished.pop(None, ""))
            self._preview()

    def store(self) -> bool:
        """Adds the line's fish, or says why not. Returns whether nothing is left in it."""
        typed = self.line.text()
        if not typed.strip():
            return True
        try:
            tally = self._read()
            if (place := self._place()) is None:
                raise InputError("no-transect", msg("Type a transect's details above first."))
            species = "" if tally.says_no_fish else self._species(tally)
            change = self._reader.change(tally, species, place)
        except InputError as error:
            self._say(error.message, is_problem=True)
            return False

        def taken() -> None:
            self._stored = f"{species}  {tally.fish_in_words}" if species else ""
            self._stored_in = self._session.contents.history
            self._mark_again()
            self.added.emit(species)

        self._last_species = species
        self.line.clear()
        self._session.apply(change, taken, lambda: self.line.setText(typed))
        return not self.line.text()

    def _stored_mark(self) -> str:
        """The last line, ticked only once it is in the file."""
        if self._session.project.has_unsaved:
            return tr("⚠ Not saved yet: {text}", text=self._stored)
        return f"✓ {self._stored}"

    def _mark_again(self) -> None:
        if self._stored and self._stored_in is not self._session.contents.history:  # undone, perhaps
            self._stored = ""
        if not self.line.text():
            self._preview()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFocusEvent) and event.lostFocus() and event.reason() not in _PASSING:
            self.store()
        if not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.ShortcutOverride:
            # In an empty line, undo is the project's.
            keys = QKeySequence.StandardKey
            return not self.line.text() and (event.matches(keys.Undo) or event.matches(keys.Redo))
        if event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
            self.line.clear()
        elif event.type() == QEvent.Type.KeyPress and event.key() in _STEPS and self.species.count():
            at = max(self.species.currentIndex() + _STEPS[event.key()], -1)
            self.species.setCurrentIndex(at % self.species.count())
            self._preview()
        else:
            return False
        return True

    def _read(self) -> Tally:
        if self._reader.contents is not self._session.contents:
            self._reader = type(self._reader)(self._session.contents)
        return self._reader.read(self.line.text())

    def _species(self, tally: Tally) -> str:
        """The species in the list beside the line. None is ever guessed."""
        if species := self.species.currentData():
            return str(species)
        if not tally.letters:
            raise InputError("no-species", msg("Start the line with a few letters of the species."))
        if tally.matches:
            message = msg(
                "“{text}” fits {n} species. Choose with ↓, or type more letters.",
                text=tally.letters,
                n=len(tally.matches),
            )
        else:
            message = msg("No species matches “{text}”. Choose with ↓ a similar one, or a new one.", text=tally.letters)
        raise InputError("unknown-species", message)

    def _preview(self) -> None:
        if not self.line.text().strip():
            self._offer(Tally("", (), None, ()), "")
            self._say(self._stored_mark() if self._stored else self._reader.hint)
            return
        self._stored = ""
        try:
            tally = self._read()
            # Fish with no name are more of the line before.
            self._offer(tally, "" if tally.says_no_fish else self._last_species)
            name = "" if tally.says_no_fish else f"{self._species(tally)}  "
            self._say(name + tally.fish_in_words if name else tr("No fish seen"))
        except InputError as error:
            self._say(error.message)

    def _offer(self, tally: Tally, last: str) -> None:
        chosen = tally.species if tally.letters else last
        if self._offered == (tally.letters, chosen):
            return
        self._offered = (tally.letters, chosen)
        self.species.clear()
        offers = tally.matches or (self._reader.similar_to(tally.letters) if tally.letters else ())
        for name in dict.fromkeys(filter(None, (chosen, *offers[:MOST_OFFERS]))):
            self.species.addItem(name, name)
        if tally.letters and tally.letters not in tally.matches:
            name = tally.letters[0].upper() + tally.letters[1:]
            self.species.addItem(tr("New species: {name}", name=name), name)
        self.species.setCurrentIndex(0 if chosen else -1)
        self.species.setEnabled(self.species.count() > 0)

    def _chosen(self) -> None:
        self._preview()
        self.line.setFocus()

    def _say(self, text: Text, is_problem: bool = False) -> None:
        shown, hidden = (self.problem, self.reading) if is_problem else (self.reading, self.problem)
        shown.setText(str(text))
        hidden.hide()
        shown.setVisible(True)
