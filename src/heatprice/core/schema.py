"""Settings and case files, checked once into frozen models."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, ValidationError

from heatprice.core.errors import InputError, suggest


class Schema(BaseModel):
    """A frozen model that forbids unknown keys. Its validators raise ValueError with cause and cure."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )


def _check_rate(rate: float) -> float:
    if not 0 <= rate < 1:
        raise ValueError(f"{rate:g} is not a fraction from 0 to below 1. Write 0.05 for 5%.")
    return rate


def _check_timezone(name: str) -> str:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f'"{name}" is not a time zone. Use an IANA name such as Europe/Stockholm.') from None
    return name


def as_list(items: Any) -> Any:
    return [] if items is None else items if isinstance(items, list | tuple) else [items]


def _as_path(name: Any) -> Any:
    if name == "":
        raise ValueError("the path is empty. Give one, or leave the key out.")
    return Path(str(name)).expanduser() if isinstance(name, str | int | float) else name


NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Fraction = Annotated[float, Field(ge=0, le=1)]
Rate = Annotated[float, AfterValidator(_check_rate)]
Timezone = Annotated[str, AfterValidator(_check_timezone)]
Location = Annotated[Path, BeforeValidator(_as_path)]
Files = Annotated[tuple[Location, ...], BeforeValidator(as_list)]
Names = Annotated[tuple[str, ...], BeforeValidator(as_list)]

SchemaT = TypeVar("SchemaT", bound=BaseModel)


def validate(model: type[SchemaT], values: Mapping[str, Any], source: str, place: str = "") -> SchemaT:
    """Check `values`, and tell the first fault as `source: key: cause and cure`. They stand under `place`."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        # A misspelt key also leaves one missing; the misspelling is the cause.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        key = ".".join(filter(None, [place, *_written_path(values, fault)]))
        raise InputError(": ".join(filter(None, [source, key, _explain(model, fault)]))) from None


def _written_path(values: Any, fault: Mapping[str, Any]) -> Iterator[str]:
    """The fault's place as the user wrote it, without the labels that pydantic gives a union's members."""
    for depth, part in enumerate(fault["loc"], start=1):
        in_mapping = isinstance(values, Mapping) and part in values
        if in_mapping or (isinstance(values, list | tuple) and isinstance(part, int)):
            values = values[part]
            yield str(part)
        elif fault["type"] == "missing" and depth == len(fault["loc"]):
            yield str(part)


def _explain(model: type[BaseModel], fault: Mapping[str, Any]) -> str:
    match fault["type"]:
        case "extra_forbidden":
            return f"unknown key. {suggest(str(fault['loc'][-1]), _keys_at(model, fault['loc'][:-1]))}"
        case "missing":
            return "this key is missing. Add it."
        case "value_error":
            return str(fault["ctx"]["error"])
        case "model_type" | "dict_type" | "model_attributes_type":
            return f"{fault['input']!r:.60} is not a set of keys. Write it as {{key: value}}."
    return f"{fault['input']!r:.60} is not allowed. {fault['msg'].replace('Input', 'It')}."


def _keys_at(model: type[BaseModel], path: tuple[str | int, ...]) -> list[str]:
    models = [model]
    for part in path:
        fields = [f for m in models for name, f in m.model_fields.items() if part in (name, f.alias)]
        models = [inner for field in fields for inner in _models_in(field.annotation)] or models
    return list(dict.fromkeys(f.alias or name for m in models for name, f in m.model_fields.items()))


def _models_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
