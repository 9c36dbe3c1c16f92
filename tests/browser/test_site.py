"""The web site, read from a folder with no network, on a phone."""

from pathlib import Path
from urllib.request import url2pathname

from playwright.sync_api import expect

from ..lessons.notebooks import every_lesson
from .specimen import BENCH, NAME


@every_lesson
def test_a_page_is_whole_and_light(visit, lesson):
    page = visit(lesson)
    expect(page.locator(".ft-stage[data-frame]")).to_have_count(page.locator(".ft-on-page").count())
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => {})")
    assert page.locator("mjx-container").count() > 0 and page.locator("mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert {url.scheme for url in page.loaded} == {"file"}
    size = sum(Path(url2pathname(url.path)).stat().st_size for url in set(page.loaded))
    assert size < 3e6
    text = page.locator("article").inner_text()
    assert not any(words in text for words in ("Run All", "Shift+Enter", "import floquet_teach"))
    assert page.locator("input[name=q]").count() == 1


def test_a_prediction_is_chosen_and_explained_on_its_card(visit):
    page = visit(NAME)
    expect(page.locator(".ft-label")).to_contain_text(["Key result", "Predict", "Try it", "Hint"])
    page.get_by_role("radio").nth(1).tap()
    expect(page.get_by_text("One short.")).to_be_hidden()
    page.get_by_text("Open the explanation").tap()
    expect(page.locator(".ft-question")).to_contain_text("at two?")
    expect(page.locator(".ft-answer").first).to_contain_text("✗ Your answer")
    expect(page.get_by_text("One short.")).to_be_visible()


def test_links_lead_to_a_section_and_to_a_term(visit):
    page = visit(BENCH)
    page.get_by_role("link", name="Go back").tap()
    expect(page.get_by_role("heading", name="A detour")).to_be_in_viewport()
    page.get_by_role("link", name="affinity").tap()
    expect(page.get_by_role("heading", name="Affinity")).to_be_in_viewport()
