import json
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml


@pytest.fixture
def valuate(heatprice, village):
    def run(*changes, words=()):
        Path("cases").mkdir(exist_ok=True)
        Path("cases/village.yaml").write_text(yaml.safe_dump(village(*changes), sort_keys=False))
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
    valuate()
    report = Path("out/report.html").read_text(encoding="utf-8")
    conclusion = re.search('class="conclusion">(.*)</p>', report)[1]
    assert conclusion.startswith("ULTDH (45 °C supply, 25 °C return) is best")
    assert "they gain 73,85" in conclusion  # 162,173 - 88,315, each rounded
    assert "LTDH (60 °C supply, 30 °C return). Nothing changes for the consumers." in report
    charts = [json.loads(chart) for chart in re.findall('type="application/json">(.*?)</script>', report)]
    assert [bars["name"] for bars in charts[0]["data"]] == ["company", "community", "society"]
    assert [title["text"] for title in charts[-2]["layout"]["annotations"]] == [
        "company",
        "community",
        "society",
    ]
