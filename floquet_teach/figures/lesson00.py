"""Lesson 00: the enzyme drawn as a tank between two sides, with its flows in two parts.

Lengths are in inches from the middle of the panel. The pumped part is blue, and runs through the
gates. The steady flow is vermilion, and has a lane of its own below them.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from . import style
from .diagrams import canvas, words
from .panel import Panel

SIZE = style.FONT + 2.5  # A phone shows the machine at two thirds of its size.
VESSELS = np.array([[-2.45, -1.9], [-0.88, -0.12], [0.9, 1.45]])
GATES = VESSELS.ravel()[1:-1].reshape(2, 2)
JAR = np.array([1.95, 2.55])
TANK = VESSELS[1].mean()
BORE, SPACING = 0.28, 0.34  # Half the height of a pipe, and the distance between moving beads.


def box(walls: ArrayLike, bottom: float, top: float) -> np.ndarray:
    """Return the corners of a rectangle."""
    left, right = np.asarray(walls)
    return np.array([(left, bottom), (left, top), (right, top), (right, bottom)])


def arrowhead(tip: float, y: float, way: float, width: float) -> np.ndarray:
    """Return the head for a horizontal shaft of this width. It points right if `way` is +1."""
    base, half = tip - 0.24 * way, width / 2 + 0.1
    return np.array([(base, y - half), (tip, y), (base, y + half)])


def decimals(value: float, sign: str = "") -> str:
    """Write an amount to three places, so that a changing number keeps its width."""
    return f"{value:{sign}.3f}".replace("-", "−") if abs(value) >= 5e-4 else "0.000"


class Machine:
    """Draws the parts of the machine on a bare panel, with or without the steady flow's lane."""

    def __init__(self, panel: Panel, lane: bool) -> None:
        self.panel = canvas(panel)
        bottom, self.top = panel.axes.get_ylim()
        self.lane = bottom + 0.46
        self.floor, self.brim = bottom + (1.05 if lane else 0.35), self.top - 0.62
        self.pipe = self.floor + BORE
        names = "substrate", "enzyme", "product", "pumped"
        for walls, name in zip([*VESSELS, JAR], names, strict=True):
            colour = style.BLUE if name == "pumped" else style.INK
            words(panel, walls.mean(), self.floor - 0.17, name, size=SIZE, color=colour)
        outlines = [
            box(VESSELS[[0, 2], [0, 1]], self.brim, self.floor),
            *(box(walls, self.brim, self.pipe + BORE) for walls in GATES),
        ]
        for outline in outlines:
            panel.axes.plot(*outline.T, color=style.INK, linewidth=1.8)
        panel.axes.plot(*box(JAR, self.brim, self.floor).T, color=style.BLUE, linewidth=1.4)

    def steps(self, letters: str, edges: np.ndarray, step: int, phase: float, says: str) -> None:
        """Draw one period as a strip, mark the present moment on it, and say what is going on."""
        panel, low, high = self.panel, self.top - 0.36, self.top - 0.03
        left, width = VESSELS[0, 0] - 0.1, 1.35
        places = left + width * edges
        chips = [box(places[a : a + 2], low, high) for a in range(len(letters))]
        panel.area("steps", chips, [style.step_colour(letter) for letter in letters])
        panel.curve("acting", *chips[step][[0, 1, 2, 3, 0, 1]].T, color=style.INK)
        for letter, chip in zip(letters, chips, strict=True):
            if np.ptp(chip[:, 0]) > 0.15:
                x, y = chip.mean(axis=0)
                panel.text(f"step {letter}", x, y, letter, size=SIZE)
        marker = np.array([(0, 0), (-0.07, -0.12), (0.07, -0.12)])
        panel.area("now", [np.add(marker, (left + width * phase, low))], style.INK)
        panel.text("says", left + width + 0.15, (low + high) / 2, says, ha="left", size=SIZE)

    def vessels(self, levels: np.ndarray, before: float, span: tuple[float, float]) -> None:
        """Fill the three vessels, and mark how the middle one has changed from `before`."""
        ends = self.pipe + BORE + 0.12, self.brim - 0.22
        heights, start = np.interp(levels, span, ends), float(np.interp(before, span, ends))
        water = [box(VESSELS[[0, 2], [0, 1]], self.floor, self.pipe + BORE)]
        for index in np.flatnonzero(np.isfinite(levels)):
            water.append(box(VESSELS[index], self.floor, heights[index]))
            y = heights[index] + 0.13
            if index == 1 and 0 < start - heights[1] < 0.28:  # It would lie on the dashed line.
                y = start + 0.13
            x = VESSELS[index].mean()
            self.panel.text(f"level {index}", x, y, f"{levels[index]:.2f}", size=SIZE)
        self.panel.area("water", water, style.WATER, antialiased=False)
        self._change("tank", VESSELS[1] + [0.03, -0.03], start, heights[1])
        self._surface = min(start, heights[1])

    def gates(self, openings: np.ndarray, widest: float) -> None:
        """Draw the two gates, each with a gap in proportion to its opening."""
        jaws = []
        for side, (x, opening) in enumerate(zip(GATES.mean(axis=1), openings, strict=True)):
            gap, walls = 0.8 * BORE * opening / widest, (x - 0.07, x + 0.07)
            jaws += [box(walls, self.pipe + way * gap, self.pipe + way * BORE) for way in (-1, 1)]
            name = f"opening\n{style.number(opening, 3)}" if opening else "shut"
            self.panel.text(
                f"gate {side}", x, self.pipe + BORE + 0.06, name, va="bottom", size=SIZE
            )
        self.panel.area("gates", jaws, style.INK, zorder=3)

    def pumped(self, change: float, fractions: np.ndarray, most: float, moved: np.ndarray) -> None:
        """Draw how the step's change of occupancy has split, as an arrow with two branches.

        A branch is as wide as what it has carried, out of `most`. Its beads have gone a distance
        `moved` to the right.
        """
        panel, y = self.panel, self.pipe
        for side in 0, 1:
            panel.record(f"beads {side}", [], [])
        if abs(change) < 5e-4:
            return
        widths = 0.34 * fractions * abs(change) / most
        trunk = TANK + widths.sum() * np.array([-0.5, 0.5])
        shapes = [box(trunk, y - widths.max() / 2, self._surface)]
        for side in np.flatnonzero(fractions).tolist():
            outward, end = (-1, VESSELS[0, 0] + 0.08) if side == 0 else (1, JAR[0] - 0.02)
            if change < 0:
                shapes.append(arrowhead(end, y, outward, widths[side]))
                end -= 0.23 * outward
            else:
                shapes.append(arrowhead(TANK + 0.26 * outward, y, -outward, widths[side]))
            shapes.append(box((TANK, end), y - widths[side] / 2, y + widths[side] / 2))
            self._beads(f"beads {side}", sorted([TANK + 0.52 * outward, end]), y, moved[side])
            way = "←" if (side == 0) == (change < 0) else "→"
            says = f"{way} {fractions[side]:.0%}\n{decimals(fractions[side] * abs(change))}"
            place = GATES[side].mean(), y + BORE + 0.86
            panel.text(
                f"part {side}", *place, says, color=style.BLUE, size=SIZE + 0.5, weight="bold"
            )
        panel.area("branches", shapes, style.BLUE, zorder=2)

    def jar(self, amount: float, before: float, cycles: np.ndarray, span: np.ndarray) -> None:
        """Fill the jar with the product pumped so far, and tick it where each cycle ended."""
        ends = self.floor + 0.04, self.brim - 0.04
        now, start, zero = np.interp([amount, before, 0], span, ends)
        walls = JAR + np.array([0.03, -0.03])
        self.panel.area("collected", [box(walls, zero, now)], style.WATER)
        self._change("jar", walls, start, now)
        ticks = np.interp(cycles, span, ends)
        if len(ticks) > 1 and abs(ticks[1] - ticks[0]) < 0.04:  # They would merge.
            ticks = ticks[-1:]
        marks = [box((JAR[1], JAR[1] + 0.09), y - 0.008, y + 0.008) for y in ticks]
        self.panel.area("ticks", marks, style.INK, zorder=2)
        self.panel.curve("ground", JAR, [zero, zero], color=style.INK, linewidth=1.4)
        unit = 10 ** np.floor(np.log10(abs(span).max()))
        for index, value in enumerate([0, *(unit * np.trunc(span / unit))]):
            y = np.interp(value, span, ends)
            if (value or not index) and abs(y - self.pipe) > 0.3:  # The arrow has the right of way.
                look = {"ha": "right", "color": style.GREY, "size": style.FONT}
                self.panel.text(f"scale {index}", JAR[0] - 0.04, y, style.number(value), **look)
        look = {"color": style.BLUE, "size": SIZE + 0.5, "weight": "bold"}
        self.panel.text("amount", JAR.mean(), self.brim + 0.12, decimals(amount, "+"), **look)

    def steady(self, flow: float, most: float, amount: float, moved: float) -> None:
        """Draw the steady flow in its lane, out of `most`, and the amount that it has carried."""
        panel, y, colour = self.panel, self.lane, style.VERMILION
        ends = [VESSELS[0, 0] + 0.08, JAR[0] - 0.2]
        says = "no steady flow"
        if flow:
            way, width = int(np.sign(flow)), 0.03 + 0.13 * abs(flow) / most
            head = arrowhead(ends[way > 0], y, way, width)
            ends[way > 0] -= 0.23 * way
            panel.area("lane", [head, box(ends, y - width / 2, y + width / 2)], colour)
            self._beads("steady beads", ends, y, moved, colour)
            says = f"steady flow {style.number(flow, 2, signed=True)} per unit time"
        else:
            panel.area("empty lane", [box(ends, y - 0.01, y + 0.01)], style.PALE)
        look = {"color": colour, "size": SIZE}
        panel.text("steady says", TANK + 0.15, y - 0.3, says, **look)
        panel.text("steady name", JAR.mean(), y - 0.3, "steady", **look)
        look |= {"size": SIZE + 0.5, "weight": "bold"}
        panel.text("steady amount", JAR.mean(), y, decimals(amount, "+"), **look)

    def _change(self, name: str, walls: np.ndarray, start: float, now: float) -> None:
        """Show a rise as a solid band, and a fall as the outline of what has gone."""
        if now > start + 0.004:
            self.panel.area(f"{name} gain", [box(walls, start, now)], style.BLUE, zorder=0.8)
        elif now < start - 0.004:
            look = {"edgecolor": style.BLUE, "linewidth": 1.3, "linestyle": "--", "zorder": 0.8}
            self.panel.area(f"{name} loss", [box(walls, now, start)], "none", **look)

    def _beads(
        self, name: str, ends: Sequence[float], y: float, moved: float, colour: str = style.BLUE
    ) -> None:
        x = np.arange(ends[0] + moved % SPACING, ends[1], SPACING)
        heights = np.full(len(x), y)
        self.panel.curve(
            name,
            x,
            heights,
            "points",
            color=colour,
            markerfacecolor="white",
            markersize=6,
            zorder=2.5,
        )
