"""Lesson 13: a recording, and the two devices whose recordings are discussed."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from ..numerics.checks import Refusal
from . import style
from .diagrams import arrow, canvas, words
from .panel import Panel
from .plots import labelled
from .sheet import Sheet

WAIT, DENSITY = "wait t (s)", "density of waits (per s)"


def box(left: float, right: float, bottom: float, top: float) -> np.ndarray:
    """Return the corners of a rectangle."""
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def draw_ticks(panel: Panel, x: np.ndarray, bottom: float, top: float) -> None:
    """Draw an upright mark for each event."""
    marks = [box(at - 0.015, at + 0.015, bottom, top) for at in x]
    panel.area("events", marks, style.PURPLE, zorder=3)


def draw_channel(panel: Panel, name: str, at: complex, state: str, size: float) -> None:
    """Draw a channel in its membrane, with the slow gate below and the fast one above.

    The slow gate is open in the states O and I, and the fast gate is shut in I and IC.
    """

    def fill(part: str, boxes: list[np.ndarray], colour: str, zorder: float) -> None:
        shapes = [size * corners + (at.real, at.imag) for corners in boxes]
        panel.area(f"{name} {part}", shapes, colour, zorder=zorder)

    fill("membrane", [box(-1.1, -0.7, -0.45, 0.45), box(0.7, 1.1, -0.45, 0.45)], style.SAND, 1)
    fill("walls", [box(-0.7, -0.35, -0.8, 0.8), box(0.35, 0.7, -0.8, 0.8)], style.PALE, 1)
    slow, fast = state in ("O", "I"), state not in ("I", "IC")
    fill("slow", [box(-0.7, -0.35 if slow else 0.5, -0.8, -0.5)], style.GREEN, 2)
    fill("fast", [box(0.35 if fast else -0.5, 0.7, 0.5, 0.8)], style.VERMILION, 2)
    if state == "O":
        half = np.array([(0.13, -1.1), (0.13, 0.85), (0.33, 0.85), (0, 1.3)])
        fill("flow", [np.vstack([half, half[::-1] * [-1, 1]])], style.BLUE, 3)


@style.own_settings()
def channel_diagram() -> Sheet:
    """Draw the four states of a channel with two gates, and name the jumps between them."""
    sheet = Sheet(
        "A channel's four states in a square. Activation opens the slow gate, from C to O and from "
        "IC to I. Inactivation shuts the fast gate, from C to IC and from O to I. Ions pass in O.",
        [1],
        height=3.7,
        width=7.5,
        bare=[0],
    )
    panel = canvas(sheet.panels[0])
    names = {"C": "closed", "O": "open", "IC": "both gates\nshut", "I": "inactivated"}
    for (state, name), at in zip(
        names.items(), [-1.6 + 1.1j, 1.6 + 1.1j, -1.6 - 1.1j, 1.6 - 1.1j], strict=True
    ):
        draw_channel(panel, state, at, state, 0.45)
        words(panel, 1.83 * at.real, at.imag, f"{state}\n{name}")
    for y in 1.1, -1.1:
        arrow(panel, (-0.95, y + 0.08), (0.95, y + 0.08), color=style.GREEN)
        arrow(panel, (0.95, y - 0.08), (-0.95, y - 0.08), color=style.GREEN)
        words(panel, 0, y + 0.28, "activate (slow)", color=style.GREEN)
        words(panel, 0, y - 0.28, "deactivate", color=style.GREEN)
    for x in 1.6, -1.6:
        arrow(panel, (x - 0.08, 0.5), (x - 0.08, -0.55), color=style.VERMILION)
        arrow(panel, (x + 0.08, -0.55), (x + 0.08, 0.5), color=style.VERMILION)
        words(panel, x - 0.2, 0, "inactivate\n(fast)", color=style.VERMILION, ha="right")
        words(panel, x + 0.2, 0, "recover", color=style.VERMILION, ha="left")
    return sheet


@style.own_settings()
def record_figure(times: ArrayLike, until: float) -> Sheet:
    """Draw a mark at each of the `times` of a recording, in seconds, from 0 `until` the end."""
    alt = "A simulated recording: one mark for each event, unevenly spaced along a time axis."
    sheet = Sheet(alt, [1], height=1.5, width=7.5)
    panel = sheet.panels[0].frame("time (s)", "", x=(0, until), y=(0, 1))
    panel.axes.spines["left"].set_visible(False)
    panel.axes.set_yticks([])
    panel.axes.vlines([t for t in np.ravel(times) if t <= until], 0, 0.9, color=style.PURPLE)
    panel.text("caption", until / 2, 1.15, "simulated: one mark for each product")
    return sheet.finish()


@style.own_settings()
def histogram_figure(
    edges: ArrayLike, heights: ArrayLike, models: Mapping[str, ArrayLike] | None = None
) -> Sheet:
    """Draw simulated waits in equal bins, on a linear and on a logarithmic scale.

    Each of the `models` is a label and a density, at evenly spaced times across the bins.
    """
    edges, heights = np.asarray(edges, float), np.asarray(heights, float)
    if edges.ndim != 1 or heights.shape != edges[1:].shape or not (heights > 0).any():
        raise Refusal("A histogram needs one more edge than it has heights, and a positive height.")
    sheet = Sheet("A histogram of simulated waits, on a linear scale and on a logarithmic one.")
    middles, curves = (edges[1:] + edges[:-1]) / 2, labelled(models) if models else []
    for panel, log in zip(sheet.panels, ["", "y"], strict=True):
        panel.frame(WAIT, DENSITY, x=(edges[0], edges[-1]), log=log)
        panel.fit("y", heights, 0, *(values[:1] for _, values in curves))
        if log:
            panel.curve(
                "waits", middles[heights > 0], heights[heights > 0], "points", color=style.GREY
            )
        else:
            panel.bars("waits", middles, heights, style.PALE, 0.9 * np.diff(edges).min())
        for index, (label, values) in enumerate(curves):
            times = np.linspace(edges[0], edges[-1], len(values))[values > 0]
            role = ("exact", "approximate", "guide")[index % 3]
            panel.curve(label, times, values[values > 0], role, "" if log else label)
    return sheet.finish()
