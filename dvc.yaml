# The main job. Settings come from params.yaml, which is generated from conf/.
vars:
  - heatprice: PATH="$DVC_ROOT/.venv/bin:$PATH" heatprice

stages:
  # These two keep a hash of each data file, so that later stages can depend on any number of files.
  history_file:
    foreach: ${generated.history_files}
    do:
      cmd: ${heatprice} stage watch history_files ${key}
      deps:
        - ${item}
      outs:
        - stages/history_files/${key}

  price_file:
    foreach: ${generated.price_files}
    do:
      cmd: ${heatprice} stage watch price_files ${key}
      deps:
        - ${item}
      outs:
        - stages/price_files/${key}

  # This one exists only with a true-up or a production plan.
  records:
    foreach: ${generated.records}
    do:
      desc: Keep a hash of the published days, the ledger and the plans
      cmd: ${heatprice} stage watch records ${key}
      always_changed: true
      outs:
        - stages/price_files/records

  clean:
    desc: Read and cleanse the meter and the weather, and set the test period apart
    cmd: ${heatprice} stage clean
    deps:
      - stages/history_files
      - src/heatprice/workflows
      - src/heatprice/inputs
      - src/heatprice/core
      - src/heatprice/reading
      - src/heatprice/cleansing
      - src/heatprice/synthetic/town.py
      - src/heatprice/forecast/history.py
    params: [generated.version, data, inputs, issue, read, split, seed, backtest.weather_noise, open_meteo]
    outs: [stages/clean]

  zscore:
    desc: Find the training period's means and standard deviations
    cmd: ${heatprice} stage zscore
    deps:
      - stages/clean
      - src/heatprice/forecast/features/zscore.py
    params: [generated.version]
    outs: [stages/zscore]

  supervectors:
    desc: Build the sliding windows
    cmd: ${heatprice} stage supervectors
    deps:
      - stages/clean
      - stages/zscore
      - src/heatprice/forecast
    params: [generated.version, model]
    outs: [stages/supervectors.bin]

  train:
    foreach: [A, B, C, D]
    do:
      desc: Train on one dataset, unless its weather is missing or another is asked for
      cmd: ${heatprice} stage train ${item}
      deps:
        - stages/clean
        - stages/supervectors.bin
        - src/heatprice/workflows
        - src/heatprice/forecast
      params: [generated.version, model, dataset, seed]
      outs:
        - stages/train/${item}

  evaluate:
    desc: Choose a dataset on the validation days, and backtest it beside the others and the baselines
    cmd: ${heatprice} stage evaluate
    deps:
      - stages/clean
      - stages/train
      - src/heatprice/workflows
      - src/heatprice/forecast
    params: [generated.version, model, backtest, seed]
    outs: [stages/evaluate, reports/backtest.csv, reports/datasets.csv, reports/demand_bands.csv]
    metrics:
      - reports/metrics.json: {cache: false}

  forecast:
    desc: Train on everything with the chosen dataset, and forecast the next day
    cmd: ${heatprice} stage forecast
    deps:
      - stages/clean
      - stages/evaluate
      - src/heatprice/workflows
      - src/heatprice/cleansing
      - src/heatprice/forecast
    params: [generated.version, model, day, seed, data.electricity]
    outs: [stages/forecast]

  price:
    desc: Price that day, and the test days from forecast and from actual demand
    cmd: ${heatprice} stage price
    deps:
      - stages/clean
      - stages/evaluate
      - stages/forecast
      - stages/price_files
      - ${generated.plant_file}
      - src/heatprice/workflows
      - src/heatprice/reading
      - src/heatprice/inputs
      - src/heatprice/synthetic/town.py
      - src/heatprice/plant
      - src/heatprice/pricing
      - src/heatprice/network/dispatch
    params: [generated.version, plant, plant_file, changes, pricing, plan, day, data, read]
    outs: [stages/price, reports/prices.csv]
    metrics:
      - reports/price_metrics.json: {cache: false}

  report:
    desc: Write the report, and log the run to MLflow
    cmd: ${heatprice} stage report
    deps:
      - stages/clean
      - stages/train
      - stages/evaluate
      - stages/forecast
      - stages/price
      - conf  # an edit that params.yaml lacks stops here at the latest
      - src/heatprice/workflows
      - src/heatprice/report
    params:
      - params.yaml:
    outs: [reports/report.html, reports/clean.csv, reports/config.yaml, reports/horizons.csv, reports/explanation.csv]

plots:
  - The day's price:
      x: time
      y: {reports/prices.csv: [price, price_p10, price_p90]}
      y_label: price per MWh
  - Forecast against actual:
      template: scatter
      x: actual_mw
      y: {reports/backtest.csv: forecast_mw}
  - Error by dataset:
      template: bar_horizontal
      x: nmae_pct
      y: {reports/datasets.csv: dataset}
  - Error by demand band:
      template: bar_horizontal
      x: mape_pct
      y: {reports/demand_bands.csv: demand_mw}
