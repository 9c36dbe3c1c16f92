"""Diagrams of the paper's setting: the signalling system, and two ways to drive it."""

import numpy as np

from . import style
from .diagrams import arrow, arrow_between, canvas, words
from .panel import Panel
from .sheet import Sheet


@style.own_settings()
def camp_diagram() -> Sheet:
    """Draw how receptors and G-proteins switch the enzyme that makes cAMP."""
    alt = (
        "Two light-sensitive receptors in a membrane. One acts through Gs to activate adenylyl "
        "cyclase, the other through Gi to inhibit it. The cyclase turns ATP into cAMP."
    )
    sheet = Sheet(alt, [1], height=3.0, bare=[0])
    panel = canvas(sheet.panels[0])
    panel.axes.axhspan(0.3, 0.8, color=style.SAND, zorder=0)
    words(panel, -1.88, 0.55, "membrane", color=style.GREY, size=style.FONT - 1)
    cyclase = words(panel, 0, 0.45, "adenylyl\ncyclase (E)", fill="white")
    for side, name, effect, letter in (-1, "Gs", "activates", "B"), (1, "Gi", "inhibits", "C"):
        fill = style.step_colour(letter)
        words(panel, 3.55 * side, 1.32, "light")
        arrow(panel, (3.55 * side, 1.17), (3.55 * side, 0.8))
        receptor = words(panel, 3.55 * side, 0.55, "receptor", fill=fill)
        protein = words(panel, 2.6 * side, -0.3, name, fill=fill)
        arrow_between(panel, receptor, protein)
        head = "-|>" if side < 0 else "-[,widthB=0.45,lengthB=0"
        arrow_between(panel, protein, cyclase, arrowstyle=head)
        words(panel, 1.25 * side, -0.42, f"{effect}\n(step {letter})", size=style.FONT)
    substrate = words(panel, -1.6, -1.05, "ATP (S)", fill="white")
    product = words(panel, 1.65, -1.05, "cAMP (P)", fill="white")
    arrow_between(panel, substrate, product, color=style.BLUE, linewidth=2.6)
    panel.axes.plot([0, 0], [0.08, -0.95], **style.ROLES["guide"])
    return sheet


def rate_plane(panel: Panel) -> None:
    """Set up the (k₁, k₋₂) plane."""
    panel.frame("k₁", "k₋₂", x=(0, 4), y=(0, 4))
    panel.axes.set_aspect("equal")
    panel.axes.apply_aspect()
    panel.axes.set(xticks=range(5), yticks=range(5))


def draw_loop(panel: Panel, corners: np.ndarray, letters: str = "", role: str = "exact") -> None:
    """Draw a closed polygon through `corners`, with an arrowhead on each side."""
    closed = np.vstack([corners, corners[:1]])
    panel.curve("loop", closed[:, 0], closed[:, 1], role)
    pixels = panel.axes.transData.transform(closed) @ [1, 1j]
    sides, middles = np.diff(pixels), (pixels[:-1] + pixels[1:]) / 2
    long = abs(sides) > 60
    heads = middles[long, None] + np.outer(
        sides[long] / abs(sides[long]), [18, -14 + 13j, -14 - 13j]
    )
    to_data = panel.axes.transData.inverted().transform
    polygons = [to_data(np.column_stack([head.real, head.imag])) for head in heads]
    panel.area("arrowheads", polygons, style.ROLES[role]["color"], zorder=3)
    # The letters stand outside the loop, so that they hide nothing of a small one.
    points = pixels[:-1]
    outside = points + 50 * np.exp(1j * np.angle(points - points.mean()))
    for (x, y), place, letter in zip(corners, outside, letters, strict=False):
        panel.curve(f"corner {letter}", x, y, "points", color=style.INK, ghost=False)
        disc = {"boxstyle": "circle,pad=0.15", "facecolor": style.step_colour(letter), "lw": 0}
        across, up = to_data([place.real, place.imag])
        panel.text(f"letter {letter}", across, up, letter, bbox=disc)


@style.own_settings()
def cycle_diagram() -> Sheet:
    """Draw the paper's cycle in the (k₁, k₋₂) plane, in both of its orders."""
    alt = (
        "Steps A at (1, 1), B at (2, 1) and C at (1, 2) in the plane of k₁ and k₋₂. "
        "The order A, B, C runs anticlockwise; the order A, C, B runs clockwise."
    )
    sheet, corners = Sheet(alt, width=7.6), np.array([[1.0, 1], [2, 1], [1, 2]])
    views = [
        ([0, 1, 2], "ABC", "exact", "anticlockwise"),
        ([0, 2, 1], "ACB", "reversed", "clockwise"),
    ]
    for panel, (order, letters, role, name) in zip(sheet.panels, views, strict=True):
        panel.frame("k₁", "k₋₂", x=(0.7, 2.3), y=(0.7, 2.3))
        draw_loop(panel, corners[order], letters, role)
        panel.text("name", 1.85, 2.0, f"{name}\n{' → '.join(letters)}")
    return sheet


@style.own_settings()
def driving_diagram() -> Sheet:
    """Draw a rate that is modulated continuously, beside one that is switched."""
    sheet = Sheet(
        "Two rates against time: gentle sine waves on the left, sudden steps on the right.",
        height=2.7,
    )
    time = np.linspace(0, 2, 600, endpoint=False)
    smooth = 1.3 + 0.2 * np.sin(2 * np.pi * (time - np.array([[0.25], [0.55]])))
    stepped = 1.0 + (np.floor(3 * time) % 3 == np.array([[1], [2]]))
    for panel, (first, second), name in zip(
        sheet.panels, [smooth, stepped], ["continuous", "stepwise"], strict=True
    ):
        panel.frame(f"time t / T ({name})", "rate", x=(0, 2), y=(0.7, 2.4))
        panel.curve("k1", time, first, "exact", "k₁")
        panel.curve("k-2", time, second, "second", "k₋₂")
    sheet.panels[1].steps(np.arange(7) / 3, "ABCABC")
    return sheet.finish()
