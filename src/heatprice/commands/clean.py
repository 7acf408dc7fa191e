"""Read a meter, flag its faults and repair the short ones.

  heatprice clean data.demand=meter.csv data.timezone=Europe/Stockholm

  data.demand, data.timezone   the network (default: a synthetic town)
  data.weather                 optional; it improves the repairs
  data.customers               many meters, to cleanse, sum and cluster; with or without data.demand
  read.demand.*                hints for a file that cannot be read without them

Writes clean.csv (time, demand_mw, flag) and report.html. With data.customers also meters.csv (a row a meter),
meters_kw.csv (hourly use), meters_faults.csv and meters_sum.csv. Without data.demand, clean.csv is their sum.
"""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from heatprice.cleansing.clusters import cluster_meters
from heatprice.cleansing.meters import cleanse_meters, meter_faults, meter_summary, network_demand
from heatprice.config.settings import Settings
from heatprice.core.console import progress_bar
from heatprice.core.files import csv_text
from heatprice.core.notices import Notices
from heatprice.inputs.network import read_measured_weather, read_network, required_timezone, told
from heatprice.reading.series import read_customers
from heatprice.report.cleansing import cleansing_section, fault_counts, meters_section
from heatprice.report.clusters import cluster_table, clusters_section
from heatprice.report.page import Section, render_page
from heatprice.workflows.outcome import Outcome, clean_csv


@dataclass
class _Results:
    files: dict[str, str] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    sections: list[Section] = field(default_factory=list)


def run(settings: Settings, notices: Notices) -> Outcome:
    data, results = settings.data, _Results()
    if data.customers and not data.demand:
        name, timezone = ", ".join(Path(file).name for file in data.customers), required_timezone(settings)
        weather = read_measured_weather(settings, notices)
        temperature = None if weather is None else weather["temperature"]
        cleansed = _add_meters(results, settings, notices, temperature, timezone)
    else:
        network = read_network(settings, notices)
        name, timezone, cleansed = network.name, network.timezone, network.cleansed
        results.sections.append(cleansing_section(network.readings["demand_mw"], cleansed, timezone))
        if data.customers:
            _add_meters(results, settings, notices, network.temperature, timezone)
    flagged, empty = int(cleansed["flag"].ne("ok").sum()), int(cleansed["demand_mw"].isna().sum())
    notices.note(f"Of {len(cleansed):,} hours, {flagged:,} are flagged and {empty:,} are left empty.")
    if flagged:
        results.tables["Faults in clean.csv"] = fault_counts(cleansed)
    report = render_page("Cleansed demand", name, results.sections, notices.notes, notices.warnings)
    return Outcome(
        files={"clean.csv": clean_csv(cleansed, timezone), **results.files, "report.html": report},
        replaces=["meters.csv", "meters_kw.csv", "meters_faults.csv", "meters_sum.csv"],
        tables=results.tables,
        metrics={"flagged_hours": flagged, "empty_hours": empty, "hours": len(cleansed)},
        inputs=data.demand + data.weather + data.customers,
    )


def _add_meters(
    results: _Results, settings: Settings, notices: Notices, temperature: pd.Series | None, timezone: str
) -> pd.DataFrame:
    """Cleanse and cluster the customers' meters, and return their sum."""
    use_kw = told(read_customers(settings.data.customers, settings.read.customers, timezone), notices)
    with progress_bar("Cleansing meters") as progress:
        cleansed_kw, flags = cleanse_meters(use_kw, temperature, timezone, progress)
    total = network_demand(cleansed_kw, flags)
    clusters = cluster_meters(cleansed_kw, temperature, timezone, settings.seed)
    summary, faults = meter_summary(cleansed_kw, flags), meter_faults(flags)
    results.files |= {
        "meters.csv": csv_text(summary.assign(cluster=clusters.labels.to_numpy())),
        "meters_kw.csv": csv_text(cleansed_kw, timezone),
        "meters_faults.csv": csv_text(faults, timezone),
        "meters_sum.csv": clean_csv(total, timezone),
    }
    results.tables["Clusters of meters"] = cluster_table(clusters)
    results.sections += [meters_section(summary, faults, total, timezone), clusters_section(clusters)]
    return total
