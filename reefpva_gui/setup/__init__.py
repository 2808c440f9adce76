"""The screens on which analyses are set up. Each kind of analysis has a module here, of its name, with a SETUP."""

import importlib
from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QWidget

from core.project.contents import Contents, SavedAnalysis
from reefpva_gui.setup.step import Setup
from reefpva_gui.setup.wizard import Wizard


def setup_of(kind: str) -> Setup:
    return importlib.import_module(f"reefpva_gui.setup.{kind.replace('-', '_')}").SETUP


def start(
    parent: QWidget,
    kind: str,
    contents: Contents,
    key: int | None,
    values: dict[str, Any] | None,
    save: Callable[[SavedAnalysis, dict[str, Any]], None],
) -> None:
    """Opens the wizard for a new analysis, or for the one saved under `key`. With `values`, it runs if it can."""
    Wizard(parent, kind, setup_of(kind), contents, key, values, save).open()
