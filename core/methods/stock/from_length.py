"""Fills the gaps in a life history from the species' maximum length, by published relations and their scatter."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

import numpy as np

from core.methods.arrays import Floats
from core.methods.life_history.maturity import LATEST_MATURITY, MATURITY_FROM_LINF_SD, maturity_from_linf
from core.methods.stock.life_history import even_scores

M_OVER_K, M_OVER_K_LOG_SD = 1.5, 0.4
M_TIMES_MAX_AGE = 5.4  # Hamel and Cope 2022
FAMILY_RANGE_CM = (15, 250)  # maximum lengths beyond which the families' straight lines are not trusted
_MM = 10
_DEATHS_BY_MAX_AGE = -np.log(0.05)  # the relations' M leaves 5% of the fish alive at the greatest age
_AGE_AT_LENGTH_0 = -0.6


class Relation(NamedTuple):
    """A regression y = a + b x on lengths in millimetres, or in the forms below, with its residual SD.

    "normal" scatters y itself and "lognormal" its logarithm; "exponential" is ln y = a + b x; and "power" is
    ln y = a + b ln x + c ln z.
    """

    form: Literal["normal", "lognormal", "exponential", "power"]
    sd: float
    a: float
    b: float = 0
    c: float = 0

    def draw(self, scores: Floats, x: Floats, z: Floats | float = 1) -> Floats:
        """Values of y at x and z, each so many residual SDs from the line as its score says."""
        if self.form == "power":
            return np.asarray(np.exp(self.a + self.b * np.log(x) + self.c * np.log(z) + self.sd * scores))
        line = self.a + self.b * x
        if self.form == "normal":
            return np.maximum(line + self.sd * scores, line / 4)
        return np.asarray((np.exp(line) if self.form == "exponential" else line) * np.exp(self.sd * scores))


class Family(NamedTuple):
    """The chain of relations from a maximum length to the rest of a life history."""

    linf: Relation  # on maximum length
    k: Relation  # on L∞
    mortality: Relation  # on K, and maximum length
    maturity: Relation  # on the length at the greatest age
    large: tuple[float, Relation] | None = None  # L∞'s relation above this maximum length, in millimetres


# Nadon and Ault 2016, and for groupers, grunts and wrasses Erickson and Nadon 2021, as NOAA's StepwiseLH has them.
FAMILIES = {
    "Acanthuridae": Family(
        Relation("normal", 18.07, -39.42, 1.0182),
        Relation("exponential", 0.4196, -0.2782, -0.001796),
        Relation("normal", 0.02277, 0.09768),
        Relation("lognormal", 0.102, -12.55, 0.8275),
    ),
    "Carangidae": Family(
        Relation("lognormal", 0.1302, 28.0, 1.0036),
        Relation("exponential", 0.3589, -1.1039, -0.00046),
        Relation("power", 0.307, 2.2672, 0.0302, -0.5151),
        Relation("normal", 43.96, 33.58, 0.5729),
        (900, Relation("lognormal", 0.24, -27.94, 1.196)),
    ),
    "Haemulidae": Family(
        Relation("normal", 53.53, -29.25, 1.0763),
        Relation("power", 0.3312, 4.2144, -0.8693),
        Relation("power", 0.3867, 6.105, 0.1103, -1.2814),
        Relation("normal", 31.45, 101.1, 0.5017),
    ),
    "Labridae": Family(
        Relation("normal", 53.84, -61.35, 1.0777),
        Relation("power", 0.4974, 4.1471, -0.9356),
        Relation("power", 0.4197, -2.6085, 0.6382, 0.2707),
        Relation("lognormal", 0.2757, 70.0, 0.2741),
    ),
    "Lethrinidae": Family(
        Relation("normal", 17.1, -1.44, 0.8724),
        Relation("power", 0.4387, 4.6586, -0.9301),
        Relation("power", 0.297, 0.5409, 0.5375, -0.2843),
        Relation("normal", 21.3, 36.01, 0.6718),
    ),
    "Lutjanidae": Family(
        Relation("normal", 21.3, -5.08, 0.9124),
        Relation("power", 0.3971, 5.2252, -1.0569),
        Relation("power", 0.3929, 2.0379, -0.0086, -0.6306),
        Relation("lognormal", 0.148, 63.88, 0.519),
        (500, Relation("normal", 85.87, -81.77, 1.0595)),
    ),
    "Mullidae": Family(
        Relation("normal", 16.7, -9.34, 1.1583),
        Relation("normal", 0.1727, 0.4666),
        Relation("lognormal", 0.348, 0.6744),
        Relation("normal", 22.09, 49.33, 0.4148),
    ),
    "Scaridae": Family(
        Relation("normal", 23.2, 0.19, 0.8492),
        Relation("exponential", 0.3309, 0.6811, -0.00354),
        Relation("power", 0.2419, -0.7685, 0.6461, -0.0395),
        Relation("normal", 22, -7.97, 0.7136),
    ),
    "Serranidae": Family(
        Relation("normal", 60.91, -19.69, 0.9716),
        Relation("power", 0.4861, 3.6936, -0.8307),
        Relation("power", 0.3475, 0.7345, 0.2273, -0.3611),
        Relation("lognormal", 0.1308, 53.62, 0.4893),
        (1000, Relation("normal", 95.36, 5.11, 0.9169)),
    ),
}


def completed(known: Mapping[str, Floats], family: Family | None, rng: np.random.Generator) -> dict[str, Floats]:
    """Draws of `linf_cm`, `k`, `natural_mortality` and `maturity_cm`, each given the known draws and those before it.

    Arrays are [draw], in centimetres and yearly rates. `known` holds `linf_cm` or `max_length_cm`.
    With no family, K or M, only the ratio of M to K means anything.
    """
    draws = len(next(iter(known.values())))
    scores = {name: even_scores(rng, draws) for name in ("linf", "k", "mortality", "maturity")}
    longest = known["max_length_cm"] if "max_length_cm" in known else known["linf_cm"]
    linf = known.get("linf_cm")
    if linf is None:
        linf = np.maximum(_linf(longest, family, scores["linf"]), known.get("maturity_cm", 0) / LATEST_MATURITY)
    k, mortality = known.get("k"), known.get("natural_mortality")
    if family:
        if k is None:
            k = np.clip(family.k.draw(scores["k"], _MM * linf), 0.02, 2)
        if mortality is None:
            # The relations take M as 3.0 / greatest age, and the rest of the program as 5.4 / greatest age.
            as_published = family.mortality.draw(scores["mortality"], k, _MM * longest)
            mortality = np.minimum(as_published * M_TIMES_MAX_AGE / _DEATHS_BY_MAX_AGE, 3)
        max_age = M_TIMES_MAX_AGE / mortality
        oldest_cm = linf * -np.expm1(-k * (max_age - _AGE_AT_LENGTH_0))
        maturity = family.maturity.draw(scores["maturity"], _MM * oldest_cm) / _MM
    else:
        m_over_k = M_OVER_K * np.exp(M_OVER_K_LOG_SD * scores["mortality"])
        if k is None:
            k = np.full(draws, 0.2) if mortality is None else mortality / m_over_k
        if mortality is None:
            mortality = k * m_over_k
        maturity = maturity_from_linf(linf) * np.exp(MATURITY_FROM_LINF_SD * scores["maturity"])
    maturity = known.get("maturity_cm", np.minimum(maturity, LATEST_MATURITY * linf))
    return {"linf_cm": linf, "k": k, "natural_mortality": mortality, "maturity_cm": maturity}


def _linf(longest_cm: Floats, family: Family | None, scores: Floats) -> Floats:
    if family is None:
        return np.asarray(10 ** (0.044 + 0.9841 * np.log10(longest_cm) + 0.074 * scores))  # Froese and Binohlan 2000
    longest = _MM * longest_cm
    linf = family.linf.draw(scores, longest)
    if family.large:
        linf = np.where(longest > family.large[0], family.large[1].draw(scores, longest), linf)
    return np.maximum(linf, longest / 2) / _MM
