"""What must be true of the slides, as far as their text shows it. The browser measures the rest."""

import re

import pytest

from .notebooks import cells, every_lesson, options, slide_type, tagged

NUMBER = r"\d+(?:\.\d+)?"
ELSEWHERE = (
    r"\b(equations?|eqs?\.) \(\d|\b(previous|next|last|earlier|following) (slide|cell)"
    r"|\b(figure|table|equation|explorer|cell|code|formula)s? (above|below)|\bas we (saw|said)"
    r"|\\tag\b|\]\(|Shift\+Enter"
)
RAW = r"\de[-+]\d|\.\d{8}|array\(|np\.\w+\d\d\(|Not attempted|^[-+\d.\s\[\](),]+$"


def text_of(cell):
    return cell["metadata"].get("slide", "")


def lines_of(cell):
    """Return what a cell says on a slide, under any title."""
    lines = re.sub(r"\A# .*", "", text_of(cell)).strip()
    return lines or (cell["source"] if cell["cell_type"] == "markdown" else "")


def printed(cell):
    """Return each output that is text."""
    outputs = [o for o in cell.get("outputs", []) if "image/png" not in o.get("data", {})]
    return ["".join(o.get("text") or o["data"].get("text/plain", "")) for o in outputs]


def has_picture(cell):
    return len(printed(cell)) < len(cell.get("outputs", []))


def slides_of(listed):
    slides = []
    for cell in listed:
        if slide_type(cell) == "slide":
            slides.append([])
        if slide_type(cell) != "skip":
            slides[-1].append(cell)
    return slides


def unfounded_numbers(listed):
    """Return the numbers on slides that are not in the lesson, even with more digits."""
    lesson = "\n".join(text for cell in listed for text in [cell["source"], *printed(cell)])
    known = {float(number) for number in re.findall(NUMBER, lesson)}

    def is_known(number):
        half = 0.5001 * 10 ** -len(number.partition(".")[2])
        return len(number) == 1 or any(abs(float(number) - x) <= half for x in known)

    found = [(cell["id"], n) for cell in listed for n in re.findall(NUMBER, text_of(cell))]
    return [f"{name}: {number}" for name, number in found if not is_known(number)]


def faults_of(slide):
    """List what a lecturer would mind in one slide."""
    faults = ["no title"] * (not text_of(slide[0]).startswith("# "))
    for cell in slide:
        words = text_of(cell).removesuffix(lines_of(cell)) + lines_of(cell)
        faults += [f"refers to {found[0]!r}" for found in re.finditer(ELSEWHERE, words, re.I)]
        faults += ["shows a check"] * tagged(cell, "exercise")
        faults += ["a lone $"] * (text_of(cell).count("$") % 2)
        if cell["cell_type"] == "code" and not has_picture(cell):
            faults += ["shows folded code"] * ("jupyter" in cell["metadata"])
            faults += ["raw output" for text in printed(cell) if re.search(RAW, text)]
        if tagged(cell, "prediction"):
            asked = text_of(cell).partition("\n")[0].endswith("?")
            faults += ["the question is not the title"] * (not asked)
            same = list(options({"source": text_of(cell)})) == list(options(cell))
            faults += ["other options than the lesson's"] * (not same)
        if tagged(cell, "outcome"):
            faults += ["no verdict"] * (not text_of(cell))
    asked, told = (sum(tagged(cell, tag) for cell in slide) for tag in ("prediction", "outcome"))
    if asked != told or (asked and not any("explorers." in cell["source"] for cell in slide)):
        faults.append("a prediction is parted from its explorer or its verdict")
    return [f"{slide[0]['id']}: {fault}" for fault in faults]


@every_lesson
def test_each_slide_stands_by_itself(lesson):
    slides = slides_of(cells(lesson))
    assert [fault for slide in slides for fault in faults_of(slide)] == []
    titles = [text_of(slide[0]).partition("\n")[0] for slide in slides]
    assert len(set(titles)) == len(titles)


@every_lesson
def test_the_slides_leave_out_no_prediction_explorer_or_summary(lesson):
    for cell in cells(lesson):
        if slide_type(cell) == "skip":
            assert not (tagged(cell, "prediction") or tagged(cell, "summary")), cell["id"]
            assert "explorers." not in cell["source"] and not text_of(cell), cell["id"]


@every_lesson
def test_every_number_on_a_slide_is_the_lessons(lesson):
    assert unfounded_numbers(cells(lesson)) == []


def cell(slide, *tags, source="", **more):
    kind = "code" if more else "markdown"
    metadata = {"slide": slide, "tags": tags}
    return {"id": "x", "cell_type": kind, "source": source, "metadata": metadata} | more


@pytest.mark.parametrize(
    ("slide", "fault"),
    [
        (cell("Words."), "no title"),
        (cell("# Title\nBy equation (4), it is so."), "refers to 'equation (4'"),
        (cell("# Title", source="See the figure above."), "refers to 'figure above'"),
        (cell("# Title", "exercise"), "shows a check"),
        (cell("# Title", outputs=[{"text": "J = 7.72798e+07"}]), "raw output"),
        (cell("# Title", outputs=[{"data": {"text/plain": "0.25"}}]), "raw output"),
        (cell("# Why?", "prediction"), "a prediction is parted from its explorer or its verdict"),
    ],
)
def test_a_fault_would_be_found(slide, fault):
    assert faults_of([slide]) == [f"x: {fault}"]


def test_a_number_that_the_lesson_no_longer_has_would_be_found():
    assert unfounded_numbers([cell("0.42 and 0.43", source="It is 0.4213.")]) == ["x: 0.43"]
