import { realpathSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { decodeText } from "@/lib/files/decode-text";
import { parseYaml } from "@/lib/files/parse-yaml";
import { readBytes } from "@/lib/files/read-bytes";
import { UnreadableFile } from "@/lib/files/unreadable-file";

const MAX_FILE_BYTES = 64 * 1024 * 1024;

export type Mapping = Readonly<Record<string, unknown>>;

/** A value, with the file that its own references start from. */
export interface Located {
  readonly value: Mapping;
  readonly file: string;
}

export const isMapping = (value: unknown): value is Mapping =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export function readDocument(path: string): unknown {
  const text = decodeText(path, readBytes(path, MAX_FILE_BYTES));
  try {
    // Many times faster than YAML, which reads the same file and says where it is broken.
    return JSON.parse(text);
  } catch {
    return parseYaml(path, text);
  }
}

function pointedAt(document: unknown, pointer: string): unknown {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"))
    .reduce((at, key) => (at instanceof Object && Object.hasOwn(at, key) ? (at as Mapping)[key] : undefined), document);
}

/** Follows `$ref` within a description, and to files in its folder or below. Nothing is ever fetched. */
export class References {
  private readonly documents = new Map<string, unknown>();

  constructor(
    private readonly rootFile: string,
    root: unknown,
  ) {
    this.documents.set(rootFile, root);
  }

  /** Undefined for what is no mapping, leads nowhere, or leads in a circle. Keys beside a `$ref` are kept. */
  follow(start: unknown, from: string): Located | undefined {
    const seen = new Set<unknown>();
    let beside: Mapping = {};
    for (let [value, file] = [start, from]; isMapping(value) && !seen.has(value); ) {
      seen.add(value);
      const { $ref, ...own } = value;
      beside = { ...own, ...beside };
      if (typeof $ref !== "string") return { value: beside, file };
      [value, file] = this.target($ref, file) ?? [undefined, file];
    }
    return undefined;
  }

  private target(reference: string, from: string): [unknown, string] | undefined {
    if (/^([a-z][a-z0-9+.-]*:|[/\\])/i.test(reference)) return undefined;
    try {
      const [name = "", pointer = ""] = reference.split("#").map(decodeURIComponent);
      const file = name ? realpathSync(resolve(dirname(from), name)) : from;
      if (!this.documents.has(file)) {
        if (!file.startsWith(realpathSync(dirname(this.rootFile)) + sep)) return undefined;
        this.documents.set(file, readDocument(file));
      }
      return [pointedAt(this.documents.get(file), pointer), file];
    } catch (error) {
      // A file that is there but broken deserves its own message.
      if (error instanceof UnreadableFile) throw error;
      return undefined;
    }
  }
}
