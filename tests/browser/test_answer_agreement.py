"""An answer box gives the notebook's verdict, word for word, on the same text.

A choice is asked for without quotes, and `refused_in_own_words` names the other differences.
What the box reads and Python does not, such as `[2, 4] / 2`, is in test_answer_formulas.py.
"""

import ast
import itertools
import json
import linecache
import re
import warnings

import numpy as np
import pytest
from scipy.stats import norm

from floquet_teach.exercises import _EXERCISES, sentences, slips
from floquet_teach.exercises.choice import Choice
from floquet_teach.exercises.exercise import Exercise
from floquet_teach.launcher.notebooks import exercise_name
from scripts.site.answers import NEEDS_A_LOOP, TAKES_PYTHON, has_box, signature_of
from scripts.site.assets import answer_script
from scripts.site.marking import scheme_of

from ..lessons.notebooks import LESSONS, cells, tagged

FACTORS = [-1, 1j, -1j, 2, 0.5, 4, 0.1, 1000, np.pi, 0.5 / np.pi, 3.7, -0.3, 1.07, 0.93, 1 + 1j, 0]
TYPOS = [("+", "-"), (" - ", " + "), (" / ", " * "), (" / ", " // "), (" * ", " / "), ("**", "*")]
TYPOS += [("1j * ", ""), ("np.exp(", "np.exp(1j * "), ("np.log(", "np.log(-"), ("2", "2,5")]
TYPOS += [(" @ ", " * "), ("W @ p", "p @ W")]
# These reach the sentences that no lesson's exercise can earn. Each is (exercise, stub, solution).
MADE_UP = [
    (Choice("a", {}, "abc"), "x = ...", 'x = "a"'),
    (Choice({"a", "b"}, {}, "abc"), "x = ...", 'x = ["b", "a"]'),
    (Exercise(1.23 + 2.34j, {}), "x = ...", "x = 1.23 + 2.34j"),
    (Exercise([0.123, 0.877], {}), "x = ...", "x = [0.123, 0.877]"),
    (
        Exercise([[1.5, 2.5, 0], [3.7, 4.1, 5.9]], {}),
        "x = ...",
        "x = [[1.5, 2.5, 0], [3.7, 4.1, 5.9]]",
    ),
    (
        Exercise(lambda p: np.array([[1, 2], [3, 4]]) @ p, {}, [(np.array([0.3, 1.1]),)]),
        "def f(p): ...",
        "def f(p):\n    W = np.array([[1, 2], [3, 4]])\n    return W @ p",
    ),
]


def boxes():
    """Yield each boxed exercise's name, its cell, and the code of its printed solution."""
    for listed in map(cells, LESSONS):
        for index, cell in enumerate(listed):
            if has_box(cell):
                solution = next(c for c in listed[index:] if tagged(c, "solution"))
                code = re.search(r"```python\n(.*?)```", solution["source"], re.S)[1]
                yield exercise_name(cell), cell, code


def in_the_notebook(exercise, variable, text):
    """Return the verdict on a cell with this text, or None if the cell itself fails."""
    file, namespace = f"<answer {hash(text)}>", {"np": np, "norm": norm}
    linecache.cache[file] = (len(text), None, text.splitlines(True), file)
    try:
        with warnings.catch_warnings(action="ignore"):
            exec(compile(text, file, "exec"), namespace)
        return exercise.judge(namespace[variable])
    except (ArithmeticError, SyntaxError, TypeError):
        return None
    finally:
        del linecache.cache[file]


def literal(array):
    return repr(np.real_if_close(array, 1e-30).tolist())


def spoilt(wanted):
    """Yield wrong and nearly right versions of a result, which has an array for each trial."""
    for factor in FACTORS:
        yield [factor * a for a in wanted]
    rounded = np.vectorize(lambda z, digits: complex(f"{z:.{digits}g}"))
    for change in [
        *slips.CHANGES.values(),
        *(lambda a, digits=digits: rounded(a, digits) for digits in (1, 2, 3, 7)),
        lambda a: a + 0.37,
        lambda a: np.trunc(a.real),
        lambda a: np.roll(a, 1),
        lambda a: np.append(a, 1.5),
        lambda a: a.ravel()[0],
        lambda a: np.array([a.ravel(), a.ravel() + 1]) if a.ndim < 2 else a[0],
        lambda a: np.array([a.ravel()]),
        lambda a: a + (np.arange(a.size) == 0).reshape(a.shape),
        lambda a: a + (np.arange(a.size) > 0).reshape(a.shape),
    ]:
        yield [change(a) for a in wanted]
    yield [a * (1 + index) for index, a in enumerate(wanted)]


