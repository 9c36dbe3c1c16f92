"""--update as a whole: backups, interruptions, other files, and what the command says."""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

from floquet_teach.launcher import copies, main, notebooks
from floquet_teach.launcher.additions import ATTEMPT, RETIRED_TITLE
from floquet_teach.launcher.copies import FIRST_LESSON, lessons
from floquet_teach.launcher.update import REPORT, outdated, update
from scripts.refresh import refresh

from ..releases.release import RELEASES, worked
from .learner import (
    PICTURE,
    cells_in,
    code,
    edited,
    exercise,
    files,
    lesson,
    outline,
    prose,
    pulled,
    resaved,
    results,
    without_cell_metadata,
    without_stamp,
    write,
)

FIRST_RELEASE = RELEASES["e89fae1"]
OLD = {
    "a.ipynb": lesson(2, prose("a", "A"), *exercise("x"), *exercise("z")),
    "b.ipynb": lesson(2, prose("b", "B"), *exercise("y")),
}
SWAPPED = {
    "a.ipynb": lesson(3, prose("a", "A, again"), *exercise("y")),
    "b.ipynb": lesson(3, prose("b", "B, again"), *exercise("x")),
}
X, Y, Z = 'check("x", 1)', 'check("y", 2)', 'check("z", 3)'
ANSWERED = {
    "a.ipynb": edited(OLD["a.ipynb"], {"a": [prose("mine", "A note")]}, x=X, z=Z),
    "b.ipynb": edited(OLD["b.ipynb"], y=Y),
}


def run(folder, capsys, *options):
    assert main([str(folder), "--copy-only", *options]) == 0
    return capsys.readouterr().out


def test_the_report_says_where_everything_went_and_a_second_update_does_nothing(tmp_path):
    write(tmp_path, ANSWERED)
    course = SWAPPED | {"c.ipynb": lesson(1, prose("c", "C"))}
    report = update(tmp_path, course)
    (backup,) = tmp_path.glob("backup-*")
    assert report == [
        "Lessons updated: 2. Answers carried across: 3.",
        "a.ipynb:",
        "  In place: 1 cell that you added.",
        "  In b.ipynb: 1 answer (x).",
        f'  At the end, under "{RETIRED_TITLE}": 1 answer (z).',
        "b.ipynb:",
        "  In a.ipynb: 1 answer (y).",
        "Added to the folder: c.ipynb.",
        "Your answers show no verdict until you run them again.",
        f"Your old files are kept, whole, in {backup}",
    ]
    assert files(backup) == ANSWERED and (backup / REPORT).read_text().splitlines() == report
    after = files(tmp_path)
    assert update(tmp_path, course) == ["The lessons are up to date."]
    assert files(tmp_path) == after and list(tmp_path.glob("backup-*")) == [backup]


def test_a_plain_start_changes_nothing_and_its_advice_can_be_pasted(tmp_path, capsys):
    folder = tmp_path / "Ann's lessons"
    before = write(folder, {FIRST_LESSON: notebooks.serialise(worked("e89fae1", FIRST_LESSON))})
    _, advice = run(folder, capsys).splitlines()
    assert before.items() <= files(folder).items() and advice.startswith("Newer lessons exist")
    pasted = advice.partition(": ")[2] + " --copy-only"
    subprocess.run(pasted, shell=True, check=True, env=os.environ | {"PATH": ""})
    assert outdated(folder, copies.course_for(folder)) == []


@pytest.mark.parametrize("homework", [True, False])
def test_homework_is_known_without_tags_and_where_a_file_is_damaged(homework, tmp_path, capsys):
    for name in list(FIRST_RELEASE)[1:4]:
        copy = json.loads(FIRST_RELEASE[name])
        copy = notebooks.without_solutions(copy) if homework else copy
        write(tmp_path, {name: resaved(notebooks.serialise(copy), without_cell_metadata)})
    (tmp_path / FIRST_LESSON).write_text("{")
    run(tmp_path, capsys, "--update")
    for path in lessons():
        course = notebooks.read(path)
        course = notebooks.without_solutions(course) if homework else course
        assert cells_in(tmp_path / path.name) == course["cells"]


@pytest.mark.parametrize(
    "content", [b"", b"\xff\x00", b"[]", b'{"cells": {}}', b'{"cells": [{"source": 3}]}']
)
def test_a_damaged_notebook_is_kept_and_replaced(content, tmp_path):
    write(tmp_path, {"a.ipynb": content})
    assert "  The file was damaged." in update(tmp_path, SWAPPED)[2]
    assert files(next(tmp_path.glob("backup-*"))) == {"a.ipynb": content}
    assert files(tmp_path) == SWAPPED


