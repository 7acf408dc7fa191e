# 105 new houses at Niverød Bakke in Nivå, Denmark, from DTU Mechanical Engineering's report on the value
# of lower network temperatures. Tables and sections are DTU's.
# ASSUMED marks what it does not publish: round figures of a plausible size, not fitted to its results.
note: >-
  The case is an example: 105 houses in Nivå. Its profile, its units' costs, most fuel prices and
  emission figures are assumed. For your own network, edit example/case.yaml and pass it as case=FILE.
currency: EUR
interest_rate: 0.04        # Table 2.12, as are years, vat, net_tax_factor, distortion_loss and om_rate
years: 20
residual_value: start      # section 2.3.2 takes it off the investment; `end` discounts it
heat_price_per_mwh: 240
vat: 0.25
net_tax_factor: 1.17
distortion_loss: 0.2
loans: {long_term_rate: 0.04, debt_rate: 0.07, surplus_rate: 0.04}               # Table 2.12
# Table 2.12 also has net_price_index: 0.007. It is left out here, so taxes are constant like all prices.
emission_costs_per_kg: {co2: 0.03, ch4: 0.75, n2o: 9, so2: 3, nox: 2, pm25: 6}  # ASSUMED

demand: {houses: 105, heat_per_house_mwh: 7.857143, hot_water_share: 0.45}       # 825 MWh in all
profile:                             # ASSUMED, all: the months, with January's coldest hours apart
  - {hours: 24, space_heating: 26}
  - {hours: 120, space_heating: 21}
  - {hours: 600, space_heating: 16}
  - {hours: 672, space_heating: 16}
  - {hours: 744, space_heating: 14}
  - {hours: 720, space_heating: 9}
  - {hours: 744, space_heating: 4}
  - {hours: 720, space_heating: 1}
  - {hours: 744, space_heating: 0}
  - {hours: 744, space_heating: 0}
  - {hours: 720, space_heating: 3}
  - {hours: 744, space_heating: 7}
  - {hours: 720, space_heating: 11}
  - {hours: 744, space_heating: 15}

network:
  main_line_m: 1200
  station_per_mw: 200000             # ASSUMED: heat exchanger and pumping station
  lifetime_years: 40                 # Table 2.11
  om_rate: 0.0075
substations:                         # Table 2.10. Those that no level uses are only compared
  plain: {preset: plain}
  booster: {preset: mbst}            # heat pump, secondary tank
  pump_primary_tank: {preset: mbpt}
  pump_only: {preset: vhpo}
  heater_primary_tank: {preset: ehpt}
  heater_secondary_tank: {preset: ehst}
  heater_only: {preset: ehou}
levels:                              # Tables 2.3 and 2.11. ASSUMED: the main line is in the class 250 kW - 1 MW
  DH: {supply_c: 80, return_c: 40, service_line_per_house: 2925, main_line_per_m: 320, substations: {plain: 1}}
  LTDH: {supply_c: 60, return_c: 30, service_line_per_house: 3200, main_line_per_m: 370, substations: {plain: 1}}
  ULTDH: {supply_c: 45, return_c: 25, service_line_per_house: 3200, main_line_per_m: 370, substations: {booster: 1}}

fuels:                               # taxes: Table 2.12
  wood_chips:
    price_per_mwh: 25                # ASSUMED
    tax_per_mwh: 0.24
    emissions_kg_per_mwh: {ch4: 0.01, n2o: 0.004, so2: 0.007, nox: 0.3, pm25: 0.02}               # ASSUMED
  waste:
    price_per_mwh: 0                 # ASSUMED: no gate fee
    tax_per_mwh: 95.40
    emissions_kg_per_mwh: {co2: 135, ch4: 0.001, n2o: 0.004, so2: 0.03, nox: 0.3, pm25: 0.001}    # ASSUMED
  gas:
    price_per_mwh: 25                # ASSUMED
    tax_per_mwh: 32.45
    emissions_kg_per_mwh: {co2: 205, ch4: 0.004, n2o: 0.004, nox: 0.12}                           # ASSUMED
  electricity:
    price_per_mwh: 32.38             # section 3.3.4 gives this average. ASSUMED: it holds in every year
    tax_per_mwh: 109.33
    emissions_kg_per_mwh: &grid {co2: 368.2, ch4: 0.1624, n2o: 0.0063, so2: 0.0798, nox: 0.3251, pm25: 0.0109}   # Table 3.5
  household_electricity:
    price_per_mwh: 40.475            # section 3.3.4: 1.25 x 32.38. ASSUMED: VAT comes on top
    tax_per_mwh: 0                   # section 2.3.2: boosters are not taxed
    emissions_kg_per_mwh: *grid

units:                               # order, fuels and heat_share are DTU's; costs are those of 1 MW of heat
  chp:
    preset: wood_chip_chp
    heat_share: 0.40
    capacity_mw: 1
    efficiency: 0.80                 # ASSUMED; adds up with the next to Table 2.8's 107.3%
    electric_efficiency: 0.273       # ASSUMED
    investment: 1300000              # ASSUMED
    lifetime_years: 25               # ASSUMED
    fixed_om_per_year: 50000         # ASSUMED
    variable_om_per_mwh: 1.5         # ASSUMED
  waste_boiler:
    preset: waste_boiler
    heat_share: 0.20
    capacity_mw: 1
    investment: 1800000              # ASSUMED
    lifetime_years: 25               # ASSUMED
    fixed_om_per_year: 80000         # ASSUMED
    variable_om_per_mwh: 6           # ASSUMED
  wood_boiler:
    preset: wood_chip_boiler
    heat_share: 0.10
    capacity_mw: 1
    investment: 700000               # ASSUMED
    lifetime_years: 25               # ASSUMED
    fixed_om_per_year: 32000         # ASSUMED
    variable_om_per_mwh: 1           # ASSUMED
  heat_pump:
    preset: heat_pump
    heat_share: 0.05
    capacity_mw: 1
    investment: 660000               # ASSUMED
    lifetime_years: 25               # ASSUMED
    fixed_om_per_year: 2000          # ASSUMED
    variable_om_per_mwh: 2           # ASSUMED
  gas_boiler:
    preset: gas_boiler
    heat_share: 0.25
    capacity_mw: 1
    efficiency: 1.03                 # ASSUMED
    investment: 60000                # ASSUMED
    lifetime_years: 25               # ASSUMED
    fixed_om_per_year: 2000          # ASSUMED
    variable_om_per_mwh: 1           # ASSUMED
