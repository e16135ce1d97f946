import { foldCase } from "./read-path";

// PHP and Express drop the parameters after their first thousand.
const MAX_PARAMETERS = 999;

/** Frameworks variously ignore case, read `a[]`, `a[x]` and `[a]` as `a`, and turn dots and spaces into underscores. */
const looseName = (name: string): string =>
  foldCase(name)
    .replace(/^[\s[\]]+/, "")
    .replace(/\0.*/s, "")
    .replace(/^([^[\]]*)(?:\[[^\]]*)?\].*/s, "$1")
    .trimEnd()
    .replace(/[.\s[]/g, "_");

export interface Query {
  /** Whether any server might see this parameter. */
  mentions(name: string): boolean;
  /** Undefined when it is absent; null when it repeats, or servers might disagree on it. */
  only(name: string): string | null | undefined;
}

const EMPTY: Query = { mentions: () => false, only: () => undefined };

/** The query, or the thing in it that two servers might read differently. */
export function readQuery(text: string): Query | string {
  if (text === "") return EMPTY;
  if (/[\0- \x7f]/.test(text)) return "a character that must be percent-encoded";
  if (text.split(/[&;]/).length > MAX_PARAMETERS) return `more than ${MAX_PARAMETERS} query parameters`;
  // The leading & keeps a second ? from being dropped. Older servers also split at a semicolon.
  const exact = new URLSearchParams(`&${text}`);
  const loose = [...new URLSearchParams(`&${text.replaceAll(";", "&")}`)].map(([name, value]) => ({
    name: looseName(name.replace(/^\?+/, "")),
    value,
  }));
  const alike = (name: string): typeof loose => {
    const wanted = looseName(name);
    return loose.filter((pair) => pair.name === wanted);
  };
  return {
    mentions: (name) => alike(name).length > 0,
    only(name) {
      const [first, ...others] = alike(name);
      if (!first) return undefined;
      const isClean = others.length === 0 && !/[%\p{Cc}\ufffd]/u.test(first.value);
      return isClean && exact.get(name) === first.value ? first.value : null;
    },
  };
}
