"""The time-ordered product, U = exp(W_{N−1} τ_{N−1}) ⋯ exp(W_0 τ_0).

Each exponential is found by *scaling and squaring*: a Taylor series over a time so short that
a jump is unlikely, then repeated doubling of that time. The series is taken of W + ν, with ν
the fastest exit rate. That matrix has no negative entry, so no digits cancel.

What is carried along with the probabilities differs from question to question: a mean, a set of
cumulants, a counting field. A `Carrier` says how to store it and how to join two stretches of
time. Every array here ends in two axes: steps (or times), then a batch of frequencies or fields.
"""

from abc import ABC, abstractmethod

import numpy as np

from .table import RateTable, chunks, product


class Carrier(ABC):
    """A way to record what happens over a stretch of time."""

    cost = 1  # Numbers held per entry of the generator, to size the chunks of work.

    @abstractmethod
    def generators(self, table: RateTable) -> np.ndarray:
        """Return matrices whose top-left block is W, and whose other rows carry the extras."""

    @abstractmethod
    def begin(self, jumps: np.ndarray, decay: np.ndarray) -> np.ndarray:
        """Record a short stretch, whose propagator is exp(−decay) × (identity + jumps)."""

    @abstractmethod
    def join(self, later: np.ndarray, earlier: np.ndarray) -> np.ndarray:
        """Record one stretch followed by another."""

    def end_step(self, record: np.ndarray, table: RateTable) -> np.ndarray:
        """Make any last change to the record of a single step."""
        return record


def identity_like(stack: np.ndarray) -> np.ndarray:
    """Return the identity matrix, shaped to broadcast against a stack."""
    return np.eye(*stack.shape[:2])[:, :, None, None]


def exponentials(carrier: Carrier, table: RateTable, dwell: np.ndarray) -> np.ndarray:
    """Record each step of the table on its own. `dwell` has shape (steps, batch)."""
    size, generators = table.size, carrier.generators(table)
    shift = table.exit_rates.max(axis=0)[:, None]
    shifted = generators + shift * identity_like(generators)
    speed = np.maximum(abs(shifted[:size, :size]).sum(axis=0).max(axis=0), shift)
    events = (speed * dwell).max()
    squarings = int(np.ceil(np.log2(max(events, 1.0))))
    short, events = np.ldexp(dwell, -squarings), np.ldexp(events, -squarings)

    # Powers of the matrix do not depend on the dwell time, so a whole sweep shares them.
    speed = np.where(speed > 0, speed, 1.0)
    unit, mean_events = shifted / speed, speed * short
    power, weight = unit[:, :size], mean_events
    jumps = power * weight
    terms, next_term = 1, 1.0
    while next_term > 1e-19:
        terms += 1
        next_term *= events / terms
        power, weight = product(unit, power), weight * mean_events / terms
        jumps += power * weight

    record = carrier.begin(jumps, shift * short)
    for _ in range(squarings):
        record = carrier.join(record, record)
    return carrier.end_step(record, table)


def over_period(carrier: Carrier, table: RateTable, periods: np.ndarray) -> np.ndarray:
    """Record one whole cycle, for each of the periods. The axis of steps has length 1."""
    cycle = None
    for part in chunks(table.steps, carrier.cost * table.size**2 * len(periods)):
        some = table.take(part) if part.stop < table.steps or part.start else table
        records = exponentials(carrier, some, some.shares[:, None] * periods)
        while (length := records.shape[-2]) > 1:
            pairs = carrier.join(records[..., 1::2, :], records[..., : length - 1 : 2, :])
            records = np.concatenate([pairs, records[..., length - length % 2 :, :]], axis=-2)
        cycle = records if cycle is None else carrier.join(records, cycle)
    assert cycle is not None
    return cycle


def up_to(carrier: Carrier, table: RateTable, period: float, times: np.ndarray) -> np.ndarray:
    """Record the stretch from 0 to each time: whole cycles, whole steps, then part of a step."""
    cycles, rest = np.divmod(times, period)
    step = table.step_at(rest / period)
    nothing = exponentials(carrier, table.take(slice(1)), np.zeros((1, 1)))

    cycle, before = nothing, np.repeat(nothing, len(times), axis=-2)
    for part in chunks(table.steps, carrier.cost * table.size**2):
        some = table.take(part)
        records = exponentials(carrier, some, some.shares[:, None] * period)
        running = _running_products(carrier, np.concatenate([cycle, records], axis=-2))
        inside = (part.start <= step) & (step < part.stop)
        before[..., inside, :] = running[..., step[inside] - part.start, :]
        cycle = running[..., -1:, :]

    into_step = np.clip(rest - table.edges[step] * period, 0, table.shares[step] * period)
    result = carrier.join(exponentials(carrier, table.take(step), into_step[:, None]), before)
    # The binary digits of the number of cycles say which squares of the cycle to include.
    while cycles.any():
        cycles, digit = np.divmod(cycles, 2)
        if digit.any():
            result[..., digit == 1, :] = carrier.join(result[..., digit == 1, :], cycle)
        if cycles.any():
            cycle = carrier.join(cycle, cycle)
    return result


def _running_products(carrier: Carrier, records: np.ndarray) -> np.ndarray:
    """Replace each record by itself joined to all that come before it."""
    span = 1
    while span < records.shape[-2]:
        records[..., span:, :] = carrier.join(records[..., span:, :], records[..., :-span, :])
        span *= 2
    return records
