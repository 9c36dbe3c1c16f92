"""Lesson 12: a catalyst's volcano, and its response over twelve decades of frequency."""

from collections.abc import Callable
from itertools import cycle

import numpy as np

import floquet_teach as ft

from ..figures import plots
from ..figures.lesson12 import WAY, draw_surface, energy_profile
from ..figures.panel import Panel
from ..figures.sheet import Sheet
from ..figures.style import BLUE, FONT, GREEN, GREY, ROLES, number
from ..theory.protocol import Protocol
from .common import cycle_times, family
from .widget.controls import LogControl, Rail, Slider
from .widget.explorer import Explorer

TURNOVER = "turnover frequency J (1/s)"
ENERGIES = np.linspace(0.8, 1.8, 101)
THERMAL_ENERGY, ATTEMPT_FREQUENCY = 0.0364643, 8.81702e12  # In eV and per second, at 150 °C.


class _Catalyst:
    """What both explorers of the volcano draw: the curve itself, and the energy diagram."""

    def __init__(self, site: Callable[[float], ft.Network], sheet: Sheet, top: float) -> None:
        self.site = family("site", site)
        self.volcano = np.array([ft.current(self.site(energy)) for energy in ENERGIES])
        self.graph, self.diagram = sheet.panels[:2]
        self.graph.frame("binding energy E (eV)", TURNOVER, x=(0.6, 2), y=(1e-15, top), log="y")
        self.diagram.axes.set(xlim=(-1, 4.3), ylim=(-4.35, 1))

    def rail(self, label: str, energy: float, lift: float) -> Rail:
        """Return a slider whose tab follows the volcano, `lift` times higher than the curve."""
        heights = np.clip(lift * self.volcano[::5], *self.graph.axes.get_ylim())
        return Rail(label, energy, 0.05, self.graph, ENERGIES[::5], heights)

    def draw(self, **surfaces: tuple[float, str]) -> None:
        """Draw the volcano, and mark each named surface, given its binding energy and a role."""
        self.graph.curve("volcano", ENERGIES, self.volcano, "slow", linestyle="-")
        diagram = self.diagram
        diagram.curve("gas", [0, 4], [0, 0], "guide")
        for height in 0, -1, -2:
            words = f"{number(height)} eV"
            diagram.text(words, -0.08, height, words, color=GREY, size=FONT - 2, ha="right")
        for x, words in enumerate(["gas A", "A*", "barrier", "B*", "gas B"]):
            diagram.text(words, 0.1 + 0.94 * x, 0.82, words, size=FONT - 1.5)
        for name, (energy, role) in surfaces.items():
            network, colour = self.site(energy), ROLES[role]["color"]
            current = float(ft.current(network))
            self.graph.curve(f"{name} line", [energy] * 2, [1e-15, current], "guide")
            self.graph.curve(name, energy, current, "points", color=colour, ms=8)
            if profile := _energies(network, energy):
                label = name if len(surfaces) > 1 else ""
                diagram.curve(f"{name} energy", WAY, energy_profile(*profile), role, label)


def _energies(network: ft.Network, binding: float) -> tuple[float, float, float] | None:
    """Read the energies of A*, the transition state and B* from the rates, by Eyring's formula."""
    W = network.generator().real
    if len(W) != 3 or min(W[2, 1], W[0, 2]) <= 0:
        return None
    activation, binding_b = THERMAL_ENERGY * np.log(ATTEMPT_FREQUENCY / W[[2, 0], [1, 2]])
    return -binding, activation - binding, -binding_b


