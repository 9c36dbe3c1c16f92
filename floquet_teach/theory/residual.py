"""What is left of N_P(t) once its linear growth is removed, and the Drazin inverse.

N_P(t) = J t + δN(t),        δN = transient + oscillation.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal
from .means import Initial, current, net_production
from .protocols import Protocol, period_of


@dataclass(frozen=True, eq=False)
class ProductionParts:
    """The result of `production_parts`. The three parts add up to N_P(t).

    Attributes
    ----------
    linear
        J t.
    oscillation
        The periodic part, zero at whole periods. It is all of δN for a start in the periodic state.
    transient
        What the choice of initial state adds. It begins at zero and settles to a constant.
    """

    linear: np.ndarray
    oscillation: np.ndarray
    transient: np.ndarray

    @property
    def residual(self) -> np.ndarray:
        """The paper's δN, which stays bounded."""
        return self.oscillation + self.transient


def production_parts(
    protocol: Protocol, times: ArrayLike, *, omega: float | None = None, initial: Initial = None
) -> ProductionParts:
    """Split the net production, exactly, into linear growth, oscillation and transient."""
    instants = checks.not_negative("times", times)
    rate, within = current(protocol, omega=omega), instants % period_of(protocol, omega)
    oscillation = net_production(protocol, within, omega=omega) - rate * within
    total = net_production(protocol, instants, omega=omega, initial=initial)
    return ProductionParts(rate * instants, oscillation, total - rate * instants - oscillation)


def drazin_inverse(matrix: ArrayLike) -> np.ndarray:
    """Invert a square matrix on its non-zero modes, and send its zero modes to zero.

    Singular values below 1e-13 of the largest count as zero.

    Examples
    --------
    >>> drazin_inverse([[-1, 1], [1, -1]]).round(9)
    array([[-0.25,  0.25],
           [ 0.25, -0.25]])
    """
    array = np.asarray(matrix)
    array = array if np.iscomplexobj(array) else checks.reals("matrix", matrix)
    if array.ndim != 2 or array.shape[0] != array.shape[1] or not np.isfinite(array).all():
        raise Refusal(f"matrix must be square and finite, but has shape {array.shape}.")
    negligible = 1e-13 * np.linalg.norm(array, 2)

    def invert(square: np.ndarray) -> np.ndarray:
        # If A = B C with full-rank factors, then A^D = B ((C B)^D)² C, and C B is smaller.
        left, values, right = np.linalg.svd(square)
        kept = values > negligible
        if kept.all():
            return np.linalg.inv(square)
        tall, wide = left[:, kept] * values[kept], right[kept]
        inner = invert(wide @ tall)
        return tall @ inner @ inner @ wide

    return invert(array)
