// An explorer whose frames come from a file. No move ever changes a second control.
//
// A slider or a handle stops only where there is a frame. Whatever is typed, chosen or reordered
// stays as it was given: if it has no frame, the picture turns grey and the nearest are offered.

// Say what would change on the way from one state to another.
function changesInWords(spec, designs, from, to) {
  return spec.controls.flatMap(({ kind, name, label, options, headings }) => {
    const [old, value] = [from[name], to[name]];
    if (plain(old) === plain(value)) return [];
    if (kind === "choice") return `${label}: ${options[value]}`;
    if (kind === "handle") return `${label} at (${value.map(withMinus).join(", ")})`;
    if (kind === "slider") return `${label}${label.includes("=") ? ":" : " ="} ${withMinus(value)}`;
    const entries = newEntries(value, old).map(({ letter, column, cell }) => `${headings[column]} = ${cell} in ${letter}`);
    const design = Object.keys(designs).find((words) => plain(designs[words]) === plain(value));
    if (design && entries.length > 1) return design;
    return [...(orderOf(old) === orderOf(value) ? [] : [`order ${orderOf(value)}`]), ...(entries.length > 3 ? [`${entries.length} other entries`] : entries)];
  }).join(", ");
}

async function startExplorer(el) {
  const { spec, state: opening, frames: file, designs: named } = JSON.parse(el.firstChild.textContent);
  const { frames } = await unpack(Uint8Array.from(atob(window.ftFrames[file]), (letter) => letter.charCodeAt(0)));
  const prepared = preparedFrames(spec, frames);
  const editor = spec.controls.find(({ kind }) => kind === "editor");
  const designs = { ...(editor && { "the original table": opening.editor }), ...named };
  const part = ({ name }, selector) => el.querySelector(`.ft-control[data-control="${name}"] ${selector}`);
  const boxes = spec.controls.filter((control) => control.box && prepared.moves(control));

  // Add to the message a button for each of these states.
  function offer(states, from = view.state) {
    const choices = add(message, "div", { className: "ft-actions" });
    for (const state of new Map(states.filter(Boolean).map((state) => [prepared.key(state), state])).values()) {
      add(choices, "button", { textContent: changesInWords(spec, designs, from, state) || "Leave it as it is" }).onclick = () => {
        for (const { name } of spec.controls) if (plain(state[name]) !== plain(view.state[name])) view.set[name](state[name]);
        draw(view.state);
        stage.focus({ preventScroll: true });
      };
    }
  }

  function draw(state, moved) {
    const frame = prepared.frame(state);
    if (frame) view.show(state, { ...frame, state });
    else explain(state, moved);
    for (const control of boxes) {
      const box = part(control, "[type=number]");
      if (box.ariaInvalid === "true" && !box.value) box.value = state[control.name];
      box.ariaInvalid = String(!frame && state[control.name] !== view.picture.state[control.name]);
      if (!frame) part(control, "[type=range]").value = nearestIndex(control.notches, view.picture.state[control.name]);
    }
    dressTable?.(state.editor);
    for (const [control, mark] of stops) mark(spec, prepared.along(control, state).map((stop) => stop[control.name]));
  }

  const greyOut = (state, words) => view.show(state, { ...view.picture, state, readout: [], description: "", message: words });

  function explain(state, control) {
    const { kind, name, label, notches } = control;
    const [value, line] = [state[name], prepared.along(control, state)];
    const elsewhere = prepared.nearest(state, prepared.states.filter((other) => plain(other[name]) === plain(value)));
    const what = kind === "editor" ? "this table" : changesInWords(spec, {}, { ...state, [name]: NaN }, state);
    let words = `This page has no picture for ${what}${elsewhere ? " with the other settings as they are" : ""}. A running notebook takes any value.`;
    let near = [prepared.nearest(state, line)];
    if (kind === "slider") {
      near = [-1, 1].map((side) => prepared.nearest(state, line.filter((other) => Math.sign(other[name] - value) === side)));
      if (value < notches[0] || value > notches.at(-1)) words = `${label} must be from ${notches[0]} to ${notches.at(-1)} here, not ${withMinus(value)}.`;
    } else if (kind === "editor") {
      // Whoever has begun to type a prepared table may want the rest of it.
      const begun = newEntries(value, opening.editor).length;
      const continues = (rows) => begun && newEntries(rows, opening.editor).length === begun + newEntries(rows, value).length;
      near.push(...Object.values(named).filter(continues).map((rows) => prepared.frame({ ...state, editor: rows })?.state));
      const bad = value.flatMap(({ letter, cells }) => cells.flatMap((cell, column) => (Number.isFinite(entryValue(cell)) ? [] : `Step ${letter}: ${control.headings[column]}`)));
      if (bad.length) words = `${bad[0]} must be a number such as 1.5 or 3/2, and not negative.`;
    }
    greyOut(state, words);
    message.querySelector(".ft-actions")?.remove();
    offer([elsewhere, ...near, line.length ? null : view.picture.state]);
  }

  // A slider or a handle can go no further. Say so, and offer the nearest settings at which it could.
  function stuck({ name, label, kind }, wanted, could) {
    const way = prepared.nearest(wanted, could);
    if (!prepared.frame(view.state)) return draw(view.state, lastTyped);
    draw(view.state);
    const verb = kind === "clock" ? "play" : `move ${label} that way`;
    const others = way && spec.controls.filter((other) => other.name !== name && plain(way[other.name]) !== plain(view.state[other.name]));
    const why = way ? ` with ${others.map((other) => other.label ?? "the table").join(" and ")} as ${others.length > 1 ? "they are" : "it is"}` : "";
    message.textContent = `This page has no pictures to ${verb}${why}. A running notebook takes any value.`;
    offer([way, view.state]);
  }

  // Play keeps its pace over any notches that have no frame, but does not leap.
  let waited = 0;
  function played(control, value) {
    const { name, notches } = control;
    const index = (state) => nearestIndex(notches, state[name]);
    const next = (state) => prepared.along(control, state).find((other) => other[name] > state[name] && index(other) - index(state) <= notches.length / 12);
    const from = view.state[name] === notches.at(-1) ? { ...view.state, [name]: value } : view.state;
    if (!next(from) || (from !== view.state && !prepared.frame(from))) {
      return stuck({ ...control, kind: "clock" }, from, prepared.states.filter(next));
    }
    if (from !== view.state) return value;
    const due = nearestIndex(notches, value) + waited;
    const reached = prepared.along(control, from).findLast((other) => other[name] > from[name] && index(other) <= due) ?? from;
    waited = due - index(reached);
    return reached[name];
  }

  // A drag goes to the stop that is nearest to the hand. A key must get somewhere.
  function slid(control, value) {
    const { name } = control;
    const [now, wanted] = [view.state[name], { ...view.state, [name]: value }];
    const line = prepared.along(control, view.state);
    const from = prepared.frame(view.state) || !control.box ? now : view.picture.state[name];
    const allowed = (state) => (byPointer ? line.length > 1 || plain(state[name]) !== plain(now) : onward(state[name], from, value));
    const stop = prepared.nearest(wanted, line.filter(allowed));
    if (plain(value) === plain(now)) return now;
    if (!stop) return stuck(control, wanted, prepared.states.filter(allowed));
    if (plain(stop[name]) === plain(now)) draw(view.state); // The thumb has run ahead.
    return stop[name];
  }

  let [byPointer, lastTyped] = [false, null];
  for (const type of ["pointerdown", "keydown", "change"]) el.addEventListener(type, () => (byPointer = type === "pointerdown"), true);
  const source = {
    settle(control, value, gesture) {
      if (!gesture || control === editor) {
        lastTyped = control;
        if (view.frame.message && prepared.frame(view.state)) draw(view.state); // Nonsense has been typed over.
        return value;
      }
      const stop = (gesture.playing ? played : slid)(control, value);
      if (stop === undefined) gesture.stop?.();
      return stop ?? view.state[control.name];
    },
    set: (values) => draw({ ...view.state, ...values }, lastTyped),
    has: () => true,
    use() {},
  };
  const view = buildView(el, spec, opening, source);
  const [stage, message] = [".ft-stage", ".ft-message"].map((selector) => el.querySelector(selector));
  stage.tabIndex = -1;
  const dressTable = editor && fixTable(el, editor, prepared.states.map((state) => state.editor));
  const smooth = spec.controls.filter((control) => ["slider", "handle"].includes(control.kind) && prepared.moves(control));
  const stops = smooth.map((control) => [control, markStops(el, control)]);
  draw(opening);
  for (const control of spec.controls) if (!prepared.moves(control)) fixControl(el, control, opening[control.name]);

  for (const control of boxes) {
    const box = part(control, "[type=number]");
    box.addEventListener("change", () => {
      if (box.value) return; // The browser gives nonsense as no value at all.
      greyOut(view.state, `${control.label} must be a number, such as ${withMinus(opening[control.name])}.`);
      box.ariaInvalid = "true";
      message.querySelector(".ft-actions")?.remove();
      offer([view.picture.state], { ...view.state, [control.name]: NaN });
    });
  }
  el.querySelector(".ft-reset").hidden = frames.length === 1;
  if (frames.length > 1) add(el, "p", { className: "ft-note", textContent: "On this page the controls stop at prepared values." });
  el.dispatchEvent(new CustomEvent("ft-explorer", { bubbles: true, detail: { spec, view } })); // For the home page, and for printing.
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".ft-on-page").forEach(startExplorer));
