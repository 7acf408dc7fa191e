import json

import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.core.schema import validate
from heatprice.plant.capacity import available_mw
from heatprice.plant.conditions import Conditions
from heatprice.plant.plant import Plant
from heatprice.plant.running import running_cost_per_mwh

ZONE = "Europe/Oslo"
BOILER = {"kind": "boiler", "capacity_mw": 10, "fuel": "gas", "efficiency": 1}
PEAK = {
    "by_period": [{"months": [1, 3], "days": "weekdays", "hours": [17, 18], "value": 310}],
    "otherwise": 84,
}
RISE = {"by_date": {"2026-01-01": 36, "2025-01-01": 31}}


def plant_with(gas=None, **unit):
    fuels = {"gas": {"price_per_mwh": 0} | (gas or {})}
    return validate(Plant, {"currency": "EUR", "fuels": fuels, "units": {"gas": BOILER | unit}}, "plant")


def steps(start, count, hours=1.0):
    times = pd.date_range(start, periods=count, freq=pd.Timedelta(hours=hours), tz=ZONE)
    return Conditions(times.tz_convert("UTC"), ZONE, hours)


def costs(plant, *when):
    return running_cost_per_mwh(plant, "gas", steps(*when)).tolist()


def column(*values):
    stamps_s = [pd.Timestamp("2026-01-01", tz=ZONE).timestamp() + 900 * n for n in range(len(values))]
    return {"file": "gas.csv", "column": "price", "stamps_s": stamps_s, "values": values}


def test_a_value_by_date_holds_from_local_midnight():
    assert costs(plant_with({"tax_per_mwh": RISE}), "2025-12-31 23:00", 2) == [31, 36]
    assert costs(plant_with(variable_om_per_mwh=RISE), "2025-12-31 18:00", 1, 24) == [(6 * 31 + 18 * 36) / 24]


def test_a_value_by_period_follows_the_local_clock():
    plant = plant_with({"price_per_mwh": PEAK})
    assert costs(plant, "2026-03-30 16:00", 4) == [84, 310, 310, 84]  # a Monday in summer time
    assert costs(plant, "2026-03-29 17:00", 1) == costs(plant, "2026-02-02 17:00", 1) == [84]
    assert costs(plant, "2026-01-05 16:30", 2, 0.5) == [84, 310]
    assert costs(plant, "2026-01-05", 1, 24) == pytest.approx([(22 * 84 + 2 * 310) / 24])


def test_periods_may_start_at_a_date_and_named_taxes_may_change():
    plant = plant_with({"price_per_mwh": {"by_date": {"2025-01-01": 50, "2026-01-06": PEAK}}})
    assert costs(plant, "2026-01-05 17:00", 2, 24) == pytest.approx(
        [(7 * 50 + 17 * 84) / 24, (22 * 84 + 2 * 310) / 24]
    )
    taxed = plant_with({"tax_per_mwh": {"energy": RISE, "nox": "0.5"}})
    assert costs(taxed, "2025-12-31 23:00", 2) == [31.5, 36.5]


def test_a_quoted_number_is_a_number():
    plant = plant_with({"price_per_mwh": "20", "tax_per_mwh": {"a": "1", "b": 3}}, efficiency=["0.8", 0.5])
    assert costs(plant, "2026-01-05", 2) == [30, 48]


def test_a_unit_makes_heat_only_in_service_and_less_in_an_outage():
    outages = [
        {"from": "2026-03-02", "to": "2026-03-03", "availability": 0.5},
        {"from": "2026-03-03T06:00", "to": "2026-03-03T18:00"},
    ]
    plant = plant_with(in_service={"from": "2026-03-01", "to": "2026-03-04"}, outages=outages)
    assert available_mw(plant.units["gas"], steps("2026-02-28", 6, 24)).tolist() == [0, 10, 5, 2.5, 10, 0]


@pytest.mark.parametrize(
    ("unit", "said"),
    [
        ({"in_service": {"from": 2026}}, "in_service.from.*not a date"),
        ({"in_service": {"from": "2026-02-01", "to": "2026-01-01"}}, "Swap them"),
        ({"outages": [{"from": "2026-02-01T10:00", "to": "2026-02-01T08:00"}]}, "not before"),
        ({"variable_om_per_mwh": {"by_date": {"2026-01-01": -1}}}, "0 or more"),
        ({"variable_om_per_mwh": {"by_date": {"1/2/2026": 1}}}, "1/2/2026.*not a date"),
        ({"variable_om_per_mwh": {"by_period": PEAK["by_period"]}}, "otherwise: this key is missing"),
        ({"variable_om_per_mwh": {"by_dates": {}}}, "by_date or by_period"),
    ],
)
def test_a_wrong_date_or_form_is_named(unit, said):
    with pytest.raises(InputError, match=said):
        plant_with(**unit)


def test_a_stored_plant_reads_back():
    def with_rows(*values):
        gas = {"price_per_mwh": column(*values), "tax_per_mwh": {"energy": RISE, "nox": 1}}
        om = {"by_date": {"2025-01-01": PEAK}}
        return plant_with(
            gas, variable_om_per_mwh=om, outages=[{"from": "2026-03-02", "to": "2026-03-03T06:00"}]
        )

    plant = with_rows(10, 10, 20, 40)
    stored = json.dumps(plant.model_dump(mode="json", exclude_defaults=True, warnings=False))
    assert costs(Plant.model_validate_json(stored), "2026-01-01", 2) == [20 + 37 + 84, 40 + 37 + 84]
