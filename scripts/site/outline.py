"""What the map of the course says about a lesson, all of it read from the notebook."""

import re
from pathlib import Path
from typing import Any, NamedTuple

import nbformat

from floquet_teach.launcher.notebooks import has_tag

from .answers import has_box

NUMBERS = ["an", "two", "three", "four", "five", "six", "seven", "eight", "nine"]


class Section(NamedTuple):
    """A part of a lesson, or another of its main sections."""

    cell: str
    title: str
    minutes: int | None
    optional: bool


class Work(NamedTuple):
    """A prediction with the letters of its options, or an exercise that a page can check."""

    cell: str
    kind: str
    section: str | None  # The cell with which its section begins.
    letters: list[str]


class Outline(NamedTuple):
    """A lesson on the map."""

    name: str
    number: str
    title: str
    question: str
    hours: float
    sections: list[Section]
    work: list[Work]


def stated_hours(cells: list[Any]) -> float:
    """Return the time of the main path, from a lesson's opening. It may come in two halves."""
    opening = "\n".join(cell["source"] for cell in cells[:6])
    paragraph = next((line for line in opening.splitlines() if re.search(r"\bhours?\b", line)), "")
    pattern = rf"\b({'|'.join(NUMBERS[1:])})( and a half)? (?:hours|for the)"
    times = re.findall(pattern, paragraph) or re.findall(r"over (an)() hour", paragraph)
    return sum(NUMBERS.index(word) + 1 + bool(half) / 2 for word, half in times)


def _line(pattern: str, markdown: str) -> str:
    """Return what a pattern captures at the start of a line, as plain text, or nothing."""
    found = re.search(f"^{pattern}", re.sub(r"(?ms)^```.*?^```", "", markdown), re.M)
    return re.sub(r"[*`$\\]", "", found[1]) if found else ""


def outline(lesson: Path) -> Outline:
    """Read a lesson. A notebook that states no question or time is given none."""
    cells = [c for c in nbformat.read(lesson, 4).cells if not has_tag(c, "jupyter-only")]
    sections: list[Section] = []
    work = []
    for cell in cells:
        heading = cell.cell_type == "markdown" and _line("## (.+)", cell.source)
        if heading and not has_tag(cell, "reading"):
            minutes = int(_line(r"\*About (\d+) minutes", cell.source) or 0) or None
            sections.append(Section(cell.id, heading, minutes, has_tag(cell, "optional")))
        section = sections[-1].cell if sections else None
        letters = re.findall(r"^[-*] \*\*([a-z])\.\*\*", cell.source, re.M)
        if has_tag(cell, "prediction") and letters:
            work.append(Work(cell.id, "prediction", section, letters))
        elif has_box(cell):
            work.append(Work(cell.id, "exercise", section, []))
    opening = cells[0].source if cells else ""
    number, _, title = (_line("# (.+)", opening) or lesson.stem).rpartition(" · ")
    question = _line(r"\*\*(.+)\*\*$", opening)
    return Outline(lesson.stem, number, title, question, stated_hours(cells), sections, work)
