"""The read-only web service over the published folder."""

import hashlib
import stat
import time
from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import cached_property, lru_cache
from http import HTTPStatus
from importlib.metadata import version
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from fastapi import FastAPI, Query, Request, Response
from fastapi.responses import HTMLResponse, JSONResponse
from starlette.exceptions import HTTPException

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.report.customer.page import PricedDay, customer_page
from heatprice.serving.tariff_api import PricesResponse, ProblemDetails, parse_day, period, prices_response
from heatprice.workspace.publication import Publication
from heatprice.workspace.published import Published

_DAYS_IN_MEMORY = 1000
_SETTLED_NS = 2 * 10**9  # two changes within one tick of a file system's clock look like one
_JSON = "application/json"
_DAY = timedelta(days=1)
_PROBLEMS: dict[int | str, dict[str, Any]] = {"4XX": {"model": ProblemDetails}}
_HEADERS = {
    "Cache-Control": "no-cache",  # a day can be revised, so a cache asks again with the ETag
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
}


@dataclass(frozen=True, eq=False)
class Stored:
    content: bytes
    publication: Publication

    @cached_property
    def csv(self) -> bytes:
        return self.publication.to_csv().encode()


class PublicationCache:
    """The published days, read from memory for as long as their files stay the same.

    Files are found by a date alone, and links are not followed, so nothing else can be read.
    """

    def __init__(self, published: Published) -> None:
        self._published = published
        self._stored = lru_cache(_DAYS_IN_MEMORY)(self._read)
        self._listed = lru_cache(1)(self._list)

    def days(self) -> list[date]:
        try:
            changed_ns = self._published.folder.stat().st_mtime_ns
        except FileNotFoundError:
            return []
        return self._listed(changed_ns, min(time.time_ns() - changed_ns, _SETTLED_NS) // 10**8)

    def get(self, day: date) -> Stored | None:
        try:
            file = self._published.path(day).lstat()
        except FileNotFoundError:
            return None
        if not stat.S_ISREG(file.st_mode):
            return None
        return self._stored(day, file.st_ino, file.st_mtime_ns, file.st_size)

    def latest(self) -> Stored | None:
        return next(filter(None, map(self.get, reversed(self.days()))), None)

    def _list(self, *_stamp: int) -> list[date]:
        return self._published.days()

    def _read(self, day: date, *_stamp: int) -> Stored:
        content = self._published.path(day).read_bytes()
        return Stored(content, self._published.parse(day, content))


def create_app(published: Published, vat: float) -> FastAPI:
    """The routes are coroutines: they answer from memory, and a thread would cost more than they do."""
    # FastAPI's documentation pages would fetch scripts from the internet. /openapi.json stays.
    app = FastAPI(title="heatprice", version=version("heatprice"), docs_url=None, redoc_url=None)
    for kind in (HTTPException, HeatpriceError, OSError):
        app.add_exception_handler(kind, _problem)
    cache = PublicationCache(published)

    @app.get("/", response_class=HTMLResponse)
    async def page(request: Request) -> Response:
        """Today's and tomorrow's prices, for customers."""
        now = datetime.now(UTC).replace(second=0, microsecond=0)
        shown: tuple[Stored, ...] = ()
        if latest := cache.latest():
            today = now.astimezone(ZoneInfo(latest.publication.timezone)).date()
            shown = tuple(filter(None, [cache.get(today), cache.get(today + _DAY)])) or (latest,)
        return _answer(request, _page(shown, now, vat), "text/html")

    @app.get("/health")
    async def health() -> dict[str, str | None]:
        """That the service is up and can read its folder, and the latest day in it."""
        latest = cache.latest()
        return {"status": "ok", "latest": latest.publication.day.isoformat() if latest else None}

    @app.get("/prices", response_model=PricesResponse, responses=_PROBLEMS)
    async def prices(
        request: Request,
        date: Annotated[str | None, Query(description="A local day, YYYY-MM-DD")] = None,
        first: Annotated[
            str | None, Query(alias="fromIncluding", description="Default: last midnight")
        ] = None,
        stop: Annotated[str | None, Query(alias="toExcluding", description="Default: 7 days later")] = None,
    ) -> Response:
        """Prices with and without VAT, in the form of the Swedish District Heating Tariff API."""
        day = None if date is None else parse_day(date)
        known = _found(cache.get(day) if day else cache.latest(), day or "any day")
        start, end = period(day, first, stop, known.publication.timezone)
        earliest, last = start.date() - _DAY, end.date() + _DAY
        days = [day] if day else [each for each in cache.days() if earliest <= each <= last]
        stored = tuple(filter(None, map(cache.get, days)))
        return _answer(request, _price_list(stored, start, end, vat, known.publication.currency), _JSON)

    @app.get("/prices/latest", response_model=Publication, responses=_PROBLEMS)
    async def latest_day(request: Request) -> Response:
        """The published file of the latest day."""
        return _answer(request, _found(cache.latest(), "any day").content, _JSON)

    @app.get("/prices/{day}.csv", response_class=Response, responses=_PROBLEMS)
    async def day_as_csv(request: Request, day: str) -> Response:
        """The published CSV file of a day."""
        return _answer(request, _found(cache.get(parse_day(day)), day).csv, "text/csv")

    @app.get("/prices/{day}", response_model=Publication, responses=_PROBLEMS)
    async def one_day(request: Request, day: str) -> Response:
        """The published file of a day, YYYY-MM-DD."""
        return _answer(request, _found(cache.get(parse_day(day)), day).content, _JSON)

    return app


def _found(stored: Stored | None, day: object) -> Stored:
    if stored is None:
        raise HTTPException(HTTPStatus.NOT_FOUND, f"No prices are published for {day}.")
    return stored


def _answer(request: Request, body: bytes, media_type: str) -> Response:
    headers = {"ETag": f'"{hashlib.sha256(body).hexdigest()[:32]}"', **_HEADERS}
    held = {tag.strip().removeprefix("W/") for tag in request.headers.get("If-None-Match", "").split(",")}
    if held & {headers["ETag"], "*"}:
        return Response(status_code=HTTPStatus.NOT_MODIFIED, headers=headers)
    return Response(body, headers=headers, media_type=media_type)


async def _problem(_: Request, error: Exception) -> Response:
    """Every error has the tariff API's form. That of a damaged file names a path, which stays here."""
    status, detail, headers = 500, "A published file cannot be read.", None
    if isinstance(error, HTTPException):
        status, detail, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, InputError):
        status, detail = 400, str(error)
    problem = ProblemDetails(status=status, title=HTTPStatus(status).phrase, detail=detail)
    return JSONResponse(problem.model_dump(), status, headers)


@lru_cache(32)
def _price_list(days: tuple[Stored, ...], start: datetime, end: datetime, vat: float, currency: str) -> bytes:
    publications = [day.publication for day in days]
    return prices_response(publications, start, end, vat, currency).model_dump_json().encode()


@lru_cache(1)
def _page(days: tuple[Stored, ...], now: datetime, vat: float) -> bytes:
    shown = [
        PricedDay(
            day=each.day,
            issued=each.issued,
            timezone=each.timezone,
            currency=each.currency,
            prices=each.table,
            heat_mwh=each.heat_mwh,
            temperature_c=each.temperature_c,
            estimated=each.fallback is not None,
            revision_reason=each.revision_reason,
            caveats=[*["The town is synthetic."] * each.synthetic, *filter(None, [each.plant.note])],
        )
        for each in (day.publication for day in days)
    ]
    return customer_page(shown, now, vat).encode()
