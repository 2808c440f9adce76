"""A first look at a project's counts: effort, density, biomass and lengths."""

import pandas as pd

from core.assessment.counting import census_of, species_census
from core.assessment.history.charts import DENSITY_EXPLANATION, YEARS, totals_chart
from core.assessment.history.measures import BIOMASS_EXPLANATION, biomass_chart, yearly_biomass
from core.assessment.inputs import Inputs
from core.assessment.presenting import NUMBER_OF_FISH, section
from core.assessment.previews import LENGTH, effort_table, length_series
from core.base.document import Axis, Block, Chart, Document, Paragraph, Section, Series, View
from core.base.messages import msg
from core.surveys.counts import Counts
from core.surveys.selection import population_label, select_transects


def overview(inputs: Inputs, species: str | None) -> Document:
    """The overview of one species' counts, or with None of all species together."""
    own = species_census(inputs, species)
    counts, transects = Counts.of(own), own.transects
    fish = own.fish[own.fish["count"] > 0]
    swum = select_transects(inputs.survey, None, ())
    headline = msg(
        "{transects:,} transects at {sites:,} sites, {first} to {last}, with {fish:,.0f} fish counted.",
        transects=len(transects),
        sites=len(transects[["population", "site"]].drop_duplicates()),
        first=transects["year"].min(),
        last=transects["year"].max(),
        fish=fish["count"].sum(),
    )
    places = swum["population"].map({name: f"{population_label(name)} · " for name in swum["population"].unique()})
    by_site = swum.assign(site=places + swum["site"]) if swum["population"].nunique() > 1 else swum
    densities = totals_chart({name: part.yearly() for name, part in counts.by_population()}, species)
    dated = fish.assign(year=fish["transect_id"].map(transects["year"]))
    efforts = [
        View(msg("By site"), [[effort_table(by_site, "site")]]),
        View(msg("By population"), [[effort_table(swum)]]),
    ]
    effort = msg("The transects swum at each place in each year. Those marked as not surveyed are not among them.")
    census = census_of(inputs)
    biomass = yearly_biomass(census, species)
    weighed: list[Block] = [biomass_chart(biomass)] if biomass else [Paragraph(msg("These fish have no lengths."))]
    rough = [Paragraph(notice.message) for notice in census.weight_notices(species)]
    lengths = msg(
        "Fish recorded in classes stand at their class's middle. A year in which none was measured has no mean length."
    )
    return Document(
        msg("Overview"),
        headline,
        notices=inputs.notices() + own.notices,
        sections=[
            section("densities", msg("Density"), DENSITY_EXPLANATION, [densities]),
            section("biomass", msg("Biomass"), BIOMASS_EXPLANATION, rough, weighed),
            Section("lengths", msg("Lengths"), lengths, _lengths(dated)),
            Section("effort", msg("Effort"), effort, efforts),
        ],
    )


def mean_lengths(fish: pd.DataFrame) -> dict[int, float]:
    measured = fish[fish["length_cm"].notna() & (fish["count"] > 0)]
    by_year = measured.assign(summed=measured["length_cm"] * measured["count"]).groupby("year")
    return (by_year["summed"].sum() / by_year["count"].sum()).to_dict()


def _lengths(fish: pd.DataFrame) -> list[View]:
    means = mean_lengths(fish)
    if not means:
        return []
    trend = Series("linked-points", "", list(means), list(means.values()))
    counted = Chart(msg("Fish counted, by length"), LENGTH, NUMBER_OF_FISH, [length_series(fish)])
    views = [View(msg("All years"), [[counted, Chart(msg("Mean length"), YEARS, Axis(LENGTH.title), [trend])]])]
    scale = Axis(LENGTH.title, limits=(0, float(fish["length_cm"].clip(0, 2000).max()) + 3))
    for year, part in fish.groupby("year"):
        if year in means:
            title = msg("Fish counted in {year}, by length", year=year)
            views.append(View(str(year), [[Chart(title, scale, NUMBER_OF_FISH, [length_series(part)])]]))
    return views
