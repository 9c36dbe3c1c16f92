"""Lesson 05: the timing of two pulses, their harmonics, and the effective rates that they cause."""

import numpy as np
from numpy.polynomial.polynomial import polyval

import floquet_teach as ft

from ..figures import diagrams, style
from ..figures.lesson05 import draw_pulse_on_kick
from ..figures.sheet import Sheet
from ..figures.style import number
from .common import without_rounding
from .widget.controls import LogControl, Slider
from .widget.editor import ENZYME_KINDS, ProtocolEditor
from .widget.explorer import Explorer


class PulseDelayExplorer(Explorer):
    """A pulse of k₋₂ acting on the kick of a pulse of k₁, after a delay that can be changed."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the kick of the pulse of k₁, shaded while the pulse of k₋₂ acts on it. Right: "
            "the shaded area, which is the shift of k₁, against the delay."
        )
        left, right = sheet.panels
        left.frame("time t / T", "kick of k₁ / T", x=(0, 1), y=(-0.15, 0.19), zero=True)
        right.frame("delay (degrees)", "shift of k₁ / T", x=(0, 360), y=(-0.03, 0.03), zero=True)
        right.axes.set_xticks(range(0, 361, 90))
        super().__init__(sheet, delay=Slider("delay (degrees)", 120, 0, 360, 10))

    def draw(self) -> list[str]:
        (left, right), delay = self.panels, self.at("delay")
        start = (120 + delay) % 360 / 360
        left.steps([1 / 3, 2 / 3], "B", ["pulse of k₁"])
        shift = round(draw_pulse_on_kick(left, 1 / 3, start, ""), 12)
        # The second pulse is a bar along the top, drawn again a period earlier in case it wraps.
        bar = np.array([(0, 0.125), (1 / 3, 0.125), (1 / 3, 0.135), (0, 0.135)])
        left.area("pulse", [bar + np.array([start - lap, 0]) for lap in (0, 1)], style.VERMILION)
        middle = np.clip((start + 1 / 6) % 1, 0.17, 0.83)
        left.text("pulse name", middle, 0.16, "pulse of k₋₂", color=style.VERMILION)
        right.curve("cursor", delay, shift, "cursor")
        return [f"Shift of k₁ = shaded area = {number(shift, 3, signed=True)} × T"]


class HarmonicsExplorer(Explorer):
    """The rate k₁(t) of the three-step cycle, rebuilt from its Fourier components."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: a partial Fourier sum ripples around the square pulse of k₁. Right: the "
            "size of each component, in colour for those that the sum includes."
        )
        sheet.panels[0].frame("time t / T", "rate k₁", x=(0, 1), y=(0.7, 2.4))
        sheet.panels[1].frame("harmonic m", "size of component m", x=(0, 30.7), y=(0, 0.32))
        super().__init__(sheet, harmonics=Slider("highest harmonic", 2, 0, 30, 1))

    def draw(self) -> list[str]:
        highest, m, cycles = self.at("harmonics"), np.arange(31), np.linspace(0, 1, 400)
        # The lower left entry of W is k₁ + k₋₂ exp(−iχ), so its mean over χ = 0 and π is k₁.
        both = [
            ft.fourier_components(ft.three_step_cycle(), m, chi=chi)[:, 1, 0] for chi in (0, np.pi)
        ]
        components = np.mean(both, axis=0)
        total = (
            2 * polyval(np.exp(-2j * np.pi * cycles), components[: highest + 1]).real
            - components[0].real
        )
        left, right = self.panels
        left.curve("rate", np.array([0, 1, 1, 2, 2, 3]) / 3, [1, 1, 2, 2, 1, 1], "exact", "k₁(t)")
        left.curve("sum", cycles, total, "approximate", "partial sum")
        right.bars("left out", m[1:], abs(components[1:]), style.PALE, ghost=False)
        right.bars(
            "sizes", m[1 : highest + 1], abs(components[1 : highest + 1]), style.PURPLE, ghost=False
        )
        if highest:
            right.record("cursor", m[highest], abs(components[highest]))
        right.text("key", 18, 0.28, "grey: not yet in the sum", color=style.GREY)
        weights = np.arange(1, 1000) ** -3.0 * np.resize([1, -1, 0], 999)
        return [
            "Commutator sum so far, against its limit: "
            f"{weights[:highest].sum() / weights.sum():.1%}"
        ]


