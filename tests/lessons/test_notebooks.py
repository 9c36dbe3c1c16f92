"""What must be true of every saved notebook. nbval runs them."""

import json
import re
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from floquet_teach import explorers
from floquet_teach.launcher import notebooks

from .notebooks import (
    LESSONS,
    cells,
    every_lesson,
    explorers_in,
    folded,
    options,
    tagged,
    unfolded,
)

ROOT = Path(__file__).parents[2]
CARDS = {"key", "prediction", "experiment", "task", "literature", "recall", "summary", "pause"}
FOLDS = {"outcome", "hint", "solution", "proof", "aside", "paper"}
OTHER_TAGS = {"exercise", "problem", "reading", "optional", "part", "jupyter-only"}


def words(text):
    return len(
        re.findall(
            r"[A-Za-z][\w'’-]*", re.sub(r"```.*?```|\$\$.*?\$\$|\$.*?\$", " x ", text, flags=re.S)
        )
    )


def prose_of(page):
    if page.suffix != ".ipynb":
        return page.read_text("utf-8")
    return "\n".join(cell["source"] for cell in cells(page) if cell["cell_type"] == "markdown")


def anchors(text):
    """Return the anchors that GitHub, JupyterLab and the site agree on. Mathematics has none."""
    headings = re.findall(r"^#{1,3} ([^$\n]*)$", re.sub(r"```.*?```", "", text, flags=re.S), re.M)
    return {re.sub(r"[^\w\- ]", "", title.strip().lower()).replace(" ", "-") for title in headings}


def dead_links(text, folder):
    dead = []
    for link in re.findall(
        r"\]\(([^)\s]+)\)", re.sub(r"```.*?```|`[^`]*`|\$\$.*?\$\$", "", text, flags=re.S)
    ):
        name, _, anchor = unquote(link).partition("#")
        if link.startswith("https://"):
            continue
        target = folder / name
        found = target.is_file() if name and anchor else target.exists()
        if not found or (anchor and anchor not in anchors(prose_of(target) if name else text)):
            dead.append(link)
    return dead


