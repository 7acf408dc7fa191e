"""Price the coming twelve months, through every weather year in the data.

  heatprice outlook month=2027-01 data.demand=meter.csv data.timezone=Europe/Stockholm plant_file=plant.yaml

The fleet and the fuel prices are those that the plant file gives for the coming months.

  month                              the first, YYYY-MM (default: the one after the last reading)
  data.demand, data.timezone         the network (default: a synthetic town)
  data.weather                       ten years or more, for a band that can be trusted
  data.electricity                   spot prices: for the coming hours, or else the last year's repeat
  plant, plant_file, pricing.*       as for `heatprice price`
  outlook.house_mwh, vat             for a typical house's bill (default: 18.1 and 0.25)

Writes outlook.csv (month, sold_mwh, price, price_p10, price_p90), weather_years.csv, summary.json and
report.html.
"""

from heatprice.config.settings import NetworkSettings, PlantSettings, Settings
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.inputs.plant import load_pricer
from heatprice.report.accounts.outlook import outlook_page
from heatprice.workflows.accounts.outlook import outlook
from heatprice.workflows.outcome import Outcome


def run(settings: Settings, notices: Notices) -> Outcome:
    network, plant = read_network(settings.part(NetworkSettings), notices), settings.part(PlantSettings)
    ahead = outlook(network, load_pricer(plant, network, notices), settings.month or settings.day, notices)
    house_mwh = settings.outlook.house_mwh
    bill, (low, high) = ahead.house_bill(house_mwh, settings.vat), ahead.flat_band
    metrics = {
        "flat_price": ahead.flat_price,
        "flat_price_p10": low,
        "flat_price_p90": high,
        "flat_price_at_cost": ahead.flat_price_at_cost,
        "sold_mwh": ahead.sold_mwh,
        "weather_years": len(ahead.years),
    }
    details = {
        "currency": ahead.currency,
        "seasons": ahead.seasons.to_dict("records"),
        "moves": ahead.moves.to_dict("records"),
        "house": {"use_mwh": house_mwh, **bill},
    }
    return Outcome(
        files={
            "outlook.csv": csv_text(ahead.months),
            "weather_years.csv": csv_text(ahead.years),
            "summary.json": json_text(metrics | details | notices.as_dict()),
            "report.html": outlook_page(ahead, network.name, house_mwh, settings.vat, notices),
        },
        tables={f"Outlook in {ahead.currency}/MWh": ahead.months},
        metrics=metrics,
        inputs=plant.files,
    )
