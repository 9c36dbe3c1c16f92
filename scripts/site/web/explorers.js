// Frames from a file. A control moves to the nearest value for which there is a frame.

async function startExplorer(el) {
  const { spec, state, frames: name, designs } = JSON.parse(el.firstChild.textContent);
  const { frames } = await unpack(Uint8Array.from(atob(window.ftFrames[name]), (letter) => letter.charCodeAt(0)));
  const keyed = new Map(frames.map((frame) => [keyOf(spec, frame.state), frame]));
  const only = (control, values) => keyOf({ controls: [control] }, values);

  function distance(control, a, b) {
    const [x, y] = [a[control.name], b[control.name]];
    if (control.kind === "handle") return Math.hypot(x[0] - y[0], x[1] - y[1]);
    if (control.kind !== "slider") return only(control, a) === only(control, b) ? 0 : 10;
    return Math.abs(control.box ? Math.log(x / y) : x - y) / (control.box ? 3 : control.notches.at(-1) - control.notches[0]);
  }

  // Among the frames that move this control towards the value, take the nearest in that control, and
  // then in the others. Those with the others unchanged come first, unless they are far off.
  function nearest(moved, wanted) {
    const [others, now] = [spec.controls.filter((control) => control !== moved), view.state];
    const cost = (frame) => {
      const elsewhere = others.reduce((sum, control) => sum + distance(control, frame.state, now), 0);
      return 4 * distance(moved, frame.state, wanted) + (elsewhere ? 0.3 + elsewhere / 100 : 0);
    };
    const along = (values) => [values[moved.name]].flat();
    const forward = (frame) => along(frame.state).some((x, axis) => (x - along(now)[axis]) * (along(wanted)[axis] - along(now)[axis]) > 0);
    const smooth = ["slider", "handle"].includes(moved.kind);
    // A key press must get somewhere, but a drag must not run ahead of the hand.
    const allowed = frames.filter((frame) => (smooth ? !byKey || forward(frame) : !distance(moved, frame.state, wanted)));
    return allowed.map((frame) => [cost(frame), frame]).reduce((a, b) => (b[0] < a[0] ? b : a), [Infinity, view.frame])[1];
  }

  let byKey = false;
  el.addEventListener("keydown", (event) => (byKey = event.key.startsWith("Arrow")), true);
  el.addEventListener("pointerdown", () => (byKey = false), true);
  const source = {
    set(values) {
      const wanted = { ...view.state, ...values };
      const frame = keyed.get(keyOf(spec, wanted)) ?? nearest(spec.controls.find(({ name }) => name in values), wanted);
      view.show(frame.state, frame);
    },
    has: () => true,
    use() {},
  };
  const view = buildView(el, spec, state, source);
  view.show(state, keyed.get(keyOf(spec, state)));

  const fixed = spec.controls.filter((control) => frames.every((frame) => only(control, frame.state) === only(control, state)));
  for (const { name } of fixed) {
    const control = el.querySelector(name === "editor" ? ".ft-editor table" : `[data-control="${name}"]`);
    for (const input of [control, ...control.querySelectorAll("*")]) input.disabled = true;
  }
  if (fixed.some(({ plays }) => plays)) el.querySelector(".ft-play").disabled = true;
  const needs = fixed.map(({ label }) => label ?? "the order of the steps");
  if (el.querySelector(".ft-editor")) {
    needs.push("typing into the table");
    for (const input of el.querySelectorAll(".ft-editor td input")) input.readOnly = true;
    const [reverse, addStep] = el.querySelectorAll(".ft-actions button:not(.ft-play)");
    reverse.hidden = fixed.some(({ name }) => name === "editor");
    addStep.hidden = true;
    for (const [textContent, rows] of Object.entries(designs)) {
      addStep.before(add(addStep.parentNode, "button", { textContent, onclick: () => view.set.editor(rows) }));
    }
  }
  const kernel = needs.length ? ` These need a running notebook: ${needs.join(", ")}.` : "";
  add(el, "p", { className: "ft-note", textContent: `Here the controls step between prepared values.${kernel}` });
  el.dispatchEvent(new CustomEvent("ft-explorer", { bubbles: true, detail: { spec, view } })); // For the home page, and for printing.
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".ft-on-page").forEach(startExplorer));
