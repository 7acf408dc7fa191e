"""The charges that `bills` shares with `invoice`, and the comparison of risk, by hand."""

import json
from pathlib import Path

import pandas as pd
import pytest

OWN = "data.customers=meters.csv", "data.timezone=Europe/Stockholm", "out=out", "bills.tariffs=[]"


def test_a_year_under_an_earlier_peak_brackets_and_metered_water(heatprice, hours, monkeypatch):
    monkeypatch.setattr("heatprice.workflows.bills.study.bills_report", lambda *_: "")
    use_kw = pd.DataFrame({"house": 10.0}, hours("2024", "2026"))
    use_kw.loc["2024-02-01 08:00"] = 30
    use_kw.to_csv("meters.csv")
    pd.DataFrame({"house": 0.25}, hours()).to_csv("volume.csv")
    pd.DataFrame({"house": 42.0}, hours()).to_csv("return.csv")
    Path("own.yaml").write_text("""
        currency: EUR
        energy: {kind: constant, price_per_mwh: 50}
        capacity:
          basis: hourly_peak
          years_back: 1
          price_per_kw_year: 9
          brackets: [{from_kw: 25, price_per_kw_year: 7, fixed_per_year: 50}]
        flow: {price_per_m3: 2, return_temperature: {reference_c: 40, charge_per_mwh_k: 1}}
    """)
    water = "bills.volume.files=volume.csv", "bills.return_temperature.files=return.csv"
    assert heatprice("bills", *OWN, "bills.tariff_files=own.yaml", *water).code == 0
    bill = pd.read_csv("out/bills.csv").loc[0]
    assert bill[["capacity", "flow"]].tolist() == pytest.approx([50 + 7 * 30, 2 * 2190 + 2 * 87.6])


def test_a_tariff_is_not_called_safe_for_bringing_in_less(heatprice, hours):
    """A steady kW costs 157 + 8.76 x 60 / 3.5 = 307 EUR a year by heat pump, and 438 at 50 EUR/MWh."""
    pd.DataFrame({"house": 10.0}, hours()).to_csv("meters.csv")
    for name, currency, price in [("today", "EUR", 50), ("cheap", "SEK", 100)]:
        Path(f"{name}.yaml").write_text(
            f"{{currency: {currency}, energy: {{kind: constant, price_per_mwh: {price}}}}}"
        )
    prices = "bills.electricity.price_per_mwh=60", "bills.exchange_rates.EUR_SEK=10"
    assert heatprice("bills", *OWN, "bills.tariff_files=[today.yaml,cheap.yaml]", *prices).code == 0
    cheap = json.loads(Path("out/summary.json").read_text())["tariffs"]["cheap"]
    assert (cheap["income_at_risk"], cheap["same_income_at_risk"]) == (0, pytest.approx(4380))
    assert "cheap brings 20% of that" in Path("out/report.html").read_text(encoding="utf-8")
