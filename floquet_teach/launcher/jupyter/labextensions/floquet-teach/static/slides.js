// Presenting a lesson. jupyterlab-deck steps through the cells. This file adds a title and a number,
// puts each cell's slide text in its place, and sizes it all to the screen.
// The format is described in docs/writing-lessons.md.

import { arrange, element, slideLabel, mark } from "./cards.js";
import { isLesson, makesExplorer, source } from "./cells.js";
import { headings, tagsOf } from "./outline.js";
import { slideTexts } from "./slide-text.js";

const typeOf = (cell) => cell.model.getMetadata("slideshow")?.slide_type ?? "";
const isShown = (cell) => !["skip", "notes"].includes(typeOf(cell));
const startsSlide = (cell) => /slide/.test(typeOf(cell));
const hasPicture = (cell) => cell.model.outputs?.toJSON().some(({ data }) => data?.["image/png"]);

export function followClicker(app) {
  function step(event) {
    const direction = { PageDown: 1, PageUp: -1 }[event.key];
    const panel = app.shell.currentWidget;
    if (!direction || event.ctrlKey || !panel?.node.matches(".ft-lesson.jp-Deck")) return;
    // Caught on the way down, because a slider, a box or an editor would use these keys itself.
    event.preventDefault();
    event.stopImmediatePropagation();
    const notebook = panel.content;
    // A cell with no slide type appears together with the one before it.
    const isStop = (cell) => /slide|fragment/.test(typeOf(cell));
    let index = notebook.activeCellIndex + direction;
    while (notebook.widgets[index] && !isStop(notebook.widgets[index])) index += direction;
    if (!notebook.widgets[index]) return;
    notebook.mode = "command";
    notebook.activeCellIndex = index;
    notebook.node.focus({ preventScroll: true });
  }
  addEventListener("keydown", step, { capture: true });
}

// Every slide is laid out for 1280 × 720, and then enlarged as a whole.
export function scaleWithScreen() {
  function measure() {
    const zoom = Math.min(innerWidth / 1280, innerHeight / 720);
    document.documentElement.style.setProperty("--ft-zoom", zoom);
  }
  addEventListener("resize", measure);
  measure();
}

// Return the slide that holds the active cell: its number, its cells, and how many have appeared.
function currentSlide(notebook) {
  const slides = [];
  for (const cell of notebook.widgets.filter(isShown)) {
    if (startsSlide(cell) || !slides.length) slides.push([]);
    slides.at(-1).push(cell);
  }
  const index = slides.findIndex((cells) => cells.includes(notebook.activeCell));
  if (index < 0) return null;
  const cells = slides[index];
  const next = cells.findIndex((cell, n) => n > cells.indexOf(notebook.activeCell) && typeOf(cell) === "fragment");
  return { number: index + 1, total: slides.length, cells, appeared: next < 0 ? cells : cells.slice(0, next) };
}

// Give each cell of a slide its role. Over an explorer stands the question, and under it one remark at
// a time: what to try, and then the verdict. The other remarks keep its room, so that nothing jumps.
function cast({ cells, appeared }, placeOf) {
  const explorer = cells.find((cell) => cell.model.type === "code" && makesExplorer(source(cell)));
  if (!explorer) return new Map(cells.map((cell) => [cell, hasPicture(cell) ? "picture" : "text"]));
  const asks = (cell) => placeOf(cell).kind === "prediction";
  const question = appeared.map((cell) => (asks(cell) ? cell : placeOf(cell).prediction)).findLast(Boolean);
  if (!appeared.includes(explorer) && asks(appeared.at(-1))) return new Map([[question, "text"]]);
  const remarks = cells.filter((cell) => cell !== explorer && !asks(cell));
  const spoken = remarks.findLast((cell) => appeared.includes(cell));
  const roles = remarks.map((cell) => [cell, cell === spoken ? "remark" : "silent"]);
  return new Map([...(question ? [[question, "question"]] : []), [explorer, "explorer"], ...roles]);
}

// Set a length to the largest of its values at which everything fits.
function shrink(node, name, [most, least, step], fits) {
  for (let size = most; size >= least; size -= step) {
    node.style.setProperty(name, `${size}px`);
    if (fits()) return true;
  }
  return false;
}

