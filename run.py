"""Set up a private environment in .venv, then run the course or one of its tasks.

    python3 run.py [FOLDER] [options]   open the course; takes the options of floquet-teach
    python3 run.py test [options]       run the tests; takes the options of pytest
    python3 run.py lint                 run ruff and mypy
    python3 run.py refresh [LESSON ...] run lessons and save their outputs
    python3 run.py site [URL]           build the web site, with launch links if given an address
    python3 run.py benchmark [ROW ...]  measure speed and memory beside their baselines

This file uses only the standard library, because it runs before anything is installed.
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

# For each task: the extras that it needs, and the modules that it runs.
TASKS = {
    "test": ("test", [["pytest", "-n", "2", "--dist", "loadfile", "--no-loadscope-reorder"]]),
    "lint": ("lint", [["ruff", "check"], ["ruff", "format", "--check"], ["mypy"]]),
    "refresh": ("", [["scripts.refresh"]]),
    "site": ("site", [["scripts.site"]]),
    "benchmark": ("test,peers", [["tests.benchmarks"]]),
}


def succeeds(*command: object) -> bool:
    """Run a command quietly."""
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    """Create .venv, with pip in it."""
    print("Creating a private Python environment in .venv", flush=True)
    if succeeds(sys.executable, "-m", "venv", VENV):
        return
    # Debian and Ubuntu ship venv without pip's installer, but their own pip can fill the gap.
    if not (
        succeeds(sys.executable, "-m", "venv", "--without-pip", VENV)
        and succeeds(sys.executable, "-m", "pip", "--python", PYTHON, "install", "pip")
    ):
        sys.exit(
            f"Could not create {VENV} with pip in it. Check that the folder is writable. "
            "On Debian or Ubuntu, run: sudo apt install python3-venv"
        )


def install(extras: str) -> None:
    """Install the project, unless this pyproject.toml is already installed in this place."""
    recipe = (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)
    done = VENV / f"installed-{extras}-{hashlib.sha256(recipe).hexdigest()[:12]}"
    if done.exists() and PYTHON.exists():
        return
    if not succeeds(PYTHON, "-m", "pip", "--version"):
        make_environment()
    print("Installing. This takes a minute or two, the first time only.", flush=True)
    command = [str(PYTHON), "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*command, "--editable", f".[{extras}]" if extras else "."], cwd=ROOT):
        sys.exit("The installation failed; pip gives the reason above. Run this again to retry.")
    done.touch()
    (VENV / done.name.replace(f"-{extras}-", "--", 1)).touch()


def main(arguments: "list[str]") -> int:
    """Run the task that the first argument names, or else the course."""
    if arguments[:1] and arguments[0] in TASKS:
        extras, modules = TASKS[arguments[0]]
        install(extras)
        commands = [[str(PYTHON), "-m", *module, *arguments[1:]] for module in modules]
        return max(abs(subprocess.call(command, cwd=ROOT)) for command in commands)
    if {"-h", "--help"} & set(arguments):
        print(__doc__, flush=True)
    install("")
    command = [str(PYTHON), "-m", "floquet_teach", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for JupyterLab.
    return subprocess.call(command)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("floquet-teach needs Python 3.11 or later, and this is " + sys.version.split()[0])
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("Interrupted. Run the same command again to carry on.")
