"""What differs from year to year, and the pipes' classes. All expected values are by hand."""

import numpy as np
import pytest

from heatprice.core.errors import InputError
from heatprice.planning.temperature.financing import projection
from heatprice.planning.temperature.flows import ITEMS
from heatprice.planning.temperature.parts import Loans
from heatprice.planning.temperature.year import heat_by_year_mwh

# What LTDH saves in a year.
GAS_MWH = 657 * (1 / 0.81 - 1 / 0.86)
PUMP_MWH = 438 + 219 / 0.81, 438 + 219 / 0.86
TAX = 30 * GAS_MWH + 40 * (PUMP_MWH[0] / 4 - PUMP_MWH[1] / 5.04)
SUN = """
levels: {DH: {loss: 0}}
profile: [{hours: 4380, space_heating: 1}, {hours: 4380, space_heating: 0, solar: 0.5}]
units: {sun: {kind: solar, capacity_mw: 0.2}}
"""


def weight(growth=0.0, rate=0.04, years=20):
    return sum(((1 + growth) / (1 + rate)) ** year for year in range(years))


def test_growth_scales_what_follows_the_heat_and_nothing_else(levels):
    found = levels("demand: {growth_per_year: 0.02}")
    more = weight(0.02) - weight()
    assert found["LTDH"]["npv"]["company"] == pytest.approx(64_378 + 1.25 * 6874.23 * more, abs=1)
    consumers = 162_173 + (175.2 * 150 - 1.25 * 35.04 * 180) * more
    assert found["ULTDH"]["npv"]["consumers"] == pytest.approx(consumers, abs=1)
    assert found["ULTDH"]["price_max_per_mwh"] == pytest.approx(
        150 + consumers / 700.8 / weight(0.02), abs=1e-3
    )


@pytest.mark.parametrize(
    ("growth", "year", "heat_mwh"),
    [(0.25, 1, [219, 584, 292]), (-0.25, 1, [219, 292, 146]), (-0.25, 5, [876 * 0.75**5, 0, 0])],
)
def test_the_sun_s_heat_stays_and_the_others_keep_their_mix(studied, growth, year, heat_mwh):
    study = studied(SUN, f"demand: {{growth_per_year: {growth}}}")
    by_year = heat_by_year_mwh(study.case, study.levels["DH"].year)
    assert [by_year[name][year] for name in ("sun", "pump", "peak")] == pytest.approx(heat_mwh)


def test_growth_beyond_the_units_is_warned_of(studied):
    assert not studied("demand: {growth_per_year: 0.004}").warnings  # 0.185 MW x 1.079 is under 0.2
    warning = studied("demand: {growth_per_year: 0.02}").warnings[0]
    assert "peak is 0.0698 MW above" in warning  # 0.15 / 0.81 x 1.02^19 - 0.2
    assert "more of pump than a year at full load" in warning


def test_growth_needs_a_unit_that_runs(studied):
    sun = (
        "{profile: [{hours: 8760, space_heating: 1, solar: 1}], units: {sun: {kind: solar, capacity_mw: 1}}}"
    )
    with pytest.raises(InputError, match="the sun makes all"):
        studied(sun, "demand: {growth_per_year: 0.01}")


def test_utilisation_is_over_all_years_and_the_total_is_without_solar(levels):
    level = levels(SUN, "{years: 2, demand: {growth_per_year: -0.25}}")["DH"]
    assert level["units"]["pump"]["utilisation"] == pytest.approx((438 + 292) / 2 / 876)
    assert level["utilisation"] == pytest.approx((657 + 438) / 2 / 1752)


def test_the_price_index_raises_only_the_taxes(levels):
    npv, more = levels("net_price_index: 0.007")["LTDH"]["npv"], TAX * (weight(0.007) - weight())
    assert (npv["company"], npv["society"]) == pytest.approx(
        (64_378 + 1.25 * more, 11_613 - 0.2 * more), abs=1
    )


@pytest.mark.parametrize(
    ("change", "paid"),
    [
        ("subsidies: {peak: {heat_per_mwh: 10}}", -10 * GAS_MWH * weight()),
        ("subsidies: {peak: {heat_per_mwh: [5, 15], years: 3}}", -10 * GAS_MWH * weight(years=3)),
        (
            "{subsidies: {pump: {heat_per_mwh: 4}}, levels: {LTDH: {subsidies: {pump: {heat_per_mwh: 10}}}}}",
            (10 * PUMP_MWH[1] - 4 * PUMP_MWH[0]) * weight(),
        ),
    ],
)
def test_a_subsidy_is_a_negative_tax(levels, change, paid):
    npv = levels(change)["LTDH"]["npv"]
    assert (npv["company"], npv["society"]) == pytest.approx(
        (64_378 + 1.25 * paid, 11_613 - 0.2 * paid), abs=1
    )


