"""Fitting a model to measured waiting times, with error bars and a test."""

from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import minimize

Model = Callable[[np.ndarray, np.ndarray], np.ndarray]  # A function of the times and the rates.


def wait_histogram(times: np.ndarray, edges: np.ndarray) -> np.ndarray:
    """Return the density of the waits between events at `times`, within these `edges`. Lesson 13.

    In each bin, w = (waits in the bin) / (all waits × its width).

    >>> wait_histogram([0, 1, 2, 5, 15], edges=[0, 2, 4])
    array([0.25 , 0.125])
    """
    waits = np.diff(times)
    return np.histogram(waits, edges)[0] / (len(waits) * np.diff(edges))


def two_exponentials(t: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """Return the density at `t` of the time for two jumps with unequal `rates`. Lesson 13.

    w = γ₁γ₂ (exp(−γ₁t) − exp(−γ₂t)) / (γ₂ − γ₁).

    >>> print(round(two_exponentials(np.log(2), [1, 2]), 9))
    0.5
    """
    slow, fast = rates
    return slow * fast / (fast - slow) * (np.exp(-slow * t) - np.exp(-fast * t))


def log_likelihood(density: Model, rates: np.ndarray, waits: np.ndarray) -> float:
    """Return log L = Σ log w, for independent `waits` of this `density` and `rates`. Lesson 13.

    >>> print(round(log_likelihood(two_exponentials, [1, 2], np.log([2, 2])), 3))
    -1.386
    """
    return np.sum(np.log(density(waits, rates)))


def best_fit(density: Model, guess: Sequence[float], waits: np.ndarray) -> np.ndarray:
    """Return the rates of a `density` that make the `waits` likeliest, from a `guess`. Lesson 13.

    They maximise log L = Σ log w.

    >>> best_fit(lambda t, k: k * np.exp(-k * t), [1], np.array([0.2, 0.3])).round(2)
    array([4.])
    """

    def cost(logs: np.ndarray) -> float:  # Searching over logarithms keeps the rates positive.
        return -log_likelihood(density, np.exp(logs), waits)

    return np.exp(minimize(cost, np.log(guess), method="Nelder-Mead").x)


def error_bars(density: Model, rates: np.ndarray, waits: np.ndarray) -> np.ndarray:
    """Return the standard errors of the `rates` of a `density`, fitted to `waits`. Lesson 13.

    Their squares are the diagonal of the inverse of H = −∂² log L.

    >>> error_bars(lambda t, k: k * np.exp(-k * t), np.array([4.0]), np.full(100, 0.25)).round(3)
    array([0.4])
    """

    def curvature(a: np.ndarray, b: np.ndarray) -> float:
        corners = [log_likelihood(density, rates + c, waits) for c in (a + b, a - b, b - a, -a - b)]
        return -np.dot([1, -1, -1, 1], corners) / (4 * a.sum() * b.sum())

    shifts = np.diag(rates) / 1000
    H = [[curvature(a, b) for b in shifts] for a in shifts]
    return np.sqrt(np.diag(np.linalg.inv(H)))


def chi_squared(survival: Model, rates: np.ndarray, waits: np.ndarray, edges: np.ndarray) -> float:
    """Return X² of `waits` binned by `edges`, for a `survival` function with `rates`. Lesson 13.

    X² = Σ (seen − expected)² / expected.

    >>> print(chi_squared(lambda t, k: k**-t, 2.0, [0.2, 0.4, 0.6, 3], np.array([0, 1, np.inf])))
    1.0
    """
    expected = -len(waits) * np.diff(survival(edges, rates))
    return np.sum((np.histogram(waits, edges)[0] - expected) ** 2 / expected)
