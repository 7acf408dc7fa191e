"""Help texts. They are read from the commands' source, so that help imports nothing heavy."""

import ast
from pathlib import Path

_DAILY = ("retrain", "rollback", "plan", "publish", "status", "serve", "schedule")
_GROUPS = {
    "Forecast and price": ("init", "inspect", "clean", "backtest", "forecast", "meters", "price", "run"),
    "Every day": _DAILY,
    "Every month and year": ("invoice", "settle", "outlook"),
    "Studies": ("bills", "dispatch", "market", "expand", "valuate", "experiment"),
    "Experiments": ("compare", "ui", "adopt", "params", "stage"),
}
# These keep records of their own in the workspace, so they are neither swept nor logged to MLflow.
OPERATIONS = (*_DAILY, "invoice", "settle")
COMMANDS = [command for commands in _GROUPS.values() for command in commands]

_SETTINGS = """\
Settings are key=value words. `heatprice COMMAND --help` lists a command's own.
  out=DIR          where results go (default: results/COMMAND in the workspace)
  workspace=DIR    MLflow runs, models and published prices (default: the current folder)
  -m               sweep over comma-separated values, as in `-m model=ridge,elman`"""


def program_help() -> str:
    lines = ["usage: heatprice COMMAND [-m] [key=value ...]", ""]
    for title, commands in _GROUPS.items():
        lines += [f"{title}:", *(f"  {name:<12}{_docstring(name).splitlines()[0]}" for name in commands), ""]
    return "\n".join([*lines, _SETTINGS, "", "Start with `heatprice run`, which prices a synthetic town."])


def command_help(command: str) -> str:
    return f"heatprice {command}: {_docstring(command)}\n\n{_SETTINGS}"


def _docstring(command: str) -> str:
    source = Path(__file__).parents[1] / "commands" / f"{command}.py"
    return ast.get_docstring(ast.parse(source.read_text(encoding="utf-8"))) or ""
