import numpy as np
import pandas as pd
import pytest

from heatprice.core.errors import HeatpriceError
from heatprice.forecast.meters.bands import quantiles_kw
from heatprice.forecast.meters.cooling import HOURS, poor_cooling
from heatprice.forecast.meters.model import MeterCard, MeterModel, draw_examples, grow_trees
from heatprice.forecast.meters.visits import Watched
from heatprice.workflows.meters.training import laid_out
from tests.meters import LAST_DAY, TIMEZONE, days, use_and_weather


@pytest.fixture(scope="module")
def model():
    trees, hours = grow_trees([draw_examples(*laid_out(use_and_weather()[0][:-400], days()), 8000, 0)], 0)
    made = {"timezone": TIMEZONE, "country": "SE", "first_day": LAST_DAY, "meters": 35, "synthetic": True}
    return MeterModel(MeterCard(spec=days().spec, hours=hours, **made), trees)


def replay(model, use_kw):
    meters, actual_kw = laid_out(use_kw, days())
    run = np.arange(len(days().dates))[-18:]
    known = actual_kw[:, run], meters.long_run_kw[:, run], meters.staleness[:, run]
    return Watched(meters, actual_kw), quantiles_kw(model.predict_kw(meters, run), *known, (0.1, 0.9))


@pytest.mark.parametrize("later_kw", [np.nan, 0, 1e5])
def test_nothing_after_an_issue_time_moves_its_forecast_or_band(model, later_kw):
    use_kw = use_and_weather()[0].iloc[:, :4]
    issued = days().issued[-6]  # for the day of 25 hours
    use_kw.loc[issued - pd.Timedelta(hours=1), "m0"] *= 30  # later hours would tell a spike from a step
    changed = use_kw.copy()
    changed[changed.index >= issued] = later_kw
    before, after = replay(model, use_kw)[1], replay(model, changed)[1]
    for name in before:
        np.testing.assert_array_equal(before[name][:, :-5], after[name][:, :-5])
        assert (before[name][:, -5] != after[name][:, -5]).any()


@pytest.mark.parametrize(
    ("hours", "value_kw"),
    [
        pytest.param(slice(None, -106), np.nan, id="three days of history"),
        pytest.param(slice(-400, None), np.nan, id="silent"),
        pytest.param(slice(None, -200), 0, id="off until last week"),
        pytest.param(slice(-40, -39), 99999, id="code"),
        pytest.param(slice(-40, -39), -9999, id="negative"),
    ],
)
def test_a_hard_meter_is_forecast_near_its_true_use(model, hours, value_kw):
    use_kw = use_and_weather()[0][["m0"]]
    true_kw = use_kw["m0"].to_numpy(copy=True)[-24:]
    use_kw.iloc[hours] = value_kw
    assert np.abs(replay(model, use_kw)[1]["forecast_kw"][0, -1] - true_kw).sum() < 0.3 * true_kw.sum()


def test_a_meter_that_is_off_or_was_never_read_takes_nothing(model):
    use_kw = use_and_weather()[0][["m0"]].assign(idle=0.0, unread=np.nan)
    use_kw.iloc[-120:, 0] = 0
    columns = replay(model, use_kw)[1]
    assert (columns["forecast_kw"][:, -1] == 0).all()
    assert np.isfinite(columns["p90_kw"]).all()


def test_a_stored_model_is_the_same_and_a_damaged_one_is_refused(model):
    files = model.to_files()
    assert (MeterModel.from_files(files).trees, MeterModel.from_files(files).card) == (
        model.trees,
        model.card,
    )
    with pytest.raises(HeatpriceError, match="damaged"):
        MeterModel.from_files(files | {"meters.safetensors": files["meters.safetensors"][:-1] + b"x"})


def visits(model, use_kw):
    watched, columns = replay(model, use_kw)
    last = days().place(LAST_DAY)
    band = (np.pad(columns[name], ((0, 0), (last - 17, 0), (0, 0))) for name in ("p10_kw", "p90_kw"))
    return watched.visits(*band, last, watched.common(last))


def test_each_kind_of_fault_is_named_and_sound_meters_are_left_alone(model):
    use_kw = use_and_weather()[0]
    true_kwh = use_kw["m0"][-96:].sum() / 4
    night = np.isin(use_kw.index.tz_convert(TIMEZONE).hour, [22, 23, 0, 1, 2, 3, 4, 5])
    use_kw.iloc[-96:, [0, 3, 4, 5]] *= [0, 1.8, 0.4, np.nan]
    use_kw.iloc[-96:, 1] *= np.where(night[-96:], 2, 1)
    use_kw.iloc[-240:-160, 8] *= 2  # which is over
    found = visits(model, use_kw)
    kinds = {0: "stopped", 1: "running at night", 3: "stepped up", 4: "stepped down", 5: "stopped"}
    assert found["kind"].to_dict() == kinds
    assert set(found["onset"]) == {days().place(LAST_DAY) - 3}
    assert found.loc[0, "kwh_per_day"] == pytest.approx(true_kwh, rel=0.25)


def test_a_change_that_all_meters_share_is_no_fault(model):
    use_kw = use_and_weather()[0]
    use_kw.iloc[-96:] *= 0.5
    assert visits(model, use_kw).empty


def test_poor_cooling_by_hand():
    use_kw, (volume_m3, return_c) = np.full((5, HOURS), 46.52), np.full((2, 5, HOURS), np.nan)
    volume_m3[:3], return_c[3:] = [[1], [1], [4]], 35  # 40 K, 40 K and 10 K
    volume_m3[1, -96:], return_c[4, -72:] = 2, 45
    found = poor_cooling(use_kw, volume_m3, return_c, use_kw[:, 0], min_cooling_k=15, max_return_c=60)
    assert found["evidence"].to_dict() == {
        1: "cools by 20 K, not 40",
        2: "cools by 10 K, not 15",
        4: "returns 45 °C, not 35",
    }
    # 48 m³ × 1.163 × 20 K, 96 m³ × 1.163 × 5 K, and a quarter of the day's heat
    assert found["kwh_per_day"].to_dict() == pytest.approx({1: 1116.48, 2: 558.24, 4: 279.12})
    assert found["days"].to_dict() == {1: 4, 2: 42, 4: 3}
