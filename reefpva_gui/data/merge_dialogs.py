"""The two dialogs of a merge: the conflicts, side by side, and what was done."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QCheckBox,
    QHeaderView,
    QListWidget,
    QPlainTextEdit,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.base.messages import Notice, Text, first_few, msg_n, sentences, tr
from core.merging import words
from core.merging.merge import Case, Choice, Merge
from reefpva_gui.widgets import theme
from reefpva_gui.widgets.dialogs import Dialog
from reefpva_gui.widgets.parts import bold, button, column, label, row, tip

DIFFERS = "≠"
MOST_LISTED = 2000


class ConflictsDialog(Dialog):
    """Nothing is chosen at first, and no button answers to Enter."""

    def __init__(
        self,
        parent: QWidget,
        merge: Merge,
        titles: tuple[Text, Text],
        finish: Callable[[Mapping[Case, Choice]], object],
    ) -> None:
        super().__init__(parent, tr("Merge the two copies"))
        self._merge, self._cases = merge, merge.conflicts
        self._choices: dict[Case, Choice] = {}
        self._names = [str(words.name_of(merge, case)) for case in self._cases]
        self._chosen_as: dict[Choice, str] = {"own": str(titles[0]), "other": str(titles[1]), "both": tr("Both")}
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setAccessibleName(tr("What differs"))
        self.list.addItems(self._names)
        self.table = QTableWidget(0, 4)
        self.table.setAccessibleName(tr("The two versions"))
        self.table.setHorizontalHeaderLabels(["", "", *map(str, titles)])
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.table.horizontalHeader()
        header.setMinimumSectionSize(20)
        for at in range(4):
            header.setSectionResizeMode(
                at, QHeaderView.ResizeMode.ResizeToContents if at < 2 else QHeaderView.ResizeMode.Stretch
            )
        self._differences, self._left = label(role="strong"), label(role="faint")
        self._both = button(
            tr("Count both, as two"), partial(self._choose, "both"), about=tr("They are two different ones")
        )
        self._for_all = QCheckBox(tr("The same for all that are left"))
        self._for_all.setVisible(len(self._cases) > 1)
        self._go = button(tr("Merge"), self.accept_and(lambda: finish(self._choices)), primary=True)
        keep = [
            button(tr("Keep the left one"), partial(self._choose, "own")),
            button(tr("Keep the right one"), partial(self._choose, "other")),
        ]
        about = msg_n(
            "Only you can settle {n:,} difference. Check it against the slate. All other changes are merged.",
            "Only you can settle {n:,} differences. Check each against its slate. All other changes are merged.",
            len(self._cases),
        )
        versions = column(self._differences, (self.table, 1), row(self._both, None, *keep))
        bottom = row((self._left, 1), self._for_all, button(tr("Cancel"), self.reject), self._go)
        column(
            label(sentences(about, words.why_asked(merge))),
            (row((self.list, 1), (versions, 3)), 1),
            bottom,
            on=self,
            margin=12,
        )
        self.list.currentRowChanged.connect(self._show)
        self.list.setCurrentRow(0)
        self._count()
        self.fit_screen(1150, 640)

    def _show(self, at: int) -> None:
        case = self._cases[at]
        lines = words.side_by_side(self._merge, case)
        # What differs comes first, since a slate is longer than the screen.
        lines.sort(key=lambda line: not line.differs)
        differing = first_few((f"“{line.name}”" for line in lines if line.differs), 3)
        self._differences.setText(tr("{name}: they differ in {parts}.", name=self._names[at], parts=differing or ["–"]))
        self._both.setEnabled(case.can_keep_both)
        self.table.setRowCount(len(lines))
        for number, line in enumerate(lines):
            for place, text in enumerate(
                (DIFFERS if line.differs else "", line.name, line.own or "–", line.other or "–")
            ):
                item = QTableWidgetItem(str(text))
                item.setToolTip(tip(text))
                if line.differs:
                    item.setBackground(QColor(theme.colours.warning_fill))
                    item.setFont(bold(self.font()))
                self.table.setItem(number, place, item)
        self.table.scrollToTop()

    def _choose(self, choice: Choice) -> None:
        chosen = [self.list.currentRow(), *(self._open() if self._for_all.isChecked() else ())]
        for at in chosen:
            if choice != "both" or self._cases[at].can_keep_both:
                self._choices[self._cases[at]] = choice
                self.list.item(at).setText(f"✓ {self._names[at]}\n{self._chosen_as[choice]}")
        if still_open := self._open():
            self.list.setCurrentRow(still_open[0])
        self._count()

    def _open(self) -> list[int]:
        return [at for at, case in enumerate(self._cases) if case not in self._choices]

    def _count(self) -> None:
        left = len(self._open())
        self._go.setEnabled(not left)
        self._left.setText(str(msg_n("{n:,} still to choose", "{n:,} still to choose", left)) if left else "")


class MergedDialog(Dialog):
    def __init__(
        self,
        parent: QWidget,
        name: str,
        done: Sequence[words.Done],
        cautions: Sequence[Notice],
        undo: Callable[[], object],
    ) -> None:
        super().__init__(parent, tr("Merge the two copies"))
        close = button(tr("Close"), self.accept, primary=True)
        close.setDefault(True)
        warnings = [label(each.message, "warning") for each in cautions]
        if not done:
            nothing = label(tr("{name}: {text}", name=name, text=words.NOTHING_NEW))
            nothing.setMinimumWidth(440)
            column(nothing, *warnings, row(None, close), on=self, margin=18)
            return
        parts = [
            "\n".join([str(each.title), *(f"    {one}" for one in first_few(each.names, MOST_LISTED))]) for each in done
        ]
        self.listed = QPlainTextEdit("\n\n".join(parts), readOnly=True)
        self.listed.setAccessibleName(tr("What the merge did"))
        said = tr("{name} is merged into this project, and is itself unchanged.", name=name)
        buttons = row(None, button(tr("Undo the merge"), self.accept_and(undo)), close)
        column(label(said), *warnings, (self.listed, 1), buttons, on=self, margin=14)
        close.setFocus()
        self.fit_screen(720, 460)
