"""Lesson 01: single molecules, relaxation, modes and saturation, at constant rates."""

import numpy as np

import floquet_teach as ft

from ..figures import plots, style
from ..figures.sheet import Sheet
from ..figures.style import number
from .widget.controls import RATE_NAMES, Slider, rate_sliders
from .widget.explorer import Explorer


class TrajectoryExplorer(Explorer):
    """One molecule's state, beside the counts of several molecules and their mean."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: one enzyme switches between E and ES at random times. Right: the counts of "
            "several enzymes wander in whole steps around the exact mean, a nearly straight line."
        )
        left, right = sheet.panels
        left.frame(plots.TIME, "state of molecule 1", x=(0, 10), y=(-0.3, 1.3))
        left.axes.set_yticks([0, 1], ["E", "ES"])
        right.frame(plots.TIME, "count n", x=(0, 10), zero=True)
        super().__init__(
            sheet,
            **rate_sliders([2, 1, 1, 1]),
            runs=Slider("molecules", 5, 1, 200, 1),
            seed=Slider("random seed", 1, 1, 50, 1),
        )

    def draw(self) -> list[str]:
        network, times = ft.enzyme(*map(self.at, RATE_NAMES)), np.linspace(0, 10, 401)
        runs, seed = self.at("runs"), self.at("seed")
        # All 200 molecules are simulated, so showing more of them leaves the first ones alone.
        paths, mean = self._remember(
            "paths",
            (network, seed),
            lambda: (
                ft.simulate(network, times, runs=200, initial="E", seed=seed),
                ft.net_production(network, times, initial="E"),
            ),
        )
        counts, (left, right) = paths.counts[:runs], self.panels
        left.curve(
            "state", times, paths.states[0], "simulated", drawstyle="steps-post", linewidth=1.4
        )
        for run, path in enumerate(counts[:5] if runs > 1 else []):
            right.curve(f"run {run}", times, path, "simulated", drawstyle="steps-post", alpha=0.5)
        label = f"average of {runs}" if runs > 1 else "molecule 1"
        average = counts.mean(axis=0)
        right.curve("average", times, average, "staircase", label, drawstyle="steps-post")
        right.curve("mean", times, mean, "exact", "exact mean")
        right.fit("y", paths.counts[:5], mean, -4, 7)
        return [
            f"Below zero at t = 10: {np.sum(counts[:, -1] < 0)} of {runs}",
            f"Average count: {number(average[-1], 3)}",
            f"Exact mean: {number(round(np.asarray(mean)[-1], 9), 3)}",
        ]


class RelaxationExplorer(Explorer):
    """The occupancy relaxing to its steady value, and the net flows on the two sides."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the occupancy relaxes exponentially to its steady value. Right: the net flows "
            "through the substrate link and the product link meet at the steady current."
        )
        sheet.panels[0].frame(plots.TIME, "occupancy x", x=(0, 1.5), y=(-0.03, 1.03))
        sheet.panels[1].frame(plots.TIME, "net flow (per unit time)", x=(0, 1.5), zero=True)
        start = Slider("occupancy at t = 0", 0, 0, 1, 0.05)
        super().__init__(sheet, **rate_sliders([2, 1, 1, 1]), start=start)

    def draw(self) -> list[str]:
        network, start = ft.enzyme(*map(self.at, RATE_NAMES)), self.at("start")
        k1, k_minus1, k2, k_minus2 = rates = [jump.rate for jump in network.jumps]
        if not any(rates):
            raise ft.Refusal("With all four rates at 0, nothing moves. Raise one of them.")
        settled, times = network.stationary_state()[1], np.linspace(0, 1.5, 120)
        free, bound = ft.state_probabilities(network, times, initial=[1 - start, start]).T
        left, right = self.panels
        left.curve("stationary", [0, 1.5], [settled] * 2, "guide", "steady value")
        left.curve("bound", times, bound)
        left.curve("cursor", 1 / sum(rates), settled + (start - settled) / np.e, "cursor")
        taken, made = k1 * free - k_minus1 * bound, k2 * bound - k_minus2 * free
        right.curve("in", times, taken, "second", "substrate taken")
        right.curve("out", times, made, "exact", "product made")
        right.fit("y", taken, made, -2, 2)
        return [
            f"63% of the way (circle) at t = {number(1 / sum(rates), 3)}",
            f"k₁k₂ = {number(k1 * k2)}",
            f"k₋₁k₋₂ = {number(k_minus1 * k_minus2)}",
            f"Current J = {number(round(float(ft.current(network)), 12), signed=True)}",
        ]


