"""The thermal load flow of a case that has no market."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from heatprice.core.console import progress_bar
from heatprice.core.errors import located_in
from heatprice.core.notices import Notices
from heatprice.inputs.cases import Loaded
from heatprice.network.market import findings
from heatprice.network.market.case import MarketCase
from heatprice.network.market.study import flow_without_market
from heatprice.network.thermal.result import ThermalFlow


@dataclass(frozen=True)
class ThermalResult:
    loaded: Loaded[MarketCase]
    flow: ThermalFlow

    @property
    def summary(self) -> dict[str, Any]:
        return {"thermal": self.flow.summary()}

    def tables(self) -> dict[str, pd.DataFrame]:
        return self.flow.tables() | {"pipes.csv": self.flow.pipe_totals().reset_index()}


def thermal_study(loaded: Loaded[MarketCase], notices: Notices) -> ThermalResult:
    case = loaded.case
    with located_in(loaded.source), progress_bar("Network") as progress:
        flow = flow_without_market(case, progress)
    others = ", and the other units feed in all that they have" if case.bidders else ""
    notices.note(
        f"Only the thermal flow is run, with no market: {case.system_unit} closes the balance{others}."
    )
    notices.warn(*findings.thermal_warnings(flow))
    return ThermalResult(loaded, flow)
