"""One pair of axes, drawn by name.

Calling `panel.curve("current", x, y)` makes the line the first time and only moves it afterwards.
So one piece of drawing code serves a static picture and every frame of a live one.
"""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullLocator
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from . import style
from .labels import joint_labels, place_labels, points_along
from .scales import LinearTicks, held_limits, log_tick, round_limits

BACKING = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
BACKGROUND_ROLES = ("guide", "detail", "reversed detail", "simulated")  # These leave no ghost.


class Panel:
    """Axes together with the named artists on them.

    Attributes
    ----------
    data
        The (x, y) last drawn under each name.
    kinds, labels
        Whether each name is a "line", "dots", a "marker" or "bars", and the label of any with one.
    ghosted, off_scale
        The names that leave a ghost in an explorer, and those that are marked at the edge.
    """

    def __init__(self, axes: Axes) -> None:
        self.axes = axes
        self.artists: dict[str, Any] = {}
        self.data: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self.kinds: dict[str, str] = {}
        self.labels: dict[str, str] = {}
        self.ghosted: set[str] = set()
        self.off_scale: set[str] = set()
        self._first: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self._fitted: dict[str, tuple[float, float]] = {}
        self._held: dict[str, tuple[float, float]] = {}
        self.places: dict[str, np.ndarray] = {}  # Where the labels were, so that they stay near.
        self.contents: dict[Artist, Hashable] = {}  # What each artist shows now.
        self._zero_line = False
        axes.set_axis_off()
        axes.set_autoscale_on(False)

    @style.own_settings()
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
        axes.tick_params("y", pad=2)
        inches = axes.figure.dpi_scale_trans  # The titles keep their distance if the axes move.
        axes.xaxis.set_label_coords(0.5, 0, axes.transAxes + ScaledTranslation(0, -0.29, inches))
        axes.yaxis.set_label_coords(0, 0.5, axes.transAxes + ScaledTranslation(-0.755, 0, inches))
        for name, axis, label, limits in ("x", axes.xaxis, xlabel, x), ("y", axes.yaxis, ylabel, y):
            if name in log:
                axes.set(**{f"{name}lim": (1, 10), f"{name}scale": "log"})
                axis.set_major_locator(LogLocator(numticks=7))
                axis.set_major_formatter(FuncFormatter(log_tick))
            else:
                axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
                axis.set_major_formatter(LinearTicks())
                axes.ticklabel_format(axis=name, scilimits=(-4, 5))  # type: ignore[arg-type]
            axis.set_minor_locator(NullLocator())
            axis.set_label_text(str(label), size=style.FONT, color=style.INK, parse_math=False)
            if limits:
                self.limits(name, *limits)
        self._zero_line = zero
        return self

    def fit(self, name: str, *values: ArrayLike, room: float = 1) -> None:
        """Make axis "x" or "y" hold these values, with `room` for them to grow that many times.

        After `hold`, the axis stays as it was for as long as the values can be seen on it.
        """
        flat = np.concatenate([np.ravel(np.asarray(value, float)) for value in values])
        flat = flat[np.isfinite(flat)]
        logarithmic = getattr(self.axes, f"get_{name}scale")() == "log"
        flat = flat[flat > 0] if logarithmic else flat
        scaled = np.log10 if logarithmic else np.asarray
        if name in self._held:
            limits = self._held[name]
            if len(flat):
                limits = held_limits(
                    limits, *scaled([min(flat), max(flat)]), magnify=not logarithmic
                )
        elif len(flat):
            ends = scaled(np.outer([1, room], [flat.min(), flat.max()]))
            limits = self._fitted[name] = round_limits(ends.min(), ends.max())
        else:
            return
        self.limits(name, *(10 ** np.array(limits) if logarithmic else limits))

    def hold(self) -> None:
        """Keep the axes that have been fitted still from now on, so that frames can be compared."""
        self._held = dict(self._fitted)

    def expect_ghosts(self) -> None:
        """Keep the labels of later frames away from this frame's lines and lone points."""
        self._first = {
            name: (x, y)
            for name, (x, y) in self.data.items()
            if name in self.ghosted and (self.kinds[name] == "line" or len(x) == 1)
        }

    def limits(self, name: str, low: float, high: float) -> None:
        """Set the range of axis "x" or "y" exactly."""
        if getattr(self.axes, f"get_{name}lim")() != (low, high):
            getattr(self.axes, f"set_{name}lim")(low, high)

    def curve(
        self,
        name: str,
        x: ArrayLike,
        y: ArrayLike,
        role: str = "exact",
        label: str = "",
        *,
        ghost: bool | None = None,
        **look: Any,
    ) -> None:
        """Draw a line or points in one of the course's roles, with a label beside it.

        `ghost` says whether an explorer keeps its earlier self. By default all but thin lines do.
        """
        look = style.ROLES[role] | look
        self.record(name, x, y)
        x, y = self.data[name]
        line = self._artist(name, lambda: Line2D([], [], **look), (x.tobytes(), y.tobytes()))
        line.set_data(x, y)
        joined = line.get_linestyle() != "None"
        kind = "line" if joined else "marker" if role == "cursor" else "dots"
        self._note(name, kind, role not in BACKGROUND_ROLES if ghost is None else ghost)
        if label.strip():
            self.labels[name] = label

    def record(self, name: str, x: ArrayLike, y: ArrayLike) -> None:
        """Keep values in `data`, and so in an explorer's `plotted`, without drawing them."""
        self.data[name] = np.array(x, float, ndmin=1), np.array(y, float, ndmin=1)

    def area(
        self, name: str, polygons: Sequence[ArrayLike] | np.ndarray, colour: Any, **look: Any
    ) -> None:
        """Fill polygons, each given as rows of (x, y)."""
        look = {"linewidth": 0, "zorder": 0.6} | look
        content = b" ".join(np.asarray(polygon).tobytes() for polygon in polygons), str(colour)
        patch = self._artist(name, lambda: PolyCollection([], **look), content)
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
        *,
        ghost: bool = True,
    ) -> None:
        """Draw bars from zero."""
        x, heights = self.data[name] = np.asarray(x, float), np.asarray(heights, float)
        across = x[:, None] + width * np.array([-0.5, -0.5, 0.5, 0.5])
        corners = np.stack([across, np.outer(heights, [0, 1, 1, 0])], axis=-1)
        self.area(name, corners, colour, edgecolor=style.INK, linewidth=float(outline))
        self._note(name, "bars", ghost)

    def steps(self, edges: ArrayLike, letters: Sequence[str], names: Sequence[str] = ()) -> None:
        """Shade the steps between these times, and letter or name those that are wide enough."""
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
                self.text(
                    f"step {index}",
                    middle,
                    1.04,
                    names[index] if names else letter,
                    transform=place,
                )

    def text(self, name: str, x: float, y: float, words: str, **look: Any) -> None:
        """Write plain text, centred on a point. A "$" stays a dollar sign."""
        look = style.TEXT | {"zorder": 5, "clip_on": False} | look
        content = x, y, words, look.get("bbox") is None
        text = self._artist(name, lambda: Text(parse_math=False, **look), content)
        text.set_position((x, y))
        text.set_text(words)
        if "bbox" in look:
            text.set_bbox(look["bbox"])

    def begin(self) -> None:
        """Start a frame. Whatever is not drawn again stays hidden."""
        self.data, self.kinds, self.labels = {}, {}, {}
        self.ghosted, self.off_scale = set(), set()
        for artist in self.artists.values():
            artist.set_visible(False)

    def finish(self) -> None:
        """End a frame: mark what is off the scale, rule the zero line, and place the labels."""
        axes = self.axes
        corner, size = axes.bbox.p0, np.asarray(axes.bbox.size)
        lines, dots = {}, {}
        for name in filter(self.artists.__contains__, self.data):
            x, y = self.data[name]
            artist, pixels = self.artists[name], axes.transData.transform(np.column_stack([x, y]))
            lines[name] = pixels - corner
            if isinstance(artist, Line2D) and artist.get_linestyle() == "None":
                dots[name] = artist.get_markersize() * style.DPI / 144
                # A marker on the edge of the axes is drawn whole.
                artist.set_clip_on(not ((lines[name] > -1) & (lines[name] < size + 1)).all())
        words = joint_labels(
            self.labels, {name: xy for name, xy in lines.items() if name not in dots}, size
        )
        for name in self.kinds if axes.axison else ():
            if name in lines and len(edge := self._mark_edge(name, lines[name], size)):
                lines[name], dots[name] = edge, 14
                if self.kinds[name] == "marker" and len(self.data[name][1]) == 1:
                    words[name] = f"{words.get(name, '')} off scale".strip()
                elif name in words:
                    words[name] += " (off scale)"
        zero = None
        if self._zero_line:
            place = axes.get_yaxis_transform()
            look: dict[str, Any] = {"linewidth": 1, "color": style.PALE, "zorder": 0.5}
            self._artist("zero", lambda: Line2D([0, 1], [0, 0], transform=place, **look), ())
            zero = place.transform((0, 0))[1] - corner[1]
        # The opening's curves are the likeliest ghosts, and a label must not seem to name one.
        ghosts = [
            axes.transData.transform(np.column_stack(xy)) - corner
            for name, xy in self._first.items()
            if words and not np.array_equal(xy, self.data.get(name, ()))
        ]
        for name, centre, covers in place_labels(
            words, lines, dots, zero, ghosts, size, self.places
        ):
            self.places = self.places | {name: centre}
            x, y = axes.transData.inverted().transform(centre + corner)
            look = {"color": self.artists[name].get_color(), "bbox": BACKING if covers else None}
            self.text(f"{name} label", x, y, words[name], clip_on=True, **look)

    def _mark_edge(self, name: str, pixels: np.ndarray, size: np.ndarray) -> np.ndarray:
        """Point to each marker or bar that is off the panel, or to a curve that is wholly off it.

        Return the places of the arrowheads.
        """
        kind, pixels = self.kinds[name], pixels[np.isfinite(pixels).all(axis=1)]
        inside = (pixels > -1) & (pixels < size + 1)
        if kind == "marker":
            lost = pixels[~inside.all(axis=1)]
        elif kind == "bars":  # On a logarithmic axis, a bar below the floor is just absent.
            cut = pixels[:, 1] > size[1] if self.axes.get_yscale() == "log" else True
            lost = pixels[inside[:, 0] & ~inside[:, 1] & cut]
        elif inside.all(axis=1).any() or len(points_along(pixels, size, joined=kind == "line")):
            lost = pixels[:0]
        else:
            away = np.hypot(*(pixels - np.clip(pixels, 0, size)).T)
            lost = pixels[np.argsort(away, kind="stable")[:1]]
        if not len(lost):
            return lost
        way = ((lost > size) * 1.0 - (lost < 0)) @ [1, 1j]
        centres = np.clip(lost, 16, size - 16)
        heads = (centres @ [1, 1j])[:, None] + np.outer(way / abs(way), [16, -10 + 14j, -10 - 14j])
        colour = style.INK if kind == "bars" else self.artists[name].get_color()
        corners = np.stack([heads.real, heads.imag], axis=-1) / size
        self.area(f"{name} edge", corners, colour, transform=self.axes.transAxes, zorder=4.5)
        self.off_scale.add(name)
        return centres

    def _note(self, name: str, kind: str, ghost: bool) -> None:
        self.kinds[name] = kind
        if ghost and self.axes.axison:
            self.ghosted.add(name)

    def _artist(self, name: str, make: Callable[[], Artist], content: Hashable) -> Any:
        if name not in self.artists:
            self.artists[name] = self.axes.add_artist(make())
        self.contents[self.artists[name]] = content
        self.artists[name].set_visible(True)
        return self.artists[name]
