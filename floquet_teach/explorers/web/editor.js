// The table of steps. Pointer events, unlike HTML drag and drop, also serve touch screens.

function add(parent, tag, properties = {}) {
  return Object.assign(parent.appendChild(document.createElement(tag)), properties);
}

function render({ model, el }) {
  el.classList.add("ft-editor");
  el.dataset.lmSuppressShortcuts = "true";
  const top = add(el, "div", { className: "ft-top" });
  const table = add(add(top, "div", { className: "ft-scroll" }), "table");
  const head = add(add(table, "thead"), "tr");
  for (const text of ["step", ...model.get("headings")]) {
    add(head, "th", { textContent: text.replace(" → ", " →\n"), scope: "col" });
  }
  const body = add(table, "tbody");

  const side = add(top, "div", { className: "ft-side" });
  const actions = add(side, "div", { className: "ft-actions" });
  for (const [action, textContent] of [["reverse", "Reverse"], ["add", "Add step"], ["reset", "Reset"]]) {
    add(actions, "button", { textContent, onclick: () => model.send({ action }) });
  }
  add(side, "div", { className: "ft-help", textContent: "Drag a step by its letter, or focus it and press ↑ or ↓." });
  const details = add(side, "details");
  add(details, "summary", { textContent: "Python for this protocol" });
  const code = add(details, "pre");
  const message = add(el, "div", { className: "ft-problem", role: "alert" });

  const elements = new Map();
  const position = (letter) => model.get("rows").findIndex((row) => row.letter === letter);

  function save(change) {
    const rows = structuredClone(model.get("rows"));
    change(rows);
    model.set("rows", rows);
    model.save_changes();
  }

  function move(letter, to) {
    const from = position(letter);
    if (to < 0 || to >= elements.size || to === from) return;
    save((rows) => rows.splice(to, 0, ...rows.splice(from, 1)));
  }

  function makeRow({ letter, colour }) {
    const row = document.createElement("tr");
    const grip = add(add(row, "td"), "button", { className: "ft-grip", textContent: `↕ ${letter}` });
    grip.style.background = colour;
    grip.onmousedown = (event) => event.stopPropagation();
    grip.onpointerdown = (event) => {
      grip.focus();
      grip.setPointerCapture(event.pointerId);
      row.classList.add("ft-held");
    };
    grip.onlostpointercapture = () => row.classList.remove("ft-held");
    grip.onpointermove = (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      const box = body.getBoundingClientRect();
      const slot = Math.floor(((event.clientY - box.top) / box.height) * elements.size);
      move(letter, Math.max(0, Math.min(slot, elements.size - 1)));
    };
    grip.onkeydown = (event) => {
      const shift = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!shift) return;
      event.preventDefault();
      event.stopPropagation();
      move(letter, position(letter) + shift);
    };
    model.get("headings").forEach((name, column) => {
      const input = add(add(row, "td"), "input", { inputMode: "decimal", ariaLabel: `Step ${letter}: ${name}` });
      input.onchange = () => save((rows) => (rows[position(letter)].cells[column] = input.value));
      // JupyterLab swallows the Enter key's own change event.
      input.onkeydown = (event) => {
        if (event.key === "Enter") input.onchange();
      };
    });
    add(add(row, "td"), "button", {
      textContent: "×",
      title: `Remove step ${letter}`,
      ariaLabel: `Remove step ${letter}`,
      onclick: () => {
        actions.children[1].focus();
        model.send({ action: "remove", letter });
      },
    });
    return row;
  }

  function showRows() {
    const rows = model.get("rows");
    for (const [letter, element] of elements) {
      if (position(letter) < 0) {
        element.remove();
        elements.delete(letter);
      }
    }
    const ordered = rows.map((row, index) => {
      if (!elements.has(row.letter)) elements.set(row.letter, body.appendChild(makeRow(row)));
      const element = elements.get(row.letter);
      element.firstChild.firstChild.ariaLabel = `Step ${row.letter}, position ${index + 1} of ${rows.length}`;
      element.querySelectorAll("input").forEach((input, column) => {
        // Leave a half-typed entry alone when some other entry changes.
        const text = String(row.cells[column]);
        if (input.dataset.saved !== text) input.value = input.dataset.saved = text;
      });
      return element;
    });
    // The other rows move around the focused one, which so keeps the focus and the pointer.
    const still = Math.max(0, ordered.findIndex((element) => element.contains(document.activeElement)));
    ordered[still].before(...ordered.slice(0, still));
    ordered[still].after(...ordered.slice(still + 1));
  }

  function showText() {
    code.textContent = model.get("code");
    message.textContent = model.get("message");
  }

  model.on("change:rows", showRows);
  model.on("change:code", showText);
  model.on("change:message", showText);
  showRows();
  showText();
}

export default { render };
