"""Find NumPy slips in a learner's function, by trying a copy with the suspected slips repaired.

The copy is compiled from the function's source, with each operator and call passed through
`_Attempt.operate`, and has its own copies of the variables that it uses. A slip is reported only if
the copy behaves as the original does, and is right on every test input once the slip is repaired.
A function that could reach anything but numbers, such as a file or a figure, is left alone.
"""

import ast
import copy
import functools
import linecache
import operator
import sys
import time
from collections import deque
from collections.abc import Callable
from types import FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import expm, logm

from . import sentences as say

LIBRARIES = {"numpy", "scipy", "math", "cmath", "functools", "itertools", "floquet_teach"}
# What leads to something other than a calculation: built-in names, and how a library's names begin.
BUILT_IN_EFFECTS = {
    *("open", "input", "exec", "eval", "globals", "vars", "getattr", "setattr", "delattr"),
    *("__import__", "__builtins__", "display", "get_ipython", "breakpoint", "help", "exit", "quit"),
}
EFFECTS = (
    *("__", "open", "save", "tofile", "dump", "memmap", "io", "datasets", "random", "set_"),
    *("seterr", "explorers", "figures", "launcher", "check", "grade"),
)
MOST_ATTEMPTS, MOST_SECONDS = 200, 3.0
COPY = "<repaired copy>"
OPERATORS: dict[type, tuple[Callable, Callable]] = {  # The plain form, and the one with "=".
    ast.Mult: (operator.mul, operator.imul),
    ast.MatMult: (operator.matmul, operator.imatmul),
    ast.Pow: (operator.pow, operator.ipow),
    ast.Div: (operator.truediv, operator.itruediv),
    ast.FloorDiv: (operator.floordiv, operator.ifloordiv),
    ast.BitXor: (operator.xor, operator.ixor),
}
MAKERS = (np.array, np.zeros, np.zeros_like, np.empty, np.empty_like, np.full, np.eye, np.diag)


