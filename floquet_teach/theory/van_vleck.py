"""The van Vleck expansion: W_eff = Σ W⁽ᵖ⁾/Ωᵖ and V(t) = exp Λ(t), with Λ = Σ Λ⁽ᵖ⁾/Ωᵖ.

With θ = Ωt, ad_Λ X = [Λ, X] and B_m the Bernoulli numbers, the kick operator Λ obeys

    Ω dΛ/dθ = Σ_m (B_m / m!) ad_Λ^m [W(θ) − (−1)^m W_eff].

At each power of 1/Ω, Λ stays periodic only if the right side has zero mean: that fixes W⁽ᵖ⁾.
Integrating the rest, with zero mean, gives Λ⁽ᵖ⁺¹⁾. Within a step Λ⁽ᵖ⁾ is a polynomial of degree
p, so its values at p + 2 Gauss nodes hold it exactly, and no Fourier sum is cut short.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy.special import zeta

from . import checks
from .protocols import Protocol, period_of, table_of
from .smooth import SmoothProtocol
from .table import RateTable, chunks, product

OVERFLOW = "The expansion overflows. Lower the order, or choose units in which rates are near 1."


class Expansion:
    """Runs the recursion. `matrices` turns a table into the stack of matrices to expand.

    Functions of the phase are arrays of shape (D, D, nodes, pieces of the period).
    """

    def __init__(
        self, protocol: Protocol, order: int, matrices: Callable[[RateTable], np.ndarray]
    ) -> None:
        order = checks.whole("order", order, 0, checks.MAX_VAN_VLECK_ORDER)
        self.protocol, self.matrices = protocol, matrices
        self.table, nodes = table_of(protocol), order + 2
        if isinstance(protocol, SmoothProtocol):
            # Pieces so short that the highest harmonic that can arise turns by at most π in each.
            pieces = max(4, 2 * (order + 1) * (len(protocol._coefficients) - 1))
            self.table, nodes = protocol._staircase(np.linspace(0, 1, pieces + 1)), 16
        x, weights = legendre.leggauss(nodes)
        self.nodes, self.weights = (x + 1) / 2, weights / 2
        self.to_legendre = np.linalg.inv(legendre.legvander(x, nodes - 1))
        self.integrals = (
            legendre.legvander(x, nodes) @ legendre.legint(self.to_legendre, lbnd=-1) / 2
        )
        size = len(matrices(self.table.take(slice(1))))
        self.parts = chunks(self.table.steps, size**2 * nodes * (order + 1), budget=2**17)
        self.terms: list[np.ndarray] = []
        self.kick_starts: list[np.ndarray] = []  # Λ⁽ᵖ⁺¹⁾ where each chunk of the period begins.
        for _ in range(order + 1):
            self._add_order()

    def _add_order(self) -> None:
        """Find the next W⁽ᵖ⁾, and the constants of integration of Λ⁽ᵖ⁺¹⁾."""
        areas, moment = [], 0
        for index, part in enumerate(self.parts):
            _, slope = self.recursion(index, len(self.terms))
            weighted = slope * np.outer(self.weights, self.table.shares[part])
            areas.append(weighted.sum(axis=(2, 3)))
            moment += (weighted * (1 - self._fractions(part))).sum(axis=(2, 3))
        term = np.sum(areas, axis=0)
        begins = self.table.edges[[part.start for part in self.parts], None, None]
        risen = np.cumsum(areas, axis=0) - areas - term * begins
        self.terms.append(term)
        self.kick_starts.append(2 * np.pi * (risen - (moment - term / 2)))

    def _fractions(self, part: slice) -> np.ndarray:
        return self.table.edges[:-1][part] + np.outer(self.nodes, self.table.shares[part])

    def recursion(self, index: int, order: int) -> tuple[list[np.ndarray], np.ndarray]:
        """On one chunk, return Λ⁽¹⁾ … Λ⁽ᵒʳᵈᵉʳ⁾ and the right side at that order, less W_eff."""
        part = self.parts[index]
        table = self.table.take(part)
        if isinstance(self.protocol, SmoothProtocol):
            rates = self.protocol._rates(2 * np.pi * self._fractions(part).ravel())
            driven = self.matrices(replace(table, rates=rates))
            driven = driven.reshape(*driven.shape[:2], len(self.nodes), table.steps)
        else:
            driven = np.repeat(self.matrices(table)[:, :, None], len(self.nodes), axis=2)

        # nested[m, p] is the part of ad_Λ^m W (entry 0) and ad_Λ^m W_eff (entry 1) of order 1/Ωᵖ.
        nested: dict[tuple[int, int], np.ndarray] = {}
        kicks: list[np.ndarray] = []
        slope, widths = driven, 2 * np.pi * table.shares
        for p in range(1, order + 1):
            term, starts = self.terms[p - 1], self.kick_starts[p - 1]
            effective = np.broadcast_to(term[:, :, None, None], driven.shape)
            nested[0, p - 1] = np.stack([driven * (p == 1), effective], axis=2)
            change = (slope - effective) * widths
            rises = self.weights @ change
            begin = starts[index][:, :, None] + np.cumsum(rises, axis=-1) - rises
            kicks.append(begin[:, :, None] + self.integrals @ change)

            slope = np.zeros_like(driven)
            for m in range(1, p + 1):
                nested[m, p] = np.sum(
                    [
                        commutator(kicks[q - 1][:, :, None], nested[m - 1, p - q])
                        for q in range(1, p - m + 2)
                    ],
                    axis=0,
                )
                slope += _bernoulli(m) * (nested[m, p][:, :, 0] - (-1) ** m * nested[m, p][:, :, 1])
        return kicks, slope


def commutator(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Return a b − b a, for matrices or stacks of them."""
    return product(a, b) - product(b, a)


