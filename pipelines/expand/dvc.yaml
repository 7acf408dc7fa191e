stages:
  expand:
    desc: The order in which to connect the areas of Lycksele, east of the river
    wdir: ../..
    cmd: PATH=".venv/bin:$PATH" heatprice expand out=stages/expand
    deps:
      - conf/cases/lycksele-east.yaml
      - src/heatprice/commands/expand.py
      - src/heatprice/workflows/studies/expand.py
      - src/heatprice/workflows/studies/shared.py
      - src/heatprice/inputs/cases.py
      - src/heatprice/planning/expansion
      - src/heatprice/plant/finance.py
      - src/heatprice/report/expansion
    outs: [stages/expand]
  expand-west:
    desc: The same west of the river
    wdir: ../..
    cmd: PATH=".venv/bin:$PATH" heatprice expand case=conf/cases/lycksele-west.yaml out=stages/expand-west
    deps:
      - conf/cases/lycksele-west.yaml
      - src/heatprice/commands/expand.py
      - src/heatprice/workflows/studies/expand.py
      - src/heatprice/workflows/studies/shared.py
      - src/heatprice/inputs/cases.py
      - src/heatprice/planning/expansion
      - src/heatprice/plant/finance.py
      - src/heatprice/report/expansion
    outs: [stages/expand-west]
