"""A real year in which much goes wrong. The cost is worked out here, with none of the product's code."""

import numpy as np
import pandas as pd
import pytest
import yaml

NETWORKS = {
    "flensburg": (2016, "Europe/Berlin", "heat_and_temperature.csv", "heat_and_temperature.csv"),
    "aalborg": (2020, "Europe/Copenhagen", "heat.csv", "weather.csv"),
}
PROFIT, INTEREST, LIFETIME, LOSS = 0.05, 0.04, 25, 0.18


def plant(year, peak_mw):
    def unit(share, investment_per_mw, **keys):
        capacity_mw = share * peak_mw
        return {
            "capacity_mw": capacity_mw,
            "investment": investment_per_mw * capacity_mw,
            "lifetime_years": LIFETIME,
            **keys,
        }

    outage = {"from": f"{year}-02-08", "to": f"{year}-02-21"}
    return {
        "currency": "EUR",
        "interest_rate": INTEREST,
        "profit": PROFIT,
        "electricity_price": 60,
        "fuels": {
            "wood": {"price_per_mwh": 22},
            "gas": {"price_per_mwh": {"by_date": {"2010-01-01": 45, f"{year}-09-01": 70}}},
        },
        "units": {
            "heat_pump": unit(0.15, 9e5, kind="heat_pump", cop=3, in_service={"from": f"{year}-10-01"}),
            "base": unit(0.45, 7e5, kind="boiler", fuel="wood", efficiency=0.88, outages=[outage]),
            "peak": unit(1.1, 8e4, kind="boiler", fuel="gas", efficiency=0.95),
        },
        "distribution": {
            "loss_share": LOSS,
            "fixed_om_per_year": 4e4 * peak_mw,
            "fees_per_year": 2e4 * peak_mw,
        },
    }


def allowed(demand_mw, peak_mw):
    day = demand_mw.index.strftime("%m-%d")
    pump_mw = np.minimum(demand_mw, 0.15 * peak_mw * (day >= "10-01"))
    base_mw = np.minimum(demand_mw - pump_mw, 0.45 * peak_mw * ((day < "02-08") | (day > "02-21")))
    gas = (demand_mw - pump_mw - base_mw) @ np.where(day >= "09-01", 70, 45) / 0.95
    running = pump_mw.sum() * 60 / 3 + base_mw.sum() * 22 / 0.88 + gas
    annuity = INTEREST / (1 - (1 + INTEREST) ** -LIFETIME)
    invested = peak_mw * (0.15 * 9e5 * np.mean(day >= "10-01") + 0.45 * 7e5 + 1.1 * 8e4)
    return (1 + PROFIT) * (running + annuity * invested + 4e4 * peak_mw)


@pytest.mark.parametrize("name", NETWORKS)
def test_revenue_at_the_issued_prices_ends_within_a_percent_of_the_allowed(
    heatprice, tmp_path, real_data, name
):
    year, zone, demand, weather = NETWORKS[name]
    network = [
        f"data.demand={real_data / name / demand}",
        f"data.weather={real_data / name / weather}",
        f"data.timezone={zone}",
    ]
    assert heatprice("clean", *network, "out=clean").code == 0

    def hourly(file):
        table = pd.read_csv(tmp_path / file)
        return table.set_index(pd.to_datetime(table["time"], utc=True)).tz_convert(zone).loc[str(year)]

    demand_mw = hourly("clean/clean.csv")["demand_mw"]
    peak_mw = float(demand_mw.max())
    (tmp_path / "plant.yaml").write_text(yaml.safe_dump(plant(year, peak_mw)))
    period = [f"split.test_start={year}-01-01", f"split.test_end={year}-12-31"]
    cheap = ["model=ridge", "dataset=A", "backtest.baselines=[]"]
    done = heatprice(
        "backtest", *network, *period, *cheap, "plant_file=plant.yaml", "pricing.true_up=true", "out=out"
    )
    assert done.code == 0, done.stderr

    prices = hourly("out/issued_prices.csv")
    assert len(prices) == 366 * 24
    demand_mw = demand_mw.reindex(prices.index).ffill(limit=1)  # Aalborg lacks the year's last hour
    sold_mwh, fees, due = (
        (1 - LOSS) * demand_mw,
        2e4 * peak_mw,
        allowed(demand_mw, peak_mw),
    )
    trued_up = (prices["price"] @ sold_mwh + fees) / due
    without = ((prices["price"] - prices["true_up"]) @ sold_mwh + fees) / due
    print(f"{name}: {trued_up:.2%} of the allowed, and {without:.2%} without the true-up")
    assert trued_up == pytest.approx(1, abs=0.01)
    if name == "flensburg":  # Aalborg's mild year happens to offset its outage
        assert without != pytest.approx(1, abs=0.01)
