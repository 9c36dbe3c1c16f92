// Reading a lesson: its title, its parts, and what the learner has done. A notebook is data that
// may be old or damaged, so whatever does not fit is ignored.

import { usesCourse } from "./cells.js";

export const KEY = "floquet_teach";
export const PROGRESS = "floquet_teach_progress";

const list = (value) => (Array.isArray(value) ? value : []);
const text = (lines) => [lines].flat().filter((line) => typeof line === "string").join("");
export const tagsOf = (metadata) => list(metadata?.tags).filter((tag) => typeof tag === "string");
export const choiceOf = (metadata) => metadata?.[KEY]?.choice;

// Add to what a cell's metadata holds of its reader's own work.
export function keep(cell, values) {
  const saved = cell.model.getMetadata(KEY);
  cell.model.setMetadata(KEY, JSON.parse(JSON.stringify({ ...(saved?.constructor === Object ? saved : {}), ...values })));
}

// A notebook of the course, of any release, and not merely one that imports the package.
export function isCourse({ cells, metadata }) {
  const has = (test) => list(cells).some(test);
  return Boolean(metadata?.[KEY])
    || (has((cell) => tagsOf(cell?.metadata).includes("exercise")) && has((cell) => usesCourse(text(cell?.source))));
}

// An open notebook, in the form of a file, with only the outputs that hold verdicts.
export function snapshot(model) {
  const cells = [...model.cells].map((cell) => ({
    id: cell.id,
    cell_type: cell.type,
    source: cell.sharedModel.getSource(),
    metadata: cell.metadata,
    outputs: tagsOf(cell.metadata).includes("exercise") ? cell.outputs?.toJSON() : [],
  }));
  return { cells, metadata: model.metadata };
}

const GREEK = {
  alpha: "α", beta: "β", gamma: "γ", delta: "δ", eta: "η", theta: "θ", lambda: "λ", mu: "μ", nu: "ν", xi: "ξ", pi: "π",
  sigma: "σ", tau: "τ", phi: "φ", chi: "χ", psi: "ψ", omega: "ω", Gamma: "Γ", Delta: "Δ", Lambda: "Λ", Omega: "Ω",
};

// A line of Markdown as plain text.
export function plain(markdown) {
  const formula = (_, tex) => tex.replace(/\\([a-zA-Z]+|.)/g, (_, name) => (Object.hasOwn(GREEK, name) ? GREEK[name] : "")).replace(/[{}]/g, "");
  return markdown
    .replace(/\$([^$]+)\$/g, formula)
    .replace(/!?\[([^\]]*)\]\([^)]*\)/g, "$1")
    .replace(/<\/?[a-z][^>]*>/gi, "")
    .replace(/\\([^\w\s])|[*`]/g, "$1")
    .trim();
}

// The anchor that GitHub gives to a heading.
export const slug = (title) => title.trim().toLowerCase().replace(/[^\p{L}\p{N}_\- ]/gu, "").replaceAll(" ", "-");

export function headings(markdown) {
  const found = markdown.replace(/^```[^]*?^```/gm, "").matchAll(/^(#{1,6}) +(.*\S)/gm);
  return [...found].map(([, hashes, title]) => ({ level: hashes.length, title: plain(title) }));
}

// What a cell asks of the learner, and how that stands.
function work(cell) {
  const tags = tagsOf(cell.metadata);
  if (tags.includes("prediction")) {
    const letters = [...text(cell.source).matchAll(/^[-*] \*\*([a-z])\.\*\*/gm)].map((found) => found[1]);
    return letters.length ? [{ kind: "prediction", state: letters.includes(choiceOf(cell.metadata)) ? "done" : "open" }] : [];
  }
  if (!tags.includes("exercise") || cell.cell_type !== "code") return [];
  const printed = list(cell.outputs).map((output) => text(output?.text ?? output?.data?.["text/plain"])).join("\n");
  const verdict = printed.match(/^[✓✗○]/gm)?.at(-1);
  return [{ kind: "exercise", state: { "✓": "done", "✗": "wrong" }[verdict] ?? "open" }];
}

// Return a lesson's title, its parts, its work and the learner's place. Positions are cell indices.
// Where no place was saved, it is the last thing that they did.
export function outline(notebook, place = notebook.metadata?.[PROGRESS]) {
  const cells = list(notebook.cells).map((cell) => cell ?? {});
  const lesson = { title: "", parts: [], work: [] };
  cells.forEach((cell, index) => {
    const [tags, source] = [tagsOf(cell.metadata), text(cell.source)];
    const found = cell.cell_type === "markdown" ? headings(source) : [];
    lesson.title ||= found.find(({ level }) => level === 1)?.title ?? "";
    const heading = tags.includes("part") ? found[0] : found.find(({ level }) => level === 2);
    if (heading && !tags.includes("reading")) {
      const time = tags.includes("part") && source.match(/^\*About ([^*\n]+?)\.?\*\s*$/m)?.[1];
      lesson.parts.push({ title: heading.title, index, time, optional: tags.includes("optional"), work: [] });
    }
    for (const item of work(cell)) {
      lesson.work.push({ ...item, index });
      lesson.parts.at(-1)?.work.push(item);
    }
  });
  const saved = typeof place?.cell === "string" ? cells.findIndex(({ id }) => id === place.cell) : -1;
  lesson.place = saved >= 0 ? saved : (lesson.work.findLast(({ state }) => state !== "open")?.index ?? 0);
  lesson.visited = saved >= 0 ? Date.parse(place.time) || 0 : 0;
  return lesson;
}
