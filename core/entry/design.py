"""What the survey design does to the grids: which columns they show, and which species they know."""

from collections.abc import Iterable
from typing import Any

from core.base.messages import msg
from core.project.contents import Change, Contents
from core.species.facts import SpeciesFacts
from core.surveys.design import SurveyDesign
from core.surveys.own_columns import titles_in
from core.surveys.survey import not_entered
from core.tables.cells import tidy

# The columns of the transects that can be hidden.
OPTIONAL_COLUMNS = (
    "population",
    "habitat",
    "depth_m",
    "length_m",
    "width_m",
    "area_m2",
    "observer",
    "protection",
    "surveyed",
    "only_species",
    "notes",
)


def hidden_columns(contents: Contents) -> set[str]:
    """Those that the user has hidden; and once there is a design, those that it fills in or that are not used."""
    design, transects = contents.properties.design, contents.survey.transects
    hidden = set()
    if design.size or design.sites:
        hidden |= {key for key in ("habitat", "only_species") if not transects[key].to_numpy().astype(bool).any()}
        if (transects["surveyed"].to_numpy() | not_entered(transects)).all():
            hidden.add("surveyed")
    if design.size and (transects["area_m2"].to_numpy() == design.size["area_m2"]).all():
        hidden |= design.size.keys()
    if design.sites:
        hidden |= {"population", "protection"}
    return {key for key in OPTIONAL_COLUMNS if not design.shown.get(key, key not in hidden)}


def own_titles(contents: Contents) -> list[str]:
    """The user's own columns: those of the design, and any others that hold something."""
    return list(dict.fromkeys([*contents.properties.design.own_columns, *titles_in(contents.survey.transects)]))


def listed_names(text: str) -> tuple[str, ...]:
    """Names typed one to a line, or with semicolons between."""
    return tuple(dict.fromkeys(filter(None, map(tidy, text.replace(";", "\n").splitlines()))))


def redesigning(contents: Contents, **values: Any) -> Change:
    """The change that gives the design these values. A species on its list joins the table of species."""
    own = contents.properties
    design: SurveyDesign = own.design.changed(**values)
    properties = {"design": design, "species": _species_table(contents, design.species_list)}
    changed = {name: value for name, value in properties.items() if value != getattr(own, name)}
    return Change(msg("Change the survey design"), properties=changed)


def _species_table(contents: Contents, listed: Iterable[str]) -> dict[str, SpeciesFacts]:
    """A name that is taken off the list leaves the table too, unless something is known of it."""
    own, blank = contents.properties, SpeciesFacts()
    dropped = set(own.design.species_list) - set(listed)
    kept = {name: facts for name, facts in own.species.items() if name not in dropped or facts != blank}
    return kept | {name: blank for name in listed if name not in kept}
