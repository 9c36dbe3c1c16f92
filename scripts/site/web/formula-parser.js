// Reading a formula into a tree, by Python's grammar. Nothing that a visitor types is ever run:
// a name is an argument, a name that the formula has set, or an entry of CONSTANTS or FUNCTIONS.
import { CONSTANTS, FUNCTIONS, Problem } from "./formula-numbers.js";
import { tokensOf } from "./formula-words.js";

const DEEPEST = 40;
const LIBRARY = /^(np|numpy|math|(scipy\.)?(special|stats))\./;
const KEYWORDS = ["for", "in", "if", "else", "while", "and", "or", "not"];
const ATTRIBUTES = new Map([["real", "real"], ["imag", "imag"], ["T", "transpose"]]);
const SPELLINGS = new Map([["π", "pi"], ["conjugate", "conj"], ...["sin", "cos", "tan", "sinh", "cosh", "tanh"].map((name) => [`a${name}`, `arc${name}`])]);
const INSTEAD = new Map([["ln", "log"], ["i", "1j"], ["j", "1j"], ["I", "1j"], ["coth", "1/tanh(x)"], ["cot", "1/tan(x)"], ["pow", "x**y"], ["power", "x**y"], ["square", "x**2"]]);

const inCode = (words) => words.map((word) => `\`${word}\``).join(", ");
const builtIn = (name) => SPELLINGS.get(name.replace(LIBRARY, "")) ?? name.replace(LIBRARY, "");
const missingTimes = (before, after) => new Problem(`A product needs its \`*\`. Is one missing between \`${before}\` and \`${after}\`?`);

function unknownName(name, scope) {
  const known = [...scope, ...CONSTANTS.keys()];
  const plain = (word) => word.toLowerCase().replaceAll("_", "");
  const products = known.flatMap((a) => known.filter((b) => a + b === name).map((b) => `${a}*${b}`));
  const meant = [...known, ...FUNCTIONS.keys()].find((word) => plain(word) === plain(builtIn(name))) ?? INSTEAD.get(builtIn(name)) ?? products[0];
  const advice = meant ? `Did you mean \`${meant}\`?` : `You can use ${inCode(known)}, and the functions under “What can be typed”.`;
  return new Problem(`The name \`${name}\` is not known here. ${advice}`);
}

