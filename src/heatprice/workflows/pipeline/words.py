"""The words of the commands that work on a workspace's settings, and so take hardly any themselves."""

from pathlib import Path

from heatprice.core.errors import InputError
from heatprice.workflows.pipeline.params_file import require_workspace


def workspace_words(words: list[str]) -> tuple[list[str], Path, bool]:
    """The plain words, the workspace, and whether it is a dry run. A sweep's job has a = in its name."""
    given = {
        "workspace": ".",
        "dry_run": "false",
        "tracking.enabled": "",
    }  # these commands log nothing anyway
    names = []
    for word in words:
        key, is_setting, value = word.partition("=")
        if is_setting and key in given:
            given[key] = value
        else:
            names.append(word)
    if given["dry_run"].lower() not in ("true", "false"):
        raise InputError(f'dry_run: "{given["dry_run"]}" is neither true nor false. Write one of them.')
    require_workspace(workspace := Path(given["workspace"]).expanduser())
    return names, workspace, given["dry_run"].lower() == "true"
