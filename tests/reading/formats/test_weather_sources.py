"""One synthetic weather, saved as each service saves it. A shift of one hour, or a wrong unit, shows."""

import io
import json
import zipfile

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from tests.reading.exports import assert_same, comma, iso, text

HOUR = pd.Timedelta(hours=1)
UTC = pd.date_range("2024-07-10", periods=48, freq="h", tz="UTC")
END = UTC + HOUR
T = 8 + np.arange(48) * 37 % 101 / 10
SUN = 25 * np.maximum(
    0, np.round(30 * np.sin((UTC.hour.to_numpy() - 4) / 14 * np.pi))
)  # of the hour that starts
BEFORE = np.r_[0, SUN[:-1]]  # of the hour that ends
WIND = 1 + np.arange(48) * 7 % 11 / 2
TRUE = pd.DataFrame({"temperature": T, "solar": SUN, "wind": WIND}, UTC)
Z, UNIX = list(UTC.strftime("%Y-%m-%dT%H:%M:%SZ")), UTC.as_unit("s").asi8.tolist()
ROWS = list(zip(Z, T, BEFORE, WIND, strict=True))
SUMMER = list((UTC + 2 * HOUR).strftime("%Y-%m-%dT%H:%M"))
HELSINKI = END.tz_convert("Europe/Helsinki")


def same(cell):
    return [cell] * 48


def semicolons(*parts):
    return text(*parts, between=";")


def open_meteo(times=SUMMER):
    hourly = {"temperature_2m": T * 1.8 + 32, "shortwave_radiation": BEFORE, "wind_speed_10m": WIND * 3.6}
    return {
        "utc_offset_seconds": 7200,
        "timezone": "Europe/London",
        "hourly_units": dict(zip(hourly, ["°F", "W/m²", "km/h"], strict=True)),
        "hourly": {"time": times} | {name: list(values) for name, values in hourly.items()},
        "daily": {"time": ["2024-07-10", "2024-07-11"], "temperature_2m_max": [70, 71]},
    }


def dwd(header, times, values):
    rows = semicolons(
        f"STATIONS_ID;MESS_DATUM;QN_9;{header};eor", same("    1"), times, same(3), values, same("eor")
    )
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("Metadaten_Geographie_00001.txt", "Stations_id;Stationshoehe")
        archive.writestr("produkt_stunde_00001.txt", rows)
    return packed.getvalue()


def smhi(name, unit, values):
    head = f"Stationsnamn;Stationsnummer\nBy;1\n\nParameternamn;Beskrivning;Enhet\n{name};1/tim;{unit}\n\n"
    return semicolons(
        f"{head}Datum;Tid (UTC);{name};Kvalitet;;Tidsutsnitt:", UTC.date, UTC.time, values, same("G")
    )


def smhi_json(name, values):
    rows = [{"date": 1000 * t, "value": str(v), "quality": "G"} for t, v in zip(UNIX, values, strict=True)]
    return json.dumps({"value": rows, "parameter": {"name": name}, "position": [{"from": 0, "height": 3}]})


def fmi(header, winds=(WIND, WIND + 3)):
    clock = HELSINKI.year, HELSINKI.month, HELSINKI.day, HELSINKI.strftime("%H:%M")
    return text(header, same("Kaupunki"), *clock, T, T + 1, SUN, *winds)


def frost(time, *values):
    names = ["air_temperature", "mean(surface_downwelling_shortwave_flux_in_air PT1H)", "wind_speed"]
    found = [{"elementId": n, "value": v, "timeSeriesId": 0} for n, v in zip(names, values, strict=True)]
    aloft = {"elementId": names[0], "value": 0.5, "timeSeriesId": 0, "level": {"value": 10}}
    return {"sourceId": "SN1:0", "referenceTime": time, "observations": [aloft, *found]}


