"""Lesson 09: staircases, the map of the curvature, and linear response."""

import numpy as np
from matplotlib.colors import to_rgba

import floquet_teach as ft

from ..figures import plots, style
from ..figures.panel import Panel
from ..figures.setting import draw_loop, rate_plane
from ..figures.sheet import Sheet
from ..figures.style import number
from .widget.controls import Handle, LogControl, Slider
from .widget.explorer import Explorer


class StaircaseExplorer(Explorer):
    """A circle replaced by N steps, and the current of each against Ω.

    With `shortfall`, the circle can be moved, and the plot shows instead how far the pumped count
    of N long steps falls short of the circle's.
    """

    def __init__(self, *, shortfall: bool = False) -> None:
        self._shortfall = shortfall
        shown = (
            "the shortfall of its pumped count against N, on logarithmic axes, with two slopes "
            "for comparison."
            if shortfall
            else "its current against the frequency, which approaches the circle's as N grows."
        )
        sheet = Sheet(
            f"Left: a polygon of N steps inside a circle of rates. Right: {shown}",
            [1, 1] if shortfall else [0.85, 1.15],
        )
        left, right = sheet.panels
        left.frame("k₁", "k₋₂", x=(0.35, 2.65 if shortfall else 1.65), y=(0.3, 1.7))
        left.axes.set_aspect("equal")
        left.axes.apply_aspect()
        controls = {"steps": Slider("number of steps N", 5, 3, 160 if shortfall else 40, 1)}
        if shortfall:
            right.frame("number of steps N", "shortfall (%)", x=(2.5, 200), y=(0.01, 300), log="xy")
            controls["centre"] = Slider("centre k₁", 1, 1, 2, 0.25)
        else:
            right.frame(
                plots.OMEGA, plots.CURRENT, x=(0.1, 100), y=(-0.0012, 0.0102), log="x", zero=True
            )
            self._omegas = np.geomspace(0.1, 100, 60)
            self._smooth = np.asarray(ft.current(_circle(1), omega=self._omegas))
        super().__init__(sheet, **controls)

    @property
    def _centre(self) -> float:
        return self.at("centre") if self._shortfall else 1

    @property
    def protocol(self) -> ft.StepProtocol:
        """The staircase that is shown."""
        return _circle(self._centre).in_steps(self.at("steps"))

    def draw(self) -> list[str]:
        protocol, centre, turn = self.protocol, self._centre, np.linspace(0, 2 * np.pi, 100)
        corners = np.array(
            [[network.jumps[i].rate for i in (0, 3)] for network in protocol.networks]
        )
        pumped, smooth = ft.pumped_per_cycle(protocol), float(_disc_flux(0.5, centre + 3))
        shortfall, ends = 100 * (1 - pumped / smooth), np.array([2.5, 200])
        left, right = self.panels
        left.curve("circle", centre + np.cos(turn) / 2, 1 + np.sin(turn) / 2)
        draw_loop(left, corners, role="staircase")
        left.curve(
            "corners", corners[:, 0], corners[:, 1], "points", color=style.PURPLE, markersize=3.5
        )
        if self._shortfall:
            right.curve("first order", ends, 400 / ends, "guide", "slope of 1/N")
            right.curve("second order", ends, 150 / ends**2, "guide", "slope of 1/N²")
            right.curve("cursor", len(corners), shortfall, "cursor")
        else:
            stepped = np.asarray(ft.current(protocol, omega=self._omegas))
            right.curve("smooth", self._omegas, self._smooth, "exact", "smooth")
            right.curve("stepped", self._omegas, stepped, "approximate", f"{len(corners)} steps")
        return [
            f"Pumped count Q: steps {number(pumped)}, circle {number(smooth)}",
            f"Shortfall in slow driving: {number(shortfall, 3)}%",
        ]


