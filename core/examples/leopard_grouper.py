"""Four simulated islands, surveyed as in Wielgus et al. (2007)."""

from core.analyses.counts.density import DensitySettings
from core.analyses.counts.forecast.settings import ForecastSettings
from core.analyses.counts.hindcast.run import HindcastSettings
from core.analyses.counts.power import PowerSettings
from core.analyses.counts.screen.result import ScreenSettings
from core.analyses.management.actions.settings import ActionsSettings
from core.analyses.registry import KINDS
from core.assessment.population.settings import ViabilitySettings
from core.assessment.stock.settings import SpawningSettings
from core.base.messages import tr
from core.climate.phases import USUAL_MONTH, Climate
from core.project import analyses
from core.project.contents import Contents, Properties
from core.species.facts import Evidence, SpeciesFacts
from core.surveys.simulate import Design, TruePopulation, simulate_survey

LEOPARD_GROUPER = "Mycteroperca rosacea"
# Invented islands and rates: one falling, two near steady and one rising, each with fewer recruits in El Niño years.
ISLANDS = (
    TruePopulation(
        "Isla Norte",
        ("Punta Norte", "El Faro", "Los Arcos"),
        {"la_nina": [[0.42, 0.70], [0.16, 0.52]], "el_nino": [[0.36, 0.30], [0.16, 0.50]]},
        (520, 260),
    ),
    TruePopulation(
        "Isla Sur",
        ("Punta Sur", "La Cueva"),
        {"la_nina": [[0.50, 1.70], [0.17, 0.66]], "el_nino": [[0.40, 0.50], [0.17, 0.62]]},
        (130, 90),
    ),
    TruePopulation(
        "Isla Este",
        ("El Bajo", "Las Rocas"),
        {"la_nina": [[0.52, 2.00], [0.16, 0.68]], "el_nino": [[0.42, 0.60], [0.16, 0.64]]},
        (110, 80),
    ),
    TruePopulation(
        "Isla Oeste",
        ("La Pared", "El Canal", "Playa Blanca"),
        {"la_nina": [[0.55, 2.40], [0.22, 0.78]], "el_nino": [[0.48, 1.10], [0.22, 0.76]]},
        (70, 45),
    ),
)


def leopard_grouper() -> Contents:
    record = Climate().record(USUAL_MONTH)
    design = Design(LEOPARD_GROUPER, 1998, [record[year] for year in range(1998, 2004)])
    settings = ViabilitySettings(species=LEOPARD_GROUPER, adult_above_cm=35, el_nino_probability=0.55)
    invented = [Evidence(of=name, source=tr("Invented for this example")) for name in ("linf_cm", "k")]
    facts = SpeciesFacts(maturity_cm=35, linf_cm=85, k=0.12, source="Wielgus et al. 2007", evidence=invented)
    setups = {
        "viability": settings,
        "forecast": ForecastSettings(**dict(settings), horizon=10),
        "actions": ActionsSettings(**dict(settings), fishing_share=0.5),
        "hindcast": HindcastSettings(**dict(settings)),
        "screen": ScreenSettings(),
        "power": PowerSettings(species=LEOPARD_GROUPER),
        "density": DensitySettings(species=LEOPARD_GROUPER, adult_above_cm=35),
        "spawning": SpawningSettings(species=LEOPARD_GROUPER),
    }
    return Contents(
        simulate_survey(ISLANDS, design, seed=1),
        Properties(simulated=True, species={LEOPARD_GROUPER: facts}),
        {
            key: analyses.set_up(kind, str(KINDS[kind].title), each)
            for key, (kind, each) in enumerate(setups.items(), 1)
        },
    )
