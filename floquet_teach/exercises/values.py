"""Reading an answer as numbers, comparing those, and naming them in a sentence."""

import inspect
import re
from collections.abc import Callable
from typing import Any

import numpy as np

from . import sentences as say


class Unusable(Exception):
    """The answer cannot be compared at all. The message says why."""


def is_blank(answer: Any) -> bool:
    """Tell whether an answer is still the notebook's `...`, in whole or in part."""
    if isinstance(answer, np.ndarray) and answer.dtype == object:
        answer = answer.tolist()
    if isinstance(answer, list | tuple):
        return any(map(is_blank, answer))
    return answer is None or answer is ...


def as_numbers(answer: Any) -> np.ndarray:
    """Convert any ordinary form of number or array."""
    try:
        if np.asarray(answer).dtype.kind in "biufcO":
            return np.squeeze(np.asarray(answer, complex))
    except (TypeError, ValueError, OverflowError):
        pass
    if isinstance(answer, str) and re.fullmatch(r"\s*[-+]?\d{1,20},\d{1,20}\s*", answer):
        number = answer.strip().replace(",", ".")
        raise Unusable(f"This is text. Leave out the quotes, and use a decimal point: `{number}`.")
    kind = "text; leave out the quotes" if isinstance(answer, str) else f"a {type(answer).__name__}"
    raise Unusable(f"A number or an array of numbers was expected, but this is {kind}.")


def is_rounded(found: np.ndarray, wanted: np.ndarray, digits: int) -> np.ndarray:
    """Tell, for each entry, whether it is the wanted one rounded to so many significant digits."""
    size = np.where(abs(wanted) > 0, abs(wanted), 1e-30)
    unit = 10.0 ** (np.floor(np.log10(size)) + 1 - digits)
    whole_units = abs(found / unit - (found / unit).round()) < 1e-6
    return whole_units & (abs(found - wanted) <= 0.5001 * unit)


def right_entries(found: np.ndarray, wanted: np.ndarray, tolerance: float) -> np.ndarray:
    """Tell which entries of a typed value pass.

    Rounding to two digits costs up to 5%, so a rounding to one digit passes if it costs no more.
    """
    error, size = abs(found - wanted), abs(wanted)
    return (
        (error <= tolerance * size + (1e-9 * size.max() or 1e-12))
        | is_rounded(found, wanted, 2)
        | (is_rounded(found, wanted, 1) & (error <= 0.05 * size))
    )


def precision_of(tolerance: float) -> str:
    """Put a relative error into words."""
    if tolerance >= 1e-3:
        return f"within {100 * tolerance:g}%"
    return f"right to {round(-np.log10(tolerance))} digits"


def form_of(*arrays: np.ndarray) -> str:
    """Name the shape that some arrays share, or only their kind if they differ in size."""
    shapes = {array.shape for array in arrays}
    shape = arrays[0].shape
    if len(shapes) > 1:
        return {1: "a vector", 2: "a matrix"}.get(len(shape), "an array")
    if not shape:
        return say.NUMBER
    if len(shape) == 1:
        return say.VECTOR.format(size=shape[0])
    size = " × ".join(map(str, shape))
    return say.MATRIX.format(size=size) if len(shape) == 2 else f"a {size} array"


def written(number: Any, digits: int = 4) -> str:
    """Write a number as it would be typed, without an imaginary part that is only rounding."""
    number = complex(number)
    if abs(number.imag) <= 1e-12 * abs(number) and np.isfinite(number.imag):
        return f"{number.real + 0:.{digits}g}"
    return f"{number:.{digits}g}"


def written_apart(first: Any, second: Any) -> tuple[str, str]:
    """Write two numbers with enough digits to tell them apart."""
    digits = next((n for n in range(4, 12) if written(first, n) != written(second, n)), 12)
    return written(first, digits), written(second, digits)


def written_call(function: Callable, arguments: tuple) -> str:
    """Write a call in the learner's own names. A matrix or a long list appears by name alone."""
    try:
        parameters = inspect.signature(function).parameters.values()
        names = [p.name for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    except (TypeError, ValueError):
        names = []
    shown = []
    for index, argument in enumerate(arguments):
        name, value = names[index : index + 1], _short(argument)
        shown.append("=".join([*name, value] if value else name) or "…")
    title = str(getattr(function, "__name__", ""))
    return f"`{title if title.isidentifier() else 'f'}({', '.join(shown)})`"


def _short(value: Any) -> str:
    """Write a number or a short list, and nothing for anything else."""
    if isinstance(value, int | float | complex | np.number):
        return written(value)
    if isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim == 1):
        items = [_short(item) for item in value]
        text = ", ".join(items)
        if all(items) and len(text) <= 56:
            return f"({text})" if isinstance(value, tuple) else f"[{text}]"
    return ""


def listed(words: list[str], last: str = "and") -> str:
    """Join words as a sentence lists them."""
    return f"{', '.join(words[:-1])} {last} {words[-1]}" if len(words) > 1 else words[0]
