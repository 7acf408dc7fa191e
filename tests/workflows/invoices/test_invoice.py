"""`heatprice invoice`, against hand calculations.

Heat costs 400 SEK/MWh before 06:00 and 612.345 after. The house draws 2 kW before 06:00 and 5 kW after.
March 2026 has 185 night hours and October 187; each has 558 other hours.
"""

import io
import json
import re
import shutil
from datetime import date
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import InvoiceSettings, Settings
from heatprice.core.clock import days_between
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.core.schema import validate
from heatprice.workflows.invoices.issuing import issue_invoices
from heatprice.workflows.invoices.present import present
from tests.published_days import publish_days

ZONE = "Europe/Stockholm"
TARIFF = """
currency: SEK
fixed_per_year: 1200
capacity: {basis: hourly_peak, price_per_kw_year: 730}
flow: {price_per_m3: 2, cooling_k: 40}
"""
MONEY = ["energy", "capacity", "fixed", "flow", "net", "vat", "total"]


def house(start="2026-03", end="2026-04"):
    hours = pd.date_range(start, end, freq="h", tz=ZONE, inclusive="left", name="time")
    return pd.Series(np.where(hours.hour < 6, 2.0, 5.0), hours, name="house")


def stored(folder):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


@pytest.fixture(scope="module")
def prices(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prices")
    days = days_between(date(2026, 3, 1), date(2026, 4, 30)) + days_between(
        date(2026, 10, 1), date(2026, 10, 31)
    )
    publish_days(folder, days, lambda hours: np.where(hours.hour < 6, 400, 612.345))
    return folder / "published"


@pytest.fixture(scope="module")
def defaults():
    return compose_values(parse_request(["data.customers=meters.csv", "month=2026-03", "out=out"]))


@pytest.fixture
def invoice(prices, defaults, tmp_path, monkeypatch):
    """Invoices a table of use. The result has the files, `rows` as text, and the warnings."""
    monkeypatch.chdir(tmp_path)
    shutil.copytree(prices, "published")

    def run(use_kw, tariff=None, bills=None, data=None, **keys):
        if use_kw is not None:
            use_kw.to_csv("meters.csv")
        Path("tariff.yaml").write_text(tariff or "")
        own = {"tariff_files": ["tariff.yaml"] if tariff else []} | (bills or {})
        values = defaults | keys | {"bills": defaults["bills"] | own, "data": defaults["data"] | (data or {})}
        notices = Notices(quiet=True)
        files = present(
            issue_invoices(validate(Settings, values, "").part(InvoiceSettings), notices), notices
        ).files
        rows = pd.read_csv(io.StringIO(files["invoices.csv"]), dtype=str, keep_default_na=False)
        pages = [files[name].decode() for name in rows["page"]]
        found = {"files": files, "rows": rows, "pages": pages, "warnings": " ".join(notices.warnings)}
        return type("Invoiced", (), found)

    return run


def test_the_month_that_loses_an_hour_agrees_to_the_cent(heatprice, prices):
    shutil.copytree(prices, "published")
    house().to_csv("meters.csv")
    Path("tariff.yaml").write_text(TARIFF)
    words = "month=2026-03", "data.customers=meters.csv", "bills.tariff_files=tariff.yaml", "out=out"
    assert heatprice("invoice", *words, "utility.language=no").code == 0
    header, row = (line.split(",")[:11] for line in Path("out/invoices.csv").read_text().splitlines())
    assert dict(zip(header, row, strict=True)) == {
        "customer": "house",
        "month": "2026-03",
        "use_mwh": "3.16",
        "energy": "1856.44",  # 0.370 x 400 + 2.790 x 612.345 = 1856.44255
        "capacity": "310.00",  # 5 x 730 x 31 / 365
        "fixed": "101.92",  # 1200 x 31 / 365 = 101.918
        "flow": "135.86",  # 2 x 3160 / (1.163 x 40) = 135.856
        "net": "2404.22",
        "vat": "601.06",  # 601.055, half up
        "total": "3005.28",
        "estimated_hours": "0",
    }
    assert "Å betale" in Path("out/pages/202603-00001-house.html").read_text(encoding="utf-8")


def test_the_month_that_gains_an_hour_bills_it_and_nothing_else_without_a_tariff(invoice):
    done = invoice(house("2026-10", "2026-11"), month="2026-10")
    # 0.374 x 400 + 2.790 x 612.345 = 1858.04255
    assert done.rows.loc[0, MONEY].tolist() == [
        "1858.04",
        "0.00",
        "0.00",
        "0.00",
        "1858.04",
        "464.51",
        "2322.55",
    ]
    assert done.warnings == ""
    assert "02 <small>+0200" in done.pages[0]
    assert "02 <small>+0100" in done.pages[0]


def test_the_page_has_every_hour_last_year_and_the_fuel_mix(invoice):
    use_kw = pd.concat([2 * house("2025-03", "2025-04"), house()])
    page = invoice(use_kw, utility={"name": "Stadtwerke", "language": "German"}).pages[0]
    hours = re.findall(r"<tr><th>\d\d<td>([\d,]+)<td>([\d,]+)<td>", page)
    assert len(hours) == 743
    total = sum(Decimal(kwh.replace(",", ".")) * Decimal(price.replace(",", ".")) for kwh, price in hours)
    assert total / 1000 == Decimal("1856.44255")
    # A quarter of the heat is from gas: 0.25 x 200 g / 0.8.
    for part in ("Stadtwerke", "1.856,44", "März 2025", "6.320 kWh", "Hackschnitzel", "62,5 g", "197,5 kg"):
        assert part in page


def test_names_stay_text_in_files_pages_and_the_workbook(invoice):
    names = ["007", "=1+1", "../../up", "<script>x</script>", "Åsa", "Asa", "北 %s {0}", "x" * 300]
    done = invoice(pd.DataFrame(dict.fromkeys(names, house())))
    assert all(re.fullmatch(r"pages/[\w-]{1,60}\.html", name, re.ASCII) for name in done.rows["page"])
    assert done.rows["page"].nunique() == len(names)
    assert done.rows["customer"][1] == "'=1+1"
    assert "<script" not in done.pages[3]
    assert "北 %s {0}" in done.pages[6]
    sheet = openpyxl.load_workbook(io.BytesIO(done.files["invoices.xlsx"]))["invoices"]
    assert [(cell.value, cell.data_type) for cell in sheet["A"][1:]] == [(name, "s") for name in names]
    assert sheet["D2"].value == 1856.44


def test_days_without_a_price_are_listed_and_nothing_is_issued(invoice):
    for day in ("07", "29"):
        Path(f"published/2026-03-{day}.json").unlink()
    with pytest.raises(InputError, match="2026-03-07, 2026-03-29"):
        invoice(house())
    assert not Path("invoices").exists()


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"month": None}, "month: missing"),
        ({"month": "March"}, "YYYY-MM"),
        ({"month": "2026-04"}, "0 of the month's 720 hours"),
        ({"data": {"customers": None}}, "data.customers: missing"),
        ({"data": {"timezone": "Europe/Helsinki"}}, "published in Europe/Stockholm"),
        ({"tariff": "{currency: EUR, fixed_per_year: 1}"}, "bills.exchange_rates.EUR_SEK"),
        ({"tariff": "flow: {price_per_m3: 2}"}, "tariff.yaml: flow: no volume is metered"),
        ({"tariff": "capacity: {basis: hourly_peak, years_back: 1, price_per_kw_year: 1}"}, "in 2025"),
        ({"bills": {"tariff_files": ["a.yaml", "b.yaml"]}}, "bills.baseline"),
        ({"utility": {"language": "swedsh"}}, "Did you mean swedish"),
    ],
)
def test_what_cannot_be_invoiced_is_refused(invoice, keys, message):
    with pytest.raises(InputError, match=message):
        invoice(house(), **keys)


