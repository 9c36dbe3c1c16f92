// Printing. The page is put in order for paper, and put back afterwards. The rest is in print.css.

const ANSWERS = ["hint", "solution", "outcome"].map((kind) => `[data-ft-kind="${kind}"]`).join();
const explorersOnPage = new Map();
addEventListener("ft-explorer", ({ target, detail }) => explorersOnPage.set(target, detail));

const inFigures = (value) => String(typeof value === "number" ? +value.toPrecision(6) : value).replace("-", "−");

function settingInWords({ kind, label, options, headings }, value) {
  if (kind === "editor") {
    const steps = value.map(({ letter, cells }) => `${letter} (${cells.map(inFigures).join(", ")})`);
    return `steps ${steps.join(", ")}, each given as (${headings.join(", ")})`;
  }
  if (kind === "choice") return `${label}: ${options[value]}`;
  return `${label} = ${kind === "handle" ? `(${value.map(inFigures).join(", ")})` : inFigures(value)}`;
}

let undo = [];

function change(object, name, value) {
  const before = object[name];
  object[name] = value;
  undo.push(() => (object[name] = before));
}

function restoreScreen() {
  for (const step of undo.reverse()) step();
  undo = [];
}

function prepareForPaper() {
  restoreScreen();
  const asked = Boolean(document.querySelector(".ft-print input")?.checked);
  const [left, top] = [scrollX, scrollY];
  undo.push(() => scrollTo(left, top));
  change(document.body.dataset, "theme", "light");
  for (const fold of document.querySelectorAll("article details:not(.cell details, .ft-explorer *, .ft-course *)")) {
    change(fold, "open", asked || !fold.closest(`${ANSWERS}, [data-ft-kind="recall"]`));
  }
  for (const [host, { spec, view }] of explorersOnPage) {
    const words = spec.controls.map((control) => settingInWords(control, view.state[control.name])).join("; ");
    const caption = host.appendChild(element("p", { className: "ft-settings" }, words && `Settings: ${words}.`));
    undo.push(() => caption.remove());
  }
}

addEventListener("beforeprint", prepareForPaper);
addEventListener("afterprint", restoreScreen);

addEventListener("DOMContentLoaded", () => {
  const button = element("button", { className: "ft-button", onclick: () => print() }, "Print");
  const box = element("input", { type: "checkbox", autocomplete: "off" });
  const label = element("label", { title: "Also print hints, solutions, the answers to recall questions and the explanations of predictions" }, box, "with solutions");
  document.querySelector(".ft-tools")?.append(element("div", { className: "ft-print" }, button, label));
});
