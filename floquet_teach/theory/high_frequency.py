"""What the van Vleck generator predicts: effective rates, and the current as a series in 1/Ω.

The current is J = ⟨S| J_eff |ψ₀⟩, where J_eff = −i ∂W_eff/∂χ and W_eff ψ₀ = 0. Both factors are
series in 1/Ω. Order by order, W⁽⁰⁾ ψ⁽ᵖ⁾ = −Σ W⁽ᵠ⁾ ψ⁽ᵖ⁻ᵠ⁾, which the Drazin inverse of W⁽⁰⁾ solves.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from . import checks
from .checks import Refusal
from .network import Kind, kinds_of
from .protocols import Protocol, period_of, periods_of, table_of
from .stationary import Elimination, require_one_class
from .van_vleck import OVERFLOW, Expansion, van_vleck_terms


def high_frequency_coefficients(protocol: Protocol, *, order: int) -> np.ndarray:
    """Return c₀ … c_order in the series J = Σ c_p / Ω**p."""
    size = table_of(protocol).size
    require_one_class(table_of(protocol))
    with np.errstate(over="ignore", invalid="ignore"):
        blocks = np.array(Expansion(protocol, order, lambda table: table.with_derivative()).terms)
        generators, currents = blocks[:, :size, :size], blocks[:, size:, :size].sum(axis=1)
        averaged = Elimination(generators[0][:, :, None])
        minus_drazin = np.hstack([averaged.excess(row[:, None]) for row in np.eye(size)]).T
        states = [averaged.state[:, 0]]
        for p in range(1, len(blocks)):
            states.append(minus_drazin @ sum(generators[p - q] @ states[q] for q in range(p)))
        series = [
            sum(currents[p - q] @ states[q] for q in range(p + 1)) for p in range(len(blocks))
        ]
    return checks.finite(np.array(series), OVERFLOW)


def high_frequency_current(
    protocol: Protocol, *, omega: ArrayLike | None = None, order: int = 1
) -> np.ndarray | float:
    """Return the series for the current, cut off after the term in 1/Ω**order.

    It approximates `current` only where Ω is well above the rates.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> round(1 / high_frequency_current(three_step_cycle(), omega=2 * np.pi), 9)
    126.0
    """
    inverse = periods_of(protocol, omega) / (2 * np.pi)
    coefficients = high_frequency_coefficients(protocol, order=order)
    with np.errstate(over="ignore", invalid="ignore"):
        return checks.plain(checks.finite(polyval(inverse, coefficients), OVERFLOW))


def effective_rates(
    protocol: Protocol, *, omega: float | None = None, order: int = 1
) -> dict[Kind, float]:
    """Read the truncated W_eff(χ) as a network: return {(source, target, count): rate}.

    The protocol's own jumps come first, then any that the driving creates. A rate may be
    negative, because W_eff need not be a rate matrix.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> rates = effective_rates(three_step_cycle(), omega=2 * np.pi)
    >>> round(54 * (rates["E", "ES", 0] - 4 / 3), 9)
    1.0
    """
    table, inverse = table_of(protocol), period_of(protocol, omega) / (2 * np.pi)
    order = checks.whole("order", order, 0, checks.MAX_VAN_VLECK_ORDER)
    reach = (order + 1) * table.largest_count
    if reach > 500:
        raise Refusal(
            f"Effective jumps could count up to {reach}, and the limit is 500. Lower the order."
        )
    # Each entry is a polynomial in exp(±iχ), so a Fourier transform over χ separates its jumps.
    fields = 2 * np.pi * np.arange(reach + 1) / (2 * reach + 1)
    terms = np.stack([van_vleck_terms(protocol, order=order, chi=chi) for chi in fields], axis=1)
    with np.errstate(over="ignore", invalid="ignore"):
        samples = checks.finite(polyval(inverse, terms), OVERFLOW)
    by_count = np.fft.hfft(samples, 2 * reach + 1, axis=0) / (2 * reach + 1)

    kinds = kinds_of(table)
    for n, target, source in np.argwhere(abs(by_count) > 1e-13 * abs(by_count).max()):
        count = int(n if n <= reach else n - len(by_count))
        kinds.append((table.states[source], table.states[target], count))
    index = table.states.index
    return {
        (source, target, count): float(by_count[count, index(target), index(source)])
        for source, target, count in kinds
        if source != target or count
    }
