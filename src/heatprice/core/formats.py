"""Where stored formats migrate. What users stored is never rewritten: it is brought up to date as it is read.

To change a format, append a step to its `migrations`, and keep a sample of the old format in the tests.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from heatprice.core.errors import HeatpriceError

Document = dict[str, Any]


@dataclass(frozen=True)
class StoredFormat:
    """The first migration turns format 1 into format 2, and so on.

    >>> invoices = StoredFormat("invoice", [lambda old: old | {"vat": 0.25}])
    >>> invoices.migrated({"format": 1, "net": 80})
    {'format': 2, 'net': 80, 'vat': 0.25}
    """

    name: str
    migrations: Sequence[Callable[[Document], Document]] = ()

    @property
    def version(self) -> int:
        return len(self.migrations) + 1

    def require_known(self, version: object) -> None:
        if version not in range(1, self.version + 1):
            raise HeatpriceError(
                f"The stored {self.name} has format {version}, and this version of heatprice reads formats "
                f"up to {self.version}. Use the version that wrote it."
            )

    def migrated(self, document: Document) -> Document:
        self.require_known(document["format"])
        for migrate in self.migrations[document["format"] - 1 :]:
            document = migrate(document)
        return document | {"format": self.version}
