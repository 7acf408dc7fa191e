"""Try a page's examples.

Its Python blocks run in order, in an empty folder. One that needs the reader's own files is only compiled:
`<!-- not run -->` goes on the line above it. Of a shell line, the command and the keys must exist.
"""

import ast
import re
import shlex
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from tempfile import TemporaryDirectory
from typing import Any

from heatprice.cli.usage import COMMANDS
from heatprice.config.compose import GROUPS, compose_values, parse_request
from heatprice.config.words import Word, check_key
from heatprice.core.errors import InputError
from heatprice.core.quiet import silence_libraries
from heatprice.core.shipped import SHIPPED_CONF

_BLOCK = re.compile(r"(?ms)^(<!-- not run -->\n)?```(\w+)\n(.*?)^```")


def faults_in(page: str) -> Iterator[str]:
    script = ""
    for not_run, language, text in _BLOCK.findall(page):
        if language == "python":
            ast.parse(text)
            script += "" if not_run else text
        elif language == "sh":
            for line in re.findall(r"(?m)^heatprice .*", text.replace("\\\n", " ")):
                try:
                    _check_line(line)
                except InputError as error:
                    yield f"`{line}`: {error}"
    if script:
        silence_libraries()  # an example may import MLflow by itself
        with TemporaryDirectory() as folder:
            done = subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True)
        if done.returncode:
            yield f"its Python fails:\n{done.stderr}"


def _check_line(line: str) -> None:
    _, command, *texts = shlex.split(line.partition(" && ")[0], comments=True)
    if command not in (*COMMANDS, "--help", "--version"):
        raise InputError(f"{command} is not a command.")
    words = [Word.parse(text) for text in texts if "=" in text]
    choices = [f"{word.key}={word.value.split(',')[0]}" for word in words if word.key in GROUPS]
    shipped = [choice for choice in choices if (SHIPPED_CONF / f"{choice.replace('=', '/')}.yaml").exists()]
    for word in words:
        check_key(word, _known(*shipped))


@cache
def _known(*choices: str) -> dict[str, Any]:
    return dict.fromkeys(GROUPS) | compose_values(parse_request(choices, conf=SHIPPED_CONF))
