// Where the reader is in a lesson. A reload returns there, and so does "Continue".

const READING_LINE = 90; // Pixels from the top of the window, below a phone's header.
const returning = ["reload", "back_forward"].includes(performance.getEntriesByType("navigation")[0]?.type);
const goToTarget = () => returning || document.querySelector(":target")?.scrollIntoView();

// Equations and explorers change the height of the page as they arrive. Until the reader takes over,
// call `go` after each change. Return a function that tells whether the reader has done so.
function holdPlace(go) {
  let released = false;
  const observer = new ResizeObserver(go);
  const release = () => {
    released = true;
    observer.disconnect();
  };
  observer.observe(document.querySelector("article"));
  for (const type of ["wheel", "pointerdown", "keydown", "hashchange", "beforeprint"]) addEventListener(type, release, { capture: true, passive: true });
  // A scroll bar or a screen reader moves the page with none of those events.
  Promise.resolve(window.MathJax?.startup?.promise).then(() => document.fonts.ready).then(() => setTimeout(release, 1000));
  return () => released;
}

function keepPlace(lesson) {
  const cells = [...document.querySelectorAll(".ft-cell[id]")];
  const saved = recall()[PLACE];
  const resumed = returning && cells.find(({ dataset }) => dataset.id === saved?.cell);
  const released = holdPlace(() => {
    if (!resumed) return goToTarget();
    const { top, height } = resumed.getBoundingClientRect();
    scrollBy(0, top - (Number.isFinite(saved.top) ? Math.max(saved.top, -height) : READING_LINE));
  });

  function note() {
    const index = cells.findIndex((cell) => cell.getBoundingClientRect().bottom > READING_LINE);
    if (index < 0 || !released()) return;
    const section = cells.slice(0, index + 1).findLast(({ dataset }) => Object.hasOwn(lesson.sections, dataset.id));
    remember(PLACE, {
      cell: cells[index].dataset.id,
      top: Math.round(cells[index].getBoundingClientRect().top),
      section: section?.dataset.id ?? null,
      end: cells.at(-1).getBoundingClientRect().top < innerHeight,
      time: Date.now(),
    });
  }
  let timer;
  const noteNow = () => {
    if (timer) note();
    timer = clearTimeout(timer);
  };
  addEventListener("scroll", () => (timer ??= setTimeout(noteNow, 300)), { passive: true });
  addEventListener("pagehide", noteNow);
}

addEventListener("DOMContentLoaded", () => {
  if (currentLesson()) keepPlace(currentLesson());
  else holdPlace(goToTarget);
});
