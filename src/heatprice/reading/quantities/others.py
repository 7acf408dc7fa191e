"""Columns that a user names as inputs of a model, and those that nothing has read."""

import numpy as np

from heatprice.reading.errors import NoSuchColumn, NoTable
from heatprice.reading.quantities.heat import is_label
from heatprice.reading.quantities.sentinels import INPUT_CODES, is_code
from heatprice.reading.source import Source
from heatprice.reading.tables import vocabulary
from heatprice.reading.time.steps import Steps


def named_steps(source: Source, names: list[str]) -> dict[str, Steps]:
    """Those of the named columns that the table has, in their own units."""
    steps, refusals = {}, []
    for name in names:
        try:
            column = source.table.find(name, "inputs")
        except NoTable as refusal:
            refusals.append(refusal)
            continue
        values = source.per_time(source.timeline, source.numbers(column).values, column.name)
        steps[name] = source.timeline.steps(values, is_code(values, INPUT_CODES), False, np.inf)
    if refusals and not steps and source.table.sheet:
        raise NoSuchColumn(str(refusals[0]))
    source.content = "inputs " + ", ".join(f'"{name}"' for name in steps) if steps else "no input"
    return steps


def unused_columns(source: Source) -> list[str]:
    """Without row numbers, codes, parts of the date and columns that never change."""
    if source.table.convention:
        return []  # a service sends all that it has
    return [
        column.name
        for column in source.value_columns
        if column.name not in source.taken and column.name not in vocabulary.SIDE_NOTE
        if len(set(column.sample)) > 1 and not is_label(source, column)
    ]
