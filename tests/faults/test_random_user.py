"""Someone who clicks, types, undoes, cancels and closes at random, without waiting for anything to finish."""

import os
import random
import re

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QFileDialog,
    QLineEdit,
    QSlider,
    QTabBar,
)

from core.analyses.counts.density import DensitySettings
from core.base import translation
from core.project import analyses
from core.project.file import read_project
from reefpva_gui.widgets import preferences, theme
from tests.gui.conftest import prepared, user  # noqa: F401
from tests.gui.projects import with_analysis
from tests.surveys import assert_same_survey

SEEDS = range(3 * int(os.environ.get("REEFPVA_FUZZ", "1")))
ACTIONS = 130
TEXTS = ["3", "0", "-1", "35", "2004", "0.5", "1,250", "n/s", "no", "Grouper", "<b>x", "1e9", "03/04/2005", ""]
KEYS = [
    "<Enter>",
    "<Tab>",
    "<Del>",
    "<Ctrl+T>",
    "<Ctrl+D>",
    "<Ctrl+C>",
    "<Ctrl+V>",
    "<Ctrl+Del>",
    "<Ctrl+A>",
    "<F6>",
    "<Down>",
    "<Esc>",
    "+",
]


def act(user, rng, path):  # noqa: F811
    window, front = user.window, user.front
    while popup := QApplication.activePopupWidget():
        popup.close()
    if isinstance(front, QFileDialog):
        return front.reject()

    def pick(kind):
        return rng.choice([each for each in user.visible(kind) if each.isEnabled()] or [None])

    choice, workspace = rng.random(), window.workspace
    if front is window and not workspace:
        window.projects.open(path)
    elif front is window and choice < 0.15:
        workspace.go_to(rng.choice([place for place in workspace.tree.items_by_place if place != "lessons"]))
    elif front is window and choice < 0.22:
        rng.choice((window.menus.undo, window.menus.undo, window.menus.redo)).trigger()
    elif front is window and choice < 0.24:
        window.set_preference("language", rng.choice(list(translation.languages())))
    elif front is window and choice < 0.26 and not workspace.session.busy:
        workspace.page.finish_typing()
        shown = workspace.session.contents.survey
        window.close_project()
        assert_same_survey(read_project(path).survey, shown)
    elif choice < 0.5 and (button := pick(QAbstractButton)):
        if menu := getattr(button, "menu", lambda: None)():
            menu.aboutToShow.emit()
            rng.choice(menu.actions()).trigger()
        else:
            QTest.mouseClick(button, Qt.MouseButton.LeftButton)
    elif choice < 0.58 and (box := pick(QComboBox)) and box.count():
        box.setCurrentIndex(at := rng.randrange(box.count()))
        box.activated.emit(at)
    elif choice < 0.64 and (tabs := pick(QTabBar)) and tabs.count():
        tabs.setCurrentIndex(rng.randrange(tabs.count()))
    elif choice < 0.67 and (slider := pick(QSlider)):
        slider.setValue(rng.randint(0, slider.maximum()))
    elif choice < 0.72 and (edit := pick(QLineEdit)):
        edit.selectAll()
        QTest.keyClicks(edit, rng.choice(TEXTS))
    elif (view := pick(QAbstractItemView)) and view is not (workspace and workspace.tree):
        view.setFocus()
        spot = view.viewport().rect().center()
        spot.setX(rng.randrange(view.viewport().width() + 1))
        spot.setY(rng.randrange(min(view.viewport().height(), 70) + 1))
        QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=spot)
        for stroke in (rng.choice(TEXTS), rng.choice(KEYS)):
            if QApplication.focusWidget():
                user.keys(stroke)
    return None


@pytest.mark.parametrize("seed", SEEDS)
def test_no_fault_no_nan_no_thread_and_no_lost_edit(user, prepared, tmp_path, monkeypatch, seed):  # noqa: F811
    monkeypatch.setattr("PySide6.QtGui.QDesktopServices.openUrl", lambda url: True)
    contents, path, rng = with_analysis(), tmp_path / "reef.reefpva", random.Random(seed)
    contents.analyses[2] = analyses.set_up("density", "Density", DensitySettings(adult_above_cm=35))
    user.open(contents, path)
    try:
        for _ in range(ACTIONS):
            act(user, rng, path)
            QTest.qWait(rng.choice((0, 0, 5, 40)))
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            assert not re.search(r"\bnan\b", user.text())
        session = user.window.workspace and user.window.workspace.session
        user.window.close()
        if session:
            assert_same_survey(read_project(session.project.path).survey, session.contents.survey)
    finally:
        preferences.put("language", "en")
        preferences.use_locale(prepared)
        theme.apply(prepared)
