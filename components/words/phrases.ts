const conjunction = new Intl.ListFormat("en-GB");

/** `a, b and c` */
export const listed = (items: readonly string[]): string => conjunction.format(items);

/** `a, b and 3 more` */
export function listedBriefly(items: readonly string[], most: number): string {
  return listed(items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items);
}

export function plural(noun: string): string {
  if (/(\bcode|data|[^su]s)$/i.test(noun)) return noun;
  if (/[^aeiou]y$/.test(noun)) return `${noun.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(noun) ? `${noun}es` : `${noun}s`;
}

/** `1 token`, `1,200 tokens` */
export const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${count === 1 ? noun : plural(noun)}`;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** A title as it reads inside a sentence. Acronyms keep their capitals. */
export const inSentence = (title: string): string => title.replace(/\b[A-Z][a-z]+\b/g, (word) => word.toLowerCase());
