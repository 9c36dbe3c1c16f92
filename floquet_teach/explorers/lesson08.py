"""Lesson 08: the series in 1/Ω, and what the long-time current leaves out."""

import numpy as np
from numpy.polynomial.polynomial import polyval

import floquet_teach as ft

from ..figures import plots, style
from ..figures.sheet import Sheet
from ..figures.style import number
from .widget.controls import Choice, LogControl, Slider
from .widget.explorer import Explorer


def skewed_cycle() -> ft.StepProtocol:
    """Return the three-step cycle with k₁ raised to 3, which spoils its symmetry."""
    return ft.StepProtocol([ft.enzyme(1, 1, 1, 1), ft.enzyme(3, 1, 1, 1), ft.enzyme(1, 1, 1, 2)])


class SeriesExplorer(Explorer):
    """The series for the current, cut off at a chosen order, and its error against Ω.

    Parameters
    ----------
    order
        The first value of the order slider.
    highest
        Its upper end, at most 12.
    """

    def __init__(self, order: int = 1, highest: int = 12) -> None:
        sheet = Sheet(
            "Left: the exact current against frequency, and the series. Right: the error of the "
            "series against frequency, on logarithmic axes."
        )
        sheet.panels[0].frame(plots.OMEGA, plots.CURRENT, x=(1, 100), log="x")
        sheet.panels[1].frame(plots.OMEGA, "size of the error", x=(1, 100), y=(1e-12, 10), log="xy")
        systems = [
            ("three-step cycle", ft.three_step_cycle()),
            ("skewed cycle", skewed_cycle()),
        ]
        self._omegas = np.geomspace(1, 100, 200)
        self._tables = {
            protocol: (
                np.asarray(ft.current(protocol, omega=self._omegas)),
                ft.high_frequency_coefficients(protocol, order=highest),
            )
            for _, protocol in systems
        }
        super().__init__(
            sheet,
            order=Slider("order", order, 0, highest, 1),
            system=Choice("protocol", systems),
            omega=LogControl("Ω", 10, 1, 100),
        )

    def draw(self) -> list[str]:
        protocol, omega, order = (
            self.at("system"),
            self.omega,
            self.at("order"),
        )
        omegas = self._omegas
        exact, coefficients = self._tables[protocol]
        series = polyval(1 / omegas, coefficients[: order + 1])
        here, true = (
            polyval(1 / omega, coefficients[: order + 1]),
            float(ft.current(protocol, omega=omega)),
        )
        left, right = self.panels
        left.fit("y", exact.min() - 0.3 * np.ptp(exact), exact.max() + 0.3 * np.ptp(exact))
        left.curve("exact", omegas, exact, "exact", "exact")
        left.curve("series", omegas, np.clip(series, -1, 1), "fast", f"order {order}")
        left.curve("cursor", omega, here, "cursor")
        for lower in range(order):
            errors = np.maximum(abs(polyval(1 / omegas, coefficients[: lower + 1]) - exact), 1e-16)
            right.curve(
                f"error {lower}", omegas, errors, "simulated", "" if lower else "order 0", alpha=0.5
            )
        if order > 2:
            wall = ft.relaxation_gaps(protocol).mean()
            right.curve("wall", [wall, wall], [1e-12, 10], "guide", "mean K")
        right.curve(
            "error", omegas, np.maximum(abs(series - exact), 1e-16), "fast", f"order {order}"
        )
        right.curve("error cursor", omega, max(abs(here - true), 1e-16), "cursor")
        error = number(abs(here - true), 2) if abs(here - true) > 1e-14 else "below 10⁻¹⁴"
        return [
            f"Exact J = {number(true, 6)}",
            f"Series = {number(round(here, 14), 6)}",
            f"Error: {error}",
        ]


class ResidualExplorer(Explorer):
    """The net production of the three-step cycle, and its three parts."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: net production against time. Right: its three parts, a straight line, a "
            "transient that settles, and a periodic oscillation."
        )
        sheet.panels[0].frame(plots.TIME, plots.PRODUCTION, x=(0, 6), zero=True)
        sheet.panels[1].frame(plots.TIME, "parts of Nₚ", x=(0, 6), zero=True)
        start = Slider("starting occupancy", 0.2, 0, 1, 0.05)
        super().__init__(sheet, omega=LogControl("Ω", 8, 2, 50), start=start)

    def draw(self) -> list[str]:
        omega, start, times = self.omega, self.at("start"), np.linspace(0, 6, 601)
        parts = ft.production_parts(
            ft.three_step_cycle(), times, omega=omega, initial=[1 - start, start]
        )
        left, right = self.panels
        left.curve("total", times, parts.linear + parts.residual)
        right.curve(
            "oscillation",
            times,
            parts.oscillation,
            "detail",
            "oscillation",
            alpha=1,
            color=style.GREY,
        )
        right.curve("linear", times, parts.linear, "exact", "J t")
        right.curve("transient", times, parts.transient, "second", "transient", color=style.INK)
        for panel in self.panels:
            panel.fit("y", -0.3, 0.3)
        return [
            f"J = {number(parts.linear[-1] / times[-1], 3, signed=True)}",
            f"Transient settles at {number(parts.transient[-1], 3, signed=True)}",
            f"Size of the oscillation: {number(np.ptp(parts.oscillation), 2)}",
        ]
