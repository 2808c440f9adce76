"""Lists what the checks found. A click goes to the cell; a warning can be accepted, or two names merged."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QWidget

from core.base.messages import msg, msg_n, tr
from core.entry.checks import NOT_ENTERED, DataWarning, check
from core.entry.names import uses_of
from core.project.contents import Change, Contents
from core.project.renames import renaming
from reefpva_gui.data.entry.which_name import WhichNameDialog
from reefpva_gui.project.session import Session
from reefpva_gui.widgets.jobs import Replies, Runner
from reefpva_gui.widgets.parts import button, column, label, row, tip

MOST_LISTED = 100


def pause_ms(contents: Contents) -> int:
    """How long typing must rest before the whole project is gone through. The larger it is, the longer."""
    return 60 + len(contents.survey.observations) // 1000


class ChecksPanel(QWidget):
    chosen = Signal(object)
    found = Signal(object)  # the findings that stand, by spot

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._all: list[DataWarning] = []
        self.listed: list[DataWarning] = []
        self._checked: object = None
        self._runner = Runner(self)
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._check)
        self.title = label(role="strong", wrap=False)
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Checks"))
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setMinimumHeight(50)
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(lambda item: self.chosen.emit(self.listed[self.list.row(item)]))
        self.list.currentRowChanged.connect(self._enable)
        self.accept = button(
            tr("It is right"), self._accept, about=tr("Accept this warning. It comes back if the value changes.")
        )
        self.merge = button(tr("Merge…"), self._merge)
        self.show_accepted = QCheckBox(tr("Accepted"))
        self.show_accepted.toggled.connect(self._list)
        column(
            row((self.title, 1), self.show_accepted), (self.list, 1), row(self.accept, self.merge), on=self
        ).setSpacing(3)
        self._list()

    @property
    def settled(self) -> bool:
        return not (self._pause.isActive() or self._runner.busy)

    def refresh(self) -> None:
        contents = self._session.contents
        if self._checked == (contents.survey, contents.properties.species):
            self._list()
        else:
            self._runner.drop()
            self._pause.start(pause_ms(contents))

    def _check(self) -> None:
        contents = self._session.contents

        def done(findings: list[DataWarning]) -> None:
            self._all, self._checked = findings, (contents.survey, contents.properties.species)
            self._list()

        self._runner.start(lambda progress: check(contents, progress), Replies(done, lambda error: None))

    def _list(self) -> None:
        accepted = set(self._session.contents.properties.accepted_warnings)
        standing = [finding for finding in self._all if finding.key not in accepted]
        past = self.show_accepted.isChecked()
        listed = ([finding for finding in self._all if finding.key in accepted] if past else standing)[:MOST_LISTED]
        self.title.setText(
            str(msg_n("⚠ {n:,} thing to check", "⚠ {n:,} things to check", len(standing)))
            if standing
            else tr("Nothing to check")
        )
        self.accept.setText(tr("Warn again") if past else tr("It is right"))
        self.show_accepted.setVisible(bool(accepted) or past)
        if listed != self.listed:
            self.listed, at = listed, max(self.list.currentRow(), 0)
            self.list.clear()
            for finding in listed:
                self.list.addItem(f"{finding.message}\n{finding.where}")
                self.list.item(self.list.count() - 1).setToolTip(tip(finding.message))
            self.list.setCurrentRow(min(at, len(listed) - 1))
        self._enable()
        self.found.emit({finding.spot: finding for finding in standing})

    def _current(self) -> DataWarning | None:
        return self.listed[self.list.currentRow()] if 0 <= self.list.currentRow() < len(self.listed) else None

    def _enable(self) -> None:
        finding = self._current()
        # A transect that is not entered is mended, never accepted: "it is right" would read as "it had no fish".
        self.accept.setEnabled(finding is not None and finding.code != NOT_ENTERED)
        self.merge.setVisible(bool(finding and finding.merge))

    def _accept(self) -> None:
        if finding := self._current():
            keys = tuple(sorted(set(self._session.contents.properties.accepted_warnings) ^ {finding.key}))
            self._session.apply(Change(msg("Accept a warning"), properties={"accepted_warnings": keys}))

    def _merge(self) -> None:
        if (finding := self._current()) and finding.merge:
            field, *names = finding.merge
            names.reverse()

            def keep(at: int) -> None:
                step = msg("Merge “{suspect}” into “{usual}”", suspect=names[1 - at], usual=names[at])
                self._session.apply(renaming(self._session.contents, field, {names[1 - at]: names[at]}, step))

            uses = uses_of(self._session.contents, field)
            WhichNameDialog(self, [(name, uses.get(name, 0)) for name in names], keep).open()
