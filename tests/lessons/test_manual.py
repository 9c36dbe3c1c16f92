"""What the manual says about the lessons is what the lessons say."""

import math
import re
from pathlib import Path

import pytest

from scripts.site.outline import stated_hours

from .notebooks import LESSONS, cells, every_lesson, slide_type, tagged

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


@every_lesson
def test_the_tables_give_a_lesson_its_own_time(lesson):
    row = re.search(rf"^\| {lesson.name[:2]} \|([\d.| ]+)\|$", page("docs/teaching.md"), re.M)
    parts, hours, slides, predictions, minutes = map(float, row[1].split("|"))
    listed = cells(lesson)
    assert hours == stated_hours(listed)
    assert f"{lesson.name}) | {hours:g} |" in page("README.md")
    assert parts == max(1, sum(cell["source"].startswith("## Part ") for cell in listed))
    assert predictions == sum(tagged(cell, "prediction") for cell in listed)
    # The count only feeds an estimate, so one slide more or less need not change the manual.
    assert slides == pytest.approx(sum(slide_type(cell) == "slide" for cell in listed), abs=2)
    assert minutes == 5 * math.ceil((2 * slides + 3 * predictions) / 5)


@pytest.mark.parametrize("name", ["README.md", "docs/teaching.md"])
def test_the_total_time_is_the_sum(name):
    assert f"about {sum(map(stated_hours, map(cells, LESSONS))):.0f} hours" in page(name)


@every_lesson
def test_further_reading_is_in_the_bibliography(lesson):
    credited = [
        row
        for row in page("docs/bibliography.md").splitlines()
        if row.startswith("| ") and lesson.name[:2] in row.split("|")[2]
    ]
    reading = "\n".join(cell["source"] for cell in cells(lesson) if tagged(cell, "reading"))
    items = re.findall(r"^- (.*)", reading, re.M)
    assert items
    for item in items:
        authors = re.match(r"(.+?), (?:\[?\*|[A-Z]\. )", item)[1]  # up to a title or a journal
        assert any(row.startswith(f"| {authors}, ") for row in credited), authors
    prose = "\n".join(cell["source"] for cell in cells(lesson))
    for link in re.findall(r"\(https://(?:arxiv|doi)\.org/[^)]+\)", prose):
        assert any(link in row for row in credited), link
