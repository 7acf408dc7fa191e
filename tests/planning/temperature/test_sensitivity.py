"""The user's factors and ranges, and DTU's ranges on the village."""

import pytest

from heatprice.core.errors import InputError

GAS_MWH = 657 * (1 / 0.81 - 1 / 0.86)  # this and the next are what LTDH saves in a year
POWER_MWH = (438 + 219 / 0.81) / 4 - (438 + 219 / 0.86) / 5.04
FEW = (
    "sensitivity: {ranges: {x: {fuels.*.price_per_mwh: {factors: [1]}, units.*.investment: {factors: [1]}}}}"
)


@pytest.fixture
def ranged(studied):
    return lambda axes, *changes: (
        studied(f"sensitivity: {{ranges: {{x: {axes}}}}}", *changes).ranges["x"].rows
    )


def test_the_user_s_factors(studied):
    rows = studied("sensitivity: {factors: [3, 0]}").sensitivity.query(
        "level == 'LTDH' and input == 'fuels.gas'"
    )
    step = 1.25 * 14.13394 * 30 * GAS_MWH
    assert rows["npv_company"].tolist() == pytest.approx([64_378 - step, 64_378 + 2 * step], abs=1)


def test_dtu_s_ranges_serve_a_case_that_gives_none(studied):
    ranges = studied("levels: {ULTDH: null}").ranges
    assert list(ranges) == ["heat price", "emissions of electricity", "electricity price", "no taxes"]
    rows = {name: result.rows.query("level == 'LTDH'") for name, result in ranges.items()}

    society = [11_613 + 14.13394 * 0.05 * POWER_MWH * (kg - 100) for kg in range(0, 721, 90)]
    assert rows["emissions of electricity"]["npv_society"].tolist() == pytest.approx(society, abs=1)

    tax = 14.13394 * (30 * GAS_MWH + 40 * POWER_MWH)
    untaxed = rows["no taxes"].iloc[0]
    assert untaxed["npv_company"] == pytest.approx(64_378 / 1.25 - tax, abs=1)
    assert untaxed["npv_society"] == pytest.approx(11_613 + 0.2 * tax, abs=1)


def test_payback_against_price(ranged):
    rows = ranged("{heat_price_per_mwh: {from: 50, to: 260, step: 100}}", "interest_rate: 0").query(
        "level == 'DH'"
    )
    costs = 1.25 * (6400 + 27 * (438 + 219 / 0.81) + 61 * (657 / 0.81 - 438))
    expected = [float("nan"), *(845_000 / (876 * price - costs) for price in (150, 250))]
    assert rows["project_payback_years"].tolist() == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("axes", "change"),
    [
        ("{units.pump.cop: 3}", "units: {pump: {cop: 3}}"),
        (
            "{units.*.investment: {factors: 2}}",
            "units: {pump: {investment: 140000}, peak: {investment: 12000}}",
        ),
        ("{levels: {ULTDH: {return_c: 20}}}", "levels: {ULTDH: {return_c: 20}}"),
        ("{levels.ULTDH.heat_price_per_mwh: 170}", "levels: {ULTDH: {heat_price_per_mwh: 170}}"),
        ("{substations.booster.hot_water_share: 1}", "substations: {booster: {hot_water_share: 1}}"),
        ("{demand.houses: 50, years: 30}", "{demand: {houses: 50}, years: 30}"),
        ("{social_discount_rate: 0.02}", "social_discount_rate: 0.02"),
    ],
)
def test_a_point_of_a_range_equals_a_study_of_the_edited_case(ranged, studied, axes, change):
    row = ranged(axes).set_index("level").loc["ULTDH"]
    expected = studied(change).levels["ULTDH"].npv
    assert {party: row[f"npv_{party}"] for party in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    "change",
    [
        "units: {mill: {kind: waste_heat, lhv_gj_per_t: 9, feed_t_per_h: [0, 16], efficiency: 0.75}}",
        "units: {sun: {kind: solar, area_m2: 100, efficiency: 0.5, irradiance_w_per_m2: [0, 800]}}",
        "units: {tank: {kind: storage, capacity_mwh: 9, initial_mwh: 3, min_mwh: 1}}",
        "units: {pump: {fuel: null, cop: {at_0_c: 4, per_k: 0.1, min: 2, max: 5}}}",
        "{electricity_price: [80, 120], fuels: {electricity: null}}",
        "fuels: {gas: {emissions_kg_per_mwh: null, co2_t_per_mwh: 0.2, tax_per_mwh: {a: 10, b: [10, 30]}}}",
        "levels: {DH: {main_line_per_m: [{up_to_kw: 500, price: 300}]}}",
    ],
)
def test_any_plant_file_can_be_varied(studied, change):
    study = studied(change, FEW)
    assert study.ranges["x"].rows["npv_company"][1] == pytest.approx(study.levels["LTDH"].npv["company"])
    assert not study.sensitivity.isna().any(axis=None)


@pytest.mark.parametrize(
    ("axes", "message"),
    [
        ("{fuels.gaz.price_per_mwh: 1}", "ranges.x: fuels.gaz.* Did you mean fuels.gas.price_per_mwh"),
        ("{co2_price: [1, 2]}", "co2_price is no figure that this study uses"),
        ("{units.peak.availability: 0.5}", "is no figure that this study uses"),
        ("{vat: [0, 25]}", "ranges.x: at vat=25: vat: 25"),
        ("{demand.houses: [100, 200]}", "at demand.houses=200: levels.DH: the units cannot cover"),
        ("{social_discount_rate: {factors: [2]}}", "is not set, so no factor"),
        ("{fuels.*.tax_per_mwh: 0, fuels.gas.tax_per_mwh: 1}", "fuels.gas.tax_per_mwh is set twice"),
        ("{vat: {from: 0, to: 1}}", "all of from, to and step"),
        ("{vat: {from: 1, to: 0, step: 1}}", "Swap them"),
        ("{vat: {from: 0, to: 1, step: 0.00001}}", "Take a longer step"),
        ("{vat: [0, 1], years: [1, 2], interest_rate: [0, 0.1]}", "Split the range"),
        ("{vat: []}", "ranges.x.vat"),
        ("{}", "nothing is varied"),
    ],
)
def test_a_bad_range_is_named(ranged, axes, message):
    with pytest.raises(InputError, match=message):
        ranged(axes)
