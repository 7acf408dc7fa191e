"""Why a day's price differs from the day before's, in a customer's words."""

import math
from dataclasses import dataclass, replace

from heatprice.pricing.rules import PARTS
from heatprice.report.customer.day import CustomerDay, KwhPrices

_EXACT = 1e-4  # per MWh


@dataclass(frozen=True)
class Reason:
    name: str
    amount: str
    detail: str = ""


def explain(day: CustomerDay, before: CustomerDay | None, kwh: KwhPrices) -> tuple[str, list[Reason]]:
    """A sentence on the change of the average, and reasons that add up to it, the largest first.

    Causes are named only if they were published and still fit both days, either of which may be revised.
    Otherwise the change is split by the price's parts, which claims no cause.
    """
    text = kwh.words.text
    if before is None or before.currency != day.currency:
        return text("change.first"), []
    total = kwh.steps(day.mean) - kwh.steps(before.mean)
    direction = "higher" if total > 0 else "lower" if total else "same"
    sentence = text(f"change.{direction}", amount=f"{kwh.written(abs(total))}\xa0{kwh.unit}")
    has_causes = bool(day.by_cause) and math.isclose(
        sum(day.by_cause.values()), day.mean - before.mean, abs_tol=_EXACT
    )
    if has_causes:
        section, amounts = "change", dict(day.by_cause)
    else:
        new, old = (each.prices.reindex(columns=PARTS, fill_value=0.0).mean() for each in (day, before))
        section, amounts = "parts", (new - old).to_dict()
    details = {"weather": _weather(day, before, kwh), "electricity": _electricity(day, kwh)}
    if odd := {len(day.prices), len(before.prices)} - {24}:
        details["costs"] = text("change.clock", hours=odd.pop())
    steps = sorted(kwh.adding_up(amounts, total).items(), key=lambda pair: -abs(pair[1]))
    reasons = [
        Reason(text(f"{section}.{name}"), kwh.written(count, signed=True), details.get(name, ""))
        for name, count in steps
    ]
    return (f"{sentence} {text('change.by_part')}" if reasons and not has_causes else sentence), reasons


def _weather(day: CustomerDay, before: CustomerDay, kwh: KwhPrices) -> str:
    words, sentences = kwh.words, []
    if day.temperature_c is not None and before.temperature_c is not None:
        old, new = (f"{words.number(value)}\xa0°C" for value in (before.temperature_c, day.temperature_c))
        sentences += [words.text("change.temperature", before=old, after=new)] * (old != new)
    new_mw, old_mw = (float(each.prices["demand_mw"].mean()) for each in (day, before))
    if old_mw > 0 and abs(growth := new_mw / old_mw - 1) >= 0.005:
        key = "change.more_heat" if growth > 0 else "change.less_heat"
        sentences.append(words.text(key, share=words.percent(abs(growth))))
    return " ".join(sentences)


def _electricity(day: CustomerDay, kwh: KwhPrices) -> str:
    if day.spot_prices is None:
        return ""
    (old, new), without_vat = day.spot_prices, replace(kwh, vat=0.0)
    return kwh.words.text("change.spot", before=without_vat.number(old), after=without_vat.with_unit(new))