def test_a_second_run_changes_nothing_whatever_has_changed(invoice):
    first, records = invoice(house(), TARIFF), stored("invoices")
    assert invoice(house(), TARIFF, revise="nothing has changed").files == first.files
    again = invoice(2 * house(), vat=0.1, utility={"language": "fi"})
    assert again.files == first.files
    assert stored("invoices") == records
    assert "revise=REASON" in again.warnings


def test_a_revision_bills_the_difference_once(invoice):
    use_kw = pd.DataFrame({"house": house(), "shop": house()})
    first, records = invoice(use_kw), stored("invoices")
    use_kw.loc["2026-03-10 03:00", "shop"] = 1
    invoice(use_kw, revise="misread")
    publish_days(Path(), [date(2026, 3, 2)], lambda hours: np.where(hours.hour < 6, 500, 612.345))
    invoice(use_kw, revise="wrong price")
    done = invoice(use_kw, revise="again")
    assert done.rows[["customer", "energy", "vat", "number", "corrects", "reason"]][
        2:
    ].to_numpy().tolist() == [
        ["shop", "-0.40", "-0.10", "202603-00003", "202603-00002", "misread"],  # 1 kWh at 400
        ["house", "1.20", "0.30", "202603-00004", "202603-00001", "wrong price"],  # 12 kWh at 100 more
        ["shop", "1.20", "0.30", "202603-00005", "202603-00003", "wrong price"],
    ]
    assert done.pages[:2] == first.pages
    assert "In your favour" in done.pages[2]
    assert records.items() < stored("invoices").items()


