"""Lesson 00: the pump at work, with its steady flow and its pumped part shown apart.

Let x be the occupancy, K the sum of the four rates, and r = (k₂ + k₋₂)/K. At every moment,

    flow in from the substrate side = steady flow + (1 − r) dx/dt,
    flow out to the product side    = steady flow − r dx/dt,

where the steady flow is (k₁k₂ − k₋₁k₋₂)/K. The terms in dx/dt are the pumped part.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

import floquet_teach as ft

from ..figures import plots, style
from ..figures.lesson00 import Machine, decimals
from ..figures.sheet import Sheet
from ..figures.style import number
from .common import cycle_times
from .widget.controls import LogControl, Slider
from .widget.editor import ProtocolEditor
from .widget.explorer import Explorer

DURATION, TICK = 13, 0.04
OMEGAS = np.geomspace(1, 25, 5)
# The occupancy that each side of the gated pump would set alone: a row for each step.
GATED_LEVELS = np.array([[0.75, 0.9], [0.1, 0.25]])


def ratio(top: np.ndarray, bottom: np.ndarray, otherwise: float = 0) -> np.ndarray:
    """Divide, with a stand-in wherever a gate is shut."""
    return np.divide(top, bottom, out=np.full(top.shape, float(otherwise)), where=bottom > 0)


@cache
def gated_pump(leak: float) -> ft.StepProtocol:
    """Return the two steps. The leak is the shut gate's opening over that of the open one."""
    openings = 2 * np.array([[1, leak], [leak, 1]])
    binds, releases = openings * GATED_LEVELS, openings * (1 - GATED_LEVELS)
    rates = zip(binds[:, 0], releases[:, 0], releases[:, 1], binds[:, 1], strict=True)
    return ft.StepProtocol([ft.enzyme(*step) for step in rates])


class Moment(NamedTuple):
    """The machine at some times. Amounts are those since time 0."""

    step: Any
    occupancy: Any
    change: Any  # Of the occupancy, since the step began.
    pumped: Any
    steady: Any


