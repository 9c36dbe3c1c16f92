"""On a phone, the words in every explorer and figure can be read, and nothing is cut off."""

from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from playwright.sync_api import expect

from ..lessons.notebooks import every_lesson

# List what is wrong with the words in an SVG element, as they are drawn on the screen.
FAULTS = """(svg, words) => {
    const [faults, frame] = [[], svg.getBoundingClientRect()];
    const drawn = words.map(({element, text, size}) => {
        const matrix = element.getScreenCTM();
        let {x, y, width, height} = element.getBBox();
        // A font's box reaches above and below its letters.
        if (element.tagName === 'text') [y, height] = [y + 0.2 * height, 0.65 * height];
        const points = [0, 0.5, 1].flatMap(down => Array.from({length: 21}, (_, along) =>
            new DOMPoint(x + width * along / 20, y + height * down).matrixTransform(matrix)));
        const covers = point => {
            const local = point.matrixTransform(matrix.inverse());
            return local.x > x && local.x < x + width && local.y > y && local.y < y + height;
        };
        return {text, points, covers, pixels: size * Math.hypot(matrix.a, matrix.b)};
    });
    const outside = ({x, y}) =>
        Math.max(frame.left - x, x - frame.right, frame.top - y, y - frame.bottom) > 0.5;
    drawn.forEach(({text, points, covers, pixels}, index) => {
        if (!(pixels >= 11)) faults.push(`"${text}" has ${pixels.toFixed(1)} pixels`);
        if (points.some(outside)) faults.push(`"${text}" is cut off`);
        for (const other of drawn.slice(0, index)) {
            if (points.some(other.covers) || other.points.some(covers))
                faults.push(`"${text}" lies on "${other.text}"`);
        }
    });
    return drawn.length ? faults : ['a picture has no words'];
}"""
IN_EXPLORER = """explorer => {
    const faults = [...explorer.querySelectorAll('.ft-pane > svg:first-child')].flatMap(svg =>
        (FAULTS)(svg, [...svg.querySelectorAll('text')].filter(text => text.textContent.trim())
            .map(element => ({
                element,
                text: element.textContent,
                size: parseFloat(getComputedStyle(element).fontSize),
            }))));
    for (const part of explorer.querySelectorAll(':not(svg, svg *, option)')) {
        const {left, right, width, height} = part.getBoundingClientRect();
        const [look, name] = [getComputedStyle(part), `${part.tagName}.${part.className}`];
        if (!part.checkVisibility() || !width) continue;
        if (left < 0 || right > document.documentElement.clientWidth)
            faults.push(`${name} is off the screen`);
        if (look.overflowX === 'auto' && part.scrollWidth > part.clientWidth)
            faults.push(`${name} scrolls`);
        if (parseFloat(look.fontSize) < 11) faults.push(`${name} has small text`);
        if (part.matches('button, input, select') && Math.min(width, height) < 24)
            faults.push(`${name} is too small for a finger`);
        if (part.matches('.ft-pane') && !(height > 170 && height < 340))
            faults.push(`a panel is ${height} pixels high`);
    }
    return faults;
}""".replace("FAULTS", FAULTS)
# A script cannot see into an image, so a copy of it is measured. Matplotlib draws each line of text
# as a group of outlines in a font of size 100, and a subscript is scaled down within that group.
IN_FIGURE = """(image, source) => {
    const svg = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
    const {width, height, left, right} = image.getBoundingClientRect();
    Object.assign(svg.style, {width: `${width}px`, height: `${height}px`});
    document.body.append(svg);
    const faults = (FAULTS)(svg, [...svg.querySelectorAll('[id^=text_] > g:has(> use)')].map(
        element => ({
            element,
            text: String.fromCodePoint(...[...element.querySelectorAll('use')].map(
                letter => parseInt(letter.href.baseVal.split('-').at(-1), 16))),
            size: 100,
        })));
    svg.remove();
    if (left < 0 || right > document.documentElement.clientWidth) faults.push('off the screen');
    return faults;
}""".replace("FAULTS", FAULTS)


def faults_in(picture):
    """Measure an explorer, or the layout of a figure that the browser has chosen."""
    if address := picture.evaluate("image => image.decode?.().then(() => image.currentSrc)"):
        drawing = Path(url2pathname(urlsplit(address).path)).read_text("utf-8")
        return picture.evaluate(IN_FIGURE, drawing)
    return picture.evaluate(IN_EXPLORER)


@every_lesson
def test_every_word_in_a_picture_is_legible_whole_and_clear_of_the_others(visit, lesson):
    page = visit(lesson)
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    explorers, figures = page.locator(".ft-on-page").all(), page.locator(".ft-still img").all()
    assert explorers and figures
    for explorer in explorers:
        expect(explorer.locator(".ft-stage")).to_have_attribute("aria-busy", "false")
    page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done)))")
    faults = [
        (picture.evaluate("element => element.closest('.ft-cell').dataset.id"), fault)
        for picture in explorers + figures
        for fault in faults_in(picture)
    ]
    assert faults == []


def test_a_wide_screen_gets_the_figure_as_the_notebook_has_it(visit):
    page = visit("01-master-equation")
    figure = page.locator('[data-id="l01-energy"] img')
    narrow = figure.bounding_box()
    page.set_viewport_size({"width": 1440, "height": 900})
    expect(figure).to_have_js_property("naturalWidth", 864)
    wide = figure.bounding_box()
    assert narrow["height"] > narrow["width"] and wide["width"] > 2 * wide["height"]
    assert faults_in(figure) == []


def test_the_measure_finds_words_that_are_small_or_cut_or_crowded(visit):
    page = visit("00-start-here")
    machine, figure = page.locator(".ft-on-page").first, page.locator(".ft-still img").first
    expect(machine.locator(".ft-stage")).to_have_attribute("aria-busy", "false")
    page.add_style_tag(
        content=".ft-pane { --ft-legible: 400px !important } img { width: 200px !important }"
    )
    assert {'"substrate" is cut off', '"enzyme" lies on "substrate"'} <= set(faults_in(machine))
    assert any(fault.endswith(" pixels") for fault in faults_in(figure))
