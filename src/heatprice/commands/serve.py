"""Serve the published prices over HTTP, read-only, or export them as static files.

  heatprice serve port=8000 workspace=town utility.name="Our Heat" utility.language=sv
  heatprice serve export=site

  port, host           where to listen (default: 8000 on 127.0.0.1; port=0 takes a free one)
  export               a folder to write the pages and the prices to, in place of listening
  vat                  the rate that is added for customers (default: 0.25)
  utility.*            name, org_number and language (en, sv, da, no, fi or de)
  bills.tariff_files   the fixed, capacity and flow charges that /tariffs lists

  GET /                       today's and tomorrow's prices, for customers
  GET /feed.json              the same by the kWh, for Home Assistant and evcc
  GET /prices/YYYY-MM-DD      the published file; also /prices/latest and /prices/YYYY-MM-DD.csv
  GET /prices?date=           the Swedish District Heating Tariff API; also /info and /tariffs
  GET /health, /openapi.json

A new or revised day shows at once.
"""

import socket
from contextlib import suppress

import uvicorn

from heatprice.config.settings import Settings
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.serving.answers import Answers
from heatprice.serving.export import export_site
from heatprice.serving.service import create_app, this_minute
from heatprice.serving.tariffs import Offer
from heatprice.workflows.invoices.drafting import invoiced_tariff
from heatprice.workflows.outcome import Outcome
from heatprice.workspace.published import Published


def run(settings: Settings, notices: Notices) -> Outcome:
    if settings.workspace.exists() and not settings.workspace.is_dir():
        raise InputError(f"{settings.workspace}: is not a folder. Check workspace=DIR.")
    published = Published(settings.workspace.resolve())
    _, charges = invoiced_tariff(settings.bills)
    answers = Answers(
        published, Offer(settings.utility, settings.vat, charges, settings.data.timezone or "UTC")
    )
    if settings.export:
        export_site(answers, settings.export, this_minute(), notices)
        return Outcome()
    if not published.days():
        notices.warn(
            f"{published.folder}: holds no prices yet. They are served as soon as they are published."
        )
    config = uvicorn.Config(create_app(answers), log_level="warning", access_log=False)
    with _listen(settings.host, settings.port) as listener, suppress(KeyboardInterrupt):
        host = f"[{settings.host}]" if listener.family == socket.AF_INET6 else settings.host
        address = f"http://{host}:{listener.getsockname()[1]}/"
        notices.note(f"Serving {published.folder} at {address} with {100 * settings.vat:g}% VAT.")
        uvicorn.Server(config).run([listener])
    return Outcome()


def _listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"port: cannot listen on {host}:{port} ({error.strerror}). Choose another."
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # or each answer's body waits 40 ms
    return listener
