"""Finding a free place for a curve's label, right beside the curve."""

import warnings
from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

import numpy as np
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from . import style

CELL = 8  # Pixels per side of the grid on which crowding is counted.
TOUCHING = 4  # Pixels. Two lines that are closer than this look like one.
SIDES = np.array([(1, 1), (-1, 1), (1, -1), (-1, -1), (0, 1), (0, -1), (1, 0), (-1, 0)])


@lru_cache(maxsize=2048)
def measure(text: str, size: float) -> tuple[float, float, float]:
    """Return the width, height and descent of plain text, in points."""
    with warnings.catch_warnings(action="ignore"):  # A browser has the glyphs that this font lacks.
        font = FontProperties(family="DejaVu Sans", size=size)
        return text_to_path.get_text_width_height_descent(text, font, ismath=False)


def joint_labels(
    words: dict[str, str], lines: dict[str, np.ndarray], size: np.ndarray
) -> dict[str, str]:
    """Give lines that lie on one another one label, "A = B", or "A ≈ B" if they differ a little."""
    words, names = dict(words), [name for name in words if name in lines]
    if len(names) < 2:
        return words
    seen = {name: points_along(lines[name], size, joined=True) for name in names}
    gaps = {(a, b): _gap(seen[a], lines[b]) for a, b in permutations(names, 2)}
    plain = dict(words)
    for (name, other), gap in gaps.items():
        if gap < TOUCHING and name in words and other in words:
            last = f"{'=' if gap < 1e-6 else '≈'} {plain[other]}"
            fits = _extent(f"{words[name]} {last}")[0] < 0.6 * size[0]
            words[name] += (" " if fits else "\n") + last
            if gaps[other, name] < TOUCHING:  # A line that goes on alone keeps its own label too.
                del words[other]
    return words


def _gap(points: np.ndarray, line: np.ndarray) -> float:
    """Return how far points stray from a line, or at least that they stray visibly."""
    corners = line[np.isfinite(line).all(axis=1)] @ [1, 1j]
    if not len(points) or len(corners) < 2:
        return np.inf
    start, along = corners[:-1], np.diff(corners) + 1e-12
    for count in 5, 60:  # Most pairs are told apart by a few points.
        tried = points[np.linspace(0, len(points) - 1, count).astype(int)] @ [1, 1j]
        offset = tried[:, None] - start
        gap = abs(offset - along * np.clip((offset / along).real, 0, 1)).min(axis=1).max()
        if gap >= TOUCHING:
            break
    return gap


def _extent(label: str) -> np.ndarray:
    rows = label.split("\n")
    width = max(measure(row, style.FONT)[0] for row in rows)
    return np.array([width, style.FONT * (1.2 * len(rows) - 0.2)]) * style.DPI / 72


def place_labels(
    words: dict[str, str],
    lines: dict[str, np.ndarray],
    dots: dict[str, float],
    zero: float | None,
    ghosts: list[np.ndarray],
    size: np.ndarray,
    before: dict[str, np.ndarray],
) -> Iterator[tuple[str, np.ndarray, bool]]:
    """Yield each labelled curve's name, the centre of its label, and whether that covers anything.

    Everything is in pixels. `dots` has the radius of each curve that is drawn as markers.
    Labels keep away from `ghosts` if they can.
    """
    if not words:
        return
    crowding = Crowding(size)
    cells = {name: cells_along(xy, size, joined=name not in dots) for name, xy in lines.items()}
    for name in lines:
        crowding.add(cells[name])
    for name, radius in dots.items():
        rims = (lines[name][:, None] + radius * SIDES).reshape(-1, 2)
        # A label may cross a line, which can still be followed, sooner than hide a lone marker.
        crowding.add(cells_along(rims, size, joined=False), 5 if len(lines[name]) == 1 else 1)
    if zero is not None:
        crowding.add(cells_along(np.array([[0, zero], [size[0], zero]]), size, joined=True), 0.1)
    for ghost in ghosts:
        crowding.shun(cells_along(ghost, size, joined=True))
    for name, label in words.items():
        if len(cells[name]):
            yield name, *crowding.place(cells[name], _extent(label), before.get(name))


