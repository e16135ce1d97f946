import { MAX_LIST_LENGTH, MAX_VALUE_LENGTH } from "./limits";
import { asPlaceholder } from "./placeholders";
import { HIDDEN, isTokenShaped } from "./redact";
import type { Params, ParamValue } from "./types";

export type Json = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is Json =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const own = (object: Json, key: string): unknown => (Object.hasOwn(object, key) ? object[key] : undefined);

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** As the server reads them: `a[]` makes a list, and of a plain name that repeats, the last value counts. */
export function formParams(text: string): Json {
  const params = new Map<string, string | string[]>();
  for (const [key, value] of new URLSearchParams(text)) {
    const name = key.endsWith("[]") ? key.slice(0, -2) : key;
    const earlier = params.get(name);
    if (name === key) params.set(name, value);
    else if (Array.isArray(earlier)) earlier.push(value);
    else params.set(name, [value]);
  }
  return Object.fromEntries(params);
}

/** Null when it cannot be read. A script's JSON may have a bare variable in it, or PowerShell's extra backslashes. */
export function bodyParams(body: string): Json | null {
  if (!body.trimStart().startsWith("{")) return formParams(body);
  const parsed =
    parseJson(body) ??
    parseJson(body.replace(/(?<="\s{0,9}:\s{0,9})(?:\$\{?\w{1,60}\}?(?<=\w|\{\w{1,60}\})|<[\w -]{1,60}>)/g, '"$&"')) ??
    parseJson(body.replace(/\\(["\\])/g, "$1"));
  return isObject(parsed) ? parsed : null;
}

const isScalar = (value: unknown): value is string | number => typeof value === "string" || typeof value === "number";

function keptText(value: string | number): string {
  const text = String(value);
  const isFit = text.length <= MAX_VALUE_LENGTH && !text.includes("\0") && text.isWellFormed() && !isTokenShaped(text);
  return isFit ? asPlaceholder(text) : HIDDEN;
}

/** Anything but a scalar names no place, which an empty list says as well. */
export function keptValue(value: unknown): ParamValue {
  if (value === null) return null;
  if (isScalar(value)) return keptText(value);
  return Array.isArray(value) ? value.slice(0, MAX_LIST_LENGTH).filter(isScalar).map(keptText) : [];
}

export const keptParams = (all: Json, names: readonly string[]): Params =>
  Object.fromEntries(names.flatMap((name) => (own(all, name) === undefined ? [] : [[name, keptValue(all[name])]])));
