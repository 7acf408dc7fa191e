generated:
  note: This file is generated from conf/. Edit that, then run `heatprice params`
    or `dvc exp run`.
  version: 0.2.0
  conf_sha256: b0ff66e93733302957ea098433f96c6cbcf8e1119d5b51281fb743625c853b99
  plant_file: conf/pipeline.yaml
  history_files:
    none: conf/pipeline.yaml
  price_files:
    none: conf/pipeline.yaml
model:
  name: blend
  hidden_units: 32
  networks: 4
  steps: 500
  learning_rate: 0.008
  accelerator: cpu
  penalty: 3.0
  trees: 200
  memory_days: 90
plant:
  currency: USD
  interest_rate: 0.08
  profit: 0.08
  electricity_price: 29
  fuels:
    biomass:
      price_per_mwh: 20
    bio_oil:
      price_per_mwh: 55
  units:
    chp:
      kind: chp
      fuel: biomass
      capacity_mw: 70.98
      efficiency: 0.548582
      electric_efficiency: 0.301418
      min_load_mw: 17.745
      condensation_mw: 32
      bypass_mw: 40.02
      maintenance:
      - from: 07-20
        to: 08-20
      investment: 12100000
      lifetime_years: 20
    biomass_boiler:
      kind: boiler
      fuel: biomass
      capacity_mw: 66
      efficiency: 0.85
      investment: 3700000
      lifetime_years: 20
    bio_oil_boiler:
      kind: boiler
      fuel: bio_oil
      capacity_mw: 24
      efficiency: 0.85
      investment: 1980000
      lifetime_years: 20
  scale_to_demand: true
  note: 'The plant is an example: that of Energiforsk report 2017:408, scaled to the
    demand. For real prices, give your own with plant_file=FILE.'
read:
  demand:
    time: null
    timezone: null
    stamp: null
    day_first: null
    column: null
    unit: null
    kind: null
    select: null
    sheet: null
    decimal: null
    encoding: null
  weather:
    time: null
    timezone: null
    stamp: null
    day_first: null
    temperature: null
    solar: null
    wind: null
    column: null
    unit: null
    solar_unit: null
    wind_unit: null
    select: null
    sheet: null
    decimal: null
    encoding: null
  weather_forecast:
    time: null
    issued: null
    timezone: null
    stamp: null
    day_first: null
    temperature: null
    solar: null
    wind: null
    column: null
    unit: null
    solar_unit: null
    wind_unit: null
    select: null
    sheet: null
    decimal: null
    encoding: null
  electricity:
    time: null
    timezone: null
    stamp: null
    day_first: null
    column: null
    unit: null
    select: null
    sheet: null
    decimal: null
    encoding: null
  customers:
    time: null
    timezone: null
    stamp: null
    day_first: null
    customer: null
    column: null
    unit: null
    kind: null
    select: null
    sheet: null
    decimal: null
    encoding: null
bills:
  tariffs:
  - seasonal
  - subscription
  - dynamic_m1
  - dynamic_m2
  - dynamic_m3
  - cost_plus
  - marginal
  tariff_files: []
  baseline: null
  same_income: false
  year: null
  exchange_rates: {}
  customer: null
  electricity:
    price_per_mwh: null
    currency: EUR
  heat_pump:
    investment_per_kw: 1580
    currency: EUR
    lifetime_years: 20
    interest_rate: 0.035
    capital: compound
    scop: 3.5
  shift:
    share: 0.1
    hours: 3
experiment:
  splits:
  - short
  - long1
  - long2
  - long3
  window_hours:
  - 2
  - 4
  - 8
  layers:
  - 4
  - 8
  hidden_units: 24
  steps: 500
  learning_rate: 0.008
  accelerator: cpu
out: null
workspace: .
seed: 0
data:
  demand: null
  weather: null
  weather_forecast: null
  electricity: null
  customers: null
  timezone: null
  country: null
split:
  test_start: null
  test_end: null
dataset: best
backtest:
  retrain_every_days: null
  weather_noise: 0
  baselines:
  - naive
  - ridge
  - lightgbm
day: null
plant_file: null
pricing:
  rule: lcoh
  allocation: market
  capital: annuity
  min_full_load_hours: 200
  supply_c: 90
  return_c: 45
  floor: null
  cap: null
case: null
changes: {}
forecast: null
open_meteo:
  latitude: null
  longitude: null
  forecast_url: https://api.open-meteo.com/v1/forecast
  archive_url: https://archive-api.open-meteo.com/v1/archive
  api_key: null
  timeout_s: 10
revise: null
status:
  days: 28
  max_age_days: 90
host: 127.0.0.1
port: 8000
vat: 0.25
tracking:
  enabled: true
  experiment: heatprice
