"""A project's properties as single values, each under a path, so that two copies can each change some of them."""

import json
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from core.project.contents import Properties, Renames
from core.project.digests import NOTHING, digest_of

Path: TypeAlias = tuple[str, ...]  # such as ("species", "Lutjanus peru", "k")
LISTED = ""  # the last step of the path that says only that a species is in the table
_WEIGHT = ("weight_a", "weight_b", "weight_length", "length_ratio")  # one relation, and so one value
# Each name in these lists is a value of its own.
_LISTS = (("accepted_warnings",), ("design", "divers"), ("design", "species_list"), ("design", "own_columns"))


def values_of(properties: Properties, fields: set[str] | None = None) -> dict[Path, Any]:
    """The values that are not the defaults, of these fields or of all."""
    dumped = properties.model_dump(mode="json", include=fields, exclude_defaults=True)
    return {path: value for name, whole in dumped.items() for path, value in _split((name,), whole)}


def properties_of(values: Mapping[Path, Any]) -> Properties:
    whole: dict[str, Any] = {}
    for path, value in values.items():
        if path[0] == "species":
            facts = whole.setdefault("species", {}).setdefault(path[1], {"evidence": []})
            facts |= value | {"evidence": facts["evidence"] + value.get("evidence", [])}
        elif path[:-1] in _LISTS:
            _inside(whole, path[:-2]).setdefault(path[-2], []).append(path[-1])
        else:
            _inside(whole, path[:-1])[path[-1]] = value
    return Properties.model_validate(whole)


def value_digest(value: Any) -> int:
    return NOTHING if value is None else digest_of(json.dumps(value, sort_keys=True))


def under_new_name(path: Path, renames: Renames) -> Path:
    """The path of the same value once its species is renamed."""
    if path[0] != "species":
        return path
    return path[0], renames.get("species", {}).get(path[1], path[1]), *path[2:]


def _split(path: Path, value: Any) -> Iterator[tuple[Path, Any]]:
    if path[0] == "species" and len(path) == 2:
        yield from _of_a_species(path, value)
    elif path in _LISTS:
        yield from (((*path, name), True) for name in value)
    elif isinstance(value, dict) and _has_parts(path):
        for key, part in value.items():
            yield from _split((*path, key), part)
    else:
        yield path, value


def _has_parts(path: Path) -> bool:
    if len(path) == 1:
        return path != ("climate",)
    return len(path) == 2 and path[0] in ("renamed", "design")


def _of_a_species(path: Path, facts: dict[str, Any]) -> Iterator[tuple[Path, Any]]:
    """Each value together with its source and uncertainty."""
    groups: dict[str, dict[str, Any]] = {LISTED: {}}

    def group_of(name: str) -> dict[str, Any]:
        return groups.setdefault(_WEIGHT[0] if name in _WEIGHT else name, {})

    for name, value in facts.items():
        if name != "evidence":
            group_of(name)[name] = value
    for evidence in facts.get("evidence", ()):
        group_of(evidence["of"]).setdefault("evidence", []).append(evidence)
    yield from (((*path, name), group) for name, group in groups.items())


def _inside(whole: dict[str, Any], path: Path) -> dict[str, Any]:
    for step in path:
        whole = whole.setdefault(step, {})
    return whole
