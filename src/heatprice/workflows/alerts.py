"""Tell someone, through Apprise. Its addresses hold passwords and tokens, so no message quotes one."""

import logging
import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from heatprice.config.settings import AlertSettings, PublishSettings
from heatprice.core.notices import Notices

_VARIABLE = "HEATPRICE_ALERT_URLS"


def send_alert(settings: PublishSettings, subject: str, lines: Sequence[str], notices: Notices) -> None:
    """An alert that fails is a warning, and never stops a publication."""
    if not lines or settings.dry_run:
        return
    title = f"heatprice, {settings.workspace.resolve().name}: {subject}"
    with _unlogged():
        for place, service in _services(settings.alerts):
            is_sent = False
            with suppress(Exception):
                is_sent = bool(service) and service.notify(
                    body="\n".join(lines), title=title, notify_type="warning", body_format="text"
                )
            if not is_sent:
                notices.warn(f"{place} did not take the alert. Check it, and that its service is up.")


def faulty_addresses(alerts: AlertSettings) -> list[str]:
    """So that a slip shows before the day on which an alert is needed."""
    with _unlogged():
        return [
            f"{place} is not one that Apprise knows. Write it like mailtos://USER:PASSWORD@example.com."
            for place, service in _services(alerts)
            if not service
        ]


def _services(alerts: AlertSettings) -> Iterator[tuple[str, Any]]:
    urls = [url.get_secret_value() for url in alerts.urls]
    for number, url in enumerate(urls or os.environ.get(_VARIABLE, "").split(), start=1):
        from apprise import Apprise  # loads its many services

        service = Apprise()
        with suppress(Exception):
            service.add(url)
        yield f"{'alerts.urls' if urls else _VARIABLE}: address {number}", service


@contextmanager
def _unlogged() -> Iterator[None]:
    """Apprise and its HTTP client log the addresses that fail."""
    level = logging.root.manager.disable
    logging.disable()
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):  # of what it imports
            yield
    finally:
        logging.disable(level)
