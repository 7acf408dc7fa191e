"""ENTSO-E's Transparency Platform: price documents (A44) in XML, the web page's CSV, and its files.

A document may also hold intraday auctions, and second sequences that are another exchange's. Only the coupled
day-ahead market is taken. In a curve of type A03, a price holds until the next point.
"""

import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element

import pandas as pd

from heatprice.core.errors import InputError
from heatprice.reading.formats.parts import published, rows_with, xml_root
from heatprice.reading.tables.table import Column, Table
from heatprice.reading.time.stamps import HOUR_S

_SEQUENCE = "classificationSequence_AttributeInstanceComponent.position"
_QUARTER_HOURS_SINCE = pd.Timestamp("2025-09-30 22:00Z").timestamp()
_LONGEST_PERIOD_S = 400 * 24 * HOUR_S
_AREAS = {
    **{f"10Y1001A1001A{code}": f"SE{n}" for n, code in enumerate(("44P", "45N", "46L", "47J"), start=1)},
    **{f"10YNO-{n}--------{code}": f"NO{n}" for n, code in enumerate("2TJ9", start=1)},
    **{"10Y1001A1001A48H": "NO5", "10YDK-1--------W": "DK1", "10YDK-2--------M": "DK2"},
    **{"10YFI-1--------U": "FI", "10Y1001A1001A82H": "DE-LU", "10Y1001A1001A39I": "EE"},
}


def recognise(table: Table) -> Table | None:
    if (price := table.named(r"Price ?\[Currency/MWh\]|Price")) and table.named("ResolutionCode"):
        contract, time = table.named("ContractType"), table.named(r"DateTime(\(UTC\))?")
        table = _first_sequence(rows_with(table, contract, ["Day-ahead"]))
        return published(table, "ENTSO-E", column=price.name, time=time and time.name, timezone="UTC")
    if (price := table.named(r"Day-ahead Price.*")) and table.named(r"MTU \(.*\)"):
        return published(_first_sequence(table), "ENTSO-E", column=price.name, day_first=True)
    return None


def _first_sequence(table: Table) -> Table:
    names = sequence.encoded()[1] if (sequence := table.named("Sequence")) else []
    return rows_with(table, sequence, [name for name in names if not re.search("[2-9]", name)])


def parse(text: bytes, source: str) -> Table | None:
    if (root := xml_root(text, source, b"_MarketDocument")) is None:
        return None
    if reason := root.findtext("Reason/text"):
        raise InputError(f'{source}: ENTSO-E sent no prices, but "{reason:.200}". Fetch it again.')
    series = [
        s for s in root.iter("TimeSeries") if s.findtext("contract_MarketAgreement.type", "A01") == "A01"
    ]
    try:
        points = pd.DataFrame([point for each in series for point in _points(each)])
    except (ValueError, TypeError) as error:
        raise InputError(
            f"{source}: a period of the document cannot be read ({error}). Fetch it again."
        ) from None
    if points.empty:
        raise InputError(
            f"{source}: no day-ahead prices. Ask ENTSO-E for document type A44, contract type A01."
        )
    # Where an hour comes twice, the first sequence and the market's own resolution are the coupled market's.
    best = points.groupby(["area", "unit", points["start"] // HOUR_S])["rank"].transform("min")
    points = points[points["rank"] == best].sort_values("start", kind="stable")
    columns = [
        Column.of(n, pd.to_datetime(points[n], unit="s").dt.strftime("%Y-%m-%dT%H:%MZ").tolist())
        for n in ("start", "end")
    ]
    columns.append(Column.of("area", points["area"].map(_area_name).tolist()))
    columns.append(Column.of("area code", points["area"].tolist()))
    for unit in points["unit"].unique():
        columns.append(Column.of(f"price ({unit})", points["price"].where(points["unit"] == unit).tolist()))
    return published(Table.of(source, columns), "ENTSO-E")


def _area_name(code: str) -> str:
    """A country of one area has its letters in its code, as in 10YNL----------L."""
    return _AREAS.get(code) or (code[3:5] if re.match("10Y[A-Z]{2}-", code) else code)


def _points(series: Element) -> Iterator[dict[str, Any]]:
    area, sequence = series.findtext("in_Domain.mRID", ""), int(series.findtext(_SEQUENCE, "1"))
    unit = f"{series.findtext('currency_Unit.name', '')}/{series.findtext('price_Measure_Unit.name', 'MWH')}"
    holds = series.findtext("curveType") == "A03"
    for period in series.iter("Period"):
        start, end = (
            int(pd.Timestamp(period.findtext(f"timeInterval/{tag}")).timestamp()) for tag in ("start", "end")
        )
        step = int(pd.Timedelta(period.findtext("resolution")).total_seconds())
        if not 60 <= step <= end - start <= _LONGEST_PERIOD_S:
            raise ValueError("its length and resolution do not fit")
        prices = {int(p.findtext("position", "")): p.findtext("price.amount") for p in period.iter("Point")}
        usual, price = 900 if start >= _QUARTER_HOURS_SINCE else HOUR_S, None
        shared = {
            "area": area,
            "unit": unit,
            "rank": 2 * sequence + (step != usual),
        }
        for position, time in enumerate(range(start, end, step), start=1):
            if (price := prices.get(position, price if holds else None)) is not None:
                yield shared | {"start": time, "end": time + step, "price": float(price)}
