import numpy as np
import pytest
import yaml

from heatprice.core.errors import InputError
from heatprice.core.merging import merged
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.plant.plant import Plant
from heatprice.plant.slips import pricing_slips, slips, spot_slips

PEAK_MW = {"billund": 35, "report": 220, "town": 70}
WORTH_OF_A_DKK = {"DKK": 1, "EUR": 0.134, "SEK": 1.5, "GBP": 0.115, "CZK": 3.3, "HUF": 53, "KRW": 210}
WEEK_OF_SPOT = 600 + 400 * np.sin(np.arange(24 * 60) / 4)


def shipped(name):
    document = yaml.safe_load((SHIPPED_CONF / "plant" / f"{name}.yaml").read_text())
    return merged(document, {"synthetic_spot_prices": None})


def billund_in(currency):
    def converted(node, key=""):
        if isinstance(node, dict):
            return {name: converted(child, name) for name, child in node.items()}
        is_money = key == "investment" or "price" in key or key.endswith(("om_per_mwh", "tariff_per_mwh"))
        return node * WORTH_OF_A_DKK[currency] if is_money else node

    return converted(shipped("billund")) | {"currency": currency}


def times(document, key, factor):
    name, _, rest = key.partition(".")
    return document | {name: times(document[name], rest, factor) if rest else document[name] * factor}


def found(document, peak_mw=35):
    plant = validate(Plant, document, "plant")
    return slips(plant, peak_mw) + pricing_slips(plant)


@pytest.mark.parametrize("name", PEAK_MW)
def test_a_shipped_plant_raises_no_warning_even_with_a_summers_demand(name):
    assert found(shipped(name), PEAK_MW[name]) == found(shipped(name), PEAK_MW[name] / 8) == []


@pytest.mark.parametrize("currency", WORTH_OF_A_DKK)
def test_each_slip_is_named_once_in_any_currency(currency):
    right = billund_in(currency)
    assert found(right) == []
    for key, factor, slip in [
        ("fuels.gas.price_per_mwh", 1e-3, "by the kWh"),
        ("fuels.straw.price_per_mwh", 1e-3, "by the kWh"),
        ("units.gas_engine.capacity_mw", 1e3, "in kW"),
        ("units.heat_pump.investment", 1e-6, "millions"),
        ("units.gas_boiler.investment", 1e-3, "thousands"),
        ("units.tank.capacity_mwh", 1e3, "in kWh"),
        ("units.tank.lifetime_years", 2045 / 40, "the year"),
        ("co2_price", 1e-3, "by the kg"),
        ("interest_rate", 10, "write 0.035"),
    ]:
        (warning,) = found(times(right, key, factor))
        assert warning.startswith(key)
        assert slip in warning


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"fuels": {"gas": {"co2_t_per_mwh": 204}}}, "kg, write 0.204"),
        ({"units": {"heat_pump": {"cop": 300}}}, "3 for 300%"),
        ({"units": {"gas_engine": {"efficiency": 0.73, "electric_efficiency": 0.72}}}, "add up to 1.45"),
        ({"units": {"electric_boiler_1": {"efficiency": 1.1}}}, "more heat than"),
    ],
)
def test_what_physics_rules_out_is_refused(changes, said):
    with pytest.raises(InputError, match=said):
        found(merged(shipped("billund"), changes))


def test_co2_without_a_price_is_warned_of_unless_that_is_0():
    assert found(merged(shipped("billund"), {"co2_price": None}))[0].startswith("co2_price: missing")
    assert found(merged(shipped("billund"), {"co2_price": 0})) == []


@pytest.mark.parametrize(
    ("column", "scale", "named"),
    [
        ("gas_eur_per_mwh", 1, "EUR"),
        ("Price (DKK/GJ)", 1, "GJ"),
        ("kr per Nm3", 1, "Nm3"),
        ("Price (EUR/MWh)", 7.46, None),
        ("Price (DKK/MWh)", 1, None),
        ("European hub, per thermal MWh", 1, None),
    ],
)
def test_a_column_that_names_another_currency_or_measure_is_warned_of(column, scale, named):
    price = {"file": "gas.csv", "column": column, "scale": scale, "stamps_s": [0], "values": [54]}
    warnings = found(merged(shipped("billund"), {"fuels": {"gas": {"price_per_mwh": price}}}))
    assert [f"names {named}," in warning for warning in warnings] == [True] * bool(named)


def test_spot_prices_in_ore_are_warned_of():
    plant = Plant.model_validate(shipped("billund"))
    assert spot_slips("spot", WEEK_OF_SPOT, plant) == spot_slips("spot", WEEK_OF_SPOT[:24] / 10, plant) == []
    assert "öre or cents a kWh" in spot_slips("spot", WEEK_OF_SPOT / 10, plant)[0]
    assert "öre or cents a MWh" in spot_slips("spot", WEEK_OF_SPOT * 100, plant)[0]


@pytest.mark.parametrize(
    ("availability", "cure"),
    [
        ([0] * 8000 + [1] * 760, "from"),
        ([1] * 4000 + [0] * 4760, "to"),
        ({"by_date": {"2025-01-01": 0, "2026-03-01": 1}}, "from"),
        ([1] * 4000 + [0] * 3000 + [1] * 1760, None),
        ([0] * 48 + [1] * 8712, None),
    ],
)
def test_availability_that_stands_for_a_units_service_is_warned_of(availability, cure):
    warnings = found(merged(shipped("billund"), {"units": {"heat_pump": {"availability": availability}}}))
    assert [f"in_service: {{{cure}: DAY}}" in warning for warning in warnings] == [True] * bool(cure)
