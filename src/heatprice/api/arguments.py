"""A function's arguments as the commands' settings and files."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TypeAlias
from weakref import WeakKeyDictionary

import pandas as pd

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.merging import merged
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.series import Inputs

File = str | PathLike[str]


Source: TypeAlias = File | Sequence[File] | pd.Series | pd.DataFrame | None

_said: WeakKeyDictionary[Inputs, list[str]] = WeakKeyDictionary()


def notices_for(network: Inputs) -> Notices:
    """A note on a network is said once. A warning is said with every result that it holds for."""
    return Notices(notes=_said.setdefault(network, []))


def settings_with(*choices: str, **changes: Any) -> Settings:
    defaults = compose_values(parse_request(choices, conf=SHIPPED_CONF))
    given = {key: value for key, value in changes.items() if value is not None}
    return validate(Settings, merged(defaults, {"out": ".", **given}), "")


@contextmanager
def as_files(**sources: Source) -> Iterator[dict[str, Any]]:
    """Pandas objects go through the same reader as files do, and get the same checks."""
    with TemporaryDirectory() as folder:
        files: dict[str, Any] = dict(sources)
        for name, source in sources.items():
            if isinstance(source, pd.Series | pd.DataFrame):
                files[name] = Path(folder, f"{name}.parquet")
                table = pd.DataFrame(source).rename(columns=str).rename_axis("time")
                table.reset_index().to_parquet(files[name])
        yield files
