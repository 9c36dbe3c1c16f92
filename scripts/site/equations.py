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


def setup(app: Sphinx) -> None:
    app.connect("doctree-read", set_out)
