"""Slips that can be seen in the numbers alone, whatever the exercise.

Each function states only what it has found to be true of the answer, or returns "".
"""

from collections.abc import Callable, Iterator
from itertools import product
from typing import Any

import numpy as np

from . import sentences as say
from .values import is_rounded, listed, written

Arrays = list[np.ndarray]  # One result for each test input, or one typed value.
Matches = Callable[[Arrays], bool]  # Tells whether the learner's results are these.

FACTORS = {"2π": 2 * np.pi, "π": np.pi, "2": 2, "4": 4, "10": 10, "100": 100, "1000": 1000}
CHANGES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "This is the transpose of the answer. Entry [i, j] leads from state j to state i.": (
        lambda a: a.swapaxes(-1, -2) if a.ndim > 1 else a
    ),
    "This is the complex conjugate of the answer. Check the sign of each i.": np.conj,
    "This is the conjugate transpose of the answer.": lambda a: a.conj().T,
    "The imaginary part is lost. Look for `.real`, `float`, or an array that was made real.": (
        np.real
    ),
    "This is the absolute value of the answer. Keep the sign, or the phase.": np.abs,
    "That is upside down: it is 1 over the answer.": lambda a: 1 / a if not a.ndim and a else a,
    "The entries are right, but in reverse order.": lambda a: a[::-1] if a.ndim == 1 else a,
}


def decimal_comma(answer: Any, wanted: np.ndarray) -> str:
    """Notice `5,2`, which Python reads as two whole numbers."""
    if not isinstance(answer, tuple | list) or wanted.ndim > 1 or len(answer) != 2 * wanted.size:
        return ""
    if isinstance(answer, list) and not wanted.ndim:
        return ""
    if not all(type(n) is int and abs(n) < 1e15 for n in answer) or min(answer[1::2]) < 0:
        return ""
    return say.DECIMAL_COMMA.format(whole=answer[0], part=answer[1])


def typed_caret(answer: Any, wanted: np.ndarray) -> str:
    """Notice `2^-10`, which Python evaluates to −12."""
    if type(answer) is int and not wanted.ndim:
        for base, power in product(range(2, 11), range(-20, 0)):
            if answer == base ^ power and np.isclose(base**power, wanted, rtol=1e-9, atol=0):
                return f"Python makes {answer} of `{base}^{power}`. A power is written `**`."
    return ""


def scale_of(wanted: Arrays, scale: str) -> str:
    """Return the sentence on how the answer is normalised, or "" if it is not."""
    if not scale and all(a.ndim == 1 for a in wanted) and np.allclose([a.sum() for a in wanted], 1):
        return "Divide it by its sum, so that the entries add up to 1."
    return scale


def variants(wanted: Arrays, scale: str) -> Iterator[tuple[str, Arrays]]:
    """Yield the feedback on each common slip, and what that slip makes of the answer."""
    if not scale:
        yield say.SIGN, [-a for a in wanted]
    for feedback, change in CHANGES.items():
        yield feedback, [change(a) for a in wanted]
    if scale:
        return
    for name, factor in ("i", 1j), ("−i", -1j):
        feedback = f"This is {name} times the answer. There is a factor of i too many, or too few."
        yield feedback, [factor * a for a in wanted]
    for name, size in FACTORS.items():
        yield f"It is {name} times too large.", [size * a for a in wanted]
        yield f"It is {name} times too small.", [1 / size * a for a in wanted]


def related(found: Arrays, wanted: Arrays, matches: Matches, scale: str, exact: bool) -> str:
    """Name a simple change that turns the answer into what was found.

    `scale` says how a vector is to be normalised. Unless the results are `exact`, they may be
    rounded, and too few to tell an arbitrary factor from chance.
    """
    scale = scale_of(wanted, scale)
    for feedback, variant in variants(wanted, scale):
        if matches(variant):
            return feedback
    if any(a.shape != b.shape for a, b in zip(found, wanted, strict=True)):
        return ""
    if not scale and exact and sum(int(np.count_nonzero(a)) for a in wanted) > 1:
        best = _best_factor(*(np.concatenate([a.ravel() for a in x]) for x in (found, wanted)))
        if abs(best) > 1e-9 and abs(best - 1) > 0.02 and matches([best * a for a in wanted]):
            return say.ANY_FACTOR.format(factor=written(best))
    if all(a.ndim == 1 for a in wanted):
        factors = [_best_factor(a, b) for a, b in zip(found, wanted, strict=True)]
        if all(factors) and matches([c * a for c, a in zip(factors, wanted, strict=True)]):
            return say.DIRECTION.format(scale=scale or say.WHICH_SCALE)
        orders = [np.argsort(np.argsort(a)) for a in found]
        if matches([np.sort(a)[order] for a, order in zip(wanted, orders, strict=True)]):
            return say.SHUFFLED
    arrays = exact and wanted[0].ndim and any(a.any() for a in found)
    if arrays and matches([np.trunc(a.real) for a in wanted]):
        return say.CUT_OFF
    return ""


def _best_factor(found: np.ndarray, wanted: np.ndarray) -> complex:
    """Return the c for which c × wanted is nearest to what was found."""
    return np.vdot(wanted, found) / np.vdot(wanted, wanted) if wanted.any() else 0


def distance(
    found: np.ndarray, wanted: np.ndarray, right: np.ndarray, precision: str, allowed: float
) -> str:
    """Say how a typed value misses, without giving the answer. `right` marks its good entries."""
    if (right | is_rounded(found, wanted, 1)).all():
        return say.ONE_DIGIT.format(precision=precision)
    near = (right | (abs(found - wanted) <= max(0.1, 2 * allowed) * abs(wanted))).all()
    if wanted.ndim:
        places = [str(place.tolist()) for place in np.argwhere(~right)]
        if near:
            return say.CLOSE_ENTRY.format(place=places[0], precision=precision)
        if not right.any():
            return say.NO_ENTRY
        which = say.WRONG_ENTRIES if len(places) > 1 else say.WRONG_ENTRY
        return which.format(places=listed(places)) if len(places) < 5 else say.MANY_ENTRIES
    if abs(found.imag) > 1e-9 * abs(found) and not wanted.imag:
        return say.NOT_REAL
    if wanted.imag:
        return say.CLOSE.format(precision=precision) if near else say.NOT_YET
    if found.real * wanted.real < 0:
        return say.SIGN_AND_SIZE
    way = say.HIGH if found.real > wanted.real else say.LOW
    if wanted.real < 0:
        way = say.DEEP if found.real < wanted.real else say.SHALLOW
    return (say.CLOSE_BUT if near else say.FAR).format(way=way, precision=precision)
