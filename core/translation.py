"""The language and the number format in which messages are shown. The two are set apart."""

import gettext
from dataclasses import dataclass

import resources

DOMAIN = "reefpva"


@dataclass(frozen=True)
class NumberFormat:
    decimal: str = "."
    thousands: str = ","

    def apply(self, written: str) -> str:
        """Respells a number that Python wrote as 1,234.5."""
        return written.translate({ord("."): self.decimal, ord(","): self.thousands})


DECIMAL_POINT = NumberFormat()
DECIMAL_COMMA = NumberFormat(",", ".")


@dataclass
class Locale:
    catalogue: gettext.NullTranslations
    numbers: NumberFormat


current = Locale(gettext.NullTranslations(), DECIMAL_POINT)


def use_language(language: str) -> None:
    """Falls back to English where there is no catalogue for the language."""
    current.catalogue = gettext.translation(DOMAIN, resources.path("translations"), [language], fallback=True)
