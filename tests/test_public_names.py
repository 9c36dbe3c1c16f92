"""The public surface is deliberate: documented, and imported in one direction."""

import re
from pathlib import Path

import pytest

import floquet_teach
from floquet_teach import exercises, explorers, figures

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
        ("theory", "figures|explorers|exercises|matplotlib|ipywidgets"),
        ("figures", "explorers|exercises|pyplot|ipywidgets"),
        ("exercises", "explorers|figures"),
    ],
)
def test_imports_point_one_way(folder, forbidden):
    source = "".join(path.read_text("utf-8") for path in ROOT.glob(f"floquet_teach/{folder}/*.py"))
    assert re.findall(rf"^(?:from|import) .*(?:{forbidden}).*", source, re.M) == []