class Run:
    """An enzyme's periodic steady state. Arrays have a row for each step, and a column per side."""

    def __init__(self, protocol: ft.StepProtocol, omega: float) -> None:
        self.protocol, self.period = protocol, 2 * np.pi / omega
        k1, k_minus1, k2, k_minus2 = protocol.table.rates.T
        self.openings = np.column_stack([k1 + k_minus1, k2 + k_minus2])
        self.levels = ratio(np.column_stack([k1, k_minus2]), self.openings, np.nan)
        self.total = self.openings.sum(axis=1)
        self.fractions = ratio(self.openings, self.total[:, None])
        self.settled = ratio(k1 + k_minus2, self.total)
        bias = k1 * k2 - k_minus1 * k_minus2
        self.flows = ratio(np.where(abs(bias) > 1e-14 * k1 * k2, bias, 0), self.total)

        # The occupancy and the two amounts at each switch, through one period.
        self.switches = self.period * protocol.table.edges
        self.starts = ft.state_probabilities(protocol, self.switches, omega=omega)[:, 1]
        self.pumped = np.append(0, np.cumsum(-self.fractions[:, 1] * np.diff(self.starts)))
        self.steady = np.append(0, np.cumsum(self.flows * np.diff(self.switches)))

    def at(self, time: Any) -> Moment:
        """Follow the relaxation from the last switch."""
        cycles, within = np.divmod(time, self.period)
        step = np.searchsorted(self.switches[1:-1], within, side="right")
        since = within - self.switches[step]
        change = (self.starts[step] - self.settled[step]) * np.expm1(-self.total[step] * since)
        pumped = cycles * self.pumped[-1] + self.pumped[step] - self.fractions[step, 1] * change
        steady = cycles * self.steady[-1] + self.steady[step] + self.flows[step] * since
        return Moment(step, self.starts[step] + change, change, pumped, steady)

    def history(self) -> tuple[np.ndarray, Moment]:
        """Return times that include every switch, and the machine at those times."""
        once = cycle_times(self.protocol, int(np.clip(4 * self.period, 2, 16)))
        times = self.period * (np.arange(DURATION // self.period + 1)[:, None] + once).ravel()
        times = np.append(times[times < DURATION], DURATION)
        return times, self.at(times)


class Scales:
    """The extremes of all the runs that a reader will compare, so that they share each scale."""

    def __init__(self, protocols: list[ft.StepProtocol], omegas: Any) -> None:
        runs = [Run(protocol, omega) for protocol in protocols for omega in omegas]
        moments = [run.history()[1] for run in runs]
        pumped = np.concatenate([moment.pumped for moment in moments])
        steady = np.concatenate([moment.steady for moment in moments])
        self.jar = 1.08 * np.array([pumped.min(), max(pumped.max(), 1e-3)])
        self.graph = [f([pumped, steady, pumped + steady]) for f in (np.min, np.max)]
        self.change = max(*(abs(np.diff(run.starts)).max() for run in runs), 1e-3)
        self.steady = max(abs(run.flows).max() for run in runs)
        self.flow = max(self.steady, *(self.change * run.total.max() for run in runs))


class _Machine(Explorer):
    """The machine beside a graph of its net production, with a clock to play them."""

    def __init__(self, lane: bool, **controls: Any) -> None:
        sheet = Sheet(
            "Left: the enzyme's occupancy is the water in a vessel, joined by gates to the "
            "substrate and product sides. A blue arrow shows how its change splits between the "
            "gates, and a jar collects the product that has been pumped. "
            + "An orange arrow below shows the steady flow. " * lane
            + "Right: the net production against time.",
            [5.5, 3.5],
            height=3.7 if lane else 3.0,
            bare=[0],
        )
        self._machine, self._lane = Machine(sheet.panels[0], lane), lane
        sheet.panels[1].frame(plots.TIME, plots.PRODUCTION, x=(0, DURATION), zero=True)
        super().__init__(sheet, **controls, time=Slider("time t", 0, 0, DURATION, TICK, plays=True))

    def _scales(self) -> Scales:
        raise NotImplementedError

    def _levels(self, run: Run) -> np.ndarray:
        return run.levels

    def draw(self) -> list[str]:
        protocol, omega, time = self.protocol, self.omega, self.at("time")
        run = self._remember("run", (protocol, omega), lambda: Run(protocol, omega))
        scales = self._scales()
        self._draw_machine(run, scales, time)
        self._draw_graph(run, scales, time)
        pumped, steady = run.pumped[-1], run.steady[-1]
        parts = pumped, steady, pumped + steady, (pumped + steady) / run.period
        shown = [number(part * (abs(part) > 1e-12), 3, signed=True) for part in parts]
        sum_of_parts = "pumped {}, steady {}, total {}" if self._lane else "{}"
        return [
            f"Each cycle: {sum_of_parts.format(*shown)}",
            f"Period T = {number(run.period, 3)}",
            f"Current J = {shown[3]}",
        ]

    def _draw_machine(self, run: Run, scales: Scales, time: float) -> None:
        machine, now, sides = self._machine, run.at(time), self._levels(run)
        step, change, fractions = now.step, now.change, run.fractions[now.step]
        says = f"has {'gained' if change > 0 else 'lost'} {decimals(abs(change))}"
        says = f"{self.letters[step]}: the enzyme {says if abs(change) >= 5e-4 else 'is unchanged'}"
        machine.steps(self.letters, run.protocol.table.edges, step, time / run.period % 1, says)

        levels = np.insert(sides[step], 1, now.occupancy)
        low, high = np.nanmin(sides), np.nanmax(sides)
        machine.vessels(levels, run.starts[step], (low, max(high, low + 0.05)))
        machine.gates(run.openings[step], run.openings.max())
        # Every bead stands for the same amount, and none moves far enough to seem to go backward.
        pace = 0.15 / (TICK * scales.flow)
        taken = now.pumped + now.occupancy - run.starts[0]
        machine.pumped(change, fractions, scales.change, pace * np.array([taken, now.pumped]))
        cycles = run.pumped[-1] * np.arange(1, time // run.period + 1)
        machine.jar(now.pumped, now.pumped + fractions[1] * change, cycles, scales.jar)
        if self._lane:
            machine.steady(run.flows[step], scales.steady, now.steady, pace * now.steady)

        filling = run.total[step] * (run.settled[step] - now.occupancy)
        flows = run.flows[step] + filling * fractions * [1, -1]
        known = np.flatnonzero(np.isfinite(levels))
        machine.panel.record("levels", known, levels[known])
        machine.panel.record("flows", range(2), flows)

    def _draw_graph(self, run: Run, scales: Scales, time: float) -> None:
        graph, now = self.panels[1], run.at(time)
        times, whole = self._remember("history", run, run.history)
        graph.fit("y", scales.graph, 0, 0.01)
        total = whole.pumped + whole.steady
        if self._lane:
            look: dict[str, Any] = {"color": style.INK, "linewidth": 1.1, "zorder": 2.2}
            graph.curve("production", times, total, "exact", "total", **look)
            graph.curve("steady", times, whole.steady, "fast", "steady", ghost=False)
            graph.curve("pumped", times, whole.pumped, "exact", "pumped", ghost=False)
        else:
            graph.curve("production", times, total)
        ends = np.arange(DURATION // run.period + 1)
        made = ends * (run.pumped[-1] + run.steady[-1])
        look = {"color": style.INK, "markersize": 4, "zorder": 2.4, "ghost": False}
        graph.curve("periods", ends * run.period, made, "points", **look)
        graph.curve("cursor", time, now.pumped + now.steady, "cursor")


class MachineExplorer(_Machine):
    """The three-step cycle played in time, with its steady flow and its pumped part apart.

    Parameters
    ----------
    omega
        The first value of Ω, from 1 to 25.
    """

    def __init__(self, *, omega: float = 1) -> None:
        super().__init__(lane=True, editor=ProtocolEditor(), omega=LogControl("Ω", omega, 1, 25))

    def _scales(self) -> Scales:
        cycle = self.protocol
        return self._remember("scales", cycle, lambda: Scales([cycle, cycle.reversed()], OMEGAS))


class GatedPumpExplorer(_Machine):
    """A pump of two steps, open to the substrate in one and to the product in the other.

    Parameters
    ----------
    leaky
        Let the shut gate leak, draw the steady flow, and add sliders for the leak and for Ω.
    """

    def __init__(self, *, leaky: bool = False) -> None:
        controls = {"leak": Slider("leak", 0.25, 0, 1, 0.05), "omega": LogControl("Ω", 1, 1, 25)}
        super().__init__(lane=leaky, **controls if leaky else {})

    @property
    def omega(self) -> float:
        """The angular frequency."""
        return self.at("omega") if self._lane else 1

    @property
    def letters(self) -> str:
        """The letters of the two steps."""
        return "AB"

    @property
    def protocol(self) -> ft.StepProtocol:
        """The two steps, with the leak that is set."""
        return gated_pump(self.at("leak") if self._lane else 0)

    def _scales(self) -> Scales:
        leaks, omegas = ([0, 1], OMEGAS) if self._lane else ([0], [1])
        return self._remember("scales", (), lambda: Scales([*map(gated_pump, leaks)], omegas))

    def _levels(self, run: Run) -> np.ndarray:
        return GATED_LEVELS
