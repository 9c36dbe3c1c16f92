// Python's arithmetic, and the functions that a formula may call.
// A number is {re, im, kind, numpy}. NumPy's numbers give NaN or infinity where Python's raise an error.
// A list is an array of numbers or of rows, and calculates entry by entry, as a NumPy array does.

// What is wrong with an answer that cannot be read or calculated, in words for the visitor.
export class Problem extends Error {}

export const [INT, FLOAT, COMPLEX] = [0, 1, 2];
export const real = (re, kind = FLOAT) => ({ re, im: 0, kind });
export const complex = (re, im) => ({ re, im, kind: COMPLEX });
export const isList = Array.isArray;
export const size = (z) => Math.hypot(z.re, z.im);
export const isFiniteNumber = (z) => Number.isFinite(z.re) && Number.isFinite(z.im);
export const shapeOf = (value) => (isList(value) ? [value.length, ...shapeOf(value[0])] : []);
export const entriesOf = (value) => [value].flat(Infinity);
export const each = (value, change) => (isList(value) ? value.map((item) => each(item, change)) : change(value));
export const asArray = (value) => each(value, (z) => ({ ...z, numpy: true }));

export const plus = (a, b) => complex(a.re + b.re, a.im + b.im);
export const minus = (a, b) => complex(a.re - b.re, a.im - b.im);
export const times = (a, b) => complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re);
export const conjugate = (z) => (z.kind === COMPLEX ? complex(z.re, -z.im) : z);
export function over(a, b) {
  if (Math.abs(b.re) < Math.abs(b.im)) return over(complex(a.im, -a.re), complex(b.im, -b.re));
  const ratio = b.im / b.re;
  const divisor = b.re + b.im * ratio;
  return complex((a.re + a.im * ratio) / divisor, (a.im - a.re * ratio) / divisor);
}

const polar = (length, angle) => complex(length * Math.cos(angle), length * Math.sin(angle));
const complexExp = (z) => polar(Math.exp(z.re), z.im);
const complexLog = (z) => complex(Math.log(size(z)), Math.atan2(z.im, z.re));
const complexSin = (z) => complex(Math.sin(z.re) * Math.cosh(z.im), Math.cos(z.re) * Math.sinh(z.im));
const complexCos = (z) => complex(Math.cos(z.re) * Math.cosh(z.im), -Math.sin(z.re) * Math.sinh(z.im));
const complexSinh = (z) => complex(Math.sinh(z.re) * Math.cos(z.im), Math.cosh(z.re) * Math.sin(z.im));
const complexCosh = (z) => complex(Math.cosh(z.re) * Math.cos(z.im), Math.sinh(z.re) * Math.sin(z.im));

function complexPower(a, b) {
  if (b.im || !Number.isInteger(b.re) || Math.abs(b.re) > 100) return size(a) ? complexExp(times(b, complexLog(a))) : complex(0 ** b.re, 0);
  const product = Array(Math.abs(b.re)).fill(a).reduce(times, complex(1, 0));
  return b.re < 0 ? over(complex(1, 0), product) : product;
}

// Python takes the remainder first, so that 1 // 0.1 is 9.
function floorDivide(x, y) {
  const rest = x % y;
  return Math.round((x - rest) / y) - (rest && rest < 0 !== y < 0 ? 1 : 0);
}

const onlyReal = (name) => () => {
  throw new Problem(`Here \`${name}\` takes only real numbers.`);
};

// For each operator, what it does to real numbers and to complex ones.
const OPERATORS = {
  "+": [(x, y) => x + y, plus],
  "-": [(x, y) => x - y, minus],
  "*": [(x, y) => x * y, times],
  "/": [(x, y) => x / y, over],
  "//": [floorDivide, onlyReal("//")],
  "**": [(x, y) => x ** y, complexPower],
};

function operateOnNumbers(operator, a, b) {
  const [numpy, power] = [a.numpy || b.numpy, operator === "**"];
  let kind = Math.max(a.kind, b.kind, operator === "/" || (power && b.re < 0) ? FLOAT : INT);
  if (!numpy && (power ? !size(a) && (b.re < 0 || b.im) : operator[0] === "/" && !size(b))) throw new Problem("There is a division by zero.");
  if (!numpy && power && a.re < 0 && !Number.isInteger(b.re)) kind = COMPLEX;
  const [onReal, onComplex] = OPERATORS[operator];
  const result = kind === COMPLEX ? onComplex(a, b) : real(onReal(a.re, b.re), kind);
  if (!numpy && power && !isFiniteNumber(result)) throw new Problem("A power is too large to calculate.");
  return { ...result, numpy };
}

const unequalLists = (a, b) => new Problem(`Lists of ${a.length} and ${b.length} entries cannot be combined.`);

