"""What the site remembers of a visitor: predictions, the reading place, and progress."""

import json
from pathlib import Path

import pytest
from playwright.sync_api import expect

from ..lessons.notebooks import LESSONS
from .specimen import NAME

FIRST, SECOND = (lesson.stem for lesson in LESSONS[:2])


def store(page, lesson, record):
    text = record if isinstance(record, str) else json.dumps(record)
    page.evaluate("entry => localStorage.setItem(...entry)", [f"floquet-teach:{lesson}", text])


def read_at(page, cell):
    """Scroll as a reader does, and wait until the place has been noted."""
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => {})")
    page.keyboard.press("Shift")
    cell.evaluate("cell => scrollBy(0, cell.getBoundingClientRect().top - 80)")
    page.wait_for_function(
        'cell => Object.values(localStorage).join().includes(`"cell":"${cell}"`)',
        arg=cell.get_attribute("data-id"),
    )


def row_of(page, lesson):
    return page.locator(f'[data-lesson="{lesson}"] .ft-progress')


def test_a_prediction_comes_back_and_is_counted(visit):
    page = visit(NAME)
    expect(page.locator(".ft-tools")).to_contain_text("0 of 1 prediction made")
    page.get_by_role("radio").nth(1).tap()
    expect(page.locator(".ft-tools")).to_contain_text("1 of 1 prediction made")
    page.reload()
    expect(page.get_by_role("radio").nth(1)).to_be_checked()
    page.get_by_text("Open the explanation").tap()
    expect(page.locator(".ft-answer").first).to_contain_text("✗ Your answer")
    expect(page.locator('.toc-tree [data-ft-state="done"]')).to_have_count(1)
    expect(row_of(visit("index", ""), Path(NAME).stem)).to_contain_text("1 of 1 prediction made")


def test_a_reload_and_the_home_page_return_to_the_place(visit):
    page = visit(FIRST)
    cell = page.locator("#cell-l00-014")
    read_at(page, cell)
    page.reload()
    expect(cell).to_be_in_viewport(ratio=0.9)
    page.keyboard.press("Shift")
    page.evaluate("location.hash = 'further-reading'")
    expect(cell).not_to_be_in_viewport()
    page.go_back()
    expect(cell).to_be_in_viewport(ratio=0.9)

    visit("index", "")
    expect(row_of(page, FIRST)).to_contain_text("Stopped at: Order and speed")
    page.get_by_role("link", name="Continue lesson 00").tap()
    page.wait_for_url(f"**/{FIRST}.html#cell-l00-014")
    expect(page.locator(".ft-stage[data-frame]")).to_have_count(page.locator(".ft-on-page").count())
    expect(cell).to_be_in_viewport(ratio=0.9)

    visit("index", "")
    visit(FIRST)  # A plain link leads to the top, which offers the place.
    expect(page.locator("h1")).to_be_in_viewport()
    page.get_by_role("link", name="Continue where you stopped").tap()
    expect(cell).to_be_in_viewport()


def test_the_end_of_a_lesson_continues_with_the_next(visit):
    page = visit(FIRST)
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => {})")
    page.keyboard.press("End")
    page.wait_for_function("Object.values(localStorage).join().includes('\"end\":true')")
    visit("index", "")
    expect(row_of(page, FIRST)).to_contain_text("Read to the end")
    expect(page.locator(".ft-start")).to_have_attribute("href", f"lessons/{SECOND}.html")


def test_right_answers_are_counted_and_all_is_forgotten_only_when_confirmed(visit):
    page = visit("index", "")
    expect(page.get_by_role("button", name="Forget")).to_be_hidden()
    record = {"l00-equal": {"status": "right"}, "l00-016": {"status": "wrong"}}
    store(page, FIRST, record | {"gone": {"status": "right"}})
    page.evaluate("localStorage.setItem('another site', 'kept')")
    page.reload()
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Forget").tap()
    expect(row_of(page, FIRST)).to_contain_text("1 of 3 exercises right")
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Forget").tap()
    expect(row_of(page, FIRST)).to_be_empty()
    expect(page.locator(".ft-start")).to_have_text("Start the course")
    assert page.evaluate("Object.keys(localStorage)") == ["another site"]


@pytest.mark.parametrize(
    "record",
    [
        "{not json",
        "null",
        [1, None],
        {"ask": None, "@place": 3},
        {"ask": {"choice": "z"}, "@place": {"cell": "gone", "section": "gone", "time": 1}},
        {"ask": {"choice": ["a"]}, "@place": {"cell": '"><b>', "section": None, "time": "x"}},
    ],
)
def test_a_damaged_or_stale_record_is_ignored(visit, record):
    page = visit("index", "")
    store(page, Path(NAME).stem, record)
    page.evaluate("localStorage.setItem('theme', 'purple')")
    page.reload()
    expect(page.locator(".ft-start")).to_have_text("Start the course")
    expect(page.locator("body")).to_have_attribute("data-theme", "auto")
    visit(NAME).reload()
    expect(page.locator(".ft-progress")).to_have_text("0 of 1 prediction made")
    page.get_by_role("radio").first.tap()
    expect(page.locator(".ft-progress")).to_have_text("1 of 1 prediction made")


@pytest.mark.parametrize(
    "fault",
    [
        "Object.defineProperty(window, 'localStorage', {get() { throw Error('Forbidden') }})",
        "Storage.prototype.setItem = () => { throw Error('Full') }",
    ],
)
def test_the_pages_work_without_storage(visit, fault):
    visit.page.add_init_script(fault)
    expect(visit("index", "").locator(".ft-start")).to_have_text("Start the course")
    page = visit(NAME)
    page.get_by_role("radio").nth(1).tap()
    page.get_by_text("Open the explanation").tap()
    expect(page.locator(".ft-answer").first).to_contain_text("✗ Your answer")
