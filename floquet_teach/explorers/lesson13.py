"""Lesson 13: a turnstile and an ion channel at work."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.patches import Circle
from scipy.linalg import expm

import floquet_teach as ft

from ..figures import plots, style
from ..figures.diagrams import canvas, words
from ..figures.lesson13 import box, draw_channel, draw_ticks
from ..figures.sheet import Sheet
from ..figures.style import number
from .common import cycle_times, family
from .widget.controls import LogControl, Slider
from .widget.explorer import Explorer

PERIODS, HOP = 8, 4  # A jump is instant, but is drawn over HOP frames to be seen.
FRAMES, SWEEP = 100, np.geomspace(0.01, 1000, 61)
CHANNELS = np.add.outer([0.75j, -0.5j], 0.58 * np.arange(-2, 3)).ravel()  # Where they are drawn.


class TurnstileExplorer(Explorer):
    """A turnstile of period 1 at work, beside the waits between its electrons and their number."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: a dot between two leads, with a gate on each side and a record of the electrons "
            "that have left. Middle: the density of the waits between them. Right: the electrons "
            "per cycle against the tunnelling rate.",
            [3.2, 3.2, 2.6],
            bare=[0],
        )
        device, left, right = sheet.panels
        leads = [box(-1.5, -0.65, 0.1, 1), box(0.65, 1.5, 0.1, 1)]
        for corners in leads:
            canvas(device).axes.fill(*corners.T, color=style.WATER, linewidth=0)
        device.axes.add_patch(Circle((0, 0.55), 0.33, facecolor=style.SAND, edgecolor=style.INK))
        for x, name in (-1.07, "left lead"), (0, "dot"), (1.07, "right lead"):
            words(device, x, -0.08, name, size=style.FONT)
        marks = np.linspace(-1.4, 1.4, PERIODS + 1)
        device.axes.vlines(marks, -1.12, -1.05, color=style.GREY, linewidth=1)
        device.axes.hlines(-1.05, -1.4, 1.4, color=style.GREY, linewidth=1)
        words(device, 0, -1.3, f"exits during {PERIODS} periods", size=style.FONT)
        left.frame("wait (periods)", "density of waits (per period)", x=(0, 3.5))
        left.axes.set_xticks(range(4))
        right.frame("tunnelling rate Γ", "electrons per cycle", x=(1, 40), y=(0, 1.1), log="x")
        near = np.linspace(-1, 1, 25) * abs(np.linspace(-1, 1, 25)) / 2  # The peaks are sharp.
        self._waits = np.unique(np.append(0, np.arange(1, 4)[:, None] + near))
        clock = Slider("time (periods)", 0, 0, PERIODS, 0.05, plays=True)
        self._times = np.array(clock.notches)
        super().__init__(sheet, rate=LogControl("tunnelling rate Γ", 2, 1, 40), time=clock)

    @property
    def protocol(self) -> ft.StepProtocol:
        """The turnstile that is shown."""
        rate = self.at("rate")
        return ft.StepProtocol([ft.enzyme(rate, 0, 0, 0), ft.enzyme(0, 0, rate, 0)])

    def _solve(self) -> tuple:
        protocol, omega = self.protocol, 2 * np.pi
        return (
            ft.waiting_time_density(protocol, self._waits, omega=omega),
            ft.cumulant_rates(protocol, omega=omega),
            ft.simulate(protocol, self._times, omega=omega, runs=1, initial="E", seed=1),
        )

    def draw(self) -> list[str]:
        rate, (_, left, right) = self.at("rate"), self.panels
        density, (count, variance), path = self._remember("solution", rate, self._solve)
        self._draw_device(path.states[0], path.counts[0])
        left.fit("y", density, 0)
        left.curve("density", self._waits, density)
        rates = np.geomspace(1, rate, 40)
        right.curve("one", [1, 40], [1, 1], "guide")
        right.curve("count", rates, np.tanh(rates / 4))
        right.curve("cursor", rate, count, "cursor")
        return [
            f"Electrons per cycle = {count:.4f}",
            f"Mean wait = {1 / count:.3f} periods",
            f"Fano factor = {number(variance / count, 3)}",
        ]

    def _draw_device(self, full: np.ndarray, exits: np.ndarray) -> None:
        device, now = self.panels[0], int(abs(self._times - self.at("time")).argmin())
        # A frame shows the stretch of time that has just ended.
        entering = now == 0 or (self._times[now] - 1e-9) % 1 < 0.5
        gates = [
            box(x - 0.06, x + 0.06, 0.1, 0.25 if opened else 1)
            for x, opened in ((-0.49, entering), (0.49, not entering))
        ]
        device.area("gates", gates, style.INK)
        device.text("step", 0, 1.25, f"the {'left' if entering else 'right'} gate is open")

        def moved(total: np.ndarray) -> float:
            """Return how far the latest of these jumps has got, from 0 to 1."""
            return min(1, (now - np.searchsorted(total, total[now]) + 1) / HOP)

        places = [1.07 * (moved(exits + full) - 1)] if full[now] else []
        if exits[now] and exits[now] > exits[max(now - 2 * HOP, 0)]:
            places.append(1.07 * moved(exits))
        look: dict[str, Any] = {"color": style.PURPLE, "markersize": 13}
        device.curve("electrons", places, [0.55] * len(places), "points", **look)
        along = 2.8 * self._times / PERIODS - 1.4
        draw_ticks(device, along[1 : now + 1][np.diff(exits[: now + 1]) > 0], -1.05, -0.65)
        device.curve("now", [along[now]] * 2, [-1.05, -0.5], "guide")


