import { LRUCache } from "lru-cache";
import { decodeText } from "@/lib/files/decode-text";
import { parseYaml } from "@/lib/files/parse-yaml";
import { readBytes } from "@/lib/files/read-bytes";
import { deepFreeze } from "./deep-freeze";
import { MAX_FILE_BYTES } from "./layout";

const MOST_CHARACTERS_KEPT = 2_000_000;

// A reload, or a plan's second side, finds most files as they were. Known by its text, a document is never stale.
const parsed = new LRUCache<string, NonNullable<unknown>>({
  maxSize: MOST_CHARACTERS_KEPT,
  sizeCalculation: (_document, text) => text.length + 1,
});

/** What a catalog file holds, frozen because it is shared. An empty file has no keys. */
export function documentAt(path: string): unknown {
  const text = decodeText(path, readBytes(path, MAX_FILE_BYTES));
  const document = parsed.get(text) ?? deepFreeze(parseYaml(path, text) ?? {});
  parsed.set(text, document);
  return document;
}
