"""What ReefPVA remembers between runs, apart from projects."""

import json
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLocale, QSettings

from core import folders, translation

MOST_RECENT = 6


def get(name: str, default: Any) -> Any:
    try:
        value = json.loads(str(_store().value(name)))
    except ValueError:
        return default
    return value if isinstance(value, type(default)) else default


def put(name: str, value: Any) -> None:
    _store().setValue(name, json.dumps(value))


def recent_projects() -> list[Path]:
    return [Path(name) for name in get("recent", []) if isinstance(name, str)]


def remember_project(path: Path) -> None:
    paths = dict.fromkeys([path.resolve(), *recent_projects()])
    put("recent", [str(each) for each in paths][:MOST_RECENT])


def use_number_format() -> None:
    mark = get("decimal_mark", "") or QLocale.system().decimalPoint()
    translation.current.numbers = translation.DECIMAL_COMMA if mark == "," else translation.DECIMAL_POINT


def _store() -> QSettings:
    return QSettings(str(folders.preferences() / "preferences.ini"), QSettings.Format.IniFormat)
