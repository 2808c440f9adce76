"""What is known of a species' life history, and where that came from."""

from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import Field

from core.base.messages import msg
from core.base.names import folded
from core.base.settings import CENTIMETRES, PER_YEAR, POSSIBLE_YEARS, About, Settings
from core.species.lengths import LengthKind

# The values that can each have a source and an uncertainty of their own, and the stem of those columns in a table.
LIFE_HISTORY_VALUES = {
    "max_length_cm": "max_length",
    "max_age": "max_age",
    "linf_cm": "linf",
    "k": "k",
    "natural_mortality": "natural_mortality",
    "maturity_cm": "maturity",
    "sex_change_cm": "sex_change",
    "capture_cm": "capture",
    "eggs_per_female": "eggs",
    "weight_a": "weight_a",
    "weight_b": "weight_b",
}


class Evidence(Settings):
    """Where one value of a species comes from, and how sure it is."""

    of: Annotated[str, About(msg("Value"), msg("The value that this is about."))]
    source: Annotated[str, About(msg("Source"), msg("Where these values come from."))] = ""
    cv: Annotated[
        float | None,
        Field(ge=0, le=1),
        About(msg("Uncertainty"), msg("The standard error as a share of the value. Otherwise, a usual one.")),
    ] = None


class SpeciesFacts(Settings):
    """A species' life history. Lengths are total lengths, as divers estimate them."""

    target: Annotated[
        bool, About(msg("Target"), msg("A species that is fished here, or that the park exists to protect."))
    ] = False
    family: Annotated[str, About(msg("Family"), msg("Species of one family are also added up."))] = ""
    trophic_group: Annotated[str, About(msg("Trophic group"), msg("Such as herbivore or piscivore."))] = ""
    group: Annotated[str, About(msg("Own group"), msg("Any other group whose species are to be added up."))] = ""
    first_year: Annotated[
        int | None,
        Field(ge=POSSIBLE_YEARS[0], le=POSSIBLE_YEARS[1]),
        About(msg("Counted since"), msg("The year in which divers began to list it. Earlier surveys are no zeros.")),
    ] = None
    max_length_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        About(msg("Longest"), msg("The greatest total length known. A longer fish is flagged."), CENTIMETRES),
    ] = None
    maturity_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        About(msg("Matures at"), msg("Total length at maturity. A new analysis starts from it."), CENTIMETRES),
    ] = None
    natural_mortality: Annotated[
        float | None,
        Field(ge=0, le=6),
        About(msg("Natural mortality"), msg("M of adults. A new analysis takes its bound from it."), PER_YEAR),
    ] = None
    linf_cm: Annotated[
        float | None, Field(ge=1, le=2000), About(msg("L∞"), msg("The mean length of very old fish."), CENTIMETRES)
    ] = None
    k: Annotated[float | None, Field(ge=0.005, le=20), About(msg("K"), msg("How fast fish approach L∞."), PER_YEAR)] = (
        None
    )
    max_age: Annotated[
        float | None,
        Field(ge=1, le=300),
        About(msg("Greatest age"), msg("The oldest fish known. It stands in for natural mortality."), msg("years")),
    ] = None
    sex_change_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        About(msg("Turns male at"), msg("The length at which half have changed sex. Blank if none do."), CENTIMETRES),
    ] = None
    capture_cm: Annotated[
        float | None,
        Field(gt=0, le=2000),
        About(msg("Caught above"), msg("The length at which fishers begin to take it here."), CENTIMETRES),
    ] = None
    eggs_per_female: Annotated[
        float | None,
        Field(gt=0, le=1e10),
        About(msg("Eggs per female"), msg("A new analysis takes its bound on fertility from it."), PER_YEAR),
    ] = None
    weight_a: Annotated[
        float | None, Field(gt=0, le=10), About(msg("Weight a"), msg("Weight in grams is a × (length in cm)^b."))
    ] = None
    weight_b: Annotated[
        float | None, Field(ge=1, le=5), About(msg("Weight b"), msg("Weight in grams is a × (length in cm)^b."))
    ] = None
    weight_length: Annotated[
        LengthKind, About(msg("Length in a and b"), msg("The kind of length for which a and b were fitted."))
    ] = "total"
    length_ratio: Annotated[
        float | None,
        Field(ge=0.3, le=1),
        About(msg("Length ratio"), msg("That kind of length divided by total length, such as 0.9."), share=False),
    ] = None
    other_names: Annotated[
        str, About(msg("Other names"), msg("Codes or names by which it can also be asked for, parted by semicolons."))
    ] = ""
    source: Annotated[str, About(msg("Source"), msg("Where these values come from."))] = ""
    evidence: Annotated[
        tuple[Evidence, ...], About(msg("Sources"), msg("The source and the uncertainty of each value."))
    ] = ()

    def evidence_for(self, name: str) -> Evidence:
        return next((each for each in self.evidence if each.of == name), Evidence(of=name))

    def with_values(self, **values: Any) -> "SpeciesFacts":
        """These facts with some values replaced. An old value's source and uncertainty go with it."""
        replaced = {name for name, value in values.items() if getattr(self, name) != value}
        return self.changed(**{"evidence": [each for each in self.evidence if each.of not in replaced], **values})

    def filled_from(self, other: "SpeciesFacts") -> "SpeciesFacts":
        """These values, with the other's in the gaps. Those of one length-weight relation stay together."""
        own = self.model_dump(exclude_defaults=True)
        if self.weight_a is not None and self.weight_b is not None:
            own |= self.model_dump(include={"weight_length", "length_ratio"})
        mine = [each for each in self.evidence if each.of in own]
        # A value that is the same in both keeps whichever source is known.
        theirs = [
            each
            for each in other.evidence
            if own.get(each.of) in (None, getattr(other, each.of)) and each.of not in {kept.of for kept in mine}
        ]
        return other.changed(**own | {"evidence": (*mine, *theirs)})


PLAIN_FACTS = [name for name in SpeciesFacts.model_fields if name != "evidence"]  # each fits in one cell


def merged_facts(
    own: Mapping[str, SpeciesFacts],
    incoming: Mapping[str, SpeciesFacts],
    names: Iterable[str],
    *,
    replace: bool = False,
) -> dict[str, SpeciesFacts]:
    """A project's facts with others in their gaps, or in their place, under the names as the project spells them."""
    spelled, facts = {folded(name): name for name in (*names, *own)}, dict(own)
    for name, other in incoming.items():
        name = name if name in own else spelled.get(folded(name), name)
        known = facts.get(name, SpeciesFacts())
        facts[name] = other.filled_from(known) if replace else known.filled_from(other)
    return facts


def known_as(name: str, facts: Mapping[str, SpeciesFacts]) -> str | None:
    """The one species that has this among its other names."""
    listed = ((own, each.other_names.split(";")) for own, each in facts.items() if each.other_names)
    found = [own for own, others in listed if folded(name) in map(folded, others)]
    return found[0] if len(found) == 1 and folded(name) not in map(folded, facts) else None