export function operate(operator, a, b) {
  if (operator === "@") return matrixProduct(a, b);
  const [left, right] = [shapeOf(a).length, shapeOf(b).length];
  if (!left && !right) return operateOnNumbers(operator, a, b);
  [a, b] = [asArray(left < right ? [a] : a), asArray(right < left ? [b] : b)];
  if (a.length !== b.length && a.length !== 1 && b.length !== 1) throw unequalLists(a, b);
  return (a.length === 1 ? b : a).map((_, index) => operate(operator, a[index] ?? a[0], b[index] ?? b[0]));
}

export const negative = (value) => each(value, (z) => ({ ...z, re: z.kind === INT ? 0 - z.re : -z.re, im: z.kind === COMPLEX ? -z.im : 0 }));
const combined = (operator, start, value) => entriesOf(asArray(value)).reduce((a, b) => operate(operator, a, b), real(start, INT));
const total = (value) => combined("+", 0, value);
const transpose = (value) => (shapeOf(value).length === 2 ? value[0].map((_, column) => value.map((row) => row[column])) : value);

function matrixProduct(a, b) {
  if (!isList(a) || !isList(b)) throw new Problem("`@` multiplies lists and matrices. For a number, use `*`.");
  if (isList(a[0])) return a.map((row) => matrixProduct(row, b));
  if (a.length !== b.length) throw unequalLists(a, b);
  return isList(b[0]) ? transpose(b).map((column) => matrixProduct(a, column)) : total(operate("*", a, b));
}

export function wholeNumber(value, what) {
  if (value.kind !== INT) throw new Problem(`${what} must be a whole number.`);
  return value.re;
}

export function listIn(value, what) {
  if (!isList(value)) throw new Problem(`${what} needs a list, and this is a single number.`);
  return value;
}

function roll(list, shift) {
  if (shapeOf(list).length !== 1) throw new Problem("Here `roll` takes a list of numbers.");
  const steps = wholeNumber(shift, "The shift of `roll`") % list.length;
  return asArray([...list.slice(-steps), ...list.slice(0, -steps)]);
}

// The series of erf near zero (Abramowitz and Stegun, 7.1.6), and the continued fraction beyond (7.1.14).
function erfc(x) {
  if (x < 0) return 2 - erfc(-x);
  const gaussian = Math.exp(-x * x) / Math.sqrt(Math.PI);
  let [series, fraction] = [1, x];
  for (let n = 100; n > 0; n--) [series, fraction] = [1 + (series * 2 * x * x) / (2 * n + 1), x + n / 2 / fraction];
  return x < 2 ? 1 - 2 * x * gaussian * series : gaussian / fraction;
}

const entrywise = (name, onReal, onComplex = onlyReal(name)) => [
  name,
  (value) => asArray(each(value, (z) => (z.kind === COMPLEX ? onComplex(z) : real(onReal(z.re))))),
];
const realPart = (part) => (value) => each(value, (z) => ({ ...z, re: part(z), im: 0, kind: Math.min(z.kind, FLOAT) }));

export const CONSTANTS = new Map([
  ["pi", real(Math.PI)],
  ["e", real(Math.E)],
]);
export const FUNCTIONS = new Map([
  entrywise("sqrt", Math.sqrt, (z) => polar(Math.sqrt(size(z)), Math.atan2(z.im, z.re) / 2)),
  entrywise("exp", Math.exp, complexExp),
  entrywise("log", Math.log, complexLog),
  ...["log10", "log2", "log1p", "expm1"].map((name) => entrywise(name, Math[name])),
  entrywise("sin", Math.sin, complexSin),
  entrywise("cos", Math.cos, complexCos),
  entrywise("tan", Math.tan, (z) => over(complexSin(z), complexCos(z))),
  entrywise("sinh", Math.sinh, complexSinh),
  entrywise("cosh", Math.cosh, complexCosh),
  entrywise("tanh", Math.tanh, (z) => over(complexSinh(z), complexCosh(z))),
  ...["sin", "cos", "tan", "sinh", "cosh", "tanh"].map((name) => entrywise(`arc${name}`, Math[`a${name}`])),
  entrywise("erf", (x) => 1 - erfc(x)),
  entrywise("erfc", erfc),
  entrywise("norm.sf", (x) => erfc(x / Math.SQRT2) / 2),
  entrywise("norm.cdf", (x) => erfc(-x / Math.SQRT2) / 2),
  ["abs", realPart(size)],
  ["real", realPart((z) => z.re)],
  ["imag", realPart((z) => z.im)],
  ["conj", (value) => each(value, (z) => ({ ...z, ...conjugate(z) }))],
  ["array", asArray],
  ["len", (value) => real(listIn(value, "`len`").length, INT)],
  ["sum", total],
  ["prod", (value) => combined("*", 1, value)],
  ["mean", (value) => operate("/", total(value), real(entriesOf(value).length))],
  ["dot", (a, b) => operate(isList(a) && isList(b) ? "@" : "*", a, b)],
  ["roll", roll],
  ["transpose", transpose],
]);
