"""What a page shows in place of an exercise's code cell: an answer box, or a listing."""

import ast
import json
import re
from html import escape
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from floquet_teach.exercises import _EXERCISES
from floquet_teach.exercises.choice import Choice
from floquet_teach.exercises.exercise import Exercise
from floquet_teach.exercises.values import as_numbers, form_of, listed
from floquet_teach.launcher.links import binder_link, nbgitpuller_link
from floquet_teach.launcher.notebooks import exercise_name, has_tag, text

from .marking import scheme_of

LONGEST_LIST = 8
NEEDS_A_LOOP = {"periodic-occupancy"}  # Their arguments are short, but the answer is no formula.
TAKES_PYTHON = {  # Their answers can be checked on the page, but not found by hand.
    *("driven-ring", "own-rotor", "recorded-randomness", "recorded-jumps", "ratchet-distances"),
    *("ratchet-grid-error", "ratchet-best-frequency", "ratchet-stall", "ratchet-efficiency"),
    *("ratchet-diffusion", "ratchet-limits"),
}
FIELD = 'rows="1" autocapitalize="off" autocorrect="off" autocomplete="off" spellcheck="false"'
WHAT_CAN_BE_TYPED = """<details><summary>What can be typed</summary><ul>
<li>Numbers such as <code>2.5e-3</code> and <code>1j</code>, with <code>+ - * /</code>, brackets,
and <code>**</code> for a power.</li>
<li>Lists such as <code>[1, 2]</code>, and matrices such as <code>[[1, 2], [3, 4]]</code>.
They calculate as NumPy arrays do.</li>
<li>Names of your own, set before a semicolon: <code>r = sqrt(2); r / (1 + r)</code>.</li>
<li>These names, with <code>np.</code> or without: <span class="ft-known-names"></span>.</li>
</ul></details>"""


def has_box(cell: Any) -> bool:
    """Tell whether a cell is an exercise whose answer is a choice, a value or a formula."""
    name = exercise_name(cell) if has_tag(cell, "exercise") else None
    if name not in _EXERCISES or name in NEEDS_A_LOOP:
        return False
    exercise = _EXERCISES[name]
    if type(exercise) is not Exercise:  # A subclass judges by rules of its own.
        return type(exercise) is Choice
    arguments = [argument for trial in exercise.trials for argument in trial]
    return exercise.measure is as_numbers and all(map(_is_short, arguments))


def _is_short(argument: Any) -> bool:
    """Tell whether an argument is a number or a short list of numbers."""
    entries = list(argument) if isinstance(argument, list | tuple | np.ndarray) else [argument]
    numbers = all(isinstance(entry, int | float | complex | np.number) for entry in entries)
    return numbers and len(entries) <= LONGEST_LIST


def where_it_runs(lesson: Path, repository: str | None, hub: str | None) -> str:
    """Return the end of a sentence, with links to where a lesson's code can be run."""

    def link(address: str, words: str) -> str:
        return f'<a href="{escape(address)}">{words}</a>'

    if not repository:
        return link("../index.html#install", "install the course")
    links = link(binder_link(repository, lesson.name), "open the lesson on Binder")
    if hub:
        links += f" or {link(nbgitpuller_link(repository, lesson.name, hub), 'on JupyterHub')}"
    return links


def with_answer_boxes(cells: list[Any], where: str) -> list[Any]:
    """Replace each exercise's code cell by a Markdown cell with the same id and tags."""
    shown, heading, part = [], "this exercise", ""
    for cell in cells:
        if cell.cell_type == "markdown" and not has_tag(cell, "solution"):
            for found in re.findall(r"^#{2,} (?:Exercise: )?(.*)", cell.source, re.M):
                heading, part = re.sub(r"[$\\`*]", "", found), ""
            if letter := re.search(r"^\*\*(\([a-z]\))", cell.source, re.M):
                part = f", part {letter[1]}"
        if cell.cell_type == "code" and has_tag(cell, "exercise"):
            source = _box(cell, heading + part, where) if has_box(cell) else _listing(cell, where)
            tags = {"tags": cell.metadata.tags}
            shown.append(nbformat.v4.new_markdown_cell(source, id=cell.id, metadata=tags))
        else:
            shown.append(cell)
    return shown


