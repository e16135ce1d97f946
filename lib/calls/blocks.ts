const OPENS_BLOCK =
  /^(?:\{(?!\{?\s?[\w.-]+\s?\}\}?\/)|\[\s*(?:\{|$)|(?:query|mutation|subscription)\b\s*\w*\s*(?:[({@]|$)|fragment\s+\w+\s+on\b)/;

/** Whether JSON or GraphQL starts here. */
export const opensBlock = (line: string): boolean => OPENS_BLOCK.test(line.slice(0, 200));

function endOfString(text: string, start: number, limit: number): number {
  const isBlock = text.startsWith('"""', start);
  for (let at = start + (isBlock ? 3 : 1); at < limit; at++) {
    if (text[at] === "\\") at++;
    else if (isBlock ? text.startsWith('"""', at) : text[at] === '"' || text[at] === "\n")
      return at + (isBlock ? 2 : 0);
  }
  return limit;
}

/** Just past the bracket that closes the block. Null when none does before `limit`. */
export function endOfBlock(text: string, start: number, limit: number): number | null {
  let depth = 0;
  for (let at = start; at < limit; at++) {
    const character = text[at];
    if (character === '"') at = endOfString(text, at, limit);
    else if (character === "#") while (at < limit && text[at] !== "\n") at++;
    else if (character === "{" || character === "[" || character === "(") depth++;
    else if (character === ")") depth--;
    else if ((character === "}" || character === "]") && --depth <= 0) return at + 1;
  }
  return null;
}
