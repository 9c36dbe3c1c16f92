"""Turning a lesson into a page: run it, and put its explorers and figures in as they are."""

import contextlib
import io
import re
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from IPython.core.interactiveshell import InteractiveShell

from floquet_teach.explorers.widget.explorer import Explorer
from floquet_teach.figures import Sheet
from floquet_teach.launcher.notebooks import has_tag

from .answers import where_it_runs, with_answer_boxes
from .frames import embed, thinned
from .pictures import picture

CODE_OR_HEADING = re.compile(r"^```.*?^```|^(?P<hashes>#+) [^\n]*", re.M | re.S)
ONLY_A_CALL = r"(#.*|\w*|(\w+ = )?(explorers|figures)\.\w+\(.*\))"


def note(lesson: Path, repository: str | None, hub: str | None) -> str:
    """Return what a page says under its title about what it can and cannot do."""
    return (
        "> The explorers and the answer boxes work on this page, and this browser remembers your "
        "answers. The code is shown with the output of the course's own functions. To run it, or "
        f"to do the exercises that need Python, {where_it_runs(lesson, repository, hub)}."
    )


def page(lesson: Path, draft: bool, frames: Path, repository: str | None, hub: str | None) -> str:
    """Return the notebook that Sphinx is to show."""
    notebook, shell = nbformat.read(lesson, 4), InteractiveShell.instance()
    shell.display_formatter.active_types = []  # type: ignore[union-attr]
    shell.reset()
    for cell in notebook.cells:
        if cell.cell_type == "code":
            with contextlib.redirect_stdout(io.StringIO()):
                done = shell.run_cell(cell.source)
            done.raise_error()
            if draft and "site" in cell.metadata:
                cell.metadata.site = thinned(cell.metadata.site)
            if not has_tag(cell, "jupyter-only"):
                _show(cell, done.result, frames)
    notebook.cells = [cell for cell in notebook.cells if not has_tag(cell, "jupyter-only")]
    notebook.cells = with_answer_boxes(notebook.cells, where_it_runs(lesson, repository, hub))
    notice = nbformat.v4.new_markdown_cell(note(lesson, repository, hub), id="site-note")
    notebook.cells.insert(1, notice)
    notebook.cells = [part for cell in notebook.cells for part in _boxed(cell)]
    return nbformat.writes(notebook)


def _boxed(cell: Any) -> list[Any]:
    """Put a cell in a box that bears its tags, for cells.js to dress.

    A heading starts a section in Sphinx, so it must stand before a box, and not within one.
    """

    def box(tags: list[str], level: int = 0, first: bool = True) -> str:
        data = f'data-id="{cell.id}" data-ft-tags="{escape(" ".join(tags))}" data-level="{level}"'
        anchor = f' id="cell-{cell.id}"' * first
        return f'<div class="ft-cell"{anchor} {data}>'

    tags, markdown = cell.metadata.get("tags", []), nbformat.v4.new_markdown_cell
    if cell.cell_type == "code":
        return [markdown(box(tags)), cell, markdown("</div>")]

    def break_at(found: re.Match[str]) -> str:
        if not found["hashes"]:
            return found[0]
        if not found.start():
            return f"{found[0]}\n\n{box(tags, len(found['hashes']))}\n"
        return f"</div>\n\n{found[0]}\n\n{box([], len(found['hashes']), first=False)}\n"

    opening = "" if re.match("#+ ", cell.source) else f"{box(tags)}\n\n"
    return [markdown(f"{opening}{CODE_OR_HEADING.sub(break_at, cell.source)}\n\n</div>")]


def _show(cell: Any, result: Any, frames: Path) -> None:
    """Replace a cell's saved picture by the thing itself, and fold its code as the lesson does."""
    if isinstance(result, Explorer | Sheet):
        html = (
            embed(result, cell.metadata.site, frames)
            if isinstance(result, Explorer)
            else picture(result, frames.with_name("figures"))
        )
        cell.outputs[-1] = nbformat.v4.new_output("display_data", {"text/html": html})
    if not cell.metadata.get("jupyter", {}).get("source_hidden"):
        return
    if isinstance(result, Explorer) or all(
        re.fullmatch(ONLY_A_CALL, line) for line in cell.source.splitlines()
    ):
        cell.metadata.update(tags=["remove-input"])
    else:
        label = "Code" if result is None else "Code for this figure"
        if re.search(r"^(import|from) floquet_teach\b", cell.source, re.M):
            label = "Imports and set-up"
        prompts = {"code_prompt_show": label, "code_prompt_hide": label}
        cell.metadata.update(tags=["hide-input"], mystnb=prompts)
