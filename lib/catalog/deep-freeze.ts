function refuseChange(): never {
  throw new TypeError("The catalog is immutable.");
}

/** Like `Object.freeze` at every depth, and also for maps and sets, which that leaves writable. */
export function deepFreeze<T>(value: T): T {
  if (typeof value !== "object" || value === null || Object.isFrozen(value)) return value;
  const isCollection = value instanceof Map || value instanceof Set;
  if (isCollection) {
    for (const method of [value instanceof Map ? "set" : "add", "delete", "clear"]) {
      Object.defineProperty(value, method, { value: refuseChange });
    }
  }
  Object.freeze(value);
  for (const child of isCollection ? value.values() : Object.values(value)) deepFreeze(child);
  return value;
}
