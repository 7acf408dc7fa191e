"""The pages and the prices as static files, for any web host."""

from datetime import datetime
from pathlib import Path

from heatprice.core.errors import InputError
from heatprice.core.files import staged_folder
from heatprice.core.notices import Notices
from heatprice.serving.answers import Answers, as_json
from heatprice.serving.tariff_objects import TariffsResponse
from heatprice.serving.tariffs import info

_DAY = "[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]"
_OF_A_DAY = (f"days/{_DAY}.html", f"prices/{_DAY}.json", f"prices/{_DAY}.csv")


def export_site(answers: Answers, folder: Path, now: datetime, notices: Notices) -> None:
    """Other files in the folder stay, and so does the last export if this one fails."""
    cache = answers.cache
    if (latest := cache.latest()) is None:
        raise InputError(
            f"{cache.published.folder}: holds no prices to export. Publish a day, or check workspace=DIR."
        )
    stored = cache.readable(cache.days())
    days = [each.publication.day for each in stored]
    for day in sorted(set(cache.days()) - set(days)):
        notices.warn(f"{cache.published.path(day)}: is damaged or a link, and is left out. Restore it.")
    files = {
        "index.html": answers.pages.front(now, live=False),
        "days/index.html": answers.pages.calendar(days),
        "feed.json": answers.feed(latest, now, live=False),
        "info.json": as_json(info(answers.offer, latest.publication)),
        "tariffs.json": as_json(TariffsResponse(tariffs=answers.tariffs())),
        "prices/latest.json": latest.content,
    }
    for day, each in zip(days, stored, strict=True):
        files[f"days/{day}.html"] = answers.pages.day(each)
        files |= {f"prices/{day}.json": each.content, f"prices/{day}.csv": each.csv}
    with staged_folder(folder, _OF_A_DAY) as scratch:
        for name, content in files.items():
            (scratch / name).parent.mkdir(exist_ok=True)
            (scratch / name).write_bytes(content)
    notices.note(f"Exported the days from {days[0]} to {days[-1]}. Open {folder / 'index.html'}.")
