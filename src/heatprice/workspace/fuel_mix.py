"""The fuel mix and CO2 of published days, from their plans and the plants' records kept with them."""

import json
from collections.abc import Iterable
from functools import cache
from typing import Any

from heatprice.pricing.invoices.fuel_mix import FuelMix, PlannedDay, fuel_mix
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published


def published_fuel_mix(published: Published, publications: Iterable[Publication]) -> FuelMix:
    """A day that repeats earlier prices has no plan, and is left out. So is one whose record is lost."""

    @cache
    def plant(sha256: str) -> dict[str, Any]:
        try:
            return json.loads((published.folder / "plants" / f"{sha256}.json").read_bytes())["plant"]
        except (OSError, ValueError, KeyError):
            return {}

    return fuel_mix(
        PlannedDay(day.heat_mwh, plant(day.plant.sha256), day.temperature_c)
        for day in publications
        if day.heat_mwh and plant(day.plant.sha256)
    )