class RingModesExplorer(Explorer):
    """Relaxation on a uniform ring with forward rate 1, beside its generator's eigenvalues."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the probability of the starting state of a ring, against time. Right: the "
            "eigenvalues of the ring's generator, as points in the complex plane."
        )
        left, right = sheet.panels
        left.frame(plots.TIME, "probability p₀ of state 0", x=(0, 16), y=(0, 0.5))
        right.frame(
            "real part of λ", "imaginary part of λ", x=(-4.3, 0.5), y=(-1.6, 1.6), zero=True
        )
        right.axes.axvline(0, color=style.PALE, linewidth=1, zorder=0.5)
        super().__init__(
            sheet,
            backward=Slider("backward rate", 1, 0, 1, 0.1),
            states=Slider("number of states", 4, 4, 12, 1),
        )

    def draw(self) -> list[str]:
        backward, states, times = self.at("backward"), self.at("states"), np.linspace(0, 16, 321)
        # The modes are (1, z, z², …) with zᴰ = 1, and the start holds 1/D of each.
        z = np.exp(2j * np.pi * np.arange(states) / states)
        eigenvalues = (1 / z - 1) + backward * (z - 1)
        gap = -eigenvalues[1:].real.max()
        left, right = self.panels
        left.curve("steady", [0, 16], [1 / states] * 2, "guide", f"steady value 1/{states}")
        left.curve("probability", times, np.exp(np.outer(times, eigenvalues)).mean(axis=1).real)
        right.curve("eigenvalues", eigenvalues.real, eigenvalues.imag, "points", markersize=8)
        right.curve("gap", [-gap, -gap], [-1.6, 1.6], "guide", "slowest decay")
        return [f"Slowest decay rate (the gap) = {number(gap, 3)}"]


class SaturationExplorer(Explorer):
    """The steady current against the substrate concentration, with k₁ = [S]."""

    def __init__(self) -> None:
        alt = (
            "The steady current against the concentration of substrate, beside the "
            "Michaelis–Menten curve, which holds when there is no product."
        )
        sheet = Sheet(alt, [1], width=style.WIDEST_PANE)
        sheet.panels[0].frame(
            "substrate concentration [S]",
            plots.CURRENT,
            x=(0.01, 1000),
            y=(-1.7, 5.6),
            log="x",
            zero=True,
        )
        super().__init__(sheet, **rate_sliders([None, 1, 3, 2]))

    def draw(self) -> list[str]:
        k_minus1, k2, k_minus2 = map(self.at, self.controls)
        substrate, constant = np.geomspace(0.01, 1000, 80), k_minus1 + k2
        panel = self.panels[0]
        current = (substrate * k2 - k_minus1 * k_minus2) / (substrate + constant + k_minus2)
        panel.fit("y", -1.5, 5, current)
        panel.curve("ceiling", [0.01, 1000], [k2] * 2, "guide", "ceiling k₂")
        panel.curve("current", substrate, current, "exact", "current")
        law = k2 * substrate / (constant + substrate)
        panel.curve("law", substrate, law, "approximate", "Michaelis–Menten law")
        panel.curve("half", constant, k2 / 2, "cursor")
        return [f"Michaelis constant (circle) = {number(constant)}", f"Ceiling = {number(k2)}"]
