import numpy as np
import pytest
from hypothesis import given
from numpy.testing import assert_allclose

import floquet_teach as ft

from .examples import CYCLE, RELAY, RING, circle, protocols, referenced


@referenced("pumped_per_cycle")
def test_pumped_count_matches_the_reference(protocol, expected):
    assert ft.pumped_per_cycle(protocol) == pytest.approx(expected, rel=1e-11)


@referenced("dynamical_current")
def test_dynamical_current_matches_the_reference(protocol, expected):
    assert ft.dynamical_current(protocol) == pytest.approx(expected, rel=1e-12, abs=1e-15)


@given(protocols())
def test_the_slow_limit_is_the_limit_of_the_current(protocol):
    omega = ft.slow_limit_frequency(protocol) / 40
    slow = ft.dynamical_current(protocol) + ft.pumped_per_cycle(protocol) * omega / (2 * np.pi)
    assert slow == pytest.approx(ft.current(protocol, omega=omega), abs=1e-13)


def test_what_does_not_generalise():
    uneven = ft.StepProtocol([ft.enzyme(1, 1, 1, 1), ft.enzyme(4, 2, 1, 1), ft.enzyme(1, 1, 3, 2)])
    assert ft.pumped_per_cycle(uneven) == pytest.approx(0.0733418367)
    assert ft.pumped_per_cycle(uneven.reversed()) == pytest.approx(0.0644132653)
    two = ft.StepProtocol([ft.enzyme(3, 1, 1, 1), ft.enzyme(1, 1, 3, 1)])
    assert ft.pumped_per_cycle(two) == pytest.approx(1 / 9)


@pytest.mark.parametrize("protocol", [CYCLE, RING, circle()])
def test_the_phase_has_the_pumped_count_as_its_slope(protocol):
    slope = ft.geometric_phase(protocol, 1e-4) / 1e-4
    assert slope == pytest.approx(ft.pumped_per_cycle(protocol), rel=1e-6)


def test_the_phase_refuses_a_tie():
    with pytest.raises(ValueError, match="equally dominant"):
        ft.geometric_phase(CYCLE, np.pi)


@pytest.mark.parametrize("quantity", [ft.pumped_per_cycle, ft.dynamical_current])
def test_the_slow_limit_names_a_step_that_cannot_relax(quantity):
    with pytest.raises(ValueError, match="Step 0 has no unique stationary state"):
        quantity(RELAY)


def test_gaps_and_validity():
    assert_allclose(ft.relaxation_gaps(CYCLE), [4, 5, 5])
    assert ft.slow_limit_frequency(CYCLE) == pytest.approx(8 * np.pi / 3)
    assert ft.slow_limit_frequency(RELAY) == 0
    assert ft.slow_limit_frequency(circle()) == pytest.approx(4 - 0.5**0.5)


@pytest.mark.parametrize(("centre", "radius"), [(1, 0.5), (1, 1), (5, 0.01)])
def test_a_slow_circle_pumps_its_closed_form(centre, radius):
    expected = 2 * np.pi * radius**2 / ((2 * centre + 2) ** 2 - 2 * radius**2) ** 1.5
    assert ft.pumped_per_cycle(circle(centre, radius)) == pytest.approx(expected, rel=1e-9)


def test_curvature_of_the_enzyme_up_to_the_edge_of_its_range():
    x, y = np.meshgrid([0, 1e-17, 0.3, 4], [0, 1, 250])
    found = ft.berry_curvature(lambda x, y: ft.enzyme(x, 2, 3, y), x, y)
    assert_allclose(found, 5 / (x + y + 5) ** 3, rtol=1e-8)


@pytest.mark.parametrize("unit", [1e-6, 1, 1e6])
def test_curvature_in_other_coordinates_gains_the_jacobian(unit):
    x, y = np.array([0, -1e-16, 0.7, -2, 9]), 0.2
    found = ft.berry_curvature(
        lambda x, y: ft.enzyme(np.exp(x / unit), 1, 1, np.exp(y)), x * unit, y
    )
    assert_allclose(found * unit, 2 * np.exp(x + y) / (np.exp(x) + np.exp(y) + 2) ** 3, rtol=1e-7)


def test_curvature_of_a_ring_is_what_a_tiny_loop_pumps():
    def ring(x, y):
        first, second, *rest = RING.networks[0].jumps
        return ft.Network(
            [
                ft.Jump("0", "1", first.rate * x**2),
                ft.Jump("1", "0", second.rate),
                *rest,
                ft.Jump("2", "0", y, 1),
            ]
        )

    loop = ft.SmoothProtocol(lambda t: ring(1 + 1e-3 * np.cos(t), 2 + 1e-3 * np.sin(t)))
    flux = ft.berry_curvature(ring, 1, 2) * np.pi * 1e-6
    assert flux == pytest.approx(ft.pumped_per_cycle(loop), rel=1e-5, abs=0)
