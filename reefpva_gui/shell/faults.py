"""What happens when ReefPVA itself goes wrong: a log, a message, and no loss."""

import contextlib
import logging
import logging.handlers
import platform
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication, QLabel, QMainWindow

from core.base import folders
from core.base.messages import OUT_OF_MEMORY, InputError, tr
from core.version import __version__
from reefpva_gui.widgets.alerts import alert


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Tells the user of an uncaught error, as `sys.excepthook`."""
    if isinstance(error, KeyboardInterrupt):
        QApplication.closeAllWindows()
        return
    text = str(OUT_OF_MEMORY if isinstance(error, MemoryError) else error)
    if not isinstance(error, InputError | MemoryError):
        text = tr(
            "ReefPVA met an error of its own and could not finish that step. Your data are safe: every earlier "
            "change is already saved. The details are in {log}.",
            log=str(_log(error)),
        )
    windows = QApplication.topLevelWidgets()
    near = QApplication.activeWindow() or next((each for each in windows if isinstance(each, QMainWindow)), None)
    # A fault in drawing would come back with every message.
    labels = (each for window in windows for each in window.findChildren(QLabel))
    if not any(each.isVisible() and each.text() == text for each in labels):
        alert(near, text)


def _log(error: BaseException) -> Path:
    path = folders.logs() / "reefpva.log"
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = logging.handlers.RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        with contextlib.closing(handler):
            handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
            where = f"ReefPVA {__version__} on {platform.platform()}"
            handler.handle(logging.makeLogRecord({"msg": where, "exc_info": (type(error), error, error.__traceback__)}))
    return path