@every_lesson
def test_outputs_are_saved_with_pictures_and_without_widgets_or_errors(lesson):
    notebook = nbformat.read(lesson, 4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert "application/vnd.jupyter.widget" not in json.dumps(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    for cell in code:
        assert "NBVAL" not in cell.source
        assert not any(tag.startswith("nbval") for tag in cell.metadata.get("tags", []))
        for output in cell.outputs:
            assert output.output_type != "error" and output.get("name") != "stderr"
        if re.search(r"(explorers|figures)\.\w+\(", cell.source):
            assert "image/png" in cell.outputs[-1].data
            assert len(cell.outputs[-1].metadata["image/png"]["alt"]) > 40


@every_lesson
def test_a_lesson_is_a_full_lesson(lesson):
    first = lesson == LESSONS[0]
    before_problem = list(takewhile(lambda cell: not tagged(cell, "problem"), cells(lesson)))
    length = sum(
        words(unfolded(c["source"])) for c in before_problem if c["cell_type"] == "markdown"
    )
    assert length >= (800 if first else 1500)
    assert len(explorers_in(lesson)) >= (1 if first else 2)
    assert sum(tagged(cell, "exercise") for cell in before_problem) >= (2 if first else 3)
    index = LESSONS.index(lesson)
    for neighbour in LESSONS[max(index - 1, 0) : index] + LESSONS[index + 1 : index + 2]:
        assert f"({neighbour.name})" in cells(lesson)[-1]["source"]


@every_lesson
def test_a_prediction_is_chosen_then_tried_then_explained(lesson):
    waiting, tried = [], False
    for cell in cells(lesson):
        text = cell["source"]
        assert ("**Predict.**" in text) == tagged(cell, "prediction")
        if tagged(cell, "prediction"):
            assert not (waiting and tried), "The last prediction is still to be explained"
            assert text.startswith("**Predict.**") and "<details>" not in text
            assert "".join(options(cell)) in ("abc", "abcd") and "Right." not in text
            assert all(option.startswith("** ") for option in options(cell).values())
            waiting, tried = [*waiting, cell], False
        tried |= "explorers." in text
        if tagged(cell, "outcome"):
            assert tried and list(options(cell)) == list(options(waiting.pop(0)))
            verdicts = [reply.partition("**")[0] for reply in options(cell).values()]
            assert verdicts.count(" Right.") == 1 and all(verdicts)
    assert not waiting and any(tagged(cell, "outcome") for cell in cells(lesson))


@every_lesson
def test_each_cell_has_the_form_of_its_tags(lesson):
    assert sum(tagged(cell, "paper") for cell in cells(lesson)) <= 1
    for cell in cells(lesson):
        tags, text = set(cell["metadata"].get("tags", [])), cell["source"]
        assert tags <= CARDS | FOLDS | OTHER_TAGS and len(tags & (CARDS | FOLDS)) <= 1, cell["id"]
        assert notebooks.KEY not in cell["metadata"], "A choice or a setting was left in"
        if cell["cell_type"] == "code":
            assert tags <= {"exercise", "jupyter-only"}, cell["id"]
            continue
        is_a_fold = re.fullmatch(
            r"<details>\n<summary>[^$\n]*</summary>\n\n.*</details>", text, re.S
        )
        assert bool(is_a_fold) == bool(tags & FOLDS) and "exercise" not in tags, cell["id"]
        assert text.startswith("**Try it.**") <= ("experiment" in tags), cell["id"]
        if tags & (CARDS | FOLDS) - {"summary"}:
            assert not re.search(r"^##? ", re.sub(r"```.*?```", "", text, flags=re.S), re.M)
        if "optional" in tags:
            assert text.startswith("#"), cell["id"]
        if "part" in tags:
            assert re.match(r"## .*\n\n\*About \d.*\*$", text, re.M), cell["id"]


@every_lesson
def test_an_exercise_follows_its_statement(lesson):
    stated = False
    for cell in cells(lesson):
        assert stated or not tagged(cell, "exercise"), cell["id"]
        if tagged(cell, "task") or tagged(cell, "literature"):
            stated = True
        elif tagged(cell, "solution") or re.match(r"##+ ", cell["source"]):
            stated = False


@every_lesson
def test_imports_are_folded_and_exercises_are_not(lesson):
    code = [cell for cell in cells(lesson) if cell["cell_type"] == "code"]
    assert folded(code[0]) and cells(lesson)[0]["source"].startswith("# ")
    assert not any(folded(cell) for cell in code if tagged(cell, "exercise"))


@every_lesson
def test_recall_problem_and_readings(lesson):
    def text(tag):
        return "\n".join(cell["source"] for cell in cells(lesson) if tagged(cell, tag))

    assert 2 <= text("reading").count("\n- ") <= 4
    if lesson != LESSONS[0]:
        assert text("recall").count("<details>") == 2
        listed = cells(lesson)
        parts = [i for i, cell in enumerate(listed) if re.match(r"\*\*\([a-e]\)", cell["source"])]
        assert 3 <= len(parts) <= 5
        assert all(
            tagged(listed[i + 1], "exercise") or tagged(listed[i + 1], "solution") for i in parts
        )


@every_lesson
def test_the_revision_is_that_of_the_text(lesson):
    """If this fails, run refresh: learners are told of a new lesson by its revision."""
    assert notebooks.is_stamped(notebooks.read(lesson))


@every_lesson
def test_the_prose_uses_the_fields_words(lesson):
    prose = " ".join(cell["source"] for cell in cells(lesson) if cell["cell_type"] == "markdown")
    homely = r"slow limit|valve|bucket|wiggl|wobbl|zigzag|head start|fat tail"
    assert re.findall(homely, re.sub(r"`.*?`", "", prose), re.I) == []


@every_lesson
def test_mathematics_is_plain(lesson):
    for cell in cells(lesson):
        if cell["cell_type"] == "markdown":
            assert cell["source"].count("$") % 2 == 0
            assert not re.search(r"\\newcommand|\\def|```\{|\\\(|\\\[", cell["source"])


@pytest.mark.parametrize(
    "page",
    [*LESSONS, ROOT / "README.md", *sorted(ROOT.glob("docs/*.md")), *ROOT.glob("lessons/*.md")],
    ids=lambda path: path.name,
)
def test_no_link_is_dead(page):
    assert dead_links(prose_of(page), page.parent) == []


def test_a_dead_link_would_be_found():
    text = "# Top\n[a](gone.ipynb) [b](#top) [c](#bottom) [d](README.md#nowhere)"
    assert dead_links(text, ROOT) == ["gone.ipynb", "#bottom", "README.md#nowhere"]


def test_a_link_into_a_notebook_needs_a_heading_there(tmp_path):
    prose = "## Part 1. The kick\n\n```python\n# Fenced\n```\n\n### At $x$"
    listed = [nbformat.v4.new_markdown_cell(prose), nbformat.v4.new_code_cell("# Comment")]
    nbformat.write(nbformat.v4.new_notebook(cells=listed), tmp_path / "a.ipynb")
    links = [f"a.ipynb#{name}" for name in ("part-1-the-kick", "here", "fenced", "comment", "at-x")]
    text = "# Here\n" + " ".join(f"[a]({link})" for link in links)
    assert dead_links(text, tmp_path) == links[1:]


def test_every_explorer_is_in_a_lesson():
    used = {name for lesson in LESSONS for name in explorers_in(lesson)}
    assert used == set(explorers.__all__) - {"ProtocolEditor"}


def test_the_right_answer_has_no_favourite_place():
    outcomes = [c["source"] for lesson in LESSONS for c in cells(lesson) if tagged(c, "outcome")]
    places = [re.search(r"\*\*([a-d])\. Right", text)[1] for text in outcomes]
    assert max(map(places.count, places)) < len(places) / 2
