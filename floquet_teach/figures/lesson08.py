"""Lesson 08: the poles of the current, in the plane of complex periods."""

import numpy as np

from . import style
from .sheet import Sheet


@style.own_settings()
def pole_figure() -> Sheet:
    """Draw the poles of the three-step cycle's current, and the disc where its series converges."""
    sheet = Sheet(
        "The plane of complex periods. Poles lie on the imaginary axis, and a shaded disc about "
        "zero reaches to the nearest two. On the real axis, the period for Ω = 10 is inside the "
        "disc, and that for Ω = 3 is outside.",
        [1],
        height=3.8,
        width=6.0,
    )
    (panel,) = sheet.panels
    panel.frame("real part of T", "imaginary part of T", x=(-4, 4), y=(-3.1, 3.1), zero=True)
    panel.axes.set_aspect("equal")
    radius = 2 * np.pi / (14 / 3)
    circle = radius * np.exp(1j * np.linspace(0, 2 * np.pi, 181))
    panel.area("disc", [np.column_stack([circle.real, circle.imag])], style.WATER, alpha=0.6)
    poles = radius * np.array([-2, -1, 1, 2])
    panel.curve("poles", np.zeros(4), poles, "points", color=style.VERMILION, marker="X")
    for index, height in enumerate(poles):
        panel.text(f"pole {index}", -0.6, height * 1.02 + np.sign(height) * 0.15, "pole")
    omegas = np.array([10, 3])
    panel.curve("periods", 2 * np.pi / omegas, np.zeros(2), "points")
    for omega, x in zip(omegas, [0.45, 2.3], strict=True):
        panel.text(f"Ω = {omega}", x, 0.35, f"Ω = {omega}")
    panel.text("inside", 0, -0.5, "converges")
    panel.text("outside", 2.5, -1.5, "diverges")
    return sheet.finish()
