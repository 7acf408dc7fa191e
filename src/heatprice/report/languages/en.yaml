# What customers read. Every language has these keys, with the same {places}.
locale: en_GB
invoice:
  title: Invoice
  correction: Correction
  subject: District heating, {month}
  customer: Customer
  number: Number
  date: Date
  period: Period
  corrects: 'This corrects invoice {number}. Reason: {reason}'
  item: Item
  amount: Amount
  corrected: Corrected
  billed: Already billed
  energy: Energy
  capacity: Capacity
  fixed: Fixed fee
  flow: Flow
  energy_basis: '{kwh} kWh at hourly prices'
  mean_price: on average {price}
  yearly_basis: '{amount} a year, for {days} of {year_days} days'
  return_basis: return temperature {degrees} °C against {reference} °C gives {amount}
  net: Total without VAT
  vat: VAT {rate}
  to_pay: To pay
  credit: In your favour
  use: Your use
  no_last_year: There is no figure for {month}.
  estimated: 'Hours without a reading: {hours}. They are estimated from your own pattern of use, and marked with *.'
  every_hour: Every hour
  how_to_check: Each hour's amount is its kWh times its published price, divided by 1000, without VAT. The amounts are added up unrounded, and the sum is rounded once.
  hour: Hour
  sum: Sum
  synthetic: These prices are those of a synthetic town. This is not a real invoice.
mix:
  title: Where the heat came from
  as_planned: Shares of the heat, as production was planned for each day.
  co2: 'CO₂: {grams} g per kWh.'
  your_co2: For your use, that is {kg} kg.
  no_co2: The CO₂ emissions are not stated.
  unknown: The fuel mix is not known for this period.
sources:
  heat_pump: Heat pumps
  electricity: Electricity
  waste_heat: Waste heat
  solar: Solar heat
  waste: Waste
  wood: Wood
  wood_chips: Wood chips
  pellets: Pellets
  straw: Straw
  biomass: Biomass
  bio_oil: Bio-oil
  biogas: Biogas
  gas: Gas
  natural_gas: Natural gas
  oil: Oil
  coal: Coal
  peat: Peat
prices:
  title: District heating prices
  vat: Prices include {rate} VAT.
  hourly: The price of heat is set for each hour on the day before.
  fees: These are the prices of the heat that you use. Any fixed, capacity or flow charges are added on your invoice.
  today: Today
  tomorrow: Tomorrow
  now: Now
  average: Average
  cheapest: Cheapest hours
  flat: All alike
  chart: Each hour's price, from {low} to {high}.
  hours: Hour by hour
  parts: What the price pays for
  mix: Where the heat comes from
  nothing: No prices are published yet.
  not_today: No prices are published for today.
  due: Tomorrow's prices usually come soon after {time}.
  estimated: Some data was missing when these prices were set, so they rest on estimates. They still apply.
  revised: 'These prices were revised: {reason}'
  synthetic: This is a demonstration with synthetic (made-up) data. Nobody pays these prices.
  example: These prices are an example. They are not worked out for the plant that makes your heat.
  assumed: Some of the costs behind these prices are assumed.
  preview: The days ahead
  preview_note: A forecast. Each day's price is set on the day before, and may differ.
  earlier: Earlier days
  day: Day
  range: Lowest and highest
  all_days: All days
  home: Current prices
  download: Download as CSV (per MWh, without VAT)
  feed: Prices for Home Assistant and evcc
  weather_credit: Weather data by Open-Meteo.com
change:
  title: Why this price
  higher: The average is {amount} higher than the day before.
  lower: The average is {amount} lower than the day before.
  same: The average is the same as the day before.
  first: The price follows what it costs to make the heat. There is no price for the day before to compare with.
  by_part: 'These parts of the price have changed:'
  weather: The weather and the need for heat
  electricity: The price of electricity
  costs: Fuel prices, taxes and the plant
  plan: Stored heat and starting the plant
  true_up: Balance from earlier days
  temperature: Outdoors it goes from {before} to {after}.
  more_heat: '{share} more heat is needed.'
  less_heat: '{share} less heat is needed.'
  clock: The clock change also counts here, since one of the days has {hours} hours.
  spot: On the market it goes from {before} to {after}, without VAT.
parts:
  fuel: Fuel and electricity
  capital: The plant
  om: Upkeep
  distribution: Pipes, losses and staff
  profit: Margin
  true_up: Balance from earlier days
  vat: VAT
