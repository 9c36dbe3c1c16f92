"""On a phone, nothing on the site is cut off, and whatever scrolls says so."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from ..lessons.notebooks import LESSONS

ROOT = Path(__file__).parents[2]
PAGES = [
    *(f"lessons/{lesson.stem}" for lesson in LESSONS),
    *(f"docs/{page.stem}" for page in sorted(ROOT.glob("docs/*.md"))),
    *("lessons/glossary", "index", "api"),
]
SETTLE = """async () => {
  await window.MathJax?.startup.promise;
  document.querySelectorAll("details:not(.ft-explorer *)").forEach((fold) => (fold.open = true));
  for (let round = 0; round < 3; round++) {
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    await document.fonts.ready;
  }
}"""
# Each fault, with its cell. This goes by where things are drawn, and not by what wide.js decided.
FAULTS = """() => {
  const faults = [];
  const report = (fault, node) => faults.push(`${fault} in ${node.closest("[id]").id}`);
  const all = (which) => [...document.querySelectorAll(which)].filter((n) => n.checkVisibility());
  const box = (node) => node.getBoundingClientRect();
  const size = (node) => parseFloat(getComputedStyle(node).fontSize);
  for (const formula of all("article mjx-math")) {
    const row = formula.closest(".ft-equation");
    const { left, right, bottom } = box(formula);
    if (row) {
      if (left < box(row).left - 1 || right > box(row).right + 1) report("A cut equation", formula);
      if (size(formula.closest(".math")) < 0.849 * size(row)) report("A tiny equation", formula);
      const number = row.querySelector(".ft-equation-number");
      const clear = !number || box(number).left >= right || box(number).top >= bottom;
      if (!clear) report("An overlap", formula);
      if (number && box(number).right > box(row).right + 1) report("A cut number", formula);
    }
    const scrolls = formula.closest("[tabindex]:not(mjx-container)");
    if ((left < 0 || right > innerWidth) && !scrolls) report("A cut formula", formula);
  }
  const pictures = ".ft-on-page *, .ft-still, .ft-still *";
  for (const node of all(`article :not(${pictures}, mjx-container *, input, textarea)`)) {
    if (node.scrollWidth <= node.clientWidth + 1 || node.clientWidth < 2) continue;
    if (getComputedStyle(node).overflowX === "visible") continue;
    const cue = (node.matches("pre") ? node.parentElement : node).nextElementSibling;
    const cued = cue?.matches(".ft-cue") && box(cue).right <= innerWidth;
    if (node.tabIndex || !cued) report("Scrolling with no cue", node);
  }
  if (document.documentElement.scrollWidth > innerWidth) faults.push("The page scrolls sideways");
  return faults;
}"""


@pytest.mark.parametrize("name", PAGES)
def test_nothing_is_cut_with_every_fold_open(visit, name):
    page = visit(name, folder=Path(name).parent)
    page.evaluate(SETTLE)
    assert page.evaluate(FAULTS) == []


def test_an_equation_that_cannot_fit_scrolls_by_keyboard_until_there_is_room(visit):
    visit.page.set_viewport_size({"width": 240, "height": 800})
    page = visit(LESSONS[5])
    page.evaluate(SETTLE)
    faults = {fault.partition(" in ")[0] for fault in page.evaluate(FAULTS)}
    assert "A cut equation" in faults and not faults & {"Scrolling with no cue", "A tiny equation"}

    equation = page.get_by_role("group", name="Equation, which scrolls sideways").first
    expect(equation.locator("xpath=..")).to_contain_text("scroll sideways")
    equation.press("ArrowRight")
    page.wait_for_function("document.activeElement.scrollLeft > 0")

    page.set_viewport_size({"width": 1440, "height": 900})
    expect(page.locator(".ft-equation .ft-cue, [data-ft-shrunk]")).to_have_count(0)


def test_every_number_is_beside_its_equation(visit):
    page = visit(LESSONS[5])
    written = LESSONS[5].read_text("utf-8").count(r"\\tag{")
    numbers = page.locator(".ft-equation > .ft-equation-number").all_text_contents()
    assert numbers == [f"({n + 1})" for n in range(written)] != []
