"""Run lessons and save their outputs, with the pictures kept and a reader's own state removed.

With --release, run nothing, and add the lessons as they stand to the editions that --update knows.
"""

import json
import os
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from floquet_teach.launcher import editions, notebooks
from floquet_teach.launcher.copies import lessons

METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def refresh(path: Path) -> None:
    """Rewrite one notebook. If a cell fails, the file is left as it was."""
    notebook = nbformat.read(path, 4)
    client = NotebookClient(
        notebook, record_timing=False, store_widget_state=False, coalesce_streams=True
    )
    client.execute(cwd=path.parent)
    for cell in notebook.cells:
        tried = cell.metadata.pop(notebooks.KEY, {})  # A choice, settings, or an edited slide.
        if "slide" in tried:
            cell.metadata.slide = tried["slide"]
        for output in cell.get("outputs", []):
            for live in "application/vnd.jupyter.widget-view+json", "image/svg+xml":
                output.get("data", {}).pop(live, None)
    as_saved = json.loads(nbformat.writes(notebook))
    latest = max((edition.revision for edition in editions.released(path.name)), default=0)
    if notebooks.revision(as_saved) < latest:  # The stamp was lost, and must not start again at 1.
        as_saved["metadata"][notebooks.KEY] = {"revision": latest}
    notebook.metadata = nbformat.from_dict(METADATA | {notebooks.KEY: notebooks.stamp(as_saved)})
    draft = path.with_name(f".{path.name}.part")
    nbformat.write(notebook, draft)
    os.replace(draft, path)


def record_release() -> None:
    """Keep each lesson's stamp, by which a copy is recognised after a tool has dropped its own."""
    released = json.loads(editions.RELEASED.read_bytes())
    for path in lessons():
        lesson = json.loads(path.read_bytes())
        if not notebooks.is_stamped(lesson):
            sys.exit(f"{path.name} has changed since it was last refreshed. Refresh it first.")
        stamp = {"cells": notebooks.stamp(lesson)["cells"], "revision": notebooks.revision(lesson)}
        if stamp not in released.setdefault(path.name, []):
            released[path.name].append(stamp)
    editions.RELEASED.write_bytes(notebooks.serialise(released))


def main(names: list[str]) -> int:
    """Refresh the lessons whose names begin with any of `names`, or all of them."""
    if names == ["--release"]:
        record_release()
        return 0
    starts = tuple(Path(name).name for name in names) or ("",)
    for start in starts:
        if not any(path.name.startswith(start) for path in lessons()):
            sys.exit(f"No lesson's name begins with {start!r}. Give a number such as 03.")
    for path in lessons():
        if path.name.startswith(starts):
            print(path.name, flush=True)
            try:
                refresh(path)
            except CellExecutionError as error:
                sys.exit(f"{error}\n{path.name} was left unchanged.")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
