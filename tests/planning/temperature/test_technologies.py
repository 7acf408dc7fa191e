"""Levelized and marginal costs by hand. At 4%, 20 years' annuity is 0.0735818 of the investment."""

import math

import pytest

ANNUITY = 0.0735818


@pytest.fixture
def costs(studied):
    def of(level, technology, *changes):
        rows = studied(*changes).technologies.fillna({"level": ""}).set_index(["level", "technology"])
        rows = rows.drop(columns="role")
        return {key.removesuffix("_per_mwh"): value for key, value in rows.loc[level, technology].items()}

    return of


def test_a_heat_pump_at_5000_full_load_hours(costs):
    cop, fixed = 4 * 1.26, 70_000 * ANNUITY + 200
    expected = {
        "capital": 70_000 * ANNUITY / 500,
        "fixed_om": 0.4,
        "variable_om": 2,
        "fuel": 60 / cop,
        "emissions": 5 / cop,
        "electricity_sold": 0,
        "taxes": 40 / cop,
        "subsidies": 0,
        "levelized": fixed / 500 + 2 + 65 / cop,
        "marginal": 2 + 60 / cop,
        "social_marginal": 2 + 65 / cop,
        "private_marginal": 2 + 100 / cop,
        "levelized_as_run": fixed / (4380 * (0.1 + 0.05 / 0.86)) + 2 + 65 / cop,
    }
    assert costs("LTDH", "pump") == pytest.approx(expected, rel=1e-5)


def test_a_chp_is_credited_with_its_power_and_only_its_owner_with_the_subsidy(costs):
    chp = (
        "{kind: chp, response: chp_gas, fuel: gas, capacity_mw: 1, efficiency: 0.5, electric_efficiency: 0.4}"
    )
    found = costs("ULTDH", "chp", f"units: {{chp: {chp}}}", "subsidies: {chp: {electricity_per_mwh: 20}}")
    fuel_mwh, power_mwh = 1 / 0.46, 0.456 / 0.46
    assert found["levelized"] == pytest.approx(40 * fuel_mwh - 60 * power_mwh)
    assert found["private_marginal"] == pytest.approx(60 * fuel_mwh - 80 * power_mwh)
    assert math.isnan(found["levelized_as_run"])  # the units before it cover the load


def test_a_booster_is_levelized_over_its_own_heat_in_one_house(costs):
    found = costs("", "booster")
    assert found["levelized"] == pytest.approx((2500 * ANNUITY + 170) / (4.38 * 0.4) + 85 / 5, rel=1e-5)
    assert (found["marginal"], found["private_marginal"]) == pytest.approx((16, 36))


def test_a_unit_with_no_share_of_the_heat_is_still_compared_at_the_file_s_size(costs):
    found = costs(
        "DH", "pump", "units: {pump: {heat_share: 0}, peak: {heat_share: 1}}", "full_load_hours: 2000"
    )
    assert found["capital"] == pytest.approx(70_000 * ANNUITY / 200, rel=1e-5)


def test_solar_has_the_hours_of_the_profile_s_sun(costs):
    sun = "units: {sun: {kind: solar, capacity_mw: 0.1, fixed_om_per_year: 876}}"
    found = costs("DH", "sun", sun, "profile: [{hours: 8760, space_heating: 1, solar: 0.1}]")
    assert found["levelized"] == pytest.approx(10)


def test_capital_is_a_long_term_loan_where_the_case_has_one(costs):
    found = costs("DH", "pump", "loans: {long_term_rate: 0, debt_rate: 0.07, surplus_rate: 0.04}")
    assert found["capital"] == pytest.approx(70_000 / 20 / 500)