export function presentLesson(panel) {
  const notebook = panel.content;
  const texts = slideTexts(notebook);
  const [title, where, count] = ["title", "where", "count"].map((name) => element("div", { className: `ft-slide-${name}` }));
  const frame = panel.node.appendChild(element("div", { className: "ft-slide-frame" }, title, where, count));
  const stage = notebook.viewportNode;
  const presenting = () => panel.node.matches(".ft-lesson.jp-Deck");
  let [roles, turn, fitted] = [new Map(), 0, null];

  const picture = () => stage.querySelector("[data-ft-role] :is(.ft-stage[data-frame], img)");
  function fits() {
    const wide = stage.querySelectorAll("[data-ft-role] :is(.jp-RenderedHTMLCommon, mjx-container[display], table, pre, .cm-scroller)");
    return stage.scrollHeight <= stage.clientHeight && [...wide].every((part) => part.scrollWidth <= part.clientWidth + 2);
  }
  function fit() {
    shrink(title, "font-size", [frame.dataset.ftCover === undefined ? 38 : 64, 24, 2], () => title.scrollWidth <= title.clientWidth);
    const has = (role) => [...roles.values()].includes(role);
    const largest = has("explorer") ? 22 : has("picture") ? 27 : 36;
    stage.style.setProperty("--ft-type", `${largest}px`);
    if (has("explorer") || has("picture")) shrink(stage, "--ft-picture", [1180, 520, 20], fits);
    // The rows of a table break into lines only if that saves the type from getting small.
    stage.style.setProperty("--ft-rows", "nowrap");
    if (!shrink(stage, "--ft-type", [largest, Math.min(largest, 30), 1], fits)) {
      stage.style.setProperty("--ft-rows", "normal");
      shrink(stage, "--ft-type", [largest, 18, 1], fits);
    }
    fitted = picture();
  }
  // A picture may arrive late, or grow. Otherwise the layout holds still under the lecturer's hand.
  const watcher = new ResizeObserver(() => requestAnimationFrame(() => {
    if (presenting() && (fitted !== picture() || !fits())) fit();
  }));

  async function show() {
    const [mine, slide] = [++turn, presenting() && currentSlide(notebook)];
    delete frame.dataset.cell;
    if (!slide) return;
    const cells = notebook.widgets;
    const places = arrange(cells.map((cell) => ({ tags: tagsOf(cell.model.metadata), level: 0 })));
    const placeOf = (cell) => {
      const { kind, prediction } = places[cells.indexOf(cell)];
      return { kind, prediction: cells[prediction] };
    };
    const next = cast(slide, placeOf);
    const written = new Map(await Promise.all([...next.keys()].map(async (cell) => [cell, await texts.of(cell, placeOf(cell))])));
    if (mine !== turn) return;

    watcher.disconnect();
    for (const cell of roles.keys()) mark(cell.node, { role: undefined });
    roles = next;
    for (const [cell, role] of roles) {
      mark(cell.node, { role, waiting: slide.appeared.includes(cell) ? undefined : "" });
      watcher.observe(cell.node);
    }
    const [lead] = [...roles.keys()].filter((cell) => written.get(cell).title);
    const verdict = slide.appeared.findLast((cell) => placeOf(cell).kind === "outcome");
    for (const text of written.values()) text.reveal?.(verdict);

    const kind = lead && placeOf(lead).kind;
    const heading = (cell) => headings(source(cell))[0]?.title;
    const section = cells.slice(0, cells.indexOf(slide.cells[0]) + 1).findLast((cell) => /^## /.test(source(cell)) && cell.model.type === "markdown");
    const part = section && !tagsOf(section.model.metadata).includes("reading") && section;
    title.replaceChildren(...(lead ? [slideLabel(kind), written.get(lead).title] : []));
    where.textContent = slide.number > 1 ? [cells[0], part].filter(Boolean).map(heading).filter(Boolean).join("  ›  ") : "";
    count.textContent = `${slide.number} / ${slide.total}`;
    const cover = lead && slide.number === 1 && roles.size === 1 && !hasPicture(lead);
    mark(frame, { kind, cover: cover ? "" : undefined });
    fit();
    await document.fonts.ready;
    if (mine !== turn) return;
    fit();
    frame.dataset.cell = notebook.activeCell.model.id;
  }

  function recognise() {
    panel.toggleClass("ft-lesson", isLesson(panel));
  }
  let was = false;
  new MutationObserver(() => was !== presenting() && ((was = presenting()), show())).observe(panel.node, { attributeFilter: ["class"] });
  notebook.activeCellChanged.connect(() => (recognise(), show()));
  texts.changed(show);
  recognise();
}
