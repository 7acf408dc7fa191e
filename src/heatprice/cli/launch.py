"""Start a command with the words that follow it."""

import os
from importlib import import_module

from heatprice.cli.usage import OPERATIONS
from heatprice.core.errors import InputError
from heatprice.core.notices import Notices
from heatprice.core.shipped import SHIPPED_CONF
from heatprice.workspace.mlflow.background import Logger, background_logger

# These make settings, or read them in their own way.
_TAKE_WORDS = ("init", "params", "stage", "compare", "adopt", "ui")
_IN_PRODUCTION = ("retrain", "plan", "publish", "forecast", "status")
_STUDIES = ("dispatch", "market", "expand", "valuate")


def launch(command: str, words: list[str], sweep: bool) -> int:
    if sweep and command in (*_TAKE_WORDS, *OPERATIONS):
        raise InputError(f"-m: `heatprice {command}` cannot be swept. Leave it out.")
    if command in _STUDIES:  # idle BLAS threads would spin for nothing; only training gains by that
        os.environ.setdefault("OPENBLAS_THREAD_TIMEOUT", "18")
    if command in _TAKE_WORDS:
        import_module(f"heatprice.commands.{command}").main(words)
        return 0

    if sweep:
        from heatprice.cli.sweep import run_sweep
        from heatprice.config.compose import parse_request

        return run_sweep(command, parse_request(words, sweep=True))
    if command in OPERATIONS or "tracking.enabled=false" in words:
        return _run_once(command, words, None)
    with background_logger() as logger:
        return _run_once(command, words, logger)


def _run_once(command: str, words: list[str], logger: Logger | None) -> int:
    from heatprice.cli.job import run_job
    from heatprice.config.compose import compose_values, parse_request
    from heatprice.workflows.results import Tracker

    request = parse_request(words)
    values = compose_values(request)
    if command in _IN_PRODUCTION and request.conf != SHIPPED_CONF:
        from heatprice.workflows.adopt.differences import disagreement

        Notices().warn(*disagreement(request, values))  # for the terminal, and not for a published day
    return run_job(command, values, None, Tracker(logger) if logger else None, request.keys).exit_code