class EffectiveRatesExplorer(Explorer):
    """The commutators of an editable protocol, and the effective rates that they cause."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the first-order change of each rate, as a bar. "
            "Right: the reaction scheme with its effective rates.",
            [0.8, 1.2],
            bare=[1],
        )
        left, right = sheet.panels
        left.frame("rate", "commutator term", x=(-0.8, 3.8), zero=True)
        left.axes.set_xticks(range(4), style.ENZYME_RATES, size=style.FONT + 1)
        for x, name in (-2.15, "E + S"), (0, "ES"), (2.15, "E + P"):
            diagrams.words(diagrams.canvas(right), x, 0, name, fill="white")
        super().__init__(sheet, editor=ProtocolEditor(), omega=LogControl("Ω", 20, 2, 200))

    def draw(self) -> list[str]:
        protocol, omega = self.protocol, self.omega
        period, (means, shifts, others) = (
            2 * np.pi / omega,
            self._remember("rates", protocol, self._rates),
        )
        series, exact = (
            float(without_rounding(current(protocol, omega=omega), protocol))
            for current in (ft.high_frequency_current, ft.current)
        )
        left, right = self.panels
        terms = shifts * period
        left.bars("terms", range(4), terms, style.VERMILION, width=0.6)
        left.record("shifts", range(4), shifts)
        left.fit("y", terms, -terms, room=4)  # Pulses of twice the height make them fourfold.
        height = np.ptp(left.axes.get_ylim())
        for index in np.flatnonzero(shifts).tolist():
            # Across the zero line from its bar, where the ghost of a taller bar does not cross it.
            words, y = f"{number(shifts[index], 3)} T", -0.06 * height * np.sign(terms[index])
            left.text(f"size {index}", index, y, words, size=style.FONT - 2)
        self._draw_scheme(means, terms)
        right.text("title", 0, 1.35, "effective rate = mean + commutator term", color=style.GREY)
        if others:
            right.text(
                "others",
                0,
                -1.3,
                "also new jumps: " + others,
                color=style.GREY,
                size=style.FONT - 1,
            )
        return [
            f"Shift of k₁ = {number(shifts[0], 3, signed=True)} × T, with T = {number(period, 3)}",
            f"First-order J = {number(series, signed=True)}",
            f"Exact J = {number(exact, signed=True)}",
        ]

    def _draw_scheme(self, means: np.ndarray, terms: np.ndarray) -> None:
        """Draw each jump as thick as its mean rate, and beside it an arrow as long as its bar."""
        graph, panel = self.panels
        lengths = 1.3 * terms / graph.axes.get_ylim()[1]
        widths = 0.01 + 0.05 * means / max(means.max(), 2)
        for index, name in enumerate(style.ENZYME_RATES):
            x, way, term = (index // 2 - 0.5) * 2.03, (-1) ** index, terms[index]
            jump = diagrams.block_arrow(x, 0.13 * way, 1.3 * way, widths[index])
            panel.area(f"jump {index}", [jump], style.BLUE if index > 1 else style.INK)
            extra = diagrams.block_arrow(x, 0.36 * way, lengths[index] * way, 0.03)
            panel.area(f"extra {index}", [extra], style.VERMILION)
            mean = f"{name} = {number(means[index])}"
            panel.text(f"mean {index}", x, 0.74 * way + 0.11, mean, size=style.FONT + 1)
            words = f"{'−' if term < 0 else '+'} {number(abs(term), 3)}"
            panel.text(f"term {index}", x, 0.74 * way - 0.11, words, color=style.VERMILION)

    def _rates(self) -> tuple[np.ndarray, np.ndarray, str]:
        """Return the four mean rates, their shifts per unit period, and any new kinds of jump."""
        plain, shifted = (
            ft.effective_rates(self.protocol, omega=2 * np.pi, order=p) for p in (0, 1)
        )
        means, totals = (
            np.array([rates[kind] for kind in ENZYME_KINDS]) for rates in (plain, shifted)
        )
        new = [
            f"{a}→{b} [{n:+d}] at {number(rate, 2)} T"
            for (a, b, n), rate in shifted.items()
            if (a, b, n) not in ENZYME_KINDS
        ]
        return (
            means.round(12),
            (totals - means).round(12),
            "\n".join(",   ".join(new[i : i + 2]) for i in range(0, len(new), 2)),
        )
