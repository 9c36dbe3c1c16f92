"""Design challenges, which have rules and a score in place of one right answer."""

import reprlib
from string import ascii_uppercase
from typing import Any

import numpy as np

from ..numerics.checks import Refusal
from ..theory.currents import current
from ..theory.network import enzyme, kinds_of
from ..theory.protocol import table_of
from ..theory.step_protocol import StepProtocol
from . import sentences as say
from .exercise import Exercise
from .values import is_blank, listed, written_apart
from .verdict import Verdict

SLACK = 1e-9  # Room for the rounding of a value that is meant to lie on a limit.
OUT_OF_RANGE = "Every rate must lie between 1 and {}."
BIASED = "The time-averaged rates push forward by themselves. Keep their k₁k₂ at most k₋₁k₋₂."


class Challenge(Exercise):
    """An answer is a pair (protocol, omega), whose steps are enzymes."""

    @property
    def request(self) -> str:
        return "Give a pair: a StepProtocol that keeps the rules, and a value of omega."

    def judge(self, answer: Any) -> Verdict:
        if is_blank(answer):
            return Verdict("not attempted", say.BLANK.format(request=self.request))
        if not (
            isinstance(answer, tuple | list)
            and len(answer) == 2
            and isinstance(answer[0], StepProtocol)
        ):
            return Verdict("wrong", "Pass a pair: (a StepProtocol, a value of omega).")
        protocol, omega = answer
        table = table_of(protocol)
        kinds, wanted = kinds_of(table), kinds_of(table_of(enzyme(1, 1, 1, 1)))
        if sorted(kinds) != sorted(wanted):
            return Verdict("wrong", "Build every step with ft.enzyme.")
        try:
            reached = float(current(protocol, omega=float(omega)))
        except (Refusal, TypeError, ValueError):
            given = reprlib.repr(omega)
            return Verdict(
                "wrong", f"omega must be one positive number of ordinary size, not {given}."
            )
        rates = table.rates[:, [kinds.index(kind) for kind in wanted]]
        return self.score(protocol, rates, table.shares * 2 * np.pi / float(omega), reached)

    def score(
        self, protocol: StepProtocol, rates: np.ndarray, dwells: np.ndarray, reached: float
    ) -> Verdict:
        """Apply the rules to a row of rates and a dwell time for each step, and the current."""
        raise NotImplementedError


def miss(name: str, value: float, limit: float) -> str:
    """Say by how much a quantity is on the wrong side of its limit."""
    found, wanted = written_apart(value, limit)
    gap = abs(value - limit)
    text = (
        f"{name} is {found}, which is {gap:.2g} {'above' if value > limit else 'below'} {wanted}."
    )
    if gap < 0.01 * abs(limit):
        text += " That is a near miss: if you rounded or optimised, leave a small margin."
    return text


def worst_step(name: str, values: np.ndarray, limits: np.ndarray | float) -> str:
    """Name the step whose value is furthest below its limit, or return "" if none is below."""
    limits = np.broadcast_to(limits, values.shape)
    worst = int((limits - values).argmax())
    broken = np.flatnonzero(values < limits - SLACK)
    if not broken.size:
        return ""
    others = [_letter(int(step)) for step in broken if step != worst]
    also = f" The rule is also broken in {listed(others)}." if others else ""
    return f"In step {_letter(worst)}, {miss(name, values[worst], limits[worst])}{also}"


def rate_out_of_range(rates: np.ndarray, most: float) -> str:
    """Name the rate that is furthest outside the range from 1 to `most`, or return ""."""
    nearest = rates.clip(1, most)
    excess = abs(rates - nearest)
    step, jump = divmod(int(excess.argmax()), 4)
    if excess.max() <= SLACK:
        return ""
    name = ("k₁", "k₋₁", "k₂", "k₋₂")[jump]
    return f"In step {_letter(step)}, {miss(name, rates[step, jump], nearest[step, jump])}"


def forward_bias(rates: np.ndarray, dwells: np.ndarray, slack: float) -> str:
    """Say how far the time-averaged rates push forward, or return "" if they do not."""
    k1, k_minus1, k2, k_minus2 = mean = dwells @ rates / dwells.sum()
    if current(enzyme(*mean)) <= slack:
        return ""
    return miss("Their k₁k₂", k1 * k2, k_minus1 * k_minus2)


def _letter(step: int) -> str:
    return ascii_uppercase[step] if step < len(ascii_uppercase) else str(step + 1)


def design(*rates: tuple[float, ...], omega: float = 5.0) -> tuple[StepProtocol, float]:
    """Return an answer to a challenge, from the four rates of each step."""
    return StepProtocol(enzyme(*step) for step in rates), omega
