"""Log a run from a process of its own, which loads MLflow while the command is at work.

MLflow takes longer to import than many commands take to run.
"""

import gc
import os
import pickle  # through a pipe to our own child, never to disk
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from heatprice.core.errors import HeatpriceError

if TYPE_CHECKING:  # the child is started before anything heavy is imported
    from heatprice.workspace.mlflow.tracking import RunRecord

Logger = Callable[["RunRecord", Path, str], object]


@contextmanager
def background_logger() -> Iterator[Logger]:
    """Stands in for `log_run`, for one call. If it is not called, nothing is written."""
    command = [sys.executable, "-P", "-m", __name__]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=subprocess.DEVNULL, stderr=pipe) as child:

        def log(record: "RunRecord", workspace: Path, experiment: str) -> None:
            _, errors = child.communicate(pickle.dumps((record, workspace, experiment)))
            if child.returncode:
                raise HeatpriceError(errors.decode(errors="replace").strip().rpartition("\n")[2])

        try:
            yield log
        finally:
            child.kill()


def _serve() -> None:
    gc.disable()  # this process is short, and collecting would only slow its imports
    import mlflow.store.tracking.sqlalchemy_store  # noqa: F401

    from heatprice.workspace.mlflow.tracking import log_run

    try:
        log_run(*pickle.load(sys.stdin.buffer))
    except Exception as error:
        sys.exit(" ".join(str(error).split()) or type(error).__name__)
    os._exit(0)  # all is committed, and the user need not wait for MLflow to unload


if __name__ == "__main__":
    _serve()
