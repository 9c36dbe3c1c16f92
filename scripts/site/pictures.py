"""A lesson's static figures on the site, each as it is and laid out afresh for a phone."""

import copy
import hashlib
import textwrap
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.text import Text

from floquet_teach.figures import Sheet, style

PHONE = "screen and (max-width: 50em)"
COLUMN = 4.5  # Inches. A phone shows a graph of this width with its smallest text at 11.6 pixels.
POINTS_PER_INCH = 2.3  # Text needs this size for each inch of the width, to reach 11 pixels there.
LONGEST_LABEL = 26  # Letters on a line, beside a curve.


def picture(sheet: Sheet, folder: Path) -> str:
    """Write both layouts into a folder of _static, and return HTML that loads just one."""

    def saved(layout: Sheet, attribute: str) -> str:
        drawing = layout.vector().encode()
        name = f"{hashlib.sha256(drawing).hexdigest()[:12]}.svg"
        (folder / name).write_bytes(drawing)
        width, height = layout.figure.get_size_inches() * style.DPI / 2
        size = f'width="{width:.0f}" height="{height:.0f}"'  # The page keeps room for it.
        return f'{attribute}="../_static/{folder.name}/{name}" {size}'

    folder.mkdir(exist_ok=True)
    return (
        f'<div class="ft-still"><picture><source media="{PHONE}" '
        f"{saved(for_phone(sheet), 'srcset')}>"
        f'<img {saved(sheet, "src")} alt="{escape(sheet.alt)}"></picture></div>'
    )


@style.own_settings()
def for_phone(original: Sheet) -> Sheet:
    """Return a copy with its panels one above the other, narrowed, and with no small text."""
    sheet = copy.deepcopy(original)
    figure, count = sheet.figure, len(sheet.panels)
    across, height = figure.get_size_inches()
    if max(len(panel.labels) for panel in sheet.panels) > 4:
        height *= 1.5  # Many labels need the room back that the width has lost.
    shares = across * np.diff(sheet.edges)
    if any(panel.axes.axison for panel in sheet.panels) or count > 1:
        widths, width = np.minimum(shares, COLUMN), COLUMN
    else:  # A diagram keeps its shape if larger text will do. A wide one is drawn closer together.
        width = across if across <= 6.5 else 5.2
        widths = np.array([width])
    figure.set_size_inches(width, height * count)
    for row, panel in enumerate(sheet.panels):
        x, y, wide, high = panel.axes.get_position(original=True).bounds
        left = (x - sheet.edges[row]) * across + (width - widths[row]) / 2
        wide = wide * across - (shares[row] - widths[row])
        bottom = y + count - 1 - row
        panel.axes.set_position((left / width, bottom / count, wide / width, high / count))
        panel.axes.apply_aspect()
        panel.places = {}
        panel.labels = {
            name: textwrap.fill(label, LONGEST_LABEL) for name, label in panel.labels.items()
        }
    for text in sheet.finish().figure.findobj(Text):
        text.set_fontsize(max(text.get_fontproperties().get_size(), POINTS_PER_INCH * width))
    return sheet
