# A utility for the synthetic town, from its fuel to its customers' meters.
note: The plant, its network and its spot prices are synthetic. For real prices, give your own with plant_file=FILE.
currency: EUR
interest_rate: 0.05
profit: 0.04
synthetic_spot_prices: true  # with your own demand, give data.electricity
electricity_tariff_per_mwh:
  by_period: [{months: [11, 12, 1, 2, 3], days: weekdays, hours: [7, 8, 9, 16, 17, 18, 19], value: 32}]
  otherwise: 12
co2_price: 75
fuels:
  wood_chips: {price_per_mwh: 28}
  gas: {price_per_mwh: 48, tax_per_mwh: 12, co2_t_per_mwh: 0.2}
units:
  wood_boiler:
    kind: boiler
    fuel: wood_chips
    capacity_mw: 26
    efficiency: 1.02  # with flue gas condensation
    variable_om_per_mwh: 3
    investment: 17000000
    lifetime_years: 25
    fixed_om_per_year: 600000
    maintenance: [{from: "07-06", to: "07-26"}]
  heat_pump:
    kind: heat_pump
    capacity_mw: 18
    cop: {at_0_c: 2.7, per_k: 0.06, min: 1.8, max: 3.8}
    variable_om_per_mwh: 2
    investment: 15000000
    lifetime_years: 25
    fixed_om_per_year: 60000
  gas_boiler:
    kind: boiler
    fuel: gas
    capacity_mw: 45
    efficiency: 0.95
    variable_om_per_mwh: 1
    investment: 2700000
    lifetime_years: 25
    fixed_om_per_year: 90000
  tank:
    kind: storage
    capacity_mwh: 40
    capacity_mw: 5
    loss_per_hour: 0.0005
    investment: 300000
    lifetime_years: 40
distribution:
  loss_share: 0.11
  investment: 70000000
  lifetime_years: 50
  fixed_om_per_year: 1800000
  variable_om_per_mwh: 1
  fees_per_year: 2500000
