"""The one tariff that is offered: the hourly price, and the charges that an invoice adds to it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from importlib.metadata import version
from typing import Any
from uuid import NAMESPACE_URL, UUID, uuid5

from heatprice.pricing.tariffs.tariff import MONTHS, Tariff
from heatprice.report.language import Utility, language
from heatprice.serving.pages import caveats
from heatprice.serving.tariff_api import with_vat
from heatprice.serving.tariff_objects import (
    ComponentPrice,
    DateInterval,
    InfoResponse,
    ListedTariff,
    PeakSettings,
    PriceComponent,
    PriceGroup,
    ReturnTemperatureSettings,
)
from heatprice.workspace.publication import Publication

_VERSION = version("heatprice")
_PEAK_DURATIONS = {"hourly_peak": "PT1H", "daily_mean_peak": "P1D"}
_COSTS = {
    "volume": "volume(c)*price(c)",
    "returnTemperature": "energy(c)*temperatureDeviation(c)*price(c)",
}
_NOT_STATED = "Its rule cannot be stated in this API, so no price is given. Ask the utility for its terms."


@dataclass(frozen=True)
class Offer:
    """Who sells the heat, and on which terms."""

    utility: Utility
    vat: float
    charges: Tariff = field(default_factory=Tariff)
    timezone: str = "UTC"  # until a day is published

    def id_of(self, part: str) -> UUID:
        """The same after a restart, and on any host."""
        return uuid5(NAMESPACE_URL, f"heatprice:{self.utility.org_number or self.utility.name or ''}:{part}")


def info(offer: Offer, latest: Publication | None) -> InfoResponse:
    return InfoResponse(
        implementation_version=_VERSION,
        tariff_data_last_updated=latest.created if latest else datetime.now(UTC),
        operator=offer.utility.name or "",
        time_zone=latest.timezone if latest else offer.timezone,
    )


def listed_tariff(offer: Offer, first: Publication, latest: Publication) -> ListedTariff:
    """It holds from the first published day to the end of the year in which the prices end."""
    last = latest.preview[-1].day if latest.preview else latest.day
    valid = DateInterval(from_including=first.day, to_excluding=date(last.year + 1, 1, 1))
    # The charges are today's: what they were in earlier years is not on record.
    year = DateInterval(
        from_including=max(first.day, date(latest.day.year, 1, 1)), to_excluding=valid.to_excluding
    )
    parts, words = _Components(offer, year, latest.currency), language(offer.utility.language)
    hourly = parts.component("energy", type="spot", unit="MWh", valid_period=valid)
    hourly.description = f"Set for each hour on the day before. See /prices?componentId={hourly.id}"
    flow = list(parts.flow())
    flow_costs = dict.fromkeys(_COSTS[str(each.measurement_method)] for each in flow) or [_COSTS["volume"]]

    def group(name: str, cost: str, components: list[PriceComponent]) -> PriceGroup:
        label = words.text(f"invoice.{name}")
        return PriceGroup(
            id=offer.id_of(f"{name} price"), name=label, cost_function=cost, components=components
        )

    return ListedTariff(
        id=offer.id_of("tariff"),
        name=words.text("prices.title"),
        description=" ".join(words.text(f"prices.{key}") for key in [*caveats([latest]), "hourly"]),
        published=first.created,
        valid_period=valid,
        time_zone=latest.timezone,
        company_name=offer.utility.name or "",
        company_org_no=offer.utility.org_number or "",
        fixed_price=group("fixed", "sum(price(c))", list(parts.fixed())),
        energy_price=group("energy", "sum(energy(p)*price(p))", [hourly]),
        power_price=group("capacity", "sum(peak(c)*price(c))", list(parts.capacity())),
        efficiency_price=group("flow", "+".join(f"sum({cost})" for cost in flow_costs), flow),
    )


def other_ids(tariff: ListedTariff) -> set[UUID]:
    """Of all that is listed and has no hourly price."""
    groups = tariff.fixed_price, tariff.power_price, tariff.efficiency_price
    return {group.id for group in groups} | {each.id for group in groups for each in group.components}


@dataclass(frozen=True)
class _Components:
    """A charge gets a price only where the API's cost function gives what is billed. No customer is named."""

    offer: Offer
    valid: DateInterval
    currency: str

    def component(self, name: str, key: str = "", amount: float | None = None, **keys: Any) -> PriceComponent:
        offer, currency = self.offer, self.offer.charges.currency or self.currency
        price = None
        if amount is not None:
            price = ComponentPrice(
                price_ex_vat=amount, price_inc_vat=with_vat(amount, offer.vat), currency=currency
            )
        usual = {"type": "public", "valid_period": self.valid, "description": None if price else _NOT_STATED}
        label = language(offer.utility.language).text(f"invoice.{name}")
        return PriceComponent(id=offer.id_of(key or name), name=label, price=price, **usual | keys)

    def fixed(self) -> Iterator[PriceComponent]:
        if amount := self.offer.charges.fixed_per_year:
            yield self.component("fixed", amount=amount, priced_period="P1Y")

    def capacity(self) -> Iterator[PriceComponent]:
        if (capacity := self.offer.charges.capacity) is None:
            return
        duration = _PEAK_DURATIONS.get(capacity.basis)
        if duration and not capacity.brackets and not capacity.years_back:
            amount = round(capacity.share * (capacity.price_per_kw_year or 0.0), 9)
            peak = PeakSettings(peak_duration=duration)
            yield self.component(
                "capacity", "", amount, type="peak", unit="kW", peak_identification_settings=peak
            )
        else:
            yield self.component("capacity", type="peak", unit="kW")

    def flow(self) -> Iterator[PriceComponent]:
        if (flow := self.offer.charges.flow) is None:
            return
        all_year = set(flow.months) == set(MONTHS)
        if flow.price_per_m3:
            amount = flow.price_per_m3 if all_year else None
            yield self.component("flow", "volume", amount, measurement_method="volume", unit="m³")
        if rule := flow.return_temperature:
            is_linear = not rule.neutral_k and rule.bonus_per_mwh_k in (None, rule.charge_per_mwh_k)
            yield self.component(
                "flow",
                "return temperature",
                rule.charge_per_mwh_k if all_year and is_linear else None,
                measurement_method="returnTemperature",
                unit="MWh·°C",
                return_temperature_settings=ReturnTemperatureSettings(
                    fixed_reference_temperature=rule.reference_c
                ),
            )
