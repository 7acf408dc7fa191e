stages:
  dispatch:
    desc: A year of least-cost dispatch on a synthetic network of 23 nodes, in three scenarios
    wdir: ../..
    cmd: PATH=".venv/bin:$PATH" heatprice dispatch out=stages/dispatch
    deps:
      - src/heatprice/commands/dispatch.py
      - src/heatprice/workflows/studies/dispatch.py
      - src/heatprice/workflows/studies/shared.py
      - src/heatprice/inputs/cases.py
      - src/heatprice/inputs/studies/scenarios.py
      - src/heatprice/network/case.py
      - src/heatprice/network/dispatch
      - src/heatprice/plant
      - src/heatprice/report/dispatch/page.py
      - src/heatprice/report/dispatch/charts.py
      - src/heatprice/report/dispatch/tables.py
      - src/heatprice/report/graph.py
      - src/heatprice/report/graph_layout.py
      - src/heatprice/synthetic/nantes.py
      - src/heatprice/synthetic/town.py
    outs: [stages/dispatch]
