"""What a page needs to judge an answer, prepared from the exercise's own definition."""

import json
from inspect import Parameter, Signature
from typing import Any

import numpy as np

from floquet_teach.exercises import sentences, slips
from floquet_teach.exercises.choice import Choice
from floquet_teach.exercises.exercise import Exercise, Results
from floquet_teach.exercises.repairs import MOST_ATTEMPTS
from floquet_teach.exercises.values import written_call
from floquet_teach.exercises.verdict import LOOKS, Verdict, as_html


def shared_constants() -> str:
    """Return, as JavaScript, the sentences and the looks that all verdicts share."""
    statuses: list[Any] = list(LOOKS)
    constants = {
        "SENTENCES": {name: words for name, words in vars(sentences).items() if name.isupper()},
        "VERDICT_LOOKS": {
            status: {"heading": LOOKS[status][1], "html": as_html(Verdict(status, ""))}
            for status in statuses
        },
        "MOST_ATTEMPTS": MOST_ATTEMPTS,
    }
    return "".join(f"const {name} = {json.dumps(value)};\n" for name, value in constants.items())


def scheme_of(exercise: Exercise | Choice, name: str, parameters: list[str]) -> dict[str, Any]:
    """Return the marking scheme of an exercise whose stub has this name and these arguments."""
    if isinstance(exercise, Choice):
        return {
            "request": exercise.request_with(""),
            "options": list(exercise.options),
            "letters": isinstance(exercise.options, str),
            "any": isinstance(exercise.answer, set),
            "answer": _options(exercise.answer),
            "mistakes": [(reply, _options(wrong)) for reply, wrong in exercise.mistakes.items()],
        }
    if exercise.trials and len(parameters) != len(exercise.trials[0]):
        raise ValueError(f"The stub `{name}` must name the {len(exercise.trials[0])} arguments.")

    def stub() -> None: ...

    stub.__name__ = name
    named = [Parameter(each, Parameter.POSITIONAL_OR_KEYWORD) for each in parameters]
    stub.__dict__["__signature__"] = Signature(named)
    return {
        "request": exercise.request,
        "precision": exercise.precision,
        "allowed": exercise.allowed,
        "parameters": parameters,
        "several": exercise._parts if exercise.trials else 0,
        "trials": [
            {"call": written_call(stub, trial), "given": [_argument(value) for value in trial]}
            for trial in exercise.trials
        ],
        "expected": _by_part(exercise.expected),
        "mistakes": [
            (feedback, _by_part(exercise._results(mistake)))
            for feedback, mistake in exercise.mistakes.items()
        ],
        "slips": [_slips(list(p), exercise.scale) for p in zip(*exercise.expected, strict=True)],
    }


def _options(answer: Any) -> list[str]:
    if isinstance(answer, str):
        return [answer]
    return sorted(answer) if isinstance(answer, set) else list(answer)


def _numbers(value: Any) -> Any:
    """Write an array as nested lists, and a complex number as its two parts."""
    if np.ndim(value):
        return [_numbers(item) for item in value]
    number = complex(value)
    return {"re": number.real, "im": number.imag} if number.imag else number.real


def _argument(value: Any) -> dict[str, Any]:
    kind = {"i": 0, "f": 1, "c": 2}[np.asarray(value).dtype.kind]  # As in formula-numbers.js.
    numpy = isinstance(value, np.ndarray | np.number)
    return {"numbers": _numbers(value), "kind": kind, "numpy": numpy}


def _by_part(results: Results) -> list[Any]:
    return [list(map(_numbers, part)) for part in zip(*results, strict=True)]


def _slips(wanted: slips.Arrays, scale: str) -> dict[str, Any]:
    """List what each common slip makes of one result, unless it changes nothing."""
    scale = slips.scale_of(wanted, scale)
    variants = [
        (feedback, list(map(_numbers, variant)))
        for feedback, variant in slips.variants(wanted, scale)
        if not all(map(np.array_equal, variant, wanted))
    ]
    return {"scale": scale, "variants": variants}