def test_society_alone_discounts_at_its_own_rate(studied):
    yearly = (11_613 + 1.17 * 50_000 * (1 - 0.5 / 1.04**20)) / weight()
    study = studied("social_discount_rate: 0")
    npv = study.levels["LTDH"].npv
    assert (npv["company"], npv["society"]) == pytest.approx((64_378, 20 * yearly - 1.17 * 25_000), abs=2)
    assert study.levels["LTDH"].payback_years["society"] == pytest.approx(1.17 * 50_000 / yearly, abs=1e-3)
    assert study.levels["LTDH"].npv_by_item["society"].sum() == pytest.approx(npv["society"])


def test_a_loan_and_an_account_year_by_year():
    flows = np.zeros((4, len(ITEMS)))
    flows[:, ITEMS.index("units")], flows[:, ITEMS.index("heat bill")] = [-210, 0, -21, 5], [100, 0, 200, 0]
    loans = Loans(long_term_rate=0.1, debt_rate=0.5, surplus_rate=0.02, years=2)  # 210 is repaid by 2 x 121
    rows = projection(loans, flows)
    assert [row.loan_payment for row in rows] == pytest.approx([0, 121, 121, 12.1])
    assert [row.loan_left for row in rows] == pytest.approx([210, 110, 21, 11])
    assert [row.balance for row in rows] == pytest.approx([100, -19, 50.5, 44.41])
    assert rows[-1].balance_free_of_debt == pytest.approx(33.41)


def test_loans_at_the_interest_rate_change_nothing_and_dearer_ones_cost(levels):
    def financed(rate):
        loans = f"loans: {{long_term_rate: {rate}, debt_rate: 0.04, surplus_rate: 0.04}}"
        return levels(loans)["LTDH"]["financing"]["npv"]

    assert financed(0.04) == pytest.approx(64_378, abs=1)
    assert financed(0.08) == pytest.approx(64_378 - 62_500 * (0.1018522 / 0.0735818 - 1), abs=1)


PRESET = "service_line_per_house: null, main_line_per_m: null, preset"
CLASSES = f"levels: {{DH: {{{PRESET}: DH}}, LTDH: {{{PRESET}: LTDH}}, ULTDH: {{{PRESET}: ULTDH}}}}"


@pytest.mark.parametrize(
    ("kw", "hot", "cool"),
    [
        (50, 180, 180),
        (51, 234.5, 234.5),
        (250, 250, 250),
        (251, 320, 370),
        (1001, 455, 540),
        (5001, 900, 955),
    ],
)
def test_the_main_line_s_classes_of_table_2_11(levels, kw, hot, cool):
    found = levels(CLASSES, f"network: {{main_line_kw: {kw}}}").values()
    assert [level["main_line_per_m"] for level in found] == [hot, cool, cool]


@pytest.mark.parametrize(("mwh", "hot", "cool"), [(37, 2925, 3200), (38, 3375, 3375), (100, 3775, 3850)])
def test_a_service_line_carries_the_house_s_heat_in_1850_hours(levels, mwh, hot, cool):
    found = levels(CLASSES, f"demand: {{houses: 1, heat_per_house_mwh: {mwh}}}").values()
    assert [level["service_line_per_house"] for level in found] == [hot, cool, cool]


def test_each_level_s_peak_picks_its_class_and_a_step_between_them_is_warned_of(studied):
    own = "main_line_per_m: [{up_to_kw: 180, price: 200}, {up_to_kw: 500, price: 300}]"
    study = studied(f"levels: {{DH: {{{own}}}, LTDH: {{{own}}}}}")  # peaks of 185 and 174 kW
    cheaper = 1.25 * 130_000 * (1 - 0.5 / 1.04**20 + 0.01 * weight())
    assert study.levels["LTDH"].npv["company"] == pytest.approx(64_378 + cheaper, abs=1)
    assert "(DH up to 500 kW, LTDH up to 180 kW)" in study.warnings[0]
    assert not studied(CLASSES).warnings