class SurfaceExplorer(Explorer):
    """A constant catalyst: its place on the volcano, its energy diagram and what covers it.

    Parameters
    ----------
    site
        As in `VolcanoExplorer`.
    """

    def __init__(self, site: Callable[[float], ft.Network]) -> None:
        sheet = Sheet(
            "Left: the turnover frequency of a constant surface against its binding energy, with "
            "the chosen surface marked. Right: its energy diagram, and what ten of its sites hold.",
            [1.15, 0.85],
            height=3.5,
            bare=[1],
        )
        self._catalyst = _Catalyst(site, sheet, top=100)
        sheet.panels[1].axes.set_ylim(-3.45, 1)
        super().__init__(sheet, energy=self._catalyst.rail("binding E", 1, 1 / 15))

    def draw(self) -> list[str]:
        network = self._catalyst.site(self.at("energy"))
        coverages, current = ft.mean_probabilities(network), float(ft.current(network))
        self._catalyst.draw(surface=(self.at("energy"), "exact"))
        if len(coverages) == 3:
            draw_surface(self.panels[1], "sites", coverages[1:], -2.75, "ten sites of the surface")
        return [f"Turnover frequency J = {number(current, 3)} per second"] + [
            f"Coverage of {state} = {number(coverage, 3)}"
            for state, coverage in zip(network.states[1:], coverages[1:], strict=True)
        ]


class VolcanoExplorer(Explorer):
    """A square wave between two binding energies, which are dragged along the volcano.

    Parameters
    ----------
    site
        Returns the network, in rates per second, at a binding energy in eV. Its first state is
        the empty site. If it has just two more, they are drawn as A* and B*, at 150 °C.
    """

    def __init__(self, site: Callable[[float], ft.Network]) -> None:
        sheet = Sheet(
            "Left: the volcano of constant surfaces, with the two surfaces of a square wave marked "
            "on it, and a horizontal line at the wave's turnover frequency. Middle: their energy "
            "diagrams, and what ten sites hold as each step ends. Right: bars that compare the "
            "wave with the best constant surface, and the coverages through one cycle.",
            [1.22, 0.98, 0.9],
            height=3.7,
            bare=[1],
        )
        self._catalyst = catalyst = _Catalyst(site, sheet, top=1e6)
        right = sheet.panels[2]
        x, y, width, height = right.axes.get_position().bounds
        right.axes.set_position((x - 0.03, y, width + 0.04, 0.5 * height))
        right.frame("time t / T", "coverage", x=(0, 1), y=(-0.05, 1.15))
        right.axes.set_xticks([0, 0.5, 1])
        right.axes.yaxis.set_label_coords(-0.25, 0.5)
        super().__init__(
            sheet,
            strong=catalyst.rail("strong E", 1.75, 20),
            weak=catalyst.rail("weak E", 0.95, 1 / 20),
            duty=Slider("duty", 0.8, 0.1, 0.9, 0.05),
            hertz=LogControl("frequency (Hz)", 1500, 1, 1e6),
        )

    @property
    def protocol(self) -> ft.StepProtocol:
        """The square wave that is shown."""
        energies, duty = map(self.at, ["strong", "weak"]), self.at("duty")
        return ft.StepProtocol(map(self._catalyst.site, energies), [duty, 1 - duty])

    def draw(self) -> list[str]:
        protocol, hertz, (left, middle, right) = self.protocol, self.at("hertz"), self.panels
        omega, best = 2 * np.pi * hertz, self._catalyst.volcano.max()
        current = float(ft.current(protocol, omega=omega))
        self._catalyst.draw(strong=(self.at("strong"), "staircase"), weak=(self.at("weak"), "fast"))
        left.curve("driven", [0.6, 2], [current] * 2)
        if 1e-15 < current < 1e6:  # At the right end, the label is clear of the tabs.
            left.text("driven name", 2, 5 * current, "driven", color=BLUE, ha="right")
        _compare(right, best, current)

        cycles = np.append(cycle_times(protocol, 24), 1)
        coverages = ft.state_probabilities(protocol, cycles / hertz, omega=omega)[:, 1:]
        right.steps(protocol.table.edges, "AC", [" ", " "])
        for name, x in ("strong", self.at("duty") / 2), ("weak", (1 + self.at("duty")) / 2):
            right.text(name, x, 1.25, name, size=FONT - 1)
        roles = cycle(["reversed", "exact", "third"])
        for state, coverage, role in zip(protocol.states[1:], coverages.T, roles, strict=False):
            right.curve(state, cycles, coverage, role, state)
        if len(protocol.states) == 3:
            at_switch = coverages[np.argmin(abs(cycles - self.at("duty")))]
            draw_surface(middle, "after strong", at_switch, -2.65, "as the strong step ends")
            draw_surface(middle, "after weak", coverages[-1], -3.7, "as the weak step ends")
        return [
            f"Turnover frequency J = {number(current, 4)} per second",
            f"Per cycle = {number(current / hertz, 3)}",
            f"J / best constant = {number(current / best, 3)}",
        ]


