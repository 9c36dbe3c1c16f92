"""Smooth protocols: rates that are smooth periodic functions of the phase Ωt.

The function is sampled once, and each rate is kept as a Fourier series. A smooth function's
coefficients fall to rounding level; if they do not, the protocol is refused.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.polynomial.polynomial import polyval

from . import checks
from .checks import Refusal, brief
from .display import Tabular
from .network import Network, heading, kinds_of, tabulate
from .steps import StepProtocol
from .table import RateTable

SAMPLES = (1024, 8192)
# Multiples of the golden ratio fall on no regular grid, so they expose what a grid misses.
PROBES = 2 * np.pi * (np.arange(1, 17) * (5**0.5 - 1) / 2 % 1)


@dataclass(frozen=True, init=False, repr=False)
class SmoothProtocol(Tabular):
    """Rates that vary smoothly and periodically.

    Parameters
    ----------
    network_at
        A function from the phase Ωt to a `Network`, with period 2π. It is sampled here, at
        1,024 phases or more: a feature narrower than 1/1024 of the period may go unseen.

    Examples
    --------
    >>> from floquet_teach import current, enzyme
    >>> circle = SmoothProtocol(lambda x: enzyme(1 + np.cos(x) / 2, 1, 1, 1 + np.sin(x) / 2))
    >>> round(current(circle, omega=4), 8)
    0.00788603
    """

    network_at: Callable[[float], Network]
    states: tuple[str, ...]
    _table: RateTable = field(compare=False)
    _coefficients: np.ndarray = field(compare=False)

    def __init__(self, network_at: Callable[[float], Network]) -> None:
        if not callable(network_at):
            raise TypeError(f"network_at must be a function of the phase, not {brief(network_at)}.")
        object.__setattr__(self, "network_at", network_at)
        table, coefficients = self._resolve()
        object.__setattr__(self, "states", table.states)
        object.__setattr__(self, "_table", table)
        object.__setattr__(self, "_coefficients", coefficients)
        between = 2 * np.pi * (np.arange(4 * table.steps) + 0.5) / (4 * table.steps)
        depth = _series(coefficients, between) + 1e-9 * table.rates.max(axis=0)
        if depth.min() < 0:
            self._sample(between[depth.min(axis=1).argmin()])  # Refuses if truly negative.

    def in_steps(self, steps: int) -> StepProtocol:
        """Return the staircase of equal steps that holds the rates of each step's midpoint."""
        steps = checks.whole("steps", steps, 1, checks.MAX_STEPS)
        return StepProtocol(self._sample(2 * np.pi * (a + 0.5) / steps) for a in range(steps))

    def reversed(self) -> "SmoothProtocol":
        """Return the same loop, run the other way round."""
        return SmoothProtocol(lambda phase: self.network_at(-phase % (2 * np.pi)))

    def _sample(self, phase: float) -> Network:
        try:
            network = self.network_at(float(phase))
        except Refusal as error:
            raise Refusal(
                f"network_at fails at phase {phase:.6g}. {error} Reduce the amplitude, "
                "or switch a rate off with a StepProtocol."
            ) from None
        if not isinstance(network, Network):
            raise TypeError(f"network_at must return a Network, not {brief(network)}.")
        return network

    def _resolve(self) -> tuple[RateTable, np.ndarray]:
        """Sample on finer grids until the Fourier series reproduces the function."""
        for samples in SAMPLES:
            grid = 2 * np.pi * np.arange(samples) / samples
            phases = np.concatenate([grid, PROBES, PROBES + 2 * np.pi])
            table = tabulate([self._sample(phase) for phase in phases], np.ones(len(phases)))
            rates, probed, next_turn = np.split(table.rates, [samples, samples + len(PROBES)])
            scale = np.maximum(table.rates.max(axis=0), 1e-300)
            mismatch = (abs(probed - next_turn) / scale).max(axis=0)
            if mismatch.max() > 1e-9:
                raise Refusal(
                    f"The rate of {heading(kinds_of(table)[mismatch.argmax()])} is not "
                    "2π-periodic in the phase. Write it with cos(phase) and sin(phase), not with "
                    "the time. A ramp that resets suddenly needs a StepProtocol."
                )
            coefficients = np.fft.rfft(rates, axis=0) / samples
            coefficients[1:] *= 2
            sizes = abs(coefficients) / scale
            kept = coefficients[: 1 + np.flatnonzero(sizes.max(axis=1) > 1e-15).max(initial=0)]
            error = np.maximum(
                sizes[samples // 4 :].max(axis=0),
                (abs(_series(kept, PROBES) - probed) / scale).max(axis=0) / 100,
            )
            if error.max() < 1e-11:
                return replace(table, rates=rates, shares=np.full(samples, 1 / samples)), kept
        raise Refusal(
            f"The rate of {heading(kinds_of(table)[error.argmax()])} cannot be resolved with "
            f"{samples:,} samples: it has a jump, a kink or a very narrow pulse. "
            "Describe it with a StepProtocol, which is exact across sudden changes."
        )

    def _rates(self, phases: np.ndarray) -> np.ndarray:
        """Return the rates at these phases, of shape (phases, kinds)."""
        return np.maximum(_series(self._coefficients, phases), 0)

    def _slopes(self, phases: np.ndarray) -> np.ndarray:
        """Return the derivatives of the rates with respect to the phase."""
        harmonics = np.arange(len(self._coefficients))[:, None]
        return _series(1j * harmonics * self._coefficients, phases)

    def _staircase(self, edges: np.ndarray) -> RateTable:
        """Return the midpoint steps between these fractions of the period."""
        rates = self._rates(np.pi * (edges[:-1] + edges[1:]))
        return replace(self._table, rates=rates, shares=np.diff(edges))

    def _rows(self) -> list[list[str]]:
        return [["jump", "lowest", "mean", "highest"]] + [
            [heading(kind), *(f"{x:.4g}" for x in (rates.min(), rates.mean(), rates.max()))]
            for kind, rates in zip(kinds_of(self._table), self._table.rates.T, strict=True)
        ]


def _series(coefficients: np.ndarray, phases: np.ndarray) -> np.ndarray:
    """Sum Re Σ c_m exp(i m phase) for each column of coefficients."""
    return polyval(np.exp(1j * phases), coefficients).real.T
