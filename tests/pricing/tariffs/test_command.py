"""`heatprice bills` as a user runs it."""

import json
from pathlib import Path

import joblib
import numpy as np
import pandas as pd
import pytest

OWN = "data.customers=meters.csv", "data.timezone=Europe/Stockholm", "out=out"
NETWORK = "data.demand=demand.csv", "plant_file=plant.yaml"
PLANT = """
currency: EUR
fuels: {wood: {price_per_mwh: 20}, oil: {price_per_mwh: 80}}
units:
  base: {kind: boiler, capacity_mw: 12, fuel: wood, efficiency: 1}
  peak: {kind: boiler, capacity_mw: 20, fuel: oil, efficiency: 1}
"""
FLAT = "currency: EUR\nenergy: {kind: constant, price_per_mwh: 50}\n"


def table(name):
    return pd.read_csv(f"out/{name}.csv", dtype={"customer": str})


def summary():
    return json.loads(Path("out/summary.json").read_text())


@pytest.fixture
def two_days(heatprice, hours):
    """A network of 10 MW with 14 MW at noon, and two customers, of which one draws only at noon."""
    times = hours("2025-01-06", "2025-01-08")
    noon = times.hour == 12
    pd.DataFrame({"steady": 10.0, "lunch": 100.0 * noon}, times).to_csv("meters.csv")
    pd.DataFrame({"demand_mw": 10.0 + 4 * noon}, times).to_csv("demand.csv")
    Path("plant.yaml").write_text(PLANT)
    Path("flat.yaml").write_text(FLAT)


@pytest.fixture
def no_charts(monkeypatch):
    """Drawing the report takes most of a small run."""
    monkeypatch.setattr("heatprice.workflows.bills.study.bills_report", lambda *_: "")


def test_the_synthetic_run_has_everything(heatprice):
    done = heatprice("bills", "out=out")
    assert (done.code, done.stderr) == (0, "")
    assert "exchange rates are examples" in done.stdout
    bills = table("bills")
    assert len(bills) == 200 * 7
    assert len(table("alternatives")) == 4 * len(bills)
    assert bills["customer"].str.rsplit(n=1).str[0].nunique() == 5
    assert bills[["fixed", "capacity", "energy", "flow"]].sum(axis=1).to_numpy() == pytest.approx(
        bills["total"]
    )
    assert bills.groupby("tariff")["total"].sum().nunique() == 7
    for name in ("bills", "alternatives", "changes", "winners", "hourly_prices", "shifting"):
        assert table(name).notna().all(axis=None)
    page = Path("out/report.html").read_text(encoding="utf-8")
    for part in ("figure 3-4", "figure 5-1", "figure 5-2", "5-3 and 5-4", "spread of bill", "Income at risk"):
        assert part in page


@pytest.mark.usefixtures("no_charts")
def test_a_year_of_a_file_gives_the_hand_bill_whatever_looks_suspect(heatprice, house):
    faulty = 10 + np.sin(np.arange(8760.0)).round(2) + 0 * house
    faulty["2025-02-03"], faulty["2025-03-04 10:00"] = 0, 5000
    pd.DataFrame({"house": house, "faulty": faulty}).to_csv("meters.csv")
    done = heatprice("bills", *OWN)
    bills = table("bills").set_index(["customer", "tariff"])
    assert bills.loc["house", "total"].to_dict() == {"seasonal": 42322.46, "subscription": 49984.452}
    metered = bills.loc["faulty", "subscription"]
    assert (metered["use_mwh"], metered["capacity"]) == pytest.approx((faulty.sum() / 1000, 729 * 3000))
    assert metered["suspect_hours"] == 25
    assert set(table("suspect_hours").query("customer == 'faulty'")["flag"]) == {"dead", "spike"}
    assert "data.demand=FILE" in done.stdout
    assert "bills.electricity.price_per_mwh" in done.stdout
    assert "synthetic" not in done.stdout
    assert table("alternatives").empty


