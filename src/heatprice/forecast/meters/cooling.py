"""Poor cooling: a substation that takes too little heat from the water that passes it."""

import numpy as np
import pandas as pd

from heatprice.cleansing.windows import quantile, ratio
from heatprice.core.water import LIQUID_C, WATER_KWH_PER_M3_K

POOR_COOLING = "poor cooling"
HOURS = 24 * 42  # that are looked at
_RECENT_DAYS, _SPARED_DAYS = 3, 14  # the meter's own normal is from the days before the spared ones
_WORSE_K, _WORSE_SHARE = 8, 0.25
_DESIGN_COOLING_K = 40  # stands in where only the return temperature is known
_LIGHT_LOAD_SHARE = 0.2  # of the mean so far; standby flow cools little in any substation


def poor_cooling(
    use_kw: np.ndarray,
    volume_m3: np.ndarray,
    return_c: np.ndarray,
    mean_kw: np.ndarray,
    min_cooling_k: float,
    max_return_c: float,
) -> pd.DataFrame:
    """By the meter's place: `kind`, `days` so far, `kwh_per_day` and `evidence`, from [meters, HOURS].

    Each of the last three days is past a limit, or well off the meter's own normal. At stake is the heat
    that the same water would have given at that normal, or at the limit.
    """

    def daily(values: np.ndarray, known: np.ndarray) -> np.ndarray:
        return np.where(known, values, 0).reshape(len(values), -1, 24).sum(axis=2)

    heated = ~np.isnan(use_kw)
    metered, warm = heated & (volume_m3 >= 0), heated & (return_c > LIQUID_C[0]) & (return_c < LIQUID_C[1])
    kwh, kwh_per_k = daily(use_kw, heated), WATER_KWH_PER_M3_K * daily(volume_m3, metered)
    loaded = kwh > _LIGHT_LOAD_SHARE * 24 * mean_kw[:, None]
    cooling_k = np.where(loaded, ratio(daily(use_kw, metered), kwh_per_k), np.nan)
    warmth_c = np.where(loaded, ratio(daily(use_kw * return_c, warm), daily(use_kw, warm)), np.nan)
    usual_k, usual_c = (quantile(each[:, :-_SPARED_DAYS], 0.5, at_least=7) for each in (cooling_k, warmth_c))
    least_k = np.fmax(min_cooling_k, np.minimum(usual_k - _WORSE_K, (1 - _WORSE_SHARE) * usual_k))
    most_c = np.fmin(max_return_c, usual_c + _WORSE_K)
    signs = [  # the later one counts where a meter has both
        (
            warmth_c > most_c[:, None],
            warmth_c,
            np.fmin(usual_c, max_return_c),
            kwh / _DESIGN_COOLING_K,
            "returns {:.0f} °C, not {:.0f}",
        ),
        (
            cooling_k < least_k[:, None],
            cooling_k,
            np.fmax(usual_k, min_cooling_k),
            kwh_per_k,
            "cools by {:.0f} K, not {:.0f}",
        ),
    ]
    found = {}
    for poor, measured, due, kwh_a_kelvin, words in signs:
        for meter in np.flatnonzero(poor[:, -_RECENT_DAYS:].all(axis=1)).tolist():
            now, days = measured[meter, -_RECENT_DAYS:].mean(), np.cumprod(poor[meter, ::-1]).sum()
            lost_kwh = abs(now - due[meter]) * kwh_a_kelvin[meter, -_RECENT_DAYS:].mean()
            found[meter] = (POOR_COOLING, days, lost_kwh, words.format(now, due[meter]))
    return pd.DataFrame(list(found.values()), list(found), ["kind", "days", "kwh_per_day", "evidence"])
