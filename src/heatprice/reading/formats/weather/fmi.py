"""The Finnish Meteorological Institute's downloads (CSV and xlsx, in three languages) and its WFS answers.

"Local time" is Finland's. A mean is that of the step before the stamp.
"""

from heatprice.core.errors import InputError
from heatprice.reading.formats.parts import Variable, published, xml_root
from heatprice.reading.tables.pivots import widened
from heatprice.reading.tables.table import Column, Table

_MEAN = "(?=.*(keskiarvo|keskituul|average|mean|medel))"
_TEMPERATURE = (
    r"(?!.*(ylin|alin|kaste|maan|max|min|dew|ground|dagg|mark|högst|lägst)).*(lämpötila|temperatur).*"
)
_SOLAR = "(kokonaissäteily|global ?(radiation|strålning)).*"
_WIND = "(?!.*(ylin|kovin|max|högst|gust)).*(tuulen nopeus|wind speed|vind(ens )?hastighet).*"
_VARIABLES = (
    Variable("temperature", f"TA_PT1H_AVG|{_MEAN}{_TEMPERATURE}", "°C", preceding=True),
    Variable("temperature", f"t2m|{_TEMPERATURE}", "°C"),
    Variable("solar", f"GLOB_1MIN|GLOB_PT1H_AVG|{_SOLAR}", "W/m²", preceding=True),
    Variable("solar", "RadiationGlobal", "W/m²"),
    Variable("wind", f"WS_PT1H_AVG|{_MEAN}{_WIND}", "m/s", preceding=True),
    Variable("wind", f"ws_10min|WindSpeedMS|{_WIND}", "m/s"),
)


def recognise(table: Table) -> Table | None:
    station = table.named("Havaintoasema|Observation station|Observationsstation")
    if station and (clock := table.named(r"(Aika|Time|Tid) \[.*\]")):
        zone = "UTC" if "UTC" in clock.name else "Europe/Helsinki"
        # Among hourly means, the English "Wind speed" is one too, though its name does not say so.
        mean_wind = [Variable("wind", _WIND, "m/s", preceding=True)] * bool(
            table.named(_VARIABLES[0].pattern)
        )
        return published(table, "FMI", [*_VARIABLES, *mean_wind], timezone=zone)
    earlier = [column.name for column in table.columns[:5]]  # the layout until 2023 has a column for the zone
    if earlier in (["Vuosi", "Kk", "Pv", "Klo", "Aikavyöhyke"], ["Year", "m", "d", "Time", "Time zone"]):
        return published(table, "FMI", _VARIABLES)
    return None


def parse(text: bytes, source: str) -> Table | None:
    """The stored queries that end in "simple" or in "timevaluepair"."""
    if (root := xml_root(text, source, b"fmi.fi")) is None:
        return None
    rows = [
        [each.findtext(tag, "").strip() for tag in (".//pos", "Time", "ParameterName", "ParameterValue")]
        for each in root.iter("BsWfsElement")
    ]
    for member in root.iter("member"):
        for series in member.iter("MeasurementTimeseries"):
            place, name = (
                member.findtext(".//pos", "").strip(),
                "".join(series.attrib.values()).split("-")[-1],
            )
            rows += [
                [place, p.findtext("time", ""), name, p.findtext("value", "")]
                for p in series.iter("MeasurementTVP")
            ]
    if not rows:
        raise InputError(
            f"{source}: no values. Ask FMI for a stored query that ends in simple or timevaluepair."
        )
    columns = [
        Column.of(name, [row[n] for row in rows])
        for n, name in enumerate(("station", "time", "name", "value"))
    ]
    return published(widened(Table.of(source, columns), *columns[2:]), "FMI", _VARIABLES)
