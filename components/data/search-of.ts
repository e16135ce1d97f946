/** `?a=1`, without the values that are blank or at their default; empty when none is left. */
export function searchOf<T extends Record<string, string | number>>(values: T, defaults: Partial<T> = {}): string {
  const pairs = Object.entries(values).filter(([name, value]) => value !== "" && value !== defaults[name]);
  return pairs.length > 0 ? `?${new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]))}` : "";
}
