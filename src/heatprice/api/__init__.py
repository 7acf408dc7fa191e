"""The main job and the studies, for a notebook. They take the defaults and the checks of the commands.

Tables come back indexed by the start of the hour, in the network's zone.
"""

from heatprice.api.backtests import backtest
from heatprice.api.forecasts import explain, fit, predict, predict_ahead, retrain
from heatprice.api.networks import cleanse, read
from heatprice.api.prices import price
from heatprice.api.results import Backtest, ResultTable, Study
from heatprice.api.studies import dispatch, expand, market, valuate
from heatprice.core.quiet import silence_libraries
from heatprice.forecast.models.member import Member

__all__ = [
    "Backtest",
    "Member",
    "ResultTable",
    "Study",
    "backtest",
    "cleanse",
    "dispatch",
    "expand",
    "explain",
    "fit",
    "market",
    "predict",
    "predict_ahead",
    "price",
    "read",
    "retrain",
    "valuate",
]

silence_libraries()
