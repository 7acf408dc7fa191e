"""MLflow's pages for a workspace."""

import os
import re
import subprocess
import sys
from pathlib import Path

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.workspace.mlflow.registry import reaching_registry
from heatprice.workspace.mlflow.store import open_store, own_database, tracking_uri

_HOST = "127.0.0.1"


def runs_address(workspace: Path, experiment: str, port: int) -> str:
    """MLflow 3.18 chooses between traces and runs in the browser, whatever the experiment's tags say."""
    if (database := own_database(workspace)) and not database.exists():
        raise InputError(
            f"{database.resolve()}: does not exist yet. Run a command first, or check workspace."
        )
    with reaching_registry():
        _, experiment_id = open_store(workspace, experiment)
    server = _server(workspace) or f"http://{_HOST}:{port}"
    return f"{server}/#/experiments/{experiment_id}/runs?workflowType=machine_learning"


def serve_pages(workspace: Path, port: int) -> None:
    """Until it is stopped, unless a server has them already."""
    if _server(workspace):
        return
    command = [
        sys.executable,
        "-P",
        "-m",
        "mlflow",
        "ui",
        "--host",
        _HOST,
        "--port",
        str(port),
        "--workers",
        "1",
    ]
    environment = {
        "MLFLOW_SERVER_ENABLE_JOB_EXECUTION": "false",  # several idle processes, for work on traces
        **os.environ,
        "MLFLOW_BACKEND_STORE_URI": tracking_uri(workspace),  # it may hold a password
    }
    if subprocess.run(command, cwd=workspace, env=environment, check=False).returncode > 0:
        raise HeatpriceError(
            f"MLflow's server has stopped. If port {port} is in use, choose another with port=."
        )


def _server(workspace: Path) -> str | None:
    uri = tracking_uri(workspace)
    return re.sub(r"(?<=//).*@|/$", "", uri) if uri.startswith("http") else None
