// Whatever is wider than the column. A formula first shrinks a little. If that is not enough it
// scrolls, as tables and code do, with a cue and a stop for the keyboard.

const SMALLEST = 0.85;
const WIDE = { ".math-wrapper": "Equation", "span.math:not(table *)": "Formula", ".table-wrapper": "Table", ".highlight > pre": "Code or output" };

// The width of the lines in which an inline formula stands.
function lineWidth(formula) {
  let block = formula.parentElement;
  while (getComputedStyle(block).display === "inline") block = block.parentElement;
  const { paddingLeft, paddingRight } = getComputedStyle(block);
  return block.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
}

// Return the scale at which a formula fits, from 1 down, or 1 for anything else.
function scaleFor(box) {
  const formula = box.matches(".math-wrapper, .math") && box.querySelector("mjx-math");
  if (!formula) return 1;
  const room = box.matches("span") ? lineWidth(box) : box.parentElement.clientWidth;
  const width = formula.getBoundingClientRect().width;
  return width > room + 0.5 ? Math.floor((100 * (room - 2)) / width) / 100 : 1;
}

function showEdges(box) {
  const hidden = { left: box.scrollLeft, right: box.scrollWidth - box.clientWidth - box.scrollLeft };
  box.dataset.ftScrolls = Object.keys(hidden).filter((side) => hidden[side] > 1).join(" ");
}

const cues = new WeakMap();

function setScrolling(box, scrolls) {
  if (scrolls && !cues.has(box)) {
    const name = Object.entries(WIDE).find(([selector]) => box.matches(selector))[1];
    Object.assign(box, { tabIndex: 0, role: "group", ariaLabel: `${name}, which scrolls sideways`, onscroll: () => showEdges(box) });
    cues.set(box, element("span", { className: "ft-cue", ariaHidden: "true" }, "scroll sideways ↔"));
    (box.matches("pre") ? box.parentElement : box).after(cues.get(box));
  } else if (!scrolls && cues.has(box)) {
    for (const name of ["tabindex", "role", "aria-label", "data-ft-scrolls"]) box.removeAttribute(name);
    box.onscroll = null;
    cues.get(box).remove();
    cues.delete(box);
  }
  if (scrolls) showEdges(box);
}

// All the reading is done between the rounds of writing, so that the page is laid out only a few times.
function fit(within) {
  const boxes = [...within.querySelectorAll(Object.keys(WIDE).join())].filter((box) => !box.closest(".ft-explorer") && box.getClientRects().length);
  for (const box of boxes) if (box.dataset.ftShrunk) resize(box, 1);
  boxes.map(scaleFor).forEach((scale, index) => scale < 1 && resize(boxes[index], Math.max(scale, SMALLEST)));
  boxes.map((box) => box.scrollWidth > box.clientWidth + 1 && box.clientWidth > 0).forEach((scrolls, index) => setScrolling(boxes[index], scrolls));
}

function resize(box, scale) {
  mark(box, { shrunk: scale < 1 ? String(scale) : undefined });
  box.style.setProperty("--ft-scale", scale);
}

addEventListener("DOMContentLoaded", async () => {
  const article = document.querySelector("article");
  // Printed sentences may wrap. Columns and arrays must keep their lines.
  for (const printed of article.querySelectorAll(".cell_output .highlight > pre")) {
    if (!/ {2}|\[/.test(printed.textContent)) printed.style.whiteSpace = "pre-wrap";
  }
  await window.MathJax?.startup?.promise;
  let width;
  new ResizeObserver(() => {
    if (width !== article.clientWidth) requestAnimationFrame(() => fit(article));
    width = article.clientWidth;
  }).observe(article);
  document.fonts.addEventListener("loadingdone", () => fit(article));
  article.addEventListener("ft-typeset", ({ target }) => fit(target));
  article.addEventListener("toggle", ({ target }) => target.open && requestAnimationFrame(() => fit(target)), true);
});
