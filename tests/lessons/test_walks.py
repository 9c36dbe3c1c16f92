"""The walks from which the site's frames are made say what the lessons' text says."""

import re

import numpy as np

from scripts.site.walks import clock_of

from .notebooks import cells, every_lesson, tagged
from .walks import explorers_of, walks_of

BUTTONS = {"Play", "Reset", "Reverse", "Add step"}
NOT_A_VALUE = r"Part \d|equation \(\d+\)|lesson \d+|\*\*.*?\*\*|_\{.*?\}|[_^]\d|\\tfrac\d\d"


def bold(text):
    """Return the words in bold, other than terms that link to the glossary."""
    return set(re.findall(r"\*\*(.*?)\*\*", re.sub(r"\[\*\*.*?\*\*\]", "", text)))


def numbers(text):
    text = re.sub(NOT_A_VALUE, " ", text).replace("−", "-")
    return {float(x.replace(",", "")) for x in re.findall(r"-?\d+(?:,\d{3}|\.\d+)?", text)}


def named(walk, explorer):
    """Return the labels and the numbers that a walk's steps name, with those under "besides"."""
    found = set(walk.get("besides", [])) | {step for step in walk["steps"] if isinstance(step, str)}
    for step in walk["steps"]:
        for name, value in [(step, [])] if isinstance(step, str) else step.items():
            name = (clock_of(explorer) if name == "Play" else None) or name
            found.add(getattr(explorer.controls.get(name), "label", name))
            found |= numbers(value) if isinstance(value, str) else set(np.ravel(value).tolist())
    return found


@every_lesson
def test_every_control_and_value_that_the_text_names_is_in_its_walk(lesson):
    text = {
        cell["id"]: cell
        for cell in cells(lesson)
        if cell["cell_type"] == "markdown" and not tagged(cell, "jupyter-only")
    }
    labels, walked = set(BUTTONS), set()
    for cell, explorer in explorers_of(lesson):
        own = {spec["label"] for spec in explorer.spec["controls"] if "label" in spec}
        labels |= own
        places = [list(text).index(walk["cell"]) for walk in walks_of(cell)]
        assert places == sorted(places)
        for walk in walks_of(cell):
            asking = text[walk["cell"]]
            wanted = bold(asking["source"]) & (own | BUTTONS)
            if tagged(asking, "experiment"):
                wanted |= numbers(asking["source"])
            assert wanted <= named(walk, explorer), walk["cell"]
            walked.add(walk["cell"])
    for name, cell in text.items():
        if tagged(cell, "experiment") or (
            bold(cell["source"]) & labels and not tagged(cell, "outcome")
        ):
            assert name in walked, f"{name} has no walk in its explorer's `site` metadata."
