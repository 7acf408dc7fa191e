"""Where the chunks are worked on: in this process, or as tasks on a Ray cluster that is already running."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from importlib.util import find_spec
from typing import Any

from heatprice.core.errors import HeatpriceError, InputError
from heatprice.inputs.meter_chunks import Map

_RETRIES = 3  # of a chunk whose worker was lost
_TASKS_A_CORE = 2


@contextmanager
def open_engine(engine: str, address: str) -> Iterator[Map]:
    """Yields a `map` that keeps the order. A task may run twice, so it must write its files whole."""
    if engine == "local":
        yield map
        return
    if not find_spec("ray"):
        raise InputError("meters.engine=ray: Ray is not installed. Install heatprice with its `ray` extra.")
    if address == "auto" and os.environ.get("RAY_ADDRESS") == "local":  # Ray would start a cluster
        raise InputError("RAY_ADDRESS: local names no running cluster. Unset it, or give meters.address.")
    os.environ.setdefault("RAY_USAGE_STATS_ENABLED", "0")
    import ray

    if ray.is_initialized():
        yield _on_ray
        return
    try:
        ray.init(address=address, logging_level="ERROR", log_to_driver=False)
    except ConnectionError:
        raise HeatpriceError(
            f"meters.address: no Ray cluster answers at {address}. Start one, or give its HEAD:PORT."
        ) from None
    try:
        yield _on_ray
    finally:
        ray.shutdown()


def _on_ray(work: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
    """Only a few tasks are ahead at a time, so that their results do not pile up."""
    import ray

    name = (work.func if isinstance(work, partial) else work).__name__
    task, shared = ray.remote(_call).options(name=name, max_retries=_RETRIES), ray.put(work)
    ahead, most = deque[Any](), _TASKS_A_CORE * max(1, int(ray.cluster_resources().get("CPU", 1)))
    try:
        for item in items:
            ahead.append(task.remote(shared, item))
            if len(ahead) > most:
                yield ray.get(ahead.popleft())
        while ahead:
            yield ray.get(ahead.popleft())
    except ray.exceptions.RayError as error:
        cause = " ".join(str(getattr(error, "cause", error)).split())[:300]
        raise HeatpriceError(
            f"A chunk failed on Ray: {cause}. Every node needs this heatprice, the memory for meters.chunk "
            "meters, and `out` under the same path."
        ) from None


def _call(work: Callable[[Any], Any], item: Any) -> Any:
    return work(item)
