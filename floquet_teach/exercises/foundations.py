"""Exercises of lessons 00 to 04: the master equation, counting, steps and Floquet's theorem."""

from collections.abc import Sequence
from functools import partial, reduce

import numpy as np
from scipy.linalg import expm, expm_frechet

from ..theory.network import enzyme
from .exercise import Exercise
from .samples import RATES, STATES, SYSTEMS, generators

BEST_OMEGA, BEST_CURRENT = 5.189845844949, 0.004991162105935


def _generator(
    k1: float, k_minus1: float, k2: float, k_minus2: float, chi: float = 0
) -> np.ndarray:
    return enzyme(k1, k_minus1, k2, k_minus2).generator(chi)


def _inverse(z: np.ndarray, n: int, sign: int = -1) -> complex:
    return np.mean(z * np.exp(sign * 2j * np.pi * n * np.arange(len(z)) / len(z)))


def _cycle(matrices: Sequence[np.ndarray], dwell: float) -> np.ndarray:
    return reduce(np.matmul, [expm(matrix * dwell) for matrix in reversed(matrices)])


def _kicked(w: np.ndarray, v: np.ndarray, state: np.ndarray, elapsed: float) -> np.ndarray:
    return expm(w * elapsed) @ np.linalg.solve(v, state)


_CHI = 2 * np.pi * np.arange(16) / 16
_WALK = np.exp(1.5 * np.expm1(1j * _CHI) + 0.4 * np.expm1(-1j * _CHI))

