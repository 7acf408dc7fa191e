"""`dvc exp run --temp` and `--queue` run in a temporary copy, which has only what git and DVC track.

So params.yaml names the other files by their place in the workspace, and each stage links them into the copy.
"""

import os
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from heatprice.workflows.pipeline.git import git_output


def is_for_a_copy() -> bool:
    """Whether this process is DVC, composing params.yaml for a copy. It tells its Hydra plugins nothing."""
    return "dvc.utils.hydra" in sys.modules and not {"--temp", "--queue", "--dry"}.isdisjoint(sys.argv)


def as_a_copy_finds(file: Path, workspace: Path) -> Path:
    pointers = [f"{each.as_posix()}.dvc" for each in (file, *file.parents) if each.name not in ("", "..")]
    tracked = not file.is_absolute() and git_output(workspace, "ls-files", "--", file.as_posix(), *pointers)
    return file if tracked else Path(os.path.normpath(workspace / file))


def original_workspace() -> Path | None:
    """The workspace that the current folder is DVC's copy of."""
    root = Path(os.environ.get("DVC_ROOT", ".")).resolve()
    return root if Path.cwd().is_relative_to(root / ".dvc") else None


def link_untracked(generated: Mapping[str, Any], workspace: Path) -> None:
    names = [
        *generated["history_files"].values(),
        *generated["price_files"].values(),
        generated["plant_file"],
    ]
    for file in map(Path, names):
        if file.is_relative_to(workspace) and not (link := file.relative_to(workspace)).exists():
            link.parent.mkdir(parents=True, exist_ok=True)
            try:
                link.symlink_to(file)
            except OSError:  # Windows allows links only to some users
                shutil.copy(file, link)
