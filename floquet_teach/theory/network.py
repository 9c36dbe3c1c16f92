"""Networks of jumps, and their generators.

A jump from state j to state i at rate k, which adds n to the count, contributes

    W(χ)[i, j] += k exp(i n χ),        W(χ)[j, j] −= k.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from . import checks
from .checks import Refusal, brief
from .display import Tabular
from .stationary import Elimination, require_one_class
from .table import RateTable

Kind = tuple[str, str, int]


@dataclass(frozen=True)
class Jump:
    """One elementary reaction.

    Parameters
    ----------
    source, target
        The names of the states before and after. They may be the same.
    rate
        Probability per unit time, zero or positive.
    count
        The whole number that the jump adds to the count.
    """

    source: str
    target: str
    rate: float
    count: int = 0

    def __post_init__(self) -> None:
        if not (isinstance(self.source, str) and isinstance(self.target, str)):
            raise TypeError(
                "source and target must be strings such as 'E', "
                f"not {brief(self.source)} and {brief(self.target)}."
            )
        rate, count = self.rate, self.count
        # A smooth protocol builds thousands of jumps, so plain valid values skip the slow checks.
        if not (isinstance(rate, float | int) and 0 < rate <= checks.LARGEST and rate is not True):
            name = f"The rate of {self.source!r} → {self.target!r}"
            rate = checks.real(name, checks.not_negative(name, rate))
        object.__setattr__(self, "rate", float(rate))
        if type(count) is not int or abs(count) > 10**6:
            object.__setattr__(self, "count", checks.whole("count", count, -(10**6), 10**6))


@dataclass(frozen=True, init=False, repr=False)
class Network(Tabular):
    """A continuous-time Markov process with constant rates, given as a list of jumps.

    Attributes
    ----------
    jumps
        The jumps as given. Several may join the same two states.
    states
        The names of the states, in order of first mention. Matrices use this order.

    Examples
    --------
    >>> switch = Network([Jump("off", "on", 1), Jump("on", "off", 3, count=1)])
    >>> switch.stationary_state()
    array([0.75, 0.25])
    """

    jumps: tuple[Jump, ...]
    states: tuple[str, ...]

    def __init__(self, jumps: Iterable[Jump]) -> None:
        listed = listing("jumps", jumps, Jump)
        object.__setattr__(self, "jumps", listed)
        object.__setattr__(self, "states", states_of((j.source, j.target) for j in listed))

    def generator(self, chi: complex = 0) -> np.ndarray:
        """Return W(χ). Column j describes leaving state j; at χ = 0 every column sums to zero."""
        chi = checks.counting_field(chi, self._table.largest_count)
        return self._table.generators(chi)[:, :, 0]

    def stationary_state(self) -> np.ndarray:
        """Return the probabilities p with W p = 0, in the order of `states`."""
        require_one_class(self._table)
        return Elimination(self._table.flows()).state[:, 0]

    @cached_property
    def _table(self) -> RateTable:
        return tabulate([self], np.ones(1))

    def _rows(self) -> list[list[str]]:
        return [["jump", "count", "rate"]] + [
            [f"{j.source} → {j.target}", f"{j.count:+d}" if j.count else "0", f"{j.rate:.6g}"]
            for j in self.jumps
        ]


def enzyme(k1: float, k_minus1: float, k2: float, k_minus2: float) -> Network:
    """Return the scheme E + S ⇄ ES ⇄ E + P on the states ("E", "ES"), counting product.

    `k1` binds substrate, `k_minus1` lets it go, `k2` releases product and `k_minus2` rebinds it.

    Examples
    --------
    >>> enzyme(2, 3, 5, 7).generator()
    array([[-9.,  8.],
           [ 9., -8.]])
    """
    return Network(
        [
            Jump("E", "ES", k1),
            Jump("ES", "E", k_minus1),
            Jump("ES", "E", k2, count=1),
            Jump("E", "ES", k_minus2, count=-1),
        ]
    )


def listing(name: str, items: Iterable, kind: type) -> tuple:
    """Return `items` as a tuple that holds at least one `kind` and nothing else."""
    if not isinstance(items, Iterable):
        raise TypeError(f"{name} must be a list of {kind.__name__}s, not {type(items).__name__}.")
    listed = tuple(items)
    if not listed:
        raise Refusal(f"{name} is empty. Give at least one {kind.__name__}.")
    for item in listed:
        if not isinstance(item, kind):
            raise TypeError(
                f"{name} must hold only {kind.__name__}s, but holds a {type(item).__name__}."
            )
    return listed


def states_of(groups: Iterable[Iterable[str]]) -> tuple[str, ...]:
    """Return the names in order of first mention."""
    states = tuple({name: None for group in groups for name in group})
    if len(states) > checks.MAX_STATES:
        raise Refusal(
            f"There are {len(states)} states, and the limit is {checks.MAX_STATES}. "
            "Merge states that interconvert quickly."
        )
    return states


def tabulate(networks: Sequence[Network], shares: np.ndarray) -> RateTable:
    """Line up the jumps of several networks by name. A jump that a network lacks has rate 0."""
    states = states_of(network.states for network in networks)
    kinds: dict[Kind, int] = {}
    columns = [
        kinds.setdefault((jump.source, jump.target, jump.count), len(kinds))
        for network in networks
        for jump in network.jumps
    ]
    rows = np.repeat(np.arange(len(networks)), [len(network.jumps) for network in networks])
    rates = np.zeros((len(networks), len(kinds)))
    values = [jump.rate for network in networks for jump in network.jumps]
    np.add.at(rates, (rows, np.array(columns)), values)
    source, target, count = np.array([(states.index(a), states.index(b), n) for a, b, n in kinds]).T
    return RateTable(states, source, target, count, rates, shares)


def kinds_of(table: RateTable) -> list[Kind]:
    """Name the columns of a table as (source, target, count)."""
    return [
        (table.states[a], table.states[b], int(n))
        for a, b, n in zip(table.source, table.target, table.count, strict=True)
    ]


def heading(kind: Kind) -> str:
    """Describe a kind of jump in a few characters."""
    source, target, count = kind
    return f"{source} → {target}" + (f" ({count:+d})" if count else "")
