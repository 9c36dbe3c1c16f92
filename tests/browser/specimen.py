"""Small lessons for the browser tests, which so outlive the text of the real ones."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

NAME, BENCH = "20-specimen.ipynb", "21-bench.ipynb"
KERNEL = {
    "kernelspec": {"name": "python3", "display_name": "Python 3"},
    "language_info": {"name": "python"},
}
FILLER = "\n\n".join(["The enzyme binds, and releases, and binds again. " * 6] * 6)
GLOSSARY = "# Glossary\n\n" + "\n\n".join(
    f"## {term}\n\n$$W = \\frac{{a}}{{b}}$$\n\n{FILLER}"
    for term in ("Adiabatic limit", "Affinity", "Mode")
)


def text(name, source, *tags, slide="skip"):
    metadata = {"tags": list(tags), "slideshow": {"slide_type": slide}}
    return new_markdown_cell(source, id=name, metadata=metadata)


def fold(name, title, body, *tags, slide="skip"):
    source = f"<details>\n<summary><b>{title}</b></summary>\n\n{body}\n\n</details>"
    return text(name, source, *tags, slide=slide)


def code(name, source, printed="", slide="skip", **metadata):
    outputs = [new_output("stream", text=printed)] * bool(printed)
    metadata["slideshow"] = {"slide_type": slide}
    return new_code_cell(source, id=name, outputs=outputs, metadata=metadata)


def saying(cell, words):
    """Give a cell its slide text."""
    cell.metadata.slide = words
    return cell


def specimen(title="20 · A specimen"):
    """Return a lesson with every kind of cell."""
    question = "**Predict.** What is $x^2$ at two?\n\n- **a.** It is $2$.\n- **b.** It is $3$.\n"
    replies = (
        "- **a. Not so.** That is $x$.\n- **b. Not so.** One short.\n- **c. Right.** Twice two."
    )
    blank = "○ Not attempted yet.\n"
    cells = [
        text("title", f"# {title}\n\n**Does the page hold together?**", slide="slide"),
        code(
            "imports",
            "import floquet_teach as ft\nword = 'needle'",
            jupyter={"source_hidden": True},
        ),
        text("one", "## Part 1. The first sitting\n\n*About 45 minutes.*", "part"),
        text("links", "See the [**affinity**](glossary.md#affinity), or [go on](#a-detour)."),
        text("key", "### The law\n\n$$\\frac{dp}{dt} = W p \\tag{1}$$", "key"),
        text("ask", question + "- **c.** It is $4$.", "prediction", slide="slide"),
        text("try", "**Try it.** Square it.", "experiment"),
        fold("told", "Tried it? Open the explanation", replies, "outcome", slide="slide"),
        text("task", "### Exercise: a number\n\nFind it.", "task"),
        code("answer", 'print("✓ Right.")', blank, tags=["exercise"]),
        fold("hint", "Hint", "Count.", "hint"),
        fold("solution", "Solution", "It is 4.", "solution"),
        fold("proof", "Why it holds", "By induction.", "proof"),
        text("pause", "**A place to stop.** We have squared a number.", "pause"),
        text("two", "## Part 2. The $\\Omega$ sitting\n\n*About 1 hour.*", "part"),
        text("long", FILLER),
        text("decode", "### In the literature: a formula\n\nWhat is $\\mathcal{L}$?", "literature"),
        code("second", 'print("✗ Not yet.")', blank, tags=["exercise"]),
        text("summary", "## What you have learned\n\n- Squares.", "summary"),
        text("detour", "## A detour", "optional"),
        text("within", f"### Deeper\n\n{FILLER}"),
        fold("aside", "Primer: squares", "Four sides.", "aside"),
        text("last", f"## The end\n\n{FILLER}"),
        fold("paper", "Its sections and notation", "Section II.", "paper"),
    ]
    return new_notebook(cells=cells, metadata=KERNEL)


def bench(**calls):
    """Return a lesson with a slide for each explorer, given as name=(call, grids for the site).

    The name is the id of the explorer's cell, and its variable.
    """
    calls = calls or {
        "pump": (
            "PumpExplorer(covered=True)",
            [
                {"cell": "try-pump", "steps": [{"Step B: k₁": 3}]},
                {"editor": ["ABC", "ACB"], "omega": 8},
                {"curve": "all"},
            ],
        ),
        "machine": ("MachineExplorer()", [{"time": "all"}]),
    }
    hidden = {"jupyter": {"source_hidden": True}}
    cells = [
        text("title", f"# 21 · A bench\n\n[Go back]({NAME}#a-detour).", slide="slide"),
        code(
            "imports", "import floquet_teach as ft\nfrom floquet_teach import explorers", **hidden
        ),
    ]
    for name, (call, grids) in calls.items():
        source = f"{name} = explorers.{call}\n{name}"
        cells.append(text(f"try-{name}", "**Try it.** Move it.", "experiment", slide="slide"))
        cells.append(code(name, source, "A picture", "fragment", site=grids, **hidden))
    cells.append(text("last", "The end.", slide="slide"))
    return new_notebook(cells=cells, metadata=KERNEL | {"floquet_teach": {"revision": 1}})


def write(path, notebook):
    path.parent.mkdir(exist_ok=True)
    nbformat.write(notebook, path)
    return path
