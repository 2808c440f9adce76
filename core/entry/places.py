"""What a transect takes from its site, when it is given another one."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from core.surveys.design import PlannedSite
from core.surveys.survey import SITE_FACTS, TRANSECT_COLUMNS

Place = tuple[str, str]  # a population and a site


def place_of(transect: dict[str, Any]) -> Place:
    return transect["population"], transect["site"]


class Places:
    """The sites as the transects that are not being edited describe them, or else as the design lists them."""

    def __init__(self, transects: pd.DataFrame, edited: Collection[int], planned: Mapping[str, PlannedSite]) -> None:
        self._all, self._edited, self._planned = transects, list(edited), planned

    def population_of(self, site: str) -> str | None:
        """A known site's population, unless the project uses one site name in several."""
        if site in self._planned:
            return self._planned[site].population
        populations = {name: population for population, name in self._rows}
        return populations.get(site) if site and len(populations) == len(self._rows) else None

    def move(self, transect: dict[str, Any], left: Place, is_new: bool) -> None:
        """Gives a transect the protection of the site that it now names, in place of that of the site that it left.

        Where no transect stays behind, the site was only renamed, and keeps what is known of it.
        """
        if is_new or (left[1] and (left in self._rows or left[1] in self._planned)):
            transect.update({name: TRANSECT_COLUMNS[name] for name in ("protection", *SITE_FACTS)})
        if transect["site"] and (rows := self._rows.get(place_of(transect))) is not None:
            protections, years = (self._others[name].to_numpy()[rows][::-1] for name in ("protection", "year"))
            if (said := protections != "").any():
                # A site may have been fished before it was protected.
                apart = np.abs(years[said] - (transect["year"] or years.max()))
                transect["protection"] = protections[said][apart.argmin()]
        elif (planned := self._planned.get(transect["site"])) and planned.population == transect["population"]:
            transect.update(planned.as_columns)

    @cached_property
    def _others(self) -> pd.DataFrame:
        return self._all[["population", "site", "protection", "year"]].drop(self._edited)

    @cached_property
    def _rows(self) -> dict[Place, np.ndarray]:
        return self._others.groupby(["population", "site"]).indices