def signature_of(cell: Any) -> tuple[str, list[str]]:
    """Return the name that a cell gives its answer, and the arguments if that is a function."""
    nodes = list(ast.walk(ast.parse(text(cell))))
    arguments = [node.arg for node in nodes if isinstance(node, ast.arg)]
    names = re.findall(r"^(?:def )?(\w+)(?<!^check)(?:\(| =)", text(cell), re.M)
    return (names[-1] if names else ""), arguments


def _guidance(cell: Any) -> list[str]:
    """Return a stub's docstring and comments, but for those that only show Python's spelling."""
    docstrings = [" ".join(found.split()) for found in re.findall(r'"""(.*?)"""', text(cell), re.S)]
    comments = re.findall(r"# *(.*)", text(cell))
    notes = docstrings + [c for c in comments if not re.search(r'(?i)"|^a list of letters', c)]
    return [note[0].upper() + note[1:].rstrip(".") + "." for note in notes if note]


def _how_to_type(exercise: Exercise, parameters: list[str]) -> str:
    """Say which names a formula may use, and which of them are lists."""
    words = [
        "Type a formula in " + listed([f"`{name}`" for name in parameters]) + ", as in Python."
    ]
    lists = [name for name, a in zip(parameters, exercise.trials[0], strict=True) if np.ndim(a)]
    if lists:
        are = "is a list" if len(lists) == 1 else "are lists"
        names = listed([f"`{name}`" for name in lists])
        words.append(f"Here {names} {are}, and `{lists[0]}[0]` is a first entry.")
    if len(exercise.expected[0]) > 1:
        words.append(f"Put commas between the {len(exercise.expected[0])} results.")
    elif exercise.expected[0][0].ndim:
        words.append(f"It should give {form_of(*(row[0] for row in exercise.expected))}.")
    return " ".join(words)


def _paragraph(words: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", escape(words))


def _box(cell: Any, title: str, where: str) -> str:
    """Return a form for answer-box.js. On one line, it is not read as Markdown."""
    name = exercise_name(cell) or ""
    exercise, (variable, parameters) = _EXERCISES[name], signature_of(cell)
    scheme = scheme_of(exercise, variable, parameters)
    kind = "choice" if isinstance(exercise, Choice) else "formula" if exercise.trials else "value"
    how = _paragraph(_how_to_type(exercise, parameters) if kind == "formula" else scheme["request"])
    if name in TAKES_PYTHON:
        how += f" You can check it here, but finding it takes Python: {where}."
    field = f"answer-{cell.id}"
    data = json.dumps(scheme, allow_nan=False, separators=(",", ":")).replace("<", "\\u003c")
    return f"""<div class="mathjax_ignore"><form class="ft-box" data-exercise="{name}"
data-status="not attempted" data-kind="{kind}" data-cell="{cell.id}">
<label for="{field}">Answer</label>
<p class="ft-box-help" id="{field}-help">{_paragraph(" ".join(_guidance(cell)))}
<span class="ft-box-how">{how}</span></p>
<div class="ft-box-row"><div class="ft-box-field"><textarea id="{field}" {FIELD} enterkeyhint="go"
aria-label="Answer to: {escape(title)}" aria-describedby="{field}-help" disabled></textarea></div>
<button disabled>Check</button></div>
<div class="ft-reading" hidden><span>Read as</span><div></div></div>
<div role="status"></div>
{WHAT_CAN_BE_TYPED if kind != "choice" else ""}
<noscript><p>Checking an answer needs JavaScript.</p></noscript>
<script type="application/json">{data}</script></form></div>""".replace("\n", " ")


def _listing(cell: Any, where: str) -> str:
    stub = re.sub(r"^check\(.*", "", text(cell), flags=re.M).strip()
    return (
        f'<div class="ft-needs-python" data-exercise="{exercise_name(cell) or ""}" '
        "data-needs-python><p><strong>This exercise needs Python.</strong> "
        f'<span class="ft-where">To write your answer and have it checked, {where}.</span></p>\n\n'
        f"```python\n{stub}\n```\n\n</div>"
    )
