import json
import os
import subprocess
import sys
import zipfile
from urllib.parse import parse_qs, urlsplit

import pytest
from hatchling.build import build_wheel

from floquet_teach import copies, launcher
from floquet_teach.copies import FIRST_LESSON, lessons
from floquet_teach.launcher import main, split_arguments
from floquet_teach.links import binder_link, nbgitpuller_link


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_lessons_are_copied_to_the_default_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["--copy-only"]) == 0
    assert contents(tmp_path / "floquet-lessons") == {
        path.name: path.read_bytes() for path in lessons()
    }
    assert len(lessons()) == 12


def test_the_wheel_works_away_from_the_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(lessons()[0].parents[1])
    zipfile.ZipFile(tmp_path / build_wheel(str(tmp_path))).extractall(tmp_path)
    code = """if True:
        from floquet_teach import copies, explorers, launcher
        launcher.main(["--copy-only"])
        print(copies.lessons()[0], explorers.PumpExplorer().readout[1])"""
    said = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert "12 copied" in said and "Period T" in said
    assert str(tmp_path / "floquet_teach" / "lessons" / FIRST_LESSON) in said


def test_a_learners_files_are_never_changed(tmp_path, capsys):
    main([str(tmp_path), "--copy-only"])
    first, second, third = sorted(tmp_path.iterdir())[:3]
    first.write_text(
        first.read_text("utf-8").replace("best_omega = ...", "best_omega = 5"), "utf-8"
    )
    second.write_bytes(b"\xff not even JSON")
    third.unlink()
    mine = contents(tmp_path)
    capsys.readouterr()

    main([str(tmp_path), "--copy-only"])
    said = capsys.readouterr().out
    assert "1 copied" in said and said.count("differs") == 2 and "--fresh-copies" in said

    fresh = tmp_path / "00-start-here.fresh.ipynb"
    for _ in range(2):
        main([str(tmp_path), "--copy-only", "--fresh-copies"])
    assert fresh.read_bytes() == lessons()[0].read_bytes() and len(contents(tmp_path)) == 14
    fresh.write_text("my notes")
    main([str(tmp_path), "--copy-only", "--fresh-copies"])
    assert fresh.read_text() == "my notes" and (tmp_path / "00-start-here.fresh2.ipynb").exists()
    assert mine.items() <= contents(tmp_path).items()


def test_running_a_lesson_is_not_a_difference(tmp_path, capsys):
    notebook = json.loads(lessons()[0].read_bytes())
    notebook["cells"][2]["execution_count"] = 99
    notebook["cells"].append({"cell_type": "code", "source": []})
    (tmp_path / FIRST_LESSON).write_text(json.dumps(notebook))
    main([str(tmp_path), "--copy-only"])
    assert "differs" not in capsys.readouterr().out


def test_an_interrupted_copy_leaves_only_whole_lessons(tmp_path, monkeypatch):
    calls = []

    def interrupt_the_third(_):
        calls.append(1)
        if len(calls) == 3:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt_the_third)
    assert main([str(tmp_path), "--copy-only"]) == 130
    assert contents(tmp_path) == {path.name: path.read_bytes() for path in lessons()[:2]}
    assert main([str(tmp_path), "--copy-only"]) == 0
    assert len(contents(tmp_path)) == 12


def test_a_file_system_without_hard_links(tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(os, "link", refuse)
    assert copies.write_new(tmp_path / "a", b"one") and not copies.write_new(tmp_path / "a", b"two")
    assert contents(tmp_path) == {"a": b"one"}


def test_an_unwritable_folder_gets_one_line(tmp_path, capsys):
    (tmp_path / "file").touch()
    assert main([str(tmp_path / "file" / "lessons")]) == 1
    error = capsys.readouterr().err
    assert error.count("\n") == 1 and "cannot write to" in error


def test_homework_copies_keep_hints_and_checks(tmp_path):
    main([str(tmp_path), "--copy-only", "--without-solutions"])
    for lesson in lessons():
        original = json.loads(lesson.read_bytes())["cells"]
        homework = json.loads((tmp_path / lesson.name).read_bytes())["cells"]
        assert homework == [
            cell for cell in original if "<b>Solution</b>" not in "".join(cell["source"])
        ]
        assert len(homework) < len(original)


@pytest.mark.parametrize(
    ("words", "own", "others"),
    [
        ("--port 9000", "", "--port 9000"),
        ("--no-browser here --port=9000", "here", "--no-browser --port=9000"),
        ("--ip localhost here --fresh-copies", "here --fresh-copies", "--ip localhost"),
        ("--links u --hub=h -h", "--links u --hub=h -h", ""),
    ],
)
def test_other_options_go_to_jupyterlab(words, own, others):
    assert split_arguments(words.split()) == (own.split(), others.split())


def test_a_misspelt_option_is_not_taken_for_jupyterlabs(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(launcher, "open_lab", lambda *_: pytest.fail("opened"))
    for typo in ["--copy-only", "--without-solution"], ["--copyonly"]:
        with pytest.raises(SystemExit):
            main([str(tmp_path), *typo])
        assert typo[-1] in capsys.readouterr().err
    assert contents(tmp_path) == {}


def test_links_for_every_lesson(capsys):
    assert main(["--links", "git@github.com:owner/course.git"]) == 0
    said = capsys.readouterr().out
    for lesson in lessons():
        assert (
            f"https://mybinder.org/v2/gh/owner/course/HEAD?urlpath=lab%2Ftree%2Flessons%2F{lesson.name}"
            in said
        )
    assert said.count("git-pull") == 12


def test_link_forms():
    assert "/gl/group%2Fsub%2Fcourse/v%2F1?" in binder_link(
        "https://gitlab.com/group/sub/course/", "a", "v/1"
    )
    assert "/git/https%3A%2F%2Fexample.org%2Fcourse/HEAD" in binder_link(
        "https://example.org/course", "a"
    )
    link = urlsplit(
        nbgitpuller_link(
            "https://example.org/o/course.git", "a.ipynb", "https://hub.example/hub/", "main"
        )
    )
    assert (link.netloc, link.path) == ("hub.example", "/hub/user-redirect/git-pull")
    assert parse_qs(link.query) == {
        "repo": ["https://example.org/o/course"],
        "urlpath": ["lab/tree/course/lessons/a.ipynb"],
        "branch": ["main"],
    }


@pytest.mark.parametrize(
    "address", ["", "course", "https://github.com/o/c/tree/main", "https://me:secret@example.org/c"]
)
def test_a_bad_address_gets_one_line(address, capsys):
    assert main(["--links", address]) == 1
    error = capsys.readouterr().err
    assert error.count("\n") == 1 and "secret" not in error
