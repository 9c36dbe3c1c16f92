"""Rare currents: the scaled cumulant generating function g(s) and the rate function I(j).

    ⟨exp(s n)⟩ ≈ exp(t g(s)),        P(n = j t) ≈ exp(−t I(j)),        I(j) = max_s [s j − g(s)].

g is the largest Floquet exponent at the imaginary counting field χ = −i s.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize.elementwise import find_minimum

from . import checks
from .checks import Refusal
from .protocols import Protocol, evaluate, period_of, table_of
from .stationary import recurrent_states, require_one_class
from .stepping import Carrier, identity_like, over_period
from .table import RateTable, chunks

# The tilts among which the maximum is first bracketed, in units of 1 / (largest count).
LADDER = np.concatenate([-(2.0 ** np.arange(7, -3, -1)), [0], 2.0 ** np.arange(-2, 8)])


class Logarithms(Carrier):
    """Carries the logarithm of every entry of U(−i s), so that none can overflow."""

    def __init__(self, tilts: np.ndarray, size: int) -> None:
        self.tilts, self.cost = tilts, size * len(tilts)

    def generators(self, table: RateTable) -> np.ndarray:
        return table.generators(-1j * self.tilts)

    def begin(self, jumps: np.ndarray, decay: np.ndarray) -> np.ndarray:
        with np.errstate(divide="ignore"):
            return np.where(identity_like(jumps), np.log1p(jumps), np.log(jumps)) - decay

    def join(self, later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
        return np.logaddexp.reduce(later[:, :, None] + earlier, axis=1)


def _largest_exponent(table: RateTable, period: float, tilts: np.ndarray) -> np.ndarray:
    """Return g(s), from the growth of U to a very high power."""
    recurrent = recurrent_states(table)
    result = np.empty(len(tilts))
    for part in chunks(len(tilts), table.size**3, budget=2**14):
        carrier = Logarithms(tilts[part], table.size)
        record = over_period(carrier, table, np.array([period]))[recurrent][:, recurrent]
        duration, fastest = period, max(table.exit_rates.max(), 1e-30)
        while duration < 1e18 * max(period, 1 / fastest):
            record, duration = carrier.join(record, record), 2 * duration
        result[part] = record.max(axis=(0, 1, 2)) / duration
    return np.where(tilts == 0, 0, result)


def scaled_cgf(
    protocol: Protocol, s: ArrayLike, *, omega: float | None = None
) -> np.ndarray | float:
    """Return g(s) = lim log⟨exp(s n)⟩ / t for a start in the periodic state, at real `s`.

    Its derivatives at s = 0 are the `cumulant_rates`.
    """
    table, period, tilts = table_of(protocol), period_of(protocol, omega), checks.reals("s", s)
    require_one_class(table)
    if abs(tilts).max(initial=0) * table.largest_count > 200:
        raise Refusal(f"|s| × count must be at most 200, but |s| reaches {abs(tilts).max():g}.")
    values = evaluate(
        protocol,
        lambda steps: _largest_exponent(steps, period, tilts.ravel()),
        period=period,
        atol=1e-13 * table.exit_rates.max(),
    )
    return checks.plain(values.reshape(tilts.shape))


def rate_function(
    protocol: Protocol, currents: ArrayLike, *, omega: float | None = None
) -> np.ndarray | float:
    """Return I(j), the rate at which a mean current j becomes improbable with time.

    It is zero at the true current, and infinite for a current that the jumps cannot carry.

    Examples
    --------
    >>> from floquet_teach import enzyme
    >>> rate_function(enzyme(1, 0, 1, 0), [-0.1, 0.5, 1.0]).round(6)
    array([     inf, 0.      , 0.386294])
    """
    table, period = table_of(protocol), period_of(protocol, omega)
    wanted = checks.reals("currents", currents)
    require_one_class(table)
    flat, ladder = wanted.ravel(), LADDER / table.largest_count
    rounding = 1e-12 * table.exit_rates.max()

    def gains(steps: RateTable) -> np.ndarray:
        return np.outer(flat, ladder) - _largest_exponent(steps, period, ladder)

    # Far out on the ladder, s j − g(s) either levels off or keeps on rising in proportion to s.
    rungs = gains(table)
    best = rungs.argmax(axis=1)
    outward = np.where(best[:, None] == 0, rungs[:, 2::-1], rungs[:, -3:])
    inner, outer = np.diff(outward).T
    at_end = np.isin(best, [0, len(ladder) - 1])
    impossible = at_end & (outer > inner) & (outer > rounding)

    def compute(steps: RateTable) -> np.ndarray:
        def loss(s: np.ndarray, j: np.ndarray) -> np.ndarray:
            return _largest_exponent(steps, period, s.ravel()).reshape(s.shape) - s * j

        rungs = gains(steps)
        result, best = rungs.max(axis=1), rungs.argmax(axis=1)
        inside = (best > 0) & (best < len(ladder) - 1)
        if inside.any():
            bracket = [ladder[best[inside] + shift] for shift in (-1, 0, 1)]
            tolerances = {"xatol": 1e-8 / table.largest_count}
            found = find_minimum(loss, bracket, args=(flat[inside],), tolerances=tolerances)
            result[inside] = np.fmax(result[inside], -found.f_x)
        return np.where(impossible, 0, result)

    values = np.maximum(evaluate(protocol, compute, period=period, atol=rounding), 0)
    return checks.plain(np.where(impossible, np.inf, values).reshape(wanted.shape))
