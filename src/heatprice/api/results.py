"""Results that draw themselves in Jupyter."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from html import escape
from io import StringIO
from pathlib import Path
from typing import Any, ClassVar, Self

import pandas as pd
from plotly.graph_objects import Figure

from heatprice.api.arguments import File
from heatprice.core.forecast import Forecast
from heatprice.report import notebook
from heatprice.workflows.outcome import Outcome

_ROWS_SHOWN = 8


class ResultTable(pd.DataFrame):
    """A DataFrame indexed by the start of the hour, in the network's zone. Jupyter shows its chart above it.

    Whatever you derive from it is a plain DataFrame.
    """

    _metadata: ClassVar[list[str]] = ["_draw", "_ahead"]
    _draw: Callable[[pd.DataFrame], Figure]
    _ahead: Forecast | None = None  # the later days of the same issue, which a production plan needs

    @classmethod
    def _of(cls, table: pd.DataFrame, timezone: str, draw: Callable[[pd.DataFrame], Figure]) -> Self:
        result = cls(on_local_clock(table, timezone))
        result._draw = draw
        return result

    def figure(self) -> Figure:
        """Its chart, as a Plotly figure."""
        return self._draw(self)

    def _ipython_display_(self) -> None:
        _display(self.figure, pd.DataFrame(self))


@dataclass(frozen=True, eq=False, repr=False)
class Backtest:
    """Past days, each as it would have been forecast.

    Attributes:
        hours: `issued`, `actual_mw`, `forecast_mw` and the quantiles, as in backtest.csv.
        metrics: The errors of those hours, under the names in metrics.json.
        models: The same metrics, with a row for the model and for each baseline.
        datasets: The same, with a row for each dataset that was trained.
        horizons: As `hours`, for every `days_ahead` that the model reaches.
    """

    hours: pd.DataFrame
    metrics: dict[str, float]
    models: pd.DataFrame
    datasets: pd.DataFrame
    horizons: pd.DataFrame

    def plot(self) -> Figure:
        """The forecast and its band against the actual demand, as a Plotly figure."""
        return notebook.demand_figure(self.hours)

    def __repr__(self) -> str:
        first, last = self.hours.index[[0, -1]].date
        error = self.metrics["nmae_pct"]
        return f"<Backtest of {self.models.index[0]}, {first} to {last}: nMAE {error:.1f}%>"

    def _ipython_display_(self) -> None:
        from heatprice.report.run.backtest import comparison

        _display(self.plot, comparison(self.models).set_index("model"))


class Study:
    """What a study's command would have written. Jupyter shows its report."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    @property
    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        return json.loads(self._text("summary.json"))

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Each CSV file, by its name without `.csv`. One that has a `time` is indexed by that, in UTC."""
        tables = {}
        for name in self._outcome.files:
            if name.endswith(".csv") and not name.startswith("example/"):
                table = pd.read_csv(StringIO(self._text(name)), keep_default_na=False, na_values=[""])
                if "time" in table:
                    table.index = pd.to_datetime(table.pop("time"), utc=True)
                tables[name.removesuffix(".csv")] = table
        return tables

    def save(self, folder: File) -> None:
        """Write the report, the summary and the tables."""
        from heatprice.workflows.results import write

        write(self._outcome, Path(folder).expanduser())

    def __repr__(self) -> str:
        return "\n\n".join(
            f"{title}\n{rows.to_string(index=False)}" for title, rows in self._outcome.tables.items()
        )

    def _repr_html_(self) -> str:
        page = escape(self._text("report.html"))
        return f'<iframe title="Report" srcdoc="{page}" style="width:100%;height:640px;border:0"></iframe>'

    def _text(self, name: str) -> str:
        content = self._outcome.files[name]
        return content if isinstance(content, str) else content.decode()


def on_local_clock(table: pd.DataFrame, timezone: str) -> pd.DataFrame:
    times = table.select_dtypes("datetimetz")
    return table.assign(**{name: times[name].dt.tz_convert(timezone) for name in times}).tz_convert(timezone)


def _display(draw: Callable[[], Figure], table: pd.DataFrame) -> None:
    from IPython import get_ipython
    from IPython.display import display

    if hasattr(get_ipython(), "kernel"):  # in a terminal, Plotly would open a browser
        with suppress(KeyError):  # the user has removed or renamed a column
            display(draw())
    with pd.option_context("display.max_rows", _ROWS_SHOWN, "display.precision", 2):
        display(table)
