"""Currencies and units of price, as files spell them."""

import re
from dataclasses import dataclass

from heatprice.reading.quantities import units
from heatprice.reading.tables import vocabulary

_CODES = "eur|sek|dkk|nok|gbp|usd|chf|pln|czk|huf|ron|bgn|rsd|isk|cad|cny|rub|uah|jpy|krw"
_CROWNS = frozenset({"SEK", "DKK", "NOK", "ISK"})
_SIGNS = {"€": "eur", "£": "gbp", "$": "usd"}
_MONEY = {
    "ore|oere": (_CROWNS, 0.01),
    "ct|cents?|snt|eurocents?|c(?= kwh)": (frozenset({"EUR", "USD"}), 0.01),
    "pence|p(?= kwh)": (frozenset({"GBP"}), 0.01),
    "euros?": (frozenset({"EUR"}), 1),
    "kr(?! sand)|kronor|kroner": (_CROWNS, 1),
}


@dataclass(frozen=True)
class PriceUnit:
    currencies: frozenset[str] = frozenset()  # empty if none is named
    share: float = 1  # of the currency, as öre are 0.01
    per_kwh: bool | None = None

    @property
    def factor(self) -> float:
        """To whole currency a MWh. Prices in cents are by the kWh."""
        return self.share * (1000 if self.per_kwh or (self.per_kwh is None and self.share < 1) else 1)


def price_unit(text: str, currency: str) -> PriceUnit:
    """
    >>> [price_unit(text, "SEK").factor for text in ["SpotPriceSEK", "öre/kWh", "kr per kWh"]]
    [1, 10.0, 1000]
    """
    for sign, code in _SIGNS.items():
        text = text.replace(sign, f" {code} ")
    text = re.sub(r"(?i)([km])wh", lambda match: f" {match[0].lower()} ", units.closed_up(text))
    text = vocabulary.words(text).replace(" per ", " ")
    codes = frozenset(
        code.upper()
        for code in re.findall(rf"(?:\b|price|pris)({_CODES}|{re.escape(currency.lower())})\b", text)
    )
    named = next((money for names, money in _MONEY.items() if re.search(rf"\b({names})\b", text)), (codes, 1))
    return PriceUnit(codes or named[0], named[1], True if "kwh" in text else False if "mwh" in text else None)
