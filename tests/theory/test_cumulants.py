import numpy as np
import pytest
from hypothesis import given, settings
from numpy.testing import assert_allclose
from scipy.linalg import expm
from scipy.stats import poisson, skellam

import floquet_teach as ft

from .examples import (
    ABSORBING,
    CYCLE,
    RELAY,
    RING,
    TWO_CLASSES,
    build,
    powers_of_ten,
    protocols,
    referenced,
)
from .second_methods import exact_cumulant_rates, exact_traffic


def assert_accurate(found, exact, traffic):
    assert (abs(found - exact) < 1e-7 * np.maximum(np.abs(exact), max(exact[1], traffic))).all()


@referenced("long_time")
def test_cumulant_rates_match_the_reference(protocol, expected):
    order = len(expected[0]["cumulant_rates"])
    found = ft.cumulant_rates(protocol, omega=[row["omega"] for row in expected], order=order)
    for values, row in zip(found, expected, strict=True):
        assert_accurate(values, row["cumulant_rates"], row["traffic"])


@settings(max_examples=15)
@given(protocols(rates=(-4, 6), shares=(-9, 0), zeros=True), powers_of_ten(-6, 6))
def test_cumulant_rates_are_accurate_on_hard_protocols(protocol, omega):
    found = ft.cumulant_rates(protocol, omega=omega, order=4)
    assert_accurate(found, exact_cumulant_rates(protocol, omega, 4), exact_traffic(protocol, omega))


@pytest.mark.parametrize("omega", [1e-12, 1e-6, 1, 1e6])
def test_order_eight(omega):
    found = ft.cumulant_rates(CYCLE, omega=omega, order=8)
    assert_accurate(found, exact_cumulant_rates(CYCLE, omega, 8), 1)


def test_a_rare_trap_does_not_spoil_the_other_states():
    trap = build(
        [(0, 1, 0), (1, 1, 1), (1, 2, 0), (2, 1, 0)], [[1e-4, 1e6, 1, 1], [1e-4, 1e5, 2, 1]]
    )
    found = ft.cumulant_rates(trap, omega=1e-3, order=4)
    assert_accurate(found, exact_cumulant_rates(trap, 1e-3, 4), 0)


def test_static_enzymes():
    assert_allclose(
        ft.cumulant_rates(ft.enzyme(0.1, 0, 0.5, 0), order=3), [1 / 12, 13 / 216, 43 / 1296]
    )
    assert_allclose(
        ft.cumulant_rates(ft.enzyme(2, 3, 5, 7), order=3), [-11 / 17, 1.7742723387, -0.2418616804]
    )


def test_a_cycle_that_only_swaps_states_is_a_clock():
    assert_allclose(ft.cumulant_rates(RELAY, omega=1e-4) * 2e4 * np.pi, [0.5, 0], atol=1e-12)


def test_fano_factor():
    assert ft.fano_factor(ft.enzyme(1, 0, 1, 0)) == pytest.approx(0.5)
    assert ft.fano_factor(ft.enzyme(1, 1, 1, 1)) == np.inf
    assert ft.fano_factor(CYCLE.reversed(), omega=[0.2 * np.pi]) > 500
    with pytest.raises(ValueError, match="0/0"):
        ft.fano_factor(ABSORBING)


@pytest.mark.parametrize("time", [0, 1e-3, 3, 1e4])
def test_distribution_of_a_random_walk_is_skellams(time):
    walk = ft.Network([ft.Jump("a", "a", 2, 1), ft.Jump("a", "a", 0.5, -1)])
    counts, probabilities = ft.count_distribution(walk, time)
    exact = skellam.pmf(counts, 2 * time, 0.5 * time) if time else counts == 0
    assert_allclose(probabilities, exact, atol=1e-13)
    assert probabilities.sum() == pytest.approx(1, abs=1e-11)


def test_distribution_solves_the_master_equation_on_the_lattice():
    state = np.zeros(2 * 41)
    state[2 * 20] = 1
    for network, dwell in zip(CYCLE.networks * 2, [1, 1, 1, 1, 0.5, 0], strict=True):
        k1, k_minus1, k2, k_minus2 = (jump.rate for jump in network.jumps)
        lattice = np.kron(np.eye(41), [[-k1 - k_minus2, k_minus1], [k1, -k_minus1 - k2]])
        lattice += np.kron(np.eye(41, k=-1), [[0, k2], [0, 0]])
        lattice += np.kron(np.eye(41, k=1), [[0, 0], [k_minus2, 0]])
        state = expm(lattice * dwell) @ state
    counts, probabilities = ft.count_distribution(CYCLE, 4.5, omega=2 * np.pi / 3, initial="E")
    assert_allclose(probabilities, state.reshape(41, 2).sum(axis=1)[counts + 20], atol=1e-14)


def test_distribution_finds_a_rare_distant_peak():
    network = ft.Network([ft.Jump("slow", "slow", 1, 1), ft.Jump("fast", "fast", 500, 1)])
    counts, probabilities = ft.count_distribution(network, 1, initial=[1 - 1e-8, 1e-8])
    exact = (1 - 1e-8) * poisson.pmf(counts, 1) + 1e-8 * poisson.pmf(counts, 500)
    assert counts[-1] > 550
    assert_allclose(probabilities, exact, atol=1e-14)


def test_a_rare_tail_beyond_the_limit_is_refused():
    network = ft.Network([ft.Jump("slow", "slow", 1, 1), ft.Jump("fast", "fast", 2e6, 1)])
    with pytest.raises(ValueError, match="1,000,000 bins"):
        ft.count_distribution(network, 1, initial=[1 - 1e-10, 1e-10])


def test_distribution_survives_stiff_rates_and_long_times():
    counts, probabilities = ft.count_distribution(ft.enzyme(1e6, 1e6, 1e-4, 0), 1e6)
    assert_allclose(probabilities, poisson.pmf(counts, 50), atol=1e-9)
    counts, probabilities = ft.count_distribution(TWO_CLASSES, 1e3, initial="0")
    assert (counts[0], probabilities[0]) == (0, pytest.approx(3 / 4))


def test_distribution_has_the_mean_of_net_production():
    counts, probabilities = ft.count_distribution(RING, 1234.5, omega=2)
    assert counts @ probabilities == pytest.approx(ft.net_production(RING, 1234.5, omega=2), 1e-10)
