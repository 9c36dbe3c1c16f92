"""Lesson 07: the deficit of occupancy through a cycle, and the orders of four steps."""

import numpy as np

from . import style
from .sheet import Sheet

SQUARE = {"A": (1, 1), "B": (2, 1), "C": (2, 2), "D": (1, 2)}


@style.own_settings()
def deficit_figure() -> Sheet:
    """Draw the three-step cycle's periodic occupancy, and its distance below 3/5 at each switch."""
    sheet = Sheet(
        "The occupancy climbs toward 3/5 during B and C, and falls toward 1/2 during A. Its "
        "distance below 3/5 is z at the start of B, and shrinks by the same factor in B and in C.",
        [1],
        width=7.5,
    )
    panel, dwell = sheet.panels[0], 0.16
    panel.frame("time / dwell time", "occupancy x", x=(-0.25, 3.25), y=(0.49, 0.625))
    panel.axes.set_xticks(range(4))
    panel.steps(np.arange(4), "BCA")
    d_A, d_B = np.exp(-4 * dwell), np.exp(-5 * dwell)
    deficits = (1 - d_A) / (1 - d_A * d_B**2) / 10 * d_B ** np.arange(3)
    filling, emptying = np.linspace(0, 2, 80), np.linspace(0, 1, 40)
    occupancy = [*(0.6 - deficits[0] * d_B**filling), *(0.5 + (0.1 - deficits[2]) * d_A**emptying)]
    panel.curve("occupancy", [*filling, *(2 + emptying)], occupancy)
    panel.curve("steady", [0, 2, np.nan, 2, 3], [0.6, 0.6, np.nan, 0.5, 0.5], "guide")
    panel.text("high", 1, 0.606, "steady value 3/5", color=style.GREY)
    panel.text("low", 2.5, 0.513, "steady\nvalue 1/2", color=style.GREY)
    for time, deficit in enumerate(deficits):
        panel.curve(f"deficit {time}", [time, time], [0.6 - deficit, 0.6], "fast", linestyle="-")
        words = ("deficit z", "z × decay", "z × decay²")[time]
        panel.text(words, time + 0.04, 0.594, words, color=style.VERMILION, ha="left")
    return sheet.finish()


@style.own_settings()
def orders_figure() -> Sheet:
    """Draw three orders of the four steps at the corners of a square of rates."""
    orders = "ABCD", "ABDC", "ACBD"
    sheet = Sheet(
        "Three loops through the corners of a square in the plane of two rates. ABCD goes round "
        "the square anticlockwise. ABDC and ACBD use both diagonals, and are figures of eight.",
        [1] * len(orders),
    )
    arrow = {"arrowstyle": "-|>", "color": style.BLUE, "linewidth": 1.8, "mutation_scale": 16}
    for panel, order in zip(sheet.panels, orders, strict=True):
        panel.frame("k₁", "k₋₂", x=(0.7, 2.3), y=(0.7, 2.3))
        panel.axes.set(xticks=[1, 2], yticks=[1, 2])
        panel.text("order", 0.5, 1.05, order, transform=panel.axes.transAxes)
        corners = np.array([SQUARE[letter] for letter in order])
        for letter, start, end in zip(order, corners, np.roll(corners, -1, axis=0), strict=True):
            gap = 0.15 * (end - start) / np.linalg.norm(end - start)
            panel.axes.annotate("", end - gap, start + gap, arrowprops=arrow)
            disc = {"boxstyle": "circle", "facecolor": style.step_colour(letter), "linewidth": 0}
            panel.text(letter, start[0], start[1], letter, bbox=disc)
    return sheet.finish()
