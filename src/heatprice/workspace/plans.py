"""The workspace's plans/ folder: what each day's production plan hands on to later ones."""

import json
from collections.abc import Callable
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import Literal, Self

from pydantic import AwareDatetime, Field, model_validator

from heatprice.core.errors import HeatpriceError
from heatprice.core.files import write_atomically
from heatprice.core.formats import StoredFormat
from heatprice.core.schema import Schema
from heatprice.pricing.plans.plan import Plan
from heatprice.pricing.plans.state import PlantState

PLAN = StoredFormat("plan")


class StoredPlan(Schema):
    format: Literal[1] = 1
    start: AwareDatetime
    currency: str
    synthetic: bool
    published: bool = Field(description="A day's prices follow it")
    closing: dict[date, PlantState] = Field(min_length=1, description="At the end of each day")
    level_mwh: dict[str, list[float]] = Field(description="At the start, and after each hour")
    on: dict[str, str] = Field(description="A 1 or a 0 for each hour")

    @property
    def day(self) -> date:
        return min(self.closing)

    @classmethod
    def of(cls, plan: Plan, synthetic: bool, published: bool) -> Self:
        levels, on = plan.schedule.dispatch.level_mwh, plan.schedule.on
        return cls(
            start=plan.hours[0].to_pydatetime(),
            currency=plan.plant.currency,
            synthetic=synthetic,
            published=published,
            closing=plan.closing,
            level_mwh={name: [plan.opening.level_mwh[name], *mwh.tolist()] for name, mwh in levels.items()},
            on={name: "".join("01"[each] for each in hours.tolist()) for name, hours in on.items()},
        )

    @model_validator(mode="after")
    def _check_hours(self) -> Self:
        if len({*map(len, self.on.values()), *(len(mwh) - 1 for mwh in self.level_mwh.values())}) != 1:
            raise ValueError("the units have different hours")
        return self


def plan_path(workspace: Path, day: date) -> Path:
    return workspace / "plans" / f"{day}.json"


def keep_plan(workspace: Path, plan: StoredPlan) -> bool:
    """Whether it was kept. The plan behind a published price gives way only to that of a revision."""
    path = plan_path(workspace, plan.day)
    with suppress(HeatpriceError):
        if not plan.published and path.exists() and _read(path).published:
            return False
    write_atomically(path, plan.model_dump_json(indent=1) + "\n")
    return True


def plan_before(
    workspace: Path, day: date, synthetic: bool, warn: Callable[[str], None]
) -> StoredPlan | None:
    """The latest readable plan of this network that begins before `day`."""
    for path in sorted(plan_path(workspace, day).parent.glob("????-??-??.json"), reverse=True):
        if path.stem < str(day):
            try:
                if (plan := _read(path)).synthetic == synthetic:
                    return plan
            except HeatpriceError as error:
                warn(str(error))
    return None


def _read(path: Path) -> StoredPlan:
    try:
        plan = StoredPlan.model_validate(PLAN.migrated(json.loads(path.read_bytes())))
        if str(plan.day) == path.stem:
            return plan
    except HeatpriceError as error:
        raise HeatpriceError(f"plans/{path.name}: is not used. {error}") from None
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise HeatpriceError(f"plans/{path.name}: is damaged, and is not used. Restore it, or move it away.")