def epw(years, local=UTC - 3 * HOUR, place="Town,-,XXX,synthetic"):
    head = f"LOCATION,{place},0,55,-40,-3.0,20\nDATA PERIODS,1,1,Data,Sunday,1/1,12/31"
    fields = [years, local.month, local.day, local.hour + 1, same(0), same("?9"), T, *[same(9)] * 6, SUN]
    return text(head, *fields, *[same(9)] * 7, WIND, same(9))


LAND = pd.Series(BEFORE * 3600).groupby((UTC - HOUR).date).cumsum()
ERA5 = "valid_time,u10,v10,t2m,ssrd", iso(UTC), WIND * 0.6, WIND * -0.8, T + 273.15
SOURCES = {
    "Open-Meteo JSON": json.dumps(open_meteo()),
    "Open-Meteo JSON in Unix time": json.dumps(open_meteo(UNIX)),
    "Open-Meteo CSV between other blocks": text(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n"
        "59.3,18.0,9.0,7200,Europe/London,GMT+2\n\ntime,temperature_2m (°C)\n2024-07-12T10:15,20.1\n\n"
        "time,temperature_2m (°C),shortwave_radiation (W/m²),direct_radiation (W/m²),wind_speed_10m (m/s)",
        *(SUMMER, T, BEFORE, BEFORE / 2, WIND),
    )
    + "\ntime,temperature_2m_max (°C)\n2024-07-10,18.0\n",
    "DWD archives": [
        dwd("TT_TU", UTC.strftime("%Y%m%d%H"), T),
        dwd("FG_LBERG", END.strftime("%Y%m%d%H:00"), SUN * 0.36),
        dwd("   F", END.strftime("%Y%m%d%H"), WIND),
    ],
    "KNMI": text(
        "BRON: synthetic\n"
        + "Q = straling (in J/cm2), 1, 2\n" * 30
        + "\n# STN,YYYYMMDD,   HH,   FH,    T,    Q\n",
        *(same(260), UTC.strftime("%Y%m%d"), UTC.hour + 1, WIND * 10, T * 10, SUN * 0.36),
    ),
    "MeteoSwiss": semicolons(
        "station_abbr;reference_timestamp;tre200h0;tre200hx;gre000h0;fu3010h0;fu3010h1",
        *(same("BER"), END.strftime("%d.%m.%Y %H:%M"), T, T + 1, SUN, WIND * 3.6, WIND * 7),
    ),
    "SMHI CSV": [
        smhi("Lufttemperatur", "celsius", T),
        smhi("Global Irradians (svenska stationer)", "watt per kvadratmeter", BEFORE),
        smhi("Vindhastighet", "meter per sekund", WIND),
    ],
    "SMHI JSON": [smhi_json("Lufttemperatur", T), smhi_json("Global Irradians (svenska stationer)", BEFORE)],
    "FMI in Finnish": fmi(
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Lämpötilan keskiarvo [°C],"
        "Ylin lämpötila [°C],Kokonaissäteily keskiarvo [W/m2],Keskituulen nopeus [m/s],"
        "Ylin tuulen nopeus [m/s]"
    ),
    "FMI in English": fmi(
        "Observation station,Year,Month,Day,Time [Local time],Average temperature [°C],"
        "Maximum temperature [°C],Global radiation mean [W/m2],"
        "Average wind speed [m/s],Maximum wind speed [m/s]"
    ),
    "FMI until 2023": text(
        "Vuosi,Kk,Pv,Klo,Aikavyöhyke,Ilman lämpötila (degC),Tuulen nopeus (m/s)",
        *(UTC.year, UTC.month, UTC.day, UTC.strftime("%H:%M"), same("UTC"), T, WIND),
    ),
    "FMI WFS": '<?xml version="1.0"?><w:FeatureCollection xmlns:w="urn:w" xmlns="http://xml.fmi.fi/schema/wfs/2.0">'
    + "".join(
        f"<w:member><BsWfsElement><Time>{time}</Time><ParameterName>{name}</ParameterName>"
        f"<ParameterValue>{value}</ParameterValue></BsWfsElement></w:member>"
        for time, t, _, wind in ROWS
        for name, value in [("t2m", t), ("td", 1), ("ws_10min", wind)]
    )
    + "</w:FeatureCollection>",
    "MET Norway Frost": json.dumps({"@type": "ObservationResponse", "data": [frost(*row) for row in ROWS]}),
    "MET Norway Seklima": semicolons(
        "Navn;Stasjon;Tid(norsk normaltid);Lufttemperatur;Middelvind",
        *(same("By"), same("SN1"), END.strftime("%d.%m.%Y %H:%M"), comma(T), comma(WIND)),
    )
    + "Data er gyldig per 18.03.2025 (CC BY 4.0), Meteorologisk institutt (MET);;;;\n",
    "PVGIS in components": text(
        "time,Gb(i),Gd(i),Gr(i),H_sun,T2m,WS10m,Int",
        *(UTC.strftime("%Y%m%d:%H11"), SUN / 2, SUN / 2, same(0.0), SUN / 20, T, WIND, same(0.0)),
    ),
    "PVGIS JSON": json.dumps(
        {
            "outputs": {
                "hourly": [
                    {"time": f"{time:%Y%m%d:%H}10", "G(i)": sun, "H_sun": 5.0, "T2m": t, "WS10m": wind}
                    for time, t, sun, wind in TRUE.itertuples()
                ]
            }
        }
    ),
    "ERA5": text(*ERA5, BEFORE * 3600),
    "ERA5 Land": text(*ERA5, LAND),
    "OpenWeather CSV": text(
        "dt,dt_iso,timezone,temp,feels_like,wind_speed", UNIX, Z, same(7200), T + 273.15, T, WIND
    ),
    "OpenWeather JSON": json.dumps(
        [
            {"dt": time, "main": {"temp": t}, "wind": {"speed": wind, "deg": 9}, "weather": [{"id": 800}]}
            for time, t, wind in zip(UNIX, T, WIND, strict=True)
        ]
    ),
    "EnergyPlus": epw(same(2024)),
    "EnergyPlus from PVGIS": epw(same(2024), UTC, "unknown,-,unknown,ECMWF/ERA"),
    "Open-Meteo saved with decimal commas": semicolons(
        "latitude;longitude;elevation;utc_offset_seconds;timezone\n59,3;18,1;9;7200;Europe/Oslo\n\n"
        "time;temperature_2m (°C);shortwave_radiation (W/m²);wind_speed_10m (m/s)",
        *(SUMMER, comma(T), comma(BEFORE), comma(WIND)),
    ),
    "DWD with its earlier names": [
        dwd(" LUFTTEMPERATUR", UTC.strftime("%Y%m%d%H"), T),
        dwd("GLOBAL_KW_J", END.strftime("%Y%m%d%H:00"), SUN * 0.36),
        dwd("WINDGESCHWINDIGKEIT", END.strftime("%Y%m%d%H"), WIND),
    ],
    "DWD portal": [
        text(
            "Produkt_Code,SDO_ID,Zeitstempel,Wert,Qualitaet_Byte",
            *(same(code), same(44), times.strftime("%Y%m%d%H%M"), values, same(1)),
        )
        for code, times, values in [("TT_TU_MN009", UTC, T), ("F_MN003", END, WIND)]
    ],
    "DWD reports": semicolons(
        "surface observations;Parameter description;a;b;c\n10870;Unit;Grad C;W/m2;km/h\n"
        "Datum;Uhrzeit (UTC);Temperatur (2m);Globalstrahlung (letzte Stunde);Windgeschwindigkeit",
        *(UTC.strftime("%d.%m.%y"), UTC.strftime("%H:%M"), comma(T), comma(BEFORE), comma(WIND * 3.6)),
    ),
    "KNMI without its station": text(
        "YYYYMMDD,HH,FH,T,Q", UTC.strftime("%Y%m%d"), UTC.hour + 1, WIND * 10, np.round(T * 10), SUN * 0.36
    ),
    "MeteoSwiss with the vector wind": semicolons(
        "stn;time;tre200h0;gre000h0;fve010z0;fkl010h0",
        *(same("BER"), END.strftime("%Y%m%d%H"), T, SUN, WIND * 0.9, WIND),
    ),
    "FMI with the strongest wind first": fmi(
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [Paikallinen aika],Lämpötilan keskiarvo [°C],Ylin [°C],"
        "Kokonaissäteily [W/m2],Kovin keskituulen nopeus [m/s],Keskituulen nopeus [m/s]",
        (WIND + 3, WIND),
    ),
    "FMI with a plain wind speed": fmi(
        "Observation station,Year,Month,Day,Time [Local time],Average temperature [°C],"
        "Maximum temperature [°C],Global radiation [W/m2],Wind speed [m/s],Maximum wind speed [m/s]"
    ),
    "PVGIS through pvlib": text(
        "time,poa_direct,poa_sky_diffuse,poa_ground_diffuse,solar_elevation,temp_air,wind_speed,Int",
        *(UTC + HOUR / 6, SUN / 2, SUN / 2, same(0.0), SUN / 20, T, WIND, same(0)),
    ),
    "ERA5 with long names": text(
        "valid_time,10m_u_component_of_wind,10m_v_component_of_wind,2m_temperature,"
        "surface_solar_radiation_downwards",
        *(*ERA5[1:], BEFORE * 3600),
    ),
    "OpenWeather without Unix time": text("dt_iso,temp,wind_speed", Z, T + 273.15, WIND),
}
WITHOUT_SUN = ("until 2023", "WFS", "Seklima", "OpenWeather", "portal")


