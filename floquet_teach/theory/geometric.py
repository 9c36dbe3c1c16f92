"""The slow limit: J = J_dyn + (Ω/2π) × (count pumped per cycle).

Let p be a step's stationary state, and r the row whose entry j is the extra count gathered
while relaxing from state j. Entering the step from the state p′ gathers r·(p′ − p). The sum over
the cycle is the pumped count. It equals dφ/dχ at χ = 0, where φ is the geometric phase

    φ(χ) = Im log Π ⟨ũ_{a+1}(χ) | u_a(χ)⟩.
"""

import numpy as np

from . import checks
from .checks import Refusal
from .protocols import Protocol, evaluate, table_of
from .smooth import SmoothProtocol
from .stationary import Elimination, require_one_class_per_step
from .table import RateTable, chunks


def dynamical_current(protocol: Protocol) -> float:
    """Return the time average of the current that each instant's rates would keep up if frozen."""

    def compute(table: RateTable) -> np.ndarray:
        state, currents = _frozen(table, times=0)
        return (currents * state).sum(axis=0) @ table.shares

    _require_relaxation(protocol)
    return float(
        evaluate(protocol, compute, rtol=1e-11, atol=1e-14 * table_of(protocol).rates.max())
    )


def pumped_per_cycle(protocol: Protocol) -> float:
    """Return the geometric count: what one very slow cycle adds to J_dyn × T.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> round(pumped_per_cycle(three_step_cycle()), 12)
    0.01
    """

    def in_steps(table: RateTable) -> np.ndarray:
        state, excess = _frozen(table)
        return (excess * (np.roll(state, 1, axis=1) - state)).sum()

    def along_loop(table: RateTable) -> np.ndarray:
        # −∮ r·dp, where dp = −W^D dW p moves the derivative onto the known rates.
        assert isinstance(protocol, SmoothProtocol)
        phases = 2 * np.pi * (table.edges[:-1] + table.shares / 2)
        change, (state, twice) = protocol._slopes(phases).T, _frozen(table, times=2)
        moved = change * state[table.source] * (twice[table.target] - twice[table.source])
        return -2 * np.pi * moved.sum(axis=0) @ table.shares

    _require_relaxation(protocol)
    smooth = isinstance(protocol, SmoothProtocol)
    return float(evaluate(protocol, along_loop if smooth else in_steps, rtol=1e-11))


def geometric_phase(protocol: Protocol, chi: complex) -> float:
    """Return φ(χ), between −π and π. Its slope at χ = 0 is `pumped_per_cycle`."""
    chi = checks.counting_field(chi, table_of(protocol).largest_count)

    def compute(table: RateTable) -> np.ndarray:
        left, right = _dominant_modes(table, chi)
        forward = (np.roll(left, -1, axis=0) * right).sum(axis=1)
        if not isinstance(protocol, SmoothProtocol):
            return np.angle(forward).sum()
        # Half the difference of the two directions has no error of first order in the slices.
        backward = (left * np.roll(right, -1, axis=0)).sum(axis=1)
        return (np.angle(forward) - np.angle(forward * backward) / 2).sum()

    _require_relaxation(protocol)
    phase = evaluate(protocol, lambda table: np.exp(1j * compute(table)), atol=1e-11, rtol=0)
    return float(np.angle(phase))


def relaxation_gaps(protocol: Protocol) -> np.ndarray:
    """Return each step's slowest relaxation rate, −Re λ₁.

    For a smooth protocol the gaps are those at 1,024 or more equally spaced phases from 0.
    """
    table = table_of(protocol)
    if table.size == 1:
        return np.full(table.steps, np.inf)
    gaps = [
        -np.sort(np.linalg.eigvals(np.moveaxis(table.take(part).generators(), -1, 0)).real)[:, -2]
        for part in chunks(table.steps, table.size**2)
    ]
    return np.maximum(np.concatenate(gaps), 0)


def slow_limit_frequency(protocol: Protocol) -> float:
    """Return the Ω at which the least relaxed step has gap × dwell time = 1.

    The slow limit holds well below it. For a smooth protocol it is the smallest gap.
    """
    gaps = relaxation_gaps(protocol)
    if isinstance(protocol, SmoothProtocol):
        return float(gaps.min())
    return float(2 * np.pi * (gaps * table_of(protocol).shares).min())


def _require_relaxation(protocol: Protocol) -> None:
    """Refuse if the rates at some instant have no unique stationary state to relax to."""
    table = table_of(protocol)

    def name(step: int) -> str:
        if isinstance(protocol, SmoothProtocol):
            return f"The network at phase {2 * np.pi * table.edges[step]:.4g}"
        return f"Step {step}"

    remedy = "The slow limit needs one at every instant. Use current at a small omega instead."
    require_one_class_per_step(table, name, remedy)


def _frozen(table: RateTable, times: int = 1) -> tuple[np.ndarray, np.ndarray]:
    """Return each step's stationary state, and its row of currents times (−W^D)**times."""
    state, row = np.empty((table.size, table.steps)), table.by_source(table.count)
    for part in chunks(table.steps, table.size**2):
        elimination = Elimination(table.take(part).flows())
        state[:, part] = elimination.state
        for _ in range(times):
            row[:, part] = elimination.excess(row[:, part])
    return state, row


def _dominant_modes(table: RateTable, chi: complex) -> tuple[np.ndarray, np.ndarray]:
    """Return the left and right dominant eigenvectors of each step as rows, with ⟨ũ|u⟩ = 1."""
    left, right = np.empty((2, table.steps, table.size), complex)
    for part in chunks(table.steps, table.size**2):
        generators = np.moveaxis(table.take(part).generators(chi), -1, 0)
        for modes, stack in (left, generators.swapaxes(1, 2)), (right, generators):
            values, vectors = np.linalg.eig(stack)
            modes[part] = vectors[np.arange(len(values)), :, values.real.argmax(axis=1)]
        lead = np.diff(np.sort(values.real)[:, -2:])  # Of the dominant mode over the next.
        if (lead <= 1e-12 * abs(values).max(axis=1, keepdims=True)).any():
            raise Refusal(f"At chi = {chi:g} two modes are equally dominant. Move chi nearer 0.")
    return left / (left * right).sum(axis=1, keepdims=True), right
