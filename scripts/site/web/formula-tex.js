// Writing a formula back in TeX, as it was understood. Only the parser's tree gets here, and never typed text.

const GREEK = "alpha beta gamma delta epsilon eta theta kappa lambda mu nu xi pi rho sigma tau phi chi psi omega Gamma Delta Lambda Phi Omega".split(" ");
const [SUM, SIGNED, PRODUCT, FRACTION, POWER, ATOM] = [0, 1, 2, 3, 4, 5]; // How tightly each holds together.

const bracketed = (tex, [open, close] = "()") => `\\left${open}${tex}\\right${close}`;
const texOfAll = (nodes) => nodes.map((node) => `{${texOf(node)}}`).join(",\\ ");

function texOfName(name) {
  const word = (text, font) => (GREEK.includes(text) ? `\\${text} ` : [...text].length === 1 ? text : `\\${font}{${text.replaceAll("_", "\\_")}}`);
  const [, stem, below] = name.match(/^(\p{L})(\d+)$/u) ?? name.match(/^(\p{L}+)_([\p{L}\d]+)$/u) ?? [];
  if (!stem || !(stem.length === 1 || GREEK.includes(stem))) return word(name, "mathit");
  return `${word(stem)}_{${word(below.replace(/^minus(?=\d)/, "-"), "mathrm")}}`;
}

function texOfNumber(text) {
  const [, digits, power, imaginary] = text.match(/^([\d.]+)(?:e\+?(-?\d+))?(j?)$/);
  if (text === "1j") return ["\\mathrm{i}", ATOM];
  return [digits + (power ? `\\times 10^{${Number(power)}}` : "") + (imaginary && "\\mathrm{i}"), power || imaginary ? PRODUCT : ATOM];
}

function texOfBinary({ operator, left, right }) {
  if (operator === "**") return [`{${texOf(left, ATOM)}}^{${texOf(right)}}`, POWER];
  if (operator === "+" || operator === "-") return [`${texOf(left)} ${operator} ${texOf(right, PRODUCT)}`, SUM];
  if (operator === "*" || operator === "@") {
    const [first, tightness] = layOut(left);
    const second = texOf(right, right.type === "binary" ? FRACTION : PRODUCT);
    return [`${tightness === SUM ? bracketed(first) : first} ${operator === "*" ? "\\cdot" : "\\mathbin{@}"} ${second}`, tightness === SIGNED ? SIGNED : PRODUCT];
  }
  const fraction = `\\frac{${texOf(left)}}{${texOf(right)}}`;
  return operator === "/" ? [fraction, FRACTION] : [bracketed(fraction, ["\\lfloor ", "\\rfloor "]), ATOM];
}

function texOfCall({ name, items }) {
  if (name === "array") return layOut(items[0]);
  const inside = texOfAll(items);
  if (name === "sqrt") return [`\\sqrt{${inside}}`, POWER];
  return name === "abs" ? [bracketed(inside, "||"), ATOM] : [`\\mathrm{${name}}{${bracketed(inside)}}`, POWER];
}

// Return a node's TeX, and how tightly it holds together.
function layOut(node) {
  switch (node.type) {
    case "number":
      return texOfNumber(node.text);
    case "name":
    case "constant":
      return [texOfName(node.name), ATOM];
    case "list":
      if (!node.items.length || node.items.some(({ type }) => type !== "list")) return [bracketed(texOfAll(node.items), node.tuple ? "()" : "[]"), ATOM];
      return [`\\begin{pmatrix}${node.items.map((row) => row.items.map((item) => `{${texOf(item)}}`).join(" & ")).join(" \\\\ ")}\\end{pmatrix}`, ATOM];
    case "index":
      return [`${texOf(node.value, ATOM)}{${bracketed(texOfAll(node.items), "[]")}}`, ATOM];
    case "slice":
      return [[node.start, node.stop].map((end) => (end ? texOf(end) : "")).join("{:}"), ATOM];
    case "unary":
      return [node.operator + texOf(node.value, PRODUCT), SIGNED];
    case "binary":
      return texOfBinary(node);
    case "call":
      return texOfCall(node);
  }
}

function texOf(node, needed = SUM) {
  const [tex, tightness] = layOut(node);
  return tightness < needed ? bracketed(tex) : tex;
}

// Split a sum into its terms and a list into its entries, so that a narrow screen can break the line between them.
function piecesOf(node, whole = false) {
  if (node.type === "binary" && "+-".includes(node.operator)) return [...piecesOf(node.left), `{}${node.operator} ${texOf(node.right, PRODUCT)}`];
  if (node.type !== "list" || !node.items.length || node.items.every(({ type }) => type === "list")) return [texOf(node)];
  const [open, close] = node.tuple && whole ? ["", ""] : node.tuple ? "()" : "[]";
  const pieces = node.items.map((item) => piecesOf(item)).flatMap((own, index) => [...own.slice(0, -1), own.at(-1) + (index + 1 < node.items.length ? ",\\ " : close)]);
  return [open + pieces[0], ...pieces.slice(1)];
}

// Return a line of pieces for each step.
export function inTex({ steps }) {
  return steps.map(({ names, value }) => [...(names.length ? [`${names.map(texOfName).join(", ")} = {}`] : []), ...piecesOf(value, true)]);
}
