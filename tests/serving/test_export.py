import json
import re
from datetime import date

from heatprice.core.notices import Notices
from heatprice.serving.export import export_site


def test_every_link_leads_to_a_file_and_no_page_goes_stale(shop, heatprice, tmp_path):
    site = tmp_path / "web site"
    done = heatprice("serve", f"export={site}", f"workspace={shop.workspace}", "utility.org_number=12345678")

    assert done.code == 0, done.stderr
    pages = list(site.rglob("*.html"))
    assert len(pages) == 5 + 2
    for page in pages:
        text = page.read_text()
        for link in re.findall('<a [^>]*href="([^#"]+)"', text):
            assert (page.parent / link).is_file(), (page, link)
        assert not re.search(r"\b(Today|Tomorrow|Now)\b", text)
    assert (site / "prices/latest.json").read_bytes() == shop.published.path(date(2026, 1, 16)).read_bytes()
    assert json.loads((site / "tariffs.json").read_text())["tariffs"][0]["companyOrgNo"] == "12345678"
    assert not list(site.rglob("*.yaml")) + list(site.rglob("plants"))


def test_a_new_export_drops_a_damaged_day_and_keeps_other_files(shop, tmp_path):
    site, notices = tmp_path / "site", Notices(quiet=True)
    export_site(shop.answers(), site, shop.now, notices)
    (site / "days/own.html").write_text("ours")
    shop.published.path(date(2026, 1, 13)).write_text("{")
    export_site(shop.answers(), site, shop.now, notices)

    assert (list(site.rglob("2026-01-13*")), (site / "days/own.html").read_text()) == ([], "ours")
    assert "2026-01-13.json: is damaged" in notices.warnings[0]
    feed = json.loads((site / "feed.json").read_text())
    assert (feed["current_price"], feed["today"][0], feed["tomorrow"][0]) == (None, 0.5, 1.0)


def test_an_empty_workspace_exports_nothing(heatprice, tmp_path):
    done = heatprice("serve", "export=site")
    assert (done.code, "no prices to export" in done.stderr, (tmp_path / "site").exists()) == (2, True, False)