class ChannelExplorer(Explorer):
    """Ten channels at work, beside their open probability, under equal steps of two voltages.

    Parameters
    ----------
    channel
        Returns the network, in rates per millisecond, at a voltage in mV. Its open state is "O".
    """

    def __init__(self, channel: Callable[[float], ft.Network]) -> None:
        self._channel = family("channel", channel)
        held = [self._channel(voltage) for voltage in range(-120, 61)]
        if any("O" not in network.states for network in held):
            raise ft.Refusal("channel must call its open state 'O'.")
        self._best = max(network.stationary_state()[network.states.index("O")] for network in held)
        sheet = Sheet(
            "Left: ten simulated channels, each with a slow gate and a fast one. Middle: the open "
            "probability through one cycle of two voltages. Right: its mean against the frequency. "
            "A dotted line in each graph marks the best that a constant voltage gives.",
            [3, 3, 3],
            bare=[0],
        )
        device, left, right = sheet.panels
        words(canvas(device), -0.75, -1.31, "slow gate,\nbelow", size=10.5, color=style.GREEN)
        words(device, 0.75, -1.31, "fast gate,\nabove", size=10.5, color=style.VERMILION)
        left.frame("time (periods)", "open probability", x=(0, 1)).axes.set_xticks([0, 0.5, 1])
        right.frame(plots.HERTZ, "mean open probability", x=(0.01, 1000), log="x")
        right.axes.set_xticks([0.1, 10, 1000])
        super().__init__(
            sheet,
            high=Slider("high voltage (mV)", 40, -40, 60, 10),
            low=Slider("low voltage (mV)", -80, -120, 0, 10),
            hertz=LogControl("frequency (Hz)", 10, 0.01, 1000),
            time=Slider("time (periods)", 0, 0, 1, 1 / FRAMES, plays=True),
        )

    @property
    def protocol(self) -> ft.StepProtocol:
        """The square wave that is shown."""
        return ft.StepProtocol(self._channel(self.at(name)) for name in ("high", "low"))

    def _solve(self) -> tuple:
        protocol, hertz = self.protocol, self.at("hertz")
        omegas, period = 2 * np.pi * np.append(SWEEP, hertz) / 1000, 1000 / hertz
        opened = protocol.states.index("O")
        means = ft.mean_probabilities(protocol, omega=omegas)[:, opened]
        # Inactivation is over within a few thousandths of a slow cycle.
        cycles = np.append(cycle_times(protocol, 60, crowding=4), 1)
        chances = ft.state_probabilities(protocol, cycles * period, omega=omegas[-1])
        # Draw each channel's state in the next frame from its column of the propagator.
        draws = np.random.default_rng(1).random((FRAMES + 1, len(CHANNELS)))
        totals = [
            expm(network.generator().real * period / FRAMES).cumsum(axis=0)[:-1]
            for network in protocol.networks
        ]
        states = [np.searchsorted(chances[0].cumsum()[:-1], draws[0])]
        for frame in range(FRAMES):
            states.append((totals[2 * frame // FRAMES][:, states[-1]] < draws[frame + 1]).sum(0))
        return means, cycles, chances[:, opened], np.array(protocol.states)[np.array(states)]

    def draw(self) -> list[str]:
        high, low, hertz, time = map(self.at, ("high", "low", "hertz", "time"))
        means, cycles, chances, states = self._remember("run", (high, low, hertz), self._solve)
        (device, left, right), now = self.panels, states[round(time * FRAMES)]
        for index, (at, state) in enumerate(zip(CHANNELS, now, strict=True)):
            draw_channel(device, f"channel {index}", at, state, 0.264)
            device.text(f"state {index}", at.real, at.imag - 0.45, state)
        voltage = number(high if time <= 0.5 else low, signed=True)
        device.text("voltage", 0, 1.33, f"{voltage} mV: {np.sum(now == 'O')} of {len(now)} open")
        left.steps([0, 0.5, 1], "AB", ["high", "low"])
        left.curve("open", cycles, chances)
        left.curve("best", [0, 1], [self._best] * 2, "guide")
        left.curve("now", time, np.interp(time, cycles, chances), "cursor")
        left.fit("y", chances, 0, 2 * self._best, room=2)
        right.curve("mean", SWEEP, means[:-1])
        right.curve("best constant", [0.01, 1000], [self._best] * 2, "guide", "best constant")
        right.curve("cursor", hertz, means[-1], "cursor")
        right.fit("y", means, 0, 2 * self._best, room=1.5)
        return [
            f"Mean open probability = {number(means[-1], 3)}",
            f"Against the best constant voltage: {means[-1] / self._best:.2f} times",
        ]
