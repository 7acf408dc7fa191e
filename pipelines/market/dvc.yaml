stages:
  market:
    desc: A year of the heat market and its temperatures, on a synthetic region like Styria
    wdir: ../..
    cmd: PATH=".venv/bin:$PATH" heatprice market out=stages/market
    deps:
      - src/heatprice/commands/market.py
      - src/heatprice/workflows/studies/market.py
      - src/heatprice/workflows/studies/shared.py
      - src/heatprice/workflows/studies/thermal.py
      - src/heatprice/inputs/cases.py
      - src/heatprice/network/case.py
      - src/heatprice/network/market
      - src/heatprice/network/thermal
      - src/heatprice/plant
      - src/heatprice/report/graph.py
      - src/heatprice/report/graph_layout.py
      - src/heatprice/report/market
      - src/heatprice/synthetic/styria.py
      - src/heatprice/synthetic/town.py
    outs: [stages/market]
