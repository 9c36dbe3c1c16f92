"""The course's JupyterLab extension. Exported lessons and the web site reuse some of it."""

import re
from pathlib import Path

EXTRAS = Path(__file__).with_name("jupyter")  # The extension, and JupyterLab's default settings.
STATIC = EXTRAS / "labextensions/floquet-teach/static"


def shared(*names: str, folder: Path = STATIC) -> str:
    """Join files, by default the extension's. A page on a disk can load no modules."""
    text = "\n".join((folder / name).read_text("utf-8") for name in names)
    return re.sub(r"^(import .*|export )", "", text, flags=re.M)