@pytest.mark.usefixtures("two_days")
def test_dynamic_bills_and_load_shifting_by_hand(heatprice):
    done = heatprice("bills", *OWN, *NETWORK, "bills.electricity.price_per_mwh=100")
    lunch = table("bills").query("customer == 'lunch'").set_index("tariff")
    noon_price, mean_price = (12 * 20 + 2 * 80) / 14, (242 * 20 + 2 * 80) / 244
    prices = {"dynamic_m1": noon_price, "cost_plus": mean_price, "marginal": 80}
    assert (lunch["total"][list(prices)] / 0.2).to_dict() == pytest.approx(prices, rel=1e-6)
    assert lunch["currency"].tolist() == ["SEK"] * 2 + ["EUR"] * 5

    shifted = table("shifting").set_index("tariff").loc["marginal"]  # 1.4 MWh a day go from oil to wood
    assert shifted["peak_after_mw"] == pytest.approx(12.6)
    assert shifted["cost_before"] - shifted["cost_after"] == pytest.approx(2 * 1.4 * 60)

    assert table("changes").dropna(subset="total")["tariff"].unique().tolist() == ["subscription"]
    assert set(table("alternatives")["currency"]) == {"EUR"}
    assert "bills.exchange_rates.EUR_SEK=RATE" in done.stdout


@pytest.mark.usefixtures("two_days", "no_charts")
def test_an_own_tariff_is_the_baseline_and_rates_convert(heatprice):
    words = (
        "bills.tariff_files=flat.yaml",
        "bills.exchange_rates.EUR_SEK=10",
        "bills.electricity.price_per_mwh=35",
    )
    assert heatprice("bills", *OWN, *words).code == 0
    assert summary()["baseline"] == "flat"
    steady = table("changes").set_index(["customer", "tariff"]).loc["steady", "seasonal"]
    assert steady["baseline_total"] == 24
    assert steady["total"] == pytest.approx((0.48 * 455 + 5600 * 48 / 8760) / 10)
    leaving = table("alternatives").query("customer == 'steady' and alternative == 'heat_pump_electric_peak'")
    in_eur = 0.48 * 10 + 10 * 157.19 * 48 / 8760
    assert leaving["total"].tolist() == pytest.approx([in_eur, 10 * in_eur, 10 * in_eur], rel=1e-4)


@pytest.mark.usefixtures("two_days", "no_charts")
def test_every_tariff_can_be_billed_at_the_same_income(heatprice):
    assert (
        heatprice("bills", *OWN, *NETWORK, "bills.tariff_files=flat.yaml", "bills.same_income=true").code == 0
    )
    bills = table("bills")
    assert bills.groupby("tariff")["total"].sum().tolist() == pytest.approx([0.68 * 50] * 8)
    assert set(bills["currency"]) == {"EUR"}


@pytest.mark.usefixtures("two_days", "no_charts")
def test_demand_from_another_year_leaves_the_dynamic_tariffs_out(heatprice):
    Path("demand.csv").write_text(Path("demand.csv").read_text().replace("2025", "2023"))
    Path("out").mkdir()
    Path("out/shifting.csv").write_text("from an earlier run")
    done = heatprice("bills", *OWN, *NETWORK)
    assert not Path("out/shifting.csv").exists()
    assert "Left out: dynamic_m1" in done.stderr
    assert list(summary()["tariffs"]) == ["seasonal", "subscription"]


@pytest.mark.usefixtures("two_days", "no_charts")
def test_synthetic_customers_on_a_real_network_get_no_example_prices(heatprice):
    done = heatprice("bills", *NETWORK, *OWN[1:])
    assert "customers are synthetic" in done.stderr
    assert table("alternatives").empty
    assert summary()["tariffs"]["dynamic_m1"]["same_income_scale"] is None


