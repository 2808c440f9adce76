"""The language and the number format in which messages are shown. The two are set apart."""

import contextlib
import functools
import gettext
import os
import re
import sys
from collections.abc import Iterator
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any

import resources

DOMAIN = "reefpva"
ENGLISH = "en"
_OWN_NAME = "English"  # each catalogue translates this as its own language's name


@dataclass(frozen=True)
class NumberFormat:
    decimal: str = "."
    thousands: str = ","

    def apply(self, written: str) -> str:
        """Respells a number that Python wrote as 1,234.5."""
        return written.translate({ord("."): self.decimal, ord(","): self.thousands})

    def parse(self, typed: str) -> float:
        """Reads a number with either decimal mark. This format decides only what is ambiguous, such as 1,250."""
        typed = re.sub(r"\s", "", typed).replace("−", "-")
        for mark, other in ((self.decimal, self.thousands), (self.thousands, self.decimal)):
            point, comma = re.escape(mark), re.escape(other)
            whole = rf"(?:[1-9]\d{{0,2}}(?:{comma}\d{{3}})+|\d+)"
            if re.fullmatch(rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d\d?)?", typed):
                return float(typed.replace(other, "").replace(mark, "."))
        raise ValueError(typed)


DECIMAL_POINT = NumberFormat()
DECIMAL_COMMA = NumberFormat(",", ".")


class Locale:
    """The language and number format in force: the program's own, unless this thread is inside `speaking`."""

    def __init__(self) -> None:
        self._usual: dict[str, Any] = {"language": ENGLISH, "numbers": DECIMAL_POINT}
        self._here: ContextVar[dict[str, Any]] = ContextVar("locale", default=self._usual)

    @property
    def language(self) -> str:
        return self._here.get()["language"]

    @property
    def catalogue(self) -> gettext.NullTranslations:
        return _catalogue(self.language)

    @property
    def numbers(self) -> NumberFormat:
        return self._here.get()["numbers"]

    @numbers.setter
    def numbers(self, numbers: NumberFormat) -> None:
        self._usual["numbers"] = numbers


current = Locale()


def languages() -> dict[str, str]:
    """Each language's own name, by its code."""
    found = sorted(path.parents[1].name for path in resources.path("translations").glob(f"*/LC_MESSAGES/{DOMAIN}.mo"))
    return {ENGLISH: _OWN_NAME} | {code: _catalogue(code).gettext(_OWN_NAME) for code in found}


def use_language(language: str) -> None:
    """Sets the program's language from a code such as "es" or "es_MX.UTF-8"; English if it has no catalogue."""
    code = re.split("[-_.@:]", language)[0].lower()
    current._usual["language"] = code if code in languages() else ENGLISH


def system_language() -> str:
    for name in ("REEFPVA_LANGUAGE", "LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if os.environ.get(name):
            return os.environ[name]
    if sys.platform == "win32":
        import ctypes
        import locale

        return locale.windows_locale.get(ctypes.windll.kernel32.GetUserDefaultUILanguage(), ENGLISH)
    return ENGLISH


@contextlib.contextmanager
def speaking(language: str, numbers: NumberFormat) -> Iterator[None]:
    """Sets the language and number format for one piece of work, such as a report, and for nothing else."""
    token = current._here.set({"language": language, "numbers": numbers})
    try:
        yield
    finally:
        current._here.reset(token)


def in_every_language(message: object) -> list[str]:
    """A message as each language words it, for recognising a title that was written in any of them."""
    worded = []
    for language in languages():
        with speaking(language, DECIMAL_POINT):
            worded.append(str(message))
    return worded


@functools.cache
def _catalogue(language: str) -> gettext.NullTranslations:
    return gettext.translation(DOMAIN, resources.path("translations"), [language], fallback=True)
