"""Floquet's decomposition of the propagator,

    U(χ; t, t₀) = V(t) exp(W_eff (t − t₀)) V⁻¹(t₀),        V(t + T) = V(t).

W_eff is the logarithm of the one-period propagator, divided by T, and V is what is left over.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import expm

from . import checks
from .checks import Refusal
from .logarithm import effective_matrices
from .means import Initial, initial_state, state_probabilities
from .network import Network
from .protocols import Protocol, evaluate, period_of, table_of
from .table import RateTable, block
from .tilted import Tilted, stretch

OVERFLOW = "grows like exp(gap × time) and overflows here. Raise omega, or use a shorter time."


@dataclass(frozen=True, eq=False)
class FloquetDecomposition:
    """The result of `floquet_decomposition`, with V = 1 at the time `start`.

    Attributes
    ----------
    generator
        The effective generator W_eff(χ). It is complex when no real logarithm is principal.
    current_operator
        The effective current operator, −i ∂W_eff/∂χ.
    """

    protocol: Protocol = field(repr=False)
    period: float
    chi: complex
    start: float
    generator: np.ndarray
    current_operator: np.ndarray = field(repr=False)

    @cached_property
    def exponents(self) -> np.ndarray:
        """The eigenvalues of W_eff, largest real part first."""
        values = np.linalg.eigvals(self.generator)
        values = values if values.imag.any() else values.real
        values = values[np.lexsort((-values.imag, -values.real))]
        if self.chi == 0:
            values[abs(values).argmin()] = 0  # Probability is conserved exactly.
        values.flags.writeable = False
        return values

    @property
    def multipliers(self) -> np.ndarray:
        """The eigenvalues of the one-period propagator, exp(exponents × T)."""
        with np.errstate(over="ignore", invalid="ignore"):
            values = np.exp(self.exponents * self.period)
        return checks.finite(values, "The multipliers overflow. Use the exponents instead.")

    def micromotion(self, t: ArrayLike) -> np.ndarray:
        """Return the periodic factor V(t), of shape t.shape + (D, D).

        In slow driving V can have entries of very different sizes. Each matrix is then accurate
        relative to its largest entry, and `propagator` is the better way to get U.
        """
        times, size = checks.reals("t", t), len(self.generator)
        elapsed = (times.ravel() - self.start) % self.period
        with np.errstate(over="ignore", invalid="ignore"):
            if isinstance(self.protocol, Network):
                matrices = np.tile(np.eye(size), (len(elapsed), 1, 1))
            else:
                matrices = self._periodic_factor(elapsed)
        checks.finite(matrices, f"The micromotion {OVERFLOW}")
        return matrices.reshape((*times.shape, size, size))

    def _periodic_factor(self, elapsed: np.ndarray) -> np.ndarray:
        """Return U(start + elapsed, start) exp(−W_eff × elapsed)."""
        ahead = stretch(self.protocol, Tilted(self.chi), self.period, self.start, elapsed)
        time, size = elapsed[:, None, None], len(self.generator)
        slow, fast = self.exponents[0], self.exponents[-1]
        forward = ahead[:, :-1] * np.exp(ahead[:, -1:, :1] - slow * time)
        if size != 2 or (slow - fast).real * self.period < 5:
            return forward @ expm((slow * np.eye(size) - self.generator) * time)

        # The fast mode drowns in rounding when followed forward in time, but dominates when
        # followed backward from the end of the period. A 2 × 2 inverse is adjugate / determinant.
        left = self.period - elapsed
        carrier = Tilted(self.chi, transposed=True)
        behind = stretch(self.protocol, carrier, self.period, self.start, left, backward=True)
        adjugate = behind[:, 1::-1, ::-1] * np.array([[1, -1], [-1, 1]])
        log_det = _trace_integral(self.protocol, self.chi, self.period, self.start + elapsed, left)
        growth = np.exp(behind[:, -1:, :1] + (fast * left - log_det)[:, None, None])
        keep_slow = (self.generator - fast * np.eye(2)) / (slow - fast)
        matrices = forward @ keep_slow + growth * adjugate @ (np.eye(2) - keep_slow)
        return np.where(time == 0, np.eye(2), matrices)

    def kicked_state(self, t: ArrayLike, *, initial: Initial = None, t0: float = 0) -> np.ndarray:
        """Return Ψ(t) = exp(W_eff (t − t₀)) V⁻¹(t₀) ψ(t₀), with the states along a last axis.

        `initial` is ψ(t₀): a state's name, probabilities, or by default the periodic state.
        """
        t0 = checks.real("t0", t0)
        elapsed = checks.not_negative("t − t0", checks.reals("t", t) - t0)
        if initial is None:
            initial = state_probabilities(
                self.protocol, t0 % self.period, omega=2 * np.pi / self.period
            )
        state, kick = initial_state(self.protocol, self.period, initial), self.micromotion(t0)
        if np.linalg.cond(kick) > 1e10:
            raise Refusal(
                f"V(t0) at t0 = {t0:g} cannot be inverted accurately in such slow driving. "
                f"Raise omega, or decompose with start={t0:g}, where V is the identity."
            )
        with np.errstate(over="ignore", invalid="ignore"):
            states = expm(self.generator * elapsed[..., None, None]) @ np.linalg.solve(kick, state)
        return checks.finite(states, f"The kicked state {OVERFLOW}")

    def averaged_current_operator(self, duration: float) -> np.ndarray:
        """Return the mean of exp(W_eff s) J_eff exp(−W_eff s) over 0 ≤ s ≤ `duration`.

        Its entries grow like exp(gap × duration) and cancel against the kicked state, so long
        durations are refused.
        """
        duration = checks.real("duration", checks.not_negative("duration", duration))
        if duration == 0:
            return self.current_operator.copy()
        size = len(self.generator)
        centred = self.generator - self.exponents[0] * np.eye(size)
        if np.ptp(self.exponents.real) * duration > 23:
            raise Refusal(
                f"Over a duration of {duration:g} the averaged operator grows by more than 1e10, "
                "and rounding spoils it. Use a shorter duration, or net_production."
            )
        change = expm(block(centred, self.current_operator) * duration)[size:, :size]
        return change @ expm(-centred * duration) / duration


def floquet_decomposition(
    protocol: Protocol, *, omega: float | None = None, chi: complex = 0, start: float = 0
) -> FloquetDecomposition:
    """Split the propagator into steady evolution under W_eff and a periodic micromotion.

    Parameters
    ----------
    chi
        The counting field, real or complex.
    start
        The time at which the period is taken to begin. It changes W_eff, but not its eigenvalues.

    Examples
    --------
    >>> from floquet_teach import three_step_cycle
    >>> floquet_decomposition(three_step_cycle(), omega=0.01).exponents.round(6)
    array([ 0.      , -4.666667])
    """
    table, period = table_of(protocol), period_of(protocol, omega)
    chi, start = checks.counting_field(chi, table.largest_count), checks.real("start", start)
    size = table.size
    both = effective_matrices(protocol, period, chi, start)
    both.flags.writeable = False
    return FloquetDecomposition(protocol, period, chi, start, both[:size], both[size:])


def _trace_integral(
    protocol: Protocol, chi: complex, period: float, starts: np.ndarray, durations: np.ndarray
) -> np.ndarray:
    """Return ∫ tr W(χ, t) dt over each stretch, which is log det U."""
    cycles, fractions = np.divmod(np.stack([starts, starts + durations]) / period, 1)

    def compute(table: RateTable) -> np.ndarray:
        running = np.cumsum(np.append(0, np.trace(table.generators(chi)) * table.shares))
        begin, end = cycles * running[-1] + np.interp(fractions, table.edges, running)
        return (end - begin) * period

    return evaluate(protocol, compute, breaks=fractions.ravel(), rtol=1e-12, atol=1e-11)
