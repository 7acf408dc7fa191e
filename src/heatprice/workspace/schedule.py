"""The systemd units and the crontab of pipelines/schedule/, filled in for one workspace."""

import re
import shlex
import sysconfig
from pathlib import Path

from heatprice.core.shipped import SHIPPED

_FOLDER = "pipelines/schedule"


def schedule_files(workspace: Path, timezone: str) -> dict[str, str]:
    """Contents by their path in the workspace."""
    program = Path(sysconfig.get_path("scripts"), "heatprice")

    def filled(template: Path) -> str:
        quote = _for_cron if template.name == "crontab" else _for_systemd
        values = {
            "PROGRAM": quote(str(program)),
            "WORKSPACE_KEY": quote(f"workspace={workspace.resolve()}"),
            "TIMEZONE": timezone,
        }
        return re.sub(r"@([A-Z_]+)@", lambda name: values[name[1]], template.read_text(encoding="utf-8"))

    return {f"{_FOLDER}/{file.name}": filled(file) for file in sorted((SHIPPED / _FOLDER).iterdir())}


def _for_cron(word: str) -> str:
    """Cron reads a bare % as the end of the command. The escape stays outside the shell's quotes."""
    return "\\%".join(shlex.quote(part) for part in word.split("%"))


def _for_systemd(word: str) -> str:
    escaped = word.replace("\\", "\\\\").replace('"', '\\"').replace("%", "%%").replace("$", "$$")
    return f'"{escaped}"'
