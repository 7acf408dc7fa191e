"""How the champion and the published prices are doing."""

from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

import pandas as pd

from heatprice.config.settings import PublishSettings, StatusSettings
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_network
from heatprice.synthetic import town
from heatprice.workflows.accounts.daily import balance_status
from heatprice.workflows.alerts import faulty_addresses, send_alert
from heatprice.workflows.champion import on_champions_time, registry_of
from heatprice.workflows.monitoring import alarms, beside_actuals, revenue, track_record
from heatprice.workflows.publish.runs import spot_wait
from heatprice.workspace.mlflow.registry import Registry
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published
from heatprice.workspace.schedule import schedule_warnings

_GRACE = pd.Timedelta(minutes=15)  # for the day's publication to finish


@dataclass(frozen=True, eq=False)
class Status:
    findings: list[str]  # each calls for a look
    champion: dict[str, Any]
    published: dict[str, Any]
    scores: dict[str, float]
    hours: pd.DataFrame | None  # as published, beside their actuals
    timezone: str


def check_status(settings: PublishSettings, limits: StatusSettings, notices: Notices) -> Status:
    if not settings.workspace.is_dir():
        raise InputError(f"{settings.workspace}: there is no such folder. Check workspace=DIR.")
    settings = on_champions_time(settings)
    published, findings = Published(settings.workspace), list[str]()
    latest = next(published.before(date.max), None)
    zone = settings.data.timezone or (latest.timezone if latest else town.TIMEZONE)
    now = settings.issue.issued(settings.day, zone) if settings.day else pd.Timestamp.now("UTC")
    due = settings.day or settings.issue.last_issued_day(now - _GRACE - spot_wait(settings), zone)
    recent = list(islice(published.before(due + pd.Timedelta(days=1)), limits.days))

    champion = _champion(registry_of(settings), limits.max_age_days, now, zone, findings)
    if not recent or recent[0].day != due:
        findings.append(f"The prices for {due} are due, but not published, or their file is damaged.")
    if recent and recent[0].fallback:
        findings.append(f"The prices for {recent[0].day} are a fallback. {recent[0].fallback}")
    if recent and recent[0].warnings:
        findings.append(f"The prices for {recent[0].day} have warnings. {' '.join(recent[0].warnings)}")
    hours, figures = _scored(recent, due, now, settings, notices, findings)
    findings += [*alarms(figures), *faulty_addresses(settings.alerts)]

    notices.warn(*findings, *schedule_warnings(settings.workspace))
    send_alert(settings, "the status calls for a look", findings, notices)
    if not findings:
        notices.note("All is well.")
    days = {
        "due": str(due),
        "latest": str(recent[0].day) if recent else None,
        "days": len(recent),
        "fallback_days": sum(each.fallback is not None for each in recent),
        "warning_days": sum(bool(each.warnings) for each in recent),
    }
    return Status(findings, champion, days, figures, hours, zone)


def _champion(
    registry: Registry, max_age_days: int, now: pd.Timestamp, zone: str, findings: list[str]
) -> dict[str, Any]:
    try:
        if (version := registry.champion()) is None:
            findings.append("There is no champion. Run `heatprice retrain`.")
            return {}
        forecaster = registry.load(version).forecaster
    except HeatpriceError as error:
        findings.append(f"The champion cannot be loaded. {error}")
        return {}
    if (age_days := (now - forecaster.trained_until).days) > max_age_days:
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
    recent: list[Publication],
    due: date,
    now: pd.Timestamp,
    settings: PublishSettings,
    notices: Notices,
    findings: list[str],
) -> tuple[pd.DataFrame | None, dict[str, float]]:
    recent = [each for each in recent if each.synthetic == (not settings.data.demand)]
    if not recent:
        notices.note("Nothing is scored: no day of this network is published. Check data.demand.")
        return None, {}
    try:
        network = read_network(settings, notices, until=now)
    except (HeatpriceError, OSError) as error:
        findings.append(f"Nothing is scored, since an input cannot be read. {error}")
        return None, {}
    hours = beside_actuals(recent, network)
    if hours["actual_mw"].isna().all():
        notices.note("Nothing is scored: the demand does not reach a published day yet.")
        return hours, {}
    figures = track_record(hours.dropna(subset="actual_mw"), network.timezone)
    try:
        figures |= revenue(hours, recent, network, settings, notices)
        balance, balance_findings = balance_status(due, network, settings, notices)
        figures |= balance
        findings += balance_findings
    except (HeatpriceError, OSError) as error:
        findings.append(f"The revenue is not scored, since the plant or its spot prices fail. {error}")
    return hours, figures
