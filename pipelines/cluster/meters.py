"""`heatprice meters` on the cluster of sweep.sh, which loses a worker midway, and then on this machine alone.

The arguments are the cluster's address, the id of its process, and a folder for the results.
"""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pandas as pd
import psutil

address, cluster, out = sys.argv[1], psutil.Process(int(sys.argv[2])), Path(sys.argv[3])
command = ["heatprice", "meters", "meters.chunk=5", *sys.argv[4:]]


def kill_a_busy_worker() -> bool:
    """Ray names a worker after its task. Only this cluster's own are looked at."""
    for process in cluster.children(recursive=True):
        with suppress(psutil.Error):
            if "".join(process.cmdline()).startswith("ray::forecast_chunk"):
                process.kill()
                print(f"Killed worker {process.pid} in the middle of a chunk", flush=True)
                return True
    return False


with subprocess.Popen([*command, "meters.engine=ray", f"meters.address={address}", f"out={out}/ray"]) as run:
    while not kill_a_busy_worker():
        if run.poll() is not None:
            sys.exit("The run ended before a worker could be lost.")
        time.sleep(0.05)
if run.returncode:
    sys.exit("The run did not outlive its worker.")
subprocess.run([*command, f"out={out}/local"], check=True, stdout=subprocess.DEVNULL)

for name in ("backtest", "forecast", "areas_backtest", "areas_forecast"):
    on_ray, local = (pd.read_parquet(out / engine / f"{name}.parquet") for engine in ("ray", "local"))
    pd.testing.assert_frame_equal(on_ray, local, check_exact=True)
print("Ray, with a worker lost, gave the same forecasts as one machine.")
