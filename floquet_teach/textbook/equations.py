"""From a list of jumps to generators, currents and their two limits."""

from collections.abc import Sequence

import numpy as np
from scipy.linalg import expm, logm
from scipy.special import exprel

Jumps = Sequence[tuple[int, int, float, int]]


def enzyme(k1: float, k_minus1: float, k2: float, k_minus2: float) -> Jumps:
    """Return the jumps of E + S ⇄ ES ⇄ E + P, where E = 0 and ES = 1. Lesson 01.

    `k1` and `k_minus1` bind and release substrate. `k2` and `k_minus2` release and bind product.

    >>> enzyme(2, 3, 5, 7)[2]
    (1, 0, 5, 1)
    """
    return [(0, 1, k1, 0), (1, 0, k_minus1, 0), (1, 0, k2, +1), (0, 1, k_minus2, -1)]


def generator(jumps: Jumps) -> np.ndarray:
    """Return the W of dp/dt = W p. Each of the `jumps` is a gain and a loss. Lesson 01.

    >>> generator(enzyme(2, 3, 5, 7))
    array([[-9.,  8.],
           [ 9., -8.]])
    """
    size = 1 + max(max(source, target) for source, target, _, _ in jumps)
    W = np.zeros((size, size))
    for source, target, rate, _ in jumps:
        W[target, source] += rate
        W[source, source] -= rate
    return W


def steady_state(W: np.ndarray) -> np.ndarray:
    """Return the probabilities with `W` p = 0. Lesson 01.

    >>> steady_state(generator(enzyme(2, 1, 1, 1))).round(9)
    array([0.4, 0.6])
    """
    equations = np.array(W)
    equations[-1] = 1  # One equation is spare. In its place, ask that p sums to 1.
    return np.linalg.solve(equations, np.eye(len(W))[-1])


def tilted_generator(jumps: Jumps, chi: complex) -> np.ndarray:
    """Return W(χ): each of the `jumps` arrives with weight = exp(i count `chi`). Lesson 02.

    >>> tilted_generator(enzyme(2, 3, 5, 7), np.pi).real
    array([[-9., -2.],
           [-5., -8.]])
    """
    W = generator(jumps).astype(complex)
    for source, target, rate, count in jumps:
        W[target, source] += rate * (np.exp(1j * count * chi) - 1)
    return W


def one_period(generators: Sequence[np.ndarray], dwells: Sequence[float]) -> np.ndarray:
    """Return U = ⋯ exp(W₁ τ₁) exp(W₀ τ₀), for these `generators` and `dwells`. Lesson 03.

    >>> one_period([generator(enzyme(2, 1, 1, 1))], [0.3]).round(3)
    array([[0.534, 0.311],
           [0.466, 0.689]])
    """
    U = np.eye(len(generators[0]))
    for W, dwell in zip(generators, dwells, strict=True):
        U = expm(W * dwell) @ U  # The first step acts first, so it stands on the right.
    return U


def periodic_state(U: np.ndarray) -> np.ndarray:
    """Return the probabilities with `U` p = p. Lesson 03.

    >>> periodic_state(np.array([[0.7, 0.1], [0.3, 0.9]])).round(9)
    array([0.25, 0.75])
    """
    return steady_state(U - np.eye(len(U)))


def current_operator(jumps: Jumps) -> np.ndarray:
    """Return Ĵ = −i ∂W/∂χ at χ = 0: the rate of each of the `jumps` times its count. Lesson 03.

    >>> current_operator(enzyme(2, 3, 5, 7))
    array([[ 0.,  5.],
           [-7.,  0.]])
    """
    J = np.zeros_like(generator(jumps))
    for source, target, rate, count in jumps:
        J[target, source] += count * rate
    return J


def count_rates(jumps: Jumps) -> np.ndarray:
    """Return ⟨1|Ĵ, with dN/dt = ⟨1|Ĵ p: what the `jumps` count from each state. Lesson 03.

    >>> count_rates(enzyme(2, 3, 5, 7))
    array([-7.,  5.])
    """
    return current_operator(jumps).sum(axis=0)


