import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import floquet_teach as ft

from .examples import CYCLE, FIVE_STEPS, RING, circle, referenced
from .second_methods import exact_generator, exact_propagator


def slope(omegas, errors):
    return np.polyfit(np.log(omegas), np.log(np.abs(errors)), 1)[0]


@referenced("van_vleck_terms")
def test_terms_match_the_reference(protocol, expected):
    terms = ft.van_vleck_terms(protocol, order=4, chi=expected["chi"])
    assert_allclose(terms, np.array(expected["real"]) + 1j * np.array(expected["imag"]), 0, 1e-10)


def test_terms_do_not_change_when_steps_are_split_across_chunks():
    split = ft.StepProtocol(np.repeat(RING.networks, 400), np.repeat(RING.shares, 400))
    assert_allclose(*(ft.van_vleck_terms(p, order=4) for p in (split, RING)), atol=1e-8)
    kicks = (ft.kick_operator(p, [0.05, 0.3], omega=20, order=4) for p in (split, RING))
    assert_allclose(*kicks, atol=1e-12)


@pytest.mark.parametrize("order", range(7))
def test_each_order_of_the_generator_gains_a_power_of_omega(order):
    """The exact stroboscopic generator, with the kick undone, is the van Vleck generator."""
    terms, omegas = ft.van_vleck_terms(FIVE_STEPS, order=order, chi=0.3), np.array([150.0, 200.0])
    errors = []
    with mp.workdps(60):
        for omega in omegas:
            exact = mp.logm(exact_propagator(FIVE_STEPS, omega, 0.3j)) * omega / (2 * mp.pi)
            kick = ft.kick_operator(FIVE_STEPS, 0, omega=omega, order=12, chi=0.3)
            exact = expm(-kick) @ np.array(exact.tolist(), complex) @ expm(kick)
            errors.append(abs(exact - sum(w / omega**p for p, w in enumerate(terms))).max())
    assert slope(omegas, errors) == pytest.approx(-order - 1, abs=0.25)


def test_all_twelve_orders_have_the_exact_invariant():
    """The series of tr W_eff², by Cauchy's formula on a circle of complex 1/Ω."""
    radius, turns = 0.02, np.arange(48)
    with mp.workdps(40):
        values = []
        for turn in turns:
            period = 2 * mp.pi * radius * mp.expjpi(mp.mpf(int(turn)) / 24)
            cycle = mp.eye(3)
            for network, share in zip(RING.networks, RING.shares, strict=True):
                cycle = (
                    mp.expm(exact_generator(network, RING.states, 0.3j) * period * share) * cycle
                )
            values.append(mp.fsum((mp.log(m) / period) ** 2 for m in mp.eig(cycle, right=False)))
        exact = [
            complex(mp.fsum(v * mp.expjpi(mp.mpf(-p * k) / 24) for k, v in enumerate(values)))
            / (48 * radius**p)
            for p in range(13)
        ]
    w = ft.van_vleck_terms(RING, order=12, chi=0.3)
    found = [sum(np.trace(w[q] @ w[p - q]) for q in range(p + 1)) for p in range(13)]
    assert_allclose(found, exact, rtol=1e-9)


@pytest.mark.parametrize("protocol", [FIVE_STEPS, RING])
@pytest.mark.parametrize("order", range(5))
def test_each_order_of_the_current_gains_a_power_of_omega(protocol, order):
    omegas = np.array([600.0, 900.0])
    errors = ft.high_frequency_current(protocol, omega=omegas, order=order)
    errors -= ft.current(protocol, omega=omegas)
    assert slope(omegas, errors) == pytest.approx(-order - 1, abs=0.25)


@pytest.mark.parametrize("protocol", [RING, circle()])
@pytest.mark.parametrize("order", range(4))
def test_each_order_of_the_kick_gains_a_power_of_omega(protocol, order):
    omegas, errors = [1500, 3000] if protocol is RING else [200, 400], []
    terms = ft.van_vleck_terms(protocol, order=order, chi=0.4)
    for omega in omegas:
        t0, t = 1.1 / omega, 9.3 / omega
        k0, k = ft.kick_operator(protocol, [t0, t], omega=omega, order=order, chi=0.4)
        generator = sum(w / omega**p for p, w in enumerate(terms))
        rebuilt = expm(k) @ expm(generator * (t - t0)) @ expm(-k0)
        errors.append(
            abs(rebuilt - ft.propagator(protocol, t, omega=omega, chi=0.4, start=t0)).max()
        )
    assert slope(omegas, errors) == pytest.approx(-order - 1, abs=0.15)


def test_the_cycles_series_is_that_of_its_closed_form():
    with mp.workdps(40):
        rise = [mp.taylor(lambda t, k=k: -mp.expm1(-k * t / 3), 0, 14)[1:] for k in (4, 5, 14)]
        first, second, whole = (np.array(series) for series in rise)
        top = np.convolve(first, np.convolve(second, second))[:12]
        ratio = mp.lu_solve(
            mp.matrix([[whole[i - j] if i >= j else 0 for j in range(12)] for i in range(12)]), top
        )
    expected = np.array([0, *map(float, ratio)]) / 100
    found = ft.high_frequency_coefficients(CYCLE, order=12) / (2 * np.pi) ** np.arange(13)
    assert_allclose(found, expected, atol=1e-13)
    assert_allclose(found[[1, 3, 5]], [1 / 126, -65 / 13608, 1979 / 734832])


