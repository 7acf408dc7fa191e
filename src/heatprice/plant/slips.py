"""Figures that are possible, but so unusual that they are likely slips. docs/plant.md has the limits."""

import re
from collections.abc import Iterator

import numpy as np

from heatprice.core.clock import HOURS_PER_YEAR
from heatprice.plant.currencies import CHEAP_TO_BUILD_EUR, known_rate, lowest_rate, other_currency, size
from heatprice.plant.dated import ByDate, ByPeriod, DatedColumn, levels
from heatprice.plant.plant import Distribution, Plant
from heatprice.plant.series import Array, Figure, dated_figures
from heatprice.plant.units import Unit

_LOWEST_PRICE_EUR, _HIGHEST_PRICE_EUR, _LOWEST_CHARGE_EUR = 0.5, 1500, 0.03  # per MWh
_LOWEST_OM_EUR_PER_MW_YEAR = 5
_LOW_SPOT_MEAN_EUR, _LOW_SPOT_PEAK_EUR = 15, 100
_FAR = 30  # times: about halfway to a slip of a thousand
_WEEK_HOURS = 168
_OTHER_MEASURE = re.compile(
    r"(?:/|per[ _])\s*(GJ|MJ|Gcal|[NS]?m[3³]|t|tonne|ton|kg|l|litre|liter|therm)\b", re.I
)
_BY_THE_KWH = "If it is by the kWh, multiply it by 1000."
_IN_THOUSANDS = "If it is in thousands or millions, write it out in full."


def slips(plant: Plant, peak_mw: float | None = None) -> list[str]:
    """Warnings that name the key and the likely slip. `peak_mw` is the highest demand, if known."""
    rate = lowest_rate(plant)
    found = [*_rates(plant), *_prices(plant, rate), *_labels(plant)]
    for name, unit in plant.units.items():
        key = f"units.{name}"
        too_large = [*_size(key, unit, peak_mw)]
        found += [*(too_large or _fixed_costs(key, unit, rate)), *_lifetime(key, unit), *_yield(key, unit)]
    capacity_mw = sum(map(size, plant.producers.values()))
    is_to_be_sized = any(unit.extend for unit in plant.producers.values())
    if peak_mw and 0 < capacity_mw * _FAR < peak_mw and not is_to_be_sized:
        found.append(
            f"units: they make {capacity_mw:g} MW in all, but the demand reaches {peak_mw:,.0f} MW. "
            "If the demand is in kW, set read.demand.unit=kW; else check the capacities."
        )
    if plant.distribution:
        found += _distribution(plant.distribution, rate * min(capacity_mw, peak_mw or capacity_mw))
    return found


def pricing_slips(plant: Plant) -> list[str]:
    """Keys that are sound in a study, but that make a price wrong."""
    found = [line for name, unit in plant.producers.items() for line in _switched(f"units.{name}", unit)]
    emitting = [name for name, fuel in plant.fuels.items() if fuel.co2_t_per_mwh]
    if emitting and "co2_price" not in plant.model_fields_set:
        found.append(
            f"co2_price: missing, so the CO2 of fuels.{emitting[0]} costs nothing. "
            "Add the price of a tonne, or co2_price: 0 if none is paid."
        )
    return found


def spot_slips(key: str, prices: Array, plant: Plant) -> list[str]:
    """Öre or cents by the kWh make a price a tenth of what it is, and öre by the MWh a hundred times."""
    rate, mean = lowest_rate(plant), float(np.mean(prices))
    said = f"{key}: {mean:.4g} {plant.currency}/MWh on average"
    if known_rate(plant) and mean > _HIGHEST_PRICE_EUR * rate:
        return [f"{said} is very high. If it is in öre or cents a MWh, divide it by 100."]
    if 0 < mean < _LOWEST_PRICE_EUR * rate:
        return [f"{said} is very low. {_BY_THE_KWH}"] if len(prices) == 1 or len(prices) > 24 else []
    # A few cheap days prove nothing, and even a cheap year has dear hours.
    is_typical = len(prices) >= 4 * _WEEK_HOURS or (len(prices) == 1 and rate > 1)
    if is_typical and 0 < mean < _LOW_SPOT_MEAN_EUR * rate and np.max(prices) < _LOW_SPOT_PEAK_EUR * rate:
        return [f"{said} is very low. If it is in öre or cents a kWh, multiply it by 10."]
    return []


def _rates(plant: Plant) -> Iterator[str]:
    for key, rate in {"interest_rate": plant.interest_rate or 0, "profit": plant.profit}.items():
        if rate > 0.25:
            yield f"{key}: {rate:g} is {rate:.0%}. For {rate * 10:g}%, write {rate / 10:g}."


def _prices(plant: Plant, rate: float) -> Iterator[str]:
    prices = {f"fuels.{name}.price_per_mwh": fuel.price_per_mwh for name, fuel in plant.fuels.items()}
    charges = {f"fuels.{name}.tax_per_mwh": fuel.tax_per_mwh for name, fuel in plant.fuels.items()}
    for name, unit in plant.units.items():
        charges[f"units.{name}.price_per_mwh"] = unit.price_per_mwh
        charges[f"units.{name}.variable_om_per_mwh"] = unit.variable_om_per_mwh
    charges["electricity_tariff_per_mwh"] = plant.electricity_tariff_per_mwh
    for key, figure in (prices | charges).items():
        low, high = _range(figure)
        if low < (_LOWEST_PRICE_EUR if key in prices else _LOWEST_CHARGE_EUR) * rate:
            yield f"{key}: {low:g} {plant.currency} is very little for a MWh. {_BY_THE_KWH}"
        elif known_rate(plant) and high > _HIGHEST_PRICE_EUR * rate:
            yield f"{key}: {high:g} {plant.currency} is very much for a MWh. Is it in öre or cents?"
    if (low := _range(plant.co2_price)[0]) < _LOWEST_PRICE_EUR * rate:
        yield f"co2_price: {low:g} {plant.currency} is very little for a tonne. Is it by the kg?"
    if plant.electricity_price is not None and plant.trades_electricity:
        yield from spot_slips("electricity_price", levels(plant.electricity_price), plant)


