// What a lesson's tags mean. JupyterLab and the web site both dress their cells with this file,
// predictions.js and cards.css. The format is described in docs/writing-lessons.md.

// Each kind of cell, and its label. A cell with several of these tags is of the first kind listed.
const LABELS = {
  prediction: "Predict",
  outcome: "Explanation",
  hint: "Hint",
  solution: "Solution",
  exercise: "",
  literature: "In the literature",
  task: "Exercise",
  key: "Key result",
  experiment: "Try it",
  recall: "Recall",
  summary: "Summary",
  proof: "Proof",
  aside: "Aside",
  paper: "The paper",
  pause: "A place to stop",
};
const FOLDED = ["outcome", "hint", "solution", "proof", "aside", "paper"];
const ANSWERING = ["exercise", "hint", "solution"];

export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

// Return the index of the last cell of the exercise that begins at `first`. Plain cells, such as a
// learner's own, belong to it if a part of the exercise still follows them.
function endOfExercise(cells, kinds, first) {
  let last = first;
  for (let index = first + 1; index < cells.length; index++) {
    const another = kinds[index] === "exercise" && ["hint", "solution"].includes(kinds[last]);
    if (another || (!ANSWERING.includes(kinds[index]) && (kinds[index] || cells[index].level))) break;
    if (kinds[index]) last = index;
  }
  return last;
}

// Take each cell's `tags` and the `level` of its first heading (0 for none). Return each cell's
// `kind`, the `card` that it lies on and which `edge` of it, and whether it is `optional`.
// An outcome also gets the index of its `prediction`.
export function arrange(cells) {
  const kinds = cells.map(({ tags }) => Object.keys(LABELS).find((kind) => tags.includes(kind)));
  let [card, last, optionalLevel, waiting, answered] = [undefined, -1, 0, [], false];
  return cells.map(({ tags, level }, index) => {
    const [kind, first] = [kinds[index], index > last];
    if (first) {
      const asks = ["task", "literature", ...ANSWERING].includes(kind);
      card = ANSWERING.includes(kind) ? "task" : kind;
      last = asks ? endOfExercise(cells, kinds, index) : index;
    }
    if (level && level <= optionalLevel) optionalLevel = 0;
    if (tags.includes("optional")) optionalLevel ||= level;
    if (kind === "prediction") [waiting, answered] = [[...(answered ? [] : waiting), index], false];
    answered ||= kind === "outcome";
    return {
      kind,
      card,
      edge: card && `${first ? "top" : ""} ${index === last ? "bottom" : ""}`,
      optional: optionalLevel ? "" : undefined,
      prediction: kind === "outcome" ? waiting.shift() : undefined,
    };
  });
}

// Set attributes such as data-ft-kind, for the style sheets. An undefined value removes one.
export function mark(node, values) {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) node.removeAttribute(`data-ft-${name}`);
    else if (node.getAttribute(`data-ft-${name}`) !== value) node.setAttribute(`data-ft-${name}`, value);
  }
}

const label = (text) => element("span", { className: "ft-label" }, text);
// A fold or a pause that carries a slide only lends it a place, and so gives it no label.
export const slideLabel = (kind) => label(FOLDED.includes(kind) || kind === "pause" ? "" : LABELS[kind] ?? "");

// Turn the "Primer" of "Primer: left eigenvectors" into a label. Return whether there was one.
function liftLabel(title, pattern) {
  const text = document.createTreeWalker(title, NodeFilter.SHOW_TEXT).nextNode();
  const found = text?.data.match(pattern);
  if (!found) return false;
  text.data = text.data.slice(found[0].length).replace(/^[a-z](?=[a-z ])/, (letter) => letter.toUpperCase());
  title.prepend(label(found[1]), " ");
  return true;
}

function labelFold(summary, kind) {
  const own = kind === "outcome" ? /^(Tried [^?]*\?)\s*/ : /^(Primer|Hint(?: \d)?|Solution|Answer|Model answer|Proof|Remark|Try more|Fine print)(?::\s*|$)/;
  if (!liftLabel(summary, own)) summary.prepend(label(LABELS[kind]), " ");
}

// A cell names its kind in bold, as in "**Try it.**", for readers who see it undressed.
function labelCard(host, kind, tags) {
  const first = host.firstElementChild;
  if (first.matches("h2, h3, h4, h5")) {
    first.classList.add("ft-title");
    if (liftLabel(first, /^(Exercise|Challenge|Problem|In the literature|Try it):\s*/)) return;
  }
  let text = LABELS[kind];
  const lead = first.matches("p") && first.firstChild?.nodeName === "STRONG" ? first.firstChild : null;
  const part = tags.includes("problem") && /^\([a-z]\)$/.test(lead?.textContent);
  if (part) text = `Problem ${lead.textContent}`;
  if (part || lead?.textContent.replace(/[.:]$/, "") === text) lead.remove();
  host.prepend(element("div", { className: "ft-heading" }, label(text)));
}

// An option that begins with its letter needs no bullet.
export function dropBullets(host) {
  for (const item of host.querySelectorAll("ul > li")) item.classList.toggle("ft-lettered", /^[a-z]\. /.test(item.textContent.trim()));
}

// Give a rendered Markdown cell its label.
export function dress(host, kind, tags) {
  if (!host.firstElementChild) return;
  dropBullets(host);
  const summaries = host.querySelectorAll(":scope > details > summary");
  if (FOLDED.includes(kind) && host.firstElementChild.matches("details")) {
    for (const summary of summaries) labelFold(summary, kind);
  } else if (LABELS[kind]) labelCard(host, kind, tags);
  if (tags.includes("optional")) {
    host.prepend(element("div", { className: "ft-optional" }, label("Optional")));
  }
}
