// What a visitor has done, kept in the browser. A lesson has one record, with an entry for each cell.
// Storage can be forbidden, full or damaged: then the page works, and only forgets.

const STORE = "floquet-teach:";
export const PLACE = "@place"; // The entry for the reading place. No cell can have this id.
export const thisLesson = () => decodeURIComponent(location.pathname.split("/").at(-1)).replace(/\.html$/, "");

export function recall(lesson = thisLesson()) {
  try {
    const record = JSON.parse(localStorage.getItem(STORE + lesson));
    return Object.fromEntries(Object.entries(record).filter(([, entry]) => entry && typeof entry === "object"));
  } catch {
    return {};
  }
}

// Merge some values into a cell's entry. Return whether they were kept.
export function remember(cell, values, lesson = thisLesson()) {
  const record = recall(lesson);
  try {
    localStorage.setItem(STORE + lesson, JSON.stringify({ ...record, [cell]: { ...record[cell], ...values } }));
  } catch {
    return false;
  }
  dispatchEvent(new Event("ft-memory"));
  return !localStorage.fleeting; // See storage.js.
}

export function forgetEverything() {
  for (const key of Object.keys(localStorage)) if (key.startsWith(STORE)) localStorage.removeItem(key);
  dispatchEvent(new Event("ft-memory"));
}

// Call `show` now, and whenever this page or another may have changed what is remembered.
export function watchMemory(show) {
  for (const type of ["ft-memory", "storage", "pageshow"]) addEventListener(type, () => show());
  show();
}
