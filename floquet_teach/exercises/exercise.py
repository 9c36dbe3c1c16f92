"""An exercise whose answer is a value or a function, and how that answer is judged."""

import copy
import inspect
import traceback
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property, partial
from itertools import chain
from typing import Any

import numpy as np

from . import sentences as say
from . import slips
from .repairs import find_slips
from .values import (
    Unusable,
    as_numbers,
    form_of,
    is_blank,
    listed,
    precision_of,
    right_entries,
    written_apart,
    written_call,
)
from .verdict import Verdict

# A row for each test input, or one row for a value. In it, an array for each thing returned.
Results = list[list[np.ndarray]]


class Blank(Exception):
    """The answer has not been written yet."""


@dataclass(frozen=True)
class Exercise:
    """A question with a known answer.

    Attributes
    ----------
    answer
        The right value or, if there are `trials`, the right function. A function that returns a
        tuple asks for several results, each of which is judged on its own scale.
    mistakes
        For each piece of feedback, the wrong value or function that earns it.
    trials
        The arguments on which a function is tried.
    tolerance
        The relative error allowed: by default 1% in a value, and 1e-6 in a function. A value
        rounded to two digits also passes. A value that is allowed more than 1% is an estimate.
    measure
        Turns a result into the numbers that are compared.
    form
        What to give, in words, if the shape of the answer does not say it.
    scale
        How a vector is to be normalised, if not to a sum of 1.
    calls
        How many values of a function among the arguments should be enough.
    """

    answer: Any
    mistakes: Mapping[str, Any]
    trials: Sequence[tuple] = ()
    _: KW_ONLY
    tolerance: float | None = None
    measure: Callable[[Any], np.ndarray] = as_numbers
    form: str = ""
    scale: str = ""
    calls: int | None = None

    @property
    def allowed(self) -> float:
        """The relative error that is allowed."""
        return self.tolerance or (1e-6 if self.trials else 0.01)

    @property
    def precision(self) -> str:
        """The same, in words."""
        rounding = not self.trials and self.allowed < 0.05
        return precision_of(self.allowed) + (" or rounded to two digits" if rounding else "")

    @property
    def request(self) -> str:
        """The sentence that says what form and precision are wanted."""
        if self.form and not self.trials:
            return f"Give {self.form}."
        form = self.form or listed([form_of(*part) for part in zip(*self.expected, strict=True)])
        return (
            f"{'Your function should return' if self.trials else 'Give'} {form}, {self.precision}."
        )

    @cached_property
    def expected(self) -> Results:
        """The numbers of the right answer."""
        return self._results(self.answer)

    def judge(self, answer: Any) -> Verdict:
        """Say whether the answer is right, and if not, what seems to have gone wrong."""
        try:
            with np.errstate(all="ignore"):
                return self._judge(answer)
        except Blank:
            return Verdict("not attempted", say.BLANK.format(request=self.request))

    def _judge(self, answer: Any) -> Verdict:
        try:
            found = self._results(answer)
        except Unusable as problem:
            return Verdict("wrong", self._repaired(answer, None) or str(problem))
        if self._same(found, self.expected):
            return Verdict("right", say.RIGHT + self._needless_calls(answer))
        earned = {
            feedback: abs(found[0][0] - wrong[0][0]).max()
            for feedback, mistake in self.mistakes.items()
            if self._same(found, wrong := self._results(mistake))
        }
        if earned:
            return Verdict("wrong", min(earned, key=earned.__getitem__))
        return Verdict("wrong", self._repaired(answer, found) or self.explain(answer, found))

    @cached_property
    def _parts(self) -> int:
        """How many results the function returns in a tuple, or 0 if it returns only one."""
        result = self.answer(*copy.deepcopy(self.trials[0]))
        return len(result) if isinstance(result, tuple) else 0

    def _results(self, answer: Any) -> Results:
        if is_blank(answer):
            raise Blank
        if not self.trials:
            if callable(answer):
                raise Unusable("This exercise asks for a value, not a function.")
            return [[self.measure(answer)]]
        if not callable(answer):
            raise Unusable("This exercise asks for a function. Pass its name, without calling it.")
        return [self._try(answer, arguments) for arguments in self.trials]

    def _try(self, function: Callable, arguments: tuple) -> list[np.ndarray]:
        try:
            with warnings.catch_warnings(action="ignore"):
                result = function(*copy.deepcopy(arguments))
        except NotImplementedError:
            raise Blank from None
        except (Exception, SystemExit) as error:
            text = " ".join(str(error).split())[:200]
            raise Unusable(
                f"{written_call(function, arguments)} raised {type(error).__name__}"
                f"{_line_of(error, function)}: {text}"
            ) from None
        if result is None and _does_something(function):
            raise Unusable("Your function returned None. Is a `return` missing?")
        if is_blank(result):
            raise Blank
        if not self._parts:
            return [self.measure(result)]
        several = isinstance(result, tuple | list) or getattr(result, "ndim", 0) > 0
        if not several or len(result) != self._parts:
            raise Unusable(say.SEVERAL_RESULTS.format(count=self._parts, request=self.request))
        return [self.measure(part) for part in result]

    def _same(self, found: Results, wanted: Results) -> bool:
        parts = zip(zip(*found, strict=True), zip(*wanted, strict=True), strict=True)
        return all(all(self._agreement(*part)) for part in parts)

    def _agreement(self, found: Sequence[np.ndarray], wanted: Sequence[np.ndarray]) -> list[bool]:
        """Tell, for each test input, whether one of the results passes."""
        largest = max(abs(array).max() for array in wanted)
        return [self._close(a, b, largest) for a, b in zip(found, wanted, strict=True)]

    def _close(self, found: np.ndarray, wanted: np.ndarray, largest: float) -> bool:
        if found.shape != wanted.shape or not np.isfinite(found).all():
            return False
        if not self.trials:
            return bool(right_entries(found, wanted, self.allowed).all())
        # A result that should vanish has no size of its own, and takes that of the other inputs.
        size = abs(wanted).max() if abs(wanted).max() > 1e-12 * largest else largest
        return bool((abs(found - wanted) <= self.allowed * size + 1e-12).all())

    def _repaired(self, function: Any, found: Results | None) -> str:
        """Name the slips in a function's code. `found` is None if it gave no usable results."""
        if not (self.trials and callable(function)):
            return ""
        largest = [max(abs(a).max() for a in part) for part in zip(*self.expected, strict=True)]

        def is_faithful(copied: Callable) -> bool:
            try:
                again = self._results(copied)
            except Unusable:
                return found is None
            pairs = zip(chain(*again), chain(*found or []), strict=False)
            return found is not None and all(np.array_equal(*p, equal_nan=True) for p in pairs)

        def is_right(copied: Callable) -> bool:
            try:
                return all(
                    all(map(self._close, self._try(copied, arguments), wanted, largest))
                    for arguments, wanted in zip(self.trials, self.expected, strict=True)
                )
            except (Unusable, Blank):
                return False

        return find_slips(function, is_faithful, is_right)

    def explain(self, answer: Any, results: Results) -> str:
        """Describe an error that is none of the listed ones."""
        if self._same([row[::-1] for row in results], self.expected):
            return say.REVERSED_RESULTS.format(request=self.request)
        for part in range(len(results[0])):
            found, wanted = ([row[part] for row in side] for side in (results, self.expected))
            if not all(self._agreement(found, wanted)):
                break
        count = len(results[0])
        which = say.WHICH_RESULT.format(place=part + 1, count=count) if count > 1 else ""
        finite = [bool(np.isfinite(array).all()) for array in found]
        if not all(finite):
            if not self.trials:
                return say.NOT_FINITE
            call = written_call(answer, self.trials[finite.index(False)])
            return which + say.NOT_FINITE_FOR.format(call=call)
        if not self.trials:
            return self._explain_value(answer, found[0], wanted[0])
        matches = partial(self._matches, found)
        return which + (
            slips.related(found, wanted, matches, self.scale, exact=True)
            or self._reversed_steps(results)
            or self._first_difference(answer, found, wanted)
        )

    def _matches(self, found: list[np.ndarray], candidate: list[np.ndarray]) -> bool:
        return all(self._agreement(found, candidate))

    def _explain_value(self, answer: Any, found: np.ndarray, wanted: np.ndarray) -> str:
        def matches(candidate: list[np.ndarray]) -> bool:
            """Leave little room, or a guess would often pass for a slip."""
            if found.shape != candidate[0].shape:
                return False
            if wanted.ndim:
                return self._matches([found], candidate)
            return bool(np.isclose(found, candidate[0], rtol=min(0.01, self.allowed), atol=0))

        if feedback := slips.decimal_comma(answer, wanted) or slips.typed_caret(answer, wanted):
            return feedback
        if self._matches([-found], [wanted]) and not wanted.ndim:
            return say.SIGN
        estimate = self.allowed > 0.01
        if not estimate and (slip := slips.related([found], [wanted], matches, self.scale, False)):
            return slip
        if found.shape != wanted.shape:
            return say.WRONG_FORM.format(wanted=form_of(wanted), found=form_of(found))
        right = right_entries(found, wanted, self.allowed)
        return slips.distance(found, wanted, right, self.precision, self.allowed)

    def _reversed_steps(self, found: Results) -> str:
        """Compare with the right answer to a list of steps that is taken backward."""

        def backward(*arguments: Any) -> Any:
            steps = next(len(a) for a in arguments if np.ndim(a) == 3)
            return self.answer(*(a[::-1] if _one_per_step(a, steps) else a for a in arguments))

        try:
            same = self._same(found, self._results(backward))
        except Unusable:  # There is no list of matrices among the arguments.
            return ""
        return "This is the answer for the steps in reverse order." if same else ""

    def _first_difference(self, function: Callable, found: list, wanted: list) -> str:
        """Name one test input that fails, and its worst entry."""
        agree = self._agreement(found, wanted)
        index = agree.index(False)
        got, right, call = found[index], wanted[index], written_call(function, self.trials[index])
        if got.shape != right.shape:
            comma = got.shape == (2,) and not right.ndim and got[0] == got[0].round()
            text = say.WRONG_FORM_FOR.format(call=call, wanted=form_of(right), found=form_of(got))
            return text + (say.MAYBE_COMMA if comma else "")
        error = abs(got - right)
        worst = np.unravel_index(error.argmax(), error.shape)
        mine, theirs = written_apart(got[worst], right[worst])
        text = (say.ENTRY_IS if worst else say.GIVES).format(
            place=[int(i) for i in worst], call=call, found=mine, wanted=theirs
        )
        if any(agree):
            text += say.PASSES_SOME.format(passed=sum(agree), count=len(agree))
        room = max(0.02, 3 * self.allowed)
        if all(
            passed or (a.shape == b.shape and abs(a - b).max() <= room * abs(b).max())
            for passed, a, b in zip(agree, found, wanted, strict=True)
        ):
            text += say.APPROXIMATED.format(precision=self.precision)
        return text

    def _needless_calls(self, function: Callable) -> str:
        """Remark on a right answer that takes more values of its argument than it needs."""
        if self.calls is None:
            return ""
        sizes = []

        def counted(given: Callable, where: Any) -> Any:
            sizes.append(np.size(where))
            return given(where)

        try:
            self._try(
                function, tuple(partial(counted, a) if callable(a) else a for a in self.trials[0])
            )
        except (Unusable, Blank):
            return ""
        if sum(sizes) <= self.calls:
            return ""
        return (
            f" But it takes {sum(sizes)} values of the function that it is given, and the exercise"
            f" asks for only {self.calls}. Can you find the shorter way?"
        )


def _one_per_step(argument: Any, steps: int) -> bool:
    """Tell a list of matrices or of dwell times from a single matrix."""
    return np.ndim(argument) in (1, 3) and len(argument) == steps


def _line_of(error: BaseException, function: Callable) -> str:
    """Quote the last line of the learner's own code that ran, if its source is known."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    lines = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    return f" in `{lines[-1][:200]}`" if lines and lines[-1] else ""


def _does_something(function: Callable) -> bool:
    """Tell a function that computes but forgets to return from one whose body is still `...`."""
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code is not None and len(code.co_code) > 8