def _compare(panel: Panel, best: float, driven: float) -> None:
    """Draw two bars above a panel, in true proportion, which a logarithmic axis would hide."""
    place = {"transform": panel.axes.transAxes, "clip_on": False}
    for name, value, y, colour in (
        ("best constant", best, 1.8, GREEN),
        ("driven", driven, 1.4, BLUE),
    ):
        end = -0.25 + 1.25 * max(value / max(best, driven), 0.004)
        corners = [(-0.25, y), (end, y), (end, y + 0.13), (-0.25, y + 0.13)]
        panel.area(f"{name} bar", [corners], colour, **place)
        words = f"{name}: {number(value, 3)} /s"
        panel.text(f"{name} value", -0.25, y + 0.23, words, color=colour, ha="left", **place)


class ResponseExplorer(Explorer):
    """The current and its Fano factor, drawn as far as the frequency has been raised.

    Parameters
    ----------
    protocol
        Any protocol whose rates are per second.
    """

    def __init__(self, protocol: Protocol) -> None:
        self._protocol, self._hertz = protocol, np.geomspace(1e-5, 1e7, 121)
        self._curves = self._response(self._hertz)
        sheet = Sheet(
            "Left: the turnover frequency against the frequency of the drive, beside a line of one "
            "molecule per cycle. Right: the Fano factor, beside the value 1 of a Poisson "
            "process. Both are drawn up to the chosen frequency."
        )
        left, right = sheet.panels
        left.frame(plots.HERTZ, TURNOVER, x=(1e-5, 1e7), y=(1e-5, 1e7), log="xy")
        right.frame(plots.HERTZ, "Fano factor", x=(1e-5, 1e7), y=(3e-5, 10), log="xy")
        super().__init__(sheet, hertz=LogControl("frequency (Hz)", 1, 1e-5, 1e7))

    @property
    def protocol(self) -> Protocol:  # type: ignore[override]
        """The protocol that is shown."""
        return self._protocol

    def _response(self, hertz: np.ndarray) -> np.ndarray:
        """Return a row of currents and a row of Fano factors."""
        current, variance = ft.cumulant_rates(self._protocol, omega=2 * np.pi * hertz).T
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.array([current, variance / abs(current)])

    def draw(self) -> list[str]:
        hertz, (left, right), ends = self.at("hertz"), self.panels, self._hertz[[0, -1]]
        here, passed = self._response(np.array([hertz])), self._hertz < hertz
        x = np.append(self._hertz[passed], hertz)
        current, fano = np.hstack([self._curves[:, passed], here])
        left.curve("one per cycle", ends, ends, "slow", "one per cycle")
        left.curve("current", x, abs(current))
        left.curve("cursor", hertz, abs(current[-1]), "cursor")
        right.curve("Poisson", ends, [1, 1], "guide", "Poisson")
        right.curve("fano", x, fano)
        right.curve("fano cursor", hertz, fano[-1], "cursor")
        return [
            f"Turnover frequency J = {number(current[-1], 5)} per second",
            f"Per cycle = {number(current[-1] / hertz, 4)}",
            f"Fano factor = {number(fano[-1], 3)}",
        ]
