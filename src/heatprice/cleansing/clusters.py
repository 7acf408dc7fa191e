"""Groups of meters with a like weekly shape and temperature response."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from heatprice.cleansing.context import WEEK, Context
from heatprice.cleansing.windows import or_zero, quantile, ratio, row_means

MOST_CLUSTERS = 8
UNCLUSTERED = 0
_BAND_C = 3.0
_FEWEST_BAND_HOURS = 24
_BLOCK_METERS = 500
_COMPONENTS = 10
_SAMPLE_METERS = 1500
_LEAST_SILHOUETTE = 0.35
_LEAST_DIFFERENCE = 0.05  # root mean square between two clusters' curves, as a share of mean use


@dataclass(frozen=True)
class Clusters:
    labels: pd.Series
    """Each meter's cluster, from 1 for the largest. 0 is for a meter that shows no use."""
    weekly_shape: pd.DataFrame
    """Use relative to the mean, by local hour of the week from Monday 00:00. A column for each cluster."""
    temperature_response: pd.DataFrame | None
    """Use relative to the mean, by outdoor temperature in °C. None without temperatures."""
    mean_kw: pd.Series
    """The mean use of each cluster's meters together."""


@dataclass(frozen=True)
class Curves:
    """All that clustering needs of some meters."""

    mean_kw: pd.Series
    relative: np.ndarray  # [meters, the hours of the week and then `degrees`]
    degrees: np.ndarray


def cluster_meters(use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str, seed: int) -> Clusters:
    return cluster_curves([meter_curves(use_kw, temperature, timezone)], seed)


def meter_curves(use_kw: pd.DataFrame, temperature: pd.Series | None, timezone: str) -> Curves:
    context = Context.of(pd.DatetimeIndex(use_kw.index), temperature, timezone)
    bands = np.round(context.temperature / _BAND_C) * _BAND_C
    degrees, hours = np.unique(bands[~np.isnan(bands)], return_counts=True)
    degrees = degrees[hours >= _FEWEST_BAND_HOURS]
    groups = np.hstack([context.slot[:, None] % WEEK == np.arange(WEEK), bands[:, None] == degrees])
    means_kw, curves = _curves(use_kw, groups)
    return Curves(pd.Series(means_kw, use_kw.columns), curves, degrees)


def cluster_curves(parts: Sequence[Curves], seed: int) -> Clusters:
    """k-means on curves relative to each meter's mean, with the number of clusters of the best silhouette."""
    means, curves = pd.concat(part.mean_kw for part in parts), np.vstack([part.relative for part in parts])
    means_kw, degrees = means.to_numpy(), parts[0].degrees
    used = means_kw > 0
    weekly = ratio(curves[used, :WEEK], row_means(curves[used, :WEEK])[:, None])
    response = curves[used, WEEK:]
    labels = np.full(len(used), UNCLUSTERED)
    if used.any():
        labels[used] = _by_size(_k_means(np.hstack([_features(weekly), _features(response)]), seed))

    def per_cluster(rows: np.ndarray, steps: pd.Index) -> pd.DataFrame:
        return pd.DataFrame(rows, columns=steps).groupby(labels[used]).mean().T.rename_axis(columns="cluster")

    return Clusters(
        pd.Series(labels, means.index, name="cluster"),
        per_cluster(weekly, pd.RangeIndex(WEEK, name="hour_of_week")),
        per_cluster(response, pd.Index(degrees, name="temperature")) if len(degrees) > 1 else None,
        pd.Series(means_kw[used], name="mean_kw").groupby(labels[used]).sum(),
    )


def _curves(use_kw: pd.DataFrame, groups: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each meter's mean, and its mean in each group of hours relative to that."""
    weights = np.column_stack([np.ones(len(groups)), groups]).astype(np.float32)
    blocks = []
    for first in range(0, use_kw.shape[1], _BLOCK_METERS):
        use = use_kw.iloc[:, first : first + _BLOCK_METERS].to_numpy(np.float32).T
        known = np.isfinite(use) & (use >= 0)
        blocks.append(ratio(np.where(known, use, 0) @ weights, known.astype(np.float32) @ weights))
    means = np.vstack(blocks).astype(float)
    return means[:, 0], ratio(means[:, 1:], means[:, :1])


def _features(curves: np.ndarray) -> np.ndarray:
    """Departures from the typical curve, scaled so that both kinds of curve weigh the same."""
    return or_zero(curves - quantile(curves.T, 0.5)) / np.sqrt(max(curves.shape[1], 1))


def _k_means(features: np.ndarray, seed: int) -> np.ndarray:
    best, best_score = np.zeros(len(features), dtype=int), _LEAST_SILHOUETTE
    most = min(MOST_CLUSTERS, len(features) - 1, len(np.unique(features.round(4), axis=0)))
    if most < 2:
        return best
    from scipy.spatial.distance import pdist
    from sklearn.cluster import KMeans
    from sklearn.metrics import pairwise_distances, silhouette_score

    # A few wild meters would otherwise each take a cluster and leave the rest as one.
    sizes = np.linalg.norm(features, axis=1, keepdims=True)
    features = features * np.minimum(1, np.quantile(sizes, 0.98, method="higher") / np.maximum(sizes, 1e-12))
    points = features @ np.linalg.eigh(features.T @ features).eigenvectors[:, -_COMPONENTS:]
    sample = np.random.default_rng(seed).permutation(len(points))[:_SAMPLE_METERS]
    distances = pairwise_distances(points[sample])
    for count in range(2, min(most, len(np.unique(points[sample].round(4), axis=0))) + 1):
        model = KMeans(count, n_init=5, random_state=seed % 2**32).fit(points[sample])
        if pdist(model.cluster_centers_).min() < _LEAST_DIFFERENCE:
            break
        if (score := silhouette_score(distances, model.labels_, metric="precomputed")) > best_score:
            best, best_score = model.predict(points), score
    return best


def _by_size(labels: np.ndarray) -> np.ndarray:
    return np.argsort(np.argsort(-np.bincount(labels), kind="stable"))[labels] + 1
