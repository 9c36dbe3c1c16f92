// Paints the two run-length layers that live.py sends, and reports dragged handles.

// Feeding the stream by hand keeps the work in one task. A Blob would wait for the next frame.
async function inflate(layer) {
  const stream = new DecompressionStream("deflate");
  const writer = stream.writable.getWriter();
  writer.write(layer);
  writer.close();
  const reader = stream.readable.getReader();
  const chunks = [];
  for (let next = await reader.read(); !next.done; next = await reader.read()) chunks.push(next.value);
  const bytes = new Uint8Array(chunks.reduce((length, chunk) => length + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes.buffer;
}

async function paintRuns(layer, pixels) {
  const words = new Uint32Array(await inflate(layer));
  const runs = words.length / 2;
  for (let run = 0, at = 0; run < runs; at += words[run++]) {
    if (words[runs + run]) pixels.fill(words[runs + run], at, at + words[run]);
  }
}

function add(parent, tag, className) {
  const element = parent.appendChild(document.createElement(tag));
  element.className = className;
  return element;
}

function render({ model, el }) {
  const [width, height] = model.get("size");
  el.classList.add("ft-figure");
  el.style.setProperty("--ft-width", `${width / 2}px`);
  const stage = add(el, "div", "ft-stage");
  const canvas = add(stage, "canvas", "ft-canvas");
  Object.assign(canvas, { width, height, role: "img", ariaLabel: model.get("alt") });
  const message = add(stage, "div", "ft-message");
  message.role = "alert";
  const readout = add(el, "div", "ft-readout");
  readout.role = "status";

  const image = new ImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const clean = new Uint32Array(width * height);
  let hasBackground = false;
  let painting = false;
  let wanted = false;
  let frames = 0;

  // Browsers drop thin lines when they shrink a canvas by more than half, so do that half here.
  const spare = new OffscreenCanvas(width, height);
  let halved = false;
  function show() {
    const context = canvas.getContext("2d", { alpha: false });
    if (!halved) return context.putImageData(image, 0, 0);
    spare.getContext("2d").putImageData(image, 0, 0);
    context.drawImage(spare, 0, 0, canvas.width, canvas.height);
  }
  const watcher = new ResizeObserver(([{ contentRect }]) => {
    // Now that the figure is on the page: keep JupyterLab from taking the arrow keys of menus.
    for (const menu of el.closest(".ft-explorer")?.querySelectorAll("select") ?? []) {
      menu.dataset.lmSuppressShortcuts = "true";
    }
    const small = contentRect.width * devicePixelRatio < 0.49 * width;
    if (!contentRect.width || small === halved) return;
    halved = small;
    Object.assign(canvas, { width: width >> halved, height: height >> halved });
    paint();
  });
  watcher.observe(stage);

  // Frames that arrive during a paint are skipped, all but the newest.
  async function paint() {
    wanted = true;
    if (painting) return;
    painting = true;
    try {
      while (wanted) {
        wanted = false;
        if (!model.get("overlay").byteLength) continue;
        if (!hasBackground) await paintRuns(model.get("background"), clean);
        hasBackground = true;
        pixels.set(clean);
        await paintRuns(model.get("overlay"), pixels);
        show();
        canvas.dataset.frame = ++frames;
      }
    } finally {
      painting = false;
    }
  }

  function write() {
    readout.replaceChildren();
    for (const text of model.get("readout")) add(readout, "span", "").textContent = text;
    message.textContent = model.get("message");
  }

  const buttons = [];
  let serial = Date.now();
  function report(index, x, y) {
    model.set("dragged", [index, x, y, ++serial]);
    model.save_changes();
  }

  function makeHandle(index, name) {
    const button = add(stage, "button", "ft-handle");
    button.title = button.ariaLabel = `${name}: drag, or use the arrow keys`;
    button.dataset.lmSuppressShortcuts = "true";
    button.onmousedown = (event) => event.stopPropagation();
    button.onpointerdown = (event) => {
      button.focus();
      button.setPointerCapture(event.pointerId);
    };
    button.onpointermove = (event) => {
      if (!button.hasPointerCapture(event.pointerId)) return;
      const box = canvas.getBoundingClientRect();
      report(index, (event.clientX - box.left) / box.width, (box.bottom - event.clientY) / box.height);
    };
    button.onkeydown = (event) => {
      const move = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
      if (!move) return;
      event.preventDefault();
      event.stopPropagation();
      const { x, y, dx, dy } = model.get("handles")[index];
      report(index, x + move[0] * dx, y + move[1] * dy);
    };
    return button;
  }

  function placeHandles() {
    model.get("handles").forEach(({ name, x, y }, index) => {
      buttons[index] ??= makeHandle(index, name);
      Object.assign(buttons[index].style, { left: `${100 * x}%`, top: `${100 * (1 - y)}%` });
    });
  }

  model.on("change:overlay", paint);
  model.on("change:readout", write);
  model.on("change:message", write);
  model.on("change:handles", placeHandles);
  paint();
  write();
  placeHandles();
  return () => watcher.disconnect();
}

export default { render };
