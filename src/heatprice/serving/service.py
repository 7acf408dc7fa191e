"""The read-only web service over the published folder.

The routes are coroutines: they answer from memory, and a thread would cost more than they do.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from http import HTTPStatus
from importlib.metadata import version
from typing import Annotated, Any
from uuid import UUID

from fastapi import FastAPI, Path, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from starlette.exceptions import HTTPException

from heatprice.core.clock import DAY
from heatprice.core.errors import HeatpriceError, InputError
from heatprice.serving.answers import Answers, as_json
from heatprice.serving.cache import Stored
from heatprice.serving.feed import PriceFeed
from heatprice.serving.tariff_api import PricesResponse, ProblemDetails, parse_day, period
from heatprice.serving.tariff_objects import (
    InfoResponse,
    TariffMapping,
    TariffResponse,
    TariffsResponse,
    TariffsSearchRequest,
    TariffsSearchResponse,
)
from heatprice.serving.tariffs import info, other_ids
from heatprice.workspace.publication import Publication

_JSON, _HTML = "application/json", "text/html"
_PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"content": {_JSON: {"schema": ProblemDetails.model_json_schema()}}, "description": "Refused"}
}
_HEADERS = {
    "Cache-Control": "no-cache",  # a day can be revised, so a cache asks again with the ETag
    "X-Content-Type-Options": "nosniff",
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:",
}

# Only described here. They are checked where the error can be told in the tariff API's form.
_Day = Annotated[str, Path(json_schema_extra={"format": "date", "pattern": "^(19|2[0-9])"})]
_Id = Annotated[str, Path(json_schema_extra={"format": "uuid"})]
Clock = Callable[[], datetime]


def this_minute() -> datetime:
    return datetime.now(UTC).replace(second=0, microsecond=0)


def create_app(answers: Answers, clock: Clock = this_minute) -> FastAPI:
    # FastAPI's documentation pages would fetch scripts from the internet. /openapi.json stays.
    app = FastAPI(
        title="heatprice", version=version("heatprice"), docs_url=None, redoc_url=None, responses=_PROBLEMS
    )
    for kind in (HTTPException, RequestValidationError, HeatpriceError, OSError):
        app.add_exception_handler(kind, _problem)
    _add_prices(app, answers)
    _add_customers_routes(app, answers, clock)
    _add_tariffs(app, answers)
    return app


def _add_prices(app: FastAPI, answers: Answers) -> None:
    cache = answers.cache

    @app.get("/prices", response_model=PricesResponse)
    async def prices(
        request: Request,
        date: Annotated[str | None, Query(description="A local day, YYYY-MM-DD")] = None,
        first: Annotated[
            str | None, Query(alias="fromIncluding", description="Default: last midnight")
        ] = None,
        stop: Annotated[str | None, Query(alias="toExcluding", description="Default: 7 days later")] = None,
        component: Annotated[
            str | None, Query(alias="componentId", description="An unknown one gets the energy price")
        ] = None,
    ) -> Response:
        """Prices with and without VAT, in the form of the Swedish District Heating Tariff API."""
        day = None if date is None else parse_day(date)
        if component and any(_as_id(component) in other_ids(tariff) for tariff in answers.tariffs()):
            raise HTTPException(HTTPStatus.NOT_FOUND, "This component has no hourly prices. See /tariffs.")
        final = cache.get(day) if day else None
        known = _found(final or cache.latest(), day or "any day")
        if day and not final and day not in (each.day for each in known.publication.preview):
            _found(None, day)
        start, end = period(day, first, stop, known.publication.timezone)
        earliest, last = start.date() - DAY, end.date() + DAY
        days = [day] if day else [each for each in cache.days() if earliest <= each <= last]
        stored = tuple(filter(None, map(cache.get, days)))
        return _answer(request, answers.price_list(stored, known, start, end), _JSON)

    @app.get("/prices/latest", response_model=Publication)
    async def latest_day(request: Request) -> Response:
        """The published file of the latest day."""
        return _answer(request, _found(cache.latest(), "any day").content, _JSON)

    @app.get("/prices/{day}.csv", response_class=Response)
    async def day_as_csv(request: Request, day: _Day) -> Response:
        """The published CSV file of a day."""
        return _answer(request, _found(cache.get(parse_day(day)), day).csv, "text/csv")

    @app.get("/prices/{day}", response_model=Publication)
    async def one_day(request: Request, day: _Day) -> Response:
        """The published file of a day, YYYY-MM-DD."""
        return _answer(request, _found(cache.get(parse_day(day)), day).content, _JSON)

    @app.get("/health")
    async def health() -> dict[str, str | None]:
        """That the service is up and can read its folder, and the latest day in it."""
        latest = cache.latest()
        return {"status": "ok", "latest": latest.publication.day.isoformat() if latest else None}


def _add_customers_routes(app: FastAPI, answers: Answers, clock: Clock) -> None:
    cache, pages = answers.cache, answers.pages

    @app.get("/index.html", include_in_schema=False)
    @app.get("/", response_class=HTMLResponse)
    async def page(request: Request) -> Response:
        """Today's and tomorrow's prices, for customers."""
        return _answer(request, pages.front(clock()), _HTML)

    @app.get("/days/index.html", response_class=HTMLResponse)
    async def calendar(request: Request) -> Response:
        """Links to every published day."""
        return _answer(request, pages.calendar(cache.days()), _HTML)

    @app.get("/days/{day}.html", response_class=HTMLResponse)
    async def day_page(request: Request, day: _Day) -> Response:
        """A day's prices, for customers."""
        return _answer(request, pages.day(_found(cache.get(parse_day(day)), day)), _HTML)

    @app.get("/feed.json", response_model=PriceFeed)
    async def feed(request: Request) -> Response:
        """Today and tomorrow by the kWh, for Home Assistant and evcc."""
        return _answer(request, answers.feed(_found(cache.latest(), "any day"), clock()), _JSON)


