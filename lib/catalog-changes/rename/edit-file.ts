import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { load } from "js-yaml";
import { MAX_FILE_BYTES } from "@/lib/catalog/layout";
import { type NewFile, toYaml } from "@/lib/catalog/new-files";
import type { SourceFile } from "@/lib/catalog/source";
import { decodeText } from "@/lib/files/decode-text";
import { readBytes } from "@/lib/files/read-bytes";

function reads(text: string, document: object): boolean {
  try {
    return isDeepStrictEqual(load(text), document);
  } catch {
    return false;
  }
}

/** Edits the text, to keep comments and layout. Where that does not give the wanted document, it is written afresh. */
function edited(root: string, file: SourceFile, document: object, edit: (text: string) => string): NewFile {
  const path = join(root, file.path);
  const bytes = readBytes(path, MAX_FILE_BYTES);
  const text = edit(decodeText(path, bytes));
  const after = reads(text, document) ? text : toYaml(document);
  return { path: file.path, replace: true, text: bytes.includes("\r") ? after.replaceAll("\n", "\r\n") : after };
}

/** Off is the same as absent. */
export function withFlag(root: string, file: SourceFile, key: "deprecated" | "reversed", on: boolean): NewFile {
  const { [key]: _, ...rest } = file.document ?? {};
  return edited(root, file, on ? { ...rest, [key]: true } : rest, (text) => {
    const without = text.replace(new RegExp(`^${key}:.*\n?`, "m"), "");
    return on ? `${without.trimEnd()}\n${key}: true\n` : without;
  });
}

/** In a preset's list, `added` takes the place of `removed`. Undefined unless it lists all of those. */
export function withNames(
  root: string,
  preset: SourceFile,
  removed: readonly string[],
  added: readonly string[],
): NewFile | undefined {
  const listed: unknown = preset.document?.permissions;
  if (!Array.isArray(listed) || !removed.every((name) => listed.includes(name))) return undefined;
  const first = listed.find((name) => removed.includes(name));
  const fresh = added.filter((name) => removed.includes(name) || !listed.includes(name));
  const replacing = (name: string): readonly string[] =>
    name === first ? fresh : removed.includes(name) ? [] : [name];
  const permissions = listed.flatMap(replacing);
  if (isDeepStrictEqual(permissions, listed)) return undefined;
  return edited(root, preset, { ...preset.document, permissions }, (text) =>
    text
      .replace(/^(permissions: *)\[[^\]#]*\]/m, `$1[${permissions.join(", ")}]`)
      .replace(/^( *- +)(\w+)( *#.*)?$\n?/gm, (_line, dash: string, name: string, comment = "") =>
        replacing(name)
          .map((each) => `${dash}${each}${comment}\n`)
          .join(""),
      ),
  );
}
