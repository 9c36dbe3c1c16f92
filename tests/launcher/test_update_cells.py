"""Where --update puts each kind of a learner's cell, and that old and new code both still run."""

import json

import pytest

from floquet_teach.launcher import notebooks
from floquet_teach.launcher.additions import ADDED, EDIT, MAY_FAIL, RETIRED
from floquet_teach.launcher.notebooks import KEY, PROGRESS, has_tag, tags
from floquet_teach.launcher.update import update

from .learner import (
    PICTURE,
    cell,
    cells_in,
    code,
    edited,
    exercise,
    files,
    lesson,
    outline,
    prose,
    renumbered,
    resaved,
    results,
    updated,
    without_cell_metadata,
    write,
)

ONE, TWO, THREE = (prose(name, f"Paragraph {name}.") for name in ("one", "two", "three"))
X = ["x-question", "x", "x-hint", "x-solution"]


def shown(data):
    return {"output_type": "display_data", "data": data, "metadata": {}}


def test_added_cells_follow_the_cell_that_they_followed_or_the_nearest_left(tmp_path):
    sketch = prose("n1", "![](attachment:a.png)", "mine", attachments={"a.png": PICTURE})
    raw = cell("raw", "n2", "raw words", attachments={"b.png": PICTURE})
    plot = code("n3", "1 + 1", outputs=[shown(PICTURE)])
    old = json.loads(edited(lesson(2, ONE, TWO, THREE), {"one": [sketch], "two": [raw]}))
    old["cells"] = [prose("n0", "At the top"), *old["cells"], plot, code("empty", "")]
    new = lesson(3, THREE, prose("new", "New"), prose("one", "Rewritten"), prose("end", "End"))
    cells = updated(tmp_path, notebooks.serialise(old), new)
    assert [c["id"] for c in cells] == ["n0", "three", "n3", "new", "one", "n1", "n2", "end"]
    assert cells[5] == sketch | {"metadata": {"tags": ["mine", "carried"]}}
    assert cells[6]["attachments"] == raw["attachments"] and cells[2]["outputs"] == plot["outputs"]


def test_an_edit_stands_beside_the_new_text_and_in_place_of_text_that_is_not_new(tmp_path):
    guess = prose("one", "Guess", "prediction")
    old = edited(lesson(2, guess, TWO, THREE), one="My guess", two="My two", three="My three")
    cells = updated(tmp_path, old, lesson(3, guess | {"source": "Guess again"}, TWO))
    assert outline(cells) == ["one", EDIT, "My guess", "My two", EDIT, "My three"]
    assert [tags(c) for c in cells[:3]] == [["prediction"], [ADDED], ["carried"]]


def test_a_duplicate_of_a_course_cell_is_the_learners(tmp_path):
    old = edited(lesson(2, ONE, TWO), {"two": [ONE | {"id": "again"}]})
    assert outline(updated(tmp_path, old, lesson(3, TWO))) == ["two", "Paragraph one."]


def test_both_attempts_are_carried_and_no_verdict_is(tmp_path):
    tick = {"output_type": "stream", "name": "stdout", "text": "✓ Right."}
    second = code("2", 'check("x", 2)', outputs=[shown({"text/html": "<p>Right.</p>"})])
    indirect = code("3", "try_all()", outputs=[tick])
    old = edited(lesson(2, *exercise("x")), {"x": [second, indirect]}, x='check("x", 1)')
    new = exercise("x")
    new[1]["outputs"] = [tick | {"text": "○ Not attempted yet."}]
    cells = updated(tmp_path, old, lesson(3, *new))
    assert outline(cells)[1:4] == ['check("x", 1)', 'check("x", 2)', "try_all()"]
    assert [c["outputs"] for c in cells[1:4]] == [[], [], []]
    assert cells[1]["id"] == "x" and has_tag(cells[1], "exercise")


def test_a_blank_is_not_carried(tmp_path):
    new = lesson(3, code("x", 'check("x", [..., ...])', "exercise"))
    assert updated(tmp_path, lesson(2, *exercise("x")), new) == json.loads(new)["cells"]


