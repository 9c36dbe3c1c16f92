"""The slides' machinery in JupyterLab: titles, numbers, slide texts and predictions."""

import nbformat
import pytest
from playwright.sync_api import expect

from floquet_teach.launcher.copies import FIRST_LESSON

from ..lessons.notebooks import slide_type
from ..releases.release import RELEASES
from .lab import NOTEBOOK
from .specimen import BENCH, bench, fold, saying, text

OPTIONS = "- **a.** It stays.\n- **b.** It flips.\n- **c.** It stops."
REPLIES = "- **a. Not so.** No.\n- **b. Right.** Yes.\n- **c. Not so.** No."


def lecture():
    """Return a lesson of three slides, of which the second is a prediction."""
    notebook = bench(pump=("PumpExplorer(covered=True)", []))
    title, imports, attempt, pump, last = notebook.cells
    attempt.metadata.slideshow.slide_type, pump.metadata.slideshow.slide_type = "fragment", ""
    ask = text("ask", f"**Predict.** At length.\n\n{OPTIONS}", "prediction", slide="slide")
    notebook.cells = [
        saying(title, "# A cover\n\nIn short, $x^2$."),
        imports,
        text("part", "## Part 1. Order"),
        saying(ask, f"# What does $J$ do?\n\nWe reverse it.\n\n{OPTIONS}"),
        saying(attempt, "Press Reverse."),
        pump,
        saying(fold("told", "Tried it?", REPLIES, "outcome", slide="fragment"), "A mirror."),
        saying(last, "# A title alone"),
    ]
    return notebook


@pytest.fixture
def shown(lab):
    """Present the lecture, and return a function that finds the words that can be seen."""
    lab.open_new(BENCH, lecture())
    lab.make_live()
    with lab.presenting():
        yield lambda words: lab.page.locator(".jp-Deck").get_by_text(words).filter(visible=True)
    lab.resize(1280, 720)
    assert lab.errors == []


def own_metadata(lab, index):
    return lab.page.evaluate(f"{NOTEBOOK}.content.widgets[{index}].model.metadata.floquet_teach")


def test_a_slide_has_a_title_a_number_and_its_own_words(lab, shown):
    for words in "A cover", "In short", "1 / 3":
        expect(shown(words)).to_have_count(1)
    expect(shown("Go back")).to_have_count(0)
    expect(lab.cell("title").locator(".ft-slide-text mjx-container")).to_be_visible()
    lab.show_slide(7)
    for words in "A title alone", "The end.", "3 / 3", "Part 1. Order":
        expect(shown(words)).to_have_count(1)
    lab.command("deck:stop")
    expect(lab.page.locator(".ft-slide-text, .ft-slide-frame").filter(visible=True)).to_have_count(
        0
    )


def test_a_prediction_keeps_its_question_its_explorer_and_its_verdict_together(lab, shown):
    lab.resize(1920, 1080)
    explorer, right = lab.page.locator(".ft-figure"), lab.page.locator("[data-ft-verdict=right]")
    lab.click_through("PageDown", 3)
    expect(explorer).to_be_hidden()
    shown("It stops.").click()
    assert own_metadata(lab, 3) == {"choice": "c"}

    lab.click_through("PageDown", 4)
    expect(shown("Press Reverse.")).to_be_in_viewport(ratio=1)
    expect(shown("A mirror.").or_(right)).to_have_count(0)
    before = explorer.bounding_box()
    assert before["width"] > 0.7 * 1920 and lab.slide_faults() == []

    lab.click_through("PageDown", 6)
    for part in shown("What does"), shown("It stops."), explorer, shown("A mirror."):
        expect(part).to_be_in_viewport(ratio=1)
    expect(right).to_contain_text("It flips.")
    expect(lab.page.locator("[data-ft-verdict=wrong]:has(:checked)")).to_contain_text("It stops.")
    assert explorer.bounding_box() == before

    lab.click_through("PageDown", 7)
    lab.page.keyboard.press("PageDown")
    assert lab.active_cell() == 7
    for index in 6, 4:
        lab.click_through("PageUp", index)
    expect(shown("A mirror.").or_(right)).to_have_count(0)


def test_a_lecturer_rewrites_a_slide_and_can_have_the_courses_back(lab, shown):
    box, mine = lab.page.get_by_label("The slide's text"), "# Mine\n\nMy <script>words</script>way."
    shown("In short").dblclick()
    box.fill(mine)
    box.press("Shift+Enter")
    expect(shown("My way.")).to_have_count(1)
    assert own_metadata(lab, 0) == {"slide": mine} and lab.active_cell() == 0
    shown("My way.").dblclick()
    box.fill("")
    box.press("Escape")
    expect(shown("In short")).to_have_count(1)
    assert own_metadata(lab, 0) == {}


@pytest.mark.parametrize("release", RELEASES)
def test_a_lesson_of_an_earlier_release_still_presents(lab, release):
    notebook = nbformat.reads(RELEASES[release][FIRST_LESSON].decode(), 4)
    lab.open_new(BENCH, notebook)
    with lab.presenting():
        for index, cell in enumerate(notebook.cells):
            if slide_type(cell) == "slide":
                lab.show_slide(index)
                expect(lab.page.locator("[data-ft-role]").first).to_be_in_viewport(ratio=0.99)
                assert not any("too" in fault for fault in lab.slide_faults()), cell.source
