# What lower network temperatures are worth in Nivå. Run it with `dvc repro pipelines/valuate/dvc.yaml`.
stages:
  valuate:
    wdir: ../..
    cmd: PATH=".venv/bin:$PATH" heatprice valuate out=stages/valuate
    deps:
      - conf/cases/nivaa.yaml
      - src/heatprice/inputs/cases.py
      - src/heatprice/commands/valuate.py
      - src/heatprice/workflows/studies/valuate.py
      - src/heatprice/workflows/studies/shared.py
      - src/heatprice/core
      - src/heatprice/planning/temperature
      - src/heatprice/plant
      - src/heatprice/reading
      - src/heatprice/report
    outs:
      - stages/valuate
