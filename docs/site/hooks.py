"""MkDocs calls these. They add the README and the tutorial to the site, and try the manual's examples."""

import logging
import re
from pathlib import Path
from typing import Any

from examples import faults_in  # MkDocs puts a hook's folder on the path
from mkdocs.structure.files import File, Files
from plotly.offline import get_plotlyjs
from tutorial import tutorial_page

ROOT = Path(__file__).parents[2]
DOCS, README = ROOT / "docs", (ROOT / "README.md").read_text(encoding="utf-8")
_LINK_OUT_OF_DOCS = re.compile(r"]\(\.\./([^)#]+)\)")
_log = logging.getLogger("mkdocs.hooks")  # a warning fails the build


def on_config(config: Any) -> None:
    """The menu is the README's table of pages, and then any that it lacks."""
    pages = {page.name for page in DOCS.glob("*.md")}
    config.nav = [{"Home": "index.md"}, {"Tutorial": "tutorial.md"}]
    for heading, links in re.findall(r"(?m)^\| *([^|[]+?) *\|(.*]\(docs/.*)", README):
        listed = [name for name in dict.fromkeys(re.findall(r"]\(docs/([\w-]+\.md)", links)) if name in pages]
        pages -= set(listed)
        config.nav += [{heading[0].upper() + heading[1:]: listed}] if listed else []
    config.nav += [{"More": sorted(pages)}] if pages else []


def on_files(files: Files, config: Any) -> None:
    pages = {"README.md": README} | {
        page.name: page.read_text(encoding="utf-8") for page in DOCS.glob("*.md")
    }
    added = {
        "index.md": re.sub(r"]\((?!docs/|#|http)", "](../", README).replace("](docs/", "]("),
        "tutorial.md": tutorial_page(DOCS / "tutorial.ipynb"),
        "plotly.min.js": get_plotlyjs(),
    }
    for name, text in pages.items():
        for fault in faults_in(text):
            _log.warning("%s: %s", name, fault)
    for name in _LINK_OUT_OF_DOCS.findall("".join([*pages.values(), added["index.md"]])):
        if (ROOT / name).is_file():
            added[f"repository/{name}.txt"] = (ROOT / name).read_text(encoding="utf-8")
    for name, content in added.items():
        files.append(File.generated(config, name, content=content))


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Links that suit the repository become those of the site."""
    if page.file.src_uri != "tutorial.md":
        markdown = markdown.replace("](tutorial.ipynb)", "](tutorial.md)")
    return _LINK_OUT_OF_DOCS.sub(r"](repository/\1.txt)", markdown)


def on_post_page(html: str, page: Any, **_: Any) -> None:
    for address in re.findall(
        r'<(?:script|img|link|iframe)\b[^>]*\b(?:src|href)="((?:https?:)?//[^"]*)', html
    ):
        _log.warning("%s: fetches %s", page.file.src_uri, address)
