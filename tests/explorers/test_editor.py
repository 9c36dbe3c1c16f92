import pytest

import floquet_teach as ft
from floquet_teach.explorers import ProtocolEditor

from ..theory.examples import CYCLE, RING, circle


def rebuilt(editor):
    namespace = {}
    exec(editor.code, namespace)
    return namespace["protocol"]


def test_every_operation_and_the_code_that_rebuilds_it():
    editor = ProtocolEditor()
    editor.edit(1, 4, "3/2")
    editor.move(1, 2)
    assert editor.letters == "ACB"
    assert editor.protocol == ft.StepProtocol(CYCLE.reversed().networks, [1, 1, 1.5])
    editor.add_step()
    editor.edit(3, 2, " 0.1234567890123 ")
    editor.reverse()
    editor.remove_step(0)
    assert editor.letters == "DBC"
    assert editor.protocol.networks[0] == ft.enzyme(2, 1, 0.1234567890123, 1)
    assert rebuilt(editor) == editor.protocol
    editor.reset()
    assert editor.protocol == CYCLE


@pytest.mark.parametrize(
    ("column", "text", "words"),
    [
        (0, "-1", "Step B: k₁ must be zero or positive"),
        (0, "1,5", "must be a number such as 1.5"),
        (1, "", "must be a number"),
        (2, "1/0", "must be a number"),
        (3, "nan", "finite"),
        (4, "0", "share must be positive"),
    ],
)
def test_a_bad_entry_is_named_and_nothing_is_lost(column, text, words):
    editor = ProtocolEditor()
    editor.edit(1, column, text)
    assert words in editor.message and editor.protocol == CYCLE
    assert editor.rows[1]["cells"][column] == text
    editor.edit(1, column, "2")
    assert editor.message == ""


def test_the_number_of_steps_is_bounded():
    editor = ProtocolEditor(ft.enzyme(1, 1, 1, 1))
    editor.remove_step(0)
    assert "at least one" in editor.message
    for _ in range(12):
        editor.add_step()
    assert "at most 12" in editor.message and len(editor.protocol.networks) == 12
    with pytest.raises(TypeError, match="in_steps"):
        ProtocolEditor(circle())


def test_any_network_keeps_its_names_and_shares():
    odd = ft.Network([ft.Jump("it's <b>", '$"x"$', 1, -2), ft.Jump('$"x"$', "it's <b>", 2)])
    assert rebuilt(ProtocolEditor(odd)).networks == (odd,)
    ring = rebuilt(ProtocolEditor(RING))
    assert ring.networks == RING.networks and ring.shares == pytest.approx(RING.shares, rel=1e-14)