class LoopExplorer(Explorer):
    """A circle that can be moved and resized over the map of the Berry curvature."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: a circular loop over contours of the curvature, which is largest near the "
            "origin. "
            "Right: the count per slow cycle against the radius, with the estimate curvature × "
            "area.",
            [0.85, 1.15],
            height=3.5,
        )
        left, right = sheet.panels
        rate_plane(left)
        x, y = np.meshgrid(*[np.linspace(0, 4, 40)] * 2)
        levels = [0.004, 0.008, 0.016, 0.032, 0.064]
        shades = [to_rgba(style.GREEN, alpha) for alpha in np.linspace(0, 0.5, 6)]
        left.axes.contourf(x, y, 2 / (x + y + 2) ** 3, [0, *levels, 1], colors=shades)
        for level in levels[::2]:
            middle = ((2 / level) ** (1 / 3) - 2) / 2
            along = max(middle - 0.65, 0) if middle < 2 else 0.4
            left.axes.text(
                middle - along,
                middle + along,
                f"F = {level}",
                rotation=-45,
                ha="center",
                va="center",
                color=style.INK,
                size=style.FONT - 2,
            )
        right.frame("radius R", "pumped count Q", x=(0, 2), y=(0, 0.18))
        super().__init__(
            sheet,
            centre=Handle("Centre of the loop", left, (1.5, 1.5), 0.2, 3.0),
            radius=Slider("radius R", 0.5, 0.05, 2, 0.05),
        )

    def draw(self) -> list[str]:
        (x, y), wanted = self.at("centre"), self.at("radius")
        largest = min(x, y, 2)
        radius, radii, total = min(wanted, largest), np.linspace(0, largest, 60), x + y + 2
        flux, here = _disc_flux(radii, total), float(_disc_flux(radius, total))
        dynamical = round(x - y, 9) / (total**2 - 2 * radius**2) ** 0.5
        left, right = self.panels
        turn = np.linspace(0, 2 * np.pi, 72, endpoint=False)
        draw_loop(left, np.column_stack([x + radius * np.cos(turn), y + radius * np.sin(turn)]))
        left.curve("arrow", x + radius, y, "points", marker="^", markersize=11)
        left.record("centre", x, y)  # The handle draws it.
        right.curve("flux", radii, flux, "slow", "flux")
        every = np.linspace(0, 2, 60)
        estimate = 2 * np.pi * every**2 / total**3
        right.curve("estimate", every, estimate, "approximate", "F(centre) × area")
        right.area("negative", [[(largest, 0), (2, 0), (2, 1), (largest, 1)]], style.SHADE)
        if largest < 1.7:
            right.text("why", 1 + largest / 2, 0.19, "a rate < 0", color=style.GREY)
        right.curve("cursor", radius, here, "cursor")
        return [
            f"Centre ({x:g}, {y:g})",
            f"R = {radius:g}"
            + (" (held back: rates cannot be negative)" if wanted > largest + 1e-9 else ""),
            f"Pumped count Q = {number(here)}",
            f"Dynamical current = {number(dynamical, 3, signed=True)}",
        ]


class LagExplorer(Explorer):
    """The occupancy of a weakly driven enzyme, and how far it lags behind the drive."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the steady and the true occupancy over two periods of a weak drive. "
            "Right: the lag between them, as a fraction of the period, against the frequency."
        )
        left, right = sheet.panels
        left.frame("time t / T", "occupancy x", x=(0, 2), y=(0.482, 0.518))
        right.frame(plots.OMEGA, "lag / period", x=(0.1, 100), y=(0, 0.55), log="x")
        super().__init__(sheet, omega=LogControl(plots.OMEGA, 0.4, 0.1, 100))

    def draw(self) -> list[str]:
        omega, steady = self.at("omega"), 0.1 * 2 / 4**2  # The drive is 0.1, and K₀ = 4.
        following = _draw_response(self.panels[0], steady, 4, omega)
        lag = -np.angle(following) / (2 * np.pi)
        self.panels[1].curve("cursor", omega, lag, "cursor")
        return [
            f"Lag = {number(lag, 3)} of a period",
            f"Amplitude = {number(steady * abs(following), 3)}",
        ]


class NoiseExplorer(Explorer):
    """A particle in two rocked wells: its linear response against the strength of the noise."""

    def __init__(self) -> None:
        sheet = Sheet(
            "Left: the steady and the true probability of the right well over two periods of a "
            "weak signal. Right: the amplitude of the true one against the noise."
        )
        left, right = sheet.panels
        left.frame("time t / T", "probability x", x=(0, 2), y=(0.4, 0.6))
        right.frame("noise D", "amplitude of x", x=(0, 1), y=(0, 0.05))
        super().__init__(sheet, noise=Slider("noise D", 0.12, 0.12, 1, 0.01))

    def draw(self) -> list[str]:
        noise, signal, omega = self.at("noise"), 0.02, 0.02
        steady, relaxation = signal / (2 * noise), 2 * np.exp(-1 / noise)
        amplitude = steady * abs(_draw_response(self.panels[0], steady, relaxation, omega))
        self.panels[1].curve("cursor", noise, amplitude, "cursor")
        return [
            f"Amplitude = {number(amplitude, 3)}",
            f"Relaxation rate K₀ = {number(relaxation / omega, 2)} × Ω",
        ]


def _circle(centre: float) -> ft.SmoothProtocol:
    """Return the circle of radius 1/2 about k₁ = `centre` and k₋₂ = 1."""
    return ft.SmoothProtocol(
        lambda theta: ft.enzyme(centre + np.cos(theta) / 2, 1, 1, 1 + np.sin(theta) / 2)
    )


def _disc_flux(radius: float | np.ndarray, total: float) -> float | np.ndarray:
    """Return the pumped count of a circle at whose centre the rates add up to `total`."""
    return 2 * np.pi * radius**2 / (total**2 - 2 * radius**2) ** 1.5


def _draw_response(panel: Panel, steady: float, relaxation: float, omega: float) -> complex:
    """Draw a steady value of amplitude `steady`, and what follows it. Return their ratio."""
    periods = np.linspace(0, 2, 161)
    wave, ratio = steady * np.exp(2j * np.pi * periods), relaxation / (relaxation + 1j * omega)
    panel.curve("steady", periods, 0.5 + wave.real, "guide", "steady")
    panel.curve("true", periods, 0.5 + (ratio * wave).real, "exact", "true")
    return ratio
