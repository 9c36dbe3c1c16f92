"""A lesson's static figures on the site."""

from html import escape
from urllib.parse import quote

from floquet_teach.figures import Sheet


def picture(sheet: Sheet) -> str:
    """Return the HTML of a figure."""
    source = "data:image/svg+xml," + quote(" ".join(sheet.vector().split("\n")), safe=" =:/;,")
    return f'<div class="ft-still"><img src="{source}" alt="{escape(sheet.alt)}"></div>'
