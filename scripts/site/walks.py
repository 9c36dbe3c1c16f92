"""What a lesson tells its reader to do with an explorer, and the states through which that leads.

A walk is `{"cell": the id of the text, "steps": [...]}`. A step is one of

    "Play", "Reset", "Reverse", "Add step"   press that button
    {"omega": 5}                             move a control. A menu takes the words of an option
    {"Step B: k₁": 3}                        type into the table
    {"Step C": 2}                            drag a step to that position

A step with several keys makes those changes in any order.
"""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

from floquet_teach.explorers.widget.explorer import Explorer
from floquet_teach.figures.style import LETTERS

State = dict[str, Any]
Step = str | dict[str, Any]
ANY_ORDER = 8  # More changes than this are prepared only row by row and column by column.


def clock_of(explorer: Explorer) -> str | None:
    """Return the name of the slider that Play moves."""
    return next((spec["name"] for spec in explorer.spec["controls"] if spec.get("plays")), None)


def reverse(rows: list[dict]) -> list[dict]:
    """Return the table as Reverse leaves it."""
    return rows[:1] + rows[:0:-1]


def pressed(explorer: Explorer, state: State, button: str) -> State:
    """Return the state in which a button leaves an explorer."""
    if button == "Reset":
        return explorer.state
    if button == "Play" and (clock := clock_of(explorer)):
        return state | {clock: explorer.controls[clock].max}
    if button == "Reverse" and "editor" in state:
        return state | {"editor": reverse(state["editor"])}
    if button == "Add step" and (rows := state.get("editor")):
        return state | {"editor": [*rows, rows[-1] | {"letter": LETTERS[len(rows)]}]}
    raise ValueError(f"{explorer} has no button {button!r}.")


def changed(explorer: Explorer, state: State, name: str, value: Any) -> State:
    """Return the state after one control, one entry or one step's position has been changed."""
    if name in explorer.controls:
        spec = explorer.controls[name].spec()
        if spec["kind"] == "slider" and not spec.get("box") and value not in spec["notches"]:
            raise ValueError(f"{explorer} cannot reach {name} = {value}: it is not at a notch.")
        return state | {name: spec["options"].index(value) if spec["kind"] == "choice" else value}
    step, _, heading = name.partition(": ")
    rows = [row | {"cells": list(row["cells"])} for row in state.get("editor", [])]
    row = next((row for row in rows if f"Step {row['letter']}" == step), None)
    if row is None:
        raise ValueError(f"{explorer} has no control or step {name!r}.")
    if heading:
        row["cells"][explorer.editor.headings.index(heading)] = value
    else:
        rows.remove(row)
        rows.insert(value - 1, row)
    return state | {"editor": rows}


def beginnings(explorer: Explorer, names: list[str]) -> list[tuple[str, ...]]:
    """List the sets of changes that a reader may have made, part of the way through a step."""
    sizes = range(1, len(names) + 1)
    if len(names) <= ANY_ORDER:
        return [some for size in sizes for some in combinations(names, size)]
    column = {name: explorer.editor.headings.index(name.partition(": ")[2]) for name in names}
    by_rows = sorted(names, key=lambda name: (name.partition(": ")[0], column[name]))
    by_columns = sorted(by_rows, key=column.__getitem__)
    return [tuple(order[:size]) for size in sizes for order in (by_rows, by_columns)]


def taken(explorer: Explorer, state: State, step: Step) -> list[State]:
    """List the states on the way through a step. It ends in the last."""
    if isinstance(step, str):
        return [pressed(explorer, state, step)]
    states = []
    for names in beginnings(explorer, list(step)):
        states.append(state)
        for name in names:
            states[-1] = changed(explorer, states[-1], name, step[name])
    return states


def walked(explorer: Explorer, walks: list[dict[str, Any]]) -> Iterator[tuple[Step, list[State]]]:
    """Yield each step with its states, beginning with the one that it starts from.

    A reader may skip any walk, so each starts from the opening and from every earlier walk's end.
    """
    starts = [explorer.state]
    for walk in walks:
        for state in list(starts):
            for step in walk["steps"]:
                states = [state, *taken(explorer, state, step)]
                yield step, states
                state = states[-1]
            starts += [state] * (state not in starts)
