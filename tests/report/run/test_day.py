import pandas as pd

from heatprice.report.page import Section, Text, render_page
from heatprice.report.run.day import day_conclusion


def test_the_conclusion_names_the_cause_that_pulls_the_way_of_the_change():
    hours = pd.date_range("2026-01-15T06:00Z", periods=2, freq="h")
    prices = pd.DataFrame({"demand_mw": [10.0, 30.0], "price": [40.0, 60.0]}, hours)
    causes = {"temperature": -5, "sun": 0, "wind": 4, "calendar": 3, "own_inputs": 0, "recent_level": 0}
    means = {"last_known": 18, "forecast": 20, "change": 2, **causes}
    explanation = pd.DataFrame({f"{name}_mw": float(mw) for name, mw in means.items()}, hours)
    assert day_conclusion(prices, explanation.assign(last_known_day="2026-01-13"), "EUR", "Europe/Oslo") == (
        "Heat costs 55.00 EUR a MWh on average, from 40.00 at 07:00 to 60.00 at 08:00. Demand is forecast at "
        "20.00 MW on average, 2.00 MW more than on 2026-01-13. The main cause is the wind."
    )


def test_a_page_opens_with_its_conclusion_and_what_is_not_real():
    notes = ["meter.csv: read as MW", "The plant is an example."]
    page = render_page("Title", "", [Section("Part", [Text("Body text")])], notes, conclusion="All is paid.")
    places = [page.index(text) for text in ("All is paid.", notes[1], "Body text", notes[0])]
    assert places == sorted(places)
