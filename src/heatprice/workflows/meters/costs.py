"""What each customer's next day costs at the published prices, and what moving load would save."""

from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd

from heatprice.core.clock import day_hours
from heatprice.core.errors import HeatpriceError
from heatprice.core.notices import Notices
from heatprice.inputs.series import Inputs
from heatprice.pricing.tariffs.metered import KW_PER_MW
from heatprice.pricing.tariffs.settings import Shift
from heatprice.pricing.tariffs.shifting import shift_load
from heatprice.workspace.published import Published


def published_prices(workspace: Path, day: date, network: Inputs, notices: Notices) -> pd.Series | None:
    """By hour, and named after their currency. None, with the reason, if there are none to use."""
    published = Published(workspace)
    if not published.path(day).exists():
        notices.note(f"No prices are published for {day}, so no costs are given. See `heatprice publish`.")
        return None
    try:
        publication = published.read(day)
    except HeatpriceError as error:
        notices.warn(f"No costs are given. {error}")
        return None
    times = pd.to_datetime([hour.time for hour in publication.hours], utc=True)
    if list(times) != list(day_hours(day, network.timezone)):
        notices.warn(f"No costs are given: the prices for {day} are not on the clock of {network.timezone}.")
        return None
    if publication.synthetic and not network.synthetic:
        notices.warn(f"No costs are given: the prices for {day} are those of the synthetic town.")
        return None
    return pd.Series([hour.price for hour in publication.hours], times, name=publication.currency)


def expected_costs(names: pd.Index, use_kw: np.ndarray, price: pd.Series, shift: Shift) -> pd.DataFrame:
    """From [meters, hours]. The cost is that of the heat alone, without VAT."""
    use_mw, per_mwh = use_kw / KW_PER_MW, price.to_numpy(float)
    shifted_mw, moved_mwh = map(
        np.array, zip(*(shift_load(mw, per_mwh, shift) for mw in use_mw), strict=True)
    )
    return pd.DataFrame(
        {
            "expected_cost": use_mw @ per_mwh,
            "shift_saving": (use_mw - shifted_mw) @ per_mwh,
            "shifted_kwh": KW_PER_MW * moved_mwh,
            "currency": price.name,
        },
        names,
    )
