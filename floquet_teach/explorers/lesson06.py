"""Lesson 06: what the corners of an adiabatic cycle decide, and what timing and gauge do not."""

import numpy as np

import floquet_teach as ft

from ..figures import style
from ..figures.lesson06 import FRACTION, draw_parts, pump_plane
from ..figures.setting import draw_loop, rate_plane
from ..figures.sheet import Sheet
from ..figures.style import number
from .widget.controls import Handle, LogControl, Slider
from .widget.explorer import Explorer


class CornersExplorer(Explorer):
    """A triangle of rates that can be dragged, beside the plane in which its count is an area."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: a triangle in the plane of k₁ and k₋₂. Right: the same triangle in the plane of "
            "occupancy and splitting fraction, with what each switch adds to its area or takes.",
            height=3.65,
        )
        left, right = sheet.panels
        rate_plane(left)
        for line in 1, 2, 3:
            left.axes.axhline(line, color=style.SHADE, zorder=0)
            left.axes.axvline(line, color=style.SHADE, zorder=0)
        right.frame("occupancy x", FRACTION)
        corners = {"A": (1.0, 1.0), "B": (2.0, 1.0), "C": (1.0, 2.0)}
        super().__init__(
            sheet,
            **{name: Handle(f"Corner {name}", left, at, 0.2, 3.8) for name, at in corners.items()},
            per_side=Slider("steps per side", 1, 1, 20, 1),
        )

    def _stops(self) -> np.ndarray:
        """Return k₁ and k₋₂ of every step, going round the triangle from A."""
        corners = np.array([self.at(name) for name in "ABC"])
        ends = np.roll(corners, -1, axis=0)
        return np.linspace(corners, ends, self.at("per_side"), endpoint=False, axis=1).reshape(
            -1, 2
        )

    @property
    def protocol(self) -> ft.StepProtocol:
        """The cycle round the triangle."""
        return ft.StepProtocol(ft.enzyme(x, 1, 1, y) for x, y in self._stops())

    def draw(self) -> list[str]:
        stops = self._stops()
        corners, points = stops[:: self.at("per_side")], pump_plane(np.insert(stops, [1, 1], 1, 1))
        rise, change = (points - np.roll(points, 1, axis=0)).T
        pumped, sudden = -points[:, 1] @ rise, -change @ rise / 2
        left, right = self.panels
        draw_loop(left, corners, "ABC")
        left.curve("stops", stops[:, 0], stops[:, 1], "points", ghost=False)
        right.fit("x", points[:, 0], 0.48, 0.7)
        right.fit("y", points[:, 1], 0.32, 0.68)
        draw_parts(right, points, "ABC")
        # What is pumped on the way into each corner, and in the whole cycle.
        sides = np.roll(-points[:, 1] * rise, self.at("per_side") - 1).reshape(3, -1).sum(axis=1)
        right.record("parts", range(4), np.append(sides, pumped))
        parts = {"Area": pumped - sudden, "Suddenness part": sudden, "Pumped count Q": pumped}
        return [
            ", ".join(
                f"{name} ({x:g}, {y:g})" for name, (x, y) in zip("ABC", corners, strict=True)
            ),
            *(
                f"{name} = {number(round(part, 12), 3, signed=True)}"
                for name, part in parts.items()
            ),
        ]


class DwellExplorer(Explorer):
    """The three-step cycle with unequal dwell times: its dynamical current, and the rest.

    If `covered`, the curve of the remaining count is left for the reader to trace.
    """

    def __init__(self, *, covered: bool = False) -> None:
        self._covered = covered
        sheet = Sheet(
            "Against the dwell time of step B: on the left the dynamical current, and on the right "
            "the count per cycle less its dynamical part."
        )
        for panel, label in zip(
            sheet.panels, ["dynamical current", "remaining count"], strict=True
        ):
            panel.frame("dwell of B / dwell of A", label, x=(0.01, 10), log="x", zero=True)
        sheet.panels[0].limits("y", -0.19, 0.19)
        sheet.panels[1].limits("y", -0.013, 0.016)
        super().__init__(
            sheet,
            share_b=LogControl("dwell B / A", 1, 0.01, 10),
            share_c=LogControl("dwell C / A", 1, 0.01, 10),
            omega=LogControl("Ω", 0.3, 0.03, 10),
        )

    @property
    def protocol(self) -> ft.StepProtocol:
        """The three steps with the chosen dwell times."""
        shares = [self.at(name) for name in ("share_b", "share_c")]
        return ft.StepProtocol(ft.three_step_cycle().networks, [1, *shares])

    def draw(self) -> list[str]:
        protocol, omega = self.protocol, self.omega
        period, b, c = (
            2 * np.pi / omega,
            self.at("share_b"),
            self.at("share_c"),
        )
        shares = np.geomspace(0.01, 10, 120)
        dwell = period * np.array([1 + 0 * shares, shares, c + 0 * shares]) / (1 + shares + c)
        # Each step counts −r Δx, with Δx taken from the periodic steady state.
        left_a, left_b, left_c = np.exp(-np.array([[4], [5], [5]]) * dwell)
        rest = (
            (1 - left_a)
            * (1 - 2 * left_b + left_b * left_c)
            / (100 - 100 * left_a * left_b * left_c)
        )
        dynamical = ft.dynamical_current(protocol)
        here = (float(ft.current(protocol, omega=omega)) - dynamical) * period
        left, right = self.panels
        left.curve("dynamical", shares, (dwell[1] - dwell[2]) / (5 * period), "slow")
        left.curve("dynamical cursor", b, dynamical, "cursor")
        if not self._covered:
            right.curve("rest", shares, rest, "exact", "exact")
        right.curve("geometric", [0.01, 10], [ft.pumped_per_cycle(protocol)] * 2, "slow", "Q")
        right.curve("cursor", b, here, "cursor")
        return [
            f"Dynamical current = {number(round(dynamical, 12), 3, signed=True)}",
            f"Remaining count = {number(here)}",
            f"Smallest gap × dwell = {number(ft.slow_limit_frequency(protocol) / omega, 3)}",
        ]


class GaugeExplorer(Explorer):
    """The phase that the overlaps add up to round the three-step cycle, in a gauge of your own."""

    def __init__(self) -> None:
        sheet = Sheet(
            "The phases of the three overlaps, added up switch by switch from A round to A again.",
            [1],
            width=style.WIDEST_PANE,
        )
        panel = sheet.panels[0]
        panel.frame("step reached", "phase so far", x=(-0.3, 3.7), y=(-0.12, 0.08), zero=True)
        panel.axes.set_xticks(range(4), ["A", "B", "C", "A again"])
        super().__init__(
            sheet,
            turn_b=Slider("turn mode B", 0, -0.06, 0.06, 0.01),
            turn_c=Slider("turn mode C", 0, -0.06, 0.06, 0.01),
            chi=Slider("counting field χ", 1, -1, 1, 0.1),
        )

    def draw(self) -> list[str]:
        turns, rows, columns = [0, self.at("turn_b"), self.at("turn_c")], [], []
        for step, turn in zip(ft.three_step_cycle().networks, turns, strict=True):
            values, right = np.linalg.eig(step.generator(self.at("chi")))
            right = right * np.exp(1j * turn) / right[:, values.real.argmax()].sum()
            rows.append(np.linalg.inv(right)[values.real.argmax()])
            columns.append(right[:, values.real.argmax()])
        phases = np.angle([rows[(a + 1) % 3] @ columns[a] for a in range(3)])
        so_far = np.append(0, np.cumsum(phases))
        self.panels[0].curve("so far", range(4), so_far, marker="o")
        self.panels[0].curve("total", 3, so_far[-1], "cursor", "φ")
        names = "A → B", "B → C", "C → A", "Total φ"
        return [
            f"{name}: {number(round(phase, 4), signed=True)}"
            for name, phase in zip(names, [*phases, so_far[-1]], strict=True)
        ]
