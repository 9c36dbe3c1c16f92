"""Fourier components of the generator, and the paper's closed forms for equal steps.

W(t) = Σ W_m exp(−i m Ω t). For N equal steps, m W_m depends only on m modulo N. That turns the
infinite sums of the van Vleck expansion into finite sums over Hurwitz zeta functions.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import zeta

from . import checks
from .checks import Refusal
from .protocols import Protocol, table_of
from .smooth import SmoothProtocol
from .table import chunks


def fourier_components(protocol: Protocol, m: ArrayLike, *, chi: complex = 0) -> np.ndarray:
    """Return W_m(χ) = (1/T) ∫ W(χ, t) exp(i m Ω t) dt, of shape m.shape + (D, D)."""
    table, harmonics = table_of(protocol), checks.reals("m", m)
    chi = checks.counting_field(chi, table.largest_count)
    if (harmonics % 1).any():
        raise Refusal(f"m must hold whole numbers, not {checks.brief(m)}.")
    flat = harmonics.ravel()
    rates = np.zeros((len(flat), len(table.count)), complex)
    if isinstance(protocol, SmoothProtocol):
        present = abs(flat) < len(protocol._coefficients)
        found, sign = protocol._coefficients[abs(flat[present]).astype(int)], flat[present, None]
        rates[present] = np.where(sign > 0, found.conj(), found) / np.where(sign == 0, 1, 2)
    else:
        middles = table.edges[:-1] + table.shares / 2
        for part in chunks(len(flat), table.steps):
            some = flat[part, None]
            weights = table.shares * np.sinc(some * table.shares)
            rates[part] = (weights * np.exp(2j * np.pi * some * middles)) @ table.rates
    stack = replace(table, rates=rates).generators(chi)
    return np.moveaxis(stack, -1, 0).reshape((*harmonics.shape, table.size, table.size))


def lattice_sum(x: ArrayLike, y: ArrayLike) -> np.ndarray | float:
    """Return the paper's 𝒦(x, y), the sum of 1 / [(u+x)² (v+y)² (u−v+x−y)] over integers u, v."""
    first, second = checks.reals("x", x), checks.reals("y", y)
    if not ((first % 1).all() and (second % 1).all() and ((first - second) % 1).all()):
        raise Refusal("The sum diverges if x, y or x − y is a whole number.")
    a, b = np.pi * first, np.pi * second
    top = np.pi**5 * (3 * np.cos(a) * np.cos(b) + np.sin(a) * np.sin(b))
    return checks.plain(top / (3 * np.sin(a) ** 2 * np.sin(b) ** 2 * np.sin(a - b)))


def zeta_terms(protocol: Protocol, *, chi: complex = 0) -> np.ndarray:
    """Return W⁽⁰⁾, W⁽¹⁾ and W⁽²⁾ from the paper's closed form for N equal steps.

    The result equals ``van_vleck_terms(protocol, order=2, chi=chi)``, by a separate route.
    """
    table = table_of(protocol)
    steps = table.steps
    if isinstance(protocol, SmoothProtocol) or np.ptp(table.shares) > 1e-14 or steps > 500:
        raise Refusal(
            "The closed form needs at most 500 steps of equal length. "
            "van_vleck_terms works for any protocol."
        )
    # Listed so that w[m] is W_m for negative m too.
    w = fourier_components(protocol, np.r_[0:steps, 1 - steps : 0], chi=chi)

    def bracket(left: np.ndarray, right: np.ndarray) -> np.ndarray:
        return left @ right - right @ left

    first, second = np.zeros_like(w[0]), np.zeros_like(w[0])
    for a in range(1, steps):
        first += 1j * a**2 / steps**3 * zeta(3, a / steps) * bracket(w[-a], w[a])
        both = bracket(bracket(w[-a], w[0]), w[a]) + bracket(bracket(w[a], w[0]), w[-a])
        second -= a**2 / steps**4 * zeta(4, a / steps) * both / 2
        b = np.setdiff1d(np.arange(1, steps), a)
        weights = a * b * (a - b) / steps**5 * lattice_sum(a / steps, b / steps)
        second -= np.tensordot(weights, bracket(bracket(w[-a], w[a - b]), w[b]), 1) / 3
    return np.array([w[0], first, second])
