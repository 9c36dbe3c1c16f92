// Judging a choice, as floquet_teach/exercises/choice.py does. Quotes and brackets may be left out.
import { plainSigns } from "./formula-words.js";
import { listed, say, wrong } from "./judge-values.js";

// Return the options named, with undefined for a word that is none of them, or null if the answer is blank.
export function readChoice(typed, { options, letters, any }) {
  const text = plainSigns(typed).replace(/#.*|^check\(.*/gm, "").replace(/^\s*\w+\s*=/, "").trim();
  if (!text || text.includes("...")) return null;
  if (text.startsWith("{") && !any) return []; // A set has no order.
  const bare = text.replace(/["'()[\]{}]/g, " ").replace(/\band\b/g, letters ? "," : "and");
  const spaced = options.some((option) => option.includes(" "));
  const words = bare.match(letters ? /[^\s,;.]/gu : spaced ? /[^,;]+/g : /[^\s,;]+/g) ?? [];
  const plain = (word) => word.replace(/^[\s().]+|[\s().]+$/g, "").replace(/\s+/g, " ");
  const matching = (word, change) => options.find((option) => change(plain(option)) === change(word));
  return words.map(plain).filter(Boolean).map((word) => matching(word, String) ?? matching(word, (some) => some.toLowerCase()));
}

export function judgeChoice(chosen, { answer, mistakes, any, request }) {
  if (chosen.includes(undefined) || !(any || chosen.length === answer.length)) return wrong(request);
  const extra = chosen.filter((option) => !answer.includes(option));
  const misplaced = answer.flatMap((option, index) => (chosen[index] === option ? [] : index + 1));
  const differing = any ? [...extra, ...answer.filter((option) => !chosen.includes(option))] : misplaced;
  if (!differing.length) return { status: "right", message: say("RIGHT") };
  const fits = (pattern) => (any ? differing.includes(pattern[0]) : pattern.every((option, index) => option === "?" || option === chosen[index]));
  const earned = mistakes.find(([, pattern]) => fits(pattern));
  if (earned) return wrong(earned[0]);
  if (any) return wrong(say(extra.length ? "TOO_MANY" : "TOO_FEW"));
  if (answer.length === 1) return wrong(say("NOT_YET"));
  return wrong(say(misplaced.length > 1 ? "WRONG_ITEMS" : "WRONG_ITEM", { places: listed(misplaced), count: answer.length }));
}
