# Any regressor with fit and predict, on what the energy signature misses.
name: sklearn
estimator: sklearn.ensemble.HistGradientBoostingRegressor  # its import path
params: {}    # its arguments, as in model.params.max_iter=300
windows: 730  # the most forecasts to learn from; each gives a row for every hour
