"""The course's equations, as you might type them: plain NumPy and SciPy, and no safeguards.

A jump is a tuple ``(source, target, rate, count)``, with states numbered from 0. A cycle is a list
of steps, each a list of jumps, together with the time that each step lasts.

On rates of similar sizes these functions agree with the package's own to many digits. They lose
those digits when rates or times differ by many powers of ten, which is what the rest of the package
is for.

>>> steps = [enzyme(1, 1, 1, 1), enzyme(2, 1, 1, 1), enzyme(1, 1, 1, 2)]
>>> print(round(current(steps, dwells=[0.4, 0.4, 0.4]), 6))
0.004991
"""

from .equations import Jumps as Jumps
from .equations import (
    adiabatic_current,
    count_rates,
    current,
    current_operator,
    effective_current_operator,
    effective_generator,
    enzyme,
    extra_counts,
    first_van_vleck_term,
    generator,
    high_frequency_current,
    mean_generator,
    one_period,
    periodic_state,
    pumped_count,
    ring_of_jumps,
    steady_state,
    tilted_generator,
    wait_density,
)
from .fitting import Model as Model
from .fitting import (
    best_fit,
    chi_squared,
    error_bars,
    log_likelihood,
    two_exponentials,
    wait_histogram,
)

__all__ = [
    "adiabatic_current",
    "best_fit",
    "chi_squared",
    "count_rates",
    "current",
    "current_operator",
    "effective_current_operator",
    "effective_generator",
    "enzyme",
    "error_bars",
    "extra_counts",
    "first_van_vleck_term",
    "generator",
    "high_frequency_current",
    "log_likelihood",
    "mean_generator",
    "one_period",
    "periodic_state",
    "pumped_count",
    "ring_of_jumps",
    "steady_state",
    "tilted_generator",
    "two_exponentials",
    "wait_density",
    "wait_histogram",
]
