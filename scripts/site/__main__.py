"""Build the web site into _build/html, from the lessons, the docs and the docstrings."""

import argparse
import re
import shutil
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path

from sphinx.cmd.build import build_main

from floquet_teach.launcher.copies import lessons

from .assets import assets, own
from .home import course_script, home, pump
from .outline import outline
from .pages import note, page

ROOT = Path(__file__).resolve().parents[2]
CONFIGURATION = """
project = html_title = "floquet-teach"
author = "the floquet-teach authors"
html_show_copyright = False
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
extensions += ["sphinx-mathjax-offline", "scripts.site.equations"]
html_theme = "furo"
pygments_dark_style = "a11y-dark"
html_static_path = ["_static"]
templates_path = ["_templates"]
html_use_index = html_domain_indices = False
mathjax3_config = {"chtml": {"matchFontHeight": False, "scale": 1.13}}
html_js_files = ["course.js", "explorers.js", "cells.js"]
html_css_files = ["site.css"]
html_copy_source = False
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True
default_role = "code"
"""
MODULES = [
    "floquet_teach",
    "floquet_teach.textbook",
    "floquet_teach.explorers",
    "floquet_teach.figures",
    "floquet_teach.exercises",
]


def contents(caption: str, pages: list[str]) -> str:
    """Return a table of contents for the sidebar."""
    return "\n".join(["\n```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```\n"])


def assemble(
    source: Path, notebooks: list[Path], repository: str | None, hub: str | None, draft: bool
) -> None:
    """Lay the pages out as in the repository, so that their links to one another hold."""
    shutil.copytree(ROOT / "docs", source / "docs")
    for folder in "lessons", "_templates":
        (source / folder).mkdir()
    frames = source / "_static/frames"
    frames.mkdir(parents=True)
    note(notebooks[0], repository, hub)  # Refuses a bad address before the long work begins.
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        make = partial(page, draft=draft, frames=frames, repository=repository, hub=hub)
        machine = pool.submit(pump, frames, draft)
        made = pool.map(make, notebooks)
        pages = {
            f"lessons/{lesson.name}": text for lesson, text in zip(notebooks, made, strict=True)
        }
    for document in ROOT.glob("lessons/*.md"):
        pages[f"lessons/{document.name}"] = document.read_text(encoding="utf-8")
    readme, course = (ROOT / "README.md").read_text(encoding="utf-8"), [*map(outline, notebooks)]
    # In the order of the README's table, and then the pages that it does not list.
    listed = re.findall(r"^\| \[.*?\]\((docs/.*?)\)", readme, re.M)
    manual = dict.fromkeys(listed + [f"docs/{doc.name}" for doc in sorted(ROOT.glob("docs/*.md"))])
    index = home(readme, course, machine.result(), repository)
    pages["index.md"] = (
        index + contents("Lessons", list(pages)) + contents("Manual", [*manual, "api"])
    )
    pages["api.rst"] = "API reference\n=============\n" + "".join(
        f"\n{name}\n{'-' * len(name)}\n\n.. automodule:: {name}\n   :members:\n   "
        ":exclude-members: draw\n"
        for name in MODULES
    )
    pages |= {f"_static/{name}": text for name, text in assets().items()}
    pages["_static/course.js"] = course_script(course)
    pages |= {f"_templates/{name}": own(name) for name in ("page.html", "storage.js")}
    pages["conf.py"] = CONFIGURATION + 'extensions += ["sphinx.ext.viewcode"]\n' * (not draft)
    for name, text in pages.items():
        (source / name).write_text(text, encoding="utf-8")


def main() -> int:
    """Build afresh, with warnings as errors."""
    parser = argparse.ArgumentParser(prog="run.py site", description=__doc__)
    parser.add_argument("repository", nargs="?", help="its public address, for launch links")
    parser.add_argument("--hub", help="the address of a JupyterHub, for nbgitpuller links")
    parser.add_argument("--into", type=Path, default=ROOT / "_build", help="default: _build")
    parser.add_argument("--draft", action="store_true", help="few frames, and no source pages")
    parser.add_argument("--add", type=Path, nargs="+", default=[], help="notebooks of your own")
    options = parser.parse_args()
    build, notebooks = options.into, [*lessons(), *options.add]
    if missing := [str(path) for path in options.add if not path.is_file()]:
        parser.error(f"There is no notebook {', '.join(missing)}.")
    for folder in "source", "html":
        shutil.rmtree(build / folder, ignore_errors=True)
    try:
        assemble(build / "source", notebooks, options.repository, options.hub, options.draft)
    except ValueError as error:
        parser.error(str(error))
    status = build_main(
        [
            "-W",
            "--keep-going",
            "-q",
            "-d",
            str(build / "source/_doctrees"),
            str(build / "source"),
            str(build / "html"),
        ]
    )
    if status == 0:
        print(f"Open {build / 'html' / 'index.html'}")
    return status


if __name__ == "__main__":
    sys.exit(main())