def test_a_customer_that_was_left_out_is_invoiced_later(invoice):
    invoice(house())
    rows = invoice(house().rename("shop")).rows
    assert rows[["customer", "number"]].to_numpy().tolist() == [
        ["house", "202603-00001"],
        ["shop", "202603-00002"],
    ]


@pytest.mark.parametrize("still_in_the_file", [["stays", "left"], ["stays"], ["left"]])
def test_an_invoice_for_a_month_after_moving_out_is_credited_once(invoice, still_in_the_file):
    use_kw = pd.DataFrame({"stays": house(), "left": house()})
    invoice(use_kw, TARIFF)
    moved = {"contracts": {"left": {"to": "2026-02-20"}}}
    assert "revise=REASON" in invoice(use_kw[still_in_the_file], TARIFF, moved).warnings
    invoice(None, TARIFF, moved, revise="moved out")
    done = invoice(None, TARIFF, moved, revise="again")
    assert done.rows["total"].tolist() == ["3005.28", "3005.28", "-3005.28"]
    assert done.rows.loc[2, ["customer", "use_mwh", "corrects"]].tolist() == ["left", "-3.16", "202603-00002"]
    assert "In your favour" in done.pages[2]


def test_a_run_that_dies_while_writing_issues_nothing(invoice, monkeypatch):
    from heatprice.workspace import invoices

    def full_disk(path, content, write=invoices.write_atomically):
        if path.suffix == ".json":
            raise OSError("no space left")
        write(path, content)

    with monkeypatch.context() as patched:
        patched.setattr(invoices, "write_atomically", full_disk)
        with pytest.raises(OSError, match="no space"):
            invoice(2 * house())
    assert invoice(house()).rows["energy"].tolist() == ["1856.44"]


def test_damaged_or_later_records_are_never_invoiced_over(invoice):
    invoice(house())
    record = Path("invoices/2026-03/1/invoices.json")
    sound = record.read_text()
    record.write_text(json.dumps(json.loads(sound) | {"format": 2}))
    with pytest.raises(HeatpriceError, match="has format 2"):
        invoice(house())
    record.write_text(sound)
    record.with_name("hours.parquet").write_bytes(b"")
    with pytest.raises(HeatpriceError, match="damaged"):
        invoice(house())


def test_missing_negative_and_coded_readings_are_estimated_and_counted(invoice):
    use_kw = house()
    use_kw["2026-03-10":"2026-03-11"], use_kw["2026-03-20 03:00"], use_kw["2026-03-21 12:00"] = (
        np.nan,
        -1,
        9999,
    )
    done = invoice(use_kw)
    assert done.rows.loc[0, ["energy", "estimated_hours"]].tolist() == ["1856.44", "50"]
    assert done.pages[0].count("*<td>") == 50


def counter(use_kw):
    """Read at the start of each hour."""
    return (1000 + use_kw.cumsum() - use_kw).rename("house (kWh)")


def test_a_counter_keeps_its_total_in_the_shape_of_its_own_use(invoice):
    use_kw = house("2026-03", "2026-04-02")
    use_kw["2026-03-10"] *= 2
    readings = counter(use_kw)
    row = invoice(readings.drop(readings["2026-03-10 01:00":"2026-03-10 23:00"].index)).rows.loc[0]
    # One more day of 12 kWh at 400 and 90 kWh at 612.345 is 59.91105.
    assert row[["use_mwh", "energy", "estimated_hours"]].tolist() == ["3.262", "1916.35", "24"]


