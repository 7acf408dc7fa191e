"""Requests a second, by wrk, while the day that is asked for is revised over and over."""

import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from tempfile import TemporaryDirectory

import psutil

from benchmarks.measure import HEATPRICE, measure, show

DAY = "2026-01-15"
ROUTES = (f"prices/{DAY}", "prices/latest", f"prices?date={DAY}", "", "feed.json", "tariffs")


def load(url: str, server: psutil.Process) -> tuple[float, float, int]:
    """Requests a second, by the clock and by the server's CPU time, and the number that failed."""
    before_s = sum(server.cpu_times()[:2])
    report = measure("wrk", "--threads=1", "--connections=16", "--duration=8s", url).stdout
    faults = re.findall(r"(?:connect|read|write|timeout|Non-2xx or 3xx responses:) (\d+)", report)
    per_cpu_second = int(re.findall(r"(\d+) requests in", report)[0]) / (
        sum(server.cpu_times()[:2]) - before_s
    )
    return float(re.findall(r"Requests/sec: *([\d.]+)", report)[0]), per_cpu_second, sum(map(int, faults))


def main() -> None:
    if not shutil.which("wrk"):
        raise SystemExit("wrk is not installed, and this benchmark needs it: `apt install wrk`.")
    with TemporaryDirectory() as workspace, ThreadPoolExecutor(1) as pool:
        place = f"workspace={workspace}"
        publish = (HEATPRICE, "publish", place, f"day={DAY}", "revise=benchmark")
        measure(HEATPRICE, "retrain", place, "model=ridge", "dataset=A")
        for earlier in range(8, 15):  # the page lists a week
            measure(HEATPRICE, "publish", place, f"day=2026-01-{earlier:02}")
        measure(*publish)
        with subprocess.Popen(
            [HEATPRICE, "serve", place, "port=0"], stdout=subprocess.PIPE, text=True
        ) as server:
            try:
                address = re.findall(r"http://\S+", server.stdout.readline())[0]
                measure("wrk", "--threads=1", "--connections=1", "--duration=1s", address)  # until it is up
                for route in ROUTES:
                    loading = pool.submit(load, address + route, psutil.Process(server.pid))
                    while not loading.done():
                        measure(*publish)
                    per_second, per_cpu_second, errors = loading.result()
                    show(f"/{route}, requests a second", per_second, at_least=1000)
                    show(f"/{route}, requests a CPU second", per_cpu_second, at_least=1000)
                    show(f"/{route}, errors", errors, at_most=0)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
