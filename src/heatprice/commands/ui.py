"""Show the workspace's runs in MLflow's pages.

  heatprice ui

Open the address that it prints, which leads to the runs. MLflow's own front page leads to one about traces.

  port                  on 127.0.0.1 (default: 5000)
  tracking.experiment   whose runs (default: heatprice)

With a server at MLFLOW_TRACKING_URI, it only prints the address there.
"""

from heatprice.config.compose import compose_values, parse_request
from heatprice.config.settings import Settings
from heatprice.core.schema import validate
from heatprice.workspace.mlflow.pages import runs_address, serve_pages


def main(words: list[str]) -> None:
    values = compose_values(parse_request(["port=5000", *words]))
    settings = validate(Settings, values | {"out": "."}, "")
    address = runs_address(settings.workspace, settings.tracking.experiment, settings.port)
    print(f"The runs are at {address}", flush=True)
    serve_pages(settings.workspace, settings.port)
