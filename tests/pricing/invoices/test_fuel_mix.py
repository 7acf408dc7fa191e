import pytest

from heatprice.pricing.invoices.fuel_mix import PlannedDay, fuel_mix

UNITS = {
    "chp": {"kind": "chp", "fuel": "gas", "efficiency": 0.5, "electric_efficiency": 0.3},
    "pump": {"kind": "heat_pump", "cop": {"at_0_c": 3, "per_k": 0.1, "min": 2, "max": 5}},
    "factory": {"kind": "waste_heat"},
}


def test_co2_is_heats_share_over_the_heat_sold():
    fuels = {"gas": {"co2_t_per_mwh": 0.2}, "electricity": {"co2_t_per_mwh": 0.1}}
    plant = {"fuels": fuels, "units": UNITS, "distribution": {"loss_share": 0.2}}
    mix = fuel_mix([PlannedDay({"chp": 20, "factory": 0}, plant), PlannedDay({"pump": 80}, plant, 10)])
    assert list(mix.shares.items()) == [("heat_pump", 0.8), ("gas", 0.2)]
    assert mix.co2_kg_per_mwh == pytest.approx((25 * 200 + 20 * 100) / 80)


def test_a_plant_that_states_no_co2_is_not_called_clean():
    assert fuel_mix([PlannedDay({"chp": 20}, {"fuels": {"gas": {}}, "units": UNITS})]).co2_kg_per_mwh is None


def test_an_efficiency_from_a_dated_file_leaves_the_co2_unknown():
    boiler = {"kind": "boiler", "fuel": "gas", "efficiency": {"file": "tests.csv"}}
    plant = {"fuels": {"gas": {"co2_t_per_mwh": 0.2}}, "units": {"boiler": boiler}}
    assert dict(fuel_mix([PlannedDay({"boiler": 20}, plant)])) == {
        "shares": {"gas": 1},
        "co2_kg_per_mwh": None,
    }
