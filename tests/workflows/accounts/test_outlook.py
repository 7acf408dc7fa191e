import pandas as pd
import pytest

from tests.files import town_hours


@pytest.mark.parametrize(
    ("first", "words", "start", "said"),
    [
        ("2024-01-01", [], "2026-01", "Only 2 weather years"),
        (
            "2025-09-01",
            ["month=2026-07", "pricing.expected_mwh_per_year=150000"],
            "2026-07",
            "Only one weather",
        ),
    ],
)
def test_twelve_months_are_priced_and_too_few_years_are_told(new_town, first, words, start, said):
    done = new_town.write(town_hours(first, "2025-12-31")).run("outlook", "out=out", *words)
    assert (done.code, said in done.stderr) == (0, True), done.stderr
    months = pd.read_csv(new_town.folder / "out" / "outlook.csv")
    assert list(months.columns) == ["month", "sold_mwh", "price", "price_p10", "price_p90"]
    assert months["month"].tolist() == pd.period_range(start, periods=12, freq="M").astype(str).tolist()
    year_mwh = 150_000 if words else town_hours("2025", "2025")["demand_mw"].clip(0, 100).sum()
    assert months["sold_mwh"].sum() == pytest.approx(year_mwh, rel=0.01 if words else 0.08)
    assert said in (new_town.folder / "out" / "report.html").read_text()