@pytest.mark.parametrize("steps", range(1, 7))
def test_the_zeta_formula_agrees_with_the_recursion(steps):
    protocol = ft.StepProtocol((RING.networks + RING.networks[::-2])[:steps])
    recursion = ft.van_vleck_terms(protocol, order=2, chi=0.3)
    assert_allclose(ft.zeta_terms(protocol, chi=0.3), recursion, atol=1e-11)


def test_the_zeta_formula_refuses_unequal_steps():
    with pytest.raises(ValueError, match="equal length"):
        ft.zeta_terms(RING)


def test_lattice_sum_is_the_double_sum():
    u, v = np.meshgrid(np.arange(-400, 401) + 0.2, np.arange(-400, 401) + 0.6)
    assert ft.lattice_sum(0.2, 0.6) == pytest.approx((1 / (u**2 * v**2 * (u - v))).sum(), rel=1e-4)
    with pytest.raises(ValueError, match="diverges"):
        ft.lattice_sum(0.5, 1.5)


def test_fourier_components_are_the_integrals():
    phases = 2 * np.pi * (np.arange(1300) + 0.5) / 1300
    stepped = np.repeat([n.generator(0.3) for n in RING.networks], [200, 300, 300, 500], axis=0)
    smooth = np.array([circle().network_at(x).generator(0.3) for x in phases[::50]])
    m = np.array([-3, -1, 0, 1, 2])
    for protocol, stack, x in (RING, stepped, phases), (circle(), smooth, phases[::50]):
        integral = np.tensordot(np.exp(1j * np.outer(m, x)), stack, 1) / len(x)
        assert_allclose(ft.fourier_components(protocol, m, chi=0.3), integral, atol=2e-5)


def test_effective_rates_of_the_cycle():
    rates = ft.effective_rates(CYCLE, omega=np.pi)
    assert list(rates) == [("E", "ES", 0), ("ES", "E", 0), ("ES", "E", 1), ("E", "ES", -1)]
    assert_allclose(list(rates.values()), [4 / 3 + 2 / 54, 1, 1, 4 / 3 - 2 / 54])
    assert ft.effective_rates(CYCLE, omega=2 * np.pi / 73)["E", "ES", -1] < 0


def test_effective_rates_rebuild_the_generator():
    generator = np.zeros((3, 3), complex)
    for (source, target, count), rate in ft.effective_rates(RING, omega=20, order=2).items():
        generator[int(target), int(source)] += rate * np.exp(0.7j * count)
        generator[int(source), int(source)] -= rate
    terms = ft.van_vleck_terms(RING, order=2, chi=0.7)
    assert_allclose(generator, terms[0] + terms[1] / 20 + terms[2] / 400, atol=1e-12)


@pytest.mark.parametrize(
    "matrix",
    [RING.networks[0].generator(), [[2, 1, 0], [0, 0, 1], [0, 0, 0]], [[1j, 2], [0, 3]], [[0]]],
)
def test_drazin_inverse_meets_its_definition(matrix):
    inverse, matrix = ft.drazin_inverse(matrix), np.array(matrix)
    assert_allclose(inverse @ matrix, matrix @ inverse, atol=1e-13)
    assert_allclose(inverse @ matrix @ inverse, inverse, atol=1e-13)
    assert_allclose(matrix @ matrix @ matrix @ inverse, matrix @ matrix, atol=1e-11)


def test_the_residual_is_bounded_and_its_parts_behave():
    times = np.array([0.1, 0.1 + np.pi, 0.1 + 1000 * np.pi])
    parts = ft.production_parts(RING, times, omega=2, initial="1")
    assert_allclose(
        parts.linear + parts.residual, ft.net_production(RING, times, omega=2, initial="1")
    )
    assert np.ptp(parts.oscillation) < 1e-10
    assert parts.transient[2] == pytest.approx(parts.transient[1], abs=1e-9)
    assert_allclose(ft.production_parts(RING, times, omega=2).transient, 0, atol=1e-10)


def test_the_papers_residual_is_right_to_first_order():
    def error(omega):
        m, time = np.r_[-3000:0, 1:3001], 0.3 + 0.37 / omega
        time -= time % (2 * np.pi / omega) - 1 / omega
        below, above = (ft.fourier_components(RING, m, chi=h) for h in (-1e-6, 1e-6))
        currents = -1j * (above - below) / 2e-6
        below, w, above = (
            np.tensordot([1, 1 / omega], ft.van_vleck_terms(RING, order=1, chi=h), 1)
            for h in (-1e-6, 0, 1e-6)
        )
        kicked = expm(-ft.kick_operator(RING, 0, omega=omega))[:, 0]
        evolved = expm(w * time) @ kicked
        transient = (-1j * (above - below) / 2e-6) @ ft.drazin_inverse(w) @ (evolved - kicked)
        ends = kicked - np.exp(-1j * m * omega * time)[:, None] * evolved
        ripple = (currents.sum(axis=1) * ends / (1j * m * omega)[:, None]).sum()
        exact = ft.production_parts(RING, time, omega=omega, initial="0").residual
        return transient.sum() + ripple - exact

    assert slope([100, 400], [error(100), error(400)]) == pytest.approx(-2, abs=0.2)
