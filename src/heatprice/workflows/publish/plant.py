"""Which plant serves: the one that is given or, after a large change that is held, the last accepted."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from heatprice.config.settings import PublishSettings
from heatprice.core.errors import InputError
from heatprice.core.files import json_text
from heatprice.core.notices import Notices
from heatprice.core.numbers import readable
from heatprice.core.schema import validate
from heatprice.plant.plant import Plant
from heatprice.plant.slips import pricing_slips, slips
from heatprice.pricing.pricer import Pricer
from heatprice.pricing.settings import PricingSettings
from heatprice.workflows.publish.checks.plant import Difference, differences, price_move
from heatprice.workflows.publish.fallbacks import CannotPrice, Fallbacks
from heatprice.workflows.publish.prices import PricedDay
from heatprice.workspace.publication import PlantUsed
from heatprice.workspace.published import Published
from heatprice.workspace.state import AcceptedPlant, accepted_plant

_NAMED_KEYS = 6
_TO_ACCEPT = (
    "If the change is right, run `heatprice publish accept=plant`, with revise=REASON for this day too."
)

Load = Callable[[PublishSettings, Fallbacks], Pricer]
Price = Callable[[Pricer, Fallbacks], PricedDay]


@dataclass(frozen=True, eq=False)
class ServingPlant:
    pricer: Pricer
    day: PricedDay
    accepted: AcceptedPlant  # what the next day's plant is compared with


def serving_plant(settings: PublishSettings, load: Load, price: Price, fallbacks: Fallbacks) -> ServingPlant:
    last = _last_accepted(settings)
    may_hold = settings.checks.hold and "plant" not in settings.accept
    try:
        pricer = load(settings, fallbacks)
    except InputError as error:
        if last is None or not may_hold or settings.revise or isinstance(error, CannotPrice):
            raise
        fallbacks.add("The plant could not be read, so the last accepted one serves.", error)
        pricer = load(_settings_of(last, settings), fallbacks)
        return ServingPlant(pricer, price(pricer, fallbacks), last)
    name = settings.plant_file.name if settings.plant_file else "conf/plant"
    given = AcceptedPlant(
        name, _dumped(pricer.site.plant), pricer.settings.model_dump(mode="json"), not settings.data.demand
    )
    new = ServingPlant(pricer, price(pricer, fallbacks), given)
    if last is None and "plant" not in settings.accept:
        _warn_of_slips(pricer.site.plant, None, fallbacks)
    if last is None or not any(
        [*differences(last.plant, given.plant), *differences(last.pricing, given.pricing)]
    ):
        return new

    aside = Fallbacks(Notices(quiet=True), list(fallbacks.reasons))
    try:
        old_pricer = load(_settings_of(last, settings), aside)
        if not (changes := list(differences(_described(old_pricer), _described(pricer)))):
            return new
        old = ServingPlant(old_pricer, price(old_pricer, aside), last)
    except InputError as error:
        fallbacks.warn("The plant has changed, and the earlier one cannot price this day to compare.", error)
        return new
    if "plant" not in settings.accept:
        _warn_of_slips(pricer.site.plant, old_pricer.site.plant, fallbacks)
    if not _is_large(changes, old, new, settings, fallbacks) or not may_hold:
        return new
    for reason in aside.reasons:
        fallbacks.add(reason)
    fallbacks.add("The changed plant is not accepted yet, so the last accepted one serves.", _TO_ACCEPT)
    return replace(old, accepted=replace(last, held=[str(change) for change in changes]))


def plant_record(serving: ServingPlant) -> tuple[PlantUsed, str]:
    """The plant as it was priced: after changes and scaling, and with the pricing settings."""
    plant, pricing = serving.pricer.site.plant, serving.pricer.settings
    definition = json_text({"format": 1, "plant": _dumped(plant), "pricing": pricing.model_dump()})
    sha256 = hashlib.sha256(definition.encode()).hexdigest()
    return PlantUsed(name=serving.accepted.name, note=plant.note, sha256=sha256), definition


def _last_accepted(settings: PublishSettings) -> AcceptedPlant | None:
    """Where state/ has none, as in a workspace from an earlier release, it is that of the latest day."""
    published = Published(settings.workspace)
    last = accepted_plant(settings.workspace)
    if last is None and (latest := next(published.before(date.max), None)):
        last = published.plant_of(latest)
    return last if last and last.synthetic == (not settings.data.demand) else None


def _dumped(plant: Plant) -> dict[str, Any]:
    return plant.model_dump(mode="json", exclude_defaults=True, warnings=False)


def _warn_of_slips(plant: Plant, accepted: Plant | None, fallbacks: Fallbacks) -> None:
    """Only of new ones, and by their keys. Loading the plant has told the figures on standard error."""
    known = slips(accepted) + pricing_slips(accepted) if accepted else []
    if keys := [slip.partition(":")[0] for slip in slips(plant) + pricing_slips(plant) if slip not in known]:
        fallbacks.warn(f"The plant may have a slip in {', '.join(keys)}.")


def _is_large(
    changes: list[Difference],
    old: ServingPlant,
    new: ServingPlant,
    settings: PublishSettings,
    fallbacks: Fallbacks,
) -> bool:
    """Show the change. One that was held stays so on a day when it happens to matter little."""
    before, after = old.day.priced.table["price"], new.day.priced.table["price"]
    move, keys = price_move(before, after), [change.key for change in changes]
    named = ", ".join(keys[:_NAMED_KEYS]) + (
        f" and {len(keys) - _NAMED_KEYS} more" * (len(keys) > _NAMED_KEYS)
    )
    text = (
        f"The plant or its pricing has changed in {named}. That moves the day's prices by {move:+.1%}, "
        f"from a mean of {readable(before.mean())} {old.pricer.currency} "
        f"to {readable(after.mean())} {new.pricer.currency}."
    )
    figures = "".join(f"\n  {change}" for change in changes)  # the plant's figures are not published
    was_held = settings.checks.hold and not set(old.accepted.held).isdisjoint(map(str, changes))
    is_large = abs(move) > settings.checks.max_price_move or was_held or "currency" in keys
    if is_large and "plant" not in settings.accept:
        fallbacks.warn(text, figures)
    else:
        fallbacks.notices.note(text + figures)
    return is_large


def _settings_of(accepted: AcceptedPlant, settings: PublishSettings) -> PublishSettings:
    pricing = validate(PricingSettings, accepted.pricing, "the last accepted plant", "pricing")
    own = {"plant": accepted.plant, "plant_file": None, "changes": {}, "pricing": pricing}
    return settings.model_copy(update=own)


def _described(pricer: Pricer) -> dict[str, Any]:
    plant = pricer.site.plant.model_dump(mode="json", warnings=False)
    return plant | {"pricing": pricer.settings.model_dump(mode="json")}
