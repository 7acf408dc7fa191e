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
