import json
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml


@pytest.fixture
def valuate(heatprice, village):
    def run(*changes, words=(), ranges="{}"):
        """Without ranges unless asked, since they take most of the time."""
        document = village(f"sensitivity: {{ranges: {ranges}}}", *changes)
        Path("cases").mkdir(exist_ok=True)
        Path("cases/village.yaml").write_text(yaml.safe_dump(document, sort_keys=False))
        return heatprice("valuate", "case=cases/village.yaml", "out=out", *words)

    return run


def summary():
    return json.loads(Path("out/summary.json").read_text(encoding="utf-8"))


def test_the_files_agree_with_each_other(valuate):
    finished = valuate()
    assert (finished.code, finished.stderr) == (0, "")
    assert (summary()["currency"], summary()["reference"]) == ("EUR", "DH")

    flows = pd.read_csv("out/cashflows.csv").pivot(index="year", columns=["level", "party"], values="flow")
    assert flows["DH", "consumers"][[0, 1, 20]].tolist() == pytest.approx([-400_150, -150_150, 0])
    present = (flows["ULTDH"] - flows["DH"]).div(1.04**flows.index, axis=0).sum()
    assert present.to_dict() == pytest.approx(summary()["levels"]["ULTDH"]["npv"])

    sensitivity = pd.read_csv("out/sensitivity.csv")
    assert ",".join(sensitivity) == "level,input,factor,npv_company,npv_consumers,npv_community,npv_society"
    assert sensitivity.groupby(["level", "factor"]).size().to_dict() == {
        (level, factor): 8 for level in ("LTDH", "ULTDH") for factor in (0.8, 1.2)
    }
    # 150 + 88,315 / (700.8 x 14.134), and 150 + 162,173 / (700.8 x 14.134)
    assert "Both sides gain at a heat price from 158.92 to 166.37" in Path("out/report.html").read_text(
        "utf-8"
    )


def test_the_example_says_that_it_is_assumed_and_can_be_passed_back(heatprice):
    assert "assumed" in heatprice("valuate", "out=out").stdout
    assert "ASSUMED" in Path("out/example/case.yaml").read_text(encoding="utf-8")
    words = "case=out/example/case.yaml", "changes.levels.ULTDH.heat_price_per_mwh=250", "out=out"
    assert heatprice("valuate", *words).code == 0
    assert summary()["levels"]["ULTDH"]["npv"]["consumers"] == pytest.approx(323_852 - 96_199, abs=1)
    assert Path("out/example/case.yaml").exists()


def test_an_hourly_profile_is_read_from_beside_the_case(valuate, tmp_path):
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases/year.csv").write_text("Hours (h);Space heating;wind\n" + "1;0,5;3\n1;0;3\n" * 4380)
    assert "year.csv: left out, as unused by this command: wind." in valuate("profile: year.csv").stdout
    assert summary()["levels"]["LTDH"]["npv"]["company"] == pytest.approx(64_378, abs=1)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("hours,space_heating,solar\n4380,1,0\n4380,0,2\n", "year.csv, step 2: solar: 2.0 is not allowed"),
        ("hours,heating\n4380,1\n4380,0\n", 'no column "space_heating"'),
        ("hours,space_heating\n4380,1\n4000,0\n", "profile: the hours sum to 8380"),
    ],
)
def test_a_bad_profile_is_named(valuate, tmp_path, text, message):
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases/year.csv").write_text(text)
    finished = valuate("profile: year.csv")
    assert finished.code == 2
    assert message in finished.stderr


def test_too_little_capacity_names_file_and_level_and_writes_nothing(valuate):
    finished = valuate("units: {peak: null}")
    assert finished.code == 2
    assert finished.stderr.startswith(
        "cases/village.yaml: levels.DH: the units cannot cover the load; 0.08519 MW"
    )
    assert not Path("out").exists()


def test_the_report_warns_and_says_when_no_price_suits_both_and_names_stay_text(valuate):
    pipes = "service_line_per_house: 3000, main_line_per_m: 300"
    hot = f"{{supply_c: 85, return_c: 40, {pipes}, substations: {{plain: 1}}}}"
    finished = valuate(f"levels: {{LTDH: null, ULTDH: null, '=<img src=x>': {hot}}}")
    assert "85/40 °C is outside 45/25 °C to 80/40 °C" in finished.stderr
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert "No heat price suits both sides" in report
    assert "<img src=x>" not in report
    assert "\n'=<img src=x>," in Path("out/cashflows.csv").read_text(encoding="utf-8")
    assert "No level is better than DH (80 °C supply, 40 °C return)" in report


def test_the_report_opens_with_the_best_level_and_draws_no_empty_panel(valuate):
    valuate(ranges="null")
    report = Path("out/report.html").read_text(encoding="utf-8")
    conclusion = re.search('class="conclusion">(.*)</p>', report)[1]
    assert conclusion.startswith("ULTDH (45 °C supply, 25 °C return) is best")
    assert "they gain 73,85" in conclusion  # 162,173 - 88,315, each rounded
    assert "LTDH (60 °C supply, 30 °C return). Nothing changes for the consumers." in report
    charts = [json.loads(chart) for chart in re.findall('type="application/json">(.*?)</script>', report)]
    assert [bars["name"] for bars in charts[0]["data"]] == ["company", "community", "society"]
    tornado = next(chart for chart in charts if chart["layout"].get("barmode") == "overlay")
    assert [title["text"] for title in tornado["layout"]["annotations"]] == [
        "company",
        "community",
        "society",
    ]
    assert all(chart["data"] for chart in charts)
    assert "LTDH is low-temperature district heating" in report
    # (60 + 100 x 0.05) x (1/4 - 1/6.4)
    assert "falls most for “pump”: by 6.09 EUR/MWh from DH to ULTDH" in report
    assert "For the consumers, ULTDH turns from a loss to a gain between 81.25 and 87.5." in report
    assert not re.search(r"<th\b[^<]*_[^<]*</th>", report)