def mean_generator(jumps: Jumps) -> np.ndarray:
    """Return the matrix of d(p, q)/dt = (W p, Ĵ p + W q), for these `jumps`. Lesson 03.

    >>> mean_generator(enzyme(2, 3, 5, 7))
    array([[-9.,  8.,  0.,  0.],
           [ 9., -8.,  0.,  0.],
           [ 0.,  5., -9.,  8.],
           [-7.,  0.,  9., -8.]])
    """
    W, J = generator(jumps), current_operator(jumps)
    return np.block([[W, np.zeros_like(W)], [J, W]])


def current(steps: Sequence[Jumps], dwells: Sequence[float]) -> float:
    """Return J = (mean count of one period) / T, for these `steps` and `dwells`. Lesson 03.

    >>> print(round(current([enzyme(2, 1, 1, 1)], [1]), 9))
    0.2
    """
    cycle = one_period([mean_generator(jumps) for jumps in _with_all_states(steps)], dwells)
    size = len(cycle) // 2
    U, counting = cycle[:size, :size], cycle[size:, :size]
    q = counting @ periodic_state(U)  # After one period, from q = 0.
    return q.sum() / sum(dwells)


def effective_generator(generators: Sequence[np.ndarray], dwells: Sequence[float]) -> np.ndarray:
    """Return W_eff = log(U) / T, for these `generators` and `dwells`. Lesson 04.

    >>> effective_generator([generator(enzyme(2, 3, 5, 7))], [0.1]).round(9)
    array([[-9.,  8.],
           [ 9., -8.]])
    """
    return logm(one_period(generators, dwells)) / sum(dwells)


def effective_current_operator(steps: Sequence[Jumps], dwells: Sequence[float]) -> np.ndarray:
    """Return Ĵ_eff = −i ∂W_eff/∂χ at χ = 0, for these `steps` and `dwells`. Lesson 04.

    >>> effective_current_operator([enzyme(2, 3, 5, 7)], [0.1]).round(9) + 0
    array([[ 0.,  5.],
           [-7.,  0.]])
    """
    blocks = [mean_generator(jumps) for jumps in _with_all_states(steps)]
    effective = effective_generator(blocks, dwells)  # It is [[W_eff, 0], [Ĵ_eff, W_eff]].
    size = len(effective) // 2
    return effective[size:, :size]


def first_van_vleck_term(generators: Sequence[np.ndarray], shares: Sequence[float]) -> np.ndarray:
    """Return W⁽¹⁾ = Ω × the mean of W(t) Λ(t), so that W_eff ≈ W⁽⁰⁾ + W⁽¹⁾/Ω. Lesson 05.

    The `generators` act for `shares` of the period that add up to 1.

    >>> steps = [enzyme(1, 1, 1, 1), enzyme(2, 1, 1, 1), enzyme(1, 1, 1, 2)]
    >>> term = first_van_vleck_term([tilted_generator(s, np.pi) for s in steps], [1 / 3] * 3)
    >>> print(round(term[1, 0].real * 27 / np.pi, 5))
    2.0
    """

    def mean(matrices: Sequence[np.ndarray]) -> np.ndarray:
        return np.average(matrices, axis=0, weights=shares)

    W0, kick, middles = mean(generators), 0, []  # The kick Λ is in units of the period.
    for W, share in zip(generators, shares, strict=True):
        middles.append(kick + share / 2 * (W - W0))  # Its mean over a step is its middle value.
        kick = kick + share * (W - W0)
    offset = mean(middles)  # Van Vleck's kick has zero mean.
    products = [W @ (middle - offset) for W, middle in zip(generators, middles, strict=True)]
    return 2 * np.pi * mean(products)


def high_frequency_current(steps: Sequence[Jumps], dwells: Sequence[float]) -> float:
    """Return J = ⟨1|Ĵ_eff p̄_eff, right to order 1/Ω, for these `steps` and `dwells`. Lesson 05.

    >>> steps = [enzyme(1, 1, 1, 1), enzyme(2, 1, 1, 1), enzyme(1, 1, 1, 2)]
    >>> print(round(high_frequency_current(steps, [0.042] * 3), 9))
    0.001
    """
    blocks = [mean_generator(jumps) for jumps in _with_all_states(steps)]
    shares, omega = [dwell / sum(dwells) for dwell in dwells], 2 * np.pi / sum(dwells)
    average = np.average(blocks, axis=0, weights=shares)
    effective = average + first_van_vleck_term(blocks, shares) / omega
    size = len(effective) // 2
    W_eff, J_eff = effective[:size, :size], effective[size:, :size]
    return (J_eff @ steady_state(W_eff)).sum()


