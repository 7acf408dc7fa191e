import shutil

import numpy as np
import pandas as pd
import pytest

from heatprice.workflows import contest
from tests.files import town_hours
from tests.town import DAY, ISSUED, RIDGE, TRAINED_FOR, hours_with, table


def test_the_first_model_is_the_champion_and_a_rerun_changes_nothing(town):
    done = town.run("retrain", *RIDGE, f"day={TRAINED_FOR}")

    assert "Version 1 stays the champion" in done.stdout
    assert town.sql("SELECT version, current_stage FROM model_versions") == [(1, "None")]
    assert town.aliases["champion"] == 1
    assert town.tags(1)["trained_until"] == "2025-03-14T13:00:00+00:00"
    assert any(
        "0 new days" in reason for (reason,) in town.sql("SELECT value FROM tags WHERE key = 'reason'")
    )


def test_a_worse_challenger_is_registered_but_not_promoted(town, monkeypatch):
    compared = []
    nmae_pct = contest._nmae_pct
    monkeypatch.setattr(contest, "_nmae_pct", lambda *given: compared.append(given) or nmae_pct(*given))

    assert town.run("retrain", "model=naive").code == 0

    assert town.aliases == {"champion": 1, "challenger": 2}
    assert town.tags(2)["decision"] == "not promoted"
    assert "From 2025-03-25 to 2025-04-03" in town.tags(2)["reason"]
    assert [str(model.trained_until.date()) for model, _, _ in compared] == ["2025-03-14", "2025-03-24"]


def test_a_better_one_is_promoted_and_rolled_back_in_one_command(new_town):
    new_town.run("retrain", "model=naive", f"day={TRAINED_FOR}")
    assert new_town.run("rollback").code == 2

    new_town.run("retrain", *RIDGE, f"day={TRAINED_FOR}")  # no new data: the champion has seen every day

    assert new_town.aliases["champion"] == 2
    assert "fitted again without them" in new_town.tags(2)["reason"]
    assert new_town.tags(2)["trained_until"] == new_town.tags(1)["trained_until"]

    new_town.damage_model(2)
    new_town.lose_spares()
    assert "earlier version 1" in new_town.publish()["fallback"]

    assert new_town.run("rollback").code == 0
    published = new_town.publish(day="2025-03-21")
    assert (published["model_version"], published["fallback"]) == (1, None)


def test_a_broken_challenger_leaves_the_champion(town, monkeypatch):
    train_each = contest.train_each

    def diverged(*given):
        forecasters = train_each(*given)
        for weights in forecasters[0].members[0].save().values():
            if weights.dtype.kind == "f":
                weights[...] = np.nan
        return forecasters

    monkeypatch.setattr(contest, "train_each", diverged)
    done = town.run("retrain", *RIDGE)

    assert "The challenger is broken" in done.stderr
    assert town.aliases == {"champion": 1, "challenger": 1}
    assert ("FAILED",) in town.sql("SELECT status FROM runs")


@pytest.mark.parametrize(
    ("hours", "words", "reason"),
    [
        (None, ["day=2025-03-01"], "later data"),
        (hours_with("demand_mw", "2025-03-20", "2025-04-03 12:00", np.nan), [], "too few to compare"),
    ],
)
def test_the_champion_stays_when_no_fair_comparison_can_be_made(town, hours, words, reason):
    assert reason in town.write(hours).run("retrain", *RIDGE, *words).stdout
    assert town.aliases["champion"] == 1


def test_a_damaged_champion_is_replaced(town):
    town.damage_model(1)
    town.run("retrain", *RIDGE)
    assert town.aliases["champion"] == 2


def test_the_synthetic_town_is_kept_out_of_a_real_workspace(town):
    for command in (["retrain"], ["publish", "day=2023-03-01"]):
        done = town.heatprice(*command, f"workspace={town.workspace}")
        assert done.code == 2
        assert "real network" in done.stderr


def test_a_moved_model_loads_as_a_pyfunc_without_a_pickle(town, monkeypatch):
    import mlflow

    published = table(town.publish())
    moved = shutil.move(town.workspace, town.folder / "moved here")
    town.heatprice("status", f"workspace={moved}")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{moved}/mlflow.db")
    hours = town_hours(last=DAY)[["demand_mw", "temperature"]]
    hours.loc[ISSUED:, "demand_mw"] = np.nan

    model = mlflow.pyfunc.load_model("models:/heatprice@champion")
    forecast = model.predict(hours.reset_index())

    assert list(forecast["time"].map(pd.Timestamp.isoformat)) == list(published.index)
    assert list(forecast["forecast_mw"]) == pytest.approx(list(published["demand_mw"]))
    assert model.metadata.metadata == {"format": 1}
    kinds = {file.suffix for file in (moved / "mlartifacts").rglob("*") if file.is_file()}
    assert kinds == {"", ".json", ".safetensors", ".txt", ".whl", ".yaml"}


def test_a_registry_elsewhere_is_asked_through_mlflow(town, monkeypatch):
    town.run("status")  # points the copy at its own artifacts
    database = shutil.move(town.workspace / "mlflow.db", town.folder / "elsewhere.db")
    monkeypatch.setenv("MLFLOW_TRACKING_URI", f"sqlite:///{database}")

    assert town.publish()["fallback"] is None
    assert "no champion" in town.publish("tracking.experiment=other", day="2025-03-21")["fallback"]
