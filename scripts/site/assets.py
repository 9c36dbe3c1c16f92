"""The site's scripts and styles, joined from its own files and those it shares with JupyterLab."""

from pathlib import Path

from floquet_teach.explorers.widget.explorer import SCRIPTS, STYLES
from floquet_teach.explorers.widget.frames import web
from floquet_teach.launcher.extension import shared

from .marking import shared_constants


def own(*names: str) -> str:
    """Join files of web/."""
    return shared(*names, folder=Path(__file__).parent / "web")


def block(*parts: str) -> str:
    """Keep a script's names to itself."""
    return "\n".join(["{", *parts, "}"])


def answer_script() -> str:
    """Return the script of the exercises' answer boxes."""
    formulas = [f"formula-{job}.js" for job in ("numbers", "words", "parser", "value", "tex")]
    judges = [f"judge-{job}.js" for job in ("values", "slips", "exercise", "choice")]
    return shared_constants() + own("memory.js", *formulas, *judges, "answer-box.js")


def assets() -> dict[str, str]:
    """Return the text of each file that a page loads."""
    explorers = [
        web(*SCRIPTS),
        own("memory.js", "prepared.js", "fixed.js", "explorers.js"),
    ]
    cells = [
        shared("cards.js", "predictions.js"),
        own("memory.js", "cells.js"),
        own("progress.js", "place.js", "print.js", "wide.js", "pump.js"),
    ]
    styles = [
        web(*STYLES),
        shared("icons.css", "cards.css", "map.css"),
        own("page.css", "progress.css", "wide.css"),
        own("explorers.css"),
        own("pictures.css"),
        own("answers.css"),
        own("home.css", "print.css"),
    ]
    return {
        "explorers.js": block(*explorers),
        "cells.js": block(*cells) + block(answer_script()),
        "site.css": "\n".join(styles),
    }
