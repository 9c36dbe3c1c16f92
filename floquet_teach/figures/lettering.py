"""Text that is quick to draw again.

Matplotlib shapes and rasterises a string on every draw, which takes longer than drawing a curve.
A label's outline is made once here, and afterwards only filled.
"""

from functools import lru_cache

import numpy as np
from matplotlib.backend_bases import RendererBase
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import TextPath
from matplotlib.transforms import Affine2D


@lru_cache(maxsize=512)
def outline(words: str, size: float) -> tuple[Path, float]:
    """Return a line of text as a shape centred on the origin, and its width, in points."""
    points = TextPath((0, 0), words.replace("$", r"\$"), size=size)
    assert points.codes is not None
    across = np.asarray(points.vertices)[points.codes != Path.CLOSEPOLY, 0]
    middle = (across.min() + across.max()) / 2, 0.34 * size
    return Path(np.subtract(points.vertices, middle), points.codes), np.ptp(across)


class Lettering(Text):
    """Text whose centred lines are drawn from cached outlines."""

    def draw(self, renderer: RendererBase) -> None:
        if not self.get_visible():
            return
        if self.get_horizontalalignment() != "center" or self.get_bbox_patch() is not None:
            super().draw(renderer)
            return
        size, lines = float(self.get_fontsize()), self.get_text().split("\n")
        context = renderer.new_gc()
        context.set_linewidth(0)
        context.set_snap(False)
        place = (
            Affine2D()
            .rotate_deg(self.get_rotation())
            .scale(np.asarray(renderer.points_to_pixels(1)).item())
        )
        place.translate(*self.get_transform().transform(self.get_position()))
        for row, line in enumerate(lines):
            if line.strip():
                lift = Affine2D().translate(0, 1.25 * size * ((len(lines) - 1) / 2 - row))
                shape, _ = outline(line, size)
                renderer.draw_path(context, shape, lift + place, to_rgba(self.get_color()))
        context.restore()