def test_work_is_read_out_of_a_file_that_was_cut_short(tmp_path):
    write(tmp_path, {"a.ipynb": ANSWERED["a.ipynb"].partition(b"z-hint")[0]})
    update(tmp_path, SWAPPED)
    assert results(cells_in(tmp_path / "b.ipynb")) == {"x": 1}
    assert {"A note", Z} <= set(outline(cells_in(tmp_path / "a.ipynb")))


@pytest.mark.parametrize("writes_before_the_stop", range(4))
def test_an_interrupted_update_ends_as_a_whole_one(writes_before_the_stop, tmp_path, monkeypatch):
    whole, stopped, allowed = tmp_path / "1", tmp_path / "2", iter(range(writes_before_the_stop))
    write(whole, ANSWERED), write(stopped, ANSWERED)

    def fsync(_):
        if next(allowed, None) is None:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(os, "fsync", fsync)
        update(stopped, SWAPPED)
    assert all(map(notebooks.parse, files(stopped).values()))
    assert update(stopped, SWAPPED)[:-1] == update(whole, SWAPPED)[:-1]
    assert files(stopped) == files(whole)
    assert [files(backup) for backup in stopped.glob("backup-*")] == [ANSWERED]


def test_work_saved_during_an_update_is_kept(tmp_path, monkeypatch):
    write(tmp_path, ANSWERED)
    later, replace = edited(OLD["b.ipynb"], y='check("y", 22)'), Path.replace

    def save_meanwhile(draft, target):
        (tmp_path / "b.ipynb").write_bytes(later)
        return replace(draft, target)

    with monkeypatch.context() as patch, pytest.raises(ValueError, match="being edited"):
        patch.setattr(Path, "replace", save_meanwhile)
        update(tmp_path, SWAPPED)
    update(tmp_path, SWAPPED)
    assert outline(cells_in(tmp_path / "a.ipynb"))[3:6] == [Y, ATTEMPT, 'check("y", 22)']
    assert results(cells_in(tmp_path / "b.ipynb")) == {"x": 1}
    assert files(next(tmp_path.glob("backup-*")))["b.2.ipynb"] == later


def test_an_answer_moves_into_a_lesson_that_is_already_current(tmp_path):
    """A plain start has copied the new lesson, and the learner has begun on it."""
    begun = edited(SWAPPED["b.ipynb"], x='check("x", 11)')
    write(tmp_path, ANSWERED | {"b.ipynb": begun})
    update(tmp_path, SWAPPED)
    assert outline(cells_in(tmp_path / "b.ipynb"))[2:5] == ['check("x", 11)', ATTEMPT, X]
    assert files(next(tmp_path.glob("backup-*")))["b.ipynb"] == begun


def test_a_lesson_from_a_later_release_is_not_touched(tmp_path):
    future = lesson(9, prose("b", "From the future"))
    write(tmp_path, ANSWERED | {"b.ipynb": future})
    update(tmp_path, SWAPPED)
    assert (tmp_path / "b.ipynb").read_bytes() == future
    assert results(cells_in(tmp_path / "a.ipynb")) == {"y": ..., "x": 1, "z": 3}


@pytest.mark.parametrize("original", [{}, OLD, SWAPPED], ids=["renamed", "copied", "restarted"])
def test_work_in_a_copy_is_carried_once_and_the_copy_is_named(original, tmp_path):
    known = {"a.ipynb": lesson(3, prose("a", "A"), *exercise("z")), "b.ipynb": SWAPPED["b.ipynb"]}
    others = {"a-Copy1.ipynb": ANSWERED["a.ipynb"], "own.ipynb": lesson(1, code("c", Y))}
    write(tmp_path, (known if original is SWAPPED else original) | others)
    assert "a.ipynb" in outdated(tmp_path, known)
    said = "\n".join(update(tmp_path, known))
    assert "a-Copy1.ipynb:\n  It is an old copy of a.ipynb" in said and "own.ipynb" not in said
    assert others.items() <= files(tmp_path).items()
    assert results(cells_in(tmp_path / "b.ipynb")) == {"x": 1}

    write(tmp_path, {"a.ipynb": edited(files(tmp_path)["a.ipynb"], z="better = 1")})
    assert outdated(tmp_path, known) == []
    update(tmp_path, known | {"a.ipynb": lesson(4, prose("a", "A"), *exercise("z"))})
    assert outline(cells_in(tmp_path / "a.ipynb"))[:4] == [
        "a",
        "A note",
        "z-question",
        "better = 1",
    ]
    assert len(cells_in(tmp_path / "a.ipynb")) == 6