EXERCISES = {
    "best-speed": Exercise(
        BEST_OMEGA,
        {
            "That is the best period T. The question asks for Ω = 2π/T.": 2 * np.pi / BEST_OMEGA,
            "That is 1/T, in cycles per unit time. Ω is 2π times larger.": BEST_OMEGA / (2 * np.pi),
            "That is the largest current. At which Ω does it occur?": BEST_CURRENT,
        },
        tolerance=0.1,
    ),
    "generator": Exercise(
        _generator,
        {
            "This is the transpose. Column j lists the ways out of state j, so the columns, "
            "not the rows, sum to zero.": lambda *k: _generator(*k).T,
            "The signs are reversed. The diagonal holds the "
            "losses, which are negative.": lambda *k: -_generator(*k),
            "The states are swapped. Put E first and ES second.": lambda *k: _generator(*k)[
                ::-1, ::-1
            ],
            "k₋₂ binds product, so it leads out of E, "
            "and k₋₁ leads out of ES.": lambda a, b, c, d: _generator(a, d, c, b),
        },
        RATES,
    ),
    "stationary-state": Exercise(
        [8 / 17, 9 / 17],
        {
            "The entries are swapped. The rates into E are k₋₁ and k₂.": [9 / 17, 8 / 17],
            "The ratio is right. Now scale the entries to add up to 1.": [8, 9],
            "This vector has length 1, as np.linalg.eig returns "
            "it. Probabilities add up to 1.": np.array([8, 9]) / 145**0.5,
        },
    ),
    "balancing-rate": Exercise(
        10 / 3,
        {
            "That is upside down: the condition is k₁k₂ = k₋₁k₋₂.": 3 / 10,
            "That makes E and ES equally likely, but product still flows. Balance each pair of "
            "arrows on its own.": 6,
        },
    ),
    "michaelis-constant": Exercise(
        4,
        {
            "That is k₋₁/κ, which forgets that ES also empties by making product.": 1.5,
            "That is the reciprocal. The Michaelis constant is a concentration.": 0.25,
            "That is the value of k₁ at half saturation. Divide by κ to get [S].": 8,
        },
    ),
    "tilted-generator": Exercise(
        _generator,
        {
            "The sign of χ is reversed. Making product, at rate k₂, carries exp(+iχ).": lambda *k: (
                _generator(*k).conj()
            ),
            "This is the transpose. A jump from j to i belongs in row i, column j.": lambda *k: (
                _generator(*k).T
            ),
            "The diagonal must not carry χ: waiting in a state changes no count.": lambda *k: (
                _generator(*k) - np.diag(_generator(*k).sum(axis=0))
            ),
            "Rebinding product, at rate k₋₂, lowers the "
            "count and so carries exp(−iχ).": lambda a, b, c, d, chi: _generator(
                a + d, b, c, 0, chi
            ),
        },
        [(*rates, chi) for rates, chi in zip(RATES, [0.3, -1.1, 2.0, 0.7], strict=True)],
    ),
    "variance-rate": Exercise(
        15 / 32,
        {
            "That is the current. It equals the variance rate only for a Poisson process.": 3 / 4,
            "The term 2J² is subtracted, not added.": 33 / 32,
            "That is the variance rate divided by the current.": 5 / 8,
        },
    ),
    "fourier-inversion": Exercise(
        _inverse,
        {
            "This is P(−n). Z carries exp(+inχ), so the inverse needs exp(−inχ).": partial(
                _inverse, sign=1
            ),
            "Divide by the number of grid points: the sum stands for a mean over χ.": lambda z, n: (
                len(z) * _inverse(z, n)
            ),
            "The mean over the grid already includes the 1/2π.": lambda z, n: (
                _inverse(z, n) / (2 * np.pi)
            ),
        },
        [(_WALK, 2), (_WALK, -1), (_WALK[::2] ** 0.5, 1)],
    ),
    "one-period": Exercise(
        _cycle,
        {
            "This is the propagator of the steps in reverse order. The first step acts first, so "
            "where does its matrix stand?": lambda ws, dwell: _cycle(ws[::-1], dwell),
            "Adding the exponents forgets the order: exp(A) exp(B) is not exp(A + B) for "
            "matrices.": lambda ws, dwell: expm(sum(ws) * dwell),
            "np.exp works entry by entry. Use expm for the matrix exponential.": lambda ws, dwell: (
                reduce(np.matmul, [np.exp(w * dwell) for w in ws[::-1]])
            ),
            "The operator * multiplies entry by entry. Use @ for matrices.": lambda ws, dwell: (
                np.prod([expm(w * dwell) for w in ws], axis=0)
            ),
        },
        [(generators(3), 0.1), (generators(2), 0.3), (generators(4), 0.05)],
    ),
    "coupled-equations": Exercise(
        lambda w, j, p, q: [w @ p, w @ q + j @ p],
        {
            "The source of q is J p: counts are made by the "
            "probabilities, not by q.": lambda w, j, p, q: [
                w @ p,
                w @ q + j @ q,
            ],
            "The term W q is missing: counts already made "
            "move between the states too.": lambda w, j, p, q: [
                w @ p,
                j @ p,
            ],
            "The vectors are columns, so the matrices stand on their left.": lambda w, j, p, q: [
                p @ w,
                q @ w + p @ j,
            ],
        },
        [(*system, np.array([0.4, -0.2 * n])) for n, system in enumerate(SYSTEMS)],
    ),
    "increment": Exercise(
        lambda n, t, omega: (n(t + 2 * np.pi / omega) - n(t)) * omega / (2 * np.pi),
        {
            "A 2π is missing: the period is 2π/Ω, not 1/Ω.": lambda n, t, omega: (
                (n(t + 1 / omega) - n(t)) * omega
            ),
            "That is the count per cycle. Divide by the period.": lambda n, t, omega: (
                n(t + 2 * np.pi / omega) - n(t)
            ),
            "That is the running average, which keeps the transient.": lambda n, t, omega: n(t) / t,
        },
        [
            (lambda t: 0.3 * t + np.exp(-t) + np.sin(3 * t), t, omega)
            for t, omega in [(0.5, 3), (2, 1.5), (1, 9)]
        ],
    ),
    "second-exponent": Exercise(
        -4.5,
        {
            "That holds for equal shares. Weight each step's K by its share of the period.": -14
            / 3,
            "The mode decays, so its exponent is negative.": 4.5,
            "Divide by the sum of the shares: the exponent is a time average.": -18,
        },
    ),
    "kicked-state": Exercise(
        _kicked,
        {
            "The initial kick is V⁻¹(t₀), not V(t₀).": lambda w, v, state, t: (
                expm(w * t) @ v @ state
            ),
            "The kick is missing. Apply V⁻¹(t₀) to the state first.": lambda w, v, state, t: (
                expm(w * t) @ state
            ),
            "The factors are in the wrong order: the kick acts "
            "first, so it stands on the right.": lambda w, v, state, t: np.linalg.solve(
                v, expm(w * t) @ state
            ),
        },
        [
            (w, expm(0.1 * other), state, 0.2)
            for w, other, state in zip(generators(3), generators(4)[1:], STATES, strict=True)
        ],
    ),
    "duhamel": Exercise(
        lambda w, j, t: expm_frechet(w * t, j * t)[1],
        {
            "This is the naive derivative, right only if W and J commute.": lambda w, j, t: (
                t * j @ expm(w * t)
            ),
            "This is the naive derivative with J on the other side. J must act at every "
            "moment in between.": lambda w, j, t: t * expm(w * t) @ j,
            "This is a diagonal block, exp(W t). The "
            "derivative is the lower left one.": lambda w, j, t: expm(w * t),
            "This is the upper right block, which stays "
            "zero. Take the lower left one.": lambda w, j, t: 0 * w,
        },
        [(w, j, t) for (w, j, _), t in zip(SYSTEMS, [0.2, 0.5, 1.5], strict=True)],
    ),
}
