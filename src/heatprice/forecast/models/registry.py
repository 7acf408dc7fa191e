"""Models by name, by the import path of a class in any package, or as objects."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, SerializeAsAny

from heatprice.core.errors import InputError, suggest
from heatprice.core.schema import validate
from heatprice.forecast.models.member import Model
from heatprice.forecast.models.trust import allow, import_path, imported, require_allowed

_BUILT_IN = {
    "blend": "blend.Blend",
    "chronos": "chronos.Chronos",
    "elman": "elman.Elman",
    "enn": "enn.Enn",
    "fusion": "enn.Enn",
    "lightgbm": "lightgbm.BoostedTrees",
    "naive": "baselines.Naive",
    "ridge": "ridge.Ridge",
    "signature": "baselines.SignatureMember",
    "sklearn": "sklearn.Regressor",
}


def chosen_model(choice: Any) -> Model:
    """From a user's `model` keys, or a model or regressor. Choosing a class lets stored models name it."""
    model = _built(choice, "model")
    for each in (model, *(_built(keys, "model.members") for keys in getattr(model, "member_keys", ()))):
        allow(_import_paths(each.name, getattr(each, "estimator", None)))
    return model


def stored_model(keys: Mapping[str, Any]) -> Model:
    require_allowed(_import_paths(keys["name"], keys.get("estimator")))
    return validate(_model_class(keys["name"], "model.name"), keys, "The stored model")


def _built(choice: Any, place: str) -> Model:
    if isinstance(choice, Mapping):
        kind = _model_class(str(choice.get("name")), "model.name" if place == "model" else place)
        return validate(kind, choice, "", place)
    if isinstance(choice, Model):
        is_ours = choice.name in _BUILT_IN and type(choice) is _model_class(choice.name, place)
        return choice if is_ours else choice.model_copy(update={"name": import_path(choice)})
    if isinstance(choice, type):
        raise InputError(f"{place}: {choice.__name__} is a class. Give an instance: {choice.__name__}().")
    if not (hasattr(choice, "fit") and hasattr(choice, "predict")):
        raise InputError(
            f"{place}: {choice!r:.60} is not a model. Give a name, a heatprice.Member, or a regressor with "
            "fit and predict."
        )
    return _built({"name": "sklearn", "estimator": import_path(choice), "unfitted": choice}, place)


def _import_paths(name: str, estimator: str | None) -> list[str]:
    """The class outside this package that a model's keys name, if there is one."""
    if name == "sklearn":
        return [estimator] if estimator else []
    return [] if name in _BUILT_IN else [name]


def _model_class(name: str, key: str) -> type[Model]:
    if name not in _BUILT_IN and "." not in name:
        raise InputError(f'{key}: no model is called "{name}". {suggest(name, _BUILT_IN)}')
    kind = imported(f"{__package__}.{_BUILT_IN[name]}" if name in _BUILT_IN else name, key)
    if not (isinstance(kind, type) and issubclass(kind, Model)):
        regressor = f"Choose a regressor as {{name: sklearn, estimator: {name}}}."
        cure = regressor if hasattr(kind, "predict") else "Derive it from heatprice.Member."
        raise InputError(f"{key}: {name} is not a model. {cure}")
    return kind


ChosenModel = Annotated[SerializeAsAny[Model], BeforeValidator(chosen_model)]
