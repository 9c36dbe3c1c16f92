"""Driving JupyterLab in Chromium, for the tests and the benchmarks."""

import ast
import json
import os
import shutil
from contextlib import contextmanager

import nbformat

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
NOTEBOOK = "jupyterapp.shell.currentWidget"
SLIDER = "input[type=range]"
SLIDE_FAULTS = """panel => {
    const stage = panel.content.viewportNode;
    const title = panel.node.querySelector('.ft-slide-title');
    const all = kinds => [...stage.querySelectorAll(`[data-ft-role] :is(${kinds})`)];
    const isWide = part => part.scrollWidth > part.clientWidth + 2;
    const blocks = all('.jp-RenderedHTMLCommon, mjx-container[display], .cm-scroller');
    const [explorer] = all('.ft-figure');
    const type = parseInt(stage.style.getPropertyValue('--ft-type'));
    const words = [title, ...all('.ft-slide-text')];
    return Object.entries({
        'the slide is too tall': stage.scrollHeight > stage.clientHeight,
        'the slide is too wide': blocks.some(isWide),
        'the title is too long': isWide(title),
        'the type is small': type < (explorer ? 22 : 26),
        'the explorer is small': explorer?.getBoundingClientRect().width < innerWidth / 2,
        'code beside an explorer': explorer && all('.cm-content').some(code => code.offsetHeight),
        'not typeset': words.some(part => part.innerText.includes('$')),
    }).flatMap(([fault, found]) => found ? fault : []);
}"""


