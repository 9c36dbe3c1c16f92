"""Run, work and present each lesson in real JupyterLab, at 1280 × 720."""

import re

from playwright.sync_api import expect

from ..lessons.notebooks import cells, every_lesson, explorers_in, slide_type, tagged
from .lab import NOTEBOOK, SLIDER
from .specimen import FILLER, NAME, fold, saying, specimen, text

BROKEN = """[data-mime-type="application/vnd.jupyter.error"], .jupyter-widgets-error-widget,
    [data-mime-type="application/vnd.jupyter.stderr"], mjx-merror, mjx-mtext[style*="red"]"""
# Text outside code and typeset mathematics, in which a dollar sign is a formula that failed.
RAW_MATHS = f"""() => {NOTEBOOK}.content.widgets.flatMap(cell => {{
    const copy = cell.node.querySelector('.jp-MarkdownOutput')?.cloneNode(true);
    copy?.querySelectorAll('code, mjx-container').forEach(part => part.remove());
    const found = copy?.textContent.match(/.{{0,30}}[$\\\\].{{0,30}}/);
    return found ? `${{cell.model.id}}: not typeset: ${{found}}` : [];
}})"""
# Each displayed equation that is wider than its column or card, with every fold open.
WIDE_EQUATIONS = f"""() => {{
    const cells = {NOTEBOOK}.content.widgets.filter(cell => cell.model.type === 'markdown');
    for (const {{node}} of cells) {{
        node.style.contentVisibility = 'visible';
        for (const fold of node.querySelectorAll('details')) fold.open = true;
    }}
    return cells.flatMap(cell => [...cell.node.querySelectorAll('mjx-container[display]')]
        .map((maths, index) => [cell.model.id, index + 1, maths.scrollWidth - maths.clientWidth])
        .filter(([, , excess]) => excess > 2));
}}"""
# The key that moves the focused control, or null for a box. "Add step" stands for the editor.
KEY = """() => {
    const control = document.activeElement;
    if (control.matches('select')) return control.selectedIndex ? 'ArrowUp' : 'ArrowDown';
    if (control.matches('.ft-handle')) {
        const [own, pane] = [control, control.parentNode].map(x => x.getBoundingClientRect());
        return own.x < pane.x + pane.width / 2 ? 'ArrowRight' : 'ArrowLeft';
    }
    if (control.textContent === 'Add step') return 'Enter';
    if (control.type !== 'range') return null;
    return control.value === control.max ? 'ArrowLeft' : 'ArrowRight';
}"""


def work_by_keyboard(lab, explorer):
    """Tab from the cell through the whole explorer, and move each control that comes by."""
    unmoved = explorer.locator(f"{SLIDER}, select, .ft-handle, .ft-editor").count()
    for _ in range(200):
        if not unmoved:
            break
        lab.page.keyboard.press("Tab")
        if key := lab.page.evaluate(KEY):
            with lab.repainting(explorer):
                lab.page.keyboard.press(key)
            if key == "Enter":  # Take the added step away again, so that the slide is as written.
                with lab.repainting(explorer):
                    explorer.get_by_role("button", name="Reset").evaluate("reset => reset.click()")
            unmoved -= 1
    return [f"{unmoved} controls cannot be reached by Tab"] * bool(unmoved)


def faults_of_lesson(lab, listed):
    """Present the live lesson in front, and then read it. Return every fault, by its cell's id."""
    faults, worked = [], set()
    with lab.presenting():
        for index, cell in enumerate(listed):
            kinds = set(re.findall(r"explorers\.(\w+)\(", cell["source"]))
            # Other fragments have their room from the start.
            is_new = slide_type(cell) == "slide" or kinds or tagged(cell, "outcome")
            if slide_type(cell) == "skip" or not is_new:
                continue
            lab.show_slide(index)
            found = lab.slide_faults()
            if not kinds <= worked:
                found += work_by_keyboard(lab, lab.cell(cell["id"]).locator(".ft-explorer"))
                found += ["a key left the explorer"] * (lab.active_cell() != index)
                worked |= kinds
            faults += [f"{cell['id']}: {fault}" for fault in found]

    lab.page.wait_for_function(
        f"Math.abs({NOTEBOOK}.content.widgets[0].renderer.node.clientWidth - 732) <= 2"
    )
    for name, number, excess in lab.page.evaluate(WIDE_EQUATIONS):
        faults.append(f"{name}: displayed equation {number} is {excess} px too wide")
    return faults + lab.page.evaluate(RAW_MATHS)


@every_lesson
def test_a_lesson_runs_and_presents(lab, lesson):
    lab.errors.clear()
    lab.open(lesson.name)
    lab.make_live()
    expect(lab.page.locator(".ft-stage[data-frame]")).to_have_count(len(explorers_in(lesson)))
    faults = faults_of_lesson(lab, cells(lesson))
    faults += lab.page.locator(BROKEN).all_text_contents() + lab.errors
    assert not faults, "\n".join(["", *faults])
    assert lab.page.locator(".jp-OutputArea").get_by_text("Error displaying widget").count() == 0
    assert lab.page.locator(".jp-MarkdownOutput mjx-container").count() > 0


def test_every_fault_would_be_found(lab):
    notebook, long = specimen(), " + ".join(["x"] * 26)
    notebook.cells += [
        text("tall", FILLER * 3, slide="slide"),
        text("fits", "$$x = 1 \\tag{2}$$", slide="slide"),
        saying(text("titled", "Words.", slide="slide"), f"# {long}{long}\n\nA lone $ sign."),
        text("wide", f"$$x$$\n\n$${long}$$"),
        fold("numbered", "Why", f"$${long} \\tag{{3}}$$", "proof"),
        text("raw", "A lone $ sign."),
    ]
    lab.open_new(NAME, notebook)
    faults = faults_of_lesson(lab, notebook.cells)
    assert faults[:4] == [
        "tall: the slide is too tall",
        "tall: the type is small",
        "titled: the title is too long",
        "titled: not typeset",
    ]
    assert [fault.partition(":")[0] for fault in faults[4:]] == ["wide", "numbered", "raw"]
