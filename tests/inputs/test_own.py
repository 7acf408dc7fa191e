import re
from datetime import date

import pandas as pd
import pytest

import heatprice as hp
from heatprice.workflows.pipeline.params_file import parse_params, write_params
from tests.files import TIMEZONE, town_hours, write_hours


@pytest.fixture
def files(tmp_path):
    hours = town_hours(last="2025-02-05").assign(return_c=lambda rows: 40 + rows.index.hour / 7)
    hours = hours.assign(
        humidity=60.5 + hours.index.hour, shifts=hours.index.day % 2 * 1.5, staff=hours.index.hour % 5 * 2.5
    )
    columns = {
        "demand": ["demand_mw", "return_c"],
        "weather": ["temperature", "humidity"],
        "inputs": ["shifts", "staff"],
    }
    return {key: write_hours(tmp_path / f"{key}.csv", hours[names]) for key, names in columns.items()}


def test_an_input_is_found_in_any_file_and_the_other_columns_are_named(files, capsys):
    network = hp.read(**files, timezone=TIMEZONE, future=["shifts", "humidity"])
    assert network.own.loc["2025-02-03 09:00Z"].to_dict() == {"shifts": 1.5, "humidity": 70.5}
    unused = [
        line.partition(". To use")[0] for line in capsys.readouterr().out.splitlines() if "not use" in line
    ]
    assert unused == [
        f'{files["demand"]}: the forecast does not use "return_c"',
        f'{files["inputs"]}: the forecast does not use "staff"',
    ]


def test_only_an_input_that_is_known_ahead_goes_past_the_issue_time(files):
    network = hp.read(**files, timezone=TIMEZONE, future=["shifts"], past=["staff"])
    own = network.as_of(pd.Timestamp("2025-02-02 06:45Z"), days=2).own.tz_convert(TIMEZONE)
    assert [f"{own[name].last_valid_index():%d %H}" for name in ("shifts", "staff")] == ["04 23", "02 06"]


def test_days_off_come_from_a_file_and_from_the_list(files, tmp_path):
    (tmp_path / "off.csv").write_text("2025-07-14\n2025-07-15\n")
    network = hp.read(
        **files, timezone=TIMEZONE, country="de-by", holidays=[tmp_path / "off.csv", "2025-01-02"]
    )
    assert (network.country, network.holidays) == (
        "DE-BY",
        (date(2025, 1, 2), date(2025, 7, 14), date(2025, 7, 15)),
    )


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"future": ["humdity"]}, "weather.csv: no column .* Did you mean humidity"),
        ({"future": ["shifts"], "past": ["shifts"]}, 'inputs: the input "shifts" is named twice'),
        ({"past": ["wind"]}, "is read with the weather"),
        ({"country": "DE-XX"}, "has no subdivision .* BY"),
        ({"holidays": ["2025-02-30"]}, "does not exist"),
    ],
)
def test_a_wrong_key_is_told(files, keys, message):
    with pytest.raises(hp.InputError, match=message):
        hp.read(**files, timezone=TIMEZONE, **keys)


def test_dvc_watches_the_files_and_the_keys_also_with_an_earlier_pipeline(files, tmp_path, heatprice):
    (tmp_path / "off.csv").write_text("2025-07-14\n")
    words = [f"data.{key}={file}" for key, file in files.items()]
    words += [f"data.timezone={TIMEZONE}", "data.holidays=[off.csv,2025-01-02]", "issue.time=07:45"]
    assert heatprice("init", ".", *words).code == 0
    config, pipeline = tmp_path / "conf/config.yaml", tmp_path / "dvc.yaml"

    def params():
        write_params(tmp_path)
        return parse_params((tmp_path / "params.yaml").read_text())

    values, generated = params()
    assert (values["issue"]["time"], values["data"]["holidays"]) == ("07:45", ["off.csv", "2025-01-02"])
    assert list(generated["history_files"].values()) == ["demand.csv", "weather.csv", "inputs.csv", "off.csv"]
    pipeline.write_text(pipeline.read_text().replace("inputs, issue, ", ""))
    before = params()[1]["version"]
    config.write_text(re.sub("['\"]07:45['\"]", "14:00", config.read_text()))
    values, generated = params()
    assert values["issue"]["time"] == "14:00"
    assert generated["version"] != before
