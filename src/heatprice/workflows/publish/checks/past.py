"""A series against what was seen of the same hours before. The past does not change."""

import numpy as np
import pandas as pd

from heatprice.core.numbers import readable
from heatprice.workflows.publish.checks.finding import Finding

_FEWEST_HOURS = 24
_LEAST_UNIT_FACTOR = 1.5  # that of °F is 1.8
_MOST_CHANGE = 0.1  # of the series' size, in the median hour


def check_past(series: pd.Series, seen: pd.Series, name: str, when: str) -> tuple[pd.Series, list[Finding]]:
    """If the same values now come in another unit, they are given back in the one that was seen."""
    both = pd.DataFrame({"now": series, "seen": seen}).dropna()
    if len(both) < _FEWEST_HOURS:
        return series, []
    size = max(both["seen"].abs().mean(), both["seen"].std())
    if not (both["now"] - both["seen"]).abs().median() > _MOST_CHANGE * size:
        return series, []
    spread, spread_seen = both.quantile(0.9) - both.quantile(0.1)
    if spread > 0 and spread_seen > 0:
        factor = spread / spread_seen
        offset = (both["now"] - factor * both["seen"]).median()
        restored = (series - offset) / factor
        is_the_same = (restored - both["seen"]).abs().quantile(0.9) < 0.02 * spread_seen
        if is_the_same and abs(np.log(factor)) > np.log(_LEAST_UNIT_FACTOR):
            text = (
                f"Past values of the {name} come on {readable(factor)} times the scale that they had {when}."
            )
            is_shifted = abs(offset) > 0.02 * spread
            return restored if is_shifted else series / factor, [Finding(text, series.index)]
    return series, [Finding(f"Past values of the {name} differ from what they were {when}.")]
