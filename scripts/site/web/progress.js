// How far a visitor has come: on the home page's map, in the sidebars, and at the top of a lesson.
// The lessons are listed in window.ftCourse. What is remembered of anything else is ignored.

const currentLesson = () => document.querySelector(".ft-cell") && window.ftCourse.find(({ name }) => name === thisLesson());

function stateOf({ kind, letters }, entry) {
  if (kind === "prediction") return letters.includes(entry?.choice) ? "done" : "open";
  return entry?.status === "right" ? "done" : entry?.status === "wrong" ? "wrong" : "open";
}

function progressIn(lesson) {
  const record = recall(lesson.name);
  const work = lesson.work.map((item) => ({ ...item, state: stateOf(item, record[item.cell]) }));
  const { cell, section, time, end } = record[PLACE] ?? {};
  const known = typeof section === "string" && Object.hasOwn(lesson.sections, section);
  const sound = typeof cell === "string" && /^[\w-]+$/.test(cell) && Number.isFinite(time) && (known || section === null);
  const place = sound ? { cell, time, end: end === true, title: known ? lesson.sections[section] : "The opening" } : null;
  return { lesson, work, place, begun: Boolean(place) || work.some(({ state }) => state !== "open") };
}

function totals(work) {
  const count = (kind, done) => {
    const all = work.filter((item) => item.kind === kind);
    return all.length ? [`${all.filter(({ state }) => state === "done").length} of ${all.length} ${kind}${all.length > 1 ? "s" : ""} ${done}`] : [];
  };
  return [...count("prediction", "made"), ...count("exercise", "right")];
}

function fillRing(ring, work) {
  ring.style.setProperty("--ft-done", work.filter(({ state }) => state === "done").length / (work.length || 1));
}

// A circle for each prediction of a section and a square for each exercise, as on the map in JupyterLab.
function putMarks(parent, work, section) {
  const own = work.filter((item) => item.section === section);
  const marks = element("span", { className: "ft-map-marks", role: "img", title: totals(own).join(", ") });
  for (const { kind, state } of own) mark(marks.appendChild(element("i")), { work: kind, state });
  parent.querySelector(":scope > .ft-map-marks")?.remove();
  if (own.length) parent.append(marks);
}

const spans = (texts) => texts.map((text) => element("span", {}, text));
const addressOf = (lesson, place) => `lessons/${encodeURIComponent(lesson.name)}.html${place ? `#cell-${place.cell}` : ""}`;

function showOnMap({ lesson, work, place, begun }) {
  const row = document.querySelector(`.ft-course > [data-lesson="${CSS.escape(lesson.name)}"]`);
  fillRing(row.querySelector(".ft-map-number"), work);
  for (const section of row.querySelectorAll("[data-section]")) putMarks(section, work, section.dataset.section);
  const line = row.querySelector(".ft-progress");
  line.replaceChildren(...spans(begun ? totals(work) : []));
  if (place) line.append(place.end ? element("span", {}, "Read to the end") : element("a", { href: addressOf(lesson, place) }, `Stopped at: ${place.title}`));
}

// The button leads to the latest place, or to the next lesson if that was the end of one.
function showStart(course) {
  const latest = course.filter(({ begun }) => begun).sort((a, b) => (a.place?.time ?? 0) - (b.place?.time ?? 0)).at(-1);
  const next = latest?.place?.end && course[course.indexOf(latest) + 1];
  const { lesson, place } = next || latest || course[0];
  const button = document.querySelector(".ft-start");
  button.href = addressOf(lesson, place?.end ? null : place);
  button.textContent = latest ? `Continue lesson ${lesson.number || lesson.title}` : "Start the course";
  document.querySelector(".ft-forget").hidden = !latest;
}

function startHome() {
  watchMemory(() => {
    const course = window.ftCourse.map(progressIn);
    course.forEach(showOnMap);
    showStart(course);
  });
  document.querySelector(".ft-forget button").onclick = () => {
    if (!confirm("Forget your predictions, answers and places in every lesson? This cannot be undone.")) return;
    forgetEverything();
    document.querySelector(".ft-start").focus();
  };
}

function startSidebar() {
  const links = [...document.querySelectorAll(".sidebar-tree a")];
  for (const lesson of window.ftCourse.filter(({ number }) => number)) {
    const link = links.find(({ textContent }) => textContent.startsWith(`${lesson.number} · `));
    if (!link) continue;
    const ring = element("span", { className: "ft-map-number" }, lesson.number);
    link.firstChild.textContent = link.firstChild.textContent.slice(`${lesson.number} ·`.length);
    link.replaceChildren(ring, element("span", {}, ...link.childNodes));
    watchMemory(() => fillRing(ring, progressIn(lesson).work));
  }
}

function startLesson(lesson) {
  const line = element("p", { className: "ft-progress" });
  document.querySelector("article").prepend(element("div", { className: "ft-tools" }, line));
  const { place } = progressIn(lesson); // As it was on arrival: reading on will move it.
  const cell = place && !place.end && document.getElementById(`cell-${place.cell}`);
  const away = cell && cell !== document.querySelector(".ft-cell");
  const counts = element("span");
  line.append(counts, away ? element("a", { href: `#${cell.id}` }, "Continue where you stopped") : "");
  watchMemory(() => {
    const { work } = progressIn(lesson);
    counts.replaceChildren(...spans(totals(work)));
    for (const section of Object.keys(lesson.sections)) {
      const anchor = document.getElementById(`cell-${section}`)?.closest("section").id;
      const link = anchor && document.querySelector(`.toc-tree a[href="#${anchor}"]`);
      if (link) putMarks(link, work, section);
    }
  });
}

addEventListener("DOMContentLoaded", () => {
  if (document.querySelector(".ft-course")) startHome();
  if (currentLesson()) startLesson(currentLesson());
  startSidebar();
});
