// Diagnosing a wrong answer, as slips.py and repairs.py do in floquet_teach/exercises.
import { INT, complex, conjugate, isList, minus, over, plus, real, size, times } from "./formula-numbers.js";
import { REPAIRS } from "./formula-value.js";
import { changed, errorsOf, isRounded, listed, placeOf, prepared, sameShape, say, written } from "./judge-values.js";

export function decimalComma(value, wanted) {
  if (!isList(value) || wanted.shape.length > 1 || value.length !== 2 * wanted.entries.length || !(value.tuple || wanted.shape.length)) return "";
  const whole = value.every((z, index) => z.kind === INT && !z.numpy && size(z) < 1e15 && (index % 2 === 0 || z.re >= 0));
  return whole ? say("DECIMAL_COMMA", { whole: value[0].re, part: value[1].re }) : "";
}

function bestFactor(found, wanted) {
  const overlap = (entries) => wanted.map((z, index) => times(conjugate(z), entries[index])).reduce(plus);
  return wanted.some(size) ? over(overlap(found), overlap(wanted)) : complex(0, 0);
}

// Arrange the wanted entries in the order of size that the found ones have.
function shuffled(found, wanted) {
  const bySize = (a, b) => a.re - b.re || a.im - b.im;
  const order = [...found.entries.keys()].sort((i, j) => bySize(found.entries[i], found.entries[j]));
  const sorted = [...wanted.entries].sort(bySize);
  return changed(wanted, (_, index) => sorted[order.indexOf(index)]);
}

// `found` and `wanted` hold one result for each test input. The variants of the answer were made at build time.
export function related(found, wanted, matches, { variants, scale }, exact) {
  const variant = variants.find(([, numbers]) => matches(numbers.map(prepared)));
  if (variant) return variant[0];
  if (!found.every((result, index) => sameShape(result, wanted[index]))) return "";
  const scaled = (factors) => wanted.map((result, index) => changed(result, (z) => times(factors[index] ?? factors[0], z)));
  const [allFound, allWanted] = [found, wanted].map((side) => side.flatMap(({ entries }) => entries));
  if (!scale && exact && allWanted.filter(size).length > 1) {
    const best = bestFactor(allFound, allWanted);
    if (size(best) > 1e-9 && size(minus(best, real(1))) > 0.02 && matches(scaled([best]))) return say("ANY_FACTOR", { factor: written(best) });
  }
  if (wanted.every(({ shape }) => shape.length === 1)) {
    const factors = found.map(({ entries }, index) => bestFactor(entries, wanted[index].entries));
    if (factors.every(size) && matches(scaled(factors))) return say("DIRECTION", { scale: scale || say("WHICH_SCALE") });
    if (matches(found.map((result, index) => shuffled(result, wanted[index])))) return say("SHUFFLED");
  }
  const cut = wanted.map((result) => changed(result, (z) => real(Math.trunc(z.re))));
  return exact && wanted[0].shape.length && allFound.some(size) && matches(cut) ? say("CUT_OFF") : "";
}

// Say how a value misses. `right` marks its good entries.
export function distance(found, wanted, right, { precision, allowed }) {
  if (right.every((good, index) => good || isRounded(found.entries[index], wanted.entries[index], 1))) return say("ONE_DIGIT", { precision });
  const near = errorsOf(found, wanted).every((error, index) => right[index] || error <= Math.max(0.1, 2 * allowed) * size(wanted.entries[index]));
  if (wanted.shape.length) {
    const places = right.flatMap((good, index) => (good ? [] : placeOf(wanted, index)));
    if (near) return say("CLOSE_ENTRY", { place: places[0], precision });
    if (!right.includes(true)) return say("NO_ENTRY");
    return say(places.length >= 5 ? "MANY_ENTRIES" : places.length > 1 ? "WRONG_ENTRIES" : "WRONG_ENTRY", { places: listed(places) });
  }
  const [[mine], [theirs]] = [found.entries, wanted.entries];
  if (Math.abs(mine.im) > 1e-9 * size(mine) && !theirs.im) return say("NOT_REAL");
  if (theirs.im) return say(near ? "CLOSE" : "NOT_YET", { precision });
  if (mine.re * theirs.re < 0) return say("SIGN_AND_SIZE");
  const way = theirs.re < 0 ? (mine.re < theirs.re ? "DEEP" : "SHALLOW") : mine.re > theirs.re ? "HIGH" : "LOW";
  return say(near ? "CLOSE_BUT" : "FAR", { way: say(way), precision });
}

// Name the slips whose repair makes a formula right. `isRight(mends)` tries it with the repairs that `mends` allows.
export function repaired(isRight) {
  const suspects = [];
  function attempt(chosen) {
    const seen = new Set();
    const passes = isRight((repair, node) => {
      let index = suspects.findIndex((suspect) => suspect.repair === repair && suspect.node === node);
      if (index < 0) index = suspects.push({ repair, node }) - 1;
      seen.add(index);
      return chosen.includes(index);
    });
    return { passes, seen: [...seen] };
  }
  const queue = new Map([["", []]]);
  let attempts = 0;
  for (let chosen of queue.values()) {
    if (++attempts > MOST_ATTEMPTS) break;
    const { passes, seen } = attempt(chosen);
    if (passes) {
      for (const index of seen) {
        const fewer = chosen.filter((other) => other !== index);
        if (attempt(fewer).passes) chosen = fewer;
      }
      return adviceOn(seen.filter((index) => chosen.includes(index)).map((index) => suspects[index]));
    }
    const kinds = REPAIRS.map((repair) => seen.filter((index) => suspects[index].repair === repair));
    for (const more of [...kinds, ...seen.map((index) => [index])]) {
      const next = [...new Set([...chosen, ...more])].sort();
      queue.set(String(next), next);
    }
  }
  return "";
}

function adviceOn(suspects) {
  const sentences = [...new Set(suspects.map(({ node }) => node.line))].map((line) => {
    const advice = new Set(suspects.filter(({ node }) => node.line === line).map(({ repair }) => say(repair.advice)));
    return `In \`${line.length > 100 ? `${line.slice(0, 99)}…` : line}\`, ${[...advice].join(". Also, ")}.`;
  });
  return [...sentences, say("MENDED")].join(" ");
}