def assert_true(table):
    """The last hour's irradiance may be in the row after the last."""
    assert list(table.index) == list(UTC)
    assert_same(table[:-1], TRUE[list(table)][:-1])


@pytest.mark.parametrize("name", SOURCES)
def test_each_source_gives_the_same_weather(weather, name):
    files = SOURCES[name]
    reading = weather(*files) if isinstance(files, list) else weather(files)
    assert_true(reading.table)
    assert ("solar" in reading.table) != any(word in name for word in WITHOUT_SUN)
    assert ("wind" in reading.table) != (name == "SMHI JSON")
    assert f": {name.split()[0]}" in reading.summaries[0]
    assert not reading.warnings


def test_frosts_sensor_at_two_metres_is_found_in_a_table(weather):
    levels = [f"\"{{'levelType': 'height_above_ground', 'unit': 'm', 'value': {m}}}\"" for m in (10, 2)]
    columns = ["air_temperature"] * 96, np.c_[T + 1, T].ravel(), levels * 48, np.repeat(Z, 2), ["SN1:0"] * 96
    assert_true(weather(text("elementId,value,level,referenceTime,sourceId", *columns)).table)


def test_era5_in_celsius_is_still_on_utc(weather):
    assert_true(weather(text("valid_time,t2m,latitude", iso(UTC), T, same(60))).table)


