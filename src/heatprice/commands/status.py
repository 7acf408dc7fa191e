"""Show how the champion and the published prices are doing.

  heatprice status data.demand=meter.csv data.timezone=Europe/Stockholm plant_file=plant.yaml

Scores the published forecasts against the demand that came. Exits with 1 when someone should look.

  data.*, plant, plant_file, pricing.*   as for `heatprice publish`
  day                                    as it stood at this day's issue time (default: now)
  status.days                            how many published days to score (default: 28)
  status.max_age_days                    of the champion (default: 90)

Writes status.json, and scores.csv with each published hour beside its actual.
"""

from datetime import date
from itertools import islice
from typing import Any

import pandas as pd

from heatprice.config.settings import Settings
from heatprice.core.clock import issue_time, last_issued_day
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.files import csv_text, json_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.synthetic import town
from heatprice.workflows.champion import registry_of
from heatprice.workflows.monitoring import alarms, track_record
from heatprice.workflows.outcome import Outcome
from heatprice.workflows.status import beside_actuals, revenue
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published

_GRACE = pd.Timedelta(minutes=15)  # for the day's publication to finish


def run(settings: Settings, notices: Notices) -> Outcome:
    if not settings.workspace.is_dir():
        raise InputError(f"{settings.workspace}: there is no such folder. Check workspace=DIR.")
    published, findings = Published(settings.workspace), list[str]()
    latest = next(published.before(date.max), None)
    zone = settings.data.timezone or (latest.timezone if latest else town.TIMEZONE)
    now = issue_time(settings.day, zone) if settings.day else pd.Timestamp.now("UTC")
    due = settings.day or last_issued_day(now - _GRACE, zone)
    recent = list(islice(published.before(due + pd.Timedelta(days=1)), settings.status.days))

    champion = _champion(settings, now, zone, findings)
    if not recent or recent[0].day != due:
        findings.append(f"The prices for {due} are due, but not published, or their file is damaged.")
    if recent and recent[0].fallback:
        findings.append(f"The prices for {recent[0].day} are a fallback. {recent[0].fallback}")
    hours, figures = _scored(recent, now, settings, notices)
    findings += alarms(figures)

    notices.warn(*findings)
    if not findings:
        notices.note("All is well.")
    days = {
        "due": str(due),
        "latest": str(recent[0].day) if recent else None,
        "days": len(recent),
        "fallback_days": sum(each.fallback is not None for each in recent),
    }
    report = {"findings": findings, "champion": champion, "published": days, "scores": figures}
    parts: dict[str, dict[str, Any]] = {"Champion": champion, "Published": days, "Scores": figures}
    return Outcome(
        files={"status.json": json_text({"format": 1, **report})}
        | ({} if hours is None else {"scores.csv": csv_text(hours, zone)}),
        replaces=["scores.csv"],
        tables={title: pd.DataFrame([row]) for title, row in parts.items() if row},
        metrics=figures,
        exit_code=int(bool(findings)),
    )


def _champion(settings: Settings, now: pd.Timestamp, zone: str, findings: list[str]) -> dict[str, Any]:
    registry = registry_of(settings)
    try:
        if (version := registry.champion()) is None:
            findings.append("There is no champion. Run `heatprice retrain`.")
            return {}
        forecaster = registry.load(version).forecaster
    except HeatpriceError as error:
        findings.append(f"The champion cannot be loaded. {error}")
        return {}
    if (age_days := (now - forecaster.trained_until).days) > settings.status.max_age_days:
        findings.append(
            f"The champion has learnt nothing in {age_days} days. See that `heatprice retrain` runs."
        )
    return {
        "version": version.number,
        "model": forecaster.name,
        "dataset": forecaster.dataset,
        "trained_until": forecaster.trained_until.tz_convert(zone).isoformat(),
        "age_days": age_days,
        "reason": version.tags.get("restored", version.tags.get("reason")),
    }


def _scored(
    recent: list[Publication], now: pd.Timestamp, settings: Settings, notices: Notices
) -> tuple[pd.DataFrame | None, dict[str, float]]:
    recent = [each for each in recent if each.synthetic == (not settings.data.demand)]
    if not recent:
        notices.note("Nothing is scored: no day of this network is published. Check data.demand.")
        return None, {}
    network = read_network(settings, notices, until=now)
    hours = beside_actuals(recent, network)
    if hours["actual_mw"].isna().all():
        notices.note("Nothing is scored: the demand does not reach a published day yet.")
        return hours, {}
    figures = track_record(hours.dropna(subset="actual_mw"), network.timezone)
    return hours, figures | revenue(hours, recent[0].currency, network, settings, notices)