def _labels(plant: Plant) -> Iterator[str]:
    """A file's column may name a currency or a measure that its figures would not give away."""
    for key, figure in dated_figures(plant).items():
        if isinstance(figure, DatedColumn) and figure.scale == 1 and re.search(r"_price$|_per_mwh", key):
            measure = None if key == "co2_price" else _OTHER_MEASURE.search(figure.column)
            if named := other_currency(figure.column, plant) or (measure and measure[1]):
                yield (
                    f'{key}: "{figure.column}" in {figure.file} names {named}, but is not converted. '
                    "Give the factor as scale, beside the file."
                )


def _range(figure: Figure) -> tuple[float, float]:
    """Of the values above 0. A price by the hour may be anything for a while, so its median counts."""
    values = levels(figure)
    if not (values := values[values > 0]).size:
        return np.inf, 0.0
    is_hourly = isinstance(figure, tuple) or len(values) > 4 * _WEEK_HOURS
    return (float(np.median(values)),) * 2 if is_hourly else (values.min(), values.max())


def _size(key: str, unit: Unit, peak_mw: float | None) -> Iterator[str]:
    if unit.kind == "storage":
        if size(unit) > (peak_mw or 100) * HOURS_PER_YEAR / 2:
            yield f"{key}.capacity_mwh: {size(unit):,.0f} is vast. If it is in kWh, divide it by 1000."
    elif size(unit) > (peak_mw or 100) * _FAR:
        demand = f"the highest demand, {peak_mw:.4g} MW" if peak_mw else "any unit that is built"
        yield f"{key}.capacity_mw: {size(unit):,.0f} is far above {demand}. If it is in kW, divide by 1000."


def _fixed_costs(key: str, unit: Unit, rate: float) -> Iterator[str]:
    measure = "MWh" if unit.kind == "storage" else "MW"
    if 0 < unit.investment < CHEAP_TO_BUILD_EUR[unit.kind] * rate * size(unit) / _FAR:
        yield (
            f"{key}.investment: {unit.investment:g} is very little for {size(unit):g} {measure}. "
            f"{_IN_THOUSANDS} Or is the capacity in k{measure[1:]}?"
        )
    if measure == "MW" and 0 < unit.fixed_om_per_year < _LOWEST_OM_EUR_PER_MW_YEAR * rate * size(unit):
        yield f"{key}.fixed_om_per_year: {unit.fixed_om_per_year:g} is very little. {_IN_THOUSANDS}"


def _lifetime(key: str, asset: Unit | Distribution) -> Iterator[str]:
    if (years := asset.lifetime_years or 0) > 100:
        cure = "the year in which it ends" if years > 1900 else "in months or hours"
        yield f"{key}.lifetime_years: {years:g} is very long. If it is {cure}, give the number of years."


def _yield(key: str, unit: Unit) -> Iterator[str]:
    if unit.highest_cop and not 1 <= (cop := unit.highest_cop) <= 12:
        cure = "It is heat over electricity, not the reverse." if cop < 1 else "Is the decimal point missing?"
        yield f"{key}.cop: {cop:g} is far from the usual 2 to 6. {cure}"
    total = levels(unit.efficiency or 1.0).max() + unit.electric_efficiency
    if unit.kind in ("boiler", "chp", "electric_boiler") and not 0.3 <= total <= 1.2:
        cure = (
            "Is it the share that is lost?" if total < 1 else "Only wet fuel with condensation comes near it."
        )
        yield f"{key}.efficiency: {total:g} in all is far from the usual 0.8 to 1.1. {cure}"


def _distribution(network: Distribution, rate_times_mw: float) -> Iterator[str]:
    yield from _lifetime("distribution", network)
    if network.loss_share > 0.5:
        yield f"distribution.loss_share: {network.loss_share:g} is most of the heat. Is it the share sold?"
    for key, lowest_eur_per_mw in {"investment": 2000, "fixed_om_per_year": 50, "fees_per_year": 50}.items():
        if 0 < (amount := getattr(network, key)) < lowest_eur_per_mw * rate_times_mw:
            yield f"distribution.{key}: {amount:g} is very little for a network of this size. {_IN_THOUSANDS}"


def _switched(key: str, unit: Unit) -> Iterator[str]:
    """A unit that is off up to a day or from one on would bear a year's costs on the hours that it ran."""
    for name in ("availability", "capacity_mw") if unit.kind != "solar" and not unit.in_service else ():
        figure = getattr(unit, name)
        if figure is None or isinstance(figure, ByPeriod) or not (on := np.flatnonzero(levels(figure))).size:
            continue
        is_hourly = not isinstance(figure, ByDate | DatedColumn) or len(levels(figure)) > _WEEK_HOURS
        before, after = on[0], len(levels(figure)) - 1 - on[-1]
        off, edge = max((before, "from"), (after, "to"))
        between = on[-1] - on[0] + 1 - len(on)
        if off > (2 * _WEEK_HOURS if is_hourly else 0) and between < off / 2:
            yield (
                f"{key}.{name}: this looks like a unit that {'starts' if edge == 'from' else 'ends'} its "
                f"service. It would still bear its fixed costs while it is off, on the few hours that it "
                f"runs. Write in_service: {{{edge}: DAY}} instead, or outages for a stop."
            )
