"""Gives a species, a site or another name a new one everywhere, and remembers that for a merge."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from core.base.messages import Message
from core.project.contents import Change, Contents, Renames
from core.species.facts import SpeciesFacts
from core.surveys.survey import SPECIES_SEPARATOR

PLACE = "place"  # the field of a population and a site together, since two populations may use one site name


def place_name(population: str, site: str) -> str:
    return f"{population}\n{site}"


def renaming(contents: Contents, field: str, new_names: Mapping[str, str], label: Message) -> Change:
    """The change that gives new names in `field`, which is "species", PLACE or a column of the transects."""
    if field in ("population", "site"):
        places = contents.survey.transects[["population", "site"]].drop_duplicates().to_dict("records")
        moved = (place | {field: new_names.get(place[field], place[field])} for place in places)
        names = {place_name(**old): place_name(**new) for old, new in zip(places, moved, strict=True)}
        return renaming(contents, PLACE, names, label)
    names = {old: new for old, new in new_names.items() if old != new}
    if not names:
        return Change(label)
    earlier = contents.properties.renamed.get(field, {})
    remembered = {old: names.get(new, new) for old, new in earlier.items()} | names
    record = Change(label, properties={"renamed": contents.properties.renamed | {field: remembered}})
    return renamed(contents, {field: names}, label)[1].then(record)


def renamed(contents: Contents, renames: Renames, label: Message) -> tuple[Contents, Change]:
    """The contents with these names changed, and the change that does it. Nothing is remembered."""
    whole = Change(label)
    for field, names in sorted(renames.items()):
        if field == "species":
            change = _of_species(contents, names, label)
        elif field == PLACE:
            change = _of_places(contents, names, label)
        else:
            change = Change(label, {"transects": _rows_renamed(contents.survey.transects, field, names)})
        contents, whole = contents.after(change)[0], whole.then(change)
    return contents, whole


def not_in(known: Renames, renames: Renames) -> Renames:
    """Those of the renames that are not among the known ones."""
    fresh = {
        field: {old: new for old, new in names.items() if known.get(field, {}).get(old) != new}
        for field, names in renames.items()
    }
    return {field: names for field, names in fresh.items() if names}


def _rows_renamed(table: pd.DataFrame, column: str, names: Mapping[str, str]) -> pd.DataFrame:
    rows = table[table[column].isin(list(names))]
    return rows.assign(**{column: rows[column].map(names).astype(object)})


def _of_species(contents: Contents, names: Mapping[str, str], label: Message) -> Change:
    transects, own = contents.survey.transects, contents.properties
    lists = {}
    for listed in transects["only_species"].unique():
        relisted = dict.fromkeys(names.get(name, name) for name in listed.split(SPECIES_SEPARATOR))
        if (text := SPECIES_SEPARATOR.join(relisted)) != listed:
            lists[listed] = text
    facts = {name: each for name, each in own.species.items() if name not in names}
    for old, new in names.items():
        if old in own.species:
            facts[new] = facts.get(new, SpeciesFacts()).filled_from(own.species[old])
    on_slates = tuple(dict.fromkeys(names.get(name, name) for name in own.design.species_list))
    properties = {"species": facts, "design": own.design.changed(species_list=on_slates)}
    put: Any = {
        "transects": _rows_renamed(transects, "only_species", lists),
        "observations": _rows_renamed(contents.survey.observations, "species", names),
        "samples": _rows_renamed(contents.samples, "species", names),
    }
    return Change(label, put, properties={key: new for key, new in properties.items() if new != getattr(own, key)})


def _of_places(contents: Contents, names: Mapping[str, str], label: Message) -> Change:
    transects, design = contents.survey.transects, contents.properties.design
    places = transects["population"] + "\n" + transects["site"]
    is_moved = places.isin(list(names))
    moved = [names[place].partition("\n") for place in places[is_moved]]
    rows = transects[is_moved]
    rows = rows.assign(
        population=pd.Series([population for population, _, _ in moved], rows.index, object),
        site=pd.Series([site for _, _, site in moved], rows.index, object),
    )

    # Sampled fish follow their site's name, unless other transects keep the old one.
    sites = {old.partition("\n")[2]: new.partition("\n")[2] for old, new in names.items()}
    kept = {"", *transects["site"][~is_moved]}
    samples = _rows_renamed(contents.samples, "site", {old: new for old, new in sites.items() if old not in kept})

    planned = {}
    for site, facts in design.sites.items():
        old = place_name(facts.population, site)
        population, _, new = names.get(old, old).partition("\n")
        if new == site or new not in planned:
            planned[new] = facts.changed(population=population)
    properties = {} if planned == design.sites else {"design": design.changed(sites=planned)}
    return Change(label, {"transects": rows, "samples": samples}, properties=properties)
