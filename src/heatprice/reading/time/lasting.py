"""Rows that last longer than a step: blocks that name their end, and values logged only when they change."""

import numpy as np

from heatprice.reading.time.stamps import DAY_S, HOUR_S
from heatprice.reading.time.steps import RowTimes, usual_step

HELD_S = DAY_S  # by a source that is known to log changes
HELD_IF_GUESSED_S = 6 * HOUR_S


def with_stated_ends(timeline: RowTimes, ends: np.ndarray) -> RowTimes:
    """`ends` has a time for each row. One that is missing, or misread at a clock change, is passed over."""
    ends = timeline.collapse(ends)[0]
    return timeline.ending(np.where(ends >= timeline.times + 60, ends, timeline.end))


def logs_changes(times: np.ndarray, values: np.ndarray) -> bool:
    """Whether a value seldom follows itself, while the pauses between rows are of all lengths."""
    if len(times) < 30 or (usual := usual_step(times)) > 300 or np.mean(np.diff(values) == 0) > 0.2:
        return False
    gaps = np.diff(times)
    pauses = gaps[gaps > max(3 * usual, 600)]
    return len(pauses) >= 0.05 * len(gaps) and len(np.unique(pauses // 60)) >= 10


def held(timeline: RowTimes, longest_s: int, logged_until: float) -> RowTimes:
    """Each value lasts until the next. The last lasts while the log ran, or to the end of its hour."""
    ends = timeline.times + longest_s
    ends[-1] = min(ends[-1], max(logged_until, (timeline.times[-1] // HOUR_S + 1) * HOUR_S))
    return timeline.ending(ends)
