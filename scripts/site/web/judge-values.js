// Comparing numbers and naming them in a sentence, as floquet_teach/exercises/values.py does.
// A result is {shape, entries}, with no axis of length 1. SENTENCES is made from sentences.py.
import { complex, each, entriesOf, minus, real, shapeOf, size } from "./formula-numbers.js";

export const say = (name, words = {}) => SENTENCES[name].replace(/\{(\w+)\}/g, (_, key) => words[key]);
export const listed = (words) => (words.length > 1 ? `${words.slice(0, -1).join(", ")} and ${words.at(-1)}` : words[0]);
export const wrong = (message) => ({ status: "wrong", message });

export const resultOf = (value) => ({ shape: shapeOf(value).filter((length) => length !== 1), entries: entriesOf(value) });
export const prepared = (numbers) => resultOf(each(numbers, (z) => (typeof z === "number" ? real(z) : complex(z.re, z.im))));
export const changed = ({ shape, entries }, change) => ({ shape, entries: entries.map(change) });
export const sameShape = (a, b) => String(a.shape) === String(b.shape);
export const largestOf = (...results) => Math.max(...results.flatMap(({ entries }) => entries.map(size)));
export const errorsOf = (found, wanted) => found.entries.map((z, index) => size(minus(z, wanted.entries[index])));
export const placeOf = ({ shape }, index) => (shape.length > 1 ? `[${Math.floor(index / shape[1])}, ${index % shape[1]}]` : `[${index}]`);
export const formOf = ({ shape }) => say(["NUMBER", "VECTOR", "MATRIX"][shape.length], { size: shape.join(" × ") });

export function isRounded(found, wanted, digits) {
  const unit = 10 ** (Math.floor(Math.log10(size(wanted) || 1e-30)) + 1 - digits);
  const rest = (x) => x / unit - Math.round(x / unit);
  return Math.hypot(rest(found.re), rest(found.im)) < 1e-6 && size(minus(found, wanted)) <= 0.5001 * unit;
}

export function rightEntries(found, wanted, allowed) {
  return errorsOf(found, wanted).map((error, index) => {
    const [mine, theirs] = [found.entries[index], wanted.entries[index]];
    const within = error <= allowed * size(theirs) + (1e-9 * largestOf(wanted) || 1e-12);
    return within || isRounded(mine, theirs, 2) || (isRounded(mine, theirs, 1) && error <= 0.05 * size(theirs));
  });
}

// Python's format "g", which rounds an exact tie to the even digit.
function inDigits(x, digits) {
  if (!Number.isFinite(x)) return Number.isNaN(x) ? "nan" : x > 0 ? "inf" : "-inf";
  const tie = new RegExp(`^\\d\\.\\d{${digits - 2}}[02468]50*e`).test(Math.abs(x).toExponential(60));
  const [front, power] = (Math.abs(x) * (tie ? 1 - 1e-15 : 1)).toExponential(digits - 1).split("e");
  const plain = power >= -4 && power < digits;
  return (x < 0 ? "-" : "") + (plain ? Number(`${front}e${power}`) : `${Number(front)}e${power[0]}${power.slice(1).padStart(2, "0")}`);
}

export function written(z, digits = 4) {
  if (Math.abs(z.im) <= 1e-12 * size(z) || !z.im) return inDigits(z.re, digits);
  return `${inDigits(z.re, digits)}${z.im < 0 ? "" : "+"}${inDigits(z.im, digits)}j`;
}

export function writtenApart(first, second) {
  const digits = [4, 5, 6, 7, 8, 9, 10, 11].find((n) => written(first, n) !== written(second, n)) ?? 12;
  return [written(first, digits), written(second, digits)];
}
