"""A protocol as plain arrays: one row of rates per step, one column per kind of jump.

Every calculation starts from this table. Stacks of matrices keep their two matrix axes *first*
and the steps last, because NumPy is fastest when the long axis is the last.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False)
class RateTable:
    """Rates of shape (steps, kinds), where a kind is a (source, target, count)."""

    states: tuple[str, ...]
    source: np.ndarray
    target: np.ndarray
    count: np.ndarray
    rates: np.ndarray
    shares: np.ndarray

    @property
    def size(self) -> int:
        """The number of states."""
        return len(self.states)

    @property
    def steps(self) -> int:
        """The number of steps."""
        return len(self.rates)

    @property
    def largest_count(self) -> int:
        """The most that one jump can change the count, and at least 1."""
        return int(np.abs(self.count).max(initial=1))

    @cached_property
    def edges(self) -> np.ndarray:
        """The fractions of the period at which steps begin, followed by 1."""
        return np.concatenate([[0.0], np.cumsum(self.shares)])

    @cached_property
    def exit_rates(self) -> np.ndarray:
        """The total rate of jumps from each state, of shape (states, steps)."""
        return self.by_source(1.0)

    def by_source(self, weights: ArrayLike) -> np.ndarray:
        """Add up rate × weight over the jumps that leave each state."""
        return (self.source == np.arange(self.size)[:, None]) @ (self.rates * weights).T

    def reverse_rates(self) -> np.ndarray:
        """Return the rate of each jump's reverse, which has the opposite count, or else 0."""
        kinds = zip(self.source.tolist(), self.target.tolist(), self.count.tolist(), strict=True)
        columns = {kind: column for column, kind in enumerate(kinds)}
        reverse = [columns.get((target, source, -count), -1) for source, target, count in columns]
        return np.pad(self.rates, [(0, 0), (0, 1)])[:, reverse]

    def flows(self, weights: ArrayLike = 1.0) -> np.ndarray:
        """Put rate × weight of each jump at [target, source].

        `weights` has shape (kinds, ...), and the result (states, states, steps, ...).
        """
        weights = np.asarray(weights)
        extra = weights.shape[1:]
        entries = self.rates.T.reshape(self.rates.T.shape + (1,) * len(extra))
        entries = entries * (weights[:, None] if weights.ndim else weights)
        result = np.zeros((self.size, self.size, self.steps, *extra), entries.dtype)
        np.add.at(result, (self.target, self.source), entries)
        return result

    def generators(self, chi: ArrayLike = 0) -> np.ndarray:
        """Return W(χ) of each step, of shape (states, states, steps, *chi.shape)."""
        exponent = 1j * np.multiply.outer(self.count, chi)
        tilt = np.exp(exponent if exponent.imag.any() else exponent.real)
        result = self.flows(tilt)
        diagonal = np.arange(self.size)
        result[diagonal, diagonal] -= self.exit_rates[(...,) + (None,) * np.ndim(chi)]
        return result

    def with_derivative(self, chi: complex = 0) -> np.ndarray:
        """Return the blocks [[W, 0], [J, W]] of each step, where J = −i ∂W/∂χ.

        Any function of such a block is [[f(W), 0], [−i ∂f/∂χ, f(W)]], because multiplying two
        of them applies the product rule. That gives derivatives with no finite difference.
        """
        generators = self.generators(chi)
        tilt = np.exp(1j * chi * self.count)
        currents = self.flows(self.count * (tilt if np.iscomplexobj(generators) else tilt.real))
        return block(generators, currents)

    def take(self, steps: slice | np.ndarray) -> "RateTable":
        """Select steps, each keeping its share of the period."""
        return replace(self, rates=self.rates[steps], shares=self.shares[steps])

    def step_at(self, fractions: ArrayLike) -> np.ndarray:
        """Return the step in force at these fractions of the period."""
        return np.searchsorted(self.edges[1:-1], fractions, side="right")

    def starting_at(self, fraction: float) -> "RateTable":
        """Return the same cycle, entered at this fraction of its period."""
        if fraction == 0:
            return self
        first = int(self.step_at(fraction))
        turned = self.take((first + np.arange(self.steps + 1)) % self.steps)
        shares = turned.shares.copy()
        shares[-1] = min(fraction - self.edges[first], shares[0])
        shares[0] -= shares[-1]
        return replace(turned, shares=shares)


def block(matrix: np.ndarray, derivative: np.ndarray) -> np.ndarray:
    """Return [[matrix, 0], [derivative, matrix]], for matrices or stacks of them."""
    return np.vstack([np.hstack([matrix, 0 * matrix]), np.hstack([derivative, matrix])])


def chunks(length: int, cost: int, budget: int = 2**18) -> list[slice]:
    """Cut range(length) into slices of about `budget` numbers, at `cost` numbers an item."""
    size = max(1, budget // max(1, cost))
    return [slice(start, start + size) for start in range(0, length, size)]


def product(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    """Multiply two stacks of matrices whose matrix axes come first."""
    if len(right) <= 10:
        return np.einsum("ik...,kj...->ij...", left, right)
    first, second = (np.ascontiguousarray(np.moveaxis(m, (0, 1), (-2, -1))) for m in (left, right))
    return np.moveaxis(first @ second, (-2, -1), (0, 1))
