"""Driving the real floquet-teach command in Chromium, for the tests and the benchmarks."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

CHROMIUM_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
NOTEBOOK = "jupyterapp.shell.currentWidget"
SLIDER = ".noUi-handle"


def launch_chromium(playwright):
    """Start the Chromium named by $CHROMIUM, or the one on the PATH, or Playwright's own."""
    names = [os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    return playwright.chromium.launch(executable_path=path, args=CHROMIUM_FLAGS)


@contextmanager
def running_course(home, **environment):
    """Run the command on a free port with empty settings, and yield the address that it prints."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    command = [
        shutil.which("floquet-teach", path=Path(sys.executable).parent),
        str(home / "lessons"),
    ]
    command += [
        "--no-browser",
        "--port",
        str(port),
        "--allow-root",
        "--LabApp.expose_app_in_browser=True",
    ]
    command += [
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    command += ["--LabApp.extension_manager=readonly"]
    settings = home / "config/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')
    folders = {
        f"JUPYTER_{name}_DIR": str(home / name.lower()) for name in ("CONFIG", "DATA", "RUNTIME")
    }
    log = home / "server.log"
    with log.open("w") as file:
        server = subprocess.Popen(
            command, stdout=file, stderr=file, env=os.environ | folders | environment
        )
    try:
        deadline = time.monotonic() + 90
        while not (found := re.search(r"http://127\.0\.0\.1:\d+/\S*token=\w+", log.read_text())):
            assert server.poll() is None and time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield found[0]
    finally:
        server.terminate()
        server.wait(60)


class Lab:
    """One browser tab on JupyterLab."""

    def __init__(self, browser, address, width=1280, height=720, **context):
        self.address, self.errors = address, []
        self.page = browser.new_page(viewport={"width": width, "height": height}, **context)
        self.page.set_default_timeout(90_000)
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

    def run_all(self):
        self.command("notebook:run-all-cells")

    def close_notebooks(self):
        """Discard every open notebook and stop its kernel."""
        self.page.evaluate("""async () => {
            for (const widget of [...jupyterapp.shell.widgets('main')]) {
                if (!widget.context) continue;
                await widget.context.ready;
                await widget.sessionContext.ready;
                await widget.sessionContext.shutdown();
                widget.context.model.dirty = false;
                widget.dispose();
            }
        }""")

    def explorer(self, index=0):
        """Scroll to a live explorer, and wait for its picture."""
        found = self.page.locator(".ft-explorer").nth(index)
        found.locator("canvas[data-frame]").wait_for(state="attached")
        for _ in range(2):  # Cells on the way take their true heights as they come into view.
            found.evaluate("element => element.scrollIntoView({block: 'center'})")
            self.page.wait_for_timeout(150)
        return found

    @contextmanager
    def repainting(self, explorer):
        """Wait, on leaving the block, until the explorer shows a different picture."""
        canvas = explorer.locator("canvas").element_handle()
        before = canvas.evaluate(
            "canvas => (canvas.before = canvas.toDataURL(), canvas.dataset.frame)"
        )
        yield
        self.page.wait_for_function(
            "([canvas, frame]) => canvas.dataset.frame !== frame && canvas.toDataURL() !== "
            "canvas.before",
            arg=[canvas, before],
            timeout=15_000,
        )

    def drag(self, source, x, y):
        box = source.bounding_box()
        self.page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        self.page.mouse.down()
        self.page.mouse.move(x, y, steps=6)
        self.page.mouse.up()

    def slides(self):
        """Present the notebook, and step through it by keyboard, yielding at every stop."""
        self.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex = 0")
        self.command("deck:start")
        self.page.wait_for_timeout(1300)  # The deck lays the page out again after a second.
        try:
            last = self.page.evaluate(f"{NOTEBOOK}.content.widgets.length") - 1
            index = 0
            while True:
                self.page.wait_for_timeout(60)
                yield index
                if index == last:
                    return
                self.page.keyboard.press("ArrowDown")
                self.page.wait_for_function(
                    f"{NOTEBOOK}.content.activeCellIndex > {index}", timeout=5000
                )
                index = self.page.evaluate(f"{NOTEBOOK}.content.activeCellIndex")
        finally:
            self.command("deck:stop")

    def slide_box(self):
        """Return the slide's top and bottom, and how far anything sticks out sideways."""
        return self.page.evaluate("""() => {
            const cells = [...document.querySelectorAll('.jp-deck-mod-onscreen')];
            const boxes = cells.map(cell => cell.getBoundingClientRect());
            const kinds = '.cm-scroller, .jp-RenderedHTMLCommon, .jp-OutputArea-output';
            const parts = cells.flatMap(cell => [...cell.querySelectorAll(kinds)]);
            const hidden = parts.map(part => part.scrollWidth - part.clientWidth);
            return [boxes[0].top, boxes.at(-1).bottom, Math.max(0, ...hidden)];
        }""")
