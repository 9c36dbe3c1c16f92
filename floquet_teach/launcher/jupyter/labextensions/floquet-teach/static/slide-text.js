// What a cell says on a slide: the Markdown under "slide" in its metadata, which is a title, or some
// lines to stand in for the cell's own, or both. A lecturer's version is kept beside their other work.

import { dropBullets, element, mark } from "./cards.js";
import { source } from "./cells.js";
import { KEY, choiceOf, keep } from "./outline.js";
import { askPrediction } from "./predictions.js";

const ownText = (cell) => cell.model.getMetadata(KEY)?.slide;
const textOf = (cell) => [ownText(cell), cell.model.getMetadata("slide"), ""].find((text) => typeof text === "string");

// Replace a slide's text by a box, until the box loses the focus. An emptied box restores the course's text.
function edit(cell) {
  const before = textOf(cell);
  const box = cell.node.appendChild(element("textarea", { className: "ft-slide-editor", ariaLabel: "The slide's text", value: before }));
  box.onkeydown = (event) => {
    event.stopPropagation();
    if (event.key !== "Escape" && !(event.key === "Enter" && event.shiftKey)) return;
    event.preventDefault();
    cell.node.focus({ preventScroll: true });
  };
  box.onblur = () => {
    box.onblur = null;
    box.remove();
    if (box.value !== before) keep(cell, { slide: box.value.trim() ? box.value : undefined });
  };
  box.focus();
}

// Mark the right option, and a wrong one that was chosen, as the outcome's cell names them.
function revealIn(body, outcome) {
  const right = outcome && source(outcome).match(/\*\*([a-z])\. Right/)?.[1];
  for (const button of body.querySelectorAll(".ft-option input")) {
    mark(button.parentNode, { verdict: right ? (button.value === right ? "right" : "wrong") : undefined });
  }
}

// A line may break after any formula, and would then begin with its comma or full stop.
function tiePunctuation(body) {
  for (const formula of body.querySelectorAll("mjx-container:not([display])")) {
    const marks = formula.nextSibling?.data?.match(/^[.,:;?!)]+/)?.[0];
    if (!marks) continue;
    formula.nextSibling.deleteData(0, marks.length);
    const tie = element("span", { className: "ft-tie" });
    formula.replaceWith(tie);
    tie.append(formula, marks);
  }
}

export function slideTexts(notebook) {
  const [made, listeners] = [new WeakMap(), []];

  async function render(markdown) {
    const renderer = notebook.rendermime.createRenderer("text/markdown");
    await renderer.renderModel(notebook.rendermime.createModel({ data: { "text/markdown": markdown } }));
    return renderer.node;
  }

  async function make(cell, text, kind) {
    const [, heading, lines] = text.trim().match(/^(# .*)?([^]*)$/);
    const [title, body] = await Promise.all([heading && render(heading), lines && render(lines)]);
    cell.node.querySelector(":scope > .ft-slide-text")?.remove();
    mark(cell.node, { titled: title ? "" : undefined, replaced: body ? "" : undefined });
    if (body) {
      body.classList.add("ft-slide-text");
      cell.node.append(body);
    }
    const choose = body && kind === "prediction" && askPrediction(body, (choice) => keep(cell, { choice }));
    for (const part of [title, body].filter(Boolean)) await notebook.rendermime.latexTypesetter?.typeset(part);
    if (body) [tiePunctuation, dropBullets].forEach((tidy) => tidy(body));
    if (!choose) return { title };
    return { title, reveal: (outcome) => (choose(choiceOf(cell.model.metadata)), revealIn(body, outcome)) };
  }

  function adopt(cell) {
    cell.model.metadataChanged.connect(() => made.get(cell).text === textOf(cell) || listeners.forEach((tell) => tell()), cell);
    cell.node.addEventListener("dblclick", (event) => {
      if (!event.target.closest(".ft-slide-text") || event.target.closest(".ft-options")) return;
      event.stopImmediatePropagation();
      edit(cell);
    });
  }

  return {
    changed: (listener) => listeners.push(listener),
    // Resolve to the cell's title, if it has one, once its lines stand in the cell.
    of(cell, { kind }) {
      const text = textOf(cell);
      if (!made.has(cell)) adopt(cell);
      if (made.get(cell)?.text !== text) made.set(cell, { text, parts: make(cell, text, kind) });
      return made.get(cell).parts;
    },
  };
}