def test_the_cells_round_an_answer_follow_it_to_another_lesson(tmp_path):
    mine = {
        "one": [prose("n", "On the text")],
        "x-question": [code("h", "half = rate / 2")],
        "x": [code("s", 'check("x", x)', "exercise")],
        "x-solution": [prose("m", "On the solution")],
    }
    old = lesson(2, code("set-up", "rate = 8"), ONE, *exercise("x"))
    write(tmp_path, {"a.ipynb": edited(old, mine, x="x = half + 1")})
    other = [code("b-set-up", "rate = 100"), *exercise("x"), code("use", "show('rate', rate)")]
    update(tmp_path, {"a.ipynb": lesson(3, ONE), "b.ipynb": lesson(1, *other)})
    assert outline(cells_in(tmp_path / "a.ipynb")) == ["one", "On the text"]
    cells = cells_in(tmp_path / "b.ipynb")
    assert results(cells) == {"x": 5, "rate": 100}
    assert [c["id"] for c in cells if not has_tag(c, ADDED)] == [
        *("b-set-up", "x-question", "h", "x", "s", "x-hint", "x-solution", "m", "use")
    ]


def test_a_retired_exercise_keeps_its_question_until_it_is_set_again(tmp_path):
    mine = {"x-question": [code("h", "half = 4")], "x-hint": [prose("n", "Aha")]}
    answer = 'check("x", half)'
    old = edited(lesson(2, ONE, *exercise("x"), *exercise("y"), TWO), mine, x=answer)
    assert outline(updated(tmp_path, old, lesson(3, ONE, TWO))) == [
        *("one", "two", RETIRED, "### Exercise: find x", "half = 4", answer, "Aha")
    ]
    update(tmp_path, {"a.ipynb": lesson(4, *exercise("x"))})
    cells = cells_in(tmp_path / "a.ipynb")
    assert outline(cell for cell in cells if has_tag(cell, "exercise")) == [answer]
    assert results(cells) == {"x": 4} and "Aha" in outline(cells)


@pytest.mark.parametrize(
    ("old", "answer", "new"),
    [
        ("from math import sqrt, pi", "x = sqrt(49)", "from math import pi\nv = 1"),
        ("from math import *", "x = sqrt(49)", "v = 1"),
        ("u = 3\nv = u + 4", "x = v", "u = 0\nv = 1"),
        ("v = 3\nv += 4", "x = v", "v = 3\nv -= 2"),
        ("a = [3]\na.append(0)\na[1] = 4", "x = sum(a)", "a = [3]\nv = 1"),
        ("def f():\n    return v\nv = 7", "x = f()", "def f():\n    return v\nv = 1"),
        ("v = 0\nfor n in 3, 4:\n    v += n", "x = [v for n in [0]][0]", "v = 1"),
        (
            "import functools\n@functools.cache\ndef f():\n    return 7",
            "x = f.__wrapped__()",
            "v = 1",
        ),
        ("v = 7", "g = lambda: v\nx = g()", "v = 1"),
        ("v = 7", "class C:\n    n = v\nx = C.n", "v = 1"),
        ("%matplotlib inline\nv = 7", "%time x = v", "v = 1"),
        ("pass", "for v in 3, 7:\n    x = v", "v = 1"),
        ("pass", "x = max = 7", "v = 1"),
        ("v = 1", "x = 7\ndel v", "v = 1"),
        ("a = [1]", "a[0] = 7\nx = a[0]", "a = [1]"),
    ],
)
def test_an_answer_runs_as_it_did_and_so_does_the_new_lesson(old, answer, new, tmp_path):
    later = code("later", f"show('later', max(0, {'a[0]' if new == 'a = [1]' else 'v'}))")
    mine = edited(lesson(2, code("s", old), *exercise("x")), x=f'{answer}\ncheck("x", x)')
    cells = updated(tmp_path, mine, lesson(3, code("s", new), *exercise("x"), later))
    assert results(cells) == {"x": 7, "later": 1}
    update(tmp_path, {"a.ipynb": lesson(4, code("s", new), *exercise("x"), later)})
    assert cells_in(tmp_path / "a.ipynb") == cells


def test_nothing_is_added_where_nothing_is_needed(tmp_path):
    old = lesson(2, code("s", "from math import e, pi\nv = e\nn = 5"), *exercise("x"))
    new = lesson(3, code("s", "from math import e\nv = e  # Euler's\nn = 6"), *exercise("x"))
    cells = updated(tmp_path, edited(old, x="for n in [v]:\n    x = n"), new)
    assert [cell["id"] for cell in cells] == ["s", *X]


