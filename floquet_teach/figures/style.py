"""The course's one look. A role keeps its colour and its line everywhere.

The colours are from Okabe and Ito's palette for colour-blind readers, some darkened so that they
can be read as text. Roles that can meet in one panel also differ in dashes or markers.
"""

import colorsys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import to_hex, to_rgb

DPI = 192  # Twice a CSS inch, so that pictures are sharp on a dense screen.
WIDTH, HEIGHT = 9.0, 3.1
WIDEST_PANE = 6.0  # Inches. A wider panel of an explorer has no room for its text on a phone.
FONT = 11.5

INK, GREY, PALE = "#222222", "#6b6b6b", "#c4c4c4"
BLUE, VERMILION, GREEN, PURPLE = "#0072b2", "#c44e00", "#007a5a", "#a8457e"

TEXT: dict[str, Any] = {"size": FONT, "color": INK, "ha": "center", "va": "center"}
ROLES: dict[str, dict[str, Any]] = {
    "exact": {"color": BLUE, "linewidth": 2.2},
    "detail": {"color": BLUE, "linewidth": 0.9, "alpha": 0.8},
    "points": {"color": BLUE, "linestyle": "none", "marker": "o", "markersize": 5},
    "reversed": {"color": INK, "linewidth": 1.6, "linestyle": (0, (4, 2))},
    "reversed detail": {"color": INK, "linewidth": 0.8, "alpha": 0.5},
    "fast": {"color": VERMILION, "linewidth": 2, "linestyle": (0, (5, 2))},
    "fast 2": {"color": VERMILION, "linewidth": 2, "linestyle": (0, (1, 1.2))},
    "slow": {"color": GREEN, "linewidth": 2, "linestyle": (0, (5, 1.5, 1, 1.5))},
    "approximate": {"color": PURPLE, "linewidth": 2.2, "linestyle": (0, (1, 1.2))},
    "staircase": {"color": PURPLE, "linewidth": 1.8},
    "simulated": {"color": GREY, "linewidth": 1.0},
    "second": {"color": BLUE, "linewidth": 1.8, "linestyle": (0, (4, 2))},
    "third": {"color": BLUE, "linewidth": 1.8, "linestyle": (0, (1, 1.2))},
    "guide": {"color": GREY, "linewidth": 1.2, "linestyle": (0, (2, 2))},
    "cursor": {
        "color": INK,
        "linestyle": "none",
        "marker": "o",
        "markersize": 10,
        "markerfacecolor": "white",
        "markeredgewidth": 2.2,
        "zorder": 4,
    },
}

# Steps are pale fills, always shown with their letter.
LETTERS = "ABCDEFGHIJKL"
STEP_COLOURS = ("#e8e8e8", "#fbe3a8", "#c5e4f7", "#c4ebdc", "#f0cfe2", "#f8f3b5")
ENZYME_RATES = ("k₁", "k₋₁", "k₂", "k₋₂")

SHADE, SAND, WATER = "#f0f0f0", "#f1ede4", "#a9d3ee"

# What each colour becomes in a dark theme. Any other has its lightness turned over.
DARK = {
    "#ffffff": "#111111",
    "#000000": "#d8d8d8",
    INK: "#e8e8e8",
    GREY: "#a8a8a8",
    PALE: "#5c5c5c",
}
DARK |= {BLUE: "#5cb8f0", VERMILION: "#ff9552", GREEN: "#3ecfa2", PURPLE: "#ec94c6"}
DARK |= {SHADE: "#292929", SAND: "#332f26", WATER: "#1f5373"}
DARK |= zip(
    STEP_COLOURS, ("#3d3d3d", "#66501a", "#1d4a66", "#1b5240", "#5e2f4b", "#57531c"), strict=True
)

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@contextmanager
def own_settings() -> Iterator[None]:
    """Draw with Matplotlib's and NumPy's defaults, whatever the user has set for their own work."""
    now = matplotlib.rcParams
    changed = {
        name: default
        for name, default in dict.items(matplotlib.rcParamsDefault)
        if not name.startswith(("backend", "interactive")) and dict.get(now, name) != default
    }
    before = {name: now[name] for name in changed}
    now.update(changed)
    try:
        with np.errstate(all="warn", under="ignore"):
            yield
    finally:
        now.update(before)


def both_themes(colour: str) -> str:
    """Return a CSS colour that follows the theme."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*to_rgb(colour))
    dark = DARK.get(colour) or to_hex(colorsys.hls_to_rgb(hue, 1 - 0.85 * lightness, saturation))
    return f"light-dark({colour},{dark})"


def themed(kind: str, colour: str) -> str:
    """Return CSS for a fill or a stroke in both themes. An old browser keeps the light one."""
    return f"{kind}:{colour};{kind}:{both_themes(colour)};"


def step_colour(letter: str) -> str:
    """Return the fill that goes with a step's letter."""
    return STEP_COLOURS[LETTERS.index(letter) % len(STEP_COLOURS)]


def number(value: float, digits: int = 4, *, signed: bool = False) -> str:
    """Write a number for people: a true minus sign, and powers of ten as superscripts."""
    if value == 0:
        return "0"
    if abs(value) == float("inf"):
        return "∞" if value > 0 else "−∞"
    rounded = float(f"{value:.{digits}g}")
    text = f"{rounded:{'+' if signed else ''}.{max(digits, 6)}g}"
    mantissa, _, exponent = text.replace("-", "−", text.startswith("-")).partition("e")
    if not exponent:
        return mantissa
    power = "10" + str(int(exponent)).translate(SUPERSCRIPTS)
    return power if mantissa == "1" else f"{mantissa}×{power}"
