import shutil
from uuid import UUID, uuid4

import pytest

CHARGES = {
    "fixed_per_year": 1000,
    "capacity": {
        "basis": "daily_mean_peak",
        "price_per_kw_year": 500,
        "share": 0.8,
        "kw_by_customer": {"Villa 7": 9},
    },
    "flow": {"price_per_m3": 4, "return_temperature": {"reference_c": 40, "charge_per_mwh_k": 6}},
}
GROUPS = ("fixedPrice", "energyPrice", "powerPrice", "efficiencyPrice")


def tariff_of(client):
    [tariff] = client.get("/tariffs").json()["tariffs"]
    return tariff


def test_info_and_the_tariff_have_the_required_fields(shop):
    client = shop.client(name="Our Heat", org_number="556000-0000")
    info, tariff = client.get("/info").json(), tariff_of(client)

    assert info | {"implementationVersion": ""} == {
        "name": "District Heating Tariff API",
        "apiVersion": "0.1.0",
        "implementationVersion": "",
        "tariffDataLastUpdated": "2026-01-15T23:00:00+00:00",  # never Z
        "operator": "Our Heat",
        "timeZone": "Europe/Stockholm",
    }
    required = (
        "id name published validPeriod timeZone companyName companyOrgNo product direction billingPeriod"
    )
    assert set(tariff) == {*required.split(), *GROUPS, "description"}
    assert tariff["validPeriod"] == {"fromIncluding": "2026-01-12", "toExcluding": "2027-01-01"}
    assert [len(tariff[group]["components"]) for group in GROUPS] == [0, 1, 0, 0]
    [energy] = tariff["energyPrice"]["components"]
    assert set(energy) == {"id", "name", "type", "reference", "validPeriod", "unit", "description"}
    assert (energy["type"], energy["unit"]) == ("spot", "MWh")
    assert client.get(f"/tariffs/{UUID(tariff['id'])}").json() == {"tariff": tariff, "calendarPatterns": []}
    assert tariff_of(shop.client(name="A new name", org_number="556000-0000"))["id"] == tariff["id"]


def test_the_invoiced_charges_are_listed_without_any_customer(shop):
    client = shop.client(CHARGES)
    listed = [each for group in GROUPS for each in tariff_of(client)[group]["components"] if "price" in each]

    assert [tuple(each["price"].values()) for each in listed] == [
        (1000, 1250, "SEK"),
        (400, 500, "SEK"),
        (4, 5, "SEK"),
        (6, 7.5, "SEK"),
    ]
    assert listed[1]["peakIdentificationSettings"]["peakDuration"] == "P1D"
    assert "Villa" not in client.get("/tariffs").text


def test_a_charge_that_the_api_cannot_state_gets_no_price(shop):
    capacity = CHARGES["capacity"] | {"brackets": [{"from_kw": 50, "price_per_kw_year": 300}]}
    tariff = tariff_of(shop.client({"capacity": capacity, "flow": CHARGES["flow"] | {"months": [1, 2]}}))
    listed = tariff["powerPrice"]["components"] + tariff["efficiencyPrice"]["components"]
    assert ["price" in each for each in listed] == [False] * 3


def test_only_another_listed_id_is_denied_the_energy_price(shop):
    client = shop.client(CHARGES)
    tariff, energy = tariff_of(client), client.get("/prices?date=2026-01-15").json()

    for group in GROUPS:
        for each in [tariff[group], *tariff[group]["components"]]:
            answer = client.get(f"/prices?date=2026-01-15&componentId={each['id'].upper()}")
            assert answer.json() == energy if group == "energyPrice" else answer.status_code == 404
    for unknown in (uuid4(), "heat"):
        assert client.get(f"/prices?date=2026-01-15&componentId={unknown}").json() == energy


def test_a_search_does_not_tell_which_facilities_exist(shop):
    client = shop.client(CHARGES)
    tariff, asked = tariff_of(client), {"facilityIds": ["Villa 7", "nobody"]}
    assert client.post("/tariffs/search", json=asked).json() == {
        "tariffs": [tariff],
        "mappings": [{"tariffId": tariff["id"], **asked}],
    }


@pytest.mark.parametrize("body", [b"", b"{", b"{}", b'{"facilityIds": [1]}', b'{"facilityIds": ["\\ud800"]}'])
def test_a_bad_search_is_refused_in_the_apis_form(shop, body):
    answer = shop.client().post("/tariffs/search", content=body, headers={"Content-Type": "application/json"})
    assert answer.status_code == answer.json()["status"] == 400


def test_the_preview_is_the_latest_and_never_among_the_actual_prices(shop):
    client = shop.client()
    week = client.get("/prices?fromIncluding=2026-01-16T00:00:00%2B01:00").json()
    assert [{each["start"][:10] for each in week[key]} for key in ("actual", "preview")] == [
        {"2026-01-16"},
        {"2026-01-17"},
    ]
    assert (week["preview"][0]["priceExVat"], week["preview"][0]["priceIncVat"]) == (640, 800)
    assert client.get("/prices?date=2026-01-17").json() == week | {"actual": []}
    assert client.get("/prices?date=2026-01-16").json() == week | {"preview": []}
    for path in ("/prices?date=2026-01-18", "/prices/2026-01-17", f"/tariffs/{uuid4()}"):
        assert client.get(path).status_code == 404


def test_there_is_no_tariff_until_a_day_is_published(shop):
    shutil.rmtree(shop.published.folder)
    client = shop.client()
    assert (client.get("/tariffs").json()["tariffs"], client.get("/info").status_code) == ([], 200)
