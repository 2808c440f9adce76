"""The catalogue's Spanish, so that no test has to spell it out."""

from core.base.messages import tr
from core.base.translation import DECIMAL_POINT, speaking


def in_spanish(template, **values):
    with speaking("es", DECIMAL_POINT):
        spanish = tr(template, **values)
    with speaking("en", DECIMAL_POINT):
        assert spanish != tr(template, **values), f"“{template}” is not translated"
    return spanish
