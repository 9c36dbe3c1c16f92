"""Numbers and claims in lesson 05 that no cell prints. `stated` reads the prose."""

import numpy as np
from numpy.testing import assert_allclose
from pytest import approx, raises

import floquet_teach as ft
from floquet_teach import explorers, figures
from floquet_teach.explorers.lesson08 import skewed_cycle

from ..theory.examples import CYCLE
from .notebooks import answer, corners, ring, stated, steps


def test_harmonics_commutators_and_errors():
    terms = [
        (minus @ plus - plus @ minus)[1, 0] * 1j / m
        for m in (1, 2)
        for minus, plus in [ft.fourier_components(CYCLE, [-m, m], chi=0.7)]
    ]
    _, first, second = ft.van_vleck_terms(CYCLE, order=2, chi=0.7)
    one, two = 100 * (np.cumsum(terms) / first[1, 0]).real
    assert (one, two) == (stated(5, "alone gives {}%"), stated(5, "Two give {}%"))
    assert f"{two:.1f}%" in explorers.HarmonicsExplorer().readout[0]
    assert abs(second).max() > 0.1
    pair = CYCLE.networks[1:]  # The commutator counts τ²/2 between the two orders.
    there, back = (
        ft.net_production(ft.StepProtocol(order), 2e-3, omega=np.pi / 1e-3, initial=[0.5, 0.5])
        for order in (pair, pair[::-1])
    )
    assert there - back == approx(1e-6 / 2, rel=0.01)
    assert ft.high_frequency_coefficients(CYCLE, order=2)[2] == approx(0, abs=1e-12)
    generators = [step.generator(0.4) for step in skewed_cycle().networks]
    first = ft.van_vleck_terms(skewed_cycle(), order=1, chi=0.4)[1]
    assert_allclose(answer("first-order-term")(*generators, 2 * np.pi), first, atol=1e-14)
    for silent in steps((3, 1, 2, 1), (1, 5, 1, 1)), corners((1, 1), (2, 1), (5, 1)):
        assert_allclose(ft.van_vleck_terms(silent, order=1, chi=0.4)[1], 0, atol=1e-12)
    stronger = corners((1, 1), (3, 1), (1, 3))
    assert ft.effective_rates(stronger, omega=2 * np.pi)["E", "ES", 0] == approx(5 / 3 + 4 / 54)
    assert ft.high_frequency_current(stronger, omega=2 * np.pi) == approx(
        answer("effective-current")
    )
    new = ft.effective_rates(steps((1, 1, 2, 1), (2, 1, 1, 1), (1, 1, 1, 2)), omega=9)
    assert new["E", "E", 1] == approx(-new["ES", "ES", 1]) != 0
    components = ft.fourier_components(ft.StepProtocol(CYCLE.networks, [2, 5, 3]), 2)
    edges, generators = np.array([0, 0.2, 0.7, 1]), [step.generator() for step in CYCLE.networks]
    assert_allclose(answer("fourier-component")(generators, edges, 2), components, atol=1e-14)
    minus, plus = ft.fourier_components(CYCLE, [-1, 1], chi=0.7)
    closed_form = 4j * np.pi**3 / (81 * 3**0.5) * (minus @ plus - plus @ minus)
    assert_allclose(closed_form, ft.van_vleck_terms(CYCLE, order=1, chi=0.7)[1], atol=1e-12)


def commutator(a, b):
    return a @ b - b @ a


def test_the_occupancy_by_hand():
    tau = 1e-4
    times = tau * np.array([0, 0.5, 1.5, 2.5])
    x = ft.state_probabilities(CYCLE, times, omega=2 * np.pi / (3 * tau))[:, 1]
    assert (x - 4 / 7) / tau == approx([1 / 7, 0, -1 / 14, 1 / 14], abs=1e-3)
    rested = ft.StepProtocol(CYCLE.networks, [2, 1, 1])
    assert ft.current(rested, omega=2e3 * np.pi) * 1e3 == approx(answer("fast-long-rest"), rel=1e-4)


def test_the_magnus_term_is_that_of_the_logarithm():
    a, b, c = (step.generator(0.4) for step in skewed_cycle().networks)
    switches, period = [commutator(b, a), commutator(c, b), commutator(a, c)], 1e-4
    for order, signs in ([a, b, c], [1, 1, -1]), ([b, c, a], answer("magnus-start")):
        exact = ft.textbook.effective_generator(order, [period / 3] * 3)
        expected = np.tensordot(signs, switches, 1) / 18
        assert_allclose((exact - (a + b + c) / 3) / period, expected, atol=1e-3)


def test_the_commutators_by_hand():
    a, b, c = (step.generator(0.7) for step in CYCLE.networks)
    z = np.exp(0.7j)
    assert commutator(c, b) == approx((1 / z - 1) * np.array([[-1 - z, 0], [-1, 1 + z]]))
    for m in 1, 2, 3, 4:
        factor = -3j / (2 * np.pi**2 * m**2) * np.sin(2 * np.pi * m / 3)
        components = ft.fourier_components(CYCLE, [-m, m], chi=0.7)
        assert commutator(*components) == approx(factor * commutator(c - a, b - a))


