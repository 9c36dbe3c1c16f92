"""The logarithm of the one-period propagator, and its derivative with respect to χ.

In slow driving the smaller multipliers fall below rounding, and a numerical logarithm returns
nonsense. For two states the lost one is recovered from Liouville's formula,
det U = exp ∫ tr W dt. For more states that formula is the check, and a failure is refused.
"""

import warnings

import numpy as np
from scipy.linalg import logm

from .checks import Refusal
from .network import Network
from .protocols import Protocol, evaluate, table_of
from .stepping import identity_like, over_period
from .table import block
from .tilted import Tilted, compose, stretch


def effective_matrices(protocol: Protocol, period: float, chi: complex, start: float) -> np.ndarray:
    """Return W_eff stacked above −i ∂W_eff/∂χ, as a real array if they are real."""
    table = table_of(protocol)
    if isinstance(protocol, Network):
        both = table.with_derivative(chi)[:, : table.size, 0]
    elif table.exit_rates.max() * np.exp(abs(chi.imag) * table.largest_count) * period < 0.1:
        both = _logarithm_near_identity(protocol, period, chi, start) / period
    else:
        both = _logarithm(protocol, period, chi, start) / period
    if not np.iscomplexobj(both) or (chi.real == 0 and abs(both.imag).max() * period < 1e-6):
        both = both.real.copy()
    return both


class _Increment(Tilted):
    """Carries U − 1, whose digits would be lost beside the 1 in very fast driving."""

    def begin(self, jumps: np.ndarray, decay: np.ndarray) -> np.ndarray:
        return np.exp(-decay) * jumps + np.expm1(-decay) * identity_like(jumps)

    def join(self, later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
        return later + earlier + compose(later, earlier)


def _logarithm_near_identity(
    protocol: Protocol, period: float, chi: complex, start: float
) -> np.ndarray:
    """Return log U above its derivative, from the series of log(1 + x)."""
    fraction, carrier = start / period % 1, _Increment(chi, derivative=True)
    increment = evaluate(
        protocol,
        lambda table: over_period(carrier, table.starting_at(fraction), np.array([period])),
        breaks=[fraction],
        atol=1e-13 * period * table_of(protocol).exit_rates.max(),
    )[:, :, 0, 0]
    x = block(*np.split(increment, 2))
    series = -np.sum([np.linalg.matrix_power(-x, n) / n for n in range(1, 30)], axis=0)
    return series[:, : increment.shape[1]]


def _logarithm(protocol: Protocol, period: float, chi: complex, start: float) -> np.ndarray:
    """Return log U above its derivative, where U is far from the identity."""
    table = table_of(protocol)
    record = stretch(protocol, Tilted(chi, derivative=True), period, start, np.array([period]))[0]
    (matrix, derivative), scale = np.split(record[:-1], 2), record[-1, 0].real
    size, identity = table.size, np.eye(table.size)
    # For a smooth protocol too: the mean of its equally spaced samples is its exact mean.
    blocks = table.with_derivative(chi) @ table.shares * period
    log_det, log_det_slope = np.trace(blocks[:size, :size]), np.trace(blocks[size:, :size])

    # Two multipliers follow from the trace and Liouville's determinant, however unequal they are.
    half = np.trace(matrix) / 2
    root = np.sqrt(half**2 - np.exp(min(log_det.real - 2 * scale, 0) + 1j * log_det.imag))
    large = max(half + root, half - root, key=abs)
    if size == 2 and abs(root) > 0.05 * abs(large) > 1e-140:
        log_large = np.log(large) + scale
        log_small = log_det - log_large
        log_small -= 2j * np.pi * np.round(log_small.imag / (2 * np.pi))
        small = np.exp(log_small - scale)
        keep = (matrix - small * identity) / (large - small)  # The projector on the slow mode.
        large_slope = np.trace(keep @ derivative) / large
        small_slope = log_det_slope - large_slope
        keep_slope = (
            derivative - large * large_slope * keep - small * small_slope * (identity - keep)
        ) / (large - small)
        return np.vstack(
            [
                log_large * keep + log_small * (identity - keep),
                large_slope * keep
                + small_slope * (identity - keep)
                + (log_large - log_small) * keep_slope,
            ]
        )

    multipliers = np.linalg.eigvals(matrix)
    sizes = abs(multipliers)
    if sizes.min() < 1e-10 or abs(np.log(sizes).sum() + size * scale - log_det.real) > 1e-8 * (
        1 + abs(log_det)
    ):
        raise Refusal(
            f"At omega = {2 * np.pi / period:.3g} the smallest Floquet multiplier is lost in "
            "rounding beside the largest, so the logarithm W_eff cannot be trusted. Raise omega. "
            "current, cumulant_rates and propagator need no logarithm and work at any frequency."
        )
    # Turn the branch cut a little, so that rounding cannot put equal negative multipliers on
    # opposite sides of it. They all get the angle +π.
    beyond = np.angle(-multipliers) % (2 * np.pi)
    turn = beyond[beyond > 1e-5].min(initial=0.5) / 2
    weight = max(abs(derivative).max(), 1e-300)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # SciPy's own test of accuracy is weaker than Liouville's.
        logarithm = logm(block(matrix, derivative / weight) * np.exp(-1j * turn))
    shift = (scale + 1j * turn) * identity
    return np.vstack([logarithm[:size, :size] + shift, logarithm[size:, :size] * weight])
