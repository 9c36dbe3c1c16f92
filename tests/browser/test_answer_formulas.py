"""A typed formula means what it means in Python, and anything else gets a clear message."""

import ast
import random
import warnings

import numpy as np
import pytest
from scipy import special
from scipy.stats import norm

from floquet_teach.exercises.exercise import Exercise
from scripts.site.assets import answer_script
from scripts.site.marking import scheme_of

GIVEN = {"k1": 0.7, "j": -1.3, "n": 3, "p": np.array([0.2, -0.5, 1.9])}
SCHEME = scheme_of(
    Exercise(lambda k1, j, n, p: k1 * j, {}, [tuple(GIVEN.values())]), "f", list(GIVEN)
)
PYTHON = {"np": np, "norm": norm, "erf": special.erf, "erfc": special.erfc, **GIVEN}
VALUE = """([texts, { parameters, trials }]) => texts.map((text) => {
  const given = trials[0].given.map(argumentOf);
  try { return entriesOf(evaluate(parse(text, parameters), given)).map((z) => [z.re, z.im]); }
  catch (error) { if (error instanceof Problem) return error.message; throw error; }
})"""


@pytest.fixture(scope="module")
def page(browser):
    blank = browser.new_page()
    blank.add_script_tag(content=answer_script())
    yield blank
    blank.close()


def verdicts(page, texts):
    return page.evaluate("([ts, scheme]) => ts.map((t) => verdictOn(t, scheme))", [texts, SCHEME])


def random_formula(rng, depth):
    """Brackets are rare, so that precedence and the order of operations decide the value."""
    atoms = ["2", "3", "0", "0.5", ".25", "4.", "1e-1", "1_0", "1j", "k1", "j", "n", "np.pi"]
    atoms += ["p", "p[0]", "p[-1]", "p[1:].sum()", "np.prod(p)", "(p @ p)", "np.e"]
    kind = rng.random()
    if not depth or kind < 0.1:
        return rng.choice(atoms)
    inner = random_formula(rng, depth - 1)
    if kind < 0.25:
        return rng.choice("--+") + inner
    if kind < 0.35:
        return f"({inner})"
    if kind < 0.47:
        names = ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "real", "imag", "conj"]
        return f"np.{rng.choice([*names, 'sqrt', 'log', 'sum', 'mean'])}({inner})"
    operator = rng.choice(["+", " - ", "-", "*", " / ", "/", "**", "**", "//"])
    return inner + operator + random_formula(rng, depth - 1)


def is_sensitive(text):
    """Tell whether rounding could decide the value: by a huge part, a branch cut or a step."""
    nodes = [n for n in ast.walk(ast.parse(text)) if isinstance(n, ast.BinOp | ast.Call)]

    def value(node):
        return np.asarray(eval(ast.unparse(node), dict(PYTHON)))

    for node in reversed(nodes):  # The innermost first, so that no huge power is worked out.
        size = abs(value(node))
        if (size > 1e4).any() or ((size > 0) & (size < 1e-9)).any():
            return True
        operator = getattr(node, "op", None)
        if isinstance(operator, ast.Pow) or ast.unparse(node).startswith(("np.sqrt", "np.log")):
            z = value(node.args[0] if isinstance(node, ast.Call) else node.left)
            if np.iscomplexobj(z) and ((z.real <= 0) & (abs(z.imag) < 1e-9)).any():
                return True
    return False


def test_random_formulas_have_pythons_values(page):
    rng, wanted = random.Random(21), {}
    for text in (random_formula(rng, rng.randint(1, 4)) for _ in range(2000)):
        try:
            with warnings.catch_warnings(action="ignore"):
                if not is_sensitive(text):
                    wanted[text] = np.ravel(eval(text, dict(PYTHON)))
        except (ZeroDivisionError, TypeError):
            wanted[text] = None
        except (OverflowError, ValueError):
            pass  # A float overflows, or NumPy refuses an integer a negative power.
    assert len(wanted) > 1200
    found = page.evaluate(VALUE, [list(wanted), SCHEME])
    for (text, value), mine in zip(wanted.items(), found, strict=True):
        if value is None:
            assert isinstance(mine, str), text
        elif np.isfinite(value).all():
            assert [complex(*z) for z in mine] == pytest.approx(value, rel=1e-9, abs=1e-9), text
        else:
            assert isinstance(mine, str) or not np.isfinite(mine).all(), text


def test_every_function_and_kind_of_index_has_pythons_value(page):
    names = page.evaluate("[...FUNCTIONS].filter(([, f]) => f.length === 1).map(([name]) => name)")
    own = {"len", "erf", "erfc", "norm.sf", "norm.cdf"}
    texts = [
        f"{'' if name in own else 'np.'}{name}(p * 0.4 + {1.5 if name == 'arccosh' else 0.22})"
        for name in names
    ]
    texts += [f"norm.sf({x})" for x in (-4, 0, 1, 2.8, 2.9, 6, 20)]
    matrix = "np.array([[1, k1, 2], [j, 1j, 3]])"
    texts += [
        f"{matrix}{end}" for end in (" @ p", ".T", "[1, 0]", "[:, 1]", "[1][2]", " * p", ".real")
    ]
    texts += [f"{matrix} @ {matrix}.T", "np.dot(p, p)", "np.roll(p, -1)", "np.roll(p, n)", "p[:-1]"]
    for text, found in zip(texts, page.evaluate(VALUE, [texts, SCHEME]), strict=True):
        wanted = np.ravel(eval(text, dict(PYTHON)))
        assert [complex(*z) for z in found] == pytest.approx(wanted, rel=1e-11, abs=0), text


