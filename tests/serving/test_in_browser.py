"""The pages in Chromium: axe's accessibility rules, and that nothing is wider than the screen."""

import shutil
from datetime import date

import pytest

from heatprice.workspace.publication import PlantUsed

PHONE, DESKTOP = 320, 1280


@pytest.fixture(scope="module")
def inspect():
    axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="axe is not installed").Axe()
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    if program is None:
        pytest.skip("Chromium is not on PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program) as browser:
        tab = browser.new_page(offline=True)

        def faults(html, width):
            tab.set_viewport_size({"width": width, "height": 800})
            tab.set_content(html.replace("<details>", "<details open>"))
            found = {rule["id"]: rule["nodes"][0]["html"] for rule in axe.run(tab).response["violations"]}
            overflow = tab.evaluate(
                "document.documentElement.scrollWidth - document.documentElement.clientWidth"
            )
            return found | ({"overflow": overflow} if overflow else {})

        yield faults


@pytest.mark.parametrize(
    ("path", "language", "width"),
    [
        ("/", "en", DESKTOP),
        ("/", "fi", PHONE),
        ("/days/2026-01-14.html", "de", PHONE),
        ("/days/index.html", "sv", PHONE),
    ],
)
def test_a_page_is_accessible_and_fits(inspect, shop, path, language, width):
    plant = shop.published.read(date(2026, 1, 15)).plant
    shop.edit(15, fallback="Late.", plant=PlantUsed(**dict(plant) | {"note": "An example."}))
    shop.edit(16, notes=["Weather data by Open-Meteo.com"])
    assert inspect(shop.client(name="Our Heat", language=language).get(path).text, width) == {}


def test_the_check_can_fail(inspect):
    found = inspect('<p style="color: #ddd; width: 400px">Pale and wide</p>', PHONE)
    assert {"color-contrast", "html-has-lang", "overflow"} <= set(found)
