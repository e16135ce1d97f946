import { crc32 } from "node:zlib";

export const MASK = "[REDACTED]";

// As in secret.ts: up to 20 characters of prefix, then 43 random ones and 6 of checksum.
const MOST_PREFIX = 20;
const TAIL = 49;
const CHECKSUM = 6;
const RUN = /(?<![A-Za-z0-9])[A-Za-z0-9]{49,}/g;

const digitOf = (code: number): number => code - (code < 65 ? 48 : code < 97 ? 55 : 61);

/** Where the secret that ends at `end` starts, or -1. It may touch other letters, as it does after `%20`. */
function startOfSecret(text: string, end: number): number {
  let checksum = 0;
  for (let i = end - CHECKSUM; i < end; i++) checksum = checksum * 62 + digitOf(text.charCodeAt(i));
  if (checksum >= 2 ** 32) return -1;
  for (let start = end - TAIL - 1; start >= Math.max(0, end - TAIL - MOST_PREFIX); start--)
    if (crc32(text.slice(start, end - CHECKSUM)) === checksum) return start;
  return -1;
}

/** Replaces each token's secret in a text. The checksum tells one from a digest or any other long word. */
export function maskSecrets(text: string): string {
  if (text.length <= TAIL) return text;
  let masked = "";
  let from = 0;
  for (const { 0: run, index } of text.matchAll(RUN)) {
    // A prefix usually ends in `_` or `-`, and the tail then starts the run. Otherwise the tail ends it.
    for (const end of new Set([index + TAIL, index + run.length])) {
      const start = startOfSecret(text, end);
      if (start < 0) continue;
      masked += text.slice(from, start) + MASK;
      from = end;
    }
  }
  return from === 0 ? text : masked + text.slice(from);
}

/** Input that holds no secret is returned as it is. */
function masked(input: unknown, spares: (key: string) => boolean = () => false): unknown {
  if (typeof input === "string") return maskSecrets(input);
  if (typeof input !== "object" || input === null) return input;
  if (Array.isArray(input)) {
    const items = input.map((item) => masked(item));
    return items.some((item, i) => item !== input[i]) ? items : input;
  }
  let changed = false;
  const entries = Object.entries(input).map(([key, value]) => {
    const entry = [maskSecrets(key), spares(key) && typeof value === "string" ? value : masked(value)];
    changed ||= entry[0] !== key || entry[1] !== value;
    return entry;
  });
  return changed ? Object.fromEntries(entries) : input;
}

/** Such a field is meant for a secret, and is only compared or hashed. A masked password would be easy to guess. */
const isForSecrets = (field: string): boolean => field === "token" || field.endsWith("password");

/**
 * Masks throughout someone's input, keys included, so that a secret pasted into the wrong field is neither stored nor
 * quoted back. The input's depth must already be bounded.
 */
export const maskFields = <Fields extends object>(fields: Fields): Fields => masked(fields, isForSecrets) as Fields;