def test_a_formula_may_come_in_many_spellings(page):
    texts = [
        "k1*j",
        "−k1 × −j",
        "return k1 * j  # A comment.",
        "f = lambda a, b, n, p: a * b",
        "x = k1 * j",
        "a, e = k1, j; a * e",
        "math.exp(numpy.log(k1)) * j * π / pi",
        "(k1\n * j)",
        "sum(2 * [k1, 0] / 2) * j",
        "constructor = k1; __proto__ = j; constructor * __proto__",
        'import math\r\ndef f(k1, j, n, p):\n    """So."""\n    return k1*j\n\ncheck("a-b", f)',
    ]
    assert [verdict["status"] for verdict in verdicts(page, texts)] == ["right"] * len(texts)


MESSAGES = {
    "k1^2": "write `**`",
    "k1²": "write `**`",
    "2k1": "between `2` and `k1`",
    "2 (k1 + j)": "between `2` and `(`",
    "k1(1 - j)": "between `k1` and `(`",
    "(k1)(j)": "between `)` and `(`",
    "5j": "between `5` and `j`",
    "k1j": "Did you mean `k1*j`?",
    "K_1": "Did you mean `k1`?",
    "ln(k1)": "Did you mean `log`?",
    "exp(i)": "Did you mean `1j`?",
    "omega": "You can use `k1`, `j`, `n`, `p`, `pi`, `e`",
    "5 Hz": "Leave out any unit",
    "0,05 * k1": "use a point: `0.05`",
    "0,5 * k1": "decimal comma",
    "exp(0,5)": "decimal comma",
    "0.333...": "cannot follow `0.333`",
    "k₁": "no subscripts",
    "[1 2]": "a comma or a `*`",
    "25%": "as a fraction",
    "“k1”": "Leave out the quotes",
    r"\frac{1}{2}": "no LaTeX",
    "sqrt 2": "needs round brackets",
    "(k1 + j": "never closed",
    "k1 + j)": "closes no bracket",
    "k1 +": "missing after `+`",
    "k1 / j = 2": "right-hand side",
    "k1\n+ j": "Only the last line",
    "sum(x for x in p)": "no loop",
    "lambda a: a": "must take these arguments",
    "p[3]": "no entry 3",
    "p[0.5]": "whole number",
    "k1[0]": "needs a list",
    "p + [1, 2]": "3 and 2 entries",
    "[1, [2, 3]]": "rows of one length",
    "k1 / (n - 3)": "division by zero",
    "9**9**9": "too large",
    "constructor": "not known",
    "__proto__": "not known",
    "np.constructor(1)": "not known",
    "p.length": "cannot be used",
    "alert(1)": "not known",
    "<img src=x>": "cannot be used",
    "1" * 2001: "too long",
    "1+" * 300 + "1": "too long",
    "(" * 200 + "1" + ")" * 200: "too deeply",
    "-" * 400 + "1": "too deeply",
    "1/" * 200 + "1": "too deeply",
    "a = [1, 1]; " + "a = [a, a]; " * 50: "too deeply",
    f"a = {[1] * 60}; [a, a]": "100 entries",
}


def test_what_cannot_be_read_is_told_why(page):
    for (text, words), verdict in zip(MESSAGES.items(), verdicts(page, [*MESSAGES]), strict=True):
        assert verdict["status"] == "wrong" and words in verdict["message"], (text, verdict)


def test_random_nonsense_gets_a_verdict_and_is_refused_if_python_refuses_it(page):
    rng = random.Random(22)
    words = [*"+-*/@()[],:.=;", "**", "()", "[]", "k1", "p", "2", "0.5", "1j", "sum", "roll", "T"]
    words += ["np", "lambda", "def", "p[:0]", "[[]]", "[p, p]", "mean([])", "exp(1e999)"]
    texts = [" ".join(rng.choices(words, k=rng.randint(1, 5))) for _ in range(6000)]
    assert all(verdict["message"] for verdict in verdicts(page, texts))
    shown = page.evaluate("([ts, s]) => ts.map((t) => readingOf(t, s).length)", [texts, SCHEME])
    read = [text for text, lines in zip(texts, shown, strict=True) if lines]
    assert len(read) > 300
    with warnings.catch_warnings(action="ignore"):
        for text in read:
            ast.parse(text.strip("; ").replace("; ;", ";"))


def test_the_reading_shows_what_belongs_together(page):
    readings = {
        "1/2*k1": r"\frac{1}{2} \cdot k_{1}",
        "1/(2*k1)": r"\frac{1}{2 \cdot k_{1}}",
        "-j**2": "-{j}^{2}",
        "(-j)**2": r"{\left(-j\right)}^{2}",
        "j**n**2": "{j}^{{n}^{2}}",
        "(j**n)**2": r"{\left({j}^{n}\right)}^{2}",
        "(1/j)**2": r"{\left(\frac{1}{j}\right)}^{2}",
        "j - (n - 1)": r"j{}- \left(n - 1\right)",
        "(j + 1) * -n": r"\left(j + 1\right) \cdot \left(-n\right)",
        "2e-3**n": r"{\left(2\times 10^{-3}\right)}^{n}",
        "k_minus1 = pi": r"k_{\mathrm{-1}} = {}\pi ",
    }
    write = "([ts, s]) => ts.map((t) => inTex(parse(t, s.parameters)).flat().join(''))"
    assert page.evaluate(write, [list(readings), SCHEME]) == list(readings.values())
