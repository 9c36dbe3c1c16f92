// Whatever has no second frame is shown as text, and not as a control.

// Return a function that dresses the table's rows, to be called whenever they change.
function fixTable(el, { original }, tables) {
  const letters = (rows) => rows.map((row) => row.letter);
  const reordered = tables.some((rows) => `${letters(rows)}` !== `${letters(rows).sort()}`);
  const removable = (letter) => tables.some((rows) => !letters(rows).includes(letter));
  const typed = new Set(tables.flatMap((rows) => newEntries(rows, original)).map(({ letter, column }) => letter + column));
  const [reverse, addStep] = el.querySelectorAll(".ft-actions button:not(.ft-play)");
  reverse.hidden = !reordered;
  el.querySelector(".ft-help").hidden = !reordered;
  el.querySelector(".ft-editor details").remove();

  function asText(control, words) {
    const text = control.nextSibling ?? add(control.parentNode, "span", { className: "ft-fixed" });
    write(text, words);
    text.style.background = control.style.background;
    control.hidden = true;
  }
  return (rows) => {
    addStep.hidden = !tables.some((other) => other.length > rows.length);
    el.querySelectorAll(".ft-editor tbody tr").forEach((row, index) => {
      const [{ letter }, [grip, remove]] = [rows[index], row.querySelectorAll("button")];
      if (!reordered) asText(grip, letter);
      remove.hidden = !removable(letter);
      row.querySelectorAll("input").forEach((input, column) => typed.has(letter + column) || asText(input, input.value));
    });
  };
}

function fixControl(el, { kind, name, label, options, plays }, value) {
  for (const part of el.querySelectorAll(`.ft-pane [data-control="${name}"]`)) part.remove();
  if (plays) el.querySelector(".ft-play").hidden = true;
  const row = el.querySelector(`.ft-control[data-control="${name}"]`);
  if (!row) return;
  row.replaceChildren();
  add(row, "span", { className: "ft-name", textContent: label });
  add(row, "span", { className: "ft-fixed", textContent: `${kind === "choice" ? options[value] : withMinus(value)} (fixed here)` });
}

// Return a function that marks where a slider or a handle can stop.
function markStops(el, control) {
  const { kind, name, notches, low, high, corners } = control;
  const range = el.querySelector(`[data-control="${name}"] [type=range]`);
  const handle = el.querySelector(`.ft-handle[data-control="${name}"]`);
  const marks = add(range ? el : handle.parentNode, range ? "datalist" : "div", { className: "ft-stops" });
  range?.setAttribute("list", (marks.id = `ft-stops-${document.querySelectorAll(".ft-stops").length}`));
  handle?.after(marks);
  let marked;
  return (spec, stops) => {
    if (`${stops}` === marked) return;
    marked = `${stops}`;
    marks.replaceChildren();
    for (const stop of kind === "slider" && stops.length > 20 ? [] : stops) {
      if (range) add(marks, "option", { value: nearestIndex(notches, stop) });
      else place({ spec }, add(marks, "i"), stop.map((x, axis) => corners[0][axis] + ((x - low) / (high - low)) * (corners[1][axis] - corners[0][axis])));
    }
  };
}
