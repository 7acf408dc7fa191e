"""Importing a class runs its code, so a stored model may name only what the user has allowed."""

import os
from collections.abc import Iterable
from pkgutil import resolve_name
from typing import Any

from heatprice.core.errors import HeatpriceError, InputError

_INSTALLED_WITH_US = {"lightgbm.LGBMRegressor", "lightgbm.sklearn.LGBMRegressor", "lightgbm.basic.Booster"}
_CONTAINERS = {"collections.OrderedDict", "collections.defaultdict"}
_SCORES = ("sklearn.feature_selection.", "sklearn.metrics.")  # functions that estimators keep
_chosen: set[str] = set()  # import paths that the user has named in this process


class NotAllowed(HeatpriceError):
    """The stored model may well be sound, but it needs a class that the user has not named."""


def allow(paths: Iterable[str]) -> None:
    _chosen.update(paths)


def require_allowed(paths: Iterable[str], parts_of: str = "") -> None:
    """`parts_of` is an allowed estimator, which may hold other classes of its own package."""
    listed = map(str.strip, os.environ.get("HEATPRICE_TRUSTED_MODELS", "").split(","))
    allowed = {*_chosen, *listed, *_INSTALLED_WITH_US, *_CONTAINERS}
    packages = {"sklearn", parts_of.partition(".")[0]}
    if refused := [path for path in paths if path not in allowed and not _is_defined_in(packages, path)]:
        raise NotAllowed(
            f"The stored model needs {' and '.join(refused)}, which is not imported unasked. If you trust "
            f"it, choose it with model=, or set HEATPRICE_TRUSTED_MODELS={','.join(refused)}."
        )


def imported(path: str, key: str) -> Any:
    try:
        return resolve_name(path)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(
            f"{key}: {path} cannot be imported ({error}). Install its package, or add its folder to "
            "PYTHONPATH."
        ) from None


def import_path(value: object) -> str:
    """
    >>> import_path(NotAllowed())
    'heatprice.forecast.models.trust.NotAllowed'
    """
    return f"{type(value).__module__}.{type(value).__qualname__}"


def _is_defined_in(packages: set[str], path: str) -> bool:
    """Only a package's own classes count, and not all that its modules happen to import."""
    package = path.partition(".")[0]
    if package not in packages:
        return False
    found = imported(path, "The stored model")
    home = str(getattr(found, "__module__", ""))
    return home.partition(".")[0] == package and (isinstance(found, type) or home.startswith(_SCORES))
