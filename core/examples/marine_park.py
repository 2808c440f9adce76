"""A simulated marine park of two islands, each with a reserve that was closed partway through the surveys.

The species are of the Gulf of California. Everything else is invented: the places, and every rate and life history.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from core.analyses.analysis import load
from core.analyses.registry import KINDS
from core.base.messages import tr
from core.methods.arrays import Floats
from core.methods.life_history.growth import length_at
from core.methods.life_history.maturity import logistic
from core.project import analyses
from core.project.contents import Contents, Properties
from core.species.facts import SpeciesFacts
from core.surveys.samples import FISHED, LABELS, PROTECTED
from core.surveys.survey import Survey

YEARS, CLOSED = np.arange(2009, 2024), 2014
TRANSECTS, LENGTH_M, WIDTH_M = 4, 50, 5
CLASSES_CM = np.arange(5, 125, 5)
AGES = np.arange(1, 31)
LENGTH_CV, SITE_SD, YEAR_SD, VISIT_SD = 0.12, 0.25, 0.25, 0.15
# Population, site, whether it is protected, and kilometres east and north.
SITES = (
    ("Isla Norte", "Punta Norte", True, 0.5, 17),
    ("Isla Norte", "El Faro", True, 3.5, 15.5),
    ("Isla Norte", "Los Arcos", True, -2.5, 15),
    ("Isla Norte", "La Lobera", False, 4.5, 12),
    ("Isla Norte", "Las Ánimas", False, -3, 11.5),
    ("Isla Norte", "El Cardón", False, 1, 9.5),
    ("Isla Sur", "El Bajo", True, 16, 3),
    ("Isla Sur", "La Pared", True, 17, 0),
    ("Isla Sur", "Punta Sur", True, 14, -2.5),
    ("Isla Sur", "La Cueva", False, 12, 5.5),
    ("Isla Sur", "Playa Blanca", False, 9, 2.5),
    ("Isla Sur", "El Canal", False, 9.5, -1),
)


class Fish(NamedTuple):
    family: str
    eats: str
    linf_cm: float
    k: float
    natural_mortality: float
    seen: float  # on a transect, at the start
    fishing: float = 0  # F where it is fished
    capture_cm: float = 0
    trend: float = 0  # of recruitment, a year
    clumping: float = 4  # the negative binomial's size: lower is patchier


SPECIES = {
    "Mycteroperca rosacea": Fish("Serranidae", "fish", 90, 0.13, 0.2, 6, 0.5, 32, -0.08),
    "Lutjanus argentiventris": Fish("Lutjanidae", "fish", 68, 0.17, 0.26, 4, 0.4, 28, clumping=2),
    "Scarus ghobban": Fish("Scaridae", "algae", 62, 0.24, 0.36, 3, 0.35, 28, -0.02),
    "Balistes polylepis": Fish("Balistidae", "invertebrates", 52, 0.22, 0.33, 2, 0.3, 26),
    "Bodianus diplotaenia": Fish("Labridae", "invertebrates", 45, 0.25, 0.38, 4),
    "Holacanthus passer": Fish("Pomacanthidae", "invertebrates", 27, 0.3, 0.4, 6, trend=-0.09),
    "Prionurus punctatus": Fish("Acanthuridae", "algae", 34, 0.35, 0.3, 5, trend=0.07, clumping=0.8),
    "Stegastes rectifraenum": Fish("Pomacentridae", "algae", 12, 0.7, 0.7, 25),
    "Cirrhitus rivulatus": Fish("Cirrhitidae", "invertebrates", 44, 0.25, 0.38, 0.4),
}


def marine_park() -> Contents:
    diets = {"fish": tr("Piscivore"), "algae": tr("Herbivore"), "invertebrates": tr("Invertivore")}
    facts = {}
    for name, fish in SPECIES.items():
        facts[name] = SpeciesFacts(
            family=fish.family,
            trophic_group=diets[fish.eats],
            weight_a=0.014,
            weight_b=3,
            source=tr("Invented for this example"),
        )
        if fish.fishing:
            facts[name] = facts[name].changed(
                target=True,
                linf_cm=fish.linf_cm,
                k=fish.k,
                natural_mortality=fish.natural_mortality,
                capture_cm=fish.capture_cm,
                maturity_cm=5 * round(fish.linf_cm / 10),
            )
            # One target is left without its growth, to show how a card asks for it.
            if fish.family != "Balistidae":
                facts[name] = facts[name].changed(linf_cm=fish.linf_cm, k=fish.k, capture_cm=fish.capture_cm)
    saved = [
        analyses.set_up(kind, KINDS[kind].title.template, load(kind).settings()) for kind in ("screen", "protection")
    ]
    return Contents(simulated_park(seed=1), Properties(simulated=True, species=facts), dict(enumerate(saved, 1)))


def simulated_park(seed: int) -> Survey:
    rng = np.random.default_rng(seed)
    transects = pd.DataFrame(
        {
            "year": year,
            "month": 9,
            "population": population,
            "site": site,
            "transect": str(number),
            "protection": str(LABELS[PROTECTED if protected else FISHED]),
            "protected_since": CLOSED if protected else np.nan,
            "latitude": round(25 + north / 111.2, 4),
            "longitude": round(-110 + east / 100.8, 4),
        }
        for year in YEARS
        for population, site, protected, east, north in SITES
        for number in range(1, TRANSECTS + 1)
    ).assign(length_m=LENGTH_M, width_m=WIDTH_M, area_m2=LENGTH_M * WIDTH_M)
    seen = []
    for name, fish in SPECIES.items():
        expected = np.repeat(_on_a_transect(fish, rng).reshape(-1, len(CLASSES_CM)), TRANSECTS, axis=0)
        counts = rng.poisson(expected * rng.gamma(fish.clumping, 1 / fish.clumping, (len(expected), 1)))
        rows, classes = np.nonzero(counts)
        columns = {"transect_id": rows + 1, "length_cm": CLASSES_CM[classes], "count": counts[rows, classes]}
        seen.append(pd.DataFrame(columns).assign(species=name))
    observations = pd.concat(seen).sort_values("transect_id", kind="stable")
    return Survey.of(*(table.set_axis(range(1, len(table) + 1)) for table in (transects, observations)))


def _on_a_transect(fish: Fish, rng: np.random.Generator) -> Floats:
    """The fish that a diver expects, as [year, site, length class], from a stock by age at each site."""
    lengths = length_at(AGES + 0.5, fish.linf_cm, fish.k, 0)
    edges = special.ndtr((np.append(CLASSES_CM - 2.5, CLASSES_CM[-1] + 2.5) / lengths[:, None] - 1) / LENGTH_CV)
    fishing = fish.fishing * logistic(lengths, fish.capture_cm, fish.capture_cm + 6)
    deaths = fish.natural_mortality + fishing
    steady = np.exp(deaths - np.cumsum(deaths))
    numbers = np.outer(rng.lognormal(0, SITE_SD, len(SITES)), fish.seen * steady / steady.sum())
    recruits, protected, found = numbers[:, 0], np.array([site[2] for site in SITES]), []
    for year in YEARS:
        # Fishing stops at the start of the year, months before its survey.
        fished = ~protected | (year < CLOSED)
        survivors = numbers * np.exp(-fish.natural_mortality - np.outer(fished, fishing))
        luck = rng.lognormal(fish.trend * (year - YEARS[0]), YEAR_SD) * rng.lognormal(0, SITE_SD, len(SITES))
        numbers = np.column_stack([recruits * luck, survivors[:, :-1]])
        found.append(rng.lognormal(0, VISIT_SD, (len(SITES), 1)) * numbers @ np.diff(edges))
    return np.array(found)
