import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from heatprice.workspace.schedule import schedule_warnings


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
    *when, _, _, _, _, _, program, command, scheduled, place, _ = shlex.split(jobs[0].replace("\\%", "%"))
    assert (when, command, place) == (["0", "14", "*", "*", "*"], "publish", f"workspace={workspace}")
    assert scheduled == "scheduled=true"
    assert Path(program).is_file()
    assert "14:00 Europe/Copenhagen" in (schedule / "heatprice-publish.timer").read_text()
    assert "100%% my town" in (schedule / "heatprice-publish.service").read_text()


@pytest.mark.skipif(not shutil.which("systemd-analyze"), reason="systemd is not installed")
def test_systemd_accepts_the_units(schedule):
    units = sorted(schedule.glob("heatprice-*"))
    done = subprocess.run(["systemd-analyze", "verify", *units], capture_output=True, text=True, check=False)
    assert len(units) == 7
    assert "heatprice" not in done.stderr


def test_a_cron_job_gets_the_environment_that_init_had(heatprice, monkeypatch):
    monkeypatch.setenv("OPEN_METEO_API_KEY", "s3c ret$")
    heatprice("init", "town", "data.timezone=Europe/Copenhagen")
    [job] = [
        line
        for line in Path("town/pipelines/schedule/crontab").read_text().splitlines()
        if " retrain " in line
    ]
    script = job.split(maxsplit=5)[5].rpartition(";")[0] + "; /usr/bin/env"
    assert "OPEN_METEO_API_KEY=s3c ret$" in subprocess.check_output(
        ["/bin/sh", "-c", script], env={}, text=True
    )
    assert Path("town/heatprice.env").stat().st_mode & 0o077 == 0
    assert b"heatprice.env" not in subprocess.check_output(["git", "ls-files"], cwd="town")


def test_older_files_are_told_of_and_renewed(schedule, heatprice):
    workspace, old = schedule.parents[1], "0 14 * * * heatprice publish\n"
    (schedule / "crontab").write_text(old)
    assert "heatprice schedule" in schedule_warnings(workspace)[0]
    assert heatprice("schedule", f"workspace={workspace}").code == 0
    assert schedule_warnings(workspace) == []
    assert [file.read_text() for file in (schedule / "previous").iterdir()] == [old]
