"""The site's home page: its first screen, its pump and its map."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from floquet_teach.explorers import MachineExplorer

from ..lessons.notebooks import LESSONS, cells
from .specimen import NAME

ROOT = Path(__file__).parents[2]


def open_home(visit):
    page = visit("index", folder="")
    expect(page.get_by_role("button", name="Reverse")).to_be_visible()
    return page


def shown(page):
    """Return the order of the steps, Ω and the time, in the picture."""
    rows, omega, time = json.loads(page.locator(".ft-stage").get_attribute("data-frame"))
    return "".join(row[0] for row in rows), omega, time


def stop_the_clock(page):
    page.clock.install(time=0)
    page.clock.pause_at(1000)


@pytest.mark.parametrize("size", [(390, 664), (390, 844), (1280, 720), (1440, 900)])
def test_the_first_screen_has_the_name_the_sentence_the_button_and_the_pump(visit, size):
    visit.page.set_viewport_size({"width": size[0], "height": size[1]})
    page = open_home(visit)
    for part in "h1", ".ft-welcome", ".ft-start", ".ft-stage", ".ft-pump-controls", "figcaption":
        expect(page.locator(part)).to_be_in_viewport(ratio=0.999)
    assert page.locator(".ft-stage").bounding_box()["height"] > 200
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert {url.scheme for url in page.loaded} == {"file"}
    page.get_by_role("link", name="Start the course").click()
    expect(page.locator("h1")).to_contain_text("00 · Start here")


def test_the_pump_runs_by_itself_starts_over_and_pauses(visit):
    stop_the_clock(visit.page)
    page = open_home(visit)
    page.clock.run_for(2000)
    assert shown(page)[2] == pytest.approx(0.4 + 2, abs=0.41)
    page.clock.run_for(12_000)
    assert 0 < shown(page)[2] < 2
    page.get_by_role("button", name="Pause").tap()
    paused = shown(page)
    page.clock.run_for(2000)
    assert shown(page) == paused


def test_the_pump_waits_for_a_visitor_who_prefers_reduced_motion(visit):
    visit.page.emulate_media(reduced_motion="reduce")
    stop_the_clock(visit.page)
    page = open_home(visit)
    page.clock.run_for(2000)
    assert shown(page) == ("ABC", 1, 0.4)
    page.get_by_role("button", name="Play").tap()
    page.clock.run_for(2000)
    assert shown(page)[2] > 2


def test_the_pump_is_reversed_and_sped_up(visit):
    visit.page.emulate_media(reduced_motion="reduce")
    page = open_home(visit)
    page.get_by_role("button", name="Reverse").tap()
    assert shown(page) == ("ACB", 1, 0.4)
    expect(page.locator("figcaption")).to_contain_text("A, C, B")
    page.get_by_role("radio", name="Fast").tap()
    assert shown(page) == ("ACB", 5, 0.4)
    page.get_by_role("button", name="Reverse").tap()
    assert shown(page) == ("ABC", 5, 0.4)
    assert page.locator(".ft-readout span").all_text_contents() == MachineExplorer(omega=5).readout


def test_the_map_agrees_with_the_notebooks_and_the_manual(visit):
    page, teaching = open_home(visit), (ROOT / "docs/teaching.md").read_text("utf-8")
    for lesson in LESSONS:
        row = page.locator(f'[data-lesson="{lesson.stem}"]')
        title, question = cells(lesson)[0]["source"].split("\n\n")[:2]
        assert row.locator("b").inner_text() == title.partition(" · ")[2]
        assert row.locator("p").first.inner_text() == question.strip("*")
        table = re.search(rf"^\| {lesson.name[:2]} \| (\d) \| ([\d.]+) [\d| ]+$", teaching, re.M)
        parts = "one sitting" if table[1] == "1" else f"{table[1]} parts"
        expect(row.locator("summary")).to_have_text(re.compile(rf"^{table[2]} hours? · {parts}$"))


def test_a_part_on_the_map_leads_to_that_part(visit):
    page = open_home(visit)
    row = page.locator(f'[data-lesson="{Path(NAME).stem}"]')
    row.locator("summary").tap()
    expect(row).to_contain_text("The first sitting 45 min")
    row.get_by_role("link", name="Part 2.").tap()
    expect(page.get_by_role("heading", name="Part 2.")).to_be_in_viewport()


def test_installing_comes_after_the_map_in_the_readmes_words(visit):
    page = open_home(visit)
    install, course = page.locator("#install"), page.locator(".ft-course").bounding_box()
    assert install.bounding_box()["y"] > course["y"] + course["height"]
    opening = (ROOT / "README.md").read_text("utf-8").partition("\n## ")[0]
    commands = re.findall(r"`(python3 run\.py[^`]*)`", opening)
    assert commands and set(commands) <= set(install.locator("code").all_text_contents())
    expect(page.locator("#the-manual").get_by_role("link", name="Teaching")).to_be_visible()
