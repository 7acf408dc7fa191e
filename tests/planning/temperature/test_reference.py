"""The village, which can be worked out by hand, and what the report publishes for Nivå."""

import pytest

from heatprice.core.merging import merged
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.study import run_study
from heatprice.reading.formats.documents import read_document
from heatprice.workflows.studies.valuate import EXAMPLE


def nivaa_study(**changes):
    return run_study(TemperatureCase.model_validate(merged(read_document(EXAMPLE), changes)))


def nivaa(**changes):
    return nivaa_study(**changes).levels


@pytest.fixture(scope="module")
def example():
    return nivaa_study()


@pytest.mark.parametrize(
    ("name", "produced", "pump", "lcoh", "npv", "irr", "payback", "project_payback"),
    [
        ("DH", 1081.48, 708.37, 54.655, (0, 0, 0), None, None, 15.596),
        ("LTDH", 1018.60, 692.65, 46.808, (64_378, 0, 11_613), 0.1398, 9.158, 14.866),
        ("ULTDH", 787.42, 585.64, 40.842, (-88_315, 162_173, -1_051), 0.1025, 11.708, 18.282),
    ],
)
def test_the_village(levels, name, produced, pump, lcoh, npv, irr, payback, project_payback):
    level, (company, consumers, society) = levels()[name], npv
    assert level["heat_produced_mwh"] == pytest.approx(produced, abs=0.005)
    assert level["units"]["pump"]["heat_mwh"] == pytest.approx(pump, abs=0.005)
    assert level["lcoh_per_mwh"] == pytest.approx(lcoh, abs=0.0005)
    expected = {"company": company, "consumers": consumers, "society": society}
    assert level["npv"] == pytest.approx(expected | {"community": company + consumers}, abs=1)
    assert level["irr"]["community"] == pytest.approx(irr, abs=0.00005)
    assert level["payback_years"]["community"] == pytest.approx(payback, abs=0.0005)
    assert level["project_payback_years"] == pytest.approx(project_payback, abs=0.0005)


def test_the_consumers_in_nivaa_gain_what_table_3_6_says():
    ultdh = nivaa()["ULTDH"]
    assert ultdh.npv["consumers"] == pytest.approx(323_852, abs=0.5)
    assert ultdh.payback_years["consumers"] == pytest.approx(2.01, abs=0.005)


def test_a_level_s_own_price_moves_money_as_in_table_3_2():
    moved = nivaa(levels={"LTDH": {"heat_price_per_mwh": 238}, "ULTDH": {"heat_price_per_mwh": 250}})
    assert moved["LTDH"].npv["consumers"] == pytest.approx(23_321, abs=1)
    assert moved["ULTDH"].npv["consumers"] == pytest.approx(323_852 - 96_199, abs=1)


def test_the_gain_in_nivaa_needs_untaxed_boosters_and_an_undiscounted_residual_value():
    ultdh = nivaa(residual_value="end", fuels={"household_electricity": {"tax_per_mwh": 109.33}})["ULTDH"]
    assert ultdh.npv["consumers"] == pytest.approx(297_000, abs=500)
    assert ultdh.npv["community"] < 0


def test_the_assumed_costs_give_what_the_manual_says():
    levels = nivaa()
    found = [levels[name].npv[party] / 1e6 for party in ("company", "society") for name in ("LTDH", "ULTDH")]
    assert found == pytest.approx([0.020, -0.273, -0.025, -0.100], abs=0.0005)


