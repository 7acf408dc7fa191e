"""The latest demand against what the weather and the weeks before imply."""

import numpy as np
import pandas as pd

from heatprice.cleansing.context import Context
from heatprice.cleansing.expected import Pattern
from heatprice.workflows.publish.checks.finding import Finding

_LEARNT_HOURS, _FEWEST_HOURS = 42 * 24, 10 * 24
_CHECKED_HOURS, _SHORTEST_HOURS = 30, 6
_LEAST_STEP = 0.3  # in the logarithm: about -26% or +35%
_TIMES_THE_NOISE = 2


def check_demand(sound_mw: pd.Series, temperature_c: pd.Series | None, timezone: str) -> list[Finding]:
    """A step to a new level that lasts to the series' end, as when one of two meters drops out.

    A burst pipe looks the same, so it is never impossible.
    """
    sound_mw = sound_mw.tail(_LEARNT_HOURS)
    learnt_mw = sound_mw.to_numpy(float, copy=True)
    learnt_mw[-_CHECKED_HOURS:] = np.nan
    if np.count_nonzero(learnt_mw > 0) < _FEWEST_HOURS:
        return []
    pattern = Pattern.fit(learnt_mw, Context.of(sound_mw.index, temperature_c, timezone))
    rest = pd.Series(pattern.rest(sound_mw.to_numpy(float)), sound_mw.index)

    def step(hours_after: int, hours_before: int, fewest: int) -> pd.Series:
        after = rest[::-1].rolling(hours_after, min_periods=fewest).median()[::-1]
        return after - rest.rolling(hours_before, min_periods=fewest).median().shift()

    lasting, sudden = step(_CHECKED_HOURS, 24, _SHORTEST_HOURS), step(3, 3, 2)
    noise = step(12, 24, _SHORTEST_HOURS).iloc[: -_CHECKED_HOURS - 12].tail(21 * 24).abs().quantile(0.9)
    size = np.minimum(lasting.abs(), sudden.abs()).where(lasting * sudden > 0, 0.0).tail(_CHECKED_HOURS)
    if not size.max() > max(_LEAST_STEP, _TIMES_THE_NOISE * noise):
        return []
    since = size.idxmax()
    return [
        Finding(
            f"Since about {since.tz_convert(timezone):%Y-%m-%d %H:%M}, the demand is "
            f"{np.expm1(lasting[since]):+.0%} off its level before, and the weather does not explain it. "
            "A meter may have dropped out, or be counted twice."
        )
    ]
