"""Exact simulation of single molecules, all runs at once.

A molecule jumps when the integral of its exit rate reaches a random exponential number. For
steps that integral is piecewise linear, so it is inverted exactly, across any number of switches.
For smooth rates, jumps are proposed at a constant higher rate and the surplus is discarded
(*thinning*). Neither method has a time step.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal
from .means import Initial, Mean, initial_state
from .protocols import Protocol, period_of, table_of
from .smooth import SmoothProtocol
from .stepping import up_to
from .table import RateTable, chunks

MAX_RECORDS = 10**8


@dataclass(frozen=True, eq=False)
class Trajectories:
    """The result of `simulate`.

    Attributes
    ----------
    times
        The output times, as given.
    counts
        The count of each run at each time, of shape (runs, len(times)).
    states
        The state of each run at each time, as an index into `names`.
    names
        The names of the states.
    """

    times: np.ndarray
    counts: np.ndarray
    states: np.ndarray
    names: tuple[str, ...]


def simulate(
    protocol: Protocol,
    times: ArrayLike,
    *,
    omega: float | None = None,
    runs: int,
    initial: Initial = None,
    seed: int | np.random.Generator | None = None,
) -> Trajectories:
    """Follow `runs` independent molecules from time 0, and record them at `times`.

    With the same seed and the same last time, the molecules make the same jumps whatever the
    other times are. `initial` is as in `net_production`.

    Examples
    --------
    >>> from floquet_teach import enzyme
    >>> simulate(enzyme(2, 1, 1, 1), [0, 5, 10], runs=100, seed=1).counts.shape
    (100, 3)
    """
    instants = np.atleast_1d(checks.not_negative("times", times))
    if instants.ndim != 1 or not len(instants):
        raise Refusal(f"times must be a flat list of at least one time, not {checks.brief(times)}.")
    runs, period = checks.whole("runs", runs, 1, MAX_RECORDS), period_of(protocol, omega)
    if runs * len(instants) > MAX_RECORDS:
        raise Refusal(
            f"runs × len(times) is {runs * len(instants):,}, and the limit is {MAX_RECORDS:,}. "
            "Record fewer times or fewer runs."
        )
    table, start = table_of(protocol), initial_state(protocol, period, initial)
    try:
        rng = np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise Refusal(f"seed must be a whole number from 0 up, not {checks.brief(seed)}.") from None
    grid, position = np.unique(instants, return_inverse=True)

    per_run = up_to(Mean(lambda _: 1.0), table, period, grid[-1:])[-1, :, 0, 0] @ start
    if runs * per_run > checks.MAX_JUMPS * (1 + 1e-9):
        raise Refusal(
            f"{runs:,} runs up to time {grid[-1]:g} would take about {runs * per_run:.3g} jumps, "
            f"and the limit is {checks.MAX_JUMPS:.0e}. Use fewer runs or a shorter time, "
            "or get the exact answer from count_distribution."
        )

    clock = (
        _Thinning(protocol, period)
        if isinstance(protocol, SmoothProtocol)
        else _Steps(table, period)
    )
    counts = np.empty((runs, len(instants)), np.int64)
    states = np.empty((runs, len(instants)), np.int8)
    for part in chunks(runs, 1, budget=2**14):
        first = rng.choice(table.size, size=len(counts[part]), p=start / start.sum())
        some_counts, some_states = _run(clock, table, first, grid, rng)
        counts[part], states[part] = some_counts[:, position], some_states[:, position]
    return Trajectories(instants, counts, states, table.states)


def _run(
    clock: "_Steps | _Thinning",
    table: RateTable,
    state: np.ndarray,
    grid: np.ndarray,
    rng: np.random.Generator,
) -> tuple[np.ndarray, np.ndarray]:
    """Advance every unfinished run by one jump at a time."""
    runs = len(state)
    counts = np.zeros((runs, len(grid)), np.int64)
    states = np.full((runs, len(grid)), -1, np.int8)
    run, count, now = np.arange(runs), np.zeros(runs, np.int64), np.zeros(runs)
    slot, due = np.zeros(runs, int), np.full(runs, grid[0])
    # Kinds beyond the table's own are jumps that change nothing: one for each state.
    targets = np.concatenate([table.target, np.arange(table.size)])
    gains = np.concatenate([table.count, np.zeros(table.size, int)])
    deadlines = np.append(grid, np.inf)
    while len(run):
        now, kind = clock.next_jump(now, state, rng)
        passed = np.flatnonzero(now > due)
        where = run[passed], slot[passed]
        counts[where], states[where] = count[passed], state[passed]
        slot[passed] = np.searchsorted(grid, now[passed])
        due[passed] = deadlines[slot[passed]]
        state = targets.take(kind)
        count += gains.take(kind)
        if (slot[passed] == len(grid)).any():
            going = np.flatnonzero(slot < len(grid))
            run, state, count = run[going], state[going], count[going]
            now, slot, due = now[going], slot[going], due[going]
    # Of the output times between two jumps only the first was written. Copy it forward.
    latest = np.maximum.accumulate(np.where(states >= 0, np.arange(len(grid)), 0), axis=1)
    return np.take_along_axis(counts, latest, 1), np.take_along_axis(states, latest, 1)


def _choices(table: RateTable) -> np.ndarray:
    """List the kinds of jump from each state, padded with that state's idle kind."""
    leaving = [np.flatnonzero(table.source == state) for state in range(table.size)]
    choices = np.empty((table.size, max(map(len, leaving)) + 1), int)
    for state, kinds in enumerate(leaving):
        choices[state] = len(table.source) + state
        choices[state, : len(kinds)] = kinds
    return choices