def test_open_meteos_places_in_several_zones_are_refused(weather):
    head = "location_id,latitude,utc_offset_seconds\n0,54,0\n1,60,7200\n\nlocation_id,time,temperature_2m"
    with pytest.raises(InputError, match="several zones"):
        weather(text(head, same(1), SUMMER, T), select="1")


def test_a_hint_comes_before_the_convention(weather):
    assert weather(SOURCES["MeteoSwiss"], stamp="start").table.index[0] == END[0]
    assert weather(SOURCES["MeteoSwiss"], temperature="tre200hx").table["temperature"].iloc[0] == T[0] + 1


def test_open_meteos_refusal_is_passed_on(weather):
    with pytest.raises(InputError, match="Daily limit"):
        weather(json.dumps({"error": True, "reason": "Daily limit"}))


TYPICAL = {
    "EPW": epw([2011] * 27 + [2007] * 21),
    "PVGIS": text(
        "Latitude (decimal degrees): 55\nmonth,year\n7,2011\n8,2007\ntime(UTC),T2m,RH,G(h),Gb(n),WS10m",
        *(UTC.strftime("2011%m%d:%H%M"), T, same(80), SUN, SUN * 2, WIND),
    )
    + "20070801:0000,9.0,80,0,0,1\n\nT2m: 2-m air temperature\n",
    "DWD": text(
        "Art des TRY : mittleres Jahr\n     RW MM DD HH     t   WG    B    D\n*** ",
        *(same(4000500), END.month, END.day, END.hour + 1, T, WIND, SUN * 0.6, SUN * 0.4),
        between="  ",
    ),
    "any table": text("month,day,hour (UTC),temp", UTC.month, UTC.day, UTC.hour, T),
}


