// Splitting what a visitor typed into numbers, names and signs, as Python would.
import { Problem } from "./formula-numbers.js";

const [MOST_CHARACTERS, MOST_TOKENS] = [2000, 500];
const DIGITS = String.raw`\d(?:_?\d)*`;
const TOKENS = {
  // Also what comes with a pasted cell: comments, a docstring, imports and the check.
  space: String.raw`[^\S\n]+|\\\n|#.*|"""[^]*?"""|^(?:import|from) [\w., ]+$|^check\("[\w\-]+", \w+\)`,
  number: String.raw`(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:[eE][-+]?${DIGITS})?[jJ]?`,
  name: String.raw`[\p{L}_][\p{L}\d_]*`,
  sign: String.raw`\.\.\.|\*\*|//|[-+*/@()\[\],:.=;\n]`,
  other: "[^]",
};
const TOKEN = new RegExp(Object.entries(TOKENS).map(([type, pattern]) => `(?<${type}>${pattern})`).join("|"), "gmu");
const ADVICE = [
  [/[\^²³¹⁰⁴-⁹⁻]/, (sign) => `\`${sign}\` is not a power in Python: write \`**\`, as in \`x**2\` or \`10**-3\`.`],
  [/["']/, () => "This is text. Leave out the quotes."],
  [/[₀-₉₋]/, () => "Type a name as it is listed above the box, with no subscripts."],
  [/%/, () => "Write a percentage as a fraction: `0.25` for 25%."],
  [/√/, () => "Write a square root as `sqrt(x)`."],
  [/\|/, () => "Write an absolute value as `abs(x)`."],
  [/[\\${}]/, () => "Type it as in Python, with round brackets and no LaTeX: `(a + b) / 2`."],
  [/[^]/, (sign) => `The sign ${sign === "`" ? sign : `\`${sign}\``} cannot be used here.`],
];

// Undo what a phone's keyboard or a word processor does to signs.
export function plainSigns(text) {
  const swaps = [[/\r\n?/g, "\n"], [/[−–]/g, "-"], [/[×·⋅∗]/g, "*"], [/÷/g, "/"], [/[“”„]/g, '"'], [/[‘’]/g, "'"], [/…/g, "..."], [/[\u200b-\u200f]/g, ""]];
  if (text.length > MOST_CHARACTERS) throw new Problem(`This is too long. An answer may have ${MOST_CHARACTERS} characters, and this has ${text.length}.`);
  return swaps.reduce((changed, [pattern, plain]) => changed.replace(pattern, plain), text);
}

// Return tokens {type, text, line}. A sign is its own type, and ";" also stands for the end of a line.
export function tokensOf(typed) {
  const [text, tokens, open] = [plainSigns(typed), [], []];
  for (const { 0: word, groups, index } of text.matchAll(TOKEN)) {
    const type = Object.keys(TOKENS).find((name) => groups[name] !== undefined);
    if (type === "other") throw new Problem(ADVICE.find(([pattern]) => pattern.test(word))[1](word));
    if (type === "space" || (word === "\n" && open.length)) continue;
    if (type === "number" && /^0[\d_]*[1-9][\d_]*$/.test(word)) {
      const whole = text.slice(0, index).match(/\d+(?=,$)/);
      throw new Problem(whole ? `If that is a decimal comma, use a point: \`${whole}.${word}\`.` : `In Python a whole number such as \`${word}\` cannot begin with 0.`);
    }
    if (word === "(" || word === "[") open.push(word);
    if (word === ")" || word === "]") {
      const last = open.pop();
      if (last !== (word === ")" ? "(" : "[")) throw new Problem(last ? `A \`${last}\` is closed by \`${word}\`.` : `A \`${word}\` closes no bracket.`);
    }
    const line = (text.slice(0, index).split("\n").at(-1) + text.slice(index).split("\n")[0]).trim();
    tokens.push({ type: type === "sign" ? word.replace("\n", ";") : type, text: word, line });
  }
  if (open.length) throw new Problem(`A \`${open.pop()}\` is never closed.`);
  if (tokens.length > MOST_TOKENS) throw new Problem(`This is too long. An answer may have ${MOST_TOKENS} numbers, names and signs.`);
  return [...tokens, { type: ";", text: "" }];
}
