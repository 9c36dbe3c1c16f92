"""A lesson of the site, on paper."""

import pytest
from playwright.sync_api import expect

from ..lessons.notebooks import LESSONS, cells, tagged
from .specimen import BENCH, NAME

ANSWERS = ["Count.", "It is 4.", "Twice two.", "One short."]
SCREEN = """() => ({
  open: [...document.querySelectorAll("details")].map((fold) => fold.open),
  theme: document.body.dataset.theme,
  captions: document.querySelectorAll(".ft-settings").length,
  top: scrollY,
})"""


def on_paper(page):
    """Hold the page as the browser has it while it prints, and return its words."""
    page.evaluate("window.MathJax?.startup.promise.then(() => {})")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.set_viewport_size({"width": 660, "height": 980})
    page.emulate_media(media="print")
    return page.locator("body").inner_text()


@pytest.mark.parametrize("opened", [False, True])
@pytest.mark.parametrize("asked", [False, True])
def test_proofs_are_printed_and_answers_only_if_asked(visit, asked, opened):
    page = visit(NAME)
    page.locator("details").evaluate_all("(all, open) => all.forEach(d => d.open = open)", opened)
    page.get_by_label("with solutions").set_checked(asked)
    words = on_paper(page)
    assert all(text in words for text in ["By induction.", "Four sides.", "Section II.", "(1)"])
    assert [text in words for text in ANSWERS] == [asked] * len(ANSWERS)


@pytest.mark.parametrize("asked", [False, True])
def test_a_whole_lesson_is_printed_in_light_colours_with_no_controls(visit, asked):
    visit.page.emulate_media(color_scheme="dark")
    lesson = LESSONS[5]
    page = visit(lesson)
    expect(page.locator(".ft-stage[data-frame]")).to_have_count(page.locator(".ft-on-page").count())
    page.get_by_label("with solutions").set_checked(asked)
    on_paper(page)
    controls = "button, select, input[type=range], input[type=checkbox], aside, header, .ft-cue"
    expect(page.locator(controls).filter(visible=True)).to_have_count(0)
    expect(page.locator("body")).to_have_css("background-color", "rgb(255, 255, 255)")
    for picture in page.locator(".ft-explorer, .ft-still img").filter(visible=True).all():
        expect(picture).to_have_css("color-scheme", "light")
    explorers = sum("site" in cell["metadata"] for cell in cells(lesson))
    expect(page.locator(".ft-stage:visible, .ft-settings:visible")).to_have_count(2 * explorers)
    for figure in page.locator(".ft-still").all():
        assert figure.is_visible() or figure.evaluate("f => !!f.closest('details:not([open])')")
    recall = next(cell["source"] for cell in cells(lesson) if tagged(cell, "recall"))
    expect(page.locator('[data-ft-kind="recall"] details[open]')).to_have_count(
        asked * recall.count("<details>")
    )


def test_an_explorer_is_printed_with_its_settings(visit):
    page = visit(BENCH)
    page.locator('[data-id="pump"]').get_by_role("button", name="Reverse").tap()
    words = on_paper(page)
    assert "steps A (1, 1, 1, 1, 1), C (1, 1, 1, 2, 1), B (2, 1, 1, 1, 1)" in words
    assert "Ω = 3" in words and "whole curve: hidden" in words and "J = −0.004213" in words


def test_the_page_is_as_it_was_after_real_printing(visit):
    page = visit(NAME)
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => {})")
    page.evaluate("document.body.dataset.theme = 'dark'")
    page.locator('[data-ft-kind="hint"] summary').tap()
    before = page.evaluate(SCREEN)
    page.evaluate(f"addEventListener('beforeprint', () => window.during = ({SCREEN})())")
    page.pdf()
    during = page.evaluate("window.during")
    assert during["theme"] == "light" and during["open"] != before["open"]
    assert page.evaluate(SCREEN) == before


def test_the_button_prints(visit):
    page = visit(NAME)
    page.evaluate("() => { window.print = () => (document.title = 'Printing') }")
    page.get_by_role("button", name="Print").tap()
    expect(page).to_have_title("Printing")
