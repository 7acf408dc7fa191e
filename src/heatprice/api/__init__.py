"""The main job's steps for a notebook. They take the defaults and the checks of the commands.

Tables come back indexed by the start of the hour, in the network's zone.
"""

from heatprice.api.forecasts import explain, fit, predict, predict_ahead, retrain
from heatprice.api.networks import cleanse, read
from heatprice.api.prices import price
from heatprice.core.quiet import silence_libraries
from heatprice.forecast.models.member import Member

__all__ = ["Member", "cleanse", "explain", "fit", "predict", "predict_ahead", "price", "read", "retrain"]

silence_libraries()
