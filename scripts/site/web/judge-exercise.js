// Judging a value or a formula, as floquet_teach/exercises/exercise.py does. marking.py prepares the `scheme`.
// Results come as a list for each thing returned, with an entry for each test input, or one entry for a value.
import { Problem, each, isFiniteNumber, isList, negative } from "./formula-numbers.js";
import { evaluate } from "./formula-value.js";
import { decimalComma, distance, related, repaired } from "./judge-slips.js";
import { changed, errorsOf, formOf, largestOf, placeOf, prepared, resultOf, rightEntries, sameShape, say, writtenApart, wrong } from "./judge-values.js";

export const argumentOf = ({ numbers, kind, numpy }) => each(numbers, (z) => ({ re: z.re ?? z, im: z.im ?? 0, kind, numpy }));

export function judgeFormula(formula, scheme) {
  const { allowed, precision, request, trials, several } = scheme;
  const unpacked = (parts) => parts.map((part) => part.map(prepared));
  const [expected, isValue] = [unpacked(scheme.expected), !trials.length];
  const isFiniteResult = ({ entries }) => entries.every(isFiniteNumber);

  function returned({ given, call }, mends) {
    let value;
    try {
      value = evaluate(formula, given.map(argumentOf), mends, several);
    } catch (error) {
      throw error instanceof Problem ? new Problem(`${call} cannot be calculated. ${error.message}`) : error;
    }
    if (several && !(isList(value) && value.length === several)) throw new Problem(say("SEVERAL_RESULTS", { count: several, request }));
    return (several ? value : [value]).map(resultOf);
  }

  function isClose(found, wanted, largest) {
    if (!sameShape(found, wanted) || !isFiniteResult(found)) return false;
    if (isValue) return rightEntries(found, wanted, allowed).every(Boolean);
    const scale = largestOf(wanted) > 1e-12 * largest ? largestOf(wanted) : largest;
    return errorsOf(found, wanted).every((error) => error <= allowed * scale + 1e-12);
  }
  const agreement = (found, wanted) => found.map((result, index) => isClose(result, wanted[index], largestOf(...wanted)));
  const agrees = (found, wanted) => agreement(found, wanted).every(Boolean);
  const same = (found, wanted) => found.every((part, index) => agrees(part, wanted[index]));

  function isRightWith(mends) {
    try {
      return trials.every((trial, index) => returned(trial, mends).every((result, part) => isClose(result, expected[part][index], largestOf(...expected[part]))));
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    }
  }

  function explainValue(value, found, wanted) {
    const single = !wanted.shape.length;
    const matches = ([other]) =>
      sameShape(found, other) && (single ? errorsOf(found, other)[0] <= Math.min(0.01, allowed) * largestOf(other) : agrees([found], [other]));
    return (
      (!isFiniteResult(found) && say("NOT_FINITE")) ||
      decimalComma(value, wanted) ||
      (single && agrees([changed(found, negative)], [wanted]) && say("SIGN")) ||
      (allowed <= 0.01 && related([found], [wanted], matches, scheme.slips[0], false)) ||
      (!sameShape(found, wanted) && say("WRONG_FORM", { wanted: formOf(wanted), found: formOf(found) })) ||
      distance(found, wanted, rightEntries(found, wanted, allowed), scheme)
    );
  }

  function firstDifference(found, wanted) {
    const agree = agreement(found, wanted);
    const index = agree.indexOf(false);
    const [got, right, { call }] = [found[index], wanted[index], trials[index]];
    if (!sameShape(got, right)) {
      const comma = String(got.shape) === "2" && !right.shape.length && [got.entries[0].re, got.entries[0].im].every(Number.isInteger);
      return say("WRONG_FORM_FOR", { call, wanted: formOf(right), found: formOf(got) }) + (comma ? say("MAYBE_COMMA") : "");
    }
    const errors = errorsOf(got, right);
    const worst = errors.indexOf(Math.max(...errors));
    const [mine, theirs] = writtenApart(got.entries[worst], right.entries[worst]);
    const [passed, room] = [agree.filter(Boolean).length, Math.max(0.02, 3 * allowed)];
    const near = found.every((a, n) => agree[n] || (sameShape(a, wanted[n]) && Math.max(...errorsOf(a, wanted[n])) <= room * largestOf(wanted[n])));
    return (
      say(got.shape.length ? "ENTRY_IS" : "GIVES", { place: placeOf(got, worst), call, found: mine, wanted: theirs }) +
      (passed ? say("PASSES_SOME", { passed, count: agree.length }) : "") +
      (near ? say("APPROXIMATED", { precision }) : "")
    );
  }

  function explainFunction(results) {
    if (same([...results].reverse(), expected)) return say("REVERSED_RESULTS", { request });
    const part = results.findIndex((found, index) => !agrees(found, expected[index]));
    const [found, wanted] = [results[part], expected[part]];
    const broken = found.findIndex((result) => !isFiniteResult(result));
    const which = results.length > 1 ? say("WHICH_RESULT", { place: part + 1, count: results.length }) : "";
    if (broken >= 0) return which + say("NOT_FINITE_FOR", { call: trials[broken].call });
    return which + (related(found, wanted, (other) => agrees(found, other), scheme.slips[part], true) || firstDifference(found, wanted));
  }

  let value, found;
  try {
    value = isValue && evaluate(formula);
    const rows = isValue ? [[resultOf(value)]] : trials.map((trial) => returned(trial));
    found = expected.map((_, part) => rows.map((row) => row[part]));
  } catch (error) {
    if (error instanceof Problem) return wrong((!isValue && repaired(isRightWith)) || error.message);
    throw error;
  }
  if (same(found, expected)) return { status: "right", message: say("RIGHT") };
  const earned = scheme.mistakes
    .map(([feedback, numbers]) => ({ feedback, results: unpacked(numbers) }))
    .filter(({ results }) => same(found, results))
    .map(({ feedback, results }) => ({ feedback, gap: Math.max(...errorsOf(found[0][0], results[0][0])) }));
  if (earned.length) return wrong(earned.sort((a, b) => a.gap - b.gap)[0].feedback);
  return wrong(isValue ? explainValue(value, found[0][0], expected[0][0]) : repaired(isRightWith) || explainFunction(found));
}
