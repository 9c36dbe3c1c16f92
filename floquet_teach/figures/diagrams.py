"""Arrows and boxes, and two diagrams made of them: the enzyme's scheme and its ladder."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.patches import FancyArrowPatch
from matplotlib.path import Path
from matplotlib.text import Text
from numpy.typing import ArrayLike

from . import style
from .panel import Panel
from .sheet import Sheet


def canvas(panel: Panel) -> Panel:
    """Make a bare panel's coordinates inches from its centre, so that circles are round."""
    across, up = np.asarray(panel.axes.bbox.size) / style.DPI / 2
    panel.limits("x", -across, across)
    panel.limits("y", -up, up)
    return panel


def arrow(
    panel: Panel, start: ArrayLike, end: ArrayLike, *, counted: bool = False, **look: Any
) -> None:
    """Draw a straight arrow. A counted jump is thick and blue."""
    arrow_along(panel, Path(np.array([start, end], float)), counted, **look)


def arrow_along(panel: Panel, path: Path, counted: bool, **look: Any) -> None:
    """Draw an arrow along any path."""
    colour, width = (style.BLUE, 2.6) if counted else (style.INK, 1.3)
    look = {"arrowstyle": "-|>", "mutation_scale": 14, "color": colour, "linewidth": width, **look}
    panel.axes.add_patch(FancyArrowPatch(path=path, clip_on=False, **look))


def arrow_between(panel: Panel, start: Text, end: Text, **look: Any) -> None:
    """Draw an arrow from the rim of one box of words to another's, at any size of the figure."""
    look = {"arrowstyle": "-|>", "mutation_scale": 14, "color": style.INK, "linewidth": 1.3, **look}
    look |= {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch(), "shrinkB": 5}
    panel.axes.annotate("", end.get_position(), start.get_position(), arrowprops=look, zorder=4)


def block_arrow(x: float, y: float, length: float, half_width: float) -> np.ndarray:
    """Return the outline of a level arrow centred on a point. A negative length points left."""
    neck = length / 2 - np.sign(length) * min(0.16, 0.6 * abs(length))
    upper = np.array(
        [(-length / 2, half_width), (neck, half_width), (neck, half_width + 0.05), (length / 2, 0)]
    )
    return np.vstack([upper, upper[::-1] * [1, -1]]) + np.array([x, y])


def words(panel: Panel, x: float, y: float, text: str, *, fill: str = "", **look: Any) -> Text:
    """Write fixed text, in a rounded box if `fill` is a colour."""
    look = style.TEXT | {"size": style.FONT + 1} | look
    if fill:
        look["bbox"] = {"boxstyle": "round,pad=0.4", "facecolor": fill, "edgecolor": style.INK}
    return panel.axes.text(x, y, text, parse_math=False, **look)


def draw_scheme(panel: Panel, reach: float) -> None:
    """Draw E + S ⇄ ES ⇄ E + P, with its outer states `reach` inches from the centre."""
    for x, name in (-reach, "E + S"), (0, "ES"), (reach, "E + P"):
        words(canvas(panel), x, 0, name, fill="white")
    for left, right, counted in (0.45 - reach, -0.32, False), (0.32, reach - 0.45, True):
        arrow(panel, (left, 0.09), (right, 0.09), counted=counted)
        arrow(panel, (right, -0.09), (left, -0.09), counted=counted)


def label_scheme(panel: Panel, reach: float, labels: Sequence[str]) -> None:
    """Write k₁, k₋₁, k₂ and k₋₂, or whatever stands for them, at the scheme's arrows."""
    for index, label in enumerate(labels):
        x, y = (index // 2 - 0.5) * reach, 0.5 - index % 2
        panel.text(
            f"rate {index}", x, y * (0.7 + 0.3 * label.count("\n")), label, size=style.FONT + 1
        )


@style.own_settings()
def reaction_scheme(labels: Sequence[str] = style.ENZYME_RATES) -> Sheet:
    """Draw the Michaelis–Menten scheme, with these four labels on its arrows."""
    alt = "E + S, ES and E + P in a row, joined by pairs of arrows labelled " + ", ".join(labels)
    sheet = Sheet(alt + ".", [1], height=1.3, width=6.5, bare=[0])
    draw_scheme(sheet.panels[0], 2.5)
    label_scheme(sheet.panels[0], 2.5, labels)
    return sheet


@style.own_settings()
def ladder_diagram() -> Sheet:
    """Draw the states (n, c) of the enzyme as a chain that repeats with each product made."""
    alt = (
        "A chain of states E and ES for the counts n − 1, n and n + 1. Blue arrows change the "
        "count."
    )
    sheet = Sheet(alt, [1], height=1.9, bare=[0])
    panel = canvas(sheet.panels[0])
    places = 1.5 * (np.arange(6) - 2.5)
    for index, x in enumerate(places):
        words(panel, x, 0.15, "ES" if index % 2 else " E ", fill="white")
        if index < 5:
            counted = bool(index % 2)
            arrow(panel, (x + 0.32, 0.24), (x + 1.18, 0.24), counted=counted)
            arrow(panel, (x + 1.18, 0.06), (x + 0.32, 0.06), counted=counted)
            words(panel, x + 0.75, 0.5, style.ENZYME_RATES[2 * counted])
            words(panel, x + 0.75, -0.18, style.ENZYME_RATES[2 * counted + 1])
    for x, name in zip(places[::2], ["n − 1", "n", "n + 1"], strict=True):
        panel.axes.plot(
            x + np.array([-0.3, -0.3, 1.8, 1.8]), [-0.35, -0.45, -0.45, -0.35], color=style.GREY
        )
        words(panel, x + 0.75, -0.68, f"count {name}")
    return sheet
