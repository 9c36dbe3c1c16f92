import mpmath as mp
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import floquet_teach as ft

from .examples import ABSORBING, CYCLE, RELAY, RING, circle, powers_of_ten, protocols
from .second_methods import exact_exponent


@given(protocols(rates=(-4, 6), shares=(-6, 0), zeros=True), powers_of_ten(-6, 8), st.floats(-3, 3))
def test_scaled_cgf_is_the_largest_tilted_exponent(protocol, omega, s):
    with mp.workdps(80):
        expected = float(exact_exponent(protocol, omega, s))
    fastest = max(jump.rate for network in protocol.networks for jump in network.jumps)
    assert ft.scaled_cgf(protocol, s, omega=omega) == pytest.approx(
        expected, 1e-12, 1e-13 * fastest
    )


def test_a_transient_state_plays_no_part_in_the_long_run():
    busy_then_absorbed = ft.Network([*ABSORBING.jumps, ft.Jump("0", "0", 5, 1)])
    assert ft.scaled_cgf(busy_then_absorbed, 2.0) == pytest.approx(0, abs=1e-13)


def test_rate_function_of_a_poisson_process():
    counter, j = ft.Network([ft.Jump("a", "a", 2, 1)]), np.array([1e-3, 0.5, 2, 30])
    assert_allclose(ft.rate_function(counter, j), j * np.log(j / 2) - j + 2, atol=1e-12)
    assert_allclose(ft.rate_function(counter, [-1e-3, 0]), [np.inf, 2])


@pytest.mark.parametrize("protocol", [RING, circle()])
def test_rate_function_is_parabolic_near_the_current(protocol):
    mean, variance = ft.cumulant_rates(protocol, omega=3)
    below, at, above = ft.rate_function(protocol, mean + np.array([-1e-2, 0, 1e-2]), omega=3)
    assert at < 1e-13
    assert below + above == pytest.approx(1e-4 / variance, rel=1e-3)


def test_rate_function_sets_the_decay_of_the_exact_distribution():
    chances = []
    for time in 40, 80:
        counts, probabilities = ft.count_distribution(CYCLE, time, omega=2 * np.pi)
        chances.append(probabilities[counts == time // 2][0] * time**0.5)
    decay = np.log(chances[0] / chances[1]) / 40
    assert decay == pytest.approx(ft.rate_function(CYCLE, 0.5, omega=2 * np.pi), rel=1e-3)


def test_a_static_enzyme_obeys_the_fluctuation_theorem():
    network, affinity = ft.enzyme(2, 3, 5, 7), np.log(10 / 21)
    assert ft.entropy_production(network) == pytest.approx(-11 / 17 * affinity)
    forward, backward = ft.rate_function(network, [0.8, -0.8])
    assert backward - forward == pytest.approx(0.8 * affinity)


def test_a_slow_cycle_dissipates_the_relative_entropy_of_each_switch():
    steps = [ft.enzyme(1, 1, 1, 1), ft.enzyme(3, 1, 1, 3)]
    p, q = (network.stationary_state() for network in steps)
    found = ft.entropy_production(ft.StepProtocol(steps), omega=2 * np.pi / 100)
    assert found * 100 == pytest.approx((p - q) @ np.log(p / q))


def test_one_way_jumps_cost_infinite_entropy_only_if_they_recur():
    assert list(ft.entropy_production(RELAY, omega=[1, 2])) == [np.inf] * 2
    assert ft.entropy_production(ABSORBING) == 0


@given(protocols(), powers_of_ten(-1, 2))
def test_the_uncertainty_relation_for_periodic_driving(protocol, omega):
    mean, variance = ft.cumulant_rates(protocol, omega=omega)
    response = np.diff(ft.current(protocol, omega=omega * np.exp([-1e-4, 1e-4])))[0] / 2e-4
    assert ft.entropy_production(protocol, omega=omega) * variance / 2 >= (mean - response) ** 2