@pytest.mark.parametrize(
    "change",
    [
        {"metadata": {"jupyter": {"source_hidden": True}}},
        {"outputs": [{"output_type": "display_data", "data": PICTURE, "metadata": {}}]},
    ],
)
def test_a_release_that_changes_no_text_reaches_the_learner(change, tmp_path):
    old = json.loads(lesson(2, code("c", "1")))
    new = old | {"cells": [old["cells"][0] | change]}
    assert notebooks.is_stamped(old) and not notebooks.is_stamped(new)
    new["metadata"] = {notebooks.KEY: notebooks.stamp(new)}
    write(tmp_path, {"a.ipynb": notebooks.serialise(old)})
    update(tmp_path, {"a.ipynb": notebooks.serialise(new)})
    assert cells_in(tmp_path / "a.ipynb") == new["cells"]


def test_refresh_strips_a_readers_state_and_raises_the_revision_only_for_a_change(tmp_path):
    path = tmp_path / "a.ipynb"
    path.write_bytes(lesson(2, prose("p", "Guess", "prediction"), code("c", "print(1)\nprint(2)")))
    refresh(path)
    clean, tried = path.read_bytes(), notebooks.read(path)
    assert notebooks.is_stamped(tried) and notebooks.revision(tried) == 3
    tried["cells"][0]["metadata"][notebooks.KEY] = {"choice": "b"}
    tried["metadata"][notebooks.PROGRESS] = {"cell": "c"}
    path.write_bytes(notebooks.serialise(tried))
    assert copies.same_text(path, clean)
    refresh(path)
    assert path.read_bytes() == clean
    tried["cells"][0]["metadata"][notebooks.KEY] = {"slide": "# Reworded"}
    path.write_bytes(notebooks.serialise(tried))
    refresh(path)
    assert cells_in(path)[0]["metadata"] == {"tags": ["prediction"], "slide": "# Reworded"}


def test_a_released_lesson_that_was_written_afresh_still_counts_as_newer(tmp_path):
    path = tmp_path / FIRST_LESSON
    path.write_bytes(resaved(lesson(1, prose("p", "All new")), without_stamp))
    refresh(path)
    write(tmp_path / "old", {FIRST_LESSON: RELEASES["de74ffa"][FIRST_LESSON]})
    assert outdated(tmp_path / "old", files(tmp_path)) == [FIRST_LESSON]
    assert notebooks.is_stamped(notebooks.read(path))


def setting(revision, name):
    """Return a lesson with one exercise, laid out so that git merges any two without a conflict."""
    blank = code(name, f"{name} = ...\n# One\n# Two\nanswer = 0\n# Three\n# Four\n", "exercise")
    blank["source"].append(f'check("{name}", answer)')
    return lesson(revision, prose("a", "A"), blank)


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
class TestAnAnswerThatGitMovedToAnotherExercise:
    MINE = setting(2, "x").replace(b"answer = 0", b"answer = 7")

    @pytest.mark.parametrize("updates_between", [False, True])
    def test_it_goes_back_however_many_pulls_ago(self, updates_between, tmp_path):
        path, course = tmp_path / "a.ipynb", {"a.ipynb": setting(3, "y")}
        pulled(path, setting(2, "x"), self.MINE, course["a.ipynb"], "-Xours")
        assert results(cells_in(path)) == {"y": 7} and outdated(tmp_path, course) == [path.name]
        if updates_between:
            update(tmp_path, course)
        course = {"a.ipynb": setting(4, "z")}
        pulled(path, None, path.read_bytes(), course["a.ipynb"], "-Xours")
        for release in course, {"a.ipynb": setting(5, "z")}:
            update(tmp_path, release)
            assert results(cells_in(path)) == {"z": 0, "x": 7} and outdated(tmp_path, release) == []

    def test_work_that_was_pulled_from_another_computer_stays(self, tmp_path):
        path, new = tmp_path / "a.ipynb", setting(3, "y")
        other = edited(new.replace(b"answer = 0", b"answer = 8"), {"a": [prose("n", "A note")]})
        pulled(path, setting(2, "x"), self.MINE, other, "-Xours")
        update(tmp_path, {path.name: new})
        assert results(cells_in(path)) == {"y": 8, "x": 7} and "A note" in outline(cells_in(path))

    def test_a_merge_by_the_courses_authors_is_not_one(self, tmp_path):
        path, branch = tmp_path / "a.ipynb", lesson(3, *json.loads(self.MINE)["cells"])
        pulled(path, setting(2, "x"), branch, setting(4, "y"), "-Xours")
        path.write_bytes(setting(5, "y").replace(b"answer = 0", b"answer = 8"))
        assert outdated(tmp_path, {path.name: setting(5, "y")}) == []
