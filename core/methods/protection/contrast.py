"""Pools the sites' figures into one contrast of protected with fished, and says how much surveying would sharpen it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import special

from core.methods.arrays import Floats, Integers
from core.methods.protection.sites import Mask, SiteDesign, SiteFigures, divided

PRIOR_SITES = 6  # the usual variance between sites counts for as much as so many
POWER = 0.8


@dataclass(frozen=True, eq=False)
class Contrast:
    """Protected less fished, on the log scale, for each series. NaN where there is nothing to compare."""

    estimate: Floats
    error: Floats  # without replication it rests on the usual variance, and serves only for planning
    freedom: Floats
    protected_sites: Integers
    fished_sites: Integers
    compared: Mask  # [series, site]
    shrinking: Floats  # the share of the error's variance that more years would shrink

    @property
    def replicated(self) -> Mask:
        return np.minimum(self.protected_sites, self.fished_sites) > 1

    @property
    def half_width(self) -> Floats:
        """Of the 95% interval. NaN where either side has a single site."""
        return np.where(self.replicated, special.stdtrit(self.freedom, 0.975) * self.error, np.nan)

    @property
    def chance_lower(self) -> Floats:
        return np.where(self.replicated, special.stdtr(self.freedom, -self.estimate / self.error), np.nan)

    @property
    def detectable(self) -> Floats:
        """The log ratio that this design would find four times in five."""
        return np.where(self.replicated, _errors_needed(self.freedom) * self.error, np.nan)

    def more_sites(self, log_ratio: float) -> Floats:
        """The further sites, half on each side and surveyed as these were, that would find it four times in five.

        The variance is taken to fall as 1 / protected + 1 / fished sites. Enough is where the log ratio is at least
        (t(0.975) + t(0.8)) standard errors. Returns [series], with NaN where no number tried would do.
        """
        protected, fished = (np.maximum(each, 1)[:, None] for each in (self.protected_sites, self.fished_sites))
        added = np.unique(np.geomspace(1, 1000, 160).round()) - 1
        variance = self.error[:, None] ** 2 * (1 / (protected + added) + 1 / (fished + added))
        variance /= 1 / protected + 1 / fished
        # The t quantiles, by their Cornish-Fisher expansion: thousands of exact ones would take seconds.
        z, freedom = special.ndtri([0.975, POWER]), self.freedom[:, None] + 2 * added
        needed = z.sum() + (z**3 + z).sum() / (4 * freedom) + (5 * z**5 + 16 * z**3 + 3 * z).sum() / (96 * freedom**2)
        enough = (needed**2 * variance <= log_ratio**2) & (np.minimum(protected, fished) + added > 1)
        return np.where(enough.any(axis=1), 2 * added[enough.argmax(axis=1)], np.nan)

    def more_years(self, log_ratio: float, surveys: float) -> Floats:
        """The further surveys of the same sites that would find it, after so many. NaN where no number would."""
        room = np.minimum((log_ratio / self.detectable) ** 2, 1) - (1 - self.shrinking)
        years = np.ceil(surveys * (divided(self.shrinking, room, np.nan) - 1) - 1e-9)
        return np.where(self.detectable <= log_ratio, 0, years)


def contrast(figures: SiteFigures, design: SiteDesign, usual_variance: float, among: Mask) -> Contrast:
    """Pools the strata's contrasts over the sites `among`, by random-effects weighted least squares.

    A site weighs w = 1 / (its counting variance + τ²). A stratum's contrast is the difference of its two weighted
    means, and weighs W₀ W₁ / (W₀ + W₁) for their total weights. τ², the variance between sites beyond counting, is set
    so that the misfit equals its degrees of freedom, and then drawn towards `usual_variance`.
    """
    strata = design.stratum[:, None] == np.unique(design.stratum)
    # [site, stratum], for the fished sites and for the protected ones.
    sides = [(strata & (design.protected == side)[:, None]).astype(float) for side in (False, True)]
    known = figures.known & among
    has_both_sides = (known @ sides[0] > 0) & (known @ sides[1] > 0)
    known &= has_both_sides @ strata.T
    fished, protected = ((known @ side).sum(axis=1).astype(int) for side in sides)
    pairs, sites = has_both_sides.sum(axis=1), fished + protected
    freedom = np.maximum(sites - pairs - 1, 0)

    between = np.full(len(known), usual_variance)
    for _ in range(11):
        weight = known / (figures.variance + between[:, None])
        fit = _pooled(figures.value, weight, sides)
        matching = between + (fit.misfit / np.maximum(freedom, 1) - 1) * divided(sites, weight.sum(axis=1))
        between = (freedom * matching + PRIOR_SITES * usual_variance) / (freedom + PRIOR_SITES)
        between = np.maximum(between, usual_variance / 4)

    # Sites in one reserve share their luck, which shows only where reserves disagree more than their sites do.
    among_sites = (fit.misfit + PRIOR_SITES) / (freedom + PRIOR_SITES)
    scale = np.maximum(among_sites, fit.among_strata / np.maximum(pairs - 1, 1))
    freedom = freedom + float(PRIOR_SITES)
    if design.place is not None:
        _, group = np.unique([design.stratum, design.protected, design.place], axis=1, return_inverse=True)
        members = (group.reshape(-1, 1) == np.unique(group)).astype(float)
        among_places = divided(((weight * fit.residual) @ members) ** 2, weight @ members).sum(axis=1)
        spare_places = (known @ members > 0).sum(axis=1) - 2 * pairs
        # The degrees of freedom go from the sites' to the places' as these come to explain the error.
        share = 1 - scale / np.maximum(scale, divided(among_places, spare_places))
        scale = scale / (1 - share)
        freedom = 1 / ((1 - share) / freedom + divided(share, spare_places))
    return Contrast(
        estimate=np.where(pairs > 0, fit.estimate, np.nan),
        error=np.sqrt(divided(scale, fit.information, np.nan)),
        freedom=freedom,
        protected_sites=protected,
        fished_sites=fished,
        compared=known,
        shrinking=divided((weight**2 * figures.shrinking).sum(axis=1), weight.sum(axis=1)),
    )


class _Pooled(NamedTuple):
    """One weighted fit. Arrays are [series]."""

    estimate: Floats
    information: Floats  # one over the estimate's variance, if the weights are right
    residual: Floats  # [series, site], from the mean of its side of its stratum
    among_strata: Floats  # the weighted squares by which the strata's contrasts differ
    misfit: Floats  # those and the sites' own


def _pooled(value: Floats, weight: Floats, sides: list[Floats]) -> _Pooled:
    fished_weight, protected_weight = (weight @ side for side in sides)
    fished_mean = divided((weight * value) @ sides[0], fished_weight)
    protected_mean = divided((weight * value) @ sides[1], protected_weight)
    difference = protected_mean - fished_mean
    information = divided(fished_weight * protected_weight, fished_weight + protected_weight)
    estimate = divided((information * difference).sum(axis=1), information.sum(axis=1))
    among_strata = (information * (difference - estimate[:, None]) ** 2).sum(axis=1)
    residual = value - (fished_mean @ sides[0].T + protected_mean @ sides[1].T)
    misfit = (weight * residual**2).sum(axis=1) + among_strata
    return _Pooled(estimate, information.sum(axis=1), residual, among_strata, misfit)


def _errors_needed(freedom: Floats) -> Floats:
    return special.stdtrit(freedom, 0.975) + special.stdtrit(freedom, POWER)
