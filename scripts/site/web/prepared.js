// An explorer's prepared frames: which there are, and which lie nearest to settings that have none.

// The number in a table entry, read as the notebook reads it, or NaN.
function entryValue(entry) {
  const parts = String(entry).split("/");
  const numbers = parts.length < 3 && parts.every((part) => /^\s*\+?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(part));
  return numbers ? amount(entry) : NaN;
}

// A control's value as text, which is the same for "0.5" and "1/2".
const plain = (value) => String(value?.[0]?.cells ? value.map((row) => [row.letter, ...row.cells.map(entryValue)]) : value);
const orderOf = (rows) => rows.map((row) => row.letter).join(" → ");
const least = (items, cost) => items.map((item) => [cost(item), item]).reduce((a, b) => (b[0] < a[0] ? b : a), [Infinity])[1];

// The entries of a table that another does not have.
function newEntries(rows, other) {
  return rows.flatMap(({ letter, cells }) => {
    const old = (other.find((row) => row.letter === letter) ?? other.at(-1)).cells; // A new step copies the last.
    return cells.flatMap((cell, column) => (entryValue(cell) === entryValue(old[column]) ? [] : { letter, column, cell }));
  });
}

// Roughly the fraction of a control's range that lies between two of its values.
function apart({ kind, box, notches, low, high }, a, b) {
  if (kind === "handle") return Math.hypot(a[0] - b[0], a[1] - b[1]) / (high - low);
  if (kind === "choice") return Number(a !== b);
  if (kind === "editor") return (newEntries(a, b).length + 3 * Math.abs(a.length - b.length) + 1.5 * (orderOf(a) !== orderOf(b))) / 3;
  const scale = box ? (x) => Math.log(Math.max(x, notches[0] / 2)) : (x) => x;
  return Math.abs(scale(a) - scale(b)) / (scale(notches.at(-1)) - scale(notches[0]));
}

// Whether a value lies in the direction in which a slider or a handle is being moved.
function onward(value, from, to) {
  const [x, start, end] = [value, from, to].map((point) => [point].flat());
  return x.every((_, axis) => Math.sign(x[axis] - start[axis]) === Math.sign(end[axis] - start[axis]));
}

function preparedFrames({ controls }, frames) {
  const key = (state, without) => controls.map(({ name }) => (name === without ? "" : plain(state[name]))).join("|");
  const keyed = new Map(frames.map((frame) => [key(frame.state), frame]));
  const states = frames.map((frame) => frame.state);
  const lines = new Map(controls.map(({ name }) => [name, new Map()]));
  for (const [name, byOthers] of lines) {
    for (const state of states) {
      const others = key(state, name);
      byOthers.set(others, byOthers.get(others) ?? []).get(others).push(state);
    }
  }
  // Changing a second control is worse than any change of the first.
  const cost = (a, b) => controls.map((control) => apart(control, a[control.name], b[control.name])).reduce((sum, d) => sum + (d && 1 + d), 0);
  return {
    states,
    key,
    frame: (state) => keyed.get(key(state)),
    // The states that differ from this one in that control alone.
    along: ({ name }, state) => lines.get(name).get(key(state, name)) ?? [],
    moves: ({ name }) => states.some((state) => plain(state[name]) !== plain(states[0][name])),
    nearest: (wanted, among = states) => least(among, (state) => cost(state, wanted)),
  };
}
