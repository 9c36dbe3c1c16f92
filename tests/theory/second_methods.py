"""Slow, plain calculations that share no code with the package's own."""

import mpmath as mp
import numpy as np
from scipy.integrate import solve_ivp


def exact_generator(network, states, s=0, weight=lambda jump: jump.count):
    matrix = mp.zeros(len(states))
    for jump in network.jumps:
        i, j = states.index(jump.target), states.index(jump.source)
        matrix[i, j] += mp.mpf(jump.rate) * mp.exp(s * weight(jump))
        matrix[j, j] -= mp.mpf(jump.rate)
    return matrix


def exact_propagator(protocol, omega, s=0, time=None, **weight):
    """U at s = iχ, over one period or up to `time`, at mpmath's working precision."""
    period = 2 * mp.pi / mp.mpf(omega)
    dwells = [period * share / mp.fsum(protocol.shares) for share in protocol.shares]
    generators = [exact_generator(n, protocol.states, s, **weight) for n in protocol.networks]

    def until(left):
        result = mp.eye(len(protocol.states))
        for generator, dwell in zip(generators, dwells, strict=True):
            result = mp.expm(generator * max(0, min(dwell, left))) * result
            left -= dwell
        return result

    if time is None:
        return until(period)
    cycles = int(mp.floor(time / period))
    return until(time - cycles * period) * until(period) ** cycles


def exact_exponent(protocol, omega, s, **weight):
    values = mp.eig(exact_propagator(protocol, omega, s, **weight), left=False, right=False)
    return mp.log(max(value.real for value in values)) * omega / (2 * mp.pi)


def exact_cumulant_rates(protocol, omega, order, **weight):
    """Finite differences of the largest exponent, with digits to spare."""
    with mp.workdps(50 * (order + 2)):
        h = mp.mpf(10) ** -45
        values = [mp.mpf(0)]
        values += [exact_exponent(protocol, omega, k * h, **weight) for k in range(1, order + 1)]
        return np.array([float(mp.difference(values, n) / h**n) for n in range(1, order + 1)])


def exact_traffic(protocol, omega):
    return exact_cumulant_rates(protocol, omega, 1, weight=lambda jump: abs(jump.count))[0]


def exact_production(protocol, omega, time, initial):
    with mp.workdps(100):
        h = mp.mpf(10) ** -40
        state = exact_propagator(protocol, omega, h, mp.mpf(time)) * mp.matrix(initial)
        return float(mp.log(mp.fsum(state)) / h)


def integrated_propagator(protocol, omega, time, chi=0, start=0):
    """U of a smooth protocol, from a tight ODE solution."""
    size = len(protocol.states)

    def slope(t, u):
        return (protocol.network_at(omega * t).generator(chi) @ u.reshape(size, size)).ravel()

    first = np.eye(size, dtype=complex).ravel()
    solution = solve_ivp(slope, (start, time), first, "DOP853", rtol=1e-12, atol=1e-14)
    return solution.y[:, -1].reshape(size, size)


def integrated_mean(protocol, omega, time, initial, reward=lambda jump, network: jump.count):
    """The probabilities and the mean reward of a smooth protocol, from a tight ODE solution."""
    index = protocol.states.index

    def slope(t, y):
        change, network = np.zeros_like(y), protocol.network_at(omega * t)
        for jump in network.jumps:
            flow = jump.rate * y[index(jump.source)]
            change[index(jump.source)] -= flow
            change[index(jump.target)] += flow
            change[-1] += flow * reward(jump, network)
        return change

    return solve_ivp(slope, (0, time), [*initial, 0], "DOP853", rtol=1e-13, atol=1e-15).y[:, -1]