def test_a_helper_that_was_written_below_its_use_is_found(tmp_path):
    helper = {"x-solution": [code("h", "def f():\n    return 7")]}
    old = edited(lesson(2, *exercise("x")), helper, x='check("x", f())')
    assert results(updated(tmp_path, old, lesson(3, *exercise("x")))) == {"x": 7}


def test_what_a_revised_exercise_gives_to_later_cells_is_kept(tmp_path):
    old = edited(lesson(2, *exercise("x")), x='n = 7\ncheck("x", n)')
    blank = code("x", 'n, m = 1, 2\ny = ...\ncheck("x", y)', "exercise")
    cells = updated(tmp_path, old, lesson(3, blank, code("later", "show('later', (n, m, y))")))
    assert results(cells) == {"x": 7, "later": (1, 2, ...)}


def test_an_edit_of_the_courses_code_serves_the_learner_and_not_the_lesson(tmp_path):
    use = code("use", "show('lesson', v)")
    mine = {"use": [code("mine", "show('mine', v)")]}
    old = edited(lesson(2, code("s", "v = 1"), use), mine, s="v = 7")
    cells = updated(tmp_path, old, lesson(3, code("s", "v = 1"), use))
    assert results(cells) == {"lesson": 1, "mine": 7}
    assert outline(cells)[2:4] == [EDIT, "v = 7"] and has_tag(cells[3], MAY_FAIL)


def test_code_that_does_not_parse_is_carried_and_cannot_stop_run_all(tmp_path):
    old = edited(lesson(2, code("s", "v = 1")), s="v = (\0")
    cells = updated(tmp_path, old, lesson(3, code("s", "v = 2")))
    assert outline(cells) == ["s", EDIT, "v = (\0"] and has_tag(cells[2], MAY_FAIL)


@pytest.mark.parametrize("changes", [(), (without_cell_metadata, renumbered)])
def test_nothing_piles_up_from_release_to_release(changes, tmp_path):
    def release(number, *more):
        first = [code("s", f"v = {number}"), prose("one", f"Text {number}"), *exercise("x")]
        return lesson(number, *first, *more, code("use", "show('v', v)"))

    mine = {"one": "Text 2, annotated", "x": 'check("x", v)', "y": 'check("y", v + 1)'}
    old = edited(release(2, *exercise("y")), {"s": [prose("n", "A note")]}, **mine)
    first = outline(updated(tmp_path, old, release(3)))
    for number in 4, 5:
        cells = updated(tmp_path, resaved(files(tmp_path)["a.ipynb"], *changes), release(number))
        assert outline(cells) == first and results(cells) == {"x": 2, "y": 3, "v": number}


def test_supporting_code_that_the_learner_has_changed_is_theirs(tmp_path):
    old = edited(lesson(2, code("s", "v = 7"), *exercise("x")), x='check("x", v)')
    updated(tmp_path, old, lesson(3, *exercise("x")))
    changed = files(tmp_path)["a.ipynb"].replace(b"v = 7", b"v = 8")
    cells = updated(tmp_path, changed, lesson(4, *exercise("x")))
    assert results(cells) == {"x": 8} and not any(has_tag(cell, ADDED) for cell in cells)


