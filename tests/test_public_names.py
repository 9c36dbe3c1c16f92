"""The public surface is deliberate: documented, and imported in one direction."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import pytest

import floquet_teach
from floquet_teach import exercises, explorers, figures, textbook

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("module", [floquet_teach, explorers, figures, exercises])
def test_every_public_name_is_in_the_reference(module):
    documented = set(
        re.findall(r"`(?:ft\.)?(\w+)", (ROOT / "docs/reference.md").read_text("utf-8"))
    )
    assert set(module.__all__) - documented == set()


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("numerics", "theory|figures|explorers|exercises|matplotlib|ipywidgets"),
        ("theory", "figures|explorers|exercises|matplotlib|ipywidgets"),
        ("figures", "explorers|exercises|pyplot|ipywidgets"),
        ("exercises", "explorers|figures"),
    ],
)
def test_imports_point_one_way(folder, forbidden):
    source = "".join(path.read_text("utf-8") for path in ROOT.glob(f"floquet_teach/{folder}/*.py"))
    assert re.findall(rf"^(?:from|import) .*(?:{forbidden}).*", source, re.M) == []


def test_the_theory_loads_no_drawing_and_the_textbook_nothing_of_ours():
    code = "import sys, floquet_teach; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
    for module in textbook.equations, textbook.fitting:
        assert not re.search(r"^(from|import) (\.|floquet)", inspect.getsource(module), re.M)


def test_no_calculation_asks_which_kind_of_protocol_it_has():
    for path in [
        *ROOT.glob("floquet_teach/theory/*.py"),
        *ROOT.glob("floquet_teach/numerics/*.py"),
    ]:
        asks = r"isinstance\(protocol, (Network|StepProtocol|SmoothProtocol)|protocol\._"
        assert not re.search(asks, path.read_text("utf-8")), path.name


def public_functions():
    named = [getattr(floquet_teach, name) for name in floquet_teach.__all__]
    named += [getattr(textbook, name) for name in textbook.__all__]
    return [thing for thing in named if inspect.isfunction(thing)] + [
        floquet_teach.Jump,
        floquet_teach.Network,
        floquet_teach.StepProtocol,
        floquet_teach.SmoothProtocol,
        floquet_teach.Network.from_generator,
        floquet_teach.Network.generator,
        floquet_teach.StepProtocol.reordered,
        floquet_teach.SmoothProtocol.in_steps,
        floquet_teach.FloquetDecomposition.micromotion,
        floquet_teach.FloquetDecomposition.kicked_state,
        floquet_teach.FloquetDecomposition.averaged_current_operator,
    ]


@pytest.mark.parametrize("function", public_functions(), ids=lambda f: f.__qualname__)
def test_a_docstring_gives_equation_arguments_lesson_and_example(function):
    prose, _, example = function.__doc__.partition(">>>")
    assert example and re.search(r"Lessons? \d\d", prose) and re.search("[=⇄]", prose)
    arguments = set(inspect.signature(function).parameters) - {"self"}
    assert arguments <= set(re.findall(r"\w+", prose))
