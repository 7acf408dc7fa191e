"""Values that YAML 1.1 would read as something else."""

import subprocess
import sys
from pathlib import Path

import yaml
from omegaconf import OmegaConf

from heatprice.config.compose import compose_values, parse_request, value_at
from heatprice.config.scalars import reading_as_meant

VALUES = {
    "data.country": "NO",
    "read.demand.select": "007",
    "read.demand.sheet": "14:00",
    "read.demand.column": "ON",
}


def test_they_stay_text_from_init_or_by_hand_and_under_dvc(heatprice):
    assert heatprice("init", "town", *(f"{key}={value}" for key, value in VALUES.items())).code == 0
    config = Path("town/conf/config.yaml")
    assert {key: value_at(yaml.safe_load(config.read_text()), key) for key in VALUES} == VALUES

    config.write_text(config.read_text().replace("'", ""))
    values = compose_values(parse_request(["workspace=town"]))
    assert {key: value_at(values, key) for key in VALUES} == VALUES
    assert OmegaConf.create("a: NO").a is False  # other configs in the process are left alone

    script = """
import os
from dvc.utils.hydra import compose_and_dump
compose_and_dump("p.yaml", os.path.abspath("conf"), None, "pipeline", os.path.abspath("conf"), [])
"""
    subprocess.run([sys.executable, "-c", script], cwd="town", check=True)
    with reading_as_meant():
        composed = OmegaConf.load("town/p.yaml")
    assert {key: value_at(composed, key) for key in VALUES} == VALUES
