"""Answering exercises on the web site, on a phone with no network."""

import json
import re

import nbformat
import pytest
from playwright.sync_api import expect

from floquet_teach.exercises import grade
from floquet_teach.exercises.verdict import as_html
from scripts.site.answers import has_box, where_it_runs, with_answer_boxes

from ..lessons.notebooks import LESSONS, every_lesson, tagged

LESSON, STORE = LESSONS[1], f"floquet-teach:{LESSONS[1].stem}"


def box_of(page, name):
    return page.locator(f'[data-exercise="{name}"]')


def answer(page, name, text):
    box = box_of(page, name)
    box.get_by_role("textbox").fill(text)
    box.get_by_role("textbox").press("Enter")
    return box


@every_lesson
def test_each_exercise_becomes_a_box_with_a_name_of_its_own_or_a_listing(lesson):
    before = nbformat.read(lesson, 4).cells
    names = []
    for old, new in zip(before, with_answer_boxes(before, "go there"), strict=True):
        assert (new.id, new.metadata.get("tags")) == (old.id, old.metadata.get("tags"))
        if tagged(old, "exercise"):
            assert ("<textarea" in new.source) == has_box(old)
            assert ("data-needs-python" in new.source) != has_box(old)
            assert "check(" not in new.source
            names += re.findall(r'aria-label="Answer to: (.+?)"', new.source)
    assert len(set(names)) == sum(map(has_box, before))


def test_a_box_keeps_what_its_stub_says():
    def shown(source):
        cell = nbformat.v4.new_code_cell(source, metadata={"tags": ["exercise"]})
        return with_answer_boxes([cell], "go there")[0].source

    assert "[q_E, q_&lt;S]." in shown('q = ...  # [q_E, q_<S]\n\ncheck("stopped-counters", q)')
    formula = shown('def w(f, b):\n    """Return the weight."""\n\ncheck("ring-weight", w)')
    assert "Return the weight." in formula and "<code>f</code> and <code>b</code> are l" in formula
    assert "takes Python: go there" in shown('J = ...\n\ncheck("driven-ring", J)')
    with pytest.raises(ValueError, match="must name the 2 arguments"):
        shown('def w(f): ...\n\ncheck("ring-weight", w)')


def test_python_is_found_on_binder_or_else_by_installing():
    assert "../index.html#install" in where_it_runs(LESSON, None, None)
    links = where_it_runs(LESSON, "https://github.com/owner/name", "https://hub.example")
    assert "mybinder.org/v2/gh/owner/name" in links and "hub.example/hub/" in links


def test_answers_are_checked_shown_back_and_remembered(visit):
    page = visit(LESSON)
    field = page.get_by_role("textbox", name="Answer to: stop a rotor")
    assert float(field.evaluate("(node) => parseFloat(getComputedStyle(node).fontSize)")) >= 16
    number = box_of(page, "ring-balance")
    number.get_by_role("button", name="Check").tap()
    expect(number.get_by_role("status")).to_contain_text("○ Not attempted yet. Give a single")
    answer(page, "ring-balance", "−15 ÷ 2")
    expect(number.locator(".ft-reading")).to_contain_text("= −7.5")
    assert number.get_by_role("status").inner_html() == as_html(grade("ring-balance", -7.5))

    formula = answer(page, "ring-gap", "3/(2*k)")
    expect(formula.locator("mjx-den mjx-mi")).to_have_count(1)
    answer(page, "ring-gap", "3/2*k")
    expect(formula.locator("mjx-mi")).to_have_count(1)
    expect(formula.locator("mjx-den mjx-mi")).to_have_count(0)
    answer(page, "changes-affinity", "D and “a”")
    box_of(page, "fast-start").get_by_role("textbox").fill("c")  # It is not checked.

    page.reload()
    for name, text, status, verdict in [
        ("ring-balance", "−15 ÷ 2", "wrong", "the sign is wrong"),
        ("ring-gap", "3/2*k", "right", "✓ Right."),
        ("changes-affinity", "D and “a”", "right", "✓ Right."),
        ("fast-start", "c", "not attempted", "^$"),
    ]:
        expect(box_of(page, name)).to_have_attribute("data-status", status)
        expect(box_of(page, name).get_by_role("textbox")).to_have_value(text)
        expect(box_of(page, name).get_by_role("status")).to_have_text(re.compile(verdict))
    expect(formula.locator("mjx-mfrac")).to_have_count(1)
    expect(page.locator(".ft-progress")).to_contain_text(re.compile(r"2 of \d+ exercises right"))
    record = json.loads(page.evaluate("(key) => localStorage.getItem(key)", STORE))
    assert record["l01-5a0687"] == {"answer": "3/2*k", "status": "right"}

    formula.get_by_role("textbox").press("2")  # The verdict was about other text.
    expect(formula).to_have_attribute("data-status", "not attempted")
    expect(formula.get_by_role("status")).to_be_empty()

    page.emulate_media(media="print")
    expect(number.get_by_role("button")).to_be_hidden()
    expect(number.get_by_role("textbox")).to_be_hidden()
    printed = "(node) => ['content', 'visibility'].map((p) => getComputedStyle(node, '::after')[p])"
    content, visibility = number.locator(".ft-box-field").evaluate(printed)
    assert "−15 ÷ 2" in content and visibility == "visible"


def test_whatever_is_typed_or_stored_stays_text_and_on_the_screen(visit):
    page, markup = visit(LESSON), '</textarea><img src=x onerror="document.title=1">\\(x\\)'
    stored = {
        "l01-5a0687": {"answer": markup, "status": "right"},
        "l01-d42667": {"answer": {"a": 1}, "status": "right"},
    }
    page.evaluate("([key, text]) => localStorage.setItem(key, text)", [STORE, json.dumps(stored)])
    page.reload()
    box = box_of(page, "ring-gap")
    expect(box.get_by_role("textbox")).to_have_value(markup)
    expect(box).to_have_attribute("data-status", "wrong")
    expect(box_of(page, "ring-balance")).to_have_attribute("data-status", "not attempted")
    assert box.locator("img").count() == 0

    huge = "k + " * 10_000
    answer(page, "ring-gap", huge)
    expect(box.get_by_role("status")).to_contain_text(re.compile("too long.*could not be saved"))
    assert box.get_by_role("textbox").input_value() == huge
    answer(page, "ring-gap", "x" * 300)
    answer(page, "ring-balance", "__ = 2; a_b_ = 1; (" + "__ + " * 40 + "a_b_) / 2")
    expect(box_of(page, "ring-balance").locator(".ft-cue")).to_be_visible()
    assert page.locator("mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_an_exercise_that_needs_python_says_so_and_cannot_be_typed_in(visit):
    page = visit(LESSON)
    listing = box_of(page, "steady-state")
    expect(listing).to_contain_text("This exercise needs Python.")
    expect(listing.locator("pre")).to_contain_text("def steady_state(W):")
    assert listing.locator("textarea, button").count() == 0
    listing.get_by_role("link", name="install the course").tap()
    expect(page.locator("#install")).to_be_in_viewport()
