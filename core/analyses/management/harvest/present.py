"""The harvest result as a document and as JSON."""

from typing import Any

from core.analyses.management.harvest import sections
from core.analyses.management.harvest.run import HarvestResult
from core.analyses.management.harvest.settings import class_names
from core.assessment.presenting import titled
from core.base.document import Document, ReportRole
from core.base.messages import Text, msg, sentences

LEAST_RATE = 0.0005


def present(result: HarvestResult) -> Document:
    tabs = (sections.harvest, sections.trajectory, sections.by_age, sections.stage_model, sections.elasticities)
    return Document(
        title=titled(msg("Harvest by market size"), result.settings.species_name),
        headline=sentences(_verdict(result), _best(result)) if any(result.harvested.harvest_rates) else _best(result),
        notices=result.notices,
        sections=[tab(result) for tab in tabs],
        summary=[sections.outcomes_table(result), sections.class_table(result), sections.error_table(result)],
        report=ReportRole(advice=1),
    )


def as_json(result: HarvestResult) -> dict[str, Any]:
    totals = {"abundance", "biomass_kg", "eggs"}
    count, rows = result.settings.class_count, result.elasticities
    named = [dict(zip(("eggs", "abundance", "biomass_kg"), row, strict=True)) for row in rows]
    return {
        "age_model": result.unfished.model_dump(include=totals),
        "stage_model": result.reductions[result.settings.stage_rule].unfished.model_dump(include=totals),
        "harvest": result.harvested.model_dump(),
        "best_harvest": result.best.model_dump(),
        "half_saturation_eggs": result.half_saturation_eggs,
        "elasticities": {
            "survival": named[:count],
            "fecundity": named[count:-2],
            "max_recruits": named[-2],
            "half_saturation_eggs": named[-1],
        },
    }


def _verdict(result: HarvestResult) -> Text:
    share, wanted = result.harvested.eggs / result.unfished.eggs, result.settings.least_eggs_share
    if share == 0:
        return msg("This harvest wipes out the stock.")
    # As many decimals as it takes to show which side of the limit the share is on.
    left = round(100 * share, 0 if abs(share - wanted) > 0.01 and share > 0.01 else 2)
    if share < wanted * (1 - 1e-9):
        return msg(
            "This harvest is too heavy: it leaves {left:g}% of the eggs, under the {wanted:.0%} to keep.",
            left=left,
            wanted=wanted,
        )
    return msg("This harvest is sustainable: it leaves {left:g}% of the eggs.", left=left)


def _best(result: HarvestResult) -> Text:
    best = result.best
    takes = [
        msg("{rate:.1%} of “{name}”", rate=rate, name=name)
        for name, rate in zip(class_names(len(best.harvest_rates)), best.harvest_rates, strict=True)
        if rate >= LEAST_RATE
    ]
    if not takes:
        return msg("Almost no harvest can be taken while keeping that many eggs.")
    return msg(
        "The best sustainable harvest takes {takes} each year, and lands {kg:,.0f} kg.", takes=takes, kg=best.yield_kg
    )