def formula_through(results, trials, variable, parameters):
    """Write a function that gives these results at the trials, by Lagrange's interpolation."""
    firsts = [n + "[0]" * np.ndim(a) for n, a in zip(parameters, trials[0], strict=True)]
    mix = " + ".join(f"{1 + index / 8} * {name}" for index, name in enumerate(firsts))
    nodes = [float(eval(mix, dict(zip(parameters, trial, strict=True)))) for trial in trials]
    lines = [f"def {variable}({', '.join(parameters)}):", f"at = {mix}"]
    for index, node in enumerate(nodes):
        others = [f"(at - {x}) / ({node} - {x})" for x in nodes[:index] + nodes[index + 1 :]]
        lines.append(f"w{index} = " + " * ".join(f"({factor})" for factor in others))

    def through(arrays):
        if np.ndim(arrays[0]):
            return f"[{', '.join(map(through, zip(*arrays, strict=True)))}]"
        return " + ".join(f"w{index} * {literal(a)}" for index, a in enumerate(arrays))

    return "\n    ".join([*lines, "return " + ", ".join(map(through, results))])


def numerical_answers(exercise, variable, parameters, turn):
    """Yield the right answer, each listed mistake, and many that are not listed.

    Functions with one number for a result are many and alike, so they take turns at the unlisted.
    """
    right, *mistakes = (
        list(zip(*exercise._results(answer), strict=True))
        for answer in [exercise.answer, *exercise.mistakes.values()]
    )
    unlisted = [right[::-1], right + right[:1]]
    unlisted += [[[1.004 * a for a in part] for part in mistake] for mistake in mistakes]
    for index, part in enumerate(right):
        unlisted += [[*right[:index], s, *right[index + 1 :]] for s in spoilt(part)]
    if exercise.trials and len(right) == 1 and not right[0][0].ndim:
        unlisted = unlisted[turn % 5 :: 5]
    edges = [1 + exercise.allowed * edge for edge in (0.98, -0.98, 1.02, -1.02)]
    results = [right, *mistakes, *unlisted]
    results += [[[edge * a for a in part] for part in right] for edge in edges]
    for result in results:
        if exercise.trials:
            yield formula_through(result, exercise.trials, variable, parameters)
        else:
            yield f"{variable} = " + ", ".join(literal(part[0]) for part in result)
    for text in (
        "5,2",
        "[5, 2]",
        "[1,5, 2,5]",
        "1,5, 2,5, 3,5",
        "[]",
        "np.log(0)",
        "1 / 0",
        "[1, ...]",
    ):
        start = (
            f"def {variable}({', '.join(parameters)}): return" if parameters else f"{variable} ="
        )
        yield f"{start} {text}"


def chosen_answers(choice, variable):
    options = list(choice.options)
    picks = [list(p) for size in range(7) for p in itertools.combinations(options[:6], size)]
    if isinstance(choice.answer, list):
        right = choice.answer
        picks += [[*right[:i], o, *right[i + 1 :]] for i in range(len(right)) for o in options]
        for mistake in choice.mistakes.values():
            picks.append([r if m == "?" else m for m, r in zip(mistake, right, strict=True)])
        picks += [right[::-1], set(right)]
    if isinstance(choice.answer, set):
        picks += [choice.answer, sorted(choice.answer) * 2]
    picks += [*options, options[0].upper(), f"({options[-1]})", ", ".join(options[:2]), "z", "7"]
    return [f"{variable} = {pick!r}" for pick in picks]


def is_a_formula(code):
    """Tell whether a solution needs no loop, and nothing that its lesson has defined."""
    nodes = list(ast.walk(ast.parse(code)))
    names = [node for node in nodes if isinstance(node, ast.Name)]
    own = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    own |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    loops = any(isinstance(node, ast.For | ast.comprehension) for node in nodes)
    return not loops and {node.id for node in names} <= own | {"np", "norm"}


