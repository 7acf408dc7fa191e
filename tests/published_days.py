"""Published days with chosen prices, made without a model."""

import hashlib
import json

import pandas as pd

from heatprice.core.clock import day_hours
from heatprice.workspace.publication import PlantUsed, Publication, hours_from
from heatprice.workspace.published import Published

PLANT = {
    "fuels": {"wood_chips": {"price_per_mwh": 200}, "gas": {"price_per_mwh": 500, "co2_t_per_mwh": 0.2}},
    "units": {
        "base": {"kind": "boiler", "fuel": "wood_chips", "efficiency": 0.9},
        "peak": {"kind": "boiler", "fuel": "gas", "efficiency": 0.8},
    },
}


def publish_days(workspace, days, price_at, timezone="Europe/Stockholm", currency="SEK"):
    """`price_at` gives the prices of local hours. The plan is three parts wood chips to one of gas."""
    record = json.dumps({"format": 1, "plant": PLANT})
    plant = PlantUsed(name="plant.yaml", note=None, sha256=hashlib.sha256(record.encode()).hexdigest())
    published = Published(workspace)
    (published.folder / "plants").mkdir(parents=True, exist_ok=True)
    (published.folder / "plants" / f"{plant.sha256}.json").write_text(record)
    for day in days:
        hours = day_hours(day, timezone)
        same = dict.fromkeys(
            ["price", "fuel", "price_p10", "price_p90"], price_at(hours.tz_convert(timezone))
        )
        zero = dict.fromkeys(["demand_mw", "capital", "om", "profit", "demand_p10_mw", "demand_p90_mw"], 0.0)
        unknown = dict.fromkeys(["model_version", "trained_until", "fallback", "temperature_c"])
        publication = Publication(
            day=day,
            timezone=timezone,
            issued=hours[0],
            created=hours[0],
            currency=currency,
            model="none",
            data_sha256="",
            synthetic=False,
            plant=plant,
            notes=[],
            heat_mwh={"base": 300, "peak": 100},
            hours=hours_from(pd.DataFrame(same | zero, hours), timezone),
            **unknown,
        )
        published.path(day).write_text(publication.to_json())