// Return {parameters, steps}, or null if the answer is blank. Each step is {names, value}, and the last gives the answer.
// `given` names the arguments of a formula. A `def` or a `lambda` may rename them.
export function parse(text, given = []) {
  const tokens = tokensOf(text);
  let [at, depth, parameters, scope] = [0, 0, given, new Set(given)];
  const sees = (...types) => types.includes(tokens[at].type);
  const take = (...types) => sees(...types) && tokens[at++];
  const takeWord = (word) => tokens[at].text === word && tokens[at++];
  const need = (type) => take(type) || unexpected();

  function unexpected() {
    const [before, { type, text }] = [tokens[at - 1], tokens[at]];
    if (before?.type === "number" && type === "number") throw new Problem(`Is a comma or a \`*\` missing between \`${before.text}\` and \`${text}\`?`);
    if (["number", "name", ")", "]"].includes(before?.type) && ["number", "name", "("].includes(type)) {
      const known = scope.has(text) || CONSTANTS.has(builtIn(text)) || FUNCTIONS.has(builtIn(text)) || LIBRARY.test(`${text}.`);
      if (type !== "name" || known) throw missingTimes(before.text, text);
      throw new Problem(`${unknownName(text, scope).message} Leave out any unit, and write a product with \`*\`.`);
    }
    if (type === "=") throw new Problem("Only a name can stand before `=`. Give just the right-hand side.");
    if (type === ";") throw new Problem(`Something is missing after \`${before.text}\`.`);
    throw new Problem(before && before.type !== ";" ? `\`${text}\` cannot follow \`${before.text}\`.` : `An answer cannot begin with \`${text}\`.`);
  }

  function deeper() {
    if (++depth > DEEPEST) throw new Problem("This is nested too deeply. Use fewer brackets, or give its parts names.");
  }

  // Items with commas between, up to `end`. Only a comma makes a tuple of them.
  function commas(end, item = sum) {
    const items = [];
    while (!sees(end)) {
      items.push(item());
      if (!take(",")) break;
    }
    const single = items.length === 1 && tokens[at - 1].type !== ",";
    need(end);
    return { items, value: single ? items[0] : { type: "list", items, tuple: true } };
  }

  function sum() {
    let left = product();
    for (let sign; (sign = take("+", "-")); ) left = { type: "binary", operator: sign.text, left, right: product() };
    return left;
  }

  function product() {
    const start = depth;
    let left = factor();
    for (let sign; (sign = take("*", "/", "//", "@")); ) left = { type: "binary", operator: sign.text, left, right: factor(), line: sign.line };
    depth = start;
    return left;
  }

  // A power binds more tightly than a sign on its left, and less tightly than one on its right.
  function factor() {
    deeper();
    const sign = take("+", "-");
    if (sign) return { type: "unary", operator: sign.text, value: factor() };
    const left = withSuffixes(atom());
    return take("**") ? { type: "binary", operator: "**", left, right: factor() } : left;
  }

  function withSuffixes(value) {
    if (!sees("[", ".")) return value;
    deeper();
    if (take("[")) return withSuffixes({ type: "index", value, items: sees("]") ? unexpected() : commas("]", subscript).items });
    const [, { text }] = [take("."), need("name")];
    if (ATTRIBUTES.has(text)) return withSuffixes({ type: "call", name: ATTRIBUTES.get(text), items: [value] });
    if (!["sum", "prod", "mean", "conj", "dot"].includes(builtIn(text))) throw new Problem(`\`.${text}\` cannot be used here.`);
    return withSuffixes(call(builtIn(text), [value]));
  }

  function subscript() {
    const start = sees(":") ? undefined : sum();
    return take(":") ? { type: "slice", start, stop: sees("]", ",") ? undefined : sum() } : start;
  }

  function call(name, first = []) {
    const { line } = tokens[at];
    if (!take("(")) throw new Problem(`\`${name}\` is a function, and needs round brackets: \`${name}(x)\`.`);
    const [items, wanted] = [[...first, ...commas(")").items], FUNCTIONS.get(name).length];
    if (items.length === wanted) return { type: "call", name, items, line };
    const comma = items.length > wanted ? " If you wrote a decimal comma, use a point." : "";
    throw new Problem(`Here \`${name}\` takes ${wanted === 1 ? "one argument" : "two arguments"}, and not ${items.length}.${comma}`);
  }

  function atom() {
    if (take("(")) return commas(")").value;
    if (take("[")) return { type: "list", items: commas("]").items };
    if (sees("number")) {
      const text = take("number").text.replaceAll("_", "");
      // Where j is an argument, 5j is far more likely a product than an imaginary number.
      if (scope.has(text.at(-1)) && text !== "1j") throw missingTimes(text.slice(0, -1), text.at(-1));
      return { type: "number", text: text.toLowerCase() };
    }
    let name = need("name").text;
    if (scope.has(name)) return { type: "name", name };
    while (take(".")) {
      name += `.${need("name").text}`;
      if (CONSTANTS.has(builtIn(name))) break;
    }
    if (CONSTANTS.has(builtIn(name))) return { type: "constant", name: builtIn(name) };
    if (FUNCTIONS.has(builtIn(name))) return call(builtIn(name));
    throw unknownName(name, scope);
  }

  function header(end) {
    if (!given.length) throw new Problem("This exercise asks for a value, not a function.");
    if (steps.length || parameters !== given) throw new Problem("Give one function only, with nothing before it.");
    parameters = commas(end, () => need("name").text).items;
    scope = new Set(parameters);
    if (parameters.length !== given.length || scope.size !== given.length) throw new Problem(`The function must take these arguments: ${inCode(given)}.`);
  }

  // The names before "=", if there are any.
  function targets() {
    if (tokens[at].text === "lambda") return [];
    let end = at;
    while (tokens[end].type === "name" && tokens[end + 1].type === ",") end += 2;
    return tokens[end].type === "name" && tokens[end + 1].type === "=" ? commas("=", () => need("name").text).items : [];
  }

  const steps = [];
  if (tokens.some(({ type }, index) => type === "..." && tokens[index - 1]?.type !== "number")) return null;
  const keyword = tokens.find((token) => KEYWORDS.includes(token.text));
  if (keyword) throw new Problem(`\`${keyword.text}\` cannot be used here. Write the answer out as a formula, with no loop or condition.`);
  while (at < tokens.length) {
    if (take(";")) continue;
    if (steps.length && !steps.at(-1).names.length) throw new Problem("Only the last line can be the answer. Put commas between several numbers, or brackets round a formula of several lines.");
    if (takeWord("def")) {
      ["name", "("].forEach(need);
      header(")");
      need(":");
      continue;
    }
    let names = takeWord("return") ? [] : targets();
    if (takeWord("lambda")) {
      header(":");
      names = [];
    }
    if (sees(";")) unexpected();
    steps.push({ names, value: commas(";").value });
    for (const name of names) scope.add(name);
  }
  return steps.length ? { parameters, steps } : null;
}
