"""The home page: the pump, the map of the lessons, and the README's words on installing."""

import json
import re
from html import escape
from pathlib import Path
from urllib.parse import quote

from floquet_teach.explorers import MachineExplorer
from floquet_teach.launcher.links import binder_link, web_address

from .frames import embed
from .outline import Outline, Section

SPEEDS = {"Slow": 1, "Fast": 5}  # Values of Ω.


def pump(frames: Path, draft: bool) -> str:
    """Return lesson 00's machine, with the few controls that pump.js works."""
    machine = MachineExplorer().opening(time=0.4)
    times = machine.controls["time"].spec()["notches"][:: 10 if draft else 1]
    grid = {"editor": ["ABC", "ACB"], "omega": list(SPEEDS.values()), "time": times}
    speeds = "".join(
        f'<label><input type="radio" name="speed" value="{omega}" autocomplete="off"'
        f"{' checked' * (omega == machine.omega)}>{name}</label>"
        for name, omega in SPEEDS.items()
    )
    return f"""<figure class="ft-pump" data-times="{json.dumps(times)}">
{embed(machine, [grid], frames, root="")}
<div class="ft-pump-controls" hidden>
<button class="ft-button" name="pause">Pause</button>
<button class="ft-button" name="reverse">Reverse</button>
<span role="radiogroup" aria-label="Speed of the switching">{speeds}</span>
</div>
<figcaption>An enzyme, drawn as a tank. Its rates switch in the order <output>A, B, C</output>,
and the narrow jar counts what it pumps.</figcaption>
</figure>"""


def _address(lesson: Outline) -> str:
    return f"lessons/{quote(lesson.name)}.html"


def _section(lesson: Outline, section: Section) -> str:
    notes = [f"{section.minutes} min"] * bool(section.minutes) + ["optional"] * section.optional
    return (
        f'<li data-section="{section.cell}"><a href="{_address(lesson)}#cell-{section.cell}">'
        f"{escape(section.title)}</a> <small>{', '.join(notes)}</small></li>"
    )


def _lesson(lesson: Outline) -> str:
    parts = sum(section.title.startswith("Part ") for section in lesson.sections)
    facts = [f"{lesson.hours:g} hour{'s' * (lesson.hours != 1)}"] * bool(lesson.hours)
    facts.append(f"{parts} parts" if parts > 1 else "one sitting")
    sections = "".join(_section(lesson, section) for section in lesson.sections)
    return f"""<li data-lesson="{escape(lesson.name)}">
<a href="{_address(lesson)}"><span class="ft-map-number">{escape(lesson.number)}</span>
<b>{escape(lesson.title)}</b></a>
<p>{escape(lesson.question)}</p>
<details><summary>{" · ".join(facts)}</summary><ol>{sections}</ol></details>
<p class="ft-progress"></p>
</li>"""


def course_script(course: list[Outline]) -> str:
    """Return the script that tells every page what there is to do in each lesson."""
    lessons = [
        {
            "name": lesson.name,
            "number": lesson.number,
            "title": lesson.title,
            "sections": {section.cell: section.title for section in lesson.sections},
            "work": [item._asdict() for item in lesson.work],
        }
        for lesson in course
    ]
    return f"window.ftCourse = {json.dumps(lessons, separators=(',', ':'))};\n"


def home(readme: str, course: list[Outline], machine: str, repository: str | None) -> str:
    """Return the page, in Markdown."""
    top, *rest = re.split(r"^## ", readme, flags=re.M)
    chapters = dict(chapter.split("\n\n", 1) for chapter in rest)
    title, about, *paragraphs = top.strip().split("\n\n")
    sentence, source = re.split(r"(?<=\.)\s+", about, maxsplit=1)
    background = re.split(r"(?<=\.)\s", chapters["The lessons"])[0]
    install = "\n\n".join(text for text in paragraphs if not text.startswith("!["))
    where = ""
    if repository:
        binder = binder_link(repository, f"{course[0].name}.ipynb")
        where = (
            f"You can do that [on Binder]({binder}), which keeps nothing, or on your own machine,"
            f" from [the repository]({web_address(repository)})."
        )
    lessons = "\n".join(map(_lesson, course))
    return f"""{title}

<div class="ft-welcome">

{sentence}

<a class="ft-button ft-start" href="{_address(course[0])}">Start the course</a>

</div>

{machine}

## The lessons

{background} The hours are estimates, for working everything through.

<ol class="ft-course">
{lessons}
</ol>
<p class="ft-forget" hidden>Your progress is kept in this browser, and nowhere else.
<button class="ft-button">Forget my progress</button></p>

## Install

This site needs nothing installed. To run the lessons' code, and to do the exercises that need
Python, open the course in JupyterLab. {where}

{install}

## The manual

{source.replace("It ", "The course ", 1)} The Python package has an [API reference](api.rst).

{chapters["The manual"]}
"""
