"""An invoice's hours, as a small table for each day.

10,000 invoices have 15 million numbers here. So each day is laid out once, and then only filled in.
"""

import numpy as np
from markupsafe import Markup, escape

from heatprice.core.clock import wall_clock
from heatprice.plant.series import Array
from heatprice.pricing.invoices.batch import Terms
from heatprice.pricing.invoices.use import month_hours
from heatprice.report.language import Language

_FINER_THAN_WH = 1e-7


class HourTables:
    def __init__(self, terms: Terms, words: Language) -> None:
        hours = month_hours(terms.month, terms.timezone)
        local, self._mark = wall_clock(hours, terms.timezone), words.decimal_mark
        self._price_per_kwh = np.array(terms.price_per_mwh) / 1000
        self._starts = np.unique(local.normalize(), return_index=True)[1]
        labels = np.where(  # the hour that comes twice is told apart by its offset from UTC
            local.duplicated(keep=False),
            hours.tz_convert(terms.timezone).strftime("%H <small>%z</small>"),
            local.strftime("%H"),
        )
        rows = [
            f"<tr><th>{label}%s<td>%.3f<td>{price:.4f}<td>%.4f"
            for label, price in zip(labels, terms.price_per_mwh, strict=True)
        ]
        headings = words.text("invoice.hour"), "kWh", f"{terms.currency}/MWh", terms.currency
        head = "".join(f"<th>{_literal(heading)}" for heading in headings)
        foot = f"<tfoot><tr><th>{_literal(words.text('invoice.sum'))}%s<td>%.3f<td><td>%.4f</table>\n"
        self._ends = [*self._starts[1:], len(hours)]
        self._days = [
            f"<table><caption>{_literal(words.short_day(local[start].date()))}</caption>"
            f"<thead><tr>{head}<tbody>{''.join(rows[start:end])}{foot}"
            for start, end in zip(self._starts, self._ends, strict=True)
        ]

    def of(self, kwh: Array, estimated: np.ndarray) -> Markup:
        """Days without supply, which have NaN, are left out."""
        numbers = np.column_stack([kwh, kwh * self._price_per_kwh])
        cells = np.full((len(kwh) + len(self._days), 3), "", object)
        cells[:, 1:] = np.insert(numbers, self._ends, np.add.reduceat(numbers, self._starts), axis=0)
        cells[np.insert(estimated, self._ends, False), 0] = "*"
        supplied = ~np.isnan(kwh[self._starts])
        layout = "".join(day for day, shown in zip(self._days, supplied, strict=True) if shown)
        if (np.abs(kwh - kwh.round(3)) > _FINER_THAN_WH).any():
            layout = layout.replace("%.3f", "%.6f")
        rows = cells[np.repeat(supplied, self._ends - self._starts + 1)]
        return Markup((layout % tuple(rows.ravel().tolist())).replace(".", self._mark))


def _literal(text: str) -> str:
    """Text in which neither the filling in nor the decimal mark changes anything."""
    return str(escape(text)).replace("%", "%%").replace(".", "&#46;")
