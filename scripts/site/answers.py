"""Which exercises a page can check by itself."""

from typing import Any

import numpy as np

from floquet_teach.exercises import _EXERCISES
from floquet_teach.exercises.choice import Choice
from floquet_teach.exercises.exercise import Exercise
from floquet_teach.exercises.values import as_numbers
from floquet_teach.launcher.notebooks import exercise_name, has_tag

LONGEST_LIST = 8
NEEDS_A_LOOP = {"periodic-occupancy"}  # Their arguments are short, but the answer is no formula.


def has_box(cell: Any) -> bool:
    """Tell whether a cell is an exercise whose answer is a choice, a value or a formula."""
    name = exercise_name(cell) if has_tag(cell, "exercise") else None
    if name not in _EXERCISES or name in NEEDS_A_LOOP:
        return False
    exercise = _EXERCISES[name]
    if type(exercise) is not Exercise:  # A subclass judges by rules of its own.
        return type(exercise) is Choice
    arguments = [argument for trial in exercise.trials for argument in trial]
    return exercise.measure is as_numbers and all(map(_is_short, arguments))


def _is_short(argument: Any) -> bool:
    """Tell whether an argument is a number or a short list of numbers."""
    entries = list(argument) if isinstance(argument, list | tuple | np.ndarray) else [argument]
    numbers = all(isinstance(entry, int | float | complex | np.number) for entry in entries)
    return numbers and len(entries) <= LONGEST_LIST
