generated:
  note: This file is generated from conf/. Edit that, then run `heatprice params`
    or `dvc exp run`.
  version: 0.2.0
  conf_sha256: 44792ecc679aa2cc54d365dcccebc0de50945187c84f6b26ab62abc6b61150e1
  plant_file: conf/pipeline.yaml
  history_files:
    none: conf/pipeline.yaml
  price_files:
    none: conf/pipeline.yaml
  records: {}
model:
  name: blend
  members:
  - elman
  - ridge
  - lightgbm
  - signature
  hidden_units: 32
  networks: 4
  steps: 500
  learning_rate: 0.008
  accelerator: cpu
  penalty: 3.0
  trees: 200
  memory_days: 90
plant:
  note: The plant, its network and its spot prices are synthetic. For real prices,
    give your own with plant_file=FILE.
  currency: EUR
  interest_rate: 0.05
  profit: 0.04
  synthetic_spot_prices: true
  electricity_tariff_per_mwh:
    by_period:
    - months:
      - 11
      - 12
      - 1
      - 2
      - 3
      days: weekdays
      hours:
      - 7
      - 8
      - 9
      - 16
      - 17
      - 18
      - 19
      value: 32
    otherwise: 12
  co2_price: 75
  fuels:
    wood_chips:
      price_per_mwh: 28
    gas:
      price_per_mwh: 48
      tax_per_mwh: 12
      co2_t_per_mwh: 0.2
  units:
    wood_boiler:
      kind: boiler
      fuel: wood_chips
      capacity_mw: 26
      efficiency: 1.02
      variable_om_per_mwh: 3
      investment: 17000000
      lifetime_years: 25
      fixed_om_per_year: 600000
      maintenance:
      - from: 07-06
        to: 07-26
    heat_pump:
      kind: heat_pump
      capacity_mw: 18
      cop:
        at_0_c: 2.7
        per_k: 0.06
        min: 1.8
        max: 3.8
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
    year: null
    select: null
    sheet: null
    decimal: null
    encoding: null
  weather_forecast:
    time: null
    issued: null
    delay_hours: null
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
    year: null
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
  inputs:
    time: null
    timezone: null
    stamp: null
    day_first: null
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
  contracts: {}
  volume:
    files: []
    column: null
  return_temperature:
    files: []
    column: null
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
  costs: null
  state: null
  timezone: null
  country: null
  holidays: null
  inputs: null
inputs:
  future: []
  past: []
issue:
  time: '14:00'
  days: 1
  quantiles:
  - 0.1
  - 0.9
at: null
what_if: {}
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
currency: null
pricing:
  rule: lcoh
  allocation: market
  capital: annuity
  min_full_load_hours: 200
  supply_c: 90
  return_c: 45
  floor: null
  cap: null
  expected_mwh_per_year: null
  true_up: false
  true_up_limit: 0.1
  budget_year_start: 01-01
  opening_balance: null
plan:
  time_limit_s: 2
meters:
  groups: null
  model: null
  chunk: 250
  engine: local
  address: auto
  min_cooling_k: 15
  max_return_c: 60
case: null
changes: {}
forecast: null
open_meteo:
  latitude: null
  longitude: null
  forecast_url: https://api.open-meteo.com/v1/forecast
  archive_url: https://archive-api.open-meteo.com/v1/archive
  runs_url: https://single-runs-api.open-meteo.com/v1/forecast
  runs_model: ecmwf_ifs
  past_runs_days: 0
  api_key: null
  timeout_s: 10
revise: null
dry_run: false
accept: []
scheduled: false
spot_wait_minutes: 90
checks:
  max_price_move: 0.1
  hold: false
alerts:
  urls: []
status:
  days: 28
  max_age_days: 90
outlook:
  house_mwh: 18.1
host: 127.0.0.1
port: 8000
export: null
vat: 0.25
month: null
utility:
  name: null
  org_number: null
  language: en
tracking:
  enabled: true
  experiment: heatprice
