import pytest

from heatprice.core.errors import InputError

CHP = "{kind: chp, fuel: gas, capacity_mw: 1, efficiency: 0.5, electric_efficiency: 0.4}"
SOLAR, PIT = "{kind: solar, capacity_mw: 1}", "{kind: storage, capacity_mwh: 1}"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ("vat: null", "vat: this key is missing"),
        ("interest_rate: null", "interest_rate: this key is missing"),
        ("{years: null, yeers: 20}", "Did you mean years"),
        ("units: {peak: {fuel: gaz}}", "units.peak.fuel.*Did you mean gas"),
        ("substations: {booster: {fuel: power}}", "substations.booster.fuel: no fuel is called power"),
        ("substations: {booster: {cop: null}}", "substations.booster: a booster needs cop"),
        ("levels: {DH: {substations: {plain: 0, plane: 1}}}", "levels.DH.substations.*Did you mean plain"),
        ("units: {pump: {response: heatpump}}", "units.pump.response.*Did you mean heat_pump"),
        ("fuels: {gas: {emissions_kg_per_mwh: {nox: 1}}}", "fuels.gas.emissions_kg_per_mwh.*nox"),
        ("units: {peak: {preset: gas_boler}}", "units.peak.*Did you mean gas_boiler"),
        ("units: {peak: {preset: gas_chp}}", "is a chp, not a boiler"),
        ("substations: {booster: {preset: mbs}}", "substations.booster: no preset is called mbs"),
        ("{currency: DKK, substations: {other: {preset: plain}}}", "costs are in EUR"),
        ("network: {main_line_m: -1}", "network.main_line_m: -1"),
        ("fuels: {gas: {tax_per_mwh: -1}}", "fuels.gas.tax_per_mwh: -1"),
        ("vat: 25", "vat: 25"),
        ("interest_rate: 4", "Write 0.05 for 5%"),
        ("levels: {DH: {loss: 1}}", "levels.DH.loss"),
        ("levels: {DH: {loss: 0.9}, LTDH: {supply_c: 110, return_c: 55}}", "levels.LTDH: .* grows to 1.26"),
        ("demand: {houses: 0}", "demand.houses: 0"),
        ("units: {peak: {efficiency: 0}}", "units.peak.efficiency: 0"),
        ("units: {peak: {capacity_mw: 0}}", "units.peak.capacity_mw: the unit has no size"),
        ("units: {pit: {kind: storage, capacity_mwh: 0}}", "units.pit.capacity_mwh: the unit has no size"),
        ("years: 20.5", "years: 20.5"),
        ("network: {lifetime_years: 0}", "network.lifetime_years: 0"),
        ("units: {peak: {lifetime_years: 7.5}}", "7.5 is not whole"),
        ("units: {peak: {lifetime_years: null}}", "units.peak: an investment needs lifetime_years"),
        ("levels: {LTDH: null, ULTDH: null}", "at least two levels"),
        ("levels: {DH: {supply_c: 111}}", "levels.DH.supply_c: 111"),
        ("levels: {DH: {return_c: 19}}", "levels.DH.return_c: 19"),
        ("levels: {ULTDH: {return_c: 45}}", "return_c 45 is not below supply_c 45"),
        ("levels: {ULTDH: {substations: {plain: 0.1, booster: 0.9}}}", "plain is no booster"),
        ("levels: {DH: {substations: {plain: 0.99999}}}", "levels.DH: .* sum to 0.99999"),
        ("profile: [{hours: 8784, space_heating: 1}]", "profile: the hours sum to 8784"),
        ("profile: [{hours: 8760, space_heating: 0}]", "space_heating is 0 in every step"),
        ("profile: [{hours: 0, space_heating: 1}]", "profile.0.hours: 0"),
        ("units: {pump: {heat_share: 1}}", "units.peak.heat_share: missing"),
        ("units: {pump: {heat_share: 0.5}, peak: {heat_share: 0.4}}", "heat_share sum to 0.9"),
        (f"{{fuels: {{electricity: null}}, units: {{pump: null, chp: {CHP}}}}}", "Add fuels.electricity"),
        (f"units: {{a: {SOLAR}, b: {SOLAR}}}", "a and b are solar units"),
        (f"units: {{sun: {SOLAR}, a: {PIT}, b: {PIT}}}", "a and b are storage units"),
        ("units: {peak: {capacity_mw: 0.05}}", "levels.DH: .* 0.03519 MW is missing"),
        ("demand: {growth_per_year: 2}", "demand.growth_per_year: 2 is a change of over 25%"),
        ("net_price_index: 0.7", "Write 0.007 for 0.7%"),
        ("full_load_hours: 9000", "full_load_hours: 9000"),
        ("loans: {long_term_rate: 0.04}", "loans.debt_rate: this key is missing"),
        ("subsidies: {pumb: {heat_per_mwh: 1}}", "Did you mean pump"),
        ("levels: {DH: {subsidies: {pump: {electricity_per_mwh: 1}}}}", "DH.subsidies.pump.* only a chp"),
        ("levels: {DH: {main_line_per_m: -1}}", "levels.DH.main_line_per_m: -1"),
        ("levels: {DH: {main_line_per_m: [{up_to_kw: 9}]}}", "main_line_per_m.0.price: this key is missing"),
        ("levels: {DH: {main_line_per_m: [{up_to_kw: 9, price: 1}]}}", "no class carries 185.2 kW"),
        ("levels: {DH: {main_line_per_m: []}}", "give one or more classes"),
        ("{currency: DKK, levels: {new: {preset: DH}}}", "levels.new: a preset's costs are in EUR"),
    ],
)
def test_a_fault_is_named(studied, change, message):
    with pytest.raises(InputError, match=message):
        studied(change)


def test_what_only_looks_wrong_is_accepted(levels):
    found = levels(
        "fuels: {gas: {price_per_mwh: -5}}",
        "units: {peak: {efficiency: 1.1}}",
        "levels: {ULTDH: {substations: {plain: 0}}, LTDH: {supply_c: 50}}",
    )
    assert list(found) == ["DH", "LTDH", "ULTDH"]
