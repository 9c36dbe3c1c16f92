// An exercise's box: check what is typed, show how it was read, and remember it. answers.py writes its HTML.
import { CONSTANTS, FUNCTIONS, Problem, entriesOf, isList } from "./formula-numbers.js";
import { parse } from "./formula-parser.js";
import { inTex } from "./formula-tex.js";
import { evaluate } from "./formula-value.js";
import { judgeChoice, readChoice } from "./judge-choice.js";
import { judgeFormula } from "./judge-exercise.js";
import { say, written, wrong } from "./judge-values.js";
import { recall, remember } from "./memory.js";

const UNTRIED = "not attempted";
const MOST_KEPT = 20000; // Characters. One huge answer must not fill the browser's storage.
const NOT_KEPT = " (This answer could not be saved in the browser.)";

export function verdictOn(text, scheme) {
  try {
    const read = scheme.options ? readChoice(text, scheme) : parse(text, scheme.parameters);
    if (!read) return { status: UNTRIED, message: say("BLANK", scheme) };
    return scheme.options ? judgeChoice(read, scheme) : judgeFormula(read, scheme);
  } catch (error) {
    if (error instanceof Problem) return wrong(error.message);
    throw error;
  }
}

function made(tag, className, ...children) {
  const node = Object.assign(document.createElement(tag), { className });
  node.append(...children);
  return node;
}

// A message stays text. Only its `backticks` are turned into code.
const withCode = (message) => message.split(/`([^`]+)`/).map((words, index) => (index % 2 ? made("code", "", words) : words));

function shownVerdict({ status, message }) {
  const { heading, html } = VERDICT_LOOKS[status];
  const shown = Object.assign(document.createElement("div"), { innerHTML: html }).firstChild;
  shown.append(...withCode(message.slice(message.startsWith(heading) ? heading.length : 0).trim()));
  return shown;
}

// Return the lines that show how a formula was read, or none if it cannot be.
export function readingOf(text, scheme) {
  const inNumbers = (value) => (isList(value) ? `[${value.map(inNumbers).join(", ")}]` : written(value, 6));
  const isPlain = (node) => node.type === "number" || (node.type === "unary" && isPlain(node.value)) || (node.type === "list" && node.items.every(isPlain));
  let lines = [];
  try {
    const formula = !scheme.options && parse(text, scheme.parameters);
    if (!formula) return lines;
    lines = inTex(formula).map((pieces) => made("div", "", ...pieces.map((tex) => made("span", "math", `\\(\\displaystyle ${tex}\\)`))));
    if (scheme.trials.length || isPlain(formula.steps.at(-1).value)) return lines;
    const value = evaluate(formula);
    if (entriesOf(value).length) lines.at(-1).append(made("span", "ft-reading-value", `= ${inNumbers(value).replace(/(^|[^e])-/g, "$1−")}`));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  return lines;
}

function wireBox(box) {
  const [field, reading, region] = ["textarea", ".ft-reading", "[role=status]"].map((selector) => box.querySelector(selector));
  const [cell, scheme] = [box.dataset.cell, JSON.parse(box.querySelector("script").textContent)];
  let timer, lastSaved;

  function keep() {
    const kept = field.value.length <= MOST_KEPT && remember(cell, { answer: field.value, status: box.dataset.status });
    lastSaved = JSON.stringify(recall()[cell]);
    return kept;
  }

  function showReading() {
    clearTimeout(timer);
    if (!window.MathJax?.typeset) return;
    const lines = readingOf(field.value, scheme);
    MathJax.typesetClear([reading]);
    reading.lastElementChild.replaceChildren(...lines);
    reading.hidden = !lines.length;
    MathJax.typeset([reading]);
    reading.dispatchEvent(new Event("ft-typeset", { bubbles: true })); // For wide.js.
  }

  // The field takes its height from a copy of its text, which is also what is printed.
  function takeNewText() {
    field.parentNode.dataset.text = field.value.slice(0, MOST_KEPT);
    box.dataset.status = UNTRIED;
    region.replaceChildren();
  }

  function check() {
    const { status, message } = verdictOn(field.value, scheme);
    box.dataset.status = status;
    region.replaceChildren(shownVerdict({ status, message: message + (keep() ? "" : NOT_KEPT) }));
  }

  // A saved answer is judged afresh, since the exercise may have changed.
  function restore() {
    const saved = recall()[cell];
    if (JSON.stringify(saved) === lastSaved) return;
    lastSaved = JSON.stringify(saved);
    field.value = typeof saved?.answer === "string" ? saved.answer : "";
    takeNewText();
    if (saved && saved.status !== UNTRIED) check();
    window.MathJax?.startup?.promise?.then(showReading);
  }

  box.addEventListener("submit", (event) => {
    event.preventDefault();
    check();
    showReading();
  });
  field.addEventListener("input", () => {
    takeNewText();
    keep();
    clearTimeout(timer);
    timer = setTimeout(showReading, 400);
  });
  // A phone's keyboard may send no key, but it does announce the line break.
  for (const type of ["keydown", "beforeinput"]) {
    field.addEventListener(type, (event) => {
      if (event.isComposing || !(event.key === "Enter" || event.inputType === "insertLineBreak")) return;
      event.preventDefault();
      box.requestSubmit();
    });
  }
  box.querySelector(".ft-known-names")?.append(...withCode([...CONSTANTS.keys(), ...FUNCTIONS.keys()].map((name) => `\`${name}\``).join(", ")));
  for (const control of [field, box.querySelector("button")]) control.disabled = false;
  for (const type of ["storage", "pageshow"]) addEventListener(type, restore);
  restore();
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll("form[data-exercise]").forEach(wireBox));
