# Every setting and its default. Change one for a run with key=value, or for good by editing it here.
defaults:
  - model: blend
  - plant: example
  - read: default
  - bills: default
  - experiment: default
  - _self_
  - network: null

out: null                  # results/COMMAND in the workspace
workspace: .
seed: 0

data:                      # each file key also takes a list, [a.csv,b.csv]
  demand: null             # unset: the built-in synthetic town
  weather: null            # unset: looked for in the demand file
  weather_forecast: null   # unset: the measured weather stands in
  electricity: null        # spot prices; they replace the plant's own electricity_price
  customers: null          # hourly use in kW, one column a customer
  costs: null              # the books' cost (month, cost), in place of the plant's in the ledger
  state: null              # measured store levels and running units; unset: the last plan carries on
  timezone: null           # the network's IANA zone; required with your own files
  country: null            # ISO code, for public holidays; or with a subdivision, as DE-BY
  holidays: null           # your own days off: a file with a day a row, or [2026-07-13,2026-07-14]
  inputs: null             # your own inputs; unset: looked for in the weather and demand files

inputs:                    # columns for the models to use
  future: []               # known ahead, such as a factory's plan
  past: []                 # known only up to the issue time

issue:                     # a trained model keeps its own
  time: "14:00"            # on the local clock of the day before
  days: 1                  # ahead, up to 14
  quantiles: [0.1, 0.9]    # these two and the median are always given

at: null                   # when `heatprice forecast` is made, as 2026-01-15T09:30; unset: now
what_if: {}                # shifts its inputs from then on, as in what_if.temperature=-5

split:
  test_start: null         # unset: the last year, or the last third of a history under three years
  test_end: null           # unset: the last whole day

dataset: best              # A temperature, B + solar, C + wind, D all, or the best on validation days

backtest:
  retrain_every_days: null # unset: train once
  weather_noise: 0         # 1 adds the error of a typical weather forecast to the measured weather
  baselines: [naive, ridge, lightgbm]

day: null                  # the local day to price, YYYY-MM-DD; unset: the next one

plant_file: null           # your own plant, in place of `plant`
currency: null             # of the spot prices that `inspect` takes; unset: the plant's
pricing:
  rule: lcoh               # or cost_plus, marginal, marginal_plus
  allocation: market       # heat's share of a CHP's fuel: market (M-1), energy (M-2) or exergy (M-3)
  capital: annuity         # or compound
  min_full_load_hours: 200 # a standby unit's fixed costs are divided by at least this much running a year
  supply_c: 90             # the network's temperatures, for exergy
  return_c: 45
  floor: null              # limits on the price per MWh
  cap: null
  expected_mwh_per_year: null # heat sent out in a normal year; sizes the hours that a short history lacks
  true_up: false           # add a part that brings the budget year's revenue to its cost
  true_up_limit: 0.1       # that part is at most this share of the day's mean price
  budget_year_start: "01-01"
  opening_balance: null    # overpaid by customers before the first published day; unset: as in the reference year
plan:
  time_limit_s: 2          # for the search of a plan's on/off decisions; then the best one found is used

meters:
  groups: null             # a file of customer and area
  model: null              # a stored one, in place of training: latest, an MLflow run's id, or a folder
  chunk: 250               # meters in memory at a time
  engine: local            # or ray
  address: auto            # of the running Ray cluster, as HEAD:6379
  min_cooling_k: 15        # a meter that cools its water less, or returns it warmer, needs a visit
  max_return_c: 60

case: null                 # a study's case file; unset: its example
changes: {}                # laid over `case` or `plant_file`, as in changes.fuels.gas.price_per_mwh=40
forecast: null             # a forecast day's prices.csv, for the market to clear

open_meteo:                # a weather service, used only if a place is given
  latitude: null
  longitude: null
  forecast_url: https://api.open-meteo.com/v1/forecast          # non-commercial; a key takes the customer- hosts
  archive_url: https://archive-api.open-meteo.com/v1/archive
  runs_url: https://single-runs-api.open-meteo.com/v1/forecast
  runs_model: ecmwf_ifs    # the weather model whose past runs are fetched
  past_runs_days: 0        # fetch this many days of past forecasts to learn their errors from, one request each
  api_key: null            # unset: OPEN_METEO_API_KEY, which keeps it out of files
  timeout_s: 10

revise: null               # the reason to replace a published day, or to correct invoices
dry_run: false             # show a day's prices and findings, and store nothing
accept: []                 # plant: a changed plant may serve. inputs: nothing in the files is replaced
scheduled: false           # make up missed days, leave tomorrow until its issue time, and wait for spot prices
spot_wait_minutes: 90      # after the issue time, until a scheduled run falls back
checks:
  max_price_move: 0.1      # a change of the plant or pricing that moves the day's price by more is a warning
  hold: false              # true: after such a change, the last accepted plant serves until accept=plant
alerts:
  urls: []                 # Apprise addresses; unset: HEATPRICE_ALERT_URLS, which keeps them out of files
status:
  days: 28                 # of published forecasts to score
  max_age_days: 90         # of the champion, which may well beat its challengers for weeks
outlook:
  house_mwh: 18.1          # a typical house's heat a year
host: 127.0.0.1            # where `serve` listens
port: 8000
export: null               # a folder: `serve` writes the page and the prices there, and does not listen
vat: 0.25                  # added by `serve` and `invoice`; published prices are without it
month: null                # to invoice, YYYY-MM
utility:                   # on what customers read
  name: null
  org_number: null         # for the tariff API
  language: en             # or sv, da, no, fi, de

tracking:                  # MLflow: mlflow.db in the workspace, or MLFLOW_TRACKING_URI
  enabled: true
  experiment: heatprice
