"""Lesson 02: the spectrum of W(χ), and the distribution that it encodes."""

import numpy as np

import floquet_teach as ft

from ..figures.plots import draw_histogram
from ..figures.sheet import Sheet
from ..figures.style import WIDEST_PANE, number
from ..theory.protocol import table_of
from .widget.controls import RATE_NAMES, LogControl, Slider, rate_sliders
from .widget.explorer import Explorer


class BandExplorer(Explorer):
    """The eigenvalues of W(χ), and how the dominant one takes over Z(χ, t)."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the real parts of the two eigenvalues against χ; the upper one touches zero at "
            "χ = 0. Right: the size of Z against χ, a peak that the dominant eigenvalue describes."
        )
        for panel, label in zip(sheet.panels, ["Re λ (per unit time)", "|Z(χ, t)|"], strict=True):
            panel.frame("counting field χ", label, x=(-np.pi, np.pi), y=(0, 1.15), zero=True)
            panel.axes.set_xticks([-np.pi, 0, np.pi], ["−π", "0", "π"])
        super().__init__(sheet, **rate_sliders([2, 1, 1, 1]), time=LogControl("t", 0.5, 0.1, 100))

    def draw(self) -> list[str]:
        network, time = ft.enzyme(*map(self.at, RATE_NAMES)), self.at("time")
        if not any(jump.rate for jump in network.jumps):
            raise ft.Refusal("With all four rates at 0, nothing moves. Raise one of them.")
        chi = np.pi * np.sinh(np.linspace(-3, 3, 161)) / np.sinh(3)
        (a, b), (c, d) = table_of(network).generators(chi)[:, :, 0]
        root = np.sqrt((a - d) ** 2 / 4 + b * c + 0j) + 1e-9
        upper, lower = (a + d) / 2 + root, (a + d) / 2 - root
        # Z is a sum of two exponentials that begins at 1 with slope a + c, for a start in E.
        weight = (a + c - lower) / (2 * root)
        generating = weight * np.exp(upper * time) + (1 - weight) * np.exp(lower * time)
        mean, variance = self._remember("rates", network, lambda: ft.cumulant_rates(network))
        left, right = self.panels
        left.fit("y", lower.real, -0.1 * lower.real.min())
        left.curve("upper", chi, upper.real, "exact", "λ₀")
        left.curve("lower", chi, lower.real, "second", "λ₁")
        right.curve("generating", chi, abs(generating), "exact", "exact", linewidth=6, alpha=0.45)
        right.curve("dominant", chi, np.exp(upper.real * time), "approximate", "|exp(λ₀t)|")
        return [
            f"Current J = {number(round(mean, 12), signed=True)}",
            f"Variance rate C₂ = {number(round(variance, 12))}",
            f"Gap at χ = 0: K = {number(-(a + d)[0].real)}",
        ]


class DistributionExplorer(Explorer):
    """The exact P(n, t) from Fourier inversion, over a histogram of simulated molecules."""

    def __init__(self) -> None:
        alt = (
            "Dots for the exact probability of each count lie on the bars of a simulated histogram."
        )
        sheet = Sheet(alt, [1], width=WIDEST_PANE)
        sheet.panels[0].frame("count n", "probability P(n, t)")
        super().__init__(
            sheet,
            **rate_sliders([2, 1, 1, 1]),
            time=Slider("time t", 5, 0, 20, 0.5),
            runs=Slider("molecules", 500, 20, 1000, 20),
        )

    def draw(self) -> list[str]:
        network, times = ft.enzyme(*map(self.at, RATE_NAMES)), np.arange(41) / 2
        column = round(2 * self.at("time"))
        last = 10 if column <= 10 else 40  # Short times need only a short simulation.
        paths = self._remember(
            "paths",
            (network, last),
            lambda: ft.simulate(network, times[: last + 1], runs=1000, initial="E", seed=1),
        )
        counts, exact = self._remember(
            "exact",
            (network, column),
            lambda: ft.count_distribution(network, times[column], initial="E"),
        )
        simulated, panel = paths.counts[: self.at("runs"), column], self.panels[0]
        draw_histogram(panel, simulated)
        panel.curve("exact", counts, exact, "points", "exact")
        panel.fit("x", counts[exact > 1e-4], -6, 6)
        panel.fit("y", 0, 1.15 * exact, panel.data["simulated"][1])
        mean, variance = counts @ exact, (counts - counts @ exact) ** 2 @ exact
        moments = {
            "Exact (dots)": (mean, variance),
            "Simulated (bars)": (simulated.mean(), simulated.var()),
        }
        return [
            f"{name}: mean {number(round(first, 9), 3)}, variance {number(round(second, 9), 3)}"
            for name, (first, second) in moments.items()
        ] + [f"Exact third cumulant: {number(round((counts - mean) ** 3 @ exact, 6), 3)}"]
