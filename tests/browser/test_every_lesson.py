"""Run, work and present each lesson in real JupyterLab, at 1280 × 720."""

from playwright.sync_api import expect

from ..lessons.notebooks import cells, every_lesson, explorers_in, slide_type
from .lab import NOTEBOOK, SLIDER

BROKEN = """[data-mime-type="application/vnd.jupyter.error"], .jupyter-widgets-error-widget,
    [data-mime-type="application/vnd.jupyter.stderr"], mjx-merror, mjx-mtext[style*="red"]"""
# Text outside code and typeset mathematics, in which a dollar sign is a formula that failed.
RAW_MATHS = """() => [...document.querySelectorAll('.jp-MarkdownOutput')].flatMap(output => {
    const copy = output.cloneNode(true);
    copy.querySelectorAll('code, mjx-container').forEach(part => part.remove());
    return copy.textContent.match(/.{0,30}[$\\\\].{0,30}/) ?? [];
})"""


# The key that moves the focused control, or null for a box. "Add step" stands for the editor.
KEY = """() => {
    const control = document.activeElement;
    if (control.matches('select')) return 'ArrowDown';
    if (control.matches('.ft-handle')) return 'ArrowRight';
    if (control.matches('.ft-actions button:nth-child(2)')) return 'Enter';
    if (!control.matches('.noUi-handle')) return null;
    return control.ariaValueNow === control.ariaValueMax ? 'ArrowLeft' : 'ArrowRight';
}"""


def work_by_keyboard(lab, explorer):
    """Tab from the cell through the whole explorer, and move each control that comes by."""
    unmoved = explorer.locator(f"{SLIDER}, select, .ft-handle, .ft-editor").count()
    for _ in range(100):
        lab.page.keyboard.press("Tab")
        if key := lab.page.evaluate(KEY):
            with lab.repainting(explorer):
                lab.page.keyboard.press(key)
            unmoved -= 1
            if not unmoved:
                return
    raise AssertionError(f"{unmoved} controls cannot be reached by Tab")


@every_lesson
def test_a_lesson_runs_and_presents(lab, lesson):
    lab.open(lesson.name)
    lab.run_all()
    expect(lab.page.locator(".ft-explorer canvas[data-frame]")).to_have_count(
        len(explorers_in(lesson)), timeout=60_000
    )

    listed, shown, too_large = cells(lesson), [], []
    for index in lab.slides():
        shown.append(index)
        top, bottom, sideways = lab.slide_box()
        if top < 0 or bottom > 720 or sideways > 1:
            too_large.append((index, round(bottom - top), sideways))
        if "explorers." in listed[index]["source"]:
            work_by_keyboard(lab, lab.page.locator(".jp-deck-mod-onscreen .ft-explorer"))
            assert lab.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex") == index
            lab.page.locator(".jp-deck-mod-onscreen .cm-content").click()
            lab.page.keyboard.press("Escape")
    assert shown == [index for index, cell in enumerate(listed) if slide_type(cell) != "skip"]
    assert too_large == []

    assert lab.page.locator(BROKEN).all_text_contents() == []
    assert lab.page.locator(".jp-OutputArea").get_by_text("Error displaying widget").count() == 0
    assert lab.page.locator(".jp-MarkdownOutput mjx-container").count() > 10
    assert lab.page.evaluate(RAW_MATHS) == []
    assert lab.errors == []