def test_ranges_and_loans_get_files_and_sections_which_go_when_their_keys_do(valuate):
    loans = "loans: {long_term_rate: 0.04, debt_rate: 0.04, surplus_rate: 0.04}"
    words = ["changes.sensitivity.ranges.gas.fuels.gas.price_per_mwh=[30,60]"]
    ranges = "{gas: {fuels.gas.price_per_mwh: 1}, '<i>idle': {full_load_hours: [1, 2]}}"
    assert valuate(loans, words=words, ranges=ranges).code == 0
    rows = pd.read_csv("out/ranges.csv").query("range == 'gas' and level == 'LTDH'")
    saved_gas_mwh = 4380 * 0.15 * (1 / 0.81 - 1 / 0.86)
    assert rows.set_index("fuels.gas.price_per_mwh")["npv_company"].to_dict() == pytest.approx(
        {30: 64_378, 60: 64_378 + 1.25 * 14.13394 * 30 * saved_gas_mwh}, abs=1
    )
    assert pd.read_csv("out/financing.csv")["borrowed"][0] == pytest.approx(1.25 * 676_000)
    assert pd.read_csv("out/technologies.csv")["role"].tolist() == ["producer"] * 6 + ["booster"]
    report = Path("out/report.html").read_text(encoding="utf-8")
    assert "gas: price, EUR" in report
    assert "What if: &lt;i&gt;idle" in report
    assert "gain changes over this range" in report

    valuate()
    assert not Path("out/ranges.csv").exists()
    assert not Path("out/financing.csv").exists()


GAS_FILE = "fuels: {gas: {price_per_mwh: {file: gas.csv, column: price}}}"


def company_costs():
    """Of DH in each year, before VAT and over those of the village as it is, per MWh of its gas."""
    flows = pd.read_csv("out/cashflows.csv").query("level == 'DH' and party == 'company'")["flow"].to_numpy()
    gas_mwh, pump_mwh = 4380 * (0.15 / 0.81 - 0.1), 4380 * (0.1 + 0.05 / 0.81)
    usual = 6400 + 27 * pump_mwh + 61 * gas_mwh
    return ((876 * 150 - flows[1:-1]) / 1.25 - usual) / gas_mwh


@pytest.mark.parametrize(
    ("change", "rises", "said"),
    [
        (GAS_FILE, [10, 30, 30], "gas.csv ends at 2028-01-01 00:00"),
        ("fuels: {gas: {price_per_mwh: {by_date: {2025-01-01: 30, 2027-03-15: 40}}}}", [0, 8, 10], "2025 to"),
        (
            "fuels: {gas: {tax_per_mwh: {a: 10, b: {by_date: {2020-01-01: 20, 2028-01-01: 25}}}}}",
            [0, 0, 5],
            "",
        ),
        ("subsidies: {peak: {heat_per_mwh: {by_date: {2025-01-01: 7, 2027-01-01: 0}}}}", [-7, 0, 0], ""),
    ],
)
def test_from_first_year_on_each_year_has_its_own_dated_price(valuate, tmp_path, change, rises, said):
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases/gas.csv").write_text("time,price\n2027-01-01,60\n2026-01-01,40\n2025-01-01,20\n")
    finished = valuate("first_year: 2025", change, ranges="{x: {fuels.gas.*_per_mwh: {factors: [2]}}}")
    assert finished.code == 0
    assert company_costs()[:3] == pytest.approx(rises, abs=1e-6)  # 292 of 2027's days follow 15 March
    assert said in finished.stdout + finished.stderr


def test_a_short_dated_file_gives_its_mean_over_time_and_not_its_last_row(valuate, tmp_path):
    (tmp_path / "cases").mkdir()
    (tmp_path / "cases/gas.csv").write_text("time,price\n2025-03,90\n2025-02,30\n2025-01,30\n")
    assert "add first_year" in valuate(GAS_FILE).stdout
    assert company_costs() == pytest.approx(60 * 31 / 90, abs=0.02)
    valuate(GAS_FILE, "first_year: 2025")
    assert company_costs() == pytest.approx(60 * 31 / 90, abs=0.02)
    refused = valuate(GAS_FILE, "first_year: 2024")
    assert refused.code == 2
    assert "gas.csv): its first value is for 2025-01-01" in refused.stderr


def test_a_dated_heat_price_is_told_as_the_constant_one_of_the_same_value(valuate):
    prices = "heat_price_per_mwh: {by_date: {2025-01-01: 100, 2026-01-01: 190}}"
    harm = "emission_costs_per_kg: {co2: {by_date: {2025-01-01: 0, 2026-01-01: 0.09}}}"
    valuate("{first_year: 2025, years: 2, interest_rate: 0.25}", prices, harm)
    dated = summary()["levels"]["ULTDH"]
    valuate("{heat_price_per_mwh: 140, years: 2, interest_rate: 0.25}", "emission_costs_per_kg: {co2: 0.04}")
    for key in ("heat_price_per_mwh", "npv", "price_min_per_mwh"):  # (100 + 0.8 x 190) / 1.8 = 140
        assert dated[key] == pytest.approx(summary()["levels"]["ULTDH"][key])