def points_along(pixels: np.ndarray, size: np.ndarray, *, joined: bool) -> np.ndarray:
    """Return points of a curve that are inside the panel, a cell apart if it is `joined`."""
    points = np.clip(pixels[np.isfinite(pixels).all(axis=1)], -4 * size, 5 * size)
    if joined and len(points) > 1:
        length = np.append(0, np.cumsum(abs(np.diff(points, axis=0)).max(axis=1)))
        even = np.linspace(0, length[-1], int(min(length[-1] / CELL, 4000)) + 2)
        points = np.column_stack([np.interp(even, length, axis) for axis in points.T])
    return np.clip(points[((points > -1) & (points < size + 1)).all(axis=1)], 0, size)


def cells_along(pixels: np.ndarray, size: np.ndarray, *, joined: bool) -> np.ndarray:
    """Return the grid cells, as rows (column, row), that a curve passes inside the panel."""
    return (points_along(pixels, size, joined=joined) // CELL).astype(int)


class Crowding:
    """How much has been drawn in each small cell of a panel."""

    def __init__(self, size: np.ndarray) -> None:
        self.shape = (size // CELL).astype(int) + 1
        self.ink, self.shunned = np.zeros(self.shape), np.zeros(self.shape)

    def add(self, cells: np.ndarray, weight: float = 1.0) -> None:
        """Record a curve."""
        self.ink[cells[:, 0], cells[:, 1]] += weight

    def shun(self, cells: np.ndarray) -> None:
        """Record a curve that may be drawn later."""
        self.shunned[cells[:, 0], cells[:, 1]] = 1

    def place(
        self, cells: np.ndarray, extent: np.ndarray, before: np.ndarray | None
    ) -> tuple[np.ndarray, bool]:
        """Choose the centre, in pixels, of a label of this extent for the curve on these cells.

        It covers as little as it can, avoids spots where curves run together, and otherwise
        stays near its place in the previous frame, so that it does not flicker. The second result
        says whether it still covers something.
        """
        anchors = cells[np.linspace(0, len(cells) - 1, 32).astype(int)]
        half = extent / (2 * CELL) + 0.6
        offsets = np.vstack(
            [SIDES * (half + 1.5), SIDES * (half + 4)]
        )  # The second clear a marker.
        centres = (anchors[:, None] + 0.5 + offsets).reshape(-1, 2)
        centres = np.clip(centres, half + 0.5, self.shape - 1 - half)  # Clear of the axes.
        low, high = np.floor(centres - half).astype(int), np.ceil(centres + half).astype(int)
        others = self.ink + self.shunned
        others[cells[:, 0], cells[:, 1]] -= 1
        covered = self._total(self.ink, low, high)
        cost = 3 * covered + self._total(self.shunned, low, high)
        cost += 0.1 * self._total(others, low - 3, high + 3)
        cost += 0.6 * np.repeat(self._total(others, anchors - 2, anchors + 3), len(offsets))
        cost += np.tile(np.repeat([0, 6], len(SIDES)), len(anchors))
        home = anchors[20] if before is None else before / CELL
        best = (cost + 0.03 * np.hypot(*(centres - home).T)).argmin()
        (left, bottom), (right, top) = np.maximum(low[best], 0), np.maximum(high[best], 0)
        self.ink[left:right, bottom:top] += 30  # Words on words cannot be read at all.
        return centres[best] * CELL, bool(covered[best] > 1e-6)

    def _total(self, ink: np.ndarray, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Add up the ink in many rectangles at once, from a table of running sums."""
        sums = np.zeros(self.shape + 1)
        sums[1:, 1:] = ink.cumsum(axis=0).cumsum(axis=1)
        (x0, y0), (x1, y1) = np.clip(low, 0, self.shape).T, np.clip(high, 0, self.shape).T
        return sums[x1, y1] - sums[x0, y1] - sums[x1, y0] + sums[x0, y0]
