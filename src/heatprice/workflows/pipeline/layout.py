"""A new DVC workspace: the shipped files, with the user's settings in them."""

import os
import re
import shlex
import sysconfig
from collections.abc import Iterator
from contextlib import contextmanager
from io import StringIO
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from heatprice.config.compose import (
    GROUPS,
    PATH_KEYS,
    Request,
    compose_values,
    parse_request,
    value_at,
    with_paths,
)
from heatprice.config.scalars import needs_quotes
from heatprice.config.settings import DataSettings, Settings
from heatprice.core.errors import InputError
from heatprice.core.files import staged_folder, write_atomically
from heatprice.core.schema import validate
from heatprice.core.shipped import SHIPPED, SHIPPED_CONF
from heatprice.synthetic import town
from heatprice.workflows.pipeline.git import start_repository, tell_dvc_about_git
from heatprice.workflows.pipeline.params_file import PARAMS, write_params
from heatprice.workspace.schedule import ENVIRONMENT_FILE, schedule_files, write_environment_file

_IGNORED = f"""\
/{ENVIRONMENT_FILE}
/mlflow.db*
/mlartifacts/
/results/
/stages/
/state/
/invoices/
/dvc_plots/
/reports/*.csv
/reports/report.html
/reports/config.yaml
__pycache__/
"""


def lay_out_workspace(workspace: Path, words: list[str]) -> DataSettings:
    request = parse_request(words, conf=SHIPPED_CONF)
    values = compose_values(request)
    settings = validate(Settings, values | {"out": "."}, "")
    for file in settings.files:
        if not file.is_file():
            raise InputError(f"{file}: there is no such file. Check the path.")

    files = _shipped_files() | {"conf/config.yaml": _own_config(request, values, workspace)}
    files |= schedule_files(workspace, settings.data.timezone or town.TIMEZONE, settings.issue.issue_time)
    for name in [*files, PARAMS]:
        if (workspace / name).exists():
            raise InputError(f"{workspace / name}: exists, and would be replaced. Choose another folder.")
    for name, text in {".gitignore": _IGNORED, ".dvcignore": "__pycache__/\n"}.items():
        earlier = workspace / name
        files[name] = (earlier.read_text(encoding="utf-8") + "\n" if earlier.is_file() else "") + text
    with staged_folder(workspace) as scratch:
        for name, text in files.items():
            write_atomically(scratch / name, text)
    write_environment_file(workspace)
    write_params(workspace)
    start_repository(workspace, [*files, PARAMS])
    tell_dvc_about_git(workspace)
    return settings.data


def _shipped_files() -> dict[str, str]:
    paths = [*SHIPPED_CONF.rglob("*.yaml"), *SHIPPED_CONF.rglob("*.py"), SHIPPED / ".dvc" / "config"]
    files = {path.relative_to(SHIPPED).as_posix(): path.read_text(encoding="utf-8") for path in paths}
    return files | {".dvc/.gitignore": "/config.local\n/tmp\n/cache\n", "dvc.yaml": _own_pipeline()}


def _own_pipeline() -> str:
    """A workspace has no source code to depend on, and finds the program where it is installed."""
    text = re.sub(r"(?m)^ *- src/.*\n", "", (SHIPPED / "dvc.yaml").read_text(encoding="utf-8"))
    found_in = "" if os.name == "nt" else f'PATH="$PATH":{shlex.quote(sysconfig.get_path("scripts"))} '
    return re.sub(r"(?m)^( *- heatprice:).*$", lambda line: f"{line[1]} |-\n      {found_in}heatprice", text)


def _own_config(request: Request, values: dict[str, Any], workspace: Path) -> str:
    """The shipped config.yaml, comments and all, with the user's settings in it."""

    def from_workspace(path: Path) -> Path:
        path, root = path.resolve(), workspace.resolve()
        return path.relative_to(root) if path.is_relative_to(root) else path

    yaml = _round_trip_yaml()
    config = yaml.load(SHIPPED_CONF / "config.yaml")
    config["checks"]["hold"] = (
        True  # only new workspaces: an older one's price must not stop following its plant
    )
    for override in request.overrides:
        key, _, choice = override.lstrip("+").partition("=")
        if key in GROUPS:
            next(entry for entry in config["defaults"] if key in entry)[key] = choice
            continue
        node, (*parents, last), value = config, key.split("."), value_at(values, key)
        for parent in parents:
            node = node.setdefault(parent, {})
        node[last] = with_paths(value, from_workspace) if key in PATH_KEYS else value
    yaml.dump(config, text := StringIO())
    return text.getvalue()


@contextmanager
def edited_yaml(path: Path) -> Iterator[Any]:
    """A file's document, which is written back with its comments if it was changed."""
    yaml = _round_trip_yaml()
    document = (yaml.load(path) if path.exists() else None) or {}
    before = repr(document)
    yield document
    if repr(document) != before:
        yaml.dump(document, text := StringIO())
        write_atomically(path, text.getvalue())


def _round_trip_yaml() -> YAML:
    yaml = YAML()
    yaml.indent(sequence=4, offset=2)
    yaml.preserve_quotes = True
    yaml.width = 4096
    yaml.representer.add_representer(
        type(None), lambda representer, _: representer.represent_scalar("tag:yaml.org,2002:null", "null")
    )
    yaml.representer.add_representer(
        str,
        lambda representer, text: representer.represent_scalar(
            "tag:yaml.org,2002:str", text, style="'" if needs_quotes(text) else None
        ),
    )
    return yaml