def _array(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.ndim > 0


def _square(value: Any) -> bool:
    return _array(value) and value.ndim == 2 and len(value) == len(value.T)


def _unit_i(value: Any) -> bool:
    return isinstance(value, complex) and value in (1j, -1j)


class Slip(NamedTuple):
    """If one of the `operations` meets arguments that `suit`, then `repair` may be what was meant.

    With no `suit`, the operation makes an array, and `repair` converts that.
    """

    advice: str
    operations: tuple[Callable, ...]
    suit: Callable[..., bool] | None
    repair: Callable


CARET = Slip("`^` is not a power in Python: write `**`", OPERATORS[ast.BitXor], None, pow)
SLIPS = [
    Slip(
        say.ENTRYWISE,
        (*OPERATORS[ast.Mult], np.multiply),
        lambda a, b: _array(a) and _array(b),
        operator.matmul,
    ),
    Slip(
        "`np.exp` works entry by entry: the matrix exponential is `scipy.linalg.expm`",
        (np.exp,),
        _square,
        expm,
    ),
    Slip(
        "`**` works entry by entry: the matrix exponential is `scipy.linalg.expm`",
        (operator.pow,),
        lambda a, b: _square(b) and np.ndim(a) == 0,
        lambda a, b: expm(np.log(a) * b),
    ),
    Slip(
        "`np.log` works entry by entry: the matrix logarithm is `scipy.linalg.logm`",
        (np.log,),
        _square,
        logm,
    ),
    Slip(
        "`**` works entry by entry: use `np.linalg.matrix_power`, or `np.linalg.inv` for −1",
        (*OPERATORS[ast.Pow], np.power),
        lambda a, b: _square(a) and isinstance(b, int | np.integer),
        np.linalg.matrix_power,
    ),
    Slip(
        "`/` divides entry by entry: the inverse of a matrix is `np.linalg.inv`",
        OPERATORS[ast.Div],
        lambda a, b: _square(b),
        lambda a, b: np.linalg.solve(b, a) if np.ndim(a) == 1 else np.dot(a, np.linalg.inv(b)),
    ),
    Slip(
        say.WRONG_ORDER,
        (*OPERATORS[ast.MatMult], np.matmul, np.dot),
        lambda a, b: _array(a) and _square(b),
        lambda a, b: b @ a,
    ),
    Slip(say.FLOOR, OPERATORS[ast.FloorDiv], lambda a, b: True, operator.truediv),
    Slip(
        say.EXTRA_I,
        (operator.mul,),
        lambda a, b: _unit_i(a) or _unit_i(b),
        lambda a, b: b if _unit_i(a) else a,
    ),
    Slip(
        say.MISSING_I,
        (np.exp,),
        lambda a: isinstance(a, float),
        lambda a: np.exp(1j * a),
    ),
    Slip(
        "the array holds integers, and cuts off any decimals put into it: give it `dtype=float`",
        MAKERS,
        None,
        lambda made: made.astype(float) if made.dtype.kind == "i" else made,
    ),
    Slip(
        "the array is real, and cannot hold an imaginary part: give it `dtype=complex`",
        MAKERS,
        None,
        lambda made: made.astype(complex) if made.dtype.kind in "if" else made,
    ),
]


class Suspect(NamedTuple):
    """A slip at one place: the number of its line, its first and last column, and that line."""

    slip: Slip
    place: tuple[int, int, int, str]


class LeftAlone(BaseException):
    """The function cannot safely be tried again. A learner's `except Exception` lets this pass."""


def find_slips(function: Callable, is_faithful: Callable, is_right: Callable) -> str:
    """Return advice on the slips whose repair makes the function right, or "" if none does.

    `is_faithful` tells whether a copy does what the original did, and `is_right` whether it passes.
    """
    deadline = time.process_time() + MOST_SECONDS
    try:
        plain = _Attempt(frozenset(), False, deadline)
        if not plain.passes(function, is_faithful):
            return ""
        found = _search(function, is_right, False, deadline)
        carets = [suspect for suspect in plain.seen if suspect.slip is CARET]
        if found is None and carets:  # ^ binds more loosely than **, so it is mended in the text.
            found = _search(function, is_right, True, deadline)
            found = None if found is None else [*carets, *found]
    except (LeftAlone, Exception):
        return ""
    if not found:
        return ""
    lines: dict[str, list[str]] = {}
    for slip, place in found:
        lines.setdefault(place[-1], []).append(slip.advice)
    sentences = [
        f"In `{line}`, {'. Also, '.join(dict.fromkeys(advice))}." for line, advice in lines.items()
    ]
    return " ".join([*sentences, say.MENDED])


def _search(function: Callable, is_right: Callable, powers: bool, deadline: float) -> list | None:
    """Try ever more repairs at once. Of the first set that works, return those that are needed."""
    queue: deque[frozenset[Suspect]] = deque([frozenset()])
    queued = set(queue)
    for _ in range(MOST_ATTEMPTS):
        if not queue:
            break
        attempt = _Attempt(repairs := queue.popleft(), powers, deadline)
        if attempt.passes(function, is_right):
            for suspect in attempt.seen:
                fewer = repairs - {suspect}
                if fewer < repairs and _Attempt(fewer, powers, deadline).passes(function, is_right):
                    repairs = fewer
            return [suspect for suspect in attempt.seen if suspect in repairs]
        # A slip tends to be made everywhere, so that is tried before each place on its own.
        kinds = [{suspect for suspect in attempt.seen if suspect.slip is slip} for slip in SLIPS]
        for more in [*kinds, *({suspect} for suspect in attempt.seen)]:
            if repairs | more not in queued:
                queue.append(repairs | more)
                queued.add(repairs | more)
    return None


class _Attempt:
    """One copy of a function, with some repairs made, and with `^` read as `**` if `powers`."""

    def __init__(self, repairs: frozenset[Suspect], powers: bool, deadline: float) -> None:
        self.repairs, self.powers, self.deadline = repairs, powers, deadline
        self.seen: dict[Suspect, None] = {}  # In the order in which they were met.
        self.copies: dict[int, Any] = {}  # By the id of the original, as `deepcopy` keeps them.

    def passes(self, function: Callable, test: Callable) -> bool:
        """Test the copy, and stop it if it runs on, as a repaired loop may."""

        def watch(frame: FrameType, event: str, argument: Any) -> Any:
            if frame.f_code.co_filename != COPY:
                return None
            if time.process_time() > self.deadline:
                raise LeftAlone
            return watch

        if _from_library(function):
            raise LeftAlone
        copied, before = self.copy(function), sys.gettrace()
        sys.settrace(watch)
        try:
            return test(copied)
        finally:
            sys.settrace(before)

    def operate(self, place: tuple, operation: Callable, /, *given: Any, **options: Any) -> Any:
        """Carry out one operator or call of the copy, or else its repair."""
        code = getattr(operation, "__code__", None)
        if code and code.co_filename != COPY and not _from_library(operation):
            raise LeftAlone
        whole = self.powers and all(isinstance(value, int) for value in given)
        if whole and operation in OPERATORS[ast.Pow] and given[1] * np.log10(abs(given[0])) > 6:
            raise LeftAlone  # So large a whole number may be the size of an array.
        slips = [slip for slip in [CARET, *SLIPS] if any(operation is o for o in slip.operations)]
        for slip in slips:
            if slip is CARET:
                self.seen[Suspect(slip, place)] = None
            elif slip.suit and not options and slip.suit(*given) and self.mends(slip, place):
                return slip.repair(*given)
        result = operation(*given, **options)
        for slip in slips:
            if slip is not CARET and not slip.suit:
                converted = slip.repair(result)
                if converted is not result and self.mends(slip, place):
                    return converted
        return result

    def mends(self, slip: Slip, place: tuple) -> bool:
        """Note a possible slip, and tell whether this attempt repairs it."""
        self.seen[Suspect(slip, place)] = None
        return Suspect(slip, place) in self.repairs

    def copy(self, value: Any) -> Any:
        """Copy a variable, or a function of the learner's with all that it uses."""
        if isinstance(value, ModuleType) or callable(value):
            if _from_library(value):
                return value
        elif type(value).__module__.startswith(("builtins", "numpy", "floquet_teach.theory")):
            if isinstance(value, list | tuple | set | dict):
                for item in value.values() if isinstance(value, dict) else value:
                    self.copy(item)  # So that a function in it is copied too.
            return copy.deepcopy(value, self.copies)
        if not isinstance(value, FunctionType):
            raise LeftAlone
        if id(value) not in self.copies:
            code = value.__code__
            source = "".join(linecache.getlines(code.co_filename))
            made, names = _compiled(source, code.co_name, code.co_firstlineno, self.powers)
            space: dict[str, Any] = {"_operate": self.operate, "_operators": OPERATORS, "_ast": ast}
            space |= {"print": lambda *given, **options: None}
            exec(made, space)
            self.copies[id(value)] = copied = space.pop("_copy")
            copied.__defaults__ = tuple(map(self.copy, value.__defaults__ or ()))
            defaults = value.__kwdefaults__ or {}
            copied.__kwdefaults__ = {name: self.copy(item) for name, item in defaults.items()}
            cells = (cell.cell_contents for cell in value.__closure__ or ())
            known = value.__globals__ | dict(zip(code.co_freevars, cells, strict=True))
            outer = names & known.keys() - {*code.co_varnames, *code.co_cellvars}
            space |= {name: self.copy(known[name]) for name in outer}
        return self.copies[id(value)]


def _from_library(value: Any) -> bool:
    name = value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
    package, *inside = str(name).split(".")
    harmless = package in LIBRARIES and not any(part.startswith(EFFECTS) for part in inside)
    named = str(getattr(value, "__name__", "__"))
    return isinstance(value, np.ufunc) or (harmless and not named.startswith(EFFECTS))


@functools.lru_cache(maxsize=32)
def _compiled(source: str, name: str, line: int, powers: bool) -> tuple[Any, set[str]]:
    """Return code that defines one function of the source as `_copy`, and the names in it."""
    tree = ast.parse(source.replace("^", "**") if powers else source)
    (function,) = (
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.FunctionDef | ast.Lambda)
        and (getattr(node, "name", "<lambda>"), node.lineno) == (name, line)
    )
    # Defaults are copied from the original, and annotations dropped, so that neither runs again.
    function.args.defaults = []
    function.args.kw_defaults = [None] * len(function.args.kwonlyargs)
    names = set()
    for node in ast.walk(function):
        match node:
            case ast.arg():
                node.annotation = None
            case ast.FunctionDef():
                node.returns = None
            case ast.Name() if node.id in BUILT_IN_EFFECTS:
                raise LeftAlone
            case ast.Attribute() if node.attr.startswith(EFFECTS):
                raise LeftAlone
            case ast.Attribute(ctx=ast.Store() | ast.Del()):
                raise LeftAlone
            case ast.Name():
                names.add(node.id)
            case ast.Import() | ast.ImportFrom():
                for alias in node.names:
                    path = f"{getattr(node, 'module', '')}.{alias.name}".strip(".").split(".")
                    if path[0] not in LIBRARIES or any(part.startswith(EFFECTS) for part in path):
                        raise LeftAlone
    function = _Reroute(source.split("\n")).visit(function)
    if isinstance(function, ast.Lambda):
        definition: ast.stmt = ast.Assign([ast.Name("_copy", ast.Store())], function)
    else:
        function.name, definition = "_copy", function
    return compile(ast.unparse(ast.fix_missing_locations(definition)), COPY, "exec"), names


class _Reroute(ast.NodeTransformer):
    """Turns `a * b` into `_operate(place, mul, a, b)`, and `f(a)` into `_operate(place, f, a)`."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def call(self, node: Any, operation: ast.expr, given: list, options: list) -> ast.Call:
        line = self.lines[node.lineno - 1].strip()
        line = line if len(line) <= 100 else f"{line[:99]}…"
        place: Any = (node.lineno, node.col_offset, node.end_col_offset, line)
        return ast.Call(ast.Name("_operate"), [ast.Constant(place), operation, *given], options)

    def operator(self, node: ast.BinOp | ast.AugAssign) -> ast.expr:
        form = int(isinstance(node, ast.AugAssign))
        return ast.parse(f"_operators[_ast.{type(node.op).__name__}][{form}]", mode="eval").body

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        return self.call(node, node.func, node.args, node.keywords)

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if type(node.op) not in OPERATORS:
            return node
        return self.call(node, self.operator(node), [node.left, node.right], [])

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if type(node.op) not in OPERATORS or not isinstance(node.target, ast.Name):
            return node
        value = self.call(node, self.operator(node), [node.target, node.value], [])
        return ast.Assign([node.target], value)
