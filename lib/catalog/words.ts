/** What an installation calls one kind of place. */
export interface Noun {
  readonly singular: string;
  readonly plural: string;
  readonly article: "a" | "an";
}

export type Words = Readonly<Record<"group" | "project", Noun>>;

export const DEFAULT_WORDS: Words = {
  group: { singular: "group", plural: "groups", article: "a" },
  project: { singular: "project", plural: "projects", article: "a" },
};

/** A sentence of ours; or, as a template tag, one whose `${values}` are someone else's text and stay as they are. */
export type Sentence = [text: string] | [parts: TemplateStringsArray, ...values: (string | number)[]];

// Only a word that stands alone: group_id, /projects/:id, my-group and group.created are names.
const OUR_WORD = /(?<![\w/.:@=-])(?:([Aa]) )?([Ss]ub)?([Gg]roup|[Pp]roject)(s'|s)?(?![\w/=-]|\.\w)/g;

const inCaseOf = (model: string, word: string): string =>
  /^[A-Z]/.test(model) ? word.charAt(0).toUpperCase() + word.slice(1) : word;

function reworded(words: Words, text: string): string {
  return text.replace(OUR_WORD, (whole, article = "", sub = "", ours: string, ending = "") => {
    const type = ours.toLowerCase() === "group" ? "group" : "project";
    const noun = words[type];
    if (noun.singular === type && noun.plural === `${type}s`) return whole;
    const possessive = ending === "s'" ? (noun.plural.endsWith("s") ? "'" : "'s") : "";
    const own = (ending ? noun.plural : noun.singular) + possessive;
    const phrase = sub ? `${sub}-${own}` : inCaseOf(ours, own);
    return article ? `${inCaseOf(article, sub ? "a" : noun.article)} ${phrase}` : phrase;
  });
}

/** Puts an installation's own words in the place of "group" and "project". Use it once: a word may be one of ours. */
export function sayIn(words: Words, ...[text, ...values]: Sentence): string {
  if (typeof text === "string") return reworded(words, text);
  return text.map((part, i) => reworded(words, part) + (values[i] ?? "")).join("");
}
