"""Lesson 07: the current between its two limits, and every order of the steps."""

from itertools import permutations

import numpy as np

import floquet_teach as ft

from ..figures import plots, style
from ..figures.sheet import Sheet
from ..figures.style import number
from .common import without_rounding
from .lesson00 import PumpExplorer
from .widget.controls import LogControl
from .widget.editor import ProtocolEditor
from .widget.explorer import Explorer

LIMITS = {"slow": "adiabatic", "fast": "high-frequency"}


class CrossoverExplorer(PumpExplorer):
    """The `PumpExplorer`, with the adiabatic and high-frequency limits over the exact current."""

    _alt = (
        "Left: net production against time at the chosen frequency. Right: the exact current "
        "against frequency, which follows the adiabatic limit on one side and the high-frequency "
        "limit on the other."
    )

    def _draw_sweep(self, sweeps: np.ndarray, current: float) -> None:
        panel, protocol = self.panels[1], self.protocol
        limits = self._remember("limits", protocol, self._limits)
        panel.fit("y", 0, sweeps[0], room=1.15)
        panel.curve("current", self._omegas, sweeps[0], "exact", "exact")
        for name, values in limits.items():
            values = without_rounding(values, protocol)
            panel.curve(name, self._omegas, values, name, LIMITS[name], ghost=False)
        panel.curve("cursor", self.omega, current, "cursor")

    def _limits(self) -> dict[str, np.ndarray]:
        protocol, omegas = self.protocol, self._omegas
        limits = {"fast": np.asarray(ft.high_frequency_current(protocol, omega=omegas))}
        if ft.slow_limit_frequency(protocol) > 1e-9 * omegas[0]:
            pumped = ft.pumped_per_cycle(protocol) * omegas / (2 * np.pi)
            limits["slow"] = ft.dynamical_current(protocol) + pumped
        return limits


class OrdersExplorer(Explorer):
    """Every cyclic order of up to five editable steps, ranked by its current."""

    def __init__(self, protocol: ft.StepProtocol | None = None) -> None:
        square = [(1, 1), (2, 1), (2, 2), (1, 2)]
        protocol = protocol or ft.StepProtocol(ft.enzyme(x, 1, 1, y) for x, y in square)
        sheet = Sheet(
            "A bar for each cyclic order of the steps, from the highest current to the lowest.",
            [1],
            width=style.WIDEST_PANE,
        )
        sheet.panels[0].frame("", plots.CURRENT, zero=True).axes.set_xticks([])
        super().__init__(sheet, editor=ProtocolEditor(protocol), omega=LogControl("Ω", 3, 0.1, 100))

    def draw(self) -> list[str]:
        protocol, letters, omega = self.protocol, self.letters, self.omega
        if len(letters) > 5:
            raise ft.Refusal("Six steps have 120 cyclic orders, too many to show. Remove a step.")
        names, protocols = self._remember("orders", (protocol, letters), self._orders)
        currents = without_rounding(
            np.array([ft.current(p, omega=omega) for p in protocols]), protocol
        )
        ranking = np.argsort(-currents.round(13), kind="stable")
        panel, rank = self.panels[0], int(np.flatnonzero(ranking == 0)[0])
        panel.limits("x", -0.6, len(names) - 0.4)
        panel.fit("y", currents, 0)
        colours = [style.PALE if index else style.BLUE for index in ranking]
        panel.bars("currents", np.arange(len(names)), currents[ranking], colours)
        panel.curve("cursor", rank, currents[0], "cursor")
        crowded = {"rotation": 60, "size": style.FONT - 2} if len(names) > 6 else {}
        under = {"transform": panel.axes.get_xaxis_transform()}
        for place, index in enumerate(ranking):
            panel.text(
                names[index], place, -0.14 if crowded else -0.08, names[index], **under, **crowded
            )
        best = currents.max()
        readout = [
            f"Yours (circled): no. {rank + 1} of {len(names)}, "
            f"J = {number(currents[0], 3, signed=True)}",
            f"Best: {names[ranking[0]]}, J = {number(best, 3, signed=True)}",
        ]
        if len(names) > 2 and best > 0:
            readout.append(f"Second: {number(100 * currents[ranking[1]] / best, 2)}% of best")
        return readout

    def _orders(self) -> tuple[list[str], list[ft.StepProtocol]]:
        """List the cyclic orders, the editor's own first, each from the earliest letter."""
        letters = self.letters
        first, *rest = np.roll(np.arange(len(letters)), -letters.index(min(letters))).tolist()
        orders = [[first, *others] for others in permutations(rest)]
        names = ["".join(letters[step] for step in order) for order in orders]
        return names, [self.protocol.reordered(order) for order in orders]
