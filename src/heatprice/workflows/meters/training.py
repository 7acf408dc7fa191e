"""Training on a sample of the meters. The sample does not depend on how they are cut into chunks."""

import zlib
from collections.abc import Iterator

import numpy as np
import pandas as pd

from heatprice.core.clock import HOUR
from heatprice.forecast.meters.days import Days
from heatprice.forecast.meters.features import MeterDays
from heatprice.forecast.meters.model import (
    SAMPLE_HOURS,
    SAMPLE_METERS,
    Examples,
    MeterCard,
    MeterModel,
    draw_examples,
    grow_trees,
)
from heatprice.inputs.meter_chunks import Chunks
from heatprice.inputs.meters import MeterInputs
from heatprice.workflows.meters.schedule import IssueDays

_BATCH_METERS = 100


def sample_of(use_kw: Chunks, before: pd.Timestamp, seed: int, count: int = SAMPLE_METERS) -> pd.Index:
    """Of the meters that had been read by then."""
    names = use_kw.first_reading.index[use_kw.first_reading < before].sort_values()
    return names[np.argsort([zlib.crc32(f"{name}/{seed}".encode()) for name in names], kind="stable")[:count]]


def laid_out(use_kw: pd.DataFrame, days: Days) -> tuple[MeterDays, np.ndarray]:
    """The cleansed meters, and their sound hours as [meters, days, 24]."""
    known_kw, actual_kw = days.cleansed(use_kw)
    return MeterDays(days, days.by_day(known_kw, use_kw.index)), days.by_day(actual_kw, use_kw.index)


def train(inputs: MeterInputs, schedule: IssueDays, seed: int) -> MeterModel:
    days, network = schedule.days, inputs.network
    until = days.spec.issued(schedule.first, days.timezone)
    names, hours = sample_of(inputs.use_kw, until, seed), schedule.hours[schedule.hours + HOUR <= until]

    def examples() -> Iterator[Examples]:
        for first in range(0, len(names), _BATCH_METERS):
            batch = names[first : first + _BATCH_METERS]
            meters, actual_kw = laid_out(inputs.use_kw.read(batch, hours), days)
            yield draw_examples(meters, actual_kw, SAMPLE_HOURS * len(batch) // len(names), seed + first)

    trees, learnt = grow_trees(examples(), seed)
    card = MeterCard(
        spec=days.spec,
        timezone=days.timezone,
        country=network.country,
        first_day=schedule.first,
        meters=len(names),
        hours=learnt,
        synthetic=network.synthetic,
    )
    return MeterModel(card, trees)