def _bernoulli(m: int) -> float:
    """Return B_m / m!, the coefficient of xᵐ in x / (eˣ − 1), for m ≥ 1."""
    if m % 2:
        return -0.5 if m == 1 else 0.0
    return -2 * (-1) ** (m // 2) * zeta(m) / (2 * np.pi) ** m


def van_vleck_terms(protocol: Protocol, *, order: int, chi: complex = 0) -> np.ndarray:
    """Return W⁽⁰⁾ … W⁽ᵒʳᵈᵉʳ⁾, of shape (order + 1, D, D), with W_eff = Σ terms[p] / Ω**p.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> van_vleck_terms(three_step_cycle(), order=0)[0].round(4)
    array([[-2.6667,  2.    ],
           [ 2.6667, -2.    ]])
    """
    chi = checks.counting_field(chi, table_of(protocol).largest_count)
    with np.errstate(over="ignore", invalid="ignore"):
        terms = Expansion(protocol, order, lambda table: table.generators(chi)).terms
    return checks.finite(np.array(terms), OVERFLOW)


def kick_operator(
    protocol: Protocol,
    times: ArrayLike,
    *,
    omega: float | None = None,
    order: int = 1,
    chi: complex = 0,
) -> np.ndarray:
    """Return Λ(t) up to 1/Ω**order, of shape times.shape + (D, D). The micromotion is exp Λ."""
    chi, period = (
        checks.counting_field(chi, table_of(protocol).largest_count),
        period_of(protocol, omega),
    )
    instants, order = (
        checks.reals("times", times),
        checks.whole("order", order, 0, checks.MAX_VAN_VLECK_ORDER),
    )
    fractions = instants.ravel() / period % 1
    with np.errstate(over="ignore", invalid="ignore"):
        expansion = Expansion(protocol, order, lambda table: table.generators(chi))
        table = expansion.table
        piece = table.step_at(fractions)
        x = np.clip(2 * (fractions - table.edges[piece]) / table.shares[piece] - 1, -1, 1)
        interpolate = legendre.legvander(x, len(expansion.nodes) - 1) @ expansion.to_legendre
        result = np.zeros((len(x), table.size, table.size), expansion.terms[0].dtype)
        for index, part in enumerate(expansion.parts):
            inside = (part.start <= piece) & (piece < part.stop)
            kicks, _ = expansion.recursion(index, order)
            for p, kick in enumerate(kicks, start=1):
                values = np.einsum(
                    "ijnt,tn->tij", kick[..., piece[inside] - part.start], interpolate[inside]
                )
                result[inside] += values * np.float64(period / (2 * np.pi)) ** p
    return checks.finite(result, OVERFLOW).reshape((*instants.shape, table.size, table.size))
