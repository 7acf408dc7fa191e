"""Named arrays as safetensors, with a JSON header that carries the format's version."""

import hashlib
import json
from collections.abc import Mapping
from typing import TypeVar

import numpy as np
from safetensors import numpy as safetensors

from heatprice.core.errors import HeatpriceError
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema

Arrays = dict[str, np.ndarray]
HeaderT = TypeVar("HeaderT", bound=Schema)


def pack(stored: StoredFormat, header: Schema, arrays: Arrays) -> tuple[bytes, bytes]:
    """One line of JSON, and the arrays. The same values give the same bytes."""
    body = safetensors.save({name: np.ascontiguousarray(array) for name, array in arrays.items()})
    start, fields = b'{"format":%d,' % stored.version, header.model_dump_json().encode().removeprefix(b"{")
    return start + _checksum_field(start + fields, body) + fields, body


def unpack(stored: StoredFormat, kind: type[HeaderT], text: bytes, body: bytes) -> tuple[HeaderT, Arrays]:
    """The reverse of `pack`, for this format or an earlier one."""
    damaged = HeatpriceError(f"The stored {stored.name} is damaged. Train again.")
    try:
        document = json.loads(text)
        stored.require_known(document["format"])
        field = b'"sha256":"%s",' % document.pop("sha256").encode()
    except (ValueError, KeyError, TypeError, AttributeError):
        raise damaged from None
    if field != _checksum_field(text.replace(field, b"", 1), body):
        raise damaged
    fields = {key: value for key, value in stored.migrated(document).items() if key in kind.model_fields}
    return kind.model_validate(fields), safetensors.load(body)


def _checksum_field(text: bytes, body: bytes) -> bytes:
    """It covers every stored byte but its own, so it does not depend on what a release makes of them."""
    return b'"sha256":"%s",' % hashlib.sha256(text + body).hexdigest().encode()


def prefixed(prefix: str, arrays: Mapping[str, np.ndarray]) -> Arrays:
    """The arrays under names that start with `prefix/`."""
    return {f"{prefix}/{name}": array for name, array in arrays.items()}


def under(prefix: str, arrays: Mapping[str, np.ndarray]) -> Arrays:
    """The reverse of `prefixed`."""
    start = f"{prefix}/"
    return {name.removeprefix(start): array for name, array in arrays.items() if name.startswith(start)}
