tariffs: [seasonal, subscription, dynamic_m1, dynamic_m2, dynamic_m3, cost_plus, marginal]  # from conf/tariff
tariff_files: []         # your own, each named after its file
baseline: null           # today's tariff; unset: your first file, or else the first of `tariffs`
same_income: false       # true scales every tariff to the baseline's income before billing
year: null               # unset: all of the file, or its last calendar year if it is longer than a year
exchange_rates: {}       # bills.exchange_rates.EUR_SEK=11 says that 1 EUR is 11 SEK
customer: null           # the one that the report shows; unset: one of median size
contracts: {}            # for invoices: who moves in or out, as in {Villa 7: {from: 2026-01-15, to: 2026-06-30}}

volume:                  # of water, in m³ a step or as counters, laid out like data.customers
  files: []              # unset: `column` is one of data.customers
  column: null           # in long form, the column that holds it
return_temperature:      # in °C, likewise
  files: []
  column: null

electricity:             # what customers pay for it, taxes and grid fees included
  price_per_mwh: null    # unset: no alternatives are sized
  currency: EUR

heat_pump:               # Li, Wallin and Song (2017), section 5.2: 157 EUR per kW a year
  investment_per_kw: 1580  # per kW of heat
  currency: EUR
  lifetime_years: 20
  interest_rate: 0.035
  capital: compound      # or annuity
  scop: 3.5

shift:
  share: 0.1             # of each hour's load, which can move ...
  hours: 3               # ... this far, earlier or later
