"""The frames that let an explorer move on a page with no kernel.

An explorer's cell lists grids under "site" in its metadata. A grid gives values for some controls,
and stands for all their combinations, with the other controls as they start. The values are

    "all"        every notch or option
    a number n   every n-th notch, with both ends and the starting value
    a list       just those. For the editor, each is an order such as "ACB", or {"name", "rows"}
"""

import base64
import hashlib
import json
from itertools import product
from pathlib import Path
from typing import Any

from floquet_teach.explorers.widget.explorer import Explorer
from floquet_teach.explorers.widget.frames import pack


def rows_of(design: str | dict[str, Any], original: list[dict]) -> list[dict]:
    """Return the editor's rows for an order or a named design."""
    if isinstance(design, str):
        return sorted(original, key=lambda row: design.index(row["letter"]))
    return [row | {"cells": cells} for row, cells in zip(original, design["rows"], strict=True)]


def thinned(grids: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Keep only a few values of each slider, for a draft. A grid of a clock alone still plays."""
    return [
        {name: wanted if isinstance(wanted, list) else 40 for name, wanted in grid.items()}
        for grid in grids
    ] + [grid for grid in grids if grid == {"time": "all"}]


def values_of(control: Any, wanted: Any) -> list:
    """Spell out one entry of a grid."""
    spec = control.spec()
    if spec["kind"] == "editor":
        return [rows_of(design, spec["original"]) for design in wanted]
    if isinstance(wanted, list):
        return wanted
    if spec["kind"] == "choice":
        return list(range(len(spec["options"])))
    every = spec["notches"]
    return sorted({*every[:: 1 if wanted == "all" else wanted], every[-1], control.sent})


def states_of(explorer: Explorer, grids: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """List the states of the grids, each once, and the starting state."""
    states = [
        explorer.state | dict(zip(grid, values, strict=True))
        for grid in grids
        for values in product(*(values_of(explorer.controls[name], w) for name, w in grid.items()))
    ]
    return [s for n, s in enumerate(states) if s not in states[:n]] + [explorer.state] * (
        explorer.state not in states
    )


def embed(explorer: Explorer, grids: list[dict[str, Any]], folder: Path, root: str = "../") -> str:
    """Write an explorer's frames as a script, which loads from a disk, and return its HTML."""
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
            packed = base64.b64encode(pack(frames)).decode()
            file.write(f'(window.ftFrames ??= {{}})["{name}"] = "{packed}";\n')
    except FileExistsError:  # Another lesson shows the same frames.
        pass
    designs = {
        design["name"]: rows_of(design, explorer.editor.rows)
        for grid in grids
        for design in grid.get("editor", [])
        if not isinstance(design, str)
    }
    setup = {"spec": explorer.spec, "state": explorer.state, "frames": name, "designs": designs}
    escaped = json.dumps(setup).replace("<", "\\u003c")
    return (
        f'<div class="ft-on-page"><script type="application/json">{escaped}</script>'
        "<noscript>This explorer needs JavaScript.</noscript></div>\n"
        f'<script defer src="{root}_static/frames/{name}.js"></script>'
    )
