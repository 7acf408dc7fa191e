import os
import subprocess
import sys
import zipfile

from heatprice.core.shipped import SHIPPED


def test_the_wheel_runs_the_main_job_and_lays_out_a_workspace_far_from_the_checkout(tmp_path):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=SHIPPED, check=True
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")

    def python(*words):
        environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}
        done = subprocess.run(
            [sys.executable, *words], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
        return done.stdout

    assert str(tmp_path) in python("-c", "from heatprice.core.shipped import SHIPPED; print(SHIPPED)")
    quick = [
        "model=naive",
        "dataset=A",
        "backtest.baselines=[]",
        "split.test_start=2026-01-10",
        "tracking.enabled=false",
    ]
    python("-m", "heatprice", "init", "town", *quick)
    assert "src/" not in (tmp_path / "town/dvc.yaml").read_text()
    assert "Prices for 2026-01-15" in python("-m", "heatprice", "run", "workspace=town")
    assert "Synthetic town" in (tmp_path / "town/results/run/report.html").read_text(encoding="utf-8")