@pytest.fixture(scope="module")
def verdicts(browser):
    """For each answer: the exercise, the text, the notebook's verdict and the box's."""
    page, found = browser.new_page(), []
    page.add_script_tag(content=answer_script())
    set_in_lessons = [
        (_EXERCISES[name], cell["source"].rpartition("check(")[0], solution)
        for name, cell, solution in boxes()
    ]
    for turn, (exercise, stub, solution) in enumerate(set_in_lessons + MADE_UP):
        (variable, parameters), texts = signature_of({"source": stub}), [stub]
        if isinstance(exercise, Choice):
            texts += chosen_answers(exercise, variable) + [solution] * is_a_formula(solution)
        else:
            texts += numerical_answers(exercise, variable, parameters, turn)
            if is_a_formula(solution):
                head, mark, body = solution.rpartition('"""' if '"""' in solution else "):")
                typos = [head + mark + body.replace(*typo, 1) for typo in TYPOS if parameters]
                texts += [solution, *typos]
        texts = list(dict.fromkeys(texts))
        on_page = page.evaluate(
            "(json) => { const [texts, scheme] = JSON.parse(json);"
            " return JSON.stringify(texts.map((text) => verdictOn(text, scheme))); }",
            json.dumps([texts, scheme_of(exercise, variable, parameters)]),
        )
        found += [
            (exercise, text, in_the_notebook(exercise, variable, text), theirs)
            for text, theirs in zip(texts, json.loads(on_page), strict=True)
        ]
    page.close()
    return found


def refused_in_own_words(text, verdict):
    """Tell whether the box is meant to say "wrong" with a message that is not the notebook's."""
    python_fails = verdict is None or " raised " in verdict.message
    return bool(
        python_fails
        or re.search(r"\d × \d array", verdict.message)  # The box has nothing beyond a matrix.
        or re.search(r"def .*\bj\b(?s:.*)\dj", text)  # It takes 5j for 5 * j, if there is a j.
    )


def test_the_box_and_the_notebook_agree(verdicts):
    differences = []
    for exercise, text, verdict, box in verdicts:
        wanted = {"status": "wrong", "message": box["message"]}
        if not refused_in_own_words(text, verdict):
            wanted = {"status": verdict.status, "message": verdict.message}
        if isinstance(exercise, Choice):
            unquoted = exercise.request_with("")
            wanted["message"] = wanted["message"].replace(exercise.request, unquoted)
        if box != wanted:
            differences.append(f"{text}\nnotebook: {wanted}\nbox:      {box}")
    assert not differences, f"{len(differences)} differ:\n" + "\n\n".join(differences[:6])
    exempt = sum(refused_in_own_words(text, verdict) for _, text, verdict, _ in verdicts)
    assert exempt < 0.05 * len(verdicts), f"{exempt} of {len(verdicts)}"


def test_those_answers_earn_every_reply_and_every_sentence(verdicts):
    said = {(id(exercise), box["message"]) for exercise, _, _, box in verdicts}
    for name, _, _ in boxes():
        replies = [sentences.RIGHT, *_EXERCISES[name].mistakes]
        assert {(id(_EXERCISES[name]), reply) for reply in replies} <= said
    everything = "\n".join(message for _, message in said)
    unheard = {
        name
        for name, words in vars(sentences).items()
        if name.isupper()
        and not re.search(re.sub(r"\\{\w+\\}", ".*", re.escape(words)), everything)
    }
    assert not unheard


def test_most_printed_solutions_can_be_pasted_into_their_box(verdicts):
    right = {text for _, text, _, box in verdicts if box["status"] == "right"}
    solutions = [solution for _, _, solution in boxes()]
    assert {solution for solution in solutions if is_a_formula(solution)} <= right
    assert sum(solution in right for solution in solutions) > 0.8 * len(solutions)


def test_three_exercises_in_four_have_a_box_and_the_exceptions_are_still_set():
    every = {exercise_name(c) for lesson in LESSONS for c in cells(lesson) if tagged(c, "exercise")}
    boxed = {name for name, _, _ in boxes()}
    assert len(boxed) > 0.75 * len(every)
    assert boxed >= TAKES_PYTHON and every - boxed >= NEEDS_A_LOOP