@pytest.mark.parametrize(
    ("preset", "investment", "om", "share", "cop"),
    [
        ("ehpt", 3200, 174, 0.375, 1),
        ("ehst", 3000, 174, 0.4375, 1),
        ("ehou", 2800, 174, 1, 1),
        ("mbpt", 3800, 278, 0.0781, 5.3),
        ("mbst", 2000, 200, 0.3889, 5),
        ("vhpo", 2000, 200, 1, 3.3),
    ],
)
def test_each_booster_of_table_2_10_is_picked_by_name(preset, investment, om, share, cop):
    own_mwh = 825 * 0.45 * share
    yearly = own_mwh * 240 - 1.25 * (105 * (om - 150) + own_mwh / cop * 40.475)
    by_hand = 14.133939 * yearly - 1.25 * 105 * (investment - 2000 * 20 / 25)
    assert nivaa(substations={"booster": {"preset": preset}})["ULTDH"].npv["consumers"] == pytest.approx(
        by_hand, abs=1
    )


def test_the_boosters_rank_as_in_section_3_1_2(example):
    boosters = example.technologies.query("role == 'booster'").set_index("technology")
    dearest, *others = boosters["levelized_per_mwh"].sort_values(ascending=False).items()
    assert dearest[0] == "pump_primary_tank"
    assert dearest[1] / others[0][1] == pytest.approx(5, abs=1)
    marginal = boosters["marginal_per_mwh"]
    is_heater = marginal.index.str.startswith("heater")
    assert marginal[is_heater].min() > 3 * marginal[~is_heater].max()


def test_the_heat_pump_gains_most_and_the_gas_boiler_nothing_as_in_section_3_1_1(example):
    costs = example.technologies.dropna(subset="level").set_index(["level", "technology"])[
        "levelized_per_mwh"
    ]
    savings = costs["DH"] - costs["ULTDH"]
    assert (savings.idxmax(), savings["gas_boiler"]) == ("heat_pump", 0)
    assert savings[["chp", "waste_boiler", "wood_boiler"]].between(0.1, 2).all()


def test_utilisation_falls_with_boosters_as_in_table_3_1(example):
    levels = example.summary["levels"].values()
    assert [level["utilisation"] for level in levels] == pytest.approx([0.45, 0.45, 0.41], abs=0.015)
    for unit, published in {"chp": [1, 1, 1], "gas_boiler": [0.18, 0.18, 0.15]}.items():
        assert [level["units"][unit]["utilisation"] for level in levels] == pytest.approx(published, abs=0.04)


def test_both_sides_choose_ultdh_near_the_prices_of_section_3_3_1(example):
    rows = example.ranges["heat price"].rows.query("level == 'ULTDH'").set_index("heat_price_per_mwh")
    assert rows.index.tolist() == list(range(0, 301, 10))
    assert rows.query("npv_company > 0 and npv_consumers > 0").index.tolist() == [90, 100]  # DTU: 90 to 110
    # 1.25 x 105 x (2000 - 1600) is repaid by 144.38 MWh x 300 - 1.25 x (5250 + 1168.8) = 35,290 a year
    assert rows.loc[300, "payback_years_consumers"] == pytest.approx(
        1 + 1.04 * (52_500 / 35_290 - 1), abs=1e-3
    )
    assert rows.loc[:70, ["payback_years_consumers", "project_payback_years"]].isna().all(axis=None)


def test_the_booster_s_costs_move_the_consumers_as_in_table_3_4(example):
    result = example.ranges["cost of booster"]
    grid = result.rows.query("level == 'ULTDH'").set_index(result.varied)["npv_consumers"].unstack()
    assert grid.columns.tolist() == list(range(150, 301, 25))
    assert (grid.loc[2000] / 1e6).tolist() == pytest.approx(
        [0.42, 0.37, 0.32, 0.28, 0.23, 0.18, 0.13], abs=0.01
    )
    assert grid.loc[6000, 300] == pytest.approx(323_852 - 1.25 * 105 * (4000 + 14.13394 * 100), abs=1)


def test_the_electricity_price_moves_the_consumers_as_in_table_3_6(example):
    found = example.ranges["electricity price"].rows.query("level == 'ULTDH'")["npv_consumers"] / 1e6
    assert found.tolist() == pytest.approx([0.332, 0.328, 0.324, 0.320, 0.317], abs=0.0015)
