// Calculating the value of a formula that parse() has read.
import { COMPLEX, CONSTANTS, FLOAT, FUNCTIONS, INT, Problem, complex, entriesOf, isList, listIn, negative, operate, real, shapeOf, wholeNumber } from "./formula-numbers.js";

const MOST_ENTRIES = 100;
const isSquare = (value) => shapeOf(value).length === 2 && value.length === value[0].length;
const isUnitI = (z) => z.kind === COMPLEX && z.re === 0 && Math.abs(z.im) === 1;

// The slips of repairs.py that fit in a formula: where each can be, and what may have been meant.
export const REPAIRS = [
  { advice: "ENTRYWISE", at: ["*"], suits: (a, b) => isList(a) && isList(b), mend: (a, b) => operate("@", a, b) },
  { advice: "WRONG_ORDER", at: ["@", "dot"], suits: (a, b) => isList(a) && isSquare(b), mend: (a, b) => operate("@", b, a) },
  { advice: "FLOOR", at: ["//"], suits: () => true, mend: (a, b) => operate("/", a, b) },
  { advice: "EXTRA_I", at: ["*"], suits: (a, b) => isUnitI(a) || isUnitI(b), mend: (a, b) => (isUnitI(a) ? b : a) },
  { advice: "MISSING_I", at: ["exp"], suits: (a) => a.kind === FLOAT, mend: (a) => FUNCTIONS.get("exp")(complex(0, a.re)) },
];

function checked(list) {
  if (!isList(list)) return list;
  if (new Set(list.map((item) => String(shapeOf(item)))).size > 1) throw new Problem("The entries of a list must all be numbers, or all be rows of one length.");
  if (shapeOf(list).length > 2) throw new Problem("The lists are nested too deeply. A matrix is a list of rows: `[[1, 2], [3, 4]]`.");
  if (entriesOf(list).length > MOST_ENTRIES) throw new Problem(`A list or a matrix may have ${MOST_ENTRIES} entries at most.`);
  return list;
}

// `mends(repair, node)` is asked at each place where a repair suits, and says whether to make it.
// If `several` results are wanted, they may differ in shape.
export function evaluate({ parameters, steps }, given = [], mends = () => false, several = false) {
  const scope = new Map(parameters.map((name, index) => [name, given[index]]));

  function apply(node, what, values, plainly) {
    const repair = REPAIRS.find((one) => one.at.includes(what) && one.suits(...values) && mends(one, node));
    return checked((repair?.mend ?? plainly)(...values));
  }

  function pick(value, [index, ...rest]) {
    if (!index) return value;
    const [list, place] = [listIn(value, "An index in square brackets"), (node) => node && wholeNumber(valueOf(node), "An index")];
    if (index.type === "slice") return list.slice(place(index.start), place(index.stop)).map((item) => pick(item, rest));
    const found = place(index);
    if (list.at(found) === undefined) throw new Problem(`There is no entry ${found} in a list of ${list.length}. The first is entry 0.`);
    return pick(list.at(found), rest);
  }

  function valueOf(node) {
    switch (node.type) {
      case "number":
        return node.text.endsWith("j") ? complex(0, parseFloat(node.text)) : real(Number(node.text), /[.e]/.test(node.text) ? FLOAT : INT);
      case "name":
        return scope.get(node.name);
      case "constant":
        return CONSTANTS.get(node.name);
      case "list":
        return Object.assign(checked(node.items.map(valueOf)), { tuple: node.tuple });
      case "index":
        return pick(valueOf(node.value), node.items);
      case "unary":
        return node.operator === "-" ? negative(valueOf(node.value)) : valueOf(node.value);
      case "binary":
        return apply(node, node.operator, [valueOf(node.left), valueOf(node.right)], (a, b) => operate(node.operator, a, b));
      case "call":
        return apply(node, node.name, node.items.map(valueOf), FUNCTIONS.get(node.name));
    }
  }

  let result;
  for (const { names, value } of steps) {
    const apart = value.type === "list" && (names.length > 1 || (several && value === steps.at(-1).value));
    result = apart ? value.items.map(valueOf) : valueOf(value);
    if (names.length > 1 && result.length !== names.length) throw new Problem(`The ${names.length} names before \`=\` need ${names.length} values after it.`);
    names.forEach((name, index) => scope.set(name, names.length > 1 ? result[index] : result));
  }
  return result;
}
