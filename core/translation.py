"""The language and the number format in which messages are shown. The two are set apart."""

import gettext
import re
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

    def parse(self, typed: str) -> float:
        """Takes either decimal mark. Only where both readings are possible, as in 1,250, does this format decide."""
        typed = re.sub(r"\s", "", typed).replace("−", "-")
        for mark, other in ((self.decimal, self.thousands), (self.thousands, self.decimal)):
            point, comma = re.escape(mark), re.escape(other)
            whole = rf"(?:[1-9]\d{{0,2}}(?:{comma}\d{{3}})+|\d+)"
            if re.fullmatch(rf"[-+]?(?:{whole}(?:{point}\d*)?|{point}\d+)(?:[eE][-+]?\d\d?)?", typed):
                return float(typed.replace(other, "").replace(mark, "."))
        raise ValueError(typed)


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
