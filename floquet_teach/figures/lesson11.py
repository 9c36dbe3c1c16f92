"""The drawing of lesson 11: where an Arrhenius rate comes from."""

import numpy as np

from . import style
from .sheet import Sheet


@style.own_settings()
def barrier_diagram() -> Sheet:
    """Draw two wells, the barrier between them, and the climb from each side. Lesson 11.

    Examples
    --------
    >>> barrier_diagram().alt[:9]
    'Two wells'
    """
    sheet = Sheet(
        "Two wells of different energies, with a barrier between them. Both climbs end at the top "
        "of the same barrier, so the climb out of the deeper well is the longer one.",
        [1],
        width=6.5,
    )
    panel = sheet.panels[0].frame("", "energy", x=(-0.55, 1.55), y=(0, 5))
    panel.axes.set_xticks([0, 1], ["well 0", "well 1"])
    x, wells, top = np.linspace(-0.3, 1.3, 161), np.array([1.0, 2.0]), 4
    floor = wells[np.round(x).astype(int)]
    panel.curve("landscape", x, floor + (top - floor) * np.sin(np.pi * x) ** 2)
    panel.curve("top", [0, 1], [top, top], "guide")
    panel.text("barrier", 0.5, top + 0.35, "H₀₁")
    for i, (energy, name) in enumerate(zip(wells, ["E₀", "E₁"], strict=True)):
        arrow = {"arrowstyle": "->", "color": style.VERMILION, "linewidth": 2}
        panel.axes.annotate("", (i, top), (i, energy), arrowprops=arrow)
        panel.text(name, i, energy - 0.35, name)
        panel.text(f"climb {i}", i, top + 0.55, f"climb\nH₀₁ − {name}", color=style.VERMILION)
    return sheet.finish()
