"""A Matplotlib renderer that writes short, self-contained pieces of SVG.

Matplotlib's own SVG renderer writes whole documents, with shared definitions and fixed colours.
An explorer needs each artist on its own, so that a browser can swap only those that have changed,
and in colours that follow the page's theme. Text stays text, and the browser sets it:
in a small pane it shrinks no further than the size `--ft-legible`, which view.js keeps up to date.
It knows only what explorers draw: lines, markers, filled shapes and text.
"""

from functools import lru_cache
from html import escape
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex
from matplotlib.path import Path

from ...figures import style
from ...figures.labels import measure
from ...figures.panel import Panel

FINE = 4  # Units of the drawing per pixel of the figure, so that whole numbers are exact enough.
COMMANDS = {1: ("m", 1), 2: ("l", 1), 3: ("q", 2), 4: ("c", 3)}  # By the codes of `Path`.
ANCHORS = {"left": ("start", 0.0), "center": ("middle", 0.5), "right": ("end", 1.0)}
FONT = 'font-family="DejaVu Sans,Verdana,sans-serif" stroke-linejoin="round"'


@lru_cache(maxsize=256)
def paint(kind: str, rgba: tuple[float, ...]) -> str:
    """Return CSS for a fill or a stroke, with its opacity."""
    opacity = f"{kind}-opacity:{rgba[3]:.2g};" if min(rgba[3:] or [1]) < 1 else ""
    return style.themed(kind, to_hex(rgba[:3])) + opacity  # type: ignore[arg-type]


