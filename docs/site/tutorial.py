"""Run a notebook in an empty folder, and give it back as a page of the site."""

import json
import os
import sysconfig
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import nbformat
from nbclient import NotebookClient

_PLOTLY = "application/vnd.plotly.v1+json"


def tutorial_page(path: Path) -> str:
    """A cell that fails raises."""
    notebook = nbformat.read(path, as_version=4)
    environment = {name: value for name, value in os.environ.items() if name != "MLFLOW_TRACKING_URI"}
    environment["PATH"] = sysconfig.get_path("scripts") + os.pathsep + environment["PATH"]
    environment["TTY_COMPATIBLE"] = "0"  # no colours or progress bars
    with TemporaryDirectory() as folder:
        NotebookClient(notebook, timeout=600).execute(cwd=folder, env=environment)
    parts = []
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            parts.append(cell.source)
        else:
            parts.append(f"```{'sh' if cell.source.startswith('%%bash') else 'python'}\n{cell.source}\n```")
            printed = "".join(
                output.text for output in cell.outputs if output.output_type == "stream"
            ).strip()
            parts += [f"```text\n{printed}\n```"] if printed else []
            parts += [_shown(output.data) for output in cell.outputs if "data" in output]
    parts.insert(1, f'[Download the notebook]({path.name}).\n\n<script src="plotly.min.js"></script>')
    return "\n\n".join(parts)


def _shown(data: dict[str, Any]) -> str:
    if _PLOTLY in data:
        figure = json.dumps(data[_PLOTLY] | {"config": {"responsive": True, "displaylogo": False}})
        figure = figure.replace("<", "\\u003c")
        place = "document.currentScript.previousElementSibling"
        return f"<div></div><script>Plotly.newPlot({place}, {figure})</script>"
    if "text/html" in data:  # the theme styles only tables without a class
        return "<div>" + data["text/html"].replace(' border="1" class="dataframe"', "") + "</div>"
    return f"```text\n{data['text/plain']}\n```"
