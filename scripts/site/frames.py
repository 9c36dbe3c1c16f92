"""The frames that let an explorer move on a page with no kernel.

An explorer's cell lists walks (see walks.py) and grids under "site" in its metadata. A grid gives
values for some controls, and stands for all their combinations, with the others as they start:

    "all"        every notch or option. For the editor, each table at which a walk's step ends
    a number n   about every n-th notch, at round values where the scale is logarithmic, together
                 with both ends, the starting value and every value that a walk names
    a list       just those. For the editor, each is an order such as "ACB", or {"name", "rows"}
"""

import base64
import hashlib
import json
import zlib
from itertools import product
from pathlib import Path
from typing import Any

from floquet_teach.explorers.widget.explorer import Explorer
from floquet_teach.explorers.widget.frames import pack

from .walks import State, clock_of, reverse, walked

ROUND = (1, 2, 5, 10, 20, 50, 100)  # What people type.
# The stops within a decade that stand for every n-th of its forty notches.
DECADES = {
    40: (1,),
    12: (1, 2, 5),
    8: (1, 2, 3, 5, 7),
    4: (1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8),
    2: (1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
}


def rows_of(design: str | dict[str, Any], original: list[dict]) -> list[dict]:
    """Return the editor's rows for an order or a named design."""
    if isinstance(design, str):
        return sorted(original, key=lambda row: design.index(row["letter"]))
    return [row | {"cells": cells} for row, cells in zip(original, design["rows"], strict=True)]


def thinned(site: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Keep only a few values of each slider, for a draft. A grid of a clock alone still plays."""
    return [
        {name: wanted if isinstance(wanted, list) else 40 for name, wanted in grid.items()}
        for grid in site
        if "cell" not in grid
    ] + [grid for grid in site if grid == {"time": "all"}]


def plain(value: Any) -> Any:
    """Return a control's value in a form that can be sorted, and kept in a set."""
    if isinstance(value, dict):
        return value["letter"], *value["cells"]
    return tuple(map(plain, value)) if isinstance(value, list | tuple) else value


def values_of(control: Any, wanted: Any, named: list) -> list:
    """Spell out one entry of a grid, given the control's values in the walks."""
    spec, every = control.spec(), 1 if wanted == "all" else wanted
    if isinstance(wanted, list):
        editing = spec["kind"] == "editor"
        return [rows_of(design, spec["original"]) for design in wanted] if editing else wanted
    if spec["kind"] == "choice":
        values: list = list(range(len(spec["options"])))
    elif spec["kind"] == "editor":
        values = []
    elif spec["kind"] == "handle":  # Its notches are the multiples of 0.05.
        marks = [n / 20 for n in range(0, round(20 * spec["high"]) + 1, every)]
        values = list(product([mark for mark in marks if mark >= spec["low"]], repeat=2))
    elif spec.get("box"):
        digits = DECADES[max(n for n in DECADES if n <= max(every, 2))]
        tidy = [float(f"{digit}e{power}") for digit in digits for power in range(-9, 10)]
        values = [x for x in [*tidy, *ROUND] if control.min < x < control.max]
        values += spec["notches"] if every == 1 else [control.min, control.max]
    else:
        values = [*spec["notches"][::every], control.max]
    return list({plain(value): value for value in [*values, control.sent, *named]}.values())


def states_of(explorer: Explorer, site: list[dict[str, Any]]) -> list[State]:
    """List the states to prepare, each once."""
    controls, clock = explorer.controls, clock_of(explorer)
    grids = [entry for entry in site if "cell" not in entry]
    steps = list(walked(explorer, [entry for entry in site if "cell" in entry]))
    rests = [explorer.state, *(states[-1] for _, states in steps)]

    def values(name: str, wanted: Any) -> list:
        return values_of(controls[name], wanted, [state[name] for state in rests])

    def line(state: State, name: str) -> list[State]:
        """Sweep a control, as coarsely as any grid does."""
        given = [grid[name] for grid in grids if name in grid]
        spaced = [values(name, wanted) for wanted in given if not isinstance(wanted, list)]
        stops = min(spaced, key=len) if spaced else [x for listed in given for x in listed]
        return [state | {name: value} for value in stops]

    states = [
        explorer.state | dict(zip(grid, chosen, strict=True))
        for grid in grids
        for chosen in product(*(values(name, wanted) for name, wanted in grid.items()))
    ]
    for step, passed in steps:
        states += passed
        moved = [clock] if step == "Play" else [] if isinstance(step, str) else list(step)
        for name in controls.keys() & moved:  # A slider is swept on the way to its value.
            states += [stop for state in passed for stop in line(state, name)]
    states += rests
    # Wherever the text leaves a reader, one more touch of anything that moves must find a frame.
    moving = [name for name in controls if len({plain(state[name]) for state in states}) > 1]
    for state, name in product(rests, moving):
        control = controls[name]
        if name == "editor":
            states.append(state | {name: reverse(state[name])})
        elif control.spec().get("box"):
            states += [state | {name: x} for x in ROUND if control.min <= x <= control.max]
        elif control.spec()["kind"] == "choice":
            states += line(state, name)
    # Neighbours in this order share most of their work and of their drawing.
    order = sorted(controls, key=lambda name: name == clock)
    distinct = {plain([state[name] for name in order]): state for state in states}
    return [distinct[key] for key in sorted(distinct)]


def embed(explorer: Explorer, grids: list[dict[str, Any]], folder: Path, root: str = "../") -> str:
    """Write an explorer's frames as a script, which loads from a disk, and return its HTML.

    `root` leads from the page to the top of the site.
    """
    states = states_of(explorer, grids)
    identity = repr((type(explorer), explorer.spec, states, getattr(explorer, "protocol", None)))
    name = hashlib.sha256(identity.encode()).hexdigest()[:12]
    try:
        with (folder / f"{name}.js").open("x", encoding="ascii") as file:
            frames = list(map(explorer.frame_for, states))
            if refused := [frame for frame in frames if frame["message"]]:
                raise ValueError(
                    f"{explorer} cannot draw {refused[0]['state']}: {refused[0]['message']}"
                )
            tighter = zlib.compress(zlib.decompress(pack(frames)), 9)  # A kernel is in a hurry.
            packed = base64.b64encode(tighter).decode()
            file.write(f'(window.ftFrames ??= {{}})["{name}"] = "{packed}";\n')
    except FileExistsError:  # Another lesson shows the same frames.
        pass
    designs = {
        design["name"]: rows_of(design, explorer.editor.rows)
        for grid in grids
        if isinstance(grid.get("editor"), list)
        for design in grid["editor"]
        if not isinstance(design, str)
    }
    setup = {"spec": explorer.spec, "state": explorer.state, "frames": name, "designs": designs}
    escaped = json.dumps(setup).replace("<", "\\u003c")
    return (
        f'<div class="ft-on-page"><script type="application/json">{escaped}</script>'
        "<noscript>This explorer needs JavaScript.</noscript></div>\n"
        f'<script defer src="{root}_static/frames/{name}.js"></script>'
    )
