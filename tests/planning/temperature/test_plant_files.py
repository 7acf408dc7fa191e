"""Presets, and plant files that were written for the other commands."""

import pytest
import yaml

from heatprice.core.notices import Notices
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.inputs.cases import check_case
from heatprice.planning.temperature.case import TemperatureCase
from heatprice.planning.temperature.curves import RESPONSES
from heatprice.planning.temperature.steady import left_out_keys, simplifications
from heatprice.planning.temperature.study import doubts, run_study
from heatprice.plant.capacity import scaled
from heatprice.plant.plant import Plant
from heatprice.plant.presets import TECHNOLOGIES
from heatprice.plant.units import Unit
from heatprice.reading.formats.documents import read_document

NETWORK_KEYS = """
start: "2026-01-05T06:00"
nodes: {town: {demand_mw: [3, 6]}}
market: {markup: 0.1}
"""


@pytest.mark.parametrize("name", TECHNOLOGIES)
def test_a_preset_needs_only_what_the_report_does_not_publish(name):
    preset = TECHNOLOGIES[name]
    own = {} if name in ("solar", "heat_pump") or "efficiency" in preset else {"efficiency": 0.6}
    own |= {"electric_efficiency": 0.3} if preset["kind"] == "chp" else {}
    assert Unit.model_validate({"preset": name, "capacity_mw": 1, **own}).response in RESPONSES


def test_presets_serve_every_command_and_yield_to_the_file():
    unit = {"preset": "straw_boiler", "fuel": "hay", "capacity_mw": 2}
    plant = Plant(currency="EUR", fuels={"hay": {"price_per_mwh": 9}}, units={"base": unit})
    base = scaled(plant, 2).units["base"]
    assert (base.kind, base.efficiency, base.fuel, base.capacity_mw) == ("boiler", 1.007, "hay", 4)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ("fuels: {gas: {price_per_mwh: [10, 50]}}", "their mean: fuels.gas.price_per_mwh"),
        ("units: {pump: {cop: [3, 5], capacity_mw: [0.05, 0.15]}}", "units.pump.capacity_mw, units.pump.cop"),
        ("units: {pump: {cop: {at_0_c: 4, per_k: 0.1, min: 2, max: 5}}}", "its value at 0 °C"),
        ("{outdoor_c: [0, 30], units: {pump: {cop: {at_0_c: 3, per_k: 0.1, min: 2, max: 5}}}}", "its mean"),
        ("units: {tank: {kind: storage, capacity_mwh: 9}}", "units.tank: the store is left out"),
        ("units: {peak: {min_load_mw: 0.09, availability: 0}}", "units.peak.min_load_mw"),
        ("{co2_price: 90, fuels: {gas: {co2_t_per_mwh: 0.5}}}", "To count co2_price"),
        ("electricity_price: 999", "electricity_price"),
        ("emission_costs_per_kg: {c02: 9}", "emission_costs_per_kg.c02"),
        ("fuels: {gas: {emissions_kg_per_mwh: null, co2_t_per_mwh: 0.2}}", ""),
        ("units: {pump: {fuel: null}}", ""),
    ],
)
def test_another_way_to_write_the_village_gives_its_values_and_says_what_changed(checked, change, said):
    case = checked(change)
    npv = run_study(case).levels["LTDH"].npv
    assert (npv["company"], npv["society"]) == pytest.approx((64_378, 11_613), abs=1)
    notes = " ".join(left_out_keys(case) + simplifications(case))
    assert said in notes if said else not notes


def test_electricity_price_serves_where_no_fuel_is_called_electricity(studied):
    study = studied("{electricity_price: [80, 120], fuels: {electricity: null}}")
    assert study.levels["LTDH"].npv["company"] == pytest.approx(64_378, abs=1)
    assert "fuels.electricity" in set(study.sensitivity["input"])


def test_waste_heat_is_bought_as_heat(levels):
    incinerator = (
        "{kind: waste_heat, lhv_gj_per_t: 9, feed_t_per_h: [0, 16], efficiency: 0.75, price_per_mwh: 10}"
    )
    level = levels(f"units: {{pump: null, peak: null, mill: {incinerator}}}")["DH"]
    assert level["units"]["mill"]["capacity_mw"] == pytest.approx(15)
    assert level["lcoh_per_mwh"] == pytest.approx(10 / 0.81)


def test_a_solar_field_has_the_capacity_of_its_best_hour_and_needs_the_profile_s_sun(checked):
    field = "units: {sun: {kind: solar, area_m2: 100, efficiency: 0.5, irradiance_w_per_m2: [0, 800]}}"
    assert "units.sun makes no heat" in doubts(checked(field))[0]
    study = run_study(checked(field, "profile: [{hours: 8760, space_heating: 1, solar: 0.25}]"))
    assert study.summary["levels"]["DH"]["units"]["sun"] == pytest.approx(
        {"capacity_mw": 0.04, "heat_mwh": 87.6, "utilisation": 0.25}
    )


def test_the_pricing_report_s_plant_serves_once_the_study_s_keys_are_added(village):
    plant, notices = read_document(SHIPPED_CONF / "plant" / "report.yaml"), Notices(quiet=True)
    document = village("substations: {booster: {fuel: electricity}}") | plant | yaml.safe_load(NETWORK_KEYS)
    case = check_case(document, "plant.yaml", TemperatureCase, {}, notices).case
    assert run_study(case).summary["levels"]["DH"]["fuel_mwh"] == pytest.approx(876 / 0.81 / 0.548582)
    assert "start, nodes, market" in notices.notes[0]
    assert {"profit", "units.chp.bypass_mw", "units.chp.maintenance"} <= set(left_out_keys(case))


def test_the_other_commands_leave_the_study_s_keys_out(village):
    notices = Notices(quiet=True)
    assert list(check_case(village(), "village.yaml", Plant, {}, notices).case.units) == ["pump", "peak"]
    assert "levels" in notices.notes[0]
