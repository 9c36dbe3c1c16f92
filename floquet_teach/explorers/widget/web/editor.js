// The table of steps. Pointer events, unlike HTML drag and drop, also serve touch screens.

const amount = (entry) => String(entry).split("/").map(Number).reduce((top, bottom) => top / bottom);

function editorControl(parent, { headings, colours }, set) {
  const el = add(parent, "div", { className: "ft-editor" });
  let rows = [];
  const top = add(el, "div", { className: "ft-top" });
  const side = add(top, "div", { className: "ft-side" }); // Before the table, so that Tab reaches a slider first.
  const table = add(add(top, "div", { className: "ft-scroll" }), "table");
  const head = add(add(table, "thead"), "tr");
  for (const text of ["step", ...headings]) {
    add(head, "th", { textContent: text.replace(" → ", " →\n"), scope: "col" });
  }
  const body = add(table, "tbody");

  const actions = add(side, "div", { className: "ft-actions" });
  const unused = () => Object.keys(colours).find((letter) => position(letter) < 0);
  const buttons = Object.entries({
    Reverse: () => set([rows[0], ...rows.slice(1).reverse()]),
    "Add step": () => set([...rows, { letter: unused(), cells: [...rows.at(-1).cells] }]),
  }).map(([textContent, onclick]) => add(actions, "button", { textContent, onclick }));
  add(side, "div", { className: "ft-help", textContent: "Drag a letter, or press ↑ or ↓ on it." });
  const details = add(side, "details");
  add(details, "summary", { textContent: "Python for this protocol" });
  add(details, "pre");

  const elements = new Map();
  const position = (letter) => rows.findIndex((row) => row.letter === letter);

  function save(change, gesture) {
    const changed = structuredClone(rows);
    change(changed);
    set(changed, gesture);
  }

  function move(letter, to, gesture) {
    const from = position(letter);
    if (to < 0 || to >= elements.size || to === from) return;
    save((rows) => rows.splice(to, 0, ...rows.splice(from, 1)), gesture);
  }

  // Typing into several entries is one gesture, until one of them is typed into again.
  let typed = new Set();
  function type(letter, column, input) {
    if (input.value === input.dataset.saved) return;
    if (typed.has(input)) typed = new Set();
    save((rows) => (rows[position(letter)].cells[column] = input.value), typed.add(input));
  }

  function makeRow({ letter }) {
    const row = document.createElement("tr");
    const grip = add(add(row, "td"), "button", { className: "ft-grip", textContent: `↕ ${letter}` });
    grip.style.background = colours[letter];
    grip.onmousedown = (event) => event.stopPropagation();
    let drag;
    grip.onpointerdown = (event) => {
      drag = {};
      grip.focus();
      grip.setPointerCapture(event.pointerId);
      row.classList.add("ft-held");
    };
    grip.onlostpointercapture = () => row.classList.remove("ft-held");
    grip.onpointermove = (event) => {
      if (!grip.hasPointerCapture(event.pointerId)) return;
      const box = body.getBoundingClientRect();
      const slot = Math.floor(((event.clientY - box.top) / box.height) * elements.size);
      move(letter, Math.max(0, Math.min(slot, elements.size - 1)), drag);
    };
    grip.onkeydown = (event) => {
      const shift = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!shift) return;
      event.preventDefault();
      move(letter, position(letter) + shift);
    };
    headings.forEach((name, column) => {
      const input = add(add(row, "td"), "input", { inputMode: "decimal", ariaLabel: `Step ${letter}: ${name}` });
      input.onchange = () => type(letter, column, input);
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
        if (rows.length === 1) return;
        buttons[0].focus();
        set(rows.filter((row) => row.letter !== letter));
      },
    });
    return row;
  }

  return (value) => {
    if (value === rows) return;
    rows = value;
    buttons[1].disabled = !unused();
    for (const [letter, element] of elements) {
      if (position(letter) < 0) {
        element.remove();
        elements.delete(letter);
      }
    }
    const first = rows.reduce((a, b) => (a.letter < b.letter ? a : b)); // Wherever it has been dragged to.
    const ordered = rows.map((row, index) => {
      if (!elements.has(row.letter)) elements.set(row.letter, body.appendChild(makeRow(row)));
      const element = elements.get(row.letter);
      element.firstChild.firstChild.ariaLabel = `Step ${row.letter}, position ${index + 1} of ${rows.length}`;
      element.querySelectorAll("input").forEach((input, column) => {
        // Leave a half-typed entry alone when some other entry changes.
        const text = String(row.cells[column]);
        if (input.dataset.saved !== text) input.value = input.dataset.saved = text;
        const differs = row !== first && amount(text) !== amount(first.cells[column]);
        input.classList.toggle("ft-differs", differs);
        input.style.setProperty("--ft-digits", Math.min(text.length, 9));
        input.title = differs ? `Differs from step ${first.letter}` : "";
      });
      return element;
    });
    // The other rows move around the focused one, which so keeps the focus and the pointer.
    const still = Math.max(0, ordered.findIndex((element) => element.contains(document.activeElement)));
    ordered[still].before(...ordered.slice(0, still));
    ordered[still].after(...ordered.slice(still + 1));
  };
}
