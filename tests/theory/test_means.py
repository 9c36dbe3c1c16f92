import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import floquet_teach as ft

from .examples import (
    ABSORBING,
    CYCLE,
    RELAY,
    RELAY_OMEGA,
    RING,
    TWO_CLASSES,
    build,
    cycle_current,
    powers_of_ten,
    protocols,
    referenced,
)
from .second_methods import exact_cumulant_rates, exact_production, exact_traffic

OMEGAS = powers_of_ten(-2, 2)


@referenced("long_time")
def test_current_and_traffic_match_the_reference(protocol, expected):
    omegas, traffic = ([row[key] for row in expected] for key in ("omega", "traffic"))
    errors = ft.current(protocol, omega=omegas) - [row["cumulant_rates"][0] for row in expected]
    assert abs(errors / traffic).max() < 1e-12
    assert_allclose(ft.traffic(protocol, omega=omegas), traffic, rtol=1e-12)


@referenced("net_production")
def test_net_production_matches_the_reference(protocol, expected):
    for row in expected:
        value = ft.net_production(protocol, row["time"], omega=row["omega"], initial=row["initial"])
        assert value == pytest.approx(row["value"], rel=1e-9, abs=1e-9)


def test_the_cycle_follows_its_closed_form_over_twenty_decades():
    omegas = np.geomspace(1e-12, 1e8, 81)
    assert_allclose(ft.current(CYCLE, omega=omegas), cycle_current(omegas), rtol=0, atol=1e-12)
    assert ft.current(CYCLE, omega=1e-12) > 0
    assert ft.current(CYCLE, omega=1e8) == pytest.approx(4.986655006e-10, rel=1e-6, abs=0)


@given(protocols(rates=(-4, 6), shares=(-9, 0), zeros=True), powers_of_ten(-12, 8))
def test_current_is_accurate_on_hard_protocols(protocol, omega):
    error = ft.current(protocol, omega=omega) - exact_cumulant_rates(protocol, omega, 1)[0]
    assert abs(error) < 1e-12 * exact_traffic(protocol, omega)


@given(
    protocols(rates=(-4, 6), shares=(-6, 0), zeros=True), powers_of_ten(-3, 6), powers_of_ten(-2, 6)
)
def test_net_production_is_accurate_on_hard_protocols(protocol, omega, cycles):
    time, start = 0.9371 * cycles * 2 * np.pi / omega, np.eye(len(protocol.states))[0]
    value = ft.net_production(protocol, time, omega=omega, initial=start)
    assert value == pytest.approx(exact_production(protocol, omega, time, start), 1e-9, 1e-9)


@pytest.mark.parametrize(
    "rates",
    [
        [(1e-4, 2e-4, 1e6, 7e5), (3e-4, 1e-4, 3e5, 1e6)],
        [(1e6, 3e5, 1e-4, 1e-4), (1e-4, 2e-4, 1e6, 7e5), (1, 1, 1, 1)],
    ],
)
def test_net_production_survives_fast_shuttling(rates):
    protocol, time = ft.StepProtocol(ft.enzyme(*step) for step in rates), 6.1e6
    value = ft.net_production(protocol, time, omega=1, initial="E")
    assert value == pytest.approx(exact_production(protocol, 1, time, [1, 0]), rel=1e-12)


def test_shapes_follow_the_input():
    assert isinstance(ft.current(CYCLE, omega=1), float)
    assert ft.current(CYCLE, omega=np.ones((2, 3))).shape == (2, 3)
    assert ft.current(CYCLE, omega=[]).shape == (0,)
    assert ft.current(ft.enzyme(2, 3, 5, 7), omega=[1, 2]) == pytest.approx([-11 / 17] * 2)
    grid = ft.net_production(CYCLE, [[5, 0], [1, 5]], omega=1)
    assert grid[0, 0] == grid[1, 1] == pytest.approx(ft.net_production(CYCLE, 5, omega=1))
    assert grid[0, 1] == 0


def test_the_default_start_has_no_transient():
    times = np.arange(4) * np.pi
    assert_allclose(ft.net_production(RING, times, omega=2), ft.current(RING, omega=2) * times)


def test_two_closed_classes_have_a_production_but_no_current():
    for call in ft.current, ft.cumulant_rates, lambda network: ft.net_production(network, 1):
        with pytest.raises(ValueError, match="closed classes"):
            call(TWO_CLASSES)
    early, late = ft.net_production(TWO_CLASSES, [100, 101], initial="0")
    assert late - early == pytest.approx(1 / 8)


def test_an_absorbing_state_ends_all_activity():
    assert list(ft.cumulant_rates(ABSORBING)) == [0, 0]
    assert ft.net_production(ABSORBING, 1e9, initial="0") == pytest.approx(1, abs=1e-14)
    assert ft.current(ft.Network([ft.Jump("a", "a", 0, 1)])) == 0


def test_steps_of_one_jump_each():
    assert ft.current(RELAY, omega=RELAY_OMEGA) * 3 * np.log(10) == pytest.approx(3 / 7)
    assert ft.current(RELAY, omega=1e-6) * 2e6 * np.pi == pytest.approx(1 / 2)


def test_many_steps_and_times_are_joined_across_chunks():
    ring = [(i, (i + 1) % 12, int(i == 0)) for i in range(12)]
    few = build(ring, np.random.default_rng(0).uniform(1, 2, (3, 12)))
    many = ft.StepProtocol([network for network in few.networks for _ in range(700)])
    times = np.linspace(0, 20, 1000)
    assert ft.current(many, omega=1) == pytest.approx(ft.current(few, omega=1), rel=1e-12)
    assert_allclose(*(ft.net_production(p, times, omega=1) for p in (many, few)), atol=1e-11)


@given(protocols(zeros=True), OMEGAS)
def test_probability_is_conserved(protocol, omega):
    state = ft.state_probabilities(protocol, [0.1, 7, 1e5], omega=omega, initial="0")
    assert state.min() >= 0
    assert_allclose(state.sum(axis=1), 1, rtol=1e-14)


def same_cumulants(first, second, omega, factor=1):
    assert_allclose(
        ft.cumulant_rates(second, omega=omega * factor, order=3) / factor,
        ft.cumulant_rates(first, omega=omega, order=3),
        rtol=1e-9,
        atol=1e-12,
    )


@given(protocols(), OMEGAS)
def test_a_cyclic_shift_changes_nothing(protocol, omega):
    same_cumulants(protocol, protocol.reordered(np.roll(range(len(protocol.shares)), 1)), omega)


@given(protocols(), OMEGAS, st.floats(0.01, 0.99))
def test_splitting_a_step_changes_nothing(protocol, omega, cut):
    first, *rest = protocol.shares
    shares = [first * cut, first * (1 - cut), *rest]
    same_cumulants(
        protocol, ft.StepProtocol(protocol.networks[:1] + protocol.networks, shares), omega
    )


@given(protocols(), OMEGAS, powers_of_ten(-6, 6))
def test_the_unit_of_time_is_arbitrary(protocol, omega, factor):
    faster = [
        ft.Network(ft.Jump(j.source, j.target, j.rate * factor, j.count) for j in network.jumps)
        for network in protocol.networks
    ]
    same_cumulants(protocol, ft.StepProtocol(faster, protocol.shares), omega, factor)


@given(*[powers_of_ten(-3, 3)] * 3)
def test_detailed_balance_carries_no_current(k1, k_minus1, k2):
    network = ft.enzyme(k1, k_minus1, k2, k1 * k2 / k_minus1)
    assert abs(ft.current(network)) < 1e-14 * ft.traffic(network)