def test_a_counters_gap_that_was_billed_on_an_estimate_is_settled_in_the_next_month(invoice):
    use_kw = house("2026-03", "2026-05-02")
    use_kw["2026-03-30":"2026-04-02"] *= 1.5
    readings = counter(use_kw)
    readings = readings.drop(readings["2026-03-30 01:00":"2026-04-02 23:00"].index)
    march = invoice(readings[:"2026-03-31"]).rows.loc[0]
    april = invoice(readings, month="2026-04").rows.loc[0]
    assert march["use_mwh"] == "3.16"
    assert float(april["use_mwh"]) == pytest.approx((30 + 4 * 0.5) * 0.102)


def test_those_who_move_in_or_out_pay_for_their_days(invoice):
    use_kw = pd.DataFrame(dict.fromkeys(["stays", "new", "leaves", "silent", "gone"], house("2026-01")))
    use_kw.loc[:"2026-03-21", "new"] = np.nan
    use_kw.loc["2026-03-11":, ["leaves", "silent"]] = use_kw.loc["2026-01-11":, "gone"] = np.nan
    done = invoice(use_kw, "fixed_per_year: 365", {"contracts": {"leaves": {"to": "2026-03-10"}}})
    assert done.rows[["customer", "use_mwh", "fixed", "estimated_hours"]].to_numpy().tolist() == [
        ["stays", "3.16", "31.00", "0"],
        ["new", "1.018", "10.00", "0"],
        ["leaves", "1.02", "10.00", "0"],
        ["silent", "3.16", "31.00", "503"],
    ]
    assert all(f'"{name}"' in done.warnings for name in ("new", "silent", "gone"))


def test_capacity_from_last_years_peak_in_its_bracket(invoice):
    use_kw = pd.DataFrame(dict.fromkeys(["small", "large", "agreed"], house("2025")))
    use_kw.loc["2025-02-01 08:00", "large"], use_kw.loc["2026-02-01 08:00", "small"] = 20, 30
    tariff = """
    capacity:
      basis: hourly_peak
      years_back: 1
      price_per_kw_year: 730
      brackets: [{from_kw: 20, price_per_kw_year: 365, fixed_per_year: 3650}]
      kw_by_customer: {agreed: 8}
    """
    done = invoice(use_kw, tariff)
    assert done.rows["capacity"].tolist() == ["310.00", "930.00", "496.00"]  # 10, 20 + 10 and 16 SEK a day
    assert done.warnings == ""


def test_capacity_from_the_signature_at_the_design_temperature(invoice):
    hours = house().index
    outdoor_c = pd.Series(hours.day % 16 - 3.0, hours, name="temperature")
    outdoor_c.to_csv("weather.csv")
    tariff = "capacity: {basis: signature, design_c: -20, price_per_kw_year: 365}"
    done = invoice((30 - 2 * outdoor_c).rename("house"), tariff, data={"weather": "weather.csv"})
    assert done.rows["capacity"].tolist() == ["2170.00"]  # 70 kW for 31 days


def test_flow_by_metered_volume_and_return_temperature(invoice):
    use_kw = house("2026-03", "2026-04-02")
    volume = np.where(use_kw == 2, 0.1, 0.2)  # 18.5 + 111.6 m³
    meters = {
        name: pd.DataFrame({"Heat (kW)": use_kw, "Volume (m³)": m3, "Return (°C)": degrees})
        for name, m3, degrees in [("warm", volume, 45.0), ("cool", 500 + volume.cumsum() - volume, 36.0)]
    }
    terms = "{reference_c: 40, charge_per_mwh_k: 3, bonus_per_mwh_k: 1}"
    tariff = f"flow: {{price_per_m3: 2, return_temperature: {terms}}}"
    columns = {"volume": {"column": "Volume (m³)"}, "return_temperature": {"column": "Return (°C)"}}
    done = invoice(pd.concat(meters, names=["customer"]), tariff, columns)
    # 260.20 for the water; 3.16 MWh x 5 K x 3, and 3.16 MWh x 4 K x -1.
    assert done.rows.set_index("customer")["flow"].to_dict() == {"warm": "307.60", "cool": "247.56"}
