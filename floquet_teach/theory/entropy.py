"""Entropy production: what it costs to keep a process running.

Each jump gives its surroundings the entropy log(rate / rate of the reverse jump), in units of
Boltzmann's constant. The system's own entropy returns to its value after every period, so in
the periodic state the mean of that reward is the whole entropy production rate σ.
"""

import numpy as np
from numpy.typing import ArrayLike

from . import checks
from .means import Mean, mean_rate
from .protocols import Protocol, periods_of, table_of
from .smooth import SmoothProtocol
from .stationary import recurrent_states, require_one_class
from .table import RateTable


def entropy_production(protocol: Protocol, *, omega: ArrayLike | None = None) -> np.ndarray | float:
    """Return the long-time entropy production rate σ, in units of k_B per unit time.

    The reverse of a jump is the one with source and target swapped and the opposite count.
    Jumps alike in source, target and count are one channel. If a one-way jump keeps occurring,
    σ is infinite, and that is the result.

    Examples
    --------
    >>> from floquet_teach import enzyme
    >>> round(entropy_production(enzyme(2, 1, 1, 1)), 6), entropy_production(enzyme(1, 0, 1, 0))
    (0.138629, inf)
    """
    table = table_of(protocol)
    require_one_class(table)

    def entropy(steps: RateTable) -> np.ndarray:
        back = steps.reverse_rates()
        both = (steps.rates > 0) & (back > 0)
        return np.log(np.where(both, steps.rates, 1)) - np.log(np.where(both, back, 1))

    # A smooth rate that touches zero at one instant does not make its reverse a one-way jump.
    blocked = (table.rates > 0) & (table.reverse_rates() == 0)
    if isinstance(protocol, SmoothProtocol):
        blocked &= np.roll(blocked, 1, axis=0)
    if blocked[:, recurrent_states(table)[table.source]].any():
        return checks.plain(np.full(periods_of(protocol, omega).shape, np.inf))
    return checks.plain(np.maximum(mean_rate(protocol, omega, Mean(entropy)), 0))
