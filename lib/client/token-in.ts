export type HeaderSource =
  { get(name: string): string | null } | Readonly<Record<string, string | string[] | undefined>>;

export function headerIn(headers: HeaderSource, name: string): string | undefined {
  const value = typeof headers.get === "function" ? headers.get(name) : (headers as Record<string, unknown>)[name];
  return value === null || value === undefined ? undefined : String(value);
}

function basicPassword(encoded: string): string {
  try {
    return atob(encoded).replace(/^[^:]*:/, "");
  } catch {
    return "";
  }
}

/**
 * The token in `PRIVATE-TOKEN`, a bearer token, or else the password of Basic authentication. Takes `Headers` or
 * Node's header object. Two different tokens give text that is refused as malformed.
 */
export function tokenIn(headers: HeaderSource): string | undefined {
  const own = headerIn(headers, "private-token")?.trim();
  const [, scheme = "", value = ""] = headerIn(headers, "authorization")?.match(/^(\S+)\s*(.*)$/) ?? [];
  if (scheme.toLowerCase() === "bearer") return own === undefined || own === value.trim() ? value.trim() : "";
  return own ?? (scheme.toLowerCase() === "basic" ? basicPassword(value) : undefined);
}
