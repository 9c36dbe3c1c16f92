import json
import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from filelock import FileLock

from ..launcher.server import running_course
from .lab import Lab, launch_chromium
from .specimen import BENCH, NAME, bench, specimen, write


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import Error, expect, sync_playwright

    expect.set_options(timeout=int(os.environ.get("PATIENCE", 90_000)))
    with sync_playwright() as playwright:
        try:
            chromium = launch_chromium(playwright)
        except Error as error:
            give_up = pytest.fail if os.environ.get("REQUIRE_BROWSER") else pytest.skip
            give_up(
                f"No Chromium. Install it, or name it in $CHROMIUM. {str(error).splitlines()[0]}"
            )
        yield chromium
        chromium.close()


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("learner")


@pytest.fixture(scope="module")
def address(browser, home):
    """The course, on a machine whose user already has a broken kernel named python3."""
    kernel = home / "data/kernels/python3"
    kernel.mkdir(parents=True)
    (kernel / "kernel.json").write_text(
        json.dumps({"argv": ["false"], "display_name": "Other", "language": "python"})
    )
    with running_course(home, JUPYTER_PREFER_ENV_PATH="0") as found:
        yield found


@pytest.fixture(scope="module")
def lab(browser, address):
    tab = Lab(browser, address, has_touch=True)
    tab.wait_for("00-start-here.ipynb")
    return tab


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """The web site with the two specimens, built once for all workers, or the one in $SITE."""
    if "SITE" in os.environ:
        return Path(os.environ["SITE"]).resolve()
    run = tmp_path_factory.getbasetemp()
    folder = (run.parent if "PYTEST_XDIST_WORKER" in os.environ else run) / "site"
    folder.mkdir(exist_ok=True)
    with FileLock(folder / "lock"):
        if not (folder / "built").exists():
            command = [sys.executable, "-m", "scripts.site", "--into", folder, "--add"]
            command += [write(folder / NAME, specimen()), write(folder / BENCH, bench())]
            subprocess.run(command, cwd=Path(__file__).parents[2], check=True)
            (folder / "built").touch()
    return folder / "html"


@pytest.fixture
def visit(browser, site):
    """Open a lesson's page on a phone that has no network."""
    context = browser.new_context(
        viewport={"width": 390, "height": 800}, has_touch=True, offline=True
    )
    page = context.new_page()
    page.set_default_timeout(90_000)
    page.loaded, errors = [], []
    page.on("request", lambda request: page.loaded.append(urlsplit(request.url)))
    page.on("pageerror", lambda error: errors.append(error))

    def open_page(lesson, folder="lessons"):
        page.goto((site / folder / f"{Path(lesson).stem}.html").as_uri())
        return page

    open_page.page = page  # For what must be set before a page loads.
    yield open_page
    context.close()
    assert errors == []