class _Steps:
    """Draws the next jump under piecewise constant rates."""

    def __init__(self, table: RateTable, period: float) -> None:
        self.table, self.period, self.choices = table, period, _choices(table)
        self.rates = table.exit_rates
        self.waits = np.divide(
            1, self.rates, out=np.full(self.rates.shape, np.inf), where=self.rates > 0
        )
        self.hazard = np.cumsum(np.pad(self.rates * table.shares * period, [(0, 0), (1, 0)]), 1)
        # NumPy sorts complex numbers by real part first: one search serves every state.
        self.keys = (np.arange(table.size)[:, None] + 1j * self.hazard[:, :-1]).ravel()
        padded = np.pad(table.rates, [(0, 0), (0, table.size)]).T[self.choices.T[:-1]]
        running = np.cumsum(padded, axis=0)
        fractions = np.divide(running, running[-1], np.ones_like(running), where=running[-1] > 0)
        self.thresholds = fractions[:-1].reshape(len(running) - 1, self.rates.size)

    def next_jump(
        self, now: np.ndarray, state: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        need = rng.standard_exponential(len(now))
        if self.table.steps == 1:
            then, cell = now + need * self.waits.take(state), state
        else:
            then, cell = self._across_switches(now, state, need)
        draw, choice = rng.random(len(now)), state * self.choices.shape[1]
        for threshold in self.thresholds:
            choice += draw >= threshold.take(cell)
        return then, self.choices.take(choice)

    def _across_switches(
        self, now: np.ndarray, state: np.ndarray, need: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """Find when the integrated exit rate has grown by `need`, and in which (state, step)."""
        table, starts = self.table, self.table.edges * self.period
        cycles, rest = np.divmod(now, self.period)
        step = table.step_at(rest / self.period)
        level = self.hazard[state, step] + self.rates[state, step] * (rest - starts[step]) + need
        per_cycle = self.hazard[state, -1]
        stuck = per_cycle == 0
        more, level = np.divmod(level, np.where(stuck, 1, per_cycle))
        cell = np.searchsorted(self.keys, state + 1j * level, side="right") - 1
        step = cell % table.steps
        then = (cycles + more) * self.period + starts[step]
        then += (level - self.hazard[state, step]) * self.waits.take(cell)
        return np.where(stuck, np.inf, np.maximum(then, now)), cell


class _Thinning:
    """Draws the next proposal under smooth rates. A discarded proposal is an idle jump."""

    def __init__(self, protocol: SmoothProtocol, period: float) -> None:
        table = table_of(protocol)
        self.protocol, self.period, self.choices = protocol, period, _choices(table)
        # Between samples a Fourier series exceeds the nearest one by at most slope × distance.
        slopes = np.arange(len(protocol._coefficients)) @ abs(protocol._coefficients)
        margin = np.bincount(table.source, slopes, table.size) * np.pi / table.steps
        self.ceiling = table.exit_rates.max(axis=1) + margin
        self.waits = np.divide(
            1, self.ceiling, out=np.full(table.size, np.inf), where=self.ceiling > 0
        )

    def next_jump(
        self, now: np.ndarray, state: np.ndarray, rng: np.random.Generator
    ) -> tuple[np.ndarray, np.ndarray]:
        then = now + rng.standard_exponential(len(now)) * self.waits[state]
        phases = 2 * np.pi * (np.where(np.isfinite(then), then, 0) / self.period % 1)
        rates = np.pad(self.protocol._rates(phases), [(0, 0), (0, len(self.ceiling))])
        choices = self.choices[state]
        running = np.take_along_axis(rates, choices[:, :-1], axis=1).cumsum(axis=1)
        draw = rng.random(len(now)) * self.ceiling[state]
        return then, choices[np.arange(len(now)), (draw[:, None] >= running).sum(axis=1)]
