// An explorer on a page. Its `source` of frames is a kernel, or a file of frames made beforehand:
//
//   source.set(values)        the learner has moved these controls; the source calls `view.show` in reply
//   source.has(state)         whether that frame can be shown at once
//   source.use(name | null)   the slider that is likely to move next, or null if none is in use
//   source.settle(control, value, gesture)   optional: where a move ends. Typing and menus have no gesture

const LEGIBLE = 11.1; // The least size of a picture's text on the screen, in pixels.

function buildView(el, spec, opening, source) {
  el.classList.add("ft-explorer");
  keepKeys(el);
  el.style.setProperty("--ft-width", `${spec.width}px`);
  const top = add(el, "div", { className: "ft-bar" });
  const figure = add(el, "div", { className: "ft-figure" });
  const stage = add(figure, "div", { className: "ft-stage", role: "group" });
  const panes = spec.panes.map(({ left, right, box }) => {
    const pane = add(stage, "div", { className: "ft-pane" });
    pane.style.setProperty("--ft-part", right - left);
    pane.innerHTML = `<svg viewBox="${box}" aria-hidden="true" ${spec.font}></svg>`;
    const [, , across, up] = box.split(" ");
    pane.style.setProperty("--ft-shape", across / up);
    new ResizeObserver(([{ contentRect: { width } }]) => width && pane.style.setProperty("--ft-legible", `${(LEGIBLE * across) / width}px`)).observe(pane);
    return pane;
  });
  const message = add(figure, "div", { className: "ft-message", role: "alert" });
  const readout = add(figure, "div", { className: "ft-readout", role: "status" });

  const parts = { spec, top, panes, controls: document.createElement("div"), grasp: {} };
  for (const type of ["pointerdown", "focusin"]) el.addEventListener(type, () => (parts.grasp = {}), true);
  const movers = {};
  const setters = spec.controls.map((control) => {
    function set(wanted, gesture) {
      const value = source.settle ? source.settle(control, wanted, gesture) : wanted;
      if (!view.frame || keyOf(spec, { ...view.state, [control.name]: value }) === keyOf(spec, view.state)) return;
      if (view.picture) history.move(control, gesture ?? {}, view.picture);
      source.set({ [control.name]: value });
    }
    movers[control.name] = set;
    return [control.name, CONTROLS[control.kind](parts, control, set)];
  });
  const side = top.querySelector(".ft-side") ?? add(top, "div", { className: "ft-side" });
  side.prepend(parts.controls);
  parts.controls.className = "ft-controls";
  parts.controls.style.setProperty("--ft-columns", columnsFor(spec.controls));
  const actions = side.querySelector(".ft-actions") ?? add(side, "div", { className: "ft-actions" });
  if (parts.clock) actions.prepend((parts.clock.button = add(actions, "button", { className: "ft-play" })));
  add(actions, "button", { textContent: "Reset", className: "ft-reset", title: "Put every control back as it began" }).onclick = () => {
    if (!view.picture) return;
    player?.stop();
    history.clear(view.picture);
    source.set(opening);
  };
  const history = makeHistory(spec, panes, add(side, "div", { className: "ft-key" }));

  // Only the pieces that differ from those on the screen are replaced.
  const groups = panes.map(() => new Map());
  function paint(pane, pieces) {
    const [svg, before, now] = [panes[pane].firstChild, groups[pane], new Map()];
    for (const piece of new Set(pieces)) {
      const group = before.get(piece) ?? document.createElementNS(svg.namespaceURI, "g");
      if (!before.delete(piece)) group.innerHTML = piece;
      now.set(piece, group);
    }
    for (const group of before.values()) group.remove();
    [...now.values()].forEach((group, index) => svg.children[index] === group || svg.insertBefore(group, svg.children[index]));
    groups[pane] = now;
  }

  const view = {
    set: movers, // For each control, a function that moves it as the hand would.
    state: null,
    frame: null,
    picture: null, // The last frame that could be drawn.
    // Show these values, and the frame if there is one. A picture that lags behind them fades.
    show(state, frame) {
      view.state = state;
      for (const [name, setter] of setters) setter(state[name]);
      if (frame && frame !== view.frame) {
        view.frame = frame;
        if (!frame.message || !view.picture) frame.layers.forEach((pieces, pane) => paint(pane, pieces));
        if (!frame.message) history.show((view.picture = frame));
        // An empty readout keeps its height, so that the page does not jump.
        readout.style.minHeight = frame.message ? `${readout.clientHeight}px` : "";
        readout.replaceChildren();
        for (const textContent of frame.readout) add(readout, "span", { textContent });
        write(message, frame.message && `${frame.message} The grey picture is of earlier settings.`);
        stage.classList.toggle("ft-stale", Boolean(frame.message));
        stage.ariaLabel = frame.description || "No picture for these settings.";
        stage.dataset.frame = keyOf(spec, frame.state);
      }
      stage.ariaBusy = String(stage.dataset.frame !== keyOf(spec, state));
    },
  };

  const sliders = spec.controls.filter(({ kind }) => kind === "slider").map(({ name }) => name);
  let likely = parts.clock?.name ?? (sliders.includes("omega") ? "omega" : sliders[0]);
  const player = parts.clock && makePlayer(parts.clock, view, source, readout, () => attend());
  function attend(event) {
    const atPlay = player && event?.target === parts.clock.button;
    const name = atPlay ? parts.clock.name : event?.target.closest?.("[data-control]")?.dataset.control;
    if (sliders.includes(name) && !event.buttons) likely = name;
    const inUse = el.matches(":hover") || el.contains(document.activeElement);
    source.use(player?.playing ? parts.clock.name : inUse ? likely : null);
  }
  for (const type of ["pointerover", "focusin", "input"]) el.addEventListener(type, attend);
  for (const type of ["pointerleave", "focusout"]) el.addEventListener(type, () => setTimeout(attend));
  return view;
}

// Rows of equal length where the number of controls allows it. Four fit in a row only if they are small.
function columnsFor(controls) {
  const listed = controls.filter(({ kind }) => kind === "slider" || kind === "choice");
  if (listed.length === 4) return listed.every(({ label, notches, box }) => notches && !box && label.length < 5) ? 4 : 2;
  return listed.length < 3 ? 2 : 3;
}

// Nothing plays until it is asked to. With reduced motion it is a slide show, a picture a second.
function makePlayer({ name, notches, button, range, set }, view, source, readout, changed) {
  const player = { playing: false, stop: () => play(false) };
  let timer;
  function play(playing) {
    player.playing = playing;
    button.textContent = playing ? "❚❚ Pause" : "▶ Play";
    readout.ariaLive = playing ? "off" : "polite";
    clearTimeout(timer);
  }
  function advance(due) {
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    const [stride, wait] = calm ? [Math.ceil(notches.length / 24), 1000] : [1, 40];
    const index = Math.min(nearestIndex(notches, view.state[name]) + stride, notches.length - 1);
    const caughtUp = view.frame.state[name] === view.state[name];
    if (caughtUp || source.has({ ...view.state, [name]: notches[index] })) set(notches[index], player);
    if (!player.playing || view.state[name] === notches.at(-1) || !button.isConnected || !button.offsetWidth) {
      play(false);
      return changed();
    }
    const next = Math.max(due + wait, performance.now());
    timer = setTimeout(advance, next - performance.now(), next);
  }
  button.onclick = () => {
    play(!player.playing);
    if (player.playing && view.state[name] === notches.at(-1)) set(notches[0], player);
    changed();
    if (player.playing) advance(performance.now());
  };
  range.addEventListener("input", () => play(false));
  play(false);
  return player;
}
