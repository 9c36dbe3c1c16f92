"""One pair of axes, drawn by name.

Calling `panel.curve("current", x, y)` makes the line the first time and only moves it afterwards.
So one piece of drawing code serves a static picture and every frame of a live one.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.markers import TICKDOWN, TICKLEFT
from matplotlib.ticker import FuncFormatter, Locator, LogLocator, MaxNLocator, NullLocator
from numpy.typing import ArrayLike

from . import style
from .labels import SIDES, Crowding, cells_along
from .lettering import Lettering, outline

BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}


class Panel:
    """Axes together with the named artists on them.

    Attributes
    ----------
    data
        The (x, y) last drawn under each name.
    """

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.artists: dict[str, Any] = {}
        self.data: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self._labels: dict[str, tuple[str, str]] = {}
        self._places: dict[str, np.ndarray] = {}
        self._fitted: set[str] = set()
        self._zero_line = False
        self._locators: dict[str, Locator] = {}
        axes.set_axis_off()
        axes.set_autoscale_on(False)

    def frame(
        self,
        xlabel: str,
        ylabel: str,
        *,
        x: tuple[float, float] | None = None,
        y: tuple[float, float] | None = None,
        log: str = "",
        zero: bool = False,
    ) -> "Panel":
        """Set up the axes. `log` names the logarithmic ones, and `zero` rules the line y = 0."""
        axes = self.axes
        axes.set_axis_on()
        axes.spines[["top", "right"]].set_visible(False)
        axes.tick_params(labelsize=style.FONT - 1, colors=style.INK)
        for name, axis, label, limits in ("x", axes.xaxis, xlabel, x), ("y", axes.yaxis, ylabel, y):
            if name in log:
                axes.set(**{f"{name}lim": (1, 10), f"{name}scale": "log"})
            axis.set_major_locator(
                LogLocator(numticks=7) if name in log else MaxNLocator(5, steps=[1, 2, 5, 10])
            )
            axis.set_minor_locator(NullLocator())
            axis.set_major_formatter(FuncFormatter(_log_tick if name in log else _linear_tick))
            axis.set_label_text(label, size=style.FONT, color=style.INK, parse_math=False)
            if limits:
                axes.set(**{f"{name}lim": limits})
        self._zero_line = zero
        return self

    def fit(self, name: str, *values: ArrayLike) -> None:
        """Make axis "x" or "y" hold these values. It moves only if they leave it or shrink."""
        flat = np.concatenate([np.ravel(value) for value in values])
        flat = flat[np.isfinite(flat)]
        logarithmic = getattr(self.axes, f"get_{name}scale")() == "log"
        now = np.array(getattr(self.axes, f"get_{name}lim")())
        if logarithmic:
            flat, now = np.log10(flat[flat > 0]), np.log10(now)
        if not len(flat):
            return
        low, high = flat.min(), flat.max()
        if high - low < 1e-11 * max(1, abs(high)):
            low, high = low - 1e-3 * max(1, abs(low)), high + 1e-3 * max(1, abs(high))
        first = name not in self._fitted
        if first or low < now[0] or high > now[1] or high - low < 0.25 * (now[1] - now[0]):
            # Data that are on the move get more room, so that the axis need not follow at once.
            room = (0.12 if first else 0.35) * (high - low)
            below = 0.03 * (high - low) if low == 0 else room
            limits = np.array([low - below, high + room])
            self.limits(name, *(10**limits if logarithmic else limits))
            self._fitted.add(name)

    def limits(self, name: str, low: float, high: float) -> None:
        """Set the range of axis "x" or "y" exactly.

        From then on its ticks are drawn with the curves, so a cached background stays valid.
        """
        axis = getattr(self.axes, f"{name}axis")
        if self.axes.axison and name not in self._locators:
            self._locators[name] = axis.get_major_locator()
            axis.set_major_locator(NullLocator())
            across, up = np.asarray(self.axes.bbox.size) / style.DPI
            axis.set_label_coords(*((0.5, -0.29 / up) if name == "x" else (-0.68 / across, 0.5)))
        if getattr(self.axes, f"get_{name}lim")() != (low, high):
            getattr(self.axes, f"set_{name}lim")(low, high)

    def _draw_ticks(self, name: str) -> None:
        axis = getattr(self.axes, f"{name}axis")
        low, high = axis.get_view_interval()
        values = [value for value in self._locators[name]() if low <= value <= high * (1 + 1e-9)]
        place = getattr(self.axes, f"get_{name}axis_transform")()
        across, up = np.asarray(self.axes.bbox.size) / style.DPI
        look: dict[str, Any] = {
            "marker": TICKDOWN if name == "x" else TICKLEFT,
            "markersize": 3.5,
            "markeredgewidth": 0.8,
            "linestyle": "none",
            "color": style.INK,
        }
        marks = self._artist(f"{name} ticks", lambda: Line2D([], [], transform=place, **look))
        marks.set_clip_on(False)
        marks.set_data((values, [0] * len(values))[:: 1 if name == "x" else -1])
        for index, value in enumerate(values):
            words, size = axis.get_major_formatter()(value), style.FONT - 1
            half_width = outline(words, size)[1] / 144
            x, y = (value, -0.16 / up) if name == "x" else (-(0.1 + half_width) / across, value)
            self.text(f"{name} tick {index}", x, y, words, size=size, transform=place)

    def curve(
        self,
        name: str,
        x: ArrayLike,
        y: ArrayLike,
        role: str = "exact",
        label: str = "",
        **look: Any,
    ) -> None:
        """Draw a line or points in one of the course's roles, with a label beside it."""
        look = style.ROLES[role] | look
        line = self._artist(name, lambda: Line2D([], [], **look))
        self.data[name] = np.atleast_1d(np.asarray(x, float)), np.atleast_1d(np.asarray(y, float))
        line.set_data(*self.data[name])
        if label.strip():
            self._labels[name] = label, look["color"]

    def area(
        self, name: str, polygons: Sequence[ArrayLike] | np.ndarray, colour: Any, **look: Any
    ) -> None:
        """Fill polygons, each given as rows of (x, y)."""
        look = {"linewidth": 0, "zorder": 0.6} | look
        patch = self._artist(name, lambda: PolyCollection([], **look))
        patch.set_verts(polygons)
        patch.set_facecolor(colour)

    def bars(
        self,
        name: str,
        x: ArrayLike,
        heights: ArrayLike,
        colour: Any,
        width: float = 0.85,
        outline: bool = False,
    ) -> None:
        """Draw bars from zero."""
        x, heights = self.data[name] = np.asarray(x, float), np.asarray(heights, float)
        across = x[:, None] + width * np.array([-0.5, -0.5, 0.5, 0.5])
        corners = np.stack([across, np.outer(heights, [0, 1, 1, 0])], axis=-1)
        self.area(name, corners, colour, edgecolor=style.INK, linewidth=float(outline))

    def steps(self, edges: ArrayLike, letters: Sequence[str]) -> None:
        """Shade the steps between these times, and letter those that are wide enough."""
        edges, place = np.asarray(edges), self.axes.get_xaxis_transform()
        spans = list(zip(edges[:-1], edges[1:], letters, strict=True))
        boxes = [[(a, 0), (a, 1), (b, 1), (b, 0)] for a, b, _ in spans]
        colours = [style.step_colour(letter) for letter in letters]
        self.area(
            "steps", boxes, colours, transform=place, zorder=0.2, alpha=0.6, antialiased=False
        )
        left, right = self.axes.get_xlim()
        for index, (a, b, letter) in enumerate(spans):
            if min(b, right) - max(a, left) > 0.035 * (right - left):
                middle = (max(a, left) + min(b, right)) / 2
                self.text(f"step {index}", middle, 1.04, letter, transform=place)

    def text(self, name: str, x: float, y: float, words: str, **look: Any) -> None:
        """Write plain text, centred on a point. A "$" stays a dollar sign."""
        look = style.TEXT | look
        text = self._artist(
            name, lambda: Lettering(parse_math=False, zorder=5, clip_on=False, **look)
        )
        text.set_position((x, y))
        text.set_text(words)

    def begin(self) -> None:
        """Start a frame. Whatever is not drawn again stays hidden."""
        self.data, self._labels = {}, {}
        for artist in self.artists.values():
            artist.set_visible(False)

    def finish(self) -> None:
        """End a frame: add the ticks that move, and put each label where there is room."""
        for name in self._locators:
            self._draw_ticks(name)
        if self._zero_line:
            place = self.axes.get_yaxis_transform()
            self._artist(
                "zero",
                lambda: Line2D(
                    [0, 1], [0, 0], linewidth=1, color=style.PALE, zorder=0.5, transform=place
                ),
            )
        corner, size = self.axes.bbox.p0, np.asarray(self.axes.bbox.size)
        crowding, cells = Crowding(size), {}
        for name, (x, y) in self.data.items():
            artist = self.artists[name]
            dots = isinstance(artist, Line2D) and artist.get_linestyle() == "None"
            pixels = self.axes.transData.transform(np.column_stack([x, y])) - corner
            if dots:  # A marker on the edge of the axes is drawn whole.
                artist.set_clip_on(not ((pixels > -1) & (pixels < size + 1)).all())
            if self._labels:
                cells[name] = cells_along(pixels, size, joined=not dots)
                crowding.add(cells[name])
                if dots:  # A marker is wider than a line.
                    reach = artist.get_markersize() * style.DPI / 144
                    around = pixels[:, None] + reach * SIDES
                    crowding.add(cells_along(around.reshape(-1, 2), size, joined=False))
        if self._zero_line and self._labels:
            height = self.axes.get_yaxis_transform().transform((0, 0))[1] - corner[1]
            crowding.add(
                cells_along(np.array([[0, height], [size[0], height]]), size, joined=True), 0.1
            )
        for name, (words, colour) in self._labels.items():
            if len(cells[name]):
                extent = np.array([outline(words, style.FONT)[1], style.FONT]) * style.DPI / 72
                self._places[name], covers = crowding.place(
                    cells[name], extent, self._places.get(name)
                )
                x, y = self._places[name] / size
                self.text(f"{name} label", x, y, words, color=colour, transform=self.axes.transAxes)
                self.artists[f"{name} label"].set_bbox(BACKING if covers else None)

    def visible(self) -> list[Artist]:
        """Return this frame's artists, from back to front."""
        shown = [artist for artist in self.artists.values() if artist.get_visible()]
        if "steps" in self.artists:  # The shading would cover the axes' lines.
            shown += [self.axes.spines["left"], self.axes.spines["bottom"]]
        return sorted(shown, key=Artist.get_zorder)

    def _artist(self, name: str, make: Callable[[], Artist]) -> Any:
        if name not in self.artists:
            self.artists[name] = self.axes.add_artist(make())
        self.artists[name].set_visible(True)
        return self.artists[name]


def _linear_tick(value: float, _: int) -> str:
    return style.number(value if abs(value) > 1e-15 else 0, 6)


def _log_tick(value: float, _: int) -> str:
    power = round(np.log10(value))
    return (
        style.number(value) if -3 <= power <= 3 else "10" + str(power).translate(style.SUPERSCRIPTS)
    )
