"""One way to treat the three kinds of protocol: constant, stepped and smooth.

A calculation is written once, for a table of steps. A smooth protocol is cut into midpoint
steps of width h. The error is then a series in h², so halving h a few times and extrapolating
to h = 0 (Romberg's method) removes it term by term.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal
from .network import Network
from .smooth import SmoothProtocol
from .steps import StepProtocol
from .table import RateTable

Protocol = Network | StepProtocol | SmoothProtocol
MAX_SLICES = 2**20


def table_of(protocol: Protocol) -> RateTable:
    """Return a protocol's rates. For a smooth protocol they are its samples."""
    if not isinstance(protocol, Protocol):
        raise TypeError(
            "protocol must be a Network, a StepProtocol or a SmoothProtocol, "
            f"not {checks.brief(protocol)}."
        )
    return protocol._table


def periods_of(protocol: Protocol, omega: ArrayLike | None) -> np.ndarray:
    """Return 2π/Ω. Any period suits a constant network, so it needs no `omega`."""
    table = table_of(protocol)
    if omega is None and isinstance(protocol, Network):
        return np.asarray(1 / max(table.exit_rates.max(), 1e-30))
    return np.asarray(2 * np.pi / checks.frequencies(omega))


def period_of(protocol: Protocol, omega: ArrayLike | None) -> float:
    """Return 2π/Ω for a single frequency."""
    return float(periods_of(protocol, None if omega is None else checks.real("omega", omega)))


def slices_needed(protocol: Protocol, periods: ArrayLike) -> np.ndarray:
    """Return how many slices resolve both the driving and the relaxation: a power of two."""
    if not isinstance(protocol, SmoothProtocol):
        return np.ones(np.shape(periods), int)
    fastest = protocol._table.exit_rates.max()
    needed = np.maximum(max(16, len(protocol._coefficients)), fastest * np.asarray(periods) / 2)
    if needed.max(initial=0) > MAX_SLICES / 16:
        slowest = 2 * np.pi / np.asarray(periods).max()
        raise Refusal(
            f"omega = {slowest:.3g} is too slow to resolve smoothly with rates up to "
            f"{fastest:.3g}. There the current is dynamical_current + pumped_per_cycle × Ω/2π. "
            "Use that, or a higher omega."
        )
    return 2 ** np.ceil(np.log2(needed)).astype(int)


def evaluate(
    protocol: Protocol,
    compute: Callable[[RateTable], np.ndarray],
    *,
    period: float = 0.0,
    breaks: ArrayLike = (),
    rtol: float = 1e-9,
    atol: float | np.ndarray = 1e-13,
) -> np.ndarray:
    """Apply `compute` to the protocol's steps, taking the limit of many if it is smooth.

    `breaks` lists fractions of the period at which a step must end, because a result is
    wanted there. The tolerances decide when two successive extrapolations agree.
    """
    if not isinstance(protocol, SmoothProtocol):
        return compute(table_of(protocol))
    edges = np.union1d(np.linspace(0, 1, int(slices_needed(protocol, period)) + 1), breaks)
    previous: list[np.ndarray] = []
    while len(edges) <= MAX_SLICES + 1 and len(previous) < 12:
        row = [compute(protocol._staircase(edges))]
        for level, coarser in enumerate(previous, start=1):
            row.append(row[-1] + (row[-1] - coarser) / (4**level - 1))
        if len(row) > 2 and (abs(row[-1] - previous[-1]) <= atol + rtol * abs(row[-1])).all():
            return row[-1]
        previous = row
        edges = np.insert(edges, np.arange(1, len(edges)), (edges[:-1] + edges[1:]) / 2)
    raise Refusal(
        "The result does not settle as the smooth protocol is cut more finely. A rate may touch "
        "zero or vary too sharply. Use a StepProtocol, such as protocol.in_steps(1000)."
    )
