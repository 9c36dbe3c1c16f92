// Dressing a lesson's cells in JupyterLab. Only the page changes: the notebook is written to when
// the reader picks an answer, and at no other time.

import { arrange, dress, element, mark } from "./cards.js";
import { makesExplorer, source, usesCourse } from "./cells.js";
import { KEY, choiceOf, headings, keep, tagsOf } from "./outline.js";
import { askPrediction, explainOutcome } from "./predictions.js";

const CONTROLS = ".ft-option, summary, .ft-fold";
const ANSWERS = `${CONTROLS}, .ft-options, .ft-answers, [data-ft-kind=prediction] details`;

// JupyterLab takes a double click or Enter for "edit this cell", and arrows and letters for commands.
function keepControlsToThemselves(node) {
  node.addEventListener("dblclick", (event) => event.target.closest(ANSWERS) && event.stopPropagation());
  node.addEventListener("keydown", (event) => {
    const control = event.target.closest(CONTROLS);
    if (!control || control.closest(".jp-OutputArea") || event.shiftKey || event.ctrlKey || event.metaKey) return;
    const own = control.matches(".ft-option") ? /^(Arrow\w+|Enter|.)$/ : /^(Enter| )$/;
    if (own.test(event.key)) event.stopPropagation();
  });
}

// JupyterLab notes its kernel's version in a notebook, which would then be saved though only read.
function ignoreKernelDetails(model) {
  const set = model.setMetadata.bind(model);
  model.setMetadata = (key, value) => {
    const detail = ["language_info", "kernelspec"].includes(key) && value?.name === (model.getMetadata(key)?.name ?? value?.name);
    const wasDirty = model.dirty;
    set(key, value);
    if (detail) model.dirty = wasDirty;
  };
}

function purpose(code) {
  if (usesCourse(code) && !makesExplorer(code)) return "Imports and set-up";
  if (makesExplorer(code)) return "Code for this explorer";
  return /\bfigures\.\w+\(/.test(code) ? "Code for this figure" : "Code";
}

// The one line that stands for folded code. Looking at the code is reading, so it is not saved.
function offerFoldedCode(cell) {
  const header = cell.node.querySelector(":scope > .jp-CellHeader");
  const folded = cell.model.getMetadata("jupyter")?.source_hidden === true;
  mark(cell.node, { folded: folded ? "" : undefined });
  header?.querySelector(".ft-fold")?.remove();
  if (!folded || !header) return;
  const call = source(cell).match(/\b(explorers|figures)\.\w+\(/)?.[0];
  const preview = element("code", { ariaHidden: true }, call ? `${call}…)` : "");
  const button = header.appendChild(element("button", { className: "ft-fold" }, purpose(source(cell)), preview));
  const show = () => (button.ariaExpanded = !cell.inputHidden);
  button.onclick = () => {
    cell.syncCollapse = false;
    cell.inputHidden = !cell.inputHidden;
    show();
  };
  button.onfocus = show; // A search may have opened the code.
  show();
}

export function dressLesson(panel) {
  const notebook = panel.content;
  const states = new WeakMap(); // For each cell: its kind, its prediction, and how to show a choice.
  const markdown = (cell) => notebook.rendermime.createModel({ data: { "text/markdown": source(cell) } });
  const tags = (cell) => tagsOf(cell.model.metadata);

  // The prediction's own cell may be far out of view, and not yet rendered.
  async function copyOf(prediction) {
    if (prediction?.model?.type !== "markdown") return null;
    const renderer = notebook.rendermime.createRenderer("text/markdown");
    await renderer.renderModel(markdown(prediction));
    dress(renderer.node, "prediction", []);
    askPrediction(renderer.node);
    return renderer.node;
  }

  function showChoice(cell) {
    const state = states.get(cell);
    state.show?.(choiceOf((state.prediction ?? cell).model?.metadata));
  }

  // JupyterLab replaces a Markdown cell's content whenever it renders it.
  function dressText(cell) {
    const [host, state] = [cell.renderer.node, states.get(cell)];
    if (!host.firstElementChild || host.contains(state.dressed)) return;
    dress(host, state.kind, tags(cell));
    const typeset = (node) => notebook.rendermime.latexTypesetter?.typeset(node);
    state.show = undefined;
    if (state.kind === "prediction") state.show = askPrediction(host, (choice) => keep(cell, { choice }));
    if (state.kind === "outcome") state.show = explainOutcome(host, () => copyOf(state.prediction), typeset);
    state.dressed = host.firstElementChild;
    showChoice(cell);
  }

  function adopt(cell) {
    states.set(cell, { dressed: null });
    keepControlsToThemselves(cell.node);
    cell.model.metadataChanged.connect((_, { key }) => {
      if (key === "jupyter" && cell.model.type === "code") offerFoldedCode(cell);
      if (key === "tags" && states.get(cell).dressed) cell.renderer.renderModel(markdown(cell));
      if (key === "tags" || (key === KEY && cell.model.type === "markdown")) update();
    }, cell);
    if (cell.model.type === "code") {
      offerFoldedCode(cell);
      cell.ready.then(() => cell.isDisposed || offerFoldedCode(cell));
    }
    if (cell.model.type !== "markdown") return;
    new MutationObserver(() => cell.isDisposed || dressText(cell)).observe(cell.renderer.node, { childList: true });
    cell.renderedChanged.connect(update);
  }

  function update() {
    if (panel.isDisposed) return;
    const cells = notebook.widgets.filter((cell) => cell.model);
    const level = (cell) => (cell.model.type === "markdown" && headings(source(cell))[0]?.level) || 0;
    arrange(cells.map((cell) => ({ tags: tags(cell), level: level(cell) }))).forEach(({ prediction, ...place }, index) => {
      const cell = cells[index];
      if (!states.has(cell)) adopt(cell);
      Object.assign(states.get(cell), { kind: place.kind, prediction: cells[prediction] });
      mark(cell.node, { ...place, tags: tags(cell).join(" ") });
      if (cell.model.type === "markdown") dressText(cell);
      showChoice(cell);
    });
  }

  panel.addClass("ft-page");
  ignoreKernelDetails(notebook.model);
  notebook.model.cells.changed.connect(() => queueMicrotask(update), panel);
  update();
}