def test_names_stay_text_and_nobody_is_dropped(heatprice, hours):
    names = ["=cmd", "007", "<b>Mill</b>", "Åsa & Co"]
    use_kw = pd.DataFrame([[5.0, 6, 7, np.nan]] * 48, hours("2025-01-06", "2025-01-08"), names)
    use_kw.reset_index().melt("time", var_name="customer", value_name="kW").to_csv("meters.csv", index=False)
    assert heatprice("bills", *OWN, "bills.customer=<b>Mill</b>").code == 0
    assert set(table("bills")["customer"]) == {"'=cmd", *names[1:]}
    sheet = pd.read_excel("out/bills.xlsx", engine="openpyxl", dtype=object)
    assert set(sheet["customer"]) == set(names)
    assert sheet["total"].tolist() == table("bills")["total"].tolist()
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "<b>Mill" not in page
    assert "&lt;b&gt;Mill" in page


@pytest.mark.usefixtures("no_charts")
def test_many_meters_are_searched_for_faults_in_batches(heatprice, hours, monkeypatch):
    monkeypatch.setattr("heatprice.inputs.customers._MANY_METERS", 2)
    monkeypatch.setattr("heatprice.inputs.customers._BATCH", 2)
    use_kw = pd.DataFrame(5.0, hours("2025-01-06", "2025-01-08"), ["north", "south", "east"])
    use_kw.iloc[7, 2] = -9999
    use_kw.to_csv("meters.csv")
    with joblib.parallel_config(backend="threading"):
        done = heatprice("bills", *OWN)
    assert 'Negative readings: "east"' in done.stderr
    assert table("bills")["suspect_hours"].tolist() == [0, 0, 0, 0, 1, 1]


@pytest.mark.usefixtures("no_charts")
def test_the_tartu_building(heatprice, real_data):
    meter = real_data / "tartu" / "meter.xlsx"
    words = "data.timezone=Europe/Tallinn", "read.customers.column=ENERGY", "read.customers.unit=MWh"
    assert heatprice("bills", f"data.customers={meter}", *words, "out=out").code == 0
    assert table("bills")["use_mwh"].tolist() == pytest.approx([128.305 - 11.05] * 2)


def test_customers_that_use_nothing(heatprice, hours):
    pd.DataFrame({"a": 0.0, "b": 0.0}, hours("2025-01-06", "2025-01-08")).to_csv("meters.csv")
    assert (
        heatprice(
            "bills",
            *OWN,
            "bills.electricity={price_per_mwh:900,currency:SEK}",
            "bills.exchange_rates.EUR_SEK=11",
        ).code
        == 0
    )
    assert table("alternatives")["total"].tolist() == [0] * 16


@pytest.mark.usefixtures("two_days")
@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("bills.tariffs=[sesonal]", "Did you mean seasonal?"),
        ("bills.tariffs=[]", "the list is empty"),
        ("bills.baseline=marginal", "needs the network's demand"),
        ("bills.baseline=flat", "not among the tariffs"),
        ("bills.year=2020", "from 2025-01-06 to 2025-01-07"),
        ("bills.customer=stedy", "Did you mean steady?"),
        ("bills.tariff_files=[flat.yaml,old/flat.yaml]", "Rename one"),
    ],
)
def test_bad_settings(heatprice, word, message):
    done = heatprice("bills", *OWN, word)
    assert done.code == 2
    assert message in done.stderr


@pytest.mark.usefixtures("two_days")
@pytest.mark.parametrize(
    ("text", "message"),
    [
        (FLAT + "flow: {price_per_m3: 1, cooling_k: 40, cooling_k_by_customer: {lnch: 9}}", "mean lunch?"),
        ("currency: DKK\nenergy: {kind: dynamic}", "exchange_rates.EUR_DKK"),
        (FLAT.replace("constant", "temperature, steps: [{below_c: 0, price_per_mwh: 9}]"), "data.weather"),
    ],
)
def test_a_tariff_that_the_data_cannot_serve(heatprice, text, message):
    Path("mine.yaml").write_text(text)
    done = heatprice("bills", *OWN, *NETWORK, "bills.tariff_files=mine.yaml", "bills.tariffs=[]")
    assert done.code == 2
    assert "mine" in done.stderr
    assert message in done.stderr