def test_choices_settings_and_progress_survive_where_they_still_fit(tmp_path):
    def release(number, *, state):
        picture = shown({"image/png": "bWluZQ=="} if state else PICTURE)
        cells = [
            prose("same", "Guess", "prediction"),
            prose("revised", f"Guess {number}", "prediction"),
            code("kept", "explorers.A()", outputs=[picture]),
            code("changed", f"explorers.B({number})", outputs=[picture]),
        ]
        for each in cells:
            each["metadata"]["slideshow"] = {"slide_type": "slide" if state else "skip"}
            own = (
                {"settings": {"omega": 3}} if "outputs" in each else {"choice": "b", "slide": "# A"}
            )
            each["metadata"] |= {KEY: own} if state else {}
        return json.loads(lesson(number, *cells))

    old, new = release(2, state=True), release(3, state=False)
    old["metadata"] |= {PROGRESS: {"cell": "kept"}, "widgets": {}}
    old["cells"][2]["outputs"] = [shown({"image/png": "bWluZQ==", VIEW: {"model_id": "gone"}})]
    cells = updated(tmp_path, notebooks.serialise(old), notebooks.serialise(new))
    assert [each["metadata"].pop(KEY) for each in cells] == [
        *({"choice": "b", "slide": "# A"}, {"slide": "# A"}, *[{"settings": {"omega": 3}}] * 2)
    ]
    new["cells"][2]["outputs"] = [shown({"image/png": "bWluZQ=="})]
    assert cells == new["cells"]
    metadata = notebooks.read(tmp_path / "a.ipynb")["metadata"]
    assert metadata == new["metadata"] | {PROGRESS: {"cell": "kept"}}


VIEW = "application/vnd.jupyter.widget-view+json"


@pytest.mark.parametrize("junk", [None, 3, "text", [[]], {"choice": 2, "settings": 2}])
def test_damaged_metadata_is_ignored(junk, tmp_path):
    old = json.loads(lesson(2, ONE, code("c", "1"), TWO))
    old["cells"][0]["metadata"] = {KEY: junk, "tags": junk}
    old["cells"][1] |= {"metadata": {KEY: junk}, "outputs": junk}
    old["cells"][2]["metadata"] = junk
    bad = {"id": junk, "metadata": {"tags": junk, "name": junk}, "attachments": junk}
    old["cells"] += [code("", "mine", outputs=junk) | bad, prose("", "mine too") | bad]
    old["metadata"] |= {"kernelspec": junk, "authors": junk}
    new = lesson(3, ONE, code("c", "1"), TWO)
    cells = updated(tmp_path, notebooks.serialise(old), new)
    assert cells[:3] == json.loads(new)["cells"] and outline(cells[3:]) == ["mine", "mine too"]


@pytest.mark.parametrize(
    ("question", "kept"),
    [
        ("Now guess.\n\n- **a.** Up\n- **b.** Down", True),
        ("Guess.\n\n- **a.** Down\n- **b.** Up", False),
        ("Guess.\n\n- **a.** Up\n- **b.** Down\n- **c.** Neither", False),
    ],
)
def test_a_choice_lasts_as_long_as_the_options(question, kept, tmp_path):
    old = prose("p", "Guess.\n\n- **a.** Up\n- **b.** Down", metadata={KEY: {"choice": "b"}})
    (new,) = updated(tmp_path, lesson(2, old), lesson(3, prose("p", question)))
    assert new["metadata"] == (old["metadata"] if kept else {})


FALLBACK = [
    code("s", "n = 1\ngrade = lambda name, f: f is not ... and callable(f) and f() == 7"),
    code("f", 'def f():\n    return ...\n\ncheck("f", f)', "exercise"),
    code("guard", 'own = grade("f", f)\nif not grade("f", f):\n    f = lambda: 7'),
    code("later", "step = 0.5\nshow('later', (f(), n, own))"),
]


@pytest.mark.parametrize(
    ("answer", "used"),
    [
        ("def f():\n    return 7", True),
        ("f = lambda: seven", True),
        ("def g():\n    return seven\ndef f():\n    return g()", True),
        ("n = grade = 0\ndef f():\n    return 7", True),
        ("def f():\n    return 6", False),
        ("def other_name():\n    return 7", False),
        ("f = 7", False),
        ("1 / 0\ndef f():\n    return 7", False),
        ("def f(:", False),
        ("def f():\n    return n", False),
        ("def step():\n    return 7\ndef g():\n    return step()\nf = lambda: g()", False),
    ],
)
def test_later_cells_use_an_old_answer_or_fall_back_and_never_fail(answer, used, tmp_path):
    old = lesson(2, code("s", "n = seven = 7"), *exercise("f"))
    cells = updated(tmp_path, edited(old, f=f'{answer}\ncheck("f", f)'), lesson(3, *FALLBACK))
    assert results(cells, go_on=True)["later"] == (7, 1, used)
    update(tmp_path, {"a.ipynb": lesson(4, *FALLBACK)})
    assert cells_in(tmp_path / "a.ipynb") == cells
