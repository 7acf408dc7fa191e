"""The systemd units and the crontab of pipelines/schedule/, filled in for one workspace."""

import os
import re
import shlex
import sysconfig
from datetime import date, datetime, time, timedelta
from pathlib import Path

from heatprice.core.files import write_atomically
from heatprice.core.shipped import SHIPPED

ENVIRONMENT_FILE = "heatprice.env"
_FOLDER = "pipelines/schedule"
_STATUS_AFTER = timedelta(hours=2)  # the issue time: by then `publish` has stopped waiting for spot prices
_VARIABLES = (
    "MLFLOW_TRACKING_URI",
    "MLFLOW_TRACKING_USERNAME",
    "MLFLOW_TRACKING_PASSWORD",
    "MLFLOW_TRACKING_TOKEN",
    "OPEN_METEO_API_KEY",
    "HEATPRICE_ALERT_URLS",
    "HEATPRICE_TRUSTED_MODELS",
    "PYTHONPATH",
)


def schedule_files(workspace: Path, timezone: str, issue_time: time) -> dict[str, str]:
    """Contents by their path in the workspace."""
    program, environment = (
        Path(sysconfig.get_path("scripts"), "heatprice"),
        workspace.resolve() / ENVIRONMENT_FILE,
    )
    status_time = (datetime.combine(date.min, issue_time) + _STATUS_AFTER).time()

    def filled(template: Path) -> str:
        for_cron = template.name == "crontab"
        quote = _for_cron if for_cron else _for_systemd
        values = {
            "PROGRAM": quote(str(program)),
            "WORKSPACE_KEY": quote(f"workspace={workspace.resolve()}"),
            "ENVIRONMENT": quote(str(environment)) if for_cron else str(environment).replace("%", "%%"),
            "TIMEZONE": timezone,
        }
        for name, at in {"ISSUE_TIME": issue_time, "STATUS_TIME": status_time}.items():
            values[name] = f"{at.minute} {at.hour}" if for_cron else f"{at:%H:%M}"
        return re.sub(r"@([A-Z_]+)@", lambda name: values[name[1]], template.read_text(encoding="utf-8"))

    return {f"{_FOLDER}/{file.name}": filled(file) for file in sorted((SHIPPED / _FOLDER).iterdir())}


def write_environment_file(workspace: Path) -> None:
    """Schedulers start with no environment, so this hands them the present one. An existing file stays."""
    if (path := workspace / ENVIRONMENT_FILE).exists():
        return
    lines = [
        f"{name}={shlex.quote(os.environ[name])}" if os.environ.get(name) else f"# {name}="
        for name in _VARIABLES
    ]
    with open(path, "x", encoding="utf-8", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        print("# The scheduled jobs' environment. Keep it out of git.", *lines, sep="\n", file=file)


def renew_schedule(workspace: Path, timezone: str, issue_time: time) -> list[Path]:
    """Write the files anew, and return those that changed. What they held is kept in previous/."""
    changed = []
    for name, text in schedule_files(workspace, timezone, issue_time).items():
        earlier = path.read_bytes() if (path := workspace / name).exists() else b""
        if earlier != text.encode():
            if earlier:
                write_atomically(path.parent / "previous" / path.name, earlier)
            write_atomically(path, text)
            changed.append(path)
    ignored = path.read_text(encoding="utf-8") if (path := workspace / ".gitignore").exists() else ""
    if ENVIRONMENT_FILE not in ignored:
        write_atomically(path, f"{ignored}\n/{ENVIRONMENT_FILE}\n".lstrip())
    write_environment_file(workspace)
    return changed


def schedule_warnings(workspace: Path) -> list[str]:
    crontab = workspace / _FOLDER / "crontab"
    if not crontab.is_file() or b"scheduled=true" in crontab.read_bytes():
        return []
    return [
        f"{crontab.parent}: these files are from an earlier heatprice, and make up no missed day. "
        "Run `heatprice schedule`, and install them again."
    ]


def _for_cron(word: str) -> str:
    """Cron reads a bare % as the end of the command. The escape stays outside the shell's quotes."""
    return "\\%".join(shlex.quote(part) for part in word.split("%"))


def _for_systemd(word: str) -> str:
    escaped = word.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%").replace("$", "$$")
    return f'"{escaped}"'
