import dataclasses
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import floquet_teach as ft

from .examples import ABSORBING, CYCLE, TWO_CLASSES, build, protocols


def test_enzyme_generator_is_the_papers():
    z = np.exp(1j * (chi := 0.3 - 0.2j))
    assert_allclose(ft.enzyme(2, 3, 5, 7).generator(chi), [[-9, 3 + 5 * z], [2 + 7 / z, -8]])


def test_states_come_in_order_of_first_mention_and_parallel_jumps_add():
    network = ft.Network(
        [ft.Jump("b", "a", 1), ft.Jump("b", "a", Fraction(1, 2)), ft.Jump("c", "b", 0)]
    )
    assert network.states == ("b", "a", "c")
    assert network.generator()[1, 0] == 1.5


@given(protocols(rates=(-4, 6)))
def test_stationary_state_balances_every_state_to_rounding(protocol):
    network = protocol.networks[0]
    flows = network.generator() * network.stationary_state()
    assert (abs(flows.sum(axis=1)) <= 1e-14 * abs(flows).sum(axis=1)).all()


def test_absorbing_state_takes_everything():
    assert list(ABSORBING.stationary_state()) == [0, 1]


def test_two_closed_classes_are_named():
    with pytest.raises(ValueError, match=r"\{'1', '2'\} and \{'3'\}"):
        TWO_CLASSES.stationary_state()


def test_steps_match_states_by_name():
    shuffled = [ft.Network(network.jumps[1:] + network.jumps[:1]) for network in CYCLE.networks]
    mixed = ft.StepProtocol([CYCLE.networks[0], *shuffled[1:]])
    assert ft.current(mixed, omega=3) == pytest.approx(ft.current(CYCLE, omega=3), rel=1e-12)


def test_a_share_travels_with_its_step():
    protocol = ft.StepProtocol(CYCLE.networks, [1, 2, 5])
    assert protocol.reversed() == protocol.reordered([0, 2, 1])
    assert protocol.reversed().shares == (1 / 8, 5 / 8, 2 / 8)
    assert protocol.reversed().networks[1] == CYCLE.networks[2]


def test_objects_are_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        CYCLE.shares = (1, 0, 0)
    network = ft.enzyme(1, 1, 1, 1)
    network.generator()[:] = 0
    assert network.generator()[0, 0] == -2


def test_labels_stay_text_in_html():
    network = ft.Network([ft.Jump("<b>x", "$y$", 1)])
    for shown in network, ft.StepProtocol([network]), ft.SmoothProtocol(lambda _: network):
        assert "<b>" not in shown._repr_html_()
        assert "<code>&lt;b&gt;x → $y$</code>" in shown._repr_html_()


def test_the_theory_loads_no_plotting():
    code = "import sys, floquet_teach; print({'matplotlib', 'ipywidgets'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ft.Jump("a", "b", -1), ValueError, "'a' → 'b' must be zero or positive, not -1"),
        (lambda: ft.Jump("a", "b", np.nan), ValueError, "finite"),
        (lambda: ft.Jump("a", "b", "1"), TypeError, "real number"),
        (lambda: ft.Jump("a", "b", [1, 2]), TypeError, "single number"),
        (lambda: ft.Jump(0, 1, 1), TypeError, "strings"),
        (lambda: ft.Jump("a", "b", 1, 0.5), ValueError, "count must be a whole number"),
        (lambda: ft.Network([]), ValueError, "empty"),
        (lambda: ft.Network([("a", "b", 1)]), TypeError, "only Jumps"),
        (lambda: ft.StepProtocol(CYCLE.networks[0]), TypeError, "list of Networks"),
        (lambda: ft.StepProtocol(CYCLE.networks, [1, 1]), ValueError, "one number per step"),
        (lambda: ft.StepProtocol(CYCLE.networks, [1, 0, 1]), ValueError, "step 1 has 0"),
        (lambda: CYCLE.reordered([0, 1, 1]), ValueError, "each step"),
        (lambda: CYCLE.reordered(3), TypeError, "list of steps"),
        (lambda: ft.simulate(CYCLE, [1], omega=1, runs=1, seed=-1), ValueError, "seed must be"),
        (lambda: ft.current(CYCLE), TypeError, "omega is missing"),
        (lambda: ft.current(CYCLE, omega=[1, 0]), ValueError, "omega must be positive"),
        (lambda: ft.current(CYCLE, omega=np.inf), ValueError, "finite"),
        (lambda: ft.current(CYCLE, omega=1j), TypeError, "real number"),
        (lambda: ft.current([1, 2], omega=1), TypeError, "protocol must be"),
        (lambda: ft.net_production(CYCLE, -1, omega=1), ValueError, "times must be zero or"),
        (lambda: ft.net_production(CYCLE, 1, omega=[1, 2]), TypeError, "single number"),
        (lambda: ft.net_production(CYCLE, 1, omega=1, initial="S"), ValueError, "names no state"),
        (lambda: ft.net_production(CYCLE, 1, omega=1, initial=[1, 1]), ValueError, "add up to 1"),
        (lambda: CYCLE.networks[0].generator(900j), ValueError, "Im chi"),
        (lambda: ft.cumulant_rates(CYCLE, omega=1, order=9), ValueError, "from 1 to 8"),
        (lambda: ft.van_vleck_terms(CYCLE, order=13), ValueError, "from 0 to 12"),
        (lambda: ft.StepProtocol(CYCLE.networks[:1] * 10_001), ValueError, "limit is 10,000"),
        (lambda: build([(i, i + 1, 0) for i in range(64)], [[1] * 64]), ValueError, "limit is 64"),
        (lambda: ft.simulate(CYCLE, [1e9], omega=1, runs=1), ValueError, "limit is 1e"),
        (lambda: ft.simulate(CYCLE, [1], omega=1, runs=0), ValueError, "runs must be"),
        (lambda: ft.count_distribution(CYCLE, 1e11, omega=1), ValueError, "1,000,000 bins"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, error, words):
    with pytest.raises(error, match=words):
        call()
