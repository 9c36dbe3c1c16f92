"""The lessons' explorers, and the walks that their cells declare. See scripts/site/walks.py."""

import contextlib
import io
from functools import lru_cache

from .notebooks import cells


@lru_cache(maxsize=1)
def explorers_of(lesson):
    """Run a lesson, and return its explorers, each after its cell."""
    namespace, found = {}, []
    for cell in cells(lesson):
        if cell["cell_type"] == "code":
            with contextlib.redirect_stdout(io.StringIO()):
                exec(cell["source"], namespace)
            if "site" in cell["metadata"]:
                found.append((cell, eval(cell["source"].splitlines()[-1], namespace)))
    return found


def walks_of(cell):
    return [entry for entry in cell["metadata"]["site"] if "cell" in entry]
