"""A row of panels on a white sheet, which shows itself in a notebook as a picture."""

import base64
import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image
from scipy.spatial import KDTree

from . import style
from .panel import Panel

LEFT, RIGHT, BOTTOM, TOP = 0.96, 0.26, 0.58, 0.26  # Inches around each panel, for its labels.


class Sheet:
    """A Matplotlib figure of fixed layout.

    Attributes
    ----------
    figure
        The `matplotlib.figure.Figure`. Save it with ``sheet.figure.savefig("name.pdf")``.
    alt
        What the picture shows, for readers who cannot see it.
    """

    def __init__(
        self,
        alt: str,
        widths: Sequence[float] = (1, 1),
        *,
        height: float = style.HEIGHT,
        width: float = style.WIDTH,
        bare: Sequence[int] = (),
    ) -> None:
        self.alt = alt
        self.figure = Figure((width, height), dpi=style.DPI, facecolor="white")
        self.canvas = FigureCanvasAgg(self.figure)
        self.panels: list[Panel] = []
        edges = width * np.append(0, np.cumsum(widths)) / sum(widths)
        for index in range(len(widths)):
            left, right, bottom, top = (0.05,) * 4 if index in bare else (LEFT, RIGHT, BOTTOM, TOP)
            across, up = edges[index + 1] - edges[index] - left - right, height - bottom - top
            box = (edges[index] + left) / width, bottom / height, across / width, up / height
            self.panels.append(Panel(self.figure.add_axes(box)))

    def finish(self) -> "Sheet":
        """Place the labels, once everything has been drawn."""
        for panel in self.panels:
            panel.finish()
        return self

    def pixels(self) -> np.ndarray:
        """Draw the figure, and return it as rows of RGBA pixels."""
        self.canvas.draw()
        return np.asarray(self.canvas.buffer_rgba())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict, dict]:
        return picture_bundle(self.pixels(), self.alt)


def picture_bundle(pixels: np.ndarray, alt: str) -> tuple[dict, dict]:
    """Package pixels for a notebook, shown at half size so that they stay sharp."""
    buffer = io.BytesIO()
    _with_palette(pixels).save(buffer, "png")
    data = {"image/png": base64.b64encode(buffer.getvalue()).decode(), "text/plain": alt}
    return data, {"image/png": {"width": pixels.shape[1] // 2, "alt": alt}}


def runs(pixels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the length and the value of each run of equal entries in a flat array."""
    starts = np.append(0, np.flatnonzero(pixels[1:] != pixels[:-1]) + 1)
    return np.diff(starts, append=len(pixels)), pixels[starts]


def _with_palette(pixels: np.ndarray) -> Image.Image:
    """Keep the 256 commonest colours exactly, which makes the file three times smaller.

    Pillow's quick quantiser would merge pale shading with the white around it.
    """
    lengths, values = runs(np.ascontiguousarray(pixels).view("<u4").ravel())
    colours, of_run = np.unique(values, return_inverse=True)
    rgb = colours.view(np.uint8).reshape(-1, 4)[:, :3]
    palette = rgb[np.argsort(-np.bincount(of_run, lengths))[:256]]
    nearest = KDTree(palette).query(rgb)[1].astype(np.uint8)
    image = Image.fromarray(np.repeat(nearest[of_run], lengths).reshape(pixels.shape[:2]))
    image.putpalette(palette.tobytes())
    return image
