"""Billund's 2026 as it would have gone: a publication every day, and a retraining every week.

python -m benchmarks.replay [LAST_DAY] [key=value ...]
"""

import sys
from contextlib import redirect_stdout
from datetime import date
from io import StringIO
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.measure import show
from benchmarks.networks import NETWORKS, billund_with_plant
from heatprice.cli.job import run_job
from heatprice.config.compose import compose_values, parse_request
from heatprice.core.clock import day_hours, days_between
from heatprice.core.notices import Notices
from heatprice.core.quiet import silence_libraries
from heatprice.workspace.published import Published

FIRST_DAY, LAST_DAY = date(2026, 1, 1), date(2026, 6, 23)  # the last whole day of the meter
TIMEZONE = NETWORKS["billund"].timezone


def main(words: list[str]) -> None:
    silence_libraries()
    last = date.fromisoformat(words.pop(0)) if words and "=" not in words[0] else LAST_DAY
    days = days_between(FIRST_DAY, last)
    with TemporaryDirectory() as workspace:
        values = compose_values(
            parse_request([*billund_with_plant(), "dataset=D", f"workspace={workspace}", *words])
        )
        for place, day in enumerate(days):
            with redirect_stdout(said := StringIO()):
                if place % 7 == 0:
                    run_job("retrain", values | {"day": day})
                run_job("publish", values | {"day": day})
            for line in said.getvalue().splitlines():
                if line.startswith("Version"):
                    print(day, line, flush=True)
        with redirect_stdout(StringIO()):
            everything = {**values["status"], "days": len(days)}
            scores = run_job("status", values | {"status": everything}, Notices(quiet=True)).metrics
        published = [Published(Path(workspace)).read(day) for day in days]
        rows = [len(pd.read_csv(Path(workspace, "published", f"{day}.csv"))) for day in days]

    whole = sum(count == len(day_hours(day, TIMEZONE)) for count, day in zip(rows, days, strict=True))
    show("Days published with the right number of hours", whole, at_least=len(days))
    show("Days with a fallback", sum(each.fallback is not None for each in published))
    show("Champions", len({each.model_version for each in published} - {None}))
    for name, value in scores.items():
        show(name, value)


if __name__ == "__main__":
    main(sys.argv[1:])
