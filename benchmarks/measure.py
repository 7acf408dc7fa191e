"""What the benchmarks share: where the data and the peers are, and how a process is measured."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
HEATPRICE = str(Path(sys.executable).with_name("heatprice"))
# Absolute, since tests and measured processes run in other folders.
DATA = Path(os.environ.get("HEATPRICE_DATA") or ROOT.parent / "shared" / "data").resolve()


@dataclass(frozen=True)
class Measured:
    wall_s: float
    cpu_s: float
    peak_mb: float
    stdout: str


def measure(*command: str | Path) -> Measured:
    """Run a whole process, from its start to its exit."""
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as process:
        stdout = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(map(str, command))} failed")
    peak_mb = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return Measured(time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_mb, stdout)


def show(name: str, value: float, *, at_most: float | None = None, at_least: float | None = None) -> None:
    """Print a figure beside its target."""
    verdict = ""
    if at_most is not None:
        verdict = f"at most {at_most:g}: {'met' if value <= at_most else 'MISSED'}"
    if at_least is not None:
        verdict = f"at least {at_least:g}: {'met' if value >= at_least else 'MISSED'}"
    print(f"{name:<66}{value:>12.5g}   {verdict}", flush=True)


def real_data() -> Path:
    """The folder of public data sets, laid out as in docs/public-data.md."""
    if not DATA.is_dir():
        raise SystemExit(f"{DATA} is not a folder. Set HEATPRICE_DATA as docs/public-data.md describes.")
    return DATA


def peers_python() -> Path:
    """The interpreter of the peers' environment. They need pandas 2, so they cannot share ours."""
    python = ROOT / ".venv-peers" / "bin" / "python"
    if not python.exists():
        raise SystemExit("The peers are not installed. Run `make peers`.")
    return python
