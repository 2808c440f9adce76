"""What is compared: the measures of the community and of each species, and their names."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from core.analyses.counts.protection.result import SPECIES_MEASURES, ProtectionSettings
from core.assessment.history.measures import MEASURES as WHOLE_COMMUNITY
from core.assessment.history.measures import group_for, measures_in
from core.base.document import Axis
from core.base.messages import Message, msg
from core.surveys.census import Census, FishGroup, Measure


class Compared(NamedTuple):
    title: Message
    name: Message  # in the middle of a sentence
    amount: Message  # completes "1.6 times …"
    measure: Measure

    @property
    def axis(self) -> Axis:
        return WHOLE_COMMUNITY[self.measure].axis


# In the order of their claim to lead, which is fixed so that the clearest is not picked afterwards.
OF_COMMUNITY = {
    "target_biomass": Compared(
        msg("Biomass of target species"),
        msg("biomass of target species"),
        msg("as much biomass of target species"),
        "biomass",
    ),
    "biomass": Compared(msg("Total biomass"), msg("total biomass"), msg("as much fish biomass"), "biomass"),
    "large_biomass": Compared(
        msg("Biomass of large fish"), msg("biomass of large fish"), msg("as much biomass of large fish"), "biomass"
    ),
    "target_density": Compared(
        msg("Density of target species"),
        msg("density of target species"),
        msg("as many fish of target species"),
        "density",
    ),
    "density": Compared(msg("Density of all fish"), msg("density of all fish"), msg("as many fish"), "density"),
    "richness": Compared(msg("Species richness"), msg("species richness"), msg("as many species"), "richness"),
    "mean_length": Compared(msg("Mean length"), msg("mean length"), msg("as great a mean length"), "mean_length"),
    "other_biomass": Compared(
        msg("Other species (a check)"),
        msg("other species"),
        msg("as much biomass of other species"),
        "biomass",
    ),
    "other_density": Compared(
        msg("Other species (a check)"),
        msg("other species"),
        msg("as many fish of other species"),
        "density",
    ),
}
OF_SPECIES = {
    "density": Compared(msg("Density"), msg("density"), msg("as many of these fish"), "density"),
    "biomass": Compared(msg("Biomass"), msg("biomass"), msg("as much of its biomass"), "biomass"),
    "adults": Compared(msg("Adults"), msg("adults"), msg("as many of its adults"), "density"),
    "mean_length": OF_COMMUNITY["mean_length"],
}


def is_check(measure: str) -> bool:
    """Whether it is of the species that are not targets, which protection should change little."""
    return measure.startswith("other_")


def community_groups(census: Census, targets: Collection[str], large_above_cm: float) -> dict[str, FishGroup]:
    """The fish in each of the community's measures that these counts can give."""
    everything, possible = list(census.sightings), measures_in(census)
    groups = {name: group_for(census, name, everything, large_above_cm) for name in possible}
    if targets and (others := [name for name in everything if name not in targets]):
        summed = "biomass" if "biomass" in possible else "density"
        groups |= {f"target_{summed}": FishGroup(sorted(targets)), f"other_{summed}": FishGroup(others)}
    return {name: groups[name] for name in OF_COMMUNITY if name in groups and everything}


def species_groups(
    census: Census, names: Sequence[str], settings: ProtectionSettings
) -> dict[str, dict[str, FishGroup]]:
    """For each measure that these counts can give, the fish of each species that was seen."""
    seen = {name: FishGroup([name]) for name in names if census.sightings.get(name)}
    if not census.sized.any():
        return {"density": seen}
    lengths = {name: settings.adult_above_cm or census.values_of(name).stated("maturity_cm") for name in seen}
    adults = {name: FishGroup([name], length) for name, length in lengths.items() if length}
    return {measure: adults if measure == "adults" else seen for measure in SPECIES_MEASURES}
