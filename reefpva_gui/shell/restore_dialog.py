"""Lists the automatic backups. One is restored as a new project, so restoring can lose nothing."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QListWidget, QWidget

from core.base.messages import tr
from core.project.backups import all_backups
from reefpva_gui.widgets.dialogs import Dialog
from reefpva_gui.widgets.parts import button, column, label, row


class RestoreDialog(Dialog):
    def __init__(self, parent: QWidget, open_copy: Callable[[Path, str], None]) -> None:
        super().__init__(parent, tr("Restore a backup"))
        backups = all_backups()
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Restore a backup"))
        for backup in backups:
            remark = tr("(as an earlier ReefPVA left it)") if backup.is_of_old_format else ""
            self.list.addItem(f"{backup.made:%Y-%m-%d  %H:%M}    {backup.project_name} {remark}".rstrip())
        self.list.setCurrentRow(0)

        def restore() -> None:
            chosen = backups[self.list.currentRow()]
            open_copy(
                chosen.path, tr("{name} restored from {day}", name=chosen.project_name, day=f"{chosen.made:%Y-%m-%d}")
            )

        go = button(tr("Restore"), self.accept_and(restore), primary=True)
        go.setEnabled(bool(backups))
        self.list.itemActivated.connect(go.click)
        about = tr("The backup opens as a new project. The present one stays as it is.")
        if not backups:
            about = tr("There are no backups on this computer yet. They are made as you open and work on projects.")
        column(label(about), self.list, row(None, button(tr("Cancel"), self.reject), go), on=self, margin=14)
        self.fit_screen(560, 400)
