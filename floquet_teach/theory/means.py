"""Mean counts: the net production N_P(t) and the long-time current J.

Beside the propagator U we carry a row m, whose entry j is the mean count of a molecule that
starts in state j. One stretch of time followed by another gives

    U = U₂ U₁,        m = m₁ + m₂ U₁.

Over one period, the periodic state solves U p = p, and the current is J = m p / T.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal, brief
from .protocols import Protocol, evaluate, period_of, periods_of, slices_needed, table_of
from .shuttles import potentials
from .stationary import Elimination, require_one_class
from .stepping import Carrier, identity_like, over_period, up_to
from .table import RateTable, chunks, product

Initial = str | ArrayLike | None


class Mean(Carrier):
    """Carries U and, as a last row, the mean of a reward that each jump earns."""

    cost = 2

    def __init__(self, reward: Callable[[RateTable], ArrayLike] = lambda t: t.count) -> None:
        self.reward = reward

    def generators(self, table: RateTable) -> np.ndarray:
        blocks = np.zeros((table.size + 1, table.size + 1, table.steps, 1))
        blocks[:-1, :-1, :, 0] = table.generators()
        blocks[-1, :-1, :, 0] = table.by_source(self.reward(table))
        return blocks

    def begin(self, jumps: np.ndarray, decay: np.ndarray) -> np.ndarray:
        return np.exp(-decay) * (identity_like(jumps) + jumps)

    def join(self, later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
        joined = product(later, earlier[:-1])
        joined[-1] += earlier[-1]
        # Rounding lets the total probability drift from 1, and each squaring would double it.
        joined[:-1] /= joined[:-1].sum(axis=0)
        return joined


class CarefulCount(Mean):
    """Carries the count for a long time, leaving out what only shuttles back and forth."""

    def __init__(self) -> None:
        def reward(table: RateTable) -> np.ndarray:
            potential = potentials(table)
            return table.count - (potential[table.target] - potential[table.source]).T

        super().__init__(reward)

    def end_step(self, record: np.ndarray, table: RateTable) -> np.ndarray:
        potential = potentials(table)[..., None]
        record[-1] += ((potential[:, None] - potential) * record[:-1]).sum(axis=0)
        return record


def current(protocol: Protocol, *, omega: ArrayLike | None = None) -> np.ndarray | float:
    """Return the long-time current J∞, the mean count per unit time.

    Parameters
    ----------
    protocol
        A `StepProtocol`, a `SmoothProtocol` or a constant `Network`.
    omega
        The angular frequency 2π/T, a number or an array. The result has the same shape.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> current(three_step_cycle(), omega=[0.2 * np.pi, 10 * np.pi]).round(6)
    array([0.001  , 0.00155])
    """
    return checks.plain(mean_rate(protocol, omega, Mean()))


def traffic(protocol: Protocol, *, omega: ArrayLike | None = None) -> np.ndarray | float:
    """Return the long-time rate of counted jumps, with both directions added."""
    return checks.plain(mean_rate(protocol, omega, Mean(lambda table: table.count != 0)))


def net_production(
    protocol: Protocol, times: ArrayLike, *, omega: float | None = None, initial: Initial = None
) -> np.ndarray | float:
    """Return N_P(t), the mean count gathered between time 0 and each of `times`.

    Parameters
    ----------
    times
        A number or an array, in any order. The result has the same shape.
    initial
        A state's name, or probabilities in the order of `protocol.states`. By default the
        periodic state at t = 0, so that there is no transient.
    """
    jumps = checks.reals("times", times).max(initial=0) * table_of(protocol).exit_rates.max()
    carrier = CarefulCount() if jumps > 1e4 else Mean()
    return checks.plain(follow(protocol, times, omega, initial, carrier)[..., -1])


def state_probabilities(
    protocol: Protocol, times: ArrayLike, *, omega: float | None = None, initial: Initial = None
) -> np.ndarray:
    """Return the probability of each state, along a last axis, at each of `times`.

    The arguments are those of `net_production`. With no `initial`, this is the periodic state.
    """
    return follow(protocol, times, omega, initial, Mean())[..., :-1]


def mean_rate(protocol: Protocol, omega: ArrayLike | None, carrier: Mean) -> np.ndarray:
    """Return the reward earned per unit time in the periodic state."""

    def compute(table: RateTable, periods: np.ndarray) -> np.ndarray:
        cycle = over_period(carrier, table, periods)[:, :, 0]
        return (cycle[-1] * Elimination(cycle[:-1]).state).sum(axis=0) / periods

    return sweep(protocol, omega, compute, cost=carrier.cost)


def sweep(
    protocol: Protocol,
    omega: ArrayLike | None,
    compute: Callable[..., np.ndarray],
    *,
    cost: int,
    shape: tuple[int, ...] = (),
    noise: float = 1e-14,
) -> np.ndarray:
    """Evaluate a long-time rate, `compute(table, periods)`, at every frequency, in chunks.

    `noise` is its rounding error, relative to the rates of the counted jumps.
    """
    table, periods = table_of(protocol), periods_of(protocol, omega)
    require_one_class(table)
    flat = periods.ravel()
    result = np.empty((len(flat), *shape))
    atol = noise * (table.shares @ table.rates @ (abs(table.count) + 0.01))
    slices = slices_needed(protocol, flat)
    for group in (np.flatnonzero(slices == n) for n in np.unique(slices)):
        for part in chunks(len(group), cost * table.size**2, budget=2**15):
            some = flat[group[part]]
            on_table = partial(compute, periods=some)
            result[group[part]] = evaluate(protocol, on_table, period=some.max(), atol=atol)
    return result.reshape(periods.shape + shape)


def follow(
    protocol: Protocol, times: ArrayLike, omega: float | None, initial: Initial, carrier: Mean
) -> np.ndarray:
    """Return the probabilities and then the mean reward, along a last axis, at each time."""
    instants, period = checks.not_negative("times", times), period_of(protocol, omega)
    start = initial_state(protocol, period, initial)
    flat, size = instants.ravel(), len(start)
    result = np.empty((len(flat), size + 1))
    noise = np.outer(flat, np.arange(size + 1) == size) * table_of(protocol).exit_rates.max()
    for part in chunks(len(flat), carrier.cost * size**2 + 16):

        def compute(table: RateTable, some: np.ndarray = flat[part]) -> np.ndarray:
            return np.einsum("ijt,j->ti", up_to(carrier, table, period, some)[..., 0], start)

        result[part] = evaluate(
            protocol,
            compute,
            period=period,
            breaks=flat[part] % period / period,
            atol=1e-12 + 1e-14 * noise[part],
        )
    return result.reshape((*instants.shape, size + 1))


def initial_state(protocol: Protocol, period: float, initial: Initial) -> np.ndarray:
    """Turn an `initial` argument into probabilities."""
    states = table_of(protocol).states
    if initial is None:
        require_one_class(table_of(protocol))

        def compute(table: RateTable) -> np.ndarray:
            cycle = over_period(Mean(), table, np.array([period]))
            return Elimination(cycle[:-1, :, 0]).state[:, 0]

        return np.maximum(evaluate(protocol, compute, period=period), 0)
    if isinstance(initial, str):
        if initial not in states:
            raise Refusal(f"initial names no state: {initial!r} is not among {brief(states)}.")
        return np.eye(len(states))[states.index(initial)]
    start = checks.not_negative("initial", initial)
    if start.shape != (len(states),) or abs(start.sum() - 1) > 1e-6:
        raise Refusal(
            f"initial must be a state's name, or {len(states)} probabilities that add up to 1 "
            f"for the states {brief(states)}, not {brief(initial)}."
        )
    return start / start.sum()
