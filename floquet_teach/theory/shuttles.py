"""Counting without the jumps that only shuttle back and forth.

A fast reversible jump can be counted a trillion times each way, and its net count is then lost in
rounding. But give each state a potential φ, and count n − (φ[target] − φ[source]) instead of n.
Along any path the two totals differ only by φ[end] − φ[start], which is added back exactly. The
potentials are chosen so that the busiest jumps count nothing.
"""

import numpy as np

from .table import RateTable


def potentials(table: RateTable) -> np.ndarray:
    """Return φ for each step, of shape (states, steps), from a spanning tree of busy jumps."""
    reverse = table.reverse_rates()
    busy = np.where(reverse > 0, np.minimum(table.rates, reverse), table.rates)
    step = np.arange(table.steps)
    group = np.repeat(np.arange(table.size)[:, None], table.steps, axis=1)
    potential = np.zeros(group.shape)
    for kind in np.argsort(-busy, axis=1).T:
        source, target = table.source[kind], table.target[kind]
        # Join the target's group of states to the source's, shifted so that this jump counts 0.
        joins = (busy[step, kind] > 0) & (group[source, step] != group[target, step])
        moved = joins & (group == group[target, step])
        potential += moved * (potential[source, step] + table.count[kind] - potential[target, step])
        group = np.where(moved, group[source, step], group)
    return potential
