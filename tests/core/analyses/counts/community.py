"""Invented counts of several species, whose trends are known."""

import numpy as np

YEARS = np.arange(14)
# Fish on each transect of 250 m², from 2000.
SPECIES = {
    "Angelfish": 30 + 0 * YEARS,
    "Bream": np.where(YEARS < 9, 90 * 0.72**YEARS, 90 * 0.72**8 * 1.45 ** (YEARS - 8)),
    "Chub": 6 * 1.2**YEARS,
    "Eel": 0 * YEARS,
    "Grouper": 80 * 0.85**YEARS,
}


def reef(species=SPECIES, length=30, **columns):
    return [
        {
            "year": 2000 + year,
            "site": site,
            "fish": [{"species": name, "count": round(n[year]), "length_cm": length} for name, n in species.items()],
        }
        | columns
        for year in range(len(next(iter(species.values()))))
        for site in "AABB"
    ]