def test_the_terms_of_the_next_order():
    protocol, phases = skewed_cycle(), np.array([0.3 - 1e-4, 0.3, 0.3 + 1e-4])
    kicks = [ft.kick_operator(protocol, phases, omega=1, order=n, chi=0.4) for n in (1, 2, 3)]
    v1, second, third = np.diff(kicks, axis=0, prepend=0)
    v2, v3 = second + v1 @ v1 / 2, third + (v1 @ second + second @ v1) / 2 + v1 @ v1 @ v1 / 6
    w0, w1, w2 = ft.van_vleck_terms(protocol, order=2, chi=0.4)
    terms = {
        "a": (v2[0] - v2[2]) / 2e-4,
        "b": (v3[0] - v3[2]) / 2e-4,
        "c": protocol.networks[0].generator(0.4) @ v2[1],
        "d": -v1[1] @ w1,
        "e": -v2[1] @ w1,
    }
    chosen = sum(terms[letter] for letter in answer("next-order-terms"))
    assert_allclose(chosen, v2[1] @ w0 + w2, atol=1e-5)


def test_the_kick_of_two_steps():
    a, b = CYCLE.networks[:2]
    kick = ft.kick_operator(ft.StepProtocol([a, b], [3, 7]), 0, omega=2 * np.pi, order=1)
    assert kick == approx(answer("two-step-kick")(0.3) * (a.generator() - b.generator()))


def test_which_cycles_have_a_correction():
    a, b, c = (1, 1), (2, 1), (1, 2)
    cycles = {"a": [a, b, (5, 1)], "b": [a, b, c, a], "c": [a, b, c, b], "d": [a, b, (2, 2), c]}
    terms = {k: ft.van_vleck_terms(corners(*v), order=1, chi=0.4)[1] for k, v in cycles.items()}
    assert {k for k, term in terms.items() if abs(term).max() > 1e-9} == answer("which-first-order")


def test_the_learners_limit_errs_at_second_order():
    rates, shares = [(2, 3, 5), (1, 4, 0.5), (6, 1, 2)], np.array([0.2, 0.5, 0.3])
    protocol = ft.StepProtocol([ring(forward) for forward in rates], shares)
    jumps = [[(i, (i + 1) % 3, k, int(i == 2)) for i, k in enumerate(row)] for row in rates]
    long, short = (
        answer("high-frequency-current")(jumps, period * shares)
        - ft.current(protocol, omega=2 * np.pi / period)
        for period in (2e-3, 1e-3)
    )
    assert long / short == approx(4, rel=0.02)
    term = answer("first-van-vleck-term")(
        [step.generator(0.4) for step in protocol.networks], shares
    )
    assert term == approx(ft.van_vleck_terms(protocol, order=1, chi=0.4)[1])


def test_the_circular_drive():
    phases = 2 * np.pi * (np.arange(200) + 0.5) / 200
    mean, x, y = (step.generator(0.4) for step in skewed_cycle().networks)
    generators = [mean + x * np.cos(phase) + y * np.sin(phase) for phase in phases]
    term = ft.textbook.first_van_vleck_term(generators, [1 / 200] * 200)
    assert term == approx(answer("circular-drive") * commutator(x, y), rel=1e-3)


def test_what_the_first_order_misses():
    omegas = np.arange(10, 100)
    errors = ft.high_frequency_current(CYCLE, omega=omegas) / ft.current(CYCLE, omega=omegas) - 1
    assert omegas[errors > 0.1].max() + 1 == stated(5, r"from about $\Omega = {}$")
    shift = 2 * np.pi / 30 / 54
    cost = 2 * shift / (14 / 3) * np.log((4 / 3 + shift) / (4 / 3 - shift))
    assert cost == stated(5, "effective rates give about {},")
    assert ft.entropy_production(CYCLE, omega=30) == stated(5, "real enzyme dissipates {},")


def test_the_figures():
    assert [p.artists["area"].get_text() for p in figures.kick_figure().panels] == [
        "+T/54",
        "−T/54",
    ]
    fast, slow = (figures.pendulum_figure(0.2, 0.01, hertz).panels[1].data for hertz in (45, 25))
    assert abs(fast["shaken"][1]).max() < 15
    assert min(fast["still"][1].max(), slow["shaken"][1].max()) > 90
    with raises(ft.Refusal, match="amplitude"):
        figures.pendulum_figure(0, 0.01, 45)


def magnus(generators, period):
    """Return the first-order Floquet–Magnus generator of equal steps."""
    pairs = [X @ Y - Y @ X for a, X in enumerate(generators) for Y in generators[:a]]
    return np.mean(generators, axis=0) + period / (2 * len(generators) ** 2) * sum(pairs)


def test_magnus_eigenvalues_agree_only_to_first_order():
    A, B, C = (network.generator(1.0) for network in CYCLE.networks)

    def difference(period):
        orders = [A, B, C], [B, C, A]
        one, other = (max(np.linalg.eigvals(magnus(W, period)), key=np.real) for W in orders)
        return abs(one - other)

    assert difference(0.4) > 1e-3
    assert difference(0.4) / difference(0.2) == approx(4, rel=0.02)


def test_two_steps_do_have_a_magnus_correction():
    pair = [network.generator(1.0) for network in CYCLE.networks[1:]]
    assert abs(magnus(pair, 1) - np.mean(pair, axis=0)).max() > 0.1