def launch_chromium(playwright):
    """Start the Chromium named by $CHROMIUM, or the one on the PATH, or Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


class Lab:
    """One browser tab on JupyterLab."""

    def __init__(self, browser, address, width=1280, height=720, **context):
        self.address, self.errors = address, []
        self.page = browser.new_page(viewport={"width": width, "height": height}, **context)
        self.page.set_default_timeout(int(os.environ.get("PATIENCE", 90_000)))
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.goto(address)
        self.page.wait_for_function("window.jupyterapp")
        self.page.evaluate("jupyterapp.restored.then(() => {})")

    def command(self, name, **arguments):
        self.page.evaluate(
            "([name, args]) => jupyterapp.commands.execute(name, args).then(() => {})",
            [name, arguments],
        )

    def wait_for(self, name):
        """Wait until this notebook is in front, with its kernel ready."""
        self.page.wait_for_function(
            f"name => {NOTEBOOK}?.context?.path === name"
            f" && {NOTEBOOK}.sessionContext.session?.kernel?.status === 'idle'",
            arg=name,
        )

    def open(self, name):
        self.close_notebooks()
        self.command("docmanager:open", path=name)
        self.wait_for(name)

    def open_new(self, name, notebook):
        """Write a notebook beside the lessons, and open it."""
        self.close_notebooks()
        self.page.evaluate(
            """([name, content]) => jupyterapp.serviceManager.contents.save(
                name, {type: 'file', format: 'text', content}).then(() => {})""",
            [name, nbformat.writes(notebook)],
        )
        self.open(name)

    def cell(self, name):
        """Return the cell with this id in the notebook in front."""
        index = self.page.evaluate(
            f"id => {NOTEBOOK}.content.widgets.findIndex(cell => cell.model.id === id)", name
        )
        return self.page.locator(f'.jp-Notebook:visible [data-windowed-list-index="{index}"]')

    def run_all(self):
        self.command("notebook:run-all-cells")

    def make_live(self):
        """Press the button, and wait for it to go."""
        button = self.page.get_by_role("button", name="Make this lesson live")
        button.click()
        self.page.locator(".ft-make-live").wait_for(state="hidden")

    def edit(self, old, new):
        """Change some text in the first cell that holds it."""
        self.page.evaluate(
            f"""([old, text]) => {{
                const cells = {NOTEBOOK}.content.widgets.map(cell => cell.model.sharedModel);
                const cell = cells.find(cell => cell.source.includes(old));
                cell.source = cell.source.replace(old, text);
            }}""",
            [old, new],
        )

    def evaluate_in_kernel(self, expression):
        """Return the value of a Python expression, by way of JSON."""
        text = self.page.evaluate(
            f"""async value => (await {NOTEBOOK}.sessionContext.session.kernel.requestExecute(
                {{code: "", silent: true, user_expressions: {{value}}}}
            ).done).content.user_expressions.value.data["text/plain"]""",
            f"__import__('json').dumps({expression})",
        )
        return json.loads(ast.literal_eval(text))

    def close_notebooks(self):
        """Discard every open notebook and stop its kernel."""
        self.page.evaluate("""async () => {
            for (const widget of [...jupyterapp.shell.widgets('main')]) {
                if (!widget.sessionContext) continue;
                await widget.context.ready;
                await widget.sessionContext.ready;
                await widget.sessionContext.shutdown();
                widget.context.model.dirty = false;
                widget.dispose();
            }
        }""")

    def cell_with(self, text):
        """Return the first code cell that holds this text, folded or not."""
        return self.cell(
            self.page.evaluate(
                f"""text => {NOTEBOOK}.model.sharedModel.cells.find(
                    cell => cell.cell_type === 'code' && cell.source.includes(text)).id""",
                text,
            )
        )

    def explorer(self, which=0):
        """Scroll to a live explorer, given by its place or its class, and wait for its picture."""
        if isinstance(which, str):
            found = self.cell_with(f"explorers.{which}(").locator(".ft-explorer")
        else:
            found = self.page.locator(".ft-explorer").nth(which)
        found.locator(".ft-stage[data-frame]").wait_for(state="attached")
        self.scroll_to(found)
        return found

    def scroll_to(self, element):
        """Cells on the way take their true heights as they come into view, so this takes turns."""
        self.page.mouse.wheel(0, 0)
        self.settle(element, "element.scrollIntoView({block: 'center'})")

    def settle(self, element, action=""):
        """Wait until an element has kept its place for three frames, and return its top."""
        return element.evaluate(f"""async element => {{
            for (let still = 0, before; ; ) {{
                {action};
                await new Promise(requestAnimationFrame);
                const now = JSON.stringify(element.getBoundingClientRect());
                [still, before] = [now === before ? still + 1 : 0, now];
                if (still === 2) return element.getBoundingClientRect().top;
            }}
        }}""")

    @contextmanager
    def repainting(self, explorer):
        """Wait, on leaving the block, until the explorer shows a different picture."""
        stage = explorer.locator(".ft-stage").element_handle()
        before = stage.get_attribute("data-frame")
        yield
        self.page.wait_for_function(
            "([stage, before]) => stage.ariaBusy === 'false' && stage.dataset.frame !== before",
            arg=[stage, before],
        )

    def drag(self, source, x, y):
        box = source.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(x, y, steps=6)
        self.page.mouse.up()

    def active_cell(self):
        return self.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex")

    def click_through(self, key, index):
        """Press a clicker's key, and wait for the cell that it should bring."""
        self.page.keyboard.press(key)
        self.wait_for_slide(index)

    def show_slide(self, index):
        """Go straight to a cell, while presenting."""
        self.page.evaluate(
            f"""index => {{
                const notebook = {NOTEBOOK}.content;
                notebook.mode = 'command';
                notebook.activeCellIndex = index;
            }}""",
            index,
        )
        self.wait_for_slide(index)
        self.page.evaluate(
            f"{NOTEBOOK}.content.widgets[{index}].node.focus({{preventScroll: true}})"
        )

    def wait_for_slide(self, index):
        """Wait until a cell has appeared, and its slide is laid out."""
        self.page.wait_for_function(
            f"{NOTEBOOK}.node.querySelector('.ft-slide-frame').dataset.cell"
            f" === {NOTEBOOK}.content.widgets[{index}].model.id"
        )

    @contextmanager
    def presenting(self):
        self.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex = 0")
        self.command("deck:start")
        self.page.locator(".jp-Deck .jp-deck-mod-visible").first.wait_for()
        # A second after it starts, the deck folds the sidebars once more. Ours is a later timer.
        self.page.evaluate("new Promise(done => setTimeout(done, 1000))")
        try:
            yield
        finally:
            self.command("deck:stop")

    def resize(self, width, height):
        if self.page.viewport_size == {"width": width, "height": height}:
            return
        self.page.set_viewport_size({"width": width, "height": height})
        self.page.wait_for_function(
            "zoom => document.documentElement.style.getPropertyValue('--ft-zoom') == zoom",
            arg=min(width / 1280, height / 720),
        )

    def slide_faults(self):
        """List what is cut off, too small or not typeset on the slide that is showing."""
        return self.page.evaluate(f"({SLIDE_FAULTS})({NOTEBOOK})")