def extra_counts(jumps: Jumps) -> np.ndarray:
    """Return the row with ⟨y|W = J⟨1| − ⟨1|Ĵ and y₀ = 0, for these `jumps`. Lesson 06.

    Its entry i is how much more is counted, in all, from a start in state i than from state 0.

    >>> extra_counts(enzyme(2, 1, 1, 1)).round(9)
    array([0. , 0.4])
    """
    W, rates = generator(jumps), count_rates(jumps)
    J = rates @ steady_state(W)
    # With y₀ = 0, the first row of W drops out, and one of the equations is spare.
    return np.append(0, np.linalg.lstsq(W[1:].T, J - rates)[0])


def pumped_count(steps: Sequence[Jumps]) -> float:
    """Return Q = Σ ⟨y_a|p̄_{a−1} − p̄_a⟩, the count from relaxing in the `steps`. Lesson 06.

    >>> print(round(pumped_count([enzyme(1, 1, 1, 1), enzyme(2, 1, 1, 1), enzyme(1, 1, 1, 2)]), 9))
    0.01
    """
    steps = _with_all_states(steps)
    states = [steady_state(generator(jumps)) for jumps in steps]
    return sum(extra_counts(jumps) @ (states[a - 1] - states[a]) for a, jumps in enumerate(steps))


def adiabatic_current(steps: Sequence[Jumps], dwells: Sequence[float]) -> float:
    """Return J = J_dyn + Q/T, which holds for `steps` with long `dwells`. Lesson 06.

    >>> print(round(adiabatic_current([enzyme(1, 1, 1, 1), enzyme(2, 1, 1, 1)], [5, 5]), 9))
    0.101
    """
    steps = _with_all_states(steps)
    steady = [count_rates(jumps) @ steady_state(generator(jumps)) for jumps in steps]
    return np.average(steady, weights=dwells) + pumped_count(steps) / sum(dwells)


def wait_density(W: np.ndarray, J_plus: np.ndarray, t: float) -> float:
    """Return w(`t`), for the generator `W` and the rates `J_plus` of its seen jumps. Lesson 13.

    w = ⟨1|Ĵ₊ exp((W − Ĵ₊) t) Ĵ₊ p̄ / ⟨1|Ĵ₊ p̄.

    >>> print(round(wait_density(generator(enzyme(1, 0, 2, 0)), np.diag([2], 1), np.log(2)), 9))
    0.5
    """
    arrivals = J_plus @ steady_state(W)
    return np.sum(J_plus @ expm((W - J_plus) * t) @ arrivals) / arrivals.sum()


def ring_of_jumps(energies: np.ndarray, h: float, D: float, load: float) -> Jumps:
    """Return the jumps of a particle on a ring of sites, `h` apart, with `energies`. Lesson 14.

    A jump that raises the energy by ε has the rate k = (`D`/h²) ε/(exp(ε) − 1). The `load` pulls
    to the left. A jump to the right counts +1, and one to the left −1.

    >>> generator(ring_of_jumps([0, 0, 0], h=0.5, D=1, load=0))
    array([[-8.,  4.,  4.],
           [ 4., -8.,  4.],
           [ 4.,  4., -8.]])
    """
    jumps = []
    for site, energy in enumerate(energies):
        right = (site + 1) % len(energies)
        rise = energies[right] - energy + load * h
        jumps.append((site, right, D / h**2 / exprel(rise), +1))  # exprel(x) is (exp(x) − 1)/x.
        jumps.append((right, site, D / h**2 / exprel(-rise), -1))
    return jumps


def _with_all_states(steps: Sequence[Jumps]) -> Sequence[Jumps]:
    """Add a jump of rate 0 at the last state, so that every step's matrix has the same size."""
    last = max(max(source, target) for jumps in steps for source, target, _, _ in jumps)
    return [[*jumps, (last, last, 0, 0)] for jumps in steps]
