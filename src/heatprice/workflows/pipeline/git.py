"""DVC wants git. It also works without, if its local config says so."""

import shutil
import subprocess
from collections.abc import Iterable
from configparser import ConfigParser
from io import StringIO
from pathlib import Path

from heatprice.core.files import write_atomically


def start_repository(workspace: Path, files: Iterable[str]) -> None:
    """Commit these files to a new repository, as `dvc exp run` needs. An existing one is left alone."""
    if not shutil.which("git") or _has_git(workspace):
        return

    def git(*words: str) -> bool:
        return not subprocess.run(["git", *words], cwd=workspace, capture_output=True, check=False).returncode

    message = ("commit", "--message", "Lay out a heatprice workspace")
    if git("init") and git("add", "--", *files) and not git(*message):
        git("-c", "user.name=heatprice", "-c", "user.email=heatprice@localhost", *message)


def tell_dvc_about_git(workspace: Path) -> None:
    path, config = workspace / ".dvc" / "config.local", ConfigParser(interpolation=None)
    config.read(path, encoding="utf-8")
    if _has_git(workspace) != config.has_option("core", "no_scm"):
        return
    if _has_git(workspace):
        config.remove_option("core", "no_scm")
    else:
        config.read_dict({"core": {"no_scm": "true"}})
    config.write(text := StringIO())
    write_atomically(path, text.getvalue())


def git_output(workspace: Path, *words: str) -> str:
    """What a git command prints. Nothing if it fails, or if there is no git."""
    if not shutil.which("git"):
        return ""
    done = subprocess.run(["git", *words], cwd=workspace, capture_output=True, encoding="utf-8", check=False)
    return "" if done.returncode else done.stdout


def dvc_experiments(workspace: Path) -> dict[str, str]:
    """Each experiment's commit, by name. Of two with one name, the later."""
    refs = git_output(workspace, "for-each-ref", "--sort=committerdate", "refs/exps/??/*/*")
    return {line.rpartition("/")[2]: line.split()[0] for line in refs.splitlines()}


def _has_git(workspace: Path) -> bool:
    folder = workspace.resolve()
    return any((parent / ".git").exists() for parent in (folder, *folder.parents))
