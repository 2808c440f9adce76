"""What a column's name suggests in a table of sampled fish."""

import re
from collections.abc import Sequence
from functools import cache

from core.base.translation import in_every_language
from core.importing.names import Meaning, meaning
from core.importing.roles import SAMPLE_KEYS
from core.surveys.samples import SAMPLE_FIELDS
from core.tables.numbers import UNITS
from core.tables.words import phrase

# The ranks of a name that is listed here, of one that a table of counts would know, and of one that only hints.
LISTED, SHARED, HINTED = 0, 1, 2
_SPELLINGS = {
    "fish": "id, fish id, fishid, fish no, fish number, sample, sample id, specimen, tag, folio, muestra, ejemplar",
    "species": "sp, spp, spname, taxon, scientific name, especie",
    "year": "ano, anio",
    "site": "location, locality, reef, sitio, localidad, local",
    "protection": "protection status, zone, management, proteccion, protecao, zona",
    "gear": "method, fishing gear, arte, arte de pesca, petrecho",
    "sex": "gender, sexo, sexe, sex code, sex cd, sex id, sexcode, codigo sexo",
    "total_length": """tl, lt, tlen, totlen, tlcap, lencap, length at capture, length total, totallength,
        longitud total, talla total, largo total, comprimento total""",
    "fork_length": "fl, lf, flen, length fork, forklength, longitud furcal, longitud horquilla, comprimento furcal",
    "standard_length": "sl, ls, lp, length standard, longitud estandar, longitud patron, comprimento padrao",
    "weight": "w, wt, tw, mass, total weight, whole weight, body weight, peso, peso total, pt",
    "gutted_weight": "gutted, peso eviscerado",
    "age": "ages, edad, idade, final age, fish age, agecap, age at capture",
    "otolith_weight": "otowt, otolith mass, otolith wt, peso otolito, peso del otolito",
    "gonad_weight": "gonad, gonad mass, gonad wt, ovary weight, peso gonada, peso de la gonada",
    "mature": "maturity, mat, histology, madurez, maduro, maturidade",
    "mature_by_eye": "macroscopic maturity, maturity by eye, madurez macroscopica",
    "sex_by_eye": "macroscopic sex, sexo macroscopico",
    "date": "capture date, date caught, catch date, fecha de captura",
    "batch": "group, grupo",
    "notes": "note, comment, comments, remarks, notas, observaciones",
    "count": "count, frequency, freq, catch, number of fish, frecuencia, cantidad, frequencia",
}
_SHARED_ROLES = ("species", "site", "year", "date", "protection", "notes", "count", "length_unit")
_LENGTH_WORDS = {
    "length",
    "lengths",
    "len",
    "lngt",
    "l",
    "size",
    "longitud",
    "talla",
    "largo",
    "comprimento",
    "tamanho",
}
_LENGTH_WORDS |= {"longueur", "taille", "tl", "fl", "sl", "ct"}
_AGE_WORDS = {"age", "edad", "idade", "annuli", "rings", "anillos", "aneis", "increments", "bands"}
# Names written as one word, such as "otoage", "Lcpt" and "lengthmm".
_GLUED = re.compile(
    r"(oto(?:lith)?|scale|spine|final|total|fork|standard)?(age|length|len|[tfs]?l|lt)(cap|cpt|capt|capture)?"
    r"(mm|cm|yrs?|years|days)?"
)
_NOT_OF_THE_BODY = {"otolith", "oto", "scale", "spine", "head", "sample", "mesh"}
_OF_AGE = {"d": "days", "mo": "months", "mos": "months"}
_FROM_DISSECTION = {"age", "otolith_weight", "gonad_weight", "gutted_weight", "mature"}
_UNITS = {spelling: unit for spelling, unit in UNITS.items() if unit in ("cm", "mm", "in", "m")} | {
    spelling: unit
    for unit, spellings in {
        "g": "g gr grams gramos",
        "kg": "kg kilos kilograms",
        "mg": "mg",
        "lb": "lb lbs pounds",
        "years": "y yr yrs year years anos",
        "months": "months meses",
        "days": "days dias",
    }.items()
    for spelling in spellings.split()
}


def unit_of(text: str) -> str | None:
    return _UNITS.get(phrase(text))


@cache
def _listed() -> dict[str, str]:
    """The role of each spelling, and of each field's title in every language."""
    roles: dict[str, str] = {}
    for role, key in SAMPLE_KEYS.items():
        roles |= dict.fromkeys(map(phrase, in_every_language(SAMPLE_FIELDS[key][0])), role)
    roles |= {phrase(role): role for role in SAMPLE_KEYS}
    return roles | {name.strip(): role for role, names in _SPELLINGS.items() for name in names.split(",")}


def _words(name: str) -> list[str]:
    words = phrase(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)).split()
    glued = (match.groups() if (match := _GLUED.fullmatch(word)) else [word] for word in words)
    return [part for parts in glued for part in parts if part]


def sample_meaning(name: str) -> Meaning:
    parts = phrase(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name := name[:200])).split()
    if role := _listed().get(" ".join(parts)) or _listed().get(phrase(name)):
        return Meaning({role: LISTED}, None)
    parts = _words(name)
    if _AGE_WORDS & set(parts):
        parts = [_OF_AGE.get(word, word) for word in parts]
    unit = next((_UNITS[word] for word in reversed(parts) if word in _UNITS), None)
    parts = [word for word in parts if word not in _UNITS and word not in ("en", "em")]
    shared = [role for role in meaning(name).ranks if role in _SHARED_ROLES]
    if shared and not meaning(name).ranks.keys() - {"year", "date", "length_unit"}:
        return Meaning({shared[0]: SHARED}, None)
    if role := _listed().get(" ".join(parts)):
        return Meaning({role: LISTED}, unit)
    if len(parts) <= 4 and _LENGTH_WORDS & set(parts) and not _NOT_OF_THE_BODY & set(parts):
        kinds = {"fork": "fork", "fl": "fork", "furcal": "fork", "standard": "standard", "sl": "standard"}
        kind = next((kinds[word] for word in parts if word in kinds), "total")
        return Meaning({f"{kind}_length": LISTED if len(parts) == 1 else HINTED}, unit)
    if len(parts) <= 3 and _AGE_WORDS & set(parts):
        return Meaning({"age": HINTED}, unit)
    return Meaning(dict.fromkeys(shared[-1:], SHARED), unit)


def is_at_capture(name: str) -> bool:
    """Whether the name tells a fish's last age or length from those at its earlier rings."""
    return bool(re.search(r"(?:capt?|captur[ea]|cpt)\b", phrase(name)))


def are_of_sampled_fish(names: Sequence[str]) -> bool:
    """Whether some column holds what no diver could see."""
    return any(sample_meaning(name).ranks.keys() & _FROM_DISSECTION for name in names)