@pytest.mark.parametrize("name", TYPICAL)
def test_a_typical_year_is_placed_only_when_asked(weather, name):
    with pytest.raises(InputError, match=r"read\.weather\.year"):
        weather(TYPICAL[name])
    assert_true(weather(TYPICAL[name], year=2024).table[:48])


def test_irradiance_on_a_slope_is_warned_of(weather):
    assert "slope of 35°" in weather("Slope: 35 deg.\n" + SOURCES["PVGIS in components"]).warnings[0]


FORECASTS = {
    "MET Norway": {
        "properties": {
            "meta": {"updated_at": "2024-07-09T23:20:00Z"},
            "timeseries": [
                {"time": r[0], "data": {"instant": {"details": {"air_temperature": r[1]}}}} for r in ROWS
            ],
        }
    },
    "SMHI": {
        "createdTime": "2024-07-09T23:20:00Z",
        "referenceTime": "2024-07-09T23:00:00Z",
        "timeSeries": [{"time": r[0], "data": {"air_temperature": r[1], "wind_speed": r[3]}} for r in ROWS],
    },
    "SMHI by parameters": {
        "approvedTime": "2024-07-09T23:20:00Z",
        "referenceTime": "2024-07-09T23:00:00Z",
        "timeSeries": [
            {
                "validTime": r[0],
                "parameters": [{"name": "t", "values": [r[1]]}, {"name": "ws", "values": [r[3]]}],
            }
            for r in ROWS
        ],
    },
}


@pytest.mark.parametrize("name", FORECASTS)
def test_a_forecast_is_known_from_when_it_was_published(forecast, name):
    table = forecast(json.dumps(FORECASTS[name])).table
    assert (table.pop("issued") == pd.Timestamp("2024-07-09 23:20Z")).all()
    assert_true(table)


@pytest.mark.parametrize(
    ("column", "hint", "hours"),
    [
        ("run", None, 6),
        ("init_time", None, 6),
        ("forecast_reference_time", None, 6),
        ("issued", None, 0),
        ("run", 0, 0),
        ("issued", 1.5, 1.5),
    ],
)
def test_a_models_run_is_known_hours_after_it_starts(forecast, column, hint, hours):
    table = forecast(text(f"{column},time,temp", same(Z[0]), Z, T), delay_hours=hint).table
    assert (table["issued"] == UTC[0] + hours * HOUR).all()


def test_an_offset_that_was_lost_is_not_replaced_by_the_networks_zone(weather):
    with pytest.raises(InputError, match="utc_offset_seconds"):
        weather(SOURCES["Open-Meteo CSV between other blocks"].replace(",7200,", ",,"))


@pytest.mark.parametrize("form", ["{}.0", "{:.9E}"])
def test_compact_stamps_saved_as_numbers_are_no_unix_time(weather, form):
    assert_true(weather(dwd("TT_TU", [form.format(int(t)) for t in UTC.strftime("%Y%m%d%H")], T)).table)
