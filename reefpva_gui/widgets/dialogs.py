"""Messages, questions and file choices. None runs a nested event loop, so none can outlive what asked it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QStandardPaths, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QFileDialog, QWidget

from core.base.messages import Text, tr
from reefpva_gui.widgets import preferences
from reefpva_gui.widgets.parts import button, column, label, row

Choice = tuple[Text, Callable[[], object]]
TABLE_ENDINGS = "csv tsv txt xlsx xlsm xls ods zip gz"


class Dialog(QDialog):
    def __init__(self, parent: QWidget | None, title: Text) -> None:
        super().__init__(parent)
        self.setWindowTitle(str(title))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def fit_screen(self, width: int, height: int) -> None:
        room, parent = self.screen().availableSize(), self.parentWidget()
        room = room.expandedTo(parent.window().size()) if parent else room
        self.resize(min(width, room.width() - 20), min(height, room.height() - 45))

    def accept_and(self, then: Callable[[], object]) -> Callable[[], None]:
        def chosen() -> None:
            self.accept()
            then()

        return chosen


class QuestionDialog(Dialog):
    def __init__(
        self, parent: QWidget | None, text: Text, choices: Sequence[Choice], dismiss: Text, safe: bool
    ) -> None:
        super().__init__(parent, "ReefPVA")
        self.text = label(text)
        self.text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.text.setMinimumWidth(440)
        buttons = [button(words, self.accept_and(then)) for words, then in choices]
        buttons.append(button(dismiss, self.reject))
        for each in buttons:
            each.setAutoDefault(True)
        stacked = sum(len(each.text()) for each in buttons) > 70
        column(self.text, column(*buttons) if stacked else row(None, *buttons), on=self, margin=18).setSpacing(12)
        if safe:
            buttons[-1].setFocus()


def tell(
    parent: QWidget | None, text: Text | Exception, *choices: Choice, dismiss: Text = "", safe: bool = False
) -> QDialog:
    """Answers something that the user has just done. With `safe`, Enter only closes it. See also `alerts`."""
    question = QuestionDialog(parent, str(text), choices, dismiss or tr("Close"), safe)
    question.open()
    return question


def ask(parent: QWidget, text: Text, *choices: Choice) -> QDialog:
    return tell(parent, text, *choices, dismiss=tr("Cancel"))


def ask_text(parent: QWidget, prompt: Text, offers: Sequence[str], then: Callable[[str], object]) -> None:
    """Asks for a text. The first offer is filled in, and any other can be typed."""
    dialog, box = Dialog(parent, "ReefPVA"), QComboBox(editable=True)
    box.setAccessibleName(str(prompt))
    box.addItems(offers)
    box.setMinimumWidth(380)
    box.setCompleter(None)  # type: ignore[arg-type]
    done = button(tr("OK"), dialog.accept_and(lambda: then(box.currentText().strip())), primary=True)
    done.setDefault(True)
    column(label(prompt), box, row(None, button(tr("Cancel"), dialog.reject), done), on=dialog, margin=18)
    dialog.open()
    box.setFocus()


def choose_file(parent: QWidget, title: Text, kinds: dict[str, str], then: Callable[[Path], object]) -> None:
    """Asks for a file. `kinds` names each file type, with its endings: {"Tables": "csv xlsx"}."""
    dialog = _file_dialog(parent, title, kinds | {tr("All files"): ""}, then)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.open()


def choose_new_file(
    parent: QWidget, title: Text, name: str, kinds: dict[str, str], then: Callable[[Path], object]
) -> None:
    endings = list(kinds.values())

    def chosen(path: Path) -> None:
        if path.suffix[1:].lower() in endings:
            then(path)
            return
        # The file dialog has only asked about overwriting the name as typed.
        whole = path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if whole.exists():
            ask(parent, tr("{name} already exists.", name=whole.name), (tr("Replace it"), lambda: then(whole)))
        else:
            then(whole)

    dialog = _file_dialog(parent, title, kinds, chosen)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(endings[0])
    dialog.filterSelected.connect(lambda kind: dialog.setDefaultSuffix(endings[dialog.nameFilters().index(kind)]))
    dialog.selectFile("".join(letter if letter.isalnum() or letter in " -_" else " " for letter in name).strip()[:80])
    dialog.open()


def table_kinds() -> dict[str, str]:
    """The types of file that tables are saved as."""
    return {tr("Excel workbook"): "xlsx", tr("CSV file"): "csv"}


def _file_dialog(parent: QWidget, title: Text, kinds: dict[str, str], then: Callable[[Path], object]) -> QFileDialog:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    dialog = QFileDialog(parent, str(title), preferences.get("folder", documents))
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.setNameFilters(
        [f"{name} ({' '.join(f'*.{e}' for e in ends.split()) or '*'})" for name, ends in kinds.items()]
    )

    def accepted() -> None:
        path = Path(dialog.selectedFiles()[0])
        preferences.put("folder", str(path.parent))
        then(path)

    dialog.accepted.connect(accepted)
    return dialog
