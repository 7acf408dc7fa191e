"""Models by name, or by the import path of a class in any package."""

import os
from collections.abc import Mapping
from pkgutil import resolve_name
from typing import Annotated, Any

from pydantic import BeforeValidator, SerializeAsAny

from heatprice.core.errors import HeatpriceError, InputError, suggest
from heatprice.core.schema import validate
from heatprice.forecast.models.member import Model

_BUILT_IN = {
    "blend": "blend.Blend",
    "elman": "elman.Elman",
    "enn": "enn.Enn",
    "fusion": "enn.Enn",
    "lightgbm": "lightgbm.BoostedTrees",
    "naive": "baselines.Naive",
    "ridge": "ridge.Ridge",
    "signature": "baselines.SignatureMember",
}
_chosen: set[str] = set()  # import paths that the user has named in this process


def chosen_model(keys: Any) -> Any:
    """The model that a user's `model` keys describe. Choosing a class also lets stored models name it."""
    if isinstance(keys, Mapping):
        keys = validate(_model_class(str(keys.get("name"))), keys, "", place="model")
    if isinstance(keys, Model):
        _chosen.add(keys.name)
    return keys


def stored_model(keys: Mapping[str, Any]) -> Model:
    """Importing runs code, so a stored file may name only a class that the user has allowed."""
    name = keys["name"]
    if name not in (*_BUILT_IN, *_chosen, *os.environ.get("HEATPRICE_TRUSTED_MODELS", "").split(",")):
        raise HeatpriceError(
            f"The stored model needs the class {name}, which is not imported unasked. If you trust it, "
            f"choose it with model=, or set HEATPRICE_TRUSTED_MODELS={name}."
        )
    return validate(_model_class(name), keys, "The stored model")


def _model_class(name: str) -> type[Model]:
    if name not in _BUILT_IN and "." not in name:
        raise InputError(f'model.name: no model is called "{name}". {suggest(name, _BUILT_IN)}')
    try:
        kind = resolve_name(f"{__package__}.{_BUILT_IN[name]}" if name in _BUILT_IN else name)
    except (ImportError, AttributeError, ValueError) as error:
        raise InputError(
            f"model.name: {name} cannot be imported ({error}). Install its package, or add its folder to "
            "PYTHONPATH."
        ) from None
    if not (isinstance(kind, type) and issubclass(kind, Model)):
        raise InputError(f"model.name: {name} is not a model. Derive it from heatprice.Member.")
    return kind


ChosenModel = Annotated[SerializeAsAny[Model], BeforeValidator(chosen_model)]
