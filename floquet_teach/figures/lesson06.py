"""Lesson 06: the pumped count as an area, and an arrow that is carried round a loop."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

from . import style
from .diagrams import arrow, canvas, words
from .panel import Panel
from .setting import draw_loop
from .sheet import Sheet

GAIN, LOSS = style.STEP_COLOURS[3:5]
FRACTION = "splitting fraction r"


def pump_plane(rates: ArrayLike) -> np.ndarray:
    """Return a row (x̄, r) for each row of the enzyme's four rates."""
    k1, k_minus1, k2, k_minus2 = np.asarray(rates, float).T
    total = k1 + k_minus1 + k2 + k_minus2
    return np.column_stack([(k1 + k_minus2) / total, (k2 + k_minus2) / total])


def staircase(points: np.ndarray) -> np.ndarray:
    """Return the path through these points (x̄, r) on which r jumps, and then x relaxes."""
    occupancy, fraction = np.repeat(points, 2, axis=0).T
    return np.column_stack([np.roll(occupancy, 1), fraction])


def draw_parts(panel: Panel, points: np.ndarray, letters: str) -> None:
    """Shade the polygon of these points (x̄, r), and the triangle that each switch adds or takes.

    The `letters` name the polygon's corners, which are equally spaced in the list of points.
    """
    path, before = staircase(points), np.roll(points, 1, axis=0)
    triangles = np.stack([before, path[::2], points], axis=1)
    counts = -np.prod(points - before, axis=1) / 2
    panel.area("area", [points], style.WATER)
    panel.area("gains", triangles[counts > 0], GAIN, zorder=0.7)
    panel.area("losses", triangles[counts < 0], LOSS, zorder=0.8, alpha=0.7)
    x, r = np.vstack([path, path[:1]]).T
    panel.curve("path", x, r, "staircase", linewidth=1.2, ghost=False)
    draw_loop(panel, points[:: len(points) // len(letters)], letters)
    for index, triangle in enumerate(triangles):
        if np.ptp(panel.axes.transData.transform(triangle), axis=0).min() > 60:
            x, r = np.average(triangle, axis=0, weights=[1, 2, 1])
            panel.text(f"sign {index}", x, r, "+" if counts[index] > 0 else "−", weight="bold")


@style.own_settings()
def stroke_figure(cycles: Mapping[str, ArrayLike]) -> Sheet:
    """Draw the path of adiabatic cycles in the plane of x and r. Each is rows of four rates."""
    sheet = Sheet(
        "At each switch the splitting fraction jumps, and then the occupancy relaxes. The signed "
        f"area inside the path is the pumped count. Shown for: {'; '.join(cycles)}.",
        [1] * len(cycles),
        width=min(style.WIDTH, 5.0 * len(cycles)),
    )
    for panel, (name, rates) in zip(sheet.panels, cycles.items(), strict=True):
        points = pump_plane(rates)
        margins = np.maximum(0.04, 0.2 * np.ptp(points, axis=0))
        x, y = zip(points.min(axis=0) - margins, points.max(axis=0) + margins, strict=True)
        panel.frame(f"occupancy x ({name})", FRACTION, x=x, y=y)
        panel.area("inside", [staircase(points)], style.WATER)
        draw_loop(panel, staircase(points), role="staircase")
        letters = style.LETTERS if len(points) <= 8 else ""
        for letter, (x_bar, r) in zip(letters, points, strict=False):
            fill = style.step_colour(letter)
            panel.curve(letter, x_bar, r, "cursor", markersize=20, markerfacecolor=fill)
            panel.text(f"letter {letter}", x_bar, r, letter)
    return sheet.finish()


@style.own_settings()
def area_figure(cycles: Mapping[str, ArrayLike]) -> Sheet:
    """Split the pumped count into an area and a suddenness part. A cycle is rows of four rates."""
    sheet = Sheet(
        "The steps as corners of a polygon in the plane of occupancy and splitting fraction. Each "
        f"switch adds or takes away a right-angled triangle. Shown for: {'; '.join(cycles)}.",
        [1] * len(cycles),
        height=3.8,
    )
    planes = [pump_plane(rates) for rates in cycles.values()]
    every = np.vstack(planes)
    x, y = zip(every.min(axis=0) - 0.06, every.max(axis=0) + 0.05, strict=True)
    for panel, name, points in zip(sheet.panels, cycles, planes, strict=True):
        panel.frame(f"occupancy x ({name})", FRACTION, x=x, y=y)
        draw_parts(panel, points, style.LETTERS[: len(points)])
    return sheet.finish()


@style.own_settings()
def transport_diagram() -> Sheet:
    """Draw an arrow that is carried round an eighth of a globe, and comes back turned."""
    sheet = Sheet(
        "An arrow is carried from the north pole to the equator, a quarter of the way round it, "
        "and back. It points south throughout, and returns to the pole turned by a right angle.",
        [1],
        height=3.8,
        width=6,
        bare=[0],
    )
    panel, radius, tilt = canvas(sheet.panels[0]), 1.75, 0.65

    def seen(from_pole: ArrayLike, longitude: ArrayLike) -> np.ndarray:
        """Return where points of the globe fall on the page."""
        across, near = np.sin(from_pole) * np.sin(longitude), np.sin(from_pole) * np.cos(longitude)
        up = np.cos(from_pole) * np.cos(tilt) - near * np.sin(tilt)
        return radius * np.stack([across, up], axis=-1)

    right, west, east = np.pi / 2, -np.pi / 4, np.pi / 4
    quarter, turn = np.linspace(0, right, 40), np.linspace(0, 2 * np.pi, 120)
    loop = np.vstack([seen(quarter, west), seen(right, west + quarter), seen(quarter[::-1], east)])
    panel.curve("globe", radius * np.cos(turn), radius * np.sin(turn), "simulated")
    equator = seen(right, 2 * quarter - right)
    panel.curve("equator", equator[:, 0], equator[:, 1], "guide")
    panel.area("inside", [loop], style.WATER)
    panel.curve("loop", *loop.T)
    stops = [(0, west), (right / 2, west), (right, west), (right, 0), (right, east)]
    for index, (from_pole, longitude) in enumerate([*stops, (right / 2, east), (0, east)]):
        foot, south = seen(from_pole, longitude), seen(from_pole + right, longitude)
        arrow(panel, foot, foot + 0.33 * south, linewidth=2.2, zorder=4, shrinkA=0)
        x, y = foot + np.array([-0.2 if index < 3 else 0.2, -0.2 if from_pole == right else 0.16])
        words(panel, x, y, str(index + 1))
    words(panel, 2.25, 0, "equator", color=style.GREY)
    return sheet.finish()