class Renderer(RendererBase):
    """Turns artists into SVG, with the origin at the top left of a figure of this height."""

    def __init__(self, width: float, height: float) -> None:
        super().__init__()
        self.width, self.height = width, height
        self._written: list[str] = []
        self._pieces: dict[Axes, dict[tuple, str]] = {}

    def pieces(self, panel: Panel) -> list[str]:
        """Return the SVG of each artist, from back to front, drawing only what has changed."""
        axes, before, now = panel.axes, self._pieces.get(panel.axes, {}), {}
        limits = axes.get_xlim(), axes.get_ylim()
        frame = [axes.xaxis, axes.yaxis, axes.spines["left"], axes.spines["bottom"]]
        added = [*axes.artists, *axes.collections, *axes.lines, *axes.patches, *axes.texts]
        ghosted = {panel.artists[name]: name for name in panel.ghosted}
        for artist in sorted([*frame * axes.axison, *added], key=Artist.get_zorder):
            if artist.get_visible():
                scale = limits[artist is axes.yaxis] if isinstance(artist, Axis) else limits
                name = ghosted.get(artist)
                key = artist, scale, panel.contents.get(artist), name
                now[key] = before[key] if key in before else self.piece(artist)
                if name and key not in before:  # The browser makes ghosts and trails of these.
                    mark = f'data-mark="{panel.kinds[name]}" data-name="{escape(name)}"'
                    now[key] = f"<g {mark}>{now[key]}</g>"
        # Ticks are slow to draw, and an axis keeps coming back to the same few limits.
        ticks = [(key, piece) for key, piece in before.items() if isinstance(key[0], Axis)]
        self._pieces[axes] = dict(ticks[-60:]) | now
        return list(now.values())

    def piece(self, artist: Artist) -> str:
        """Return the SVG of one artist."""
        self._written = []
        artist.draw(self)
        return "".join(self._written)

    def view_box(self, left: float, right: float) -> str:
        """Return the view of the strip between two fractions of the width."""
        box = np.array([left * self.width, 0, (right - left) * self.width, self.height])
        return " ".join(f"{x:.0f}" for x in FINE * box)

    def window(self, panel: Panel) -> list[float]:
        """Return the left, bottom, right and top of a panel's axes, in units of the drawing."""
        left, bottom, right, top = map(float, panel.axes.bbox.extents)
        return [round(FINE * x, 1) for x in (left, self.height - bottom, right, self.height - top)]

    def get_canvas_width_height(self) -> tuple[float, float]:
        return self.width, self.height

    def flipy(self) -> bool:
        return False

    def points_to_pixels(self, points: Any) -> Any:
        return points * style.DPI / 72

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple:
        if ismath:
            return super().get_text_width_height_descent(s, prop, ismath)
        return tuple(map(self.points_to_pixels, measure(s, prop.get_size_in_points())))

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Any, rgbFace: Any = None
    ) -> None:
        # A line may run far off the figure, but a filled shape must keep its corners.
        clip = None if rgbFace is not None else (-99, -99, self.width + 99, self.height + 99)
        simplify = path.should_simplify and rgbFace is None
        cleaned = path.cleaned(
            transform, remove_nans=True, clip=clip, simplify=simplify, curves=True
        )
        self._shape(gc, rgbFace, f"M0 {FINE * self.height:.0f}" + _outline(cleaned))

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Any,
        path: Path,
        trans: Any,
        rgbFace: Any = None,
    ) -> None:
        marker, points = (
            _outline(marker_path.cleaned(marker_trans, curves=True)),
            trans.transform(path.vertices),
        )
        points = FINE * (points[(abs(points) < 1e5).all(axis=1)] * [1, -1] + [0, self.height])
        self._shape(gc, rgbFace, "".join(f"M{x:.0f} {y:.0f}{marker}" for x, y in points.tolist()))

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: Any,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        if ismath:
            super().draw_text(gc, x, y, s, prop, angle, ismath, mtext)
            return
        # The browser's font may be narrower or wider, so anchor the text where it is aligned.
        anchor, part = ANCHORS[mtext.get_horizontalalignment() if mtext and not angle else "center"]
        width = self.get_text_width_height_descent(s, prop, False)[0]
        place = FINE * (
            complex(x, self.height - y) + part * width * np.exp(-1j * np.radians(angle))
        )
        size = FINE * self.points_to_pixels(prop.get_size_in_points())
        bold = "font-weight:bold;" * (prop.get_weight() == "bold")
        self._written.append(
            f'<text transform="translate({place.real:.0f} {place.imag:.0f})rotate({-angle:g})" '
            f'style="{paint("fill", tuple(gc.get_rgb()))}{bold}'
            f"font-size:max({size:.0f}px,var(--ft-legible,0px));"
            f'text-anchor:{anchor};white-space:pre">{escape(s)}</text>'
        )

    def _shape(self, gc: GraphicsContextBase, face: Any, outline: str) -> None:
        if face is not None and gc.get_forced_alpha():
            face = (*face[:3], gc.get_alpha())
        look = "fill:none;" if face is None else paint("fill", tuple(face))
        if gc.get_linewidth():
            unit, (_, dashes) = FINE * self.points_to_pixels(1), gc.get_dashes()
            look += (
                paint("stroke", tuple(gc.get_rgb()))
                + f"stroke-width:{unit * gc.get_linewidth():.0f};"
            )
            if dashes is not None:
                lengths = " ".join(f"{unit * dash:.0f}" for dash in np.ravel(dashes))
                look += f"stroke-dasharray:{lengths};"
        look += "shape-rendering:crispEdges" * (not gc.get_antialiased())
        shape = f'<path d="{outline}" style="{look}"/>'
        if box := gc.get_clip_rectangle():
            x, y, w, h = (f"{FINE * v:.0f}" for v in (box.x0, self.height - box.y1, *box.size))
            window = f'x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{x} {y} {w} {h}"'
            shape = f"<svg {window}>{shape}</svg>"
        self._written.append(shape)


def scales(panel: Panel) -> list[float]:
    """Return the values at the same four edges. A logarithmic axis gives their logarithms."""
    axes = panel.axes
    return [float(f"{x:.9g}") for x in axes.transScale.transform(axes.viewLim.get_points()).flat]


def _outline(path: Path) -> str:
    """Write a path in steps from the origin, which are short and compress well."""
    points = (
        np.rint(np.clip(np.asarray(path.vertices), -1e6, 1e6) * [FINE, -FINE]).astype(int).tolist()
    )
    codes, words, index = np.asarray(path.codes).tolist(), [], 0
    x = y = start_x = start_y = 0
    while index < len(codes) and codes[index] != Path.STOP:
        if codes[index] == Path.CLOSEPOLY:
            words.append("z")
            x, y, index = start_x, start_y, index + 1
            continue
        letter, length = COMMANDS[codes[index]]
        words.append(
            letter + " ".join(f"{a - x} {b - y}" for a, b in points[index : index + length])
        )
        index += length
        x, y = points[index - 1]
        if letter == "m":
            start_x, start_y = x, y
    return "".join(words)
