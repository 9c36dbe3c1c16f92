"""Lesson 04: the stroboscopic view, and the Floquet multipliers."""

import numpy as np
from scipy.optimize import linear_sum_assignment

import floquet_teach as ft

from ..figures import style
from ..figures.sheet import Sheet
from ..figures.style import number
from ..numerics.tilted import Generating
from ..numerics.time_ordering import over_period
from ..theory.protocol import table_of
from .widget.controls import Choice, LogControl, Slider
from .widget.explorer import Explorer


def complex_number(value: complex) -> str:
    """Write a number that may have an imaginary part."""
    if abs(value.imag) <= 1e-9 * abs(value):
        return number(value.real, 3)
    real = value.real if abs(value.real) > 1e-9 * abs(value) else 0
    return f"{number(real, 3)} {'+' if value.imag > 0 else '−'} {number(abs(value.imag), 3)}i"


def _branches(values: np.ndarray) -> np.ndarray:
    """Reorder each row to lie nearest the row before, so that each column is a connected curve."""
    rows = [values[0]]
    for row in values[1:]:
        rows.append(row[linear_sum_assignment(abs(rows[-1][:, None] - row) ** 2)[1]])
    return np.array(rows)


class StroboscopeExplorer(Explorer):
    """The true evolution, beside evolution under W_eff with and without the initial kick."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the occupancy over five periods, with circles at the stroboscopic times, and "
            "the effective evolution with and without the first kick. Right: the error of each "
            "at those times.",
            [1.25, 0.75],
        )
        left, right = sheet.panels
        left.frame("time t / T", "occupancy x", x=(0, 5), y=(0.44, 0.62))
        right.frame("time t / T", "error in x", x=(0.5, 5.5), y=(-0.017, 0.004))
        right.axes.set_xticks(range(1, 6))
        start = Slider("start t₀ / T", 0.35, 0, 0.95, 0.05)
        super().__init__(sheet, omega=LogControl("frequency Ω", 20, 2, 100), start=start)

    def draw(self) -> list[str]:
        cycle, omega, first = ft.three_step_cycle(), self.omega, self.at("start")
        period, state = 2 * np.pi / omega, np.array([0.55, 0.45])
        floquet = self._remember(
            "floquet", omega, lambda: ft.floquet_decomposition(cycle, omega=omega)
        )
        cycles = np.union1d(np.linspace(first, 5, 120), np.arange(np.ceil(3 * first), 16) / 3)
        times, t0 = cycles * period, first * period
        true = (ft.propagator(cycle, np.maximum(times, t0), omega=omega, start=t0) @ state)[:, 1]
        # With two states, exp(W_eff t) is one exponential relaxation to the stationary value.
        gap, decay = -floquet.exponents[1].real, np.exp(floquet.exponents[1].real * (times - t0))
        settled, kicked = (
            floquet.generator[1, 0] / gap,
            floquet.kicked_state(t0, initial=state, t0=t0)[1],
        )
        without, with_kick = (settled + (x - settled) * decay for x in (state[1], kicked))
        (left, right), whole = self.panels, (cycles % 1 == 0) & (cycles > 0)
        left.steps(np.arange(16) / 3, "ABC" * 5)
        left.curve("true", cycles, true, "exact", "true", ghost=False)
        left.curve("effective", cycles, without, "approximate", "no kick", ghost=False)
        left.curve("kicked", cycles, with_kick, "fast", "kicked", ghost=False)
        left.curve("flashes", cycles[whole], true[whole], "cursor", markersize=7, ghost=False)
        missed, met = (without - true)[whole], (with_kick - true)[whole].round(12)
        right.curve("error", cycles[whole], missed.round(12), "approximate", "no kick", marker="o")
        right.curve("kicked error", cycles[whole], met, "fast", "kicked", marker="s", ghost=False)
        return [
            f"Occupancy at t₀: {state[1]}",
            f"After the kick: {number(kicked, 3)}",
            f"Error at t = T with no kick: {number(round(missed[0], 12), 2)}",
        ]


class MultiplierExplorer(Explorer):
    """The Floquet multipliers in the complex plane, and the paths they take as χ goes round."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the multipliers lie in the unit disc, one of them at 1 when χ = 0. Right: the "
            "real parts of the Floquet exponents against χ.",
            [0.82, 1.18],
        )
        left, right = sheet.panels
        left.frame("Re μ", "Im μ", x=(-1.24, 1.24), y=(-1.12, 1.12), zero=True)
        left.axes.set_aspect("equal")
        left.axes.apply_aspect()
        circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
        left.axes.fill(circle.real, circle.imag, color=style.SHADE, zorder=0)
        right.frame(
            "counting field χ", "Re (exponent)", x=(-np.pi, np.pi), y=(-6.3, 0.6), zero=True
        )
        right.axes.set_xticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
        jumps = ft.Jump("0", "2", 1), ft.Jump("1", "0", 1, count=1), ft.Jump("2", "1", 1)
        relay = ft.StepProtocol(ft.Network([jump]) for jump in jumps)
        biased = ft.StepProtocol([ft.enzyme(4, 0.5, 1, 0.2), ft.enzyme(1, 0.5, 4, 0.2)])
        super().__init__(
            sheet,
            system=Choice(
                "system",
                [
                    ("three-step cycle", ft.three_step_cycle()),
                    ("biased enzyme", biased),
                    ("relay", relay),
                ],
            ),
            omega=LogControl("frequency Ω", 20, 0.5, 100),
            chi=Slider("counting field χ", 0, -3.1, 3.1, 0.1),
        )

    def draw(self) -> list[str]:
        protocol, omega = self.at("system"), self.omega
        period, fields = 2 * np.pi / omega, np.linspace(-np.pi, np.pi, 241)
        paths = self._remember("paths", (protocol, omega), lambda: self._multipliers(fields))
        chi = self.at("chi")
        now = self._multipliers(np.array([chi]))[0]
        left, right = self.panels
        curves = self._remember("branches", (protocol, omega), lambda: _branches(paths))
        for index, curve in enumerate(curves.T):
            label = "" if index else "as χ varies"
            left.curve(f"path {index}", curve.real, curve.imag, "detail", label, linewidth=1.4)
        left.record("paths", paths.real.ravel(), paths.imag.ravel())
        left.curve("multipliers", now.real, now.imag, "cursor")
        for index, path in enumerate(np.log(abs(paths.T)) / period):
            role, label = ("second", "") if index else ("exact", "dominant")
            right.curve(f"exponent {index}", fields, path, role, label)
        right.curve("exponents", [chi] * len(now), np.log(abs(now)) / period, "cursor")
        real = np.where(abs(now.imag) <= 1e-9 * abs(now), now.real + 0j, now)
        exponents = (np.log(real) / period).round(12)
        multipliers = [complex_number(mu) if abs(mu) > 1e-4 else "almost 0" for mu in now]
        return [
            "Multipliers: " + ",  ".join(multipliers),
            "Exponents: " + ",  ".join(map(complex_number, exponents)),
        ]

    def _multipliers(self, fields: np.ndarray) -> np.ndarray:
        """Return the multipliers at each field, largest first."""
        table, period = table_of(self.at("system")), 2 * np.pi / self.omega
        cycles = over_period(Generating(fields), table, np.array([period]))[:-1, :, 0]
        values = np.linalg.eigvals(np.moveaxis(cycles, -1, 0))
        values = np.take_along_axis(values, np.argsort(-abs(values), axis=1), axis=1)
        # The smallest may be lost in rounding, but Liouville's formula gives the product of all.
        determinant = np.exp(np.trace(table.generators()) @ table.shares * period)
        values[:, -1] = determinant / values[:, :-1].prod(axis=1)
        return values