def _add_tariffs(app: FastAPI, answers: Answers) -> None:
    @app.get("/info", response_model=InfoResponse)
    async def api_info(request: Request) -> Response:
        """The tariff API's version, and who offers it."""
        latest = answers.cache.latest()
        return _answer(request, as_json(info(answers.offer, latest.publication if latest else None)), _JSON)

    @app.get("/tariffs", response_model=TariffsResponse)
    async def tariffs(request: Request) -> Response:
        """The one tariff, once a day is published."""
        return _answer(request, as_json(TariffsResponse(tariffs=answers.tariffs())), _JSON)

    @app.post("/tariffs/search", response_model=TariffsSearchResponse)
    async def search(asked: TariffsSearchRequest) -> Response:
        """Every facility gets the same tariff, so the answer does not tell which of them exist."""
        found = answers.tariffs() if asked.facility_ids else []
        mappings = [TariffMapping(tariff_id=each.id, facility_ids=asked.facility_ids) for each in found]
        body = as_json(TariffsSearchResponse(tariffs=found, mappings=mappings))
        return Response(body, headers=_HEADERS, media_type=_JSON)

    @app.get("/tariffs/{id}", response_model=TariffResponse)
    async def tariff(request: Request, id: _Id) -> Response:
        """A tariff by its UUID."""
        if id == "search":
            raise HTTPException(HTTPStatus.METHOD_NOT_ALLOWED, "Search with POST.", {"Allow": "POST"})
        if (wanted := _as_id(id)) is None:
            raise InputError("A tariff's id is a UUID. See /tariffs.")
        for each in answers.tariffs():
            if each.id == wanted:
                return _answer(request, as_json(TariffResponse(tariff=each)), _JSON)
        raise HTTPException(HTTPStatus.NOT_FOUND, "No tariff has this id. See /tariffs.")


def _as_id(text: str) -> UUID | None:
    with suppress(ValueError):
        return UUID(text)
    return None


def _found(stored: Stored | None, day: object) -> Stored:
    if stored is None:
        raise HTTPException(HTTPStatus.NOT_FOUND, f"No prices are published for {day}.")
    return stored


@lru_cache(256)
def _etag(body: bytes) -> str:
    return f'"{hashlib.sha256(body).hexdigest()[:32]}"'


def _answer(request: Request, body: bytes, media_type: str) -> Response:
    headers = {"ETag": _etag(body), **_HEADERS}
    held = {tag.strip().removeprefix("W/") for tag in request.headers.get("If-None-Match", "").split(",")}
    if held & {headers["ETag"], "*"}:
        return Response(status_code=HTTPStatus.NOT_MODIFIED, headers=headers)
    return Response(body, headers=headers, media_type=media_type)


async def _problem(_: Request, error: Exception) -> Response:
    """Every error has the tariff API's form. That of a damaged file names a path, which stays here."""
    status, detail, headers = 500, "A published file cannot be read.", None
    if isinstance(error, HTTPException):
        status, detail, headers = error.status_code, error.detail, error.headers
    elif isinstance(error, RequestValidationError):
        status, detail = 400, 'The body is not as expected. Send JSON such as {"facilityIds": ["123"]}.'
    elif isinstance(error, InputError):
        status, detail = 400, str(error)
    problem = ProblemDetails(status=status, title=HTTPStatus(status).phrase, detail=detail)
    return JSONResponse(problem.model_dump(), status, headers)
