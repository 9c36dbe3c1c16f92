"""A Sphinx extension that hands displayed equations to MathJax as written, less their numbers.

Sphinx would wrap any equation of several lines in a `split`. MathJax would leave room for a number
on both sides of its equation, which a phone cannot spare, so the style sheet places the number.
"""

import re

from docutils import nodes
from sphinx.application import Sphinx

NUMBER = re.compile(r"\\tag\{([\w.]+)\}\s*$")


def set_out(app: Sphinx, document: nodes.document) -> None:
    for equation in list(document.findall(nodes.math_block)):
        tex = equation.astext()
        bare = equation.deepcopy()
        bare[:] = [nodes.Text(rf"\[{NUMBER.sub('', tex)}\]")]
        bare["no-wrap"] = bare["nowrap"] = True  # Sphinx has used both spellings.
        row = nodes.container("", bare, classes=["ft-equation"])
        if number := NUMBER.search(tex):
            row += nodes.inline("", f"({number[1]})", classes=["ft-equation-number"])
        equation.parent.replace(equation, row)


def keep_punctuation(app: Sphinx, document: nodes.document) -> None:
    """Keep a line from breaking between a formula and the comma or full stop after it."""
    for formula in list(document.findall(nodes.math)):
        line, index = formula.parent, formula.parent.index(formula)
        after = line[index + 1] if index + 1 < len(line) else None
        if isinstance(after, nodes.Text) and (marks := re.match(r"[.,;:?)]+", after)):
            both = nodes.inline("", "", formula, nodes.Text(marks[0]), classes=["ft-unbroken"])
            line[index : index + 2] = [both, nodes.Text(after[marks.end() :])]


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", keep_punctuation)
    app.connect("doctree-read", set_out)
