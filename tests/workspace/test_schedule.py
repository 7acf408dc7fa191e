import shlex
import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def schedule(heatprice, tmp_path):
    from heatprice.cli import main

    assert main(["init", "100% my town", "data.timezone=Europe/Copenhagen"]) == 0
    return tmp_path / "100% my town" / "pipelines" / "schedule"


def test_init_fills_in_the_schedulers(schedule):
    workspace = schedule.parents[1].resolve()
    zone, *jobs = [
        line for line in (schedule / "crontab").read_text().splitlines() if not line.startswith("#")
    ]

    assert zone == "CRON_TZ=Europe/Copenhagen"
    assert len(jobs) == 2
    assert "%" not in jobs[0].replace("\\%", "")
    *when, program, command, place, _ = shlex.split(jobs[0].replace("\\%", "%"))
    assert (when, command, place) == (["0", "14", "*", "*", "*"], "publish", f"workspace={workspace}")
    assert Path(program).is_file()
    assert "14:00 Europe/Copenhagen" in (schedule / "heatprice-publish.timer").read_text()
    assert "100%% my town" in (schedule / "heatprice-publish.service").read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units(schedule):
    units = sorted(schedule.glob("heatprice-*"))
    done = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True, check=False)
    assert len(units) == 7
    assert "heatprice" not in done.stderr
