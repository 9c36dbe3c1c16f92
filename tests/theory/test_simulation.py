import numpy as np
import pytest
from scipy.stats import chi2

import floquet_teach as ft

from .examples import ABSORBING, CYCLE, FIVE_STEPS, RELAY, RING, circle

RUNS = 20_000
BLINKING = ft.SmoothProtocol(lambda x: ft.Network([ft.Jump("a", "a", 1 - np.cos(x), 1)]))
FLASH = ft.StepProtocol([ft.enzyme(1e6, 0, 0, 0), ft.enzyme(0, 0, 1, 0)], [1e-6, 1])


@pytest.mark.parametrize(
    ("protocol", "omega"),
    [
        (ft.enzyme(2, 3, 5, 7), None),
        (FIVE_STEPS, 0.9),
        (FIVE_STEPS, 1e8),
        (RING, 7),
        (RELAY, 2),
        (FLASH, 5),
        (circle(2, 1.9), 1.5),
        (BLINKING, 1),
    ],
)
def test_simulation_follows_the_exact_distribution(protocol, omega):
    times, start = [0.7, 2 * np.pi], protocol.states[0]
    result = ft.simulate(protocol, times, omega=omega, runs=RUNS, initial=start, seed=1)
    for column, time in enumerate(times):
        counts, probabilities = ft.count_distribution(protocol, time, omega=omega, initial=start)
        seen = (result.counts[:, column, None] == counts).sum(axis=0)
        common = RUNS * probabilities > 10
        misfit = ((seen - RUNS * probabilities) ** 2)[common] / (RUNS * probabilities[common])
        assert misfit.sum() < chi2.ppf(0.9999, common.sum())
        p = ft.state_probabilities(protocol, time, omega=omega, initial=start)[0]
        share = (result.states[:, column] == 0).mean()
        assert abs(share - p) <= 4 * np.sqrt(p * (1 - p) / RUNS)


def test_a_rate_that_vanishes_at_both_output_times_is_poisson():
    counts = ft.simulate(BLINKING, [0, 2 * np.pi], omega=1, runs=RUNS, seed=2).counts[:, 1]
    mean = 2 * np.pi
    assert abs(counts.mean() - mean) < 4 * np.sqrt(mean / RUNS)
    assert abs(counts.var() - mean) < 4 * np.sqrt((mean + 2 * mean**2) / RUNS)


@pytest.mark.parametrize("protocol", [CYCLE, BLINKING])
def test_the_output_grid_does_not_change_the_paths(protocol):
    fine = ft.simulate(protocol, np.arange(81) / 8, omega=2, runs=50, seed=3)
    coarse = ft.simulate(protocol, [10, 2, 2], omega=2, runs=50, seed=3)
    assert (coarse.counts == fine.counts[:, [80, 16, 16]]).all()
    assert (coarse.states == fine.states[:, [80, 16, 16]]).all()
    assert not fine.counts[:, 0].any()


@pytest.mark.parametrize(
    "protocol",
    [ABSORBING, ft.StepProtocol([ABSORBING] * 2), ft.SmoothProtocol(lambda _: ABSORBING)],
)
def test_simulation_ends_in_an_absorbing_state(protocol):
    result = ft.simulate(protocol, [0, 1e12], omega=1, runs=5, initial="0", seed=0)
    assert result.counts.tolist() == result.states.tolist() == [[0, 1]] * 5
    assert result.names == ("0", "1")
