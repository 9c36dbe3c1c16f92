"""Copying the lessons to a learner's folder, without ever changing a file that is there."""

import json
import os
import uuid
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path

FIRST_LESSON = "00-start-here.ipynb"


@dataclass
class Report:
    """What a copy did. `differing` gives, for each changed lesson, the fresh copy beside it."""

    copied: list[str] = field(default_factory=list)
    kept: int = 0
    differing: dict[str, str | None] = field(default_factory=dict)


def lessons() -> list[Path]:
    """Return the course's notebooks: inside the package once installed, beside it in a checkout."""
    package = Path(__file__).parent
    folder = package / "lessons" if (package / "lessons").is_dir() else package.parent / "lessons"
    return sorted(folder.glob("[0-9][0-9]-*.ipynb"))


def copy_lessons(folder: Path, *, fresh: bool = False, solutions: bool = True) -> Report:
    """Write each missing lesson. With `fresh`, also write a copy beside each one that differs."""
    folder.mkdir(parents=True, exist_ok=True)
    report = Report()
    for lesson in lessons():
        content = lesson.read_bytes() if solutions else without_solutions(lesson.read_bytes())
        if write_new(folder / lesson.name, content):
            report.copied.append(lesson.name)
            continue
        report.kept += 1
        if not same_text(folder / lesson.name, content):
            report.differing[lesson.name] = (
                write_beside(folder / lesson.name, content) if fresh else None
            )
    if not os.access(folder, os.W_OK):
        raise PermissionError(13, "Permission denied")
    return report


def without_solutions(content: bytes) -> bytes:
    """Drop the cells that are tagged as solutions. Hints and checks stay."""
    notebook = json.loads(content)
    notebook["cells"] = [
        c for c in notebook["cells"] if "solution" not in c["metadata"].get("tags", [])
    ]
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode()


def same_text(path: Path, content: bytes) -> bool:
    """Compare the cells' text alone, so that merely running a lesson does not count as a change."""

    def cells(raw: bytes) -> list[str]:
        return [text for cell in json.loads(raw)["cells"] if (text := "".join(cell["source"]))]

    try:
        return cells(path.read_bytes()) == cells(content)
    except (OSError, ValueError, KeyError, TypeError):
        return False


def write_beside(path: Path, content: bytes) -> str:
    """Find or make a copy next to `path`, and return its name."""
    names = (path.with_suffix(f".fresh{n if n > 1 else ''}.ipynb") for n in count(1))
    return next(name.name for name in names if write_new(name, content) or same_text(name, content))


def write_new(path: Path, content: bytes) -> bool:
    """Create a file whole or not at all. Return False, and change nothing, if it exists."""
    if os.path.lexists(path):
        return False
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}.part")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        try:
            os.link(draft, path)  # Unlike a rename, this fails if the name has just been taken.
        except OSError:
            if os.path.lexists(path):
                return False
            draft.rename(path)  # For file systems without hard links.
    finally:
        draft.unlink(missing_ok=True)
    return True
