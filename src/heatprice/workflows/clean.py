"""A network's meter, or its customers' meters, with faults flagged and the short ones repaired."""

from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from heatprice.cleansing.clusters import Clusters, cluster_meters
from heatprice.cleansing.meters import cleanse_meters, meter_faults, meter_summary, network_demand
from heatprice.config.settings import NetworkSettings
from heatprice.core.console import progress_bar
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_measured_weather, read_network, required_timezone, told
from heatprice.reading.series import read_customers
from heatprice.report.data.cleansing import cleansing_section, fault_counts, meters_section
from heatprice.report.data.clusters import cluster_table, clusters_section
from heatprice.report.page import render_page
from heatprice.workflows.outcome import Outcome, clean_csv


@dataclass(frozen=True, eq=False)
class CleansedMeters:
    use_kw: pd.DataFrame  # a column for each meter
    flags: pd.DataFrame
    total: pd.DataFrame  # demand_mw and flag of their sum
    clusters: Clusters


@dataclass(frozen=True, eq=False)
class CleanResult:
    name: str
    timezone: str
    cleansed: pd.DataFrame  # demand_mw and flag
    raw_mw: pd.Series | None  # None where `cleansed` is the sum of the meters
    meters: CleansedMeters | None
    inputs: tuple[Path, ...]


def clean_readings(settings: NetworkSettings, seed: int, notices: Notices) -> CleanResult:
    def clean_meters(temperature: pd.Series | None, timezone: str) -> CleansedMeters:
        read_kw = told(read_customers(data.customers, settings.read.customers, timezone), notices)
        with progress_bar("Cleansing meters") as progress:
            use_kw, flags = cleanse_meters(read_kw, temperature, timezone, progress)
        clusters = cluster_meters(use_kw, temperature, timezone, seed)
        return CleansedMeters(use_kw, flags, network_demand(use_kw, flags), clusters)

    data = settings.data
    inputs = data.demand + data.weather + data.customers
    if data.customers and not data.demand:
        name, timezone = ", ".join(file.name for file in data.customers), required_timezone(settings)
        weather = read_measured_weather(settings, notices)
        meters = clean_meters(None if weather is None else weather["temperature"], timezone)
        return CleanResult(name, timezone, meters.total, None, meters, inputs)
    network = read_network(settings, notices)
    beside = clean_meters(network.temperature, network.timezone) if data.customers else None
    raw_mw = network.readings["demand_mw"]
    return CleanResult(network.name, network.timezone, network.cleansed, raw_mw, beside, inputs)


def present(result: CleanResult, notices: Notices) -> Outcome:
    cleansed, timezone = result.cleansed, result.timezone
    files, tables = {"clean.csv": clean_csv(cleansed, timezone)}, {}
    sections = [] if result.raw_mw is None else [cleansing_section(result.raw_mw, cleansed, timezone)]
    if meters := result.meters:
        summary, faults = meter_summary(meters.use_kw, meters.flags), meter_faults(meters.flags)
        files |= {
            "meters.csv": csv_text(summary.assign(cluster=meters.clusters.labels.to_numpy())),
            "meters_kw.csv": csv_text(meters.use_kw, timezone),
            "meters_faults.csv": csv_text(faults, timezone),
            "meters_sum.csv": clean_csv(meters.total, timezone),
        }
        tables["Clusters of meters"] = cluster_table(meters.clusters)
        sections.append(meters_section(summary, faults, meters.total, timezone))
        sections.append(clusters_section(meters.clusters))
    flagged, empty = int(cleansed["flag"].ne("ok").sum()), int(cleansed["demand_mw"].isna().sum())
    notices.note(f"Of {len(cleansed):,} hours, {flagged:,} are flagged and {empty:,} are left empty.")
    if flagged:
        tables["Faults in clean.csv"] = fault_counts(cleansed)
    report = render_page("Cleansed demand", result.name, sections, notices.notes, notices.warnings)
    return Outcome(
        files=files | {"report.html": report},
        replaces=["meters.csv", "meters_kw.csv", "meters_faults.csv", "meters_sum.csv"],
        tables=tables,
        metrics={"flagged_hours": flagged, "empty_hours": empty, "hours": len(cleansed)},
        inputs=result.inputs,
    )
