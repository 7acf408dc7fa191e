"""The village, which can be worked out by hand, and what the report publishes for Nivå."""

import pytest

from heatprice.core.merging import merged
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.study import run_study
from heatprice.reading.formats.documents import read_document
from heatprice.workflows.studies.valuate import EXAMPLE


def nivaa(**changes):
    return run_study(TemperatureCase.model_validate(merged(read_document(EXAMPLE), changes))).levels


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
