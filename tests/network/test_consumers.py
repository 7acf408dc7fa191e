"""Demand from monthly readings, against hand calculations."""

import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import InputError
from heatprice.inputs.studies.scenarios import load_scenarios
from heatprice.network.consumers import CONSUMER_TYPES
from tests.network.dispatch.cases import source

YEAR_MWH = [900, 800, 700, 500, 250, 120, 20, 110, 200, 450, 700, 850]
DAYTIME = [0] * 8 + [1] * 8 + [0] * 8


def loaded(monthly_mwh, consumer_type="own", uses=None, path=None, **keys):
    document = {
        "currency": "EUR",
        "units": {"heat": source(10)},
        "nodes": {"town": {"monthly_mwh": monthly_mwh, "consumer_type": consumer_type}},
        "consumer_types": {"own": uses or {"space_heating": {"share": 1}}},
        **keys,
    }
    return load_scenarios(document, path, {})["base"]


def demand(*given, **keys):
    case = loaded(*given, **keys).loaded.case
    return pd.Series(case.nodes["town"].demand_mw, case.conditions().times.tz_convert(case.timezone))


@pytest.mark.parametrize("consumer_type", CONSUMER_TYPES)
def test_every_local_month_adds_up_to_its_reading(consumer_type):
    outdoor_c = (9 - 12 * np.cos(np.arange(8784) / 1400)).tolist()
    mw = demand(YEAR_MWH, consumer_type, start="2024-01-01", timezone="Europe/Paris", outdoor_c=outdoor_c)
    assert list(mw.groupby(mw.index.month).sum()) == pytest.approx(YEAR_MWH)


def test_each_use_follows_its_own_profile():
    # February 2025 has 20 weekdays. 672 MWh heat rooms in 672 hours, and 320 MWh go to 160 working hours.
    process = {"share": 320 / 992, "weekday": DAYTIME, "weekend": [0] * 24}
    mw = demand({"2025-02": 992}, uses={"space_heating": {"share": 672 / 992}, "process": process})
    assert len(mw) == 672
    assert list(mw[["2025-02-01 12:00Z", "2025-02-03 07:00Z", "2025-02-03 08:00Z"]]) == pytest.approx(
        [1, 1, 3]
    )


def test_hot_water_goes_on_all_year_and_space_heating_takes_the_rest():
    # A fifth of 3650 MWh is 2 MWh a day, in the eight hours of daytime. July read no more than that.
    uses = {"space_heating": {"share": 0.8}, "hot_water": {"share": 0.2, "weekday": DAYTIME}}
    mw = demand([806, 500, 400, 300, 200, 100, 62, 82, 100, 200, 400, 500], uses=uses)
    assert len(mw) == 8760
    hours = ["2025-01-01 00:00Z", "2025-01-01 12:00Z", "2025-07-01 00:00Z", "2025-07-01 12:00Z"]
    assert list(mw[hours]) == pytest.approx([1, 1.25, 0, 0.25])


def test_space_heating_follows_the_degrees_below_the_base():
    mw = demand({"2025-02": 1344}, outdoor_c=[8] * 14 + [-12] * 14, step_minutes=1440)
    assert list(mw.iloc[[0, -1]]) == pytest.approx([1, 3])


@pytest.mark.parametrize("step_minutes", [30, 60, 180])
def test_part_of_a_month_gets_its_part(step_minutes):
    mw = demand({"2025-02": 672}, start="2025-02-10T06:00", step_minutes=step_minutes, outdoor_c=[8, -12])
    assert list(mw) == pytest.approx([0.5, 1.5])


@pytest.mark.parametrize(
    ("text", "first", "steps"),
    [
        ("month,kwh\n2024-12,744000\n2025-01,1488000\n2025-02,672000\n", "2024-12-01", 2160),
        ("month;kwh\n31.12.2024;744000\n31.01.2025;1488000\n28.02.2025;672000\n", "2024-12-01", 2160),
        ("kwh\n" + "744000\n" * 12, "2025-01-01", 8760),
    ],
)
def test_readings_come_from_a_file_and_set_the_period(tmp_path, text, first, steps):
    (tmp_path / "read.csv").write_text(text)
    price = {"by_date": {"2020-01-01": 10}}
    readings = {"file": "read.csv", "column": "kwh", "scale": 0.001}
    mw = demand(readings, path=tmp_path / "case.yaml", timezone="Europe/Oslo", units={"heat": source(price)})
    assert (f"{mw.index[0]:%F %H}", len(mw), mw.iloc[0]) == (f"{first} 00", steps, pytest.approx(1))


def test_assumed_profiles_and_a_missing_temperature_are_told():
    notices = loaded({"2025-02": 1}, "school").notices
    assert "assumed profiles for: school" in " ".join(notices.notes)
    assert "peaks are too low" in notices.warnings[0]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (([1] * 11,), "has 11 readings"),
        (({"2025-01": 1, "2025-03": 1},), "nodes.town.monthly_mwh: has no reading for 2025-02"),
        (({"2025-13": 1},), "is not a month"),
        (({"2025-01": -1},), "nodes.town.monthly_mwh"),
        ((YEAR_MWH, "scool"), "Did you mean school?"),
        ((YEAR_MWH, None), "go together"),
        ((YEAR_MWH, "own", {"hot_water": {"share": 0.4}}), "add up to 0.4"),
        ((YEAR_MWH, "own", {"hot_water": {"share": 1, "weekday": [0] * 24}}), "weight of 0"),
    ],
)
def test_a_fault_is_named(given, message):
    with pytest.raises(InputError) as refusal:
        loaded(*given)
    assert message in str(refusal.value)
