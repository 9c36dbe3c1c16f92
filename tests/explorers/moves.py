"""Every explorer and every way to move it, for the tests and the benchmarks."""

from functools import partial

import ipywidgets as widgets
import numpy as np

from floquet_teach import explorers
from floquet_teach.explorers.controls import Handle, LogControl

NAMES = [name for name in explorers.__all__ if name != "ProtocolEditor"]


def positions(control, count=2):
    """Return functions that set a control to `count` places, from one end to the other."""
    if isinstance(control, explorers.ProtocolEditor):
        edits = [partial(control.edit, 1, 0, rate) for rate in np.linspace(1.5, 3, count)]
        return [control.reverse, *edits, control.add_step, partial(control.remove_step, 0)]
    if isinstance(control, widgets.Dropdown):
        return [
            partial(setattr, control, "index", index)
            for index in [*range(1, len(control.options)), 0]
        ]
    if isinstance(control, LogControl):
        control, values = control.slider, np.geomspace(control.min, control.max, count).tolist()
    elif isinstance(control, Handle):
        values = map(tuple, np.linspace(control.min, control.max, count).tolist())
    else:
        notches = np.unique(np.round(np.linspace(control.min, control.max, count) / control.step))
        values = map(type(control.value), notches * control.step)
    return [partial(setattr, control, "value", value) for value in values]
