"""The propagator U(χ; t, t₀) at any complex counting field.

Away from χ = 0 nothing is conserved, and U grows or shrinks exponentially. It is therefore
carried as a matrix of size 1 together with the logarithm of a scale.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal
from .means import Mean
from .protocols import Protocol, evaluate, period_of, table_of
from .stepping import Carrier, identity_like, up_to
from .table import RateTable, chunks, product


class Tilted(Carrier):
    """Carries the rows of U(χ), if asked the rows of −i ∂U/∂χ, and a row with the log scale."""

    cost = 8

    def __init__(self, chi: complex, *, derivative: bool = False, transposed: bool = False) -> None:
        self.chi, self.derivative, self.transposed = chi, derivative, transposed

    def generators(self, table: RateTable) -> np.ndarray:
        stack = table.with_derivative(self.chi) if self.derivative else table.generators(self.chi)
        return (stack.swapaxes(0, 1) if self.transposed else stack)[..., None]

    def begin(self, jumps: np.ndarray, decay: np.ndarray) -> np.ndarray:
        return self._normalised(identity_like(jumps) + jumps, -decay)

    def join(self, later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
        joined = compose(later[:-1], earlier[:-1])
        return self._normalised(joined, later[-1, 0] + earlier[-1, 0])

    @staticmethod
    def _normalised(matrices: np.ndarray, scale: np.ndarray) -> np.ndarray:
        size = matrices.shape[1]
        norm = np.sqrt((abs(matrices[:size]) ** 2).sum(axis=(0, 1)))
        if not (norm > 1e-140).all():
            raise Refusal(
                "At this chi the propagator underflows. Raise omega, or move chi nearer 0."
            )
        row = np.broadcast_to(scale + np.log(norm), (1, *matrices.shape[1:]))
        return np.concatenate([matrices / norm, row])


def compose(later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
    """Multiply propagators, with the product rule for any derivative stacked below them."""
    size = later.shape[1]
    joined = product(later, earlier[:size])
    if len(later) > size:
        joined[size:] += product(later[:size], earlier[size:])
    return joined


def stretch(
    protocol: Protocol,
    carrier: Carrier,
    period: float,
    start: float,
    durations: np.ndarray,
    *,
    backward: bool = False,
) -> np.ndarray:
    """Record stretches that begin at `start`, or that end there. Times are the first axis."""
    fraction, parts = start / period % 1, []
    for part in chunks(len(durations), carrier.cost * table_of(protocol).size ** 2 + 16):

        def compute(table: RateTable, some: np.ndarray = durations[part]) -> np.ndarray:
            table = table.starting_at(fraction)
            table = table.take(slice(None, None, -1)) if backward else table
            return np.moveaxis(up_to(carrier, table, period, some)[..., 0], -1, 0)

        ends = fraction + (-1 if backward else 1) * (durations[part] % period) / period
        breaks = np.append(ends % 1, fraction)
        parts.append(
            evaluate(protocol, compute, period=period, breaks=breaks, rtol=1e-11, atol=1e-11)
        )
    size = table_of(protocol).size
    return np.concatenate(parts) if parts else np.empty((0, size + 1, size))


def propagator(
    protocol: Protocol,
    times: ArrayLike,
    *,
    omega: float | None = None,
    chi: complex = 0,
    start: float = 0,
) -> np.ndarray:
    """Return U(χ; t, start), the time-ordered exponential, of shape times.shape + (D, D)."""
    table, period = table_of(protocol), period_of(protocol, omega)
    chi, start = checks.counting_field(chi, table.largest_count), checks.real("start", start)
    durations = checks.not_negative("times − start", checks.reals("times", times) - start)
    records = stretch(protocol, Tilted(chi) if chi else Mean(), period, start, durations.ravel())
    with np.errstate(over="ignore", invalid="ignore"):
        matrices = records[:, :-1] * (np.exp(records[:, -1:, :1].real) if chi else 1)
    checks.finite(matrices, "The propagator overflows. Use a shorter time, or a smaller Im chi.")
    return matrices.reshape((*durations.shape, table.size, table.size))
