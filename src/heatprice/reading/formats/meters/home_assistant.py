"""Home Assistant's history, as CSV or JSON: a row whenever an entity's state changes, stamped on UTC."""

from dataclasses import replace

from heatprice.reading.formats.parts import respelled
from heatprice.reading.tables.table import Convention, Table


def recognise(table: Table) -> Table | None:
    state, time = table.named("state"), table.named("last_changed") or table.named("last_updated")
    if not (state and time and (entity := table.named("entity_id"))):
        return None
    columns = [entity, state, time]
    if unit := table.named(r"attributes\.unit_of_measurement"):
        columns.append(replace(unit, name="unit"))
    table = respelled(replace(table, columns=columns), state, "^(unavailable|unknown)$", "")
    hints = {"time": time.name, "timezone": "UTC", "customer": entity.name}
    return replace(table, convention=Convention("Home Assistant", hints, on_change=True))
