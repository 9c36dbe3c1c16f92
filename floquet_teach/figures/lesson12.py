"""Lesson 12: a catalyst's surface, and the energy of a molecule that reacts on it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.interpolate import CubicHermiteSpline

from . import style
from .panel import Panel
from .sheet import Sheet

MOLECULES = {"A": ("o", style.STEP_COLOURS[1]), "B": ("s", style.STEP_COLOURS[3])}
WAY = np.linspace(0, 4, 81)  # Gas A, A*, the transition state, B* and gas B are at 0, 1, 2, 3, 4.


def energy_profile(well_a: float, summit: float, well_b: float) -> np.ndarray:
    """Return a smooth curve over `WAY` through these energies, with both gases at zero."""
    return CubicHermiteSpline(range(5), [0, well_a, summit, well_b, 0], np.zeros(5))(WAY)


def draw_molecules(panel: Panel, name: str, kind: str, x: Sequence[float], y: float) -> None:
    """Draw molecules of one kind in a row: A is round and B is square."""
    marker, colour = MOLECULES[kind]
    look: dict[str, Any] = {
        "marker": marker,
        "markersize": 14,
        "markerfacecolor": colour,
        "color": style.INK,
    }
    if len(x):
        panel.curve(name, x, [y] * len(x), "points", **look)
    for index, place in enumerate(x):
        panel.text(f"{name} {index}", place, y, kind, size=style.FONT - 2)


def draw_surface(panel: Panel, name: str, coverages: np.ndarray, y: float, caption: str) -> None:
    """Draw ten sites on a metal from x = 0 to 4, filled to these coverages of A* and B*."""
    sites = np.linspace(0.2, 3.8, 10)
    with_a, with_either = np.rint(10 * np.cumsum(coverages)).astype(int)
    top, bottom = y - 0.2, y - 0.6
    panel.area(name, [[(0, top), (4, top), (4, bottom), (0, bottom)]], style.STEP_COLOURS[0])
    panel.text(f"{name} caption", 2, y - 0.41, caption, size=style.FONT - 1)
    draw_molecules(panel, f"{name} A", "A", list(sites[:with_a]), y)
    draw_molecules(panel, f"{name} B", "B", list(sites[with_a:with_either]), y)


@style.own_settings()
def turnover_diagram() -> Sheet:
    """Draw one site of a catalyst at four moments of a turnover."""
    sheet = Sheet(
        "One site on a metal at four moments. It is empty, with a molecule A in the gas above it. "
        "A adsorbs, a surface reaction turns it into B, and B desorbs, leaving the site empty.",
        [1],
        height=2.1,
        bare=[0],
    )
    panel = sheet.panels[0]
    panel.axes.set(xlim=(-0.42, 3.42), ylim=(-0.75, 1.15))
    moments = ("A", 0.7, "empty site *"), ("A", 0.13, "A*"), ("B", 0.13, "B*")
    for x, (kind, height, state) in enumerate([*moments, ("B", 0.7, "empty site *")]):
        metal = [(x - 0.25, 0), (x + 0.25, 0), (x + 0.25, -0.35), (x - 0.25, -0.35)]
        panel.area(f"metal {x}", [metal], style.STEP_COLOURS[0])
        panel.text(f"metal name {x}", x, -0.18, "metal", color=style.GREY)
        panel.text(f"state {x}", x, -0.55, state)
        draw_molecules(panel, f"molecule {x}", kind, [x], height)
        if height > 0.5:
            panel.text(f"gas {x}", x, height + 0.28, "in the gas", color=style.GREY)
    arrow = {"arrowstyle": "-|>", "color": style.BLUE, "linewidth": 1.8, "mutation_scale": 16}
    for x, words in enumerate(["adsorption", "surface\nreaction", "desorption"]):
        panel.axes.annotate("", (x + 0.72, 0.25), (x + 0.28, 0.25), arrowprops=arrow)
        panel.text(words, x + 0.5, 0.37, words, color=style.BLUE, va="bottom")
    return sheet.finish()


@style.own_settings()
def binding_diagram() -> Sheet:
    """Draw the energy through one turnover at E = 1.1 eV, with the four energies marked."""
    sheet = Sheet(
        "The energy of a molecule falls from 0 in the gas to a well of depth E, climbs by the "
        "activation energy to the transition state, falls to a well that is ΔH higher than the "
        "first, and climbs by the binding energy of B back to 0.",
        [1],
        height=3.4,
    )
    well_a, summit, well_b = -1.1, 0.116, -0.8
    panel = sheet.panels[0].frame("", "energy (eV)", x=(-0.2, 4.5), y=(-1.25, 0.3))
    panel.axes.set_xticks(
        range(5), ["A in\nthe gas", "A*", "transition\nstate", "B*", "B in\nthe gas"]
    )
    panel.curve("energy", WAY, energy_profile(well_a, summit, well_b))
    panel.curve("gas", [0, 4.2], [0, 0], "guide")
    panel.curve("well A", [0, 3.2], [well_a] * 2, "guide")
    panel.curve("well B", [3, 4.2], [well_b] * 2, "guide")
    arrow = {"arrowstyle": "-|>", "color": style.VERMILION, "shrinkA": 0, "shrinkB": 0}
    for symbol, x, low, high in [
        ("$E$", 0, well_a, 0),
        (r"$E_\mathrm{act}$", 2, well_a, summit),
        (r"$\Delta H$", 3, well_a, well_b),
        ("$E_B$", 4, well_b, 0),
    ]:
        panel.axes.annotate("", (x, high), (x, low), arrowprops=arrow | {"linewidth": 1.6})
        look: dict[str, Any] = {"color": style.VERMILION, "size": style.FONT + 2, "va": "center"}
        panel.axes.text(x + 0.05, (low + high) / 2 - 0.02, symbol, **look)
    return sheet.finish()
